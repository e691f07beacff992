"""A first system in exact arithmetic: one row for each point that is still uncut."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import InputError
from relco.geometry import clock
from relco.geometry.numbers import format_number
from relco.geometry.points import Point, format_point, integer_array
from relco.geometry.separation import Conflict, separate, shrink, uncut
from relco.geometry.system import Row
from relco.search.run import Run

_FAR = 10**12
_FEW = 64


class MarginError(InputError):
    """The margin is too wide: a point to be cut off is nearer than that to conv(X)."""


def corners(X: Sequence[Point]) -> list[Point]:
    """Points of X with the same convex hull: those that are no midpoint of two near ones."""
    members, kept, d = set(X), list(X), len(X[0])
    steps = [(i, i, 0) for i in range(d)]
    steps += [(i, j, sign) for i in range(d) for j in range(i) for sign in (1, -1)]

    def moved(x: Point, i: int, j: int, along_i: int, along_j: int) -> Point:
        point = list(x)
        point[i] += along_i
        point[j] += along_j
        return tuple(point)

    for i, j, sign in steps[: 4 * d]:
        if len(kept) <= _FEW:
            break
        clock.tick()
        kept = [
            x
            for x in kept
            if moved(x, i, j, 1, sign) not in members or moved(x, i, j, -1, -sign) not in members
        ]
    return kept


def offsets(points: NDArray[Any], origin: NDArray[Any]) -> NDArray[np.float64]:
    """Points as seen from an origin, in floating point. Very long offsets are cut short."""
    return np.asarray(np.clip(points - origin, -_FAR, _FAR), dtype=np.float64)


def nearest_first(X: NDArray[Any], Y: NDArray[Any]) -> NDArray[np.intp]:
    """An order of Y by the distance from the centre of X, in units of its spread."""
    inside, outside = offsets(X, X[0]), offsets(Y, X[0])
    centre = inside.mean(axis=0)
    spreads, axes = np.linalg.eigh((inside - centre).T @ (inside - centre) / len(X))
    distances = ((outside - centre) @ axes) ** 2 @ (1 / (np.abs(spreads) + 0.05))
    # Rounding makes symmetric points tie, whatever the order of the sums above.
    return np.argsort(distances.astype(np.float32), kind="stable")


def completed(run: Run, X: Sequence[Point], Y: NDArray[Any], rows: Iterable[Row]) -> list[Row]:
    """The rows, and more until all of Y is cut off. X need only have the right convex hull."""
    problem, rows = run.problem, list(rows)
    left = Y[uncut(rows, Y, problem.epsilon)]
    while len(left):
        clock.tick()
        point = tuple(left[0].tolist())
        found = separate(X, [point], problem.epsilon, problem.monotone)
        if isinstance(found, Conflict):
            raise inseparable(run, found)
        rows.append(
            shrink(found[0], integer_array(X, len(point)), left[:1], problem.epsilon) or found
        )
        left = left[uncut(rows[-1:], left, problem.epsilon)]
    return rows


def first_system(run: Run) -> None:
    """Give the run a system if it has none, or name a point of Y that no row can cut off."""
    X, rows = corners(run.problem.points), list[Row]()
    while run.upper is None:
        rows = completed(run, X, run.Y[nearest_first(run.X, run.Y)], rows)
        run.offer(rows)


def inseparable(run: Run, conflict: Conflict) -> InputError:
    """The error for a conflict of one point."""
    point, problem = format_point(run.original(conflict.points[0])), run.problem
    if problem.monotone:
        return InputError(f"the losing coalition {point} holds a mix of winning ones")
    if problem.epsilon and isinstance(separate(problem.points, conflict.points), tuple):
        return MarginError(
            f"there is no relaxation with the margin epsilon = {format_number(problem.epsilon)}: "
            f"the point {point} is nearer than that to conv(X)"
        )
    return InputError(f"the point {point} of Y lies in conv(X), so no inequality cuts it off")
