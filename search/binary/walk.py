"""The local search for short systems: its state, its library of sets, and its exact reports."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from relco.geometry import clock
from relco.search.binary import fitting, swapping
from relco.search.binary.cube import Array, Cube
from relco.search.binary.sets import Sets
from relco.search.binary.swapping import END, FIRST, IN, NEWEST, OUT, ROWS, UNCUT, Cover, Library
from relco.search.run import Run

_FITS_WITH_LIBRARY = 0.05
_FITS_WITHOUT = 3.0
_SETS_PER_POINT = 100
_LONG_AGO = -99


class Walk:
    """Gives up a row whenever Y is cut off, and swaps rows until it is cut off again."""

    def __init__(self, run: Run, cube: Cube, space: fitting.Space) -> None:
        self.run, self.cube, self.space = run, cube, space
        self.stock = Sets.joined()
        self.library = self._indexed(self.stock)
        self.room = int(cube.outside.sum())
        self.best: Sets | None = None
        self._restart()

    def steps(self) -> Iterator[None]:
        """Search for ever. A better system waits in `best` until `report` is called."""
        while True:
            cover = self.cover
            assert self.run.upper is not None
            if self.run.upper <= cover.state[ROWS] - (cover.state[UNCUT] == 0):
                self._restart()
            elif cover.state[UNCUT] == 0:
                self._shorten()
            elif cover.state[END] + 2 * self.room > len(cover.points):
                self._load(self._sets(), cover.weight)
            else:
                steps = 500 if len(self.stock) else 20
                fits = _FITS_WITH_LIBRARY if len(self.stock) else _FITS_WITHOUT
                swapping.wander(
                    self.space, cover, self.library, steps, fits, self.cube.monotone, self.room
                )
            yield

    def restock(self, centres: Array, worth: Array) -> Iterator[None]:
        """Fit further sets, and keep for each point those that the dual values rate highest."""
        out, sets = np.zeros(1 << 18, np.uint32), np.zeros((256, 2), np.int64)
        found = [self.stock]
        for at in range(0, len(centres), len(sets)):
            count = swapping.harvest(self.space, centres[at : at + len(sets)], worth, out, sets)
            labels, sizes = sets[:count].T.copy()
            found.append(Sets(labels, sizes, out[: sizes.sum()].copy()))
            yield
        stock = Sets.joined(found)
        stock = stock.only(stock.firsts(len(worth)))
        yield
        kept = np.zeros(len(stock), bool)
        order = np.argsort(-stock.totals(worth))
        swapping.choose(
            order, stock.start, stock.points, np.full(len(worth), _SETS_PER_POINT), kept
        )
        self.stock = stock.only(kept)
        self.library = self._indexed(self.stock)
        self.cover.source[:] = -1

    def report(self) -> None:
        """Turn the best cover into integer rows, check them on all points, and hand them in."""
        sets, cube = self.best, self.cube
        if sets is None or len(sets) >= len(self.run.rows or ()):
            return
        times = np.bincount(sets.points, minlength=1 << cube.n)
        rows, cuts, numbers = [], [], np.zeros(cube.n + 1, np.int64)
        for centre, points in zip(sets.labels.tolist(), np.split(sets.points, sets.start[1:-1])):
            clock.tick()
            times[points] -= 1
            needed = points[times[points] == 0]
            if len(needed) and fitting.lightest(self.space, centre, needed, numbers):
                *weights, quota = numbers.tolist()
                rows.append(cube.row(centre, weights, quota))
                cuts.append(cube.cut(rows[-1]))
                times[cuts[-1]] += 1
        if cube.separates(cuts):
            self.run.keep(rows)
        else:
            self._restart()
        self.best = None

    def _restart(self) -> None:
        """Begin again from the best system."""
        parts = []
        for row in self.run.rows or ():
            clock.tick()
            points = self.cube.cut(row)
            points = points[self.cube.outside[points]].astype(np.uint32)
            centre = sum((value > 0) << i for i, value in enumerate(reversed(row[0])))
            if len(points):
                parts.append(Sets(np.array([centre]), np.array([len(points)]), points))
        self._load(Sets.joined(parts), np.ones(1 << self.cube.n, np.int64))

    def _shorten(self) -> None:
        """Note the cover, and give up the row that is missed least."""
        cover = self.cover
        while True:
            last = FIRST + int(cover.state[ROWS]) - 1
            row = FIRST + int(cover.loss[FIRST : last + 1].argmin())
            if cover.loss[row]:
                self.best = self._sets()
            swapping.apply(cover, row, OUT)
            if row != last:
                swapping.apply(cover, last, OUT)
                for field in (cover.centre, cover.start, cover.size, cover.source):
                    field[row] = field[last]
                swapping.apply(cover, row, IN)
            cover.state[ROWS] -= 1
            cover.state[NEWEST:] = 0
            if cover.state[UNCUT]:
                return

    def _sets(self) -> Sets:
        cover = self.cover
        rows = slice(FIRST, FIRST + cover.state[ROWS])
        return Sets.gathered(cover.centre[rows], cover.start[rows], cover.size[rows], cover.points)

    def _load(self, sets: Sets, weight: Array) -> None:
        size, Y = 1 << self.cube.n, np.flatnonzero(self.cube.outside)
        centre, start, sizes = (
            np.concatenate([[0] * FIRST, field])
            for field in (sets.labels, sets.start[:-1], sets.sizes)
        )
        points = np.zeros(2 * len(sets.points) + 8 * self.room + (1 << 21), np.uint32)
        points[: len(sets.points)] = sets.points
        times, total, uncut, place = (np.zeros(size, np.int64) for _ in range(4))
        uncut[: len(Y)], place[Y] = Y, np.arange(len(Y))
        state = np.array([len(sets), len(Y), len(sets.points), 0, 0, 0], np.int64)
        self.cover = Cover(
            centre, start, sizes, 0 * centre - 1, 0 * centre, 0 * centre, points,
            times, total, np.zeros(size, np.uint32), weight, uncut, place, state,
        )  # fmt: skip
        self.library.removed[:] = _LONG_AGO
        for row in range(FIRST, len(centre)):
            swapping.apply(self.cover, row, IN)

    def _indexed(self, sets: Sets) -> Library:
        first = np.concatenate(
            [[0], np.cumsum(np.bincount(sets.points, minlength=1 << self.cube.n))]
        )
        holding = np.zeros(len(sets.points), np.uint32)
        swapping.index(sets.start, sets.points, first.copy(), holding)
        return Library(
            sets.labels, sets.start, sets.points, first, holding, 0 * sets.labels + _LONG_AGO
        )
