"""The linear program on which the colouring method rests, by the revised simplex method.

It is the l1-distance between conv(X) and the hull of some points of Y, and its dual is the row with
the widest margin. It has d + 2 equations, and its columns are the rows of `table`: ±e_j, then
(-x, 0, 1) for x in X, then (y, 1, 0) for y in Y.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import leaf

TOLERANCE = 1e-9
# Up to this many columns, pricing them all at every pivot is cheaper than keeping candidates.
_FEW_COLUMNS = 48
# Candidates that one full pricing takes from X, and from Y. More mean fewer full pricings, but
# dearer pivots.
_BLOCKS = 8


class Program(NamedTuple):
    """The linear program with its workspace. Point i of Y is column `first + i`.

    Attributes:
        table: The columns, one a row.
        costs: The cost of each column.
        first: The first column of Y.
        margin: The least distance at which a row counts as cutting off a point.
        stop: A flag by which another thread makes every solve give up at once.
        inside: The points of X, one a column, which lets the processor price several at once.
        gains: Room for the reduced costs of X.
        candidates: The columns for partial pricing. Entry 0 counts those added since `start`.
        inverse: The inverse of the basis.
        values: The basic variables, followed by the determinant of the basis.
        basis: The basic columns.
        prices: The dual solution.
        step: The entering column, in terms of the basis.
    """

    table: Array
    costs: Array
    first: int
    margin: float
    stop: Array
    inside: Array
    gains: Array
    candidates: Array
    inverse: Array
    values: Array
    basis: Array
    prices: Array
    step: Array


def program(X: Array, margin: float, monotone: bool, stop: Array) -> Program:
    """The program for a float array of points, as yet without points of Y."""
    d = X.shape[1]
    first = 2 * d + len(X)
    table = np.zeros((first, d + 2))
    table[:d, :d], table[d : 2 * d, :d] = np.eye(d), -np.eye(d)
    table[2 * d :, :d], table[2 * d :, d + 1] = -X, 1
    costs = np.zeros(first)
    costs[: d if monotone else 2 * d] = 1
    candidates, basis = np.zeros(1 + 4 * _BLOCKS + 2 * d, np.int64), np.zeros(d + 2, np.int64)
    pricing = np.ascontiguousarray(X.T), np.zeros(len(X)), candidates
    simplex = np.zeros((d + 2, d + 2)), np.zeros(d + 3), basis, np.zeros(d + 2), np.zeros(d + 2)
    return Program(
        table, costs, first, max(TOLERANCE, margin - TOLERANCE), stop, *pricing, *simplex
    )


def with_points(lp: Program, place: int, Y: Array) -> Program:
    """The program with these points of Y from index `place` on. Its table grows by doubling."""
    begin, d = lp.first + place, Y.shape[1]
    if begin + len(Y) > len(lp.table):
        spare = len(Y) + place
        table = np.concatenate([lp.table[:begin], np.zeros((spare, d + 2))])
        lp = lp._replace(table=table, costs=np.append(lp.costs[:begin], np.zeros(spare)))
    lp.table[begin : begin + len(Y), :d] = Y
    lp.table[begin : begin + len(Y), d] = 1
    return lp


@leaf
def start(lp: Program, point: int) -> None:
    """Set up the basis that joins one point of Y to the first point of X."""
    d = lp.table.shape[1] - 2
    y, x = lp.first + point, 2 * d
    for i in range(d + 2):
        for j in range(d + 2):
            lp.inverse[i, j] = 0.0
    for j in range(d):
        gap = lp.table[y, j] + lp.table[x, j]
        side = -1.0 if gap > 0 else 1.0
        lp.basis[j] = d + j if gap > 0 else j
        lp.values[j] = abs(gap)
        lp.inverse[j, j] = side
        lp.inverse[j, d] = -side * lp.table[y, j]
        lp.inverse[j, d + 1] = -side * lp.table[x, j]
    lp.basis[d], lp.basis[d + 1] = y, x
    lp.inverse[d, d] = lp.inverse[d + 1, d + 1] = 1.0
    lp.values[d] = lp.values[d + 1] = lp.values[d + 2] = 1.0
    lp.candidates[0] = 0


@leaf
def add_candidate(candidates: Array, column: int) -> None:
    """Add a column to those that are priced first. A full list forgets its oldest column."""
    candidates[1 + candidates[0] % (len(candidates) - 1)] = column
    candidates[0] += 1


@leaf
def _price_all(lp: Program, members: Array, size: int) -> int:
    """The column of X or of the members that gains the most, or -1.

    The best column of each of several blocks becomes a candidate.
    """
    table, prices, inside, gains = lp.table, lp.prices, lp.inside, lp.gains
    d, count = inside.shape
    for at in range(count):
        gains[at] = prices[d + 1]
    for j in range(d):
        price = prices[j]
        for at in range(count):
            gains[at] -= price * inside[j, at]
    entering, best = -1, TOLERANCE / 10
    for block in range(2 * _BLOCKS):
        column, most = -1, TOLERANCE / 10
        if block < _BLOCKS:
            for at in range(block * count // _BLOCKS, (block + 1) * count // _BLOCKS):
                if gains[at] > most:
                    column, most = 2 * d + at, gains[at]
        else:
            for at in range(block - _BLOCKS, size, _BLOCKS):
                other = lp.first + members[at]
                gain = prices[d] - lp.costs[other]
                for j in range(d):
                    gain += prices[j] * table[other, j]
                if gain > most:
                    column, most = other, gain
        if column >= 0:
            add_candidate(lp.candidates, column)
        if most > best:
            entering, best = column, most
    return entering


@leaf
def optimize(lp: Program, members: Array, size: int) -> bool:
    """Pivot on from the current basis. Whether one row seems to cut off `members[:size]`."""
    table, costs, inverse, values = lp.table, lp.costs, lp.inverse, lp.values
    basis, prices, step, candidates = lp.basis, lp.prices, lp.step, lp.candidates
    d, count = lp.inside.shape
    width, few = d + 2, count + size <= _FEW_COLUMNS
    for _ in range(60 * width):
        for j in range(width):
            prices[j] = 0.0
        for i in range(width):
            if costs[basis[i]] > 0:
                for j in range(width):
                    prices[j] += costs[basis[i]] * inverse[i, j]
        if prices[width - 2] + prices[width - 1] < lp.margin or lp.stop[0]:
            return False
        entering, best = -1, TOLERANCE / 10
        for j in range(d):
            if prices[j] - costs[j] > best:
                entering, best = j, prices[j] - costs[j]
            if -prices[j] - costs[d + j] > best:
                entering, best = d + j, -prices[j] - costs[d + j]
        for at in range(count + size if few else min(candidates[0], len(candidates) - 1)):
            if few:
                column = 2 * d + at if at < count else lp.first + members[at - count]
            else:
                column = candidates[1 + at]
            gain = -costs[column]
            for j in range(width):
                gain += prices[j] * table[column, j]
            if gain > best:
                entering, best = column, gain
        if entering < 0 and not few:
            entering = _price_all(lp, members, size)
        if entering < 0:
            return True
        leaving, ratio = -1, np.inf
        for i in range(width):
            total = 0.0
            for j in range(width):
                total += inverse[i, j] * table[entering, j]
            step[i] = total
            # The small shift prefers a large pivot among ties, which also ends most stalls.
            if total > TOLERANCE and (values[i] + 1e-13) / total < ratio:
                leaving, ratio = i, (values[i] + 1e-13) / total
        if leaving < 0:
            return False
        pivot = step[leaving]
        values[width] *= pivot
        values[leaving] /= pivot
        for j in range(width):
            inverse[leaving, j] /= pivot
        for i in range(width):
            if i != leaving and step[i] != 0:
                values[i] = max(0.0, values[i] - step[i] * values[leaving])
                for j in range(width):
                    inverse[i, j] -= step[i] * inverse[leaving, j]
        basis[leaving] = entering
    return False


@leaf
def store_row(lp: Program, row: Array) -> None:
    """Write the optimal row as (a, threshold): it cuts off y if a·y >= threshold."""
    d = lp.table.shape[1] - 2
    for j in range(d):
        row[j] = -lp.prices[j]
    row[d] = lp.margin * (1 - TOLERANCE) - lp.prices[d + 1]


@leaf
def cuts_off(lp: Program, row: Array, point: int) -> bool:
    """Whether a stored row seems to cut off a point."""
    d = len(row) - 1
    total = 0.0
    for j in range(d):
        total += row[j] * lp.table[lp.first + point, j]
    return bool(total >= row[d])
