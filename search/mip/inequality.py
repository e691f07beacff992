"""One unknown inequality in a SCIP model. The compact model has k of them, and pricing has one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from pyscipopt import quicksum

from relco.geometry.systems.system import Row
from relco.proofs.stars import bit_set
from relco.search.mip.instance import Indices, Mask
from relco.search.mip.scip_runner import ScipRunner


class Inequality:
    """Variables a ∈ [-1, 1]^d and b with a·x <= b on X, and a binary s_y for each given point.

    s_y = 1 forces a·y >= b + ε, by an indicator constraint or by the least valid big M.
    """

    def __init__(
        self, runner: ScipRunner, model: Any, members: Iterable[int], indicators: bool
    ) -> None:
        self._model, self._instance = model, runner.instance
        instance, margin = runner.instance, float(runner.instance.epsilon)
        top = 0 if instance.monotone else 1
        self.a = [model.addVar(lb=-1, ub=top) for _ in range(instance.dimension)]
        self.b = model.addVar(lb=-instance.max_side, ub=instance.max_side)
        self.s: dict[int, Any] = {}
        self._slacks: dict[int, Any] = {}
        for x in instance.points:
            runner.tick()
            model.addCons(self._excess(x) <= 0)
        for index in members:
            runner.tick()
            y = instance.Y[index].tolist()
            s = self.s[index] = model.addVar(vtype="B")
            if indicators:
                constraint = model.addConsIndicator(self._excess(y) >= margin, s)
                self._slacks[index] = model.getSlackVarIndicator(constraint)
            else:
                M = sum(map(abs, y)) + instance.max_side + margin
                model.addCons(self._excess(y) - M * s >= margin - M)

    def _excess(self, point: Sequence[int]) -> Any:
        return quicksum(value * a for value, a in zip(point, self.a) if value) - self.b

    def at_most(self, count: int, members: Iterable[int], *, initial: bool = True) -> None:
        """Let the row cut off at most `count` of these points."""
        total = quicksum(self.s[index] for index in members)
        self._model.addCons(total <= count, initial=initial, removable=not initial)

    def read(self, solution: Any) -> tuple[Indices, list[float]]:
        """The points that a solution claims to cut off with this row, and the row's normal."""
        chosen = [index for index, s in self.s.items() if solution[s] > 0.5]
        return np.array(chosen, dtype=np.intp), [solution[a] for a in self.a]

    def write(self, solution: Any, row: Row, cut: Mask) -> None:
        """Enter an exact row, and the points that it cuts off, in a starting solution."""
        top = max(map(abs, row[0]))
        a, b = [value / top for value in row[0]], row[1] / top
        short = np.maximum(float(self._instance.epsilon) + b - self._instance.Y @ a, 0)
        for variable, value in zip([*self.a, self.b], [*a, b]):
            solution[variable] = value
        for index, s in self.s.items():
            solution[s] = float(cut[index])
        for index, slack in self._slacks.items():
            solution[slack] = 0.0 if cut[index] else short[index]


def hiding_sets(runner: ScipRunner, members: Indices, most: int) -> list[list[int]]:
    """Up to `most` hiding sets among these points that hold every hiding pair, near points first.

    The paper adds a cut for each pair. One cut for a larger set implies those of all its pairs, and
    SCIP's presolver would merge them in the same way, only far more slowly.
    """
    members = members[members < runner.instance.near]
    neighbours = list(map(bit_set, runner.instance.hiding[np.ix_(members, members)]))
    missing = list(neighbours)
    sets: list[list[int]] = []
    for last in range(len(members)):
        runner.tick()
        while missing[last] & ((1 << last) - 1):
            if len(sets) == most:
                return sets
            clique, common, wanted = [last], neighbours[last], missing[last]
            while common:
                choice = common & wanted or common
                clique.append((choice & -choice).bit_length() - 1)
                common &= neighbours[clique[-1]]
                wanted |= missing[clique[-1]]
            bits = sum(1 << vertex for vertex in clique)
            for vertex in clique:
                missing[vertex] &= ~bits
            sets.append(members[clique].tolist())
    return sets
