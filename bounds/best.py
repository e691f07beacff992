"""The best bounds for a set in limited time, from the table of theorems and a hiding graph."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import prod
from typing import Any

from relco.bounds.bound import (
    Lower,
    Upper,
    given,
    largest_hiding_set,
    quantity_of,
    strongest_lower,
    strongest_upper,
)
from relco.bounds.hiding import graph
from relco.bounds.hiding.graph import Nodes
from relco.bounds.invariants import Invariants
from relco.bounds.plane import by_polygon
from relco.bounds.recognition import Shape
from relco.bounds.report import Bounds, GraphSummary
from relco.bounds.theorems import table
from relco.bounds.theorems.lower import shows_finite_observers
from relco.bounds.theorems.table import Needs
from relco.errors import LimitError
from relco.geometry.arguments import as_given, as_set
from relco.geometry.descriptions import Description, Solutions
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_POINTS, Point, Points, PointSet
from relco.support import clock
from relco.support.arguments import Field

DEFAULT_SECONDS = 5.0
# Up to this dimension the graph is examined even where it cannot improve a bound.
_ALWAYS_EXAMINED_DIMENSION = 5
# Beyond this dimension no hull is computed for a set whose bounds have met.
_LARGE_DIMENSION = 10
# The quick rules get this long even if the time limit is less, so that there is always a result.
_SECONDS_FOR_QUICK_RULES = 4.0
_SECONDS_FOR_A_DESCRIPTION = 60.0


def bounds(
    X: Points,
    *,
    radius: int | None = None,
    hull: bool = False,
    field: Field = "rational",
    time_limit: float | None = None,
) -> Bounds:
    """The best bounds on rc_□(X), rc(X) and rc_Q(X) from theorems and from a hiding graph.

    A step that is too large or too slow is skipped, and named in `left_out`.

    Args:
        X: A lattice-convex set, as points, a description or a name such as "simplex:5".
        radius: Build the hiding graph on the points within this l1-distance of X. By default it is
            built on all observers if they are finite and few, and otherwise on points near X.
        hull: Take all lattice points of the convex hull of X.
        field: Whether `lower` and `upper` are about rc_Q ("rational") or rc ("real").
        time_limit: Seconds for hulls and searches: 5 by default, and `math.inf` for no limit.

    Returns:
        All bounds that were found, each with its reason and its witness.

    Raises:
        InputError: If X is malformed or is not lattice-convex, or an option is out of range.

    Examples:
        >>> bounds("simplex:4")
        <Bounds: rc_box(X) = 4; rc(X) = rc_Q(X) = 5>
    """
    quantity_of(field)
    seconds = clock.as_seconds(time_limit)
    radius = None if radius is None else as_integer(radius, "the radius", 0)
    X = as_set(X)
    if isinstance(X, Description) and (radius is not None or X.prefers_list):
        # A box is quickly recognised from its list, and then has a hiding set.
        is_box = isinstance(X, Solutions) and not X.rows and not X.equations
        X = X.listed() if radius is not None else X.few(MAX_POINTS if is_box else 0) or as_given(X)
    collector = _Collector(Invariants(X, hull))
    with clock.limit(DEFAULT_SECONDS if time_limit is None else seconds):
        collector.apply_quick_rules()
        try:
            # A description is the only source of an upper bound for a set that is not listed.
            with clock.grace(0 if collector.X.size or time_limit else _SECONDS_FOR_A_DESCRIPTION):
                collector.apply_rules(Needs.STRUCTURE, 0.6)
            if radius is None and (why := collector.reason_to_stop(field)):
                collector.left_out.append(f"the hiding graph ({why})")
            else:
                collector.apply_hull_rules()
                collector.examine_graph(radius)
        except KeyboardInterrupt:
            collector.interrupted = True
            collector.left_out.append("the remaining steps (interrupted)")
    return collector.report(field)


class _Collector:
    """The bounds that have been found so far, and the steps that add to them."""

    def __init__(self, X: Invariants) -> None:
        self.X = X
        self.shape: Shape | None = None
        self.lower: list[Lower] = []
        self.upper: list[Upper] = []
        self.hiding_set: Sequence[Point] = []
        self.graph: GraphSummary | None = None
        self.is_convex = self.is_planar = False
        self.left_out: list[str] = []
        self.interrupted = False

    @contextmanager
    def attempt(self, what: str, share: float = 1.0) -> Iterator[None]:
        """Give a step a share of the time that is left, and note it if it does not finish."""
        try:
            with clock.limit(clock.remaining() * share):
                yield
        except clock.OutOfTime:
            self.left_out.append(f"{what} (out of time)")
        except LimitError as error:
            self.left_out.append(f"{what} ({error})")

    def apply_rules(self, needs: Needs, share: float = 1.0) -> None:
        """Apply the rules of the table that have these needs, each with a share of the time."""
        for rule in table.rules(self.X, needs):
            found: list[Any] = self.lower if rule.side == "lower" else self.upper
            with self.attempt(rule.name, share):
                found.extend(rule.apply(self.X))

    def reason_to_stop(self, field: Field) -> str | None:
        """Why the hull and the graph are left out: X is not listed, or is large and settled."""
        X, quantity = self.X, quantity_of(field)
        if not X.size:
            return "no point is listed"
        best = strongest_upper(self.upper, quantity)
        is_closed = best is not None and best.value == strongest_lower(self.lower, quantity).value
        if is_closed and X.dimension > _LARGE_DIMENSION and self.shape is None:
            return "X is large, and no radius was given"
        return None

    def apply_quick_rules(self) -> None:
        """Whatever takes about one pass over X. It is done even if there is no time."""
        X = self.X
        with clock.grace(_SECONDS_FOR_QUICK_RULES):
            with self.attempt("the recognition of X", 0.3):
                self.shape = X.shape
            with clock.limit(clock.remaining() * 0.3):
                if not X.dimension_is_exact:
                    self.left_out.append(f"the exact dimension (it is at least {X.dimension:,})")
        self.is_planar = X.dimension <= 2 and not self.left_out
        with clock.grace(_SECONDS_FOR_QUICK_RULES):
            self.apply_rules(Needs.SIZES)
            self.apply_rules(Needs.POINTS)
            with self.attempt("the points of the hiding set"):
                self.keep_larger(largest_hiding_set(self.lower))

    def apply_hull_rules(self) -> None:
        """The bounds that need conv(X). For a polygon, Theorem 17 replaces them all."""
        X = self.X
        with self.attempt("the test that X is lattice-convex, and so the upper bounds", 0.4):
            X.require_lattice_convex()
            self.is_convex = True
        if self.is_convex and self.is_planar and X.dimension == 2:
            with self.attempt("the plane algorithm"):
                below, above, self.graph = by_polygon(X)
                self.lower.append(below)
                self.upper.append(above)
                self.keep_larger(self.graph.clique)
                return
        if self.is_convex:
            self.apply_rules(Needs.CONVEXITY, 0.5)
        if "shape" not in X.failures:
            self.apply_rules(Needs.INTERIOR, 0.3)

    def examine_graph(self, radius: int | None) -> None:
        """The bounds of a hiding graph."""
        X = self.X
        if radius is not None:
            self.graph = None
            with self.attempt(f"the hiding graph within distance {radius}"):
                self.explore(graph.within_radius(X, radius))
        elif self.graph is not None:
            return
        elif len(X.points) == 1:
            self.graph = GraphSummary("no points", True, (), True, 0, 0)
        elif self.is_large_and_known():
            self.left_out.append("the hiding graph (X is large, and no radius was given)")
        elif "facets" in X.failures and not X.hull:
            with self.attempt("the search for a hiding set"):
                clique = graph.midpoint_clique(X)
                self.lower.append(graph.clique_bound(X, clique))
                self.keep_larger(clique)
            self.left_out.append("the hiding graph (it needs the facets)")
        else:
            nodes = None
            if self.is_convex and (self.is_planar or any(map(shows_finite_observers, self.lower))):
                with self.attempt("the list of all observers", 0.3):
                    nodes = graph.all_observers(X)
            with self.attempt("the hiding graph"):
                self.explore(nodes or graph.nearby(X))

    def is_large_and_known(self) -> bool:
        """Whether the graph would be costly, and is unlikely to beat a closed form."""
        X, most = self.X, graph.MAX_CHOSEN_NODES
        if self.shape is None:
            return len(self.hiding_set) > most // 4
        return X.dimension > _ALWAYS_EXAMINED_DIMENSION or prod(self.shape.sides) > most

    def explore(self, nodes: Nodes) -> None:
        """Search a graph, and keep what it shows."""
        summary, found = graph.explore(self.X, nodes, self.least_upper())
        self.graph = summary
        self.lower += found
        self.keep_larger(summary.clique)
        if not summary.clique_is_maximum:
            self.left_out.append("the graph's largest hiding set (out of time)")
        if summary.chromatic_lower < summary.chromatic_upper:
            self.left_out.append("the exact chromatic number (out of time)")
        elif not summary.obstacle_is_critical:
            self.left_out.append("a critical subgraph (out of time)")

    def keep_larger(self, hiding_set: Sequence[Point]) -> None:
        """Keep the larger hiding set."""
        self.hiding_set = max(self.hiding_set, hiding_set, key=len)

    def least_upper(self) -> int | None:
        """The best upper bound on rc_□(X)."""
        best = strongest_upper(self.upper, "rc_box")
        return None if best is None else best.value

    def report(self, field: Field) -> Bounds:
        """The result. Witnesses that are built later have all the time that they need."""
        X, graph = self.X, self.graph
        given_set = X.description or X.points
        H = PointSet(self.hiding_set, given_set.dimension)
        is_maximum = len(H) == self.least_upper() or (
            graph is not None and graph.complete and graph.clique_is_maximum
        )
        X.failures.clear()
        return Bounds(
            field,
            X.dimension,
            None if self.shape is None else str(self.shape),
            tuple(self.lower),
            tuple(self.upper),
            H,
            is_maximum,
            graph,
            tuple(self.left_out),
            self.interrupted,
            partial(given, given_set),
            X.hull,
        )
