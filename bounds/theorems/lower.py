"""The lower bounds that need no search. Each rule yields those that apply to a set."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import comb, isqrt

import numpy as np

from relco.bounds.bound import (
    KAIBEL_WELTGE,
    OURS,
    PAPER,
    Bound,
    Lower,
    Quantity,
    given,
    hiding_set_bound,
)
from relco.bounds.dimension_three import four_facet_conflicts
from relco.bounds.hiding.closed_forms import (
    permutahedron_hiding_set,
    shape_conflicts,
    shape_hiding_set,
)
from relco.bounds.hiding.tours_and_trees import spanning_tree_hiding_set, tour_hiding_set
from relco.bounds.invariants import Invariants
from relco.bounds.recognition import Shape
from relco.geometry.points import Point, PointSet, format_point, integer_array, products
from relco.geometry.polyhedra.segments import edge_conflict
from relco.geometry.systems.system import integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.families import HidingFamily
from relco.proofs.evidence.flat_rows import FlatRows
from relco.proofs.evidence.growth import Growth
from relco.proofs.evidence.intersecting import IntersectingFamilies
from relco.proofs.evidence.theorems import Theorem
from relco.proofs.problem import Evidence
from relco.support import clock
from relco.support.messages import count

AVERKOV_SCHYMURA = "Averkov and Schymura"
# Points are tested against facets in batches of this many products: memory against overhead.
_PRODUCTS_AT_ONCE = 1 << 20


def by_dimension(X: Invariants) -> Iterator[Lower]:
    """What holds for every set of this dimension."""
    k, exact = X.dimension, X.dimension_is_exact
    if k == 0:
        yield Bound("rc_box", 0, "certificate", "equations suffice", "", partial(Conflicts, ()))
        return
    reason, source = "a rational relaxation is bounded", f"{AVERKOV_SCHYMURA}, Remark 3.7"
    yield _theorem("rc_Q", k + 1, reason, source, Theorem("dimension"))
    if exact and k <= 2:
        reason = "the observers are finite up to dimension 2, so all three are equal"
        yield _theorem("rc_box", k + 1, reason, f"{PAPER}, Section 4", Theorem("low-dimension"))
    elif exact and k <= 4:
        reason = "rc = rc_Q up to dimension 4"
        yield _theorem("rc", k + 1, reason, AVERKOV_SCHYMURA, Theorem("low-dimension"))
    elif k >= 4:
        reason = "a section of dimension 4 has rc = rc_Q"
        yield _theorem("rc", 5, reason, AVERKOV_SCHYMURA, Growth("section"))
        reason, growth = "rc > log2 dim - log2 log2 dim", Growth("logarithm")
        source = f"{AVERKOV_SCHYMURA}, Theorem 1.2"
        yield _theorem("rc", growth.value(k, X.size), reason, source, growth)
        reason, growth = "the supports of the slacks form an antichain", Growth("antichain")
        yield _theorem("rc", growth.value(k, X.size), reason, OURS, growth)


def by_de_bruijn(X: Invariants) -> Iterator[Lower]:
    """Theorem 13, for affinely independent points. It is not about their hull."""
    if not X.hull and (value := Growth("de-bruijn").value(X.dimension, X.size)):
        reason = "log2 log2 dim, by De Bruijn's lemma"
        yield _theorem("rc_box", value, reason, f"{PAPER}, Theorem 13", Growth("de-bruijn"))


def by_flat_rows(X: Invariants) -> Iterator[Lower]:
    """The bound of order log dim / log log dim. Below dimension 4 the other rules say more."""
    if X.dimension >= 4:
        theorem = FlatRows("simplex" if X.size == X.dimension + 1 else "any-set")
        reason = "the bound by flat rows, of order log dim / log log dim"
        yield _theorem("rc_box", theorem.value(X.dimension, X.size), reason, OURS, theorem)


def by_intersecting_families(X: Invariants) -> Iterator[Lower]:
    """For a simplex of moderate dimension, a better bound than that by flat rows."""
    theorem = IntersectingFamilies()
    if X.dimension >= 4 and (value := theorem.value(X.dimension, X.size)):
        reason = "each vertex needs its own maximal intersecting family of rows"
        yield _theorem("rc_box", value, reason, OURS, theorem)


def by_section(X: Invariants) -> Iterator[Lower]:
    """Proposition 9."""
    if X.dimension >= 3 and X.size:
        reason = "a hiding graph round a tetrahedron of X needs 4 colours"
        build = partial(four_facet_conflicts, X)
        yield Bound("rc_box", 4, "certificate", reason, f"{PAPER}, Proposition 9", build)


def by_shape(X: Invariants) -> Iterator[Lower]:
    """The hiding set of a box, a crosspolytope or a simplex."""
    if X.family is not None:
        # The set is given in the shape's own coordinates, so no origin and no axes are needed yet.
        H = shape_hiding_set(Shape(X.family, X.sides, (), ()))
        source = f"{PAPER}, Theorem 23" if X.sides else KAIBEL_WELTGE
        yield hiding_set_bound(len(H), source, partial(_shape_conflicts, X), partial(_placed, X, H))


def _shape_conflicts(X: Invariants) -> Conflicts:
    assert X.shape is not None
    return shape_conflicts(X.shape)


def _placed(X: Invariants, points: list[Point]) -> list[Point]:
    return [X.place(point) for point in points]


def by_line(X: Invariants) -> Iterator[Lower]:
    """The hiding set of every set: two points on the line through its first and its last point."""
    if X.family is None:
        ends = X.points[0], X.points[-1]
        pairs = [ends, ends[::-1]] if X.size > 1 else []
        H = tuple(tuple(2 * a - b for a, b in zip(x, y)) for x, y in pairs)
        yield hiding_set_bound(len(H), "", partial(_line_conflicts, ends, H), partial(list, H))


def _line_conflicts(ends: Sequence[Point], H: tuple[Point, ...]) -> Conflicts:
    return Conflicts((edge_conflict(ends, *H),) if H else (), H)


def by_family(X: Invariants) -> Iterator[Lower]:
    """The hiding sets of the parity sets, the permutahedra, the tours and the spanning trees."""
    d = X.points.dimension
    if X.is_parity_class:
        yield _family("parity", X.size, KAIBEL_WELTGE, partial(_last_bit_flipped, X.points))
    if X.spans_permutahedron:
        listing = partial(permutahedron_hiding_set, d)
        yield _family("permutahedron", comb(d, d // 2), KAIBEL_WELTGE, listing)
    for name, points in (("tours", tour_hiding_set), ("spanning-trees", spanning_tree_hiding_set)):
        if X.family is None and (size := HidingFamily(name).value(X.points)):
            source = f"after {KAIBEL_WELTGE}; these sets are ours, unrefereed"
            yield _family(name, size, source, partial(points, isqrt(2 * d) + 1))


def _family(name: str, size: int, source: str, points: Callable[[], Sequence[Point]]) -> Lower:
    reason = f"a hiding set of {count(size, 'point')}, in closed form for {name}"
    evidence = partial(given, HidingFamily(name))
    return Bound("rc_box", size, "theorem", reason, source, evidence, points)


def _last_bit_flipped(X: PointSet) -> list[Point]:
    return [(*x[:-1], 1 - x[-1]) for x in X]


def by_observers_of_shape(X: Invariants) -> Iterator[Lower]:
    """Where the observers are finite, rc_□ = rc = rc_Q > dim X. For a shape the sides tell."""
    k = X.dimension
    if k <= 2:
        return
    # The evidence is checked on the given points, and the corners of a long side may be congruent.
    if X.sides and (not X.hull or max(X.sides) == 2):
        yield _parity_bound(k)
    elif X.family == "crosspolytope":
        yield _interior_bound(k, X.place([]))
    elif X.sides and min(X.sides) > 2:
        yield _interior_bound(k, X.place([1] * k))


def by_finite_observers(X: Invariants) -> Iterator[Lower]:
    """The same for other sets: X meets every parity class, or has an interior lattice point."""
    k = X.dimension
    if k <= 2 or not X.dimension_is_exact or X.family == "simplex" or any(by_observers_of_shape(X)):
        return
    if 2**k <= X.size and len({tuple([value & 1 for value in x]) for x in X.points}) == 2**k:
        yield _parity_bound(k)
    elif X.shape is None and (point := _interior_point(X)) is not None:
        yield _interior_bound(k, point)


def shows_finite_observers(bound: Lower) -> bool:
    """Whether the bound comes from one of the two rules above."""
    witness = bound.witness if bound.basis == "theorem" else None
    return isinstance(witness, Theorem) and witness.name in ("parity-complete", "interior-point")


def _parity_bound(k: int) -> Lower:
    return _finite(k, "X meets every parity class", "4.4", Theorem("parity-complete"))


def _interior_bound(k: int, point: Point) -> Lower:
    name = format_point(point) if len(format_point(point)) <= 40 else "a lattice point"
    return _finite(k, f"{name} is interior", "4.5", Theorem("interior-point", point))


def _finite(k: int, cause: str, number: str, theorem: Theorem) -> Lower:
    reason = f"dim + 1, since {cause} and so the observers are finite"
    return _theorem("rc_box", k + 1, reason, f"{AVERKOV_SCHYMURA}, Theorem {number}", theorem)


def _interior_point(X: Invariants) -> Point | None:
    """A lattice point in the relative interior of conv(X). The rounded centroid is tried first."""
    if X.is_binary:
        return None
    columns, n = zip(*X.reduction.points), len(X.generators)
    centroid = X.reduction.lift(tuple((2 * sum(column) + n) // (2 * n) for column in columns))
    return _strictly_inside(X, [centroid]) or _strictly_inside(X, list(X.listed))


def _strictly_inside(X: Invariants, points: list[Point]) -> Point | None:
    d = X.points.dimension
    rows = integer_array([(*a, b) for a, b in integer_rows(X.facets)[0]], d + 1)
    step = max(1, _PRODUCTS_AT_ONCE // len(rows))
    for start in range(0, len(points), step):
        clock.tick()
        values = products(integer_array(points[start : start + step], d), rows[:, :d])
        for index in np.flatnonzero((values < rows[:, d]).all(axis=1)).tolist():
            return points[start + index]
    return None


def _theorem(quantity: Quantity, value: int, reason: str, source: str, proof: Evidence) -> Lower:
    return Bound(quantity, value, "theorem", reason, source, partial(given, proof))
