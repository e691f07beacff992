"""The master problem over listed cliques: a fractional cover of Y. SoPlex only proposes."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from relco.proofs.stars import Star, members
from relco.support import clock

# Fewer pivots in one call let a deadline be heard sooner, and cost a restart each.
_PIVOTS_BETWEEN_TICKS = 200
_TOLERANCE = 1e-6


@dataclass(eq=False)
class Column:
    """A subset of a star. `points` is the same set, as a bit set over the points of Y."""

    star: Star
    subset: int
    points: int
    separable: bool | None = None


class Master:
    """The program, with an artificial column for each point so that it is always feasible."""

    def __init__(self, Y: list[int]) -> None:
        from pyscipopt import LP

        self.Y = Y
        self.columns: list[Column] = []
        self._place = {y: i for i, y in enumerate(Y)}
        self._known: set[tuple[int, int]] = set()
        self._open: list[bool] = []
        self._entries, self._starts = array("q"), array("q")
        self._left = (1 << len(Y)) - 1
        self._lp = LP()
        self._lp.addRows([[] for _ in Y], lhss=[1.0] * len(Y))
        self._lp.addCols([[(i, 1.0)] for i in range(len(Y))], objs=[len(Y) + 1.0] * len(Y))
        self._grown = False

    def indices(self, star: Star) -> list[int]:
        """Where the points of a star stand in Y."""
        return [self._place[y] for y in star.points]

    def column(self, star: Star, subset: int) -> Column:
        """The column for a subset of a star."""
        return Column(star, subset, sum(1 << self._place[y] for y in star.named(subset)))

    def add(self, columns: Iterable[Column]) -> int:
        """Add those of the columns that are new, and say how many were."""
        new = []
        for column in columns:
            if (column.star.centre, column.subset) not in self._known:
                self._known.add((column.star.centre, column.subset))
                self._starts.append(len(self._entries))
                self._entries.extend(members(column.points))
                new.append([(i, 1.0) for i in self._entries[self._starts[-1] :]])
                self.columns.append(column)
                self._open.append(True)
        if new:
            self._lp.addCols(new, objs=[1.0] * len(new))
            self._grown = True
        return len(new)

    def restrict(self, left: int, must_meet: Iterable[int]) -> None:
        """Cover only the points `left`, by columns that meet each set of `must_meet`."""
        lp = self._lp
        for i in members(left ^ self._left):
            lp.chgSide(i, float(left >> i & 1), lp.infinity())
        self._left = left
        allowed = [j for j, column in enumerate(self.columns) if column.separable is not False]
        for rest in must_meet:
            allowed = [j for j in allowed if self.columns[j].points & rest]
        flags = np.zeros(len(self.columns), bool)
        flags[allowed] = True
        for j in np.flatnonzero(flags != self._open).tolist():
            lp.chgBound(len(self.Y) + j, 0.0, lp.infinity() if flags[j] else 0.0)
        self._open = flags.tolist()

    def solve(self) -> Iterator[None]:
        """Optimize, with a pause after every few pivots."""
        from pyscipopt import SCIP_LPPARAM

        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_BETWEEN_TICKS)
        dual, self._grown = not self._grown, False
        while True:
            clock.tick()
            self._lp.solve(dual=dual)
            if self._lp.getNIterations() < _PIVOTS_BETWEEN_TICKS:
                return
            yield

    def used(self) -> list[Column]:
        """The columns of the optimum: fractional ones by falling value, then integral ones."""
        values = np.array(self._lp.getPrimal()[len(self.Y) :])
        used = np.flatnonzero(values > _TOLERANCE).tolist()
        used.sort(key=lambda j: (values[j] > 1 - _TOLERANCE, -values[j]))
        return [self.columns[j] for j in used]

    def weights(self, scale: int) -> list[int]:
        """The optimal dual values of the points that are left, scaled and rounded."""
        dual = self._lp.getDual()
        return [max(0, round(v * scale)) * (self._left >> i & 1) for i, v in enumerate(dual)]

    def heaviest(self, weights: list[int]) -> int:
        """The greatest weight of a column that is allowed, exactly."""
        totals = np.add.reduceat(np.array(weights)[np.asarray(self._entries)], self._starts)
        return int(totals[self._open].max(initial=0))
