"""The pool of separable sets from which the local search takes most of its rows."""

from __future__ import annotations

from collections.abc import Generator
from typing import NamedTuple, cast

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.cover.packed_sets import Sets
from relco.search.kernels.cover.row_fitting import POINTS, Workspace, fit_row, list_star, uniform
from relco.search.kernels.jit import leaf

#: In `Pool.removed`, for a set that the search has not given up lately.
LONG_AGO = -99

# A larger pool allows shorter covers, but each step of the search looks through more sets.
_SETS_PER_POINT = 70
# Sets of less dual weight than this have too high a reduced cost to be in a short cover.
_LEAST_WEIGHT = 0.65
# Random noise on the priorities, in mean dual values: variety against the weight of the sets.
_NOISE = 16.0
# Mutants, which are variations of old sets, for each new one. They are better, but explore less.
_MUTANTS_PER_CENTRE = 3
# The priority that puts a parent's points first, and how much the dual values steer the choice of
# the one point from outside it.
_INHERITED, _BY_DUALS = 1e3, 0.3
# The most sets that are fitted between two pauses, and the most points of their stars.
_BATCH, _POINTS_PER_BATCH = 128, 1 << 17
# Points that may fail to fit before a set is taken as it is: larger sets against time.
_FAILURES = cast(int, np.int64(60))


class Pool(NamedTuple):
    """Set j is `points[start[j] : start[j + 1]]`.

    Attributes:
        holding: The sets that hold point p are `holding[first[p] : first[p + 1]]`.
        removed: For each set, the step at which the search last gave it up. This is its tabu list.
    """

    centre: Array
    start: Array
    points: Array
    first: Array
    holding: Array
    removed: Array


def indexed(sets: Sets, cube_size: int) -> Pool:
    """The pool of these sets, which are labelled with their centres."""
    first = np.concatenate([[0], np.cumsum(np.bincount(sets.points, minlength=cube_size))])
    holding = np.zeros(len(sets.points), np.uint32)
    index(sets.start, sets.points, first.copy(), holding)
    return Pool(sets.labels, sets.start, sets.points, first, holding, np.full(len(sets), LONG_AGO))


def renewed(
    space: Workspace, old: Sets, centres: Array, duals: Array, random: np.random.Generator
) -> Generator[None, None, Sets]:
    """The heaviest sets for each point, among `old`, a new set for each centre, and mutants.

    `duals` weighs the points, on a scale on which the best sets weigh about 1.
    """
    mutated = random.integers(len(old), size=max(_MUTANTS_PER_CENTRE * len(centres), _BATCH))
    jobs = np.c_[np.r_[centres, old.labels[mutated]], np.r_[np.full_like(centres, -1), mutated]]
    jobs = jobs[np.argsort(jobs[:, 0], kind="stable")]
    out, sets = np.zeros(1 << 17, np.uint32), np.zeros((_BATCH, 2), np.int64)
    found, bonus = [old], np.zeros(len(duals))
    while len(jobs):
        done, count = generate(space, jobs[:_BATCH], old.start, old.points, duals, bonus, out, sets)
        jobs = jobs[done:]
        labels, sizes = sets[:count].T.copy()
        found.append(Sets(labels, sizes, out[: sizes.sum()].copy()))
        yield
    new = Sets.joined(found)
    new = new.only(new.distinct(len(duals)))
    yield
    kept, order = np.zeros(len(new), bool), np.argsort(-new.totals(duals))
    choose(order, new.start, new.points, np.full(len(duals), _SETS_PER_POINT), kept)
    yield
    return new.only(kept)


@leaf
def generate(
    space: Workspace,
    jobs: Array,
    start: Array,
    points: Array,
    duals: Array,
    bonus: Array,
    out: Array,
    sets: Array,
) -> tuple[int, int]:
    """For each job (centre, parent or -1) fit a set, greedily by `duals` with noise.

    A mutant takes one point from outside its parent first, and then the parent's. The points of the
    good sets go to `out`, and (centre, size) to `sets`. Returns the jobs done and sets found.
    """
    count = end = work = 0
    for job in range(len(jobs)):
        if work > _POINTS_PER_BATCH:
            return job, count
        centre, parent = jobs[job, 0], jobs[job, 1]
        list_star(space, centre)
        size, total = space.state[POINTS], 0.0
        work += size
        for at in range(size):
            total += duals[space.points[at] ^ centre]
        if total < _LEAST_WEIGHT or end + size > len(out):
            continue
        inherited = points[start[parent] : start[parent + 1]] if parent >= 0 else points[:0]
        for p in inherited:
            bonus[p] = _INHERITED
        noise, outsider, best_draw = _NOISE * uniform(space.state) * total / size, 0, 0.0
        for at in range(size):
            p = space.points[at] ^ centre
            space.priority[at] = duals[p] + bonus[p] + noise * uniform(space.state)
            draw = uniform(space.state) * (total + _BY_DUALS * size * duals[p])
            if bonus[p] == 0 and draw > best_draw:
                outsider, best_draw = at, draw
        for p in inherited:
            bonus[p] = 0.0
        if parent >= 0:
            space.priority[outsider] = np.inf
        size, total = fit_row(space, _FAILURES, out[end:]), 0.0
        for at in range(end, end + size):
            total += duals[out[at]]
        if total >= _LEAST_WEIGHT:
            sets[count, 0], sets[count, 1] = centre, size
            count, end = count + 1, end + size
    return len(jobs), count


@leaf
def choose(order: Array, start: Array, points: Array, quota: Array, kept: Array) -> None:
    """Keep, in this order, each set with a point that is in fewer kept sets than its quota."""
    for j in order:
        for at in range(start[j], start[j + 1]):
            kept[j] |= quota[points[at]] > 0
        if kept[j]:
            for at in range(start[j], start[j + 1]):
                quota[points[at]] -= 1


@leaf
def index(start: Array, points: Array, free: Array, holding: Array) -> None:
    """List the sets by point. `free` says where each point's list begins, and is used up."""
    for j in range(len(start) - 1):
        for at in range(start[j], start[j + 1]):
            holding[free[points[at]]] = j
            free[points[at]] += 1
