"""Convex hulls of point sets, and the lattice points in them."""

from __future__ import annotations

from relco.errors import InputError
from relco.geometry.normaliz import convex_hull
from relco.geometry.points import Point, PointSet
from relco.geometry.system import System, from_rows, integer_rows


def facets(X: PointSet) -> System:
    """The facets of conv(X) and the equations of its affine hull."""
    rows, equations, _ = convex_hull(X)
    left, equal = ([(tuple(-a for a in r[:-1]), r[-1]) for r in t] for t in (rows, equations))
    return from_rows(left if len(X) > 1 else [], X.dimension, equal, source="convex hull")


def vertices(X: PointSet) -> PointSet:
    """The vertices of conv(X)."""
    return PointSet(convex_hull(X)[2])


def lattice_points(system: System) -> PointSet:
    """The integer solutions of a system."""
    from PyNormaliz import Cone

    rows, equations = integer_rows(system)
    rows += equations + [(tuple(-v for v in a), -b) for a, b in equations]
    cone = Cone(inhom_inequalities=[[*(-v for v in a), b] for a, b in rows])
    if cone.RecessionRank():
        raise InputError("the system has infinitely many integer solutions")
    return PointSet([p[:-1] for p in cone.LatticePoints()], system.dimension)


def hull_points(X: PointSet) -> PointSet:
    """All lattice points of conv(X)."""
    return lattice_points(facets(X))


def missing_point(X: PointSet) -> Point | None:
    """A lattice point of conv(X) that is not in X."""
    if all(max(column) - min(column) <= 1 for column in zip(*X)):
        return None
    return next((point for point in hull_points(X) if point not in X), None)
