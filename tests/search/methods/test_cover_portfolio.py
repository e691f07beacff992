"""The compiled searches, which small problems never reach by themselves."""

import json
from itertools import islice

import numpy as np
import pytest

import relco
from relco.geometry.neighbourhood import rest_of_cube
from relco.proofs.evidence.covering import Covering, Split, Together, Trades
from relco.proofs.problem import Problem
from relco.proofs.stars import Stars, members
from relco.search import SBox
from relco.search.kernels import jit
from relco.search.kernels.cover import (
    column_pool,
    fractional_cover,
    hiding_sets,
    pricing,
    row_fitting,
    row_swaps,
    simplex,
    star_graph,
)
from relco.search.lower import dual_bound
from relco.search.lower.branch_and_price.tree import BranchAndPrice
from relco.search.methods import cover_portfolio as portfolio
from relco.search.rows.cube import Cube
from relco.search.solve import solve_problem
from relco.search.state import SearchState
from relco.search.upper.greedy_cube import first_rows, hardest_first
from relco.search.upper.row_swaps import LocalSearch
from tests.search.brute import fewest_rows, random_problem, solutions


@pytest.fixture(autouse=True, scope="module")
def compiled():
    jit.ready(portfolio.__name__)


def begun(problem):
    state, cube = SearchState(problem), Cube.of(problem)
    state.keep(first_rows(cube))
    return state, cube, row_fitting.workspace(cube.inside, cube.outside, 0), Stars(cube.inside)


def returned(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def test_the_compiled_stars_are_those_of_the_checker():
    _, cube, space, stars = begun(random_problem(8, 0, inside=0.08, spare=0.1))
    graphs = returned(dual_bound.star_graphs(space, np.array(stars.centres)))
    assert np.diff(graphs.start).max() > 64
    for s, centre in enumerate(stars.centres):
        points = graphs.points[graphs.start[s] : graphs.start[s + 1]].tolist()
        words = graphs.adjacent[graphs.offset[s] : graphs.offset[s + 1]]
        rows = np.split(words, len(points)) if points else []
        neighbours = [int.from_bytes(row.tobytes(), "little") for row in rows]
        star = stars.star(centre, cube.outside)
        assert {y: {points[j] for j in members(bits)} for y, bits in zip(points, neighbours)} == {
            y: set(star.named(bits)) for y, bits in zip(star.points, star.neighbours)
        }


@pytest.mark.parametrize("seed", range(8))
def test_the_local_search_finds_the_optimum_of_small_problems(seed):
    problem = random_problem(5, seed, inside=0.3, spare=0.1 * (seed % 3))
    state, cube, space, stars = begun(problem)
    local, fewest = LocalSearch(state, cube, space, np.array(stars.centres)), fewest_rows(problem)
    local.duals = cube.outside / 3 if seed % 2 else None
    for _ in islice(local.steps(), 500):
        local.report()
        if state.upper <= fewest:
            break
    assert state.upper == fewest and state.submit(state.rows)


@pytest.mark.parametrize(("n", "inside", "spare"), [(5, 0.3, 0), (8, 0.1, 0.1), (9, 0.45, 0)])
def test_the_checker_accepts_the_weights_and_they_are_nearly_tight(n, inside, spare):
    state, cube, space, stars = begun(random_problem(n, 1, inside, spare))
    fractional = dual_bound.FractionalCover(
        state, cube, returned(dual_bound.star_graphs(space, np.array(stars.centres)))
    )
    returned(fractional.steps())
    assert isinstance(state.evidence, Covering) and state.lower > 0.99 * fractional.primal.sum()
    state.evidence.confirm(state.problem, state.lower)
    text = json.dumps(relco.Certificate(state.problem, *state.proved, None).to_json())
    assert relco.verify(json.loads(text)).standalone
    with pytest.raises(relco.RelcoError, match="not too heavy"):
        state.evidence.confirm(state.problem, state.lower + 1)


def test_the_checker_accepts_the_hiding_sets():
    state, cube, space, stars = begun(random_problem(9, 2))
    returned(dual_bound.hiding_set_bounds(state, stars.valid, hardest_first(cube), space))
    assert isinstance(state.evidence, Trades) and state.lower >= 20
    state.evidence.confirm(state.problem, state.lower)


def test_a_problem_beyond_the_tree_closes():
    problem = random_problem(11, 0, inside=0.8)
    result = solve_problem(problem, time_limit=120)
    assert result.status == "optimal" and relco.verify(result.certificate).valid
    assert solutions(result.relaxation) == set(problem.points)


def test_ctrl_c_keeps_a_system_that_was_found_but_not_yet_reported(monkeypatch):
    found = []

    def steps(local, original=LocalSearch.steps):
        for _ in original(local):
            if local.best is not None:
                found.append(local.best)
            if len(set(found)) > 30:
                raise KeyboardInterrupt
            yield

    monkeypatch.setattr(LocalSearch, "steps", steps)
    problem = random_problem(11, 1)
    result = solve_problem(problem, time_limit=120)
    assert result.status == "interrupted" and result.upper <= min(found)
    assert solutions(result.relaxation) == set(problem.points)
    assert abs(result.relaxation.to_numpy()[0]).max() < 100


def test_the_warm_up_compiles_every_kernel_that_a_search_calls():
    kernels = [row_fitting.list_star, row_fitting.fit_row, row_fitting.integer_row]
    kernels += [fractional_cover.measure, fractional_cover.fill_graphs, fractional_cover.pdhg]
    kernels += [fractional_cover.make_feasible, hiding_sets.grow, row_swaps.apply, row_swaps.swap]
    kernels += [column_pool.generate, column_pool.choose, column_pool.index]
    kernels += [pricing.price, star_graph.list_nearest]
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)
    assert len(simplex.optimize.signatures) == 2


def branch_and_price(problem):
    state, cube = SearchState(problem), Cube.of(problem)
    order = hardest_first(cube)
    state.keep(first_rows(cube))
    state.bound(1, Trades((int(order[0]),)))
    for _ in BranchAndPrice(state, cube, order, lambda sets: None).steps():
        pass
    assert relco.verify(relco.Certificate(problem, *state.proved, None)).standalone
    return state


@pytest.mark.parametrize("seed", range(6))
def test_branch_and_price_alone_agrees_with_the_colouring_method(seed):
    X = relco.PointSet(np.random.default_rng(seed).integers(0, 2, (30, 6)))
    state = branch_and_price(Problem(X, rest_of_cube(X)))
    assert state.lower == state.upper == relco.solve(X, "binary", method="colouring").value


def test_ryan_foster_branching_reaches_the_published_size_of_midori():
    X = SBox([int(digit, 16) for digit in "CAD3EBF789150246"]).points()
    state = branch_and_price(Problem(X, rest_of_cube(X)))
    assert state.lower == 16
    assert any(isinstance(step, Together) for step in state.evidence.steps)


def test_the_colouring_method_takes_over_once_a_bound_has_needed_branching():
    X, leaf = relco.geometry.shapes.even_parity(5), ((1, 1),)
    for steps, bound in ((leaf,), 11), ((Split(()), leaf, leaf), 16):
        state = SearchState(Problem(X, rest_of_cube(X)))
        state.bound(11, Covering(steps))
        for _ in islice(portfolio._colourings(state), 50):
            pass
        assert state.lower == bound
