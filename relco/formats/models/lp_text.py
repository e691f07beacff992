"""The sections of an LP file, and the tokens of their lines."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Line
from relco.support.messages import shorten

_HEADING = re.compile(
    r"(?:(?P<maximise>max(?:imi[sz]e|imum)?)|(?P<minimise>min(?:imi[sz]e|imum)?)"
    r"|(?P<rows>subject\s+to|such\s+that|s\.?t\.?)"
    r"|(?P<other>semi-continuous|semi-integer|semis?|sos[12]?|gen(?:eral)?\s+(?:constr\w*|cons)"
    r"|gencons|pwl(?:obj)?|scenario)"
    r"|(?P<bounds>bounds?)|(?P<general>gen(?:erals?)?|int(?:egers?)?)|(?P<binary>bin(?:ary|aries)?)"
    r"|(?P<lazy>lazy\s+constraints(?:\s+[0-9]$)?)|(?P<cuts>user\s+cuts)|(?P<end>end))"
    r"(?:\s*:?$|(?P<colon>\s*:\s*)|\s+(?![\s:<>=]))",
    re.IGNORECASE,
)
_OBJECTIVES = ("maximise", "minimise")
_DECLARATIONS = ("general", "binary")

#: An index such as [a-b,1] or (1, 2) belongs to its name, unless it reads as a sum.
_INDEX = r"(?:(?! [-+] )[^<>=\[\]()]|[\[(][^<>=\[\]()]{0,255}[\])]){0,255}"
_NAME = rf"[^-+:*^<>=\s0-9.,;/\[\]()](?:[^-+:*^<>=\s\[\]()]|\[{_INDEX}\]|\({_INDEX}\))*+"
_TOKEN = re.compile(
    rf"(?P<number>{contents.DECIMAL})|(?P<relation>[<>]=?|=[<>=]?)|(?P<name>{_NAME})"
    r"|(?P<sign>\+|-(?!>))|(?P<other>->|\S)"
)
_WORD = re.compile(rf"{_NAME}(?!\S)|\S+")
#: Any word is a label, but the colon in x[a:b] does not end one.
_LABEL = re.compile(rf"(?:\[{_INDEX}\]|\({_INDEX}\)|[^\s:<>=])++\s*:")


class Token(NamedTuple):
    """A word of an LP file, with the number of its line."""

    kind: Literal["number", "relation", "name", "sign", "label", "other", "end"]
    text: str
    line: int


def sections(text: str, keeps_others: bool = False) -> dict[str, list[Line]]:
    """The lines of each section, without comments.

    The lines before the first heading are under "title", and those after `End` under "end". Those
    that hold a variable named like a heading are also listed under "lookalikes", and a late
    `Subject To` under "reopened". Sections beyond a linear model are refused or, with
    `keeps_others`, are under "semi" and "kept".
    """
    lines = list(contents.numbered(text, r"\\"))
    found: dict[str, list[Line]] = defaultdict(list)
    is_indented = [line.startswith((" ", "\t")) for line in text.split("\n")]
    name = "title"
    # The variables of the rows that are named like a heading, and are not yet declared.
    lookalikes: set[str] = set()
    for index, (number, line) in enumerate(lines):
        match = _HEADING.match(line) if name != "end" else None
        heading = match and next(key for key, value in match.groupdict().items() if value)
        if match and heading and _may_open(heading, match, name):
            is_variable = name in _DECLARATIONS and line.split()[0] in lookalikes
            # The last line, and one that stands out to the left, is a heading all the same.
            is_within = index + 1 < len(lines) and is_indented[number - 1] >= is_indented[number]
            if is_variable and is_within:
                found["lookalikes"].append((number, line))
            else:
                if heading == "rows" and name not in ("title", "rows", *_OBJECTIVES):
                    found["reopened"].append((number, line))
                name, line = heading, line[match.end() :]
                found.setdefault(name, [])
                if name == "other" and keeps_others:
                    name = "semi" if match[0].lower().startswith("semi") else "kept"
        if name == "other" and line:
            raise InputError(f"line {number}: only linear rows, bounds and integers are read")
        if name in _DECLARATIONS:
            lookalikes.difference_update(line.split())
        elif name in ("rows", *_OBJECTIVES):
            lookalikes.update(filter(_HEADING.match, line.split()))
        if line:
            found[name].append((number, line))
    if name != "end":
        last = lines[-1][0] if lines else 1
        if lines and lines[-1][1].endswith(";"):
            raise InputError(
                f"line {last}: this looks like lp_solve's format, which is not read; "
                "`lp_solve -wfmps` saves the model as MPS"
            )
        raise InputError(f"line {last}: there is no 'End'; the file is cut short")
    return found


def declared_names(lines: list[Line]) -> Iterator[Line]:
    """The names that a section `General` or `Binary` lists."""
    for number, line in lines:
        for word in _WORD.findall(line):
            if re.search(r"^[-+*^/#%,;\[\]()]|[<>=]|:$", word) or contents.NUMBER.fullmatch(word):
                raise InputError(f"line {number}: {shorten(word)} is not the name of a variable")
            if word.endswith((",", ";")):
                raise InputError(f"line {number}: only spaces divide names, as in 'x y'")
            yield number, word


def tokens(lines: list[Line], declared: Collection[str]) -> Iterator[Token]:
    """The tokens of some lines. A declared name is one token, even if it has a sign inside."""
    odd = {name for name in declared if not re.fullmatch(_NAME, name)}
    for number, line in lines:
        start = 0
        if ":" in line and (label := _LABEL.match(line)) and line.split()[0] not in declared:
            yield Token("label", label[0], number)
            start = label.end()
        for word in _WORD.findall(line, start) if odd else [line[start:]]:
            if word in odd:
                yield Token("name", word, number)
            else:
                yield from _split(word, number)


def _split(text: str, number: int) -> list[Token]:
    found: list[Token] = []
    for match in _TOKEN.finditer(text):
        if match[0] == ":" and found and found[-1].kind == "name":
            found[-1] = found[-1]._replace(kind="label")
        else:
            found.append(Token(match.lastgroup, match[0], number))  # type: ignore[arg-type]
    return found


def _may_open(heading: str, match: re.Match[str], current: str) -> bool:
    """Whether a line that begins like a heading is one here, and not a row with such a name."""
    rest = match.string[match.end() :]
    if heading in _OBJECTIVES:
        return current == "title"
    if heading == "rows" and current in ("title", *_OBJECTIVES):
        return True
    if match["colon"] and current not in ("bounds", *_DECLARATIONS):
        return False
    if heading == "bounds":
        return not re.match(r"[-+] |(?i:free)$", rest)
    return not re.match(r"[-+]|(?i:free)$|.*[<>=]", rest)
