"""Lower bounds by lazy clause generation: a SAT solver colours points, and learns where it errs.

A round colours the *active* points with as many colours as the lower bound. An oracle then returns
for each colour a row or a conflict, and conflicts become clauses. If every colour is a row, points
that the rows leave uncut become active. So the rounds end with a system, or with a proof that one
more row is needed.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack
from typing import Any, Generic, TypeVar

from relco.geometry.systems.system import Row
from relco.proofs import colouring_formula as formula
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.state import SearchState
from relco.support import clock

#: How an oracle names a point.
Key = TypeVar("Key")

# Clauses that the solver may learn in one round, before other searches get their turn.
_CLAUSES_A_ROUND = 200
# From so many colours on, CaDiCaL is quicker in its stable mode, which seldom restarts.
_MANY_COLOURS = 12


class Refutation(ExitStack, Generic[Key]):
    """The loop, of which a subclass is the oracle. As a context, it owns the SAT solver.

    Attributes:
        active: The points that are being coloured, each with its number in the formula.
        conflicts: The sets of active points that no row cuts off, each with the oracle's witness.
        clique: Active points that conflict in pairs, and so take the first colours.
        colours: The number of colours in the formula, or 0 if that has to be built anew.
        undecided: The rounds with so many colours that the solver could not finish.
    """

    def __init__(self, state: SearchState) -> None:
        super().__init__()
        self.state, self.colours, self.undecided = state, 0, 0
        self.active: dict[Key, int] = {}
        self.conflicts: dict[tuple[Key, ...], Any] = {}
        self.clique: list[Key] = []

    @abstractmethod
    def separate(self, members: list[Key]) -> Generator[None, None, Row | None]:
        """Return a row that cuts off these points, or None after a call of `forbid`."""

    @abstractmethod
    def submit(self, rows: list[Row]) -> None:
        """Submit rows as a system, and `activate` some of the points that they leave uncut."""

    @abstractmethod
    def evidence(self, conflicts: Iterable[tuple[Key, ...]]) -> Conflicts:
        """These conflicts and the clique, as a certificate stores them."""

    def round(self) -> Iterator[None]:
        """Colour the active points once. It pauses wherever the oracle does."""
        if self.colours != self.state.lower:
            self._restart()
        answer = formula.decide(self._solver, budget=_CLAUSES_A_ROUND)
        if answer is None:
            self.undecided += 1
        elif answer:
            colours = formula.colouring(self._solver.get_model(), len(self.active), self.colours)
            classes: list[list[Key]] = [[] for _ in range(self.colours)]
            for point, colour in zip(self.active, colours.tolist()):
                classes[colour].append(point)
            yield from self.examine(list(filter(None, classes)))
        else:
            self.undecided = 0
            self.state.bound(self.colours + 1, self.evidence(self.conflicts))

    def examine(self, classes: list[list[Key]]) -> Iterator[None]:
        """Ask the oracle about each colour, and submit the rows unless there is a conflict."""
        rows = []
        for members in classes:
            rows.append((yield from self.separate(members)))
        if None not in rows:
            self.submit(list(filter(None, rows)))

    def activate(self, points: Iterable[Key]) -> None:
        """Have these points coloured too."""
        for point in points:
            if point not in self.active:
                self.active[point] = len(self.active)
                self._add_point(self.active[point])

    def forbid(self, members: tuple[Key, ...], witness: Any) -> None:
        """Add a conflict among active points, given in ascending order."""
        if members not in self.conflicts:
            self.conflicts[members] = witness
            self._add_conflict(members)

    def _restart(self) -> None:
        self.close()
        self._solver = self.enter_context(formula.sat_solver())
        self._solver.configure({"stabilizeonly": int(self.state.lower >= _MANY_COLOURS)})
        self.colours, self.undecided = self.state.lower, 0
        for number in range(len(self.active)):
            self._add_point(number)
        fixed = [self.active[point] for point in self.clique]
        self._solver.append_formula(formula.fixed_colours(fixed, self.colours))
        for members in clock.polled(self.conflicts):
            self._add_conflict(members)

    def _add_point(self, number: int) -> None:
        if k := self.colours:
            self._solver.add_clause(formula.some_colour(number, k))
            if number < formula.ordered_points(k):
                order = formula.precedence(range(number), number, k, len(self.clique))
                self._solver.append_formula(order)

    def _add_conflict(self, members: tuple[Key, ...]) -> None:
        if self.colours:
            numbers = [self.active[point] for point in members]
            self._solver.append_formula(formula.not_one_colour(numbers, self.colours))
