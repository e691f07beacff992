"""Branch and bound for a clique of maximum weight, with a weighted colouring bound. It is exact.

The neighbours of vertex i are the words of `adjacent` from `i * words` on. The search can also
avoid *conflicts*: a conflict is a list of vertex sets, and a clique may not meet all of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import trailing_zeros
from relco.search.kernels.jit import leaf

#: What `heavy_clique` returns if it had to give up.
UNKNOWN = -1
#: The entries of `CliqueSearch.counters`: the conflicts in force, and words of bit sets read.
CONFLICTS, WORK = range(2)

# The work after which one search gives up. It bounds the delay before a deadline is heard.
_MOST_WORK = 30_000_000
# Nodes spent on improving a clique that is heavy enough. Heavier cliques make better columns.
_NODES_TO_IMPROVE = 300
# The rows of a level of the stack.
_CLIQUE, _CANDIDATES, _BRANCHES, _WEIGHT = range(4)
# The rows of `scratch`.
_RESIDUAL, _FREE, _CLASS, _IN_CONFLICTS = range(4)


class CliqueSearch(NamedTuple):
    """Room for the search.

    Attributes:
        stack: For each depth, the clique, its candidates and its branches as bit sets.
        best: The clique that was found.
        sets: Conflict j consists of the vertex sets `sets[start[j] : start[j + 1]]`.
        used: Set to true for each conflict that cuts off a part of the search.
    """

    stack: Array
    scratch: Array
    best: Array
    sets: Array
    start: Array
    used: Array
    counters: Array


def clique_search(vertices: int, conflict_sets: int = 0) -> CliqueSearch:
    """Room for graphs of up to so many vertices."""
    words = vertices // 64 + 1
    return CliqueSearch(
        np.zeros((vertices + 2, 4, words), np.int64),
        np.zeros((4, vertices + 1), np.int64),
        np.zeros(words, np.int64),
        np.zeros((conflict_sets, words), np.int64),
        np.zeros(conflict_sets + 1, np.int64),
        np.zeros(conflict_sets, bool),
        np.zeros(2, np.int64),
    )


@leaf
def _branches(
    adjacent: Array, weights: Array, bound: int, stack: Array, depth: int, scratch: Array
) -> None:
    """List candidates of which every clique that is heavier than `bound` contains one.

    A clique has at most one vertex of a colour class. So an amount can be taken off the weight of
    all vertices of a class at the cost of taking it off the bound once. The vertices whose weight
    is used up before the bound is need no branch.
    """
    words, left = len(weights) + 63 >> 6, 0
    for k in range(words):
        rest = stack[depth, _BRANCHES, k] = stack[depth, _CANDIDATES, k]
        while rest:
            i = 64 * k + trailing_zeros(rest)
            scratch[_RESIDUAL, i] = weights[i]
            rest, left = rest & rest - 1, left + 1
    while bound > 0 and left:
        size, amount = 0, bound
        for k in range(words):
            scratch[_FREE, k] = stack[depth, _BRANCHES, k]
        for k in range(words):
            while scratch[_FREE, k]:
                i = 64 * k + trailing_zeros(scratch[_FREE, k])
                scratch[_FREE, k] &= scratch[_FREE, k] - 1
                for later in range(k, words):
                    scratch[_FREE, later] &= ~adjacent[i * words + later]
                scratch[_CLASS, size], amount = i, min(amount, scratch[_RESIDUAL, i])
                size += 1
        bound -= amount
        for at in range(size):
            i = scratch[_CLASS, at]
            scratch[_RESIDUAL, i] -= amount
            if scratch[_RESIDUAL, i] == 0:
                stack[depth, _BRANCHES, i >> 6] ^= 1 << (i & 63)
                left -= 1


@leaf
def heavy_clique(adjacent: Array, weights: Array, capacity: int, search: CliqueSearch) -> int:
    """The weight of a clique above `capacity`, which goes to `search.best`.

    Returns 0 if there is none, and `UNKNOWN` if the search was too long.
    """
    stack, scratch, best, sets, start, used, counters = search
    words, conflicts = len(weights) + 63 >> 6, counters[CONFLICTS]
    for k in range(words):
        stack[0, _CLIQUE, k] = stack[0, _CANDIDATES, k] = scratch[_IN_CONFLICTS, k] = 0
        for at in range(start[conflicts]):
            scratch[_IN_CONFLICTS, k] |= sets[at, k]
    for i in range(len(weights)):
        stack[0, _CANDIDATES, i >> 6] |= (weights[i] > 0) << (i & 63)
    stack[0, _WEIGHT, 0] = depth = 0
    record, work = capacity, words * (len(weights) + start[conflicts])
    for node in range(_MOST_WORK // work):
        counters[WORK] += work
        for j in range(conflicts):
            missed = last = 0
            for at in range(start[j], start[j + 1]):
                common = 0
                for k in range(words):
                    common |= sets[at, k] & stack[depth, _CLIQUE, k]
                if common == 0:
                    missed, last = missed + 1, at
            if missed == 0:
                used[j], stack[depth, _WEIGHT, 0] = True, 0
            for k in range(words if missed < 2 else 0):
                barred = stack[depth, _CANDIDATES, k] & (sets[last, k] if missed else -1)
                used[j] |= barred != 0
                stack[depth, _CANDIDATES, k] ^= barred
        # A candidate that is adjacent to all the others joins without a branch.
        for k in range(words):
            rest = stack[depth, _CANDIDATES, k] & ~scratch[_IN_CONFLICTS, k]
            while rest:
                i, bit, missing = 64 * k + trailing_zeros(rest), rest & -rest, 0
                rest ^= bit
                for other in range(words):
                    apart = stack[depth, _CANDIDATES, other] & ~adjacent[i * words + other]
                    missing |= apart ^ bit if other == k else apart
                if missing == 0:
                    stack[depth, _CLIQUE, k] |= bit
                    stack[depth, _CANDIDATES, k] ^= bit
                    stack[depth, _WEIGHT, 0] += weights[i]
        if stack[depth, _WEIGHT, 0] > record:
            record = stack[depth, _WEIGHT, 0]
            for k in range(words):
                best[k] = stack[depth, _CLIQUE, k]
        if record > capacity and node > _NODES_TO_IMPROVE:
            break
        _branches(adjacent, weights, record - stack[depth, _WEIGHT, 0], stack, depth, scratch)
        i = -1
        while i < 0 and depth >= 0:
            for k in range(words):
                if stack[depth, _BRANCHES, k]:
                    i = 64 * k + trailing_zeros(stack[depth, _BRANCHES, k])
            depth -= i < 0
        if i < 0:
            return record if record > capacity else 0
        stack[depth, _CANDIDATES, i >> 6] ^= 1 << (i & 63)
        stack[depth, _BRANCHES, i >> 6] ^= 1 << (i & 63)
        for k in range(words):
            stack[depth + 1, _CLIQUE, k] = stack[depth, _CLIQUE, k]
            neighbours = adjacent[i * words + k]
            stack[depth + 1, _CANDIDATES, k] = stack[depth, _CANDIDATES, k] & neighbours
        stack[depth + 1, _CLIQUE, i >> 6] |= 1 << (i & 63)
        stack[depth + 1, _WEIGHT, 0] = stack[depth, _WEIGHT, 0] + weights[i]
        depth += 1
    return record if record > capacity else UNKNOWN
