"""The constructions that apply to the integer solutions of rows in a box."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from graphlib import TopologicalSorter
from math import log2
from typing import NamedTuple

from relco.constructions.calculus import steps
from relco.constructions.calculus.cyclic_orders import best_order, clique_cover
from relco.geometry.descriptions import Form, Image, Solutions
from relco.geometry.descriptions.forms import combination, sides, to_json, variable
from relco.geometry.descriptions.implications import Conflict
from relco.geometry.points import Point
from relco.geometry.sets import linear_orders
from relco.proofs.lemmas import absorption
from relco.proofs.lemmas.absorption import Pair
from relco.proofs.lemmas.derivation import Derived, apply


class Plan(NamedTuple):
    """A construction that applies, before its rows are built.

    Attributes:
        rows: The number of inequalities.
        bits: About the length of the largest entry, for choosing among equally short plans.
        name: The construction, in words.
    """

    rows: int
    bits: float
    name: str
    build: Callable[[], Derived]


def plans(X: Solutions, max_coefficient: int | None = None) -> list[Plan]:
    """All plans for a set, the shortest first. The bound on the entries only guides choices."""
    found = [*_by_box(X, max_coefficient), *_by_linear_orders(X)]
    if X.rows or X.equations:
        points = X.independent_points()
        if not points:
            return []
        found += _by_last_variables(X, points[0])
        if X.split is not None:
            found += [*cyclic_plans(X), *_by_implications(X, points[0])]
    return sorted(found, key=lambda plan: plan[:2])


def _plan(
    X: Solutions,
    place: Image,
    added: Sequence[Form],
    source: Plan,
) -> Plan:
    """The plan for X from one for the set that `place` takes to X, but for the added rows."""
    name = source.name + f", and {len(added):,} of the set's own rows" * bool(added)
    bits = max(source.bits, log2(steps.largest_entry(added) or 1))
    return Plan(
        source.rows + len(added), bits, name, partial(_build, X, place, added, source.build)
    )


def _build(
    X: Solutions, place: Image, added: Sequence[Form], build: Callable[[], Derived]
) -> Derived:
    return steps.restated(build(), X, place, added)


def _embedding(forms: Sequence[Form], k: int) -> Image:
    return Image(Solutions([(0, 1)] * k), forms)


def _by_box(X: Solutions, max_coefficient: int | None) -> Iterator[Plan]:
    """Two rows for each long side and one for each short side, and then the set's own rows."""
    long = [j for j, (low, high) in enumerate(X.box) if high - low > 1]
    short = [j for j, (low, high) in enumerate(X.box) if high - low == 1]
    if not long and not short:
        return
    forms = [Form((), low) for low, _ in X.box]
    for i, j in enumerate(long + short):
        forms[j] = Form(((i, 1),), X.box[j][0])
    ends = sides(tuple((0, X.box[j][1] - X.box[j][0]) for j in long))
    pairs = list(zip(ends[::2], ends[1::2]))
    base = steps.triangular(pairs, [], (0,) * len(long), absorbed=False) if long else None
    whole = steps.prisms(base, len(short), max_coefficient) if short else base
    assert whole is not None
    rows, added = whole.claim.rows, [row for row in X.rows if row.least(X.box) < 0]
    source = Plan(
        len(rows), log2(steps.largest_entry(rows)), "iterated prisms", partial(_given, whole)
    )
    yield _plan(X, _embedding(forms, len(long + short)), added, source)


def _given(whole: Derived) -> Derived:
    return whole


def _by_linear_orders(X: Solutions) -> Iterator[Plan]:
    n = round((2 * X.dimension) ** 0.5 + 0.5)
    if n > 2 and len(X.rows) == n * (n - 1) * (n - 2) // 3 and linear_orders(n) == X:
        build = partial(apply, "linear-orders", n=n)
        yield Plan(n * (n - 1), log2(n), "two rows for each pair of items", build)


def _triangular(
    X: Solutions, place: Image, pairs: list[Pair], rest: list[Form], point: Point
) -> Iterator[Plan]:
    """The pairs as they are, and absorbed with the first of the other rows of X."""
    start = tuple(form(point) for form in place.inverse)
    box = absorption.ranges(pairs)
    entry = steps.largest_entry(form for pair in pairs for form in pair)
    build = partial(steps.triangular, pairs, [], start, absorbed=False)
    yield _plan(X, place, rest, Plan(2 * len(pairs), log2(entry), "two rows a coordinate", build))
    holds = [absorption.vanishes(pair, box) for pair in pairs]
    if all(holds[:-1]):
        further = [row.after(place.forms) for row in rest[: holds[-1]]]
        bits = sum(map(log2, absorption.factors(pairs, further)))
        build = partial(steps.triangular, pairs, further, start)
        source = Plan(len(pairs) + 1, bits, "a triangular system", build)
        yield _plan(X, place, rest[len(further) :], source)


def _by_last_variables(X: Solutions, point: Point) -> Iterator[Plan]:
    """A row or a bound on each side of each variable, in the given order. It finds circuits."""
    bounds = sides(X.box)
    chosen, rest = list(bounds), []
    for row in (row for row in X.rows if row.least(X.box) < 0):
        j, a = row.terms[-1] if row.terms else (0, 0)
        side = 2 * j + (a < 0)
        # A row takes the place of a bound only if it implies that bound.
        beyond = (*X.box[:j], (X.box[j][a < 0] + (1 if a < 0 else -1),) * 2)
        if a and chosen[side] is bounds[side] and row.greatest(beyond) < 0:
            chosen[side] = row
        else:
            rest.append(row)
    place = _embedding(list(map(variable, range(X.dimension))), X.dimension)
    yield from _triangular(X, place, list(zip(chosen[::2], chosen[1::2])), rest, point)


class _Reduced(NamedTuple):
    """A 0/1 set without its fixed variables, and with one variable for all that are equivalent.

    Attributes:
        free: The variables that are left.
        conflicts: The conflicts among their literals, in the set's own numbering.
        rows: The further rows that are not implied.
    """

    X: Solutions
    representatives: list[int]
    free: list[int]
    conflicts: set[Conflict]
    rows: list[Form]

    @classmethod
    def of(cls, X: Solutions) -> _Reduced:
        assert X.split is not None
        same = X.implications.representatives()
        free = [j for j, literal in enumerate(same) if literal == 2 * j + 1]
        moved = (
            (same[p >> 1] ^ 1 ^ p & 1, same[q >> 1] ^ 1 ^ q & 1)
            for p, q in X.split.conflicts
            if min(same[p >> 1], same[q >> 1]) >= 0
        )
        reduced = cls(X, same, free, {(p, q) for p, q in moved if p ^ 1 != q}, [])
        forms, cube = reduced.embedding([2 * j + 1 for j in free]).forms, [(0, 1)] * len(free)
        return reduced._replace(rows=[r for r in X.split.further if r.after(forms).least(cube) < 0])

    def embedding(self, order: Sequence[int]) -> Image:
        """The map whose coordinate i is 1 where the literal `order[i]` is true."""
        value = {p: variable(i) for i, p in enumerate(order)}
        value |= {p ^ 1: Form(((i, -1),), 1) for i, p in enumerate(order)}
        fixed = self.X.implications.fixed
        forms = [
            value.get(literal, Form((), fixed >> 2 * j + 1 & 1))
            for j, literal in enumerate(self.representatives)
        ]
        return _embedding(forms, len(order))


def _by_implications(X: Solutions, point: Point) -> Iterator[Plan]:
    """Any 2-SAT set: with a solution as the origin, x_j = 1 forces only earlier variables to 1."""
    reduced = _Reduced.of(X)
    if not reduced.free:
        return
    ones = [2 * j + 1 - point[j] for j in reduced.free]
    earlier: dict[int, list[int]] = {p: [] for p in ones}
    conflicts = [pair for p, q in sorted(reduced.conflicts) for pair in ((p, q), (q, p))]
    for p, q in conflicts:
        if p in earlier and q not in earlier:
            earlier[p].append(q ^ 1)
    order = list(TopologicalSorter(earlier).static_order())
    place = {p: i for i, p in enumerate(order)}
    forced: list[set[Form]] = [set() for _ in order]
    for p, q in conflicts:
        if p in place and (i := place.get(q, place.get(q ^ 1, 0))) < place[p]:
            forced[place[p]].add(variable(i) if q in place else Form(((i, -1),), 1))
    pairs = []
    for j, forms in enumerate(forced):
        D = max(1, len(forms))
        high = combination((-D, variable(j)), *((-1, form) for form in forms), constant=D)
        pairs.append((variable(j), high))
    yield from _triangular(X, reduced.embedding(order), pairs, reduced.rows, point)


def cyclic_plans(X: Solutions) -> Iterator[Plan]:
    """The stable sets that fit a knapsack, once some variables are complemented."""
    reduced = _Reduced.of(X)
    forms = reduced.embedding([2 * j + 1 for j in reduced.free]).forms
    used = {p for conflict in reduced.conflicts for p in conflict}
    knapsacks: list[Form | None] = [*X.equations[:1], *(-f for f in X.equations[:1])]
    for knapsack in [*knapsacks, next(iter(reduced.rows), None)]:
        row = Form(()) if knapsack is None else knapsack.after(forms)
        weight = {2 * reduced.free[i] + (a < 0): abs(a) for i, a in row.terms}
        heavy = used.union(weight)
        if not heavy or any(p ^ 1 in heavy for p in heavy):
            continue
        ones = [2 * j + (2 * j not in heavy) for j in reduced.free]
        weights = [weight.get(p, int(knapsack is None)) for p in ones]
        capacity = len(ones) - 1 if knapsack is None else row.greatest([(0, 1)] * len(ones))
        if not 0 <= capacity < sum(weights):
            continue
        index, masks = {p: i for i, p in enumerate(ones)}, [0] * len(ones)
        for p, q in reduced.conflicts:
            masks[index[p]] |= 1 << index[q]
            masks[index[q]] |= 1 << index[p]
        order, run = best_order(weights, capacity, masks)
        place = reduced.embedding([ones[i] for i in order])
        # The last row is dropped if it is the equation, as it stands in the set.
        last = Form.from_row([weights[i] for i in order], capacity).after(place.inverse)
        is_dropped = last in X.equations or -last in X.equations
        degree = max(mask.bit_count() for mask in masks)
        bits = max(run * log2(2 + degree // 2) + 1, log2(max(weights)))
        build = partial(_cyclic, weights, capacity, masks, order)
        source = Plan(len(ones) + 1 - is_dropped, bits, "cyclic rows", build)
        yield _plan(X, place, [r for r in reduced.rows if r is not knapsack], source)


def _cyclic(weights: list[int], capacity: int, masks: list[int], order: list[int]) -> Derived:
    place = {j: k for k, j in enumerate(order)}
    covers = (clique_cover(masks[j], masks) for j in order)
    return apply(
        "cyclic",
        weights=[to_json(weights[j]) for j in order],
        capacity=to_json(capacity),
        cliques=[[[place[i] for i in clique] for clique in cover] for cover in covers],
    )
