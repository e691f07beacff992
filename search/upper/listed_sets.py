"""The weighting local search of `kernels.row_swaps` for a short list of sets, in plain numpy.

It spares small problems the compiled code, which takes longer to load than they take to solve.
Without it, the slowest of the 4-bit S-boxes in the benchmark takes six times as long.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence

import numpy as np


def guess(
    sets: Sequence[Sequence[int]],
    size: int,
    start: list[int],
    goal: int,
    steps: int,
    random: np.random.Generator,
) -> Generator[None, None, list[int]]:
    """The fewest sets found that cover the points 0, ..., size - 1. It stops at `goal` sets."""
    # Short sets are filled up with a point that weighs nothing.
    points = np.full((len(sets), max(map(len, sets))), size)
    holds = np.zeros((size + 1, len(sets)), bool)
    for j, own in enumerate(sets):
        points[j, : len(own)] = own
        holds[own, j] = True
    holds = holds[:size]
    chosen = list(start)
    while (uncut := ~holds[:, chosen].any(axis=1)).any():
        chosen.append(int(holds[uncut].sum(axis=0).argmax()))
    best, weight, newest, gone = chosen[:], np.append(np.ones(size), 0), -1, -1
    for step in range(steps):
        if step % 50 == 0:
            yield
        cut = holds[:, chosen]
        times, k = cut.sum(axis=1), len(chosen)
        # A point belongs to the one set that covers it, to k if none does, or else to k + 1.
        owner = np.append(np.where(times == 1, cut.argmax(axis=1), k + (times > 0)), k + 1)
        loss, left = np.bincount(owner, weight, k + 2)[:k], np.flatnonzero(times == 0)
        if not len(left):
            best = chosen[:]
            if k <= max(goal, 1):
                break
            del chosen[loss.argmin()]
            newest = -1
            continue
        options = np.flatnonzero(holds[left[random.integers(len(left))]])
        cells = owner[points[options]] + (k + 2) * np.arange(len(options))[:, None]
        shared = np.bincount(cells.ravel(), weight[points[options]].ravel(), len(options) * (k + 2))
        table = shared.reshape(-1, k + 2)
        gains = table[:, k : k + 1] + table[:, :k] - loss + random.random((len(options), 1)) / 2
        gains[options == gone] = -np.inf
        if newest >= 0 and k > 1:
            gains[:, newest] = -np.inf
        option, newest = divmod(int(gains.argmax()), k)
        gone, chosen[newest] = chosen[newest], int(options[option])
        weight[left] += 1
    return best
