"""The result of `bounds`: an interval for each of rc_□, rc and rc_Q, as text and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from dataclasses import field as option
from functools import cached_property
from itertools import groupby
from typing import Any

from relco.bounds.bound import (
    QUANTITIES,
    Bound,
    Quantity,
    quantity_of,
    strongest_lower,
    strongest_upper,
)
from relco.errors import RelcoError
from relco.geometry.descriptions import Description
from relco.geometry.points import Point, PointSet, format_point
from relco.geometry.systems.system import System
from relco.proofs.certificate import Certificate, certify
from relco.proofs.problem import Evidence, Problem
from relco.support import notebook
from relco.support.arguments import Field
from relco.support.intervals import ComparesAsValue
from relco.support.messages import count

JSON_VERSION = 1
_SHOWN_CHARACTERS = 160


@dataclass(frozen=True)
class GraphSummary:
    """The hiding graph that was examined.

    Attributes:
        description: What its nodes are, in words.
        complete: Whether they are all observers, so that it is the paper's G(X).
        clique: The largest hiding set found in it. It has no larger one if `clique_is_maximum`.
        chromatic_lower: The edges of `obstacle` need so many colours.
        chromatic_upper: So many colours suffice.
        obstacle: The edges of a subgraph that is hard to colour. It is a critical subgraph if
            `obstacle_is_critical`, and empty where the clique proves the same bound.
    """

    description: str
    complete: bool
    clique: tuple[Point, ...]
    clique_is_maximum: bool
    chromatic_lower: int
    chromatic_upper: int
    obstacle: tuple[tuple[Point, Point], ...] = ()
    obstacle_is_critical: bool = True

    def to_json(self) -> dict[str, Any]:
        """The summary as JSON data."""
        return vars(self) | {
            "clique": [list(point) for point in self.clique],
            "obstacle": [list(map(list, edge)) for edge in self.obstacle],
        }


@dataclass(frozen=True, repr=False, eq=False)
class Interval(ComparesAsValue):
    """The best bounds on one quantity.

    Attributes:
        lower_bound: The greatest lower bound, with its reason and its witness.
        upper_bound: The least upper bound, or None if all were left out.
    """

    lower_bound: Bound[Evidence]
    upper_bound: Bound[System] | None

    @property
    def lower(self) -> int:
        """At least this many inequalities are needed."""
        return self.lower_bound.value

    @property
    def upper(self) -> int | None:
        """This many suffice."""
        return None if self.upper_bound is None else self.upper_bound.value

    @property
    def value(self) -> int | None:
        """The exact value, or None while the bounds differ."""
        return self.lower if self.lower == self.upper else None

    def to_json(self) -> dict[str, Any]:
        """Both sides as JSON data, each with its basis, its reason and its source."""
        data: dict[str, Any] = {}
        for side, bound in (("lower", self.lower_bound), ("upper", self.upper_bound)):
            data[side] = bound and bound.value
            data |= {f"{side}_{key}": bound and getattr(bound, key) for key in _JUSTIFICATION}
        return data

    def __repr__(self) -> str:
        return f"<Interval {self.lower} to {'?' if self.upper is None else self.upper}>"


_JUSTIFICATION = ("basis", "reason", "source")


@dataclass(frozen=True, repr=False, eq=False)
class Bounds(ComparesAsValue):
    """The bounds that apply to a set, on rc_□ <= rc <= rc_Q.

    Attributes:
        field: What `lower`, `upper`, `value` and `certificate` are about: rc_Q if "rational", and
            rc if "real".
        dimension: dim X. If `left_out` says so, only a number that dim X is not below.
        shape: The name of the box, crosspolytope or simplex that X is equivalent to.
        lower_bounds: Every lower bound that was found.
        upper_bounds: Every upper bound that was found.
        hiding_set: The largest hiding set that was found.
        hiding_set_is_maximum: Whether it is proved to have H(X) points.
        graph: The hiding graph that was examined.
        left_out: What was not computed, and why.
        interrupted: Whether Ctrl-C ended the work.
    """

    field: Field
    dimension: int
    shape: str | None
    lower_bounds: tuple[Bound[Evidence], ...]
    upper_bounds: tuple[Bound[System], ...]
    hiding_set: PointSet
    hiding_set_is_maximum: bool
    graph: GraphSummary | None
    left_out: tuple[str, ...]
    interrupted: bool
    _points: Callable[[], PointSet | Description] = option(compare=False)
    _hull: bool = False

    def __post_init__(self) -> None:
        for quantity in QUANTITIES:
            found = self._interval(quantity)
            if found.upper is not None and found.lower > found.upper:
                raise RelcoError(
                    f"the bounds on {quantity} cross, {found.lower} > {found.upper}; this is a bug"
                )

    @property
    def rc_box(self) -> Interval:
        """The bounds on rc_□(X), the greatest rc(X, Y) for a finite Y."""
        return self._interval("rc_box")

    @property
    def rc(self) -> Interval:
        """The bounds on rc(X)."""
        return self._interval("rc")

    @property
    def rc_Q(self) -> Interval:
        """The bounds on rc_Q(X)."""
        return self._interval("rc_Q")

    @property
    def lower(self) -> int:
        """The lower bound for `field`."""
        return self._interval(quantity_of(self.field)).lower

    @property
    def upper(self) -> int | None:
        """The upper bound for `field`."""
        return self._interval(quantity_of(self.field)).upper

    @property
    def value(self) -> int | None:
        """The exact value for `field`, or None while the bounds differ."""
        return self._interval(quantity_of(self.field)).value

    @property
    def chromatic_number(self) -> int | None:
        """The chromatic number of `graph`, if it was settled."""
        graph = self.graph
        settled = graph is not None and graph.chromatic_lower == graph.chromatic_upper
        return graph.chromatic_lower if graph and settled else None

    @cached_property
    def certificate(self) -> Certificate:
        """The witnesses of `lower` and `upper`, for `relco.verify`. It is built on first use."""
        best = self._interval(quantity_of(self.field))
        problem = Problem(self._points(), field=self.field, hull=self._hull)
        system = None if best.upper_bound is None else best.upper_bound.witness
        return certify(problem, best.lower, best.lower_bound.witness, system)

    def to_json(self) -> dict[str, Any]:
        """The bounds as JSON data. The keys without a quantity's name are those for `field`."""
        return {
            "version": JSON_VERSION,
            "quantity": f"{quantity_of(self.field)}(X)",
            **self._interval(quantity_of(self.field)).to_json(),
            **{quantity: self._interval(quantity).to_json() for quantity in QUANTITIES},
            "dimension": self.dimension,
            "shape": self.shape,
            "hiding_set": [list(point) for point in self.hiding_set],
            "hiding_set_is_maximum": self.hiding_set_is_maximum,
            "chromatic_number": self.chromatic_number,
            "graph": self.graph and self.graph.to_json(),
            "lower_bounds": [bound.to_json() for bound in self.lower_bounds],
            "upper_bounds": [bound.to_json() for bound in self.upper_bounds],
            "left_out": list(self.left_out),
            "interrupted": self.interrupted,
        }

    def _interval(self, quantity: Quantity) -> Interval:
        lower, upper = self.lower_bounds, self.upper_bounds
        return Interval(strongest_lower(lower, quantity), strongest_upper(upper, quantity))

    def _groups(self) -> Iterator[tuple[str, Interval]]:
        """Neighbouring quantities that have the same interval: a headline, and its two bounds."""
        for (low, high), group in groupby(
            QUANTITIES, lambda q: (self._interval(q).lower, self._interval(q).upper)
        ):
            quantities = list(group)
            chain = [f"{quantity}(X)" for quantity in quantities]
            if low == high:
                headline = " = ".join([*chain, str(low)])
            else:
                headline = " <= ".join([str(low), *chain, *([] if high is None else [str(high)])])
            first, last = self._interval(quantities[0]), self._interval(quantities[-1])
            yield headline, Interval(first.lower_bound, last.upper_bound)

    def _lines(self) -> Iterator[str]:
        for headline, best in self._groups():
            yield headline
            for side, bound in (("lower", best.lower_bound), ("upper", best.upper_bound)):
                if bound is not None:
                    yield f"  {side} bound ({bound.basis}): {bound}"
        if self.shape:
            yield f"X is equivalent to {self.shape}"
        if H := self.hiding_set:
            label = "maximum hiding set" if self.hiding_set_is_maximum else "hiding set"
            points = ", ".join(map(format_point, H[:_SHOWN_CHARACTERS]))
            shown = f": {points}" if len(points) <= _SHOWN_CHARACTERS else ""
            yield f"{label} of {count(len(H), 'point')}{shown}"
        if graph := self.graph:
            colours = self.chromatic_number
            span = f"{graph.chromatic_lower} to {graph.chromatic_upper}"
            yield (
                f"hiding graph on {graph.description}: "
                f"chromatic number {span if colours is None else colours}"
            )
        yield from (f"left out: {note}" for note in self.left_out)

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        rows = ((line, best.lower_bound, best.upper_bound or "") for line, best in self._groups())
        return notebook.table(rows, ["bounds", "from below", "from above"])

    def __repr__(self) -> str:
        return f"<Bounds: {'; '.join(headline for headline, _ in self._groups())}>"
