"""What the theorems of `relco.bounds` give a search: its start, or its result if it is stopped."""

from __future__ import annotations

from relco.bounds.invariants import Invariants
from relco.bounds.theorems.known import best_lower, known_relaxation
from relco.bounds.theorems.table import Needs
from relco.geometry.systems.system import System
from relco.search.state import SearchState


def apply_theorems(state: SearchState, X: Invariants) -> None:
    """Report the best construction for X and, over all of Z^d, the best lower bound.

    A relaxation in all of Z^d cuts off any finite Y too. The theorems know no margin and no sign,
    so a problem that has one of these gets nothing.
    """
    problem = state.problem
    if problem.epsilon or problem.monotone:
        return
    if problem.against is not None:
        if (system := known_relaxation(X, "rational")) is not None:
            state.adopt(_without_equations(system))
        return
    if (system := known_relaxation(X, problem.field)) is not None:
        state.adopt(system)
    if not state.closed:
        state.bound(*best_lower(X, problem.field))


def apply_hull_theorems(state: SearchState, X: Invariants) -> None:
    """Over all of Z^d, report the constructions that need the facets too, as `bounds` does."""
    problem = state.problem
    if not problem.epsilon and (system := known_relaxation(X, problem.field, Needs.CONVEXITY)):
        state.adopt(system)


def _without_equations(system: System) -> System:
    """The system with each equation as two inequalities, since rc(X, Y) counts those."""
    if not system.C:
        return system
    opposite = tuple(tuple(-value for value in a) for a in system.C)
    return System(
        (*system.A, *system.C, *opposite),
        (*system.b, *system.f, *(-value for value in system.f)),
        source=system.source,
        established=system.established,
    )
