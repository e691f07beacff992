"""Products, joins and images under lattice embeddings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from flint import fmpz_mat

from relco.errors import InputError
from relco.geometry.descriptions.description import Description, Listed
from relco.geometry.descriptions.forms import Form, require_within, variable
from relco.geometry.descriptions.limits import refuse_large
from relco.geometry.descriptions.span import Span
from relco.geometry.exact.linear_algebra import entries
from relco.geometry.points import Point, PointSet, integer_array, products, sorted_points

#: The one point of Z^0. A pyramid is the join with it.
POINT = Listed(sorted_points([()], 0))


@dataclass(frozen=True, repr=False)
class _Pair(Description):
    left: Description
    right: Description

    def __post_init__(self) -> None:
        refuse_large((), self.dimension, f"this {self.kind}")

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "left": self.left.to_json(), "right": self.right.to_json()}

    def _greatest(self, form: Form) -> tuple[int, int]:
        d, e = self.left.dimension, self.right.dimension
        return self.left.greatest(form.part(0, d)), self.right.greatest(form.part(d, d + e))


class Product(_Pair):
    """The points (x, y) with x in `left` and y in `right`."""

    kind: ClassVar[str] = "product"

    @cached_property
    def dimension(self) -> int:
        return self.left.dimension + self.right.dimension

    def greatest(self, form: Form) -> int:
        return form.constant + sum(self._greatest(form))

    def _contains(self, point: Point) -> bool:
        d = self.left.dimension
        return self.left._contains(point[:d]) and self.right._contains(point[d:])

    def _list(self) -> PointSet:
        X, Y = self.left.listed(), self.right.listed()
        refuse_large([len(X), len(Y)], self.dimension, str(self))
        return sorted_points((x + y for x in X for y in Y), self.dimension)

    def _span(self) -> Span:
        (X, left), (Y, right) = self.left.span, self.right.span
        if not (X and Y):
            return Span((), (left and not X) or (right and not Y))
        return Span((*(x + Y[0] for x in X), *(X[0] + y for y in Y[1:])), left and right)


class Join(_Pair):
    """The points (x, 0, 0) with x in `left`, and (0, y, 1) with y in `right`."""

    kind: ClassVar[str] = "join"

    @cached_property
    def dimension(self) -> int:
        return self.left.dimension + self.right.dimension + 1

    def greatest(self, form: Form) -> int:
        left, right = self._greatest(form)
        return form.constant + max(left, right + dict(form.terms).get(self.dimension - 1, 0))

    def _contains(self, point: Point) -> bool:
        x, y, t = point[: self.left.dimension], point[self.left.dimension : -1], point[-1]
        if t == 0:
            return not any(y) and self.left._contains(x)
        return t == 1 and not any(x) and self.right._contains(y)

    def _list(self) -> PointSet:
        X, Y = self.left.listed(), self.right.listed()
        refuse_large([len(X) + len(Y)], self.dimension, str(self))
        return sorted_points(sorted(self.joined(X, Y)), self.dimension)

    def _span(self) -> Span:
        (X, left), (Y, right) = self.left.span, self.right.span
        return Span(self.joined(X, Y), left and right)

    def joined(self, X: Iterable[Point], Y: Iterable[Point]) -> tuple[Point, ...]:
        """The points of the join for these points of its two operands."""
        before, after = (0,) * self.left.dimension, (0,) * self.right.dimension
        return (*((*x, *after, 0) for x in X), *((*before, *y, 1) for y in Y))


@dataclass(frozen=True, repr=False, init=False)
class Image(Description):
    """The image of `source` under an affine map that takes Z^k onto the lattice points of a flat.

    Attributes:
        source: A set in Z^k.
        forms: For each coordinate of the image, its value as a form on Z^k.
        inverse: For each coordinate of the source, its value as a form on the image.
        equations: Forms that vanish together exactly on the image of R^k.

    Raises:
        InputError: If the map is not injective, or skips lattice points of its flat.
    """

    kind: ClassVar[str] = "image"

    source: Description
    forms: tuple[Form, ...]

    def __init__(
        self, source: Description, forms: Iterable[Form], inverse: Iterable[Form] | None = None
    ) -> None:
        vars(self).update(source=source, forms=tuple(forms))
        refuse_large((), self.dimension, "this image")
        require_within(self.forms, source.dimension, "form")
        if inverse is not None:
            vars(self).update(inverse=tuple(inverse))
        require_within(self.inverse, self.dimension, "inverse form")
        back = [form.after(self.forms) for form in self.inverse]
        if back != list(map(variable, range(source.dimension))):
            raise InputError("the inverse forms do not undo the map")

    @property
    def dimension(self) -> int:
        return len(self.forms)

    @cached_property
    def inverse(self) -> tuple[Form, ...]:
        k = self.source.dimension
        return _by_substitution(self.forms, k) or _by_hermite_form(self.forms, k)

    @cached_property
    def equations(self) -> tuple[Form, ...]:
        moved = (form.after(self.inverse) for form in self.forms)
        gaps = (Form.of([*form.terms, (i, -1)], form.constant) for i, form in enumerate(moved))
        return tuple(gap for gap in gaps if gap.terms)

    def place(self, point: Sequence[int]) -> Point:
        """The image of a point of Z^k."""
        return tuple([form(point) for form in self.forms])

    def to_json(self) -> dict[str, Any]:
        maps = {key: [f.to_json() for f in getattr(self, key)] for key in ("forms", "inverse")}
        return {"kind": self.kind, "source": self.source.to_json(), **maps}

    def greatest(self, form: Form) -> int:
        return self.source.greatest(form.after(self.forms))

    def _contains(self, point: Point) -> bool:
        x = tuple([form(point) for form in self.inverse])
        return self.place(x) == point and self.source._contains(x)

    def _list(self) -> PointSet:
        X = self.source.listed()
        refuse_large([len(X)], self.dimension, str(self))
        return sorted_points(sorted(self._placed(X.points)), self.dimension)

    def _span(self) -> Span:
        points, is_complete = self.source.span
        return Span(tuple(map(self.place, points)), is_complete)

    def _placed(self, points: Sequence[Point]) -> list[Point]:
        k = self.source.dimension
        rows = [(*a, b) for a, b in ((-form).row(k) for form in self.forms)]
        lifted = integer_array([(*x, -1) for x in points], k + 1)
        return list(map(tuple, products(lifted, integer_array(rows, k + 1)).tolist()))


def _by_substitution(forms: Sequence[Form], k: int) -> tuple[Form, ...] | None:
    """A left inverse, if the coordinates can be solved for one after the other with factors ±1."""
    solved = [Form(())] * k
    unknown, waiting = set(range(k)), sorted(range(len(forms)), key=lambda i: len(forms[i].terms))
    for i in waiting:
        new = [(j, a) for j, a in forms[i].terms if j in unknown]
        if len(new) == 1 and abs(new[0][1]) == 1:
            (j, sign), rest = new[0], forms[i].after(solved)
            gap = Form.of([*rest.terms, *(-variable(i)).terms], rest.constant)
            solved[j] = -gap if sign == 1 else gap
            unknown.remove(j)
    return None if unknown else tuple(solved)


def _by_hermite_form(forms: Sequence[Form], k: int) -> tuple[Form, ...]:
    """A left inverse of any lattice embedding: U M is the identity above zeros, for some U."""
    d = len(forms)
    matrix = [
        [*(-form).row(k)[0], *(int(i == j) for j in range(d))] for i, form in enumerate(forms)
    ]
    rows = entries(fmpz_mat(matrix).hnf())[:k] if d else []
    if len(rows) < k or any(row[i] != 1 for i, row in enumerate(rows)):
        raise InputError("the map does not take Z^k one to one onto the lattice points of a flat")
    shift = [form.constant for form in forms]
    linear = [Form.of(enumerate(row[k:])) for row in rows]
    return tuple(Form(form.terms, -form(shift)) for form in linear)


def leaves(X: Description) -> Iterator[tuple[tuple[str, ...], Description]]:
    """The operands that are no operations, each with the attributes that lead to it."""
    words = ["source"] if isinstance(X, Image) else ["left", "right"] * isinstance(X, _Pair)
    if not words:
        yield (), X
    for word in words:
        yield from (((word, *path), leaf) for path, leaf in leaves(getattr(X, word)))
