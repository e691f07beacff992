"""The lower bound on rc_□ of a simplex by intersecting families of rows.

For vertices p and c, take the rows whose slack is larger at c than at p. A row that cuts off
p + q - c is in this set for both p and q, so the sets for one c form an intersecting family. The
sets for (p, c) and (c, p) are disjoint, so no two vertices extend to the same maximal family. This
is the argument of Hoşten and Morris for the order dimension of a complete graph. Its use here is
relco's own and is unrefereed.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from relco.proofs.problem import Basis, Problem, Rejected

#: The number of maximal intersecting families on 1, 2, ... elements.
MAXIMAL_FAMILIES = (1, 2, 4, 12, 81, 2646, 1_422_564)


def most_vertices(r: int) -> int:
    """The most vertices that r <= 8 rows serve: m(r), or by ranges of ratio 2 in a row's slacks."""
    by_ranges = r + r * (r - 2).bit_length() * MAXIMAL_FAMILIES[r - 2] if r >= 3 else 2
    return min([*MAXIMAL_FAMILIES[r - 1 : r], by_ranges])


@dataclass(frozen=True)
class IntersectingFamilies:
    """The theorem for affinely independent points, whether X is these points or their hull.

    It bounds rc_□, and so rc and rc_Q.
    """

    kind: ClassVar[str] = "intersecting-families"
    basis: ClassVar[Basis] = "theorem"

    def value(self, dimension: int, size: int) -> int:
        """The bound for `size` points that span `dimension`; 0 if the theorem does not apply.

        >>> [IntersectingFamilies().value(d, d + 1) for d in (0, 1, 11, 12, 81, 1463, 1464)]
        [0, 2, 4, 5, 6, 6, 7]
        """
        if not dimension or size != dimension + 1:
            return 0
        return 1 + sum(most_vertices(r) < size for r in range(1, 9))

    def describe(self) -> str:
        return "the bound by intersecting families, for a simplex (relco's manual, unrefereed)"

    def confirm(self, problem: Problem, bound: int) -> None:
        if problem.against is not None or problem.monotone:
            raise Rejected("the theorem is about relaxations in all of Z^d")
        proved = self.value(problem.points.affine_dimension, len(problem.points))
        if bound > proved:
            raise Rejected(f"intersecting families give {proved} for this set, not {bound}")

    def to_json(self) -> dict[str, Any]:
        return {"name": "simplex"}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        if data["name"] != "simplex":
            raise ValueError("the bound by intersecting families is about a simplex")
        return cls()
