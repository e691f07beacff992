"""The choice of a set to branch on: some row cuts off all of it, or no row does.

This is Ryan-Foster branching, in which a set that is already required acts as one point. Unlike
branching on a column, it raises the bound in both children.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator
from itertools import islice

import numpy as np

from relco.geometry.truth_tables import Array
from relco.search.kernels.cover.simplex import optimize
from relco.search.lower.branch_and_price.master import ENTRY_WORK, Master, Tableau

# Pairs that strong branching compares, and the pivots for each child: a smaller tree against time.
_CANDIDATES, _PIVOTS = 30, 60
# How many of those pairs may share a row, so that they are not all alike.
_REPEATS = 3
# Where the dual optimum is a bare hiding set, the dual values of other nodes tell what is hard.
_HISTORY = 0.3
# A row with a greater surplus is no candidate.
_MOST_SURPLUS = 0.3
# A gain this far beyond the number of rows probably survives pricing, and more is of no use.
_SAFE = 0.05
_FRACTIONAL = 0.01
_TOLERANCE = 1e-6


def branching_set(
    master: Master, rows: int, history: Array
) -> Generator[float, None, tuple[int, ...] | None]:
    """The set whose children gain the most, by strong branching. None if the optimum is integral.

    `history` holds a moving average of the dual values of each point.
    """
    pairs = list(islice(_fractional_pairs(master, history), _CANDIDATES))
    if not pairs:
        return _part_of_a_column(master)
    entries, basic, non_basic = master.tableau()
    # A variable whose reduced cost exceeds the gap cannot be in a cover of so many rows.
    kept = np.append(entries[-1, :-1] <= rows + _SAFE - master.value, True)
    parent = Tableau(entries[:, kept], basic, non_basic[kept[:-1]])
    # The last row but one is a placeholder for the new constraint.
    spare = np.insert(parent.entries, -1, 0, axis=0)
    dual = Tableau(spare, np.append(basic, -1), parent.non_basic).transposed()
    dual = dual._replace(entries=dual.entries.astype(np.float32))
    best, record = pairs[0], 0.0
    for i, j in pairs:
        first, second, score = master.matrix[i], master.matrix[j], 1.0
        # In the second child, two different rows have to cut off the two.
        for columns, demand in ((first & second, 1), (first | second, 2)):
            value = _value_with(parent, dual, columns, demand, rows + _SAFE)
            score *= max(min(value, rows + _SAFE) - master.value, 1e-3)
            if score * (rows + _SAFE - master.value) <= record and demand == 1:
                score = 0.0
                break
        if score > record:
            best, record = (i, j), score
        if record >= 0.999 * (rows + _SAFE - master.value) ** 2:
            break
        yield _PIVOTS * dual.entries.size * ENTRY_WORK
    return tuple(np.unique(master.rows[list(best)]).tolist())


def _fractional_pairs(master: Master, history: Array) -> Iterator[tuple[int, int]]:
    """Pairs of heavy rows that the optimum covers together about half of the time, best first."""
    used, tight = master.primal > _TOLERANCE, np.flatnonzero(master.surplus < _MOST_SURPLUS)
    covers = master.matrix[tight][:, used].astype(float)
    together = np.triu(covers * master.primal[used] @ covers.T, 1)
    weights = master.duals[tight] + _HISTORY * history[master.rows[tight, 0]] + 1e-4
    balance = np.minimum(together, 1 - together)
    scores = (balance * (balance > _FRACTIONAL) * np.outer(weights, weights)).ravel()
    times: Counter[int] = Counter()
    best = np.flatnonzero(scores > 0)
    for at in best[np.argsort(-scores[best])].tolist():
        i, j = (int(tight[k]) for k in divmod(at, len(tight)))
        if max(times[i], times[j]) < _REPEATS:
            times.update((i, j))
            yield i, j


def _part_of_a_column(master: Master) -> tuple[int, ...] | None:
    """A few points of a column that the optimum covers together less than once, if there are any.

    An optimum that is not integral has such points, even where no two rows will do.
    """
    used = np.flatnonzero(master.primal > _FRACTIONAL)
    points, values = np.unique(master.rows), master.primal[used]
    holds = master.holding(points)[used]
    for own in holds[np.argsort(-values)]:
        part, left = set(), np.ones(len(used), bool)
        while own.any():
            coverage = values[left] @ holds[left][:, own]
            if coverage.min() >= values[left].sum() - _TOLERANCE:
                break
            at = np.flatnonzero(own)[coverage.argmin()]
            part.add(int(points[at]))
            left &= holds[:, at]
            if values[left].sum() < 1 - _FRACTIONAL and len(part) > 1:
                return tuple(sorted(part))
    return None


def _value_with(
    parent: Tableau, dual: Tableau, columns: Array, demand: int, enough: float
) -> float:
    """A bound from some dual pivots, once the sum of these columns has to be at least `demand`."""
    chosen = np.append(columns, np.zeros(len(parent.basic), bool))
    row = parent.entries[:-1][chosen[parent.basic]].sum(axis=0)
    row[:-1] -= chosen[parent.non_basic]
    entries = dual.entries.copy()
    entries[:-1, -2], entries[-1, -2] = -row[:-1], row[-1] - demand
    optimize(entries, dual.basic.copy(), dual.non_basic.copy(), _PIVOTS, enough, _TOLERANCE)
    return float(entries[-1, -1])
