"""The integer solutions of any system: bounded or not, rational or with surds.

Solutions come one at a time, so a caller that needs only the first pays only for that.
docs/reference/checking.md explains the method and why it misses nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import floor, gcd
from typing import Any, NamedTuple

from relco.geometry.enumeration import box_scan, real_coordinate, unbounded
from relco.geometry.enumeration.lenstra import Progression, fibres, progressions, varying
from relco.geometry.enumeration.many_rows import are_many, perturbed, samples, scanned
from relco.geometry.linear_programs.tableau import (
    RealRow,
    Tableau,
    combine,
    is_integral,
    polyhedron,
)
from relco.geometry.points import Point, PointSet
from relco.geometry.systems.system import Row, System, integer_rows
from relco.support import clock

# A rounded system is rounded more finely once it has let this many wrong points through.
_MOST_FALSE = 16
# Up to this dimension and length of entries it is cheap to look for the solutions nearest to X.
_LOW_DIMENSION = 7
_SHORT_BITS = 100


class Endless(NamedTuple):
    """A system that is proved to have infinitely many integer solutions."""

    rows: Sequence[RealRow]
    equations: Sequence[Row]


class _Case(NamedTuple):
    """A part of the solutions that is still to be listed."""

    rows: Sequence[RealRow]
    equations: Sequence[Row]


def solutions(system: System, near: Point | None = None) -> Iterator[Point]:
    """Every integer solution once. Where they are infinitely many, they spread out from `near`.

    The range `system.within` plays no part.

    >>> sorted(solutions(System([[-1, 0], [0, -1], [1, "sqrt(2)"]], [0, 0, 2])))
    [(0, 0), (0, 1), (1, 0), (2, 0)]
    """
    return _points(pieces(system), near or (0,) * system.dimension)


def pieces(system: System) -> Iterator[Progression | Endless]:
    """The integer solutions as disjoint pieces: arithmetic progressions, and infinite parts."""
    equations = unbounded.split_equations(list(zip(system.C, system.f)))
    rows, d = list(zip(system.A, system.b)), system.dimension
    if not system.is_rational:
        whole = [*rows, *box_scan.as_inequalities([], equations)]
        if (shadow := real_coordinate.projection(whole, d)) is not None:
            flat = polyhedron([], [], len(shadow.forms))
            if flat is not None and unbounded.radius(shadow.rows, [], flat) is not None:
                return _by_projection(shadow, rows, equations, d)
    return _pieces(rows, equations, d)


def solutions_outside(X: PointSet, system: System, limit: int) -> list[Point]:
    """Up to `limit` integer solutions outside X, near X where that is cheap to arrange.

    The list is empty only if there are none. It may be shorter than `limit` although there are
    more. The range `system.within` plays no part.

    >>> triangle = System([[-1, 0], [0, -1], [2, 3]], [0, 0, 4])
    >>> solutions_outside(PointSet([(0, 0), (1, 0), (0, 1)]), triangle, 5)
    [(2, 0)]
    """
    d, limit = system.dimension, max(limit, 1)
    if system.is_rational and X:
        rows = box_scan.as_inequalities(*integer_rows(system))
        adjacent = [p for p in dict.fromkeys(box_scan.neighbours(X.points, rows)) if p not in X]
        if adjacent:
            return adjacent[:: max(1, len(adjacent) // limit)][:limit]
        is_large = d > _LOW_DIMENSION or box_scan.entry_bits(rows) > _SHORT_BITS
        if is_large and X[0] in system and (step := ray(system)):
            walk = Progression(X[0], step, len(X) + limit).points()
            return list(islice((point for point in walk if point not in X), limit))
    centre = X[len(X) // 2] if X else (0,) * d
    enough = 2 * limit + 16 if d <= _LOW_DIMENSION and system.is_rational else limit
    found: list[Point] = []
    try:
        found.extend(islice((p for p in solutions(system, centre) if p not in X), enough))
        if len(found) == enough > limit and X:
            found = _nearer(X, system, found)
    except clock.OutOfTime:
        # Only the search for nearer ones was cut short.
        if not found:
            raise
    return sorted(found, key=lambda p: (sum(abs(a - b) for a, b in zip(p, centre)), p))[:limit]


def ray(system: System) -> Point | None:
    """A shortest lattice step in some direction in which a rational system is unbounded."""
    rows, equations = integer_rows(system)
    direction: list[int] = []
    for some in samples(rows, system.dimension):
        tableau = polyhedron(perturbed(some, system.dimension), equations, system.dimension)
        if tableau is None or not (direction := tableau.ray() or []):
            return None
    common = gcd(*direction)
    return tuple(value // common for value in direction)


def _nearer(X: PointSet, system: System, found: list[Point]) -> list[Point]:
    """The solutions outside X in the first of some growing boxes round X that has any."""
    ends = [(min(column), max(column)) for column in zip(*X)]
    distance = min(max(max(a - v, v - b) for v, (a, b) in zip(p, ends)) for p in found)
    rows, equations = integer_rows(system)
    margin = 1
    while margin < distance:
        box = box_scan.box_rows([range(a - margin, b + margin + 1) for a, b in ends])
        inside = _points(_pieces(rows + box, equations, len(ends)), X[0])
        if closer := list(islice((p for p in inside if p not in X), len(found))):
            return closer
        margin = _grown(margin)
    return found


def _grown(margin: int) -> int:
    return margin * max(2, margin // 8)


def _points(parts: Iterator[Progression | Endless], near: Point) -> Iterator[Point]:
    """The points of the pieces. An infinite piece is listed in growing boxes round `near`."""
    for part in parts:
        if isinstance(part, Progression):
            yield from part.points()
            continue
        inner, margin = -1, 1
        while True:
            box = box_scan.box_rows([range(v - margin, v + margin + 1) for v in near])
            for point in _points(_pieces([*part.rows, *box], part.equations, len(near)), near):
                if max(abs(a - b) for a, b in zip(point, near)) > inner:
                    yield point
            inner, margin = margin, _grown(margin)


def _pieces(
    rows: Sequence[RealRow], equations: Sequence[Row], d: int
) -> Iterator[Progression | Endless]:
    stack = [_subdivide(rows, equations, d)]
    while stack:
        for part in stack[-1]:
            if isinstance(part, _Case):
                stack.append(_subdivide(*part, d))
                break
            yield part
        else:
            stack.pop()


def _subdivide(
    rows: Sequence[RealRow], equations: Sequence[Row], d: int
) -> Iterator[Progression | Endless | _Case]:
    """List a polytope by the method that suits its rows, or split a polyhedron into cases."""
    rows = _tightened(rows)
    if is_integral(rows):
        whole = [(tuple(a), b) for a, b in rows]
        if are_many(whole, d) and (inside := scanned(whole, equations, d)) is not None:
            yield from (Progression(point, (), 1) for point in inside)
            return
        rows = perturbed(whole, d)
        tableau = polyhedron(rows, equations, d)
        if tableau is not None and tableau.ray() is None:
            yield from progressions(tableau)
            return
        if tableau is not None and rows is not whole:
            rows, tableau = whole, polyhedron(whole, equations, d)
    else:
        flat = polyhedron([], equations, d)
        if flat is None or not flat.lines:
            points = () if flat is None else progressions(flat)
            yield from (part for part in points if _satisfies(part.start, rows))
            return
        if (reach := unbounded.radius(rows, equations, flat)) is not None:
            yield from _by_rounding(rows, equations, d, reach)
            return
        tableau = polyhedron(rows, equations, d)
    if tableau is not None:
        yield from _by_sections(tableau, rows, equations)


def _tightened(rows: Sequence[RealRow]) -> list[RealRow]:
    """The rows without repeats, and each integer row tightened by Chvátal-Gomory rounding."""
    sides: dict[Sequence[Any], Any] = {}
    for a, b in rows:
        clock.tick()
        if is_integral([(a, 0)]):
            common = gcd(*a) or 1
            a = a if common == 1 else tuple(value // common for value in a)
            b = floor(b) // common
        if (a := tuple(a)) not in sides or b < sides[a]:
            sides[a] = b
    return list(sides.items())


def _by_projection(
    shadow: real_coordinate.Projection, rows: Sequence[RealRow], equations: Sequence[Row], d: int
) -> Iterator[Progression | Endless]:
    """Over each integer point z of the projection, y is one value or ranges over an interval."""
    a = len(shadow.forms)
    for z in _points(_pieces(shadow.rows, [], a), (0,) * a):
        fixed = [*equations, *zip(shadow.forms, z)]
        tight = (
            row for row, (c, e) in zip(shadow.bounds, shadow.rows) if row and combine(c, z) == e
        )
        if (row := next(tight, None)) is not None:
            # All rows are constant on what is left, and hold there.
            yield from _pieces([], [*fixed, *unbounded.split_equations([row])], d)
        elif next(_pieces([], fixed, d), None) is not None:
            yield Endless(rows, fixed)


def _by_rounding(
    rows: Sequence[RealRow], equations: Sequence[Row], d: int, reach: int
) -> Iterator[Progression]:
    """List a rational polytope that holds this one, and keep the points that pass exactly."""
    seen: set[Point] = set()
    bits = 32
    while True:
        wrong = 0
        outer = _pieces(unbounded.enclosure(rows, reach, bits), equations, d)
        for point in _points(outer, (0,) * d):
            if point in seen:
                continue
            if _satisfies(point, rows):
                seen.add(point)
                yield Progression(point, (), 1)
            elif (wrong := wrong + 1) > _MOST_FALSE:
                break
        else:
            return
        bits *= 2


def _by_sections(
    tableau: Tableau, rows: Sequence[RealRow], equations: Sequence[Row]
) -> Iterator[Progression | Endless | _Case]:
    """Split a polyhedron that may be unbounded along the integer forms that are bounded on it.

    Each case has a smaller affine lattice or fewer inequalities, so the cases come to an end.
    """
    if flat := unbounded.implied_equations(tableau):
        yield _restricted(rows, equations, flat)
        return
    axes, basis = tableau.axes, unbounded.bounded_forms(tableau, rows, equations)
    tableau, forms = tableau.with_forms(
        lambda column: [combine(column[axes.start : axes.stop], form) for form in basis]
    )
    if free := varying(tableau, forms):
        for part, fixed in fibres(tableau, dict(zip(forms, basis))):
            yield _restricted(rows, [*equations, *fixed], unbounded.implied_equations(part))
    elif free is not None:
        # The polyhedron is full-dimensional in an affine lattice, and its recession cone lies in
        # no smaller rational space. By Kronecker's theorem its lattice points never end.
        yield Endless(rows, equations) if len(basis) < len(axes) else next(progressions(tableau))


def _restricted(rows: Sequence[RealRow], equations: Sequence[Row], flat: set[int]) -> _Case:
    """The same system with the rows in `flat` as equations."""
    more = unbounded.split_equations([rows[i] for i in sorted(flat)])
    kept = [row for i, row in enumerate(rows) if i not in flat]
    return _Case(kept, [*dict.fromkeys([*equations, *more])])


def _satisfies(point: Point, rows: Sequence[RealRow]) -> bool:
    clock.tick()
    return all(combine(a, point) <= b for a, b in rows)
