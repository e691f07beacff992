import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import relco
from relco.formats import jsondata


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("construct cube 0", "at least 1"),
        ("construct simplex -3", "at least 1"),
        ("construct crosspolytope 100000", "limit"),
        ("construct box 2 two", "side 2"),
        ("construct simplex 5 --field real --to lp", "irrational"),
        ("construct cube 2 --to lp --json", "exclude each other"),
        ("solve", "exactly one of"),
        ("solve cube:2 --sbox 0123", "exactly one of"),
        ("solve absent.txt", "no such file"),
        ("solve d=3", "no such file"),
        ("solve ball:3", "the names are"),
        ("solve cube:9999", "limit"),
        ("solve [(0,0),(2,0)]", "(1, 0)"),
        ("solve cube:2 --radius 0 --box 1", "exclude each other"),
        ("solve cube:2 --against [(0,0,0)]", "dimension 3"),
        ("solve cube:2 --format excel", "no format"),
        ("solve cube:2 --time-limit -1", "time limit"),
        ("solve cube:2 --table lat", "does not go with"),
        ("solve - --against -", "standard input"),
        ("solve --sbox 0,1,2", "power of 2"),
        ("solve --sbox 0,1,2,9", "out of range"),
        ("solve --sbox 0123 --radius 1", "does not go with"),
        ("solve --sbox absent.txt", "no such file"),
        ("solve --game [1;1,1]&[1;1]", "1 weights for 2 players"),
        ("check cube:2 -", "it is empty"),
        ("check cube:2 x3<=1", "dimension 2"),
        ("check cube:2 [(0,0)]", "not a system"),
        ("census polygons --interior 3..1", "empty"),
        ("census polygons --interior 1..999999999999", "limit"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(command, words, message):
    outcome = command(words)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


@pytest.mark.parametrize(
    "options",
    [
        "--output absent/a.lp",
        "--output a.unknown",
        "--output x.txt",
        "--certificate absent/a.json",
        "--certificate .",
        "--certificate a.json --output a.json",
    ],
)
def test_a_path_that_cannot_be_written_is_refused_before_the_search(command, monkeypatch, options):
    monkeypatch.setattr(relco, "solve", lambda **_: pytest.fail("the search began"), raising=False)
    Path("x.txt").write_text("0 0\n")
    assert command(f"solve x.txt {options}").status == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("x.txt", "0 0\n")]


def test_a_file_that_fails_after_the_search_costs_nothing_else(command):
    outcome = command("solve -o a.lp --certificate a.json", f"[({2**53 + 1},)]")
    assert outcome.status == 2 and "cannot hold exactly" in outcome.err
    assert str(2**53 + 1) in outcome.out
    assert os.listdir() == ["a.json"]


def test_a_fault_is_not_mistaken_for_a_no(command, monkeypatch):
    monkeypatch.setattr(relco, "check", lambda *_, **__: 1 / 0, raising=False)
    assert command("check cube:1 0<=x<=1").status == 70


def test_help_loads_no_heavy_library():
    program = "import sys, relco.cli; relco.cli.main(['--help']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "solve" in loaded
    assert not {"numpy", "rich", "sympy", "flint", "pydantic", "relco.geometry"} & set(loaded)


def test_a_closed_pipe_leaves_the_status_and_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "relco", "check", "cube:1", "0 <= x <= 2"]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, timeout=100)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_terminal_shows_the_bounds_and_ctrl_c_prints_the_best_result(tmp_path):
    terminal, other_end = pty.openpty()
    table = ",".join(str(pow(x, 3, 67) % 64) for x in range(64))
    words = ["solve", "--sbox", table, "--json", "--time-limit", "100", "--certificate", "c.json"]
    with subprocess.Popen(
        [sys.executable, "-m", "relco", *words],
        cwd=tmp_path,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "100"},
        stdout=subprocess.PIPE,
        stderr=other_end,
    ) as process:
        os.close(other_end)
        shown = b""
        while b"at most" not in shown:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        result = jsondata.loads(process.communicate(timeout=100)[0].decode())
    os.close(terminal)
    assert (process.returncode, result["status"]) == (130, "interrupted")
    assert result["lower"] < result["upper"] == len(result["A"])
    assert jsondata.read_json(tmp_path / "c.json")["upper"]["bound"] == result["upper"]
