"""Points and systems in brackets: JSON, and what Python, numpy, Mathematica or Julia print."""

from __future__ import annotations

import re
from typing import Any

from relco.errors import InputError, LimitError
from relco.formats import contents, jsondata
from relco.formats.contents import Instance, Request
from relco.formats.tables import headings
from relco.formats.tools import objects
from relco.geometry.systems.system import System
from relco.support import clock
from relco.support.decoding import place
from relco.support.messages import shorten

#: A line that opens a literal, such as `[`, `X = np.array([` or `(0, 1)`.
OPENING = re.compile(
    r"^[ \t]*(?:\w+[ \t]*:?=[ \t]*)?(?:[\w.]+\((?=[\[({])|)[\[({]"
    r"""(?=\s*(?:[-+0-9\[({\])}"'#]|//|/\*|[\w.]+\(|True|False|\w+\s*:|\Z))""",
    re.MULTILINE,
)
#: The start of a polytope as it is typed into SageMath or polymake.
CONSTRUCTOR = re.compile(
    r"^[ \t]*+(?:sage: |polytope ?> ?)?(?:(?:my )?\$?\w+ ?= ?)?"
    r"(?:Polyhedron|LatticePolytope|new Polytope(?:<\w+>)?)\(",
    re.MULTILINE,
)
_MAX_DEPTH = 30
_SAGE_OPTION = r"""(?:base_ring ?= ?[ZQ]+|backend ?= ?["']\w+["'])"""
_TOKEN = re.compile(
    r"(?P<skip>[ \t]+|(?:#|//|%).*|/\*[\s\S]*?(?:\*/|\Z)|dtype=[\w.']+|dimension=[0-9]+"
    rf"|, ?{_SAGE_OPTION}|{_SAGE_OPTION},?)"
    rf"|(?P<number>{contents.NUMBER.pattern})(?![\w.+-])"
    r"""|(?P<string>"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
    r"|(?P<call>[A-Za-z_][\w.]*\()|(?P<word>[-+\w.]+)|(?P<mark>:=|[\s\S])"
)
_NAMED_POINT = r"\b([^\W\d][\w']*) *(?::?=|:)? *\(([-+0-9., ]+)\)"
_MATRIX = re.compile(r"(?:\s*+\[[-0-9 ]++\])++\s*+")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_CONSTANTS = {"true": 1, "false": 0, "null": None, "none": None}
_WRAPPERS = re.compile(
    r"(?:\w+\.)?(?:(?:as)?array|[mM]atrix|tensor|vector|PointSet|(?:frozen)?set|list|tuple"
    r"|u?int[0-9]*|float[0-9]*|Integer|Polyhedron)\("
)


class _List(list[Any]):
    """A list that knows the line on which it opened."""

    line = 1


def read(text: str, request: Request) -> Instance | System:
    """Points or a system. Valid JSON is read quickly; the tolerant parser knows the lines."""
    notes = len(request.notes)
    try:
        return objects.interpret(jsondata.loads(text), request)
    except LimitError:
        raise
    except InputError:
        del request.notes[notes:]
        contents.refuse_many(re.subn(r"(?<!\w)[\[({]", "", text)[1] - _MAX_DEPTH, 1)
    if CONSTRUCTOR.search(text):
        text = CONSTRUCTOR.sub("Polyhedron(", text).replace("=>", "=")
    named = re.findall(_NAMED_POINT, text)
    if len(named) > 1 and not re.sub(rf"{_NAMED_POINT}|#.*|[\s,;]", "", text):
        request.note(f"{shorten(named[0][0])} and the other names are taken as labels of points")
        text = re.sub(_NAMED_POINT, r"(\2)", text)
    # A first point that is damaged must not pass for a title.
    first = rf"{OPENING.pattern}|^Polyhedron\(|^[ \t]*[\[(].*[0-9,]"
    start = opening.start() if (opening := re.search(first, text, re.MULTILINE)) else 0
    for number, line in contents.numbered(text[:start], contents.NO_COMMENT):
        if re.match("#|//|%", line):
            _tell_of_comment((number, line), request)
            continue
        is_row = re.match(r"[-+]?[0-9]|.*[0-9], ?-?[0-9]+[\])}]", line)
        if is_row or not re.search(r"[^\W\d]{2}", line):
            raise InputError(f"line {number}: {shorten(line)} is not in brackets like the rest")
        if request.wants_system:
            request.pass_over((number, line), "a title")
        else:
            headings.pass_over_title((number, line), request)
    data = _Parser(text, start, request).group("", 0)
    if isinstance(data, list) and len(data) == 1 and not objects.is_point(data[0]):
        data = data[0]
    found = objects.interpret(data, request)
    # Sage prints a matrix with a bracket on each line, and its vertices as the columns.
    if isinstance(found, Instance) and request.partner is None and _MATRIX.fullmatch(text, start):
        is_wide = 1 < len(found.points) < found.points.dimension
        if is_wide or "vertices_matrix" in text[:start]:
            request.note("each row is read as a point; if the points are the columns, transpose it")
    return found


def _tell_of_comment(line: contents.Line, request: Request) -> None:
    if re.match(r"[#/%*\s]+[\[({][-+0-9,\s]+[\])}][,\s]*(?:[\[({]|\*/|$)", line[1]):
        request.pass_over(line, "a comment, although it looks like a point")


class _Parser:
    """Nested lists and objects. Commas are optional, and a semicolon ends a row of a matrix."""

    def __init__(self, text: str, start: int, request: Request) -> None:
        self.request = request
        self.tokens = _TOKEN.finditer(text, start)
        self.line = text.count("\n", 0, start) + 1

    def error(self, text: str) -> InputError:
        return InputError(f"line {self.line}: {text}")

    def skip(self, token: str) -> None:
        """Leave out spaces or a comment."""
        if token.startswith("/*") and not token[2:].endswith("*/"):
            raise self.error("this comment is not closed")
        if token[0] in "#/%":
            _tell_of_comment((self.line, token), self.request)
        self.line += token.count("\n")

    def group(self, closing: str, depth: int) -> Any:
        """What stands before `closing`: a dict if it has keys, and a list otherwise."""
        if depth > _MAX_DEPTH:
            raise LimitError(f"line {self.line}: brackets nest {_MAX_DEPTH} deep at most")
        clock.tick()
        items, keys, breaks = _List(), {}, dict[int, int]()
        items.line = self.line
        word, previous, commas = "", ",", False
        for match in self.tokens:
            kind, token = match.lastgroup, match[0]
            if kind == "skip":
                self.skip(token)
                continue
            if token in (":", "=", ":=") and (word or (items and isinstance(items[-1], str))):
                key, word = word or items.pop(), ""
                keys[len(items)] = key
            elif word:
                raise self.error(f"{shorten(word)} is not a number")
            elif token == closing:
                break
            elif token in ("\n", ";"):
                self.line += token == "\n"
                if token == ";" or (depth <= 1 and not commas):
                    breaks[len(items)] = self.line
                    commas = commas and token != ";"
                continue
            elif token == ",":
                if previous == ",":
                    raise self.error("an entry is missing before a comma")
                commas = True
            elif kind == "word" and token.lower() not in _CONSTANTS:
                word = token
                if token == "...":
                    raise self.error("'...' stands for entries that were not printed")
            else:
                items.append(self.value(kind, token, depth))
            previous = token
        else:
            if closing:
                raise self.error(f"the bracket from line {items.line} is not closed; is it cut?")
            if word:
                raise self.error(f"{shorten(word)} is not a number")
        if keys:
            if list(keys) != list(range(len(items))) or len(set(keys.values())) < len(keys):
                raise self.error("every entry needs a name of its own, or none may have one")
            return dict(zip(keys.values(), items))
        return _matrix(items, breaks) if objects.is_point(items) else items

    def value(self, kind: str | None, token: str, depth: int) -> Any:
        if kind == "number":
            return contents.rational(token, self.line)
        if kind == "string":
            with place(f"line {self.line}"):
                return jsondata.loads(token) if token[0] == '"' else token[1:-1]
        if kind == "word":
            return _CONSTANTS[token.lower()]
        if token in _CLOSING:
            return self.group(_CLOSING[token], depth + 1)
        if kind == "call" and _WRAPPERS.fullmatch(token):
            inner = self.group(")", depth + 1)
            if isinstance(inner, list) and len(inner) == 1:
                return inner[0]
            if token == "Polyhedron(":
                return inner
        raise self.error(f"{shorten(token)} was not expected here")


def _matrix(items: _List, breaks: dict[int, int]) -> _List:
    """Numbers as one row, or as several where semicolons or bare line ends divide them."""
    starts = sorted({0, *breaks} - {len(items)})
    if len(starts) == 1:
        return items
    rows = _List()
    for start, end in zip(starts, [*starts[1:], len(items)]):
        rows.append(_List(items[start:end]))
        rows[-1].line = breaks.get(start, items.line)
    return rows
