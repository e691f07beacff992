"""Reducing a set to the lattice of its affine hull, in LLL-reduced coordinates.

The relaxation complexity, observers and hiding sets are all invariant under this reduction.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from math import prod
from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from relco.errors import InputError
from relco.geometry.affine import AffineMap
from relco.geometry.arguments import as_points
from relco.geometry.exact.linear_algebra import entries, lll_basis
from relco.geometry.points import (
    Point,
    Points,
    PointSet,
    dot,
    format_point,
    gram,
    integer_array,
    products,
    sorted_points,
)
from relco.geometry.systems.system import Row
from relco.support import clock

# A set this close to the origin stays where it is.
_NEAR = 16
# Above this dimension FLINT multiplies integer matrices faster than numpy does.
_WIDE = 64


@dataclass(frozen=True, repr=False)
class Reduction:
    """A bijection between the lattice points of aff(X) and Z^k, with k = dim X.

    Attributes:
        points: The image of X, which is full-dimensional in Z^k.
        equations: Rows (a, b) such that aff(X) is the set where every a·x = b.
        straightening: A unimodular map of Z^d that takes X to `points` × {0}.
    """

    points: PointSet
    equations: list[Row]
    straightening: AffineMap

    @cached_property
    def is_identity(self) -> bool:
        """Whether X was left as it is."""
        k = self.points.dimension
        return not self.equations and self.straightening == AffineMap.identity(k)

    @cached_property
    def embedding(self) -> AffineMap:
        """The map from Z^k onto the lattice points of aff(X)."""
        inverse = self.straightening.inverse()
        return AffineMap([row[: self.points.dimension] for row in inverse.matrix], inverse.shift)

    def lift(self, point: Point) -> Point:
        """The lattice point of aff(X) that a point of Z^k stands for."""
        return tuple(point) if self.is_identity else self.embedding(point)

    def project(self, point: Point) -> Point:
        """The point of Z^k that stands for a lattice point of aff(X)."""
        image, k = self.straightening(point), self.points.dimension
        if any(image[k:]):
            raise InputError(f"the point {format_point(point)} is not in the affine hull of X")
        return image[:k]

    def lift_row(self, row: Row) -> Row:
        """An inequality that says on aff(X) what `row` says on Z^k."""
        a, b = row
        return self.straightening.pull_back(((*a, *(0,) * len(self.equations)), b))

    def __repr__(self) -> str:
        k, d = self.points.dimension, len(self.straightening.shift)
        return f"<Reduction of {len(self.points):,} points from Z^{d} to Z^{k}>"


def reduce(X: Points) -> Reduction:
    """Map X to a full-dimensional set near the origin, whose bounding box is nearly the least.

    A full-dimensional set keeps its axes unless new ones more than halve its bounding box.

    The new coordinates are an LLL-reduced basis for the covariance form of X.

    Args:
        X: The points, or a name such as "cube:3".

    Returns:
        The image of X, with the maps there and back.

    Raises:
        InputError: If X is empty or malformed.

    Examples:
        >>> reduction = reduce([(0, 0, 7), (1, 1000, 7), (1, 1001, 7), (2, 2001, 7)])
        >>> reduction.points, reduction.equations
        (PointSet([(0, 0), (0, 1), (1, 0), (1, 1)]), [((0, 0, 1), 7)])
        >>> reduction.lift(reduction.project((2, 2001, 7)))
        (2, 2001, 7)
    """
    X = as_points(X)
    array = X.to_numpy()
    clock.tick()
    axes, k = _axes(array - array[0])
    clock.tick()
    d = X.dimension
    identity = AffineMap.identity(d)
    moved = array if axes is None else products(array, integer_array(axes, d))
    low, high = moved.min(axis=0).tolist(), moved.max(axis=0).tolist()
    if axes is None and all(max(a, -b) <= max(_NEAR, b - a) for a, b in zip(low, high)):
        return Reduction(X, [], identity)
    axes = axes or list(identity.matrix)
    centre = [(a + b) // 2 for a, b in zip(low, high)]
    centred = moved[:, :k] - integer_array([centre[:k]], k)
    return Reduction(
        sorted_points(sorted(map(tuple, map(np.ndarray.tolist, clock.polled(centred)))), k),
        list(zip(axes[k:], centre[k:])),
        AffineMap(axes, [-value for value in centre]),
    )


def spread(points: NDArray[Any]) -> fmpz_mat:
    """The covariance form u -> n² Var(u·x) on linear functions, for n points x in rows.

    Its kernel is the functions that are constant on the points, and unimodular maps respect it.
    """
    if points.shape[1] > _WIDE:
        matrix = fmpz_mat(points.tolist())
        squares = matrix.transpose() * matrix
    else:
        squares = fmpz_mat(gram(points))
    can_overflow = int(abs(points).max()) * len(points) >= 2**62
    total = fmpz_mat([points.sum(axis=0, dtype=object if can_overflow else None).tolist()])
    return squares * len(points) - total.transpose() * total


def _axes(points: NDArray[Any]) -> tuple[list[Point] | None, int]:
    """New coordinate functions, the constant ones last, and dim X. None keeps the old ones."""
    form = spread(points)
    k, d = int(form.rank()), points.shape[1]
    sides = _sides(points)
    if k == d and max(sides) <= 3:
        return None, k
    # With the form weighted heavily enough, LLL lists a short basis of its kernel first, and
    # then functions of little spread whose own coefficients are as small as the kernel allows.
    unit, weight = fmpz_mat(AffineMap.identity(d).matrix), 1 << 32
    while True:
        clock.tick()
        basis = lll_basis(form * weight + unit)
        rows = entries(basis)
        spreads = list(map(dot, rows, entries(basis * form)))
        varying = [(row, size) for row, size in zip(rows, spreads) if size]
        if len(varying) == k and all(weight * size >> 16 > dot(u, u) for u, size in varying):
            break
        weight *= weight
    rows = [max(row, tuple(-value for value in row)) for row in rows]
    axes = [row for _, row in sorted(zip(map(bool, spreads), rows), reverse=True)]
    if k == d and prod(sides) <= 2 * prod(_sides(products(points, integer_array(axes, d)))):
        return None, k
    return axes, k


def _sides(points: NDArray[Any]) -> list[int]:
    """The number of lattice points along each side of the bounding box."""
    return [b - a + 1 for a, b in zip(points.min(axis=0).tolist(), points.max(axis=0).tolist())]


def with_smaller_entries(equations: list[Row], limit: int) -> list[Row]:
    """The same equations after pairwise reduction of those with a coefficient above the limit."""

    def size(row: Row) -> int:
        return max(map(abs, row[0]))

    rows, improved = list(equations), True
    while improved:
        improved = False
        for i, j in permutations(range(len(rows)), 2):
            for sign in (1, -1) if size(rows[i]) > limit else ():
                (a, b), (c, f) = rows[i], rows[j]
                other = tuple(u + sign * v for u, v in zip(a, c)), b + sign * f
                if size(other) < size(rows[i]):
                    rows[i], improved = other, True
    return rows
