"""Each search on its own, since in `solve` another may answer first."""

from itertools import islice
from random import Random

import numpy as np
import pytest

import relco
from relco import PointSet
from relco.geometry.neighbourhood import ball
from relco.geometry.polyhedra.separation import Conflict
from relco.geometry.shapes import simplex
from relco.geometry.systems.system import from_rows
from relco.proofs.certificate import Certificate
from relco.proofs.evidence.branched_conflicts import BranchedConflict, excludes
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.problem import Problem
from relco.search.lower.bounded_conflicts import BoundedConflicts
from relco.search.lower.set_cover import listed_rows as set_cover
from relco.search.rows.one_row import bounded_row, finish
from relco.search.rows.targets import Targets
from relco.search.state import SearchState
from relco.search.upper.integer_rows import LocalSearch
from tests.search.bounded_oracle import cut_sets, fewest_rows, instance


def targets_of(X, Y, C):
    state = SearchState(Problem(PointSet(X), PointSet(Y), max_coefficient=C))
    state.bound(1, Conflicts((), (Y[0],)))
    return Targets(state, None)


def closed_by(steps, state):
    for _ in islice(steps, 100_000):
        if state.closed:
            break
    assert state.closed
    system = from_rows(state.rows, state.problem.points.dimension)
    verdict = relco.verify(Certificate(state.problem, *state.proved, system).to_json())
    assert verdict.valid and verdict.standalone
    return state.upper


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("search", [set_cover.steps, lambda t: BoundedConflicts(t).steps()])
def test_each_exact_search_agrees_with_a_set_cover_and_is_verified(search, seed, monkeypatch):
    monkeypatch.setattr(set_cover, "_WHOLE", 20)
    monkeypatch.setattr(set_cover, "_FIRST_POINTS", 6)
    targets = targets_of(*instance(seed))
    assert closed_by(search(targets), targets.state) == fewest_rows(*instance(seed))


def test_the_set_cover_branches_where_its_linear_program_is_too_weak():
    X, Y = list(simplex(4)), list(ball(simplex(4), 1))
    targets = targets_of(X, Y, 1)
    assert closed_by(set_cover.steps(targets), targets.state) == fewest_rows(X, Y, 1)
    assert len(targets.state.evidence.steps) > 1


@pytest.mark.parametrize("seed", range(6))
def test_the_local_search_reaches_the_optimum(seed):
    targets = targets_of(*instance(seed))
    state, search = targets.state, LocalSearch(targets)
    state.lower = fewest_rows(*instance(seed))
    list(search.complete([]))
    assert any(state.closed for _ in islice(search.steps(), 200))


def test_one_row_is_found_exactly_if_it_exists():
    kinds = set()
    for seed in range(20):
        X, Y, C = instance(seed)
        sets, problem = cut_sets(X, Y, C), targets_of(X, Y, C).state.problem
        box, random = ((-C, C),) * len(X[0]), Random(seed)
        for _ in range(15):
            points = random.sample(Y, min(len(Y), random.randint(2, 3)))
            found = finish(bounded_row(np.array(X), np.array(points), box))
            kinds.add(type(found))
            assert isinstance(found, tuple) == any(cut.issuperset(points) for cut in sets)
            if isinstance(found, tuple):
                assert max(map(abs, found)) <= C
                assert min(np.array(points) @ found) > max(np.array(X) @ found)
            else:
                assert set(found.points) <= set(points)
                assert excludes(found, box) if type(found) is Conflict else found.holds(problem)
    assert kinds == {tuple, Conflict, BranchedConflict}
