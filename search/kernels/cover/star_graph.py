"""The graph of one star on a few weighted points, built anew whenever the star is priced.

`relco.proofs.stars` defines stars and trades. Here a point is z = y ⊕ centre. A vertex is a point,
or a *required set* of points, whose weight a row earns only by cutting off all of them. Two
vertices are adjacent unless a point of one trades with a point of the other. All of this is exact.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import trailing_zeros
from relco.search.kernels.cover.cliques import CONFLICTS, CliqueSearch
from relco.search.kernels.jit import leaf

#: The entries of `StarGraph.sizes`. The points come first among the vertices.
POINTS, VERTICES = range(2)


class Duals(NamedTuple):
    """The weighted points of Y, and the weighted sets of them.

    Attributes:
        weights: Those of `points`, and then those of `required`.
        required: Each set as a bit set over `points`.
        having: Entry [i, b] is the bit set of the `points` whose bit i is b.
    """

    points: Array
    weights: Array
    required: Array
    having: Array


class StarGraph(NamedTuple):
    """The star that was built last.

    Attributes:
        points: The points z, and `inside` those of `Duals.points` as a bit set.
        adjacent: For each vertex, the bit set of its neighbours.
        vertex: For each of `Duals.points` in the star, its vertex.
        members: For each vertex that is a required set, its points as a bit set of vertices.
        behind: The points with all the bits of z are `behind[0, low] & behind[1, high]`, for the
            two halves of z.
    """

    n: int
    sizes: Array
    points: Array
    weights: Array
    adjacent: Array
    vertex: Array
    members: Array
    behind: Array
    inside: Array


def star_graph(n: int, vertices: int) -> StarGraph:
    """Room for a graph of up to so many vertices in {0,1}^n."""
    words = vertices // 64 + 1
    shapes = 2, vertices, vertices, vertices * words, vertices, (vertices, words)
    more = (2, 1 << n - n // 2, words), words
    return StarGraph(n, *(np.zeros(shape, np.int64) for shape in (*shapes, *more)))


@leaf
def list_nearest(X: Array, centres: Array, start: Array, nearest: Array) -> None:
    """Write the minimal z of X for each centre s to `nearest[start[s] : start[s + 1]]`."""
    end = 0
    for s in range(len(centres)):
        for x in X:
            z, at = x ^ centres[s], start[s]
            while at < end and nearest[at] & ~z:
                at += 1
            if at == end:
                kept = start[s]
                for at in range(start[s], end):
                    nearest[kept] = nearest[at]
                    kept += z & ~nearest[at] != 0
                nearest[kept], end = z, kept + 1
        start[s + 1] = end


@leaf
def collect(graph: StarGraph, duals: Duals, centre: int, nearest: Array) -> int:
    """List the vertices of a star, and return their total weight."""
    _, sizes, points, weights, _, vertex, members, _, inside = graph
    having, required = duals.having, duals.required
    size = total = 0
    for k in range(required.shape[1]):
        rest = having[0, 0, k] | having[0, 1, k]
        for near in nearest:
            beyond, bits = rest, near
            while bits:
                i = trailing_zeros(bits)
                beyond, bits = beyond & having[i, ~centre >> i & 1, k], bits & bits - 1
            rest ^= beyond
        inside[k] = rest
        while rest:
            i = 64 * k + trailing_zeros(rest)
            points[size], weights[size] = duals.points[i] ^ centre, duals.weights[i]
            vertex[i], total = size, total + weights[size]
            size, rest = size + 1, rest & rest - 1
    sizes[POINTS] = size
    for j in range(len(required)):
        outside = 0
        for k in range(required.shape[1]):
            outside |= required[j, k] & ~inside[k]
        if outside == 0:
            for k in range(members.shape[1]):
                members[size, k] = 0
            for k in range(required.shape[1]):
                rest = required[j, k]
                while rest:
                    v = vertex[64 * k + trailing_zeros(rest)]
                    members[size, v >> 6] |= 1 << (v & 63)
                    rest &= rest - 1
            weights[size] = duals.weights[len(duals.points) + j]
            size, total = size + 1, total + weights[size]
    sizes[VERTICES] = size
    return total


@leaf
def connect(graph: StarGraph, nearest: Array) -> None:
    """Find the edges. z and z' trade if z + z' >= u + u' for two nearest points u and u' of X."""
    n, sizes, points, weights, adjacent, _, members, behind, _ = graph
    size, vertices = sizes[POINTS], sizes[VERTICES]
    words, half = vertices + 63 >> 6, n // 2
    low = (1 << half) - 1
    for k in range(words):
        for side in range(2):
            behind[side, 0, k] = -1 if size >= 64 * k + 64 else (1 << max(0, size - 64 * k)) - 1
            for i in range(n - half if side else half):
                column = 0
                for v in range(64 * k, min(size, 64 * k + 64)):
                    column |= (points[v] >> i + side * half & 1) << (v & 63)
                for z in range(1 << i):
                    behind[side, z + (1 << i), k] = behind[side, z, k] & column
        for v in range(vertices):
            adjacent[v * words + k] = behind[0, 0, k]
    for a in range(len(nearest)):
        for b in range(a):
            both, either = nearest[a] & nearest[b], nearest[a] | nearest[b]
            for k in range(words):
                rest = behind[0, both & low, k] & behind[1, both >> half, k]
                while rest:
                    v, rest = 64 * k + trailing_zeros(rest), rest & rest - 1
                    needed = both | either & ~points[v]
                    for j in range(words):
                        trading = behind[0, needed & low, j] & behind[1, needed >> half, j]
                        adjacent[v * words + j] &= ~trading
    for v in range(size, vertices):
        for u in range(size):
            for k in range(words if members[v, u >> 6] >> (u & 63) & 1 else 0):
                adjacent[v * words + k] &= adjacent[u * words + k]
        for u in range(v + 1):
            apart = ~adjacent[v * words + (u >> 6)] >> (u & 63) & 1 if u < size else 0
            for k in range(0 if u < size else words):
                apart |= members[u, k] & ~adjacent[v * words + k]
            if apart == 0:
                adjacent[v * words + (u >> 6)] |= 1 << (u & 63)
                adjacent[u * words + (v >> 6)] |= 1 << (v & 63)
            elif u == v:
                weights[v] = 0
    for v in range(vertices):
        adjacent[v * words + (v >> 6)] &= ~(1 << (v & 63))


@leaf
def forbid(graph: StarGraph, search: CliqueSearch, centre: int, conflict: Array) -> None:
    """Exclude cliques whose row would cut off all of `conflict`, a list filled up with -1.

    Cutting off a vertex cuts off everything between it and the centre. The list becomes a conflict
    of `search`, unless it has no effect, or is a pair and so removes edges instead.
    """
    n, sizes, _, weights, adjacent, _, members, behind, _ = graph
    sets, first = search.sets, search.start[search.counters[CONFLICTS]]
    words, half, end = sizes[VERTICES] + 63 >> 6, n // 2, first
    for y in conflict:
        if y < 0:
            break
        z, found = y ^ centre, 0
        for k in range(words):
            sets[end, k] = behind[0, z & (1 << half) - 1, k] & behind[1, z >> half, k]
            found |= sets[end, k]
        if found == 0:
            return
        for v in range(sizes[POINTS], sizes[VERTICES]):
            for k in range(words):
                sets[end, v >> 6] |= (members[v, k] & sets[end, k] != 0) << (v & 63)
        end += 1
    if end - first != 2:
        search.used[search.counters[CONFLICTS]] = False
        search.counters[CONFLICTS] += 1
        search.start[search.counters[CONFLICTS]] = end
        return
    for v in range(sizes[VERTICES]):
        for side in range(2):
            if sets[first + side, v >> 6] >> (v & 63) & 1:
                for k in range(words):
                    adjacent[v * words + k] &= ~sets[end - 1 - side, k]
                weights[v] *= ~sets[end - 1 - side, v >> 6] >> (v & 63) & 1
