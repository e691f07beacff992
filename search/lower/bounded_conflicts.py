"""The oracle of the SAT loop for rows with small coefficients, which is branch and bound."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator

from relco.geometry.points import Point, integer_array
from relco.geometry.polyhedra.separation import cuts
from relco.geometry.systems.system import Row
from relco.proofs.evidence.conflicts import Conflicts
from relco.search.lower.sat import Refutation
from relco.search.rows.one_row import Outcome, bounded_row
from relco.search.rows.targets import Targets

# Few new points a round keep the formula small, and many save rounds.
_NEW_POINTS = 3
# Rows that were found before, and are tried on a colour before any branch and bound.
_REMEMBERED_ROWS = 500


class BoundedConflicts(Refutation[Point]):
    """It works for any number of candidate rows, and takes over the conflicts of other searches."""

    def __init__(self, targets: Targets) -> None:
        super().__init__(targets.state)
        self.targets, self._rows = targets, list[Row]()

    def steps(self) -> Iterator[None]:
        """Raise the lower bound until it is met."""
        with self:
            while True:
                known = self.state.evidence
                if self.colours != self.state.lower and isinstance(known, Conflicts):
                    self.clique = max(self.clique, list(known.clique), key=len)
                    self.activate(self.clique)
                    for conflict in known.conflicts:
                        self.activate(conflict.points)
                        self.forbid(tuple(sorted(conflict.points)), conflict)
                        yield
                yield from self.round()
                yield

    def separate(self, members: list[Point]) -> Generator[None, None, Row | None]:
        found = yield from self._outcome(members)
        if isinstance(found, tuple):
            return self.targets.rows([found])[0]
        # A deletion filter makes the conflict minimal, and so the clause stronger.
        for point in found.points:
            if point in found.points and len(found.points) > 2:
                fewer = yield from self._outcome([p for p in found.points if p != point])
                found = found if isinstance(fewer, tuple) else fewer
        self.forbid(tuple(sorted(found.points)), found)
        return None

    def submit(self, rows: list[Row]) -> None:
        missed = self.targets.submit(a for a, _ in rows)
        self.activate(map(self.targets.point, missed[:_NEW_POINTS]))

    def evidence(self, conflicts: Iterable[tuple[Point, ...]]) -> Conflicts:
        return Conflicts(tuple(self.conflicts[key] for key in conflicts), tuple(self.clique))

    def _outcome(self, members: list[Point]) -> Generator[None, None, Outcome]:
        targets, points = self.targets, integer_array(members, len(members[0]))
        if (fits := cuts(self._rows, points).all(axis=1)).any():
            return self._rows[int(fits.argmax())][0]
        found = yield from bounded_row(targets.X, points, targets.box)
        if isinstance(found, tuple):
            self._rows = targets.rows([found]) + self._rows[: _REMEMBERED_ROWS - 1]
        return found
