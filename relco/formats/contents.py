"""What every reader is asked and what it returns, and the numbers and rows that they share.

A reader accounts for every line and token. Each is data, or a part of the format that is checked
to have its form, or an error that names it. Free text, such as a title, is left out only through
`Request.pass_over`, and a choice between two readings is made only with `Request.note`. Both reach
the user, so that no reader solves another set in silence.
"""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Any

from relco.errors import InputError, LimitError, RelcoWarning
from relco.geometry.descriptions import Description
from relco.geometry.descriptions.limits import FEW_POINTS
from relco.geometry.descriptions.on_demand import LISTED_ON_DEMAND, HasPoints, ListedOnDemand
from relco.geometry.exact.numbers import as_integer, as_number
from relco.geometry.exact.surds import Number
from relco.geometry.points import MAX_COORDINATE_DIGITS, MAX_POINTS, Point, PointSet
from relco.geometry.shapes import MAX_DIMENSION, MAX_ENTRIES, unit
from relco.geometry.systems import domain
from relco.geometry.systems.system import System, from_rows, integer_rows
from relco.support import clock
from relco.support.decoding import located, place
from relco.support.messages import count, shorten

MAX_ROWS = 200_000

# So many lines are named for each reason to leave one out. More would bury the other notes.
_LINES_NAMED = 3

DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NUMBER = re.compile(rf"[+-]?{DECIMAL}(?:/[0-9]+)?")
#: The pattern for `numbered` that matches nothing, for a reader that looks at comments itself.
NO_COMMENT = "(?!)"
_COORDINATE_BOUND = 10**MAX_COORDINATE_DIGITS

#: A line's number, from 1, and its text.
Line = tuple[int, str]
#: Rows of rational numbers, each with the number of its line.
Matrix = list[tuple[int, list[int | Fraction]]]


@dataclass(frozen=True, eq=False, repr=False)
class Instance(HasPoints):
    """A point set as a file gives it.

    Attributes:
        points: X. A large 0/1 model with two-literal constraints and at most one further row is
            listed only when this is read; `given` is then its description.
        against: Y, if the file has one, as a PLA or an optimodel folder does.
        names: The names of the coordinates, if the file has them.
        notes: The choices that the reader made, for showing to the user.
        format: The format in which it was read.
    """

    points: ListedOnDemand = LISTED_ON_DEMAND
    against: PointSet | None = None
    names: tuple[str, ...] | None = None
    notes: tuple[str, ...] = ()
    format: str = ""


@dataclass
class Request:
    """What the caller knows about a file, and the notes that its reader leaves.

    Attributes:
        hull: Whether the caller will take all lattice points of the convex hull.
        output: The output to take from a PLA file.
        partner: X, when the file is a Y or a system that belongs to it.
        notes: What the user has to be told about the reading.
        wants_system: Whether the caller needs a system, so that bare numbers are coefficients.
        by_position: Whether variables that the file lists keep their order, whatever their names.
        is_stated: Whether the user named the format, which settles the doubts of its detection.
    """

    hull: bool = False
    output: int | str | None = None
    partner: Instance | None = None
    notes: list[str] = field(default_factory=list)
    wants_system: bool = False
    by_position: bool = False
    is_stated: bool = False
    _passed: Counter[str] = field(default_factory=Counter, init=False, repr=False)

    @property
    def dimension(self) -> int | None:
        """The dimension that the file must have, if that is known."""
        return None if self.partner is None else self.partner.given.dimension

    def note(self, text: str) -> None:
        """Tell the user which of several readings was taken."""
        if text not in self.notes:
            self.notes.append(text)

    def note_format(self, text: str) -> None:
        """Tell the user which format was taken, unless they chose it themselves."""
        if not self.is_stated:
            self.note(text)

    def pass_over(self, line: Line, role: str) -> None:
        """Leave out a line that is no data, and tell the user. `role` is, say, "a title"."""
        self._passed[role] += 1
        if self._passed[role] <= _LINES_NAMED:
            self.notes.append(f"line {line[0]} is taken as {role}: {shorten(line[1])}")
        elif self._passed[role] == _LINES_NAMED + 1:
            self.notes.append(f"further lines, from line {line[0]}, are taken as {role}")


def system(
    rows: Iterable[tuple[Sequence[Number], str, Number]],
    dimension: int,
    names: Sequence[str] | None = None,
) -> System:
    """The system of rows (a, relation, b), with <=, >= or = as the relation, within the limits."""
    A, b, C, f = parts = list[Any](), list[Any](), list[Any](), list[Any]()
    for a, relation, side in rows:
        refuse_many_rows(len(A) + len(C) + 1, dimension)
        (C if relation == "=" else A).append([-value for value in a] if relation == ">=" else a)
        (f if relation == "=" else b).append(-side if relation == ">=" else side)
    return System(*parts, dimension=dimension, names=names)


def homogeneous_system(
    rows: Matrix, dimension: int, equations: Container[int] = (), nonnegative: Iterable[int] = ()
) -> System:
    """The system of rows `c a` for c + a·x >= 0. Equations and variables are numbered from 1."""
    relations = ("=" if index in equations else "<=" for index in range(1, len(rows) + 1))
    general = (([-v for v in a], relation, c) for (_, (c, *a)), relation in zip(rows, relations))
    signs = ((unit(dimension, j - 1, -1), "<=", 0) for j in nonnegative)
    return system([*general, *signs], dimension)


def indices(line: Line, most: int) -> set[int]:
    """The indices in a line `keyword k i1 ... ik`, as cdd and LattE have it."""
    numbers = [int(word[:20]) if word.isdecimal() else -1 for word in line[1].split()[1:]]
    if numbers[:1] != [len(numbers) - 1] or not all(1 <= index <= most for index in numbers[1:]):
        raise InputError(f"line {line[0]}: expected a count, then so many numbers from 1 to {most}")
    return set(numbers[1:])


def warn(notes: Iterable[str]) -> None:
    """Issue notes as warnings, from a public function whose result has no place for them."""
    for note in notes:
        warnings.warn(note, RelcoWarning, stacklevel=3)


def numbered(text: str, comment: str = "#") -> Iterator[Line]:
    """The lines that are not blank, trimmed, and without what follows the pattern `comment`."""
    mark = re.compile(comment)
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if not number % 4096:
            clock.tick()
        line = match[0]
        if found := mark.search(line):
            line = line[: found.start()]
        if line := line.strip():
            yield number, line


def rational(token: Any, line: int) -> int | Fraction:
    """One integer, decimal or fraction, unless it is a number already."""
    if isinstance(token, int | Fraction):
        return token
    token = str(token)
    if len(token) < 20 and token.isascii() and token.removeprefix("-").isdigit():
        return int(token)
    with place(f"line {line}"):
        if not NUMBER.fullmatch(token):
            raise InputError(f"{shorten(token)} is not a number")
        return as_number(token)  # type: ignore[return-value]


def matrix(lines: Iterable[Line], width: int | None = None) -> Matrix:
    """Lines of numbers between spaces or commas. By default all are as long as the first."""
    rows: Matrix = []
    for number, line in lines:
        tokens = [token.strip() for token in line.split("," if "," in line else None)]
        width = width or dimension_of(len(tokens), number)
        refuse_many(len(rows) + 1, width)
        rows.append((number, [rational(token, number) for token in tokens]))
        if len(tokens) != width:
            found = count(len(tokens), "entry")
            raise InputError(f"line {number}: this row has {found}, not {width}")
    return rows


def dimension_of(token: object, line: int, extra: int = 0) -> int:
    """The dimension from a header, which counts `extra` columns more."""
    with place(f"line {line}"):
        what = "the number of columns" if extra else "the dimension"
        return as_integer(token, what, 1 + extra, MAX_DIMENSION + extra) - extra


def point(fields: Sequence[object], width: int, line: int) -> Point:
    """One lattice point from the entries of a row."""
    try:
        if len(fields) != width:
            raise InputError(f"this row has {count(len(fields), 'coordinate')}, not {width}")
        return tuple(_coordinate(value, column) for column, value in enumerate(fields, 1))
    except InputError as error:
        raise located(error, f"line {line}") from None


def refuse_many(points: int, dimension: int) -> None:
    """Refuse a list of points that is beyond the limits."""
    most = min(MAX_POINTS, MAX_ENTRIES // max(dimension, 1))
    if points > most:
        raise LimitError(f"there are more than {most:,} points, which is the limit")


def refuse_many_rows(rows: int, dimension: int) -> None:
    """Refuse a system that is beyond the limits."""
    most = min(MAX_ROWS, MAX_ENTRIES // dimension)
    if rows > most:
        raise LimitError(f"there are more than {most:,} rows, which is the limit")


def point_set(points: Sequence[Point], dimension: int | None, request: Request) -> PointSet:
    """The points that a file lists. Only a Y may have none."""
    if not points and request.partner is None:
        raise InputError("there are no points")
    return PointSet(points, dimension or request.dimension)


def polytope(rows: Matrix, dimension: int, request: Request) -> Instance:
    """The points of a vertex description, each with its line. `hull` admits fractions."""
    refuse_many(len(rows), dimension)
    scale = 1
    for line, row in rows:
        scale = lcm(scale, *(value.denominator for value in row))
        if scale > 1 and not request.hull:
            value = next(value for value in row if value.denominator > 1)
            raise InputError(
                f"line {line}: {shorten(value)} is not an integer; "
                "--hull takes the lattice points of a rational polytope"
            )
        if scale >= _COORDINATE_BOUND:
            raise LimitError(f"line {line}: the denominators are beyond the limit on digits")
    scaled = [point([value * scale for value in row], dimension, line) for line, row in rows]
    points = point_set(scaled, dimension, request)
    if scale == 1:
        return Instance(points)
    from relco.geometry.polyhedra.hull import facets

    inequalities, equations = (
        [(tuple(scale * value for value in a), b) for a, b in part]
        for part in integer_rows(facets(points))
    )
    return Instance(solutions(from_rows(inequalities, dimension, equations), request))


def homogeneous_polytope(rows: Matrix, dimension: int, request: Request) -> Instance:
    """The points of rows `k v`, each of which stands for v/k. A row with k = 0 is a ray."""
    if line := next((line for line, row in rows if row[0] < 0), 0):
        raise InputError(f"line {line}: the homogenising coordinate of a point is positive")
    refuse_rays([(line, row) for line, row in rows if not row[0]])
    points: Matrix = [(n, v if k == 1 else [Fraction(x, k) for x in v]) for n, (k, *v) in rows if k]
    return polytope(points, dimension, request)


def refuse_rays(rows: Matrix) -> None:
    """Refuse directions in which a polyhedron is unbounded. The zero vector is none."""
    for line, row in rows:
        if any(row):
            raise InputError(f"line {line}: this is a ray, so the set is unbounded")


def solutions(system: System, request: Request) -> PointSet | Description:
    """The set that a system stands for: its integer solutions, within its range if it has one."""
    from relco.geometry.polyhedra.hull import lattice_points
    from relco.geometry.sets.models import described_model

    if (X := described_model(system)) is not None and X.few(FEW_POINTS) is None:
        return X
    if limits := domain.range_rows(system):
        A, b = (*system.A, *(a for a, _ in limits)), (*system.b, *(b for _, b in limits))
        system = System(A, b, system.C, system.f, dimension=system.dimension, names=system.names)
    try:
        points = lattice_points(system)
    except InputError as error:
        if "infinitely many" not in str(error) or "unbounded" in str(error):
            raise
        raise InputError(f"the set is unbounded: {error}") from None
    if not points and request.partner is None:
        raise InputError("no lattice point satisfies it")
    return points


def _coordinate(value: object, column: int) -> int:
    if value == "" or value is None:
        raise InputError(f"coordinate {column} is missing")
    number = as_number(value)
    if not isinstance(number, int):
        raise InputError(f"the coordinate {shorten(value)} is not an integer")
    if abs(number) >= _COORDINATE_BOUND:
        raise LimitError(f"a coordinate has more than {MAX_COORDINATE_DIGITS:,} digits, the limit")
    return number
