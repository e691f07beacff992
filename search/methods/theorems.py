"""What the theorems of `relco.bounds` give a search: its start, or its result if it is stopped."""

from __future__ import annotations

from relco.bounds.invariants import Invariants
from relco.bounds.theorems.known import best_lower, known_relaxation
from relco.bounds.theorems.table import Needs
from relco.geometry.systems import domain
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
            if system.C:  # rc(X, Y) counts an equation as two inequalities.
                A, b = zip(*domain.inequalities(system))
                system = System(A, b, source=system.source, established=system.established)
            state.adopt(system)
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
