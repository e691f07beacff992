import re
from ast import literal_eval
from itertools import product

import pytest

import relco
from relco import InputError
from relco.errors import RelcoWarning
from relco.geometry import shapes
from relco.geometry.neighbourhood import ball
from relco.search import Game, SBox, scheduler, solve_game, solve_sbox, weighted_rules
from tests.search.bounded_oracle import fewest_rows, instance, uncuttable


def solved(X, C, **arguments):
    return confirmed(relco.solve(X, max_coefficient=C, time_limit=100, **arguments), C)


def confirmed(result, C):
    assert result.status == "optimal" and result.lower_basis != "solver"
    assert all(abs(value) <= C for row in result.relaxation.A for value in row)
    verdict = relco.verify(result.certificate.to_json())
    assert verdict.valid and verdict.standalone and verdict.lower == result.value
    return result.value


def named_point(error):
    return literal_eval(re.search(r"\([-\d, ]+\)", str(error.value))[0])


@pytest.mark.parametrize("seed", range(20, 30))
def test_a_finite_set_agrees_with_a_set_cover_over_all_rows(seed):
    X, Y, C = instance(seed)
    assert solved(X, C, against=Y) == fewest_rows(X, Y, C)


@pytest.mark.parametrize(
    ("X", "C"),
    [
        (shapes.cube(2), 1),
        (shapes.cube(2), 2),
        (shapes.cube(3), 1),
        (shapes.crosspolytope(3), 1),
        ([p for p in product(range(-3, 4), repeat=2) if p[0] ** 2 + p[1] ** 2 <= 10], 1),
        ([p for p in product(range(-3, 4), repeat=2) if p[0] ** 2 + p[1] ** 2 <= 10], 3),
    ],
)
def test_the_whole_lattice_agrees_with_a_set_cover_of_a_neighbourhood(X, C):
    assert solved(X, C) == fewest_rows(list(X), list(ball(X, 3)), C)


def test_an_sbox_agrees_with_a_set_cover():
    box = SBox([0, 1, 3, 6, 7, 4, 5, 2])
    X = list(box.points())
    Y = [y for y in product((0, 1), repeat=6) if y not in X]
    result = solve_sbox(box, max_coefficient=1, time_limit=100)
    assert confirmed(result, 1) == fewest_rows(X, Y, 1) > solve_sbox(box).value


@pytest.mark.parametrize("C", [1, 2, 3, 4])
def test_a_game_agrees_with_a_set_cover_by_non_negative_weights(C):
    weights = [4, 3, 2, 2, 1]
    coalitions = list(product((0, 1), repeat=5))
    winning = [x for x in coalitions if sum(w * v for w, v in zip(weights, x)) >= 7]
    losing = [y for y in coalitions if y not in winning]
    result = solve_game(Game.weighted(7, weights), max_coefficient=C, time_limit=100)
    assert confirmed(result, C) == fewest_rows(winning, losing, C, monotone=True)
    assert len(weighted_rules(result)) == result.value


@pytest.mark.parametrize("scope", [{}, {"radius": 1}])
def test_a_point_that_no_row_cuts_off_is_named(scope):
    X = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, 0), (0, 1)]
    with pytest.raises(InputError, match="size at most 2 holds on X and cuts off") as error:
        relco.solve(X, max_coefficient=2, **scope)
    assert named_point(error) not in X and uncuttable(X, [named_point(error)], 2)


def test_such_a_point_is_named_where_the_rows_cannot_be_listed():
    # A row that cuts off the first point of Y needs an entry of more than 10.
    X = [(*p, *(0,) * 10) for p in [(0, 0), (1, 0), (12, 1), (-11, 0)]]
    Y = [(11, 1, *(0,) * 10), (0, 0, *(1,) * 10)]
    with pytest.raises(InputError, match="no such system") as error:
        relco.solve(X, Y, max_coefficient=5)
    assert named_point(error) == Y[0]


def test_a_huge_polygon_is_never_listed():
    n = 10**12
    hexagon = [(0, 0), (n, 0), (2 * n, n), (2 * n, 2 * n), (n, 2 * n), (0, n)]
    assert solved(hexagon, 1, hull=True) == 6
    assert solved([(0, 0), (n, 0), (0, 1), (n, 1)], 5, hull=True) == 4
    with pytest.raises(InputError, match="no such system"):
        relco.solve([(0, 0), (7 * n, 0), (0, 3 * n)], hull=True, max_coefficient=2)


def test_a_translation_changes_nothing():
    far = [(x + 10**30, y - 10**25, z) for x, y, z in shapes.cube(3)]
    assert solved(far, 1) == solved(far, 1, radius=1) == 6


def test_equations_are_free_and_rows_may_lean_on_them():
    square = [(x, y, x) for x, y in shapes.cube(2)]
    # With z = x, the entries ±1 give the normals (±2, ±1), and three rows suffice.
    assert solved(square, 1) == 3 < solved(shapes.cube(2), 1)
    assert solved([(3, 4)], 1) == 0 and solved([(0, 0), (1, 1)], 1) == 2


def test_an_equation_beyond_the_bound_is_warned_of():
    with pytest.warns(RelcoWarning, match="size 7; the bound of 2 holds for the inequalities"):
        assert solved([(0, 0), (1, 7)], 2) == 2


def test_a_generous_bound_costs_no_row():
    assert solved("crosspolytope:4", 10**30) == relco.solve("crosspolytope:4").value
    assert solved("cube:2", 1, against=[(0, 0)]) == 0


def test_the_lower_bound_is_certified_beyond_listing():
    weights = [8, 4, 2, 1, 1, 0, 0, 0, 0, 0]
    X = [x for x in product((0, 1), repeat=10) if sum(w * v for w, v in zip(weights, x)) <= 8]
    assert solved(X, 8, against="binary") == 1
    assert solved(X, 3, against="binary") == 2


def test_a_stopped_search_returns_an_allowed_system():
    with scheduler.budget(100):
        result = relco.solve("crosspolytope:7", max_coefficient=1)
    assert result.status == "time limit" and result.lower >= 8
    assert abs(result.relaxation.to_numpy()[0]).max() == 1 and relco.verify(result.certificate)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_coefficient": 0}, "largest coefficient"),
        ({"max_coefficient": 1.5}, "largest coefficient"),
        ({"epsilon": "1/9"}, "only one of"),
        ({"field": "real"}, "rational"),
        ({"method": "hybrid"}, "cannot bound the coefficients"),
        ({"options": {"nonsense": 1}, "radius": 1}, "no option"),
        ({"start": ([[-1, 0], [0, -1], [2, 3]], [0, 0, 3])}, "size at most 2"),
    ],
)
def test_what_does_not_go_with_the_bound_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        relco.solve("simplex:2", **{"max_coefficient": 2, **arguments})
