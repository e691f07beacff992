"""The three cases in the proof of Conjecture 10, against enumeration and against `solve`."""

from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relco
from relco.bounds.width_one import UnderASegment, explicit_rows
from relco.geometry import hull_points
from relco.geometry.points import PointSet, dot
from relco.geometry.polyhedra.separation import Conflict, separate
from relco.geometry.systems.system import from_rows
from relco.lab import all_polytopes
from relco.lab.questions import finite_certificate

OCTAGON = [(1, 0), (2, 0), (0, 1), (3, 1), (0, 2), (3, 2), (1, 3), (2, 3)]
SQUARE = [(0, 0), (0, 3), (3, 0), (3, 3)]
polygons = st.lists(
    st.tuples(st.integers(-2, 3), st.integers(-2, 3)), min_size=3, max_size=6, unique=True
)


def stacked(A, S):
    """The two levels, in skew coordinates."""
    points = [*((x, y, 0) for x, y in A), *((x, y, 1) for x, y in S)]
    return hull_points([(x + 2 * z - y + 1, y - 3 * z, x + z - y - 2) for x, y, z in points])


@given(
    st.lists(
        st.tuples(st.integers(-5, 5), st.integers(0, 1), st.integers(0, 1)), min_size=4, unique=True
    )
)
def test_a_set_over_a_square_has_four_rows(points):
    X = hull_points([(x, y + 2 * x, z - x) for x, y, z in points])
    assume(X.affine_dimension == 3)
    rows = explicit_rows(X)
    assert len(rows) == 4 and relco.check(X, from_rows(rows, 3))


@given(polygons | st.sampled_from([SQUARE, OCTAGON]))
def test_an_apex_costs_no_row_from_four_on(A):
    assume(PointSet(A).affine_dimension == 2)
    X = stacked(A, [(4, -7)])
    rows = explicit_rows(X)
    assert len(rows) == max(4, relco.solve(A, hull=True).value) and relco.check(
        X, from_rows(rows, 3)
    )


def test_bounds_use_the_explicit_cases():
    assert relco.bounds.bounds(stacked(OCTAGON, [(0, 0)])).upper == 4


@pytest.mark.parametrize(("side", "y"), list(product((1, -1), repeat=2)))
@settings(max_examples=8)
@given(polygons, st.integers(1, 3), st.integers(1, 40))
def test_rows_that_miss_a_far_observer_are_rewritten(side, y, A, a, distance):
    X = stacked(A, [(0, 0), (a, 0)])
    assume(X.affine_dimension == 3 and (case := UnderASegment.of(X)))
    t = case.N + distance if side > 0 else case.a - case.N - distance
    far, rows = case.frame.inverse((t, y, 1)), []
    for point in case.near_observers():
        if all(dot(c, point) <= b for c, b in rows):
            rows.append(separate([*X, far], [point]))
            assert not isinstance(rows[-1], Conflict)
    assert far in from_rows(rows, 3)
    new = case.rewritten(rows)
    assert len(new) == len(rows) and relco.check(X, from_rows(new, 3))


def test_the_algorithm_agrees_with_the_search():
    census = [hull_points(X) for X in all_polytopes(range(1, 7))]
    wide = [(0, 0), (6, 1), (9, 5), (7, 9), (2, 10), (-2, 5)]
    others = [stacked(wide, [(0, 0)]), stacked(OCTAGON, [(0, 0), (2, 0)]), stacked(SQUARE, SQUARE)]
    for X in [*census, *others]:
        certificate = finite_certificate(X)
        assert certificate.lower == certificate.upper == relco.solve(X, theorems=False).value
        assert certificate.evidence.kind == "conflicts" and relco.verify(certificate)
