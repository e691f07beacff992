"""The pricing problem: a set that one row cuts off and whose weight exceeds a capacity.

Each star is searched for a heavy clique, and a row is fitted to it. If no row cuts the clique off,
a minimal part of it that no row cuts off becomes an *obstacle*, and the search is repeated. So if
no column is found, none exists, provided that the obstacles are confirmed in exact arithmetic.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import is_behind, trailing_zeros
from relco.search.kernels.cover import row_fitting, star_graph
from relco.search.kernels.cover.cliques import CONFLICTS, WORK, CliqueSearch, heavy_clique
from relco.search.kernels.cover.row_fitting import CUT_OFF, Workspace, fit_row, is_separable
from relco.search.kernels.cover.star_graph import POINTS, VERTICES, Duals, StarGraph, forbid
from relco.search.kernels.jit import kernel, leaf

# The work between two pauses, in words of bit sets, and what fitting a row counts for.
_PAUSE_AFTER, _WORK_OF_A_FIT = 5_000_000, 20_000
#: The most obstacles that one call of `price` adds.
MOST_NEW_OBSTACLES = _PAUSE_AFTER // _WORK_OF_A_FIT + 2


class NearestPoints(NamedTuple):
    """Star s has the centre `centres[s]`, and the nearest z `points[start[s] : start[s + 1]]`."""

    centres: Array
    start: Array
    points: Array


class Obstacles(NamedTuple):
    """The obstacles found so far, as a linked list for each star. The lists end in -1.

    Attributes:
        points: For each obstacle its points of Y, filled up with -1.
        star: Its star.
        size: Its one entry is the number of obstacles.
    """

    points: Array
    star: Array
    previous: Array
    latest: Array
    size: Array


class Columns(NamedTuple):
    """What `price` finds: each column's centre and truth table, and which obstacles it has used."""

    centres: Array
    tables: Array
    used: Array


@leaf
def _clique_points(graph: StarGraph, clique: Array, out: Array) -> int:
    """Write the points z of a clique to `out`, and return their number."""
    count = 0
    for u in range(graph.sizes[POINTS]):
        word = clique[u >> 6]
        for v in range(graph.sizes[POINTS], graph.sizes[VERTICES]):
            word |= graph.members[v, u >> 6] * (clique[v >> 6] >> (v & 63) & 1)
        out[count] = graph.points[u]
        count += word >> (u & 63) & 1
    return count


@leaf
def _extend(
    space: Workspace,
    centre: int,
    clique: Array,
    others: Array,
    failures: int,
    forbidden: Array,
    table: Array,
) -> None:
    """Fit a row to a separable clique and then to `others` in order, and write its truth table.

    Where the row cuts off a whole forbidden set, one point of that is left out of the table, and so
    are the points that have it between themselves and the centre.
    """
    size, nearest = 0, space.nearest[: space.state[row_fitting.NEAREST]]
    for at in range(len(clique) + len(others)):
        z = clique[at] if at < len(clique) else others[at - len(clique)] ^ centre
        if not is_behind(z, nearest):
            space.points[size], space.priority[size] = z, -at
            size += 1
    space.state[row_fitting.POINTS] = size
    fit_row(space, failures, space.cut)
    n, slack = space.n, space.priority
    slack[0] = -space.table[n, n + 1]
    for z in range(1, len(table)):
        slack[z] = slack[z & z - 1] + space.table[trailing_zeros(z), n + 1]
    for points in forbidden:
        whole, spare = True, -1
        for y in points:
            if y >= 0:
                whole &= slack[y ^ centre] < CUT_OFF
                implied = False
                for z in clique:
                    implied |= (y ^ centre) & ~z == 0
                spare = spare if implied else y ^ centre
        if whole:
            for z in range(len(table)):
                if spare & ~z == 0:
                    slack[z] = 0
    for z in range(len(table)):
        table[z ^ centre] = slack[z] < CUT_OFF


@leaf
def _add_obstacle(space: Workspace, obstacles: Obstacles, s: int, centre: int, size: int) -> bool:
    """Shrink the first points of `space.chosen` with a deletion filter. False if too many stay."""
    chosen, j = space.chosen, obstacles.size[0]
    for at in range(size - 1, -1, -1):
        chosen[at], chosen[size - 1] = chosen[size - 1], chosen[at]
        size -= not is_separable(space, size - 1)
    if size > obstacles.points.shape[1]:
        return False
    for at in range(obstacles.points.shape[1]):
        obstacles.points[j, at] = chosen[at] ^ centre if at < size else -1
    obstacles.star[j], obstacles.previous[j], obstacles.latest[s] = s, obstacles.latest[s], j
    obstacles.size[0] += 1
    return True


@kernel
def price(
    space: Workspace,
    graph: StarGraph,
    search: CliqueSearch,
    nearest: NearestPoints,
    obstacles: Obstacles,
    stars: Array,
    duals: Duals,
    capacity: int,
    forbidden: Array,
    others: Array,
    failures: int,
    out: Columns,
) -> tuple[int, int, bool]:
    """Look for a column that is heavier than `capacity` in each star, until `out` is full.

    No column holds a whole row of `forbidden`. Columns are extended by the points `others`, until
    `failures` of them did not fit. Returns the number of stars done, which may be fewer after much
    work, the number of columns, and whether the stars without one were searched completely.
    """
    count = search.counters[WORK] = 0
    complete, clique = True, np.zeros(len(graph.points) + 1, np.int64)
    origin = np.zeros(len(search.used), np.int64)
    for done in range(len(stars)):
        if count == len(out.centres) or search.counters[WORK] > _PAUSE_AFTER:
            return done, count, complete
        s = stars[done]
        centre, own = nearest.centres[s], nearest.points[nearest.start[s] : nearest.start[s + 1]]
        if star_graph.collect(graph, duals, centre, own) <= capacity:
            continue
        star_graph.connect(graph, own)
        search.counters[WORK] += len(own) ** 2 * graph.sizes[POINTS] // 4
        search.counters[CONFLICTS], last = 0, len(search.sets) - obstacles.points.shape[1]
        if forbidden.size > last:
            complete = False
            continue
        for points in forbidden:
            origin[search.counters[CONFLICTS]] = -1
            forbid(graph, search, centre, points)
        j, known = obstacles.latest[s], -1
        while True:
            while j > known and search.start[search.counters[CONFLICTS]] <= last:
                origin[search.counters[CONFLICTS]] = j
                forbid(graph, search, centre, obstacles.points[j])
                if obstacles.points[j, 2] < 0:  # A pair removes edges, so it always counts.
                    out.used[j] = True
                j = obstacles.previous[j]
            crowded, known = j > known, obstacles.latest[s]
            for at in range(search.counters[CONFLICTS]):
                search.used[at] = False
            weights = graph.weights[: graph.sizes[VERTICES]]
            weight = heavy_clique(graph.adjacent, weights, capacity, search)
            if weight <= 0:
                complete &= weight == 0
                for at in range(search.counters[CONFLICTS]):
                    if search.used[at] and origin[at] >= 0:
                        out.used[origin[at]] = True
                break
            search.counters[WORK] += _WORK_OF_A_FIT
            size = _clique_points(graph, search.best, clique)
            for at in range(len(own)):
                space.nearest[at] = own[at]
            for at in range(size):
                space.chosen[at] = clique[at]
            space.state[row_fitting.CENTRE], space.state[row_fitting.NEAREST] = -1, len(own)
            if is_separable(space, size):
                table = out.tables[count]
                _extend(space, centre, clique[:size], others, failures, forbidden, table)
                out.centres[count] = centre
                count += 1
                break
            if crowded or not _add_obstacle(space, obstacles, s, centre, size):
                complete = False
                break
            if search.counters[WORK] > _PAUSE_AFTER:
                return done, count, complete
            j = obstacles.latest[s]
    return len(stars), count, complete
