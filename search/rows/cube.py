"""Subsets of {0,1}^n as truth tables, and the exact check of a system on all 2^n points.

A point is an integer whose most significant bit is the first coordinate.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import InputError, LimitError
from relco.geometry.points import PointSet, format_point, sorted_points
from relco.geometry.systems.system import Row
from relco.proofs.problem import Problem
from relco.proofs.stars import MAX_BITS, truth_table

Array = NDArray[Any]


@dataclass(frozen=True)
class Cube:
    """X and Y as truth tables. A point in neither is a don't-care."""

    n: int
    inside: Array
    outside: Array
    monotone: bool = False

    @classmethod
    def of(cls, problem: Problem) -> Cube:
        """The tables of a problem, which must lie within the cube."""
        if problem.against is None:
            raise InputError("the method 'cover' needs a finite Y within {0,1}^n")
        if problem.epsilon:
            raise InputError("the method 'cover' takes no margin; use the method 'colouring'")
        n = problem.points.dimension
        if n > MAX_BITS:
            raise LimitError(f"the method 'cover' takes at most {MAX_BITS} variables, not {n}")
        inside, outside = _table(problem.points, "X"), _table(problem.against, "Y")
        if problem.monotone and len(both := np.flatnonzero(closure(inside) & outside)):
            point = format_point(coordinates(both[:1], n)[0].tolist())
            raise InputError(f"the losing coalition {point} contains a winning one")
        return cls(n, inside, outside, problem.monotone)

    def cut(self, row: Row) -> Array:
        """All points of the cube that violate the row, exactly."""
        a, b = row
        half = self.n // 2
        high, low = values(a[: self.n - half]), values(a[self.n - half :])
        # Where even the largest value of the low half is too small, the whole block satisfies it.
        blocks = np.flatnonzero(high + low.max() > b)
        i, j = np.nonzero(low > (b - high[blocks])[:, None])
        return blocks[i] << half | j

    def separates(self, cuts: Iterable[Array]) -> bool:
        """Whether these sets of points together hold all of Y and nothing of X."""
        gone = np.zeros(1 << self.n, bool)
        for points in cuts:
            gone[points] = True
        return not (gone & self.inside).any() and not (self.outside & ~gone).any()

    def row(self, centre: int, weights: Sequence[int], quota: int) -> Row:
        """The row 'the bits in which x differs from `centre` weigh at least `quota`'.

        Entry i of `weights` belongs to the bit 2^i.

        >>> Cube(2, np.ones(4), np.ones(4)).row(0b10, [1, 2], 2)
        ((2, -1), 0)
        """
        a = [w if centre >> i & 1 else -w for i, w in enumerate(weights)]
        return tuple(reversed(a)), sum(v for v in a if v > 0) - quota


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


def _table(points: PointSet, name: str) -> Array:
    table = truth_table(points)
    if table is None:
        stray = format_point(next(point for point in points if not {0, 1}.issuperset(point)))
        raise InputError(f"the method 'cover' needs 0/1 points, but {name} has {stray}")
    return table
