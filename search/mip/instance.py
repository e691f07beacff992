"""X, Y and the margin as the models see them, and the exact side of their rows."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import LimitError
from relco.geometry.exact.surds import format_number
from relco.geometry.points import Point, PointSet, dot
from relco.geometry.polyhedra import hull
from relco.geometry.polyhedra.hull import corners
from relco.geometry.polyhedra.segments import hiding_edges
from relco.geometry.polyhedra.separation import Conflict, cuts, separate, shrink, support
from relco.geometry.systems.system import Row
from relco.proofs.problem import Problem
from relco.search.rows.first_system import completed, nearest_first
from relco.search.state import SearchState
from relco.support import clock

MAX_POINTS = 100_000
#: The l1-diameter of X ∪ Y over the margin. Beyond it SCIP's tolerances would swallow the margin.
MAX_SPREAD = 10**7
#: Hiding pairs are found among this many points of Y, the nearest to X.
MAX_NEAR = 2000
# The longest wait for the convex hull, which only the optional hiding cuts need.
_HULL_SECONDS = 10

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Instance:
    """The problem moved to the origin, with Y sorted by distance from the middle of X.

    Rows are in the moved coordinates until `restore`, and points of Y are known by their index.

    Attributes:
        max_side: The paper's d·ρ_X, which bounds every right-hand side.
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
                f"{MAX_SPREAD:,} margins at most; the default method needs no margin"
            )
        self.epsilon, self.monotone, self.dimension = epsilon, problem.monotone, X.dimension
        self.spread = float(diameter / epsilon)
        self.centre = tuple((max(column) + min(column)) // 2 for column in zip(*X))
        self._strict = SearchState(replace(problem, epsilon=epsilon))
        self._corners = corners(X)
        self._order = nearest_first(self._strict.X, self._strict.Y)
        self.X, self.Y = self._moved(self._corners), self._moved(Y)[self._order]
        self.points: list[Point] = list(map(tuple, self.X.tolist()))
        self.max_side = self.dimension * int(abs(self.X).max())
        self.near = min(len(Y), MAX_NEAR)
        self.hiding = np.zeros((self.near, self.near), dtype=bool)

    def _moved(self, points: Sequence[Point]) -> NDArray[np.int64]:
        moved = np.array(list(points), dtype=object) - np.array(self.centre, dtype=object)
        return np.asarray(moved, dtype=np.int64)

    def restore(self, rows: Sequence[Row]) -> list[Row]:
        """The rows in the problem's own coordinates."""
        return [(a, b + dot(a, self.centre)) for a, b in rows]

    def localise(self, rows: Sequence[Row]) -> list[Row]:
        """Turn rows that hold on X into rows in the moved coordinates that touch X."""
        return [support(a, self.points) for a, _ in rows]

    def find_hiding_pairs(self) -> None:
        """Fill `hiding`. The cuts are optional, so it stays empty if the hull takes too long."""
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
        """A greedy first system: again and again, the widest row for the nearest uncut point."""
        rows = completed(self._strict, self._corners, self._strict.Y[self._order], [])
        return self.irredundant(self.localise(rows))

    def irredundant(self, rows: Sequence[Row]) -> list[Row]:
        """Drop rows, the earliest first, as long as the others cut off all that they do."""
        times = np.zeros(len(self.Y), dtype=np.int64)
        for row in rows:
            clock.tick()
            times += self.cut_by([row])[0]
        kept = []
        for row in rows:
            clock.tick()
            cut = self.cut_by([row])[0]
            if (times[cut] > 1).all():
                times -= cut
            else:
                kept.append(row)
        return kept
