from itertools import islice, product

import numpy as np
import pytest

import relco
from relco.geometry import reduce, shapes
from relco.geometry.polyhedra.subgroups import subgroups
from relco.proofs.problem import Problem
from relco.search.methods import colouring, whole_lattice
from relco.search.rows.pool import Pool
from relco.search.state import SearchState
from relco.search.upper.orbit_search import symmetric_systems


@pytest.mark.parametrize("name", ["cube:3", "birkhoff:3", "box:2x3x4"])
def test_each_group_is_closed_and_keeps_the_set(name):
    X = reduce(name).points
    lifted = np.array([(*x, 1) for x in X])
    groups = subgroups(X, 8, seed=0)
    assert groups
    for group in groups:
        elements = {element.tobytes() for element in group}
        assert 2 <= len(elements) == len(group) <= 8
        assert {(g @ h).tobytes() for g, h in product(group, repeat=2)} == elements
        assert all(relco.PointSet((lifted @ g.T)[:, :-1]) == X for g in group)


def test_a_set_with_no_symmetry_has_no_group():
    X = relco.PointSet([(0, 0), (1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (0, 2)])
    assert subgroups(X, 8, seed=0) == []


@pytest.mark.parametrize(("X", "rows"), [(shapes.crosspolytope(3), 4), (shapes.tours(5), 6)])
def test_orbits_alone_find_a_shortest_relaxation(X, rows):
    def method(state):
        for _ in islice(symmetric_systems(Pool(state)), 3000):
            pass

    state = SearchState(Problem(X, None))
    whole_lattice.bound_by_dimension(state)
    whole_lattice.search(state, method)
    assert state.upper == rows
    A, b = zip(*state.rows)
    C, f = zip(*state.equations) if state.equations else ((), ())
    assert relco.check(X, relco.System(A, b, C, f)).valid


def test_solve_goes_on_from_a_symmetric_system(monkeypatch):
    monkeypatch.setattr(colouring, "_SYMMETRY_FIRST", 3)
    result = relco.solve("cuts:4", method="colouring")
    assert result.value == 7
    assert relco.verify(result).standalone
