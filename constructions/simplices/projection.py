"""Δ_d through an irrational projection to dimension ⌈d/2⌉ + 1, or through a rational one.

This is Theorem 11 of Averkov, Hojny and Schymura. It is also known as Theorem 13, which in the
numbering used here is the lower bound in bounds/growth/de_bruijn.py.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import isqrt

from relco.constructions.justification import (
    deduced,
    enumerated,
    is_real,
    refuse_long,
    require,
    squarefree,
)
from relco.constructions.symbolic.dispatch import takes_symbols
from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import Number, sqrt
from relco.geometry.shapes import MAX_DIMENSION, unit
from relco.geometry.systems.system import Matrix, System, Vector, from_rows
from relco.support import clock
from relco.support.arguments import Field

# Up to this dimension and range the result is also checked by enumeration, which is then quick.
_HIGHEST_ENUMERATED = 12
_WIDEST_ENUMERATED = 10**9


@dataclass(frozen=True, repr=False)
class Projection:
    """The parts of Theorem 11, for k = ⌈d/2⌉ + 1.

    Attributes:
        pi: The linear map π from R^d to R^k, as k rows.
        Q: The simplex in R^k, as k + 1 inequalities in y1, ..., yk.
        vertices: The vertices of Q.
        deltas: The numbers δ_1, ..., δ_(k-2).
        epsilon: The number ε = 1/(3N).
        system: The preimage of Q. It relaxes Δ_d within `system.within`, and not beyond.
    """

    pi: Matrix
    Q: System
    vertices: Matrix
    deltas: Vector
    epsilon: Fraction
    system: System

    def __repr__(self) -> str:
        d, k = self.system.dimension, self.Q.dimension
        return f"<Projection from R^{d} to R^{k}, for {self.system.domain}>"


@takes_symbols
def projection(d: int, N: int, *, field: Field = "real") -> Projection:
    """⌈d/2⌉ + 2 inequalities for Δ_d, within Z^k × {-N, ..., N}^(d-k) for k = ⌈d/2⌉ + 1.

    Args:
        d: The dimension, at most 2,000. An odd d is treated as d + 1 without its last axis.
        N: The range of the last d - k coordinates.
        field: With "real" the δ_j are the fractional parts of √2, √3, √5, √6, ... With "rational"
            they are 1/(2N + 1)^j, which serve as well in that range.

    Returns:
        The projection π, the simplex Q, and the preimage of Q as `system`.
        If a size is a sympy symbol, it is a `SymbolicSystem`.

    Raises:
        InputError: If d or N is not a positive integer.
        LimitError: If d or the length of the coefficients is beyond its limit.

    References:
        Averkov, Hojny and Schymura, Theorem 11: the irrational projection, also known as Theorem
        13. For Theorem 13 in the numbering used here, see `relco.bounds.de_bruijn_bound`.

    Examples:
        >>> found = projection(4, 1)
        >>> found.pi
        ((1, 0, 0, -1 + sqrt(2)), (0, 1, 0, Fraction(1, 3)), (1, 0, 1, 1))
        >>> len(found.system), found.system.domain
        (4, 'the points of Z^4 with |x4| <= 1')
    """
    d, N = as_integer(d, "the dimension", 1, MAX_DIMENSION), as_integer(N, "N", 1)
    k, real = (d + 1) // 2 + 1, is_real(field)
    bits = (2 * N + 1).bit_length()
    refuse_long(bits if real else k * bits, (k if real else 3 * k * k) * bits)
    epsilon, deltas = Fraction(1, 3 * N), _deltas(k - 2, N, real)

    even, zeros = 2 * k - 2, (0,) * (k - 2)
    first: Vector = (1, 0, *zeros, *deltas)
    middle: list[Vector] = [
        (*unit(k, i), *zeros[: i - 1], epsilon, *zeros[i:]) for i in range(1, k - 1)
    ]
    last: Vector = (1, *zeros, *(1,) * (even - k + 1))
    pi: Matrix = tuple(row[:d] for row in (first, *middle, last))

    top = 1 / (1 - epsilon)
    vertices: Matrix = (
        (top, *zeros, top),
        (0, *zeros, top),
        *(unit(k, i) for i in range(1, k - 1)),
    )
    facets: list[Vector] = [unit(k, i, -1) for i in range(k - 1)]
    facets += [(1, *zeros, -1), (0, *(1,) * (k - 2), 1 - epsilon)]
    sides = [0] * k + [1]

    rows = [_composed(facet, pi) for facet in facets]
    require(all(max(row) <= side for row, side in zip(rows, sides)), "π maps Δ_d into Q")
    limits = [(unit(d, j, sign), N) for j in range(k, d) for sign in (1, -1)]
    source = "Theorem 11" if real else "Theorem 11, rational twin"
    system = System(rows, sides, within=from_rows(limits, d) if limits else None, source=source)
    if d <= _HIGHEST_ENUMERATED and N <= _WIDEST_ENUMERATED:
        system = enumerated(system, shapes.simplex(d))
    else:
        system = deduced(system, "Theorem 11")
    Q = System(facets, sides, names=[f"y{i}" for i in range(1, k + 1)])
    return Projection(pi, Q, (*vertices, (0,) * k), deltas, epsilon, system)


def _deltas(count: int, N: int, real: bool) -> Vector:
    """Numbers in (0, 1) such that z_0 + Σ δ_j z_j vanishes in the range only if every z does."""
    deltas: list[Number]
    if real:
        deltas = [sqrt(n) - isqrt(n) for n in islice(squarefree(), count)]
    else:
        deltas = [Fraction(1, (2 * N + 1) ** j) for j in range(1, count + 1)]
    require(all(0 < delta < 1 for delta in deltas), "every δ lies between 0 and 1")
    return tuple(deltas)


def _composed(facet: Vector, pi: Matrix) -> list[Number]:
    clock.tick()
    row: list[Number] = [0] * len(pi[0])
    for factor, values in zip(facet, pi):
        if factor:
            row = [total + factor * value if value else total for total, value in zip(row, values)]
    return row
