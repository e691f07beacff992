"""What a search for a counterexample returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, Literal, TypeVar

from relco.errors import InputError
from relco.lab.conjectures.coverage import Coverage
from relco.proofs.result import Result
from relco.support import notebook
from relco.support.messages import count

if TYPE_CHECKING:
    from relco.proofs.certificate import Certificate

Case = TypeVar("Case")
Ending = Literal["finished", "time limit", "interrupted"]


@dataclass(frozen=True, repr=False)
class Findings(Generic[Case]):
    """The smallest failure of a conjecture, and an account of every case that was tried.

    A case that was drawn twice is counted once.

    Attributes:
        counterexample: The smallest case that failed, or None.
        results: What `rc` and `relco.solve` returned while the conjecture ran on it.
        held: The number of cases in which the conjecture held.
        failed: The number in which it failed.
        undecided: The number that met a time limit or a size limit, or that it could not decide.
        skipped: The number that it turned down with `hypothesis.assume`.
        undecided_cases: The first hundred undecided cases.
        status: "finished", or why the search ended early: "time limit" or "interrupted".
        message: The message of the assertion that the counterexample failed, if it had one.
        coverage: The classes of the decided cases, and the spread of their size and their rc.
    """

    counterexample: Case | None
    results: tuple[Result, ...] = field(compare=False)
    held: int
    failed: int
    undecided: int
    skipped: int
    undecided_cases: tuple[Case, ...]
    status: Ending
    message: str = ""
    coverage: Coverage = field(default_factory=Coverage)

    @property
    def refuted(self) -> bool:
        """Whether a counterexample was found. If not, nothing is proved: see the counts."""
        return self.failed > 0

    @property
    def certificates(self) -> tuple[Certificate, ...]:
        """The certificates of `results`, for `relco.verify`."""
        return tuple(result.certificate for result in self.results)

    def __bool__(self) -> bool:
        raise InputError("findings are neither true nor false: ask for .refuted or .undecided")

    def _counts(self) -> str:
        skipped = f", {self.skipped:,} skipped" if self.skipped else ""
        early = "" if self.status == "finished" else f" ({self.status})"
        tried = count(self.held + self.failed + self.undecided + self.skipped, "case")
        outcomes = f"{self.held:,} held, {self.failed:,} failed, {self.undecided:,} undecided"
        return f"{tried}: {outcomes}{skipped}{early}"

    def __str__(self) -> str:
        covered = str(self.coverage).splitlines()
        if not self.refuted:
            return "\n".join([f"no counterexample in {self._counts()}", *covered])
        sets = [result.certificate.problem.given for result in self.results]
        headings = (f"for X = {X!r}:\n" * (len(set(sets)) > 1) for X in sets)
        parts = (self.message, *(f"{h}{result}" for h, result in zip(headings, self.results)))
        evidence = [f"  {line}" for part in parts for line in part.splitlines()]
        heading = f"counterexample: {self.counterexample!r}"
        return "\n".join([heading, *evidence, self._counts(), *covered])

    def _repr_html_(self) -> str:
        rows: list[tuple[object, object]] = [("cases", self._counts())]
        if self.refuted:
            rows += [("counterexample", repr(self.counterexample)), ("message", self.message)]
            rows += [(repr(r.certificate.problem.given), r) for r in self.results]
        return notebook.table(row for row in rows if str(row[1]))

    def __repr__(self) -> str:
        verdict = f"refuted by {self.counterexample!r}" if self.refuted else "not refuted"
        return f"<Findings: {verdict}; {self._counts()}>"
