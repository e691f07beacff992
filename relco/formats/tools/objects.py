"""What the lists and objects of a file mean: points, a pair (X, Y), or a system."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import chain
from typing import Any

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Request
from relco.formats.tables import coefficients
from relco.formats.tables.headings import LABEL_HEADINGS, names_other_data
from relco.formats.tools import polymake
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System
from relco.support.messages import shorten

_X_KEYS = ("points", "X", "vertices", "observers", "include", "data")
_Y_KEYS = ("against", "Y", "exclude")
_SYSTEM_KEYS = ("A", "b", "equations", "within", "bounds", "partial", "objective", "names")
#: Keys that describe the contents and do not change them.
_DESCRIPTIONS = {
    *("name", "title", "description", "comment", "source", "id", "index", "count", "dimension"),
    *("dim", "version", "domain", "established"),
}
#: The lists that relco itself writes beside a system.
_REPORTED = ("derivation", "vertices", "values", "rules", "options")
#: Keys with which other programs change the set. Leaving one out would solve another problem.
_MEANINGFUL = re.compile(
    r"rays|lines|lineality\w*|[lu]b|lower\w*|upper\w*|[ab]_?(?:eq|ub)|senses?|relations?|transposed?",
    re.IGNORECASE,
)
# Sage's rows have the constant first, as polymake's do.
_SAGE_KEYS = {"ieqs": "INEQUALITIES", "eqns": "EQUATIONS"}


def interpret(data: Any, request: Request) -> Instance | System:
    """The points or the system in nested lists and dictionaries."""
    if not isinstance(data, dict):
        return _instance(data, None, None, request)
    if len(data) == 1 and isinstance(inner := next(iter(data.values())), dict):
        _require_points(next(iter(data)), request)
        return interpret(inner, request)
    if "A" in data or "b" in data:
        return _system(data, request)
    if isinstance(data.get("upper"), dict) and "system" in data["upper"]:
        return System.from_json(data["upper"]["system"])  # The relaxation in a certificate.
    if "ieqs" in data or _is_polymake(data):
        properties = {str(_SAGE_KEYS.get(name, name)): data[name] for name in data}
        return polymake.from_data(properties, request)
    key = next((key for key in _X_KEYS if key in data), None)
    if key is None and len(data) != 1:
        raise InputError('expected an object with the key "points", or with "A" and "b"')
    if key is None:
        (key,) = data
        _require_points(key, request)
    against = next((other for other in _Y_KEYS if other in data and other != key), None)
    names = "names" if "names" in data else "columns"
    _account_for_keys(data, (key, against, names), request)
    return _instance(data[key], data.get(against), data.get(names), request)


def is_point(data: Any) -> bool:
    """Whether the data is a list that begins with a plain entry."""
    return isinstance(data, list) and bool(data) and not isinstance(data[0], list | dict)


def _is_polymake(data: dict[str, Any]) -> bool:
    keys = data.keys() & polymake.PROPERTIES
    if len(data) > 1 or not keys <= {"POINTS", "VERTICES"} or not keys:
        return bool(keys)
    (rows,) = data.values()
    return isinstance(rows, list) and all(is_point(row) and row[0] in (1, "1") for row in rows)


def _require_points(key: str, request: Request) -> None:
    if names_other_data(key) and not request.wants_system:
        raise InputError(
            f'{shorten(key)} are no points; give a system as "A" and "b" for A x <= b, '
            'or points under "points"'
        )


def _account_for_keys(data: dict[str, Any], read: Collection[str | None], request: Request) -> None:
    """Refuse the keys that would change the set, and tell the user of others that are not read."""
    is_ours = "version" in data or "sweep_version" in data
    unread = []
    for key, value in data.items():
        if key in read or key in _DESCRIPTIONS or value is None or value == []:
            continue
        if is_ours and (key in _REPORTED or not isinstance(value, list | dict)):
            continue
        if _MEANINGFUL.fullmatch(key):
            raise InputError(
                f"the key {shorten(key)} would change the set, and is not read; a set is "
                '"points", or "A" and "b" for A x <= b with "equations" and "bounds"'
            )
        unread.append(key)
    if unread:
        request.note(f"these keys are not read: {shorten(', '.join(unread), 60)}")


def _system(data: dict[str, Any], request: Request) -> System:
    if "A" in data and data["A"] is None:
        raise InputError("this result has no system")
    if data.get("A") == [] and "dimension" not in data and not data.get("equations"):
        data = {**data, "dimension": request.dimension}
    system = System.from_json(data)
    _account_for_keys(data, _SYSTEM_KEYS, request)
    for part in ("equations", "within"):
        if isinstance(data.get(part), dict):
            _account_for_keys(data[part], ("A", "b"), request)
    return system


def _instance(rows: Any, against: Any, names: Any, request: Request) -> Instance | System:
    if isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows):
        names, rows = _records(rows, request)
    rows, width = _rows(rows, None)
    if request.wants_system and rows and against is None:
        lines = [getattr(row, "line", 1) for row in rows]
        matrix = [(n, [contents.rational(v, n) for v in row]) for n, row in zip(lines, rows)]
        if line := next((line for line, row in matrix if len(row) != width), 0):
            raise InputError(f"line {line}: the rows have different lengths")
        return coefficients.system(matrix, request)
    points = _points(rows, width, request)
    if against is not None:
        against = _points(*_rows(against, points.dimension), Request(partner=Instance(points)))
    named = isinstance(names, list) and all(isinstance(name, str) and name for name in names)
    if named and len(set(names)) == len(names) == points.dimension:
        return Instance(points, against, tuple(names))
    if names is not None:
        request.note(f"the names are not used: they are not {points.dimension} different strings")
    return Instance(points, against)


def _records(rows: list[dict[str, Any]], request: Request) -> tuple[list[str], list[Any]]:
    """The names and the points of a list of objects."""
    for index, row in enumerate(rows, 1):
        if row.keys() != rows[0].keys():
            raise InputError(f"point {index} does not have the keys of the first point")
    names = list(rows[0])
    for name in names[:1] if len(names) > 1 else ():
        if name.lower() in LABEL_HEADINGS and len({str(row[name]) for row in rows}) == len(rows):
            request.note(f"{shorten(name)} is taken as a label, not as a coordinate")
            del names[0]
    return names, [[row[name] for name in names] for row in rows]


def _rows(rows: Any, width: int | None) -> tuple[list[Any], int | None]:
    """A list of flat lists, and `width` or else the length of the first."""
    if not isinstance(rows, list):
        raise InputError(f"expected a list of points, not {shorten(rows)}")
    if is_point(rows) and not any(isinstance(row, list) for row in rows):
        rows = [rows]
    for row in rows:
        line = getattr(row, "line", getattr(rows, "line", 1))
        if not isinstance(row, list):
            raise InputError(f"line {line}: expected a point in brackets, not {shorten(row)}")
        if row and isinstance(row[0], list):
            raise InputError(f"line {line}: this is a list of sets; `relco sweep` reads those")
        width = width or contents.dimension_of(len(row), line)
    contents.refuse_many(len(rows), width or 1)
    return rows, width


def _points(rows: list[Any], width: int | None, request: Request) -> PointSet:
    if set(map(type, chain.from_iterable(rows))) - {int} or set(map(len, rows)) - {width}:
        rows = [contents.point(row, width or 1, getattr(row, "line", 1)) for row in rows]
    return contents.point_set(rows, width, request)
