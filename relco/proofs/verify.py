"""Rechecking a certificate: by relco's exact routines, and then by the stand-alone checker."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from relco.errors import InputError, LimitError, RelcoWarning, Undecided
from relco.geometry.descriptions import Description
from relco.geometry.exact.surds import format_number
from relco.proofs import checker
from relco.proofs.certificate import PROOF_FORMAT, Certificate, read
from relco.proofs.evidence.growth import Growth
from relco.proofs.export import effort
from relco.proofs.export.proof import write_out
from relco.proofs.lemmas.derivation import replay
from relco.proofs.problem import Rejected
from relco.proofs.relaxation import (
    confirm_existence,
    confirm_form,
    confirm_problem,
    confirm_relaxation,
)
from relco.proofs.result import note_undecided
from relco.support import clock

# The work, in about microseconds, that `verify` spends unasked on a second opinion, and the work
# beyond which a proof would outgrow the checker's limits.
_USUAL_EFFORT = 30_000_000
_MOST_EFFORT = 3_000_000_000


@dataclass(frozen=True)
class Verification:
    """The answer of `verify`. It is true only if the whole certificate holds.

    An undecided answer is false, but warns when it is read as a truth value.

    Attributes:
        valid: True, False, or None if the check could not be finished.
        lower: The lower bound, if it was confirmed.
        upper: The upper bound, if it was confirmed.
        reason: What was proved, or what is wrong.
        standalone: Whether the stand-alone checker confirmed the result. If a valid result lacks
            that, `reason` says why.
    """

    valid: bool | None
    lower: int | None
    upper: int | None
    reason: str
    standalone: bool = False

    @property
    def value(self) -> int | None:
        """The exact value, if both bounds were confirmed and are equal."""
        return self.lower if self.lower == self.upper else None

    def __post_init__(self) -> None:
        if self.valid is None:
            note_undecided()

    def __bool__(self) -> bool:
        if self.valid is None:
            message = f"an undecided verification is read as False: {self.reason}"
            warnings.warn(message, RelcoWarning, stacklevel=2)
        return self.valid is True

    def to_json(self) -> dict[str, Any]:
        """The answer as JSON data."""
        return asdict(self) | {"value": self.value}

    def __str__(self) -> str:
        word = {True: "valid", False: "not valid", None: "undecided"}[self.valid]
        return f"{word}: {self.reason}"


def verify(certificate: Certificate | Any, *, time_limit: float | None = None) -> Verification:
    """Recheck the problem and both bounds of a certificate, in exact arithmetic.

    The certificate is written out as a proof, and the stand-alone checker has the last word. Where
    that does not apply (square roots, or a very large proof), relco's own exact routines decide,
    and the answer says so.

    Args:
        certificate: A `Certificate`, a result that has one, or the JSON data of a certificate or
            of a proof from `export_proof`.
        time_limit: Seconds until the answer is "undecided". By default there is no limit.

    Returns:
        The answer, with the bounds that were confirmed.

    Raises:
        InputError: If the data is not a certificate, or has a later format version.

    Examples:
        >>> import relco
        >>> result = relco.solve([(0, 0), (1, 0), (0, 1), (1, 1)], radius=1)
        >>> print(verify(result.certificate))
        valid: rc(X, Y) = 3; the lower bound rests on 5 conflicts among 5 points
    """
    return verify_with_proof(certificate, time_limit, insist=False)[0]


def export_proof(
    certificate: Certificate | Any, *, time_limit: float | None = None
) -> dict[str, Any]:
    """A certificate with every proof written out, as the JSON data that the checker reads.

    Args:
        certificate: A `Certificate`, a result that has one, or its JSON data.
        time_limit: Seconds. By default there is no limit.

    Returns:
        The proof. It has passed the checker, unless the system has square roots.

    Raises:
        InputError: If the certificate is not valid.
        LimitError: If the proof is too large for the checker, or the time limit ends first.

    Examples:
        >>> import relco
        >>> proof = export_proof(relco.solve([(0,), (1,), (2,)]))
        >>> proof["format"], proof["lower"]["bound"], len(proof["upper"]["tree"])
        ('relco-proof', 2, 1)
    """
    verification, proof = verify_with_proof(certificate, time_limit, insist=True)
    if proof is None:
        error = InputError if verification.valid is False else LimitError
        raise error(f"nothing is exported; the certificate is {verification}")
    return proof


def checker_source() -> str:
    """The stand-alone checker, which `python checker.py PROOF` runs with no package installed.

    Returns:
        The text of one Python file.

    Examples:
        >>> checker_source().splitlines()[0]
        '\"\"\"Check a proof of bounds on a relaxation complexity:  python checker.py PROOF'
    """
    return Path(checker.__file__).read_text(encoding="utf-8")


def verify_with_proof(
    source: Any, time_limit: float | None, insist: bool
) -> tuple[Verification, dict[str, Any] | None]:
    """The answer of `verify`, and the proof if there is one. `insist` allows it far more work."""
    source = getattr(source, "certificate", source)
    given = dict(source) if isinstance(source, Mapping) else {}
    proof = given if given.get("format") == PROOF_FORMAT else None
    lower = None
    try:
        with clock.limit(clock.as_seconds(time_limit)):
            certificate = _restated(source if isinstance(source, Certificate) else read(source))
            if proof is None or (excuse := _run_checker(proof)):
                confirm_lower_bound(certificate)
                lower = certificate.lower
                proof, excuse = _confirm_upper_bound(certificate, insist)
    except Rejected as error:
        return Verification(False, None, None, str(error)), None
    except clock.OutOfTime:
        return Verification(None, lower, None, "the time limit was reached"), None
    except Undecided as error:
        known = "" if lower is None else "the lower bound holds; for the system, "
        return Verification(None, lower, None, f"{known}{error}"), None
    reason = _claim(certificate)
    if excuse:
        reason += f"; the stand-alone checker did not confirm this, since {excuse}"
    return Verification(True, certificate.lower, certificate.upper, reason, not excuse), proof


def confirm_lower_bound(certificate: Certificate) -> None:
    """Check all but the solutions of the system by relco's own routines, or raise `Rejected`."""
    problem, system = certificate.problem, certificate.relaxation
    if system is not None:
        confirm_form(problem, system)
    confirm_problem(problem)
    if system is None:
        confirm_existence(problem)
    certificate.evidence.confirm(problem, certificate.lower)
    if system is not None and certificate.lower > len(system):
        confirm_relaxation(problem, system)
        raise Rejected("the lower bound exceeds the upper bound")


def _confirm_upper_bound(
    certificate: Certificate, insist: bool
) -> tuple[dict[str, Any] | None, str]:
    """Write out the proof and check it. Return it, and why the checker has no verdict, if so.

    relco's own check of the system runs only where the checker does not confirm it: to decide in
    its place, or to name a point at which the system is wrong.
    """
    problem, system = certificate.problem, certificate.relaxation
    proof, fault = None, None
    if system is not None and system.derivation and isinstance(problem.given, Description):
        # A damaged step is named before anything is written out.
        replay(system.derivation, None)
    try:
        # Half of the time is kept for relco's own check, which is often the faster one.
        with clock.limit(None if insist else clock.remaining() / 2):
            with effort.limit(_MOST_EFFORT if insist else _USUAL_EFFORT):
                proof = write_out(certificate)
            if not (excuse := _run_checker(proof)):
                return proof, ""
    except Rejected as error:
        fault = error
    except LimitError as error:
        proof, excuse = None, f"{error}{'' if insist else ' unless it is exported'}"
    except clock.OutOfTime:
        proof, excuse = None, "the time limit was too short for it"
    if system is not None:
        confirm_relaxation(problem, system)
    if fault is not None:
        raise fault
    return proof, excuse


def _run_checker(proof: dict[str, Any]) -> str:
    """Why the checker has no verdict, or the empty string if it finds the proof valid."""
    try:
        checker.check(proof, clock.tick)
    except checker.Invalid as error:
        raise Rejected(f"the checker finds that {error}") from None
    except checker.BadInput as error:
        raise LimitError(str(error)) from None
    except checker.Undecided as error:
        return str(error)
    return ""


def _restated(certificate: Certificate) -> Certificate:
    """The certificate, with Theorem 13 replaced where it is cited for a hull.

    The theorem is about d + 1 points, and a hull may have more. Stored certificates cite it all the
    same, and their bounds follow from the two rules for all sets, which are never weaker.
    """
    if certificate.problem.hull and certificate.evidence == Growth("de-bruijn"):
        name = "section" if certificate.lower <= 5 else "logarithm"
        return replace(certificate, evidence=Growth(name))
    return certificate


def _claim(certificate: Certificate) -> str:
    problem, lower, upper = certificate.problem, certificate.lower, certificate.upper
    claim = f"{lower} <= {problem.quantity}" + ("" if upper is None else f" <= {upper}")
    if lower == upper:
        claim = f"{problem.quantity} = {lower}"
    if problem.epsilon:
        claim += f" with eps = {format_number(problem.epsilon)}"
    if problem.box:
        claim += ", where Y is the rest of the box"
    link = "is a theorem:" if certificate.evidence.basis == "theorem" else "rests on"
    return f"{claim}; the lower bound {link} {certificate.evidence.describe()}"
