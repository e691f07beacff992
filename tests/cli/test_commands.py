import json
from itertools import product
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical195

from relco import System
from relco.formats import parse_points, read_certificate, read_system

SQUARE = "0 0\n0 1\n1 0\n1 1\n"
RING = "".join(f"{x} {y}\n" for x, y in product(range(-1, 3), repeat=2))
SBOX = [0, 1, 3, 6, 7, 4, 5, 2]


def binary_solutions(data):
    system = System.from_json(data)
    return {point for point in product((0, 1), repeat=system.dimension) if point in system}


@pytest.mark.parametrize(
    ("family", "name", "size"),
    [
        ("box 5 5 2 2", "box:5x5x2x2", 6),
        ("box 3x2", "box:3x2", 3),
        ("cube 3", "cube:3", 4),
        ("crosspolytope 5", "crosspolytope:5", 6),
        ("simplex 4", "simplex:4", 5),
        ("simplex 5 --field real", "simplex:5", 5),
        ("simplex 6 --within 2", "simplex:6", 5),
        ("simplex 4 --within 2 --field real", "simplex:4", 4),
    ],
)
def test_check_accepts_what_construct_prints(command, family, name, size):
    built = command(f"construct {family} --json")
    assert built.data.keys() >= {"A", "b", "dimension", "source"}
    assert len(built.data["A"]) == size and all(isinstance(b, str) for b in built.data["b"])
    for text in (built.out, command(f"construct {family}").out):
        verdict = command(f"check {name} - --json", stdin=text)
        assert (verdict.status, verdict.data["valid"], verdict.data["witness"]) == (0, True, None)


@pytest.mark.parametrize("name", ["a.txt", "a.json", "a.lp", "a.mps", "a.ine", "a.ieq", "a.in"])
def test_check_accepts_what_solve_writes(command, name):
    X = "[(0, 0, 1), (1, 0, 1), (0, 1, 1), (1, 1, 1)]"
    assert command(f"solve --output {name}", X).status == 0
    assert (len(read_system(name)), len(read_system(name).C)) == (3, 1)
    assert command("check", X, name).status == 0


def test_check_says_no_with_a_point(command):
    verdict = command("check simplex:2 --json", "x, y >= 0; 2x + 3y <= 4")
    assert (verdict.status, verdict.data["valid"], verdict.data["witness"]) == (1, False, [2, 0])
    assert command("check simplex:2 --against binary", "x + y <= 1").status == 0
    assert command("check simplex:2 --radius 1", "x + y <= 1").status == 1


def test_check_has_its_own_status_when_it_cannot_decide(command):
    command("construct crosspolytope 13 -o system.json")
    verdict = command("check crosspolytope:13 system.json --time-limit 0 --json")
    assert (verdict.status, verdict.data["valid"]) == (3, None)


def test_solve_prints_one_object_and_nothing_else(command):
    result = command("solve - --json", stdin=SQUARE)
    assert (result.status, result.err) == (0, "relco: note: -: 4 points in Z^2\n")
    assert result.data["lower"] == result.data["upper"] == len(result.data["A"]) == 3
    assert result.data["lower_basis"] in ("certificate", "theorem")
    assert result.data["equations"] == {"A": [], "b": []}
    assert command("check cube:2 -", stdin=command("solve cube:2").out).status == 0


@pytest.mark.parametrize(
    ("options", "value"),
    [
        ("--against ring.txt", 3),
        ("--against empty.txt", 0),
        ("--against one.txt", 1),
        ("--against binary", 0),
        ("--against counted.txt --format counted", 3),
        ("--against counted.txt --against-format counted", 3),
        ("--radius 1 --seed 5", 3),
        ("--box 1", 2),
        ("--epsilon 1", 4),
        ("--radius 1 --method compact --no-indicators --no-sort-rows --no-hiding-cuts", 3),
    ],
)
def test_the_options_of_solve_state_the_problem(command, options, value):
    for name, text in {"ring": RING, "empty": "", "one": "3 2", "counted": "16 2\n" + RING}.items():
        Path(f"{name}.txt").write_text(text)
    result = command(f"solve cube:2 --json {options}").data
    assert result["lower"] == result["upper"] == value


def test_a_formulation_comes_back_shorter_in_its_own_names(command):
    result = command("solve --to text", "0 <= trucks <= 1; 0 <= vans <= 1")
    assert "rc_Q(X) = 3" in result.err and "trucks" in result.out
    assert list(parse_points(result.out)) == list(product((0, 1), repeat=2))


def test_a_start_is_kept_when_there_is_no_time_and_refused_if_wrong(command):
    start = "y >= 0; y <= 1 + 2x; y <= 3 - 2x"
    assert command("solve cube:2 --radius 1 --json --start", start).data["upper"] == 3
    wrong = command("solve cube:2 --start", "x, y >= 0; x + y <= 2")
    assert wrong.status == 2 and "starting system" in wrong.err


def test_a_pla_brings_its_own_y(command):
    Path("f.pla").write_text(".i 2\n.o 2\n00 10\n11 1-\n01 01\n.e\n")
    assert binary_solutions(command("solve f.pla:1 --json").data) == {(0, 0), (1, 1)}
    assert command("solve f.pla:2 --json").data["upper"] == 1
    assert "FILE:1" in command("solve f.pla").err


def test_an_sbox_gives_its_transitions_and_states_the_bit_order(command):
    table = ",".join(map(str, SBOX))
    pairs = {a << 3 | SBOX[x] ^ SBOX[x ^ a] for a in range(8) for x in range(8)}
    result = command(f"solve --sbox {table} -o model.json")
    assert "most significant bit first" in result.out
    found = binary_solutions(json.loads(Path("model.json").read_text()))
    assert found == {tuple(map(int, f"{pair:06b}")) for pair in pairs}
    assert command(f"check ddt:{table} -", stdin=result.out).status == 0
    narrow = command("solve --sbox 0001 --output-bits 1 --table lat --value 2 --json")
    assert binary_solutions(narrow.data) == {(0, 0, 0)}


@pytest.mark.parametrize(
    "game", ["[1; 1,1,0,0] & [1; 0,0,1,1]", "1 3; 1 4; 2 3; 2 4", "[[1,3],[1,4],[2,3],[2,4]]"]
)
def test_a_game_gives_weighted_rules(command, game):
    result = command("solve --json --game", game).data
    assert result["lower"] == len(result["rules"]) == 2
    for point in product((0, 1), repeat=4):
        wins = all(
            sum(map(int.__mul__, r["weights"], point)) >= r["quota"] for r in result["rules"]
        )
        assert wins == (any(point[:2]) and any(point[2:]))


def test_verify_confirms_a_certificate_and_exports_its_claim(command):
    command("solve cube:2 --radius 2 --certificate proof.json")
    assert read_certificate("proof.json").upper == 3
    assert command("check cube:2 proof.json --radius 2").status == 0
    answer = command("verify proof.json --dimacs claim.cnf --drat claim.drat --json")
    assert (answer.status, answer.data["lower"], answer.data["upper"]) == (0, 3, 3)
    with Cadical195(CNF(from_file="claim.cnf").clauses) as solver:
        assert not solver.solve()
    assert Path("claim.drat").read_text().splitlines()[-1] == "0"


def test_verify_tells_a_false_certificate_from_a_file_that_is_none(command):
    command("solve cube:2 --certificate proof.json")
    text = Path("proof.json").read_text()
    data = json.loads(text)
    data["lower"]["bound"] += 1
    assert command("verify - --dimacs claim.cnf", stdin=json.dumps(data)).status == 1
    assert not Path("claim.cnf").exists()
    assert [command("verify -", stdin=bad).status for bad in (text[:-9], "{}", "")] == [2, 2, 2]


def test_bounds_come_with_their_witnesses(command):
    found = command("bounds cube:2 --json --certificate proof.json").data
    assert found["lower"] == found["upper"] == found["chromatic_number"] == 3
    assert len(found["hiding_set"]) == 2
    assert command("verify proof.json").status == 0
    assert command("bounds simplex:1000 --field real --json").data["upper"] == 20
    assert command("bounds cube:30 --json").data["lower"] == 31
    assert command("bounds box:1000000x1000000x2 --json").data["upper"] == 5


def test_observers_are_printed_as_a_file_of_points(command):
    found = command("observers cube:2 --json").data
    assert found["complete"] and len(found["observers"]) == 12
    listed = parse_points(command("observers cube:2").out)
    assert sorted(found["observers"]) == list(map(list, listed))
    assert not command("observers simplex:3 --radius 1 --json").data["complete"]


def test_the_sandwich_closes_on_the_square(command):
    found = command("sandwich cube:2 --json").data
    assert found["lower"] == found["upper"] == found["steps"][-1]["upper"] == 3
    assert len(command("sandwich cube:2 --steps 1 --json").data["steps"]) == 1


def test_a_census_has_the_published_counts(command):
    table = command("census polygons --interior 1..2 --json").data
    assert table["count"] == sum(row["count"] for row in table["rows"]) == 16 + 45
    assert table["rows"][0].keys() == {"edges", "rc", "hiding", "count"}
    assert command("census polytopes --volume 1,3 --json").data["count"] == 1 + 6
