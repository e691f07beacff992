"""The point sets of the paper: boxes, simplices, crosspolytopes, parity sets and permutahedra."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import permutations, product

from relco.errors import InputError
from relco.geometry.descriptions.limits import as_dimension, as_integers, refuse_large
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet, sorted_points


def unit(d: int, axis: int, length: int = 1) -> Point:
    """`length` times a unit vector of Z^d. Axes count from 0."""
    return (0,) * axis + (length,) + (0,) * (d - axis - 1)


def box_ranges(sides: Iterable[int], offsets: Iterable[int] | None = None) -> list[tuple[int, int]]:
    """The least and the greatest coordinate on each axis of a box with `sides` points an axis."""
    counts = as_integers(sides, "side", 1)
    if not counts:
        raise InputError("a box needs at least one side")
    starts = [0] * len(counts) if offsets is None else as_integers(offsets, "offset", None)
    if len(starts) != len(counts):
        raise InputError(f"expected {len(counts)} offsets, one for each side, not {len(starts)}")
    return [(start, start + count - 1) for start, count in zip(starts, counts)]


def box(sides: Iterable[int], *, offsets: Iterable[int] | None = None) -> PointSet:
    """The lattice points of an axis-parallel box.

    Args:
        sides: The number of points along each axis.
        offsets: The lowest corner. By default it is the origin.

    Returns:
        All points of the box.

    Raises:
        InputError: If a side is not a positive integer, or the two lists differ in length.
        LimitError: If the set is too large to list.

    Examples:
        >>> box([3, 1], offsets=[-1, 5])
        PointSet([(-1, 5), (0, 5), (1, 5)])
    """
    ranges = box_ranges(sides, offsets)
    refuse_large((high - low + 1 for low, high in ranges), len(ranges), "this box")
    corners = PointSet(zip(*ranges))  # Checks the length of the coordinates.
    return sorted_points(product(*(range(a, b + 1) for a, b in ranges)), corners.dimension)


def cube(d: int) -> PointSet:
    """The cube {0, 1}^d.

    Args:
        d: The dimension.

    Returns:
        Its 2^d points.

    Raises:
        InputError: If d is not a positive integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> cube(2)
        PointSet([(0, 0), (0, 1), (1, 0), (1, 1)])
    """
    d = as_dimension(d)
    refuse_large([2] * d, d, f"the cube of dimension {d}")
    return box([2] * d)


def simplex(d: int) -> PointSet:
    """The standard simplex Δ_d = {0, e_1, ..., e_d}.

    Args:
        d: The dimension.

    Returns:
        Its d + 1 points.

    Raises:
        InputError: If d is not a positive integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> simplex(2)
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    d = as_dimension(d)
    return PointSet([(0,) * d, *(unit(d, axis) for axis in range(d))])


def crosspolytope(d: int) -> PointSet:
    """The standard crosspolytope ◇_d = {0, ±e_1, ..., ±e_d}.

    Args:
        d: The dimension.

    Returns:
        Its 2d + 1 points.

    Raises:
        InputError: If d is not a positive integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> crosspolytope(1)
        PointSet([(-1,), (0,), (1,)])
    """
    d = as_dimension(d)
    return PointSet([(0,) * d, *(unit(d, axis, s) for axis in range(d) for s in (1, -1))])


def even_parity(d: int) -> PointSet:
    """The points of {0, 1}^d with an even number of ones.

    Args:
        d: The dimension.

    Returns:
        The 2^(d-1) points.

    Raises:
        InputError: If d is not a positive integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> even_parity(2)
        PointSet([(0, 0), (1, 1)])
    """
    d = as_dimension(d)
    refuse_large([2] * (d - 1), d, f"the even parity set of dimension {d}")
    return sorted_points(((*bits, sum(bits) % 2) for bits in product((0, 1), repeat=d - 1)), d)


def permutahedron(n: int) -> PointSet:
    """All lattice points of the convex hull of the permutations of (1, ..., n).

    Args:
        n: The number of coordinates, at most 8.

    Returns:
        A set of dimension n - 1 in Z^n.

    Raises:
        InputError: If n is not an integer from 1 to 8.

    Examples:
        >>> len(permutahedron(3)), (2, 2, 2) in permutahedron(3)
        (7, True)
    """
    import numpy as np

    n = as_integer(n, "n", 1, 8)
    # By Rado's theorem these are the points whose k least entries sum to at least 1 + ... + k.
    rising: list[Point] = [()]
    for k in range(1, n + 1):
        rising = [
            (*start, value)
            for start in rising
            for value in range(max(start, default=1), n + 1)
            if sum(start) + value >= k * (k + 1) // 2
        ]
    whole = (point for point in rising if sum(point) == n * (n + 1) // 2)
    # A point is numbered by its digits in base n, which sorts the points and drops repeats.
    places = n ** np.arange(n - 1, -1, -1)
    weights, found = places[list(permutations(range(n)))], np.zeros(n**n, dtype=bool)
    for point in whole:
        found[weights @ np.subtract(point, 1)] = True
    numbers = np.flatnonzero(found)
    return sorted_points(zip(*((numbers // place % n + 1).tolist() for place in places)), n)
