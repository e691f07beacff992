"""The upper bound: a greedy system, and a local search that removes one row after another."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

import numpy as np

from relco.geometry.points import Point
from relco.geometry.polyhedra.separation import cuts
from relco.geometry.systems.system import integer_rows
from relco.search.kernels import Array
from relco.search.kernels import integer_rows as kernels
from relco.search.kernels.bits import generator
from relco.search.rows.first_system import offsets
from relco.search.rows.one_row import bounded_row
from relco.search.rows.targets import Indices, Targets
from relco.support import clock

# The rows are moved on this many points at first, and on more where they fail. Fewer points make
# a step faster, and more save rounds.
_FIRST_POINTS = 300
_MORE_POINTS = 50
# Coordinates of points that the kernels read between two looks at the clock.
_WORK_BETWEEN_TICKS = 1_000_000
# Steps after which a number of rows is given up for the moment, and what has been found is checked.
_PATIENCE = 1000
# A system that is shorter than the best by this factor is checked at once, lest the time run out.
_SHRINKAGE = 0.75
_LARGEST_VALUE = 1 << 60


class LocalSearch:
    """Integer rows, which are moved on a working set of the points to cut off."""

    def __init__(self, targets: Targets) -> None:
        self.targets, self.state = targets, targets.state
        self._X = self._columns(targets.X)
        self._centre = self._X.mean(axis=1)
        self._working: Indices = np.arange(min(len(targets.Y), _FIRST_POINTS))
        self._weights = np.ones(0, np.int64)
        self._random = generator(self.state.seed)
        self.cover = self._cover([])

    def complete(self, normals: Sequence[Point]) -> Iterator[None]:
        """Add rows greedily until the system is valid, and submit it, unless it gets too long.

        Raises:
            InputError: If no allowed row cuts off some point.
        """
        targets, found = self.targets, list(normals)
        left = targets.submit(found)
        yield
        while len(left):
            if self.state.upper is not None and len(found) >= self.state.upper:
                return
            sample = left[np.linspace(0, len(left) - 1, min(len(left), _FIRST_POINTS), dtype=int)]
            cover = self._empty(1, sample)
            filled = kernels.fill_row(cover, 0, 0)
            rows = targets.rows([tuple(cover.normals[0].tolist())] if filled else [])
            if not cuts(rows, targets.Y[left[:1]]).any():
                exact = yield from bounded_row(targets.X, targets.Y[left[:1]], targets.box)
                if not isinstance(exact, tuple):
                    raise targets.impossible(left[0])
                rows = targets.rows([exact])
            found.append(rows[0][0])
            left = left[~cuts(rows, targets.Y[left])[0]]
            if not len(left):
                left = targets.submit(found)
            yield

    def steps(self) -> Iterator[None]:
        """Look for shorter systems, for ever.

        The exact check over the whole lattice is costly. So rows are removed for as long as the
        points met so far allow, and only the last system that cut them all off is submitted.
        """
        state, incumbent = self.state, None
        while True:
            if state.upper != incumbent:
                self._weights = self._weights[:0]
                self.cover = self._cover(self._best_normals())
            assert state.upper is not None
            incumbent, found, is_easy = state.upper, None, True
            while len(self.cover.normals) >= incumbent:
                self._drop_row()
                yield
            while spare := (yield from self._repair(_PATIENCE)):
                found, is_easy = self._normals(), is_easy and spare > 0.9 * _PATIENCE
                if len(found) <= state.lower or len(found) < _SHRINKAGE * incumbent:
                    break
                for _ in range(1 + is_easy * len(found) // 8):
                    self._drop_row()
                self.cover.weights[:] = 1
            if found is None:
                if len(self.cover.normals) + 1 < incumbent:
                    self._take_in(self._working[:0], [*self._normals(), (0,) * len(self._X)])
            elif len(missed := self.targets.submit(found)):
                self._take_in(missed, found)
            elif state.upper == len(found):
                incumbent = state.upper
            yield

    def _repair(self, steps: int) -> Generator[None, None, int]:
        """Move the rows until they cut off all points met so far. Returns the steps left, or 0."""
        while steps > 0:
            yield
            size = 4 * self.cover.X.size + self.cover.Y.size
            chunk = 1 + _WORK_BETWEEN_TICKS // (size + 200 * len(self._X) ** 2)
            if kernels.repair(self.cover, chunk):
                normals = self._normals()
                missed = self.targets.uncut(self.targets.rows(normals))
                if not len(missed):
                    return steps
                self._take_in(missed, normals)
            else:
                steps -= chunk
        return 0

    def _best_normals(self) -> list[Point]:
        state = self.state
        if state.ready_made is not None and len(state.ready_made) == state.upper:
            return [a for a, _ in integer_rows(state.ready_made)[0]]
        return [a for a, _ in state.rows or ()]

    def _normals(self) -> list[Point]:
        return list(map(tuple, self.cover.normals.tolist()))

    def _take_in(self, missed: Indices, normals: Sequence[Point]) -> None:
        """Add some of the missed points to the working set, and go on from these rows."""
        missed = missed[~np.isin(missed, self._working)]
        more = max(_MORE_POINTS, len(self._working) // 4)
        self._working = np.append(self._working, missed[:: 1 + len(missed) // more])
        self._weights = self.cover.weights
        self.cover = self._cover(normals)

    def _drop_row(self) -> None:
        """Remove the row that alone cuts off the fewest points. The last row takes its place."""
        cover, last = self.cover, len(self.cover.normals) - 1
        row = int(np.bincount(cover.owners[cover.times == 1], minlength=last + 1).argmin())
        kernels.set_row(cover, row, cover.normals[last].copy())
        kernels.set_row(cover, last, np.zeros_like(cover.normals[last]))
        self.cover = cover._replace(normals=cover.normals[:last], sides=cover.sides[:last])

    def _cover(self, normals: Sequence[Point]) -> kernels.Cover:
        cover = self._empty(len(normals), self._working)
        cover.weights[: len(self._weights)] = self._weights
        for row, normal in enumerate(normals):
            clock.tick()
            if max(map(abs, normal)) <= -cover.limits[0]:
                kernels.set_row(cover, row, np.array(normal, np.int64))
        return cover

    def _empty(self, rows: int, points: Indices) -> kernels.Cover:
        """So many rows of zeros. On points far apart, the range shrinks to prevent an overflow."""
        X, Y, (low, high) = self._X, self._columns(self.targets.Y[points]), self.targets.box[0]
        most = min(1 << 30, _LARGEST_VALUE // (len(X) * int(max(abs(X).max(), abs(Y).max(), 1))))
        limits = np.array([max(low, -most), min(high, most)])
        normals, sides = np.zeros((rows, len(X)), np.int64), np.zeros(rows, np.int64)
        times, owners = np.zeros((2, len(points)), np.int64)
        return kernels.Cover(
            X, Y, normals, sides, times, owners, times + 1, limits, self._centre, self._random
        )

    def _columns(self, points: Array) -> Array:
        return np.ascontiguousarray(offsets(points, self.targets.X[0]).T, np.int64)
