"""The top of a table: its titles, its header, and its columns that are no coordinates.

A first row with a fault in it must never pass for a title, since its point would be lost. Nor may
a heading that says that the numbers below it are something other than points.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from relco.errors import InputError
from relco.formats.contents import Line, Request
from relco.formats.tables.entries import NUMERIC, SEPARATOR, Row, are_values, cells, is_value
from relco.support.messages import shorten

#: The headings of a column that names or numbers the rows.
LABEL_HEADINGS = {
    *("", "#", "id", "index", "idx", "no", "no.", "nr", "nr.", "n°", "row", "unnamed: 0"),
    *("name", "label", "point", "vertex"),
}

#: The headings of a column of free text.
_REMARK = re.compile(r"(?:comment|description|note|remark|name|label)s?", re.IGNORECASE)

#: Further headings of a column that numbers the rows, such as "S.No" or "Config ID".
_NUMBERING = re.compile(
    r"(?i)(?:.*[ ._-])?(?:id|index|idx|no|nr|num|number|#|№)\.?"
    r"|case|item|run|obs|serial|seq|sl?\.?no?\.?"
)
_WORD = re.compile(r"[^\W\d_]{3}|[=:]|[^\x00-\x7f]{2}")
_NO_VALUE = re.compile(r"[-+]?(?:nan|inf|infinity)|n/?a|none|null|true|false|#.*|\W*", re.I)
_VARIABLE = re.compile(r"[^\W\d](?:\w?|[^\W\d_]*+[\d_]\w*|\w*\[\d+\])")
_NO_POINTS = re.compile(
    r"\b(?:(?:in)?equalit(?:y|ies)|i?eqn?s|ineqs|equations?|facets?|constraints?|half[- ]?spaces"
    r"|hyperplanes|normals|rays|h[- ]?rep(?:resentation)?)\b|^cone:?$",
    re.IGNORECASE,
)


class Layout(NamedTuple):
    """How a table is laid out.

    Attributes:
        start: The index of the first row of numbers.
        margin: The number of empty columns on the left.
        has_labels: Whether a column of labels follows those.
        names: The names of the remaining columns.
    """

    start: int
    margin: int
    has_labels: bool
    names: tuple[str, ...] | None


def layout(head: list[Line], text: str, request: Request) -> Layout:
    """The layout of a table, from its first lines. Every line above the rows is accounted for."""
    table = [cells(line) for _, line in head]
    if re.match(r"\t[^\n]*\n0\t", text):
        table[0].insert(0, "")
    margin = min(next((j for j, cell in enumerate(row) if cell), 0) for row in table[-2:])
    table = [row if any(row[:margin]) else row[margin:] for row in table]
    start, labels = _first_row(table)
    if start is None:
        return _without_rows(head, table, request)
    width = len(table[start])
    header = table[start - 1] if start else []
    if len(header) == width - 1 > 0 and (
        head[start][1].startswith('"') or _is_printed_frame(text, head[start - 1], table[start:])
    ):
        header = ["", *header]  # R and pandas name no column for their row names.
    has_index = _has_index(header, table[start:], request)
    labels = labels or has_index or _is_numbered_list(table[start:])
    if labels:
        request.note(f"the column of {shorten(table[start][0])} is taken as labels")
        if not header and _are_variables([row[0].lower() for row in table], width - 1):
            request.note("each row is read as a point; if the points are the columns, transpose it")
    is_header = len(header) == width and (has_index or _are_words(header[labels:]))
    if len(header) > width and _names(head[start - 1][1], header) and _is_tight(head, start):
        raise InputError(f"line {head[start][0]}: coordinate {width + 1} is missing")
    names = _names(head[start - 1][1], header[labels:]) if is_header else None
    if names and names[-1].lower() == "rhs" and not request.is_stated:
        raise _no_points(head[start - 1])
    is_below_header = False
    for index, (line, row) in enumerate(zip(head[:start], table)):
        is_last = is_header and index == start - 1
        is_damaged = any(map(_NO_VALUE.fullmatch, row[1:])) or not _are_words(row[1:])
        if labels and is_damaged and (is_below_header or (len(row) == width and not is_last)):
            raise _fault(line, row[1:] or [""])
        if not is_last and not _is_title(line[1], row, width, line[0] + 1 == head[start][0]):
            raise _fault(line, row)
        if not is_last and line[0] + 1 == head[start][0] and _holds_a_point(row, width - labels):
            raise InputError(
                f"line {line[0]}: {shorten(line[1])} may be a title or hold a point; put the "
                "point on a line of its own, or begin a title with #"
            )
        if not is_last or not (names or has_index):
            pass_over_title(line, request)
        is_below_header |= len(row) == width and _names(line[1], row) is not None
    return Layout(start, margin, labels, names)


def with_labels_first(head: Sequence[Line], request: Request) -> Callable[[str], str] | None:
    """A rewriting of lines that moves a last column of labels to the front, if there is one."""
    first, last = cells(head[0][1]), cells(head[-1][1])
    words = {cells(line)[-1] for _, line in head[1:]}
    are_names = len(words) == len(head) - 1 > 1 and all(_are_words([word]) for word in words)
    if not (len(first) == len(last) > 1 and (first[-1].lower() in LABEL_HEADINGS or are_names)):
        return None
    if is_value(last[-1]) or not are_values(last[:-1]):
        return None
    return lambda line: re.sub(r'^(.*?)([,;\t])("[^"]*"|[^,;\t]*)$', r"\3\2\1", line)


def without_remarks(head: Sequence[Line], request: Request) -> Callable[[str], str] | None:
    """A rewriting of lines that drops a later column of words under a heading such as "comment"."""
    header, mark = cells(head[0][1]), re.search("[,;\t]", head[0][1])
    j = next((j for j, name in enumerate(header) if j and _REMARK.fullmatch(name)), 0)
    if not j or mark is None or any(map(is_value, header)):
        return None
    column = [cell for _, line in head[1:] for cell in cells(line)[j : j + 1]]
    if any(map(is_value, column)):
        return None
    request.note(f"the column {shorten(header[j])} is taken as remarks, not as a coordinate")
    entry = rf'(?: *"(?:[^"]|"")*+"|[^{mark[0]}]*+)'
    pattern = re.compile(rf"^({entry}(?:{mark[0]}{entry}){{{j - 1}}}){mark[0]}{entry}")
    return lambda line: pattern.sub(r"\1", line)


def pass_over_title(line: Line, request: Request) -> None:
    """Leave out a title above points, unless it says that they are no points."""
    if names_other_data(line[1]) and not request.is_stated:
        raise _no_points(line)
    request.pass_over(line, "a title")


def names_other_data(heading: str) -> bool:
    """Whether a short heading announces inequalities, rays or the like.

    >>> names_other_data("Facet normals:"), names_other_data("Points within the constraints")
    (True, False)
    """
    words = heading.replace("_", " ")
    if len(words.split()) > 4 or re.search("(?i)point|solution", words):
        return False
    return bool(_NO_POINTS.search(words))


def _no_points(line: Line) -> InputError:
    return InputError(
        f"line {line[0]}: {shorten(line[1])} announces something other than points. Name the "
        "format: --format constant-last for rows 'a c' with a·x + c >= 0, constant-first for "
        "rows 'c a', or --format plain"
    )


def _without_rows(head: list[Line], table: list[Row], request: Request) -> Layout:
    """The layout of a header alone, which is an empty Y. Anything else is an error."""
    names = _names(head[-1][1], table[-1])
    is_empty_set = request.partner is not None and names and len(names) == request.dimension
    has_labels = bool(table[0]) and table[0][0].lower() in LABEL_HEADINGS
    for line, row in zip(head, table):
        if any(map(NUMERIC.fullmatch, row)) and not are_values(row[has_labels:]):
            raise _fault(line, row[has_labels:] or [""])
    if not is_empty_set:
        raise InputError(f"there are no points; line {head[0][0]} is {shorten(head[0][1])}")
    for line in head[:-1]:
        pass_over_title(line, request)
    return Layout(len(head), 0, False, names)


def _is_tight(head: list[Line], start: int) -> bool:
    """Whether the line right above the rows has separators and no spaces, unlike a title."""
    number, line = head[start - 1]
    return number + 1 == head[start][0] and " " not in line and bool(SEPARATOR.search(line))


def _first_row(table: list[Row]) -> tuple[int | None, bool]:
    """The index of the first row of numbers, and whether each row has a label in front."""
    start = next((i for i, row in enumerate(table) if are_values(row)), None)
    first = next((i for i, row in enumerate(table[:start]) if are_values(row[1:])), None)
    if first is None:
        return start, False
    header = table[first - 1] if first else []
    if len(header) == len(table[first]) and header[0].lower() in LABEL_HEADINGS - {""}:
        return first, True
    # A row with a fault does not count against the labels, so that the error can name it.
    labels = [row[0] for row in table[first:] if row]
    if start is None and len(table[first:][-1]) > 2 and len(set(labels)) == len(labels) > 1:
        return next(i for i in range(first, len(table)) if len(table[i]) > 2), True
    return start, False


def _has_index(header: Row, rows: list[Row], request: Request) -> bool:
    """Whether the first column numbers the rows, as in what pandas and R write."""
    if not len(header) == len(rows[0]) > 1:
        return False
    column = [row[0] for row in rows if row]
    if header[0].lower() not in LABEL_HEADINGS:
        is_named = not request.is_stated and _NUMBERING.fullmatch(header[0])
        return bool(is_named) and _are_words(header[1:]) and len(set(column)) == len(column) > 1
    if _are_words(header[1:]):
        return len(set(column)) == len(column)
    return len(header) > 2 and all(
        cell == str(i) for numbers in (header[1:], column) for i, cell in enumerate(numbers)
    )


def _is_printed_frame(text: str, header: Line, rows: list[Row]) -> bool:
    """Whether an indented header leaves out a column that counts the rows, as pandas prints it."""
    above, below = [*text.split("\n", header[0] + 1), ""][header[0] - 1 : header[0] + 1]
    is_aligned = above.startswith("  ") and len(above.rstrip()) == len(below.rstrip())
    return is_aligned and len({row[0] for row in rows if row and row[0].isdigit()}) == len(rows)


def _are_variables(labels: Row, width: int) -> bool:
    """Whether the labels of the rows would suit coordinates better than points."""
    is_indexed = len(labels) < width and all(re.fullmatch(r"x_?[0-9]+", name) for name in labels)
    return is_indexed or set(labels) in ({*"xy"}, {*"xyz"})


def _is_numbered_list(rows: list[Row]) -> bool:
    """Whether the rows begin with "1.", "2.", ..., which would pass for decimal numbers."""
    return len(rows) > 1 and all(
        len(row) > 1 and row[0] == f"{i}." and not row[1].endswith(".")
        for i, row in enumerate(rows, 1)
    )


def _are_words(row: Row) -> bool:
    """Whether no entry is a number, and some entry is neither a damaged nor a missing one."""
    return not any(map(NUMERIC.fullmatch, row)) and any(
        not _NO_VALUE.fullmatch(cell) and not re.match(r"\W*[0-9]", cell) for cell in row
    )


def _is_title(line: str, row: Row, width: int, is_above_rows: bool) -> bool:
    numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in row)
    if not numbers:
        return _are_words(row) or (len(row) != width and bool(_WORD.search(line)))
    fits = len(row) == width or numbers >= width
    # Right above the rows, only something like "Table 1" is safe to pass over.
    is_caption = row[0].istitle() and not SEPARATOR.search(line)
    if fits and (NUMERIC.fullmatch(row[0]) or (is_above_rows and not is_caption)):
        return bool(re.search(r"[^\W\d] ?[=:] ?[0-9]", line)) and numbers < width
    return any(_WORD.search(cell) and not _NO_VALUE.fullmatch(cell) for cell in row) or "=" in row


def _holds_a_point(row: Row, size: int) -> bool:
    """Whether a line ends in as many numbers as a point has, and does not state a size."""
    if len(row) <= size or not are_values(row[-size:]) or re.match(r"(?i)dim|size|shape", row[0]):
        return False
    return not any("=" in cell for cell in row) and (size > 1 or row[0].endswith(":"))


def _fault(line: Line, row: Row) -> InputError:
    """The error for the first entry of a row that is no value."""
    faults = ((j, cell) for j, cell in enumerate(row, 1) if not is_value(cell))
    column, cell = next(faults, (len(row) + 1, ""))
    if not cell:
        return InputError(f"line {line[0]}: coordinate {column} is missing")
    is_word = _WORD.search(cell) and not _NO_VALUE.fullmatch(cell)
    hint = "; a title or a remark may begin with #" if is_word else ""
    return InputError(f"line {line[0]}: {shorten(cell)} is not a number{hint}")


def _names(line: str, header: Sequence[str]) -> tuple[str, ...] | None:
    """The names in a header. Words with mere spaces between them are more often a title."""
    if len(set(header)) < len(header) or not all(header) or any(map(NUMERIC.fullmatch, header)):
        return None
    if SEPARATOR.search(line) or all(map(_VARIABLE.fullmatch, header)):
        return tuple(" ".join(name.split()) for name in header)
    return None
