"""Subsets of {0,1}^n as Boolean arrays. An index has the first coordinate as its highest bit."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import compress, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.geometry.points import PointSet, bounding_box, sorted_points

Array = NDArray[Any]

#: The most coordinates for which a truth table is built.
MAX_BITS = 20


def truth_table(points: PointSet) -> Array | None:
    """For each vertex of the cube, whether it is in the set. None if a point is no vertex."""
    n = points.dimension
    if not all(low >= 0 and high <= 1 for low, high in bounding_box(points)):
        return None
    table = np.zeros(1 << n, bool)
    table[points.to_numpy() @ (1 << np.arange(n - 1, -1, -1))] = True
    return table


def values(a: Sequence[int]) -> Array:
    """a·x for every point x of the cube, with no overflow."""
    if sum(map(abs, a)) < 2**61 and len(a) <= MAX_BITS // 2:
        return _coordinates(len(a)) @ np.array(a, np.int64)
    found = np.zeros(1, np.int64 if sum(map(abs, a)) < 2**61 else object)
    for value in reversed(a):
        found = np.concatenate([found, found + value])
    return found


def coordinates(points: Array, n: int) -> Array:
    """The 0/1 vectors of the points, one a row."""
    return np.asarray(points, np.int64)[:, None] >> np.arange(n - 1, -1, -1) & 1


def point_set(table: Array) -> PointSet:
    """The points at which a truth table holds."""
    n = len(table).bit_length() - 1
    if 8 * np.count_nonzero(table) < len(table):
        return sorted_points(map(tuple, coordinates(np.flatnonzero(table), n).tolist()), n)
    return sorted_points(compress(product((0, 1), repeat=n), table.tolist()), n)


def closure(table: Array) -> Array:
    """The points that have all the bits of some point of the table."""
    found = table.copy()
    for i in range(len(table).bit_length() - 1):
        halves = found.reshape(-1, 2, 1 << i)
        halves[:, 1] |= halves[:, 0]
    return found


def minimal(table: Array) -> Array:
    """The points of a table that is closed upwards from which no bit can be taken."""
    found = table.copy()
    for i in range(len(table).bit_length() - 1):
        found.reshape(-1, 2, 1 << i)[:, 1] &= ~table.reshape(-1, 2, 1 << i)[:, 0]
    return found


@cache
def _coordinates(n: int) -> Array:
    return coordinates(np.arange(1 << n), n)
