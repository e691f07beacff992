"""Cubes and boxes: Lemma 22 and Theorem 23, also with a bound on the coefficients.

A side is short if it has two points, and long if it has more. A block is a simplex of Lemma 22:
some short sides and one last side. A box is relaxed by the product of its blocks.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from math import prod

from relco.constructions.justification import (
    as_max_coefficient,
    compared_with_rc,
    deduced,
    enumerated,
    refuse_long,
    require,
)
from relco.constructions.symbolic.dispatch import takes_symbols
from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import PointSet, dot
from relco.geometry.shapes import MAX_DIMENSION, unit
from relco.geometry.systems.system import Row, System, from_rows
from relco.support import clock

# Up to so many points and axes the result is also checked by enumeration, which is then quick.
_MOST_ENUMERATED = 256
_HIGHEST_ENUMERATED = 16


@takes_symbols
def box(
    sides: Iterable[int],
    *,
    offsets: Iterable[int] | None = None,
    max_coefficient: int | None = None,
) -> System:
    """A relaxation of the box with `sides` points on each axis, by default with the fewest rows.

    With k sides of three or more points and l sides of two, that is 2k + l inequalities, or l + 1
    if k = 0 < l. The short sides are shared among the long ones so that the largest entry is least.

    Args:
        sides: The number of points on each axis. A side of one point becomes an equation.
        offsets: The lowest corner, 0 by default.
        max_coefficient: A bound C >= 1 on the size of the entries of A; the right-hand sides are
            free. The result has the fewest rows that we can prove within it, and its `source` says
            how far that is from rc.

    Returns:
        The relaxation, valid in all of Z^d.
        If a size is a sympy symbol, it is a `SymbolicSystem`.

    Raises:
        InputError: If a side or C is not a positive integer, or the offsets do not fit.
        LimitError: If there are over 2,000 sides, or the coefficients would be too long.

    References:
        Averkov, Hojny and Schymura, Theorem 23. The smaller weights for `max_coefficient` are our
        own and are unrefereed.

    Examples:
        >>> box([5, 2, 1], offsets=[-2, 0, 7])
        System of 3 inequalities and 1 equation in 3 variables (Theorem 23)
          -x1 + 25 x2 <= 27
          x1 <= 2
          -x1 - 25 x2 <= 2
          x3 = 7
    """
    return _box(shapes.box_ranges(sides, offsets), "Theorem 23", max_coefficient)


@takes_symbols
def cube(d: int, *, max_coefficient: int | None = None) -> System:
    """A relaxation of {0, 1}^d, by default a simplex with entries up to 2^d.

    Args:
        d: The dimension.
        max_coefficient: As in `box`. The cube is then split into blocks of at most 1 + log2 C axes,
            and each block costs one row more than it has axes.

    Returns:
        The relaxation, valid in all of Z^d.
        If a size is a sympy symbol, it is a `SymbolicSystem`.

    Raises:
        InputError: If d or C is not a positive integer.
        LimitError: If d is over 2,000, or the coefficients would be too long.

    References:
        Averkov, Hojny and Schymura, Lemma 22 with b = 1.

    Examples:
        >>> print(cube(2))
        4 x1 - x2 <= 4
        x2 <= 1
        -4 x1 - x2 <= 0
        >>> len(cube(20, max_coefficient=100))
        23
    """
    d = as_integer(d, "the dimension", 1, MAX_DIMENSION)
    return _box([(0, 1)] * d, "Lemma 22", max_coefficient)


@takes_symbols
def long_box(ell: int, b: int) -> System:
    """A simplex whose lattice points are {0, 1}^ell × {0, ..., b}.

    Args:
        ell: The number of short sides.
        b: The greatest value of the last coordinate, at least 1.

    Returns:
        The ell + 2 inequalities, with entries up to (b + 1)^(ell + 1).
        If a size is a sympy symbol, it is a `SymbolicSystem`.

    Raises:
        InputError: If an argument is out of range.
        LimitError: If the dimension is over 2,000, or the coefficients would be too long.

    References:
        Averkov, Hojny and Schymura, Lemma 22.

    Examples:
        >>> print(long_box(1, 2))
        9 x1 - x2 <= 9
        x2 <= 2
        -9 x1 - x2 <= 0
    """
    ell = as_integer(ell, "ell", 0, MAX_DIMENSION - 1)
    return _box([(0, 1)] * ell + [(0, as_integer(b, "b", 1))], "Lemma 22", None)


def box_hiding_set(sides: Iterable[int], *, offsets: Iterable[int] | None = None) -> PointSet:
    """Points outside the box, any two of which need different inequalities.

    They are as many as `box` has inequalities, except for a cube of dimension 2 or more. That has
    one point fewer, and its last inequality is needed because its relaxations are bounded.

    Args:
        sides: The number of points on each axis.
        offsets: The lowest corner, 0 by default.

    Returns:
        The hiding set.

    Raises:
        InputError: If a side is not a positive integer, or the offsets do not fit.

    References:
        Averkov, Hojny and Schymura, Theorem 23.

    Examples:
        >>> box_hiding_set([3, 2])
        PointSet([(-1, 0), (1, 2), (3, 0)])
    """
    ranges = shapes.box_ranges(sides, offsets)
    base = [low + (high - low > 1) for low, high in ranges]
    is_segment = sum(low < high for low, high in ranges) == 1
    points = []
    for j, (low, high) in enumerate(ranges):
        if low < high:
            ends = (low - 1, high + 1) if high - low > 1 or is_segment else (high + 1,)
            points += [(*base[:j], end, *base[j + 1 :]) for end in ends]
    return PointSet(points, len(ranges))


def fewest_rows(sides: Iterable[int]) -> int:
    """rc of the box with these sides, by Theorem 23."""
    varying = [side for side in sides if side > 1]
    return len(varying) + max(sum(side > 2 for side in varying), bool(varying))


def _box(ranges: list[tuple[int, int]], source: str, max_coefficient: int | None) -> System:
    d, corner = len(ranges), [low for low, _ in ranges]
    sides = [high - low + 1 for low, high in ranges]
    C = None if max_coefficient is None else as_max_coefficient(max_coefficient)
    blocks = _blocks(sides, C)
    entry = _published_entry if C is None else _least_entry
    bits = [entry(sides[axes[-1]], len(axes) - 1).bit_length() for axes in blocks]
    refuse_long(max(bits, default=0), sum(len(a) ** 2 * n // 6 for a, n in zip(blocks, bits)))
    rows: list[Row] = []
    for axes in blocks:
        block = _block_rows(axes, sides[axes[-1]], d, C is None)
        # The further sides that stand alone are written with their lower bound first.
        rows += block[::-1] if rows and len(axes) == 1 else block
    if C is not None:
        source += f" with the least weights, in {len(blocks):,} block" + "s" * (len(blocks) != 1)
    system = from_rows(
        [(a, b + dot(a, corner)) for a, b in rows] if any(corner) else rows,
        d,
        [(unit(d, j), corner[j]) for j in range(d) if sides[j] == 1],
        source=source,
    )
    if d <= _HIGHEST_ENUMERATED and prod(sides) <= _MOST_ENUMERATED:
        system = enumerated(system, shapes.box(sides, offsets=corner))
    else:
        system = deduced(system, "Lemma 22 and Theorem 23" if blocks[1:] else "Lemma 22")
    return system if C is None else compared_with_rc(system, fewest_rows(sides))


def _published_entry(points: int, short: int) -> int:
    """The largest entry of a block whose last side has so many points, with the paper's weights."""
    return int(points ** (short + 1)) if short else 1


def _least_entry(points: int, short: int) -> int:
    """The same with the least weights for which the paper's proof goes through."""
    return points << (short - 1) if short else 1


def _blocks(sides: list[int], C: int | None) -> list[list[int]]:
    """The axes of each block. They are as few as C allows, and their largest entry is least."""
    short = [j for j, side in enumerate(sides) if side == 2]
    last = [j for j, side in enumerate(sides) if side > 2]
    cubes = int(bool(short) and not last)
    if C is not None:
        room = sum((C // sides[j]).bit_length() for j in last)
        cubes = max(0, -((room - len(short)) // C.bit_length()))
    # A cube of its own ends in a short side, which costs the one row that long sides have anyway.
    short, last = short[: len(short) - cubes], short[len(short) - cubes :] + last
    entry = _published_entry if C is None else _least_entry
    shares = _shares([sides[j] for j in last], len(short), entry)
    unused = iter(short)
    blocks = [[*(next(unused) for _ in range(share)), j] for j, share in zip(last, shares)]
    require(
        C is None or all(entry(sides[axes[-1]], len(axes) - 1) <= C for axes in blocks),
        "every block meets the bound on its entries",
    )
    first = min(blocks, key=lambda axes: sides[axes[-1]], default=None)
    return sorted(blocks, key=lambda axes: (axes != first, len(axes) == 1, axes[0]))


def _shares(points: list[int], short: int, entry: Callable[[int, int], int]) -> list[int]:
    """How many short sides each block takes. Each goes where it makes the least entry.

    The entry of a block grows with its share, so this greedy rule minimises the largest.
    """
    shares = [0] * len(points)
    queue = sorted((entry(size, 1), i) for i, size in enumerate(points))
    for _ in range(short):
        least, i = queue[0]
        refuse_long(least.bit_length(), 0)
        shares[i] += 1
        heapq.heapreplace(queue, (entry(points[i], shares[i] + 1), i))
    return shares


def _block_rows(axes: list[int], points: int, d: int, published: bool) -> list[Row]:
    """Lemma 22 on these axes, of which the last has so many points and the others two.

    The proof needs only that each weight exceeds the largest sum of all later terms. The paper's
    weights are the powers of `points`, and the least are 1, `points`, 2 `points`, 4 `points`, ...
    """
    n = len(axes)
    tail, weight, largest_sum = [0] * d, 1, 0
    rows: list[Row] = [(unit(d, axes[-1]), points - 1)]
    one = points**n if published else 1
    for k in reversed(range(1, n)):
        clock.tick()
        require(largest_sum < weight, "each weight exceeds all later terms together")
        tail[axes[k]] = -weight
        largest_sum += weight * (points - 1 if k == n - 1 else 1)
        weight = weight * points if published else largest_sum + 1
        one = one if published else weight
        require(largest_sum < one, "all later terms together stay below 1")
        rows.append(((*tail[: axes[k - 1]], one, *tail[axes[k - 1] + 1 :]), one))
    tail[axes[0]] = -one
    return [*reversed(rows), (tuple(tail), 0)]
