"""Colouring a hypergraph with edges of two and three points, by DPLL with look-ahead.

Each open point has the colours that complete no edge, and a point with one colour left takes it.
The search branches on the point whose colours, when tried, leave the fewest choices to the others.
A failure is traced back to the decisions that caused it, which gives conflict-directed backjumping
and the edges that the refutation uses. Floating point only ranks the points.

A *node* is a table of bit sets. For k colours, row c < k has the points that may take colour c and
row k the open points. Row k + 1 + c counts the points of colour c, and the last row all of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import BIT, size, trailing_zeros
from relco.search.kernels.jit import kernel, leaf

PAUSED, REFUTED, COLOURED = 0, 1, 2
#: A set of points is so many machine words.
WORDS = 4
MOST_POINTS = 64 * WORDS
# The estimated size of a subtree shrinks by this share with each choice that a point loses.
_DECAY = 0.07
# So many points, the best by their direct effect, are tried with full propagation. More make the
# tree smaller and each node dearer.
_CANDIDATES = 24


class Tree(NamedTuple):
    """A search that can be paused.

    Attributes:
        edges: `edges[p, q]` is the set of points that form an edge with p and q, and `edges[p, p]`
            of those that form one with p alone.
        used: The same for the edges that the refutation uses so far.
        nodes: The node at each depth.
        branches: At each depth, the point (-1 if there is none yet) and its current colour.
        causes: At each depth, the coloured points on which the failures below it rest.
        classes: The points of each colour, in the order in which they took it.
        trail: All coloured points in that order, and `times` the place of each in it.
        colours: The colour of each coloured point.
        barred: Entry [c, m, p] is the set of points that lose colour c if p joins the first m
            points of that class. `summed[c, m]` is the last of those points, or -1 if it is stale.
        depth: The current depth, in an array of one entry.
    """

    edges: Array
    used: Array
    nodes: Array
    branches: Array
    causes: Array
    classes: Array
    trail: Array
    times: Array
    colours: Array
    barred: Array
    summed: Array
    depth: Array


def tree(edges: Array, points: Array, k: int) -> Tree:
    """The root of the search for a colouring of a set of points with k colours."""
    n = MOST_POINTS
    nodes = np.zeros((n + 2, 2 * k + 2, WORDS), np.int64)
    nodes[0, : k + 1] = points
    trail, times, colours = np.zeros((3, n), np.int64)
    branches, causes = np.full((n + 2, 2), -1), np.zeros((n + 2, n), np.bool_)
    barred, summed = np.zeros((k, n + 1, n, WORDS), np.int64), np.full((k, n + 2), -1)
    barred[:, 0] = edges[range(n), range(n)]
    order = np.zeros((k, n), np.int64), trail, times, colours
    return Tree(edges, 0 * edges, nodes, branches, causes, *order, barred, summed, np.array([0]))


@leaf
def _descend(tree: Tree, depth: int, point: int, colour: int) -> int:
    """Make the next node by colouring a point and propagating. Returns a point with no colour left.

    That is -1 if there is none.
    """
    nodes, edges, classes, below = tree.nodes, tree.edges, tree.classes, depth + 1
    k = len(classes)
    for row in range(2 * k + 2):
        for w in range(WORDS):
            nodes[below, row, w] = nodes[depth, row, w]
    while point >= 0:
        members, time = nodes[below, k + 1 + colour, 0], nodes[below, 2 * k + 1, 0]
        classes[colour, members], tree.trail[time] = point, point
        tree.times[point], tree.colours[point] = time, colour
        nodes[below, k + 1 + colour, 0], nodes[below, 2 * k + 1, 0] = members + 1, time + 1
        nodes[below, k, point >> 6] &= ~BIT[point & 63]
        for at in range(members + 1):
            for w in range(WORDS):
                nodes[below, colour, w] &= ~edges[point, classes[colour, at], w]
        point = -1
        for w in range(WORDS):
            one = two = 0
            for c in range(k):
                two |= one & nodes[below, c, w]
                one |= nodes[below, c, w]
            if nodes[below, k, w] & ~one:
                return 64 * w + trailing_zeros(nodes[below, k, w] & ~one)
            if point < 0 and nodes[below, k, w] & ~two:
                point, colour = 64 * w + trailing_zeros(nodes[below, k, w] & ~two), 0
                while not nodes[below, colour, w] & BIT[point & 63]:
                    colour += 1
    return -1


@leaf
def _next_colour(nodes: Array, depth: int, point: int, colour: int) -> int:
    """The next colour to try for a point, or -1. Of the unused colours, one stands for all."""
    k = nodes.shape[1] // 2 - 1
    for c in range(colour + 1, k):
        if c and not nodes[depth, k + c, 0]:
            break
        if nodes[depth, c, point >> 6] & BIT[point & 63]:
            return c
    return -1


@kernel
def _choose(tree: Tree, depth: int, shrinking: Array) -> int:
    """The open point with the least estimated subtrees, or -1 if all are coloured."""
    nodes, classes, barred, summed = tree.nodes, tree.classes, tree.barred, tree.summed
    k, losses = len(classes), np.zeros(MOST_POINTS)
    for c in range(k):
        members = nodes[depth, k + 1 + c, 0]
        for m in range(1, members + 1):
            if summed[c, m] != classes[c, m - 1]:
                summed[c, m], summed[c, m + 1] = classes[c, m - 1], -1
                new, old = barred[c, m].ravel(), barred[c, m - 1].ravel()
                more = tree.edges[summed[c, m]].ravel()
                for at in range(len(new)):
                    new[at] = old[at] | more[at]
        for word in range(WORDS):
            rest = nodes[depth, c, word] & nodes[depth, k, word]
            while rest:
                point, rest, lost = 64 * word + trailing_zeros(rest), rest & rest - 1, 0
                for w in range(WORDS):
                    lost += size(
                        barred[c, members, point, w] & nodes[depth, c, w] & nodes[depth, k, w]
                    )
                losses[point] += shrinking[lost]
        if not members:  # One unused colour stands for all.
            break
    candidates, estimates = np.full(_CANDIDATES, -1), np.full(_CANDIDATES, np.inf)
    for point in range(MOST_POINTS):
        estimate = losses[point] if nodes[depth, k, point >> 6] & BIT[point & 63] else np.inf
        place = _CANDIDATES
        while place and estimate < estimates[place - 1]:
            place -= 1
            if place + 1 < _CANDIDATES:
                candidates[place + 1], estimates[place + 1] = candidates[place], estimates[place]
            candidates[place], estimates[place] = point, estimate
    chosen, least = candidates[0], np.inf
    for point in candidates:
        if point < 0 or least == 0:
            break
        estimate, colour = 0.0, _next_colour(nodes, depth, point, -1)
        while colour >= 0 and estimate < least:
            if _descend(tree, depth, point, colour) < 0:
                lost = 0
                for w in range(WORDS):
                    for c in range(k):
                        lost += size(nodes[depth + 1, k, w] & ~nodes[depth + 1, c, w])
                estimate += shrinking[lost]
            colour = _next_colour(nodes, depth, point, colour)
        if estimate < least:
            chosen, least = point, estimate
    return int(chosen)


@leaf
def _explain(tree: Tree, depth: int, point: int, colour: int, time: int) -> None:
    """Add to the causes the points, coloured before this time, that bar a colour from a point.

    It prefers edges that are used already, then points that are causes already, then early ones.
    """
    edges, used, classes, causes = tree.edges, tree.used, tree.classes, tree.causes
    word, bit = point >> 6, BIT[point & 63]
    least, first, second = 100 * MOST_POINTS, -1, -1
    for i in range(tree.nodes[depth, len(classes) + 1 + colour, 0]):
        p = classes[colour, i]
        if tree.times[p] >= time:
            break
        for j in range(i + 1):
            q = classes[colour, j]
            if edges[p, q, word] & bit:
                cost = 2 - int(causes[depth, p]) - int(causes[depth, q])
                if p != q:
                    cost += 4 if used[p, q, word] & bit else 9
                if cost * MOST_POINTS + tree.times[p] < least:
                    least, first, second = cost * MOST_POINTS + tree.times[p], p, q
    causes[depth, first] = causes[depth, second] = True
    for p, q, r in ((first, second, point), (first, point, second), (second, point, first)):
        if first != second or r == point:
            used[p, q, r >> 6] |= BIT[r & 63]
            used[q, p, r >> 6] |= BIT[r & 63]


@leaf
def _explain_barred(tree: Tree, depth: int, point: int) -> None:
    for colour in range(len(tree.classes)):
        if not tree.nodes[depth, colour, point >> 6] & BIT[point & 63]:
            _explain(tree, depth, point, colour, MOST_POINTS)


@leaf
def _backjump(tree: Tree, depth: int) -> int:
    """From a node that has failed, go up to the last decision among its causes, or to -1."""
    nodes, causes, k = tree.nodes, tree.causes, len(tree.classes)
    while depth > 0:
        # A point that was coloured by propagation gives way to the points that forced it.
        for time in range(nodes[depth, 2 * k + 1, 0] - 1, nodes[depth - 1, 2 * k + 1, 0], -1):
            point = tree.trail[time]
            if causes[depth, point]:
                causes[depth, point] = False
                for colour in range(k):
                    if colour != tree.colours[point]:
                        _explain(tree, depth, point, colour, time)
        depth -= 1
        decision = tree.branches[depth, 0]
        matters, causes[depth + 1, decision] = causes[depth + 1, decision], False
        for point in range(MOST_POINTS):
            causes[depth, point] = causes[depth + 1, point] | (matters & causes[depth, point])
        if matters:
            return depth
    return -1


@kernel
def search(tree: Tree, steps: int) -> int:
    """Go on for so many steps. Returns PAUSED, REFUTED or COLOURED."""
    branches, causes, depth = tree.branches, tree.causes, tree.depth[0]
    shrinking = np.ones(len(tree.classes) * MOST_POINTS + 1)
    for lost in range(1, len(shrinking)):
        shrinking[lost] = shrinking[lost - 1] * (1 - _DECAY)
    for _ in range(steps):
        if branches[depth, 0] < 0:
            branches[depth, 0], branches[depth, 1] = _choose(tree, depth, shrinking), -1
            if branches[depth, 0] < 0:
                return COLOURED
        point = branches[depth, 0]
        colour = branches[depth, 1] = _next_colour(tree.nodes, depth, point, branches[depth, 1])
        if colour >= 0:
            point = _descend(tree, depth, point, colour)
            depth += 1
            branches[depth, 0] = -1
            for other in range(MOST_POINTS):
                causes[depth, other] = False
        if point >= 0:
            _explain_barred(tree, depth, point)
            depth = _backjump(tree, depth)
            if depth < 0:
                return REFUTED
    tree.depth[0] = depth
    return PAUSED
