"""Proposing conflicts: a few points of Y whose convex hull meets that of X.

A conflict is written as a *record*: the columns of a basis of the distance program, and their
weights multiplied by its determinant, which makes them integers that can be confirmed exactly.
"""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.colouring.distance import Program, cuts_off, optimize, start, store_row
from relco.search.kernels.jit import entry, leaf

# A basic variable below this counts as 0.
_ZERO = 1e-9
# Doubles hold every integer below this.
_EXACT_BELOW = 2.0**52


@leaf
def store_conflict(lp: Program, record: Array) -> None:
    """Write the basis and its weights, scaled to integers, as the two rows of `record`."""
    width = lp.table.shape[1]
    scale = lp.values[width] if lp.values[width] < _EXACT_BELOW else 0.0
    for i in range(width):
        used = lp.values[i] > _ZERO and lp.basis[i] >= 2 * (width - 2)
        record[0, i] = lp.basis[i] if used else 0
        record[1, i] = int(min(lp.values[i], 2.0) * scale + 0.5) if used else 0


@entry
def pair_conflicts(lp: Program, points: Array, old: int, records: Array) -> int:
    """Record the conflicts of each of `points[old:]` with one earlier point. Returns how many."""
    found = 0
    pair, row = np.zeros(2, np.int64), np.zeros(lp.table.shape[1] - 1)
    for i in range(old, len(points)):
        pair[0] = points[i]
        known = False
        for j in range(i):
            if known and cuts_off(lp, row, points[j]):
                continue
            pair[1] = points[j]
            start(lp, points[i])
            if optimize(lp, pair, 2):
                store_row(lp, row)
                known = True
            else:
                store_conflict(lp, records[found])
                found += 1
    return found


@entry
def class_conflicts(lp: Program, members: Array, row: Array, records: Array) -> int:
    """Record short conflicts among `members`, and the row for what remains. Returns how many.

    The members are taken in order; one that conflicts with those before it is left out. With no
    room for records, this is a greedy search for a row.
    """
    width = lp.table.shape[1]
    kept, trial = np.zeros(len(members), np.int64), np.zeros(len(members), np.int64)
    size = found = 0
    warm = False
    for point in members:
        kept[size] = point
        if size and cuts_off(lp, row, point):
            size += 1
            continue
        if not warm:
            start(lp, point)
        warm = optimize(lp, kept, size + 1)
        if warm:
            store_row(lp, row)
            size += 1
            continue
        if len(records) == 0:
            continue
        record = records[found]
        store_conflict(lp, record)
        # Drop each member of the conflict in turn, and keep any shorter conflict that remains.
        for drop in range(width):
            count = 0
            for i in range(width):
                if i != drop and record[0, i] >= lp.first:
                    trial[count] = record[0, i] - lp.first
                    count += 1
            if count > 2 and record[0, drop] >= lp.first and record[0, drop] != lp.first + point:
                start(lp, point)
                if not optimize(lp, trial, count):
                    store_conflict(lp, record)
        found += 1
        if found == len(records):
            break
    return found
