"""Relaxations in all of Z^d: solve on a small Y, add the lattice points that get in, repeat."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from relco.geometry.observer_sets.observers import require_lattice_convex
from relco.geometry.points import PointSet
from relco.geometry.polyhedra.hull import facets, hull_points
from relco.geometry.polyhedra.normaliz import most_facets
from relco.geometry.polyhedra.reduction import reduce
from relco.geometry.polyhedra.separation import Conflict, separate
from relco.geometry.systems.system import integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.theorems import dimension_bound
from relco.proofs.problem import Evidence, Problem
from relco.search.rows.first_system import first_system
from relco.search.rows.lattice_state import LatticeState
from relco.search.state import ReducedState, SearchState

# The facets are the first incumbent if they are sure to be cheap: facets times points, at worst.
_SMALL_HULL = 3_000_000
# A search that is stopped with no system tries for the facets of so many points in any case.
_FEW_POINTS = 5000


def listed(problem: Problem) -> Problem:
    """The problem with X checked to be lattice-convex, or listed if it is a hull and must be."""
    X = problem.points
    if not problem.hull:
        require_lattice_convex(X)
        return problem
    if not problem.epsilon and (X.dimension <= 2 or X.affine_dimension <= 2):
        return problem
    return replace(problem, points=hull_points(X), hull=False)


def search(state: SearchState, method: Callable[[SearchState], None]) -> None:
    """Bound rc over Z^d by a method, in the coordinates of a reduced basis."""
    problem, X = state.problem, state.problem.points
    if problem.epsilon:
        method(LatticeState(state, problem, None))
        return
    if state.method == "plane" and X.affine_dimension == X.dimension == 2:
        # Without a reduction, the coefficients are made small in the user's own coordinates.
        method(state)
        return
    reduction = reduce(X)
    state.equations, inner = reduction.equations, replace(problem, points=reduction.points)
    if X.affine_dimension < 2:
        state.method = "interval"
        _solve_line(ReducedState(state, inner, reduction))
    elif state.method == "plane":
        method(ReducedState(state, inner, reduction))
    else:
        if problem.hull:
            inner = replace(inner, points=hull_points(inner.points), hull=False)
        if _has_small_hull(inner.points):
            ReducedState(state, inner, reduction).keep(integer_rows(facets(inner.points))[0])
        method(LatticeState(state, inner, reduction))


def search_rational_rows(state: SearchState, method: Callable[[SearchState], None]) -> None:
    """The search for rc_Q, where the problem is rc."""
    state.equations = reduce(state.problem.points).equations
    rational = _RationalState(state, replace(state.problem, field="rational"), None)
    bound_by_dimension(rational)
    search(rational, method)


def any_system(state: SearchState) -> None:
    """Give a search that was stopped early the bound by dimension, and the facets."""
    X = state.problem.points
    bound_by_dimension(state)
    if state.problem.epsilon:
        first_system(LatticeState(state, state.problem, None))
    elif _has_small_hull(X) or (state.upper is None and len(X) <= _FEW_POINTS):
        rows, state.equations = integer_rows(facets(X))
        state.keep(rows)


def _has_small_hull(X: PointSet) -> bool:
    k = X.affine_dimension
    return k <= 4 or most_facets(len(X), k) * len(X) <= _SMALL_HULL


def bound_by_dimension(state: SearchState) -> bool:
    """Report the bound dim X + 1, and say whether it is a theorem for this problem."""
    if found := dimension_bound(state.problem):
        state.bound(*found)
    return found is not None


class _RationalState(ReducedState):
    """Of the lower bounds on rc_Q, only conflicts bound rc too."""

    def bound(self, value: int, evidence: Evidence) -> None:
        if isinstance(evidence, Conflicts):
            super().bound(value, evidence)
        else:
            SearchState.bound(self, value, evidence)


def _solve_line(state: SearchState) -> None:
    X = state.problem.points
    if X.dimension == 0:
        state.keep([])
        return
    (low,), (high,) = X[0], X[-1]
    ends = (low - 1,), (high + 1,)
    conflict = separate([X[0], X[-1]], ends)
    assert isinstance(conflict, Conflict)
    state.keep([((-1,), -low), ((1,), high)])
    state.bound(2, Conflicts((conflict,), ends))
