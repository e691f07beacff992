"""The fewest rows for a user's model, when the bounds on its variables stay.

This is rc(X, Y) for Y the rest of the box. A small box is listed. In a large one Y is generated
lazily, as in a cutting-plane method: a system is found for the points listed so far, and the points
of the box that it wrongly admits are added. A lower bound for a part of Y holds for all of it.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import gcd, prod
from typing import Any

from relco.bounds.invariants import spaced
from relco.errors import InputError, LimitError, RelcoWarning
from relco.geometry.points import MAX_POINTS, Point, PointSet
from relco.geometry.polyhedra.hull import lattice_points
from relco.geometry.polyhedra.separation import Conflict, separate
from relco.geometry.systems import display, domain
from relco.geometry.systems.system import (
    Row,
    System,
    SystemLike,
    as_system,
    from_rows,
)
from relco.proofs.result import Result, Status, recording
from relco.search.solve import solve
from relco.support import clock

#: A box with more points is not listed. Listing saves rounds, but every point slows the search.
_LISTED_POINTS = 20_000
#: Each round adds at most this many points. More of them mean fewer rounds and a larger Y.
_POINTS_A_ROUND = 500
#: The rounds of `_by_segments`, and the segments that each adds.
_SEGMENT_ROUNDS = 30
#: Listing X and checking the last system may take this long after the time limit.
_GRACE = 1.0

_Box = list[tuple[int, int]]


def solve_within_bounds(
    model: SystemLike, *, time_limit: float | None = None, **arguments: Any
) -> Result:
    """The fewest inequalities that, with a model's bounds, have the model's integer solutions.

    This is `relco solve MODEL --keep-bounds`. The bounds are those that an LP or MPS file declares,
    and otherwise those of the rows in a single variable.

    Args:
        model: A system with finitely many integer solutions, as `relco.formats.read_system` gives.
        time_limit: Seconds. When they end, or on Ctrl-C, the result is an interval.
        **arguments: Further arguments of `relco.solve`, such as `max_coefficient` or `seed`.

    Returns:
        The result for rc(X, Y), where Y is the rest of the box. Its system has the model's names,
        bounds and objective.

    Raises:
        InputError: If the model has no integer solution, or infinitely many.

    Warns:
        RelcoWarning: If a variable lacks a bound. It gets the one that the rows imply.

    Examples:
        >>> from relco.formats import parse_system
        >>> shop = parse_system("0 <= x, y <= 1; 0 <= z <= 2; x + y <= z <= 2x + 2y")
        >>> result = solve_within_bounds(shop)
        >>> result.value, result.relaxation.bounds
        (2, ((0, 1), (0, 1), (0, 2)))
    """
    began, seconds, model = time.perf_counter(), clock.as_seconds(time_limit), as_system(model)
    for name in ("against", "radius", "box", "hull"):
        if arguments.get(name) is not None:
            raise InputError(f"{name} does not go with a model's bounds, which decide X and Y")
    X = _solutions(model, seconds)
    box = _box(model, X)
    own = _own_rows(model, box) if _allows_any_rows(model, arguments) else None
    if own is not None and arguments.get("start") is None:
        arguments["start"] = own

    def search(Y: Any) -> Result:
        left = None if seconds is None else max(0.0, seconds - (time.perf_counter() - began))
        # Only the last result is the caller's, so those on the way are not recorded.
        with recording():
            return solve(X, Y, time_limit=left, **arguments)

    size = prod(high - low + 1 for low, high in box)
    if size <= MAX_POINTS and set(box) == {(0, 1)}:
        result = search("binary")
    elif size <= _LISTED_POINTS:
        points = product(*(range(low, high + 1) for low, high in box))
        result = search(PointSet([point for point in points if point not in X], X.dimension))
    else:
        result = _with_lazy_points(
            X, box, own, search, None if seconds is None else began + seconds
        )
    system = result.relaxation and replace(
        result.relaxation,
        names=model.names,
        objective=model.objective,
        bounds=tuple(box),
        partial=False,
    )
    problem = result.certificate.problem
    if len(X) + len(problem.against or ()) < size:
        sides = _with_rows(System([], [], dimension=X.dimension), domain.bound_rows(tuple(box)))
        problem = replace(problem, box=sides)
    certificate = replace(result.certificate, problem=problem, relaxation=system)
    seconds = time.perf_counter() - began
    return replace(result, relaxation=system, certificate=certificate, seconds=seconds)


def _solutions(model: System, seconds: float | None) -> PointSet:
    try:
        with clock.limit(None if seconds is None else seconds + _GRACE):
            X = lattice_points(_with_rows(model, domain.range_rows(model)))
    except clock.OutOfTime:
        raise LimitError("the time limit ended while the model's solutions were listed") from None
    if not X:
        raise InputError("no lattice point satisfies the model")
    return X


def _box(model: System, X: PointSet) -> _Box:
    """Each bound as it is declared, or else as a row states it, or else as X implies it."""
    box, implied = [], []
    intervals = zip(domain.split_range(model)[0], domain.row_bounds(model), zip(*X))
    for declared, stated, values in intervals:
        low, high = (
            next(end for end in ends if end is not None)
            for ends in zip(declared, stated, (min(values), max(values)))
        )
        box.append((low, high))
        lacks_low, lacks_high = (pair == (None, None) for pair in zip(declared, stated))
        implied.append((low if lacks_low else None, high if lacks_high else None))
    if set(implied) != {(None, None)}:
        warnings.warn(
            "not every variable of the model has both bounds, so these, which its rows imply, are "
            f"added: {display.bounds(tuple(implied), model.names)}",
            RelcoWarning,
            stacklevel=3,
        )
    return box


def _allows_any_rows(model: System, arguments: dict[str, Any]) -> bool:
    """Whether the model's own rows are an answer, as they may not be under a further condition."""
    has_condition = any(arguments.get(name) is not None for name in ("epsilon", "max_coefficient"))
    is_paper_model = arguments.get("method") in ("compact", "column-generation", "hybrid")
    return model.is_rational and not has_condition and not is_paper_model


def _own_rows(model: System, box: _Box) -> System:
    """The model as inequalities, without those that hold in all of the box."""
    rows = [
        (a, b)
        for a, b in (*domain.inequalities(model), *domain.range_rows(model))
        if sum(value * ends[value > 0] for value, ends in zip(a, box)) > b
    ]
    return _with_rows(System([], [], dimension=model.dimension), rows)


def _with_lazy_points(
    X: PointSet, box: _Box, own: System | None, search: Callable[[Any], Result], end: float | None
) -> Result:
    """Search against a growing part of the box, until the system admits no other point of it."""
    if own and 0 < X.affine_dimension < X.dimension:
        with (
            suppress(clock.OutOfTime),
            clock.limit(None if end is None else (end - time.perf_counter()) / 2),
        ):
            own = _by_segments(X, box, len(own) - 1) or own
    Y: list[Point] = []
    while True:
        result = search(PointSet(Y, X.dimension))
        status: Status = result.status
        if result.relaxation is None:
            break
        left = None if end is None else max(0.0, end - time.perf_counter()) + _GRACE
        try:
            with clock.limit(left):
                admitted = _nearest_admitted(X, box, result.relaxation)
        except (clock.OutOfTime, KeyboardInterrupt) as stop:
            status = "time limit" if isinstance(stop, clock.OutOfTime) else "interrupted"
            break
        if not admitted:
            return _with_system(result, result.relaxation, status)
        if status in ("time limit", "interrupted") or (own and result.lower == len(own)):
            break
        if end is not None and time.perf_counter() >= end:
            status = "time limit"
            break
        Y += admitted
    if own is not None and result.lower == len(own) and status != "interrupted":
        status = "optimal"
    return _with_system(
        result, own and replace(own, source=own.source or "search (the model's rows)"), status
    )


def _nearest_admitted(X: PointSet, box: _Box, system: System) -> list[Point]:
    """Points of the box outside X that satisfy the rows. The list is empty only if none does.

    Near points are the hardest to cut off, so the search begins with the neighbours of X, and then
    doubles the margin of a box around X until that holds the model's box.
    """
    neighbours = (
        (*x[:j], x[j] + step, *x[j + 1 :])
        for x in X
        for j, (low, high) in enumerate(box)
        for step in (-1, 1)
        if low <= x[j] + step <= high
    )
    admitted: dict[Point, None] = {}
    for point in neighbours:
        clock.tick()
        if point not in X and point in system:
            admitted[point] = None
        if len(admitted) == _POINTS_A_ROUND:
            break
    if admitted:
        return list(admitted)
    core, margin, window = [(min(values), max(values)) for values in zip(*X)], 0, None
    while window != box:
        window = [
            (max(low, least - margin), min(high, most + margin))
            for (low, high), (least, most) in zip(box, core)
        ]
        found = lattice_points(_with_rows(system, domain.bound_rows(tuple(window))))
        if others := [point for point in found if point not in X]:
            return others[:: -(-len(others) // _POINTS_A_ROUND)]
        margin = 2 * margin or 1
    return []


def _by_segments(X: PointSet, box: _Box, most: int) -> System | None:
    """At most so many rows, each of which cuts off whole segments that are parallel to X.

    Beside a flat X, any finite Y leaves gaps on such a segment, and a search would close them one
    by one. Here each segment goes to the first row that can take it.
    """
    step = [a - b for a, b in zip(X[-1], X[0])]
    step = [value // gcd(*step) for value in step]
    groups: list[tuple[list[Point], Row]] = []
    for _ in range(_SEGMENT_ROUNDS):
        system = from_rows([row for _, row in groups], X.dimension, source="search (segments)")
        if not (admitted := _nearest_admitted(X, box, system)):
            return system
        for p in spaced(admitted, _SEGMENT_ROUNDS):
            ends = []
            for way in (step, [-s for s in step]):
                t = min((side[s > 0] - v) // s for v, s, side in zip(p, way, box) if s)
                ends.append(tuple(v + t * s for v, s in zip(p, way)))
            ends = [p] if isinstance(separate(X, ends), Conflict) else ends
            for i, points in enumerate([*(points for points, _ in groups), []][:most]):
                if not isinstance(row := separate(X, [*points, *ends]), Conflict):
                    groups[i : i + 1] = [([*points, *ends], row)]
                    break
            else:
                return None
    return None


def _with_system(result: Result, system: System | None, status: Status) -> Result:
    """The result with a system that holds in the whole box, and not only against its Y."""
    if system is not None:
        system = replace(system, against=None, established="checked exactly within the bounds")
    upper = None if system is None else len(system)
    return replace(result, relaxation=system, upper=upper, status=status)


def _with_rows(system: System, rows: list[domain.Inequality]) -> System:
    A, b = (*system.A, *(a for a, _ in rows)), (*system.b, *(b for _, b in rows))
    return System(A, b, system.C, system.f, dimension=system.dimension, names=system.names)
