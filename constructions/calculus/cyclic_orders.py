"""The order of the coordinates for the cyclic rows, whose entries grow with the longest run."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from relco.geometry.descriptions.implications import literals
from relco.proofs.lemmas.cyclic import run_lengths
from relco.support import clock

# Pósa's rotations that are tried at each dead end of a path. Sparse graphs need a few dozen.
_ROTATIONS = 200
# Multiples of the golden ratio are spread evenly modulo 1, however many of them are taken.
_GOLDEN = 0.6180339887498949


def best_order(
    weights: Sequence[int], capacity: int, masks: Sequence[int]
) -> tuple[list[int], int]:
    """An order with short runs, and the length of the longest. `masks` has the neighbours."""
    d = len(weights)
    spread = sorted(range(d), key=lambda place: place * _GOLDEN % 1)
    by_weight = dict(zip(spread, sorted(range(d), key=lambda j: weights[j])))
    mixed = [by_weight[place] for place in range(d)]
    orders = [list(range(d)), mixed, *([_long_paths(masks, mixed)] if any(masks) else [])]
    runs = []
    for order in orders:
        place = {j: k for k, j in enumerate(order)}
        moved = [sum(1 << place[i] for i in literals(masks[j])) for j in order]
        runs.append(max(run_lengths([weights[j] for j in order], capacity, moved)))
    return orders[runs.index(min(runs))], min(runs)


def clique_cover(vertices: int, masks: Sequence[int]) -> list[list[int]]:
    """A greedy partition of a set of vertices, given by its bits, into cliques."""
    cliques = []
    while vertices:
        clock.tick()
        clique, common = [], vertices
        while common:
            # Vertices that are adjacent to all candidates go in at once, and else the best one.
            degrees = {j: (masks[j] & common).bit_count() for j in literals(common)}
            full = [j for j, degree in degrees.items() if degree == len(degrees) - 1]
            for j in full or [max(degrees, key=degrees.__getitem__)]:
                clique.append(j)
                common, vertices = common & masks[j], vertices ^ 1 << j
        cliques.append(clique)
    return cliques


def _long_paths(masks: Sequence[int], fallback: Sequence[int]) -> list[int]:
    """A Hamiltonian cycle where one is easy to find, and otherwise long paths one after another.

    The path grows by Warnsdorff's rule. The lone vertices are then spread evenly along it.
    """
    lone = [j for j in fallback if not masks[j]]
    left, random = sum(1 << j for j in fallback if masks[j]), Random(0)
    path: list[int] = []
    while left:
        clock.tick()
        near = masks[path[-1]] & left if path else 0
        if path and not near:
            _rotate(path, masks, left, random)
            near = masks[path[-1]] & left
        path.append(min(literals(near or left), key=lambda j: (masks[j] & left).bit_count()))
        left ^= 1 << path[-1]
    _rotate(path, masks, 1 << path[0], random)
    keyed = [((i + 0.5) / len(part), j) for part in (path, lone) for i, j in enumerate(part)]
    return [j for _, j in sorted(keyed)]


def _rotate(path: list[int], masks: Sequence[int], wanted: int, random: Random) -> None:
    """Reverse ends of the path, and lose none of its edges, until it ends next to `wanted`."""
    visited = sum(1 << j for j in path)
    for _ in range(_ROTATIONS):
        pivots = list(literals(masks[path[-1]] & visited))
        if masks[path[-1]] & wanted or not pivots:
            return
        cut = path.index(random.choice(pivots)) + 1
        path[cut:] = reversed(path[cut:])
