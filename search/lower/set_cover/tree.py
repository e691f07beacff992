"""Depth-first branch and bound, which branches on a column. The tree is the evidence.

The duals of a node are rounded to integer weights, and the node is closed only if those are exactly
too heavy for the rows that are left.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from relco.proofs.evidence.covering import Split, Weights
from relco.proofs.problem import Evidence
from relco.search.kernels import Array
from relco.search.lower.set_cover.master import Master
from relco.search.state import SearchState

# Duals are multiplied by these before they are rounded. The first keeps certificates short.
_SCALES = (60, 1 << 24)
# `guess` is called before the first branching, after this many nodes, and at doubling intervals.
_NODES_BEFORE_GUESS = 12

Proof = tuple[Split | Weights, ...]


class Tree:
    """The search on the columns of `master`. A subclass may add and remove columns as it goes."""

    def __init__(self, state: SearchState, names: Array) -> None:
        """`names` are the numbers by which the evidence knows the points."""
        self.state, self.names, self.master = state, names, Master(len(names))

    def price(self, weights: Array, most: int, must_meet: Sequence[Array]) -> Iterator[None]:
        """Add columns that weigh more than `most` and meet these sets, unless there are none."""
        return iter(())

    def test(self, columns: list[int]) -> Iterator[None]:
        """Ban those of the columns that no row cuts off."""
        return iter(())

    def guess(self, nodes: int) -> Iterator[None]:
        """Look for a system by other means."""
        return iter(())

    def cover(self, evidence: Callable[[Proof], Evidence]) -> Generator[None, None, list[int]]:
        """Raise the lower bound until so many columns are a cover. It is empty if that fails."""
        root = np.ones(len(self.names), bool), list[int](), list[Array]()
        rows, nodes, proof, due = 0, [root], list[Split | Weights](), 0
        while not self.state.closed:
            if not nodes:
                self.state.bound(rows + 1, evidence(tuple(proof)))
            if rows != self.state.lower:
                rows, nodes, proof, due = self.state.lower, [root], [], 0
                continue
            left, taken, must_meet = nodes[-1]
            if not left.any():
                return taken
            if weights := (yield from self._refute(left, must_meet, rows - len(taken))):
                proof.append(weights)
                nodes.pop()
            elif len(proof) >= due:
                due = 2 * due + _NODES_BEFORE_GUESS
                yield from self.guess(len(proof))
            elif useful := [j for j in self.master.used() if left[self.master.points(j)].any()]:
                rest = left.copy()
                rest[self.master.points(useful[0])] = False
                proof.append(Split(tuple(self.names[left ^ rest].tolist())))
                nodes[-1:] = (
                    (left, taken, [*must_meet, rest]),
                    (rest, taken + useful[:1], must_meet),
                )
            else:
                break
        return []

    def _refute(
        self, left: Array, must_meet: Sequence[Array], rows: int
    ) -> Generator[None, None, Weights]:
        """Weights that rule out so many rows, or none with `master` at an optimum of true rows."""
        master, changes = self.master, -1
        while rows > 0 and changes < (changes := len(master) + len(master.banned)):
            yield
            duals = yield from master.solve(left, must_meet)
            for scale in _SCALES if duals.sum() > rows else ():
                weights = np.rint(duals * scale).astype(np.int64)
                most = (int(weights.sum()) - 1) // rows
                if most >= master.totals(weights)[master.allowed].max(initial=0):
                    yield from self.price(weights, most, must_meet)
                    if len(master) > len(master.allowed):
                        break
                    return tuple(
                        zip(self.names[weights > 0].tolist(), weights[weights > 0].tolist())
                    )
            else:
                yield from self.test(master.used())
        return () if rows > 0 else ((int(self.names[left][0]), 1),)
