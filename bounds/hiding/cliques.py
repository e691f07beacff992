"""Maximum cliques, by branch and bound on bit sets with Tomita's greedy colouring bound.

A graph is a symmetric boolean matrix. Unlike networkx's search, this one polls the deadline and
yields each better clique as it goes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from relco.support import clock

Adjacency = NDArray[np.bool_]

# More starting nodes give a better first clique, at one pass over the graph each.
_GREEDY_STARTS = 24


def undominated(graph: Adjacency) -> dict[int, int]:
    """Remove dominated nodes, and map each node to one that is kept and dominates it.

    A node is dominated if all of its neighbours are neighbours of another node. The kept nodes
    induce a subgraph with the same clique number and the same chromatic number, since any other
    node can take the place or the colour of its image.
    """
    neighbours = _bit_sets(graph)
    kept = (1 << len(graph)) - 1
    removed: list[tuple[int, int]] = []
    before = -1
    while before < len(removed):
        before = len(removed)
        for node in _members(kept):
            clock.tick()
            dominating = kept ^ 1 << node
            for other in _members(neighbours[node] & kept):
                dominating &= neighbours[other]
                if not dominating:
                    break
            if dominating:
                kept ^= 1 << node
                removed.append((node, dominating.bit_length() - 1))
    image = {node: node for node in _members(kept)}
    for node, other in reversed(removed):
        image[node] = image[other]
    return image


def greedy_clique(graph: Adjacency) -> list[int]:
    """A large clique, grown from each of the nodes of highest degree."""
    order = np.argsort(-graph.sum(axis=1), kind="stable")
    best: list[int] = []
    for start in order[:_GREEDY_STARTS].tolist():
        clique, left = [start], order[graph[start, order] & (order != start)]
        while len(left):
            clique.append(int(left[0]))
            left = left[1:][graph[left[0], left[1:]]]
        best = max(best, clique, key=len)
    return best


def larger_cliques(graph: Adjacency, size: int) -> Iterator[list[int]]:
    """Ever larger cliques of more than `size` nodes. When they end, the last is a maximum one."""
    order = np.argsort(-graph.sum(axis=1), kind="stable")
    neighbours = _bit_sets(graph[np.ix_(order, order)])
    non_neighbours = [~(bits | 1 << node) for node, bits in enumerate(neighbours)]
    clique: list[int] = []
    candidates = [(1 << len(graph)) - 1]
    branches = [_branches(candidates[0], non_neighbours, size)]
    while branches:
        if not branches[-1] or len(clique) + branches[-1][-1][1] <= size:
            del branches[-1], candidates[-1], clique[-1:]
            continue
        clock.tick()
        node, _ = branches[-1].pop()
        candidates[-1] ^= 1 << node
        clique.append(node)
        candidates.append(candidates[-1] & neighbours[node])
        if not candidates[-1] and len(clique) > size:
            size = len(clique)
            yield order[clique].tolist()
        branches.append(_branches(candidates[-1], non_neighbours, size - len(clique)))


def _branches(uncoloured: int, non_neighbours: Sequence[int], needed: int) -> list[tuple[int, int]]:
    """The nodes that a greedy colouring cannot fit into `needed` colours, each with its colour.

    A clique of more than `needed` nodes contains one of them, so only they are branched on.
    """
    found = []
    colour = 0
    while uncoloured:
        colour += 1
        free = uncoloured
        while free:
            lowest = free & -free
            node = lowest.bit_length() - 1
            free &= non_neighbours[node]
            uncoloured ^= lowest
            if colour > needed:
                found.append((node, colour))
    return found


def _bit_sets(graph: Adjacency) -> list[int]:
    rows = np.packbits(graph, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def _members(bits: int) -> Iterator[int]:
    while bits:
        node = bits.bit_length() - 1
        bits ^= 1 << node
        yield node
