"""The files of LattE: a header `rows columns`, then inequalities or homogenised vertices."""

from __future__ import annotations

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Matrix, Request
from relco.formats.tables import coefficients
from relco.geometry.systems.system import System


def read(text: str, request: Request) -> System:
    """An H-representation, whose rows `b -a` mean a·x <= b."""
    lines = list(contents.numbered(text))
    options = [line for line in lines if line[1].split()[0] in ("linearity", "nonnegative")]
    dimension, matrix = _matrix([line for line in lines if line not in options[:2]])
    request.note_format(
        "it is read as LattE's inequalities, 'b -a' for a·x <= b; for points give --format counted"
    )
    named = {"linearity": set[int](), "nonnegative": set[int]()}
    for line in options:
        key = line[1].split()[0]
        named[key] |= contents.indices(line, len(matrix) if key == "linearity" else dimension)
    return contents.homogeneous_system(matrix, dimension, *named.values())


def read_vertices(text: str, request: Request) -> Instance:
    """A V-representation, whose rows `k v` are the points v/k."""
    dimension, matrix = _matrix(list(contents.numbered(text)))
    request.note_format(
        "it is read as LattE's vertices, without the first column; to keep that give "
        "--format counted"
    )
    return contents.homogeneous_polytope(matrix, dimension, request)


def _matrix(lines: list[Line]) -> tuple[int, Matrix]:
    if not lines or len(sizes := lines[0][1].split()) != 2:
        raise InputError("a file of LattE begins with its numbers of rows and columns")
    dimension = contents.dimension_of(sizes[1], lines[0][0], extra=1)
    matrix = contents.matrix(lines[1:], dimension + 1)
    coefficients.require_count((lines[0][0], sizes[0]), len(matrix))
    return dimension, matrix
