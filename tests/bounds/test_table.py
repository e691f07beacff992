import math
from itertools import permutations, product

import pytest

import relco
from relco import PointSet
from relco.bounds import best, bounds, check_hiding_set, families, simplex_bounds
from relco.bounds.bound import Bound
from relco.bounds.invariants import Invariants
from relco.bounds.theorems import table
from relco.bounds.theorems.known import best_lower, known_relaxation
from relco.geometry import shapes
from relco.proofs.evidence.families import HidingFamily
from relco.proofs.evidence.theorems import Theorem


def test_a_new_theorem_is_one_edit(monkeypatch):
    def by_decree(X):
        yield Bound(
            "rc_box", X.dimension + 1, "theorem", "by decree", "", lambda: Theorem("dimension")
        )

    rule = table.Rule("lower", table.Needs.SIZES, "the decree", by_decree)
    monkeypatch.setattr(table, "RULES", (*table.RULES, rule))
    for found in bounds("simplex:2", time_limit=0), simplex_bounds(2):
        assert "by decree" in str(found.to_json())
    assert best_lower("simplex:9", "real")[0] == 10
    with pytest.raises(relco.RelcoError, match="cross, 10 > 5"):
        simplex_bounds(9)


@pytest.mark.parametrize(
    "X, rows",
    [
        ("parity:3", 4),
        ("parity:5", 16),
        ([x for x in product((0, 1), repeat=4) if sum(x) % 2], 8),
        ("permutahedron:4", 14),
        ([(7, *x) for x in shapes.cube(3)[2:-1]], 7),
        ("crosspolytope:19", 20),
    ],
)
def test_a_known_relaxation_passes_the_check(X, rows):
    system = known_relaxation(X, "rational")
    assert len(system) == rows and relco.check(X, system)


def test_the_permutations_alone_get_no_relaxation():
    X = list(permutations(range(1, 5)))
    assert known_relaxation(X, "rational") is None
    assert relco.check(X, known_relaxation(Invariants(X, hull=True), "rational"), hull=True)


@pytest.mark.parametrize("X", [shapes.even_parity(4), shapes.permutahedron(4)])
def test_the_quick_recognition_agrees_with_the_verifier_on_near_misses(X):
    moved = [(*X[5][:-1], X[5][-1] + step) for step in (1, -1, 300)]
    for other in map(PointSet, [X, X[1:], X[:-1], *([*X[:5], y, *X[6:]] for y in moved)]):
        assert families.is_parity_class(other) == bool(HidingFamily("parity").value(other))
        assert families.spans_permutahedron(other) == bool(
            HidingFamily("permutahedron").value(other)
        )


def test_a_bound_on_the_coefficients_holds_in_the_given_coordinates():
    assert len(known_relaxation("box:5x2x2", "real", max_coefficient=5)) == 4
    assert (
        known_relaxation([(x + 9 * y, y) for x, y in shapes.cube(2)], "real", max_coefficient=2)
        is None
    )


def test_a_search_is_not_handed_a_stored_case():
    assert "small case" not in known_relaxation("crosspolytope:6", "real", False, 2).source


def test_the_spanning_trees_have_their_hiding_set():
    found = bounds("spanning-trees:4", time_limit=0)
    assert found.rc_box.lower >= len(found.hiding_set) == 4
    assert check_hiding_set("spanning-trees:4", found.hiding_set)


def test_an_infinite_time_limit_is_not_the_default_one(monkeypatch):
    monkeypatch.setattr(best, "DEFAULT_SECONDS", 0)
    assert bounds("simplex:3").left_out
    found = bounds("simplex:3", time_limit=math.inf)
    assert not found.left_out and found.value == found.chromatic_number == 4
