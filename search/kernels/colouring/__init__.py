"""The compiled loops of the colouring method. They work in floating point, and only propose."""

import numpy as np

from relco.search.kernels.colouring import conflicts, distance, orbit_moves, rounding, row_moves


def warm_up() -> None:
    """Call each kernel that Python calls, with the types that it uses."""
    lp = distance.program(np.zeros((1, 1)), 0.0, False, np.zeros(1, np.bool_))
    lp = distance.with_points(lp, 0, np.array([[1.0], [-1.0]]))
    points, row, records = np.arange(2), np.zeros(2), np.zeros((1, 2, 3), np.int64)
    conflicts.pair_conflicts(lp, points, 0, records)
    conflicts.class_conflicts(lp, points, row, records)
    rounding.short_row(lp, points, 0.0, row)
    state = row_moves.assignment(np.zeros((1, 2)), np.ones(2), np.ones(1, np.int64))
    row_moves.move_rows(lp, state, 0, 2, 1)
    rounding.shorten_rows(lp, state, 2, 0.0)
    orbit_moves.move_rows(lp, state.rows, state.weights, state.random, 1, 1)
