"""The state of a search over all of Z^d, whose finite set Y grows as systems fail."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from relco.geometry.neighbourhood import ball
from relco.geometry.points import integer_array
from relco.geometry.polyhedra.hull import corners
from relco.geometry.polyhedra.reduction import Reduction
from relco.geometry.polyhedra.separation import threshold, uncut
from relco.geometry.systems.system import Row, integer_rows
from relco.proofs.problem import Problem
from relco.search.state import ReducedState, SearchState

if TYPE_CHECKING:
    from relco.search.rows.admitted import AdmittedPoints

# Y starts with about so many points at most. More offer better hiding sets, but slow every round.
_SECOND_LAYER = 5000
_FIRST_LAYER = 40_000
# A construction with more rows is no better a start than a greedy system.
_FEW_ROWS = 500


class LatticeState(ReducedState):
    """Y starts as the points near X, and grows by those that a submitted system lets in."""

    def __init__(self, outer: SearchState, problem: Problem, reduction: Reduction | None) -> None:
        super().__init__(outer, problem, reduction)
        known = outer.ready_made
        if known is not None and self.upper == len(known) <= _FEW_ROWS and known.is_rational:
            self.rows = self.pulled_back(integer_rows(known)[0])
        X, d = problem.points, problem.points.dimension
        outline = corners(X)
        radius = 2 if 2 * d * d * len(outline) < _SECOND_LAYER else 1
        near = ball(outline[:: 1 + 2 * d * len(outline) // _FIRST_LAYER], radius)
        self.Y = integer_array([point for point in near if point not in X], d)

    @cached_property
    def _admitted(self) -> AdmittedPoints:
        from relco.search.rows.admitted import AdmittedPoints

        return AdmittedPoints(self.problem.points, self.X)

    def admitted_points(self, rows: NDArray[np.float64]) -> NDArray[Any]:
        return self._admitted.propose(rows)

    def submit(self, rows: Iterable[Row]) -> bool:
        rows, epsilon = list(rows), self.problem.epsilon
        if len(uncut(rows, self.X)) < len(self.X) or len(uncut(rows, self.Y, epsilon)):
            return False
        found = self._admitted.find([(row[0], threshold(row, epsilon) - 1) for row in rows])
        if len(found):
            self.Y = np.concatenate([self.Y, found])
        else:
            self.keep(rows)
        return not len(found)
