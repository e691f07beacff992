"""Systems as bare rows of coefficients, as papers on S-boxes and their programs list them."""

from __future__ import annotations

import re

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Line, Matrix, Request
from relco.formats.tables.entries import cells
from relco.geometry.systems.system import System

#: The name of each convention as a format, and what a row means under it.
CONVENTIONS = {
    "constant-last": "'a c' for a·x + c >= 0",
    "constant-first": "'c a' for c + a·x >= 0",
    "right-side": "'a b' for a·x <= b",
}


def read(text: str, request: Request, convention: str = "constant-last") -> System:
    """A row a line, below any titles and a line with the number of rows."""
    lines: list[Line] = []
    if re.search(r"[\[({]\s*[-+0-9]", text):
        # Rows in brackets, as Python prints them, may share a line.
        text = re.sub(r"[\[({]|[\])}],?", " ", re.sub(r"(?<=[\])}]),?[ \t]*(?=[\[({])", "\v", text))
    for number, line in contents.numbered(text, "#|//"):
        if line.startswith("%"):
            request.pass_over((number, line), "a comment")
        elif lines or not re.search(r"[^\W\d]", line) or re.match(r"\W*[0-9]", line):
            rows = (cells(part.strip()) for part in line.split("\v"))
            lines += [(number, " ".join(cell or "_" for cell in row)) for row in rows]
        else:
            request.pass_over((number, line), "a title")
    lines = [line for line in lines if line[1]]
    if len(lines) > 1 and " " not in lines[0][1]:
        require_count(lines[0], len(lines) - 1)
        del lines[0]
    return system(contents.matrix(lines), request, convention)


def require_count(line: Line, found: int) -> None:
    """Refuse a line that announces another number of rows than was found."""
    if contents.rational(line[1], line[0]) != found:
        raise InputError(f"line {line[0]} announces {line[1][:20]} rows, but the file has {found}")


def system(matrix: Matrix, request: Request, convention: str = "constant-last") -> System:
    """The system that rows of equal length stand for under one of the `CONVENTIONS`."""
    if not matrix:
        raise InputError("there are no inequalities")
    width = len(matrix[0][1])
    if not request.is_stated:
        if request.dimension != width - 1:
            raise not_a_system()
        others = " or ".join(name for name in CONVENTIONS if name != convention)
        request.note(
            f"a row is read as {CONVENTIONS[convention]}; otherwise give the format {others} "
            "(--system-format)"
        )
    dimension = contents.dimension_of(width, matrix[0][0], extra=1)
    if convention != "constant-first":
        sign = -1 if convention == "right-side" else 1
        matrix = [(line, [c, *(sign * value for value in a)]) for line, (*a, c) in matrix]
    return contents.homogeneous_system(matrix, dimension)


def not_a_system() -> InputError:
    """The error for points where a system is needed."""
    return InputError(
        "it holds points or bare numbers, not a system; write rows as '2x + 3y <= 7', or as JSON "
        f'with "A" and "b", or name the format of rows of coefficients: {", ".join(CONVENTIONS)}'
    )
