"""The 0/1 solutions of a system, as a description."""

from __future__ import annotations

from relco.errors import InputError
from relco.geometry.descriptions import Description, Form, Solutions, binary_set
from relco.geometry.descriptions.implications import conflicts_of
from relco.geometry.systems.domain import range_rows
from relco.geometry.systems.system import System, SystemLike, as_system, integer_rows
from relco.support import clock


def binary_solutions(system: SystemLike) -> Description:
    """The points of {0,1}^d that satisfy a system.

    Args:
        system: Rational rows and equations, in any form that `relco.check` takes.

    Returns:
        The set. Rows that only forbid pairs of values are stored as those pairs.

    Raises:
        InputError: If a coefficient is irrational.

    Examples:
        >>> binary_solutions(([[1, 1, 1]], [1])).listed()
        PointSet([(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0)])
    """
    system = as_system(system)
    if not system.is_rational:
        raise InputError("a described set needs rational rows")
    return _sorted_rows(system.dimension, *_forms(system))


def described_model(system: System) -> Description | None:
    """The solutions of a model whose variables are 0/1, with conflicts and one more row at most."""
    if not system.is_rational:
        return None
    rows, equations = _forms(system)
    low: set[int] = set()
    high: set[int] = set()
    for row in (*rows, *equations, *(-form for form in equations)):
        if len(row.terms) == 1 and row.terms[0][1] > max(row.constant, 0):
            low.add(row.terms[0][0])
        elif all(a < 0 for _, a in row.terms):
            # An upper bound may be implied, as by x + y <= 1 for x, y >= 0.
            high |= {j for j, a in row.terms if -2 * a > row.constant}
    if len(low & high) < system.dimension:
        return None
    X = _sorted_rows(system.dimension, rows, equations)
    assert X.split is not None
    return X.named("", prefers_list=True) if len(X.split.further + X.equations) <= 1 else None


def _forms(system: System) -> tuple[list[Form], list[Form]]:
    rows, equations = integer_rows(system)
    bounded = [*rows, *range_rows(system)]
    return (
        [Form.from_row(a, b) for a, b in clock.polled(bounded)],  # type: ignore[arg-type]
        [Form.from_row(a, b) for a, b in equations],
    )


def _sorted_rows(d: int, rows: list[Form], equations: list[Form]) -> Solutions:
    """Rows and short equations become conflicts where they can."""
    opposites = {-row for row in rows if len(row.terms) > 2}.intersection(rows)
    equations = equations + [row for row in rows if row in opposites and row.terms[0][1] < 0]
    rows = [row for row in dict.fromkeys(rows) if row not in opposites]
    rows += [form for f in equations if len(f.terms) <= 2 for form in (f, -f)]
    conflicts, further = [], []
    for row in clock.polled(rows):
        if (pairs := conflicts_of(row)) is None:
            further.append(row)
        else:
            conflicts += pairs
    X = binary_set(d, conflicts, further)
    return Solutions(X.box, X.rows, dict.fromkeys(f for f in equations if len(f.terms) > 2))
