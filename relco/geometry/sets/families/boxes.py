"""Cubes and boxes."""

from __future__ import annotations

from functools import partial

from relco.geometry import shapes
from relco.geometry.descriptions import Description, Solutions
from relco.geometry.descriptions.limits import (
    as_dimension,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.sets.family import Family, integers


def _box(sides: list[int]) -> Description:
    X = Solutions(shapes.box_ranges(sides))
    return X.named("", listing=partial(shapes.box, sides), prefers_list=True)


def _parse_cube(text: str) -> Description:
    d = as_dimension(as_integer(text, "the dimension"))
    return _box([2] * d).named("", listing=partial(shapes.cube, d))


def _parse_box(text: str) -> Description:
    return _box(integers(text, "side", "xX×,"))


FAMILIES = [
    Family("cube:3", "{0,1}^3", _parse_cube),
    Family("box:3x4", "the box with so many points on each axis", _parse_box),
]
