"""The compact model: k inequalities, and which of them cuts off each point of Y.

minimise Σ u_i   subject to   a_i·x <= b_i (x ∈ X),   s_iy = 1 ⇒ a_i·y >= b_i + ε,
                              s_iy <= u_i,   Σ_i s_iy >= 1 (y ∈ Y)
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
from pyscipopt import quicksum

from relco.errors import LimitError
from relco.geometry.systems.system import Row
from relco.search.mip.inequality import Inequality, hiding_sets
from relco.search.mip.scip_runner import ScipRunner

#: The most rows times points, beyond which the model takes too much memory.
MAX_SIZE = 100_000
#: More cuts tighten the LP, and take longer to build and to presolve.
MAX_HIDING_CUTS = 20_000
# A dual bound that exceeds an integer by less than this is not rounded up.
_SLACK = 1e-4


def fits(runner: ScipRunner) -> bool:
    """Whether the model for the best system so far is within `MAX_SIZE`."""
    return runner.upper * (len(runner.instance.X) + len(runner.instance.Y)) <= MAX_SIZE


def require_size(runner: ScipRunner) -> None:
    """Refuse a model that would not fit in memory."""
    if not fits(runner):
        points = len(runner.instance.X) + len(runner.instance.Y)
        raise LimitError(
            f"the compact model would have {runner.upper:,} rows for {points:,} points, and their "
            f"product is at most {MAX_SIZE:,}; the other methods take larger sets"
        )


def solve_compact(runner: ScipRunner, indicators: bool, sort_rows: bool) -> None:
    """Solve the model between the known bounds, and report each improvement of either.

    A solution that fails the exact check yields conflicts, and the model is solved again with them.
    """
    conflicts: list[list[int]] = []
    while not runner.closed:
        with runner.model() as model:
            compact = _Compact(runner, model, indicators, sort_rows)
            for conflict in conflicts:
                for row in compact.rows:
                    row.at_most(len(conflict) - 1, conflict)
            found = compact.solve()
        if found is None:
            return
        conflicts += found


class _Compact:
    """The model in SCIP, with as many rows as the incumbent has."""

    def __init__(self, runner: ScipRunner, model: Any, indicators: bool, sort_rows: bool) -> None:
        self.runner, self.model = runner, model
        points = range(len(runner.instance.Y))
        self.rows = [Inequality(runner, model, points, indicators) for _ in range(runner.upper)]
        self.used = [model.addVar(vtype="B", obj=1) for _ in self.rows]
        for index in points:
            runner.tick()
            model.addCons(quicksum(row.s[index] for row in self.rows) >= 1)
            for row, u in zip(self.rows, self.used):
                model.addCons(row.s[index] <= u)
        model.addCons(quicksum(self.used) >= runner.lower)
        if sort_rows:
            self._sort()
        for members in hiding_sets(runner, np.array(points), MAX_HIDING_CUTS // len(self.rows)):
            runner.tick()
            for row in self.rows:
                row.at_most(1, members, initial=False)
        if len(runner.rows) == len(self.rows):
            self._start_from(runner.rows)
        else:
            model.setObjlimit(runner.upper - 0.5)

    def _sort(self) -> None:
        """Break the symmetry between the rows by sorting them, the used ones first."""
        model, max_side = self.model, self.runner.instance.max_side
        for (row, u), (after, v) in pairwise(zip(self.rows, self.used)):
            model.addCons(u >= v)
            model.addCons(row.a[0] >= after.a[0] - 2 * (1 - v))
        # An unused row is 0·x <= d·ρ_X.
        for row, u in zip(self.rows, self.used):
            for a in row.a:
                model.addCons(a <= u)
                model.addCons(a >= -u)
            model.addCons(row.b >= max_side * (1 - 2 * u))

    def _start_from(self, rows: list[Row]) -> None:
        rows = sorted(rows, key=lambda row: Fraction(-row[0][0], max(map(abs, row[0]))))
        solution = self.model.createSol()
        cuts = self.runner.instance.cut_by(rows)
        for unknown, u, row, cut in zip(self.rows, self.used, rows, cuts):
            unknown.write(solution, row, cut)
            solution[u] = 1.0
        self.model.addSol(solution)

    def solve(self) -> list[list[int]] | None:
        """Pause at each better bound. Returns the conflicts in a solution that fails exactly.

        None means that SCIP gave up.
        """
        runner, model = self.runner, self.model
        while not runner.closed:
            model.setParam("limits/primal", runner.upper - 0.5)
            model.setParam("limits/dual", runner.lower + 2 * _SLACK)
            status = runner.optimize(model)
            if model.getNSols() and model.getSolObjVal(model.getBestSol()) < runner.upper - 0.5:
                conflicts = self._report(model.getBestSol())
                if conflicts:
                    return conflicts
            if status in ("optimal", "infeasible"):
                runner.bound(runner.upper)
            else:
                runner.bound(ceil(max(model.getDualbound(), 0) - _SLACK))
                runner.tick()
                if status not in ("primallimit", "duallimit"):
                    return None
        return []

    def _report(self, solution: Any) -> list[list[int]]:
        claims = [row.read(solution) for row in self.rows]
        found = [self.runner.instance.row_for(*claim) for claim in claims if len(claim[0])]
        conflicts = [item for item in found if isinstance(item, list)]
        if not conflicts:
            self.runner.submit([item for item in found if isinstance(item, tuple)])
        return conflicts
