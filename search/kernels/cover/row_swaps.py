"""Compiled loops of the local search, which swaps one row for another until Y is cut off.

This is the weighting local search for set cover: points that stay uncut grow heavier, and the swap
that leaves the least weight uncut is made, unless it is tabu. The new row comes from a pool of good
sets, or is fitted on the spot.
"""

from __future__ import annotations

from typing import NamedTuple, cast

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.cover.column_pool import Pool
from relco.search.kernels.cover.row_fitting import (
    CENTRE,
    IN_X,
    IN_Y,
    POINTS,
    STAMP,
    Workspace,
    fit_row,
    list_star,
    uniform,
)
from relco.search.kernels.jit import kernel

#: The entries of `Cover.counters`: rows in use, uncut points, the end of `points`, steps made, and
#: the two rows that are newest.
ROWS, UNCUT, END, STEPS, NEWEST, NEXT_NEWEST = range(6)
#: In `Cover.owner`, for a point that no row cuts off or that several do. Rows come after these.
NO_ROW, SEVERAL, FIRST = range(3)

# As numpy integers these share one compiled version of a kernel, where literals get one each.
IN, OUT, _FAILURES = cast(list[int], list(np.array([1, -1, 12])))

_NEVER = 1 << 60
# The sets of the pool that one step compares: better steps against more of them.
_LOOKED_AT = 200
# The steps for which a set that was given up may not return, which keeps the search from cycling.
_TABU_STEPS = 3


class Cover(NamedTuple):
    """The rows of the search, each as its centre and a slice of `points`.

    Attributes:
        source: For each row, its index in the pool, or -1.
        loss: For each row, the weight that it alone cuts off.
        shared: Room for the part of each row's loss that a new row cuts off too.
        times: For each point, how many rows cut it off.
        total: For each point, the sum of the indices of those rows.
        owner: For each point, the only row that cuts it off, or `NO_ROW` or `SEVERAL`.
        uncut: The points that no row cuts off. `place` says where each stands in this list.
    """

    centre: Array
    start: Array
    size: Array
    source: Array
    loss: Array
    shared: Array
    points: Array
    times: Array
    total: Array
    owner: Array
    weight: Array
    uncut: Array
    place: Array
    counters: Array


@kernel
def apply(cover: Cover, row: int, change: int) -> None:
    """Put a row into force (`IN`) or take it out (`OUT`)."""
    owner, loss, uncut, place, counters = (
        cover.owner,
        cover.loss,
        cover.uncut,
        cover.place,
        cover.counters,
    )
    times, total, weight = cover.times, cover.total, cover.weight
    for p in cover.points[cover.start[row] : cover.start[row] + cover.size[row]]:
        if times[p] == 0:
            counters[UNCUT] -= 1
            last = uncut[counters[UNCUT]]
            uncut[place[p]], place[last] = last, place[p]
        times[p] += change
        total[p] += change * row
        loss[owner[p]] -= weight[p]
        owner[p] = SEVERAL if times[p] > 1 else total[p]
        loss[owner[p]] += weight[p]
        if times[p] == 0:
            uncut[counters[UNCUT]], place[p] = p, counters[UNCUT]
            counters[UNCUT] += 1


@kernel
def _best_swap(
    points: Array, owner: Array, weight: Array, loss: Array, shared: Array, cheapest: int
) -> tuple[int, int]:
    """The best gain in weight from swapping these points in, and the row to give up for it."""
    for p in points:
        shared[owner[p]] += weight[p]
    gain, row, least = shared[NO_ROW], cheapest, loss[cheapest]
    for p in points:
        other = owner[p]
        if loss[other] - shared[other] < least:
            row, least = other, loss[other] - shared[other]
        shared[other] = 0
    return gain - least, row


@kernel
def _refit(space: Workspace, cover: Cover, y: int, monotone: bool, out: Array) -> int:
    """Refit a row near y so that it takes y too. Returns its size, or 0."""
    n, random, owner = space.n, space.state, cover.owner
    row, p = FIRST + int(uniform(random) * cover.counters[ROWS]), y
    for turn in range(3 * n):
        p = (p if turn % 3 else y) ^ 1 << int(uniform(random) * n)
        if space.kind[p] == IN_Y and owner[p] >= FIRST:
            row = owner[p]
            break
    centre = cover.centre[row]
    if not monotone:
        # A bit on which the row's points are split has little weight, and may turn towards y.
        start, size = cover.start[row], cover.size[row]
        margin = uniform(random) * uniform(random) / 2
        for j in range(n):
            if (centre ^ y) >> j & 1:
                near = seen = 0
                for at in range(start, start + size, 1 + size // 128):
                    near += (cover.points[at] ^ y) >> j & 1 == 0
                    seen += 1
                if near >= seen * (0.48 - margin):
                    centre ^= 1 << j
    if space.kind[centre] == IN_X:
        centre = y
    list_star(space, centre)
    if space.mark[y ^ centre] != space.state[STAMP]:
        if uniform(random) > 0.25:
            return 0
        centre, row = y ^ 1 << int(uniform(random) * n), NO_ROW
        centre = y if space.kind[centre] == IN_X else centre
        list_star(space, centre)
    for at in range(space.state[POINTS]):
        p = space.points[at] ^ centre
        key = cover.weight[p] * (1 + uniform(random))
        if owner[p] != row and owner[p] != NO_ROW:
            key *= 1e-18 if owner[p] == SEVERAL else 1e-9
        space.priority[at] = np.inf if p == y else key
    return fit_row(space, _FAILURES, out)


@kernel
def swap(
    space: Workspace, cover: Cover, pool: Pool, steps: int, fits: float, monotone: bool, room: int
) -> None:
    """Make so many swaps, or fewer if Y is cut off or `cover.points` is full.

    Each step also tries `fits` newly fitted rows on average. One row has at most `room` points.
    """
    counters, loss, weight, points = cover.counters, cover.loss, cover.weight, cover.points
    owner, shared, random = cover.owner, cover.shared, space.state
    start, pooled, holding, removed = pool.start, pool.points, pool.holding, pool.removed
    for _ in range(steps):
        end = counters[END]
        if counters[UNCUT] == 0 or end + 2 * room > len(points):
            return
        counters[STEPS] += 1
        y = cover.uncut[int(uniform(random) * counters[UNCUT])]
        # A row that has just come in may not go at once.
        tabu = counters[NEWEST] if counters[ROWS] > 2 else NO_ROW
        also_tabu = (
            counters[NEXT_NEWEST] if counters[ROWS] > 4 and uniform(random) < 0.5 else NO_ROW
        )
        loss[tabu] += _NEVER
        loss[also_tabu] += _NEVER
        loss[NO_ROW] = loss[SEVERAL] = _NEVER
        cheapest, least = FIRST, 4 * _NEVER
        for row in range(FIRST, FIRST + counters[ROWS]):
            if loss[row] < least:
                cheapest, least = row, loss[row]
        best, leaving, source, centre, size = -_NEVER, 0, -1, 0, 0
        low, count = pool.first[y], pool.first[y + 1] - pool.first[y]
        offset = int(uniform(random) * count)
        for turn in range(min(count, _LOOKED_AT)):
            j = holding[low + offset + turn - (count if offset + turn >= count else 0)]
            if counters[STEPS] - removed[j] > _TABU_STEPS:
                gain, row = _best_swap(
                    pooled[start[j] : start[j + 1]], owner, weight, loss, shared, cheapest
                )
                if gain > best:
                    best, leaving, source = gain, row, j
        for _ in range(int((fits if source >= 0 else max(fits, 2.0)) + uniform(random))):
            out = points[end + room :]
            found = _refit(space, cover, y, monotone, out)
            gain, row = _best_swap(out[:found], owner, weight, loss, shared, cheapest)
            if found and gain > best:
                best, leaving, source, centre, size = gain, row, -1, space.state[CENTRE], found
                for at in range(found):
                    points[end + at] = out[at]
        loss[tabu] -= _NEVER
        loss[also_tabu] -= _NEVER
        if source >= 0:
            centre, size = pool.centre[source], start[source + 1] - start[source]
            for at in range(size):
                points[end + at] = pooled[start[source] + at]
        if size:
            apply(cover, leaving, OUT)
            if cover.source[leaving] >= 0:
                removed[cover.source[leaving]] = counters[STEPS]
            cover.centre[leaving], cover.source[leaving] = centre, source
            cover.start[leaving], cover.size[leaving], counters[END] = end, size, end + size
            apply(cover, leaving, IN)
            counters[NEWEST], counters[NEXT_NEWEST] = leaving, counters[NEWEST]
        for at in range(counters[UNCUT] if best <= 0 else 0):
            weight[cover.uncut[at]] += 1
