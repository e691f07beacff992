"""The linear orders of n items."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import comb, factorial, isqrt

from relco.geometry import shapes
from relco.geometry.descriptions import Description, Form, Solutions
from relco.geometry.descriptions.limits import (
    refuse_large,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet
from relco.geometry.sets.family import Family


def linear_orders(n: int) -> Description:
    """The linear orders of n items, with x_ij = 1 if i comes before j.

    Args:
        n: The number of items, from 2 to 63.

    Returns:
        The set, with the pairs i < j in lexicographic order.

    Raises:
        InputError: If n is out of range.

    Examples:
        >>> len(linear_orders(4).listed()), linear_orders(10).affine_dimension
        (24, 45)
    """
    n = as_integer(n, "the number of items", 2)
    refuse_large((), comb(n, 2), "this set of linear orders")
    place = {pair: j for j, pair in enumerate(combinations(range(n), 2))}
    rows = []
    for i, k, j in combinations(range(n), 3):
        path = {place[i, k]: 1, place[k, j]: 1, place[i, j]: -1}
        rows += [Form.of(path), -Form.of(path, -1)]
    return Solutions([(0, 1)] * len(place), rows).named(
        f"linear-orders:{n}",
        listing=partial(shapes.linear_orders, n),
        samples=partial(_samples, comb(n, 2)),
        prefers_list=True,
    )


def _samples(d: int) -> Iterator[Point]:
    """The orders that a bubble sort passes through. Each step changes the next pair."""
    return ((1,) * j + (0,) * (d - j) for j in range(d + 1))


def _recognise(X: PointSet) -> Description | None:
    n = isqrt(2 * X.dimension) + 1
    return linear_orders(n) if (comb(n, 2), factorial(n)) == (X.dimension, len(X)) else None


def _parse(text: str) -> Description:
    return linear_orders(as_integer(text, "the number of items"))


FAMILIES = [Family("linear-orders:4", "the linear orders of 4 items", _parse, _recognise)]
