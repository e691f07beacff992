"""The local search for short systems: its state, its pool of sets, and its exact reports."""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np

from relco.geometry.truth_tables import Array
from relco.search.kernels.cover import row_fitting, row_swaps
from relco.search.kernels.cover.column_pool import LONG_AGO, indexed, renewed
from relco.search.kernels.cover.packed_sets import Sets
from relco.search.kernels.cover.row_swaps import END, FIRST, IN, NEWEST, OUT, ROWS, STEPS, UNCUT
from relco.search.rows.cube import Cube
from relco.search.state import SearchState
from relco.search.upper.greedy_cube import first_rows
from relco.support import clock

# Rows that one step fits on the spot, with a pool and without. A fit costs as much as many steps.
_FITS_WITH_POOL, _FITS_WITHOUT = 0.05, 3.0
# The same with a pool of the columns of branch and price, which lacks variety.
_FITS_WITH_COLUMNS = 1.0
# The most points in all those columns, of which the newest are kept: variety against memory.
_POINTS_IN_COLUMNS = 1 << 21
# The steps between two renewals of the pool grow by this many for each centre.
_STEPS_PER_CENTRE = 6
# How much the search's own weights count against the dual values when the pool is renewed.
_OWN_WEIGHTS = 0.6
# Points that may fail to fit a row of the first cover of a game: fewer rows against time.
_GREEDY_FAILURES = 60
# The work between two pauses, which is a prompt deadline against overhead, and that of a swap and
# of a fit. A fit takes longer on a cube with more points than this, and sooner so in a game.
# Beside branch and price, where cubes are small, the size of the rows says more.
_SLICE, _SWAP, _FIT = 8.0, 0.005, 0.04
_USUAL_CUBE, _USUAL_GAME, _USUAL_ROW = 1 << 15, 1 << 11, 64

#: The arguments of `Sets.gathered`.
Slices = tuple[Array, Array, Array, Array]


def submit(state: SearchState, cube: Cube, space: row_fitting.Workspace, sets: Sets) -> bool:
    """Turn separable sets into integer rows, and keep those if an exact check on all points holds.

    Each row is fitted only to the points that no other row cuts off, so its coefficients are small.
    """
    times = np.bincount(sets.points, minlength=1 << cube.n)
    rows, cut, numbers = [], np.zeros(1 << cube.n, bool), np.zeros(cube.n + 1, np.int64)
    for centre, points in zip(sets.labels.tolist(), np.split(sets.points, sets.start[1:-1])):
        clock.tick()
        times[points] -= 1
        needed = points[times[points] == 0]
        if len(needed) and row_fitting.integer_row(space, centre, needed, numbers):
            *weights, quota = numbers.tolist()
            rows.append(cube.row(centre, weights, quota))
            points_cut = cube.cut(rows[-1])
            times[points_cut] += 1
            cut[points_cut] = True
    if valid := cube.separates([np.flatnonzero(cut)]):
        state.keep(rows)
    return valid


class LocalSearch:
    """A search that drops a row whenever Y is cut off, and swaps rows until it is cut off again.

    Attributes:
        best: The size of a cover that waits for `report`, if there is one.
        duals: Dual values for the points. Once they are set, the search keeps a pool.
        seconds_to_report: How long the last `report` took.
    """

    def __init__(
        self, state: SearchState, cube: Cube, space: row_fitting.Workspace, centres: Array
    ) -> None:
        self.state, self.cube, self.space, self.centres = state, cube, space, centres
        self.best: int | None = None
        self.duals: Array | None = None
        self.seconds_to_report = 0.0
        self.sets_in_pool = Sets.joined()
        self.pool = indexed(self.sets_in_pool, 1 << cube.n)
        self.room = int(cube.outside.sum())
        self._received = list[Sets]()
        self._random = np.random.default_rng(state.seed)
        if state.upper is None and cube.monotone:
            sets = self._greedy()
            self._record((sets.labels, sets.start[:-1], sets.sizes, sets.points))
            self.report()
        self._restart()

    def steps(self) -> Iterator[float | None]:
        """Search for ever, and renew the pool at growing intervals."""
        renewals = due = 0
        while True:
            cover = self.cover
            assert self.state.upper is not None
            if self.state.upper <= cover.counters[ROWS] - (cover.counters[UNCUT] == 0):
                self._restart()
            elif cover.counters[UNCUT] == 0:
                self._shorten()
            elif cover.counters[END] + 2 * self.room > len(cover.points):
                self._load(Sets.gathered(*self._slices()), cover.weight)
            elif self.duals is not None and due <= 0:
                yield from self._renew(self.duals)
                due = _STEPS_PER_CENTRE * max(len(self.centres), 100) * renewals
                renewals += 1
            elif 4 * sum(map(len, self._received)) > len(self.sets_in_pool):
                self._take_received()
            else:
                swaps, work = self._swap()
                due -= swaps
                yield work
                continue
            yield None

    def receive(self, sets: Sets) -> None:
        """Take sets for the pool from another search, unless there are dual values to fill it."""
        if self.duals is None:
            self._received.append(sets)

    def _take_received(self) -> None:
        sets, self._received = Sets.joined([self.sets_in_pool, *self._received]), []
        self._set_pool(sets.only(sets.start[-1] - sets.start[:-1] <= _POINTS_IN_COLUMNS))

    def _set_pool(self, sets: Sets) -> None:
        self.sets_in_pool, self.pool = sets, indexed(sets, 1 << self.cube.n)
        self.cover.source[:] = -1

    def _swap(self) -> tuple[int, float]:
        """Make a slice of swaps. Returns their number and their work."""
        fits = _FITS_WITH_COLUMNS if self.duals is None else _FITS_WITH_POOL
        fits = fits if len(self.sets_in_pool) else _FITS_WITHOUT
        size = 2**self.cube.n / (_USUAL_GAME if self.cube.monotone else _USUAL_CUBE)
        if fits == _FITS_WITH_COLUMNS:
            size = self.cover.size[FIRST : FIRST + self.cover.counters[ROWS]].mean() / _USUAL_ROW
        each, before = _SWAP + fits * _FIT * max(1.0, size), self.cover.counters[STEPS]
        batch = 1 + int(_SLICE / each)
        row_swaps.swap(
            self.space, self.cover, self.pool, batch, fits, self.cube.monotone, self.room
        )
        swaps = int(self.cover.counters[STEPS] - before)
        return swaps, (swaps + 1) * each

    def _renew(self, duals: Array) -> Iterator[None]:
        """Generate new sets, and keep the best as the pool."""
        # The search's own weights know which points are hard to cover in whole numbers.
        own = self.cover.weight * self.cube.outside
        share = _OWN_WEIGHTS * (1 - self.room / own.sum())
        duals = (1 - share) * duals + share * own * (duals.sum() / own.sum())
        old = Sets.joined([self.sets_in_pool, Sets.gathered(*self._slices())])
        self._set_pool((yield from renewed(self.space, old, self.centres, duals, self._random)))

    def report(self) -> None:
        """Submit the best cover as the incumbent, unless there is a better one."""
        if self.best is None or self.best >= (self.state.upper or np.inf):
            return
        began = time.monotonic()
        if not submit(self.state, self.cube, self.space, Sets.gathered(*self._recorded)):
            self._restart()
        self.best, self.seconds_to_report = None, time.monotonic() - began

    def _greedy(self) -> Sets:
        """A cover for a game, each set fitted to the coalitions that are still left."""
        space, left, parts = self.space, self.cube.outside.copy(), []
        row_fitting.list_star(space, 0)
        points = space.points[: space.state[row_fitting.POINTS]]
        while left.any():
            clock.tick()
            space.priority[: len(points)] = left[points] + self._random.random(len(points))
            out = np.zeros(len(points), np.uint32)
            size = row_fitting.fit_row(space, _GREEDY_FAILURES, out)
            left[out[:size]] = False
            parts.append(Sets(np.array([0]), np.array([size]), out[:size].copy()))
        return Sets.joined(parts)

    def _restart(self) -> None:
        """Begin again from the best system."""
        if self.state.upper is None:
            self.state.keep(first_rows(self.cube))
        parts = []
        for row in self.state.rows or ():
            clock.tick()
            points = self.cube.cut(row)
            points = points[self.cube.outside[points]].astype(np.uint32)
            centre = sum((value > 0) << i for i, value in enumerate(reversed(row[0])))
            if len(points):
                parts.append(Sets(np.array([centre]), np.array([len(points)]), points))
        self._load(Sets.joined(parts), np.ones(1 << self.cube.n, np.int64))

    def _shorten(self) -> None:
        """Record the cover, and drop the row that cuts off the least weight alone."""
        cover = self.cover
        while True:
            last = FIRST + int(cover.counters[ROWS]) - 1
            row = FIRST + int(cover.loss[FIRST : last + 1].argmin())
            if cover.loss[row]:
                self._record(self._slices())
            row_swaps.apply(cover, row, OUT)
            if row != last:
                row_swaps.apply(cover, last, OUT)
                for field in (cover.centre, cover.start, cover.size, cover.source):
                    field[row] = field[last]
                row_swaps.apply(cover, row, IN)
            cover.counters[ROWS] -= 1
            cover.counters[NEWEST:] = 0
            if cover.counters[UNCUT]:
                return

    def _record(self, slices: Slices) -> None:
        self._recorded, self.best = slices, len(slices[0])

    def _slices(self) -> Slices:
        """The rows as they stand. `points` needs no copy, since it is only ever appended to."""
        cover = self.cover
        rows = slice(FIRST, FIRST + cover.counters[ROWS])
        centre, start, size = (f[rows].copy() for f in (cover.centre, cover.start, cover.size))
        return centre, start, size, cover.points

    def _load(self, sets: Sets, weight: Array) -> None:
        """Make these sets the current rows."""
        size, Y = 1 << self.cube.n, np.flatnonzero(self.cube.outside)
        centre, start, sizes = (
            np.concatenate([[0] * FIRST, field])
            for field in (sets.labels, sets.start[:-1], sets.sizes)
        )
        points = np.zeros(2 * len(sets.points) + 8 * self.room + (1 << 21), np.uint32)
        points[: len(sets.points)] = sets.points
        times, total, uncut, place = (np.zeros(size, np.int64) for _ in range(4))
        uncut[: len(Y)], place[Y] = Y, np.arange(len(Y))
        counters = np.array([len(sets), len(Y), len(sets.points), 0, 0, 0], np.int64)
        self.cover = row_swaps.Cover(
            centre, start, sizes, 0 * centre - 1, 0 * centre, 0 * centre, points,
            times, total, np.zeros(size, np.uint32), weight, uncut, place, counters,
        )  # fmt: skip
        self.pool.removed[:] = LONG_AGO
        for row in range(FIRST, len(centre)):
            row_swaps.apply(self.cover, row, IN)
