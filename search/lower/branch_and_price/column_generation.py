"""Column and row generation for one node, and the exact obstacles that its bound rests on."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple

import numpy as np

from relco.geometry.truth_tables import Array
from relco.proofs.evidence.covering import Leaf, Obstacle
from relco.search.kernels.bits import packed
from relco.search.kernels.cover import pricing, star_graph
from relco.search.kernels.cover.cliques import WORK, clique_search
from relco.search.kernels.cover.packed_sets import Sets
from relco.search.kernels.cover.pricing import Columns, NearestPoints, Obstacles
from relco.search.kernels.cover.row_fitting import workspace
from relco.search.kernels.cover.star_graph import Duals
from relco.search.lower.branch_and_price.master import PERTURBATION, Master
from relco.search.rows import exact_rows
from relco.search.rows.cube import Cube

# The integer weight of a dual value of 1. Rounding loses less at a larger scale.
_SCALE = 1 << 20
# Columns and points that one round adds: fewer rounds against more pivots in each.
_COLUMNS_PER_ROUND, _POINTS_PER_ROUND = 60, 30
# Points that may fail to fit before a column is taken as it is: larger columns against time.
_FAILURES = 30
# The rounds after which a node is left as it is, in case that rounding errors make it cycle.
_MOST_ROUNDS = 1000
# Room for the conflicts of one star. Beyond it, a star counts as not searched completely.
_CONFLICT_SETS = 1 << 13
# The work of a witness or a call of the pricing kernel, and of each word that the kernel reads.
_STEP_WORK, _WORD_WORK = 0.8, 4e-6


class Refutation(NamedTuple):
    """Weights that rule out a node, and the indices of the obstacles that this rests on."""

    leaf: Leaf
    obstacles: Array


class ColumnGeneration:
    """The stars of a problem, and what pricing has learnt about them."""

    def __init__(self, cube: Cube, order: Array, seed: int, found: Callable[[Sets], None]) -> None:
        self.cube, self.order, self._found = cube, order, found
        self.random = np.random.default_rng(seed)
        self.space = workspace(cube.inside, cube.outside, seed)
        X, centres = np.flatnonzero(cube.inside), np.flatnonzero(~cube.inside)
        start, room = (np.zeros(n, np.int64) for n in (len(centres) + 1, len(X) * len(centres)))
        star_graph.list_nearest(X, centres, start, room)
        self.nearest = NearestPoints(centres, start, room[: start[-1]].copy())
        # A bit that no nearest point uses may as well weigh 0, and then be 0 in the centre.
        used = np.bitwise_or.reduceat(self.nearest.points, start[:-1])
        self._stars = self.random.permutation(np.flatnonzero(centres & ~used == 0))
        points, none = np.zeros((0, cube.n + 2), np.int64), np.zeros(0, np.int64)
        self._obstacles = Obstacles(points, none, none, np.full(len(centres), -1), np.array([0]))
        self._witnesses: dict[int, Obstacle | None] = {}

    def solve(
        self, master: Master, rows: int, tolerance: float
    ) -> Generator[float, None, Refutation | None]:
        """Refute that so many rows suffice at a node, or else leave `master` at its optimum.

        Short of a refutation, columns whose reduced cost is above -`tolerance` are not looked for.
        """
        for _ in range(_MOST_ROUNDS):
            yield from master.solve()
            weights = (master.duals.clip(0) * _SCALE).astype(np.int64)
            capacity = (int(weights.sum()) - 1) // rows
            promising, points = capacity > _SCALE * (1 + 10 * PERTURBATION), self.order[:0]
            if not promising:
                capacity = int(_SCALE * (1 + tolerance))
                points = self.order[master.uncovered()[self.order]][:_POINTS_PER_ROUND]
            columns, complete = yield from self._price(master, weights, capacity)
            if not len(columns.centres) and not len(points):
                if not (promising and complete):
                    return None
                return Refutation(_leaf(master, weights), np.flatnonzero(columns.used))
            if master.is_too_large:
                return None
            self._found(Sets.of(columns.centres, columns.tables & self.cube.outside))
            master.shrink()
            master.add_columns(columns.tables, columns.centres)
            master.add_points(points)
        yield from master.solve()
        return None

    def witnesses(self, indices: Iterable[int]) -> Generator[float, None, list[Obstacle] | None]:
        """The obstacles with their exact witnesses. None if one was due to a rounding error."""
        found = []
        for j in indices:
            if j not in self._witnesses:
                s, points = self._obstacles.star[j], self._obstacles.points[j]
                centre, (low, high) = int(self.nearest.centres[s]), self.nearest.start[s : s + 2]
                nearest = (self.nearest.points[low:high] ^ centre).tolist()
                outside = points[points >= 0].tolist()
                self._witnesses[j] = exact_rows.obstacle(centre, nearest, outside)
                yield _STEP_WORK
            if (witness := self._witnesses[j]) is None:
                return None
            found.append(witness)
        return found

    def _price(
        self, master: Master, weights: Array, capacity: int
    ) -> Generator[float, None, tuple[Columns, bool]]:
        """Columns above the capacity, and whether every star without one was searched in full."""
        duals, n = _duals(master, weights, self.cube.n), self.cube.n
        graph = star_graph.star_graph(n, len(duals.weights) + 1)
        search = clique_search(len(duals.weights) + 1, _CONFLICT_SETS)
        by_need = np.lexsort((master.surplus, -weights))
        others = master.rows[by_need[master.is_point[by_need]], 0]
        forbidden = np.full((len(master.forbidden), max(map(len, master.forbidden), default=1)), -1)
        for row, points in zip(forbidden, master.forbidden):
            row[: len(points)] = points
        centres = np.zeros(_COLUMNS_PER_ROUND, np.int64)
        tables = np.zeros((_COLUMNS_PER_ROUND, 1 << n), bool)
        stars, used = self._stars, np.zeros(0, bool)
        done, count, complete = 0, 0, True
        while done < len(stars) and count < _COLUMNS_PER_ROUND:
            self._make_room()
            used = np.concatenate([used, np.zeros(len(self._obstacles.star) - len(used), bool)])
            finished, found, searched = pricing.price(
                *(self.space, graph, search, self.nearest, self._obstacles, stars[done:], duals),
                *(capacity, forbidden, others, _FAILURES),
                Columns(centres[count:], tables[count:], used),
            )
            done, count, complete = done + finished, count + found, complete and searched
            yield _STEP_WORK + search.counters[WORK] * _WORD_WORK
        # Partial pricing: the next round begins where this one has stopped.
        self._stars = np.roll(stars, -done)
        return Columns(centres[:count], tables[:count], used), complete

    def _make_room(self) -> None:
        points, star, previous, latest, size = self._obstacles
        if size[0] + pricing.MOST_NEW_OBSTACLES > len(points):
            more = len(points) + pricing.MOST_NEW_OBSTACLES
            points = np.pad(points, ((0, more), (0, 0)))
            star, previous = np.pad(star, (0, more)), np.pad(previous, (0, more))
            self._obstacles = Obstacles(points, star, previous, latest, size)


def _leaf(master: Master, weights: Array) -> Leaf:
    points = master.is_point & (weights > 0)
    pairs = sorted(zip(master.rows[points, 0].tolist(), weights[points].tolist()))
    return Leaf(tuple(pairs), tuple(weights[~master.is_point].tolist()))


def _duals(master: Master, weights: Array, n: int) -> Duals:
    """The rows of positive weight as the kernels take them, with the heaviest points first."""
    single = master.is_point
    sets = np.flatnonzero(~single & (weights > 0))
    own = np.zeros(1 << n, np.int64)
    own[master.rows[single, 0]] = weights[single]
    named = own > 0
    named[master.rows[sets]] = True
    points = np.flatnonzero(named)
    points = points[np.argsort(-own[points], kind="stable")]
    bits = points >> np.arange(n)[:, None] & 1
    required = _bit_sets((master.rows[sets][:, :, None] == points).any(axis=1))
    having = _bit_sets(np.stack([bits == 0, bits == 1], axis=1))
    return Duals(points, np.concatenate([own[points], weights[sets]]), required, having)


def _bit_sets(flags: Array) -> Array:
    spare = np.zeros((*flags.shape[:-1], 64 - flags.shape[-1] % 64), bool)
    return packed(np.concatenate([flags, spare], axis=-1))
