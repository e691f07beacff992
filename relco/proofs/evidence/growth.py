"""Lower bounds on rc that grow with the dimension, and hold for irrational coefficients too.

Two come from Averkov and Schymura, Complexity of linear relaxations in integer programming,
doi:10.1007/s10107-021-01623-4. Their Theorem 1.2 is used as Averkov, Hojny and Schymura state it
before Lemma 12.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from math import comb
from typing import Any, ClassVar, Self

from relco.geometry.exact.numbers import as_integer
from relco.proofs.problem import Basis, Problem, Rejected
from relco.support.messages import shorten

_STATEMENTS = {
    "de-bruijn": "a simplex needs log2 log2 dim inequalities (Averkov, Hojny and Schymura, "
    "Theorem 13)",
    "section": "X has a section of dimension 4, where rc = rc_Q >= 5 (Averkov and Schymura)",
    "logarithm": "rc > log2 dim - log2 log2 dim (Averkov and Schymura, Theorem 1.2)",
    "antichain": "the supports of the slacks form an antichain, so rc >= k(dim) (relco's manual, "
    "unrefereed)",
}


def de_bruijn_bound(d: int) -> int:
    """Theorem 13: rc_□(Δ_d) is at least the least m with d <= 2^(2^m), which is ⌈log2 log2 d⌉.

    The irrational projection, which is also known as Theorem 13, is Theorem 11 in the numbering
    used here: see `relco.constructions.projection`.

    Args:
        d: The dimension.

    Returns:
        The lower bound m.

    Raises:
        InputError: If d is not a positive integer.

    References:
        Averkov, Hojny and Schymura, Theorem 13.

    Examples:
        >>> [de_bruijn_bound(d) for d in (4, 5, 16, 17, 2**64, 2**64 + 1)]
        [1, 2, 2, 3, 6, 7]
    """
    bits = (as_integer(d, "the dimension", 1) - 1).bit_length()
    return max(bits - 1, 0).bit_length()


def logarithmic_bound(d: int) -> int:
    """The least integer above log2 d - log2 log2 d, for d >= 4.

    That is k + 1 for the greatest k with d^(2^k) <= 2^d. The powers are rounded up, so the bound is
    never too high.

    >>> [logarithmic_bound(d) for d in (4, 15, 16, 255, 256)]
    [2, 2, 3, 5, 6]
    """
    precision = 2 * d.bit_length() + 64
    mantissa, exponent, k = d, 0, 0
    while (mantissa - 1).bit_length() + exponent <= d:
        square = mantissa * mantissa
        dropped = max(0, square.bit_length() - precision)
        mantissa, exponent, k = -(-square >> dropped), 2 * exponent + dropped, k + 1
    return k


@dataclass(frozen=True)
class Growth:
    """One of four theorems, by name.

    - "de-bruijn": Theorem 13, for affinely independent points, not their hull. It bounds rc_□ too.
    - "section": a relaxation of X, restricted to the affine hull of five independent points of X,
      is a relaxation of a set of dimension 4. So rc(X) >= 5 if dim X >= 4.
    - "logarithm": rc(X) > log2 dim X - log2 log2 dim X if dim X >= 4.
    - "antichain": k rows serve a finite set only if dim X + 1 <= k C(k - 1, ⌊(k - 1)/2⌋).
    """

    kind: ClassVar[str] = "growth"
    basis: ClassVar[Basis] = "theorem"

    name: str

    def value(self, dimension: int, size: int) -> int:
        """The bound for `size` points that span `dimension`; 0 if the theorem does not apply."""
        if dimension < 4:
            return 0
        if self.name == "de-bruijn":
            return de_bruijn_bound(dimension) if size == dimension + 1 else 0
        if self.name == "antichain":
            return next(k for k in count(1) if k * comb(k - 1, (k - 1) // 2) > dimension)
        return 5 if self.name == "section" else logarithmic_bound(dimension)

    def describe(self) -> str:
        return _STATEMENTS[self.name]

    def confirm(self, problem: Problem, bound: int) -> None:
        if self.name not in _STATEMENTS:
            raise Rejected(f"there is no theorem called {shorten(self.name)}")
        if problem.against is not None or problem.monotone:
            raise Rejected("the theorem is about relaxations in all of Z^d")
        if self.name == "de-bruijn" and problem.hull:
            raise Rejected("Theorem 13 is about affinely independent points, and not their hull")
        X = problem.points
        proved = self.value(X.affine_dimension, len(X))
        if bound > proved:
            raise Rejected(f"the theorem {self.name!r} gives {proved} for this set, not {bound}")

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        if data["name"] not in _STATEMENTS:
            raise ValueError(f"there is no theorem called {shorten(data['name'])}")
        return cls(data["name"])
