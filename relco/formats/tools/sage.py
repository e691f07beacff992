"""What SageMath prints for the `Hrepresentation` and `Vrepresentation` of a polyhedron.

The vertices and points of a `LatticePolytope`, such as `M(1, 0)`, are read too.
"""

from __future__ import annotations

import re

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Matrix, Request
from relco.geometry.systems.system import System
from relco.support.messages import count, shorten

_VECTOR = r"\((?P<vector>[^()]*)\)"
_ITEM = re.compile(
    r"(?P<space>[\s,()\[\]]+|#.*|(?:sage|\.\.\.\.):.*)"
    r"|A (?:-?[0-9]+)-dimensional polyhedron in \S+ defined as the convex hull of "
    r"(?P<size>[0-9]{1,9}) vert.*"
    r"|An? (?P<kind>inequality|equation|vertex at|(?:ray|line) in the direction)"
    rf"\s*{_VECTOR}(?:\s*x\s*(?P<constant>[-+]\s*[^\s<>=]+)\s*(?P<relation>>=|==)\s*0(?![\w./]))?"
    r"|[MN]\((?P<point>[^()]*)\)|in (?P<lattice>[0-9]{1,9})-d lattice [MN]\b"
    r"|(?P<other>.+)"
)
_RELATIONS = {"inequality": ">=", "equation": "=="}


def read(text: str, request: Request) -> Instance | System:
    """The system of inequalities and equations, or else the vertices."""
    found: dict[str, Matrix] = {"inequality": [], "equation": [], "vertex at": []}
    dimension, announced, next_line = None, None, 1
    for item in _ITEM.finditer(text):
        kind, line, next_line = item["kind"], next_line, next_line + item[0].count("\n")
        if item["space"]:
            continue
        if item["size"]:
            announced = line, int(item["size"])
        elif item["point"] is not None:
            found["vertex at"] += contents.matrix([(line, item["point"])], dimension)
            dimension = len(found["vertex at"][-1][1])
        elif item["lattice"]:
            if dimension not in (None, int(item["lattice"])):
                raise InputError(f"line {line}: the points above have {dimension} coordinates")
        elif item["other"] and dimension is None and not re.search(r"[(<>=]", item["other"]):
            request.pass_over((line, item["other"]), "a title")
        elif kind is None or item["relation"] != _RELATIONS.get(kind):
            raise InputError(
                f"line {line}: expected what Sage prints, such as 'An inequality (1, 0) x + 0 >= 0'"
                f" or 'A vertex at (0, 1)', not {shorten(text[item.start() :].splitlines()[0])}"
            )
        else:
            ((_, row),) = contents.matrix([(line, item["vector"].rstrip(", "))], dimension)
            dimension = len(row)
            if kind not in found:
                raise InputError(f"line {line}: this is a {kind.split()[0]}, so X is unbounded")
            if item["constant"]:
                row.insert(0, contents.rational("".join(item["constant"].split()), line))
            found[kind].append((line, row))
    vertices = found.pop("vertex at")
    if dimension is None:
        raise InputError("it lists nothing; print P.Vrepresentation() or P.Hrepresentation()")
    if not any(found.values()):
        if announced and announced[1] != len(vertices):
            raise InputError(
                f"line {announced[0]} announces {count(announced[1], 'vertex', 'vertices')}, "
                f"but the file has {len(vertices)}"
            )
        return contents.polytope(vertices, dimension, request)
    if vertices:
        request.note("the inequalities and equations are read, and not the vertices")
    rows, first = found["inequality"] + found["equation"], len(found["inequality"]) + 1
    return contents.homogeneous_system(rows, dimension, range(first, len(rows) + 1))
