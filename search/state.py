"""The state that every search method reports to: the best system and the best lower bound.

A method is a function `method(state)`. It calls `submit` and `bound` as it goes, polls
`clock.tick()`, and lets `OutOfTime` and `KeyboardInterrupt` pass. Whatever it has reported by
then is the result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from relco.geometry.points import Point
from relco.geometry.polyhedra.reduction import Reduction
from relco.geometry.polyhedra.separation import uncut
from relco.geometry.systems.system import Row, System
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.problem import Evidence, Problem

Progress = Callable[[int, int | None], None]


class SearchState:
    """One search for the fewest rows that separate X from Y.

    Attributes:
        method: The name of the method that is at work.
        rows: The best rows that the search has found.
        equations: The affine hull of X, where equations are free.
        ready_made: The best whole system that came from elsewhere, such as a construction.
        proved: The best lower bound that does not rest on a solver's word, with its evidence.
    """

    def __init__(self, problem: Problem, seed: int = 0, progress: Progress | None = None) -> None:
        self.problem, self.seed, self.method = problem, seed, "auto"
        self.rows: list[Row] | None = None
        self.equations: list[Row] = []
        self.ready_made: System | None = None
        self.lower = 0
        self.evidence: Evidence | None = None
        self.proved: tuple[int, Evidence] | None = None
        self._progress = progress

    @cached_property
    def X(self) -> NDArray[Any]:
        """The points of X, as `PointSet.to_numpy` gives them."""
        return self.problem.points.to_numpy()

    @cached_property
    def Y(self) -> NDArray[Any]:
        """The points of Y, as `PointSet.to_numpy` gives them."""
        assert self.problem.against is not None
        return self.problem.against.to_numpy()

    @property
    def upper(self) -> int | None:
        """The size of the best system so far."""
        return min((len(s) for s in (self.rows, self.ready_made) if s is not None), default=None)

    @property
    def closed(self) -> bool:
        """Whether the two bounds have met."""
        return self.upper is not None and self.lower >= self.upper

    def original(self, point: Point) -> Point:
        """A point in the user's coordinates, for messages."""
        return point

    def admitted_points(self, rows: NDArray[Any]) -> NDArray[Any]:
        """Further points to cut off, which seem to satisfy floating-point rows (a, b).

        A row stands for a·(x - X[0]) <= b. A finite Y is listed in full, so there are none.
        """
        return self.X[:0]

    def submit(self, rows: Iterable[Row]) -> bool:
        """Check integer rows exactly, and keep them unless the best system has fewer.

        Returns whether they hold on X and cut off all of Y.
        """
        rows = list(rows)
        if self.problem.monotone and any(value > 0 for a, _ in rows for value in a):
            return False
        if len(uncut(rows, self.X)) < len(self.X) or len(uncut(rows, self.Y, self.problem.epsilon)):
            return False
        self.keep(rows)
        return True

    def keep(self, rows: list[Row]) -> None:
        """Keep rows that the caller has checked exactly, unless the best system has fewer."""
        if self.rows is None or len(rows) <= len(self.rows):
            self.rows = rows
            self._report()

    def adopt(self, system: System) -> None:
        """Keep a whole system that is known to be right, unless the best one has fewer rows."""
        if self.upper is None or len(system) <= self.upper:
            self.ready_made = system
            self._report()

    def bound(self, value: int, evidence: Evidence) -> None:
        """Record a lower bound. At the same value, exact evidence replaces a solver's word."""
        value = int(value)  # Kernels count in numpy's integers, which JSON does not take.
        if evidence.basis != "solver" and (self.proved is None or value > self.proved[0]):
            self.proved = value, evidence
        weaker = self.evidence is None or self.evidence.basis == "solver"
        if value > self.lower or (value == self.lower and weaker):
            self.lower, self.evidence = value, evidence
            self._report()

    def _report(self) -> None:
        if self._progress is not None:
            self._progress(self.lower, self.upper)


class ReducedState(SearchState):
    """The state `outer` in the coordinates of a reduction, or in its own if that is None."""

    def __init__(self, outer: SearchState, problem: Problem, reduction: Reduction | None) -> None:
        super().__init__(problem, outer.seed)
        self._outer, self.method = outer, outer.method
        self._reduction = None if reduction is None or reduction.is_identity else reduction
        self.lower, self.evidence = outer.lower, outer.evidence
        self.rows = None if outer.rows is None else self.pulled_back(outer.rows)

    def pulled_back(self, rows: list[Row]) -> list[Row]:
        """Rows of the outer state, in the coordinates of this one."""
        reduction = self._reduction
        return rows if reduction is None else list(map(reduction.embedding.pull_back, rows))

    @property
    def upper(self) -> int | None:
        return self._outer.upper

    def original(self, point: Point) -> Point:
        return self._outer.original(self._lift(point))

    def keep(self, rows: list[Row]) -> None:
        super().keep(rows)
        self._outer.keep(list(map(self._reduction.lift_row, rows)) if self._reduction else rows)

    def bound(self, value: int, evidence: Evidence) -> None:
        super().bound(value, evidence)
        if isinstance(evidence, Conflicts) and self._reduction is not None:
            evidence = evidence.moved(self._lift)
        self._outer.bound(value, evidence)

    def _lift(self, point: Point) -> Point:
        return point if self._reduction is None else self._reduction.lift(point)
