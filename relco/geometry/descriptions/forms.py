"""Affine functions with integer coefficients, stored without their zeros."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from relco.errors import InputError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import format_number
from relco.geometry.points import Point

#: The least and the greatest value of each coordinate.
Box = tuple[tuple[int, int], ...]


class Form(NamedTuple):
    """The function x -> constant + Σ a x_j. As a row it stands for "form >= 0".

    Attributes:
        terms: The pairs (j, a) with a != 0, by rising j. Coordinates count from 0.
        constant: The value at the origin.

    Examples:
        >>> conflict = Form.of({0: -1, 2: -1}, 1)
        >>> conflict((1, 0, 1)), conflict.row(3)
        (-1, ((1, 0, 1), 1))
    """

    terms: tuple[tuple[int, int], ...]
    constant: int = 0

    @classmethod
    def of(cls, terms: Mapping[int, int] | Iterable[tuple[int, int]], constant: int = 0) -> Form:
        """The form with these coefficients. Those of the same coordinate are added."""
        total: dict[int, int] = {}
        for j, a in terms.items() if isinstance(terms, Mapping) else terms:
            total[j] = total.get(j, 0) + a
        return cls(tuple(sorted(term for term in total.items() if term[1])), constant)

    @classmethod
    def from_row(cls, a: Sequence[int], b: int) -> Form:
        """The slack b - a·x of the inequality a·x <= b."""
        return cls(tuple([(j, -value) for j, value in enumerate(a) if value]), b)

    def row(self, dimension: int) -> tuple[Point, int]:
        """The inequality "form >= 0" as (a, b), which stands for a·x <= b."""
        a = [0] * dimension
        for j, value in self.terms:
            a[j] = -value
        return tuple(a), self.constant

    def __call__(self, point: Sequence[int]) -> int:
        return self.constant + sum([a * point[j] for j, a in self.terms])

    def __neg__(self) -> Form:
        return Form(tuple([(j, -a) for j, a in self.terms]), -self.constant)

    def after(self, forms: Sequence[Form]) -> Form:
        """The form in which `forms[j]` takes the place of x_j."""
        terms = [(i, a * b) for j, a in self.terms for i, b in forms[j].terms]
        return Form.of(terms, self.constant + sum(a * forms[j].constant for j, a in self.terms))

    def part(self, start: int, stop: int) -> Form:
        """The terms in these coordinates, renumbered from 0, with no constant."""
        return Form(tuple([(j - start, a) for j, a in self.terms if start <= j < stop]))

    def shifted(self, places: int) -> Form:
        """The same form in coordinates that come so many places later."""
        return Form(tuple([(j + places, a) for j, a in self.terms]), self.constant)

    def least(self, box: Sequence[tuple[int, int]]) -> int:
        """The least value on a box."""
        return self.constant + sum([a * box[j][a < 0] for j, a in self.terms])

    def greatest(self, box: Sequence[tuple[int, int]]) -> int:
        """The greatest value on a box."""
        return self.constant + sum([a * box[j][a > 0] for j, a in self.terms])

    def to_json(self) -> list[Any]:
        """The form as JSON data: the constant, and then the pairs [j, a]."""
        return [to_json(self.constant), *([j, to_json(a)] for j, a in self.terms)]

    @classmethod
    def from_json(cls, data: Any) -> Form:
        """The inverse of `to_json`."""
        if not (isinstance(data, list) and data) or not all(
            isinstance(term, list) and len(term) == 2 for term in data[1:]
        ):
            raise InputError("a form is a list of its constant and of pairs [coordinate, factor]")
        terms = [(as_integer(j, "a coordinate", 0), as_integer(a, "a factor")) for j, a in data[1:]]
        return cls.of(terms, as_integer(data[0], "a constant"))


def combination(*parts: tuple[int, Form], constant: int = 0) -> Form:
    """The sum of a constant and some multiples of forms.

    >>> combination((2, variable(0)), (-1, variable(1)), constant=3)
    Form(terms=((0, 2), (1, -1)), constant=3)
    """
    terms = [(j, factor * a) for factor, form in parts for j, a in form.terms]
    return Form.of(terms, constant + sum([factor * form.constant for factor, form in parts]))


def sides(box: Box) -> list[Form]:
    """The rows x_j >= low and x_j <= high of a box, coordinate by coordinate."""
    pairs = ((Form(((j, 1),), -low), Form(((j, -1),), high)) for j, (low, high) in enumerate(box))
    return [form for pair in pairs for form in pair]


def variable(j: int) -> Form:
    """The form x_j."""
    return Form(((j, 1),))


def to_json(value: int) -> int | str:
    """An integer for JSON: a string if a reader with 64-bit floats would round it."""
    return value if abs(value) < 2**53 else format_number(value)


def require_within(forms: Iterable[Form], dimension: int, what: str) -> None:
    """Refuse a form that has a coordinate outside Z^dimension."""
    for index, form in enumerate(forms, 1):
        if form.terms and not 0 <= form.terms[0][0] <= form.terms[-1][0] < dimension:
            raise InputError(f"{what} {index} has a coordinate outside 0..{dimension - 1}")
