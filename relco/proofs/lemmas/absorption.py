"""The absorption lemma, and the theorem on triangular systems that repeats it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from relco.geometry.descriptions import Form, Listed, Solutions
from relco.geometry.descriptions.forms import Box, combination
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION, PointSet, format_point
from relco.proofs.lemmas.claim import (
    Claim,
    Step,
    as_point,
    forms_of,
    hold,
    refuse_long,
    solutions_of,
)
from relco.support import clock

Pair = tuple[Form, Form]


def absorb(step: Step, claim: Claim) -> Claim:
    """Replace each tight row r by M r + u. The multipliers bound u where all rows are >= -1."""
    X, rows = claim.set, claim.rows
    (u,) = forms_of([step["row"]], X.dimension)
    M, scale = as_integer(step["M"], "M", 1), as_integer(step["scale"], "the scale", 1)
    weights = [as_integer(value, "a multiplier", 0) for value in step["multipliers"]]
    total = combination((scale, u), *zip(weights, rows, strict=True))
    hold(claim.is_tight and not claim.equations, "the rows are not tight")
    hold(not total.terms, "the multipliers do not bound the new row")
    hold(total.constant + sum(weights) <= scale * (M - 1), "M is too small")
    point = as_point(step["point"], X.dimension)
    hold(point in X and u(point) >= 0, f"{format_point(point)} is no solution")
    if isinstance(X, Listed):
        X = Listed(PointSet(x for x in X.points if u(x) >= 0))
    else:
        X = solutions_of(X)
        X = Solutions(X.box, [*X.rows, u], X.equations)
    return Claim(X, tuple(combination((M, row), (1, u)) for row in rows))


def triangular(step: Step) -> Claim:
    """d + 1 rows for d pairs and one further row or, without `absorbed`, the pairs themselves."""
    d = as_integer(len(step["pairs"]), "the number of pairs", 1, MAX_DIMENSION)
    pairs = [(low, high) for low, high in (forms_of(pair, d) for pair in step["pairs"])]
    further, stated = forms_of(step["further"], d), tuple(chain.from_iterable(pairs))
    hold(len(further) <= 1, "only one further row can be absorbed")
    point = as_point(step["point"], d)
    hold(all(f(point) >= 0 for f in (*stated, *further)), f"{format_point(point)} is no solution")
    box = ranges(pairs)
    X, vanishing = Solutions(box, [*stated, *further]), [vanishes(pair, box) for pair in pairs]
    hold(type(step["absorbed"]) is bool, '"absorbed" is true or false')
    if not step["absorbed"]:
        return Claim(X, X.rows, (), any(vanishing))
    for j, holds in enumerate(vanishing if further else vanishing[:-1], 1):
        hold(holds, f"it is not shown that one form of pair {j} is 0 at each solution")
    return Claim(X, absorbed_rows(pairs, further), (), vanishing[-1] and not further)


def ranges(pairs: Sequence[Pair], slack: int = 0) -> Box:
    """A box round the solutions by interval arithmetic or, with slack 1, round {all f >= -1}."""
    box: list[tuple[int, int]] = []
    for j, pair in enumerate(pairs):
        ends = []
        for sign, form in zip((1, -1), pair):
            last, a = form.terms[-1] if form.terms else (j, 0)
            hold(last == j and sign * a > 0, f"pair {j + 1} does not bound x{j + 1} on both sides")
            most = Form(form.terms[:-1], form.constant + slack).greatest(box)
            # Real points need rounding outwards, and lattice points allow it inwards.
            ends.append(-sign * (-(-most // abs(a)) if slack else most // abs(a)))
        refuse_long(max(ends[0].bit_length(), ends[1].bit_length()), 0)
        box.append((ends[0], ends[1]))
    return tuple(box)


def vanishes(pair: Pair, box: Box) -> bool:
    """Whether intervals show that one form of the pair is 0 wherever both are >= 0 in the box."""
    low, high = pair
    j = low.terms[-1][0]
    least, greatest = box[j]
    return combination((1, low), (1, high)).greatest(box) <= 1 or (
        greatest - least <= 1
        and low.greatest((*box[:j], (least, least))) <= 0
        and high.greatest((*box[:j], (greatest, greatest))) <= 0
    )


def factors(pairs: Sequence[Pair], further: Sequence[Form]) -> list[int]:
    """The M of each absorption: that of the upper form of each pair, and then of a further row."""
    box = ranges(pairs, 1)
    return [1 + u.greatest(box) for u in (*(high for _, high in pairs), *further)]


def absorbed_rows(pairs: Sequence[Pair], further: Sequence[Form]) -> tuple[Form, ...]:
    """The rows of the theorem. They are built from the last, so that each costs one pass."""
    M = factors(pairs, further)
    d, bits = len(pairs), sum(factor.bit_length() for factor in M)
    refuse_long(bits, bits * d * d // 6)
    tail, weight = (further[0], M[-1]) if further else (Form(()), 1)
    rows = []
    for (low, high), factor in zip(reversed(pairs), reversed(M[:d])):
        clock.tick()
        rows.append(combination((1, tail), (weight, low)))
        tail, weight = combination((1, tail), (weight, high)), weight * factor
    return (tail, *reversed(rows))
