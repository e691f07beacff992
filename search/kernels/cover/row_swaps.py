"""Compiled loops of the local search, which swaps one row for another until Y is cut off.

This is the weighting local search for set cover: points that stay uncut grow heavier, and the swap
that leaves the least weight uncut is made, unless it is tabu. The new row comes from a pool of good
sets, or is fitted on the spot.
"""

from __future__ import annotations

from typing import NamedTuple, cast

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.cover import row_fitting
from relco.search.kernels.cover.column_pool import Pool
from relco.search.kernels.cover.row_fitting import IN_X, IN_Y, Workspace, list_star, uniform
from relco.search.kernels.jit import leaf

#: The entries of `Cover.counters`: rows in use, uncut points, the end of `points`, steps made, and
#: the two rows that are newest.
ROWS, UNCUT, END, STEPS, NEWEST, NEXT_NEWEST = range(6)
#: In `Cover.owner`, for a point that no row cuts off or that several do. Rows come after these.
NO_ROW, SEVERAL, FIRST = range(3)

# As numpy integers these share one compiled version of a kernel, where literals get one each.
# `_FAILURES` points may fail to fit before a row is taken as it is: larger rows against time.
IN, OUT, _FAILURES = cast(list[int], list(np.array([1, -1, 12])))

_NEVER = 1 << 60
# The sets of the pool that one step compares: better steps against more of them.
_LOOKED_AT = 200
# The steps for which a set that was given up may not return, which keeps the search from cycling.
_TABU_STEPS = 3
# A sign is flipped if so many of the row's points, less a random amount, agree with y there. They
# are counted in a sample of about this size.
_AGREEMENT, _SAMPLE = 0.48, 128
# The chance of trying a new centre next to y where no old row can reach y: variety against time.
_NEW_CENTRE = 0.25
# Factors on the weight of a point that one other row cuts off, or several. They put such points
# after all that the row is needed for.
_SECOND, _LAST = 1e-9, 1e-18


class Cover(NamedTuple):
    """The rows of the search, each as its centre and a slice of `points`.

    Attributes:
        source: For each row, its index in the pool, or -1.
        weight: For each point, the cost of leaving it uncut.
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


@leaf
def apply(cover: Cover, row: int, change: int) -> None:
    """Put a row into force (`IN`) or take it out (`OUT`)."""
    owner, loss, uncut, place = cover.owner, cover.loss, cover.uncut, cover.place
    times, total, weight, counters = cover.times, cover.total, cover.weight, cover.counters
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


@leaf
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


@leaf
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
        # If many points that the row cuts off agree with y in coordinate j, that coefficient is
        # probably small: flip its sign.
        start, size = cover.start[row], cover.size[row]
        margin = uniform(random) * uniform(random) / 2
        for j in range(n):
            if (centre ^ y) >> j & 1:
                near = seen = 0
                for at in range(start, start + size, 1 + size // _SAMPLE):
                    near += (cover.points[at] ^ y) >> j & 1 == 0
                    seen += 1
                if near >= seen * (_AGREEMENT - margin):
                    centre ^= 1 << j
    if space.kind[centre] == IN_X:
        centre = y
    list_star(space, centre)
    if space.mark[y ^ centre] != space.state[row_fitting.STAMP]:
        if uniform(random) > _NEW_CENTRE:
            return 0
        centre, row = y ^ 1 << int(uniform(random) * n), NO_ROW
        centre = y if space.kind[centre] == IN_X else centre
        list_star(space, centre)
    for at in range(space.state[row_fitting.POINTS]):
        p = space.points[at] ^ centre
        key = cover.weight[p] * (1 + uniform(random))
        if owner[p] != row and owner[p] != NO_ROW:
            key *= _LAST if owner[p] == SEVERAL else _SECOND
        space.priority[at] = np.inf if p == y else key
    return row_fitting.fit_row(space, _FAILURES, out)


@leaf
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
        # The newest row is tabu, and half of the time the one before it too.
        tabu = counters[NEWEST] if counters[ROWS] > 2 else NO_ROW
        is_longer = counters[ROWS] > 4 and uniform(random) < 0.5
        also_tabu = counters[NEXT_NEWEST] if is_longer else NO_ROW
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
                new = pooled[start[j] : start[j + 1]]
                gain, row = _best_swap(new, owner, weight, loss, shared, cheapest)
                if gain > best:
                    best, leaving, source = gain, row, j
        for _ in range(int((fits if source >= 0 else max(fits, 2.0)) + uniform(random))):
            out = points[end + room :]
            found = _refit(space, cover, y, monotone, out)
            gain, row = _best_swap(out[:found], owner, weight, loss, shared, cheapest)
            if found and gain > best:
                best, leaving, source, centre, size = (
                    gain,
                    row,
                    -1,
                    space.state[row_fitting.CENTRE],
                    found,
                )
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
        if best <= 0:
            for at in range(counters[UNCUT]):
                weight[cover.uncut[at]] += 1
