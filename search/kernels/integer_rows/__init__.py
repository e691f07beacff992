"""The compiled loops of the local search over integer rows."""

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.integer_rows.breakout import fill_row, repair, set_row
from relco.search.kernels.integer_rows.tabu import Cover

__all__ = ["Array", "Cover", "fill_row", "repair", "set_row"]


def warm_up() -> None:
    """Call every kernel once."""
    X, Y, limits = np.array([[0]]), np.array([[1]]), np.array([-1, 1])
    counts = np.zeros((4, 1), np.int64)
    cover = Cover(
        X,
        Y,
        0 * X,
        counts[0],
        counts[1],
        counts[2],
        counts[3] + 1,
        limits,
        np.zeros(1),
        Y[0].copy(),
    )
    set_row(cover, 0, counts[0].copy())
    fill_row(cover, 0, 0)
    repair(cover, 1)
