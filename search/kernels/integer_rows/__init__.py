"""The compiled loops of the local search over integer rows."""

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.integer_rows.breakout import fill_row, repair, set_row
from relco.search.kernels.integer_rows.tabu import Cover

__all__ = ["Array", "Cover", "fill_row", "repair", "set_row"]


def warm_up() -> None:
    """Call every kernel once."""
    X, Y, limits = np.array([[0]]), np.array([[1]]), np.array([-1, 1])
    sides, times, owners = np.zeros((3, 1), np.int64)
    cover = Cover(X, Y, 0 * X, sides, times, owners, times + 1, limits, np.zeros(1), times + 1)
    set_row(cover, 0, sides.copy())
    fill_row(cover, 0, 0)
    repair(cover, 1)
