from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from relco.geometry.points import PointSet
from relco.geometry.truth_tables import truth_table
from relco.proofs.evidence.covering import Covering, Obstacle, Split, Trades
from relco.proofs.problem import Problem, Rejected
from relco.proofs.stars import Stars, members
from relco.search.solve import solve_problem
from tests.search.brute import fewest_rows, random_problem, separable_sets

PARITY = Problem(PointSet([(0, 0), (1, 1)]), PointSet([(0, 1), (1, 0)]))


def holds(evidence, problem, bound):
    try:
        evidence.confirm(problem, bound)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("seed", range(12))
def test_every_separable_set_is_in_a_clique_of_some_star(seed):
    problem = random_problem(5, seed, inside=0.2, spare=0.1 * (seed % 3))
    stars, outside = Stars(truth_table(problem.points)), truth_table(problem.against)
    cliques = [
        set(star.named(subset))
        for star in (stars.star(centre, outside) for centre in stars.centres)
        for subset in star.heavy([1] * len(star.points), 0)
    ]
    for part in separable_sets(problem):
        assert any(clique.issuperset(members(part)) for clique in cliques)


def test_pruning_by_weight_loses_no_heavy_clique():
    problem, random = random_problem(7, 0, inside=0.12), np.random.default_rng(0)
    stars, outside = Stars(truth_table(problem.points)), truth_table(problem.against)
    for centre in stars.centres[::3]:
        star = stars.star(centre, outside)
        weights = random.choice([0, 0, 1, 5, 9], len(star.points)).tolist()
        totals = {q: sum(weights[i] for i in members(q)) for q in star.heavy(weights, -1)}
        for capacity in (max(totals.values()) - gap for gap in (0, 1, 7)):
            heavy = [subset for subset, total in totals.items() if total > capacity]
            assert sorted(star.heavy(weights, capacity)) == sorted(heavy)


def test_two_points_trade_if_their_sum_is_that_of_two_points_of_x():
    problem = random_problem(6, 0, inside=0.3)
    sums = {tuple(np.add(*pair)) for pair in combinations(problem.points, 2)}
    stars, Y = Stars(truth_table(problem.points)), np.flatnonzero(truth_table(problem.against))
    for y, point in zip(Y.tolist(), problem.against):
        expected = [tuple(np.add(point, other)) in sums for other in problem.against]
        assert stars.trade(y, Y).tolist() == expected


@pytest.mark.parametrize("seed", range(10))
def test_no_tree_proves_too_much(seed):
    problem, random = random_problem(4, seed, 0.35, 0.1), np.random.default_rng(seed)
    Y, fewest = np.flatnonzero(truth_table(problem.against)).tolist(), fewest_rows(problem)
    parts = [tuple(members(part)) for part in separable_sets(problem)]

    def tree(left, depth):
        part = parts[random.integers(len(parts))]
        if depth and (rest := [y for y in left if y not in part]):
            return [Split(part), *tree(rest, depth - 1), *tree(left, depth - 1)]
        return [tuple((y, int(random.integers(1, 4))) for y in left)]

    trees = [Covering(tuple(tree(Y, turn % 3))) for turn in range(30)]
    assert not any(holds(evidence, problem, fewest + 1) for evidence in trees)
    assert any(holds(evidence, problem, max(1, fewest - 1)) for evidence in trees)


def test_a_real_tree_needs_all_its_steps():
    problem = random_problem(7, 3, inside=0.35)
    result = solve_problem(problem)
    evidence, bound = result.certificate.evidence, result.lower
    assert len(evidence.steps) > 1 and Covering.from_json(evidence.to_json()) == evidence
    assert holds(evidence, problem, bound) and not holds(evidence, problem, bound + 1)
    for steps in (evidence.steps[:-1], evidence.steps[1:], evidence.steps + evidence.steps[-1:]):
        assert not holds(replace(evidence, steps=steps), problem, bound)


def test_obstacles_prove_what_trades_alone_do_not():
    problem = random_problem(6, 40, inside=0.2)
    result = solve_problem(problem)
    evidence = Covering.from_json(result.certificate.evidence.to_json())
    assert holds(evidence, problem, result.lower)
    assert not holds(replace(evidence, obstacles=()), problem, result.lower)


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        (Trades((1,)), "1 point cannot show"),
        (Trades((1, 1)), "do not trade"),
        (Trades((1, 3)), "3 is not in Y"),
        (Trades((1, -2)), "-2 is not in Y"),
        (Covering(()), "case is missing"),
        (Covering(((),)), "positive weights"),
        (Covering((((1, 1), (3, 1)),)), "points that are left"),
        (Covering((((1, 1), (2, -1)),)), "positive weights"),
        (Covering((((1, 5),),)), "not too heavy"),
        (Covering((), (Obstacle(1, ((1, 1),), ((0, 1),)),)), "witness of obstacle 1"),
        (Covering((), (Obstacle(1, ((2, 2),), ((0, 1),)),)), "witness of obstacle 1"),
        (Covering((), (Obstacle(1, ((1, 0),), ()),)), "witness of obstacle 1"),
        (Covering((), (Obstacle(1, ((1, 1),), ((1, 1),)),)), "1 is not in X"),
    ],
)
def test_wrong_evidence_is_rejected(evidence, message):
    assert holds(Trades((1, 2)), PARITY, 2) and holds(Covering((((1, 1), (2, 1)),)), PARITY, 2)
    with pytest.raises(Rejected, match=message):
        evidence.confirm(PARITY, 2)


@pytest.mark.parametrize("against", [None, PointSet([(0, 1), (1, 0), (2, 2)])])
def test_the_evidence_is_about_the_cube_only(against):
    with pytest.raises(Rejected, match="within"):
        Trades((1, 2)).confirm(replace(PARITY, against=against), 2)


def test_a_bound_for_weighted_rules_says_nothing_about_other_rows():
    X = PointSet([(1, 0, 1, 0, 0), (0, 1, 0, 1, 0)])
    Y = PointSet([(0, 0, 1, 1, 1), (1, 1, 0, 0, 1)])
    for evidence in (Trades((7, 25)), Covering((((7, 1), (25, 1)),))):
        assert holds(evidence, Problem(X, Y, monotone=True), 2)
        assert not holds(evidence, Problem(X, Y), 2)
