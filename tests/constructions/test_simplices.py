from itertools import product
from operator import mul

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco import InputError, LimitError, check
from relco.constructions import logarithmic_simplex, projection, simplex
from relco.constructions.simplices.lifts import KNOWN_LIFTS
from relco.geometry import shapes


def solutions_in_floating_point(system, values):
    """A second opinion that shares nothing with the exact enumeration."""
    points = np.array(list(product(values, repeat=system.dimension)))
    A, b = np.array(system.A, dtype=float), np.array(system.b, dtype=float)
    return sorted(map(tuple, points[(points @ A.T <= b + 1e-9).all(axis=1)].tolist()))


@pytest.mark.parametrize(
    "system",
    [
        simplex(4),
        simplex(5, field="real"),
        simplex(6, field="real"),
        logarithmic_simplex(1),
        logarithmic_simplex(5),
        logarithmic_simplex(7, trim=True),
        simplex(7, field="real", within=2),
        simplex(6, within=2),
    ],
    ids=lambda system: system.source,
)
def test_brute_force_finds_exactly_the_simplex(system):
    assert solutions_in_floating_point(system, range(-2, 3)) == list(
        shapes.simplex(system.dimension)
    )


@settings(max_examples=20)
@given(st.integers(1, 80), st.booleans())
def test_the_join_is_the_cheapest(d, trim):
    blocks = [(0, 0), (6, 5), (9, 6), (18, 8), (40, 10), (80, 12), (140, 14)]
    blocks += [(lift.vertices, lift.rows) for lift in KNOWN_LIFTS]
    blocks += [(2**k, 4 * k - 2 - 2 * trim) for k in range(2, 8)]
    least = min(a + b + max(0, d + 1 - m - n) for (m, a), (n, b) in product(blocks, blocks))
    assert len(simplex(d, field="real", trim=trim)) == least
    assert len(simplex(d)) == d + 1


def test_the_sizes_for_a_thousand_dimensions():
    assert len(simplex(1000, field="real")) == 20
    assert len(logarithmic_simplex(1000, trim=True)) == 36


@pytest.mark.parametrize(
    "system",
    [logarithmic_simplex(15), logarithmic_simplex(20), simplex(17, field="real", trim=True)],
    ids=lambda system: system.source,
)
def test_large_unbounded_systems_pass_the_check(system):
    assert check(shapes.simplex(system.dimension), system)


@settings(max_examples=20)
@given(st.integers(1, 9), st.sampled_from([1, 2, 7, 10**12]), st.sampled_from(["rational", "real"]))
def test_theorem_11_holds_in_its_range_and_is_the_preimage_of_q(d, N, field):
    found = projection(d, N, field=field)
    assert len(found.system) == len(found.Q) == len(found.vertices) == (d + 1) // 2 + 2
    assert check(shapes.simplex(d), found.system)
    for vertex in found.vertices:
        slacks = [b - sum(map(mul, a, vertex)) for a, b in zip(found.Q.A, found.Q.b)]
        assert sum(slack > 0 for slack in slacks) == 1 == sum(slack != 0 for slack in slacks)
    for x in [*shapes.crosspolytope(d), (1,) * d]:
        assert (x in found.system) == ([sum(map(mul, row, x)) for row in found.pi] in found.Q)


def test_theorem_11_says_where_it_holds():
    system = simplex(14, field="real", within=5)
    assert "|x9| <= 5" in system.domain and "hypotheses" in system.established
    assert check(shapes.simplex(14), system)
    assert len(simplex(1, within=5)) == 2


def test_the_compact_model_finds_no_smaller_system():
    result = relco.solve(shapes.simplex(2), radius=2, method="compact")
    assert result.value == len(simplex(2, field="real"))


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: simplex(0), InputError, "at least 1"),
        (lambda: simplex(2001, field="real"), LimitError, "the limit is 2,000"),
        (lambda: simplex(4, within=0), InputError, "within must be at least 1"),
        (lambda: simplex(2000, within=10**200), LimitError, "bits"),
        (lambda: projection(4, "many"), InputError, "N: "),
    ],
)
def test_bad_input_names_its_cause(build, error, message):
    with pytest.raises(error, match=message):
        build()
