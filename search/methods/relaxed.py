"""Problems that allow more rows, solved by the other methods: for their bounds and their systems.

Two such problems are used. One has no bound on the coefficients. The other asks for the margin
1/C, which every integer row with |a_j| <= C keeps. A lower bound on either is one on our problem,
and its evidence carries over unchanged. Their systems are rounded to small coefficients.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from relco.errors import RelcoWarning
from relco.geometry.points import Point, PointSet
from relco.geometry.polyhedra.separation import cuts
from relco.geometry.systems.system import Row, integer_rows
from relco.proofs.problem import Problem
from relco.proofs.result import Result, recording
from relco.search import scheduler
from relco.search.rows.one_row import bounded_row, finish
from relco.search.rows.targets import Targets
from relco.search.upper.integer_rows import LocalSearch
from relco.support import clock

#: `solve_problem`, with the user's method and options.
Solver = Callable[..., Result]

# The work of the first run. Most problems that close at all do so within it.
_FIRST_WORK = 500.0
# A run may overrun its limit, so none is started with less time left than this.
_LEAST_SECONDS = 0.5
# With more rows than this, the colouring method that handles a margin gives no useful bound.
_FEW_ROWS = 24
# Branch and bound may take this many nodes to replace one row. After that it is simply rounded.
_NODES_A_ROW = 60
# Multiples of a row that are rounded and compared.
_ROUNDED_SCALES = 16


class Relaxed:
    """Runs of one relaxed problem, each twice as long as the one before.

    Attributes:
        rows: The system of the last run.
        finished: Whether a further run would be of no use.
    """

    def __init__(self, targets: Targets, solver: Solver, margin: bool = False) -> None:
        self.targets, self._solver, self._margin = targets, solver, margin
        self.rows: list[Row] = []
        self.finished = False
        self._work, self._overrun = _FIRST_WORK, 0.0

    def run(self) -> None:
        """Solve for a while, and take over the lower bound, and the system if it is allowed."""
        state = self.targets.state
        problem, seconds = self._problem(), clock.remaining() / 2
        # That this run is stopped or slowed says nothing about whether the user's search is.
        with (
            recording(),
            scheduler.budget(self._work),
            warnings.catch_warnings(action="ignore", category=RelcoWarning),
        ):
            result = self._solver(problem, time_limit=seconds, seed=state.seed)
        self._work, self._overrun = 2 * self._work, max(0.0, result.seconds - seconds)
        state.bound(result.certificate.lower, result.certificate.evidence)
        is_whole = problem.against is state.problem.against
        if result.relaxation is not None:
            self.rows = integer_rows(result.relaxation)[0]
            if is_whole and all(self.targets.allows(a) for a, _ in self.rows):
                state.keep(self.rows)
        result.raise_if_interrupted()
        exhausted = result.upper is not None and result.upper <= state.lower
        self.finished = is_whole and (exhausted or result.status != "time limit")

    def steps(self, search: LocalSearch) -> Iterator[float | None]:
        """Run until finished, and complete each short system to an allowed one."""
        state = self.targets.state
        while not self.finished and not (self._margin and state.lower > _FEW_ROWS):
            # A run cannot be paused, so the other searches get their turn before it.
            yield self._work / 2
            if clock.remaining() < _LEAST_SECONDS + 3 * self._overrun:
                return
            self.run()
            yield self._work / 4
            if self.rows and state.upper is not None and len(self.rows) < state.upper:
                yield from search.complete((yield from self.rounded()))

    def rounded(self) -> Generator[None, None, list[Point]]:
        """Allowed normals that do the work of `rows` as far as possible."""
        targets = self.targets
        normals = [a for a, _ in self.rows if targets.allows(a)]
        large = [row for row in self.rows if not targets.allows(row[0])]
        if len(large) > 2 * _FEW_ROWS or not large:
            return normals
        left = targets.Y[targets.uncut(targets.rows(normals))]
        while large:
            yield
            row = large.pop()
            alone = left[~cuts(large, left).any(axis=0) & cuts([row], left)[0]]
            if len(alone):
                normals.append(self._replacement(row[0], alone))
                left = left[~cuts(targets.rows(normals[-1:]), left).any(axis=0)]
        return normals

    def _replacement(self, normal: Point, points: Any) -> Point:
        """An allowed normal that cuts off all of the points, or else a rounding of this one."""
        targets, top = self.targets, max(map(abs, normal))
        scales = {-(-targets.limit * i // _ROUNDED_SCALES) for i in range(1, _ROUNDED_SCALES + 1)}
        rows = targets.rows(
            tuple((2 * v * s + top) // (2 * top) for v in normal) for s in sorted(scales)
        )
        counts = np.sum(cuts(rows, points), axis=1)
        if counts.max() < len(points):
            exact = finish(bounded_row(targets.X, points, targets.box), _NODES_A_ROW)
            if isinstance(exact, tuple):
                return exact
        return rows[int(counts.argmax())][0]

    def _problem(self) -> Problem:
        targets = self.targets
        problem = replace(targets.state.problem, max_coefficient=None)
        if not self._margin:
            return problem
        problem = replace(problem, epsilon=Fraction(1, targets.limit))
        if problem.hull or targets.state.equations:
            # A margin allows no equations and needs X listed, so only the points met so far count.
            return replace(problem, against=PointSet(targets.Y), hull=False)
        return problem
