"""Decimals that a program printed from doubles, and the fractions that they stand for.

A solver accepts x = 3 for 0.666666666667 x <= 2, and the author of that row meant 2/3. Read
exactly, it would lose a lattice point. So a file is read once with its decimals as they stand and
once with the fractions, and the second reading is taken if its lattice points are others.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple, TypeVar

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Request
from relco.geometry.exact.numbers import simplest_between
from relco.geometry.points import Point, PointSet, format_point
from relco.geometry.systems.system import System, from_rows, integer_rows
from relco.support import clock
from relco.support.messages import count, shorten

#: A decimal is long if it has this many significant digits, or this many places. The twelve
#: columns of a fixed MPS file leave about so many.
LONG_DIGITS = 9
LONG_PLACES = 8
#: CBC prints this many decimal places in an LP file.
CBC_PLACES = 5

#: A random decimal is within t of some p/q with q²t <= c with a probability of about c. A larger c
#: finds larger denominators, and takes more decimals for fractions that they never were.
_CHANCE_IF_LONG = Fraction(1, 1000)
_CHANCE_IF_SHORT = Fraction(1, 100)
#: A simple fraction has a numerator or a denominator of at most this size.
_SIMPLE = 10_000
#: The relative error that a few operations on doubles leave, as in 0.1 + 0.2.
_NOISE = Fraction(1, 2**50)
#: The relative error that is left where a constant was moved to the right side, as in 100.3 - 100.
#: It shows only in a decimal with so many digits.
_CANCELLATION, _CANCELLATION_DIGITS = Fraction(1, 10**12), 14
#: Where terms cancel altogether, as in 0.1 + 0.2 - 0.3, a tiny number with a few bits is left.
_RESIDUE, _RESIDUE_BITS = 1e-12, 8
#: Solvers accept a row that is violated by this share of its largest entry, and often by more.
_FEASIBILITY = Fraction(1, 10**7)
#: Listing the points of both readings may take this long. After that they count as different.
_COMPARISON_SECONDS = 2.0

_PARTS = re.compile(r"[+-]?([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]{1,3}))?")

Found = TypeVar("Found", bound=Instance | System)


class Rounded(NamedTuple):
    """A decimal in a file that is the rounding of a simple fraction."""

    token: str
    line: int
    fraction: Fraction
    is_long: bool

    def __str__(self) -> str:
        return f"line {self.line}: {shorten(self.token)[1:-1]}"


@dataclass
class Numbers:
    """Reads the numbers of one file, and records those that are rounded.

    Attributes:
        restore_long: Return the fraction for a long decimal.
        restore_short: Return the fraction for a shorter one with at least `CBC_PLACES` places.
        rounded: The first use of each rounded decimal.
        unexplained: The first long decimal that is the rounding of no simple fraction.
    """

    restore_long: bool = False
    restore_short: bool = False
    rounded: list[Rounded] = field(default_factory=list)
    unexplained: contents.Line | None = None
    _values: dict[str, int | Fraction] = field(default_factory=dict)

    def __call__(self, token: str, line: int) -> int | Fraction:
        if (value := self._values.get(token)) is None:
            value = contents.rational(token, line)
            if not isinstance(value, int) and (found := _rounded(token, value, line)):
                self.rounded.append(found)
                if self.restore_long if found.is_long else self.restore_short:
                    value = found.fraction
            elif self.unexplained is None and value.denominator * _FEASIBILITY > 1:
                self.unexplained = line, token
            self._values[token] = value
        return value


def read(
    parse: Callable[[Numbers, Request], Found], request: Request, is_cbc: bool = False
) -> Found:
    """What `parse` finds in a file, with fractions for its rounded decimals where that matters.

    If CBC has written the file, decimals with as few as `CBC_PLACES` places count as rounded.
    """

    def attempt(numbers: Numbers) -> tuple[Found | InputError, list[str]]:
        own = replace(request, notes=[])
        try:
            return parse(numbers, own), own.notes
        except InputError as error:
            return error, []

    reading, notes = attempt(exact := Numbers())
    restored = [found for found in exact.rounded if found.is_long or is_cbc]
    doubtful = [found for found in exact.rounded if not (found.is_long or is_cbc)]
    if restored:
        other = attempt(Numbers(True, is_cbc))
        if verb := _difference(reading, other[0]):
            (reading, notes), first = other, restored[0]
            more = f" ({count(len(restored), 'rounded decimal')} in all)" * (len(restored) > 1)
            notes.append(
                f"{first} is taken as the fraction {shorten(first.fraction)[1:-1]}{more}, "
                f"since the rounding {verb} the lattice points"
            )
    if doubtful and (verb := _difference(reading, attempt(Numbers(True, True))[0])):
        notes.append(
            f"{doubtful[0]} is too short to count as rounded, and is taken exactly; "
            f"reading it as {shorten(doubtful[0].fraction)[1:-1]} {verb} the lattice points"
        )
    if isinstance(reading, InputError):
        raise reading
    if exact.unexplained and (point := _nearly_feasible(reading)) is not None:
        line, token = exact.unexplained
        notes.append(
            f"line {line}: {shorten(token)[1:-1]} is no simple fraction, and such decimals are "
            f"taken exactly; the rows cut off {format_point(point)}, which solvers would accept"
        )
    request.notes += notes
    return reading


def _difference(first: Instance | System | InputError, second: object) -> str | None:
    """None if two readings have the same lattice points, or else "changes" or "may change"."""
    if isinstance(first, InputError) or not isinstance(second, Instance | System):
        return "changes"
    try:
        with clock.limit(_COMPARISON_SECONDS):
            return None if first == second or _points(first) == _points(second) else "changes"
    except (InputError, clock.OutOfTime):
        return "may change"


def _points(found: Instance | System) -> PointSet:
    from relco.geometry.polyhedra.hull import lattice_points

    return lattice_points(found) if isinstance(found, System) else found.points


def _nearly_feasible(found: Instance | System) -> Point | None:
    """A lattice point that only a hair's breadth cuts off, if one is found in time."""
    if not isinstance(found, System):
        return None
    rows, equations = integer_rows(found)
    rows = [*rows, *equations, *((tuple(-value for value in a), -b) for a, b in equations)]
    wider = [(a, b + math.floor(_FEASIBILITY * max(map(abs, (*a, b))))) for a, b in rows]
    if wider == rows:
        return None
    try:
        with clock.limit(_COMPARISON_SECONDS):
            points = _points(from_rows(wider, found.dimension))
            return next((point for point in points if point not in found), None)
    except (InputError, clock.OutOfTime):
        return None


def _rounded(token: str, value: Fraction, line: int) -> Rounded | None:
    """The simple fraction that a decimal is the rounding or the truncation of, if any."""
    if len(token) > 80 or not _PARTS.fullmatch(token) or not 1e-30 < abs(value) < 1e30:
        return None
    digits, unit = _precision(token)
    size, noise, shown = abs(value), Fraction(0), digits
    # A token with more digits than a double has is one only if all of them agree.
    if digits >= 16 and (digits <= 17 or abs(Fraction(float(size)) - size) <= unit / 2):
        noise = size * _NOISE
        # 0.10000000000000001 is the double of 0.1, and 0.66666666666700003 that of 12 digits.
        shortest = repr(float(size))
        if _precision(shortest)[0] < 16:
            size, unit = Fraction(shortest), _precision(shortest)[1]
            shown = _precision(shortest)[0]
    is_long = digits >= LONG_DIGITS or unit <= Fraction(1, 10**LONG_PLACES)
    if not is_long and unit > Fraction(1, 10**CBC_PLACES):
        return None
    if digits >= LONG_DIGITS and _is_residue(size, max(unit, noise)):
        return Rounded(token, line, Fraction(0), True)
    fraction = _simple(size, max(unit, noise), _CHANCE_IF_LONG if is_long else _CHANCE_IF_SHORT)
    is_double = digits <= 17 or bool(noise)
    if fraction is None and is_double and shown >= _CANCELLATION_DIGITS and size < _SIMPLE:
        fraction = _simple(size, size * _CANCELLATION, _CHANCE_IF_LONG)
    fraction = fraction or size
    if fraction == abs(value):
        return None
    return Rounded(token, line, fraction if value > 0 else -fraction, is_long)


def _simple(size: Fraction, tolerance: Fraction, chance: Fraction) -> Fraction | None:
    """The fraction within the tolerance, if it is too simple to lie there by chance."""
    fraction = simplest_between(max(size - tolerance, size / 2), size + tolerance)
    p, q = fraction.as_integer_ratio()
    return fraction if q * q * tolerance <= chance and min(p, q) <= _SIMPLE else None


def _is_residue(size: Fraction, tolerance: Fraction) -> bool:
    if size >= _RESIDUE:
        return False
    step = Fraction(2) ** (math.frexp(size)[1] - _RESIDUE_BITS)
    return abs(round(size / step) * step - size) <= tolerance


def _precision(token: str) -> tuple[int, Fraction]:
    """The number of significant digits without trailing zeros, and the unit of the last."""
    match = _PARTS.fullmatch(token)
    assert match is not None
    digits = (match[1] + match[2]).rstrip("0")
    power = int(match[3] or 0) + len(match[1]) - len(digits)
    return len(digits.lstrip("0")), Fraction(10) ** power
