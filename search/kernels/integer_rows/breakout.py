"""Local search for a cover of the points by a fixed number of rows, with weights on the points."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import random_below
from relco.search.kernels.integer_rows.tabu import Cover, largest, maximum, tabu_search, values_at
from relco.search.kernels.jit import entry, kernel

# Moves of one tabu search for each coefficient, to repair a row and to build one. More moves find
# better rows, and fewer leave time for more points.
_REPAIR_MOVES = 2
_FILL_MOVES = 4
# Rows that are tried for an uncut point. The last is built afresh.
_TRIES = 4
_FAILED = -(1 << 62)
# Uncut points that a row is rewarded for, besides the one that it has to cut off.
_MOST_UNCUT = 128
# Rows are ranked with up to so many per cent of noise, and a row that was tried falls back by this
# factor. Both trade the best row against variety.
_NOISE, _TRIED = 150, 4


@kernel
def _count(cover: Cover, row: int, sign: int) -> None:
    """Enter a row in `times` and `owners`, or with the sign -1 take it out."""
    values, side = values_at(cover.Y, cover.normals[row]), cover.sides[row]
    for p in range(len(values)):
        if values[p] > side:
            cover.times[p] += sign
            cover.owners[p] += sign * row


@kernel
def _replace(cover: Cover, row: int, normal: Array) -> None:
    _count(cover, row, -1)
    for j in range(len(normal)):
        cover.normals[row, j] = normal[j]
    cover.sides[row] = maximum(values_at(cover.X, normal), cover.X[0], 0, cover.X[0], 0)
    _count(cover, row, 1)


@kernel
def _scaled(cover: Cover, direction: Array, least: int) -> Array:
    """A direction rounded to a normal whose largest coefficient is random, and at least `least`."""
    low, high, longest = cover.limits[0], cover.limits[1], 1e-9
    for value in direction:
        longest = max(longest, abs(value))
    scale = (least + random_below(cover.random, max(1, 1 - low - least))) / longest
    normal = np.zeros(len(direction), np.int64)
    for j in range(len(direction)):
        normal[j] = max(low, min(high, int(np.floor(direction[j] * scale + 0.5))))
    return normal


@kernel
def _afresh(cover: Cover, point: int) -> Array:
    """A normal that points from the centre of X towards a point."""
    return _scaled(cover, cover.Y[:, point] - cover.centre, 1)


@kernel
def _refit(cover: Cover, row: int, point: int, normal: Array, moves: int) -> int:
    """Move a normal to cut off the point in the place of a row. Returns the weight gained."""
    times, size = cover.times, len(cover.times)
    points, count = np.empty(size + 1, np.int64), 1
    points[0] = point
    for p in range(size):
        if times[p] == 1 and cover.owners[p] == row:
            points[count] = p
            count += 1
    kept, start = count, random_below(cover.random, size)
    for offset in range(size):
        p = start + offset - size * (start + offset >= size)
        if not times[p] and p != point and count < kept + _MOST_UNCUT:
            points[count] = p
            count += 1
    points = points[:count]
    tabu_search(cover, points, kept, normal, moves)
    side, gain = maximum(values_at(cover.X, normal), cover.X[0], 0, cover.X[0], 0), 0
    for place in range(count):
        p, value = int(points[place]), 0
        for j in range(len(normal)):
            value += normal[j] * cover.Y[j, p]
        if value > side:
            gain += 0 if 0 < place < kept else cover.weights[p]
        elif not place:
            return _FAILED
        elif place < kept:
            gain -= cover.weights[p]
    return gain


@entry
def set_row(cover: Cover, row: int, normal: Array) -> None:
    """Put a normal in the place of a row."""
    _replace(cover, row, normal)


@entry
def fill_row(cover: Cover, row: int, point: int) -> bool:
    """Make an empty row cut off the point and many other uncut ones. False if that fails."""
    best, best_normal = 0, cover.normals[row]
    for _ in range(2):
        normal = _afresh(cover, point)
        gain = _refit(cover, row, point, normal, _FILL_MOVES * len(normal))
        if gain > best:
            best, best_normal = gain, normal
    _replace(cover, row, best_normal)
    return best > 0


@entry
def repair(cover: Cover, steps: int) -> bool:
    """Move the rows for so many steps, until they cut off every point. Returns whether they do.

    A step raises the weight of each uncut point, and has one of them cut off by the row that loses
    the least weight by it. This is the weighting scheme of the breakout method.
    """
    normals, random, (k, d) = cover.normals, cover.random, cover.normals.shape
    for _ in range(steps):
        point, uncut, losses = -1, 0, np.zeros(k)
        for p in range(len(cover.times)):
            if not cover.times[p]:
                cover.weights[p] += 1
                uncut += 1
                point = point if random_below(random, uncut) else p
            elif cover.times[p] == 1:
                losses[cover.owners[p]] += cover.weights[p]
        if not uncut:
            return True
        distances = np.zeros(k)
        for row in range(k):
            short = cover.sides[row] + 1
            for j in range(d):
                short -= normals[row, j] * cover.Y[j, point]
            distances[row] = short / largest(normals[row]) * (100 + random_below(random, _NOISE))
            losses[row] *= 100 + random_below(random, _NOISE)
        best, best_row, best_normal = _FAILED, -1, normals[0].copy()
        for attempt in range(_TRIES):
            if attempt < _TRIES - 1:
                row = int(distances.argmin())
                distances[row] *= _TRIED
                normal = normals[row].copy()
                if not random_below(random, 3):
                    normal = _scaled(cover, normal * 1.0, largest(normal))
            else:
                row, normal = int(losses.argmin()), _afresh(cover, point)
            gain = _refit(cover, row, point, normal, _REPAIR_MOVES * d)
            if gain > best:
                best, best_row, best_normal = gain, row, normal
        if best_row >= 0:
            _replace(cover, best_row, best_normal)
    return False
