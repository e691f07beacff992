import os
import signal
import sys
import threading
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import relco
from relco.geometry import shapes
from relco.lab import strategies
from relco.search.methods import table

SQUARE = [(0, 0), (1, 0), (0, 1), (1, 1)]
MODELS = ["compact", "column-generation", "hybrid"]


@settings(max_examples=10)
@given(strategies.pairs(strategies.lattice_convex_sets((2, 3), max_size=6, skew=False), max_size=8))
def test_the_four_methods_agree(pair):
    expected = relco.solve(*pair)
    for method in MODELS:
        result = relco.solve(*pair, method=method)
        assert (result.lower, result.upper) == (expected.value, expected.value)
        assert result.epsilon == Fraction(1, 1000)
        assert relco.verify(result.certificate).upper == expected.value


def test_a_solvers_word_is_labelled_and_stays_out_of_the_certificate():
    result = relco.solve(shapes.simplex(3), radius=3, method="hybrid")
    assert (result.value, result.lower_basis) == (4, "solver")
    assert "1/1000" in str(result)
    assert result.certificate.lower < 4


@pytest.mark.parametrize("method", ["auto", *MODELS])
def test_small_sets_y(method):
    assert relco.solve(SQUARE, [], method=method).value == 0
    assert relco.solve(SQUARE, SQUARE, method=method).value == 0
    assert relco.solve(SQUARE, [(1, 1), (5, 5)], method=method).value == 1
    assert relco.solve([(3,)], [(2,), (4,)], method=method).value == 2


@pytest.mark.parametrize("method", ["auto", *MODELS])
def test_a_point_of_y_in_the_hull_is_named(method):
    with pytest.raises(relco.InputError, match=r"\(1, 1\) of Y lies in conv"):
        relco.solve([(0, 0), (2, 0), (0, 2)], [(5, 5), (1, 1), (-1, 0)], method=method)


def test_that_point_is_named_in_the_users_coordinates():
    with pytest.raises(relco.InputError, match=r"\(1000, 1\) of Y"):
        relco.solve([(0, 0), (2000, 2)], [(1000, 1), (999, 1)])


def test_x_need_not_be_lattice_convex_against_a_finite_y():
    assert relco.solve([(0, 0), (2, 0)], [(1, 1), (1, -1)]).value == 2


def test_takes_arrays_and_matrices():
    assert relco.solve(np.array(SQUARE), box=2).value == 3
    assert relco.solve(sympy.Matrix(SQUARE), np.array([[2, 0], [-1, 0]])).value == 2


def test_hull_with_a_finite_y():
    assert relco.solve([(0, 0), (2, 0), (0, 2), (2, 2)], hull=True, radius=1).value == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"against": [(1, 2, 3)]}, "Y: point 1 has 3 coordinates, not 2"),
        ({"against": "ternary"}, "list of points or"),
        ({"radius": 1, "box": 1}, "only one of"),
        ({"radius": -1}, "radius must be at least 0"),
        ({"radius": 10**6}, "limit"),
        ({"epsilon": 0}, "positive rational"),
        ({"epsilon": "sqrt(2)"}, "positive rational"),
        ({"field": "complex"}, "rational"),
        ({"method": "guess"}, "no method 'guess'"),
        ({"method": "cover", "radius": 1}, "cover method needs"),
        ({"method": "plane", "radius": 1}, "plane method needs"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": "5"}, "time limit"),
        ({"seed": 0.5}, "seed"),
        ({"options": {"speed": 11}}, "no option 'speed'"),
        ({"start": 3}, "starting system"),
        ({"start": ([[1, 0]], [1])}, "starting system cannot be used"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(relco.InputError, match=message):
        relco.solve(SQUARE, **arguments)


def test_binary_needs_a_binary_set():
    with pytest.raises(relco.InputError, match=r"\(0, 2\)"):
        relco.solve([(0, 2)], "binary")


@pytest.mark.parametrize("scope", [{}, {"radius": 2}])
def test_a_start_is_kept_when_there_is_no_time(scope):
    start = relco.constructions.cube(4)
    result = relco.solve(shapes.cube(4), start=start, time_limit=0, **scope)
    assert result.upper == 5
    assert relco.verify(result.certificate)


def test_progress_narrows_to_the_answer():
    seen = []
    relco.solve(shapes.cube(4), radius=1, progress=lambda *bounds: seen.append(bounds))
    lowers, uppers = zip(*(bounds for bounds in seen if bounds[1] is not None))
    assert list(lowers) == sorted(lowers)
    assert list(uppers) == sorted(uppers, reverse=True)
    assert seen[-1] == (5, 5)


@pytest.mark.parametrize("method", ["auto", *MODELS])
@pytest.mark.parametrize("stop", ["time limit", "interrupted"])
def test_a_stopped_search_returns_a_checked_interval(method, stop):
    X, limit = shapes.cube(7), 0.3
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))

    def interrupt_soon(lower, upper):
        if upper is not None and timer.ident is None:
            timer.start()

    if stop == "time limit":
        result = relco.solve(X, radius=1, method=method, time_limit=limit)
    else:
        result = relco.solve(X, radius=1, method=method, progress=interrupt_soon)
    assert result.status == stop
    assert 1 <= result.lower < result.upper
    assert relco.verify(result.certificate).upper == result.upper
    assert relco.solve(SQUARE, radius=1, method=method).value == 3


def test_ctrl_c_during_garbage_collection_is_not_lost():
    class Garbage:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    seen, hook = [], sys.unraisablehook

    def interrupt_once(lower, upper):
        if upper is not None and not seen:
            seen.append(upper)
            Garbage()

    result = relco.solve(shapes.cube(7), radius=1, progress=interrupt_once)
    assert result.status == "interrupted"
    assert result.lower < result.upper <= seen[0]
    assert sys.unraisablehook is hook


def test_auto_covers_a_large_cube_only_for_many_points():
    X = shapes.simplex(17)
    few, many = relco.solve(X, [(1,) * 17]), relco.solve(X, "binary")
    assert (few.method, few.value) == ("colouring", 1)
    assert (many.method, many.value) == ("cover", 1)


def test_a_new_method_is_one_line_of_the_table(monkeypatch):
    line = table.Method("twin", "methods.colouring:colouring")
    monkeypatch.setattr(table, "TABLE", (line, *table.TABLE))
    result = relco.solve("simplex:3", radius=1)
    assert (result.method, result.value) == ("twin", 3)
