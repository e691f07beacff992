"""A run that closes has the same rows, however the clock runs."""

import itertools
import random
import time

import pytest

import relco
from relco.search import SBox, solve_sbox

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
