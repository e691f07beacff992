"""Systems that given permutations of the coordinates map to themselves.

Such a system is a few orbits of rows. For each way to make up a number of rows from orbits, an
integer program seeks one row of each orbit with small entries. An exact check adds the points that
it missed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import highspy

from relco.geometry.enumeration.solutions import solutions_outside
from relco.geometry.points import Point, PointSet, dot
from relco.geometry.polyhedra.permutations import Permutation, invariant_facets, kinds_of_orbit
from relco.geometry.systems.system import Row, from_rows
from relco.search.state import SearchState
from relco.support import clock

#: The bounds on the entries that are tried in turn. Small entries are easier to find and to read.
_ENTRIES = (3, 30, 1000)
#: The work for one choice of orbits: rounds of added points, and nodes of an integer program.
_ROUNDS, _NODES = 60, 3000
#: No system has more than so many times the lower bound.
_MOST_EXCESS = 3


def search(state: SearchState, generators: list[Permutation]) -> None:
    """Report ever shorter invariant systems. The lower bound has been set by the caller."""
    X, Y, limit = state.problem.points, state.problem.against, state.problem.max_coefficient
    kinds = kinds_of_orbit(generators, X.dimension)
    hull = invariant_facets(X) if X.affine_dimension < X.dimension else None
    state.equations = [] if hull is None or Y is not None else hull[1]
    points: list[Point] = []
    try:
        for entry in sorted({min(entry, limit or entry) for entry in _ENTRIES}):
            for size in range(state.lower, state.upper or _MOST_EXCESS * state.lower + 1):
                found = (_rows(state, choice, entry, points) for choice in _choices(kinds, size))
                if (rows := next((rows for rows in found if rows is not None), None)) is not None:
                    state.keep(rows)
                    break
    finally:
        if not state.closed and limit is None and Y is None:
            with clock.grace(0.5), clock.limit(0.5 if state.upper else None):
                state.keep((hull or invariant_facets(X))[0])


def _choices(kinds: list[list[Point]], size: int) -> Iterator[list[list[Point]]]:
    """The ways to make up so many rows from orbits, with the large orbits first."""
    if not size:
        yield []
    for i, kind in enumerate(kinds):
        if len(kind) <= size:
            yield from ([kind, *rest] for rest in _choices(kinds[i:], size - len(kind)))


def _rows(
    state: SearchState, choice: list[list[Point]], entry: int, points: list[Point]
) -> list[Row] | None:
    """Rows with these orbits and entries up to a bound. `points` gains those that were missed."""
    X, Y = state.problem.points, state.problem.against
    for _ in range(_ROUNDS):
        if (labels := _cutting(X, points, choice, entry)) is None:
            return None
        normals = {
            tuple(a[label] for label in row) for a, kind in zip(labels, choice) for row in kind
        }
        rows = [(a, max(dot(a, x) for x in X)) for a in sorted(normals) if any(a)]
        system = from_rows(rows, X.dimension, state.equations)
        missed = solutions_outside(X, system, 4) if Y is None else [y for y in Y if y in system][:2]
        if not missed:
            return rows
        if set(missed) <= set(points):
            return None  # The solver's tolerances let these points through.
        points += missed
    return None


def _cutting(
    X: PointSet, points: list[Point], choice: list[list[Point]], entry: int
) -> list[dict[int, int]] | None:
    """For each orbit a value of each label, with a small sum of sizes, that cuts off the points."""
    model: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    model.silent()
    options = {
        "mip_max_nodes": _NODES,
        "mip_rel_gap": 0.2,
        "time_limit": min(clock.remaining(), 1e6),
    }
    for option in options.items():
        model.setOptionValue(*option)
    reasons: list[list[Any]] = [[] for _ in points]
    entries = [
        {label: model.addIntegral(-entry, entry) for label in set(kind[0])} for kind in choice
    ]
    for a, kind in zip(entries, choice):
        b = model.addVariable(-highspy.kHighsInf)
        for value in a.values():
            size = model.addVariable(obj=1)
            model.addConstrs([value <= size, -value <= size])

        def left(row: Point, x: Point, a: dict[int, Any] = a) -> Any:
            return model.qsum((v - X[0][0]) * a[label] for label, v in zip(row, x))

        model.addConstrs(left(kind[0], x) <= b for x in clock.polled(X))
        for y, cuts in zip(points, reasons):
            reach = 1 + entry * max(sum(abs(v - w) for v, w in zip(y, x)) for x in X)
            for row in kind:
                cuts.append(model.addBinary())
                model.addConstr(left(row, y) >= b + 1 - reach * (1 - cuts[-1]))
    model.addConstrs(model.qsum(cuts) >= 1 for cuts in reasons)
    model.run()
    clock.tick()
    if model.getInfo().primal_solution_status != 2:
        return None
    return [{label: round(model.val(value)) for label, value in a.items()} for a in entries]
