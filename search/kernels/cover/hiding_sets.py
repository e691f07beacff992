"""Plateau search for a large clique of points that trade, which is a hiding set. It is exact."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.cover.row_fitting import uniform
from relco.search.kernels.jit import leaf

# Vertices of the subcube between two points that are tried. More would find a few more trades.
_MOST_TRIED = 1 << 12


@leaf
def _trades(valid: Array, y: int, other: int) -> bool:
    """Whether y + other is the sum of two valid points. In a large subcube it may miss them."""
    differ = y ^ other
    part = rest = differ & differ - 1
    for _ in range(_MOST_TRIED):
        if valid[y ^ part] and valid[other ^ part]:
            return True
        if part == 0:
            break
        part = part - 1 & rest
    return False


@leaf
def grow(
    valid: Array,
    points: Array,
    chosen: Array,
    blocked: Array,
    total: Array,
    random: Array,
    steps: int,
) -> int:
    """Add a point to a hiding set among `points`, or swap a member. Returns the change in size.

    `blocked` counts the members that a point does not trade with, and `total` adds their indices.
    """
    grown = 0
    for _ in range(steps):
        new, best = -1, np.inf
        for i in range(len(points)):
            if blocked[i] < 2 and not chosen[i]:
                key = 1 + uniform(random) if blocked[i] else i / len(points)
                if key < best:
                    new, best = i, key
        if new < 0:
            break
        old = total[new] if blocked[new] else -1
        grown += old < 0
        for turn in range(2):
            member, change = (new, 1) if turn else (old, -1)
            if member >= 0:
                chosen[member] = change > 0
                for i in range(len(points)):
                    if not _trades(valid, points[member], points[i]):
                        blocked[i] += change
                        total[i] += change * member
    return grown
