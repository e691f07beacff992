"""The portfolio of the method 'cover': several searches, each with its share of the processor."""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import closing, suppress
from itertools import islice

import numpy as np

from relco.geometry.truth_tables import Array, closure, point_set
from relco.proofs.evidence.covering import Covering, Trades
from relco.proofs.problem import Problem
from relco.proofs.stars import Stars
from relco.search import scheduler

# `jit.ready` tells from the modules of kernels named here whether its cache is up to date.
from relco.search.kernels.cover import row_fitting, simplex
from relco.search.lower import dual_bound
from relco.search.lower.branch_and_price.tree import BranchAndPrice, suits
from relco.search.rows.cube import Cube
from relco.search.scheduler import Steps, Task
from relco.search.state import SearchState
from relco.search.upper.row_swaps import LocalSearch
from relco.support import clock

# The shares of the processor: for systems, for rounding them to integers, and for lower bounds.
_LOCAL_SEARCH, _SUBMISSIONS, _BOUNDS = 1.0, 0.1, 2.5
# The shares of the searches that give both bounds, but that are the best only on a few problems.
_SMALL_TREE, _COLOURING = 0.5, 0.6
# The share of the colouring method once the lower bound has needed branching.
_COLOURING_FIRST = 20.0
# It is skipped beyond these lower bounds, where the set-cover dual is better.
_COLOURING_ROWS, _COLOURING_ROWS_AFTER_BRANCHING = 10, 24
# Its turns are long. Where branch and price runs, it waits for this work of the local search.
_COLOURING_DELAY = 5000.0
# The usual work of a step: with nothing to do, of the local search, and of the lower bounds.
_IDLE, _LOCAL_STEP, _BOUND_STEP = 0.2, 1.0, 1.6
# A step of the lower bounds grows with Y beyond this size, but at most by this factor.
_USUAL_POINTS, _MOST_GROWTH = 900, 3.0
# The work of rounding and checking one row.
_SUBMITTED_ROW = 0.2
# With a first system of up to so many rows, branch and price gives the first bounds too.
_FEW_ROWS = 250
# The rounds of the first-order method after which its dual values can guide the local search.
_ROUGH_ROUNDS = 8
# Steps of the search for a hiding set before better bounds are tried.
_FIRST_HIDING_STEPS = 60
# The seconds past the deadline for rounding the last cover to integer rows.
_LAST_SUBMISSION = 0.3


def run_portfolio(
    state: SearchState, cube: Cube, stars: Stars, order: Array, small_tree: Steps | None
) -> None:
    """Run until the bounds meet."""
    space = row_fitting.workspace(cube.inside, cube.outside, state.seed)
    local = LocalSearch(state, cube, space, np.array(stars.centres, np.int64))
    colourings = _colourings(state)
    bound_step = _BOUND_STEP * min(max(1.0, len(order) / _USUAL_POINTS), _MOST_GROWTH)
    colouring = Task(colourings, _COLOURING, _IDLE, _COLOURING_DELAY * suits(cube))
    tasks = [
        Task(local.steps(), _LOCAL_SEARCH, _LOCAL_STEP),
        Task(_submissions(local), _SUBMISSIONS, _IDLE),
        Task(_lower_bounds(state, cube, stars, order, local), _BOUNDS, bound_step),
        *([] if small_tree is None or suits(cube) else [Task(small_tree, _SMALL_TREE, _IDLE)]),
        colouring,
    ]

    def between() -> None:
        if local.best is not None and local.best <= state.lower:
            local.report()
        if _has_branched(state) and colouring.share == _COLOURING and colouring.spent < math.inf:
            colouring.share, colouring.spent = _COLOURING_FIRST, min(task.spent for task in tasks)
        if not state.closed:
            clock.tick()
            # The search ends early enough to submit its last cover.
            if clock.remaining() <= 1.5 * local.seconds_to_report - _LAST_SUBMISSION:
                raise clock.OutOfTime

    try:
        scheduler.run(state, tasks, between)
    finally:
        colourings.close()
        with suppress(clock.OutOfTime), clock.grace(clock.remaining() + _LAST_SUBMISSION):
            local.report()


def _submissions(local: LocalSearch) -> Steps:
    """Submit the covers of the local search. At first they come faster than they can be checked."""
    while True:
        rows = local.best or 0
        local.report()
        yield _IDLE + rows * _SUBMITTED_ROW


def _lower_bounds(
    state: SearchState, cube: Cube, stars: Stars, order: Array, local: LocalSearch
) -> Steps:
    """The searches for lower bounds that suit the problem, from the cheapest to the strongest.

    Their dual values or their columns also fill the pool of the local search.
    """
    hiding = dual_bound.hiding_set_bounds(state, stars.valid, order, local.space)
    graphs, few_rows = None, (state.upper or 0) <= _FEW_ROWS
    if not (suits(cube) and few_rows):
        yield from islice(hiding, _FIRST_HIDING_STEPS)
        graphs = yield from dual_bound.star_graphs(local.space, local.centres)
    if graphs is not None:
        fractional = dual_bound.FractionalCover(state, cube, graphs)
        for _ in fractional.steps():
            local.duals = fractional.duals if fractional.rounds >= _ROUGH_ROUNDS else None
            yield None
        local.duals = fractional.duals
    if suits(cube):
        yield from BranchAndPrice(state, cube, order, local.receive).steps()
    if graphs is None or isinstance(state.evidence, Trades):
        yield from hiding


def _colourings(state: SearchState) -> Generator[float | None, None, None]:
    """Run the colouring method turn by turn, and rest while it is of no use."""
    from relco.search.methods.colouring import colouring_steps

    with closing(colouring_steps(state)) as steps:
        while state.lower <= _COLOURING_ROWS_AFTER_BRANCHING:
            is_useful = state.lower <= _COLOURING_ROWS or _has_branched(state)
            yield next(steps, math.inf) if is_useful else None


def _has_branched(state: SearchState) -> bool:
    """Whether the lower bound is above the fractional cover, so that the next is over 1 above it.

    Branch and price needs thousands of nodes for such a gap, where clause learning takes seconds.
    """
    return isinstance(state.evidence, Covering) and len(state.evidence.steps) > 1


def warm_up() -> None:
    """Call every kernel once, on a small game and on a small set."""
    inside = np.array([x in (0b0011, 0b1100) for x in range(16)])
    for cube in Cube(4, inside, ~closure(inside), monotone=True), Cube(4, inside, ~inside):
        X, Y = point_set(inside), point_set(cube.outside)
        state = SearchState(Problem(X, Y, monotone=cube.monotone), 0)
        stars, order = Stars(inside, cube.monotone), np.flatnonzero(cube.outside)
        with clock.grace(math.inf):
            state.bound(1, Trades((int(order[0]),)))
            space = row_fitting.workspace(cube.inside, cube.outside, 0)
            local = LocalSearch(state, cube, space, np.array(stars.centres, np.int64))
            for _ in islice(_lower_bounds(state, cube, stars, order, local), 200):
                pass
            for _ in islice(local.steps(), 20):
                pass
    none = np.zeros(0, np.int64)
    simplex.optimize(np.zeros((1, 1), np.float32), none, none, 0, 0.0, 0.0)
