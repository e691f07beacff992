"""Proposing all conflicts of two and three points."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.colouring.distance import Program, cuts_off, optimize, start, store_row
from relco.search.kernels.jit import kernel


@kernel
def conflicts_through(lp: Program, points: Array, i: int, known: Array, table: Array) -> None:
    """Mark the conflicts of point i with points that are not `known`, in a table of booleans.

    `table[j, l]` says that {i, j, l} is a conflict, and `table[j, j]` that {i, j} is one. A triple
    is left out if it holds such a pair. Only the entries with l <= j are written.
    """
    n = len(points)
    members, row = np.zeros(3, np.int64), np.zeros(lp.table.shape[1] - 1)
    # Two points are separable together with point i if one row has been seen to cut off all three.
    together, cut = np.zeros((n, n), np.bool_), np.zeros(n, np.bool_)
    members[0] = points[i]
    for j in range(n):
        if known[j] or j == i:
            continue
        for other in range(j, -1, -1):
            if known[other] or other == i or together[j, other] or table[other, other]:
                continue
            members[1], members[2] = points[j], points[other]
            start(lp, members[0])
            if not optimize(lp, members, 3):
                table[j, other] = True
                if other == j:
                    break
                continue
            store_row(lp, row)
            for at in range(n):
                cut[at] = cuts_off(lp, row, points[at])
            for at in range(j, n):
                if cut[at]:
                    for below in range(at + 1):
                        together[at, below] |= cut[below]
