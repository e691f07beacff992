"""Reading X from a file, from standard input or by its name."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from relco.cli.output import note
from relco.errors import InputError

if TYPE_CHECKING:
    from relco.formats import Instance
    from relco.geometry.points import PointSet

_NAMES = ("simplex", "crosspolytope", "cube", "box", "parity", "permutahedron")


def load_points(source: str, format: str | None = None, hull: bool = False) -> PointSet:
    """X. With `hull` these are still the input's points: pass `hull` on to the library."""
    return load_instance(source, format, hull).points


def load_instance(source: str, format: str | None = None, hull: bool = False) -> Instance:
    """X with whatever else its file holds, after printing the reader's notes."""
    from relco.formats import Instance, read_instance

    if is_name(source):
        return Instance(_named(source))
    instance = read_instance(source, format=format, hull=hull)
    for text in instance.notes:
        note(text)
    return instance


def is_name(source: str) -> bool:
    """Whether the argument has the form of a name such as cube:3, and no file is called that."""
    return bool(re.fullmatch(r"[A-Za-z_-]+:[^/\\]*", source)) and not os.path.exists(source)


def _named(source: str) -> PointSet:
    from relco.formats.decoding import place
    from relco.geometry import shapes
    from relco.geometry.numbers import as_integer

    name, _, size = source.lower().partition(":")
    with place(source):
        if name not in _NAMES:
            raise InputError(f"there is no such file, and the names are {', '.join(_NAMES)}")
        if name == "box":
            return shapes.box([as_integer(side, "a side") for side in re.split("[x×,]", size)])
        family = shapes.even_parity if name == "parity" else getattr(shapes, name)
        return family(as_integer(size, "the dimension"))
