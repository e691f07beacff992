"""The files of PORTA: .poi for points, .ieq for inequalities."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, takewhile

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Matrix, Request
from relco.formats.typed import inequalities
from relco.geometry.exact.surds import format_number
from relco.geometry.systems.system import System, integer_rows
from relco.support.decoding import place

_SECTION = re.compile(
    r"(CONV_SECTION|CONE_SECTION|INEQUALITIES_SECTION|VALID|LOWER_BOUNDS|UPPER_BOUNDS"
    r"|ELIMINATION_ORDER|COMMENT|END)\b\s*(.*)"
)
_VECTORS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")
_LINE_NUMBER = re.compile(r"^\(\s*[0-9]+\s*\)\s*")


def read(text: str, request: Request) -> Instance | System:
    """The points of a .poi file, or the system of an .ieq file."""
    dimension, sections = _sections(text, request)
    for name in _VECTORS:
        _require_vector(name, sections.get(name, []), dimension)
    if "INEQUALITIES_SECTION" in sections:
        if "CONV_SECTION" in sections or "CONE_SECTION" in sections:
            raise InputError("it has both points and inequalities")
        if "LOWER_BOUNDS" in sections or "UPPER_BOUNDS" in sections:
            request.note("LOWER_BOUNDS and UPPER_BOUNDS are no part of the polyhedron")
        return _system(sections["INEQUALITIES_SECTION"], dimension)
    contents.refuse_rays(_matrix(sections.get("CONE_SECTION", [])))
    if "CONV_SECTION" not in sections:
        raise InputError("it has neither a CONV_SECTION nor an INEQUALITIES_SECTION")
    contents.refuse_many(len(sections["CONV_SECTION"]), dimension)
    return contents.polytope(_matrix(sections["CONV_SECTION"]), dimension, request)


def write(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """An .ieq file."""
    inequalities, equations = integer_rows(system)
    yield f"DIM = {system.dimension}"
    for remark in remarks:
        yield from ("", "COMMENT", f"# {remark}")
    yield from ("", "INEQUALITIES_SECTION")
    for relation, rows in (("==", equations), ("<=", inequalities)):
        for index, (a, b) in enumerate(rows, 1):
            terms = "".join(
                ("-" if value < 0 else "+") + format_number(abs(value)) * (abs(value) > 1) + f"x{j}"
                for j, value in enumerate(a, 1)
                if value
            )
            yield f"({index:3}) {terms or '0x1'} {relation} {format_number(b)}"
    yield from ("", "END")


def _sections(text: str, request: Request) -> tuple[int, dict[str, list[Line]]]:
    dimension, name, number = 0, "", 1
    sections: dict[str, list[Line]] = {}
    lines = contents.numbered(text)
    for number, line in lines:
        if not dimension and (match := re.fullmatch(r"DIM\s*=\s*(\S+)", line, re.IGNORECASE)):
            dimension, name = contents.dimension_of(match[1], number), ""
            continue
        if match := _SECTION.fullmatch(line.upper() if line.isidentifier() else line):
            name, line = match[1], match[2]
            if not dimension and name != "COMMENT":
                raise InputError(f"line {number}: a PORTA file begins with 'DIM = n'")
            if name == "END":
                # After END, PORTA itself writes a table of which points lie on which facets.
                rest = chain([(number, line)] * bool(line), lines)
                for other in takewhile(lambda line: "strong validity" not in line[1], rest):
                    request.pass_over(other, "a remark, since it follows END")
                return dimension, sections
            sections.setdefault(name, [])
        if name not in ("", "COMMENT"):
            sections[name] += [(number, _LINE_NUMBER.sub("", line))] * bool(line)
        elif not name or re.search(r"[<>=]|^[-+0-9/()\s]+$", line):
            request.pass_over((number, line), "a comment")
    raise InputError(f"line {number}: there is no END; the file is cut short")


def _require_vector(name: str, lines: list[Line], dimension: int) -> None:
    """Refuse rows that have strayed into a section which steers PORTA with one vector."""
    entries = [line for line, row in _matrix(lines) for _ in row]
    if len(entries) not in (0, dimension):
        raise InputError(f"line {entries[-1]}: {name} has {len(entries)} entries, not {dimension}")


def _matrix(lines: list[Line]) -> Matrix:
    return [(n, [contents.rational(token, n) for token in _tokens(line)]) for n, line in lines]


def _tokens(line: str) -> list[str]:
    """PORTA aligns its columns with spaces after a sign and round a fraction's bar."""
    return re.sub(r"([-+/]) +", r"\1", " ".join(line.split()).replace(" /", "/")).split()


def _system(lines: list[Line], dimension: int) -> System:
    names = [f"x{j + 1}" for j in range(dimension)]
    contents.refuse_many_rows(len(lines), dimension)
    constraints = []
    for number, line in lines:
        with place(f"line {number}"):
            constraints += inequalities.parse_row(line, names)
    return inequalities.assemble(constraints, names)
