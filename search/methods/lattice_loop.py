"""The paper's iterative method: a model for a finite Y, repeated until it holds on all of Z^d."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from relco.geometry.affine import AffineMap
from relco.geometry.points import PointSet
from relco.geometry.polyhedra.reduction import reduce
from relco.proofs.problem import Problem
from relco.search.rows.first_system import first_system
from relco.search.state import SearchState
from relco.support import clock

Method = Callable[[SearchState], None]


def with_margin(problem: Problem, margin: Fraction) -> Problem:
    """The problem that a model with this margin solves: rc_ε in place of rc.

    The exception is a set that is searched in other coordinates, because it is skewed or not
    full-dimensional. A margin in those coordinates says nothing about rc_ε(X), so the problem stays
    as it is, and `iterated` takes no lower bound from the model.
    """
    if problem.against is None and not problem.epsilon:
        reduction = reduce(problem.points)
        axes = AffineMap.identity(problem.points.dimension).matrix
        if reduction.equations or reduction.straightening.matrix != axes:
            return problem
    return replace(problem, epsilon=margin)


def iterated(model: Method, margin: Fraction) -> Method:
    """Turn a model for a finite Y into a method for the whole lattice.

    The model is solved on the points near X, the lattice points that its answer lets in are added,
    and so on. Its lower bounds are on rc_ε. If the problem has no margin they are discarded, and
    the colouring method closes any gap that is left.
    """

    def iterate(state: SearchState) -> None:
        first_system(state)
        while not state.closed and _adds_points(state, model, margin):
            clock.tick()
        if not state.closed and not state.problem.epsilon:
            from relco.search.methods.colouring import colouring

            colouring(state)

    return iterate


def _adds_points(state: SearchState, model: Method, margin: Fraction) -> bool:
    """Solve the model on the state's points, and say whether its answer let in new ones."""
    problem = replace(state.problem, against=PointSet(state.Y), epsilon=margin)
    finite = SearchState(problem, state.seed)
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
