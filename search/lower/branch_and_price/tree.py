"""The tree search, which ends in a system or in a `Covering` that rules out one of its size."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator

import numpy as np

from relco.geometry.truth_tables import Array
from relco.proofs.evidence.covering import Covering, Step, Together
from relco.search.kernels.cover.packed_sets import Sets
from relco.search.lower.branch_and_price.branching import branching_set
from relco.search.lower.branch_and_price.column_generation import ColumnGeneration, Refutation
from relco.search.lower.branch_and_price.master import Master
from relco.search.rows.cube import Cube
from relco.search.state import SearchState
from relco.search.upper.row_swaps import submit

# Reduced costs that pricing ignores, at the root and at other nodes. A node that cannot be refuted
# needs no exact optimum, and the last rounds are the slowest.
_ROOT, _NODE = 1e-4, 0.02
# The part of the moving average of the dual values that one node renews.
_DECAY = 0.2
# The largest tree. A larger one would make a certificate that takes too long to check.
_MOST_STEPS = 5000
# The most variables, and the most pairs of a centre and a point of X. Each round of pricing visits
# every centre, and larger sets have master problems that are beyond a dense tableau.
_MOST_BITS, _MOST_PAIRS = 16, 1 << 24


def suits(cube: Cube) -> bool:
    """Whether a problem is small enough. A game is not, since its one star has too many trades."""
    size = int(cube.inside.sum())
    small = 2 <= cube.n <= _MOST_BITS and 0 < size * (len(cube.inside) - size) <= _MOST_PAIRS
    return small and not cube.monotone


class BranchAndPrice:
    """The search. `steps` pauses often, so that other searches can take turns with it."""

    def __init__(
        self, state: SearchState, cube: Cube, order: Array, found: Callable[[Sets], None]
    ) -> None:
        """`order` lists Y with the hardest points first, and `found` is given all new columns."""
        self.state, self.cube = state, cube
        self.generation = ColumnGeneration(cube, order, state.seed, found)
        self._history = np.zeros(1 << cube.n)

    def steps(self) -> Iterator[float]:
        """Raise the lower bound one by one, until a system of that size turns up."""
        root = Master(self.cube.outside, self.generation.random)
        root.add_points(self.generation.order[:1])
        while not self.state.closed:
            rows = self.state.lower
            refutation = yield from self.generation.solve(root, rows, _ROOT)
            if refutation is not None:
                searched = yield from self._claim(rows + 1, [refutation])
            else:
                searched = yield from self._search(root, rows)
            if not searched:
                return

    def _search(self, root: Master, rows: int) -> Generator[float, None, bool]:
        """Find a system with so many rows, or prove that there is none. False if it did neither."""
        stack, steps = [root], list[Together | Refutation]()
        while stack:
            if self.state.closed or self.state.lower > rows:
                return True
            master = stack.pop()
            refutation = yield from self.generation.solve(master, rows, _NODE)
            self._history *= 1 - _DECAY
            np.add.at(self._history, master.rows[:, 0], _DECAY * master.duals.clip(0, 1))
            if refutation is not None:
                steps.append(refutation)
                continue
            if master.is_too_large:
                return False
            points = yield from branching_set(master, rows, self._history)
            if points is None or len(steps) > _MOST_STEPS:
                used = np.flatnonzero(master.primal > 0.5)
                sets = Sets.of(master.centres[used], master.table(used) & self.cube.outside)
                submit(self.state, self.cube, self.generation.space, sets)
                return self.state.closed
            steps.append(Together(points))
            stack += [master.forbidding(points), master.requiring(points)]
        return (yield from self._claim(rows + 1, steps))

    def _claim(
        self, bound: int, nodes: list[Together | Refutation]
    ) -> Generator[float, None, bool]:
        """Report a tree as a lower bound, unless one of its obstacles fails in exact arithmetic."""
        steps: list[Step] = []
        used: set[int] = set()
        for node in nodes:
            if isinstance(node, Refutation):
                used.update(node.obstacles.tolist())
                steps.append(node.leaf if any(node.leaf.bonuses) else node.leaf.weights)
            else:
                steps.append(node)
        obstacles = yield from self.generation.witnesses(sorted(used))
        if obstacles is not None:
            self.state.bound(bound, Covering(tuple(steps), tuple(obstacles)))
        return obstacles is not None
