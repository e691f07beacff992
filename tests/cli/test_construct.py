import pytest

from relco.bounds import best


@pytest.mark.parametrize("name", ["rows.txt", "rows.json"])
@pytest.mark.parametrize("option", ["--box 3", "--lexicographic"])
def test_check_reads_the_rows_for_a_simplex_back(command, option, name):
    assert command(f"construct simplex 5 {option} --output {name}").out.startswith("4 ")
    assert command(f"check simplex:5 {name}").status == 0


def test_a_bounded_construction_is_compared_with_rc(command):
    data = command("construct box 5x2x2x2 --max-coefficient 5 --json").data
    assert (len(data["A"]), data["rc"], data["extra_rows"]) == (6, 5, 1)
    assert (data["largest_coefficient"], data["max_coefficient"]) == (4, 5)
    assert "1 row more than rc = 5" in command("construct cube 4 --max-coefficient 2").out
    assert command("construct crosspolytope 19 --max-coefficient 9 --json").data["extra_rows"] == 0


def test_the_trimmed_system_is_the_shortest_too(command):
    assert len(command("construct simplex 31 --field real --trim --json").data["A"]) == 10


def test_the_refuter_answers_as_check_does(command):
    outcome = command("bounds simplex:2 --json --refute", "x + 3y >= 0; 3x + 2y <= 3")
    assert (outcome.status, outcome.data["witness"]) == (1, [-1, 1])
    assert command("bounds simplex:2 --refute", "x, y >= 0; x + y <= 1").status == 3


def test_the_command_passes_an_infinite_time_limit_on(command, monkeypatch):
    monkeypatch.setattr(best, "DEFAULT_SECONDS", 0)
    assert command("bounds simplex:3 --time-limit inf --json").data["left_out"] == []


@pytest.mark.parametrize(
    "words, message",
    [
        ("simplex 5 --box 2 --within 2", "exclude each other"),
        ("simplex 5 --lexicographic --to lp", "--box T gives ordinary rows"),
        ("simplex 5000 --box 2", "the limit is 2,000"),
        ("crosspolytope 5 --max-coefficient 0", "at least 1"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(command, words, message):
    outcome = command(f"construct {words}")
    assert outcome.status == 2 and message in outcome.err and not outcome.out
