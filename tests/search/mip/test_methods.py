import os
import signal
import threading
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relco
from relco.errors import InputError, LimitError
from relco.geometry import shapes
from relco.geometry.neighbourhood import ball
from relco.geometry.points import PointSet
from relco.geometry.polyhedra.separation import Conflict, separate, uncut
from relco.proofs.problem import Problem
from relco.search import mip
from relco.search.mip import compact_model, methods
from relco.search.state import SearchState
from relco.support import clock

METHODS = [methods.compact, methods.column_generation, methods.hybrid]
every_method = pytest.mark.parametrize("method", METHODS)
SQUARE = shapes.cube(2)


def solved(method, X, Y, epsilon=None, start=None, monotone=False, **options):
    X = PointSet(X)
    state = SearchState(Problem(X, PointSet(Y, X.dimension), epsilon, monotone=monotone))
    if start is not None:
        assert state.submit(start)
    method(state, **options)
    return state


def brute_force(X, Y, epsilon, monotone=False):
    """The fewest parts in a partition of Y, with each part decided by the exact LP."""

    @cache
    def separable(part):
        return not isinstance(separate(X, part, epsilon, monotone), Conflict)

    def splits(left, parts, room):
        if not left:
            return True
        choices = [*parts, ()] if len(parts) < room else parts
        return any(
            separable((*part, left[0]))
            and splits(left[1:], [*(p for p in parts if p != part), (*part, left[0])], room)
            for part in choices
        )

    return next(k for k in range(len(Y) + 1) if splits(tuple(Y), [], k))


@st.composite
def instances(draw):
    d = draw(st.sampled_from([2, 3]))
    random = draw(st.randoms(use_true_random=True))
    X = PointSet(random.sample(list(product(range(-1, 2), repeat=d)), random.randint(1, 6)))
    epsilon = random.choice([mip.DEFAULT_EPSILON, Fraction(1, 3), Fraction(1, 2), Fraction(1)])
    Y = [y for y in ball(X, 2) if not isinstance(separate(X, [y], epsilon), Conflict)]
    return X, random.sample(Y, min(len(Y), 13)), epsilon


@settings(max_examples=20)
@given(instances(), st.booleans(), st.booleans(), st.booleans())
def test_every_model_agrees_with_brute_force_under_any_options(instance, indicators, cuts, other):
    X, Y, epsilon = instance
    value = brute_force(X, Y, epsilon)
    common = {"indicators": indicators, "hiding_cuts": cuts}
    for state in (
        solved(methods.compact, X, Y, epsilon, sort_rows=other, **common),
        solved(methods.column_generation, X, Y, epsilon, greedy_pricing=other, **common),
        solved(methods.hybrid, X, Y, epsilon, sort_rows=other, greedy_pricing=other, **common),
    ):
        assert (state.lower, state.upper) == (value, value)
        assert len(uncut(state.rows, state.X)) == len(X)
        assert not len(uncut(state.rows, state.Y, epsilon))


@pytest.mark.parametrize(
    ("method", "X", "radius", "value"),
    [
        (methods.compact, shapes.simplex(3), 1, 3),
        (methods.column_generation, shapes.cube(3), 1, 4),
        (methods.hybrid, shapes.simplex(3), 3, 4),
    ],
)
def test_published_values(method, X, radius, value):
    state = solved(method, X, ball(X, radius))
    assert (state.lower, state.upper) == (value, value)


@every_method
def test_the_bound_is_a_solvers_word_and_names_the_margin(method):
    state = solved(method, SQUARE, ball(SQUARE, 1))
    assert (state.lower, state.evidence.basis) == (3, "solver")
    assert "1/1000" in state.evidence.describe()
    assert max(abs(value) for a, _ in state.rows for value in a) <= 5


@every_method
def test_a_margin_of_one_costs_the_square_a_fourth_row(method):
    state = solved(method, SQUARE, ball(SQUARE, 2), Fraction(1))
    assert (state.lower, state.upper) == (4, 4)


@every_method
def test_swapping_or_mirroring_coordinates_changes_nothing(method):
    X = [(0, 0), (1, 0), (2, 0), (3, 0), (1, 1), (2, 1)]
    for s, t, swap in [(1, 1, 1), (-1, 1, -1), (1, -1, 1), (-1, -1, -1)]:
        image = [(s * x, t * y)[::swap] for x, y in X]
        state = solved(method, image, ball(image, 1))
        assert state.lower == state.upper == brute_force(image, ball(image, 1), mip.DEFAULT_EPSILON)


@every_method
def test_no_points_need_no_row_and_one_point_needs_one(method):
    assert relco.solve(SQUARE, [], method=method.args[0]).value == 0
    state = solved(method, SQUARE, [(5, 7)])
    assert (state.lower, state.upper) == (1, 1)


@every_method
def test_a_set_far_from_the_origin_is_solved(method):
    X = [(x + 10**40, y - 10**25) for x, y in SQUARE]
    state = solved(method, X, ball(X, 1))
    assert (state.lower, state.upper) == (3, 3)


@every_method
def test_the_bound_stays_below_a_start_with_a_narrower_margin(method, monkeypatch):
    # One row cuts off both points, but only with a margin of 1/2 or less.
    X, Y = [(0, 0)], [(4, 1), (-4, 0)]
    monkeypatch.setattr(mip, "DEFAULT_EPSILON", Fraction(1))
    assert solved(method, X, Y).lower == 2
    state = solved(method, X, Y, start=[((-1, 8), 0)])
    assert (state.lower, state.upper) == (1, 1)


@every_method
def test_a_margin_missed_by_less_than_the_tolerance_is_missed(method):
    X, Y = [(0, 0)], [(4, 1), (-4, 0)]
    assert solved(method, X, Y, Fraction(1, 2)).upper == 1
    epsilon = Fraction(1, 2) + Fraction(1, 10**12)
    state = solved(method, X, Y, epsilon)
    assert state.lower == state.upper == brute_force(X, Y, epsilon) == 2


@every_method
def test_monotone_rows_have_no_positive_coefficient(method):
    cube = list(product((0, 1), repeat=4))
    X = [x for x in cube if (x[0] or x[1]) and (x[2] or x[3])]
    Y = [y for y in cube if y not in X]
    state = solved(method, X, Y, monotone=True)
    assert (state.lower, state.upper) == (2, 2)
    assert max(value for a, _ in state.rows for value in a) <= 0


@every_method
def test_inputs_beyond_floating_point_are_refused(method):
    with pytest.raises(LimitError, match="too fine"):
        solved(method, [(0, 0), (10**7, 1)], [(10**7 - 1, 1), (10**7 + 1, 1)])
    with pytest.raises(InputError, match=r"1/1000.*\(\d+, 1\)"):
        solved(method, [(0, 0), (2000, 1)], [(1999, 1), (2001, 1)])
    with pytest.raises(InputError, match=r"\(1, 1\) of Y lies in conv"):
        solved(method, [(0, 0), (2, 2)], [(1, 1)])
    with pytest.raises(InputError, match="true or false"):
        relco.solve(SQUARE, [(2, 2)], method=method.args[0], options={"indicators": "no"})


def test_a_compact_model_that_is_too_large_is_refused_and_hybrid_keeps_its_root(monkeypatch):
    monkeypatch.setattr(compact_model, "MAX_SIZE", 10)
    X = shapes.simplex(3)
    with pytest.raises(LimitError, match="compact model"):
        solved(methods.compact, X, ball(X, 3))
    state = solved(methods.hybrid, X, ball(X, 3))
    assert (state.lower, state.upper) == (3, 4)


def hard_state():
    X = shapes.crosspolytope(5)
    return SearchState(Problem(X, ball(X, 2)))


def assert_stopped_cleanly(state, method, capfd):
    assert 1 <= state.lower <= 6 <= state.upper
    assert solved(method, SQUARE, ball(SQUARE, 1)).lower == 3
    assert capfd.readouterr() == ("", "")
    for thread in threading.enumerate():
        if thread.name == "relco-scip":
            thread.join(30)
            assert not thread.is_alive()


@every_method
def test_the_deadline_ends_the_search_with_what_was_found(method, capfd):
    state = hard_state()
    with pytest.raises(clock.OutOfTime), clock.limit(0.6):
        method(state)
    assert_stopped_cleanly(state, method, capfd)


@every_method
def test_ctrl_c_ends_the_search_with_what_was_found(method, capfd):
    state = hard_state()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.6, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            method(state)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert_stopped_cleanly(state, method, capfd)


def test_progress_is_reported_in_the_callers_thread():
    seen = []
    progress = lambda *bounds: seen.append((threading.current_thread(), bounds))  # noqa: E731
    methods.hybrid(SearchState(Problem(SQUARE, ball(SQUARE, 1)), progress=progress))
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert seen[-1][1] == (3, 3)


def test_the_same_seed_gives_the_same_rows():
    X = shapes.cube(3)
    assert solved(methods.hybrid, X, ball(X, 1)).rows == solved(methods.hybrid, X, ball(X, 1)).rows
