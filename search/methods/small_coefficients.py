"""The method for rows with small coefficients: its searches, and their shares of the work."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import partial

from relco.bounds.invariants import Invariants
from relco.bounds.theorems.known import best_lower, known_relaxation
from relco.errors import InputError, RelcoWarning
from relco.geometry.exact.surds import format_number
from relco.geometry.polyhedra.reduction import reduce, with_smaller_entries
from relco.geometry.systems.system import Row
from relco.proofs.evidence.theorems import dimension_bound
from relco.search import scheduler
from relco.search.lower.bounded_conflicts import BoundedConflicts
from relco.search.lower.set_cover import listed_rows as set_cover
from relco.search.methods.relaxed import Relaxed, Solver
from relco.search.rows.targets import Targets
from relco.search.scheduler import Task
from relco.search.state import SearchState
from relco.search.upper.integer_rows import LocalSearch
from relco.support import clock

# Seconds past the time limit that the first system may take.
_GRACE = 0.3
# About what it takes to set up a search, in steps that cannot be stopped, for each coordinate of X.
_SECONDS_A_COORDINATE = 4e-6


def search(state: SearchState, method: str, solver: Solver) -> None:
    """Search until the bounds meet. `method` is the one for the problem without the bound."""
    problem = state.problem
    if problem.field != "rational":
        raise InputError("rows with bounded coefficients are integral, so the field is rational")
    with clock.grace(clock.remaining() + _GRACE):
        if (targets := _prepare(state)) is None:
            return
        unbounded = Relaxed(targets, partial(solver, method=method))
        unbounded.run()
        if state.closed:
            return
        local = LocalSearch(targets)
        first = _first_systems(unbounded, local)
        while state.upper is None:
            clock.tick()
            next(first)
    tasks = [
        Task(set_cover.steps(targets), share=6.0, usual=1.0),
        Task(first, share=8.0, usual=3.0),
        Task(local.steps(), share=4.0, usual=5.0),
        Task(BoundedConflicts(targets).steps(), share=0.5, usual=3.0),
        Task(unbounded.steps(local), share=1.0, usual=3.0),
    ]
    if not problem.monotone:
        tasks.append(Task(Relaxed(targets, solver, margin=True).steps(local), share=1.0, usual=3.0))
    scheduler.run(state, tasks)


def _prepare(state: SearchState) -> Targets | None:
    """Report the equations and what is known without a search. None if that settles it."""
    problem, reduction = state.problem, None
    assert problem.max_coefficient is not None
    if problem.against is None:
        _apply_theorems(state)
        reduction = reduce(problem.points)
        state.equations = _short_equations(reduction.equations, problem.max_coefficient)
        if found := dimension_bound(problem):
            state.bound(*found)
    if not state.lower:
        # Y is empty, or X is one point, which its equations describe.
        state.keep([])
    return None if state.closed else Targets(state, reduction)


def _apply_theorems(state: SearchState) -> None:
    """Adopt a construction, and stop with it if X is too large to search in the time left."""
    problem = state.problem
    X = Invariants(problem.points, problem.hull, problem.max_coefficient)
    known = known_relaxation(X, "rational")
    if known is None:
        return
    state.adopt(known)
    if len(problem.points) * problem.points.dimension * _SECONDS_A_COORDINATE > clock.remaining():
        state.bound(*best_lower(X, "rational"))
        raise clock.OutOfTime


def _first_systems(unbounded: Relaxed, local: LocalSearch) -> Iterator[None]:
    """Complete the unbounded system, and then build one from nothing, which may be shorter."""
    bounds = [a for a, _ in local.targets.bounds]
    yield from local.complete([*bounds, *(yield from unbounded.rounded())])
    yield from local.complete(bounds)


def _short_equations(equations: list[Row], limit: int) -> list[Row]:
    """The same affine hull, with smaller coefficients where some exceed the limit.

    X determines its equations, so the limit does not bind them. A warning says if it is missed.
    """

    rows = with_smaller_entries(equations, limit)
    if (largest := max((abs(v) for a, _ in rows for v in a), default=0)) > limit:
        warnings.warn(
            f"an equation of X has a coefficient of size {format_number(largest)}; "
            f"the bound of {limit:,} holds for the inequalities only",
            RelcoWarning,
            stacklevel=2,
        )
    return rows
