"""The one table of the theorems that bound the relaxation complexity.

`bounds`, `simplex_bounds`, `box_bounds` and the start of a search all read this table. To add a
theorem, write a function that yields its bounds for the sets to which it applies, and list it here.
Of two equally good bounds, the one that is listed first is reported.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import partial
from math import inf
from typing import Any, Literal, NamedTuple

from relco.bounds.bound import Bound, holding_for, quantity_of
from relco.bounds.invariants import Invariants
from relco.bounds.plane import by_polygon
from relco.bounds.theorems import calculus, constructed, lower, sections, upper
from relco.constructions.justification import largest_coefficient
from relco.errors import LimitError
from relco.geometry.systems.system import System
from relco.support.arguments import Field

# A relaxation is built if it has at most this many rows, or no more than X has points.
_MOST_ROWS = 1 << 15


class Needs(Enum):
    """What a rule reads before it yields a bound. The witness, built later, may need more."""

    #: Only the dimension, the number of points, the family and the sides. No point is listed.
    SIZES = auto()
    #: A description: the one that was given, or one that the points are recognised by.
    STRUCTURE = auto()
    #: About one pass over the points.
    POINTS = auto()
    #: The knowledge that X is lattice-convex, and perhaps its facets.
    CONVEXITY = auto()
    #: A search among the points of conv(X).
    INTERIOR = auto()


class Rule(NamedTuple):
    """A theorem, as a function from a set to the bounds that it gives.

    Attributes:
        side: Whether the bounds are lower or upper ones.
        needs: What the function reads, which decides when it is called.
        name: What a report calls the rule if it has to be left out.
        apply: The function. It yields nothing if the hypotheses fail.
    """

    side: Literal["lower", "upper"]
    needs: Needs
    name: str
    apply: Callable[[Invariants], Iterable[Bound[Any]]]


def _lower_bounds(X: Invariants) -> list[Bound[Any]]:
    return apply_rules(X, "lower", Needs.SIZES, Needs.POINTS, Needs.STRUCTURE)


def _shortest(X: Invariants, field: Field) -> System | None:
    return shortest(X, field, Needs.CONVEXITY)


RULES = (
    Rule("lower", Needs.SIZES, "the hiding set of a shape", lower.by_shape),
    Rule("lower", Needs.SIZES, "the bounds by dimension", lower.by_dimension),
    Rule("lower", Needs.SIZES, "Theorem 13", lower.by_de_bruijn),
    Rule("lower", Needs.SIZES, "Proposition 9", lower.by_section),
    Rule("lower", Needs.SIZES, "the bound by flat rows", lower.by_flat_rows),
    Rule("lower", Needs.SIZES, "intersecting families", lower.by_intersecting_families),
    Rule("lower", Needs.SIZES, "the observers of a shape", lower.by_observers_of_shape),
    Rule("lower", Needs.POINTS, "the hiding set on a line", lower.by_line),
    Rule("lower", Needs.POINTS, "the closed-form hiding sets", lower.by_family),
    Rule("lower", Needs.STRUCTURE, "the sections", partial(sections.by_sections, _lower_bounds)),
    Rule("lower", Needs.INTERIOR, "the test for finite observers", lower.by_finite_observers),
    Rule("upper", Needs.SIZES, "the Hadamard construction", constructed.by_hadamard_matrices),
    Rule("upper", Needs.SIZES, "Theorem 26", constructed.by_lifting),
    Rule("upper", Needs.SIZES, "the rows with small entries", constructed.by_small_entries),
    Rule("upper", Needs.SIZES, "Theorem 23", constructed.by_box),
    Rule("upper", Needs.SIZES, "the facets of a simplex", constructed.by_simplex_facets),
    Rule("upper", Needs.SIZES, "Theorem 11", constructed.by_projection),
    Rule("upper", Needs.SIZES, "the lexicographic rows", constructed.by_lexicographic_rows),
    Rule("upper", Needs.SIZES, "the irrational relaxations", constructed.by_square_roots),
    Rule("upper", Needs.POINTS, "the closed-form relaxations", constructed.by_family),
    Rule("upper", Needs.STRUCTURE, "the calculus", partial(calculus.by_calculus, _shortest)),
    Rule("upper", Needs.POINTS, "the rows for missing corners", upper.by_missing_corners),
    Rule("upper", Needs.CONVEXITY, "the test for a simplex", upper.by_independence),
    Rule("upper", Needs.CONVEXITY, "the facets of conv(X)", upper.by_facets),
    Rule("upper", Needs.CONVEXITY, "Lemma 8", upper.by_classes),
    Rule("upper", Needs.CONVEXITY, "the sets of width one", upper.by_width_one),
)


def rules(X: Invariants, *needs: Needs) -> list[Rule]:
    """The rules with these needs, but for those that need points which are not listed."""
    possible = needs if X.size else {Needs.SIZES, Needs.STRUCTURE}.intersection(needs)
    return [rule for rule in RULES if rule.needs in possible]


def apply_rules(X: Invariants, side: str, *needs: Needs) -> list[Bound[Any]]:
    """The bounds on one side from all rules with these needs."""
    return [bound for rule in rules(X, *needs) if rule.side == side for bound in rule.apply(X)]


def shortest(X: Invariants, field: Field, *further: Needs) -> System | None:
    """The shortest relaxation in all of Z^d within `X.max_coefficient`, with the least entries.

    The rules with the `further` needs are tried if the others leave more than dim X + 1 rows.

    Raises:
        LimitError: If there is none because a construction is beyond its limits.
    """
    quantity = quantity_of(field if X.max_coefficient is None else "rational")
    best: tuple[int, float, System] | None = None
    refusal = None
    for needs in ((Needs.SIZES, Needs.POINTS, Needs.STRUCTURE), further):
        if best is not None and best[0] <= X.dimension + 1:
            break
        found = []
        if Needs.CONVEXITY in needs:
            X.require_lattice_convex()
            if X.size and X.dimension == 2 and X.dimension_is_exact:
                found.append(by_polygon(X)[1])
        for rule in (rule for rule in rules(X, *needs) if rule.side == "upper"):
            try:
                found += rule.apply(X)
            except LimitError as error:
                refusal = refusal or error
        for bound in holding_for(found, quantity):
            if bound.value > (max(_MOST_ROWS, X.size) if best is None else best[0]):
                break
            try:
                system = bound.witness
            except LimitError as error:
                refusal = refusal or error
                continue
            cost = len(system), largest_coefficient(system) if system.is_rational else inf
            if cost[1] <= (X.max_coefficient or inf) and (best is None or cost < best[:2]):
                best = *cost, system
    if best is None and refusal is not None:
        raise refusal
    return best and best[2]
