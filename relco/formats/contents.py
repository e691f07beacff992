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
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm

from relco.errors import InputError, LimitError, RelcoWarning
from relco.formats.decoding import located, place
from relco.geometry.descriptions import Description
from relco.geometry.descriptions.limits import FEW_POINTS
from relco.geometry.descriptions.on_demand import LISTED_ON_DEMAND, HasPoints, ListedOnDemand
from relco.geometry.exact.numbers import as_integer, as_number
from relco.geometry.exact.surds import Number
from relco.geometry.points import MAX_COORDINATE_DIGITS, MAX_POINTS, Point, PointSet
from relco.geometry.shapes import MAX_DIMENSION, MAX_ENTRIES
from relco.geometry.systems import domain
from relco.geometry.systems.system import System, from_rows, integer_rows
from relco.support import clock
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
    understood: str = ""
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


class Rows:
    """Inequalities and equations, collected one by one within the limits."""

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self._inequalities: list[Sequence[Number]] = []
        self._equations: list[Sequence[Number]] = []

    def add(self, a: Iterable[Number], relation: str, b: Number) -> None:
        """Add a·x <= b, a·x >= b or a·x = b."""
        refuse_many_rows(len(self._inequalities) + len(self._equations) + 1, self.dimension)
        row = (*a, b)
        if relation == ">=":
            row = tuple(-value for value in row)
        (self._equations if relation == "=" else self._inequalities).append(row)

    def add_sign(self, j: int, sign: int = 1, least: int = 0) -> None:
        """Add sign·x_j >= least, where j counts from 0."""
        self.add((sign * (k == j) for k in range(self.dimension)), ">=", least)

    def system(self, names: Sequence[str] | None = None) -> System:
        """The rows so far."""
        return System(
            [row[:-1] for row in self._inequalities],
            [row[-1] for row in self._inequalities],
            [row[:-1] for row in self._equations],
            [row[-1] for row in self._equations],
            dimension=self.dimension,
            names=names,
        )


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


def rational(token: str, line: int) -> int | Fraction:
    """One integer, decimal or fraction."""
    if len(token) < 20 and token.isascii() and token.removeprefix("-").isdigit():
        return int(token)
    with place(f"line {line}"):
        if not NUMBER.fullmatch(token):
            raise InputError(f"{shorten(token)} is not a number")
        return as_number(token)  # type: ignore[return-value]


def rational_entry(value: object, line: int) -> int | Fraction:
    """An entry of a matrix in brackets: a rational number, or a string that spells one."""
    if isinstance(value, int | Fraction):
        return value
    return rational(str(value), line)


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


def polytope(
    rows: Sequence[tuple[int, Sequence[int | Fraction]]], dimension: int, request: Request
) -> Instance:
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
    points: Matrix = []
    for line, (scale, *row) in rows:
        if scale < 0:
            raise InputError(f"line {line}: the homogenising coordinate of a point is positive")
        if scale:
            points.append((line, row if scale == 1 else [Fraction(value, scale) for value in row]))
        else:
            refuse_rays([(line, row)])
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
