"""The BCT, division trails, monomial prediction and weighted models, against their definitions."""

import json
import math
from itertools import product

import highspy
import numpy as np
import pytest
from pyscipopt import Model

import relco
from relco.cli import main
from relco.search import SBox, add_to_model, solve_sbox
from tests.search.applications.test_sboxes import bits, by_definition, table
from tests.search.brute import solutions

PRESENT = table("C56B90AD3EF84712")
SMALL = [0, 1, 3, 6, 7, 4, 2, 5]
SHAPES = [(1, 1), (3, 3), (4, 2), (2, 4), (4, 4)]


def random_function(n, m):
    return np.random.default_rng(n + m).integers(0, 2**m, 2**n).tolist()


def divides(u, v):
    return u & v == u


def has_monomial(S, u, v):
    """The coefficient of x^u is the sum of the function over the points below u."""
    return sum(divides(v, S[x]) for x in range(len(S)) if divides(x, u)) % 2


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5])
def test_the_bct_counts_the_boomerangs_that_return(n):
    S = np.random.default_rng(n).permutation(2**n).tolist()
    back, words = S.index, range(2**n)
    assert SBox(S).bct().tolist() == [
        [sum(back(S[x] ^ b) ^ back(S[x ^ a] ^ b) == a for x in words) for b in words] for a in words
    ]


@pytest.mark.parametrize(("n", "m"), SHAPES)
def test_monomial_prediction_is_the_algebraic_normal_form(n, m):
    S = random_function(n, m)
    entries = SBox(S, output_bits=m).monomial()
    assert entries.tolist() == [[has_monomial(S, u, v) for v in range(2**m)] for u in range(2**n)]
    for x, v in product(range(2**n), range(2**m)):
        assert sum(entries[u, v] for u in range(2**n) if divides(u, x)) % 2 == divides(v, S[x])


@pytest.mark.parametrize(("n", "m"), SHAPES)
def test_division_trails_end_in_the_minimal_exponents(n, m):
    S = random_function(n, m)
    for k, row in enumerate(SBox(S, output_bits=m).division()):
        multiples = [u for u in range(2**n) if divides(k, u)]
        reached = [v for v in range(2**m) if any(has_monomial(S, u, v) for u in multiples)]
        least = [v for v in reached if sum(divides(w, v) for w in reached) == 1]
        assert np.flatnonzero(row).tolist() == least


def test_present_has_the_published_47_division_trails():
    assert len(SBox(PRESENT).points("division")) == 47


@pytest.mark.parametrize("kind", ["bct", "division", "monomial"])
def test_a_model_has_the_support_of_its_table(kind):
    entries = getattr(SBox(SMALL), kind)()
    support = {bits(a, 3) + bits(b, 3) for a, b in np.argwhere(entries).tolist()}
    assert solutions(solve_sbox(SMALL, kind=kind).relaxation) == support


@pytest.mark.parametrize("order", ["msb", "lsb"])
@pytest.mark.parametrize("kind", ["ddt", "lat"])
def test_a_weighted_model_gives_each_transition_its_weight(kind, order):
    S, step = table("0312213013300122"), {"msb": 1, "lsb": -1}[order]
    entries = np.abs(by_definition(S, 2, kind))
    result = solve_sbox(S, output_bits=2, kind=kind, weighted=True, bit_order=order)
    assert list(result.values) == sorted(set(entries.flat) - {0, entries[0, 0]})
    assert result.relaxation.names[:6] == ("x3", "x2", "x1", "x0")[::step] + ("y1", "y0")[::step]
    weights = {
        (*bits(a, 4)[::step], *bits(b, 2)[::step], *(entries[a, b] == result.values).tolist()): (
            -math.log2(entries[a, b] / entries[0, 0])
        )
        for a, b in np.argwhere(entries).tolist()
    }
    found = {point: np.dot(point, result.objective) for point in solutions(result.relaxation)}
    assert found == pytest.approx(weights)


@pytest.mark.parametrize(
    ("text", "kind", "rows"), [("1A4C6F392DB7508E", "ddt", 14), ("C56B90AD3EF84712", "lat", 14)]
)
def test_weighted_four_bit_tables_close_with_a_proof(text, kind, rows):
    result = solve_sbox(table(text), kind=kind, weighted=True)
    assert (result.value, result.lower_basis) == (rows, "certificate")
    assert relco.verify(result).standalone


def test_the_objective_reaches_both_solvers(tmp_path, capsys):
    ddt, path = SBox(SMALL).ddt(), str(tmp_path / "box.lp")
    arguments = ["solve", "--sbox", ",".join(map(str, SMALL)), "--weighted", "--json"]
    assert main([*arguments, "--output", path]) == 0
    assert json.loads(capsys.readouterr().out)["values"] == sorted(set(ddt.flat) - {0, 8})
    result = solve_sbox(SMALL, weighted=True)
    for a in range(1, 8):
        best = pytest.approx(-math.log2(ddt[a].max() / 8))
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(path)
        for name, bit in zip(("x2", "x1", "x0"), bits(a, 3)):
            highs.changeColBounds(highs.getColByName(name)[1], bit, bit)
        highs.run()
        assert highs.getObjectiveValue() == best
        scip = Model()
        scip.hideOutput()
        free = [scip.addVar(vtype="B") for _ in result.relaxation.names[3:]]
        scip.setObjective(add_to_model(scip, result, [*bits(a, 3), *free]).objective)
        scip.optimize()
        assert scip.getObjVal() == best


@pytest.mark.parametrize(
    ("S", "options", "message"),
    [
        ([0, 1, 1, 2], {"kind": "bct"}, r"invertible S-box, but S\(1\) = S\(2\) = 1"),
        ([0, 1, 1, 0], {"kind": "bct", "output_bits": 1}, "maps 2 bits to 1"),
        (SMALL, {"kind": "division", "weighted": True}, "no weighted model"),
        (SMALL, {"value": 2, "weighted": True}, "one value only"),
        (SMALL, {"bit_order": "big"}, "'msb' or 'lsb'"),
        (np.random.default_rng(0).permutation(256), {"weighted": True}, "the limit is 18"),
    ],
)
def test_a_table_that_does_not_suit_the_model_is_refused(S, options, message):
    with pytest.raises(relco.InputError, match=message):
        solve_sbox(S, **options)
