"""Lower bounds from sections: subcubes of X, and the operands that X is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from relco.bounds.bound import OURS, PAPER, Bound, Lower, given, strongest_lower
from relco.bounds.invariants import Invariants
from relco.geometry.descriptions import Description, Form, Image, Join, Listed, Product, Solutions
from relco.geometry.points import Point, PointSet
from relco.proofs.evidence.sections import AffineSection, box_bound, part_of
from relco.proofs.evidence.theorems import Theorem
from relco.proofs.lemmas.claim import solutions_of
from relco.proofs.problem import Rejected
from relco.support import clock

#: From an operand to all lower bounds that need no search.
Lowers = Callable[[Invariants], list[Lower]]


def by_sections(lowers: Lowers, X: Invariants) -> Iterator[Lower]:
    """The best bounds on rc_□ and rc from a section. Those on rc_Q rarely beat dim X + 1."""
    if X.hull or X.family is not None or X.dimension < 4:
        return
    found: list[Lower] = []
    if X.description is not None and not X.size:
        for point in _samples(X.description):
            found += _within(lowers, X, X.description, point, AffineSection(point, (), ()))
    elif X.size > X.dimension + 1:
        found += _subcube(X.points) if X.is_binary else ()
        for part in X.composition.parts if X.composition else ():
            found += _moved(
                lowers(X.operand(part.points)), AffineSection(part.point, (), part.axes)
            )
    for quantity in ("rc_box", "rc", "rc_Q"):
        least = X.dimension + 1 if quantity == "rc_Q" else 4
        if own := [bound for bound in found if bound.quantity == quantity and bound.value > least]:
            yield strongest_lower(own, quantity)


def _samples(X: Description) -> list[Point]:
    """A point of X in each operand of each join."""
    if isinstance(X, Image):
        return list(map(X.place, _samples(X.source)))
    if not isinstance(X, Product | Join):
        return list(X.independent_points()[:1])
    left, right = _samples(X.left), _samples(X.right)
    if isinstance(X, Join):
        return list(X.joined(left, right))
    return [x + y for x in left for y in right[:1]] + [x + y for x in left[:1] for y in right[1:]]


def _within(
    lowers: Lowers, X: Invariants, node: Description, point: Point, place: AffineSection
) -> Iterator[Lower]:
    """The bounds from the node at `place.path`, in which `place.point` has these coordinates."""
    if isinstance(node, Listed):
        if len(node.points) > 1:
            axes = tuple(range(node.dimension))
            yield from _moved(lowers(X.operand(node.points)), replace(place, axes=axes))
        return
    try:
        yield from _box(solutions_of(node), point, place)
    except Rejected:
        for word in ("left", "right", "source"):
            try:
                part = part_of(node, point, word)
            except Rejected:
                continue
            yield from _within(lowers, X, *part, replace(place, path=(*place.path, word)))


def _moved(bounds: Iterable[Lower], place: AffineSection) -> Iterator[Lower]:
    for bound in bounds:
        reason = "in a section of X, " + bound.reason.removeprefix("in a section of X, ")
        build = partial(_wrapped, place, bound)
        yield Bound(bound.quantity, bound.value, "theorem", reason, bound.source or OURS, build)


def _wrapped(place: AffineSection, bound: Lower) -> AffineSection:
    return replace(place, evidence=bound.witness)


def _box(X: Solutions, point: Point, place: AffineSection) -> Iterator[Lower]:
    """Free one coordinate after the other while all rows hold, the least constrained first."""
    rows: list[Form] = [*X.rows, *X.equations, *(-form for form in X.equations)]
    slack = [row(point) for row in rows]
    losses: list[list[tuple[int, int]]] = [[] for _ in point]
    for i, row in enumerate(clock.polled(rows)):
        for j, a in row.terms:
            if loss := a * (point[j] - X.box[j][a < 0]):
                losses[j].append((i, loss))
    axes = []
    for j in sorted(range(len(point)), key=lambda j: sum(loss for _, loss in losses[j])):
        if X.box[j][0] < X.box[j][1] and all(loss <= slack[i] for i, loss in losses[j]):
            axes.append(j)
            for i, loss in losses[j]:
                slack[i] -= loss
    if axes:
        section = replace(place, axes=tuple(sorted(axes)))
        value, source = box_bound(tuple(X.box[j] for j in axes)), f"{PAPER}, Theorem 23"
        yield Bound("rc_box", value, "theorem", section.describe(), source, partial(given, section))


def _subcube(X: PointSet) -> Iterator[Lower]:
    """A subcube at the first point of a 0/1 set, grown greedily."""
    point, cube, axes = X[0], [X[0]], []
    for j, column in sorted(enumerate(zip(*X)), key=lambda item: item[1].count(point[item[0]])):
        other = max(column) + min(column) - point[j]
        moved = [(*x[:j], other, *x[j + 1 :]) for x in clock.polled(cube)]
        if other != point[j] and all(x in X for x in moved):
            cube += moved
            axes.append(j)
    if axes:
        section = AffineSection(point, (), tuple(sorted(axes)), Theorem("parity-complete"))
        reason, source = (
            f"X has a section that is a cube of dimension {len(axes)}",
            f"{PAPER}, Lemma 22",
        )
        yield Bound("rc_box", len(axes) + 1, "theorem", reason, source, partial(given, section))
