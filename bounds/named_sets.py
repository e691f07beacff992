"""The bounds for simplices and boxes from their sizes alone. Their points are never listed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial

from relco.bounds.best import bounds
from relco.bounds.bound import largest_hiding_set, quantity_of, strongest_upper
from relco.bounds.invariants import Invariants
from relco.bounds.recognition import Shape, bounding_box
from relco.bounds.report import Bounds
from relco.bounds.theorems.table import Needs, apply_rules
from relco.errors import LimitError
from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet
from relco.support.arguments import Field

MAX_SIMPLEX_DIGITS = 100
#: Up to this dimension the hiding set of a simplex is written out.
MAX_WRITTEN_DIMENSION = 100_000


def simplex_bounds(d: int, *, field: Field = "rational") -> Bounds:
    """The bounds for Δ_d from the theorems alone.

    Args:
        d: The dimension, at most 10^100.
        field: Whether `lower` and `upper` are about rc_Q ("rational") or rc ("real").

    Returns:
        The bounds. Their witnesses can be built only within the limits of `relco.constructions`.

    Raises:
        InputError: If d is not a positive integer, or is beyond the limit.

    Examples:
        >>> simplex_bounds(1000)
        <Bounds: 6 <= rc_box(X) <= 9; 10 <= rc(X) <= 20; rc_Q(X) = 1001>
    """
    quantity_of(field)
    d = as_integer(d, "the dimension", 1)
    if d > 10**MAX_SIMPLEX_DIGITS:
        raise LimitError(f"the dimension is above 10^{MAX_SIMPLEX_DIGITS}, which is the limit")
    if d <= 2:
        return bounds(shapes.simplex(d), field=field)
    return _from_sizes(_UnlistedSimplex(d), f"simplex:{d}", d, field)


def box_bounds(sides: Iterable[int], *, field: Field = "rational") -> Bounds:
    """The bounds for a box from the theorems alone. They always meet.

    Args:
        sides: The number of points on each axis.
        field: Whether `lower` and `upper` are about rc_Q ("rational") or rc ("real").

    Returns:
        The bounds. Their certificate gives the box by its corners.

    Raises:
        InputError: If a side is not a positive integer, or there are over 2,000 sides.

    References:
        Averkov, Hojny and Schymura, Theorem 23.

    Examples:
        >>> box_bounds([10**9, 10**9, 2]), box_bounds([2] * 100).upper
        (<Bounds: rc_box(X) = rc(X) = rc_Q(X) = 5>, 101)
    """
    quantity_of(field)
    ends = PointSet(zip(*shapes.box_ranges(sides)))
    if len(ends) == 1:
        return bounds(ends, field=field)
    box = bounding_box(ends)
    return _from_sizes(_UnlistedBox(box), str(box), ends.dimension, field)


def _from_sizes(X: Invariants, name: str, coordinates: int, field: Field) -> Bounds:
    lower, upper = (apply_rules(X, side, Needs.SIZES) for side in ("lower", "upper"))
    left_out = ["the hiding graph (no point is listed)"]
    if coordinates > MAX_WRITTEN_DIMENSION:
        left_out.append("a hiding set (its points are too long)")
    H = PointSet([] if left_out[1:] else largest_hiding_set(lower), coordinates)
    least = strongest_upper(upper, "rc_box")
    return Bounds(
        field=field,
        dimension=X.dimension,
        shape=name,
        lower_bounds=tuple(lower),
        upper_bounds=tuple(upper),
        hiding_set=H,
        hiding_set_is_maximum=least is not None and len(H) == least.value,
        graph=None,
        left_out=tuple(left_out),
        interrupted=False,
        _points=partial(getattr, X, "points"),
        _hull=X.hull,
    )


class _UnlistedSimplex(Invariants):
    """Δ_d. Its points are listed only when a witness needs them."""

    def __init__(self, d: int) -> None:
        vars(self).update(hull=False, failures={}, size=d + 1, _dimension=(d, True))
        vars(self).update(family="simplex", sides=())

    @cached_property
    def points(self) -> PointSet:
        return shapes.simplex(self.dimension)

    def place(self, point: Sequence[int]) -> Point:
        return (*point, *(0,) * (self.dimension - len(point)))


class _UnlistedBox(Invariants):
    """A box, as the hull of its corners. They are listed only when a witness needs them."""

    def __init__(self, box: Shape) -> None:
        vars(self).update(hull=True, failures={}, size=2**box.dimension, shape=box)

    @cached_property
    def points(self) -> PointSet:
        return PointSet(
            self.place([bit * (side - 1) for bit, side in zip(bits, self.sides)])
            for bits in shapes.cube(self.dimension)
        )
