from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco.geometry import shapes
from relco.geometry.affine import AffineMap
from relco.geometry.observer_sets.observers import observers
from relco.lab import strategies
from relco.search import sandwich

SQUARE = [(0, 0), (1, 0), (0, 1), (1, 1)]


def solve(X, **options):
    result = relco.solve(X, **options)
    assert relco.verify(result.certificate).upper == result.upper
    return result


@given(strategies.polygons())
def test_the_engine_agrees_with_the_plane_algorithm(X):
    assert solve(X, method="colouring").value == solve(X, method="plane").value


@given(strategies.boxes((1, 3), min_side=1))
def test_boxes_agree_with_theorem_23(X):
    sides = [len(set(column)) for column in zip(*X)]
    long, short = sum(side > 2 for side in sides), sides.count(2)
    expected = 2 * long + short if long else short + (short > 0)
    assert solve(X, method="colouring").value == expected


@pytest.mark.parametrize("d", [3, 4, 5])
@pytest.mark.parametrize("shape", [shapes.simplex, shapes.crosspolytope, shapes.cube])
def test_search_finds_the_simplex_relaxations(shape, d):
    assert solve(shape(d), method="colouring").value == d + 1


@settings(max_examples=10)
@given(strategies.lattice_convex_sets(3, max_size=9, interior_point=True))
def test_finitely_many_observers_give_the_same_value(X):
    assert solve(X).value == relco.solve(X, observers(X).points).value


def test_boundedness_is_a_theorem_that_no_finite_y_shows():
    result = solve(shapes.simplex(4))
    assert (result.value, result.lower_basis) == (5, "theorem")


@given(strategies.lattice_convex_sets((1, 3), max_size=8, full_dimensional=False), st.data())
def test_is_invariant_under_embeddings(X, data):
    d = X.dimension + 1
    move = data.draw(strategies.unimodular_maps(d))
    result = solve(move.image(relco.PointSet([(*x, 5) for x in X])))
    assert result.value == solve(X).value
    assert result.relaxation.C


def test_points_and_segments():
    point = solve([(4, -2, 7)])
    assert (point.value, len(point.relaxation.C)) == (0, 3)
    assert solve([(0, 0), (2, 3), (4, 6)]).value == 2
    assert solve([(0, 0), (10**30, 10**30)], hull=True).value == 2


@pytest.mark.parametrize("method", ["auto", "colouring", "hybrid"])
def test_sheared_sets(method):
    shear = AffineMap([[1, 10**9], [0, 1]], [0, 0])
    assert solve(shear.image(relco.PointSet(SQUARE)), method=method).value == 3


def test_a_missing_point_is_named():
    with pytest.raises(relco.InputError, match=r"not lattice-convex.*\(1, 0\)"):
        relco.solve([(0, 0), (2, 0), (0, 1)])


def test_real_coefficients_return_what_is_known():
    five = solve(shapes.simplex(5), field="real")
    assert five.upper == 5
    assert not five.relaxation.is_rational
    assert solve(shapes.simplex(5)).value == 6
    nine = relco.solve(shapes.simplex(9), field="real")
    assert (nine.upper, nine.status) == (6, "open")
    assert solve(shapes.cube(3), field="real").value == 4


def test_a_rational_theorem_is_not_claimed_for_real_coefficients():
    result = solve([*shapes.simplex(5), (1, 1, 0, 0, 0)], field="real")
    assert (result.lower, result.upper, result.status) == (5, 6, "open")


@pytest.mark.parametrize("method", ["compact", "column-generation", "hybrid"])
def test_the_papers_models_iterate(method):
    result = solve([(0, 0), (2, 0), (0, 1), (2, 1)], hull=True, method=method)
    assert (result.value, result.lower_basis) == (3, "theorem")
    result = solve(shapes.crosspolytope(2), method=method)
    assert (result.value, result.lower_basis) == (4, "solver")
    assert result.epsilon is not None


def test_margins_over_the_whole_lattice():
    assert [solve(SQUARE, epsilon=e).value for e in (1, "1/10")] == [4, 3]
    assert solve([(0, 0)], epsilon="1/2").value == 3
    assert solve([(0, 0), (1, 0)], epsilon=1).value == 3
    with pytest.raises(relco.InputError, match="no relaxation with the margin"):
        relco.solve(SQUARE, epsilon="11/10")


@settings(max_examples=15)
@given(strategies.polygons(max_size=8, skew=False))
def test_a_margin_agrees_with_a_large_box(X):
    try:
        expected = relco.solve(X, radius=25, epsilon="1/4").value
    except relco.InputError:
        with pytest.raises(relco.InputError, match="no relaxation with the margin"):
            relco.solve(X, epsilon="1/4")
    else:
        assert solve(X, epsilon="1/4").value == expected


def test_the_sandwich_closes_where_a_finite_certificate_exists():
    steps = list(sandwich(shapes.simplex(3)))
    assert (steps[-1].lower, steps[-1].upper) == (4, 4)
    assert all(step.lower < 4 or step.upper != 4 for step in steps[:-1])


def test_the_sandwich_stays_open_for_the_4_simplex():
    steps = list(islice(sandwich(shapes.simplex(4)), 3))
    assert [(step.t, step.lower, step.upper) for step in steps][1:] == [(2, 4, 5), (3, 4, 5)]
