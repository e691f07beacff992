"""Ordinary files of many styles, and generated ones with and without a stray token."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relco import InputError, System
from relco.cli.common.games import load_game
from relco.formats import parse_points, parse_sbox, parse_system
from relco.search import Game

pytestmark = pytest.mark.filterwarnings("ignore::relco.RelcoWarning")


@pytest.mark.parametrize(
    ("text", "size", "dimension"),
    [
        ("x >= 0           (1)\ny >= 0           (2)\n2x + 3y <= 6     (3)", 7, 2),
        ("1. x >= 0\n2. y >= 0\n3. x + y <= 3", 10, 2),
        ("S.No,lathe,mill\n1,0,0\n2,1,0\n3,0,1", 3, 2),
        ("   x  y\n0  0  0\n1  1  0\n3  0  1\n4  1  1", 4, 2),
        ("x(1) >= 0\nx(2) >= 0\nx(1) + 2*x(2) <= 5", 12, 2),
        ("Maximize\nz = 3x + 2y\nsubject to\nx + y <= 3\nx, y >= 0", 10, 2),
        (".i 3\n.o 1\n.ilb a b c\n#.phase 0\n.p 2\n-11 1\n11- 1\n.e", 5, 3),
        ("max z = 5x + 4y\ns.t. 2x + y <= 4\nx, y >= 0", 9, 2),
        ("x + 2y <= 4\nx, y >= 0 and integer", 9, 2),
        (
            "\\begin{align}\n\\frac{1}{2} x + y &\\le 2 \\label{eq:cap} \\\\\nx, y &\\ge 0 \\"
            "\\\nx, y &\\in \\mathbb{Z}\n\\end{align}",
            9,
            2,
        ),
        ("x[1,1] + x[1,2] <= 1\nx[1,1] >= 0\nx[1,2] >= 0", 3, 2),
        ("1) x >= 0\n2) y >= 0\n3) x + y <= 2", 6, 2),
        ("A = (0, 0)\nB = (1, 0)\nC = (0, 1)", 3, 2),
        ("     [,1] [,2]\n[1,]    0    0\n[2,]    1    0\n[3,]    0    1", 3, 2),
        ("lathe,mill,mode\n0,0,idle\n1,0,turn\n0,1,cut\n1,1,both", 4, 2),
        ("2x1 + 3x2\n    + 4x3 <= 4\nx1, x2, x3 >= 0", 5, 3),
        ("x + y <= 2 && x >= 0 && y >= 0", 6, 2),
        ("x >= 0 (1.1)\ny >= 0 (1.2)\nx + y <= 2 (2.1a)", 6, 2),
        ("a) x >= 0\n(b) y >= 0\n[3] x + y <= 2", 6, 2),
        ("min: cost = x + y;\nx + y <= 2 ∧ x >= 0 ∧ y >= 0", 6, 2),
        ("Objective: z = x + y\nx + y <= 2 & x >= 0 & y >= 0", 6, 2),
        ("x_{1,1} + x_{1,2} \\le 1 \\\\ x_{1,1}, x_{1,2} \\in \\{0,1\\}", 3, 2),
        ("x + y\n <= 2\nx, y in Z_+", 6, 2),
    ],
)
def test_points(text, size, dimension):
    X = parse_points(text)
    assert (len(X), X.dimension) == (size, dimension)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (
            "0 1 1 0\n1 0 1 1\n0 0 0 0\n1 1 0 1\n1 0 0 1\n0 0 1 0\n1 1 1 1\n0 1 0 0\n0 0 1 "
            "1\n1 1 1 0\n1 0 0 0\n0 1 0 1\n1 1 0 0\n0 0 0 1\n0 1 1 1\n1 0 1 0",
            [6, 11, 0, 13],
        ),
        ("S(x),x\n0,0\n2,1\n4,2\n7,3\n1,4\n3,5\n6,6\n5,7", [0, 2, 4, 7]),
        ("{3'd3, 3'd6, 3'd0, 3'd5, 3'd7, 3'd1, 3'd4, 3'd2}", [3, 6, 0, 5]),
        (
            "3'h0: q = 3'h3;\n3'h1: q = 3'h6;\n3'h2: q = 3'h0;\n3'h3: q = 3'h5;\n3'h4: "
            "q = 3'h7;\n3'h5: q = 3'h1;\n3'h6: q = 3'h4;\n3'h7: q = 3'h2;",
            [3, 6, 0, 5],
        ),
        ("S(x) 2 0 3 1\nx 0 1 2 3", [2, 0, 3, 1]),
        ("2'b11, 2'b00, 2'b10, 2'b01", [3, 0, 2, 1]),
        ("2'd0: q <= 2'd3;\n2'd1: q <= 2'd0;\n2'd2: q <= 2'd2;\n2'd3: q <= 2'd1;", [3, 0, 2, 1]),
    ],
)
def test_tables(text, first):
    assert parse_sbox(text)[:4] == first


@pytest.mark.parametrize(
    "text",
    [
        "Quota: 4\nA: 3\nB: 2\nC: 1",
        "quota = 4\nA = 3\nB = 2\nC = 1",
        "[4; A:3 B:2 C:1]",
        '{"quota": 4, "weights": [3, 2, 1], "players": ["A", "B", "C"]}',
        "players: A, B, C\nseats: 3, 2, 1\nquota: 4",
        "[2; 1, 1, 1] & [4; A: 3, B: 2, C: 1]",
    ],
)
def test_games(text):
    assert load_game(text, None).minimal_winning() == [("A", "B"), ("A", "C")]


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (parse_points, "Points: 0 0\n        1 0\n        0 1"),
        (parse_points, "Versuch,lathe,mill\n1,0,0\n2,1,0\n4,0,1"),
        (parse_system, "x >= 0\n3. x + y <= 3"),
        (parse_system, "x <= 6(3) + 1"),
        (parse_system, "x >= 0 y >= 0"),
        (parse_sbox, "(0 3 5)(1 2 7 4 6)"),
        (lambda text: load_game(text, None), "[1700; 1 200, 850, 640, 310]"),
        (lambda text: load_game(text, None), "[1700; 1,200, 850, 640, 310]"),
        (lambda text: load_game(text, None), "[1700; 1\u202f200, 850, 640, 310]"),
    ],
)
def test_a_second_reading_is_refused(read, text):
    with pytest.raises(InputError):
        read(text)


def with_a_stray_token(data, read, words, expected, strays):
    assert read(" ".join(words)) == expected
    at = data.draw(st.integers(1, len(words) - 1))
    with suppress(InputError):
        assert (
            read(" ".join([*words[:at], data.draw(st.sampled_from(strays)), *words[at:]]))
            == expected
        )


@settings(max_examples=150)
@given(
    st.lists(st.tuples(*[st.integers(-30, 30).filter(bool)] * 3), min_size=1, max_size=3), st.data()
)
def test_a_system_comes_back(rows, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    names = pick(("x", "y"), ("x1", "x2"), ("x[1]", "x[2]"), ("x_{1}", "x_{2}"), ("x(1)", "x(2)"))
    times, relation = pick("", "*", "·"), pick("<=", "≤", "=<", "\\le")
    mark, tag = pick(("", ""), ("({})", ""), ("{})", ""), ("c{}:", ""), ("", "({})"))
    words = []
    for i, (a, b, c) in enumerate(rows, 1):
        terms = f"{a}{times}{names[0]}", "+-"[b < 0], f"{abs(b)}{times}{names[1]}"
        words += filter(None, [mark.format(i), *terms, relation, f"{c} {tag.format(i)}\n"])
    expected = System([row[:2] for row in rows], [row[2] for row in rows])
    with_a_stray_token(
        data, parse_system, words, expected, ["?", "@", "'", "^", ")", "(", "|", "!"]
    )


@settings(max_examples=100)
@given(st.lists(st.integers(1, 40), min_size=2, max_size=5), st.data())
def test_a_game_comes_back(weights, data):
    styles = ["[{}; {}]", "<{}: {}>", "({}, [{}])", "quota {}, weights {}", "v = [{} | {}]"]
    quota, between = sum(weights) // 2 + 1, data.draw(st.sampled_from([", ", " ", "; "]))
    words = (
        data.draw(st.sampled_from(styles)).format(quota, between.join(map(str, weights))).split()
    )
    expected = Game.weighted(quota, weights)
    with_a_stray_token(
        data, lambda text: load_game(text, None), words, expected, ["?", "@", "^", ")", "x", "!"]
    )


@settings(max_examples=100)
@given(st.permutations(range(16)), st.data())
def test_a_table_comes_back(table, data):
    form = data.draw(st.sampled_from(["{}", "{:X}", "{:#x},", "4'd{},", "4'b{:04b}", "{:#06b}"]))
    before, after = data.draw(
        st.sampled_from([("", ""), ("S = [", "]"), ("{", "};"), ("S(x)", "")])
    )
    words = [*filter(None, [before, *map(form.format, table), after])]
    with_a_stray_token(data, parse_sbox, words, table, ["?", "@", "^", ")", "7", "!", "-"])


@settings(max_examples=100)
@given(st.lists(st.sets(st.integers(2, 7), min_size=1), min_size=2, max_size=4), st.data())
def test_coalitions_come_back(winning, data):
    name = data.draw(st.sampled_from(["{}", "P{}", '"state {}"']))
    whole, each, between = data.draw(
        st.sampled_from(
            [
                ("{}", "{}", " ; "),
                ("Winning coalitions:\n{}", "{}", " \n"),
                ("W = {{ {} }}", "{{ {} }}", " , "),
                ('{{ "winning": [ {} ] }}', "[ {} ]", " , "),
            ]
        )
    )
    spelled = [[name.format(player) for player in sorted(members)] for members in winning]
    text = whole.format(between.join(each.format(", ".join(members)) for members in spelled))
    players = [[int(p) if p.isdigit() else p.strip('"') for p in members] for members in spelled]
    words = re.findall(r'(?:"[^"]*"|[^ ])+', text)
    with_a_stray_token(
        data, lambda text: load_game(text, None), words, Game.from_coalitions(players), "?@^)!&"
    )


@settings(max_examples=100)
@given(st.permutations(range(8)), st.data())
def test_a_table_of_pairs_comes_back(table, data):
    forms = ["{} -> {}\n", "S({}) = {},", "{}: {},", "3'd{}: y <= 3'd{};\n", '"{}": "{}",']
    form = data.draw(st.sampled_from(forms))
    words = " ".join(form.format(*pair) for pair in enumerate(table)).split(" ")
    with_a_stray_token(data, parse_sbox, words, table, ["?", "@", "^", "7", "!", "-"])


@pytest.mark.parametrize(
    "text", ["S = {3, 0, /* two */ 2, 1}; // done", "u8 /* c */ S[4] = {3.0, 0.0, 2.0, 1.0}"]
)
def test_comments_may_stand_anywhere_in_a_table(text):
    assert parse_sbox(text) == [3, 0, 2, 1]


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (parse_sbox, "x,S(x)\n0,\n1,\n2,\n3,", "names two columns"),
        (lambda text: load_game(text, None), "A;B\nC;D", "put commas between players"),
        (parse_sbox, "(0 3 5) # first\n(1\t2\t7\t4\t6)", "cycles"),
        (lambda text: load_game(text, None), "{1, 2}\n{3, 4]", "line 2, column 6"),
        (lambda text: load_game(text, None), "{" * 30 + "1" + "}" * 30, "nest 20 deep"),
    ],
)
def test_an_error_names_its_cause_or_column(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
