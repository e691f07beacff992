"""The points of a search, in floating point for the kernels and exactly for the decisions."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from relco.geometry.points import Point, dot, integer_array, products
from relco.geometry.polyhedra.hull import corners
from relco.geometry.polyhedra.separation import Conflict, cuts, separate, shrink, support, threshold
from relco.geometry.systems.system import Row
from relco.search.kernels import Array
from relco.search.kernels.colouring.distance import Program, program, with_points
from relco.search.kernels.colouring.rounding import short_row
from relco.search.rows.first_system import completed, inseparable, nearest_first, offsets
from relco.search.state import SearchState
from relco.support import clock

# Coordinates in X from which a kernel may run for longer than a moment.
_LARGE = 10_000
# Products of rows and points between two looks at the clock.
_ENTRIES_AT_ONCE = 1 << 22

_fraction = lru_cache(maxsize=1 << 14)(Fraction)


class Pool:
    """X, and the points to cut off, nearest first. A point keeps its index when more arrive.

    A *proposal* is a floating-point row (a, t) that seems to cut off y if a·(y - origin) >= t.
    """

    def __init__(self, state: SearchState) -> None:
        self.state = state
        self.epsilon, self.monotone = state.problem.epsilon, state.problem.monotone
        self.dimension = state.problem.points.dimension
        self.corners = corners(state.problem.points)
        is_whole = len(self.corners) == len(state.X)
        self.X = state.X if is_whole else integer_array(self.corners, self.dimension)
        self.inside = offsets(self.X, self.X[0])
        self.margin = float(min(self.epsilon or 0, 10**12))
        self._stop = np.zeros(1, np.bool_)
        self.lp = self.program(self.margin)
        self.Y = self._room = state.Y[:0]
        clock.tick()
        self._append(state.Y[nearest_first(state.X, state.Y)])
        self._taken_from_state = len(state.Y)
        self._indices: dict[Point, int] = {}

    def __len__(self) -> int:
        return len(self.Y)

    def program(self, margin: float) -> Program:
        """A distance program for X with this margin, as yet without points of Y."""
        return program(self.inside, margin, self.monotone, self._stop)

    @contextmanager
    def heeding_deadline(self) -> Iterator[None]:
        """Make the kernels give up at the deadline, since on a large X one call can take seconds.

        What they then propose is wrong, which does no harm: it is confirmed like any proposal.
        """
        if self.X.size < _LARGE or clock.remaining() > threading.TIMEOUT_MAX:
            yield
            return
        timer = threading.Timer(clock.remaining(), self._stop.fill, [True])
        timer.start()
        try:
            yield
        finally:
            timer.cancel()

    def add(self, points: Array) -> Array:
        """The indices of these points, of which the new ones join the pool."""
        if not len(points):
            return np.zeros(0, np.int64)
        indices = self._indices
        if not indices:
            indices.update(zip(map(tuple, self.Y.tolist()), range(len(self))))
        found = np.array([indices.setdefault(tuple(p), len(indices)) for p in points.tolist()])
        self._append(points[found >= len(self)])
        return found

    def _append(self, points: Array) -> None:
        old, size = len(self), len(self) + len(points)
        if size > len(self._room) or points.dtype != self._room.dtype:
            self._room = np.concatenate([self.Y, points, self.Y])
        self._room[old:size] = points
        self.Y = self._room[:size]
        self.lp = with_points(self.lp, old, offsets(points, self.X[0]))
        self.floats = self.lp.table[self.lp.first : self.lp.first + size, :-2]

    def point(self, index: int) -> Point:
        """A point to cut off."""
        return tuple(self.Y[index].tolist())

    def submit(self, rows: Sequence[Row]) -> bool:
        """Submit rows as an incumbent, and take in any points that turn up against them."""
        accepted = self.state.submit(rows)
        self.add(self.state.Y[self._taken_from_state :])
        self._taken_from_state = len(self.state.Y)
        return accepted

    def uncut(self, proposals: Array) -> Array:
        """The indices of the points that no proposal seems to cut off."""
        cut = np.zeros(len(self), bool)
        step = 1 + _ENTRIES_AT_ONCE // len(self)
        for begin in range(0, len(proposals), step):
            clock.tick()
            some = proposals[begin : begin + step]
            cut |= (some[:, :-1] @ self.floats.T >= some[:, -1:]).any(axis=0)
        return np.flatnonzero(~cut)

    def admitted(self, proposals: Array) -> Array:
        """The indices of some points that the proposals seem to let in. They may be new."""
        found = self.add(self.state.admitted_points(proposals))
        values = proposals[:, :-1] @ self.floats[found].T
        found = found[(values < proposals[:, -1:]).all(axis=0)]
        return found if len(found) else self.uncut(proposals)

    def seems_cut(self, proposal: Array) -> NDArray[np.bool_]:
        """Which points a proposal seems to cut off."""
        return np.asarray(self.floats @ proposal[:-1] >= proposal[-1])

    def cut(self, row: Row) -> NDArray[np.bool_]:
        """Which points an exact row cuts off."""
        return np.asarray(cuts([row], self.Y, self.epsilon)[0])

    def proposals(self, rows: Sequence[Row]) -> Array:
        """Exact rows as proposals."""
        return np.array([self._proposal(row) for row in rows]).reshape(-1, self.dimension + 1)

    def _proposal(self, row: Row) -> list[float]:
        a, top = row[0], max(1, *map(abs, row[0]))
        least = 2 * (threshold(row, self.epsilon) - dot(a, self.corners[0])) - 1
        return [*(value / top for value in a), min(least, top << 100) / (2 * top)]

    def supporting(self, normal: Sequence[int]) -> Row:
        """The row with this normal, made primitive, that holds on X and touches it."""
        highest = products(self.X, integer_array([normal], len(normal))).argmax()
        return support(normal, [self.corners[highest]])

    def separate(self, members: Array) -> Row | Conflict:
        """An exact row with short coefficients that cuts off these points, or a conflict."""
        proposal, C = np.zeros(self.dimension + 1), self.Y[members]
        if short_row(self.lp, members, self.margin, proposal):
            row = self.supporting([int(value) for value in proposal[:-1]])
            if cuts([row], C, self.epsilon).all() and not (self.monotone and max(row[0]) > 0):
                return row
        chosen = [0]
        while True:
            clock.tick()
            points = [tuple(point) for point in C[chosen].tolist()]
            found = separate(self.corners, points, self.epsilon, self.monotone)
            if isinstance(found, Conflict):
                if len(found.points) == 1:
                    raise inseparable(self.state, found)
                return found
            missed = np.flatnonzero(~cuts([found], C, self.epsilon)[0])
            if not len(missed):
                return shrink(found[0], self.X, C, self.epsilon) or found
            chosen += missed[: self.dimension].tolist()

    def rounded(self, proposals: Array) -> list[Row]:
        """Exact rows that cut off the whole pool: one a proposal, unless floating point erred.

        Each row is fitted to the points that no other row cuts off, which leaves it room.
        """
        cover = np.zeros(len(self), np.int32)
        for proposal in proposals:
            cover += self.seems_cut(proposal)
        rows = []
        for proposal in proposals:
            clock.tick()
            cover -= self.seems_cut(proposal)
            members = np.flatnonzero(cover == 0)
            if len(members):
                found = self.separate(members)
                if isinstance(found, Conflict):
                    found = self.supporting([round(value * 2**40) for value in proposal[:-1]])
                rows.append(found)
                cover += self.cut(found)
        return completed(self.state, self.corners, self.Y, rows)

    def records(self, count: int) -> Array:
        """Room for conflicts as the kernels write them: columns, then integer weights."""
        return np.zeros((count, 2, self.dimension + 2), np.int64)

    def confirmed(self, records: Array) -> NDArray[np.bool_]:
        """Which records are conflicts, in exact arithmetic."""
        d, first, weights = self.dimension, self.lp.first, records[:, 1]
        # The columns of the program, exactly. The unit columns are 0, since they prove nothing.
        used, places = np.unique(records[:, 0], return_inverse=True)
        outside, inside = used >= first, (used >= 2 * d) & (used < first)
        columns = np.zeros((len(used), d + 2), np.result_type(self.X, self.Y))
        columns[outside, :d], columns[outside, d] = self.Y[used[outside] - first] - self.X[0], 1
        columns[inside, :d], columns[inside, d + 1] = self.X[0] - self.X[used[inside] - 2 * d], 1
        if int(weights.max(initial=0)) * int(abs(columns).max(initial=0)) * (d + 2) ** 2 >= 2**62:
            weights = weights.astype(object)
        sums = (columns[places.reshape(weights.shape)] * weights[:, :, None]).sum(axis=1)
        gaps, total = sums[:, :d], sums[:, d]
        if self.epsilon:
            distance = abs(gaps).sum(axis=1).astype(object) * self.epsilon.denominator
            close = distance < total.astype(object) * self.epsilon.numerator
        else:
            close = (gaps >= 0 if self.monotone else gaps == 0).all(axis=1)
        mixes = (total > 0) & (total == sums[:, d + 1]) & (weights >= 0).all(axis=1)
        return np.asarray(close & mixes, dtype=bool)

    def conflict(self, record: Sequence[Sequence[int]], points: dict[int, Point]) -> Conflict:
        """A confirmed record as a `Conflict`. `points` has the points of Y that it uses."""
        first, skipped = self.lp.first, 2 * self.dimension
        terms = sorted(zip(*record))
        total = sum(weight for column, weight in terms if column >= first)
        shares = [(column, _fraction(weight, total)) for column, weight in terms if weight]
        inside = tuple((self.corners[c - skipped], w) for c, w in shares if skipped <= c < first)
        return Conflict(tuple((points[c - first], w) for c, w in shares if c >= first), inside)
