"""The paper's iterative method: a model for a finite Y, repeated until it holds on all of Z^d."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from relco.geometry.affine import AffineMap
from relco.geometry.points import PointSet
from relco.geometry.polyhedra.reduction import reduce
from relco.proofs.problem import Problem
from relco.search import mip
from relco.search.rows.first_system import first_system
from relco.search.state import SearchState
from relco.support import clock

Model = Callable[[SearchState], None]


def with_margin(problem: Problem) -> Problem:
    """The problem that a model solves: rc_ε in place of rc.

    The exception is a set that is searched in other coordinates, because it is skewed or not
    full-dimensional. A margin in those coordinates says nothing about rc_ε(X), so the problem stays
    as it is, and `search` takes no lower bound from the model.
    """
    if problem.against is None and not problem.epsilon:
        reduction = reduce(problem.points)
        axes = AffineMap.identity(problem.points.dimension).matrix
        if reduction.equations or reduction.straightening.matrix != axes:
            return problem
    return replace(problem, epsilon=problem.epsilon or mip.DEFAULT_EPSILON)


def search(model: Model, state: SearchState) -> None:
    """Solve a model. Over the whole lattice, add the points that its answer lets in, and repeat.

    Its lower bounds are on rc_ε. If the problem has no margin they are discarded, and the colouring
    method closes any gap that is left.
    """
    first_system(state)
    if state.problem.against is not None:
        model(state)
        return
    while not state.closed and _adds_points(state, model):
        clock.tick()
    if not state.closed and not state.problem.epsilon:
        from relco.search.methods.colouring import colouring

        colouring(state)


def _adds_points(state: SearchState, model: Model) -> bool:
    """Solve the model on the state's points, and say whether its answer let in new ones."""
    finite = SearchState(with_margin(replace(state.problem, against=PointSet(state.Y))), state.seed)
    finite.lower = state.lower
    finite.submit(state.rows or ())
    first_system(finite)
    assert state.upper is not None
    try:
        if not finite.closed:
            model(finite)
    finally:
        bound = min(finite.lower, state.upper)
        if state.problem.epsilon and finite.evidence is not None and bound > state.lower:
            state.bound(bound, finite.evidence)
    shorter = finite.rows is not None and len(finite.rows) < state.upper
    return shorter and not state.submit(finite.rows or ())
