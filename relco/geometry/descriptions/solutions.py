"""The integer solutions of rows within a box."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product
from typing import Any, ClassVar, NamedTuple

from relco.errors import InputError
from relco.geometry.descriptions import binary
from relco.geometry.descriptions.description import Description, span_of
from relco.geometry.descriptions.forms import Box, Form, require_within, sides, to_json
from relco.geometry.descriptions.implications import (
    Conflict,
    Implications,
    conflict_row,
    conflicts_of,
)
from relco.geometry.descriptions.limits import most_points, refuse_large
from relco.geometry.descriptions.span import Span, independent_subset
from relco.geometry.exact.linear_algebra import rank
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet, sorted_points
from relco.support import clock

# Where the samples leave the dimension open, a set of up to so many points is listed.
_LISTED_FOR_THE_SPAN = 100_000


class Split(NamedTuple):
    """The rows of a 0/1 set: the conflicts of those with one or two terms, and all further rows."""

    conflicts: tuple[Conflict, ...]
    further: tuple[Form, ...]


@dataclass(frozen=True, repr=False, init=False)
class Solutions(Description):
    """The lattice points of a box at which each row is >= 0 and each equation is 0.

    Args:
        box: The least and the greatest value of each coordinate.
        rows: The inequalities, as forms.
        equations: The equations, as forms.

    Raises:
        InputError: If a range is empty, or a form has a coordinate that the box has not.
        LimitError: If there are more than 2,000 coordinates.

    Examples:
        >>> Solutions([(0, 1), (0, 2)], [Form.from_row([2, 1], 2)]).listed()
        PointSet([(0, 0), (0, 1), (0, 2), (1, 0)])
    """

    kind: ClassVar[str] = "solutions"

    box: Box
    rows: tuple[Form, ...]
    equations: tuple[Form, ...]

    def __init__(
        self,
        box: Iterable[tuple[int, int]],
        rows: Iterable[Form] = (),
        equations: Iterable[Form] = (),
    ) -> None:
        ends = tuple((as_integer(a, "a bound"), as_integer(b, "a bound")) for a, b in box)
        refuse_large((), len(ends), "this set")
        for j, (low, high) in enumerate(ends, 1):
            if low > high:
                raise InputError(f"the range of coordinate {j} is empty")
        vars(self).update(box=ends, rows=tuple(rows), equations=tuple(equations))
        require_within(self.rows, len(ends), "row")
        require_within(self.equations, len(ends), "equation")

    @property
    def dimension(self) -> int:
        return len(self.box)

    @cached_property
    def split(self) -> Split | None:
        """The conflicts and the further rows, or None unless the box is {0,1}^d.

        The equations are in neither.
        """
        if set(self.box) - {(0, 1)}:
            return None
        conflicts: list[Conflict] = []
        further = []
        for row in clock.polled(self.rows):
            if (pair := _standard_conflict(row)) is not None:
                conflicts.append(pair)
            elif len(row.terms) <= 2 and (found := conflicts_of(row)) is not None:
                conflicts += found
            else:
                further.append(row)
        return Split(tuple(conflicts), tuple(further))

    @cached_property
    def implications(self) -> Implications:
        """What follows from the conflicts of a 0/1 set, with the values that its rows fix."""
        assert self.split is not None
        return binary.closure(self.dimension, self.split.conflicts, self.split.further)

    def to_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "box": [list(map(to_json, ends)) for ends in self.box],
            "rows": [row.to_json() for row in self.rows],
            "equations": [equation.to_json() for equation in self.equations],
        }

    def greatest(self, form: Form) -> int:
        return form.greatest(self.box)

    def _contains(self, point: Point) -> bool:
        if not all(low <= value <= high for value, (low, high) in zip(point, self.box)):
            return False
        rows = self.rows
        if self.split is not None and self.split.conflicts:
            if not binary.satisfies(self.implications, point):
                return False
            rows = self.split.further
        return all(row(point) >= 0 for row in rows) and not any(f(point) for f in self.equations)

    def _list(self) -> PointSet:
        d, what = self.dimension, str(self)
        if not self.rows and not self.equations:
            refuse_large((high - low + 1 for low, high in self.box), d, what)
            return sorted_points(product(*(range(a, b + 1) for a, b in self.box)), d)
        if self.split is not None:
            rows = [*self.split.further, *self.equations, *(-form for form in self.equations)]
            if (found := binary.listed(self.implications, rows, what)) is not None:
                return found
        points = list(islice(self._enumerated(), most_points(d) + 1))
        refuse_large([len(points)], d, what)
        return sorted_points(sorted(points), d)

    def _enumerated(self) -> Iterable[Point]:
        from relco.geometry.enumeration.solutions import solutions
        from relco.geometry.systems.system import from_rows

        d = self.dimension
        rows = [form.row(d) for form in (*sides(self.box), *self.rows)]
        return solutions(from_rows(rows, d, [form.row(d) for form in self.equations]))

    def _span(self) -> Span:
        free = [j for j, (low, high) in enumerate(self.box) if low < high]
        normals = [form.row(self.dimension)[0] for form in self.equations]
        most = len(free) + 1 - rank([[a[j] for j in free] for a in normals])
        if self._samples is not None:
            samples = list(filter(self._contains, clock.polled(self._samples())))
        elif self.split is not None and not self.equations:
            samples, most = binary.samples(self.implications, self.split.further)
        elif self.split is not None and len(self.equations) == 1:
            samples = list(filter(self._contains, binary.exchanges(self.equations[0], len(free))))
        else:
            corner = tuple(low for low, _ in self.box)
            steps = ((*corner[:j], corner[j] + 1, *corner[j + 1 :]) for j in free)
            samples = [corner, *steps]
            if self.rows or self.equations:
                samples = list(filter(self._contains, clock.polled(samples)))
        points = independent_subset(samples, most)
        if len(points) == most:
            return Span(points, True)
        X = self.few(_LISTED_FOR_THE_SPAN)
        return Span(points, False) if X is None else span_of(X)


def _standard_conflict(row: Form) -> Conflict | None:
    """The two literals, if the row is just what `conflict_row` writes."""
    if len(row.terms) != 2:
        return None
    (i, a), (j, b) = row.terms
    if abs(a) == abs(b) == 1 and row.constant == (a < 0) + (b < 0) - 1:
        return 2 * i + (a < 0), 2 * j + (b < 0)
    return None


def binary_set(d: int, conflicts: Iterable[Conflict], further: Iterable[Form] = ()) -> Solutions:
    """The 0/1 points with no conflict that satisfy the further rows, with a row for each conflict.

    >>> binary_set(2, [(1, 3)]).listed()
    PointSet([(0, 0), (0, 1), (1, 0)])
    """
    pairs = sorted({(p, q) if p < q else (q, p) for p, q in conflicts if p ^ 1 != q})
    return Solutions([(0, 1)] * d, [*(conflict_row(p, q) for p, q in pairs), *further])
