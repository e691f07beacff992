"""The lower bound: a SAT solver colours a few points, and learns conflicts where it errs.

A round colours the *active* points with as many colours as the lower bound. If a colour has a
conflict, that is added. Otherwise the colours are rows, and the nearest points that those leave
uncut become active. So the rounds end with a proof that one more row is needed, or with a system.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import combinations
from typing import Any

import numpy as np

from relco.bounds.hiding.cliques import greedy_clique
from relco.geometry.points import Point
from relco.geometry.polyhedra.separation import Conflict
from relco.proofs.colouring_formula import (
    colouring,
    decide,
    fixed_colours,
    not_one_colour,
    ordered_points,
    precedence,
    sat_solver,
    some_colour,
)
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.kernels import Array
from relco.search.kernels.colouring.conflicts import class_conflicts, pair_conflicts
from relco.search.rows.pool import Pool
from relco.support import clock

# Conflicts that one round learns from each colour, and points that it activates. More mean fewer
# rounds, but a larger formula and a longer certificate.
_CONFLICTS_A_COLOUR = 20
_NEW_POINTS = 3
# What a round costs, in conflicts handed to the solver.
_ROUND_COST = 50
# Clauses that the solver may learn in one round, before the local search gets its turn.
_SAT_CONFLICTS_A_ROUND = 200
# Columns of the linear program, summed over pairs of points, between two looks at the clock.
_WORK_BETWEEN_TICKS = 500_000


class Refutation(ExitStack):
    """The active points and their conflicts. As a context, it owns the SAT solver.

    Attributes:
        undecided: The rounds with the present number of colours that the solver could not finish.
    """

    def __init__(self, pool: Pool) -> None:
        super().__init__()
        self.pool = pool
        self._points: dict[int, Point] = {}
        self._slots: dict[int, int] = {}
        self._conflicts: dict[tuple[int, ...], Any] = {}
        self._clique: list[int] = []
        self._colours = 0
        self._solver: Any = None
        self._budget = 0
        self.undecided = 0

    def look_for_hiding_set(self, sample: Array) -> None:
        """Find points that conflict in pairs in a sorted sample, and fix their colours."""
        pool = self.pool
        graph = np.zeros((len(sample), len(sample)), bool)
        for records in self._pairs(sample, 0):
            ends = np.sort(records[:, 0], axis=1)[:, -2:] - pool.lp.first
            ends = np.searchsorted(sample, ends[ends[:, 0] >= 0])
            graph[ends[:, 0], ends[:, 1]] = graph[ends[:, 1], ends[:, 0]] = True
        # Rounding may name one point twice in a conflict.
        np.fill_diagonal(graph, False)
        clique = sample[greedy_clique(graph)].tolist()
        if len(clique) <= len(self._clique):
            return
        self._activate([point for point in clique if point not in self._slots])
        for p, q in combinations(sorted(clique), 2):
            if (p, q) not in self._conflicts and p in clique and q in clique:
                clique.remove(q)
        if len(clique) > len(self._clique):
            self._clique, self._colours = clique, 0
            if len(clique) > pool.state.lower:
                pairs = list(combinations(sorted(clique), 2))
                pool.state.bound(len(clique), self._evidence(pairs))

    def work(self, rounds: int) -> None:
        """Try to raise the lower bound for so many rounds."""
        state = self.pool.state
        self._budget += rounds * _ROUND_COST
        while self._budget > 0 and not state.closed:
            self._budget -= _ROUND_COST
            if self._colours != state.lower:
                self._restart(state.lower)
            answer = decide(self._solver, budget=_SAT_CONFLICTS_A_ROUND)
            if answer is None:
                self.undecided += 1
            elif answer:
                self._examine(self._classes())
            else:
                self.undecided = 0
                state.bound(self._colours + 1, self._evidence(list(self._conflicts)))

    @property
    def active(self) -> list[int]:
        """The indices in the pool of the points that are being coloured."""
        return list(self._slots)

    def _examine(self, classes: list[Array]) -> None:
        pool, known = self.pool, len(self._conflicts)
        records = pool.records(_CONFLICTS_A_COLOUR * len(classes))
        proposals, found = np.zeros((len(classes), pool.dimension + 1)), 0
        for members, proposal in zip(classes, proposals):
            room = records[found : found + _CONFLICTS_A_COLOUR]
            found += class_conflicts(pool.lp, members, proposal, room)
        self._learn(records[:found])
        if len(self._conflicts) > known:
            return
        if not found:
            cut = np.zeros(len(pool), bool)
            for proposal in proposals:
                cut |= pool.seems_cut(proposal)
            if self._activate_some(cut):
                return
            # Short rows are likelier than the widest ones to hold for points not yet in the pool.
            size, rows = len(pool), pool.rounded(proposals)
            if len(rows) <= self._colours and pool.submit(rows):
                return
            if self._activate_some(np.arange(len(pool)) < size):
                return
        self._examine_exactly(classes)

    def _examine_exactly(self, classes: list[Array]) -> None:
        """A round that makes progress whatever floating point says."""
        pool, rows = self.pool, []
        for members in classes:
            found = pool.separate(members)
            if isinstance(found, Conflict):
                indices = {self._points[index]: index for index in members.tolist()}
                self._add(tuple(sorted(indices[point] for point in found.points)), found)
            else:
                rows.append(found)
        if len(rows) == len(classes) and not pool.submit(rows):
            self._activate_some(np.any([pool.cut(row) for row in rows], axis=0))

    def _classes(self) -> list[Array]:
        size, k = len(self._slots), self._colours
        colours = np.array(colouring(self._solver.get_model(), size, k))
        active = np.fromiter(self._slots, np.int64)
        return [active[colours == colour] for colour in np.unique(colours)]

    def _activate_some(self, cut: Array) -> bool:
        cut[list(self._slots)] = True
        points = np.flatnonzero(~cut)[: max(_NEW_POINTS, self._colours // 2)].tolist()
        self._activate(points)
        return bool(points)

    def _activate(self, points: list[int]) -> None:
        old = len(self._slots)
        for point in points:
            self._points[point] = self.pool.point(point)
            self._slots[point] = len(self._slots)
            if self._colours:
                self._add_point(self._slots[point])
        for records in self._pairs(np.fromiter(self._slots, np.int64), old):
            self._learn(records)

    def _pairs(self, points: Array, old: int) -> Iterator[Array]:
        pool = self.pool
        step = 1 + _WORK_BETWEEN_TICKS // (len(points) * pool.lp.first)
        for start in range(old, len(points), step):
            clock.tick()
            some = points[: start + step]
            records = pool.records(len(some) * (len(some) - start))
            yield records[: pair_conflicts(pool.lp, some, start, records)]

    def _learn(self, records: Array) -> None:
        first = self.pool.lp.first
        for record in records[self.pool.confirmed(records)].tolist():
            members = sorted([c - first for c, weight in zip(*record) if c >= first and weight])
            if len(members) == 1:
                self.pool.separate(np.array(members))
            clock.tick()
            self._add(tuple(members), record)

    def _add(self, members: tuple[int, ...], witness: Any) -> None:
        if members not in self._conflicts:
            self._conflicts[members] = witness
            self._add_conflict(members)

    def _restart(self, colours: int) -> None:
        self.close()
        self.undecided = 0
        self._solver, self._colours = self.enter_context(sat_solver()), colours
        for slot in range(len(self._slots)):
            self._add_point(slot)
        self._solver.append_formula(fixed_colours([self._slots[p] for p in self._clique], colours))
        for members in self._conflicts:
            clock.tick()
            self._add_conflict(members)

    def _add_point(self, slot: int) -> None:
        k = self._colours
        self._solver.add_clause(some_colour(slot, k))
        if slot < ordered_points(k):
            self._solver.append_formula(precedence(range(slot), slot, k, len(self._clique)))

    def _add_conflict(self, members: tuple[int, ...]) -> None:
        self._budget -= 1
        if self._colours:
            slots = [self._slots[point] for point in members]
            self._solver.append_formula(not_one_colour(slots, self._colours))

    def _evidence(self, keys: Sequence[tuple[int, ...]]) -> Conflicts:
        for key in keys:
            if not isinstance(self._conflicts[key], Conflict):
                self._conflicts[key] = self.pool.conflict(self._conflicts[key], self._points)
        conflicts = tuple(self._conflicts[key] for key in keys)
        return Conflicts(conflicts, tuple(self._points[point] for point in self._clique))
