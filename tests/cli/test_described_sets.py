from pathlib import Path

import pytest

PATH = "".join(f"{i} {i + 1}\n" for i in range(1, 40))


@pytest.mark.parametrize("file", ["rows.json", "rows.lp", "rows.txt"])
def test_constructed_rows_are_checked_and_certified_without_the_points(command, file):
    Path("path.txt").write_text(PATH)
    X = "prism(stable-sets:path.txt)"
    assert command(f"construct {X} --output {file} --certificate c.json").out.startswith("42 ")
    assert "derivation" in command(f"check {X} {file}").out
    assert command("verify c.json --json").data["standalone"]


def test_a_model_with_conflicts_is_solved_without_its_points(command):
    names = [f"item{j}" for j in range(60)]
    load = " + ".join(f"{j + 3} {name}" for j, name in enumerate(names))
    rows = [f"{load} <= 700", *(f"item{j} + item{j + 7} <= 1" for j in range(50))]
    Path("m.lp").write_text(
        "\n".join(["Maximize", load, "Subject To", *rows, "Binary", *names, "End"])
    )
    data = command("solve m.lp --json").data
    assert (data["lower"], data["upper"], data["points"], data["names"]) == (61, 61, None, names)


def test_options_may_come_before_the_set(command):
    assert len(command("construct --field real prism(simplex:5) --json").data["A"]) == 6


def test_the_search_runs_without_theorems(command):
    assert command("solve knapsack:3,4,5:8 --json").data["method"] == "construction"
    assert command("solve knapsack:3,4,5:8 --no-theorems --json").data["method"] == "colouring"


def test_each_listed_name_is_accepted(command):
    examples = [line.split()[0] for line in command("names").out.splitlines()]
    for name in (name for name in examples if ":" in name and "FILE" not in name):
        assert command(f"construct {name}").status == 0


@pytest.mark.parametrize(
    ("X", "text", "words"),
    [
        ("stable-sets:g", "1 2\n2 3 4 5\n", "line 2"),
        ("stable-sets:g", "p edge 2 1\ne 1 7\n", "line 2"),
        ("2sat:g", "p cnf 3 1\n1 2 3 0\n", "line 2"),
        ("2sat:g", "p cnf 1 2\n1 1 0\n-1 -1 0\n", "no "),
        ("order-ideals:g", "1 2\n2 1\n", "cycle"),
        ("stable-sets:missing", "", "missing"),
        ("knapsack:3,x:4", "", "weight 2"),
        ("prism(cube:3", "", "never closed"),
        ("join(cube:2,cubes:2)", "", "set 2 of join"),
        ("hypersimplex:5000:2", "", "2,000"),
    ],
)
def test_bad_input_gets_its_place(command, X, text, words):
    Path("g").write_text(text)
    answer = command(f"construct {X}")
    assert answer.status == 2 and words in answer.err and answer.err.count("\n") == 1
