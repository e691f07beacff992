"""The 0/1 points that fit a knapsack."""

from __future__ import annotations

from collections.abc import Iterable

from relco.errors import InputError
from relco.geometry.descriptions import Description, Form, binary_set
from relco.geometry.descriptions.limits import (
    as_integers,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.sets.family import Family, integers
from relco.support.messages import count, shorten


def knapsack(weights: Iterable[int], capacity: int) -> Description:
    """The knapsack set {x in {0, 1}^d : weights·x <= capacity}.

    Args:
        weights: An integer for each item. With negative ones this is any threshold set.
        capacity: An integer.

    Returns:
        The set.

    Raises:
        InputError: If there is no item, a number is not an integer, or nothing fits.

    Examples:
        >>> knapsack([2, 3, 4], 5).listed()
        PointSet([(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0)])
    """
    sizes, room = as_integers(weights, "weight", None), as_integer(capacity, "the capacity")
    if not sizes:
        raise InputError("a knapsack needs at least one weight")
    if sum(size for size in sizes if size < 0) > room:
        raise InputError(f"nothing fits the capacity {shorten(room)}, so the set is empty")
    X = binary_set(len(sizes), [], [Form.from_row(sizes, room)])
    return X.named(f"a knapsack with {count(len(sizes), 'item')}")


def _parse(text: str) -> Description:
    weights, *rest = text.split(":")
    if len(rest) != 1:
        raise InputError("give the weights, a colon and the capacity, as in knapsack:4,9,5:11")
    return knapsack(integers(weights, "weight"), as_integer(rest[0], "the capacity"))


FAMILIES = [Family("knapsack:4,9,5:11", "the 0/1 points with these weights that fit", _parse)]
