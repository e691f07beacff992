"""Exact lower bounds for tables that are too large for a tree: hiding sets, and dual values."""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from relco.geometry.truth_tables import Array
from relco.proofs.evidence.covering import Covering, Trades
from relco.search.kernels.cover import fractional_cover, hiding_sets
from relco.search.kernels.cover.cliques import clique_search
from relco.search.kernels.cover.fractional_cover import CAPACITY, Graphs
from relco.search.kernels.cover.packed_sets import Sets
from relco.search.kernels.cover.row_fitting import Workspace
from relco.search.rows.cube import Cube
from relco.search.state import SearchState

# The points among which a hiding set is sought. Each step takes time in proportion.
_HIDING_CANDIDATES = 6000
# The search for a hiding set ends after a run of rounds that find no larger one. Each point of the
# current set lengthens that run by this many rounds.
_PATIENCE = 10
# Beyond these sizes the graphs of the stars take too much memory, or too long to build.
_LARGEST_STAR, _PAIR_TESTS, _MOST_WORDS = 1000, 6 * 10**10, 1 << 26
# The rounds of column generation, after which the bound has all but stopped growing.
_ROUNDS = 200
# A column outside the solution is kept only with this much dual weight: fewer rounds against time.
_PROMISING = 0.9


def hiding_set_bounds(
    state: SearchState, valid: Array, order: Array, space: Workspace
) -> Iterator[None]:
    """Search for a large hiding set among the first points of `order`, until it stops growing."""
    points = order[:_HIDING_CANDIDATES]
    chosen, blocked, total = np.zeros(len(points), bool), 0 * points, 0 * points
    idle, steps = 0, 4 if space.n <= 16 else 1
    while idle < 100 + _PATIENCE * chosen.sum():
        idle += 1
        if hiding_sets.grow(valid, points, chosen, blocked, total, space.state, steps):
            idle = 0
            if chosen.sum() > state.lower:
                state.bound(int(chosen.sum()), Trades(tuple(points[chosen].tolist())))
        yield


def star_graphs(space: Workspace, centres: Array) -> Generator[None, None, Graphs | None]:
    """The graphs of all stars, or None if they are too large."""
    sizes = np.zeros((len(centres), 2), np.int64)
    at = 0
    while at < len(centres):
        # The batches begin small, since one star may fill most of the cube.
        batch = slice(at, min(2 * at + 1, at + 64))
        fractional_cover.measure(space, centres[batch], sizes[batch])
        if sizes[batch, 0].max() > _LARGEST_STAR:
            return None
        at = batch.stop
        yield
    points, nearest = sizes.T
    work = np.cumsum(points * points * nearest // 2)
    if work[-1] > _PAIR_TESTS:
        return None
    start, offset = (
        np.concatenate([[0], np.cumsum(v)]) for v in (points, points * (points + 63 >> 6))
    )
    if offset[-1] > _MOST_WORDS:
        return None
    graphs = Graphs(start, offset, np.zeros(start[-1], np.uint32), np.zeros(offset[-1], np.int64))
    low = 0
    while low < len(centres):
        high = int(np.searchsorted(work, work[low] + 2 * 10**7, "right"))
        fractional_cover.fill_graphs(space, centres, graphs, low, high)
        low = high
        yield
    return graphs


class FractionalCover:
    """Column generation for the fractional cover of Y by cliques, with a first-order method.

    Each round rounds the dual values to integers and lowers them until no clique is too heavy.
    That is an exact bound, and the cliques that were too heavy are the next columns.

    Attributes:
        duals: The dual values, which also tell the local search which sets are good.
        primal: The values of the columns `sets`.
    """

    def __init__(self, state: SearchState, cube: Cube, graphs: Graphs) -> None:
        self.state, self.outside, self.graphs = state, cube.outside, graphs
        self.duals = cube.outside / 2.0
        self.sets = Sets.joined()
        self.primal = np.zeros(0)
        self.rounds = 0
        self._random = np.random.default_rng(state.seed)

    def steps(self) -> Iterator[None]:
        """Go on until the bound is as good as this program allows, or nearly."""
        while self.rounds < _ROUNDS:
            weights = (self.duals * CAPACITY).astype(np.int64)
            new = yield from self._make_feasible(weights)
            bound = -(-int(weights.sum()) // CAPACITY)
            if bound > self.state.lower:
                points = np.flatnonzero(weights)
                leaf = tuple(zip(points.tolist(), weights[points].tolist()))
                self.state.bound(bound, Covering((leaf,)))
            if self.rounds > 10 and max(self.duals.sum(), self.primal.sum()) < 1.001 * bound:
                return
            yield from self._improve(new)
            self.rounds += 1

    def _make_feasible(self, weights: Array) -> Generator[None, None, Sets]:
        """Lower the weights until no clique is too heavy, and return the cliques that were."""
        search = clique_search(int(np.diff(self.graphs.start).max()))
        out, sizes = np.zeros(1 << 17, np.uint32), np.zeros(1 << 12, np.int64)
        stars, found = self._random.permutation(len(self.graphs.start) - 1), []
        while len(stars):
            done, count = fractional_cover.make_feasible(
                self.graphs, stars, weights, search, out, sizes
            )
            stars, written = stars[done:], sizes[:count].copy()
            found.append(Sets(written, written, out[: written.sum()].copy()))
            yield
        return Sets.joined(found)

    def _improve(self, new: Sets) -> Iterator[None]:
        """Add the new columns, drop useless ones, and improve the primal and dual values."""
        size = len(self.duals)
        useful = (self.primal > 0) | (self.sets.totals(self.duals) > _PROMISING)
        sets = Sets.joined([self.sets.only(useful), new])
        fresh = sets.distinct(size)
        self.primal = np.concatenate([self.primal[useful], np.zeros(len(new))])[fresh]
        self.sets = sets = sets.only(fresh)
        sizes = self.outside / np.maximum(1, np.bincount(sets.points, minlength=size))
        duals, total = self.duals.copy(), np.zeros(size)
        step = max(1, min(100, 10**7 // (len(sets.points) + size)))
        batches = -(-(50 + 10 * self.rounds) // step)
        for _ in range(batches):
            fractional_cover.pdhg(sets.start, sets.points, self.primal, duals, sizes, total, step)
            yield
        self.duals = total / (batches * step)
