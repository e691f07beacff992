"""The restricted master problem: cover Y with the fewest of the columns found so far."""

from __future__ import annotations

from itertools import compress

import numpy as np
from numpy.typing import NDArray
from pyscipopt import LP, SCIP_PARAMSETTING, quicksum

from relco.search.mip.branching import RyanFoster
from relco.search.mip.instance import Indices, Mask
from relco.search.mip.pricing import Column, Duals
from relco.search.mip.scip_runner import ScipRunner

TOLERANCE = 1e-6
# Violated covering constraints that are added in one round. More save rounds and enlarge the LP.
_POINTS_AT_ONCE = 25
# Nodes that SCIP may spend on a cover by the known columns, which is only a heuristic.
_COVER_NODES = 200


class Master:
    """min Σ z_I with Σ_{I ∋ y} z_I >= 1. A point gets its constraint once that is violated."""

    def __init__(self, runner: ScipRunner) -> None:
        self.runner = runner
        self.columns: list[Column] = []
        self.allowed: list[bool] = []
        self._store = np.zeros((64, len(runner.instance.Y)), dtype=bool)
        self._points: list[int] = []
        self._lp = LP()

    @property
    def matrix(self) -> Mask:
        """The columns' members, one column a row."""
        return self._store[: len(self.columns)]

    def add(self, column: Column) -> None:
        """Add a column that is feasible at the current node."""
        if len(self.columns) == len(self._store):
            self._store = np.concatenate([self._store, np.zeros_like(self._store)])
        self._store[len(self.columns)] = column.members
        self.columns.append(column)
        self.allowed.append(True)
        self._lp.addCol(_ones(column.members[self._points]), obj=1)

    def restrict(self, node: RyanFoster) -> None:
        """Fix to zero the columns that are infeasible at this node, and release all others."""
        allowed = node.allow(self.matrix).tolist()
        for index, (old, new) in enumerate(zip(self.allowed, allowed)):
            if old != new:
                self._lp.chgBound(index, 0, self._lp.infinity() if new else 0)
        self.allowed = allowed

    def solve(self) -> tuple[NDArray[np.float64], Duals]:
        """An optimal solution of the LP, and its duals. The allowed columns must cover Y."""
        values = np.zeros(len(self.columns))
        while True:
            self.runner.tick()
            if self._points:
                self._lp.solve()
                values = np.array(self._lp.getPrimal())
            used = values > 0
            covered = values[used] @ self.matrix[used]
            covered[self._points] = 1
            short = np.argsort(covered, kind="stable")[:_POINTS_AT_ONCE]
            short = short[covered[short] < 1 - TOLERANCE].tolist()
            if not short:
                break
            self._points += short
            self._lp.addRows([_ones(self.matrix[:, p]) for p in short], [1.0] * len(short))
        duals = np.zeros(len(covered))
        duals[self._points] = self._lp.getDual()
        duals[duals < TOLERANCE**1.5] = 0
        return values, duals

    def submit(self, chosen: Indices) -> Indices:
        """Submit the rows of these columns as an incumbent, or return the points left uncut."""
        rows = [self.columns[index].row for index in chosen]
        left = np.flatnonzero(~self.runner.instance.cut_by(rows).any(axis=0))
        if not len(left):
            self.runner.submit(rows)
        return left

    def cover(self) -> None:
        """Look briefly for a better system among all columns, whatever the node."""
        runner, points = self.runner, list(self._points)
        while not runner.closed:
            with runner.model() as model:
                model.setSeparating(SCIP_PARAMSETTING.OFF)
                model.setParams(
                    {"limits/totalnodes": _COVER_NODES, "limits/primal": runner.lower + 0.5}
                )
                z = [model.addVar(vtype="B", obj=1) for _ in self.columns]
                for point in points:
                    runner.tick()
                    model.addCons(quicksum(compress(z, self.matrix[:, point])) >= 1)
                model.setObjlimit(runner.upper - 0.5)
                runner.optimize(model)
                best = model.getBestSol() if model.getNSols() else None
                if best is None or model.getSolObjVal(best) > runner.upper - 0.5:
                    return
                chosen = np.flatnonzero([best[variable] > 0.5 for variable in z])
            left = self.submit(chosen)
            if not len(left):
                return
            points += left[:_POINTS_AT_ONCE].tolist()


def _ones(mask: Mask) -> list[tuple[int, float]]:
    return [(index, 1.0) for index in np.flatnonzero(mask).tolist()]
