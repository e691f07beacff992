"""Certificates: both sides of a result in one JSON object."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry import descriptions
from relco.geometry.arguments import as_points
from relco.geometry.descriptions import Description
from relco.geometry.descriptions.limits import FEW_POINTS
from relco.geometry.exact.numbers import as_integer, as_number
from relco.geometry.exact.surds import format_number
from relco.geometry.neighbourhood import rest_of_cube
from relco.geometry.points import format_point
from relco.geometry.systems.system import System, labelled
from relco.proofs import colouring_formula, refutation
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.sections import (
    AffineSection,
    IndependentPoints,
    evidence_from_json,
    evidence_to_json,
    value_by_dimension,
)
from relco.proofs.games import Rules
from relco.proofs.lemmas.derivation import replay
from relco.proofs.problem import Evidence, Problem, Rejected
from relco.support.arguments import as_field
from relco.support.messages import shorten

FORMAT = "relco-certificate"
#: Version 2 adds `problem.max_coefficient`, and version 3 the problem's `set`, `box` and `game`,
#: and `upper.derivation`. A certificate is written in the least version that holds it.
VERSION = 3
#: A proof is a certificate with more keys, for the stand-alone checker.
PROOF_FORMAT = "relco-proof"
PROOF_VERSION = 2

_PROBLEM_KEYS = {
    "against",
    "epsilon",
    "field",
    "hull",
    "monotone",
    "max_coefficient",
    "box",
    "game",
}


@dataclass(frozen=True, repr=False)
class Certificate:
    """A problem, a lower bound with its evidence, and a relaxation. `relco.verify` rechecks it.

    It holds only what can be rechecked, so a bound that rests on a solver's word is not in it.
    """

    problem: Problem
    lower: int
    evidence: Evidence
    relaxation: System | None

    @property
    def upper(self) -> int | None:
        """The number of inequalities in the relaxation."""
        return None if self.relaxation is None else len(self.relaxation)

    def to_json(self) -> dict[str, Any]:
        """The certificate as JSON data."""
        is_described = isinstance(self.problem.given, Description)
        upper: dict[str, Any] | None = None
        if self.relaxation is not None:
            upper = {"bound": len(self.relaxation), "system": self.relaxation.to_json()}
            if (steps := upper["system"].pop("derivation", None)) and is_described:
                upper["derivation"] = steps
        return {
            "format": FORMAT,
            "version": _least_version(self.problem),
            "problem": _problem_to_json(self.problem),
            "lower": {"bound": self.lower, **evidence_to_json(self.evidence)},
            "upper": upper,
        }

    @classmethod
    def from_json(cls, data: Any) -> Certificate:
        """Read what `to_json` wrote. This checks its form, and none of its claims."""
        try:
            return read(data)
        except Rejected as error:
            raise InputError(str(error)) from None

    def dimacs(self) -> str:
        """The claim that one inequality fewer suffices, as clauses that cannot be satisfied."""
        cnf, colours = self._cnf(), self.lower - 1
        comments = [f"variable {colours} * i + c: point i (from 0) has colour c (from 1)"]
        comments += [
            f"point {i}: {format_point(point)}"
            for i, point in enumerate(getattr(self.evidence, "points", ()))
        ]
        return colouring_formula.dimacs(cnf, comments)

    def drat(self) -> str:
        """A proof in DRAT that the clauses of `dimacs` cannot be satisfied."""
        proof = refutation.drat(self._cnf())
        if proof is None:
            raise InputError("there is no proof: the conflicts can be coloured")
        return proof

    def _cnf(self) -> list[list[int]]:
        if not isinstance(self.evidence, Conflicts) or self.lower < 1:
            raise InputError(
                f"the lower bound is no colouring claim; it rests on: {self.evidence.describe()}"
            )
        if self.lower > len(self.evidence.points):
            raise InputError("the lower bound exceeds the number of points that it rests on")
        return self.evidence.cnf(self.lower - 1)

    def __repr__(self) -> str:
        above = "" if self.upper is None else f" <= {self.upper}"
        return f"<Certificate: {self.lower} <= {self.problem.quantity}{above}>"


def certify(problem: Problem, lower: int, evidence: Evidence, system: System | None) -> Certificate:
    """The certificate for these bounds. It lists a described set only if one of them needs that."""
    X = problem.given
    if not isinstance(X, Description):
        return Certificate(problem, lower, evidence, system)
    steps = None if system is None else system.derivation
    is_small, points = X.few(FEW_POINTS) is not None, X.independent_points()
    # For a small set either bound may have been found from the list of its points.
    is_derived = bool(steps and (not is_small or replay(steps, None).set == X))
    if is_derived and 0 < lower <= value_by_dimension(evidence, len(points) - 1, problem.field):
        return Certificate(problem, lower, IndependentPoints(points, evidence), system)
    if not is_small and (is_derived or system is None) and isinstance(evidence, AffineSection):
        return Certificate(problem, lower, evidence, system)
    if not is_small and system is None:
        return Certificate(problem, lower, IndependentPoints(points, evidence), None)
    return Certificate(replace(problem, points=X.listed()), lower, evidence, system)


def read(data: Any) -> Certificate:
    """A certificate from JSON data: `InputError` if it is none, `Rejected` if it is damaged."""
    if not isinstance(data, Mapping) or data.get("format") not in (FORMAT, PROOF_FORMAT):
        raise InputError(f'this is not a certificate: it has no "format": "{FORMAT}"')
    latest = VERSION if data["format"] == FORMAT else PROOF_VERSION
    if (version := as_integer(data.get("version"), "the format version", 1)) > latest:
        raise InputError(
            f"the certificate has format version {shorten(data['version'])}, and this release of "
            f"relco reads up to {latest}: upgrade it"
        )
    stated = data.get("problem")
    key = "set" if version == latest else "max_coefficient"
    if version > 1 and not (
        isinstance(stated, Mapping) and (stated.get(key) or stated.get("box") or stated.get("game"))
    ):
        raise InputError(
            f'format version {version} is for a problem with "{key}", and this one has none: if '
            "the file comes from a later release of relco, upgrade"
        )
    with _section("problem"):
        problem = _problem_from_json(data["problem"])
        if problem.max_coefficient is not None and (data["format"], version) == (FORMAT, 1):
            raise ValueError('"max_coefficient" needs format version 2')
        if problem.is_unlisted and version < latest:
            raise ValueError(f'"set", "box" and "game" need format version {latest}')
    with _section("lower"):
        lower = as_integer(data["lower"]["bound"], "the bound", 0)
        evidence = evidence_from_json(data["lower"])
    with _section("upper"):
        system = None if data["upper"] is None else System.from_json(data["upper"]["system"])
        if system is not None and "derivation" in data["upper"]:
            system = labelled(system, derivation=tuple(data["upper"]["derivation"]))
        if system is not None and as_integer(data["upper"]["bound"], "the bound") != len(system):
            raise ValueError(f"the bound is not {len(system)}, the number of inequalities")
    return Certificate(problem, lower, evidence, system)


@contextmanager
def _section(name: str) -> Iterator[None]:
    try:
        yield
    except LimitError:
        raise
    except KeyError as error:
        raise Rejected(
            f'"{name}" is damaged: the key {shorten(error.args[0])} is missing'
        ) from None
    except (TypeError, AttributeError, IndexError, ArithmeticError):
        raise Rejected(f'"{name}" is damaged: a value has the wrong type') from None
    except ValueError as error:
        cause = "two lists differ in length" if "zip()" in str(error) else str(error)
        raise Rejected(f'"{name}" is damaged: {cause}') from None


def _least_version(problem: Problem) -> int:
    if problem.is_unlisted:
        return 3
    return 1 if problem.max_coefficient is None else 2


def _problem_to_json(problem: Problem) -> dict[str, Any]:
    X, Y = problem.given, problem.against
    against: Any = None
    if Y is not None:
        X = problem.points
        whole = len(X) + len(Y) == 2**X.dimension and all(map({0, 1}.issuperset, (*X, *Y)))
        against = "binary" if whole else [list(point) for point in Y]
    limit = problem.max_coefficient
    return {
        **({"set": X.to_json()} if isinstance(X, Description) else {"points": list(map(list, X))}),
        "against": against,
        "epsilon": None if problem.epsilon is None else format_number(problem.epsilon),
        "field": problem.field,
        "hull": problem.hull,
        "monotone": problem.monotone,
        **({} if limit is None else {"max_coefficient": limit}),
        **({"box": {key: problem.box.to_json()[key] for key in "Ab"}} if problem.box else {}),
        **({"game": problem.game.to_json()} if problem.game else {}),
    }


def _problem_from_json(data: Any) -> Problem:
    if unknown := set(data.keys()) - _PROBLEM_KEYS - {"set" if "set" in data else "points"}:
        # It might change what is claimed.
        raise ValueError(f"the key {shorten(min(unknown))} has no meaning")
    X = descriptions.from_json(data["set"]) if "set" in data else as_points(_listed(data["points"]))
    if isinstance(X, Description):
        if data["against"] is not None or any(data[k] for k in ("epsilon", "hull", "monotone")):
            raise ValueError("a described set has no Y, no margin and no hull, and is no game")
        Y = None
    elif (Y := data["against"]) is not None:
        Y = rest_of_cube(X) if Y == "binary" else as_points(_listed(Y), "Y", X.dimension)
    epsilon = None if data["epsilon"] is None else as_margin(data["epsilon"])
    if not isinstance(data["hull"], bool) or not isinstance(data["monotone"], bool):
        raise ValueError('"hull" and "monotone" are true or false')
    limit = data.get("max_coefficient")
    limit = None if limit is None else as_integer(limit, "max_coefficient", 1)
    game = Rules.from_json(data["game"]) if "game" in data else None
    box = System(data["box"]["A"], data["box"]["b"]) if "box" in data else None
    return Problem(
        X, Y, epsilon, as_field(data["field"]), data["hull"], data["monotone"], limit, box, game
    )


def _listed(points: Any) -> Any:
    """A certificate lists its points. A name could mean something else in another release."""
    if isinstance(points, str):
        raise ValueError(f"expected a list of points, not {shorten(points)}")
    return points


def as_margin(value: Any) -> Fraction:
    """The ε of rc_ε, which is positive and rational."""
    try:
        number = as_number(value)
    except InputError as error:
        raise type(error)(f"epsilon: {error}") from None
    if not isinstance(number, int | Fraction) or number <= 0:
        raise InputError(f"epsilon must be a positive rational number, not {shorten(value)}")
    return Fraction(number)
