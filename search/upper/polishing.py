"""Making the coefficients of a system small, without adding a row."""

from __future__ import annotations

from relco.geometry.systems.system import Row
from relco.search.rows.pool import Pool
from relco.search.upper.row_moves import LocalSearch

# Steps for one try, and how many tries. More give smaller coefficients, later.
_STEPS = 60
_TRIES = 8
# Doubles cannot aim at narrower margins than the inverse of this.
_LONGEST_AIM = 10**6


def polish(pool: Pool, finder: LocalSearch) -> None:
    """Ask the local search for ever wider margins: a margin of 1/m rounds to entries near m.

    It starts from the working set of `finder`, whose points are the ones that are hard to cut off.
    """
    state, failures = pool.state, 0
    for _ in range(_TRIES):
        if not state.rows or failures == 2 or (longest := _size(state.rows)[0]) == 1:
            return
        aim = min(longest - 1 if failures else 2 * longest // 3, _LONGEST_AIM)
        margin, before = 1 / (aim + 0.001), state.rows
        proposals = pool.proposals(before)
        proposals[:, -1] = (proposals[:, :-1] @ pool.inside.T).max(axis=1) + margin
        search = LocalSearch(pool, proposals, margin)
        if state.problem.against is None:
            search.include(finder.working)
        if search.settle(_STEPS + 4 * len(before)) >= 0:
            rows = search.rounded(search.rows)
            if len(rows) <= len(before) and _size(rows) < _size(before):
                pool.submit(rows)
        finder = search
        failures += state.rows is before


def _size(rows: list[Row]) -> tuple[int, int]:
    entries = [abs(value) for a, _ in rows for value in a]
    return max(entries), sum(entries)
