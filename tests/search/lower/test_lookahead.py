from itertools import combinations, permutations
from random import Random

import numpy as np
import pytest

import relco
from relco.geometry import shapes
from relco.geometry.neighbourhood import ball
from relco.proofs import colouring_formula
from relco.proofs.problem import Problem
from relco.search.kernels import jit
from relco.search.kernels import lookahead as kernels
from relco.search.kernels.bits import packed, unpacked
from relco.search.kernels.lookahead import backtracking
from relco.search.kernels.lookahead.backtracking import MOST_POINTS
from relco.search.lower import lookahead
from relco.search.methods import colouring
from relco.search.rows.pool import Pool
from relco.search.state import SearchState


def is_colourable(size, edges, k):
    with colouring_formula.sat_solver(colouring_formula.clauses(size, edges, k, [])) as solver:
        return colouring_formula.decide(solver)


@pytest.mark.parametrize("seed", range(12))
def test_backtracking_agrees_with_a_sat_solver_and_names_enough_edges(seed):
    jit.ready(kernels.__name__)
    random, k = Random(seed), 3 + seed % 2
    points = random.sample(range(MOST_POINTS), 24)
    edges = random.sample(list(combinations(points, 2)), 40 * k - 85)
    edges += random.sample(list(combinations(points, 3)), random.randrange(40 * k))
    table = np.zeros((MOST_POINTS,) * 3, bool)
    for edge in edges:
        for order in permutations(edge):
            table[(order[0],) * (3 - len(order)) + order] = True
    tree = backtracking.tree(packed(table), packed(np.isin(np.arange(MOST_POINTS), points)), k)
    while (status := backtracking.search(tree, 5)) == backtracking.PAUSED:
        pass
    assert (status == backtracking.COLOURED) == is_colourable(MOST_POINTS, edges, k)
    if status == backtracking.REFUTED:
        used = {frozenset(edge) for edge in np.argwhere(unpacked(tree.used)).tolist()}
        assert used <= set(map(frozenset, edges))
        assert not is_colourable(MOST_POINTS, used, k)


@pytest.mark.parametrize(
    ("X", "Y", "published"),
    [
        (shapes.simplex(3), ball(shapes.simplex(3), 3), 4),
        (shapes.crosspolytope(4), ball(shapes.crosspolytope(4), 2), 5),
        # Only some symmetries of X keep this Y.
        (shapes.cube(3), relco.PointSet(ball(shapes.cube(3), 2)[5:]), 4),
    ],
)
def test_a_bound_is_raised_up_to_the_true_value_and_no_further(X, Y, published):
    for colours in published - 1, published:
        state = SearchState(Problem(X, Y))
        state.lower = colours
        pool = Pool(state)
        for _ in lookahead.refute(pool, -np.arange(len(pool), dtype=float)):
            pass
        assert state.lower == published
        if colours < published:
            certificate = relco.Certificate(state.problem, published, state.evidence, None)
            assert relco.verify(certificate).standalone


def test_solve_takes_the_bound_from_it_when_the_sat_solver_is_stuck(monkeypatch):
    monkeypatch.setattr(colouring, "_PATIENCE", 0)
    monkeypatch.setattr(colouring.PoolConflicts, "work", lambda self, rounds: None)
    result = relco.solve(shapes.simplex(3), radius=3, time_limit=60)
    assert result.value == 4
    assert relco.verify(result).standalone
