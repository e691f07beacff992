"""Relaxations in all of Z^d: solve on a small Y, add the lattice points that get in, repeat."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from relco.errors import InputError
from relco.geometry.observer_sets.observers import require_lattice_convex
from relco.geometry.plane.polygon import turn
from relco.geometry.points import PointSet
from relco.geometry.polyhedra.hull import facets, hull_points
from relco.geometry.polyhedra.normaliz import most_facets
from relco.geometry.polyhedra.reduction import reduce
from relco.geometry.polyhedra.separation import Conflict, separate
from relco.geometry.systems.system import System, integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.theorems import dimension_bound
from relco.proofs.problem import Evidence, Problem
from relco.search.rows.first_system import first_system
from relco.search.rows.lattice_state import LatticeState
from relco.search.state import ReducedState, SearchState

Method = Callable[[SearchState], None]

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


def search(
    state: SearchState, method: Method | None, named: Callable[[str], None], name: str
) -> None:
    """Bound rc over Z^d by a method that takes a `LatticeState`, or None for the default.

    `named` is told which method runs, where `name` leaves that open.
    """
    problem = state.problem
    if problem.epsilon:
        _bound_by_dimension(state)
        _apply(method, named, LatticeState(state, problem, None))
        return
    X, planar = problem.points, name in ("auto", "plane")
    if planar and X.dimension == 2 and any(turn(X[0], X[-1], point) for point in X):
        # Without a reduction, the coefficients are made small in the user's own coordinates.
        _solve_plane(state, named)
        return
    k = X.affine_dimension
    if name == "plane" and k > 2:
        raise InputError(f"the plane algorithm needs a set of dimension 2, not {k}")
    searching = k > 2 or (k == 2 and not planar)
    if searching and not _bound_by_dimension(state):
        # Here rc may be below rc_Q, and no finite Y need show it. So return what is known.
        from relco.bounds.invariants import Invariants
        from relco.search.methods.theorems import apply_theorems

        invariants = Invariants(X, problem.hull)
        apply_theorems(state, invariants)
        if invariants.family == "simplex" and name == "auto":
            from relco.search.methods import lifts

            named("construction" if state.closed else "lifts")
            if state.upper is None:
                state.adopt(invariants.facets)
            lifts.search(state, invariants)
        elif state.upper is not None and state.upper <= k + 1:
            named("construction")
        else:
            search(_RationalState(state), method, named, name)
        return
    reduction = reduce(X)
    state.equations, inner = reduction.equations, replace(problem, points=reduction.points)
    if searching:
        if problem.hull:
            inner = replace(inner, points=hull_points(inner.points), hull=False)
        if _has_small_hull(inner.points):
            ReducedState(state, inner, reduction).keep(integer_rows(facets(inner.points))[0])
        _apply(method, named, LatticeState(state, inner, reduction))
    elif k == 2:
        _solve_plane(ReducedState(state, inner, reduction), named)
    else:
        named("interval")
        _solve_line(ReducedState(state, inner, reduction))


def any_system(state: SearchState) -> None:
    """Give a search that was stopped early the bound by dimension, and the facets."""
    X = state.problem.points
    _bound_by_dimension(state)
    if state.problem.epsilon:
        first_system(LatticeState(state, state.problem, None))
    elif _has_small_hull(X) or (state.upper is None and len(X) <= _FEW_POINTS):
        rows, state.equations = integer_rows(facets(X))
        state.keep(rows)


def _has_small_hull(X: PointSet) -> bool:
    k = X.affine_dimension
    return k <= 4 or most_facets(len(X), k) * len(X) <= _SMALL_HULL


def _apply(method: Method | None, named: Callable[[str], None], state: SearchState) -> None:
    if method is None:
        from relco.search.methods.colouring import colouring

        method = colouring
        named("colouring")
    method(state)


def _bound_by_dimension(state: SearchState) -> bool:
    found = dimension_bound(state.problem)
    if found is not None:
        state.bound(*found)
    return found is not None


class _RationalState(ReducedState):
    """The search for rc_Q within one for rc. Only conflicts bound both from below."""

    def __init__(self, outer: SearchState) -> None:
        super().__init__(outer, replace(outer.problem, field="rational"), None)
        outer.equations = reduce(outer.problem.points).equations

    def adopt(self, system: System) -> None:
        self._outer.adopt(system)

    def bound(self, value: int, evidence: Evidence) -> None:
        if isinstance(evidence, Conflicts):
            super().bound(value, evidence)
        else:
            SearchState.bound(self, value, evidence)


def _solve_plane(state: SearchState, named: Callable[[str], None]) -> None:
    from relco.search.plane import plane

    named("plane")
    plane(state)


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
