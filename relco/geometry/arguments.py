"""What a user may pass as a set of points."""

from __future__ import annotations

from relco.errors import InputError
from relco.geometry.points import Points, PointSet
from relco.geometry.sets.description import Description
from relco.geometry.shapes.names import named_set


def as_points(points: Points, name: str = "X", dimension: int | None = None) -> PointSet:
    """A user's argument as a `PointSet`. It may be empty only if `dimension` is given."""
    try:
        if isinstance(points, str) and ":" in points:
            points = named_set(points)
        if isinstance(points, Description):
            points = points.listed()
        found = points if isinstance(points, PointSet) else PointSet(points, dimension)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    if dimension is None and not found:
        raise InputError(f"{name}: there are no points")
    if found.dimension == 0:
        raise InputError(f"{name}: a point needs at least one coordinate")
    if dimension not in (None, found.dimension):
        raise InputError(f"{name} has dimension {found.dimension}, not {dimension}")
    return found
