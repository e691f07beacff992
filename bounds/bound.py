"""One bound, with what it rests on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from relco.geometry.points import Point
from relco.geometry.systems.system import System
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.problem import Basis, Evidence
from relco.support.arguments import as_field
from relco.support.messages import count

Quantity = Literal["rc_box", "rc", "rc_Q"]
#: In rising order, by Theorem 4.
QUANTITIES: tuple[Quantity, ...] = ("rc_box", "rc", "rc_Q")

PAPER = "Averkov, Hojny and Schymura"
KAIBEL_WELTGE = "Kaibel and Weltge"
OURS = "relco's manual, unrefereed"
_W = TypeVar("_W", Evidence, System)
_T = TypeVar("_T")


@dataclass(frozen=True, repr=False)
class Bound(Generic[_W]):
    """A lower or an upper bound.

    Attributes:
        quantity: "rc_box" for rc_□, "rc" or "rc_Q". In that order, a lower bound holds for the
            later ones too, and an upper bound for the earlier ones.
        value: The number of inequalities.
        basis: "certificate" or "theorem".
        reason: What it rests on, in words.
        source: The publication, if there is one. Our own theorems are marked as unrefereed.
    """

    quantity: Quantity
    value: int
    basis: Basis
    reason: str
    source: str
    _build: Callable[[], _W] = field(compare=False)
    # If the bound is the size of a hiding set, a function that lists it.
    _hiding_set: Callable[[], Sequence[Point]] | None = field(default=None, compare=False)

    @cached_property
    def witness(self) -> _W:
        """The evidence of a lower bound or the system of an upper one. It is built on first use."""
        return self._build()

    def to_json(self) -> dict[str, Any]:
        """The bound as JSON data, without its witness."""
        keys = ("quantity", "value", "basis", "reason", "source")
        return {key: getattr(self, key) for key in keys}

    def __str__(self) -> str:
        return self.reason + (f" [{self.source}]" if self.source else "")

    def __repr__(self) -> str:
        return f"<Bound {self.value} on {self.quantity}: {self.reason}>"


Lower = Bound[Evidence]
Upper = Bound[System]


def given(witness: _T) -> _T:
    """With `partial`, the builder of a witness that exists already. Unlike a lambda, it pickles."""
    return witness


def quantity_of(field: str) -> Quantity:
    """The quantity for a field of coefficients."""
    return "rc_Q" if as_field(field) == "rational" else "rc"


def strongest_lower(found: Iterable[Lower], quantity: Quantity) -> Lower:
    """The greatest lower bound that holds for the quantity; a certificate, if there is a tie."""
    valid = QUANTITIES[: QUANTITIES.index(quantity) + 1]
    return max(
        (bound for bound in found if bound.quantity in valid),
        key=lambda bound: (bound.value, bound.basis == "certificate"),
    )


def holding_for(found: Iterable[Upper], quantity: Quantity) -> list[Upper]:
    """The upper bounds that hold for the quantity: the least and most general first."""
    valid = QUANTITIES[QUANTITIES.index(quantity) :]
    return sorted(
        (bound for bound in found if bound.quantity in valid),
        key=lambda bound: (bound.value, -valid.index(bound.quantity)),
    )


def strongest_upper(found: Iterable[Upper], quantity: Quantity) -> Upper | None:
    """The first bound of `holding_for`, if there is one."""
    return next(iter(holding_for(found, quantity)), None)


def largest_hiding_set(found: Iterable[Lower]) -> Sequence[Point]:
    """The points of the largest hiding set among those that the bounds can list."""
    listing = [bound for bound in found if bound._hiding_set]
    best = max(listing, key=lambda bound: bound.value, default=None)
    return best._hiding_set() if best and best._hiding_set else ()


def hiding_set_bound(
    size: int,
    source: str,
    build: Callable[[], Conflicts],
    points: Callable[[], Sequence[Point]] | None = None,
) -> Lower:
    """The bound of a hiding set, with functions that build its evidence and list its points."""
    reason = f"a hiding set of {count(size, 'point')}"
    return Bound("rc_box", size, "certificate", reason, source, build, points)
