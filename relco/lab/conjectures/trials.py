"""Trying a conjecture on one case, so that a time-out can pass for neither answer."""

from __future__ import annotations

import math
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from types import FrameType
from typing import Any, Literal

import numpy as np
from hypothesis.errors import UnsatisfiedAssumption

from relco.errors import InputError, LimitError, RelcoWarning, Undecided
from relco.lab.conjectures import styles
from relco.lab.quantities import Evidence, collecting, ends
from relco.proofs.check import Verdict
from relco.proofs.result import Result, recording, watching_verdicts
from relco.proofs.verify import Verification
from relco.support import clock
from relco.support.messages import count, shorten

Outcome = Literal["held", "failed", "undecided", "skipped"]

#: The alarm rings this long after the deadline, so that relco's own searches can end first.
_ALARM_SECONDS = 0.25
_LONGEST_ALARM = 10**8
#: A conjecture that answers None this often, and nothing else, has probably lost its `return`.
_SUSPICIOUS_NONES = 5


class _Overdue(BaseException):
    """Ends a function that never looks at the clock. Its own `except Exception` lets this pass."""


@dataclass(frozen=True)
class Call:
    """What came of calling a user's function under a deadline.

    Attributes:
        answer: What it returned.
        error: What it raised.
        results: The results of `rc` and `relco.solve` that it computed.
        late: Whether the deadline passed.
        undecided: Whether neither the answer nor the error can be trusted.
    """

    answer: object
    error: Exception | None
    results: tuple[Result, ...]
    late: bool
    undecided: bool


@dataclass(frozen=True)
class Trial:
    """How a conjecture fared on one case. `score` is the value of its target, if it has one."""

    outcome: Outcome
    results: tuple[Result, ...] = ()
    late: bool = False
    message: str = ""
    score: float | None = None


class Conjecture:
    """A user's conjecture, with the quantity that a search should steer towards."""

    def __init__(self, claim: Callable[..., object], target: Callable[..., Any] | None) -> None:
        if not callable(claim):
            raise InputError(f"the conjecture must be a function, not {shorten(claim)}")
        if getattr(claim, "is_hypothesis_test", False):
            raise InputError(
                "remove @given from the conjecture, and pass its strategy as the cases"
            )
        if not callable(target) and target is not None:
            raise InputError(f"the target must be a function of a case, not {shorten(target)}")
        self._claim, self._target = claim, target
        self._arity = styles.required_arguments(claim)
        self._target_arity = 1 if target is None else styles.required_arguments(target)
        self._asserts = styles.only_asserts(claim)
        self._nones_until_warning = 1 if styles.returns_nothing(claim) else _SUSPICIOUS_NONES

    def attempt(self, case: Any, seconds: float | None, *, scored: bool = False) -> Trial:
        """Run the conjecture on a case for at most this long, and if `scored` its target too."""
        evidence = Evidence()
        made = call(self._claim, _arguments(case, self._arity), {}, seconds, evidence)
        outcome = self._outcome(made, case)
        message = str(made.error or "") if outcome == "failed" else ""
        scored = scored and outcome == "held"
        score = self._score(case, seconds, evidence) if scored else None
        return Trial(outcome, made.results, made.late, message, score)

    def _outcome(self, made: Call, case: Any) -> Outcome:
        if isinstance(made.error, UnsatisfiedAssumption):
            return "skipped"
        if made.undecided:
            return "undecided"
        if made.error is not None:
            if not styles.is_own_assertion(made.error):
                raise _with_notes(made.error, "conjecture", case)
            self._nones_until_warning = 0
            return "failed"
        if made.answer is None:
            return "held" if self._asserts else self._unsure()
        if not _is_truth_value(made.answer):
            shown = shorten(repr(made.answer))
            raise InputError(f"a conjecture returns True, False or None, or asserts; not {shown}")
        self._nones_until_warning = 0
        return "held" if made.answer else "failed"

    def _unsure(self) -> Outcome:
        self._nones_until_warning -= 1
        if not self._nones_until_warning:
            warnings.warn(
                "the conjecture has returned nothing but None, which counts as undecided; "
                "write `return <claim>`, or end it with `return True` after its assertions",
                RelcoWarning,
                stacklevel=1,
            )
        return "undecided"

    def _score(self, case: Any, seconds: float | None, evidence: Evidence) -> float | None:
        if self._target is None:
            return None
        made = call(self._target, _arguments(case, self._target_arity), {}, seconds, evidence)
        if made.undecided or isinstance(made.error, UnsatisfiedAssumption):
            return None
        if made.error is not None:
            raise _with_notes(made.error, "target", case)
        value, _ = ends(made.answer)
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(
                f"the target returns a finite number, not {shorten(repr(made.answer))}"
            )
        return float(value)


def call(
    function: Callable[..., object],
    arguments: Sequence[Any],
    keywords: Mapping[str, Any],
    seconds: float | None,
    evidence: Evidence,
) -> Call:
    """Call a user's function under a deadline that every search inside it obeys."""
    answer, error, gave_up = None, None, False
    with (
        recording() as results,
        watching_verdicts() as unanswered,
        collecting(evidence),
        clock.limit(seconds),
    ):
        try:
            with _alarm():
                answer = function(*arguments, **keywords)
        except (Undecided, LimitError, clock.OutOfTime, _Overdue):
            gave_up = True
        except Exception as raised:
            error = raised
        late = not clock.remaining()
    for result in results:
        result.raise_if_interrupted()
    # An open `Result` has the value None, which compares as False and breaks arithmetic. An open
    # value of `rc` is an `Estimate`, which compares soundly but is no number to other libraries.
    broke = error is not None and not isinstance(error, AssertionError)
    is_open = any(each.value is None for each in (*results, *(evidence.cited if broke else ())))
    undecided = gave_up or is_open or bool(unanswered) or (late and not broke)
    return Call(answer, error, (*evidence.cited, *results), late, undecided)


def _arguments(case: Any, arity: int) -> Sequence[Any]:
    """A tuple such as (X, Y) is unpacked for a function that needs several arguments."""
    if arity < 2:
        return (case,)
    if not isinstance(case, tuple | list) or len(case) != arity:
        needs = count(arity, "argument")
        raise InputError(f"the function takes {needs}, but the case is {shorten(repr(case))}")
    return case


def _is_truth_value(answer: object) -> bool:
    sympy = sys.modules.get("sympy")
    is_symbolic = sympy is not None and (answer is sympy.true or answer is sympy.false)
    return is_symbolic or isinstance(answer, bool | np.bool_ | Verdict | Verification)


def _with_notes(error: Exception, culprit: str, case: Any) -> Exception:
    error.add_note(f"raised by the {culprit} on {case!r}")
    if isinstance(error, TypeError) and "Result" in str(error):
        error.add_note("to calculate with the value, write relco.lab.rc(X) in place of solve(X)")
    return error


@contextmanager
def _alarm() -> Iterator[None]:
    """Interrupt the user's own code after the deadline, where the alarm signal is free to use."""
    main = clock.in_main_thread()
    if not main or clock.remaining() > _LONGEST_ALARM or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return
    previous = signal.getsignal(signal.SIGALRM)
    try:
        signal.signal(signal.SIGALRM, _on_alarm)
        signal.setitimer(signal.ITIMER_REAL, clock.remaining() + _ALARM_SECONDS, _ALARM_SECONDS)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL if previous is None else previous)


def _on_alarm(number: int, frame: FrameType | None) -> None:
    # relco stops by itself, and an import that is broken off leaves half a module behind.
    while frame is not None and frame.f_code is not call.__code__:
        if frame.f_globals.get("__name__", "").split(".")[0] in ("relco", "importlib"):
            return
        frame = frame.f_back
    if frame is not None:
        raise _Overdue
