"""The simplex method that moves a point of a polyhedron to a section z_j = value.

A *tableau* has a feasible point in row 0 and a basis of directions in the other rows. Each lists
the slacks of the k inequalities, and then the coordinates z. `tight` names, for each direction, the
inequality whose slack it raises from 0, or is -1 if the direction may be followed both ways.
"""

from __future__ import annotations

from relco.search.kernels import Array
from relco.search.kernels.jit import leaf

_TOLERANCE = 1e-9


@leaf
def move_to(table: Array, tight: Array, k: int, d: int, j: int, sign: float, value: float) -> int:
    """Raise sign * z_j to sign * value, with d coordinates that are free.

    Returns the direction by which it arrived, scaled so that its z_j is `sign`. Or 0 if the value
    is out of reach, and then the tableau is optimal unless the method has stalled.
    """
    at, width = k + j, k + d
    for _ in range(20 + 4 * k):
        entering, rate = 0, _TOLERANCE
        for edge in range(1, d + 1):
            gain = sign * table[edge, at] if tight[edge] >= 0 else abs(table[edge, at])
            if gain > rate:
                entering, rate = edge, gain
        if entering == 0:
            return 0
        scale = sign / table[entering, at]
        for i in range(width):
            table[entering, i] *= scale
        leaving, length = -1, sign * (value - table[0, at])
        for i in range(k):
            fall = -table[entering, i]
            if fall > _TOLERANCE and table[0, i] < length * fall:
                leaving, length = i, max(table[0, i], 0.0) / fall
        for i in range(width):
            table[0, i] += length * table[entering, i]
        tight[entering] = leaving
        if leaving < 0:
            return entering
        scale = 1 / table[entering, leaving]
        for i in range(width):
            table[entering, i] *= scale
        for edge in range(1, d + 1):
            times = table[edge, leaving]
            if edge != entering and times != 0:
                for i in range(width):
                    table[edge, i] -= times * table[entering, i]
    return 0


@leaf
def store_multipliers(table: Array, tight: Array, at: int, sign: float, into: Array) -> None:
    """Write the dual solution of an optimal tableau as integers of at most `into[-1]`.

    `at` is the column of the coordinate that was raised or lowered. The other entries of `into`
    are the multipliers of the inequalities. They are not negative, whatever the tableau holds.
    """
    k, largest = len(into) - 1, _TOLERANCE
    for i in range(k):
        into[i] = 0
    for edge in range(1, len(tight)):
        if tight[edge] >= 0 and -sign * table[edge, at] > largest:
            largest = -sign * table[edge, at]
    for edge in range(1, len(tight)):
        share = -sign * table[edge, at] / largest
        if tight[edge] >= 0 and 0 < share <= 1:
            into[tight[edge]] = int(share * into[k] + 0.5)
