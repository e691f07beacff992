"""The order in which named variables become coordinates."""

from __future__ import annotations

import re
from collections.abc import Iterable

from relco.errors import InputError, LimitError
from relco.geometry.points import MAX_DIMENSION
from relco.support.messages import shorten

_INDEXED = re.compile(r"([^\W\d_]+_?\[?)([0-9]{1,9})(\]?)")
_AXES = "xyzw"


def usual_order(used: Iterable[str], dimension: int | None) -> list[str] | None:
    """All coordinates, if the variables are called x1, x2, ... or x, y, z, w, and otherwise None.

    Coordinates that no row uses are filled in.

    Raises:
        InputError: If an index is beyond the dimension.

    Examples:
        >>> usual_order(["x3", "x1"], None), usual_order(["y"], 2), usual_order(["p", "q"], 2)
        (['x1', 'x2', 'x3'], ['x', 'y'], None)
    """
    names = list(dict.fromkeys(used))
    return (_by_index(names, dimension) or _by_axis(names, dimension)) if names else None


def by_index(used: Iterable[str]) -> list[str] | None:
    """The names in the order of their indices, if they differ in nothing else.

    >>> by_index(["x10", "x4"]), by_index(["x1", "y2"])
    (['x4', 'x10'], None)
    """
    names = list(used)
    matches = [match for name in names if (match := _INDEXED.fullmatch(name))]
    indexed = {int(match[2]): match[0] for match in matches}
    if len(indexed) < len(names) or len({(match[1], match[3]) for match in matches}) != 1:
        return None
    return [indexed[index] for index in sorted(indexed)]


def natural_key(name: str) -> list[str]:
    """A sorting key that puts x2 before x10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split("([0-9]+)", name)]


def _by_index(used: list[str], dimension: int | None) -> list[str] | None:
    matches = [match for name in by_index(used) or () if (match := _INDEXED.fullmatch(name))]
    if not matches:
        return None
    names = {int(match[2]): match[0] for match in matches}
    first = min(1, *names)
    size = max(names) - first + 1
    if size > (dimension or MAX_DIMENSION):
        if dimension == len(used):
            return None
        uses = f"the system uses {shorten(names[max(names)])}"
        if dimension is None:
            raise LimitError(f"{uses}, but the limit on the dimension is {MAX_DIMENSION:,}")
        raise InputError(f"{uses}, but X has dimension {dimension}")
    stem, end = matches[0][1], matches[0][3]
    return [names.get(j, f"{stem}{j}{end}") for j in range(first, first + (dimension or size))]


def _by_axis(used: list[str], dimension: int | None) -> list[str] | None:
    axes = list(_AXES[: dimension or len(used)])
    return axes if set(used) <= set(axes) and (dimension or 0) <= len(_AXES) else None
