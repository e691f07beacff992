"""A run that closes has the same rows, however the clock runs."""

import itertools
import pkgutil
import random
import time
import warnings
from importlib import import_module

import pytest

import relco
from relco.search import SBox, solve_sbox
from relco.search.kernels import jit

PRESENT = [int(digit, 16) for digit in "C56B90AD3EF84712"]
RUNS = {
    "cover": lambda: solve_sbox(PRESENT, kind="lat", weighted=True),
    "small coefficients": lambda: relco.solve(SBox(PRESENT).points(), "binary", max_coefficient=1),
    "bounded, in the lattice": lambda: relco.solve("cuts:4", max_coefficient=1, theorems=False),
    "colouring": lambda: relco.solve("tours:5", theorems=False),
}


@pytest.mark.parametrize("name", RUNS)
def test_a_fast_a_slow_and_an_uneven_clock(name, monkeypatch):
    expected, draw = RUNS[name](), random.Random(0)
    for pace in (lambda: 1e-3, lambda: 1e-9, lambda: draw.random() ** 20 / 100):
        readings = itertools.accumulate(iter(pace, None))
        with monkeypatch.context() as patch:
            for clock in ("monotonic", "perf_counter", "thread_time", "process_time"):
                patch.setattr(time, clock, readings.__next__)
            found = RUNS[name]()
        assert found.value and found.relaxation == expected.relaxation


@pytest.mark.parametrize(
    "arguments",
    [{"X": "cube:3"}, {"X": "cube:3", "max_coefficient": 2}, {"X": "simplex:3", "radius": 2}],
)
def test_kernels_that_are_not_yet_compiled_give_the_same_rows(arguments, monkeypatch):
    for group in jit.GROUPS:
        jit.ready(group)
    expected = relco.solve(**arguments, theorems=False)
    monkeypatch.setattr(jit, "load", lambda name: False)
    with warnings.catch_warnings(action="ignore", category=relco.RelcoWarning):
        found = relco.solve(**arguments, theorems=False)
    assert found.value and found.relaxation == expected.relaxation


def test_relco_compile_knows_every_group_of_kernels():
    modules = pkgutil.walk_packages(relco.search.__path__, "relco.search.")
    names = {module.name for module in modules if hasattr(import_module(module.name), "warm_up")}
    assert names == set(jit.GROUPS)
