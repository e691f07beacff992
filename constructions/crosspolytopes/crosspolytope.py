"""The relaxation of ◇_d that suits a field, or a bound on the coefficients."""

from __future__ import annotations

from relco.constructions.crosspolytopes.lifting import dimension_limit, lifted_crosspolytope
from relco.constructions.justification import as_max_coefficient, compared_with_rc, is_real
from relco.constructions.symbolic.dispatch import takes_symbols
from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.shapes import MAX_DIMENSION
from relco.geometry.systems.system import System
from relco.support.arguments import Field


@takes_symbols
def crosspolytope(
    d: int, *, field: Field = "rational", max_coefficient: int | None = None
) -> System:
    """A relaxation of ◇_d = {0, ±e_1, ..., ±e_d}, by default with the fewest inequalities.

    That is d + 1, or 4 if d = 2. The default starts from the paper's simplex for d = 3 or 4 and
    applies Lemma 25. Its coefficients have about 2d bits, which misleads floating-point solvers
    from about d = 8 on. For those, give `max_coefficient`.

    Args:
        d: The dimension: at most 500, or 30 with `field="real"`, or 2,000 with `max_coefficient`.
        field: With "real", Lemma 25 uses the paper's irrational constants.
        max_coefficient: A bound C >= 1 on the size of the integer entries. The result has the
            fewest rows that we can prove within it, and its `source` says how far that is from rc.

    Returns:
        The relaxation, valid in all of Z^d.

    Raises:
        InputError: If an argument is out of range, or C is given with `field="real"`.
        LimitError: If d is beyond its limit.

    References:
        Averkov, Hojny and Schymura, Theorem 26. The systems for `max_coefficient`, from Hadamard
        matrices and free sums, are our own and are unrefereed.

    Examples:
        >>> crosspolytope(3)
        System of 4 inequalities in 3 variables (Theorem 26)
          8 x1 + 12 x2 - 13 x3 <= 13
          -8 x1 - 12 x2 - 13 x3 <= 13
          12 x1 - 8 x2 + 13 x3 <= 13
          -12 x1 + 8 x2 + 13 x3 <= 13
        >>> crosspolytope(27, max_coefficient=10).source
        'a Hadamard matrix of order 28; largest entry 7; as few rows as rc = 28'
    """
    real, d = is_real(field), as_integer(d, "the dimension", 1)
    if max_coefficient is None:
        if not real and dimension_limit(real) < d <= MAX_DIMENSION:
            raise LimitError(
                f"the dimension is {d}; the limit is {dimension_limit(real)} for Theorem 26, and "
                f"{MAX_DIMENSION:,} with a bound on the coefficients (--max-coefficient)"
            )
        return lifted_crosspolytope(as_integer(d, "the dimension", 1, dimension_limit(real)), real)
    if real:
        raise InputError('a bound on the coefficients is for integer rows, not the field "real"')
    from relco.constructions.crosspolytopes.free_sums import bounded_crosspolytope

    d = as_integer(d, "the dimension", 1, MAX_DIMENSION)
    system = bounded_crosspolytope(d, as_max_coefficient(max_coefficient))
    return compared_with_rc(system, fewest_rows(d))


def fewest_rows(d: int) -> int:
    """rc(◇_d), by Theorem 26."""
    return d + 1 + (d == 2)
