"""The exact method where all rows can be listed: branch and bound on a set cover problem.

Floating-point duals are rounded to integer weights, and a node is closed only if those weights
prove its bound exactly. The tree is the evidence.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.geometry.points import Point
from relco.proofs.evidence.bounded_rows import ListedRows, can_list, listed_cuts
from relco.proofs.evidence.covering import Split, Weights
from relco.search.rows.targets import Indices, Targets
from relco.support import clock

Mask = NDArray[np.bool_]

# A Y of at most this size is covered whole. Of a larger one, the cover begins with the nearest
# points and takes in those that an answer misses: each round lists the rows anew.
_WHOLE = 1000
_FIRST_POINTS = 100
# Beyond this many entries, the matrix of the maximal sets takes too much memory.
_MOST_ENTRIES = 50_000_000
_COLUMNS_AT_ONCE = 30
_SETS_BETWEEN_TICKS = 2000
_TOLERANCE = 1e-7
# Duals are multiplied by these before they are rounded. The first keeps certificates short.
_SCALES = (60, 1 << 24)


def steps(targets: Targets) -> Iterator[None]:
    """Raise the lower bound until a cover of that size is a system, or the rows are too many."""
    state, whole = targets.state, targets.state.problem.against is not None
    size = len(targets.Y) if whole and len(targets.Y) <= _WHOLE else _FIRST_POINTS
    points = np.arange(min(size, len(targets.Y)))
    while can_list(state.problem, len(points)):
        listed = yield from _maximal_sets(targets, points)
        if listed is None:
            return
        normals, sets = listed
        tree, named = _Tree(sets), tuple(map(targets.point, points.tolist()))
        cover = None
        while cover is None:
            rows = max(state.lower, tree.root_bound() - 1)
            proof: list[Split | Weights] = []
            cover = yield from tree.search(rows, proof)
            if cover is None:
                state.bound(rows + 1, ListedRows(named, tuple(proof)))
            yield
        missed = targets.submit(normals[column] for column in cover)
        if not len(missed):
            return
        points = np.append(points, missed[: max(_FIRST_POINTS, len(points)) // 2])
        if not whole:
            # The other searches have met further points, at which a cover is likely to fail.
            points = np.union1d(points, np.arange(len(targets.Y))[-_FIRST_POINTS // 2 :])


def _maximal_sets(
    targets: Targets, points: Indices
) -> Generator[None, None, tuple[list[Point], Mask] | None]:
    """The maximal sets of these points that one row cuts off, each with its shortest normal."""
    shortest: dict[bytes, tuple[int, Point]] = {}
    for normals, cuts in listed_cuts(targets.box, targets.X, targets.Y[points]):
        lengths = abs(normals).sum(axis=1)
        order = np.flatnonzero(cuts.any(axis=1))
        order = order[np.argsort(-lengths[order], kind="stable")]
        keys = map(bytes, np.packbits(cuts[order], axis=1))
        for key, i in dict(zip(keys, order.tolist())).items():
            if key not in shortest or lengths[i] < shortest[key][0]:
                shortest[key] = int(lengths[i]), tuple(normals[i].tolist())
        if len(shortest) * len(points) > 4 * _MOST_ENTRIES:
            return None
        yield
    # For each point, the maximal sets that hold it, as the bits of an integer.
    holders, kept, sets = [0] * len(points), list[Point](), list[Mask]()
    for number, key in enumerate(sorted(shortest, key=lambda k: -int.from_bytes(k).bit_count())):
        members = np.unpackbits(np.frombuffer(key, np.uint8), count=len(points)).view(bool)
        indices, common = members.nonzero()[0].tolist(), -1
        if not all(common := common & holders[index] for index in indices):
            for index in indices:
                holders[index] |= 1 << len(kept)
            kept.append(shortest[key][1])
            sets.append(members)
        if not number % _SETS_BETWEEN_TICKS:
            yield
    return (kept, np.array(sets)) if len(sets) * len(points) <= _MOST_ENTRIES else None


class _Tree:
    """Depth-first branch and bound. The LP holds only the sets that pricing has asked for."""

    def __init__(self, sets: Mask) -> None:
        from pyscipopt import LP

        self.sets, self.size = sets, sets.shape[1]
        # Sums of integer weights stay far below 2^53, so these products are exact.
        self._matrix = sets.astype(float)
        self._lp: Any = LP()
        self._lp.addRows([[] for _ in range(self.size)], [1.0] * self.size)
        # A costly column for each point keeps the LP feasible at every node.
        self._lp.addCols([[(p, 1.0)] for p in range(self.size)], [self.size + 1.0] * self.size)
        self._columns: list[int] = []
        self._left, self._allowed = np.ones(self.size, bool), np.ones(len(sets), bool)

    def root_bound(self) -> int:
        """The value of the LP, rounded up."""
        duals = self._solve(np.ones(self.size, bool), np.ones(len(self.sets), bool))
        return int(np.ceil(duals.sum() - 1e-3))

    def search(
        self, rows: int, proof: list[Split | Weights]
    ) -> Generator[None, None, list[int] | None]:
        """Return a cover by so many sets, or None after writing the proof that there is none."""
        nodes = [(np.ones(self.size, bool), np.ones(len(self.sets), bool), list[int]())]
        while nodes:
            yield
            left, allowed, chosen = nodes.pop()
            if not left.any():
                return chosen
            weights = self._too_heavy(left, allowed, rows - len(chosen))
            if weights is not None:
                proof.append(weights)
                continue
            column = self._branching_set(left, allowed)
            proof.append(Split(tuple(np.flatnonzero(self.sets[column] & left).tolist())))
            rest = left & ~self.sets[column]
            nodes.append((left, allowed & (self._matrix @ rest > 0), chosen))
            nodes.append((rest, allowed, [*chosen, column]))
        return None

    def _too_heavy(self, left: Mask, allowed: Mask, rows: int) -> Weights | None:
        """Weights on the points left that so many allowed sets cannot carry, if any are found."""
        hopeless = left & (allowed @ self._matrix == 0) if rows else left
        if hopeless.any():
            return ((int(hopeless.argmax()), 1),)
        duals = self._solve(left, allowed)
        for scale in _SCALES if duals.sum() > rows else ():
            weights = np.rint(duals * scale)
            if rows * int((self._matrix @ weights)[allowed].max()) < int(weights.sum()):
                return tuple((p, int(weights[p])) for p in np.flatnonzero(weights).tolist())
        return None

    def _branching_set(self, left: Mask, allowed: Mask) -> int:
        """The allowed set with the largest value in the LP among those that hold a point left."""
        scores = np.zeros(len(self.sets))
        scores[self._columns] = self._lp.getPrimal()[self.size :]
        return int(np.where(allowed & (self._matrix @ left > 0), scores, -1).argmax())

    def _solve(self, left: Mask, allowed: Mask) -> NDArray[np.float64]:
        """The duals of the node's LP, by column generation."""
        lp, infinity = self._lp, self._lp.infinity()
        for point in np.flatnonzero(left != self._left).tolist():
            lp.chgSide(point, float(left[point]), infinity)
        for place in np.flatnonzero((allowed != self._allowed)[self._columns]).tolist():
            lp.chgBound(self.size + place, 0, infinity if allowed[self._columns[place]] else 0)
        self._left, self._allowed = left, allowed
        while True:
            clock.tick()
            lp.solve()
            duals = np.clip(lp.getDual(), 0, self.size + 1) * left
            loads = (self._matrix @ duals) * allowed
            loads[self._columns] = 0
            new = np.flatnonzero(loads > 1 + _TOLERANCE)
            if not len(new):
                return np.asarray(duals)
            new = new[np.argsort(-loads[new], kind="stable")[:_COLUMNS_AT_ONCE]]
            entries = [[(p, 1.0) for p in np.flatnonzero(self.sets[c]).tolist()] for c in new]
            lp.addCols(entries, [1.0] * len(new))
            self._columns += new.tolist()
