"""The upper bounds for sets that have no name. Each rule yields those that apply to a set."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from relco import constructions
from relco.bounds import width_one
from relco.bounds.bound import OURS, Bound, Upper, given
from relco.bounds.dimension_three import unimodular_relaxation
from relco.bounds.invariants import Invariants
from relco.bounds.recognition import Shape, bounding_box
from relco.bounds.theorems.constructed import box_source
from relco.constructions.boxes import fewest_rows
from relco.geometry.points import PointSet, dot
from relco.geometry.systems.system import Row, System, from_rows, integer_rows, labelled, unscaled
from relco.support import clock
from relco.support.messages import count

#: Up to this dimension the missing corners of a cube can be listed, a row for each.
MAX_CORNER_DIMENSION = 20


def by_classes(X: Invariants) -> Iterator[Upper]:
    """Lemma 8."""
    if (
        X.family is None
        and X.dimension == 3
        and X.dimension_is_exact
        and len(X.generators) in (5, 6)
    ):
        reduction = X.reduction
        if (system := unimodular_relaxation(reduction.points)) is not None:
            rows = map(reduction.lift_row, integer_rows(system)[0])
            labels = {"source": system.source, "established": system.established}
            system = from_rows(rows, X.points.dimension, reduction.equations, **labels)
            reason = "X is in one of the four classes, and each has a tetrahedron"
            yield Bound("rc_Q", 4, "theorem", reason, system.source, partial(given, system))


def by_width_one(X: Invariants) -> Iterator[Upper]:
    """The explicit cases in the proof of Conjecture 10."""
    if X.family is None and X.dimension == 3 and X.dimension_is_exact and X.size > 4:
        reduction = X.reduction
        if not width_one.thin_directions(reduction.points):
            return
        if rows := width_one.explicit_rows(PointSet(map(reduction.project, X.listed))):
            reason = "the construction for a set of width one"
            labels = {"source": reason, "established": "by the proof of Conjecture 10"}
            lifted = map(reduction.lift_row, rows)
            system = from_rows(lifted, X.points.dimension, reduction.equations, **labels)
            yield Bound("rc_Q", len(system), "theorem", reason, OURS, partial(given, system))


def by_independence(X: Invariants) -> Iterator[Upper]:
    """Lattice-convex points that are affinely independent. Their facets are not needed yet."""
    if X.family is None and X.size == X.dimension + 1:
        size = X.dimension and X.size
        yield Bound("rc_Q", size, "theorem", "the facets of a simplex", "", partial(_facets, X))


def by_facets(X: Invariants) -> Iterator[Upper]:
    """The facets of a lattice-convex set, or fewer rows in place of those of its bounding box."""
    if X.family is not None:
        return
    system = _facets(X)
    reason = "the facets of conv(X)"
    yield Bound("rc_Q", len(system), "certificate", reason, "", partial(given, system))
    if X.size > 1:
        box = bounding_box(X.generators)
        rows, equations = integer_rows(system)
        others = [row for row in rows if not _holds_on_box(row, box)]
        if fewest_rows(box.sides) + len(others) < len(system):
            reason = f"the bounding box's construction, and {count(len(others), 'other facet')}"
            yield _box_bound(box, len(others), reason, partial(_with_rows, box, others, equations))


def by_missing_corners(X: Invariants) -> Iterator[Upper]:
    """For 0/1 sets: the cube's construction, and a row for each corner that is not in X."""
    if X.size > 1 and X.family is None and not X.is_parity_class and X.is_binary:
        box = bounding_box(X.points)
        if box.dimension <= MAX_CORNER_DIMENSION:
            missing = 2**box.dimension - X.size
            reason = f"the cube's construction, and {count(missing, 'row')} for its other corners"
            yield _box_bound(box, missing, reason, partial(_without_corners, box, X.points))


def _facets(X: Invariants) -> System:
    return labelled(X.facets, established="the facets of a lattice-convex set")


def _box_bound(box: Shape, further: int, reason: str, build: Callable[[], System]) -> Upper:
    size = fewest_rows(box.sides) + further
    return Bound("rc_Q", size, "theorem", reason, box_source(box.sides), build)


def _holds_on_box(row: Row, box: Shape) -> bool:
    a, b = row
    gains = (max(0, dot(a, axis)) * (side - 1) for axis, side in zip(box.axes, box.sides))
    return dot(a, box.origin) + sum(gains) <= b


def _with_rows(box: Shape, rows: list[Row], equations: list[Row]) -> System:
    """The construction for the box, and further rows of coprime integers."""
    system = box.carry(constructions.box(box.sides))
    own, fixed = integer_rows(system)
    labels = {"source": system.source, "established": "by the theorem for the bounding box"}
    return unscaled(own + rows, system.dimension, equations or fixed, **labels)


def _without_corners(box: Shape, X: PointSet) -> System:
    ends = [sorted({*pair}) for pair in zip(box.origin, box.place([1] * box.dimension))]
    normals = product(*((-1, 1) if len(values) == 2 else (0,) for values in ends))
    rows = []
    for corner, a in zip(product(*ends), normals):
        if corner not in X:
            clock.tick()
            rows.append((a, dot(a, corner) - 1))
    return _with_rows(box, rows, [])
