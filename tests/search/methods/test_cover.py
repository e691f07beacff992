import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

import relco
from relco.lab.strategies import binary_pairs
from relco.proofs.problem import Problem
from relco.search.rows.cube import Cube
from relco.search.solve import solve_problem
from relco.search.upper.greedy_cube import first_rows
from relco.support import clock
from tests.search.brute import fewest_rows, random_problem, solutions, vertices


def proved(result):
    """The value, once the stored certificate has been rechecked."""
    verdict = relco.verify(json.loads(json.dumps(result.certificate.to_json())))
    assert verdict.valid and verdict.lower == verdict.upper == result.value
    assert (result.method, result.lower_basis) == ("cover", "certificate")
    return result.value


@given(binary_pairs((1, 4)))
def test_small_pairs_agree_with_the_list_of_all_threshold_functions(pair):
    X, Y = pair
    assert proved(relco.solve(X, Y)) == fewest_rows(Problem(X, Y))


@pytest.mark.parametrize("seed", range(24))
def test_five_variables_agree_too_with_and_without_dont_cares(seed):
    problem = random_problem(5, seed, inside=(0.2, 0.35, 0.5)[seed % 3], spare=0.2 * (seed % 2))
    result = solve_problem(problem)
    assert proved(result) == fewest_rows(problem)
    kept = solutions(result.relaxation)
    assert kept >= set(problem.points) and kept.isdisjoint(problem.against)


@pytest.mark.parametrize(("n", "seed", "inside"), [(7, 1, 0.35), (7, 3, 0.35), (6, 40, 0.2)])
def test_bounds_that_need_cases_or_obstacles_agree_with_the_general_method(n, seed, inside):
    problem = random_problem(n, seed, inside)
    assert proved(solve_problem(problem)) == solve_problem(problem, method="colouring").value


@pytest.mark.parametrize("n", [2, 3, 6, 9])
def test_jeroslows_parity_sets_need_a_row_for_each_odd_point(n):
    even = [point for point in vertices(n) if sum(point) % 2 == 0]
    assert proved(relco.solve(even, "binary")) == 2 ** (n - 1)


def test_a_row_may_be_most_violated_at_a_dont_care():
    assert proved(relco.solve([(1, 1, 0), (1, 0, 1), (0, 1, 1)], np.eye(3, dtype=int))) == 1


def test_the_same_seed_gives_the_same_rows():
    problem = random_problem(7, 3)
    assert solve_problem(problem, seed=5).relaxation == solve_problem(problem, seed=5).relaxation


@pytest.mark.parametrize(("n", "inside"), [(1, 0.5), (4, 0.1), (9, 0.01), (9, 0.5), (9, 0.95)])
def test_the_first_system_is_right(n, inside):
    problem = random_problem(n, n, inside)
    A, b = zip(*first_rows(Cube.of(problem)))
    assert solutions(relco.System(A, b)) == set(problem.points)


@pytest.mark.parametrize("scale", [1, 2**70])
def test_the_points_that_a_row_cuts_off_are_exact(scale):
    random, cube = np.random.default_rng(0), Cube.of(random_problem(7, 0))
    for _ in range(20):
        *a, b = (scale * u + v for u, v in random.integers(-3, 4, (8, 2)).tolist())
        cut = [i for i, x in enumerate(vertices(7)) if sum(map(int.__mul__, a, x)) > b]
        assert cube.cut((tuple(a), b)).tolist() == cut


def test_no_time_at_all_still_gives_a_system_and_a_bound():
    problem = random_problem(11, 0)
    result = solve_problem(problem, time_limit=0)
    assert result.status == "time limit" and 10 < result.lower < result.upper
    assert solutions(result.relaxation) == set(problem.points)
    assert relco.verify(result.certificate).valid


def test_a_start_is_never_made_worse():
    problem = random_problem(6, 1)
    best = solve_problem(problem)
    assert solve_problem(problem, start=best.relaxation, time_limit=0).upper == best.value


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"against": None}, "X and Y within"),
        ({"against": relco.PointSet([(2, 0)])}, "X and Y within"),
        ({"against": relco.PointSet([(0, -1)])}, "X and Y within"),
        ({"epsilon": 1}, "no epsilon"),
        ({"points": relco.PointSet([(0,) * 21])}, "at most 20 variables, not 21"),
        ({"monotone": True}, r"coalition \(1, 1\) contains a winning one"),
    ],
)
def test_other_problems_are_refused(change, message):
    problem = Problem(relco.PointSet([(0, 1)]), relco.PointSet([(1, 1)]))
    with pytest.raises(relco.InputError, match=message), clock.limit(10):
        solve_problem(replace(problem, **change), method="cover")
