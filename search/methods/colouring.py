"""The default method: rc(X, Y) as a colouring of Y, exactly and with no margin."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count, islice

import numpy as np

from relco.geometry.points import PointSet
from relco.geometry.polyhedra.reduction import reduce
from relco.geometry.shapes import unit
from relco.search import scheduler
from relco.search.lower.pool_conflicts import PoolConflicts
from relco.search.rows.pool import Pool
from relco.search.state import ReducedState, SearchState
from relco.search.upper.orbit_search import symmetric_systems
from relco.search.upper.polishing import polish
from relco.search.upper.row_moves import LocalSearch
from relco.support.threads import one_thread

# Points that lie farther apart than this are LLL-reduced first, for the sake of floating point.
_WIDE = 100
# Turn t gives the local search t times so many steps, and the SAT solver t times so many rounds.
# Short turns close easy problems sooner, and long ones waste less on switching.
_STEPS, _ROUNDS, _LONGEST_TURN = 60, 12, 40
# Where the SAT solver is stuck one row below the best system for a finite Y, that system is mostly
# the shortest. The lower bound then gets so many times its usual work.
_FOCUS = 6
# The work of a turn of length 1, for the scheduler.
_TURN_WORK = 50.0
# The look-ahead solver starts after so many undecided rounds of the SAT solver, and gets t times so
# many slices in turn t. It has no hope with more colours. Its sample is the SAT solver's points,
# and those that so many more steps of the local search find hard.
_PATIENCE, _SLICES, _FEW_COLOURS, _STEPS_TO_RANK = 50, 60, 6, 5000
# Times d^3, the steps that first aim at the lower bound over all of Z^d. They mostly suffice.
_FIRST_AIM = 4
# The search for orbits of rows has a fixed cost of half a second. So it is for sets from the first
# of these dimensions on, in the third turn. From the second it goes before that first aim.
_SYMMETRY_LATER, _SYMMETRY_FIRST = 8, 12
# It gets so many slices in the first turn, and t times so many in turn t.
_FIRST_ORBIT_SLICES, _ORBIT_SLICES = 1500, 30
# In these turns a hiding set is sought among so many of the hardest points.
_HIDING_SAMPLES = {1: 64, 3: 100, 6: 200, 11: 400, 21: 1000, 49: 2500}


def colouring(state: SearchState) -> None:
    """Work on the two bounds in turns, which count steps and not time, until they meet."""
    with one_thread():
        for work in colouring_steps(state):
            scheduler.charge(0 if state.closed else work)


def colouring_steps(state: SearchState) -> Generator[float, None, None]:
    """The same search, with a pause after each turn."""
    pool = Pool(_reduced(state))
    with pool.heeding_deadline(), PoolConflicts(pool) as refutation:
        polish(pool, (yield from _take_turns(pool, refutation)))


def _take_turns(pool: Pool, refutation: PoolConflicts) -> Generator[float, None, LocalSearch]:
    """Close the gap, and return the local search that ran last.

    One local search drops a row whenever it succeeds. Over all of Z^d every success costs many
    enumerations, and dim X + 1 rows often do, so a second one aims straight at the lower bound.
    A third looks for systems that are symmetric.
    """
    state, d = pool.state, pool.dimension
    descent = _first_search(pool)
    direct = None if state.problem.against else LocalSearch(pool, pool.proposals([]))
    lookahead = _lookahead(pool, descent, refutation)
    symmetric = iter(()) if direct is None or pool.epsilon else symmetric_systems(pool)
    for turn in count(1):
        if state.closed:
            break
        length = min(turn, _LONGEST_TURN)
        if turn in _HIDING_SAMPLES:
            hardest = np.argsort(-descent.difficulty(), kind="stable")[: _HIDING_SAMPLES[turn]]
            refutation.look_for_hiding_set(np.sort(hardest))
        if d >= _SYMMETRY_FIRST or (d >= _SYMMETRY_LATER and turn > 2):
            slices = _ORBIT_SLICES * length if turn > 1 else _FIRST_ORBIT_SLICES
            for found in islice(symmetric, 0 if state.closed else slices):
                descent = found or descent
                if state.closed:
                    return descent
        if direct is not None and not state.closed:
            direct.reach(state.lower, _FIRST_AIM * d**3 if turn == 1 else _STEPS * length)
            if state.closed:
                return direct
        descent.descend(_STEPS * length)
        is_last_gap = direct is None and state.upper == state.lower + 1
        focus = _FOCUS if is_last_gap and refutation.undecided > _ROUNDS else 1
        refutation.work(_ROUNDS * length * (focus if state.lower > _FEW_COLOURS else 1))
        list(islice(lookahead, _SLICES * length * focus))
        yield _TURN_WORK * length * focus
    return descent


def _lookahead(pool: Pool, descent: LocalSearch, refutation: PoolConflicts) -> Iterator[None]:
    """Slices of work for the look-ahead solver, which are empty unless the SAT solver is stuck."""
    state, colours, patience = pool.state, 0, _PATIENCE
    while True:
        if state.lower != colours:
            colours, patience = state.lower, _PATIENCE
        if refutation.undecided >= patience and colours <= _FEW_COLOURS and not state.closed:
            from relco.search.lower.lookahead import refute

            descent.descend(_STEPS_TO_RANK)
            scores = descent.difficulty()
            scores[list(refutation.active)] += scores.max()
            for _ in refute(pool, scores):
                yield
                if state.lower != colours or state.closed:
                    break
            patience = 3 * max(patience, refutation.undecided)
        yield


def _first_search(pool: Pool) -> LocalSearch:
    """A local search that starts from a greedy system, or from the incumbent if that is shorter."""
    state, d = pool.state, pool.dimension
    # Over all of Z^d, the bounding box leaves the greedy rows finitely many points to cut off.
    axes = [] if state.problem.against else range(d)
    box = [pool.supporting(unit(d, axis, sign)) for axis in axes for sign in (1, -1)]
    search = LocalSearch(pool, pool.proposals(box))
    search.complete()
    if state.rows is not None and len(state.rows) < len(search.rows):
        search.rows = pool.proposals(state.rows)
    return search


def _reduced(state: SearchState) -> SearchState:
    """The state in LLL-reduced coordinates, if X and a finite Y are spread widely."""
    X, Y = state.problem.points, state.problem.against
    if Y is None or state.problem.epsilon or state.problem.monotone:
        return state
    if max(abs(state.X - state.X[0]).max(), abs(state.Y - state.X[0]).max()) <= _WIDE:
        return state
    reduction = reduce([*X, *Y])
    k = reduction.points.dimension
    inside, outside = (
        PointSet([point[:k] for point in reduction.straightening.image(points)], k)
        for points in (X, Y)
    )
    return ReducedState(state, replace(state.problem, points=inside, against=outside), reduction)
