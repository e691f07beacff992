"""Games that are given by rules: the comparison against a list, and the Council's dimension."""

import random
from itertools import product
from math import ceil

import pytest

import relco
from relco.cli import main
from relco.proofs.games import Rule, Rules, difference
from relco.search import Game, solve_game
from relco.search.applications import games

# Eurostat's populations of the 28 states on 1 January 2014.
POPULATIONS = [
    80780000, 65856609, 64308261, 60782668, 46507760, 38495659, 19942642, 16829289, 11203992,
    10992589, 10512419, 10427301, 9879000, 9644864, 8507786, 7245677, 5627235, 5451270, 5415949,
    4604029, 4246700, 2943472, 2061085, 2001468, 1315819, 858000, 549680, 425384,
]  # fmt: skip


def some_rule(draw, n):
    weights = (*draw.choices(range(9), k=n - 1), 1)
    return Rule(draw.randint(1, sum(weights)), weights)


@pytest.mark.parametrize("seed", range(30))
def test_the_comparison_agrees_with_a_list(seed):
    draw = random.Random(seed)
    n = draw.randint(1, 8)
    a, b, c = (some_rule(draw, n) for _ in range(3))
    first = Rules("all", (a, Rules("any", (b, c))))
    second = Rules("any", (Rules("all", (a, b)), Rules("all", (a, c) if seed % 2 else (c,))))
    differing = [x for x in product((0, 1), repeat=n) if first.wins(x) != second.wins(x)]
    assert difference(first, second, n) in (differing or [None])


@pytest.mark.parametrize("seed", range(5))
def test_the_rules_and_the_list_give_the_same_dimension(seed, monkeypatch):
    draw = random.Random(seed)
    a, b, c = (Game.weighted(*some_rule(draw, 7)) for _ in range(3))
    game = a | (b & c)
    expected = solve_game(game).value
    monkeypatch.setattr(games, "_MANY_PLAYERS", 1)
    monkeypatch.setattr(games, "MAX_BITS", 0)
    result = solve_game(game)
    assert result.method == "rules" and result.lower <= expected == result.upper
    assert relco.verify(result.certificate.to_json()).standalone


def test_the_council_has_dimension_eight():
    people = Game.weighted(ceil(0.65 * sum(POPULATIONS)), POPULATIONS)
    council = Game.weighted(25, [1] * 28) | (Game.weighted(16, [1] * 28) & people)
    result = solve_game(council)
    proof = relco.export_proof(result.certificate.to_json())
    assert result.value == 8 and len(relco.search.weighted_rules(result)) == 8
    proof["problem"]["game"]["any"][0]["quota"] = 26
    assert relco.verify(proof).valid is False
    assert relco.verify(proof | {"format": "relco-certificate", "version": 3}).valid is False


def test_a_weighted_game_needs_no_list():
    assert solve_game(Game.weighted(10, [1] * 20), time_limit=1).value == 1


def test_check_names_a_coalition(capsys):
    ones = ", ".join(["1"] * 24)
    assert main(["check", f"[12; {ones}]", f"[12; {ones}] & [3; {ones}]"]) == 0
    assert main(["check", "--game", "[3; A: 2, B: 1, C: 1]", "A B"]) == 1
    assert "{A, C} wins only in the first" in capsys.readouterr().out
