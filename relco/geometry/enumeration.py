"""The integer solutions of any system: bounded or not, rational or with surds.

Solutions come one at a time, so a caller that needs only the first pays only for that.
docs/reference/checking.md explains the method and why it misses nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import floor, gcd, prod
from typing import Any, NamedTuple

from relco.geometry import clock, grid, recession
from relco.geometry.branching import Run, fibres, runs, span
from relco.geometry.points import Point, PointSet
from relco.geometry.surds import divide
from relco.geometry.system import Row, System, integer_rows
from relco.geometry.tableau import Column, RealRow, Tableau, combine, is_integral, polyhedron

# With many rows a pivot is slow, and a box of up to this many points is scanned instead.
_MOST_SCANNED = 1 << 22
# A rounded system is rounded more finely once it has let this many wrong points through.
_MOST_FALSE = 16
# Up to this dimension it is cheap to look for the strays that are nearest to X.
_LOW_DIMENSION = 7


class Endless(NamedTuple):
    """A system that is proved to have infinitely many integer solutions."""

    rows: Sequence[RealRow]
    equations: Sequence[Row]


def solutions(system: System, near: Point | None = None) -> Iterator[Point]:
    """Every integer solution once. Where they are infinitely many, they spread out from `near`.

    The range `system.within` plays no part.

    >>> sorted(solutions(System([[-1, 0], [0, -1], [1, "sqrt(2)"]], [0, 0, 2])))
    [(0, 0), (0, 1), (1, 0), (2, 0)]
    """
    return _points(pieces(system), near or (0,) * system.dimension)


def pieces(system: System) -> Iterator[Run | Endless]:
    """The integer solutions, in disjoint pieces."""
    equations = recession.split_equations(list(zip(system.C, system.f)))
    return _pieces(list(zip(system.A, system.b)), equations, system.dimension)


def strays(X: PointSet, system: System, limit: int) -> list[Point]:
    """Up to `limit` integer solutions outside X, near X where that is cheap to arrange.

    The list is empty only if there are none. It may be shorter than `limit` although there are
    more. The range `system.within` plays no part.

    >>> strays(PointSet([(0, 0), (1, 0), (0, 1)]), System([[-1, 0], [0, -1], [2, 3]], [0, 0, 4]), 5)
    [(2, 0)]
    """
    d, limit = system.dimension, max(limit, 1)
    if system.is_rational and X:
        rows = grid.as_inequalities(*integer_rows(system))
        adjacent = [p for p in dict.fromkeys(grid.neighbours(X.points, rows)) if p not in X]
        if adjacent:
            return adjacent[:: max(1, len(adjacent) // limit)][:limit]
        if d > _LOW_DIMENSION and (along := _along_a_ray(X, system, limit)):
            return along
    centre = X[len(X) // 2] if X else (0,) * d
    enough = 2 * limit + 16 if d <= _LOW_DIMENSION and system.is_rational else limit
    found = list(islice((p for p in solutions(system, centre) if p not in X), enough))
    if len(found) == enough > limit and X:
        found = _nearer(X, system, found)
    return sorted(found, key=lambda p: (sum(abs(a - b) for a, b in zip(p, centre)), p))[:limit]


def _along_a_ray(X: PointSet, system: System, limit: int) -> list[Point]:
    tableau = polyhedron(*integer_rows(system), system.dimension)
    ray = tableau.ray() if tableau else None
    if ray is None or X[0] not in system:
        return []
    common = gcd(*ray)
    walk = Run(X[0], tuple(value // common for value in ray), len(X) + limit).points()
    return list(islice((point for point in walk if point not in X), limit))


def _nearer(X: PointSet, system: System, found: list[Point]) -> list[Point]:
    """The strays in the first of some growing boxes round X that has any."""
    ends = [(min(column), max(column)) for column in zip(*X)]
    distance = min(max(max(a - v, v - b) for v, (a, b) in zip(p, ends)) for p in found)
    rows, equations = integer_rows(system)
    margin = 1
    while margin < distance:
        box = grid.box_rows([range(a - margin, b + margin + 1) for a, b in ends])
        inside = _points(_pieces(rows + box, equations, len(ends)), X[0])
        if closer := list(islice((p for p in inside if p not in X), len(found))):
            return closer
        margin = _grown(margin)
    return found


def _grown(margin: int) -> int:
    return margin * max(2, margin // 8)


def _points(parts: Iterator[Run | Endless], near: Point) -> Iterator[Point]:
    for part in parts:
        if isinstance(part, Run):
            yield from part.points()
            continue
        inner, margin = -1, 1
        while True:
            box = grid.box_rows([range(v - margin, v + margin + 1) for v in near])
            for point in _points(_pieces([*part.rows, *box], part.equations, len(near)), near):
                if max(abs(a - b) for a, b in zip(point, near)) > inner:
                    yield point
            inner, margin = margin, _grown(margin)


def _pieces(rows: Sequence[RealRow], equations: Sequence[Row], d: int) -> Iterator[Run | Endless]:
    rows = _tightened(rows)
    if is_integral(rows):
        tableau = polyhedron(rows, equations, d)
        if tableau is not None and tableau.ray() is None:
            yield from _of_polytope(tableau, [(tuple(a), b) for a, b in rows], equations)
            return
    else:
        flat = polyhedron([], equations, d)
        if flat is None or not flat.lines:
            points = () if flat is None else runs(flat)
            yield from (run for run in points if _satisfies(run.start, rows))
            return
        if (reach := recession.radius(rows, equations, d)) is not None:
            yield from _by_rounding(rows, equations, d, reach)
            return
        tableau = polyhedron(rows, equations, d)
    if tableau is not None:
        yield from _by_fibres(tableau, rows, equations)


def _tightened(rows: Sequence[RealRow]) -> list[RealRow]:
    """The rows without repeats, and each integer row moved in until it meets the lattice."""
    sides: dict[Sequence[Any], Any] = {}
    for a, b in rows:
        clock.tick()
        if is_integral([(a, 0)]):
            common = gcd(*a) or 1
            a = a if common == 1 else tuple(value // common for value in a)
            b = floor(b) // common
        sides[tuple(a)] = min(b, sides.get(tuple(a), b))
    return list(sides.items())


def _of_polytope(tableau: Tableau, rows: list[Row], equations: Sequence[Row]) -> Iterator[Run]:
    if len(rows) > 32 + 2 * len(tableau.axes) and len(tableau.axes) > 3:
        spans = [span(tableau, axis) for axis in tableau.axes]
        if 0 < prod(found.size for found in spans) <= _MOST_SCANNED:
            box = [range(found.low, found.high + 1) for found in spans]
            return (Run(p, (), 1) for p in grid.scan(grid.as_inequalities(rows, equations), box))
    return runs(tableau)


def _by_rounding(
    rows: Sequence[RealRow], equations: Sequence[Row], d: int, reach: int
) -> Iterator[Run]:
    """List a rational polytope that holds this one, and keep the points that pass exactly."""
    seen: set[Point] = set()
    bits = 32
    while True:
        wrong = 0
        outer = _pieces(recession.enclosure(rows, reach, bits), equations, d)
        for point in _points(outer, (0,) * d):
            if point in seen:
                continue
            if _satisfies(point, rows):
                seen.add(point)
                yield Run(point, (), 1)
            elif (wrong := wrong + 1) > _MOST_FALSE:
                break
        else:
            return
        bits *= 2


def _by_fibres(
    tableau: Tableau, rows: Sequence[RealRow], equations: Sequence[Row]
) -> Iterator[Run | Endless]:
    d, axes = len(tableau.axes), tableau.axes
    if flat := recession.implied_equations(tableau):
        yield from _pieces(*_restricted(rows, equations, flat), d)
        return
    basis = recession.bounded_forms(tableau, rows, equations)

    def values(column: Column) -> Column:
        return [combine(column[axes.start : axes.stop], form) for form in basis]

    tableau, forms = tableau.with_forms(values)
    if not any(map(tableau.varies, forms)):
        # The polyhedron is full-dimensional in a rational affine space, and its recession cone
        # lies in no smaller one. By Kronecker's theorem its lattice points never end.
        if all(map(tableau.is_whole, forms)):
            yield Endless(rows, equations) if len(basis) < d else next(runs(tableau))
        return
    for fibre, _ in fibres(tableau, forms):
        levels = [floor(divide(value, fibre.vertex[0])) for value in values(fibre.vertex)]
        fixed = [*equations, *zip(basis, levels)]
        yield from _pieces(*_restricted(rows, fixed, recession.implied_equations(fibre)), d)


def _restricted(
    rows: Sequence[RealRow], equations: Sequence[Row], flat: set[int]
) -> tuple[list[RealRow], list[Row]]:
    """The same system with the rows in `flat` as equations."""
    more = recession.split_equations([rows[i] for i in sorted(flat)])
    return [r for i, r in enumerate(rows) if i not in flat], [*dict.fromkeys([*equations, *more])]


def _satisfies(point: Point, rows: Sequence[RealRow]) -> bool:
    clock.tick()
    return all(combine(a, point) <= b for a, b in rows)
