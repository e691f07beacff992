"""Compiled loops for the dual of the fractional cover of Y by cliques of the stars.

Only `pdhg` uses floating point. `make_feasible` is exact, and its weights are what is certified.
"""

from __future__ import annotations

from typing import NamedTuple, cast

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.cover.cliques import UNKNOWN, WORK, CliqueSearch, heavy_clique
from relco.search.kernels.cover.row_fitting import NEAREST, POINTS, STAMP, Workspace, list_star
from relco.search.kernels.jit import kernel

#: The weight that one row may cut off, which stands for a dual value of 1.
CAPACITY = cast(int, np.int64(1 << 20))

# The work between two pauses, in words of bit sets.
_PAUSE_AFTER = 5_000_000
# The factor on the weights of a star that is too hard to search: the bound against time.
_LIGHTER = 7 / 8


class Graphs(NamedTuple):
    """The points of every star, and for each the bit set of those with which it does not trade.

    Star s has `points[start[s] : start[s + 1]]`, and its bit sets begin at `adjacent[offset[s]]`.
    """

    start: Array
    offset: Array
    points: Array
    adjacent: Array


@kernel
def measure(space: Workspace, centres: Array, sizes: Array) -> None:
    """Write the number of points of each star, and of its nearest points of X."""
    for s in range(len(centres)):
        list_star(space, centres[s])
        sizes[s, 0], sizes[s, 1] = space.state[POINTS], space.state[NEAREST]


@kernel
def fill_graphs(space: Workspace, centres: Array, graphs: Graphs, low: int, high: int) -> None:
    """Fill in the points and the edges of the stars from `low` up to `high`."""
    points, mark, adjacent = space.points, space.mark, graphs.adjacent
    for s in range(low, high):
        list_star(space, centres[s])
        size, stamp, base = space.state[POINTS], space.state[STAMP], graphs.offset[s]
        words = size + 63 >> 6
        for i in range(size):
            graphs.points[graphs.start[s] + i] = points[i] ^ centres[s]
            for j in range(i):
                either, both, trade = points[i] | points[j], points[i] & points[j], False
                for at in range(space.state[NEAREST]):
                    near = space.nearest[at]
                    if near & ~either == 0 and mark[either & ~near | both] != stamp:
                        trade = True
                        break
                if not trade:
                    adjacent[base + i * words + (j >> 6)] |= 1 << (j & 63)
                    adjacent[base + j * words + (i >> 6)] |= 1 << (i & 63)


@kernel
def make_feasible(
    graphs: Graphs, stars: Array, weights: Array, search: CliqueSearch, out: Array, sizes: Array
) -> tuple[int, int]:
    """Lower `weights` until no clique of these stars exceeds `CAPACITY`, or some work is done.

    The cliques that were too heavy go to `out` and `sizes`, as far as there is room. Returns how
    many stars were finished and how many cliques were written.
    """
    count = end = search.counters[WORK] = 0
    best, room = search.best, np.zeros(len(search.stack), np.int64)
    for done in range(len(stars)):
        s = stars[done]
        points = graphs.points[graphs.start[s] : graphs.start[s + 1]]
        adjacent, local = graphs.adjacent[graphs.offset[s] :], room[: len(points)]
        words = len(points) + 63 >> 6
        while True:
            full = count == len(sizes) or end + len(points) > len(out)
            if full or search.counters[WORK] > _PAUSE_AFTER:
                return done, count
            total = 0
            for i in range(len(points)):
                local[i] = weights[points[i]]
                total += local[i]
            total = heavy_clique(adjacent, local, CAPACITY, search) if total > CAPACITY else 0
            if total == 0:
                break
            if total == UNKNOWN:
                for p in points:  # Lighter points make the next search shorter.
                    weights[p] = int(weights[p] * _LIGHTER)
                continue
            # The clique is made maximal, since points of no weight may gain some later.
            begin = end
            for i in range(len(points)):
                apart = 0
                for k in range(words):
                    apart |= best[k] & ~adjacent[i * words + k]
                if apart == 0 or best[i >> 6] >> (i & 63) & 1:
                    best[i >> 6] |= 1 << (i & 63)
                    weights[points[i]] = local[i] * CAPACITY // total
                    out[end] = points[i]
                    end += 1
            sizes[count] = end - begin
            count += 1
    return len(stars), count


@kernel
def pdhg(
    start: Array,
    points: Array,
    primal: Array,
    duals: Array,
    step_sizes: Array,
    total: Array,
    steps: int,
) -> None:
    """Steps of the primal-dual hybrid gradient method for the fractional cover by these sets.

    The step sizes are those of diagonal preconditioning. Each dual iterate is added to `total`.
    """
    coverage = np.zeros(len(duals))
    for _ in range(steps):
        for j in range(len(primal)):
            weight = 0.0
            for at in range(start[j], start[j + 1]):
                weight += duals[points[at]]
            value = max(0.0, primal[j] + (weight - 1) / (start[j + 1] - start[j]))
            extrapolated, primal[j] = 2 * value - primal[j], value
            if extrapolated != 0:
                for at in range(start[j], start[j + 1]):
                    coverage[points[at]] += extrapolated
        for p in range(len(duals)):
            duals[p] = min(1.0, max(0.0, duals[p] + step_sizes[p] * (1 - coverage[p])))
            total[p] += duals[p]
            coverage[p] = 0.0
