"""The polytopes of polymake: its sections of text, its JSON, and `new Polytope(...)`.

All coordinates are homogeneous. A point is `1 x`, and a row `c a` means c + a·x >= 0.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Matrix, Request
from relco.formats.typed.inequalities import read as read_typed_rows
from relco.geometry.systems.system import System
from relco.support.messages import shorten

_INEQUALITIES = ("INEQUALITIES", "FACETS")
_EQUATIONS = ("EQUATIONS", "AFFINE_HULL", "LINEAR_SPAN")
_POINTS = ("LATTICE_POINTS", "POINTS", "VERTICES")
_DIRECTIONS = ("INPUT_LINEALITY", "LINEALITY_SPACE", "INPUT_RAYS", "RAYS")
#: The properties that describe the polytope. All others follow from these.
PROPERTIES = (*_INEQUALITIES, *_EQUATIONS, *_POINTS, *_DIRECTIONS)

# What `print_constraints` shows round its numbered rows.
_FRAME = re.compile(
    r"(?m)^(?:(?:polytope ?> ?)?(?:print_constraints\(\$\w+\);)?"
    r"|Facets:|Inequalities:|Affine hull:|Equations:)[ \t]*$"
)
_SPARSE = re.compile(r"\(([0-9]{1,9})\)((?:\s*\([0-9]{1,9} [^()\s]+\))*)")


def read(text: str, request: Request) -> Instance | System:
    """The polytope of a file in which each section is a property's name and its rows."""
    if "print_constraints(" in text:
        return read_typed_rows(_FRAME.sub("", text), request)
    sections: dict[str, list[Line]] = {}
    body: list[Line] | None = None
    for number, line in contents.numbered(text):
        if match := re.fullmatch(r"(?:polytope\s*>\s*)?print \$\w+->([A-Z_]+);", line):
            line = match[1]
        elif re.fullmatch(r"polytope\s*>", line):
            continue
        if re.fullmatch(r"[A-Z][A-Z_0-9.]+", line):
            if line in sections:
                raise InputError(f"line {number}: {line} appears for the second time")
            body = sections[line] = []
            if line not in PROPERTIES:
                request.pass_over((number, line), "a derived property, with its rows")
        elif body is not None:
            body.append((number, _dense(line, number)))
        elif not re.match(r"_(?:application|version|type)\s", line):
            if not line[0].isalpha():
                raise InputError(f"line {number}: {shorten(line)} stands in no section")
            request.pass_over((number, line), "a title")
    found = {name: contents.matrix(sections[name]) for name in PROPERTIES if name in sections}
    return _polytope(found, request)


def from_data(data: Mapping[str, Any], request: Request) -> Instance | System:
    """The polytope of an object whose keys are properties."""
    if others := [key for key in data if key not in PROPERTIES and not key.startswith("_")]:
        request.note(f"{shorten(', '.join(others), 60)}: taken as derived from the polytope")
    found = {name: _matrix(data[name], name) for name in PROPERTIES if name in data}
    return _polytope(found, request)


def _polytope(found: dict[str, Matrix], request: Request) -> Instance | System:
    rows = [row for matrix in found.values() for row in matrix]
    inequalities, equations, points = (
        [name for name in names if name in found] for names in (_INEQUALITIES, _EQUATIONS, _POINTS)
    )
    if not rows or not (inequalities or points):
        raise InputError("it has no rows under POINTS, VERTICES, INEQUALITIES or FACETS")
    dimension = contents.dimension_of(len(rows[0][1]), rows[0][0], extra=1)
    for line, row in rows:
        if len(row) != dimension + 1:
            raise InputError(f"line {line}: this row has {len(row)} entries, not {dimension + 1}")
    used = inequalities + equations if inequalities else points[:1]
    if unused := [name for name in points + equations if name not in used]:
        request.note(f"{' and '.join(used)} are read, and not {' or '.join(unused)}")
    if inequalities:
        request.note_format("it is read as polymake's rows, 'c a' for c + a·x >= 0")
        rows = [row for name in used for row in found[name]]
        first = sum(len(found[name]) for name in inequalities) + 1
        return contents.homogeneous_system(rows, dimension, range(first, len(rows) + 1))
    request.note_format(
        "it is read as polymake's points, without the first column; to keep that give "
        "--format plain"
    )
    for name in _DIRECTIONS:
        contents.refuse_rays(found.get(name, []))
    return contents.homogeneous_polytope(found[points[0]], dimension, request)


def _dense(line: str, number: int) -> str:
    """A row in full, for one that polymake prints as `(length) (index value) ...`."""
    if not (match := _SPARSE.fullmatch(line)):
        return line
    entries = dict(re.findall(r"\(([0-9]+) ([^()\s]+)\)", match[2]))
    return " ".join(_filled(entries, match[1], number))


def _filled(entries: Mapping[str, Any], length: Any, line: int) -> list[Any]:
    indices = [str(j) for j in range(contents.dimension_of(length, line, extra=1) + 1)]
    if strays := entries.keys() - set(indices):
        raise InputError(f"line {line}: there is no column {shorten(min(strays))}")
    return [entries.get(index, "0") for index in indices]


def _matrix(rows: Any, name: str) -> Matrix:
    """A matrix in JSON. A sparse one has objects as rows, and `{"cols": n}` at its end."""
    if not isinstance(rows, list):
        raise InputError(f"{name} is a list of rows, not {shorten(rows)}")
    columns = None
    if rows and isinstance(rows[-1], dict) and "cols" in rows[-1]:
        rows, columns = rows[:-1], rows[-1]["cols"]
    matrix: Matrix = []
    for row in rows:
        line = getattr(row, "line", 1)
        entries = _filled(row, columns, line) if isinstance(row, dict) else row
        if not isinstance(entries, list):
            raise InputError(f"a row of {name} is a list of numbers, not {shorten(row)}")
        contents.refuse_many(len(matrix) + 1, len(entries))
        matrix.append((line, [contents.rational(entry, line) for entry in entries]))
    return matrix
