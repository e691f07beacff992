"""Convex hulls of point sets, and the lattice points in them."""

from __future__ import annotations

from collections.abc import Iterator

from relco.errors import InputError, LimitError
from relco.geometry.arguments import as_points
from relco.geometry.enumeration.lenstra import Progression, progressions
from relco.geometry.enumeration.solutions import Endless, pieces
from relco.geometry.linear_programs.tableau import convex_combinations
from relco.geometry.points import MAX_POINTS, Point, Points, PointSet, in_a_unit_cube
from relco.geometry.polyhedra.normaliz import convex_hull, most_facets
from relco.geometry.shapes import MAX_ENTRIES
from relco.geometry.systems.system import System, SystemLike, as_system, from_rows
from relco.support import clock

# A set with at most this many points for each dimension is handled through its convex
# combinations if it may have far more facets than points, as a crosspolytope has.
_FEW_POINTS = 6
# So few points are not worth a search for the vertices among them.
_FEW_CORNERS = 64


def facets(X: Points) -> System:
    """The facets of conv(X) and the equations of its affine hull.

    Args:
        X: The points, or a name such as "cube:3".

    Returns:
        A system with one inequality for each facet.

    Raises:
        LimitError: If Normaliz needs more than 2 GB for the hull.

    Examples:
        >>> print(facets([(0, 0), (2, 0), (0, 1)]))
        x1 + 2 x2 <= 2
        -x2 <= 0
        -x1 <= 0
    """
    X = as_points(X)
    rows, equations, _ = convex_hull(outline(X))
    left, equal = ([(tuple(-a for a in r[:-1]), r[-1]) for r in t] for t in (rows, equations))
    return from_rows(left if len(X) > 1 else [], X.dimension, equal, source="convex hull")


def vertices(X: Points) -> PointSet:
    """The vertices of conv(X).

    Args:
        X: The points, or a name such as "cube:3".

    Returns:
        The points of X that are no convex combination of others.

    Raises:
        LimitError: If Normaliz needs more than 2 GB for the hull.

    Examples:
        >>> vertices([(0, 0), (1, 0), (2, 0)])
        PointSet([(0, 0), (2, 0)])
    """
    X = as_points(X)
    if in_a_unit_cube(X):
        return X
    corners = outline(X)
    if not _prefers_combinations(corners):
        return PointSet(convex_hull(corners)[2])
    return PointSet(p for p in corners if not in_hull(p, [q for q in corners if q != p]))


def in_hull(point: Point, points: list[Point]) -> bool:
    """Whether a point is a convex combination of the given ones."""
    part = convex_combinations(points)
    for axis, value in zip(part.axes, point):
        if (smaller := part.section(axis, value)) is None:
            return False
        part = smaller
    return True


def lattice_points(system: SystemLike) -> PointSet:
    """The integer solutions of a system, which must be finitely many.

    Args:
        system: A `System`, a `Result`, a pair (A, b) for A x <= b, or sympy inequalities.

    Returns:
        The solutions.

    Raises:
        InputError: If they are infinitely many.
        LimitError: If they are more than 2,000,000.

    Examples:
        >>> lattice_points(System([[-1, 0], [0, -1], [2, 3]], [0, 0, 3]))
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    system = as_system(system)
    return _collect(pieces(system), system.dimension, "the system")


def hull_points(X: Points) -> PointSet:
    """All lattice points of conv(X).

    Args:
        X: The points, or a name such as "cube:3".

    Returns:
        The least lattice-convex set that contains X.

    Raises:
        LimitError: If it has more than 2,000,000 points.

    Examples:
        >>> hull_points([(0, 0), (4, 2)])
        PointSet([(0, 0), (2, 1), (4, 2)])
    """
    X = as_points(X)
    return (
        X if in_a_unit_cube(X) else _collect(hull_progressions(X), X.dimension, "the convex hull")
    )


def missing_point(X: Points) -> Point | None:
    """A lattice point of conv(X) that is not in X, or None if X is lattice-convex.

    Args:
        X: The points, or a name such as "cube:3".

    Returns:
        The point, or None.

    Raises:
        LimitError: If Normaliz needs more than 2 GB for the hull.

    Examples:
        >>> missing_point([(0, 0), (4, 2)])
        (2, 1)
    """
    X = as_points(X)
    if in_a_unit_cube(X):
        return None
    return next((p for line in hull_progressions(X) for p in line.points() if p not in X), None)


def hull_progressions(X: PointSet) -> Iterator[Progression]:
    """The lattice points of conv(X), one line segment at a time."""
    corners = outline(X)
    if _prefers_combinations(corners):
        return progressions(convex_combinations(corners))
    return (line for line in pieces(facets(corners)) if isinstance(line, Progression))


def _collect(parts: Iterator[Progression | Endless], d: int, what: str) -> PointSet:
    most, found, total = min(MAX_POINTS, MAX_ENTRIES // d), [], 0
    for part in parts:
        if isinstance(part, Endless):
            raise InputError(f"{what} has infinitely many integer solutions")
        total += part.length
        if total > most:
            raise LimitError(f"{what} has more than {most:,} lattice points, which is the limit")
        found.append(part)
    return PointSet([point for line in found for point in line.points()], d)


def _prefers_combinations(points: list[Point]) -> bool:
    """Whether linear programs over the points are likely to beat computing the facets."""
    n, d = len(points), len(points[0])
    return d > 30 if n <= d + 1 else d > 6 and n <= _FEW_POINTS * d and most_facets(n, d) > 16 * n


def outline(X: PointSet) -> list[Point]:
    """X without the points that lie between two others on a line parallel to an axis."""
    points = list(X)
    if len(points) <= 4 * X.dimension or in_a_unit_cube(X):
        return points
    for j in range(X.dimension):
        clock.tick()
        # The points are sorted, so each line is met in order.
        first: dict[Point, Point] = {}
        last: dict[Point, Point] = {}
        for point in clock.polled(points):
            line = point[:j] + point[j + 1 :]
            first.setdefault(line, point)
            last[line] = point
        points = sorted({*first.values(), *last.values()})
    return points


def corners(X: PointSet) -> list[Point]:
    """Points of X with the same convex hull, as few as can be had cheaply."""
    if len(X) <= _FEW_CORNERS or in_a_unit_cube(X):
        return list(X)
    return list(vertices(X)) if X.dimension <= 4 else outline(X)
