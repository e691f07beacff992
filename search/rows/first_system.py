"""A first system in exact arithmetic: bounds, facets, then a row for each point still uncut."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import InputError
from relco.geometry.points import (
    Point,
    format_point,
    integer_array,
    products,
)
from relco.geometry.polyhedra.hull import corners, facets
from relco.geometry.polyhedra.normaliz import most_facets
from relco.geometry.polyhedra.separation import Conflict, cuts, separate, shrink, uncut
from relco.geometry.shapes import unit
from relco.geometry.systems.system import Row
from relco.search.state import SearchState
from relco.support import clock
from relco.support.messages import shorten

# Offsets are cut short here, so that their squares stay far from overflow.
_FAR = 10**12
# Facets times points, at worst, of a hull whose facets are tried as rows.
_SMALL_HULL = 1_000_000


class MarginError(InputError):
    """The margin is too wide: a point to be cut off is nearer than that to conv(X)."""


def offsets(points: NDArray[Any], origin: NDArray[Any]) -> NDArray[np.float64]:
    """Points as seen from an origin, in floating point. Very long offsets are cut short."""
    return np.asarray(np.clip(points - origin, -_FAR, _FAR), dtype=np.float64)


def nearest_first(X: NDArray[Any], Y: NDArray[Any]) -> NDArray[np.intp]:
    """An order of Y by the distance from the centroid of X, in units of its spread."""
    inside, outside = offsets(X, X[0]), offsets(Y, X[0])
    centroid = inside.mean(axis=0)
    spreads, axes = np.linalg.eigh((inside - centroid).T @ (inside - centroid) / len(X))
    distances = ((outside - centroid) @ axes) ** 2 @ (1 / (np.abs(spreads) + 0.05))
    # Rounding makes symmetric points tie, whatever the order of the sums above.
    return np.argsort(distances.astype(np.float32), kind="stable")


def completed(
    state: SearchState, X: Sequence[Point], Y: NDArray[Any], rows: Iterable[Row]
) -> list[Row]:
    """The rows, and more until all of Y is cut off. X need only have the right convex hull."""
    problem, rows = state.problem, list(rows)
    left = Y[uncut(rows, Y, problem.epsilon)]
    while len(left):
        clock.tick()
        point = tuple(left[0].tolist())
        found = separate(X, [point], problem.epsilon, problem.monotone)
        if isinstance(found, Conflict):
            raise inseparable(state, found)
        rows.append(
            shrink(found[0], integer_array(X, len(point)), left[:1], problem.epsilon) or found
        )
        left = left[uncut(rows[-1:], left, problem.epsilon)]
    return rows


def first_system(state: SearchState) -> None:
    """Give the state a system if it has none, or name a point of Y that no row can cut off."""
    if state.upper is not None:
        return
    X, d = corners(state.problem.points), state.problem.points.dimension
    normals = [unit(d, axis, sign) for axis in range(d) for sign in (1, -1)]
    if most_facets(len(X), d) * len(X) <= _SMALL_HULL:
        normals += map(tuple, facets(X).to_numpy()[0].tolist())
    normals = [a for a in normals if not state.problem.monotone or max(a) <= 0]
    sides = products(integer_array(normals, d), integer_array(X, d)).max(axis=1).tolist()
    ready = list(zip(normals, sides))
    epsilon, sample = state.problem.epsilon, state.Y[:: 1 + len(state.Y) // 1000]
    rows, left = [], state.Y
    for row in sorted(ready, key=lambda row: -cuts([row], sample, epsilon).sum()):
        clock.tick()
        if len(rest := uncut([row], left, epsilon)) < len(left):
            rows.append(row)
            left = left[rest]
    while state.upper is None:
        rows = completed(state, X, state.Y[nearest_first(state.X, state.Y)], rows)
        state.submit(rows)


def inseparable(state: SearchState, conflict: Conflict) -> InputError:
    """The error for a conflict of one point."""
    point, problem = format_point(state.original(conflict.points[0])), state.problem
    if problem.monotone:
        return InputError(f"the losing coalition {point} holds a mix of winning ones")
    if problem.epsilon and isinstance(separate(problem.points, conflict.points), tuple):
        margin = shorten(problem.epsilon).strip("'")
        return MarginError(
            f"there is no relaxation with the margin epsilon = {margin}: "
            f"the point {point} is nearer than that to conv(X)"
        )
    return InputError(f"the point {point} of Y lies in conv(X), so no inequality cuts it off")
