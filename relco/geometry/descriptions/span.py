"""Affinely independent points of a set, which bound its dimension from below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from operator import ne
from typing import NamedTuple

from flint import nmod_mat

from relco.geometry.points import Point
from relco.support import clock

# Points that are independent modulo a prime are independent over Q.
_PRIME = 2**61 - 1
# Points are eliminated in batches of this many more than can be independent: memory against passes.
_SURPLUS = 256


class Span(NamedTuple):
    """Affinely independent points of a set, and whether they are proved to span its affine hull."""

    points: tuple[Point, ...]
    is_complete: bool


def independent_subset(points: Sequence[Point], most: int | None = None) -> tuple[Point, ...]:
    """Affinely independent ones among the points, the first one included, and at most `most`.

    They span the others unless a minor is divisible by the prime 2^61 - 1.

    >>> independent_subset([(0, 0), (1, 1), (2, 2), (0, 1)])
    ((0, 0), (0, 1), (1, 1))
    """
    if not points:
        return ()
    base, axes = points[0], range(len(points[0]))
    most = len(base) + 1 if most is None else most
    # A point that moves a coordinate for the first time is independent of those before it.
    chosen, others, moved = [base], [], set[int]()
    supports = [(list(compress(axes, map(ne, x, base))), x) for x in clock.polled(points[1:])]
    for support, x in sorted(supports, key=lambda pair: len(pair[0])):
        if moved.issuperset(support):
            others.append(x)
        else:
            moved.update(support)
            chosen.append(x)
    most, step = min(most, len(moved) + 1), len(moved) + _SURPLUS
    for start in range(0, len(others), step):
        if len(chosen) >= most:
            break
        clock.tick()
        chosen = _pivots([*chosen, *others[start : start + step]])
    return tuple(chosen[:most])


def _pivots(points: list[Point]) -> list[Point]:
    """The points that are not in the affine hull of those before them."""
    values = [1] * len(points) + [value % _PRIME for column in zip(*points) for value in column]
    echelon, rank = nmod_mat(len(points[0]) + 1, len(points), values, _PRIME).rref()
    found, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        found.append(points[column])
    return found
