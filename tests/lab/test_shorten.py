"""`shorten` keeps the optimum, by SCIP and HiGHS, and every line that is no part of a block."""

import pyscipopt
import pytest

import relco
from benchmarks.rostering import by_highs, by_scip, roster
from relco.cli import main
from relco.lab import models

EXTRAS = """Maximize
 obj: 3 a + 2 b + 4 c - d + 2 t + [ - 2 t^2 ] / 2 + 7
Subject To
 p1: a + b <= 1
 p2: a + c <= 1
 p3: b + c <= 1 \\ a comment
 p4: a + b
   + c + d <= 2
 switch: d = 1 -> t <= 1
 round: a + [ t^2 ] <= 4
 link: t - 3 c <= 0.5
Bounds
 t <= 5
Binary
 a b c d
SOS
 s1: S1:: c:1 d:2
End
"""


def as_mps(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.writeProblem(str(path.with_suffix(".mps")), verbose=False)
    return path.with_suffix(".mps")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_stays(tmp_path, suffix, seed, monkeypatch):
    (before := tmp_path / "roster.lp").write_text(
        roster(5, seed, ["Minimize", "Maximize"][seed % 2])
    )
    before, after, calls = (
        before if suffix == ".lp" else as_mps(before),
        tmp_path / f"out{suffix}",
        [],
    )
    solve = models.shorter_rows
    monkeypatch.setattr(models, "shorter_rows", lambda *given: calls.append(1) or solve(*given))
    report = relco.shorten(before, after)
    assert (len(report.blocks), report.before, len(calls)) == (5, 75, 1) and report.after < 60
    for solver in (by_highs, by_scip):
        assert solver(after) == pytest.approx(by_scip(before))


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_all_else_stays(tmp_path, suffix):
    (before := tmp_path / "model.lp").write_text(EXTRAS)
    before, after = before if suffix == ".lp" else as_mps(before), tmp_path / f"out{suffix}"
    assert relco.shorten(before, after).blocks == ((("p1", "p2", "p3", "p4"), 1),)
    assert by_scip(after) == pytest.approx(by_scip(before), abs=1e-4)
    gone = set(before.read_text().splitlines()) - set(after.read_text().splitlines())
    assert all(" p" in line or line == "   + c + d <= 2" for line in gone)


def test_a_pattern_names_the_rows_and_ctrl_c_keeps_the_file(tmp_path, monkeypatch):
    (before := tmp_path / "model.lp").write_text(EXTRAS)
    assert relco.shorten(before, tmp_path / "out.lp", rows="p[123]").before == 3

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(models, "shorter_rows", interrupt)
    assert main(["shorten", str(before), "-o", str(tmp_path / "out.lp")]) == 130
    assert (tmp_path / "out.lp").read_text() == EXTRAS


@pytest.mark.parametrize(
    ("output", "rows", "words"),
    [
        ("model.lp", None, "never overwritten"),
        ("out.mps", None, "LP too"),
        ("out.lp", "link", "no linear row"),
    ],
)
def test_what_cannot_be_done_is_refused(tmp_path, output, rows, words):
    (before := tmp_path / "model.lp").write_text(EXTRAS)
    with pytest.raises(relco.InputError, match=words):
        relco.shorten(before, tmp_path / output, rows=rows)


@pytest.mark.parametrize(
    ("objective", "rows", "bounds"),
    [
        ("Minimize\n 3 x + 2 y + 5 s", "x + 2 y + s = 4\n x - y <= 1", "s <= 4"),
        ("Maximize\n 3 x + 2 y + 100", "x + y <= 4", ""),
        ("Minimize\n - 2 x - 4 y + [ 2 x^2 + 2 y^2 ] / 2", "x + y <= 4", ""),
        ("Minimize\n x + y + 7 s", "x + y + s >= 3\n x - y <= 1", "s = 1"),
    ],
)
def test_keep_bounds_keeps_the_objective(tmp_path, objective, rows, bounds):
    before, after = tmp_path / "model.lp", tmp_path / "out.lp"
    before.write_text(
        f"{objective}\nSubject To\n {rows}\n"
        f"Bounds\n x <= 3\n y <= 3\n {bounds}\nGeneral\n x y\nEnd\n"
    )
    assert main(["solve", str(before), "--keep-bounds", "--output", str(after)]) == 0
    assert by_scip(after) == pytest.approx(by_scip(before), abs=1e-4)


def test_names_that_some_solver_misreads_are_changed_and_indices_stay():
    names = ["e1_2", "eels", "scenario", "x(0)", "n" * 181]
    system = relco.System([[1] * 5], [1], names=names)
    words = relco.formats.format_system(system, "lp").split("General")[1].split()[:5]
    assert words == ["v_e1_2", "v_eels", "v_scenario", "x(0)", "n" * 155]
