"""The finite sets Y round X that the paper uses: l1-neighbourhoods and the boxes B_t."""

from __future__ import annotations

from itertools import product
from math import comb

from relco.errors import LimitError
from relco.geometry import clock
from relco.geometry.numbers import as_integer
from relco.geometry.points import Point, Points, PointSet, as_points

MAX_NEIGHBOURS = 500_000
_MAX_ENTRIES = 20_000_000


def ball(X: Points, radius: int) -> PointSet:
    """The lattice points outside X within l1-distance `radius` of it.

    >>> ball([(0, 0)], 1)
    PointSet([(-1, 0), (0, -1), (0, 1), (1, 0)])
    """
    X = as_points(X)
    d, radius = X.dimension, as_integer(radius, "the radius", 0, MAX_NEIGHBOURS)
    what = f"within distance {radius} of X"
    round_a_point = sum(2**k * comb(d, k) * comb(radius, k) for k in range(min(d, radius, 20) + 1))
    _refuse_beyond_limit(round_a_point - len(X), d, what)
    seen, layer = set(X), list(X)
    for _ in range(radius):
        previous, layer = layer, []
        for point in previous:
            clock.tick()
            for j, value in enumerate(point):
                head, tail = point[:j], point[j + 1 :]
                for neighbour in ((*head, value - 1, *tail), (*head, value + 1, *tail)):
                    if neighbour not in seen:
                        seen.add(neighbour)
                        layer.append(neighbour)
            _refuse_beyond_limit(len(seen) - len(X), d, what)
    return PointSet(seen.difference(X), d)


def box(X: Points, t: int) -> PointSet:
    """The points of B_t = {-t, ..., t}^d outside X.

    >>> box([(0,), (1,)], 2)
    PointSet([(-2,), (-1,), (2,)])
    """
    X = as_points(X)
    t = as_integer(t, "the box", 0, MAX_NEIGHBOURS)
    _refuse_beyond_limit((2 * t + 1) ** min(X.dimension, 30), X.dimension, f"in the box B_{t}")
    points: list[Point] = list(product(range(-t, t + 1), repeat=X.dimension))
    return PointSet([point for point in points if point not in X], X.dimension)


def _refuse_beyond_limit(size: int, dimension: int, what: str) -> None:
    most = min(MAX_NEIGHBOURS, _MAX_ENTRIES // dimension)
    if size > most:
        raise LimitError(f"more than {most:,} points lie {what}, which is the limit")
