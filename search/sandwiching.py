"""Theorem 5: rc(X, B_t) from below and rc_ε(X) from above, until the two meet."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from relco.errors import InputError
from relco.geometry.arguments import as_points
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import format_number
from relco.geometry.points import Points, PointSet
from relco.geometry.polyhedra.reduction import reduce
from relco.proofs.problem import Problem
from relco.proofs.result import Result
from relco.search.methods.whole_lattice import listed
from relco.search.rows.first_system import MarginError
from relco.search.solve import solve
from relco.support import clock
from relco.support.intervals import ComparesAsValue

# X is checked for at least this long, so that a wrong X is refused under any time limit.
_LEAST_SECONDS = 0.3


@dataclass(frozen=True, eq=False)
class SandwichStep(ComparesAsValue):
    """One step of the sandwich: `lower` <= rc(X) <= rc_Q(X) <= `upper`.

    Attributes:
        t: The size of the box B_t.
        epsilon: The margin, 1/2^(t - 1).
        lower: rc(X, B_t), or a lower bound on it if the search was stopped.
        upper: rc_ε(X) or an upper bound on it; None if X has no ε-relaxation, or none was found.
        below: The result for rc(X, B_t).
        above: The result for rc_ε(X), if X has an ε-relaxation.
    """

    t: int
    epsilon: Fraction
    lower: int
    upper: int | None
    below: Result = field(repr=False)
    above: Result | None = field(repr=False)

    @property
    def value(self) -> int | None:
        """The value rc(X) = rc_Q(X) if the two bounds meet, and otherwise None."""
        return self.lower if self.lower == self.upper else None

    def to_json(self) -> dict[str, Any]:
        """The step's four numbers as JSON data."""
        epsilon = format_number(self.epsilon)
        return {"t": self.t, "epsilon": epsilon, "lower": self.lower, "upper": self.upper}


def sandwich(
    X: Points, *, steps: int | None = None, hull: bool = False, time_limit: float | None = None
) -> Iterator[SandwichStep]:
    """Bound rc(X) by rc(X, B_t) from below and by rc_ε(X) from above, for t = 1, 2, ...

    The bounds meet at some step exactly if rc_□(X) = rc_Q(X), so give `steps` or `time_limit` where
    that may fail. A set that is skewed, far away or not full-dimensional is first moved by
    `geometry.reduce`.

    Args:
        X: A lattice-convex set of at least two points.
        steps: The most steps.
        hull: X is all lattice points of the convex hull of the points given.
        time_limit: Seconds for all steps together, counted from this call.

    Returns:
        An iterator over the steps, which ends with the first whose bounds meet or whose search was
        stopped. Each step is computed when it is asked for.

    Raises:
        InputError: If X is not lattice-convex, or is one point.
        LimitError: From the iterator, if the next box has too many points.

    References:
        Averkov, Hojny and Schymura, Theorem 5.

    Examples:
        >>> [(step.lower, step.upper, step.value) for step in sandwich("cube:2")]
        [(2, 4, None), (3, 3, 3)]
    """
    seconds = clock.as_seconds(time_limit)
    most = None if steps is None else as_integer(steps, "the number of steps", 1)
    end = None if seconds is None else time.monotonic() + seconds
    try:
        with clock.limit(None if seconds is None else max(seconds, _LEAST_SECONDS)):
            problem = listed(Problem(as_points(X), epsilon=Fraction(1), hull=hull))
            points = reduce(problem.points).points
    except clock.OutOfTime:
        return iter(())
    if points.dimension == 0:
        raise InputError("the sandwich needs at least two points")
    return _steps(points, most, end)


def _steps(X: PointSet, most: int | None, end: float | None) -> Iterator[SandwichStep]:
    def left() -> float | None:
        return None if end is None else max(0.0, end - time.monotonic())

    t = 0
    while t != most:
        t += 1
        epsilon, above = Fraction(1, 2 ** (t - 1)), None
        below = solve(X, box=t, method="colouring", time_limit=left())
        stopped = below.status != "optimal" or left() == 0
        if not stopped:
            try:
                above = solve(X, epsilon=epsilon, time_limit=left())
                stopped = above.status != "optimal"
            except MarginError:
                pass
        step = SandwichStep(t, epsilon, below.lower, above.upper if above else None, below, above)
        yield step
        if "interrupted" in (below.status, above and above.status):
            raise KeyboardInterrupt
        if stopped or step.value is not None or left() == 0:
            return
