from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import relco
from relco.geometry.points import PointSet
from relco.proofs.problem import Problem
from relco.search import Game, solve_game, weighted_rules
from tests.search.brute import fewest_rows, vertices


def coalitions(players):
    return [set(c) for size in range(len(players) + 1) for c in combinations(players, size)]


def dimension(game, **options):
    """The dimension, once the certificate and the rules have been rechecked."""
    result = solve_game(game, **options)
    assert result.status == "optimal" and relco.verify(result.certificate).valid
    rules = weighted_rules(result)
    assert all(quota > 0 and min(weights) >= 0 for quota, weights in rules)
    for coalition in coalitions(game.players):
        present = [player in coalition for player in game.players]
        met = all(np.dot(weights, present) >= quota for quota, weights in rules)
        assert met == game.wins(coalition)
    return len(rules)


def couples(m):
    return [(2 * i + 1, 2 * i + 2) for i in range(m)]


@pytest.mark.parametrize("m", [1, 2, 3, 5])
def test_taylor_and_zwickers_game_needs_a_rule_for_each_couple(m):
    assert dimension(Game.from_coalitions(product(*couples(m)))) == m


@pytest.mark.parametrize("m", [1, 2, 3, 5])
def test_its_dual_has_exponential_dimension(m):
    assert dimension(Game.from_coalitions(couples(m))) == 2 ** (m - 1)


@pytest.mark.parametrize("seed", range(20))
def test_five_players_agree_with_the_list_of_all_weighted_games(seed):
    random = np.random.default_rng(seed)
    sizes = random.integers(2, 4, 2 + seed % 4)
    chosen = [set(random.permutation(5)[:size] + 1) for size in sizes]
    wins = {x: any(all(x[p - 1] for p in c) for c in chosen) for x in vertices(5)}
    X, Y = (PointSet([x for x in wins if wins[x] == side]) for side in (True, False))
    game, fewest = (
        Game.from_coalitions(chosen, players=5),
        fewest_rows(Problem(X, Y, monotone=True)),
    )
    assert dimension(game) == dimension(game, method="colouring") == fewest


def test_the_security_council_is_weighted():
    game = Game.weighted(5, [1] * 5 + [0] * 10) & Game.weighted(9, [1] * 15)
    assert weighted_rules(solve_game(game)) == [(39, (7,) * 5 + (1,) * 10)]


def test_rules_combine_across_different_players():
    house, senate = Game.weighted(2, {"a": 1, "b": 1, "c": 1}), Game.weighted(1, {"d": 1, "a": 1})
    game = (house & senate) | Game.weighted("2/3", {"e": Fraction(1, 3), "d": 0.5})
    assert game.players == ("a", "b", "c", "d", "e")
    for c in coalitions(game.players):
        both = len(c & {"a", "b", "c"}) >= 2 and bool(c & {"a", "d"})
        assert game.wins(c) == (both or c >= {"d", "e"})
    assert game == Game.from_coalitions(game.minimal_winning())
    assert solve_game(game).relaxation.names == game.players
    for losing in game.maximal_losing():
        assert all(game.wins([*losing, p]) == (p not in losing) for p in game.players)


def test_huge_weights_are_exact():
    game = Game.weighted(10**30 + 1, [10**30, 10**30 - 1, 1])
    assert game.minimal_winning() == [(1, 2), (1, 3)]
    assert weighted_rules(solve_game(game)) == [(3, (2, 1, 1))]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: solve_game([]), "at least one winning coalition"),
        (lambda: solve_game([[1], []]), "coalition 2 is empty"),
        (lambda: solve_game([1, 2]), "coalition 1 must be a list"),
        (lambda: solve_game(["ab"]), "coalition 1 must be a list"),
        (lambda: solve_game([[1, None]]), "a player"),
        (lambda: solve_game([range(21)]), "21 players cannot be listed"),
        (lambda: Game.from_coalitions([[4]], players=3), "coalition 1: '4' is not one of"),
        (lambda: Game.from_coalitions([[1]], players=[1, 1]), "two players are called"),
        (lambda: Game.weighted(1, [1, -1]), "weight of player 2 must be a non-negative"),
        (lambda: Game.weighted(3, [1, 1]), "at most the total weight"),
        (lambda: Game.weighted(0, [1, 1]), "quota must be positive"),
        (lambda: Game.weighted(1, [1, 1], players=3), "2 weights for 3 players"),
        (lambda: weighted_rules(relco.System([[1, 1]], [1])), "not a list of weighted rules"),
    ],
)
def test_bad_games_are_refused(build, message):
    with pytest.raises(relco.InputError, match=message):
        build()


@pytest.mark.parametrize("time_limit", [0, 120])
def test_a_large_game_has_right_rules_however_soon_it_is_stopped(time_limit):
    rising = [3, 4, 5, 7, 8, 10, 11, 13, 14, 16, 17, 19, 20, 22, 23]
    game = Game.weighted(97, rising) & Game.weighted(97, rising[::-1])
    result = solve_game(game, time_limit=time_limit)
    assert len(result.certificate.problem.against) > 1024
    assert result.value == 2 or not time_limit
    (A, b), cube = result.relaxation.to_numpy(), np.array(vertices(15)[::7])
    wins = (cube @ rising >= 97) & (cube @ rising[::-1] >= 97)
    assert ((cube @ A.T <= b).all(axis=1) == wins).all()
