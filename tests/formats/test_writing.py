import os
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyscipopt import Model

from relco import InputError, System
from relco.formats import (
    READ_FORMATS,
    WRITE_FORMATS,
    format_system,
    parse_points,
    parse_sbox,
    parse_system,
    read_system,
    write_system,
)
from relco.geometry.exact.surds import sqrt
from relco.support import atomic

READABLE = [name for name in WRITE_FORMATS if name != "latex"]
# Its points have negative coordinates, and its corners are not integers.
SKEW = System([[-2, 0, 0], [1, -3, 0], [3, 4, 0]], [7, 8, 2], [[1, 1, -1]], [1])
AWKWARD = ["end", "a b\n\\ x <= 0 */ ^^M $", "2e5"]
TEXT = st.lists(st.sampled_from([*"xe1 _\n*/\\#<:é", "end", "begin"]), min_size=1).map("".join)


@st.composite
def systems(draw):
    d = draw(st.integers(1, 4))
    rows = st.lists(st.lists(st.integers(-50, 50), min_size=d + 1, max_size=d + 1), max_size=4)
    parts = [
        part
        for table in (draw(rows), draw(rows))
        for part in ([r[1:] for r in table], [r[0] for r in table])
    ]
    names = draw(st.none() | st.lists(TEXT, min_size=d, max_size=d, unique=True))
    return System(*parts, dimension=d, names=names, source=draw(TEXT))


@given(systems())
def test_a_written_system_is_read_back(system):
    for format in READABLE:
        found = parse_system(format_system(system, format))
        if system.A or format not in ("ine", "normaliz"):
            assert (found.A, found.b, found.dimension) == (system.A, system.b, system.dimension)
        assert (found.C, found.f) == (system.C, system.f)


@pytest.mark.parametrize("format", ["text", "json"])
def test_roots_and_a_range_survive(format):
    within = System([[0, 1], [0, -1]], [3, 3])
    system = System([[1 - sqrt(2) / 2, -3 * sqrt(6)], [sqrt(2), 1]], [sqrt(3), 0], within=within)
    assert parse_system(format_system(system, format)) == system


@pytest.mark.parametrize("format", ["text", "json", "ine", "ieq", "normaliz"])
def test_long_integers_survive(format):
    system = System([[10**5000 + 1, -1]], [7**9000])
    assert parse_system(format_system(system, format)) == system


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("names", [None, AWKWARD, ["inflow", "E1", "free"]])
def test_scip_finds_integer_free_variables_and_the_true_optima(tmp_path, suffix, names):
    path = tmp_path / f"model.{suffix}"
    write_system(replace(SKEW, names=names, source="\nEnd\nENDATA"), path)
    points = [point for point in product(range(-9, 9), repeat=3) if point in SKEW]
    for weights in [(1, 0, 0), (0, 1, 0), (-1, -2, 1), (0, 0, -1)]:
        model = Model()
        model.hideOutput()
        model.readProblem(str(path))
        by_name = {variable.name: variable for variable in model.getVars()}
        columns = [by_name[name] for name in read_system(path).names]
        assert len(by_name) == 3 and model.getNConss() == 4
        for column in columns:
            assert column.vtype() == "INTEGER"
            assert model.isInfinity(-column.getLbOriginal()) and model.isInfinity(
                column.getUbOriginal()
            )
        model.setObjective(sum(w * column for w, column in zip(weights, columns)))
        model.optimize()
        assert round(model.getObjVal()) == min(sum(map(int.__mul__, weights, p)) for p in points)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_what_scip_writes_is_read(tmp_path, suffix):
    model = Model()
    model.hideOutput()
    x, y, z = model.addVar("x", "I", -2, 3), model.addVar("y", "B"), model.addVar("z", "I", None, 2)
    model.addCons((x + 2 * y + z <= 1) >= -3)
    model.addCons(x - 0.5 * z >= -1)
    model.writeProblem(str(tmp_path / f"m.{suffix}"), verbose=False)
    box = product(range(-2, 4), range(2), range(-20, 3))
    expected = [(x, y, z) for x, y, z in box if -3 <= x + 2 * y + z <= 1 and 2 * x - z >= -2]
    assert list(parse_points((tmp_path / f"m.{suffix}").read_text())) == expected


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_what_doubles_cannot_hold_is_refused(format):
    assert str(2**53 + 2) in format_system(System([[2**53 + 2, 1]], [0]), format)
    for entry in (2**53 + 1, 2**70, 10**400, sqrt(2)):
        with pytest.raises(InputError, match="cannot hold exactly"):
            format_system(System([[entry, 1]], [0]), format)


def test_names_stay_text_in_latex():
    text = format_system(
        replace(SKEW, names=[r"\input{a}", "50%", "x_1"], source="^^M\\x"), "latex"
    )
    assert r"\input" not in text and r"50\%" in text and "^^" not in text


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "system.lp"
    path.write_text("old")
    with pytest.raises(InputError):
        write_system(System([[sqrt(2), 1]], [0]), path)

    def fail(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="no space left"):
        write_system(SKEW, path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("system.lp", "old")]


def test_writing_follows_a_link_and_keeps_the_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    atomic.write_text(link, "new")
    assert link.is_symlink() and target.read_text() == "new"
    assert target.stat().st_mode & 0o777 == 0o600


SAMPLES = [
    *(format_system(SKEW, format) for format in READABLE),
    "x,y\n0,0\n1,-1\n",
    "2 3\n0 0 0\n1 0 -1\n",
    "X = [(0, 0), (1, -1)]",
    "V-representation\nbegin\n2 3 integer\n1 0 0\n1 1 1\nend\n",
    "DIM = 2\nCONV_SECTION\n(1) 0 0\n1 1\nEND\n",
    ".i 2\n.o 1\n.type fr\n0- 1\n11 0\n.e\n",
    "{0xC, 5, 6, 11}",
]


@settings(max_examples=300)
@given(
    st.sampled_from(SAMPLES),
    st.none() | st.sampled_from(READ_FORMATS),
    st.randoms(use_true_random=False),
)
def test_damage_gives_an_answer_or_a_short_input_error(text, format, random):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text) + 1)
        piece = random.choice(["", "", "\n", " ", "e9", "99", "²", "sqrt", *'-/.,;:=<()[]{}"*#x0'])
        text = text[:at] + piece + text[at + random.choice([0, 1, 1, 5]) :]
    for parse in (lambda text: parse_system(text, format=format), parse_sbox):
        try:
            assert parse(text)
        except InputError as error:
            assert len(str(error)) < 300 and "\n" not in str(error)
