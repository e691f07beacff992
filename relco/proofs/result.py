"""What a search returns."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from relco.geometry.descriptions import Description
from relco.geometry.descriptions.limits import FEW_POINTS
from relco.geometry.exact.surds import format_number
from relco.geometry.points import MAX_POINTS
from relco.geometry.systems.system import JSON_VERSION, System
from relco.proofs.problem import Basis
from relco.support import notebook
from relco.support.intervals import ComparesAsValue

if TYPE_CHECKING:
    from relco.proofs.certificate import Certificate

Status = Literal["optimal", "open", "time limit", "interrupted"]

_T = TypeVar("_T")
_recorded: ContextVar[list[Result] | None] = ContextVar("recorded", default=None)
_undecided: ContextVar[list[bool] | None] = ContextVar("undecided", default=None)


@dataclass(frozen=True, repr=False, eq=False)
class Result(ComparesAsValue):
    """An interval for the relaxation complexity, with the best system found.

    Comparing it with a number compares the value, as in `solve(X) == 3`. A comparison that the
    interval leaves open raises `relco.lab.Undecided`.

    Attributes:
        lower: At least this many inequalities are needed.
        upper: The number of inequalities in `relaxation`.
        relaxation: The best system, checked exactly. It and `upper` are None only if the search
            was stopped before it had any.
        lower_basis: "certificate", "theorem" or "solver".
        lower_reason: What the lower bound rests on, in words.
        quantity: What the interval bounds, such as "rc_Q(X)" or "rc(X, Y)".
        epsilon: The margin that the lower bound assumes, if any.
        status: "optimal" if the bounds meet. Otherwise why the search ended: "time limit",
            "interrupted", or "open" if the method has nothing more to try.
        method: The method that ran.
        seconds: The time taken, exact checks included.
        certificate: Both sides of the proof, for `relco.verify`.
        values: For a weighted model of an S-box, the entries of the table that the last variables
            stand for.
    """

    lower: int
    upper: int | None
    relaxation: System | None
    lower_basis: Basis
    lower_reason: str
    quantity: str
    epsilon: Fraction | None
    status: Status
    method: str
    seconds: float = field(compare=False)
    certificate: Certificate = field(compare=False)
    values: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        if (results := _recorded.get()) is not None:
            results.append(self)

    @property
    def value(self) -> int | None:
        """The exact value, or None while the bounds differ."""
        return self.lower if self.lower == self.upper else None

    @property
    def points(self) -> int | None:
        """The number of points of X, or None if X is a hull or a large set that was not listed."""
        problem = self.certificate.problem
        if isinstance(X := problem.given, Description):
            listed = X.few(MAX_POINTS if X.prefers_list else FEW_POINTS)
            return None if listed is None else len(listed)
        return None if problem.hull else len(X)

    @property
    def max_coefficient(self) -> int | None:
        """The bound C on the size of the coefficients, if the search had one."""
        return self.certificate.problem.max_coefficient

    @property
    def objective(self) -> tuple[float, ...] | None:
        """The objective of a weighted model, as in `System.objective`."""
        return None if self.relaxation is None else self.relaxation.objective

    def raise_if_interrupted(self) -> Result:
        """Pass on the Ctrl-C that stopped the search, so that it ends a loop over searches too.

        Returns:
            This result, if the search was not interrupted.

        Raises:
            KeyboardInterrupt: If it was.
        """
        if self.status == "interrupted":
            raise KeyboardInterrupt
        return self

    def to_json(self) -> dict[str, Any]:
        """The result as JSON data: the bounds, then the keys of `System.to_json`."""
        nothing = {"version": JSON_VERSION, "A": None, "b": None, "equations": None}
        return {
            "lower": self.lower,
            "upper": self.upper,
            "lower_basis": self.lower_basis,
            "lower_reason": self.lower_reason,
            "quantity": self.quantity,
            "epsilon": None if self.epsilon is None else format_number(self.epsilon),
            "status": self.status,
            "method": self.method,
            "seconds": round(self.seconds, 4),
            "points": self.points,
            "max_coefficient": self.max_coefficient,
            **({} if self.values is None else {"values": list(self.values)}),
            **(nothing if self.relaxation is None else self.relaxation.to_json()),
        }

    def _headline(self) -> str:
        if self.value is not None:
            text = f"{self.quantity} = {self.value}"
        else:
            above = "" if self.upper is None else f" <= {self.upper}"
            text = f"{self.lower} <= {self.quantity}{above} ({self.status})"
        if self.epsilon is not None:
            text += f" with eps = {format_number(self.epsilon)}"
        return text

    def __str__(self) -> str:
        lines = [self._headline(), f"lower bound ({self.lower_basis}): {self.lower_reason}"]
        if self.relaxation is not None:
            lines.append(f"upper bound: these rows, {self.relaxation.established}")
            lines += [f"  {line}" for line in str(self.relaxation).splitlines()]
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        rows = "" if self.relaxation is None else self.relaxation._repr_latex_() or ""
        return f"$${notebook.formula(self._headline())}$$\n{rows}"

    def __repr__(self) -> str:
        return f"<Result: {self._headline()}; lower bound by {self.lower_basis}>"


def note_undecided() -> None:
    """Tell `watching_verdicts` that a check was left undecided."""
    if (notes := _undecided.get()) is not None:
        notes.append(True)


def watching_verdicts() -> AbstractContextManager[list[bool]]:
    """A list with an entry for each undecided answer of `check` or `verify` in the block."""
    return _collecting(_undecided)


def recording() -> AbstractContextManager[list[Result]]:
    """Collect the results made in the block, but for those of an inner `recording`.

    This is how the laboratory learns that a search inside a user's conjecture ran out of time.
    """
    return _collecting(_recorded)


@contextmanager
def _collecting(variable: ContextVar[list[_T] | None]) -> Iterator[list[_T]]:
    found: list[_T] = []
    token = variable.set(found)
    try:
        yield found
    finally:
        variable.reset(token)
