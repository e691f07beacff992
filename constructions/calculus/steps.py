"""One function for each kind of step, which makes the choices that keep the entries small."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from math import ceil, floor, inf
from typing import Any

from relco.geometry.descriptions import Description, Form, Image, Listed, Solutions
from relco.geometry.descriptions.forms import to_json
from relco.geometry.points import Point, PointSet
from relco.geometry.systems.system import System
from relco.proofs.lemmas.absorption import Pair
from relco.proofs.lemmas.derivation import Derived, apply, replay, states
from relco.proofs.problem import Rejected


def derived(system: System, X: Callable[[], PointSet]) -> Derived:
    """The derivation that a relaxation carries, or else the step that enumerates its points X()."""
    if system.derivation is not None:
        with suppress(Rejected):
            if states(claim := replay(system.derivation, None), system):
                return Derived(system.derivation, claim)
    return enumerated(system, X())


def enumerated(system: System, X: PointSet) -> Derived:
    """The step for a system that is known to be a relaxation of a listed set."""
    data = system.to_json()
    rows = {key: data[key] for key in ("dimension", "A", "b", "equations")}
    return apply("enumerated", points=[list(x) for x in X], system=rows)


def triangular(
    pairs: Sequence[Pair], further: Sequence[Form], point: Point, absorbed: bool = True
) -> Derived:
    """The theorem on triangular systems, for a solution `point`."""
    return apply(
        "triangular",
        pairs=list(map(_forms, pairs)),
        further=_forms(further),
        point=list(map(to_json, point)),
        absorbed=absorbed,
    )


def prisms(base: Derived | None, axes: int, max_coefficient: int | None = None) -> Derived:
    """The product with a cube. Each axis absorbs the row that is least on the set so far.

    The chosen rows form a balanced tree, so the cube {0,1}^d gets d + 1 rows with entries up to d.
    """
    rows = () if base is None else base.claim.rows
    queue = sorted((base.claim.set.greatest(row), i) for i, row in enumerate(rows) if base)
    chosen: list[int | None] = []
    for _ in range(axes):
        size = len(queue)
        if queue and floor(queue[0][0]) < (max_coefficient or inf):
            greatest, place = heapq.heappop(queue)
            chosen.append(place)
        else:
            greatest, place, size = 0, size, size + 1
            chosen.append(None)
        for i in (place, size):
            heapq.heappush(queue, (greatest + floor(greatest) + 1, i))
    return apply("prism", *([] if base is None else [base]), rows=chosen)


def tight_product(left: Derived, right: Derived) -> Derived | None:
    """The product with one row fewer than its factors have, if one of them is tight."""
    options = []
    for start, other, tight in ((0, left, right), (len(left.claim.rows), right, left)):
        if tight.claim.is_tight:
            entry = largest_entry(tight.claim.rows)
            greatest = map(other.claim.set.greatest, other.claim.rows)
            options += [((floor(g) + 1) * entry, i) for i, g in enumerate(greatest, start)]
    return apply("tight-product", left, right, row=min(options)[1]) if options else None


def join(left: Derived, right: Derived | None) -> Derived:
    """The join, or without `right` the pyramid."""
    parts = [left] if right is None else [left, right]
    points = [[list(map(to_json, x)) for x in _two_points(part.claim.set)] for part in parts]
    return apply("join", *parts, points=[*points, [[]]][:2])


def image(source: Derived, X: Image) -> Derived:
    """The rows for an image, from those for its source."""
    return apply("image", source, forms=_forms(X.forms), inverse=_forms(X.inverse))


def restated(source: Derived, X: Solutions, place: Image, added: Sequence[Form] = ()) -> Derived:
    """The rows for X, from those for a set that `place` takes onto X but for the added rows."""
    maps = {"forms": _forms(place.forms), "inverse": _forms(place.inverse)}
    return apply("restate", source, set=X.to_json(), added=_forms(added), **maps)


def largest_entry(rows: Iterable[Form]) -> int:
    """The largest size of a coefficient, rounded up."""
    return ceil(max((abs(a) for row in rows for _, a in row.terms), default=0))


def _two_points(X: Description) -> Sequence[Point]:
    return X.points[:2] if isinstance(X, Listed) else X.independent_points()[:2]


def _forms(forms: Iterable[Form]) -> list[Any]:
    return [form.to_json() for form in forms]
