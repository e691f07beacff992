"""Tabu search for one integer row. What it finds is only proposed.

Points are the columns of their arrays, so that a change of one coefficient reads one array row.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import random_below
from relco.search.kernels.jit import kernel, leaf

# A cost that no row has.
_NEVER = 1 << 62
# Random moves of two coefficients that are tried for each coefficient, besides all moves of one.
_PAIRS = 3
# Points of X on which a move is judged before all of X is looked at.
_MOST_TIGHT = 64
# Weights are multiplied by this, so that integer division leaves a slope. A shortfall counts only
# up to the second, which prevents an overflow.
_RESOLUTION, _MOST_SHORT = 16, 1 << 20


class Cover(NamedTuple):
    """The state of the local search.

    Attributes:
        X: The points of X.
        Y: The points to cut off.
        normals: One row of coefficients for each inequality.
        sides: The maximum of each normal over X.
        times: How many rows cut off each point.
        owners: The sum of the numbers of those rows, which names the row if there is only one.
        weights: The weight of each point, which grows while it is uncut.
        limits: The least and the greatest coefficient.
        centre: The mean of X.
        random: The state of the random number generator.
    """

    X: Array
    Y: Array
    normals: Array
    sides: Array
    times: Array
    owners: Array
    weights: Array
    limits: Array
    centre: Array
    random: Array


@kernel
def values_at(points: Array, normal: Array) -> Array:
    values = np.zeros(points.shape[1], np.int64)
    for j in range(len(normal)):
        if normal[j]:
            factor, line = normal[j], points[j]
            for p in range(len(values)):
                values[p] += factor * line[p]
    return values


@leaf
def _add(values: Array, line: Array, times: int) -> None:
    for p in range(len(values)):
        values[p] += times * line[p]


@leaf
def maximum(values: Array, first: Array, s: int, second: Array, t: int) -> int:
    """The greatest of the values after a move that adds s and t to two coefficients."""
    top = values[0] + s * first[0] + t * second[0]
    for p in range(len(values)):
        top = max(top, values[p] + s * first[p] + t * second[p])
    return int(top)


@leaf
def _cost(
    values: Array, first: Array, s: int, second: Array, t: int, side: int, flat: Array, slope: Array
) -> int:
    """The penalty for the points that are not cut off after a move."""
    total = 0
    for p in range(len(values)):
        short = side - values[p] - s * first[p] - t * second[p]
        total += flat[p] + slope[p] * min(short, _MOST_SHORT) if short >= 0 else 0
    return total


@leaf
def largest(normal: Array) -> int:
    top = 1
    for value in normal:
        top = max(top, abs(value))
    return top


@kernel
def _penalties(weights: Array, points: Array, kept: int, top: int) -> tuple[Array, Array]:
    """What each point costs if it is not cut off, and what it costs for each unit of shortfall.

    The first point outweighs the other `kept` ones together. Only these have a slope, which guides
    the search back to them.
    """
    flat, slope = np.zeros(len(points), np.int64), np.zeros(len(points), np.int64)
    for p in range(len(points)):
        flat[p] = _RESOLUTION * weights[points[p]]
        if 0 < p < kept:
            slope[p] = flat[p] // top + 1
            flat[0] += flat[p]
    slope[0] = flat[0]
    return flat, slope


@kernel
def tabu_search(cover: Cover, points: Array, kept: int, normal: Array, moves: int) -> None:
    """Change a normal so that it cuts off points[0], and as much weight of the others as it can.

    A move changes one or two coefficients. It is first judged on the points of X that were maximal
    before, and only a move that then seems best is evaluated on all of X.
    """
    X, random, d = cover.X, cover.random, len(normal)
    low, high = cover.limits[0], cover.limits[1]
    Y, top = np.empty((d, len(points)), np.int64), largest(normal)
    for j in range(d):
        for p in range(len(points)):
            Y[j, p] = cover.Y[j, points[p]]
    flat, slope = _penalties(cover.weights, points, kept, top)
    inside, outside, current = values_at(X, normal), values_at(Y, normal), normal.copy()
    tight, tight_values = np.zeros((d, _MOST_TIGHT), np.int64), np.zeros(_MOST_TIGHT, np.int64)
    count, frozen, least = 0, np.zeros(d, np.int64), _NEVER
    for move in range(moves + 1):
        stride = 1 + random_below(random, 1 + top // 4) * random_below(random, 2)
        best, best_side, i, s, j, t = _NEVER, 0, 0, 0, 0, 0
        shift = random_below(random, d)
        # Move 0 changes nothing, and so evaluates the normal that was given.
        for trial in range((2 + _PAIRS) * d if move else 1):
            u, du = (trial // 2 + shift) % d, stride * (1 - trial % 2 * 2) if move else 0
            v, dv = u, 0
            if trial >= 2 * d:
                v, dv = random_below(random, d), stride * (1 - 2 * random_below(random, 2))
            if (move and max(frozen[u], frozen[v]) >= move) or (dv and u == v):
                continue
            if not (low <= current[u] + du <= high and low <= current[v] + dv <= high):
                continue
            guess = -_NEVER
            if count:
                guess = maximum(tight_values[: min(count, _MOST_TIGHT)], tight[u], du, tight[v], dv)
                if _cost(outside, Y[u], du, Y[v], dv, guess, flat, slope) >= best:
                    continue
            side = maximum(inside, X[u], du, X[v], dv)
            if side > guess:
                x = 0
                while inside[x] + du * X[u, x] + dv * X[v, x] < side:
                    x += 1
                tight_values[count % _MOST_TIGHT] = inside[x]
                for axis in range(d):
                    tight[axis, count % _MOST_TIGHT] = X[axis, x]
                count += 1
            cost = _cost(outside, Y[u], du, Y[v], dv, side, flat, slope)
            if cost < best:
                best, best_side, i, s, j, t = cost, side, u, du, v, dv
        if best == _NEVER:
            continue
        for axis, step in ((i, s), (j, t)):
            if step:
                current[axis] += step
                frozen[axis] = move + random_below(random, 1 + min(d // 2, 3))
                _add(inside, X[axis], step)
                _add(outside, Y[axis], step)
                _add(tight_values, tight[axis], step)
        if outside[0] > best_side:
            lost = _cost(outside, Y[0], 0, Y[0], 0, best_side, flat, slope * 0)
            if lost < least:
                least = lost
                for axis in range(d):
                    normal[axis] = current[axis]
            if not lost:
                return
