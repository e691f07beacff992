"""`solve`: from a user's arguments to a problem, a method and a result."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import inf
from typing import Any, Literal

from relco.errors import RelcoError, RelcoWarning
from relco.geometry import neighbourhood
from relco.geometry.arguments import as_given, as_points
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Points
from relco.geometry.polyhedra.hull import hull_points
from relco.geometry.systems import domain
from relco.geometry.systems.system import System, SystemLike, from_rows, labelled
from relco.proofs.certificate import as_margin, certify
from relco.proofs.problem import Problem
from relco.proofs.result import Result, Status, recording
from relco.search import scheduler
from relco.search.kernels import jit
from relco.search.methods.driver import Search
from relco.search.methods.table import METHODS
from relco.search.state import Progress, SearchState
from relco.support import clock
from relco.support.arguments import Field, as_field, require_at_most_one
from relco.support.messages import count

__all__ = ["METHODS", "solve", "solve_problem"]

# A search that ran to its end mentions the compiler only if it lost more seconds than this.
_NOTICEABLE = 2.0
# With a symmetry, the search without it gets so much work, and at most so many seconds.
_FREE_WORK, _FREE_SECONDS = 5000.0, 30.0


def solve(
    X: Points,
    against: Points | Literal["binary"] | None = None,
    *,
    radius: int | None = None,
    box: int | None = None,
    hull: bool = False,
    epsilon: Fraction | float | str | None = None,
    max_coefficient: int | None = None,
    field: Field = "rational",
    method: str = "auto",
    time_limit: float | None = None,
    start: SystemLike | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    options: Mapping[str, Any] | None = None,
    theorems: bool = True,
    symmetry: Any = None,
) -> Result:
    """The fewest inequalities that hold on X and cut off all other lattice points, or those of Y.

    Over all of Z^d, X must be lattice-convex and equations are free. With `against`, `radius` or
    `box` the answer is rc(X, Y), which counts inequalities only.

    Args:
        X: The points, a description, or a name such as "matchings:20". A described set is listed
            only if the theorems leave its value open.
        against: The points Y, or "binary" for the rest of {0,1}^d. Points of X in Y are dropped.
        radius: Y is the lattice points within this l1-distance of X.
        box: Y is the box B_t = {-t, ..., t}^d for this t.
        hull: X is all lattice points of the convex hull of the points given.
        epsilon: Compute rc_ε, where the rows keep this distance from the points that they cut off.
        max_coefficient: Allow only integer coefficients of at most this size. The right-hand
            sides, and the equations of X over all of Z^d, are not bounded.
        field: "rational" for rc_Q or "real" for rc. Against a finite Y the two are equal.
        method: "auto", "colouring", "cover" (0/1 sets), "plane", or one of the paper's models:
            "compact", "column-generation" and "hybrid". Those use ε = 1/1000 unless given one.
        time_limit: Seconds. When they end, or on Ctrl-C, the result is an interval. To let Ctrl-C
            end a loop over `solve`, call `Result.raise_if_interrupted` on each result.
        start: A relaxation to begin with, as a `System`, a `Result`, a pair (A, b) or sympy
            inequalities.
        seed: The same seed gives the same result, unless the search is stopped.
        progress: A function that is called with the two bounds whenever one improves.
        options: Switches of the method, such as {"hiding_cuts": False}.
        theorems: With False the search uses no construction, and no lower bound but that by the
            dimension. Benchmarks of the search and tests of the theorems need that.
        symmetry: Seek only systems that these permutations of the coordinates map to themselves,
            given in cycles as "(1 2 3 4 5)" or "(1 2), (3 4)". The lower bound stays that of the
            unrestricted problem.

    Returns:
        The bounds, the best system, and a certificate for both. A search that is stopped returns
        within a second, with the best construction and bound that are known if those are better.

    Raises:
        InputError: If an argument is malformed, or no system exists: X is not lattice-convex, a
            point of Y lies in conv(X), or no row within `max_coefficient` cuts off some point.
        LimitError: If X or Y has too many points to list.

    Warns:
        RelcoWarning: If the search was slowed by compiling, as the first after installation is.

    References:
        Averkov, Hojny and Schymura, Computational Aspects of Relaxation Complexity.

    Examples:
        >>> solve([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], radius=2).value
        3
    """
    began, seconds = time.perf_counter(), clock.as_seconds(time_limit)
    keeps_description = all(given is None for given in (against, radius, box, epsilon, symmetry))
    X = (
        as_given if keeps_description and theorems and method == "auto" and not hull else as_points
    )(X)
    field = as_field(field)
    require_at_most_one(against=against, radius=radius, box=box)
    margin = None if epsilon is None else as_margin(epsilon)
    if max_coefficient is not None:
        max_coefficient = as_integer(max_coefficient, "the largest coefficient", 1)
    require_at_most_one(epsilon=epsilon, max_coefficient=max_coefficient)
    problem = Problem(X, None, margin, field, bool(hull), max_coefficient=max_coefficient)
    state = SearchState(problem, as_integer(seed, "the seed", 0), progress)
    if against is not None or radius is not None or box is not None:
        X = hull_points(problem.points) if hull else problem.points
        Y = neighbourhood.outside(X, against, radius, box)
        state.problem = replace(problem, points=X, against=Y, hull=False)
    with ExitStack() as stack:
        if not theorems:
            from relco.bounds.theorems.known import without_theorems

            stack.enter_context(without_theorems())
        if symmetry is None:
            search = Search(state, method, options or {})
            run = partial(search.run, start, solve_problem)
            return solve_state(state, run, began, seconds, wind_up=search.wind_up)
        require_at_most_one(symmetry=symmetry, epsilon=epsilon, start=start)
        return _symmetric(state, symmetry, seconds, method, options)


def _symmetric(
    state: SearchState,
    symmetry: Any,
    seconds: float | None,
    method: str,
    options: Mapping[str, Any] | None,
) -> Result:
    """A short search without the symmetry gives the lower bound, and the orbits the upper one."""
    from relco.geometry.polyhedra.permutations import as_permutations
    from relco.search.methods import symmetric

    if (problem := state.problem).hull:
        problem = state.problem = replace(problem, points=hull_points(problem.points), hull=False)
    generators = as_permutations(symmetry, [problem.points, *filter(None, [problem.against])])
    share = min(_FREE_SECONDS, inf if seconds is None else seconds / 3)
    with recording(), scheduler.budget(_FREE_WORK):
        free = solve_problem(
            problem, method=method, time_limit=share, seed=state.seed, options=options
        )
    state.problem, state.method = free.certificate.problem, "symmetric"
    state.bound(free.certificate.lower, free.certificate.evidence)

    def run() -> None:
        free.raise_if_interrupted()
        symmetric.search(state, generators)

    return solve_state(state, run, time.perf_counter() - free.seconds, seconds)


def solve_problem(
    problem: Problem,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    start: SystemLike | None = None,
    options: Mapping[str, Any] | None = None,
    names: Sequence[str] | None = None,
) -> Result:
    """`solve` for a problem that is already stated. `names` are those of the variables."""
    state = SearchState(problem, as_integer(seed, "the seed", 0), progress)
    seconds, search = clock.as_seconds(time_limit), Search(state, method, options or {})
    run = partial(search.run, start, solve_problem)
    return solve_state(state, run, time.perf_counter(), seconds, names, search.wind_up)


def solve_state(
    state: SearchState,
    run: Callable[[], None],
    began: float,
    seconds: float | None,
    names: Sequence[str] | None = None,
    wind_up: Callable[[], None] = lambda: None,
) -> Result:
    """Run a search until it ends or is stopped, and turn its state into a result."""
    status: Status = "open"
    lost = jit.seconds_lost()
    try:
        with clock.limit(None if seconds is None else seconds - (time.perf_counter() - began)):
            run()
    except (clock.OutOfTime, KeyboardInterrupt) as stop:
        status = "time limit" if isinstance(stop, clock.OutOfTime) else "interrupted"
        wind_up()
    lost = jit.seconds_lost() - lost
    if lost > _NOTICEABLE or (lost and status == "time limit" and not state.closed):
        warnings.warn(
            "this search was slowed because relco is compiling its inner loops, which takes "
            "up to a minute, once after installation. Later searches will be faster",
            RelcoWarning,
            stacklevel=3,
        )
    assert state.evidence is not None and state.proved is not None
    if state.upper is not None and state.lower > state.upper:
        raise RelcoError(f"the bounds cross, {state.lower} > {state.upper}; this is a bug")
    system = _system(state, names)
    return Result(
        lower=state.lower,
        upper=state.upper,
        relaxation=system,
        lower_basis=state.evidence.basis,
        lower_reason=state.evidence.describe() if state.lower else "0 needs no proof",
        quantity=state.problem.quantity,
        epsilon=state.problem.epsilon,
        status="optimal" if state.closed and status != "interrupted" else status,
        method=state.method,
        seconds=time.perf_counter() - began,
        certificate=certify(state.problem, *state.proved, system),
    )


def _system(state: SearchState, names: Sequence[str] | None) -> System | None:
    """The incumbent, labelled with where it holds and how that is known."""
    problem, system = state.problem, state.ready_made
    if state.rows is not None and len(state.rows) == state.upper:
        Y = problem.against
        scope = "in all of the lattice" if Y is None else f"on {count(len(Y), 'point')} of Y"
        system = from_rows(
            sorted(state.rows),
            problem.given.dimension,
            state.equations,
            against=Y,
            source=f"search ({state.method})",
            established=f"checked exactly {scope}",
        )
    if system is not None and problem.against is not None:
        box = domain.of_separation(problem.points, problem.against, problem.monotone)
        system = labelled(system, against=problem.against, **box)
    return system if system is None or names is None else labelled(system, names=names)
