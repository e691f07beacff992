"""The steps of the local search for rows whose images under a group are rows too.

The program's points come in orbits of `order` consecutive points. A row and its images cut off a
whole orbit if the row itself cuts off any one of its points.
"""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import random_below
from relco.search.kernels.colouring.distance import Program, cuts_off, start, store_row
from relco.search.kernels.colouring.row_moves import refit
from relco.search.kernels.jit import entry, leaf


@leaf
def _highest_points(lp: Program, row: Array, order: int, highest: Array, cut: Array) -> None:
    """For each orbit, the point at which the row is greatest, and whether it is cut off."""
    for orbit in range(len(highest)):
        top = -np.inf
        for point in range(orbit * order, (orbit + 1) * order):
            value = 0.0
            for j in range(len(row) - 1):
                value += row[j] * lp.table[lp.first + point, j]
            if value > top:
                top, highest[orbit] = value, point
        cut[orbit] = cuts_off(lp, row, highest[orbit])


@entry
def move_rows(
    lp: Program, rows: Array, weights: Array, random: Array, order: int, steps: int
) -> int:
    """Move rows until they cut off a point of each orbit. Returns the steps left, or -1.

    A step is as in `row_moves.move_rows`. Each row is tried on two points of an uncut orbit: the
    one that it comes nearest to cutting off, and a random one. There is a weight for each point.
    """
    k, orbits = len(rows), len(weights) // order
    highest, cut = np.zeros((k, orbits), np.int64), np.zeros((k, orbits), np.bool_)
    members, cover = np.zeros(orbits + 1, np.int64), np.zeros(orbits, np.int64)
    best = np.zeros(rows.shape[1])
    for colour in range(k):
        _highest_points(lp, rows[colour], order, highest[colour], cut[colour])
    for left in range(steps - 1, -1, -1):
        uncut = 0
        for orbit in range(orbits):
            cover[orbit] = 0
            for colour in range(k):
                cover[orbit] += cut[colour, orbit]
            if cover[orbit] == 0:
                members[uncut] = orbit
                uncut += 1
                for point in range(orbit * order, (orbit + 1) * order):
                    weights[point] += 1.0
        if uncut == 0:
            return left
        target, offset = members[random_below(random, uncut)], random_below(random, k)
        chosen, least = -1, np.inf
        for turn in range(2 * k):
            colour, count = (turn + offset) % k, 1
            members[0] = highest[colour, target]
            if turn >= k:
                members[0] = target * order + random_below(random, order)
            for orbit in range(orbits):
                if cover[orbit] == 1 and cut[colour, orbit]:
                    members[count] = highest[colour, orbit]
                    count += 1
            start(lp, members[0])
            lost = refit(lp, weights, members, count, least)
            if lost < least:
                chosen, least = colour, lost
                store_row(lp, best)
            if least == 0:
                break
        if chosen >= 0:
            for j in range(len(best)):
                rows[chosen, j] = best[j]
            _highest_points(lp, best, order, highest[chosen], cut[chosen])
    return -1
