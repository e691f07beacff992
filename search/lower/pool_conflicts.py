"""The oracle of the SAT loop for rows of any size, which is the distance program of a `Pool`."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import combinations, islice

import numpy as np

from relco.bounds.hiding.cliques import greedy_clique
from relco.geometry.polyhedra.separation import Conflict
from relco.geometry.systems.system import Row
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.kernels import Array
from relco.search.kernels.colouring.conflicts import class_conflicts, pair_conflicts
from relco.search.lower.sat import Refutation
from relco.search.rows.pool import Pool
from relco.support import clock

# Conflicts that one round learns from each colour, and points that it activates. More mean fewer
# rounds, but a larger formula and a longer certificate.
_CONFLICTS_A_COLOUR, _NEW_POINTS = 20, 3
# What a round costs, in conflicts handed to the solver.
_ROUND_COST = 50
# Columns of the linear program, summed over pairs of points, between two looks at the clock.
_WORK_BETWEEN_TICKS = 500_000


class PoolConflicts(Refutation[int]):
    """Points are indices in the pool. A point becomes active with all its conflicts of size 2."""

    def __init__(self, pool: Pool) -> None:
        super().__init__(pool.state)
        self.pool, self._budget = pool, 0

    def look_for_hiding_set(self, sample: Array) -> None:
        """Find points that conflict in pairs in a sorted sample, and fix their colours."""
        graph = np.zeros((len(sample), len(sample)), bool)
        for records in self._pairs(sample, 0):
            ends = np.sort(records[:, 0], axis=1)[:, -2:] - self.pool.lp.first
            ends = np.searchsorted(sample, ends[ends[:, 0] >= 0])
            graph[ends[:, 0], ends[:, 1]] = graph[ends[:, 1], ends[:, 0]] = True
        # Rounding may name one point twice in a conflict.
        np.fill_diagonal(graph, False)
        clique = sample[greedy_clique(graph)].tolist()
        if len(clique) <= len(self.clique):
            return
        self.activate(clique)
        for p, q in combinations(sorted(clique), 2):
            if (p, q) not in self.conflicts and p in clique and q in clique:
                clique.remove(q)
        if len(clique) > len(self.clique):
            self.clique, self.colours = clique, 0
            if len(clique) > self.state.lower:
                self.state.bound(len(clique), self.evidence(combinations(sorted(clique), 2)))

    def work(self, rounds: int) -> None:
        """Try to raise the lower bound for so many rounds, or fewer if they learn much."""
        self._budget += rounds * _ROUND_COST
        while self._budget > len(self.conflicts) and not self.state.closed:
            self._budget -= _ROUND_COST
            list(self.round())

    def examine(self, classes: list[list[int]]) -> Iterator[None]:
        """Let floating point propose, and ask the exact oracle only if that makes no progress."""
        pool, known = self.pool, len(self.conflicts)
        records = pool.records(_CONFLICTS_A_COLOUR * len(classes))
        proposals, found = np.zeros((len(classes), pool.dimension + 1)), 0
        for members, proposal in zip(classes, proposals):
            room = records[found : found + _CONFLICTS_A_COLOUR]
            found += class_conflicts(pool.lp, np.array(members), proposal, room)
        self._learn(records[:found])
        if len(self.conflicts) > known:
            return
        if not found:
            if self._activate_some(pool.uncut(proposals)):
                return
            # Short rows are likelier than the widest ones to hold for points not yet in the pool.
            size, rows = len(pool), pool.rounded(proposals)
            if len(rows) <= self.colours and pool.submit(rows):
                return
            if self._activate_some(np.arange(size, len(pool))):
                return
        yield from super().examine(classes)

    def separate(self, members: list[int]) -> Generator[None, None, Row | None]:
        yield
        if not isinstance(found := self.pool.separate(np.array(members)), Conflict):
            return found
        self.forbid(tuple(sorted(p for p in members if self.pool.point(p) in found.points)), found)
        return None

    def submit(self, rows: list[Row]) -> None:
        if not self.pool.submit(rows):
            self._activate_some(np.flatnonzero(~np.any(list(map(self.pool.cut, rows)), axis=0)))

    def activate(self, points: Iterable[int]) -> None:
        old = len(self.active)
        super().activate(points)
        for records in self._pairs(np.fromiter(self.active, np.int64), old):
            self._learn(records)

    def evidence(self, conflicts: Iterable[tuple[int, ...]]) -> Conflicts:
        points, found = {index: self.pool.point(index) for index in self.active}, []
        for key in conflicts:
            if not isinstance(self.conflicts[key], Conflict):
                self.conflicts[key] = self.pool.conflict(self.conflicts[key], points)
            found.append(self.conflicts[key])
        return Conflicts(tuple(found), tuple(points[index] for index in self.clique))

    def _activate_some(self, uncut: Array) -> bool:
        new = (point for point in map(int, uncut) if point not in self.active)
        self.activate(points := list(islice(new, max(_NEW_POINTS, self.colours // 2))))
        return bool(points)

    def _pairs(self, points: Array, old: int) -> Iterator[Array]:
        step = 1 + _WORK_BETWEEN_TICKS // (1 + len(points) * self.pool.lp.first)
        for start in range(old, len(points), step):
            clock.tick()
            some = points[: start + step]
            records = self.pool.records(len(some) * (len(some) - start))
            yield records[: pair_conflicts(self.pool.lp, some, start, records)]

    def _learn(self, records: Array) -> None:
        first = self.pool.lp.first
        for record in records[self.pool.confirmed(records)].tolist():
            members = sorted([c - first for c, weight in zip(*record) if c >= first and weight])
            if len(members) == 1:
                self.pool.separate(np.array(members))  # This raises the error for such a point.
            clock.tick()
            self.forbid(tuple(members), record)
