"""The permutation matrices."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import factorial, isqrt

from relco.geometry import shapes
from relco.geometry.descriptions import Description, Form, Image, Solutions
from relco.geometry.descriptions.forms import variable
from relco.geometry.descriptions.limits import (
    refuse_large,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet
from relco.geometry.sets.families.matchings import of_edges
from relco.geometry.sets.family import Family


def birkhoff(n: int) -> Description:
    """The n × n permutation matrices, each written row after row.

    Args:
        n: The order of the matrices, from 1 to 44.

    Returns:
        The set, as the image of the matchings of the leading block with n - 2 edges or more.

    Raises:
        InputError: If n is out of range.

    Examples:
        >>> birkhoff(15).affine_dimension
        196
    """
    n = as_integer(n, "the order of the matrices", 1)
    refuse_large((), n * n, "this set of permutation matrices")
    m = n - 1
    if not m:
        return Solutions([(1, 1)]).named("birkhoff:1", prefers_list=True)
    enough = Form.of(dict.fromkeys(range(m * m), 1), 1 - m)
    block = of_edges([(i, m + k) for i in range(m) for k in range(m)], [enough])
    forms = []
    for i in range(m):
        row = range(i * m, i * m + m)
        forms += [*map(variable, row), Form.of(dict.fromkeys(row, -1), 1)]
    forms += [Form.of(dict.fromkeys(range(k, m * m, m), -1), 1) for k in range(m)]
    inverse = [variable(i * n + k) for i in range(m) for k in range(m)]
    X = Image(block.named("", samples=partial(_samples, n)), [*forms, enough], inverse)
    return X.named(f"birkhoff:{n}", listing=partial(shapes.birkhoff, n), prefers_list=True)


def _samples(n: int) -> Iterator[Point]:
    """The identity, and the cycles of two or three elements through the last one, span the set."""
    m = n - 1
    moves: list[dict[int, int]] = [{}, *({i: m, m: i} for i in range(m))]
    moves += [{i: k, k: m, m: i} for i in range(m) for k in range(m) if i != k]
    for move in moves:
        yield tuple(int(move.get(i, i) == k) for i in range(m) for k in range(m))


def _recognise(X: PointSet) -> Description | None:
    n = isqrt(X.dimension)
    return birkhoff(n) if (n * n, factorial(n)) == (X.dimension, len(X)) else None


def _parse(text: str) -> Description:
    return birkhoff(as_integer(text, "the order of the matrices"))


FAMILIES = [Family("birkhoff:3", "the 3 x 3 permutation matrices", _parse, _recognise)]
