"""The files of PANDA: sections of vertices, or of inequalities `a c` that mean a·x + c <= 0."""

from __future__ import annotations

import re
from dataclasses import replace

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Request
from relco.formats.typed import inequalities
from relco.formats.typed.expressions import RELATION
from relco.formats.typed.inequalities import Constraint
from relco.geometry.systems.system import System
from relco.support.decoding import place
from relco.support.messages import shorten

HEADING = re.compile(
    r"(reduced\s+)?(names|ind(?:ex|ices)|maps|vertices|convex hull|rays|conical hull"
    r"|inequalities|equations)\s*:?",
    re.IGNORECASE,
)
_SAME = {"index": "names", "indices": "names", "convex hull": "vertices", "conical hull": "rays"}


def read(text: str, request: Request) -> Instance | System:
    """The vertices or the system of a file that lists all of them."""
    sections, dimension = _sections(text, request)
    names = " ".join(line for _, line in sections.get("names", [])).split() or None
    if names and (len(set(names)) < len(names) or dimension not in (None, len(names))):
        raise InputError("under 'Names:', expected a name of its own for each coordinate")
    dimension = len(names) if names else dimension
    if "inequalities" in sections or "equations" in sections:
        if "vertices" in sections or "rays" in sections:
            request.note("the inequalities and equations are read, and not the vertices or rays")
        return _system(sections, names, dimension, request)
    contents.refuse_rays(contents.matrix(sections.get("rays", []), dimension))
    rows = contents.matrix(sections.get("vertices", []), dimension)
    if not rows:
        raise InputError("it has no rows under 'Vertices:' or 'Inequalities:'")
    points = contents.polytope(rows, len(rows[0][1]), request)
    return replace(points, names=tuple(names)) if names else points


def _sections(text: str, request: Request) -> tuple[dict[str, list[Line]], int | None]:
    sections: dict[str, list[Line]] = {}
    name, dimension = None, None
    for number, line in contents.numbered(text):
        if match := HEADING.fullmatch(line):
            if match[1]:
                raise InputError(
                    f"line {number}: {shorten(line)} lists one row for each class under the "
                    "symmetries, which are not applied; list all rows, without 'Reduced'"
                )
            name = _SAME.get(match[2].lower(), match[2].lower())
            sections.setdefault(name, [])
            if name == "maps":
                request.note("the symmetries under 'Maps:' are not applied; the rows stand alone")
        elif name is not None:
            sections[name].append((number, line))
        elif match := re.fullmatch(r"(?i:DIM)\s*=\s*(\S+)", line):
            dimension = contents.dimension_of(match[1], number)
        elif line[0].isalpha() and not re.search(RELATION, line):
            request.pass_over((number, line), "a title")
        else:
            raise InputError(f"line {number}: {shorten(line)} stands in no section")
    return sections, dimension


def _system(
    sections: dict[str, list[Line]],
    names: list[str] | None,
    dimension: int | None,
    request: Request,
) -> System:
    constraints: list[Constraint] = []
    for section, relation in (("inequalities", "<="), ("equations", "=")):
        for number, line in sections.get(section, []):
            if re.search(RELATION, line):
                with place(f"line {number}"):
                    constraints += inequalities.parse_row(line, names)
                continue
            ((_, row),) = contents.matrix([(number, line)], dimension and dimension + 1)
            dimension = contents.dimension_of(len(row), number, extra=1)
            names = names or [f"x{j + 1}" for j in range(dimension)]
            constraints.append((dict(zip([*names, ""], row)), relation))
            request.note_format(
                "it is read as PANDA's rows, 'a c' for a·x + c <= 0; for >= 0 give the format "
                "constant-last"
            )
    return inequalities.assemble(constraints, inequalities.coordinates(constraints, names, request))
