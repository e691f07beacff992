import pytest

from relco import InputError
from relco.cli.common.games import load_game
from relco.formats.contents import Request
from relco.formats.typed import games
from relco.search import Game

WEIGHTED = Game.weighted(4, [3, 2, 1, 1])
COUPLES = Game.from_coalitions([(1, 2), (3, 4)])
NAMED = Game.from_coalitions([("A", "B"), ("C", "D")])
STATES = Game.from_coalitions([("United Kingdom", "France"), ("Germany", "Italy")])


@pytest.mark.parametrize(
    ("text", "game", "note"),
    [
        *(
            (text, WEIGHTED, "")
            for text in (
                "[4; 3, 2, 1, 1]",
                "[4: 3 2 1 1]",
                "[4; 3,  # A: the chair\n 2, 1, 1# others\n]",
                "{4: 3, 2, 1, 1}",
                "<4; 3,2,1,1>",
                "[4 | 3 2 1 1]",
                "4: 3, 2, 1, 1\n",
                "v = [4; 3; 2; 1; 1]",
                "(4, [3, 2, 1, 1])",
                "[4; (3, 2, 1, 1)]",
                "quota 4, weights 3 2 1 1",
                "w = (3, 2, 1, 1); q = 4",
                '{"quota": 4, "weights": [3, 2, 1, 1]}',
            )
        ),
        ("(4; 3, 2, 1, 1)", WEIGHTED, "not as coalitions"),
        ("[2; 1,5 1 0,5 0,5]", WEIGHTED, "4 weights"),
        ("[2,0; 1,5; 1; 0,5; 0,5]", WEIGHTED, "decimal points"),
        ("[4; 3,2, 1,1]", WEIGHTED, "every comma"),
        ("[3; A: 2, B: 1]", Game.weighted(3, {"A": 2, "B": 1}), ""),
        ("{2: 1,1,0,0} or {2: 0,0,1,1}", COUPLES, ""),
        *(
            (text, COUPLES, "")
            for text in (
                "1 2; 3 4",
                "1,2\n3,4\n",
                "[1 2; 3 4]",
                "(1 2; 3 4)",
                "W = {{1, 2}, {3, 4}}",
                "Minimal winning coalitions:\n{1, 2}\n{3, 4}\n",
                '{"players": 4, "winning": [[1, 2], [3, 4]]}',
                '{\n "winning": [\n  [1, 2],\n  [3, 4]\n ],\n "players": [1, 2, 3, 4]\n}\n',
            )
        ),
        ("N = {1, 2, 3}\nW = {1, 2}\n", Game.from_coalitions([(1, 2)], players=3), ""),
        ("1 2, 3 4", COUPLES, "divide coalitions"),
        ("1 1 0 0\n0 0 1 1\n", COUPLES, "4 players"),
        ("1100; 0011", COUPLES, "4 players"),
        ("[[1, 1, 0, 0], [0, 0, 1, 1]]", COUPLES, "4 players"),
        ("A,B,C,D\n1,1,0,0\n0,0,1,1\n", NAMED, "4 players"),
        ("A B; C D", NAMED, ""),
        ("players: A; B; C; D\nA B; C D", NAMED, ""),
        ("0 1; 2", Game.from_coalitions([(0, 1), (2,)]), ""),
        ("12; 34", Game.from_coalitions([(12,), (34,)]), "one player"),
        ("United Kingdom, France; Germany, Italy", STATES, "'United Kingdom' is taken as one"),
        ('"United Kingdom" France; Germany Italy', STATES, "each word"),
    ],
)
def test_each_notation_gives_its_game_and_any_doubt_is_told(capsys, text, game, note):
    assert load_game(text, None) == game
    told = capsys.readouterr().err
    assert note in told
    assert bool(note) == bool(told)


def test_the_listed_players_name_the_columns_and_may_have_spaces():
    assert load_game("1 1 0 0; 0 0 1 1", "A B C D") == NAMED
    assert load_game("New York; Ohio", "New York, Ohio").minimal_winning()[0] == ("New York",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4; 3, 2, 1, 1", "a player twice; a weighted rule"),
        ("1 1 0\n0 1 1 0\n", "line 2: this row has 4 entries, not 3"),
        ("1&2 | 3&4", "is not a player"),
        ("A and B or C", "'and' is not a player"),
        ("1-3; 4", "'1-3' is not a player"),
        ("[[1, 2], 3]", "'3' stands outside"),
        ("{1, 2}, {3, 4]", "a bracket that matches"),
        ("[[1, 2], []]", "coalition 2 is empty"),
        ("Maximal losing coalitions:\n1 3\n", "winning coalitions"),
        ("[5000; 3,000 2,000]", "thousands separator"),
        ("[5000; 3,000, 2,000]", "thousands separator"),
        ("[4; 3,,1]", "a weight is missing"),
        ("[4; A: 3, A: 1]", "each player once"),
    ],
)
def test_a_game_with_no_safe_reading_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        load_game(text, None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("[1; a b] | [1; b c] & [1; c d]", "abc"),
        ("([1; a,b] or [1: b,c]) and [1; c,d]", "c"),
        ("[1; a b]  # first\n[1; b c]", "b"),
    ],
)
def test_rules_combine_by_precedence(text, value):
    assert games.read(text, Request()).value(lambda rule: set(rule.weights)) == set(value)


@pytest.mark.parametrize("text", ["[1; a] &", "([1; a]", "[1; a])", "[1; a] + [1; b]", "(" * 99])
def test_a_damaged_game_is_refused(text):
    with pytest.raises(InputError):
        load_game(text, None)


@pytest.mark.parametrize(
    ("text", "game", "note"),
    [
        ("[q = 4; 3, 2, 1, 1]", WEIGHTED, ""),
        ("[51%; 3, 2, 1, 1]", WEIGHTED, "the quota 357/100"),
        ("[1.000; 600, 500]", Game.weighted(1, [600, 500]), "decimal point"),
        ("A,B,C,D,win\n1,1,0,0,1\n1,0,1,0,0\n0,0,1,1,1\n", NAMED, "a 1 under 'win'"),
        ("CDU/CSU, SPD", Game.from_coalitions([("CDU/CSU", "SPD")]), ""),
        ("[6, 4, 3, 2]", Game.from_coalitions([(2, 3, 4, 6)]), "one coalition"),
        ("ab; ac", Game.from_coalitions([("ab",), ("ac",)]), "one player"),
    ],
)
def test_a_notation_with_a_second_reading_says_which_was_taken(capsys, text, game, note):
    found = load_game(text, None)
    assert (found.players, found.minimal_winning()) == (game.players, game.minimal_winning())
    notes = capsys.readouterr().err
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("party,seats\nA,40\nB,35\nC,25\n", "line 2: this looks like a player with a weight"),
        ("A 40\nB 35\nC 25\nquota 51\n", "line 1: this looks like a player with a weight"),
        ("{}", "coalition 1 is empty"),
        ("A,B,win\n0,0,0\n0,1,0\n1,0,1\n1,1,0\n", "line 5: this coalition loses"),
        ("[1 000; 600, 500, 400]", "thousands separator"),
        ("A,B,win\n1,0,1\n1,1,0\n", "line 3: this coalition loses, but that of line 2 wins"),
    ],
)
def test_weights_and_outcomes_do_not_pass_for_players(text, message):
    with pytest.raises(InputError, match=message):
        load_game(text, None)
