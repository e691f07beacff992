from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relco
from relco.geometry import shapes
from relco.geometry.affine import AffineMap
from relco.lab import strategies
from relco.proofs.problem import Problem
from relco.search.kernels import colouring as kernels
from relco.search.kernels import jit
from relco.search.kernels.colouring import distance
from relco.search.rows import pool
from relco.search.solve import solve_problem
from relco.search.upper import row_moves as local_search


def solve(X, Y=None, **options):
    result = relco.solve(X, Y, method="colouring", **options)
    verification = relco.verify(result.certificate)
    assert (verification.lower, verification.upper) == (result.lower, result.upper)
    assert result.lower_basis == "certificate"
    return result


def brute_force(X, Y, entries, epsilon=0):
    """The least cover of Y by rows whose normals have these entries; None if there is none."""
    normals = np.array([a for a in product(entries, repeat=len(X[0])) if any(a)])
    gaps = normals @ np.array(Y).T - (normals @ np.array(X).T).max(axis=1)[:, None]
    margin = Fraction(epsilon)
    wide = gaps * margin.denominator >= margin.numerator * abs(normals).max(axis=1)[:, None]
    sets = {frozenset(np.flatnonzero(row).tolist()) for row in (gaps > 0) & wide}
    sets = [one for one in sets if not any(one < other for other in sets)]
    for k in range(1, len(Y) + 1):
        if any(len(frozenset().union(*some)) == len(Y) for some in combinations(sets, k)):
            return k
    return None


small_pairs = strategies.pairs(
    strategies.lattice_convex_sets(2, max_size=7, full_dimensional=False, skew=False)
)


@given(small_pairs)
def test_agrees_with_brute_force_in_the_plane(pair):
    assert solve(*pair).value == brute_force(*pair, range(-25, 26))


@given(small_pairs, st.sampled_from(["1/5", "1/2", "1"]))
def test_margins_agree_with_brute_force(pair, epsilon):
    expected = brute_force(*pair, range(-30, 31), epsilon)
    if expected is None:
        with pytest.raises(relco.InputError, match="no relaxation with the margin"):
            solve(*pair, epsilon=epsilon)
    else:
        assert solve(*pair, epsilon=epsilon).value == expected


@given(strategies.binary_pairs((2, 4)))
def test_agrees_with_brute_force_in_the_cube(pair):
    # Every threshold function of four variables has weights of size at most 3.
    assert solve(*pair).value == brute_force(*pair, range(-3, 4))


@given(st.lists(st.tuples(*[st.integers(0, 1)] * 4).filter(any), min_size=1, max_size=4))
def test_non_negative_weights_agree_with_brute_force(minimal):
    cube = shapes.cube(4)
    X = [x for x in cube if any(all(map(int.__ge__, x, least)) for least in minimal)]
    Y = [y for y in cube if y not in X]
    problem = Problem(relco.PointSet(X), relco.PointSet(Y), monotone=True)
    result = solve_problem(problem, method="colouring")
    assert result.value == brute_force(X, Y, range(-3, 1))
    assert relco.verify(result.certificate)


@pytest.mark.parametrize(
    ("X", "values"),
    [
        (shapes.simplex(3), [3, 3, 4, 4]),
        (shapes.simplex(4), [3, 4, 4]),
        (shapes.crosspolytope(4), [5, 5, 5]),
        (shapes.crosspolytope(5), [6, 6]),
    ],
)
def test_the_instances_of_table_4(X, values):
    assert [solve(X, radius=r).value for r in range(1, len(values) + 1)] == values


@given(strategies.pairs(strategies.lattice_convex_sets(3, max_size=8)), st.data())
def test_is_invariant_under_huge_unimodular_maps(pair, data):
    factor = data.draw(st.sampled_from([1000, 10**9, 10**30]))
    shear = AffineMap([[1, factor, 0], [0, 1, factor], [0, 0, 1]], [factor**2, 0, -7])
    move = shear.after(data.draw(strategies.unimodular_maps(3)))
    assert solve(*map(move.image, pair)).value == solve(*pair).value


@pytest.mark.parametrize("digits", [7, 17, 400])
def test_no_tolerance_loses_a_solution(digits):
    n = 10**digits
    assert solve([(0, 0), (n, 1)], [(n - 1, 1), (n + 1, 1)]).value == 2


@pytest.mark.parametrize("digits", [7, 12, 20, 400])
def test_no_tolerance_fakes_a_conflict(digits):
    n = 10**digits
    # No change of coordinates helps here: the segment misses the corner (n, 0) by a hair, or not.
    X = [(0, 0), (n, 0), (0, -n)]
    assert solve(X, [(0, 1), (2 * n - 1, -1)]).value == 2
    assert solve(X, [(0, 1), (2 * n + 1, -1)]).value == 1
    assert solve(X, [(0, 1), (2 * n, -1), (-1, -n)]).value == 2


@given(small_pairs)
def test_is_exact_even_if_floating_point_proposes_nonsense(pair):
    expected = solve(*pair).value

    def noisy(lp, place, Y):
        return distance.with_points(lp, place, Y[::-1] * 0.7 + 0.3)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pool, "with_points", noisy)
        patch.setattr(local_search, "with_points", noisy)
        assert solve(*pair).value == expected


def test_a_seed_gives_one_result_compiled_or_not(monkeypatch):
    jit.ready(kernels.__name__)
    compiled = solve(shapes.simplex(3), radius=3, seed=5)
    monkeypatch.setattr(jit, "load", lambda name: False)
    interpreted = solve(shapes.simplex(3), radius=3, seed=5)
    assert interpreted.certificate.to_json() == compiled.certificate.to_json()


def test_coefficients_come_out_small():
    system = solve(shapes.crosspolytope(5), radius=3).relaxation
    assert max(abs(value) for row in system.A for value in row) <= 4


def test_many_rows():
    assert solve(shapes.even_parity(6), "binary").value == 32
