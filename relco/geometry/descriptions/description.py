"""A finite set of lattice points that is given by its definition."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

from relco.errors import LimitError
from relco.geometry.descriptions.forms import Form, to_json
from relco.geometry.descriptions.limits import at_most
from relco.geometry.descriptions.span import Span, independent_subset
from relco.geometry.points import Point, PointSet
from relco.support import notebook


class Description(ABC):
    """A finite subset of Z^d that is given by its definition, and is listed only on demand.

    It is a tree with five kinds of node: a list of points, the integer solutions of rows in a box,
    a product, a join, and an image under a lattice embedding. Two descriptions are equal if their
    trees are, and `x in X` tests a point without listing X.

    Attributes:
        dimension: The number of coordinates, as for a `PointSet`.
        name: How the set is spelled, if it has a name. No result rests on it.
        prefers_list: Whether its certificate lists the points where they are few.

    Examples:
        >>> from relco.geometry import sets
        >>> X = sets.describe("cube:100")
        >>> X.affine_dimension, (1,) * 100 in X
        (100, True)
    """

    kind: ClassVar[str]
    name: str = ""
    prefers_list: bool = False
    _listing: Callable[[], PointSet] | None = None
    _samples: Callable[[], Iterable[Point]] | None = None

    @property
    @abstractmethod
    def dimension(self) -> int:
        """The number of coordinates."""

    @property
    def affine_dimension(self) -> int:
        """dim X. It raises `LimitError` if neither the definition nor the list shows it."""
        points, is_complete = self.span
        if not is_complete:
            raise LimitError(f"the dimension of {self} is not known, and it is too large to list")
        return max(len(points) - 1, 0)

    def independent_points(self) -> tuple[Point, ...]:
        """Affinely independent points of X: dim X + 1 of them if `span.is_complete`."""
        return self.span.points

    @cached_property
    def span(self) -> Span:
        """The independent points, and whether they are proved to span X."""
        return self._span()

    def listed(self) -> PointSet:
        """Every point. It raises `LimitError` if there are too many."""
        return self._listed

    @cached_property
    def _listed(self) -> PointSet:
        return self._list() if self._listing is None else self._listing()

    def few(self, most: int) -> PointSet | None:
        """Every point if there are at most so many, and otherwise None, without much work."""
        with suppress(LimitError), at_most(most):
            return self.listed() if len(self.listed()) <= most else None
        return None

    @abstractmethod
    def greatest(self, form: Form) -> int:
        """A number that the form does not exceed on X."""

    def named(
        self,
        name: str,
        *,
        listing: Callable[[], PointSet] | None = None,
        samples: Callable[[], Iterable[Point]] | None = None,
        prefers_list: bool = False,
    ) -> Self:
        """An equal description with a name, and with shortcuts that a family may know.

        Args:
            name: The spelling, for messages.
            listing: A faster way to list the points.
            samples: A function that gives points which span X. They are tested before use.
            prefers_list: See the attribute.
        """
        other = copy(self)
        vars(other).update(name=name, prefers_list=prefers_list or self.prefers_list)
        vars(other).update(_listing=listing or self._listing, _samples=samples or self._samples)
        return other

    def __contains__(self, point: object) -> bool:
        if not isinstance(point, Iterable):
            return False
        values = tuple(point)
        if set(map(type, values)) - {int}:
            try:
                whole = tuple(map(int, values))
            except (TypeError, ValueError, OverflowError):
                return False
            return whole == values and whole in self
        return len(values) == self.dimension and self._contains(values)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.listed())

    def __str__(self) -> str:
        return self.name or "this set"

    def _repr_html_(self) -> str:
        few = self.few(100)
        rows = [
            ("set", self),
            ("space", f"Z^{self.dimension}"),
            ("points", "over 100" if few is None else len(few)),
        ]
        return (few and few._repr_svg_()) or notebook.table(rows)

    def __repr__(self) -> str:
        return f"<{self.name or type(self).__name__} in Z^{self.dimension}>"

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The tree as JSON data, without names. `descriptions.from_json` reads it."""

    @abstractmethod
    def _contains(self, point: Point) -> bool: ...

    @abstractmethod
    def _list(self) -> PointSet: ...

    @abstractmethod
    def _span(self) -> Span: ...


@dataclass(frozen=True, repr=False)
class Listed(Description):
    """A set that is given by its points."""

    kind: ClassVar[str] = "points"

    points: PointSet

    @property
    def dimension(self) -> int:
        return self.points.dimension

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "points": [list(map(to_json, x)) for x in self.points]}

    def greatest(self, form: Form) -> int:
        return max(form(x) for x in self.points)

    def _contains(self, point: Point) -> bool:
        return point in self.points

    def _list(self) -> PointSet:
        return self.points

    def _span(self) -> Span:
        return span_of(self.points)


def span_of(X: PointSet) -> Span:
    """The span of a listed set. An evenly spaced sample often shows it."""
    most = min(len(X), X.dimension + 1)
    sample: Sequence[Point] = X[:: 1 + len(X) // (8 * most + 1)]
    points = independent_subset(sample, most)
    if len(points) < most:
        most = X.affine_dimension + 1
    if len(points) < most:
        points = independent_subset(X.points, most)
    return Span(points, len(points) == most)
