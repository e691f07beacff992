"""Lower bounds from a part of X. They need no list of X, so they serve described sets.

A relaxation of X, with the equations of an affine subspace, is a relaxation of the section of X by
that subspace. So each lower bound for a section holds for X.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from relco.geometry.descriptions import Description, Image, Join, Listed, Product
from relco.geometry.descriptions.forms import Box
from relco.geometry.descriptions.limits import MAX_DEPTH
from relco.geometry.descriptions.span import independent_subset
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet, format_point
from relco.proofs.evidence.bounded_rows import ListedRows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.covering import Covering, Trades
from relco.proofs.evidence.families import HidingFamily
from relco.proofs.evidence.flat_rows import FlatRows
from relco.proofs.evidence.growth import Growth
from relco.proofs.evidence.intersecting import IntersectingFamilies
from relco.proofs.evidence.theorems import Theorem
from relco.proofs.evidence.winding import Winding
from relco.proofs.lemmas.claim import hold, solutions_of
from relco.proofs.problem import Basis, Evidence, Problem, Rejected
from relco.support import clock
from relco.support.arguments import Field
from relco.support.messages import shorten


def value_by_dimension(theorem: Evidence, k: int, field: Field) -> int:
    """What a theorem gives for every set of dimension k or more. It is 0 if it needs more."""
    match theorem:
        case Theorem(name="dimension") if field == "rational":
            return k and k + 1
        case Theorem(name="low-dimension") if k <= 4:
            return k and k + 1
        case Growth() | FlatRows(name="any-set"):
            return theorem.value(k, k + 2)
    return 0


@dataclass(frozen=True)
class IndependentPoints:
    """Affinely independent points of X, and a theorem that needs only the dimension."""

    kind: ClassVar[str] = "independent-points"
    basis: ClassVar[Basis] = "theorem"

    points: tuple[Point, ...]
    theorem: Evidence

    def describe(self) -> str:
        return self.theorem.describe()

    def confirm(self, problem: Problem, bound: int) -> None:
        _require_members(problem, self.points)
        k = len(self.points) - 1
        is_independent = len(independent_subset(self.points)) == k + 1 or (
            PointSet(self.points).affine_dimension == k
        )
        hold(is_independent, "the points are not affinely independent")
        value = value_by_dimension(self.theorem, k, problem.field)
        hold(bound <= value, f"the theorem gives {value} in dimension {k}, not {bound}")

    def to_json(self) -> dict[str, Any]:
        return {"points": list(map(list, self.points)), "evidence": evidence_to_json(self.theorem)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(tuple(map(_point, data["points"])), evidence_from_json(data["evidence"]))


@dataclass(frozen=True)
class AffineSection:
    """The section through a point of X along some coordinate axes of a part of X.

    Attributes:
        path: The way to the part in the description of X, in "left", "right" and "source".
        evidence: The evidence for the section of a listed part. The section of any other part must
            be a box, to which Lemma 22 and Theorem 23 apply.
    """

    kind: ClassVar[str] = "affine-section"
    basis: ClassVar[Basis] = "theorem"

    point: Point
    path: tuple[str, ...]
    axes: tuple[int, ...]
    evidence: Evidence | None = None

    def describe(self) -> str:
        if self.evidence is None:
            return f"X has a section that is a box of dimension {len(self.axes)}"
        return f"in a section of X, {self.evidence.describe()}"

    def confirm(self, problem: Problem, bound: int) -> None:
        _require_members(problem, [self.point])
        if self.evidence is not None:
            self.evidence.confirm(self.section(problem), bound)
            return
        part, point = self._part(problem)
        S, free = solutions_of(part), set(self.axes)
        box = tuple(S.box[j] if j in free else (x, x) for j, x in enumerate(point))
        rows = (*S.rows, *S.equations, *(-form for form in S.equations))
        hold(all(row.least(box) >= 0 for row in rows), "the section is not a box")
        hold(bound <= box_bound(box), f"the box gives {box_bound(box)}, not {bound}")

    def section(self, problem: Problem) -> Problem:
        """The problem for the section of a listed part."""
        part, point = self._part(problem)
        hold(isinstance(part, Listed), "the part is not listed")
        return Problem(section_of(part.listed(), point, self.axes), field=problem.field)

    def _part(self, problem: Problem) -> tuple[Description, Point]:
        X, point = _described(problem), self.point
        for word in self.path:
            X, point = part_of(X, point, word)
        hold(self.axes and list(self.axes) == sorted(set(self.axes)), "the axes must rise")
        hold(self.axes[-1] < X.dimension, "the part has no such axis")
        return X, point

    def to_json(self) -> dict[str, Any]:
        inner = None if self.evidence is None else evidence_to_json(self.evidence)
        lists = {key: list(getattr(self, key)) for key in ("point", "path", "axes")}
        return lists | {"evidence": inner}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        axes = tuple(as_integer(j, "an axis", 0) for j in data["axes"])
        inner = None if data["evidence"] is None else evidence_from_json(data["evidence"])
        return cls(_point(data["point"]), tuple(data["path"]), axes, inner)


def part_of(X: Description, point: Point, word: str) -> tuple[Description, Point]:
    """An operand of X that is equivalent to a section through the point, and the point in it."""
    if isinstance(X, Image) and word == "source":
        return X.source, tuple(form(point) for form in X.inverse)
    hold(isinstance(X, Product | Join) and word in ("left", "right"), "the set has no such part")
    assert isinstance(X, Product | Join)
    hold(isinstance(X, Product) or point[-1] == (word == "right"), "the point is not in that part")
    d = X.left.dimension
    return (X.left, point[:d]) if word == "left" else (X.right, point[d : d + X.right.dimension])


def section_of(X: PointSet, point: Point, axes: Sequence[int]) -> PointSet:
    """The points that agree with the given one outside the axes, in the coordinates of those."""
    fixed = sorted(set(range(X.dimension)).difference(axes))
    chosen = (x for x in clock.polled(X) if all(x[j] == point[j] for j in fixed))
    return PointSet([[x[j] for j in axes] for x in chosen]) if fixed else X


def box_bound(box: Box) -> int:
    """rc_□ of a box: 2 for each long side and 1 for each short one, or dim + 1 for a cube."""
    rows = [min(high - low, 2) for low, high in box]
    return sum(rows) + (max(rows) == 1)


def _described(problem: Problem) -> Description:
    X = problem.given
    return X if isinstance(X, Description) else Listed(X)


def _require_members(problem: Problem, points: Sequence[Point]) -> None:
    is_plain = problem.against is None and not (problem.hull or problem.epsilon)
    hold(is_plain, "this evidence is for all of Z^d, with no hull and no margin")
    X = _described(problem)
    hold(points, "there is no point")
    for point in clock.polled(points):
        if point not in X:
            raise Rejected(f"{format_point(point)} is not in X")


def _point(data: Any) -> Point:
    return tuple(as_integer(value, "a coordinate") for value in data)


_KINDS: tuple[type[Evidence], ...] = (
    AffineSection,
    Conflicts,
    Covering,
    FlatRows,
    Growth,
    HidingFamily,
    IndependentPoints,
    IntersectingFamilies,
    ListedRows,
    Theorem,
    Trades,
    Winding,
)


def evidence_to_json(evidence: Evidence) -> dict[str, Any]:
    """Evidence of any kind as JSON data, with its kind."""
    return {"kind": evidence.kind, **evidence.to_json()}


def evidence_from_json(data: Any) -> Evidence:
    """The inverse of `evidence_to_json`. It is here because a section holds further evidence."""
    inner = data
    for _ in range(MAX_DEPTH):
        inner = inner and inner.get("evidence")
    if inner:
        raise ValueError(f"the evidence is nested more than {MAX_DEPTH} deep")
    kind = next((kind for kind in _KINDS if kind.kind == data["kind"]), None)
    if kind is None:
        raise ValueError(f"there is no kind of evidence called {shorten(data['kind'])}")
    return kind.from_json(data)
