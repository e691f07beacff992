"""The closed forms for hypersimplices, linear orders and even parity, by their sizes."""

from __future__ import annotations

from relco.constructions.calculus import steps
from relco.constructions.families import parity_relaxation
from relco.constructions.symbolic.dispatch import takes_symbols
from relco.geometry import sets
from relco.geometry.descriptions import Image, Solutions
from relco.geometry.descriptions.forms import variable
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION
from relco.geometry.systems.system import System
from relco.proofs.lemmas.derivation import apply

MAX_PARITY_DIMENSION = 20


@takes_symbols
def hypersimplex(d: int, k: int) -> System:
    """d cyclic rows and an equation, for the points of {0,1}^d with k ones.

    Args:
        d: The dimension.
        k: The number of ones, from 1 to d - 1.

    Returns:
        The relaxation. If a size is a sympy symbol, it is a `SymbolicSystem`.

    Examples:
        >>> len(hypersimplex(9, 2))
        9
    """
    d = as_integer(d, "the dimension", 2, MAX_DIMENSION)
    k = as_integer(k, "the number of ones", 1, d - 1)
    X, rows = (
        sets.hypersimplex(d, k),
        apply("cyclic", weights=[1] * d, capacity=k, cliques=[[]] * d),
    )
    assert isinstance(X, Solutions)
    return steps.restated(rows, X, Image(X, map(variable, range(d)))).system("cyclic rows")


@takes_symbols
def linear_orders(n: int) -> System:
    """Two rows for each pair of items, for the linear orders of n items.

    Args:
        n: The number of items, from 2 to 63.

    Returns:
        The relaxation. If n is a sympy symbol, it is a `SymbolicSystem`.

    Examples:
        >>> len(linear_orders(10))
        90
    """
    return apply("linear-orders", n=as_integer(n, "n")).system("two rows for each pair of items")


@takes_symbols
def even_parity(d: int) -> System:
    """2^(d-1) rows for the points of {0,1}^d with an even number of ones.

    Args:
        d: The dimension, from 3 to 20.

    Returns:
        The relaxation. If d is a sympy symbol, it is a `SymbolicSystem`.

    Examples:
        >>> len(even_parity(5))
        16
    """
    return parity_relaxation(as_integer(d, "the dimension", 3, MAX_PARITY_DIMENSION), 0)
