"""The lattice points outside X that a system lets in: finding some, or proving that there are none.

Compiled floating point finds them. Where its proof fails, or the numbers are too long for it, the
exact enumeration of `relco.check` decides.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpz_mat

from relco.geometry.enumeration.solutions import solutions_outside
from relco.geometry.points import PointSet, integer_array, products
from relco.geometry.polyhedra.separation import uncut
from relco.geometry.systems.system import Row, from_rows
from relco.search.kernels import Array
from relco.search.kernels.lattice import enumeration
from relco.search.kernels.lattice.enumeration import ENDED, NO_PROOF, PAUSED, Exact, Tree
from relco.support import clock

# Points for one call. More mean fewer calls, but a larger Y.
_POINTS = 20
# The search for nearer points ends once it has met so many.
_ENOUGH = 5 * _POINTS
# The squared radius at which the search ends, in standard deviations of X.
_FARTHEST = 1e8
# X has to be narrower than this, and coefficients shorter, for doubles to be of any use.
_WIDEST = 2**20
_LONGEST = 2**40
# The tableaus of all levels hold at most so many numbers.
_LARGEST_TREE = 20_000_000
# Entries of tableaus that are visited between two looks at the clock.
_WORK_BETWEEN_TICKS = 10_000_000


class AdmittedPoints:
    """Lattice points outside X that satisfy systems which hold on X.

    It remembers the reduced basis and the distance of the last points, which makes a sequence of
    similar systems cheap.
    """

    def __init__(self, X: PointSet, points: Array) -> None:
        """`points` is X as an array."""
        self._X, self._origin, d = X, points[:1], X.dimension
        offsets = points - self._origin
        self._is_narrow = int(abs(offsets).max()) < _WIDEST
        if not self._is_narrow:
            return
        inside = offsets.astype(np.int64)
        self._centroid = inside.mean(axis=0)
        centred = inside - self._centroid
        # The small multiple of the unit matrix gives a flat X some thickness.
        self._norm = np.linalg.inv(centred.T @ centred / len(X) + 0.01 * np.eye(d))
        weights = np.random.default_rng(0).integers(1 << 62, size=d)
        keys = inside @ weights
        order = np.argsort(keys)
        self._members = enumeration.Members(inside[order], keys[order], weights)
        self._basis = np.eye(d)
        self._squared_radius = 4.0 * d

    def propose(self, rows: Array) -> Array:
        """Points outside X, nearest first, that seem to satisfy floating-point rows.

        A row (a, b) stands for a·(x - X[0]) <= b. An empty answer proves nothing.
        """
        d = self._X.dimension
        if not self._fits(len(rows)):
            return self._origin[:0]
        tree = enumeration.tree(self._basis, len(rows), _POINTS)
        radius, growth = self._squared_radius, 2.0
        while True:
            enumeration.set_root(tree, rows, self._norm, self._centroid, radius)
            self._explore(tree, NO_PROOF, _ENOUGH)
            if tree.counters[1] or radius >= _FARTHEST:
                break
            radius, growth = min(radius * growth, _FARTHEST), growth**2
        order = np.argsort(tree.found_distances, kind="stable")[: tree.counters[1]]
        if len(order):
            self._squared_radius = max(d, 1.5 * tree.found_distances[order[-1]])
        points = tree.found[order] + self._origin
        return points[[tuple(point) not in self._X for point in points.tolist()]]

    def find(self, rows: Sequence[Row]) -> Array:
        """Points outside X that satisfy integer rows. The answer is empty only if none does."""
        d = self._X.dimension
        A = integer_array([a for a, _ in rows], d)
        sides = integer_array([(b,) for _, b in rows], 1).astype(object) - products(A, self._origin)
        table = np.hstack([A, sides])
        if self._fits(len(rows)) and len(rows) and abs(table).max() < _LONGEST:
            table = table.astype(np.int64)
            if self._proves_none(table):
                return self._origin[:0]
            points = self.propose(_widened(table))
            if len(points := points[uncut(rows, points)]):
                return points
        return integer_array(solutions_outside(self._X, from_rows(rows, d), _POINTS), d)

    def _fits(self, rows: int) -> bool:
        d = self._X.dimension
        return self._is_narrow and 2 * d * (d + 1) * (rows + d) <= _LARGEST_TREE

    def _explore(self, tree: Tree, exact: Exact, enough: int) -> int:
        nodes = 1 + _WORK_BETWEEN_TICKS // tree.tableaus[0].size
        while True:
            clock.tick()
            status = enumeration.explore(tree, self._members, exact, enough, nodes)
            if status != PAUSED:
                return status

    def _proves_none(self, table: Array) -> bool:
        """Whether it is proved that only points of X satisfy the rows (a, b) of this table."""
        k, d = len(table), self._X.dimension
        tree = enumeration.tree(self._basis, k, 1)
        enumeration.set_root(tree, _widened(table), self._norm, self._centroid, _FARTHEST)
        basis = tree.basis.astype(np.int64)
        if abs(fmpz_mat(basis.tolist()).det()) != 1:
            return False
        rows = np.hstack([products(table[:, :d], basis), table[:, d:]])
        multipliers = np.full((2 * d, k + 1), 2**40)
        enumeration.bound_coordinates(tree, multipliers)
        reach = _reach(multipliers[:, :k], rows)
        if reach is None or d * reach * int(abs(basis).max()) >= 2**52:
            return False
        # At most d multipliers are not 0, and each meets d + 1 entries.
        largest = min(2**40, 2**62 // (d * (d + 1) * int(abs(rows).max()) * (reach + 1)))
        if not largest:
            return False
        exact = Exact(np.ascontiguousarray(rows, np.int64), reach, np.full(k + 1, largest))
        return self._explore(tree, exact, 1) == ENDED and not tree.counters[1]


def _widened(table: Array) -> Array:
    """Integer rows in floating point, moved out by half a layer so that no point lies on one."""
    floats = table.astype(np.float64)
    floats[:, -1] += 0.5
    return floats


def _reach(multipliers: Array, rows: Array) -> int | None:
    """A bound on every |z_j| of a solution, from multipliers that give about ±z_j, or None.

    Let |z_j| = M be the largest coordinate of a solution. The multipliers for its sign combine the
    rows to c·z <= b, so that (±c_j - the other |c_i|) M <= b.
    """
    reach = 0
    for i, (*c, b) in enumerate(products(multipliers, rows.T).tolist()):
        leading = c.pop(i // 2) * (-1 if i % 2 else 1) - sum(map(abs, c))
        if leading <= 0:
            return None
        reach = max(reach, b // leading)
    return reach
