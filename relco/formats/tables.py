"""A point a line: plain lists, CSV, TSV, `numpy.savetxt` output and counted lists."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from relco.errors import InputError, LimitError
from relco.formats import contents, counted
from relco.formats.contents import Instance, Line, Request
from relco.geometry.numbers import shorten
from relco.geometry.points import Point

COMMENT = r'#(?![A-Z/]+[!?0]|N/A)|//|^\s*(?:[%*!]|--\s|"#)|\s%\s'
_MAX_TITLE_LINES = 1000

_NUMERIC = re.compile(r"[+-]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+)?")
# Rows of these characters alone are safe for `int`, which also takes "1_0" and other scripts.
_SIMPLE = re.compile(r"[0-9 \t,+-]{1,900}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_BLANK = re.compile(r"""[\s,;|"']*|[\s|:+]*[-=_]{3}[-=_\s|:+]*""")
_WORD = re.compile(r"[^\W\d_]{3}|[=:]|[^\x00-\x7f]{2}")
_NOT_WORDS = {"nan", "inf", "infinity", "na", "n/a", "none", "null", "true", "false", "sqrt"}
_TRUTH = {"true": "1", "false": "0"}
_VARIABLE = re.compile(r"[^\W\d]\w?|[^\W\d]\w*[\d_]\w*|[^\W\d]\w*\[\d+\]")
_INDEX_NAMES = {"", "id", "index", "idx", "no", "no.", "nr", "nr.", "row", "unnamed: 0"}


def read(text: str, request: Request, is_counted: bool | None = None) -> Instance:
    """The points of a table. `is_counted` says whether its first row is a count and a dimension."""
    lines = (line for line in contents.numbered(text, COMMENT) if not _BLANK.fullmatch(line[1]))
    head = list(islice(lines, _MAX_TITLE_LINES))
    if not head:
        return Instance(contents.point_set([], None, request))
    contents.refuse_many(text.count("\n") - len(re.findall(r"\n(?![ \t]*[-+0-9])", text)), 1)
    start, skip, names = _layout(head, text, request)
    body: Iterator[Line] = chain(head[start:], lines)
    if start == len(head):
        return Instance(contents.point_set([], len(names) if names else None, request), None, names)
    first, *second = (cells(line)[skip:] for _, line in head[start : start + 2])
    at = head[start][0]
    if is_counted is None and (names or skip or not counted.is_header(first)):
        is_counted = False
    if is_counted or (is_counted is None and counted.is_certain(first, second, request)):
        size, width = counted.header(first, at, second)
        points = _points(islice(body, 1, None), width, skip, text)
        return counted.instance(points, size, width, at, request)
    if is_counted is False and len(first) == 1 and (bits := _bit_strings(head[start:], body)):
        request.notes.append(f"each line is read as a point of {{0, 1}}^{len(bits[0])}")
        return Instance(contents.point_set(bits, None, request))
    width = contents.dimension_of(len(names or first), at)
    points = _points(body, width, skip, text)
    if is_counted is None and counted.is_meant(points, at, request):
        return counted.instance(points[1:], points[0][0], 2, at, request)
    return Instance(contents.point_set(points, width, request), None, names)


def cells(line: str) -> list[str]:
    """The entries of a line, split at the strongest separator that it has."""
    line = line.rstrip(" \t,;|")
    bare = re.sub(r'"[^"]*"', "", line)
    if ";" in bare or "|" in bare:
        separator, line = ";" if ";" in bare else "|", line.removeprefix("|")
    elif "\t" in bare and not re.search(r",\s|\s,", bare):
        separator, line = "\t", re.sub(r"\s*\t\s*", "\t", line)
        if not re.search(r"[^\W\d]{2}|\"", line):
            return line.split()
    elif "," in bare:
        separator = ","
    else:
        separator, line = " ", " ".join(line.split())
    try:
        parts = line.split(separator)
        if '"' in line:
            parts = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise LimitError("an entry in quotes is beyond the limit on length") from None
    found = [part.strip().strip("'") for part in parts]
    while found and not found[-1]:
        found.pop()
    return found


def _layout(
    head: list[Line], text: str, request: Request
) -> tuple[int, int, tuple[str, ...] | None]:
    """Where the rows begin, how many columns in front are no coordinates, and the names."""
    table = [cells(line[:100_000]) for _, line in head]
    margin = min(next((j for j, cell in enumerate(row) if cell), 0) for row in table[-2:])
    table = [row if any(row[:margin]) else row[margin:] for row in table]
    start = next((i for i, row in enumerate(table) if _is_row(row)), None)
    labels = 0
    if start is None and len(table) > 1 and len(table[-1]) > 2 and _is_row(table[-1][1:]):
        start = next(i for i, row in enumerate(table) if _is_row(row[1:]))
        labels = int(len({row[0] for row in table[start:]}) == len(table) - start > 1)
        start = start if labels else None
    if start is None:
        names = _names(head[-1][1], table[-1])
        if request.partner is not None and names and len(names) == request.dimension:
            return len(head), 0, names
        for (number, _), row in zip(head, table):
            if any(map(_NUMERIC.fullmatch, row)):
                contents.point(row, len(row), number)
        raise InputError(f"there are no points; line {head[0][0]} is {shorten(head[0][1])}")
    width = len(table[start])
    if len(table) > start + 1 and _is_pandas_header(table[start], head[start][0], text):
        table[start], start, width = ["", *table[start]], start + 1, width + 1
    header = table[start - 1] if start else []
    if len(header) == width - 1 > 0 and head[start][1].startswith('"') and _names("", header):
        header = ["", *header]
    if len(header) == width > 1 and header[0].lower() in _INDEX_NAMES:
        labels = int(len({row[0] for row in table[start:] if row}) == len(table) - start)
    if labels:
        request.notes.append("the first column is taken as labels, not as a coordinate")
    is_header = len(header) == width and (labels or not any(map(_NUMERIC.fullmatch, header)))
    for index, ((number, line), row) in enumerate(zip(head, table[:start])):
        if not (labels and is_header and index == start - 1) and not _is_title(line, row, width):
            contents.point(row, len(row), number)
        elif not (is_header and index == start - 1) and any(map(_NUMERIC.fullmatch, row)):
            request.notes.append(f"line {number} is taken as a title: {shorten(line)}")
    names = _names(head[start - 1][1], header[labels:]) if is_header else None
    return start, margin + labels, names


def _is_row(row: Sequence[str]) -> bool:
    return bool(row) and all(_NUMERIC.fullmatch(cell) or cell.lower() in _TRUTH for cell in row)


def _is_pandas_header(row: list[str], number: int, text: str) -> bool:
    """Whether a row is the tab-separated header that pandas writes for numbered columns."""
    if row != [str(j) for j in range(len(row))] or number != 1:
        return False
    first, _, rest = text[:100_000].partition("\n")
    return first.startswith("\t") and rest.startswith("0\t")


def _is_title(line: str, row: list[str], width: int) -> bool:
    """Whether a line above the rows is words, and not a first row with a fault in it."""
    numbers = sum(bool(_NUMERIC.fullmatch(cell)) for cell in row)
    words = [cell for cell in row if cell.lower().lstrip("+-#") not in _NOT_WORDS]
    if not numbers:
        return bool(words) and not all(re.match(r"[+-]*[0-9]|$", cell) for cell in words)
    if _NUMERIC.fullmatch(row[0]) and (len(row) == width or numbers >= width):
        return False
    return any(_WORD.search(word) for word in words) and "sqrt" not in line


def _names(line: str, header: Sequence[str]) -> tuple[str, ...] | None:
    """The names in a header. Words with mere spaces between them are more often a title."""
    if len(set(header)) < len(header) or not all(header) or any(map(_NUMERIC.fullmatch, header)):
        return None
    if re.search(r"[,;|\t]", line) or all(map(_VARIABLE.fullmatch, header)):
        return tuple(" ".join(name.split()) for name in header)
    return None


def _bit_strings(head: list[Line], body: Iterator[Line]) -> list[Point]:
    """Points written as 0110, which the leading zeros tell from numbers."""
    width = len(head[0][1])
    if width < 2 or not all(re.fullmatch(f"[01]{{{width}}}", line) for _, line in head):
        return []
    if not any(line.startswith("0") for _, line in head):
        return []
    contents.dimension_of(width, head[0][0])
    points = []
    for number, line in body:
        if line.strip("01"):
            raise InputError(f"line {number}: {shorten(line)} is not a string of bits")
        points.append(contents.point(list(map(int, line)), width, number))
        contents.refuse_many(len(points), width)
    return points


def _points(lines: Iterator[Line], width: int, skip: int, text: str) -> list[Point]:
    points: list[Point] = []
    known: dict[str, int] = {}
    # Where zero is written as 0,000, the mark is a decimal point and does not group thousands.
    decimal_marks = set(re.findall(r"(?<![0-9.,])0([.,])000(?![0-9])", text))
    for number, line in lines:
        if not len(points) % 4096:
            contents.refuse_many(len(points), width)
        if not skip and _SIMPLE.fullmatch(line):
            try:
                point = tuple(map(int, line.split("," if "," in line else None)))
            except ValueError:
                point = ()
            if len(point) == width:
                points.append(point)
                continue
        row = cells(line)[skip:]
        if len(row) == width and all(cell in known for cell in row):
            points.append(tuple(known[cell] for cell in row))
            continue
        if ";" in line and "," in line and text.strip() == line and len(row) > 1:
            raise InputError(f"line {number}: is this one point or several? Put each on a line")
        marks = {","} | ({"."} if ";" in line else set())
        plain = [_plain(cell, marks - decimal_marks, number) for cell in row]
        points.append(contents.point(plain, width, number))
        if len(known) < 100_000:
            known.update(zip(row, points[-1]))
    contents.refuse_many(len(points), width)
    return points


def _plain(cell: str, doubtful: set[str], line: int) -> str:
    """An entry with a decimal point in place of a decimal comma."""
    if (match := _GROUPED.fullmatch(cell)) and match[1] in doubtful:
        raise InputError(
            f"line {line}: {shorten(cell)} may have decimals or a thousands separator; "
            "write it as a plain integer"
        )
    if _NUMERIC.fullmatch(cell):
        return cell.replace(",", ".") if cell.count(",") == 1 and "." not in cell else cell
    if cell and cell.lower() not in _TRUTH:
        raise InputError(f"line {line}: {shorten(cell)} is not a number")
    return _TRUTH.get(cell.lower(), "")
