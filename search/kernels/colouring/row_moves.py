"""Min-conflicts local search for k rows, with the point weights of the breakout method."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import random_below
from relco.search.kernels.colouring.distance import (
    TOLERANCE,
    Program,
    add_candidate,
    cuts_off,
    optimize,
    start,
    store_row,
)
from relco.search.kernels.jit import entry, leaf

# A cost that drives a point out of the basis, without swamping the other costs in rounding errors.
_PENALTY = 1e3


class Assignment(NamedTuple):
    """Rows (a, threshold), and which of the program's points each one cuts off.

    Attributes:
        rows: The rows.
        bases: For each row, the basis at which it was last fitted.
        cut: Whether each row cuts off each point.
        cover: How many rows cut off each point.
        owners: The sum of the indices of those rows, which is the row itself if there is one.
        weights: The cost of leaving each point uncut.
        random: The state of a Lehmer generator, which gives the same numbers compiled or not.
    """

    rows: Array
    bases: Array
    cut: Array
    cover: Array
    owners: Array
    weights: Array
    random: Array


@leaf
def refit(lp: Program, weights: Array, members: Array, size: int, most: float) -> float:
    """Fit a row to `members[0]` and the others, giving up light ones. Returns the weight lost."""
    lost = 0.0
    while lost < most and not optimize(lp, members, size):
        lightest, weight = -1, np.inf
        for i in range(len(lp.basis)):
            point = lp.basis[i] - lp.first
            free = point >= 0 and point != members[0] and lp.costs[lp.basis[i]] == 0
            if free and lp.values[i] > TOLERANCE and weights[point] < weight:
                lightest, weight = point, weights[point]
        lost += weight
        if lightest >= 0:
            lp.costs[lp.first + lightest] = _PENALTY
    for at in range(size):
        lp.costs[lp.first + members[at]] = 0.0
    return lost


@leaf
def update(lp: Program, state: Assignment, colour: int, begin: int, end: int) -> None:
    """Record which of the points from `begin` to `end` one row cuts off."""
    row, cut, cover, owners = state.rows[colour], state.cut[colour], state.cover, state.owners
    for point in range(begin, end):
        now = cuts_off(lp, row, point)
        if now != cut[point]:
            cut[point] = now
            cover[point] += 1 if now else -1
            owners[point] += colour if now else -colour


@entry
def move_rows(lp: Program, state: Assignment, known: int, size: int, steps: int) -> int:
    """Move rows until they cut off the first `size` points. Returns the steps left, or -1.

    A step gives an uncut point to the row that loses the least weight by taking it, and makes
    every point that is still uncut heavier. The state has to describe the first `known` points.
    """
    rows, bases, cover, owners = state.rows, state.bases, state.cover, state.owners
    k, first = len(rows), lp.first
    for colour in range(k):
        update(lp, state, colour, known, size)
    members, best = np.zeros(size + 1, np.int64), np.zeros(rows.shape[1])
    best_basis = np.zeros(bases.shape[1], np.int64)
    # Linked lists of the points that only one row cuts off.
    heads, links = np.zeros(k, np.int64), np.zeros(size, np.int64)
    for left in range(steps - 1, -1, -1):
        uncut = 0
        for colour in range(k):
            heads[colour] = -1
        for point in range(size - 1, -1, -1):
            if cover[point] == 1:
                links[point], heads[owners[point]] = heads[owners[point]], point
            elif cover[point] == 0:
                state.weights[point] += 1.0
                members[uncut] = point
                uncut += 1
        if uncut == 0:
            return left
        members[0] = members[random_below(state.random, uncut)]
        chosen, least = -1, np.inf
        offset = random_below(state.random, k)
        for turn in range(k):
            colour = (turn + offset) % k
            count, point = 1, heads[colour]
            while point >= 0:
                members[count], point = point, links[point]
                count += 1
            start(lp, members[0])
            for column in bases[colour]:
                point = column - first
                if point < 0 or (cover[point] == 1 and owners[point] == colour):
                    add_candidate(lp.candidates, column)
            lost = refit(lp, state.weights, members, count, least)
            if lost < least:
                chosen, least = colour, lost
                store_row(lp, best)
                for i in range(len(best_basis)):
                    best_basis[i] = lp.basis[i]
            if least == 0:
                break
        if chosen >= 0:
            for j in range(len(best)):
                rows[chosen, j] = best[j]
            for i in range(len(best_basis)):
                bases[chosen, i] = best_basis[i]
            update(lp, state, chosen, 0, size)
    return -1


def assignment(rows: Array, weights: Array, random: Array) -> Assignment:
    """A state that describes no point yet, with room for as many as there are weights."""
    k, room = len(rows), len(weights)
    bases, cut = np.zeros((k, rows.shape[1] + 1), np.int64), np.zeros((k, room), np.bool_)
    cover, owners = np.zeros((2, room), np.int64)
    return Assignment(rows, bases, cut, cover, owners, weights, random)
