"""One row with small coefficients that cuts off given points, or a proof that there is none.

This is branch and bound on the coefficients, in exact arithmetic. The linear program of a node
finds convex combinations y of the points and x of X for which max a·(y - x) over the node's box is
least. Its dual is the row with the widest margin. Points become columns only when the row fails on
them, and a branch changes only costs, so one basis is carried through the whole tree.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from fractions import Fraction
from math import floor, lcm
from typing import Any

from numpy.typing import NDArray

from relco.geometry.linear_programs.revised_simplex import Program
from relco.geometry.points import Point, integer_array, products
from relco.geometry.polyhedra.separation import Conflict
from relco.proofs.evidence.branched_conflicts import Box, Branch, BranchedConflict
from relco.support import clock

Outcome = Point | Conflict | BranchedConflict


def bounded_row(X: NDArray[Any], points: NDArray[Any], box: Box) -> Generator[None, None, Outcome]:
    """Return a normal in the box that separates the points from X, or a conflict among them.

    The generator yields after each node, so that its caller can pause it or give it up.
    """
    relaxation = _Relaxation(X, points)
    boxes, cases = [box], list[Branch | Conflict]()
    while boxes:
        box = boxes.pop()
        found = relaxation.solve(box)
        if isinstance(found, Conflict):
            cases.append(found)
        else:
            normal = tuple(map(round, found))
            if relaxation.margin(normal) > 0:
                return normal
            axis = max(range(len(box)), key=lambda j: abs(found[j] - normal[j]))
            cases.append(branch := Branch(axis, floor(found[axis])))
            boxes += reversed(branch.halves(box))
        yield
    if isinstance(cases[0], Conflict):
        return cases[0]
    used = {point for case in cases if isinstance(case, Conflict) for point in case.points}
    return BranchedConflict(tuple(sorted(used)), tuple(cases))


def finish(search: Generator[None, None, Outcome], nodes: int | None = None) -> Outcome | None:
    """Run `bounded_row` to its end. Returns None if that takes more than so many nodes."""
    try:
        while nodes is None or (nodes := nodes - 1) >= 0:
            next(search)
    except StopIteration as end:
        outcome: Outcome = end.value
        return outcome
    return None


class _Relaxation:
    """The linear program. Its columns are ∓e_j for each j, then (y, 1, 0) and (-x, 0, 1)."""

    def __init__(self, X: NDArray[Any], points: NDArray[Any]) -> None:
        self.X, self.points, self.d = X, points, X.shape[1]
        d = self.d
        units = [tuple(s * (i == j) for i in range(d + 2)) for j in range(d) for s in (-1, 1)]
        self.program = Program([*units, *self._columns(0, 0)], (0,) * d + (1, 1))

    def _columns(self, x: int, y: int) -> list[Point]:
        return [(*self.points[y].tolist(), 1, 0), (*(-v for v in self.X[x].tolist()), 0, 1)]

    def margin(self, normal: Sequence[int]) -> int:
        """By how much the least value on the points exceeds the greatest on X."""
        return self._extremes(normal)[0]

    def _extremes(self, normal: Sequence[int]) -> tuple[int, int, int]:
        row = integer_array([normal], self.d)
        inside, outside = products(row, self.X)[0], products(row, self.points)[0]
        x, y = int(inside.argmax()), int(outside.argmin())
        return int(outside[y]) - int(inside[x]), x, y

    def solve(self, box: Box) -> list[Fraction] | Conflict:
        """A real normal in the box with a margin of at least 1, or a leaf that excludes the box."""
        columns, costs = self.program.columns, [c for low, high in box for c in (high, -low)]
        while True:
            clock.tick()
            found = self.program.minimize(costs + [0] * (len(columns) - len(costs)))
            if found.value < 1:
                used = [
                    (columns[j], w) for j, w in sorted(found.weights.items()) if j >= len(costs)
                ]
                return Conflict(
                    tuple((tuple(c[:-2]), w) for c, w in used if c[-2]),
                    tuple((tuple(-v for v in c[:-2]), w) for c, w in used if c[-1]),
                )
            normal = [-value for value in found.dual[: self.d]]
            scale = lcm(*(value.denominator for value in normal))
            margin, x, y = self._extremes([v.numerator * scale // v.denominator for v in normal])
            if margin >= scale:
                return normal
            columns += [column for column in self._columns(x, y) if column not in columns]
