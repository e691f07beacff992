"""The stand-alone checker as a program, and its building blocks against plain arithmetic."""

import ast
import json
import subprocess
import sys
from contextlib import nullcontext
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relco
from relco.geometry.exact.linear_algebra import rank
from relco.proofs import checker
from tests.proofs.forgeries import FORGERIES
from tests.proofs.forgeries.builders import (
    claim,
    covering,
    listed_rows,
    matrix,
    problem_with,
    system,
    unstated,
    weigh,
)
from tests.proofs.forgeries.honest import AND, FINITE, LINE, SMALL
from tests.proofs.support import edited, proof


@pytest.fixture
def run(tmp_path, capsys):
    def run(content):
        path = tmp_path / "proof.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return checker.main([str(path)]), "".join(capsys.readouterr())

    return run


def test_it_runs_with_no_package_installed(tmp_path):
    (tmp_path / "checker.py").write_text(relco.checker_source())
    command = [sys.executable, "-I", "-S", "checker.py", "-"]
    text = json.dumps(proof("conflicts-hull"))
    done = subprocess.run(
        command, cwd=tmp_path, input=text, capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout) == (0, "valid: rc_Q(X) = 5; no theorem is cited\n")


def test_it_is_short_and_has_only_the_standard_library_and_no_floating_point():
    source = relco.checker_source()
    nodes = list(ast.walk(ast.parse(source)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {n.name for node in nodes if isinstance(node, ast.Import) for n in node.names}
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Div) for node in nodes)
    assert not any(isinstance(getattr(node, "value", 0), float) for node in nodes)
    assert sum(bool(line.strip()) for line in source.splitlines()) < 1050


@pytest.mark.parametrize(
    ("data", "status", "words"),
    [
        (LINE, 0, "valid: rc_Q(X) = 2; no theorem is cited"),
        (problem_with(LINE, field="real"), 0, "valid: rc(X) = 2;"),
        (problem_with(LINE, epsilon="1/2"), 0, "valid: rc_eps(X) = 2 with eps = 1/2;"),
        (SMALL, 0, "valid: 0 <= rc(X, Y; |A| <= 1) <= 2;"),
        (unstated(FINITE), 0, "valid: 2 <= rc(X, Y);"),
        (AND, 0, "valid: 0 <= dimension <= 1;"),
        (problem_with(AND, max_coefficient=1), 0, "0 <= dimension(|A| <= 1) <= 1;"),
        (proof("de-bruijn"), 0, "rests on a theorem: Averkov, Hojny and Schymura, Theorem 13"),
        (FORGERIES["further solution"][0], 1, "not valid: the tree ends at a point that is not"),
        (proof("square-roots"), 3, "undecided: it cannot compute with square roots"),
    ],
)
def test_it_says_what_is_proved_in_the_words_of_verify(run, data, status, words):
    found, text = run(data)
    assert found == status and words in text
    if status == 0:
        assert text.split("; ")[0] == str(relco.verify(data)).split("; ")[0]


def test_square_roots_do_not_hide_a_false_lower_bound(run):
    assert run(edited(proof("square-roots"), "lower", "bound", 6))[0] == 1


WIDE = [[0] * 21]
MANY = [[i] for i in range(2, 5002)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "Expecting value"),
        ("[]", "no proof"),
        (json.dumps(LINE)[:-9], "error:"),
        (LINE | {"format": "relco-certificate"}, "--export"),
        (LINE | {"format": "sage"}, "no proof"),
        (LINE | {"version": 3}, "versions 1 and 2"),
        (LINE | {"version": 0}, "versions 1 and 2"),
        (LINE | {"version": True}, "versions 1 and 2"),
        (json.dumps(LINE)[:-1] + ', "upper": null}', "twice"),
        ("[" * 10**5, "recursion"),
        ("1" * 10**5, "digits"),
        (problem_with(LINE, epsilon="1/" + "9" * 10**5), "digits"),
        (claim([[0] * 2001]), "dimension"),
        (claim(WIDE, "binary"), "dimension of the cube"),
        (claim(WIDE, [], monotone=True), "dimension of the cube"),
        (claim([[0]], [], covering(1, *[{}] * 6000)), "cases"),
        (
            claim([[0] * 18], [[1] * 18], covering(1, weigh({2**18 - 1: 1}))),
            "stars",
        ),
        (claim([[0] * 14], None, listed_rows(0, []), max_coefficient=1), "on rows"),
        (claim(MANY, None, listed_rows(0, []), max_coefficient=10**5), "values of rows"),
        (
            claim(MANY, hull=True, upper=system(facets=matrix([[1, 0]] * 5001))),
            "incidences",
        ),
    ],
    ids=range(20),
)
def test_malformed_and_oversized_input_is_refused_in_one_line(run, content, words):
    status, text = run(content)
    assert text.count("\n") == 1 and len(text) < 250
    assert status == 2 and words in text


def test_a_file_beyond_the_limit_is_not_parsed(run, monkeypatch):
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    assert run(LINE) == (2, "error: the proof is too large: the limit on bytes is 100\n")


@pytest.mark.parametrize("arguments", [[], ["missing.json"], ["."], ["a", "b"]])
def test_it_needs_one_file(arguments, capsys):
    assert checker.main(arguments) == 2
    assert capsys.readouterr().err.startswith("error: ")


@pytest.mark.parametrize(
    ("weights", "bonuses", "capacity", "forbidden", "tree", "holds"),
    [
        ({1: 1}, [], 0, [{1, 2}], [1, [], []], False),
        ({1: 1, 2: 1}, [], 1, [{1, 2}], [[[1, [1, 2]]]], True),
        ({1: 1, 2: 1}, [], 1, [{1, 2, 3}], [[[1, [1, 2]]]], True),
        ({1: 1, 3: 1}, [], 1, [{1, 2}], [[[1, [1, 3]]]], False),
        ({}, [({1, 2}, 1)], 0, [], [[]], False),
        ({1: 1}, [({0, 1}, 5)], 1, [], [[]], True),
    ],
)
def test_required_and_forbidden_sets_count_only_whole(
    weights, bonuses, capacity, forbidden, tree, holds
):
    """X is the vertex 0 of the square. A row with centre 3 that cuts off 1 or 2 cuts off 3."""
    star = checker.Star(checker.Cube({(0, 0)}, set(), 2), 3)
    named = set(weights).union(*(points for points, _ in bonuses))
    with nullcontext() if holds else pytest.raises(checker.Invalid):
        star.check(tree, checker.Leaf(weights, bonuses, capacity, [], forbidden), named, [])


def test_rows_are_evaluated_exactly_at_the_edges_of_a_lane():
    for size, a in product((0, 1, 127, 128, 255, 256, 2**70), (0, 1, -1, 2, 127, -128)):
        points = [(size,), (-size,), (0,), (size - 1,)]
        for b in {0, 127, -127, -128, 128} | {s * a * size + t for s in (1, -1) for t in (-1, 0)}:
            assert checker.cut_off(points, [((a,), b)]) == [a * x > b for (x,) in points]


VECTORS = st.lists(st.tuples(*[st.integers(-3, 3)] * 3), max_size=5)


@given(VECTORS, VECTORS, st.integers(-9, 9))
def test_a_point_is_cut_off_if_some_row_does_it(points, normals, b):
    expected = [any(checker.dot(a, x) > b for a in normals) for x in points]
    assert checker.cut_off(points, [(a, b) for a in normals]) == expected


@given(VECTORS)
def test_elimination_finds_the_orthogonal_complement(vectors):
    basis = checker.orthogonal([(1, 0, 0), (0, 1, 0), (0, 0, 1)], vectors)
    assert rank(basis) == len(basis) == 3 - rank(vectors)
    assert not any(checker.dot(u, v) for u in basis for v in vectors)


def test_a_refutation_may_use_the_order_of_the_free_colours():
    X = relco.geometry.shapes.even_parity(3)
    data = relco.solve(X, "binary", method="colouring").certificate.to_json()
    data["lower"]["hiding_set"] = []
    proof = relco.export_proof(data)
    assert proof["lower"]["order"]
    assert checker.check(proof).startswith("rc(X, Y) = 4")
    # With the clauses of a wrong order, the solver's steps no longer follow.
    proof["lower"]["order"].reverse()
    with pytest.raises(checker.Invalid):
        checker.check(proof)


@pytest.mark.parametrize(
    ("change", "status"),
    [({"dimension": 7}, 1), ({"names": ["a", "a"]}, 1), ({"version": "x"}, 1), ({"version": 2}, 2),
     ({"b": ["sqrt", "0"]}, 1), ({"b": ["sqrt(2)", "0"]}, 1)],
)  # fmt: skip
def test_verify_and_the_checker_refuse_the_same_systems(change, status):
    proof = relco.export_proof(relco.solve([(0,), (1,), (2,)]))
    proof["upper"]["system"] |= change
    with pytest.raises(checker.Invalid if status == 1 else checker.BadInput):
        checker.check(proof)
    with nullcontext() if status == 1 else pytest.raises(relco.InputError):
        assert relco.verify(proof).valid is False
