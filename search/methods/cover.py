"""The method 'cover': which searches run on a 0/1 problem, and in which order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager

from relco.proofs.stars import Stars
from relco.search import scheduler
from relco.search.kernels import jit
from relco.search.lower.set_cover.star_cliques import SmallTree
from relco.search.rows.cube import Cube
from relco.search.state import SearchState
from relco.search.upper.greedy_cube import first_hiding_set, first_rows, hardest_first
from relco.support import clock
from relco.support.threads import one_thread

_KERNELS = "relco.search.methods.cover_portfolio"
# The seconds that the first system and the first bound may each take, even past the deadline.
_SECONDS_TO_BEGIN = 0.1
# What it costs to turn a coefficient into a part of the result. A search ends that much earlier.
_SECONDS_PER_COEFFICIENT = 3e-7
# The small tree runs alone for this work, about as long as the compiled code takes to load.
# A game gets longer, since the tree remains its only search that branches.
_HEAD_START, _HEAD_START_OF_A_GAME = 1000.0, 3000.0
# The work of a step of the tree, up to stars of this size.
_TREE_STEP, _USUAL_STAR = 0.6, 64
# The largest problems for the small tree, and the largest stars with which it gets a head start.
_FEW_POINTS, _SMALL_STAR = 1024, 128


def cover(state: SearchState) -> None:
    """Search for the fewest rows that separate X from Y, both within {0,1}^n."""
    cube = Cube.of(state.problem)
    size = int(cube.outside.sum())
    try:
        # For a large game the first rows are far too many, and the local search makes its own.
        if state.upper is None and not (cube.monotone and size > _FEW_POINTS):
            with _leaving_time_for(size // 2, cube), clock.grace(_SECONDS_TO_BEGIN):
                state.keep(first_rows(cube))
        with _leaving_time_for(state.upper or size, cube):
            _search(state, cube)
    finally:
        if state.upper is None:
            with clock.limit(0):
                state.keep(first_rows(cube))


def _leaving_time_for(rows: int, cube: Cube) -> AbstractContextManager[None]:
    return clock.limit(clock.remaining() - _SECONDS_PER_COEFFICIENT * rows * cube.n)


def _search(state: SearchState, cube: Cube) -> None:
    with clock.grace(_SECONDS_TO_BEGIN):
        stars, order = Stars(cube.inside, cube.monotone), hardest_first(cube)
        hidden = first_hiding_set(stars, order)
        state.bound(len(hidden.points), hidden)
    if state.closed:
        return
    clock.tick()
    steps = None
    if max(len(order), len(stars.centres), cube.inside.sum() // 2) <= _FEW_POINTS:
        # Small problems end here, before any compiled code is loaded.
        tree = SmallTree(state, cube, stars)
        steps = _with_work(tree)
        end = _HEAD_START_OF_A_GAME if cube.monotone else _HEAD_START
        widest = _SMALL_STAR * (2 if cube.monotone else 1)
        for work in steps:
            scheduler.charge(0 if state.closed else work)
            if tree.largest > widest or (end := end - work) < 0:
                break
    if not state.closed:
        jit.ready(_KERNELS)
        from relco.search.methods.cover_portfolio import run_portfolio

        with one_thread():
            run_portfolio(state, cube, stars, order, steps)


def _with_work(tree: SmallTree) -> Iterator[float]:
    """The steps of the tree. Their work grows with the cube of the largest star."""
    for _ in tree.steps():
        yield _TREE_STEP * max(1.0, tree.largest / _USUAL_STAR) ** 3
