"""What a lower bound rests on, and the problem that it is about."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, Protocol, Self

from relco.errors import RelcoError
from relco.geometry.descriptions.on_demand import LISTED_ON_DEMAND, HasPoints, ListedOnDemand
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System
from relco.proofs.games import Rules
from relco.support.arguments import Field
from relco.support.messages import format_integer

Basis = Literal["certificate", "theorem", "solver"]


class Rejected(RelcoError):
    """A certificate does not prove what it claims. `verify` turns this into its answer."""


@dataclass(frozen=True, eq=False, repr=False)
class Problem(HasPoints):
    """The quantity that a result or a certificate is about.

    Attributes:
        points: X, or with `hull` a set whose convex hull has X as its lattice points. A
            `Description` may be given, which is listed when this attribute is first read.
        against: Y, which has no point of X. None means all other points of Z^d.
        epsilon: The margin of rc_ε, if there is one.
        field: Where the coefficients lie. It matters only over all of Z^d, and with no margin.
        monotone: Whether every row must be a quota on non-negative weights, as in a simple game.
        max_coefficient: If it is C, the inequalities are integer rows with |A_ij| <= C. Their
            right-hand sides are free, and so are the equations, where the problem has any.
        box: The rows of a box that is too large to list. Then Y is the rest of the box, and
            `against` has only those of its points that the lower bound rests on.
        game: The rules of a simple game whose coalitions are not listed. Then `points` and
            `against` are only the winning and the losing coalitions that the lower bound rests on.
    """

    points: ListedOnDemand = LISTED_ON_DEMAND
    against: PointSet | None = None
    epsilon: Fraction | None = None
    field: Field = "rational"
    hull: bool = False
    monotone: bool = False
    max_coefficient: int | None = None
    box: System | None = None
    game: Rules | None = None

    @property
    def is_unlisted(self) -> bool:
        """Whether X or Y is given by a definition, as the first format versions cannot hold it."""
        return not isinstance(self.given, PointSet) or bool(self.box or self.game)

    @property
    def quantity(self) -> str:
        """The quantity's name, such as 'rc_Q(X)', 'rc(X, Y)' or 'rc(X; |A| <= 3)'."""
        if self.max_coefficient is not None:
            sets = "X" if self.against is None else "X, Y"
            limit = f"|A| <= {format_integer(self.max_coefficient)}"
            return f"dimension({limit})" if self.monotone else f"rc({sets}; {limit})"
        if self.monotone:
            return "dimension"
        sets = "(X)" if self.against is None else "(X, Y)"
        if self.epsilon:
            return f"rc_eps{sets}"
        return f"rc_Q{sets}" if self.against is None and self.field == "rational" else f"rc{sets}"


class Evidence(Protocol):
    """The proof of a lower bound, as a certificate stores it."""

    kind: ClassVar[str]
    basis: ClassVar[Basis]

    def describe(self) -> str:
        """What the bound rests on, in a few words."""

    def confirm(self, problem: Problem, bound: int) -> None:
        """Recheck exactly that at least `bound` inequalities are needed, or raise `Rejected`."""

    def to_json(self) -> dict[str, Any]:
        """The evidence as JSON data, without its `kind`."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        """The inverse of `to_json`. Damaged data may raise any lookup, type or value error."""


@dataclass(frozen=True)
class SolverClaim:
    """A floating-point solver's word. `verify` reports it as not rechecked."""

    kind: ClassVar[str] = "solver"
    basis: ClassVar[Basis] = "solver"

    text: str

    def describe(self) -> str:
        return self.text

    def confirm(self, problem: Problem, bound: int) -> None:
        raise Rejected("a solver's word cannot be rechecked")

    def to_json(self) -> dict[str, Any]:
        return {"text": self.text}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(str(data["text"]))
