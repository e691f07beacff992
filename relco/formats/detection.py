"""Telling a file's format from its contents, and from its extension where they do not decide."""

from __future__ import annotations

import re

from relco.errors import InputError
from relco.formats.tools import palp, panda
from relco.formats.tools.literals import CONSTRUCTOR, OPENING

#: The start of a line that only one format has.
_SIGNATURES = {
    "cdd": r"(?i:[HV]-representation|begin)[ \t]*$",
    "porta": r"(?:CONV|CONE|INEQUALITIES)_SECTION\b",
    "normaliz": r"amb_space\b",
    "pla": r"\.[io][ \t]+[0-9]",
    "mps": r"(?:ROWS|ENDATA)[ \t]*$",
    "palp": rf"[0-9]+[ \t]+[0-9]+[ \t]+(?:{palp.WORDS})|[0-9 ]*M:[0-9]+ [0-9]+ [NF]:",
    "polymake": r"_(?:application|type)[ \t]|(?:polytope ?> ?)?print(?: |_constraints\()\$\w",
    "table": r'"?sep=.?"?[,;]*$|\[1,\] +-?[0-9]',
    "sage": r"[(\[]?An? (?:(?:inequality|equation|vertex at) \(|\S+-dimensional polyhedron in)"
    r"|in [0-9]+-d lattice [MN]",
}
_SUFFIXES = {
    ".ine": "cdd",
    ".ext": "cdd",
    ".poi": "porta",
    ".ieq": "porta",
    ".pla": "pla",
    ".lp": "lp",
    ".mps": "mps",
    ".opt": "optimodel",
    ".hrep": "latte",
    ".latte": "latte",
    ".vrep": "latte-vrep",
}
# So many characters are looked at for what is not a signature. More would slow every large file.
_HEAD = 1_000_000
_COMMENT = r"(?m)(?:#|//).*|^[ \t]*[%*].*"
_NUMERIC_ROW = r"""[-+"' \t,;|]*[0-9][-+0-9.eE"' \t,;|]*$"""
_LABELLED_ROW = r"[^,;\t\n]+(?:[,;\t] ?-?[0-9]+){2,}[ \t]*$"
_RELATION = r"[<>≤≥⩽⩾≦≧]|\\[lg]e"
_TRUTH_TABLE_ROW = r"[01TF][01TF, \t]*(?:-+>|=>)[01TF, \t]+$"
_QUOTED_ROW = r"""\s*(?:\w+\s*=\s*)?[\[({]\s*(["'])[^"'\n]*[<>=≤≥][^"'\n]*\1(?!\s*:)"""


def detect(text: str, suffix: str) -> str:
    """The name of a reader. "table" is a plain list or a counted one.

    >>> [detect(text, "") for text in ("0 1", "x <= 1", "FACETS\\n0 1", "Inequalities:\\n0 1")]
    ['table', 'text', 'polymake', 'panda']
    """
    if text.startswith("<?xml"):
        raise InputError("XML is not read; from polymake, save the output of `print $p->VERTICES;`")
    for name, signature in _SIGNATURES.items():
        if _has_line(signature, text):
            return name
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    if _is_lp(text):
        return "lp"
    bare = re.sub(_COMMENT, "", text[:_HEAD])
    if re.match(_QUOTED_ROW, bare):
        return "text"
    if re.match(r"""\s*\{\s*["']""", text) or CONSTRUCTOR.search(bare):
        return "json"
    return _by_sections(bare) or _by_rows(bare)


def _is_lp(text: str) -> bool:
    """Typed rows may have `s.t.` and `end` too, but their variables are not 0 or more."""
    start = r"subject to|such that|s\.?t\.?"
    if not _has_line(rf"(?i:{start})[:\s]", text):
        return False
    return _has_line(r"(?i:bounds?|gen(?:erals?)?|bin(?:ary|aries)?|integers?)[ \t]*$", text) or (
        _has_line(rf"(?i:{start})[ \t]*$", text) and _has_line(r"(?i:end)[ \t]*$", text)
    )


def _by_sections(bare: str) -> str | None:
    """The formats whose headings would otherwise pass for the titles of a table."""
    if not re.search("[A-Za-z]{2}", bare):
        return None
    lines = [line for line in map(str.strip, bare.split("\n")) if line]
    headings = [match for line in lines if (match := panda.HEADING.fullmatch(line))]
    capitals = [line for line in lines if re.fullmatch("[A-Z][A-Z_]{3,}", line)]
    is_numeric = not re.search(rf"{_RELATION}|=", bare)
    if is_numeric and "NAMES" not in capitals and not any(":" in m[0] for m in headings):
        if {"FACETS", "INEQUALITIES", "AFFINE_HULL", "LINEALITY_SPACE"} & set(capitals):
            return "polymake"
        if {"POINTS", "VERTICES", "LATTICE_POINTS"} & set(capitals):
            rows = [line for line in lines if not line[0].isalpha()]
            has_more = any("_" in name or name == "DIM" for name in capitals)
            if has_more or all(re.match(r"1\s|\(", row) for row in rows):
                return "polymake"
    kinds = {match[2].lower() for match in headings}
    # Typed rows may stand under these two headings as well.
    of_rows = kinds & {"inequalities", "equations"}
    if (len(kinds) > 1 and kinds != of_rows) or any(match[1] for match in headings):
        return "panda"
    if of_rows and (is_numeric or _has_line(_NUMERIC_ROW, bare)):
        return "panda"
    if _has_line(r"(?:linearity|nonnegative)(?:[ \t]+[0-9]+)+[ \t]*$", bare):
        return "latte"
    # PALP passes over any words after its header.
    if lines and (header := palp.HEADER.fullmatch(lines[0])) and header[3]:
        widths = [len(line.split()) for line in lines[1:]]
        if len(widths) == int(header[1]) and set(widths) == {int(header[2])}:
            return "palp"
    return None


def _by_rows(bare: str) -> str:
    """Whether the rows are inequalities, points in brackets, or those of a table."""
    opening = OPENING.search(bare)
    if re.search(_RELATION, bare[opening.start() if opening else 0 :]):
        # Either sign may also stand in the title of a table.
        is_table = _has_line(f"{_NUMERIC_ROW}|{_LABELLED_ROW}|{_TRUTH_TABLE_ROW}", bare)
        return "table" if is_table and not opening else "text"
    if opening and not re.match(
        r".*[0-9)][ \t]*\*?[ \t]*[a-df-zA-DF-Z]\w*.*=", bare[opening.end() :][:1000]
    ):
        return "json"
    if _has_line(f"{_NUMERIC_ROW}|{_LABELLED_ROW}", bare):
        return "table"
    return "text" if "=" in bare or _has_line("variables:", bare) else "table"


def _has_line(pattern: str, text: str) -> bool:
    return bool(re.search(rf"^[ \t]*+(?:{pattern})", text, re.MULTILINE))
