"""The relaxation of Δ_d that suits a field and a range. In all of Z^d, over Q, it is the facets."""

from __future__ import annotations

from relco.constructions.justification import deduced, enumerated, is_real
from relco.constructions.simplices.irrational import cheapest_join
from relco.constructions.simplices.lexicographic import simplex_in_box
from relco.constructions.simplices.projection import projection
from relco.constructions.symbolic.dispatch import takes_symbols
from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.shapes import MAX_DIMENSION, unit
from relco.geometry.systems.system import System, from_rows
from relco.support.arguments import Field, require_at_most_one

# Up to this dimension the facets are also checked by enumeration, which is then quick.
_HIGHEST_ENUMERATED = 30


@takes_symbols
def simplex(
    d: int,
    *,
    field: Field = "rational",
    within: int | None = None,
    box: int | None = None,
    trim: bool = False,
) -> System:
    """A short relaxation of Δ_d = {0, e_1, ..., e_d}.

    Args:
        d: The dimension, at most 2,000.
        field: In all of Z^d, "rational" needs the d + 1 facets. With "real" it is the cheapest join
            of single vertices, the 5 inequalities for Δ_5, lifts, and pairs of rows.
        within: With a number N, the system of `projection`. It has ⌈d/2⌉ + 2 inequalities, and
            holds only where its last coordinates are at most N in size.
        box: With a number T, the rows of `lexicographic_simplex` as integer rows, for either field.
            They hold only within {-T, ..., T}^d. Their entries have up to about d log2(T + 1) bits,
            so they are not for a floating-point solver.
        trim: Leave out the two implied rows of a `logarithmic_simplex` in the join. The cheapest
            join has no such block, so the result is the same.

    Returns:
        The relaxation. If it holds only in a range, that is its `within`.
        If a size is a sympy symbol, it is a `SymbolicSystem`.

    Raises:
        InputError: If an argument is out of range, or both `within` and `box` are given.
        LimitError: If d or the length of the coefficients is beyond its limit.

    References:
        `within` is Averkov, Hojny and Schymura, Theorem 11 (also known as Theorem 13). Δ_5 is from
        Aprile, Averkov, Di Summa and Hojny. The system for `box` is our own and is unrefereed.

    Examples:
        >>> len(simplex(5)), len(simplex(5, field="real")), len(simplex(8, within=100))
        (6, 5, 6)
        >>> [len(simplex(d, box=10)) for d in (5, 14, 100)]
        [4, 5, 7]
    """
    d, real = as_integer(d, "the dimension", 1, MAX_DIMENSION), is_real(field)
    require_at_most_one(within=within, box=box)
    if box is not None:
        return simplex_in_box(d, as_integer(box, "the box", 1))
    if within is not None:
        N = as_integer(within, "within", 1)
        if d > 1:
            return projection(d, N, field=field).system
    if real and d >= 5:
        return cheapest_join(d)
    rows = [*((unit(d, j, -1), 0) for j in range(d)), ((1,) * d, 1)]
    system = from_rows(rows, d, source="the facets of the simplex")
    if d <= _HIGHEST_ENUMERATED:
        return enumerated(system, shapes.simplex(d))
    return deduced(system, "the fact that non-negative integers of sum at most 1 form Δ_d")
