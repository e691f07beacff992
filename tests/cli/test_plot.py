import sys

import pytest

from relco.cli import main
from relco.plots import picture


@pytest.fixture
def titles(monkeypatch):
    """The titles of the panels that the command draws, without the cost of rendering them."""
    seen = []

    def record(figure, format):
        seen.extend(axes.get_title() for axes in figure.axes)
        return b""

    monkeypatch.setattr(picture, "render", record)
    return seen


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_ending_chooses_the_format(name, start, tmp_path, capsys):
    assert main(["plot", "cube:2", "--output", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("arguments", "title"),
    [
        (["cube:2"], "4 points, 4 edges, 3 inequalities"),
        (["cube:2", "--system", "x1 >= 0"], "4 points, 4 edges, 1 inequality"),
        (["[[0,0],[2,2]]", "--hull"], "3 points, 2 inequalities"),
        (["permutahedron:4"], "38 points, 6 inequalities"),
        (["permutahedron:3"], "7 points, 6 edges, 3 inequalities"),
        (["permutahedron:3", "--system", "x1 >= 1"], "7 points, 1 inequality"),
        (["birkhoff:2"], "2 points, 1 hiding pair, 2 colours"),
        (["tours:4", "--kind", "intervals"], "a cover by 3"),
        (["cube:2", "--kind", "intervals"], "a cover by 3"),
        (["simplex:2", "--radius", "1"], "7 points, 9 hiding pairs, 3 colours"),
        (["simplex:2", "--critical"], "3 points, 3 hiding pairs, 3 colours"),
        (["--kind", "simplex-bounds", "--up-to", "9", "--title", "Mine"], "Mine"),
    ],
)
def test_each_kind_draws_what_was_computed(arguments, title, titles, tmp_path):
    assert main(["plot", *arguments, "-o", str(tmp_path / "a.png")]) == 0
    assert titles[-1] == title


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ([], "give X"),
        (["cube:2", "--kind", "figure-1"], "X does not go with"),
        (["cube:2", "--up-to", "5"], "--up-to does not go with"),
        (["cube:4", "--kind", "relaxation"], "--kind graph"),
        (["[[1,2,3,4]]"], "single point"),
        (["[[0,0],[2,0],[0,2]]"], "lattice-convex"),
        (["[[0,0,0],[1000,1,0]]"], "too wide"),
        (["--kind", "simplex-bounds", "--up-to", "1"], "--up-to"),
        (["cube:2", "-o", "a.jpg"], ".png, .svg, .pdf or .tex"),
        (["cube:2", "-o", "no/such/a.png"], "folder does not exist"),
    ],
)
def test_bad_input_is_named_and_the_old_file_stays(arguments, text, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.png").write_text("old")
    assert main(["plot", "-o", "a.png", *arguments]) == 2
    assert text in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.png", "old")]


def test_without_matplotlib_the_error_names_the_extra(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["plot", "cube:2", "-o", str(tmp_path / "a.png")]) == 2
    assert "pip install 'relco[plot]'" in capsys.readouterr().err
