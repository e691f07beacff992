"""The limits on the size of a named set. They are checked before its points are built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION, MAX_ENTRIES, MAX_POINTS
from relco.support.messages import shorten

#: A described set with at most so many points is listed wherever the list may help.
FEW_POINTS = 5000
#: How deep operations may be nested. Every walk through a description is recursive.
MAX_DEPTH = 100

_most: ContextVar[int] = ContextVar("most", default=MAX_POINTS)


@contextmanager
def at_most(points: int) -> Iterator[None]:
    """Lower the limit on points within the block, so that listing a large set fails early."""
    token = _most.set(min(points, _most.get()))
    try:
        yield
    finally:
        _most.reset(token)


def most_points(d: int) -> int:
    """How many points of Z^d may be listed."""
    return min(_most.get(), MAX_ENTRIES // max(d, 1))


def as_dimension(d: int) -> int:
    """A user's dimension, checked."""
    return as_integer(d, "the dimension", 1, MAX_DIMENSION)


def as_integers(values: Iterable[int], name: str, low: int | None) -> list[int]:
    """A user's list with one integer for each coordinate, none of them below `low`."""
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"expected a list of {name}s, not {shorten(values)}")
    found = []
    for index, value in enumerate(values, 1):
        if index > MAX_DIMENSION:
            raise LimitError(f"there are more than {MAX_DIMENSION:,} {name}s, which is the limit")
        found.append(as_integer(value, f"{name} {index}", low))
    return found


def refuse_large(factors: Iterable[int], d: int, what: str) -> None:
    """Refuse a set in Z^d whose number of points, the product of `factors`, is over the limit."""
    if d > MAX_DIMENSION:
        raise LimitError(f"{what} has more than {MAX_DIMENSION:,} coordinates, which is the limit")
    most, total = most_points(d), 1
    for factor in factors:
        total *= factor
        if total > most:
            raise LimitError(f"{what} has more than {most:,} points, which is the limit")
