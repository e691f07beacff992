"""Each lemma against enumeration, the search, the paper's models and the stand-alone checker."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relco
from relco.constructions.calculus.plans import plans
from relco.geometry import sets
from relco.geometry.points import PointSet
from relco.proofs.certificate import certify
from relco.proofs.evidence.theorems import Theorem
from relco.proofs.problem import Problem
from tests.constructions.calculus.strategies import boxes, operations, packings, two_sat

KINDS = {
    "2-SAT": two_sat(),
    "one further row": two_sat(further=1),
    "two further rows": two_sat(further=2),
    "an equation": two_sat(equations=1),
    "a row and an equation": two_sat(further=1, equations=1),
    "packings": packings(),
    "boxes": boxes(),
}


def enumerates(points, system):
    return relco.check(points, replace(system, derivation=None)).valid


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=20)
@given(st.data())
def test_every_plan_keeps_its_size_and_exactly_the_points(kind, data):
    X, points = data.draw(KINDS[kind])
    assume(len(points) > 1)
    for plan in plans(X):
        derived = plan.build()
        system = derived.system(plan.name)
        assert len(system) <= plan.rows and enumerates(points, system)
        assert not derived.claim.is_tight or all(
            0 in [r(x) for r in derived.claim.rows] for x in points
        )
        certificate = certify(Problem(X), points.affine_dimension + 1, Theorem("dimension"), system)
        assert certificate.to_json()["version"] == 3 and relco.verify(certificate).standalone


@settings(max_examples=60)
@given(operations)
def test_operations_have_exactly_their_points_and_a_proof(drawn):
    X, points = drawn
    system, result = relco.construct(X), relco.bounds.bounds(X, time_limit=0.2)
    assert X.listed() == points and enumerates(points, system) and relco.check(X, system)
    assert (
        result.upper is None
        or result.upper >= len(system)
        or result.upper_bound.basis == "certificate"
    )
    assert relco.verify(result.certificate.to_json()).standalone


@settings(max_examples=25)
@given(packings(4) | two_sat(4) | two_sat(4, further=1))
def test_the_search_finds_no_fewer_rows(drawn):
    X, points = drawn
    found = relco.solve(points, theorems=False)
    assert found.method != "construction" and found.value <= len(relco.construct(X))
    if points.affine_dimension == X.dimension:
        assert found.value == len(relco.construct(X)) == X.dimension + 1


@pytest.mark.parametrize("method", ["compact", "hybrid"])
@pytest.mark.parametrize(
    "X",
    ["knapsack:2,3,4:5", "hypersimplex:4:2", "quadric:2", "linear-orders:3", "prism(simplex:2)",
     "pyramid(cube:2)", "join(cube:1, cube:1)", "product(cube:1, box:3)"],
)  # fmt: skip
def test_the_models_of_the_paper_agree_on_each_lemma(X, method):
    points = relco.geometry.reduce(sets.describe(X).listed()).points
    assert relco.solve(points, method=method, theorems=False).value == len(relco.construct(X))


@pytest.mark.parametrize("method", ["compact", "hybrid"])
@settings(max_examples=4)
@given(packings(3) | two_sat(3, further=1))
def test_the_models_of_the_paper_agree_on_drawn_sets(method, drawn):
    X, points = drawn
    assume(points.affine_dimension == X.dimension)
    assert relco.solve(points, method=method, theorems=False).value == len(relco.construct(X))


@settings(max_examples=40)
@given(packings(6) | two_sat(6) | operations, st.randoms(use_true_random=False))
def test_a_list_is_recognised_in_any_order_of_its_coordinates(drawn, random):
    X, points = drawn
    order = random.sample(range(X.dimension), X.dimension)
    shuffled = PointSet([[x[j] for j in order] for x in points])
    system = relco.construct(shuffled)
    assert enumerates(shuffled, system) and len(system) <= len(relco.construct(X))


@pytest.mark.parametrize(
    ("X", "value"),
    [("matchings:9", 37), ("birkhoff:7", 37), ("quadric:14", 106), ("hypersimplex:40:7", 40),
     ("prism(crosspolytope:8)", 10), ("product(matchings:9, cube:20)", 57),
     ("product(hypersimplex:20:4, quadric:6)", 41), ("pyramid(prism(matchings:10))", 48)],
)  # fmt: skip
def test_large_sets_are_settled_and_verified_from_their_description(X, value):
    result = relco.solve(X)
    assert (result.value, result.method) == (value, "construction")
    data = result.certificate.to_json()
    assert data["version"] == 3 and "points" not in data["problem"]
    assert relco.verify(data).standalone


def test_the_listed_pyramid_over_a_crosspolytope():
    assert relco.bounds.bounds(sets.pyramid("crosspolytope:12").listed()).value == 14


@pytest.mark.parametrize(
    ("X", "lower"),
    [("matchings:16", 9), ("product(box:3x3x3x3, cube:20)", 28),
     ("join(crosspolytope:9, matchings:10)", 10),
     (sets.prism("crosspolytope:7").listed(), 8), (sets.knapsack([1] * 7 + [7], 7).listed(), 8)],
)  # fmt: skip
def test_sections_bound_rc_from_below(X, lower):
    found = relco.bounds.bounds(X, field="real", time_limit=1)
    assert found.rc.lower >= lower
    assert relco.verify(found.certificate.to_json()).standalone


def test_square_roots_pass_through_operations():
    system = relco.construct("prism(simplex:5)", field="real")
    assert len(system) == 6 < len(relco.construct("prism(simplex:5)"))
    assert enumerates(sets.prism("simplex:5").listed(), system)


@pytest.mark.parametrize(
    "X", ["matchings:7", "knapsack:3,4,5,6,7,2:11", "prism(quadric:4)", "cube:30"]
)
@pytest.mark.parametrize("C", [7, 100, 10**6])
def test_a_bound_on_the_entries_is_obeyed(X, C):
    system = relco.construct(X, max_coefficient=C)
    assert max(abs(a) for row in system.A for a in row) <= C and relco.check(X, system)


def test_a_bound_that_no_construction_obeys_is_refused():
    with pytest.raises(relco.InputError, match="entries of at most 1"):
        relco.construct(sets.knapsack(range(50, 90), 700), max_coefficient=1)


def test_an_open_value_of_a_large_set_is_an_interval():
    result = relco.solve("linear-orders:12")
    assert (result.lower, result.upper, result.status, result.points) == (67, 132, "open", None)


def test_check_without_a_derivation_finds_a_witness_or_stays_undecided():
    X = sets.describe("hypersimplex:60:9")
    system = relco.construct(X)
    assert relco.check(X, replace(system, derivation=None)).valid is None
    wrong = replace(system, b=tuple(b - 10**30 for b in system.b), derivation=system.derivation)
    verdict = relco.check(X, wrong)
    assert verdict.valid is False and verdict.witness in X
