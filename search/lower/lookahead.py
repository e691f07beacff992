"""A second way to the lower bound, for few colours, where the SAT solver is stuck.

It lists all conflicts of two and three points in a sample, far more than a SAT solver could digest,
and refutes the colouring by look-ahead. The conflicts that the refutation used are then confirmed
exactly. They are a proof of the usual kind, which a SAT solver can recheck.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations

import numpy as np

from relco.bounds.hiding.cliques import greedy_clique
from relco.geometry.polyhedra.separation import Conflict
from relco.geometry.polyhedra.symmetry import (
    orbit_labels,
    permutations_of,
    transversal,
)
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.kernels import Array, jit
from relco.search.kernels import lookahead as kernels
from relco.search.kernels.bits import packed, unpacked
from relco.search.kernels.colouring.conflicts import class_conflicts
from relco.search.kernels.lookahead import backtracking
from relco.search.kernels.lookahead.backtracking import MOST_POINTS
from relco.search.kernels.lookahead.triples import conflicts_through
from relco.search.rows.pool import Pool
from relco.support import clock

# Steps of the search in one slice of work. Listing the conflicts of a point is about as long.
_STEPS_A_SLICE = 200
# Finding the images of more points would take longer than a slice may.
_MOST_PERMUTED = 100_000


def refute(pool: Pool, scores: Array) -> Iterator[None]:
    """Try to raise the lower bound by one, yielding after each slice of work.

    The sample is the points of the pool with the highest scores. The iterator ends with the bound
    raised, or because the sample has a colouring as far as these conflicts go.
    """
    state, k = pool.state, pool.state.lower
    # As plain Python these kernels would hold up the other searches for minutes.
    jit.ready(kernels.__name__)
    points, generators = _sample(pool, scores)
    n = len(points)
    table, known = np.zeros((MOST_POINTS,) * 3, bool), np.zeros(n, bool)
    for i in range(n):
        if not known[i]:
            clock.tick()
            found = np.zeros((n, n), bool)
            conflicts_through(pool.lp, points, i, known, found)
            # The images of a conflict are conflicts, so one point of each orbit is enough.
            p, q = np.nonzero(found)
            for image, move in transversal(generators, i).items():
                known[image] = table[move[p], move[q], image] = True
            yield
    tree = backtracking.tree(_edges(table), packed(np.arange(MOST_POINTS) < n), k)
    while (status := backtracking.search(tree, _STEPS_A_SLICE)) == backtracking.PAUSED:
        clock.tick()
        yield
    if status == backtracking.REFUTED and (evidence := _confirmed(pool, points, tree)):
        state.bound(k + 1, evidence)


def _sample(pool: Pool, scores: Array) -> tuple[Array, Array]:
    """Whole orbits with the highest mean scores, and symmetries as permutations of their points."""
    generators = np.zeros((0, len(scores)), np.int64)
    # Symmetries map conflicts to conflicts, but keep neither a margin nor the signs of a game.
    if not pool.epsilon and not pool.monotone and len(scores) <= _MOST_PERMUTED:
        generators = permutations_of(pool.Y[: len(scores)], pool.state.problem.points)
    labels = orbit_labels(generators)
    sizes = np.bincount(labels)[labels]
    means = np.bincount(labels, scores)[labels] / sizes
    order = np.lexsort((labels, -means))
    points = order[:MOST_POINTS]
    # The last orbit may be cut short. If it is most of the sample, symmetry is of no use.
    whole = points[
        np.bincount(labels[points], minlength=len(labels))[labels[points]] == sizes[points]
    ]
    if 4 * len(whole) < 3 * len(points):
        return points, np.zeros((0, len(points)), np.int64)
    places = np.zeros(len(labels), np.int64)
    places[whole] = np.arange(len(whole))
    return whole, places[generators[:, whole]]


def _edges(table: Array) -> Array:
    """The conflicts as `backtracking.Tree` takes them, from a table with one order of each."""
    diagonal = np.arange(MOST_POINTS)
    pairs = table[diagonal, diagonal]
    table[diagonal, diagonal] = False
    for order in permutations(np.unravel_index(np.flatnonzero(table), table.shape)):
        table[order] = True
    table[diagonal, diagonal] = pairs | pairs.T
    return packed(table)


def _confirmed(pool: Pool, points: Array, tree: backtracking.Tree) -> Conflicts | None:
    """The conflicts that the refutation used, with witnesses. None if one of them is none."""
    p, q, r = np.unravel_index(np.flatnonzero(unpacked(tree.used)), (MOST_POINTS,) * 3)
    used = {
        tuple(sorted({*edge})) for edge in np.c_[p, q, r][(p == q) | (p < q) & (q < r)].tolist()
    }
    # The other pairs among these points are not needed, but make the proof easier to recheck.
    members = sorted({point for edge in used for point in edge})
    graph = unpacked(tree.edges[members, members])[:, members]
    used.update((members[i], members[j]) for i, j in np.argwhere(np.triu(graph)).tolist())
    records, row = pool.records(len(used)), np.zeros(pool.dimension + 1)
    edges = sorted(used)
    for at, edge in enumerate(edges):
        clock.tick()
        class_conflicts(pool.lp, points[list(edge)], row, records[at : at + 1])
    names = {index: pool.point(index) for index in points.tolist()}
    conflicts = []
    for edge, record, holds in zip(edges, records.tolist(), pool.confirmed(records)):
        conflict = pool.conflict(record, names) if holds else pool.separate(points[list(edge)])
        if not isinstance(conflict, Conflict):
            return None
        conflicts.append(conflict)
    clique = [names[points[members[i]]] for i in greedy_clique(graph)]
    pairs = {frozenset(c.points) for c, edge in zip(conflicts, edges) if len(edge) == 2}
    is_clique = all(frozenset(pair) in pairs for pair in combinations(clique, 2))
    return Conflicts(tuple(conflicts), tuple(clique) if is_clique else ())
