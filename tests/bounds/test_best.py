import json
import pickle
from itertools import permutations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco import constructions
from relco.bounds import bounds, box_bounds, check_hiding_set, simplex_bounds
from relco.bounds.hiding import graph
from relco.bounds.invariants import Invariants
from relco.bounds.theorems.known import best_lower, known_relaxation
from relco.errors import InputError, LimitError
from relco.geometry import shapes
from relco.geometry.points import PointSet
from relco.geometry.polyhedra import hull
from relco.lab.strategies import binary_sets, lattice_convex_sets, polygons, unimodular_maps
from relco.proofs.problem import Problem
from relco.search.plane import solve_polygon
from tests.bounds.oracles import colourable, hides

# So long that a busy machine leaves nothing out.
PATIENT = {"time_limit": 300}


def intervals(found):
    return [(each.lower, each.upper) for each in (found.rc_box, found.rc, found.rc_Q)]


def recheck(X, found, hull=False):
    X = PointSet(X)
    for bound in found.lower_bounds:
        field = "rational" if bound.quantity == "rc_Q" else "real"
        bound.witness.confirm(Problem(X, field=field, hull=hull), bound.value)
    for bound in found.upper_bounds:
        assert len(bound.witness) == bound.value
        assert relco.check(X, bound.witness, hull=hull).valid
    assert check_hiding_set(X, found.hiding_set, hull=hull)
    assert all(low <= high for low, high in intervals(found))


@pytest.mark.parametrize(
    "X, expected",
    [
        ([(3, 4)], [(0, 0)] * 3),
        ([(0, 0), (2, 3)], [(2, 2)] * 3),
        (shapes.crosspolytope(2), [(4, 4)] * 3),
        (shapes.simplex(3), [(4, 4)] * 3),
        (shapes.simplex(4), [(4, 4), (5, 5), (5, 5)]),
        (shapes.simplex(5), [(4, 4), (5, 5), (6, 6)]),
        (shapes.cube(4), [(5, 5)] * 3),
        (shapes.box([4, 3, 2]), [(5, 5)] * 3),
        (shapes.crosspolytope(6), [(7, 7)] * 3),
        ([*shapes.simplex(3), (-1, 0, 1), (0, -1, 1)], [(4, 4)] * 3),
        (shapes.even_parity(4), [(8, 8)] * 3),
        (shapes.permutahedron(4), [(6, 14)] * 3),
    ],
)
def test_published_values_come_with_witnesses_in_any_position(X, expected):
    skewed = [(x[0] + 7 * x[-1], *x[1:], 3 * x[0] - 5) for x in X]
    found = bounds(X, **PATIENT)
    assert intervals(found) == expected
    recheck(X, found)
    found = bounds(skewed, **PATIENT)
    assert [low for low, _ in intervals(found)] == [low for low, _ in expected]
    assert found.shape is None or intervals(found) == expected
    recheck(skewed, found)


@settings(max_examples=20)
@given(lattice_convex_sets((1, 3), max_size=9, full_dimensional=False) | binary_sets(3))
def test_every_witness_holds(X):
    found = bounds(X, **PATIENT)
    recheck(X, found)
    assert relco.verify(json.loads(json.dumps(found.certificate.to_json()))).valid
    graph = found.graph
    assert hides(X, graph.clique) and all(hides(X, edge) for edge in graph.obstacle)
    if graph.obstacle:
        assert not colourable(nx.Graph(graph.obstacle), found.chromatic_number - 1)


@settings(max_examples=12)
@given(lattice_convex_sets(3, max_size=8), unimodular_maps(3))
def test_the_bounds_are_invariant_under_unimodular_maps(X, move):
    here, there = bounds(X, **PATIENT), bounds(move.image(X), **PATIENT)
    assert (here.lower, here.shape) == (there.lower, there.shape)
    assert len(here.hiding_set) == len(there.hiding_set)
    assert here.chromatic_number == there.chromatic_number


@given(polygons(), st.booleans())
def test_a_polygon_is_solved(X, from_vertices):
    points = hull.vertices(X) if from_vertices else X
    found, solution = bounds(points, hull=from_vertices, **PATIENT), solve_polygon(X)
    assert intervals(found) == [(solution.rc, solution.rc)] * 3
    assert found.hiding_set_is_maximum and len(found.hiding_set) == solution.hiding_number
    assert relco.verify(found.certificate).valid


def test_a_polygon_with_many_edges_has_a_winding():
    vertices = [(10**6 * t, 10**6 * t * t, t * 10**6) for t in range(120)]
    found = bounds(vertices, hull=True, **PATIENT)
    assert (found.lower, found.upper) == (120, 120)
    assert found.certificate.evidence.kind == "winding"
    found.certificate.evidence.confirm(found.certificate.problem, 120)


def test_a_hull_is_bounded_without_listing_it():
    vertices = [(0, 0, 0), (10**9, 0, 0), (0, 10**9, 0), (0, 0, 10**9), (10**9,) * 3]
    found = bounds(vertices, hull=True, **PATIENT)
    assert 4 <= found.lower <= found.upper == 6 and "observers" in found.left_out[0]
    found.certificate.evidence.confirm(found.certificate.problem, found.lower)


def test_the_radius_chooses_the_graph():
    assert [bounds(shapes.simplex(3), radius=r).chromatic_number for r in (0, 2, 3)] == [0, 3, 4]


def test_large_named_sets_say_what_was_left_out():
    simplex, cube = bounds(shapes.simplex(1000)), bounds(shapes.cube(12))
    assert intervals(simplex) == [(6, 9), (10, 20), (1001, 1001)] == intervals(simplex_bounds(1000))
    assert intervals(cube) == [(13, 13)] * 3 and len(cube.hiding_set) == 12
    for found in (simplex, cube):
        assert found.chromatic_number is None and "left out: the hiding graph" in str(found)


@pytest.mark.parametrize("sides", [[1], [2], [2, 2], [2, 1, 2, 2], [2, 4, 3], [5, 1]])
def test_a_box_needs_only_its_sides(sides):
    found, X = box_bounds(sides, field="real"), shapes.box(sides)
    assert intervals(found) == intervals(bounds(X, **PATIENT))
    assert hides(X, found.hiding_set) and relco.verify(found.certificate).valid


def test_a_wide_set_gets_the_bounds_of_its_dimension():
    found = bounds([(*x, 1 - sum(x)) for x in shapes.simplex(120)], time_limit=0)
    assert intervals(found)[2] == (121, 121) and "recognition" in found.left_out[0]


def test_an_underestimated_dimension_is_not_taken_for_a_low_one():
    X = PointSet([tuple(1_048_573 * v for v in x) + (0,) * 100 for x in shapes.simplex(5)])
    assert not Invariants(X, True).dimension_is_exact
    bound, evidence = best_lower(X, "real", hull=True)
    evidence.confirm(Problem(X, field="real", hull=True), bound)
    assert bound == 2


def test_without_time_the_theorems_remain():
    found = bounds(shapes.even_parity(5), time_limit=0)
    assert (found.lower, found.upper, len(found.hiding_set)) == (16, 16, 16)
    assert "the facets of conv(X) (out of time)" in found.left_out
    assert relco.verify(found.certificate).valid


def test_ctrl_c_keeps_the_bounds_so_far(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(graph, "explore", interrupt)
    found = bounds(shapes.simplex(3))
    assert found.interrupted and (found.lower, found.upper) == (4, 4)


def test_midpoints_find_a_hiding_set_without_a_hull():
    X = PointSet([(*x, 0) for x in shapes.even_parity(5)[:-1]])
    H = graph.midpoint_clique(Invariants(X))
    assert len(H) >= 10 and check_hiding_set(X, H)


def test_the_permutations_stand_for_the_permutahedron():
    found = bounds(permutations(range(1, 6)), hull=True, time_limit=0)
    assert found.lower == len(found.hiding_set) == 10


def test_the_result_is_json_and_pickles():
    found = bounds(shapes.simplex(5), field="real", radius=1)
    data = json.loads(json.dumps(found.to_json()))
    assert (data["lower"], data["upper"], data["rc_Q"]["lower"]) == (5, 5, 6)
    assert len(data["hiding_set"]) == data["chromatic_number"] == 3
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found and copy.certificate.upper == 5


def test_the_count_of_irrational_rows_is_that_of_the_construction():
    for d in [*range(1, 40), 63, 64, 66, 67, 128]:
        assert simplex_bounds(d).rc.upper == len(constructions.simplex(d, field="real", trim=True))
    assert intervals(simplex_bounds(2**64 + 1))[0] == (13, 32)
    assert relco.verify(simplex_bounds(3).certificate).valid
    assert hides(shapes.simplex(4), simplex_bounds(4).hiding_set)


@given(
    st.sampled_from([shapes.simplex(3), shapes.crosspolytope(3), shapes.box([3, 2, 2])]),
    unimodular_maps(4),
)
@settings(max_examples=10)
def test_known_bounds_meet_on_a_moved_shape(named, move):
    X = PointSet([move((*x, 0)) for x in named])
    system, (bound, evidence) = known_relaxation(X, "real"), best_lower(X, "real")
    assert hull.lattice_points(system) == X and len(system) == bound == 4
    evidence.confirm(Problem(X, field="real"), bound)


def test_an_interior_point_gives_the_dimension_bound_for_real_coefficients():
    X = [*shapes.simplex(6), (-1,) * 6]
    bound, evidence = best_lower(X, "real")
    evidence.confirm(Problem(PointSet(X), field="real"), bound)
    assert bound == 7 and known_relaxation(X, "real") is None


def test_bad_input_is_named():
    with pytest.raises(InputError, match=r"not lattice-convex.*\(1, 1\)"):
        bounds([(0, 0), (2, 2)])
    with pytest.raises(InputError, match="field"):
        bounds([(0,)], field="complex")
    with pytest.raises(InputError, match="radius must be at least 0"):
        bounds([(0,)], radius=-1)
    with pytest.raises(LimitError):
        simplex_bounds(10**101)
