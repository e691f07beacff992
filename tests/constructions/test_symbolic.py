"""Symbolic systems against the numeric generators, and the tools that test and show a family."""

import xml.etree.ElementTree as ET

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco import constructions as c
from relco.geometry import sets
from relco.lab import check_family, find_counterexample, rc

d, m, i = sympy.symbols("d m i", integer=True)
x = sympy.IndexedBase("x")


def rows_of(system):
    return system and ({*zip(system.A, system.b)}, {*zip(system.C, system.f)}, len(system))


@pytest.mark.parametrize(
    "build",
    [
        lambda d, m: c.cube(d), lambda d, m: c.long_box(d, m), lambda d, m: c.box([2, d, 2]),
        lambda d, m: c.box([d, d + m]), lambda d, m: c.simplex(d),
        lambda d, m: c.simplex(d, within=m),
        lambda d, m: c.simplex(d, field="real", within=m), lambda d, m: c.hypersimplex(d, m),
        lambda d, m: c.linear_orders(d), lambda d, m: c.even_parity(d),
    ],
)  # fmt: skip
@settings(max_examples=6)
@given(st.integers(3, 7), st.integers(1, 2))
def test_a_symbolic_system_has_the_rows_of_the_numeric_one(build, first, second):
    family, expected = build(d, m), build(first, second)
    found = family.at(**{name: {"d": first, "m": second}[name] for name in family.symbols})
    assert rows_of(found) == rows_of(expected) and rows_of(found.within) == rows_of(expected.within)
    assert family._repr_latex_().startswith("$$\\begin{aligned}")


def test_a_box_with_several_symbols_is_a_relaxation():
    assert relco.check("box:4x2x2x3", c.box([d, 2, 2, m]).at(d=4, m=3))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: c.crosspolytope(d), "not a symbol"),
        (lambda: c.cube(d).at(n=3), "these symbols"),
        (lambda: c.SymbolicSystem(d, [(x[i + 1] >= 0, (i, 1, d))]).at(d=2), "index 3"),
        (lambda: c.SymbolicSystem(d, [x[1] * x[2] >= 0]).at(d=2), "not linear"),
        (lambda: c.SymbolicSystem(d, [x[1] ** 2 >= 1]).at(d=2), "linear"),
        (lambda: c.SymbolicSystem(d, ["x >= 0"]), "no sympy relation"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(relco.InputError, match=words):
        attempt()


def test_sampling_goes_on_where_the_exact_check_ends():
    def pairs(n):
        return sets.hypersimplex(n, 9)

    def loose(n):
        system = c.hypersimplex(d, 9).at(d=n)
        return relco.System(system.A[1:], system.b[1:], system.C, system.f)

    report = check_family(pairs, c.hypersimplex(d, 9), [10, 60])
    assert (report.proved, report.undecided, report.counterexample) == ((10,), (60,), None)
    n, point = check_family(pairs, loose, [60]).counterexample
    assert point in loose(n) and point not in pairs(n) and "evidence" in repr(report)


def test_results_show_in_a_notebook():
    square, result = relco.geometry.shapes.cube(2), relco.solve("cube:2")
    assert len(ET.fromstring(square._repr_svg_())) == 16
    assert "(1, 1, 1)" in relco.geometry.shapes.cube(3)._repr_latex_()
    assert r"\mathrm{rc}_{\mathbb{Q}}(X) = 3" in result._repr_latex_()
    findings = find_counterexample(lambda X: rc(X) < 3, [square])
    for shown in (relco.bounds.bounds("simplex:4"), findings, sets.describe("matchings:9")):
        assert ET.fromstring(shown._repr_html_()).tag == "table"


def test_a_picture_in_tikz_keeps_text_as_text(tmp_path):
    from relco.cli import main

    file = tmp_path / "square.tex"
    assert main(["plot", "cube:2", "--title", r"\input{x} 5% $a$", "--output", str(file)]) == 0
    assert r"\textbackslash{}input\{x\} 5\% \$a\$" in file.read_text()


@pytest.mark.parametrize(
    ("X", "symmetry", "size"),
    [("knapsack:1,1,1,1:2", "(1 2 3 4)", 5), ("cube:2", "(1 2)", 3),
     ("hypersimplex:4:2", [[2, 3, 4, 1]], 4),
     ("cube:3", "(1 2), (1 2 3)", 6)],
)  # fmt: skip
def test_a_symmetric_system_is_mapped_to_itself(X, symmetry, size):
    result = relco.solve(X, symmetry=symmetry)
    A = result.relaxation.A
    assert {(a[-1], *a[:-1]) for a in A} == set(A) and result.upper <= size
    assert result.lower == relco.solve(X).value and relco.verify(result.certificate)


@pytest.mark.parametrize(
    ("symmetry", "words"), [("(1 2)", "out of X"), ("(1 9)", "limit"), ("1 2", "cycles")]
)
def test_a_wrong_symmetry_is_refused(symmetry, words):
    with pytest.raises(relco.InputError, match=words):
        relco.solve("box:3x2", symmetry=symmetry)
