"""The upper bound: a local search that moves k rows until they cut off every point."""

from __future__ import annotations

import numpy as np

from relco.geometry.polyhedra.separation import Conflict
from relco.geometry.systems.system import Row
from relco.search.kernels import Array
from relco.search.kernels.bits import generator
from relco.search.kernels.colouring.conflicts import class_conflicts
from relco.search.kernels.colouring.distance import with_points
from relco.search.kernels.colouring.rounding import shorten_rows
from relco.search.kernels.colouring.row_moves import assignment, move_rows
from relco.search.rows.pool import Pool
from relco.support import clock

# The working set starts with so many points, and grows by so many at least. A small one makes the
# steps cheap, but the rows fail on the other points more often.
_FIRST_POINTS = 150
_MORE_POINTS = 40
# A greedy row is fitted to so many of the nearest uncut points.
_GREEDY_POINTS = 200
# Multiplications between two looks at the clock.
_WORK_BETWEEN_TICKS = 100_000_000
# What an exact check over Z^d costs, in steps.
_CHECK_STEPS = 5
# How often short rows may fail before longer ones are submitted as they are.
_ROUNDINGS = 100


class LocalSearch:
    """Proposals that are moved on a working set of points, which grows where they fail.

    Attributes:
        rows: The proposals.
        working: The indices in the pool of the points of the working set.
    """

    def __init__(self, pool: Pool, rows: Array, margin: float = 0.0) -> None:
        self.pool, self.rows = pool, rows
        self.working: Array = np.zeros(0, np.int64)
        self._lp = pool.program(max(pool.margin, margin))
        self._weights: Array = np.zeros(0)
        self._past_weights: Array = np.zeros(0)
        self._random = generator(pool.state.seed)
        self.include(np.arange(min(len(pool), _FIRST_POINTS)))

    def include(self, points: Array) -> int:
        """Add points of the pool to the working set. Returns how many were new."""
        new = np.ones(len(self.pool), bool)
        new[self.working] = False
        points, size = points[new[points]], len(self.working)
        self._lp = with_points(self._lp, size, self.pool.floats[points])
        self.working = np.append(self.working, points)
        if len(self.working) > len(self._weights):
            self._weights = np.append(self._weights, np.ones(len(self.working)))
        return len(points)

    def descend(self, steps: int) -> None:
        """Look for ever shorter systems, with one row fewer than the best, for so many steps."""
        state, found = self.pool.state, None
        assert state.upper is not None
        self._add_rows(max(state.lower - len(self.rows), len(self.rows) < state.upper - 1))
        while steps > 0 and (best := state.upper if found is None else len(found)) > state.lower:
            while len(self.rows) >= best:
                self._drop_row()
            steps = self.settle(steps)
            if steps < 0:
                break
            if state.problem.against is not None:
                found = self.rows.copy()
            else:
                self._submit()
                self._add_rows(state.lower - len(self.rows))
                steps -= _CHECK_STEPS
        if found is not None:
            self.pool.submit(self.pool.rounded(found))

    def reach(self, size: int, steps: int) -> bool:
        """Look for a system of this size, for so many steps. Returns whether one is known."""
        state = self.pool.state
        assert state.upper is not None
        while steps > 0 and state.upper > size:
            self._add_rows(size - len(self.rows))
            while len(self.rows) < size:
                self.rows = np.vstack([self.rows, np.append(np.zeros(self.pool.dimension), 1.0)])
            steps = self.settle(steps)
            if steps >= 0:
                self._submit()
                steps -= _CHECK_STEPS
        return state.upper <= size

    def settle(self, steps: int) -> int:
        """Move the rows until they seem to cut off everything. Returns the steps left, or -1."""
        pool, k = self.pool, len(self.rows)
        state, known = assignment(self.rows, self._weights, self._random), 0
        while steps > 0:
            if state.weights is not self._weights:
                state, known = assignment(self.rows, self._weights, self._random), 0
            size = len(self.working)
            effort = 20 * (size + k * self._lp.first) * pool.dimension
            chunk = min(steps, 1 + _WORK_BETWEEN_TICKS // effort)
            clock.tick()
            left = move_rows(self._lp, state, known, size, chunk)
            steps, known = steps - chunk + max(left, 0), size
            if left >= 0 and not self._include_admitted(self.rows):
                return steps
        return -1

    def difficulty(self) -> Array:
        """For each point of the pool, how long it has been uncut."""
        total = np.zeros(len(self.pool))
        total[: len(self._past_weights)] = self._past_weights
        total[self.working] += self._weights[: len(self.working)] - 1
        return total

    def complete(self) -> None:
        """Add rows greedily until they are a system, and submit it."""
        pool = self.pool
        while True:
            self._add_rows(len(pool))
            size = len(pool)
            pool.admitted(self.rows)
            if len(pool) == size and (self._submit() or pool.state.rows is not None):
                return

    def rounded(self, proposals: Array) -> list[Row]:
        """Integer rows, as short as possible, that seem to do what the proposals do.

        Short rows that cut off the working set may let in other points. Those join it, and the
        proposals are rounded again.
        """
        pool = self.pool
        for _ in range(_ROUNDINGS):
            clock.tick()
            state = assignment(proposals.copy(), self._weights, self._random)
            lp = self._lp._replace(margin=pool.lp.margin)
            if not shorten_rows(lp, state, len(self.working), pool.margin):
                break
            short = state.rows[state.rows[:, :-1].any(axis=1)]
            if not self._include_admitted(short):
                return [pool.supporting(list(map(int, row[:-1]))) for row in short.tolist()]
        return pool.rounded(proposals)

    def _include_admitted(self, proposals: Array) -> int:
        missed = self.pool.admitted(proposals)
        return self.include(missed[: max(_MORE_POINTS, len(self.working) // 8)])

    def _submit(self) -> bool:
        """Submit the rows, rounded, and go on from those. Returns whether they are a system."""
        pool = self.pool
        rows = self.rounded(self.rows)
        size = len(pool)
        if not (accepted := pool.submit(rows)) and len(pool) == size:
            # Floating point has erred about a point that is known, so round them exactly.
            accepted = pool.submit(rows := pool.rounded(self.rows))
        self.rows = pool.proposals(rows)
        self.include(np.arange(size, len(pool)))
        return accepted

    def _add_rows(self, most: int) -> int:
        """Add at most so many rows, each for as many of the nearest uncut points as it can take."""
        if most <= 0:
            return 0
        pool, added = self.pool, list[Array]()
        left = pool.uncut(self.rows)
        if not len(left):
            left = pool.admitted(self.rows)
        while len(left) and len(added) < most:
            clock.tick()
            row = np.append(np.zeros(pool.dimension), 1.0)
            class_conflicts(pool.lp, left[:_GREEDY_POINTS], row, pool.records(0))
            if pool.floats[left[0]] @ row[:-1] < row[-1]:
                exact = pool.separate(left[:1])
                assert not isinstance(exact, Conflict)
                row = pool.proposals([exact])[0]
            added.append(row)
            left = left[1:][pool.floats[left[1:]] @ row[:-1] < row[-1]]
        self.rows = np.vstack([self.rows, *added])
        return len(added)

    def _drop_row(self) -> None:
        """Drop the row that is the only one to cut off the fewest points."""
        cut = self.rows[:, :-1] @ self.pool.floats[self.working].T >= self.rows[:, -1:]
        alone = (cut & (cut.sum(axis=0) == 1)).sum(axis=1)
        self.rows = np.delete(self.rows, alone.argmin(), axis=0)
        self._past_weights = self.difficulty()
        self._weights[:] = 1
