"""Exact linear programs for one row: the smallest weights, or the proof that there are none."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import count
from math import lcm
from operator import or_

from relco.geometry.linear_programs.revised_simplex import minimize
from relco.geometry.points import dot
from relco.geometry.systems.system import Row
from relco.proofs.evidence.covering import Obstacle
from relco.proofs.stars import Star, members
from relco.search.rows.cube import Cube
from relco.support import clock


def obstacle(centre: int, nearest: Sequence[int], points: Sequence[int]) -> Obstacle | None:
    """A Farkas certificate that no row with this centre cuts off `points`; None if one does.

    `nearest` holds the points of X that are nearest to the centre.
    """
    far = _outermost(centre, points)
    # Only points of X within the subcube that the points span can be part of a certificate.
    span = reduce(or_, (y ^ centre for y in far), 0)
    axes, nearest = list(members(span)), [x for x in nearest if (x ^ centre) & ~span == 0]
    if len(far) < 2 or not nearest:
        return None
    columns = [(*((y ^ centre) >> i & 1 for i in axes), 1, 0) for y in far]
    columns += [(*(-((x ^ centre) >> i & 1) for i in axes), 0, 1) for x in nearest]
    columns += [(*(-(i == j) for i in axes), 0, 0) for j in axes]
    found = minimize(columns, (0,) * len(axes) + (1, 1))
    if found.status != "optimal":
        return None
    scale = lcm(*(weight.denominator for weight in found.weights.values()))
    weights = {j: int(weight * scale) for j, weight in found.weights.items()}
    outside = tuple((y, weights[j]) for j, y in enumerate(far) if j in weights)
    inside = tuple((x, weights[j]) for j, x in enumerate(nearest, len(far)) if j in weights)
    return Obstacle(centre, outside, inside)


def short_rows(cube: Cube, sets: Sequence[tuple[Star, int]]) -> list[Row]:
    """Rows with small coefficients for separable subsets of stars that together hold all of Y.

    Each row is fitted only to the points that no other row takes care of.
    """
    cuts = [star.named(subset) for star, subset in sets]
    times = Counter(y for points in cuts for y in points)
    rows = []
    for (star, _), points in zip(sets, cuts):
        clock.tick()
        times.subtract(points)
        if needed := [y for y in points if not times[y]]:
            rows.append(_integer_row(cube, star, needed))
            times.update(cube.cut(rows[-1]).tolist())
    return rows


def _integer_row(cube: Cube, star: Star, points: Sequence[int]) -> Row:
    """A row that cuts off the points, by rounding the solution of least total weight."""
    n = cube.n
    far = [_bits(y ^ star.centre, n) for y in _outermost(star.centre, points)]
    nearest = [_bits(x ^ star.centre, n) for x in star.nearest]
    # The dual of: least Σ w + quota, with X at the quota or above, and the points 1 below it.
    columns = [(*(-bit for bit in z), 1) for z in far] + [(*z, -1) for z in nearest]
    columns += [tuple(int(i == j) for i in range(n + 1)) for j in range(n + 1)]
    found = minimize(columns, (1,) * (n + 1), [-1] * len(far) + [0] * (len(columns) - len(far)))
    assert found.status == "optimal"
    # Rounding moves each sum by at most n/2, so a scale of n + 1 is sure to do.
    for scale in count(1):
        weights = [int(-value * scale + Fraction(1, 2)) for value in found.dual[:n]]
        quota = min(dot(z, weights) for z in nearest)
        if all(dot(z, weights) < quota for z in far):
            break
    return cube.row(star.centre, [min(weight, quota) for weight in weights], quota)


def _outermost(centre: int, points: Sequence[int]) -> list[int]:
    """The points that do not lie between the centre and another one."""
    kept: list[int] = []
    for z in sorted((y ^ centre for y in points), reverse=True):
        if all(z & other != z for other in kept):
            kept.append(z)
    return [z ^ centre for z in kept]


def _bits(z: int, n: int) -> list[int]:
    return [z >> i & 1 for i in range(n)]
