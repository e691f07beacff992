"""Testing a guess at rows for all d."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from random import Random
from typing import Any

from relco.constructions.symbolic.system import SymbolicSystem
from relco.errors import InputError
from relco.geometry.arguments import as_set
from relco.geometry.descriptions import Description
from relco.geometry.points import Point, Points, PointSet, format_point
from relco.geometry.systems.system import System, as_system
from relco.proofs.check import Verdict, check
from relco.support import clock

# The points that are tried near X where the exact check is undecided.
_SAMPLES = 5000
_MOVES = ((), (1,), (1, -1), (1, -1), (1, 1), (1, -1, 1))


@dataclass(frozen=True, repr=False)
class FamilyReport:
    """The answer of `check_family`.

    Attributes:
        proved: The values of d for which the rows are a relaxation, by an exact check.
        undecided: Those for which that check ran out, and points sampled near X showed no fault.
            This is evidence, and no proof.
        counterexample: The first d that fails with a point that shows it, or None.
        reason: What is wrong with that point.
    """

    proved: tuple[int, ...]
    undecided: tuple[int, ...]
    counterexample: tuple[int, Point] | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        raise InputError(
            "a report is neither true nor false: ask for .counterexample or .undecided"
        )

    def __repr__(self) -> str:
        lines = (
            [f"fails for d = {self.counterexample[0]}: {self.reason}"]
            if self.counterexample
            else []
        )
        if self.proved:
            lines.append(f"proved for d = {', '.join(map(str, self.proved))}")
        if self.undecided:
            sizes = ", ".join(map(str, self.undecided))
            lines.append(
                f"undecided for d = {sizes}; as evidence only, samples near X show no fault"
            )
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in repr(self).splitlines())}</ul>"


def check_family(
    points: Callable[[int], Points],
    rows: Callable[[int], Any] | SymbolicSystem,
    dimensions: Iterable[int],
    *,
    time_limit: float | None = 10,
    seed: int = 0,
) -> FamilyReport:
    """Test, for one d after the other, that some rows are a relaxation of some points.

    Args:
        points: A function from d to X, as points, a name or a description.
        rows: A function from d to a system, or a `SymbolicSystem` with one symbol.
        dimensions: The values of d. The test ends at the first that fails.
        time_limit: Seconds for the exact check of each d. After them, points near X are sampled.
        seed: The seed of the samples.

    Returns:
        The values of d that are proved or undecided, and the first that fails.

    Raises:
        InputError: If an argument is no function, or gives no set or no system for some d.

    Examples:
        >>> from relco import constructions
        >>> check_family(lambda d: f"cube:{d}", constructions.cube, range(1, 5))
        proved for d = 1, 2, 3, 4
        >>> check_family(lambda d: f"simplex:{d}", constructions.cube, range(1, 5)).counterexample
        (2, (1, 1))
    """
    if isinstance(rows, SymbolicSystem) and len(rows.symbols) != 1:
        raise InputError(
            f"the rows have the symbols {', '.join(rows.symbols)}; give a function of d"
        )
    if not callable(points) or not (callable(rows) or isinstance(rows, SymbolicSystem)):
        raise InputError("the points and the rows are functions of d")
    proved, undecided = list[int](), list[int]()
    for d in dimensions:
        try:
            X = as_set(points(d))
            given = rows.at(**{rows.symbols[0]: d}) if isinstance(rows, SymbolicSystem) else rows(d)
            system = as_system(given, X.dimension)
            verdict = check(X, system, time_limit=time_limit)
        except InputError as error:
            raise type(error)(f"for d = {d}: {error}") from None
        if verdict.valid is None:
            verdict = _by_samples(X, system, Random(seed), verdict)
        if verdict.witness is not None:
            return FamilyReport(
                tuple(proved), tuple(undecided), (d, verdict.witness), verdict.reason
            )
        (proved if verdict.valid else undecided).append(d)
    return FamilyReport(tuple(proved), tuple(undecided))


def _by_samples(
    X: Description | PointSet, system: System, random: Random, undecided: Verdict
) -> Verdict:
    """Walk through X by changes of a few coordinates, and compare X with the rows on the way."""
    inside = list(X.independent_points() if isinstance(X, Description) else X)
    for turn in clock.polled(range(_SAMPLES if inside else 0)):
        x = list(inside[-1] if turn % 2 else random.choice(inside))
        # Opposite steps in two coordinates keep a sum, which many sets fix.
        step = random.choice((-2, -1, -1, 1, 1, 2))
        for j, sign in zip(random.sample(range(len(x)), min(len(x), 3)), random.choice(_MOVES)):
            x[j] += sign * step
        point = tuple(x)
        if system.within is not None and point not in system.within:
            continue
        if (is_inside := point in X) != (point in system):
            fault = (
                "is in X but violates a row"
                if is_inside
                else "satisfies the system but is not in X"
            )
            return Verdict(False, point, f"{format_point(point)} {fault}")
        inside += [point] * is_inside
    return undecided
