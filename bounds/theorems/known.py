"""What the theorems give for a set at once: the start of a search.

Both functions take X as points or as `Invariants`. Given the same `Invariants`, they recognise X
only once.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from relco.bounds.bound import Lower, Quantity, quantity_of, strongest_lower
from relco.bounds.invariants import Invariants
from relco.bounds.theorems.lower import by_dimension
from relco.bounds.theorems.table import Needs, apply_rules, shortest
from relco.errors import LimitError
from relco.geometry.points import Points
from relco.geometry.systems.system import System
from relco.proofs.problem import Evidence
from relco.support import clock
from relco.support.arguments import Field

# The search for an interior point may save a whole search for the lower bound, or may find nothing.
_SECONDS_FOR_INTERIOR = 2.0

_in_use: ContextVar[bool] = ContextVar("theorems", default=True)


@contextmanager
def without_theorems() -> Iterator[None]:
    """Within the block a search gets no construction, and only the bounds by dimension."""
    token = _in_use.set(False)
    try:
        yield
    finally:
        _in_use.reset(token)


def known_relaxation(
    X: Points | Invariants, field: Field, *further: Needs, max_coefficient: int | None = None
) -> System | None:
    """The shortest relaxation of X in all of Z^d that needs no search, and by default no hull.

    With `max_coefficient`, the entries of A are at most that in size. None if no construction
    applies to X within its limits.

    >>> len(known_relaxation("parity:5", "rational")), known_relaxation("tours:7", "rational")
    (16, None)
    >>> len(known_relaxation("cube:9", "rational", max_coefficient=4))
    11
    """
    if _in_use.get():
        X = X if isinstance(X, Invariants) else Invariants(X, False, max_coefficient)
        with suppress(LimitError):
            return shortest(X, field, *further)
    return None


def best_lower(X: Points | Invariants, field: Field, hull: bool = False) -> tuple[int, Evidence]:
    """The greatest lower bound on rc_Q(X) or rc(X) that needs no search, with its evidence.

    >>> bound, evidence = best_lower([(0, 0), (0, 5), (7, 0), (7, 5)], "real", hull=True)
    >>> bound, evidence.describe()
    (4, 'a hiding set of 4 points')
    """
    X = X if isinstance(X, Invariants) else Invariants(X, hull)
    found = _lower_bounds(X, quantity_of(field)) if _in_use.get() else list(by_dimension(X))
    best = strongest_lower(found, quantity_of(field))
    return best.value, best.witness


def _lower_bounds(X: Invariants, quantity: Quantity) -> list[Lower]:
    """The cheap rules first. For rc the others are tried only while dim X + 1 is not reached."""
    found = apply_rules(X, "lower", Needs.SIZES, Needs.POINTS)
    if quantity == "rc_Q" or strongest_lower(found, quantity).value <= X.dimension:
        with suppress(LimitError):
            found += apply_rules(X, "lower", Needs.STRUCTURE)
    if strongest_lower(found, quantity).value <= X.dimension:
        with suppress(LimitError, clock.OutOfTime), clock.limit(_SECONDS_FOR_INTERIOR):
            found += apply_rules(X, "lower", Needs.INTERIOR)
    return found
