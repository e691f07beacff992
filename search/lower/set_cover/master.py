"""The linear relaxation of a set cover problem, solved by sifting. SoPlex only proposes."""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterable, Sequence

import numpy as np

from relco.search.kernels import Array
from relco.support import clock

# Fewer pivots in one call let a deadline be heard sooner, and cost a restart each.
_PIVOTS_BETWEEN_TICKS = 200
# Columns that one round of sifting takes into the program: fewer rounds against a larger program.
_COLUMNS_AT_ONCE = 100
_TOLERANCE = 1e-6


class Master:
    """Non-empty subsets of range(size) as columns. A costly one for each point keeps it feasible.

    Attributes:
        banned: The columns that turned out to be no rows.
        allowed: For each column, whether the last `solve` could use it.
    """

    def __init__(self, size: int) -> None:
        from pyscipopt import LP

        self.size, self.banned, self.allowed = size, list[int](), np.zeros(0, bool)
        self._points, self._starts = array("q"), array("q", [0])
        self._meets: dict[bytes, Array] = {}
        self._lp, self._left, self._taken_in = LP(), np.ones(size, bool), list[int]()
        self._lp.addRows([[] for _ in range(size)], [1.0] * size)
        self._lp.addCols([[(p, 1.0)] for p in range(size)], [size + 1.0] * size)

    def __len__(self) -> int:
        return len(self._starts) - 1

    def add(self, points: Iterable[int]) -> None:
        """Add a column."""
        self._points.extend(points)
        self._starts.append(len(self._points))
        self._meets.clear()

    def points(self, column: int) -> list[int]:
        """The points of a column."""
        return self._points[self._starts[column] : self._starts[column + 1]].tolist()

    def totals(self, values: Array) -> Array:
        """For each column, the sum of the values of its points."""
        return np.add.reduceat(values[np.asarray(self._points)], np.asarray(self._starts)[:-1])

    def solve(self, left: Array, must_meet: Sequence[Array]) -> Generator[None, None, Array]:
        """The duals for covering the points `left` by columns that meet each set of `must_meet`."""
        from pyscipopt import SCIP_LPPARAM

        lp, known, before = self._lp, self._meets, self.allowed[self._taken_in]
        sets = {rest.tobytes(): rest for rest in must_meet}
        self._meets = {k: known[k] if k in known else self.totals(sets[k]) > 0 for k in sets}
        self.allowed = np.all([np.ones(len(self), bool), *self._meets.values()], axis=0)
        self.allowed[self.banned] = False
        for point in np.flatnonzero(left != self._left).tolist():
            lp.chgSide(point, float(left[point]), lp.infinity())
        for j in np.flatnonzero(before != self.allowed[self._taken_in]).tolist():
            lp.chgBound(self.size + j, 0, 0 if before[j] else lp.infinity())
        lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_BETWEEN_TICKS)
        self._left, is_dual_feasible = left, True
        while True:
            clock.tick()
            lp.solve(dual=is_dual_feasible)
            if lp.getNIterations() < _PIVOTS_BETWEEN_TICKS:
                duals = np.clip(lp.getDual(), 0, self.size + 1) * left
                gains = self.totals(duals) * self.allowed - 1
                gains[self._taken_in] = 0
                if not len(new := np.flatnonzero(gains > _TOLERANCE)):
                    return np.asarray(duals)
                best = new[np.argsort(-gains[new], kind="stable")[:_COLUMNS_AT_ONCE]].tolist()
                lp.addCols([[(p, 1.0) for p in self.points(j)] for j in best], [1.0] * len(best))
                self._taken_in, is_dual_feasible = self._taken_in + best, False
            yield

    def used(self) -> list[int]:
        """The columns of the optimum: fractional ones by falling value, then integral ones."""
        values = np.array(self._lp.getPrimal()[self.size :])
        order = np.lexsort((-values, values > 1 - _TOLERANCE))
        return [self._taken_in[j] for j in order[values[order] > _TOLERANCE]]
