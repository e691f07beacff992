"""What all constructions share: checking their hypotheses, and recording how they are proved."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from math import isqrt
from typing import Any

from relco.errors import RelcoError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import components
from relco.geometry.points import PointSet
from relco.geometry.systems.system import (
    System,
    SystemLike,
    as_system,
    integer_rows,
    labelled,
)
from relco.proofs.check import check
from relco.proofs.lemmas.claim import refuse_long as refuse_long
from relco.support import clock
from relco.support.arguments import as_field
from relco.support.messages import count, format_integer

ENUMERATED = "checked exactly by enumerating its integer solutions"


def enumerated(system: System, X: PointSet) -> System:
    """The system, once `check` has confirmed that its integer solutions are X."""
    verdict = check(X, system)
    if verdict.valid is None:
        clock.tick()
    require(verdict.valid is True, verdict.reason)
    return labelled(system, established=ENUMERATED)


def deduced(system: System, results: str) -> System:
    """The system, for a caller that has passed the hypotheses of `results` through `require`."""
    return labelled(system, established=f"proved by {results}, with the hypotheses checked exactly")


def largest_coefficient(system: System) -> int:
    """The largest size of an entry of A, for a rational system."""
    return max((max(max(a), -min(a)) for a, _ in integer_rows(system)[0]), default=0)


def compared_with_rc(system: System, rc: int) -> System:
    """A copy whose `source` adds its largest entry, and how many rows it has beyond rc."""
    extra = len(system) - rc
    gap = f"{count(extra, 'row')} more than" if extra else "as few rows as"
    entry = format_integer(largest_coefficient(system))
    size = f"largest entry {entry}" if len(entry) <= 20 else f"entries of {len(entry):,} digits"
    return labelled(system, source=f"{system.source}; {size}; {gap} rc = {rc:,}")


def as_max_coefficient(value: Any) -> int:
    """A user's bound on the size of the entries. No relaxation has only zeros."""
    return as_integer(value, "the bound on the coefficients", 1)


def require(holds: bool, hypothesis: str) -> None:
    """Stop rather than return a system whose proof does not go through."""
    if not holds:
        raise RelcoError(f"a construction failed its own check ({hypothesis}); this is a bug")


def is_real(field: Any) -> bool:
    """Whether a user's `field` is "real" rather than "rational"."""
    return as_field(field) == "real"


def squarefree() -> Iterator[int]:
    """2, 3, 5, 6, 7, 10, ... Their square roots and 1 are linearly independent over Q."""
    return (n for n in itertools.count(2) if all(n % (p * p) for p in range(2, isqrt(n) + 1)))


def coefficient_bits(system: SystemLike) -> int:
    """The bit length of the longest integer in the rows, once their denominators are cleared.

    Args:
        system: Any system that `relco.check` takes. Its right-hand sides count too.

    Returns:
        The number of bits, without the sign; 0 for a system with no rows.

    Raises:
        InputError: If the argument is no system.

    Examples:
        >>> coefficient_bits(System([[8, "-13*sqrt(2)"]], [1]))
        4
    """
    system = as_system(system)
    return max(
        (
            part.numerator.bit_length()
            for row in (*system.A, system.b, *system.C, system.f)
            for value in row
            for part in ((value,) if isinstance(value, int) else components(value).values())
        ),
        default=0,
    )
