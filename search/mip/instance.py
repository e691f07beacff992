"""X, Y and the margin as the models see them, and the exact side of their rows."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import InputError, LimitError
from relco.geometry import clock, hull
from relco.geometry.numbers import format_number
from relco.geometry.points import Point, PointSet, dot, format_point
from relco.geometry.segments import hiding_edges
from relco.geometry.separation import Conflict, cuts, separate, shrink, uncut
from relco.geometry.system import Row
from relco.proofs.evidence import Problem

MAX_POINTS = 100_000
#: The l1-diameter of X ∪ Y over the margin. Beyond it SCIP's tolerances would swallow the margin.
MAX_SPREAD = 10**7
#: Hiding pairs are found among this many points of Y, the nearest to X.
MAX_NEAR = 2000
_HULL_SECONDS = 10
_ADVICE = "the default method needs no margin"

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Instance:
    """The problem moved to the origin, with Y sorted by distance from the middle of X.

    Rows are in the moved coordinates until `restore`, and points of Y are known by their index.

    Attributes:
        reach: The paper's d·ρ_X, which bounds every right-hand side.
        hiding: Which pairs among the first `near` points of Y hide behind conv(X).
    """

    def __init__(self, problem: Problem, epsilon: Fraction) -> None:
        assert problem.against is not None
        X, Y = problem.points, problem.against
        if len(X) + len(Y) > MAX_POINTS:
            raise LimitError(
                f"the paper's models take at most {MAX_POINTS:,} points in X and Y together, "
                f"not {len(X) + len(Y):,}"
            )
        diameter = sum(max(column) - min(column) for column in zip(*X, *Y))
        if diameter > MAX_SPREAD * min(epsilon, Fraction(1)):
            raise LimitError(
                f"the margin {format_number(epsilon)} is too fine for a floating-point solver on "
                f"points this far apart: the sides of their bounding box may add up to "
                f"{MAX_SPREAD:,} margins at most; {_ADVICE}"
            )
        self.epsilon, self.monotone, self.dimension = epsilon, problem.monotone, X.dimension
        self.spread = float(diameter / epsilon)
        self.centre = tuple((max(column) + min(column)) // 2 for column in zip(*X))
        self.X = self._moved(_corners(X))
        outside = self._moved(Y)
        self.Y = outside[np.argsort(((outside - self.X.mean(0)) ** 2).sum(1), kind="stable")]
        self.points: list[Point] = list(map(tuple, self.X.tolist()))
        self.reach = self.dimension * int(abs(self.X).max())
        self.near = min(len(Y), MAX_NEAR)
        self.hiding = np.zeros((self.near, self.near), dtype=bool)

    def _moved(self, points: Sequence[Point]) -> NDArray[np.int64]:
        moved = np.array(list(points), dtype=object) - np.array(self.centre, dtype=object)
        return np.asarray(moved, dtype=np.int64)

    def restore(self, rows: Sequence[Row]) -> list[Row]:
        """The rows in the problem's own coordinates."""
        return [(a, b + dot(a, self.centre)) for a, b in rows]

    def adopt(self, rows: Sequence[Row]) -> list[Row]:
        """The inverse of `restore`."""
        return [(a, b - dot(a, self.centre)) for a, b in rows]

    def find_hiding_pairs(self) -> None:
        """Fill `hiding`. The cuts are optional, so a hull that is out of reach leaves it empty."""
        seconds = min(_HULL_SECONDS, clock.remaining() / 2)
        with suppress(clock.OutOfTime, LimitError), clock.limit(seconds):
            self.hiding = hiding_edges(hull.facets(PointSet(self.points)), self.Y[: self.near])
        clock.tick()

    def cut_by(self, rows: Sequence[Row]) -> Mask:
        """For each row and each point of Y, whether the row cuts it off with the margin."""
        return cuts(rows, self.Y, self.epsilon)

    def row_for(self, members: Indices, normal: Any = None) -> Row | list[int]:
        """A short exact row that cuts off these points, or some of them that no row cuts off.

        `normal` is a floating-point proposal, which saves the exact linear program if it holds.
        """
        C = self.Y[members]
        if normal is not None:
            proposal = np.minimum(normal, 0) if self.monotone else np.asarray(normal)
            row = shrink(proposal.tolist(), self.X, C, self.epsilon)
            if row is not None:
                return row
        index = dict(zip(map(tuple, C.tolist()), members.tolist()))
        found = separate(self.points, list(index), self.epsilon, monotone=self.monotone)
        if isinstance(found, Conflict):
            return [index[point] for point in found.points]
        return shrink(found[0], self.X, C, self.epsilon) or found

    def first_rows(self) -> list[Row]:
        """A first system: the widest row for the nearest point that is left, again and again."""
        rows: list[Row] = []
        left = np.arange(len(self.Y))
        while len(left):
            clock.tick()
            row = self.row_for(left[:1])
            if isinstance(row, list):
                raise self._too_close(row[0])
            rows.append(row)
            left = left[uncut([row], self.Y[left], self.epsilon)]
        return self.without_spare(rows)

    def without_spare(self, rows: Sequence[Row]) -> list[Row]:
        """Drop rows, the earliest first, as long as the others cut off all that they do."""
        times = np.zeros(len(self.Y), dtype=np.int64)
        for row in rows:
            times += self.cut_by([row])[0]
        kept = []
        for row in rows:
            cut = self.cut_by([row])[0]
            if (times[cut] > 1).all():
                times -= cut
            else:
                kept.append(row)
        return kept

    def _too_close(self, index: int) -> InputError:
        y = tuple(self.Y[index].tolist())
        point = format_point(a + b for a, b in zip(y, self.centre))
        if isinstance(separate(self.points, [y], monotone=self.monotone), Conflict):
            return InputError(f"no inequality that holds on X cuts off the point {point} of Y")
        return InputError(
            f"the point {point} of Y is closer to conv(X) than the margin "
            f"{format_number(self.epsilon)}; choose a smaller epsilon, or note that {_ADVICE}"
        )


def _corners(X: PointSet) -> list[Point]:
    """X without the points that lie between two others along an axis. The hull is the same."""
    corners = []
    for x in X:
        clock.tick()
        if not any(
            (*x[:j], value - 1, *x[j + 1 :]) in X and (*x[:j], value + 1, *x[j + 1 :]) in X
            for j, value in enumerate(x)
        ):
            corners.append(x)
    return corners
