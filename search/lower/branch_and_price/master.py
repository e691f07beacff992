"""The restricted master problem: a fractional cover of some points of Y by some separable sets.

Both lists change all the time. Points come in when the optimum leaves them uncovered, columns come
from pricing, and what has been far from the optimal basis is dropped. It only proposes.
"""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from relco.geometry.truth_tables import Array
from relco.search.kernels.cover.simplex import optimize

#: Costs and demands differ from 1 by up to this much, which keeps the simplex method from stalling.
PERTURBATION = 1e-6

_TOLERANCE = 1e-10
# The cost of a column that the node forbids. It stays in the problem until it has left the basis.
_FORBIDDEN = 1000.0
# A column with a greater reduced cost is dropped at a branching, and its parts are not added.
_NEARLY_BASIC = 0.05
# Non-basic columns and slack rows that are kept, as a multiple of the basis plus a constant.
# More of them make pivots slower, and save rounds of pricing.
_SPARE_COLUMNS, _SPARE_ROWS = (1.5, 100), (0.5, 50)
# With a larger basis, one pivot takes milliseconds and the inverse delays a deadline.
_LARGEST_BASIS = 700
# Entries of the tableau that are updated between two pauses, and the most pivots for each row.
_PAUSE_AFTER, _PIVOTS_PER_ROW = 10**8, 50
#: The work of updating one entry. Building the tableau costs as much as `_SETUP` pivots.
ENTRY_WORK, _SETUP = 4e-7, 25


class Tableau(NamedTuple):
    """A simplex tableau as `optimize` takes it. The columns are numbered first, then the rows."""

    entries: Array
    basic: Array
    non_basic: Array

    def transposed(self) -> Tableau:
        """The tableau of the dual problem. Transposing twice gives the first one back."""
        entries = np.ascontiguousarray(-self.entries.T)
        entries[-1, :-1] *= -1
        entries[:-1, -1] *= -1
        return Tableau(entries, self.non_basic, self.basic)


class Master:
    """The linear program of one node of the tree. Its arrays are replaced and never written to.

    Attributes:
        tables: For each column, the truth table of its set, packed into bytes.
        centres: For each column, its centre.
        rows: For each row, the points that a column must hold to cover it, filled up with the last.
            That is one point of Y, or a set that the node requires.
        matrix: Which column covers which row.
        outside: The truth table of Y.
        required: The sets that some row must cut off whole, from the root down.
        forbidden: The sets that no row may cut off whole.
        value: The optimum, as of the last `solve`. The same holds for the following.
        primal: For each column, its value.
        duals: For each row, its dual value.
        surplus: For each row, by how much it is covered more than once.
    """

    def __init__(self, outside: Array, random: np.random.Generator) -> None:
        self.outside, self._random = outside, random
        self.required: tuple[tuple[int, ...], ...] = ()
        self.forbidden: tuple[tuple[int, ...], ...] = ()
        self.tables = np.zeros((0, (len(outside) + 7) // 8), np.uint8)
        self.rows, self.matrix = np.zeros((0, 1), np.int64), np.zeros((0, 0), bool)
        self.centres = np.zeros(0, np.int64)
        self._costs = self.primal = self._reduced_costs = np.zeros(0)
        self._demands = self.duals = self.surplus = np.zeros(0)
        self._basic = self._tight = np.zeros(0, bool)
        self.value = 0.0

    @property
    def is_point(self) -> Array:
        """For each row, whether it is one point and not a required set."""
        return np.asarray(self.rows[:, 0] == self.rows[:, -1])

    @property
    def is_too_large(self) -> bool:
        """Whether the basis has outgrown a dense tableau."""
        return int(self._basic.sum()) > _LARGEST_BASIS

    def holding(self, points: Array) -> Array:
        """Whether each column holds each point, with the columns along the first axis."""
        return np.asarray(self.tables[:, points >> 3] >> (points & 7).astype(np.uint8) & 1, bool)

    def table(self, columns: Array | int) -> Array:
        """The truth tables of columns."""
        size = len(self.outside)
        return np.unpackbits(self.tables[columns], -1, size, "little").view(bool)

    def add_columns(self, tables: Array, centres: Array) -> None:
        """Add the sets with these truth tables."""
        zeros = np.zeros(len(tables))
        self.tables = np.concatenate([self.tables, np.packbits(tables, -1, "little")])
        self.matrix = np.concatenate([self.matrix, tables.T[self.rows].all(axis=1)], axis=1)
        self.centres = np.concatenate([self.centres, centres])
        self._costs = np.concatenate([self._costs, 1 + self._noise(len(tables))])
        self._basic = np.concatenate([self._basic, zeros > 0])
        self.primal = np.concatenate([self.primal, zeros])
        self._reduced_costs = np.concatenate([self._reduced_costs, zeros])

    def add_points(self, points: Array) -> None:
        """Add a row for each point. One that no column holds gets a column of its own."""
        alone = points[~self.holding(points).any(axis=0)]
        self._add_rows(np.repeat(points[:, None], self.rows.shape[1], axis=1))
        self.add_columns(alone[:, None] == np.arange(len(self.outside)), alone)

    def uncovered(self) -> Array:
        """The truth table of the points that the optimum covers less than once."""
        used = np.flatnonzero(self.primal > PERTURBATION)
        coverage = self.primal[used].astype(np.float32) @ self.table(used)
        return np.asarray(self.outside & (coverage < 0.999))

    def requiring(self, points: tuple[int, ...]) -> Master:
        """The child in which some row cuts off all of these points."""
        child, width = copy.copy(self), max(len(points), self.rows.shape[1])
        child.required = (*self.required, points)
        child.rows = np.pad(self.rows, ((0, 0), (0, width - self.rows.shape[1])), "edge")
        child._add_rows(np.pad(points, (0, width - len(points)), "edge")[None])
        return child

    def forbidding(self, points: tuple[int, ...]) -> Master:
        """The child in which no row cuts off all of these points."""
        child, whole = copy.copy(self), self.holding(np.array(points)).all(axis=1)
        child.forbidden = (*self.forbidden, points)
        child._costs = self._costs + _FORBIDDEN * whole
        split = np.flatnonzero(whole & (self._reduced_costs < _NEARLY_BASIC) & (self._costs < 2))
        centres = self.centres[split]
        away = np.arange(len(self.outside), dtype=np.int32) ^ centres[:, None].astype(np.int32)
        for y in points:
            z = (y ^ centres[:, None]).astype(np.int32)
            child.add_columns(self.table(split) & (away & z != z), centres)
        return child

    def solve(self) -> Iterator[float]:
        """Optimize from the last basis: by the primal simplex method, and then by the dual one."""
        tableau = self.tableau()
        batch = max(1, _PAUSE_AFTER // tableau.entries.size)
        for _ in range(2):
            for _ in range(0, _PIVOTS_PER_ROW * len(self.rows), batch):
                pivots = optimize(*tableau, batch, np.inf, _TOLERANCE)
                yield (pivots + _SETUP) * tableau.entries.size * ENTRY_WORK
                if pivots < batch:
                    break
            tableau = tableau.transposed()
        entries, basic, non_basic = tableau
        size = len(basic) + len(non_basic)
        values, costs, in_basis = np.zeros(size), np.zeros(size), np.zeros(size, bool)
        values[basic], costs[non_basic], in_basis[basic] = entries[:-1, -1], entries[-1, :-1], True
        self.primal, self.surplus = np.split(values, [len(self.centres)])
        self._reduced_costs, self.duals = np.split(costs, [len(self.centres)])
        self._basic, self._tight = in_basis[: len(self.centres)], ~in_basis[len(self.centres) :]
        self.value = -float(entries[-1, -1])

    def tableau(self) -> Tableau:
        """The tableau of the current basis, computed afresh so that errors do not add up."""
        m, n = self.matrix.shape
        rows, columns = (np.argsort(~flags, kind="stable") for flags in (self._tight, self._basic))
        entries, k = np.empty((m + 1, n + 1)), int(self._basic.sum())
        entries[:m, :n] = -self.matrix[rows][:, columns].view(np.int8)
        entries[:m, n], entries[m] = -self._demands[rows], np.append(self._costs[columns], 0)
        try:
            inverse = np.linalg.inv(entries[:k, :k])
        except np.linalg.LinAlgError:
            self._basic, self._tight = np.zeros(n, bool), np.zeros(m, bool)
            return self.tableau()
        entries[:k, k:] = inverse @ entries[:k, k:]
        entries[:k, :k] = inverse
        pivots, entries[k:, :k] = entries[k:, :k].copy(), 0
        entries[k:] -= pivots @ entries[:k]
        return Tableau(entries, np.r_[columns[:k], n + rows[k:]], np.r_[n + rows[:k], columns[k:]])

    def shrink(self) -> None:
        """Drop the columns of greatest reduced cost, and the points of greatest surplus."""
        k = int(self._basic.sum())
        kept = self._basic | (self._costs < 2) & _least(self._reduced_costs, k, _SPARE_COLUMNS)
        self.tables, self.centres = self.tables[kept], self.centres[kept]
        self.matrix, self._costs = self.matrix[:, kept], self._costs[kept]
        self._basic = self._basic[kept]
        self.primal, self._reduced_costs = self.primal[kept], self._reduced_costs[kept]
        kept = self._tight | _least(self.surplus, k, _SPARE_ROWS) | ~self.is_point
        self.rows, self.matrix, self._tight = self.rows[kept], self.matrix[kept], self._tight[kept]
        self._demands = self._demands[kept]
        self.duals, self.surplus = self.duals[kept], self.surplus[kept]

    def _add_rows(self, rows: Array) -> None:
        zeros = np.zeros(len(rows))
        self.rows = np.concatenate([self.rows, rows])
        self.matrix = np.concatenate([self.matrix, self.holding(rows).all(axis=2).T])
        self._demands = np.concatenate([self._demands, 1 - self._noise(len(rows))])
        self._tight = np.concatenate([self._tight, zeros > 0])
        self.duals = np.concatenate([self.duals, zeros])
        self.surplus = np.concatenate([self.surplus, zeros])

    def _noise(self, size: int) -> Array:
        return PERTURBATION * self._random.random(size)


def _least(values: Array, basis: int, spare: Sequence[float]) -> Array:
    """Which of the values are among the smallest: those of the basis, and the spare ones."""
    count = min(len(values) - 1, int(basis + spare[0] * basis + spare[1]))
    return np.asarray(values <= np.partition(values, count)[count])
