"""What a user may pass as a set of points."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from relco.errors import InputError
from relco.geometry.descriptions import Description, Listed
from relco.geometry.points import Points, PointSet

# Points times the square of the dimension: about the work of confirming a system by enumeration.
_LISTED_WORK = 600_000


def as_set(points: Points, name: str = "X") -> Description | PointSet:
    """A user's argument, which stays unlisted if it is a description or the name of one."""
    with _about(name):
        points = _resolved(points)
    if isinstance(points, Description) and not isinstance(points, Listed):
        return points
    return as_points(points, name)


def as_given(points: Points) -> Description | PointSet:
    """The form of X for a problem: as `as_set`, but a small set that prefers its list is listed."""
    X = as_set(points)
    if isinstance(X, Description) and X.prefers_list:
        return X.few(_LISTED_WORK // X.dimension**2 + 1) or X
    return X


def as_points(points: Points, name: str = "X", dimension: int | None = None) -> PointSet:
    """A user's argument as a `PointSet`. It may be empty only if `dimension` is given."""
    with _about(name):
        points = _resolved(points)
        if isinstance(points, Description):
            points = points.listed()
        found = points if isinstance(points, PointSet) else PointSet(points, dimension)
    if dimension is None and not found:
        raise InputError(f"{name}: there are no points")
    if found.dimension == 0:
        raise InputError(f"{name}: a point needs at least one coordinate")
    if dimension not in (None, found.dimension):
        raise InputError(f"{name} has dimension {found.dimension}, not {dimension}")
    return found


def _resolved(points: Points) -> Points:
    if not isinstance(points, str) or not {":", "("}.intersection(points):
        return points
    from relco.geometry.sets.names import named_set

    return named_set(points)


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
