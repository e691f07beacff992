"""Proposing rows with small integer coefficients, by scaling and rounding."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.colouring.distance import TOLERANCE, Program, cuts_off, optimize, start
from relco.search.kernels.colouring.row_moves import Assignment, update
from relco.search.kernels.jit import entry, kernel

# Longer coefficients than this leave too few digits to tell on which side a point lies.
_LONGEST = 2**40
# The scale grows by 1 up to this, and then geometrically: shorter rows against time.
_STEPS_TO_DOUBLE = 64


@kernel
def _short_row(lp: Program, members: Array, epsilon: float, row: Array) -> bool:
    d, count = lp.inside.shape
    start(lp, members[0])
    if not optimize(lp, members, len(members)):
        return False
    scale, hardest, highest = 1, members[0], 0
    while scale < _LONGEST:
        for j in range(d):
            row[j] = np.floor(0.5 - lp.prices[j] * scale)
        gap = max(0.5, epsilon * scale - TOLERANCE)
        scale += 1 + scale // _STEPS_TO_DOUBLE
        # The two points that refuted the last scale are likely to refute this one.
        row[d] = gap
        for j in range(d):
            row[d] += row[j] * lp.inside[j, highest]
        if not cuts_off(lp, row, hardest):
            continue
        for at in range(count):
            lp.gains[at] = gap
        for j in range(d):
            for at in range(count):
                lp.gains[at] += row[j] * lp.inside[j, at]
        highest = int(lp.gains.argmax())
        row[d] = lp.gains[highest]
        fits = True
        for point in members:
            if not cuts_off(lp, row, point):
                fits, hardest = False, point
                break
        if fits:
            return True
    return False


@entry
def short_row(lp: Program, members: Array, epsilon: float, row: Array) -> bool:
    """The widest row for `members`, scaled up until its rounding seems to cut them all off."""
    return _short_row(lp, members, epsilon, row)


@entry
def shorten_rows(lp: Program, state: Assignment, size: int, epsilon: float) -> bool:
    """Replace each row in turn by a short one for the points that no other row cuts off.

    A row with no such points becomes 0. Returns False if some row has no short form.
    """
    k, width = state.rows.shape
    members = np.zeros(size, np.int64)
    for colour in range(k):
        update(lp, state, colour, 0, size)
    for colour in range(k):
        count, row = 0, state.rows[colour]
        for point in range(size):
            if state.cover[point] == 1 and state.owners[point] == colour:
                members[count] = point
                count += 1
        for j in range(width):
            row[j] = 0.0 if j < width - 1 else 1.0
        if count and not _short_row(lp, members[:count], epsilon, row):
            return False
        update(lp, state, colour, 0, size)
    return True
