from dataclasses import replace
from math import comb

import pytest

import relco
from relco.bounds import simplex_bounds
from relco.bounds.invariants import Invariants
from relco.bounds.theorems.lower import by_finite_observers
from relco.constructions import lifted_simplex, simplex
from relco.constructions.simplices import irrational, lifts
from relco.geometry import shapes
from relco.geometry.enumeration import real_coordinate
from relco.geometry.exact.surds import sqrt

LOWER, UPPER = lifts.KNOWN_LIFTS[0][1:]


@pytest.mark.parametrize("lift", lifts.KNOWN_LIFTS, ids=lambda lift: str(lift.vertices))
def test_the_bare_rows_of_a_lift_are_decided(lift):
    system = lifted_simplex(lift.points(), lift.lower, lift.upper)
    X = shapes.simplex(lift.vertices - 1)
    assert len(system) == lift.rows and relco.check(X, (system.A, system.b))
    A, b = (
        [[sqrt(6) * a for a in system.A[0]], *system.A[1:]],
        [sqrt(6) * system.b[0], *system.b[1:]],
    )
    assert relco.check(X, (A, b))
    loose = replace(system, b=(*system.b[:-1], system.b[-1] + sqrt(2) / 50))
    witness = relco.check(X, loose).witness
    assert witness in loose and witness not in X


def test_the_projection_agrees_with_the_general_method(monkeypatch):
    system = simplex(7, field="real")
    general = relco.geometry.lattice_points(system)
    monkeypatch.setattr(real_coordinate, "_LEAST_ROOTS", 0)
    assert len(real_coordinate.projection(list(zip(system.A, system.b)), 7).forms) == 3
    assert relco.geometry.lattice_points(system) == general == shapes.simplex(7)


@pytest.mark.parametrize(
    ("P", "lower", "upper", "words"),
    [
        ("simplex:3", LOWER, UPPER, "condition 1"),
        ("box:3", [(0, 0)], [(0, 1), (2, -1)], r"condition 2 .* \(1,?\)"),
        ("box:3", [(0, 0)], [(0, 0), (0, 1), (2, -1)], "condition 3 fails: lower form 1"),
        ("cube:3", [(0, 0)], UPPER, "lower form 1 needs"),
    ],
)
def test_a_failed_condition_is_named(P, lower, upper, words):
    with pytest.raises(relco.InputError, match=words):
        lifted_simplex(P, lower, upper)


@pytest.mark.parametrize(("a", "w"), [(2, 1), (3, 1), (3, 2), (4, 2)])
def test_pairs_of_rows_against_enumeration(a, w):
    n = (w + 1) * comb(a, w)
    assert relco.check(shapes.simplex(n - 1), lifts.affine(irrational._pairs(a, w, n)))


@pytest.mark.parametrize(
    ("d", "lower", "upper"), [(7, 5, 5), (13, 5, 6), (100, 7, 14), (1000, 10, 20), (10**6, 20, 38)]
)
def test_the_bounds_are_within_a_factor_of_two(d, lower, upper):
    found = simplex_bounds(d).rc
    assert (found.lower, found.upper) == (lower, upper)
    assert d > 1000 or len(simplex(d, field="real")) == upper


def test_the_antichain_bound_reaches_the_checker():
    certificate = relco.bounds.bounds("simplex:70", field="real").certificate
    assert certificate.evidence.name == "antichain"
    assert relco.verify(replace(certificate, relaxation=None)).standalone
    assert relco.verify(replace(certificate, lower=certificate.lower + 1)).valid is False


@pytest.mark.parametrize(("d", "rows"), [(7, 5), (11, 6)])
def test_the_search_finds_lifts_with_none_stored(monkeypatch, d, rows):
    monkeypatch.setattr(lifts, "KNOWN_LIFTS", [])
    assert len(simplex(d, field="real")) > rows
    result = relco.solve(f"simplex:{d}", field="real")
    assert (result.upper, result.method) == (rows, "lifts") and relco.verify(result.certificate)


def test_an_estimate_of_the_dimension_is_not_used_as_the_dimension():
    """Eight parity classes show nothing about a set of dimension 4."""
    X = Invariants([*((*x, 0) for x in shapes.cube(3)), (0, 0, 0, 2)])
    vars(X)["_dimension"] = 3, False
    assert not list(by_finite_observers(X))
