"""Lexicographic systems as people type them, such as `(x + y, -x) >= 0`, and as JSON."""

from __future__ import annotations

import re
from collections.abc import Iterator

from relco.errors import InputError
from relco.formats import contents, jsondata
from relco.formats.contents import Request
from relco.formats.typed import expressions
from relco.formats.typed.expressions import NAME, Form
from relco.formats.typed.inequalities import COMMENT, coordinates, parse_row
from relco.geometry.systems.lexicographic import JSON_FORMAT, LexicographicSystem
from relco.support.decoding import place
from relco.support.messages import shorten

_LABEL = r"(?:[\w. -]+:\s*)?"
_LIST = r"\((?P<forms>[^<>=,]*,[^<>=]*)\)"
_ZERO = r"(?:0|\(0(?:,\s*0)*\))"
_ROW = re.compile(rf"{_LABEL}{_LIST}\s*(?P<relation>[<>]=?)\s*{_ZERO}")
_REVERSED_ROW = re.compile(rf"{_LABEL}{_ZERO}\s*(?P<relation>[<>]=?)\s*{_LIST}")
# A semicolon ends a row, and so does a comma after "= 0" or at the end of a line.
_SEPARATOR = re.compile(r";|,\s*$|(?:(?<=[=<>]0)|(?<=[=<>] 0)),(?![0-9])")


def recognises(text: str) -> bool:
    """Whether the text is such a system: JSON that says so, or a row with a list in brackets."""
    if text.lstrip().startswith("{"):
        return f'"{JSON_FORMAT}"' in text
    return bool(re.search(r"\)\s*[<>≥≤]|[=<>≥≤]\s*\(", text)) and any(
        _ROW.fullmatch(line) or _REVERSED_ROW.fullmatch(line) for _, line in _statements(text)
    )


def read(text: str, request: Request) -> LexicographicSystem:
    """The system of a text that `recognises` accepts. Ordinary rows may stand among the others.

    >>> print(read("(x + y, -x) >= 0; y <= 2", Request()))
    (x + y, -x) >= 0
    (2 - y) >= 0
    """
    if text.lstrip().startswith("{"):
        return LexicographicSystem.from_json(jsondata.loads(text))
    declared: list[str] = []
    rows: list[list[Form]] = []
    for number, line in _statements(text):
        with place(f"line {number}"):
            if match := re.fullmatch(r"variables\s*:(.*)", line):
                declared = re.findall(NAME, match[1])
            else:
                rows += _rows(line)
    names = coordinates(((form, ">=") for row in rows for form in row), declared, request)
    contents.refuse_many_rows(sum(map(len, rows)), len(names))
    dense = [[tuple(form.get(name, 0) for name in (*names, "")) for form in row] for row in rows]
    return LexicographicSystem(dense, names=names)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    for number, line in contents.numbered(text.replace("≥", ">=").replace("≤", "<="), COMMENT):
        yield from ((number, part.strip()) for part in _SEPARATOR.split(line) if part.strip())


def _rows(line: str) -> list[list[Form]]:
    if row := _ROW.fullmatch(line) or _REVERSED_ROW.fullmatch(line):
        if re.search(r"(?<!\w)[0-9]+,[0-9]", row["forms"]):
            raise InputError(f"{shorten(line)} is ambiguous; write 1.5, or a space after the comma")
        forms = [expressions.parse(part) for part in row["forms"].split(",")]
        return _compared(forms if row.re is _ROW else list(map(_negated, forms)), row["relation"])
    if re.search(r"\([^()]*,", line):
        raise InputError(f"{shorten(line)} is no lexicographic row; write (h1, h2, ...) >= 0")
    constraints = parse_row(re.sub(f"^{_LABEL}", "", line))
    return [forms for form, relation in constraints for forms in _compared([form], relation)]


def _compared(forms: list[Form], relation: str) -> list[list[Form]]:
    """The rows that say how a list of forms compares with 0. A last form of -1 makes one strict."""
    strict: list[Form] = [{"": -1}] if relation in ("<", ">") else []
    above = [] if "<" in relation else [forms + strict]
    return above + ([] if ">" in relation else [[*map(_negated, forms), *strict]])


def _negated(form: Form) -> Form:
    return expressions.subtract({}, form)
