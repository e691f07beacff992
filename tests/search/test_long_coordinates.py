"""Small sets under unimodular maps with very long entries keep their values."""

import random

import pytest

import relco
from relco.formats import parse_system
from relco.geometry import hull_points
from relco.lab import find_counterexample


@pytest.mark.parametrize("seed", range(14))
def test_solve_bounds_and_verify(seed):
    draw = random.Random(seed)
    k, digits = draw.randint(2, 3), draw.choice([10, 12, 18, 30, 100, 300])
    X = hull_points([[draw.randint(0, 2) for _ in range(k)] for _ in range(k + 2)])
    d = k + draw.randint(0, 2)
    points = [[*x, *[0] * (d - k)] for x in X]
    for i in range(d):
        factor = draw.randrange(10 ** (digits // d + 1))
        for x in points:
            x[i - 1] += factor * x[i]
    expected, result = relco.solve(X).value, relco.solve(points)
    found = relco.bounds.bounds(points, time_limit=0.5)
    assert result.value == expected >= found.lower and expected <= (found.upper or expected)
    assert relco.verify(result.certificate) and relco.verify(found.certificate)


def test_a_point_that_conflicts_with_itself_in_floating_point():
    X = [
        (-105243695694, -965125949962, -593856955668),
        (406625898791, 671144617283, -522464699953),
        (-612487035269, 989876324811, -781789732719),
    ]
    assert relco.solve(X, radius=1).value == 2


@pytest.mark.parametrize("bound", [1000, 10**6, 10**12])
def test_wide_bounds_are_in_the_certificate_and_cost_no_time(bound):
    model = parse_system(f"-{bound} <= x, y <= {bound}; x = y; 0 <= x + y <= 4")
    result = relco.search.solve_within_bounds(model)
    proof = relco.export_proof(result.certificate.to_json())
    assert result.value == 2 and max(map(int, proof["problem"]["box"]["b"])) == bound
    proof["problem"]["box"]["b"] = [str(bound**3)] * 4
    assert relco.verify(proof).valid is False
    assert relco.verify(proof | {"format": "relco-certificate", "version": 3}).valid is False


def verdict(d, seconds=None):
    return relco.check(
        f"crosspolytope:{d}", relco.constructions.crosspolytope(d), time_limit=seconds
    )


def asserted(d):
    assert verdict(d, 0)


@pytest.mark.parametrize(
    "conjecture", [asserted, lambda d: verdict(d, 0), lambda d: verdict(d, 0).valid is True]
)
def test_an_undecided_check_refutes_nothing(conjecture):
    found = find_counterexample(conjecture, [5, 6])
    assert (found.refuted, found.undecided) == (False, 2)
    assert find_counterexample(verdict, [5, 6]).held == 2
