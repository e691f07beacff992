from fractions import Fraction
from itertools import count, product
from math import log
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco import InputError, LimitError, PointSet, System, constructions
from relco.bounds import (
    bounds,
    de_bruijn_bound,
    flat_rows_bound,
    flat_rows_points,
    flat_rows_refutation,
    simplex_bounds,
)
from relco.geometry import shapes
from relco.geometry.points import dot
from relco.proofs.evidence.flat_rows import FlatRows, most_vertices
from relco.proofs.problem import Problem, Rejected
from relco.search import scheduler


def with_slacks(slacks):
    """The rows with these slacks at 0, e_1, ..., e_d."""
    return System([[row[0] - s for s in row[1:]] for row in slacks], [row[0] for row in slacks])


@st.composite
def slack_matrices(draw, k, n):
    """Powers of a base, whose exponents are random, or are digits of the vertex's number."""
    random, base = Random(draw(st.integers(0, 999))), draw(st.sampled_from([Fraction(5, 4), 2, 7]))
    top = draw(st.sampled_from([2, 4, n]))
    if draw(st.booleans()):
        return [[base ** (j // top**i % top) for j in range(n)] for i in range(k)]
    return [[base ** random.randrange(top) - (top == 2) for _ in range(n)] for _ in range(k)]


def test_the_recursion_has_its_values():
    assert [most_vertices(k, True) for k in range(1, 8)] == [1, 2, 9, 112, 2805, 134646, 9425227]
    assert [most_vertices(k, False) for k in range(1, 6)] == [1, 4, 27, 328, 8205]
    assert all(most_vertices(k, False) <= 2**2**k for k in range(1, 14))


@given(st.integers(1, 100).flatmap(lambda digits: st.integers(4, 10**digits)))
def test_the_bound_lies_between_theorem_13_and_the_construction(d):
    found = simplex_bounds(d + 10**5).rc_box
    assert de_bruijn_bound(d) <= flat_rows_bound(d, simplex=False) <= flat_rows_bound(d)
    assert found.lower <= found.upper <= 3 * found.lower
    assert 0.5 < found.lower / (log(d + 10**5) / log(log(d + 10**5))) < 2


@settings(max_examples=60)
@given(st.sampled_from([(1, 1), (2, 2), (3, 9), (4, 112)]), st.data())
def test_too_few_rows_leave_a_point_outside_the_simplex(size, data):
    k, d = size
    system = with_slacks(data.draw(slack_matrices(k, d + 1)))
    point = flat_rows_refutation(system)
    assert point in system and (min(point) < 0 or sum(point) > 1)
    assert d > 9 or point in flat_rows_points(d)


@settings(max_examples=25)
@given(st.sampled_from([(1, 1), (2, 4), (3, 27)]), st.integers(0, 999), st.booleans())
def test_too_few_rows_leave_a_point_outside_any_set(size, seed, hull):
    (k, d), random = size, Random(seed)
    # A box in the first axes and a crosspolytope in the others, with an equation on top.
    m = min(d, 3)
    X = [(*x, *(0,) * (d - m), 5) for x in product(range(-3, 4), repeat=m)]
    X += [(*shapes.unit(d, j, sign), 5) for j in range(m, d) for sign in (1, -1)]
    A = [[random.randint(-50, 50) for _ in range(d + 1)] for _ in range(k)]
    system = System(A, [max(dot(a, x) for x in X) for a in A], [shapes.unit(d + 1, d)], [5])
    given = [x for x in X if set(x[:m]) <= {-3, 3} or any(x[m:d])] if hull else X
    point = flat_rows_refutation(system, given, hull=hull)
    assert point in system and point not in X


def test_square_roots_and_ranges_do_not_help():
    rows = constructions.simplex(9, field="real")
    system = System(rows.A[:3], rows.b[:3])
    assert flat_rows_refutation(system) in system
    assert flat_rows_refutation(constructions.simplex(9)) is None
    assert flat_rows_refutation(constructions.simplex(112, box=10)) is None


@pytest.mark.parametrize("d", [1, 2, 3, 5])
def test_the_search_lies_between_the_bound_and_the_construction(d):
    Y = flat_rows_points(d)
    result = relco.solve(shapes.simplex(d), against=Y)
    T = next(T for T in count(1) if max(max(map(abs, y)) for y in Y) <= T)
    system = constructions.simplex(d, box=T)
    assert not any(y in system for y in Y)
    assert flat_rows_bound(d) <= result.value <= len(system)


def test_the_search_does_not_beat_the_bound_in_dimension_9():
    with scheduler.budget(100):
        result = relco.solve(shapes.simplex(9), against=flat_rows_points(9))
    assert result.lower <= len(constructions.simplex(9, box=3))
    assert result.upper >= flat_rows_bound(9) == 4


def test_the_evidence_checks_its_hypotheses():
    FlatRows("simplex").confirm(Problem(shapes.simplex(9)), 4)
    FlatRows("any-set").confirm(Problem(shapes.crosspolytope(27)), 4)
    for name, problem, bound in [
        ("simplex", Problem(shapes.simplex(8)), 4),
        ("simplex", Problem(shapes.crosspolytope(9)), 1),
        ("any-set", Problem(shapes.crosspolytope(26)), 4),
        ("any-set", Problem(PointSet([(0,) * 30, (1,) * 30])), 3),
        ("simplex", Problem(shapes.simplex(2), PointSet([(2, 0)])), 2),
        ("other", Problem(shapes.simplex(2)), 1),
    ]:
        with pytest.raises(Rejected):
            FlatRows(name).confirm(problem, bound)


def test_verify_knows_the_bound():
    (bound,) = (each for each in simplex_bounds(112).lower_bounds if "flat" in each.reason)
    problem = Problem(shapes.simplex(112), field="real")
    data = relco.Certificate(problem, bound.value, bound.witness, None).to_json()
    verification = relco.verify(data)
    assert (verification.valid, verification.lower) == (True, 5)
    data["lower"]["bound"] = 6
    assert relco.verify(data).valid is False


def test_a_hull_gets_flat_rows_and_not_theorem_13():
    X = [tuple(3 * v for v in x) for x in shapes.simplex(5)]
    found = bounds(X, hull=True, time_limit=0).lower_bounds
    assert not any("Theorem 13" in bound.source for bound in found)
    assert [bound.value for bound in found if "flat rows" in bound.reason] == [3]


def test_bad_input_names_its_cause():
    with pytest.raises(InputError, match=r"cuts off the point \(1, 0\)"):
        flat_rows_refutation(([[2, 1]], [1]))
    with pytest.raises(InputError, match="dimension 3"):
        flat_rows_refutation(([[1, 1]], [1]), "cube:3")
    with pytest.raises(LimitError, match="points"):
        flat_rows_points(42)
