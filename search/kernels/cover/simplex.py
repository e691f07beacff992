"""The primal simplex method with steepest-edge pricing, on a small dense tableau. It only proposes.

The master problems of branch and price have a few hundred rows, a dense inverse, and are solved
thousands of times after small changes. There a dense tableau is several times as fast as SoPlex.

With the tableau [[A, b], [d, z]], the basic variables are b - A x for the non-basic x >= 0, and
z - d·x is to be maximised. The dual simplex method is the same loop on `Tableau.transposed`.
"""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import kernel


@kernel
def optimize(
    tableau: Array, basic: Array, non_basic: Array, pivots: int, enough: float, tolerance: float
) -> int:
    """Pivot until the optimum, the value `enough` or the limit on `pivots`, and count the pivots.

    Rows with b < 0 are ignored. `basic` and `non_basic` name the variables, and are kept in step.
    If the objective is unbounded, its value is set to infinity.
    """
    m, n = len(basic), len(non_basic)
    norms, leaving_row = np.ones(n + 1, tableau.dtype), np.zeros(n + 1, tableau.dtype)
    for i in range(m):
        for j in range(n):
            norms[j] += tableau[i, j] * tableau[i, j]
    for done in range(pivots):
        entering, steepest = -1, 0.0
        for j in range(n):
            cost = tableau[m, j]
            if cost < -tolerance and cost * cost > steepest * norms[j]:
                entering, steepest = j, cost * cost / norms[j]
        if entering < 0 or tableau[m, n] >= enough:
            return done
        # The tolerance in the ratio breaks ties in favour of large pivots, as in Harris's test.
        leaving, ratio = -1, np.inf
        for i in range(m):
            entry, value = tableau[i, entering], tableau[i, n]
            usable = entry > 100 * tolerance and value > -100 * tolerance
            if usable and max(value, 0) + tolerance < ratio * entry:
                leaving, ratio = i, (max(value, 0) + tolerance) / entry
        if leaving < 0:
            tableau[m, n] = np.inf
            return done
        pivot, tableau[leaving, entering] = tableau[leaving, entering], 1
        tableau[leaving, n] = max(tableau[leaving, n], 0)
        for j in range(n + 1):
            leaving_row[j] = tableau[leaving, j] = tableau[leaving, j] / pivot
            norms[j] = 1 + leaving_row[j] * leaving_row[j]
        for i in range(m + 1):
            if i != leaving:
                factor, tableau[i, entering] = tableau[i, entering], 0
                for j in range(n + 1):
                    entry = tableau[i, j] - factor * leaving_row[j]
                    tableau[i, j] = entry
                    norms[j] += entry * entry
        basic[leaving], non_basic[entering] = non_basic[entering], basic[leaving]
    return pivots
