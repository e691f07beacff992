"""Relaxations that are a few orbits of rows, under a group of symmetries of X.

With a group of order m, only one row in m has to be found, and one point in m to be cut off. That
can shorten a search from minutes to a fraction of a second, but most groups admit no short system.
So many groups are tried in turn, each for a few steps.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import numpy as np

from relco.geometry.points import Point, products
from relco.geometry.polyhedra.subgroups import character, subgroups
from relco.search.kernels import Array
from relco.search.kernels.bits import generator
from relco.search.kernels.colouring.distance import with_points
from relco.search.kernels.colouring.orbit_moves import move_rows
from relco.search.rows.first_system import offsets
from relco.search.rows.pool import Pool
from relco.search.upper.row_moves import LocalSearch
from relco.support import clock

# A search starts with the orbits of so many points, and adds those of so many at a time.
_FIRST_POINTS, _MORE_POINTS = 60, 20
# The steps in a slice, and the slices for one attempt in the first round. Each round has twice as
# many as the last.
_SLICE, _FIRST_SLICES = 20, 100
# The most promising groups that take part: more variety against fewer steps for each.
_GROUPS = 12
# The largest order, since a step takes time in proportion to it.
_LARGEST_ORDER = 64
# Steps for turning the orbits into a system of short integer rows.
_STEPS_TO_ROUND = 500


def symmetric_systems(pool: Pool) -> Iterator[LocalSearch | None]:
    """Look for ever shorter symmetric systems over all of Z^d, yielding after each slice of work.

    When it has submitted one, it yields a local search that stands at that system.
    """
    state = pool.state
    assert state.upper is not None
    groups = subgroups(state.problem.points, min(state.upper - 1, _LARGEST_ORDER), state.seed)
    searches: dict[tuple[int, int], OrbitSearch] = {}
    for doubling in count():
        chosen = [i for i, group in enumerate(groups) if _orbit_counts(pool, group)][:_GROUPS]
        if not chosen:
            return
        # The shortest systems go first, since rounding one to integers costs more than finding it.
        attempts = [(i, k) for i in chosen for k in _orbit_counts(pool, groups[i])[:2]]
        for i, k in sorted(attempts, key=lambda attempt: len(groups[attempt[0]]) * attempt[1]):
            for _ in range(_FIRST_SLICES << doubling):
                if k not in _orbit_counts(pool, groups[i]):
                    break
                if (i, k) not in searches:
                    searches[i, k] = OrbitSearch(pool, groups[i], k)
                yield searches[i, k].advance()


def _orbit_counts(pool: Pool, group: Array) -> range:
    """How many whole orbits a system between the two bounds could have.

    The rows of a bounded system span the affine functions, and an orbit adds one invariant one.
    """
    state, order = pool.state, len(group)
    least = max(-(-state.lower // order), int(character(group).sum()) // order)
    return range(least, ((state.upper or 0) - 1) // order + 1)


class OrbitSearch:
    """A local search for k proposals whose images under a group cut off every point."""

    def __init__(self, pool: Pool, group: Array, k: int) -> None:
        self._pool, self._group = pool, group
        self._lp, self._weights = pool.program(0.0), np.zeros(0)
        self._rows = np.tile(np.append(np.zeros(pool.dimension), 1.0), (k, 1))
        self._random = generator(pool.state.seed, k)
        self._points: dict[Point, None] = {}
        self._include(pool.Y[:_FIRST_POINTS])

    def advance(self) -> LocalSearch | None:
        """Make a few steps. If that gives a system, submit it and return a local search there."""
        pool, order = self._pool, len(self._group)
        clock.tick()
        if move_rows(self._lp, self._rows, self._weights, self._random, order, _SLICE) < 0:
            return None
        rows = self._images()
        if self._include(pool.state.admitted_points(rows)[:_MORE_POINTS]):
            return None
        search = LocalSearch(pool, rows)
        search.include(pool.add(np.array(list(self._points), pool.Y.dtype)))
        if search.reach(len(rows), _STEPS_TO_ROUND):
            return search
        self._rows[:, :-1] = 0
        return None

    def _include(self, points: Array) -> bool:
        """Add the orbits of these points to the program. Returns whether any was new."""
        pool, size = self._pool, len(self._weights)
        matrices, orbits = self._group[:, :-1].reshape(-1, pool.dimension + 1), []
        lifted = np.hstack([points, np.ones((len(points), 1), points.dtype)])
        for images in products(lifted, matrices):
            orbit = images.reshape(len(self._group), -1)
            if tuple(orbit[0].tolist()) not in self._points:
                self._points.update(dict.fromkeys(map(tuple, orbit.tolist())))
                orbits.append(orbit)
        if orbits:
            new = offsets(np.concatenate(orbits), pool.X[0])
            self._lp = with_points(self._lp, size, new)
            self._weights = np.append(self._weights, np.ones(len(new)))
        return bool(orbits)

    def _images(self) -> Array:
        """Each proposal composed with each element of the group."""
        origin, normals = self._pool.X[0], self._rows[:, :-1]
        shifts = (self._group[:, :-1] @ np.append(origin, 1) - origin).astype(float)
        turned = normals @ self._group[:, :-1, :-1].astype(float)
        thresholds = self._rows[:, -1] - shifts @ normals.T
        return np.dstack([turned, thresholds]).reshape(-1, len(origin) + 1)
