"""The exact method for any number of candidate rows: colour the points, and learn conflicts.

A SAT solver colours some points with as many colours as the lower bound. Branch and bound finds a
row for each colour, or a conflict that forbids it. Points that the rows let in are added. So the
rounds end with a system, or with conflicts that prove that one more row is needed.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from relco.geometry.points import Point, integer_array
from relco.geometry.polyhedra.separation import Conflict, cuts
from relco.proofs.colouring_formula import decide, ordered_points, precedence, sat_solver
from relco.proofs.evidence.branched_conflicts import BranchedConflict
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.rows.one_row import Outcome, bounded_row
from relco.search.rows.targets import Targets

_SAT_CONFLICTS_A_STEP = 500
# Few new points a round keep the formula small, and many save rounds.
_NEW_POINTS = 3
# Rows that were found before, and are tried on a colour before any branch and bound.
_REMEMBERED_ROWS = 500


class SatBound:
    """The points that are coloured, and the conflicts known among them."""

    def __init__(self, targets: Targets) -> None:
        self.targets, self.state = targets, targets.state
        self._slots: dict[Point, int] = {}
        self._conflicts: dict[frozenset[Point], Conflict | BranchedConflict] = {}
        self._clique: tuple[Point, ...] = ()
        self._rows = targets.rows([])

    def steps(self) -> Iterator[None]:
        """Raise the lower bound until it is met."""
        state = self.state
        while True:
            colours, known = state.lower, state.evidence
            if isinstance(known, Conflicts):
                self._clique = max(self._clique, known.clique, key=len)
                self._conflicts |= {frozenset(c.points): c for c in known.conflicts}
            with sat_solver() as solver:
                self._slots = {}
                for point in (*self._clique, *(p for key in self._conflicts for p in key)):
                    self._add_point(solver, colours, point)
                for colour in range(len(self._clique)):
                    solver.add_clause([colour * colours + colour + 1])
                for key in self._conflicts:
                    self._forbid(solver, colours, key)
                    yield
                yield from self._rounds(solver, colours)

    def _rounds(self, solver: Any, colours: int) -> Iterator[None]:
        while self.state.lower == colours:
            yield
            answer = decide(solver, budget=_SAT_CONFLICTS_A_STEP)
            if answer is False:
                evidence = Conflicts(tuple(self._conflicts.values()), self._clique)
                self.state.bound(colours + 1, evidence)
            if not answer:
                continue
            model = np.array(solver.get_model()[: len(self._slots) * colours])
            classes: dict[int, list[Point]] = {}
            for point, colour in zip(self._slots, (model.reshape(-1, colours) > 0).argmax(axis=1)):
                classes.setdefault(colour, []).append(point)
            normals = []
            for members in classes.values():
                found = yield from self._separate(members)
                if isinstance(found, tuple):
                    normals.append(found)
                else:
                    found = yield from self._minimal(found)
                    self._conflicts[frozenset(found.points)] = found
                    self._forbid(solver, colours, frozenset(found.points))
            if len(normals) == len(classes):
                for index in self.targets.submit(normals)[:_NEW_POINTS]:
                    self._add_point(solver, colours, self.targets.point(index))

    def _separate(self, members: list[Point]) -> Generator[None, None, Outcome]:
        targets = self.targets
        points = integer_array(members, len(targets.box))
        if (fits := cuts(self._rows, points).all(axis=1)).any():
            return self._rows[int(fits.argmax())][0]
        found = yield from bounded_row(targets.X, points, targets.box)
        if isinstance(found, tuple):
            self._rows = targets.rows([found]) + self._rows[: _REMEMBERED_ROWS - 1]
        return found

    def _minimal(
        self, conflict: Conflict | BranchedConflict
    ) -> Generator[None, None, Conflict | BranchedConflict]:
        """A conflict within this one from which no point can be dropped: a stronger clause."""
        for point in conflict.points:
            if point in conflict.points and len(conflict.points) > 2:
                found = yield from self._separate([p for p in conflict.points if p != point])
                conflict = conflict if isinstance(found, tuple) else found
        return conflict

    def _add_point(self, solver: Any, colours: int, point: Point) -> None:
        if point not in self._slots:
            slot = self._slots[point] = len(self._slots)
            solver.add_clause([slot * colours + colour + 1 for colour in range(colours)])
            if slot < ordered_points(colours):
                solver.append_formula(precedence(range(slot), slot, colours, len(self._clique)))

    def _forbid(self, solver: Any, colours: int, points: frozenset[Point]) -> None:
        for colour in range(colours):
            solver.add_clause([-self._slots[point] * colours - colour - 1 for point in points])
