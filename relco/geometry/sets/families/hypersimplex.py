"""The 0/1 points with a given number of ones."""

from __future__ import annotations

from functools import partial
from itertools import combinations
from math import comb

from relco.errors import InputError
from relco.geometry.descriptions import Description, Form, Solutions
from relco.geometry.descriptions.limits import (
    as_dimension,
    refuse_large,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import PointSet
from relco.geometry.sets.family import Family


def hypersimplex(d: int, k: int) -> Description:
    """The points of {0, 1}^d with k ones.

    Args:
        d: The number of coordinates.
        k: The number of ones, from 0 to d.

    Returns:
        The set. For 0 < k < d it has dimension d - 1.

    Raises:
        InputError: If a number is out of range.

    Examples:
        >>> hypersimplex(3, 2).listed()
        PointSet([(0, 1, 1), (1, 0, 1), (1, 1, 0)])
    """
    d = as_dimension(d)
    k = as_integer(k, "the number of ones", 0, d)
    X = Solutions([(0, 1)] * d, [], [Form.from_row([1] * d, k)])
    return X.named(f"hypersimplex:{d}:{k}", listing=partial(_listed, d, k))


def _listed(d: int, k: int) -> PointSet:
    refuse_large([comb(d, k)], d, f"hypersimplex:{d}:{k}")
    return PointSet([int(j in ones) for j in range(d)] for ones in combinations(range(d), k))


def _parse(text: str) -> Description:
    if text.count(":") != 1:
        raise InputError("give the dimension and the number of ones, as in hypersimplex:5:2")
    d, k = text.split(":")
    return hypersimplex(as_integer(d, "the dimension"), as_integer(k, "the number of ones"))


FAMILIES = [Family("hypersimplex:5:2", "the points of {0,1}^5 with 2 ones", _parse)]
