"""Columns for rows with small coefficients, where all those rows can be listed."""

from __future__ import annotations

from collections.abc import Generator
from functools import partial

import numpy as np

from relco.geometry.points import Point
from relco.proofs.evidence.bounded_rows import ListedRows, can_list, listed_cuts
from relco.search.lower.set_cover.master import Master
from relco.search.lower.set_cover.tree import Tree
from relco.search.rows.targets import Indices, Targets
from relco.search.scheduler import Steps

# A Y of at most this size is covered whole. Of a larger one, the cover begins with the nearest
# points and takes in those that an answer misses: each round lists the rows anew.
_WHOLE = 1000
_FIRST_POINTS = 100
# Beyond this many entries, the matrix of the maximal sets takes too much memory.
_MOST_ENTRIES = 50_000_000
# The sets between two pauses, and the work of so many, or of one block of listed rows.
_SETS_BETWEEN_TICKS, _BLOCK_WORK = 2000, 8.0


def steps(targets: Targets) -> Steps:
    """Raise the lower bound until a cover of that size is a system, or the rows are too many."""
    state, whole = targets.state, targets.state.problem.against is not None
    size = len(targets.Y) if whole and len(targets.Y) <= _WHOLE else _FIRST_POINTS
    points = np.arange(min(size, len(targets.Y)))
    while can_list(state.problem, len(points)):
        tree = Tree(state, np.arange(len(points)))
        if not (normals := (yield from _maximal_sets(targets, points, tree.master))):
            return
        evidence = partial(ListedRows, tuple(map(targets.point, points.tolist())))
        if not (cover := (yield from tree.cover(evidence))):
            return
        missed = targets.submit(normals[column] for column in cover)
        if not len(missed):
            return
        points = np.append(points, missed[: max(_FIRST_POINTS, len(points)) // 2])
        if not whole:
            # The other searches have met further points, at which a cover is likely to fail.
            points = np.union1d(points, np.arange(len(targets.Y))[-_FIRST_POINTS // 2 :])


def _maximal_sets(
    targets: Targets, points: Indices, master: Master
) -> Generator[float, None, list[Point]]:
    """Add the maximal sets that one row cuts off as columns, and return their shortest normals."""
    shortest: dict[bytes, tuple[int, Point]] = {}
    for normals, cuts in listed_cuts(targets.box, targets.X, targets.Y[points]):
        lengths = abs(normals).sum(axis=1)
        order = np.flatnonzero(cuts.any(axis=1))
        order = order[np.argsort(-lengths[order], kind="stable")]
        keys = map(bytes, np.packbits(cuts[order], axis=1))
        for key, i in dict(zip(keys, order.tolist())).items():
            if key not in shortest or lengths[i] < shortest[key][0]:
                shortest[key] = int(lengths[i]), tuple(normals[i].tolist())
        if len(shortest) * len(points) > 4 * _MOST_ENTRIES:
            return []
        yield _BLOCK_WORK
    # For each point, the maximal sets that hold it, as the bits of an integer.
    holders, kept = [0] * len(points), list[Point]()
    for number, key in enumerate(sorted(shortest, key=lambda k: -int.from_bytes(k).bit_count())):
        members = np.unpackbits(np.frombuffer(key, np.uint8), count=len(points)).view(bool)
        indices, common = members.nonzero()[0].tolist(), -1
        if not all(common := common & holders[index] for index in indices):
            for index in indices:
                holders[index] |= 1 << len(kept)
            kept.append(shortest[key][1])
            master.add(indices)
            if len(kept) * len(points) > _MOST_ENTRIES:
                return []
        if not number % _SETS_BETWEEN_TICKS:
            yield _BLOCK_WORK
    return kept
