"""A point a line: plain lists, CSV, TSV, `numpy.savetxt` output and counted lists."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from relco.errors import InputError, LimitError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Request
from relco.formats.tables import counted, headings, truth_tables
from relco.formats.tables.entries import NUMERIC, SEPARATOR, TRUTH, Row, are_values, cells, is_value
from relco.formats.tables.headings import Layout
from relco.geometry.points import Point
from relco.support.messages import shorten

_COMMENT = re.compile(r'#(?![A-Z/]+[!?0]|N/A|[,;][^\W\d])|//|^(?:[%*!]|--\s|"#)|\s%\s')
# The layout is told from so many lines. More would allow longer titles, and slow every file.
_HEAD_LINES = 1000
_MAX_LINE = 2**21
# Beyond so many notes, single rows get none: they would repeat what has been said.
_MOST_NOTES = 6

# Rows of these characters alone are safe for `int`, which also takes "1_0" and other scripts.
_SIMPLE = re.compile(r"[0-9 \t,+-]{1,900}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_TOTAL = re.compile(r"\W*(?:grand )?(?:total|sum|summe|mean|average)\b", re.IGNORECASE)
# Empty rows, rulers, and the line with which Excel states the separator.
_DECORATION = re.compile(
    r"""[\s,;|"']*|[|:+ ]*+[-=_]{3}[-=_\s|:+]*|"?sep=.?"?[,;]*"""
    r"|\|?(?: ?(?::-++:?|-++:|--) ?\|)++(?: ?:?-++:?)?|[\s\u2500-\u257f]*"
)
# The rules of a table in LaTeX, and the signs around its entries.
_TABULAR = re.compile(
    r"\\(?:begin|end)\{(?:tabular|array)\}(?:\{[lcr|@{} ]*\})?|\\(?:hline|[a-z]+rule)|\\\\|\$"
)
_VERDICT = re.compile(r"(?i)(?:is[ _]?)?(?:(?:in)?feasible|(?:in)?valid|allowed|forbidden|ok)\??")


def read_table(text: str, request: Request, is_counted: bool | None = None) -> Instance:
    """The points of a table. `is_counted` says whether its first row is a count and a dimension."""
    comments: list[Line] = []
    if re.search(r"\\begin\{(?:tabular|array)\}", text):
        text = _TABULAR.sub(" ", text).replace("&", "|")
    if re.search(r"(?m)^ *\[1,\] ", text):
        # R prints a matrix with [,j] above each column and [i,] before each row.
        text = re.sub(r"(?m)^ *\[[0-9]+,\]", "", re.sub(r"(?: +\[,[0-9]+\])+", "", text, count=1))
    if re.search("[┌╒╭┏╔]", text):
        text = re.sub("[│┃║┆]", "|", text)
    head, rest = _head(_lines(text, _has_labels(text), comments, request), request)
    if not head:
        for line in comments:
            _tell_of_comment(line, request.dimension or 0, False, request)
        return Instance(contents.point_set([], None, request))
    contents.refuse_many(text.count("\n") - len(re.findall(r"\n(?![ \t\"]*[-+0-9])", text)), 1)
    shape = headings.layout(head, text, request)
    body, names = head[shape.start :], shape.names
    if not body:
        return Instance(contents.point_set([], len(names) if names else None, request), None, names)
    instance = _instance(body, rest, shape, text, request, is_counted)
    for line in comments:
        _tell_of_comment(line, instance.points.dimension, shape.has_labels, request)
    return instance


def _instance(
    body: list[Line],
    rest: Iterator[Line],
    shape: Layout,
    text: str,
    request: Request,
    is_counted: bool | None,
) -> Instance:
    """The points below the header. `body` is the first lines, and `rest` those after them."""
    rows = [_entries(line, shape) for line in body]
    first, second, at, names = rows[0], rows[1:2], body[0][0], shape.names
    is_bare = not (names or shape.margin or shape.has_labels)
    # A count has no leading zero, unlike a run of bits.
    if is_counted is None and not (is_bare and counted.is_header(first)):
        is_counted = False
    if is_counted or (is_counted is None and counted.is_certain(first, second, request)):
        size, width = counted.header(first, at, second)
        points = _points(chain(body[1:], rest), width, shape, {}, text, request)
        return counted.instance(points, size, width, at, request)
    bits = truth_tables.bit_columns(rows, request)
    columns = len(first) + sum(bits.values()) - len(bits)
    if bits and names and len(names) != columns:
        names = None
    width = contents.dimension_of(len(names) if names else columns, at)
    points = _points(chain(body, rest), width, shape, bits, text, request)
    # The tools that write counted lists put only spaces between the numbers.
    spaced = is_counted is None and not bits and body[0][1].split() == first
    if spaced and counted.is_meant(points, at, request, text.endswith("\n")):
        return counted.instance(points[1:], points[0][0], 2, at, request)
    if not shape.has_labels:
        _tell_of_numbering(points, at, names, request)
    if names and _VERDICT.fullmatch(names[-1]):
        request.note_format(
            f"the column {shorten(names[-1])} is read as a coordinate, and selects no rows"
        )
    return Instance(contents.point_set(points, width, request), None, names)


def _lines(text: str, has_labels: bool, comments: list[Line], request: Request) -> Iterator[Line]:
    """The lines without comments. Those that are nothing but a comment are put in `comments`."""
    for number, line in contents.numbered(text, contents.NO_COMMENT):
        if mark := _COMMENT.search(line):
            end = (_end_of_labelled_row(line) if has_labels else None) or mark.start()
            if not end:
                comments.append((number, line))
            elif not mark.start() and len(request.notes) < _MOST_NOTES:
                request.note(
                    f"line {number} is read as a point with the label {shorten(cells(line)[0])}; "
                    "a comment has a space after its mark"
                )
            line = line[:end].rstrip()
        if not _DECORATION.fullmatch(line):
            yield number, line


def _end_of_labelled_row(line: str) -> int | None:
    """Where a row ends whose label has a sign of a comment in it, such as `#1 idle,0,0`."""
    if re.match(r"[#*%!/-]+\s", line):
        return None
    ends = [mark.start() for mark in islice(_COMMENT.finditer(line), 4)]
    return next((end for end in (*ends, len(line)) if are_values(cells(line[:end])[1:])), None)


def _has_labels(text: str) -> bool:
    """Whether the table has labels, if those that look like comments count. It leaves no note."""
    if not re.search(r"[#%*!]|//", text):
        return False
    trial = Request(is_stated=True)
    try:
        head, _ = _head(_lines(text, True, [], trial), trial)
        return bool(head) and headings.layout(head, text, trial).has_labels
    except InputError:
        return False


def _head(lines: Iterator[Line], request: Request) -> tuple[list[Line], Iterator[Line]]:
    """The first lines and the others, rewritten as those of an ordinary table."""
    head = list(islice(lines, _HEAD_LINES))
    for number, line in head:
        if len(line) > _MAX_LINE:
            raise LimitError(f"line {number} has more than {_MAX_LINE:,} characters, the limit")
    dialects = (truth_tables.without_divider, truth_tables.without_letters)
    for find in (*dialects, headings.with_labels_first, headings.without_remarks):
        if head and (rewrite := find(head, request)):
            head, lines = list(_rewritten(head, rewrite)), _rewritten(lines, rewrite)
    return head, lines


def _rewritten(lines: Iterable[Line], rewrite: truth_tables.Rewriting) -> Iterator[Line]:
    return ((number, rewrite(line)) for number, line in lines)


def _tell_of_comment(line: Line, width: int, has_labels: bool, request: Request) -> None:
    """Tell the user of a comment that would be a row without its mark, or that heads no points."""
    text = line[1][:_MAX_LINE].lstrip('#*%!/" \t')
    row = re.split(r"\s*[\s,;|]\s*", text.strip('|" '))
    if has_labels:
        is_row = len(row) > width and (
            are_values(row[-width:]) or (SEPARATOR.search(text) and any(map(is_value, row)))
        )
    else:
        is_row = len(row) == width + (line[1][0] != "#" and not is_value(row[0]))
        is_row = is_row and are_values(row[-width:])
    if is_row:
        request.pass_over(line, "a comment, although it looks like a point")
    elif headings.names_other_data(text) and request.partner is None:
        request.note_format(
            f"the rows are read as points, although line {line[0]} is {shorten(text)}"
        )


def _tell_of_numbering(
    points: list[Point], line: int, names: tuple[str, ...] | None, request: Request
) -> None:
    """Tell the user of a column or a row that may only number the others."""
    width, first = len(points[0]), points[0][0]
    if request.is_stated or request.partner is not None:
        return
    is_rising = len(points) > 2 and all(a[0] < b[0] for a, b in pairwise(points))
    if names and is_rising and width > 2 and first > 0 and re.match(r"[^\W\d_]{3}", names[0]):
        raise InputError(
            f"the column {shorten(names[0])} may only number the rows. Call it 'id' if it does, "
            "and otherwise give --format plain"
        )
    if names and width > 1 and names[0].lower() == "id":
        request.note(f"the column {shorten(names[0])} is read as a coordinate, as it has repeats")
    if width < 3:
        return
    if is_rising and points[-1][0] - first < len(points):
        request.note(
            "the first column counts the rows, but is read as a coordinate; "
            "under the heading 'id' it would be labels"
        )
    if not names and len(points) > 3 and points[0] == tuple(range(width)):
        request.note(f"line {line} is read as a point, although it may number the columns")


def _entries(line: Line, shape: Layout) -> Row:
    """The entries of a row, without its margin and its label."""
    row = cells(line[1])
    if stray := next(filter(None, row[: shape.margin]), None):
        raise InputError(f"line {line[0]}: {shorten(stray)} stands left of the other rows")
    return row[shape.margin + shape.has_labels :]


def _points(
    lines: Iterator[Line],
    width: int,
    shape: Layout,
    bits: dict[int, int],
    text: str,
    request: Request,
) -> list[Point]:
    points: list[Point] = []
    known: dict[str, int] = {}
    is_simple = not (shape.margin or shape.has_labels or bits)
    # Where zero is written as 0,000, the mark is a decimal point and does not group thousands.
    decimal_marks = set(re.findall(r"(?<![0-9.,])0([.,])000(?![0-9])", text))
    for number, line in lines:
        if not len(points) % 4096:
            contents.refuse_many(len(points), width)
        if is_simple and _SIMPLE.fullmatch(line):
            try:
                point = tuple(map(int, line.split("," if "," in line else None)))
            except ValueError:
                point = ()
            if len(point) == width:
                points.append(point)
                continue
        row = _entries((number, line), shape)
        if shape.has_labels and _TOTAL.match(line) and len(request.notes) < _MOST_NOTES:
            request.note(f"line {number} is read as a point, although it may be a total")
        if bits:
            row = truth_tables.split_bits(row, bits, number)
        if len(row) == width and all(cell in known for cell in row):
            points.append(tuple(known[cell] for cell in row))
            continue
        if ";" in line and "," in line and text.strip() == line and len(row) > 1:
            raise InputError(f"line {number}: is this one point or several? Put each on a line")
        marks = {","} | ({"."} if ";" in line else set())
        plain = [_plain(cell, marks - decimal_marks, number) for cell in row]
        points.append(contents.point(plain, width, number))
        if any("," in cell for cell in row):
            request.note("a comma within an entry is read as a decimal point")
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
    if NUMERIC.fullmatch(cell):
        return cell.replace(",", ".") if cell.count(",") == 1 and "." not in cell else cell
    if cell and cell.lower() not in TRUTH:
        raise InputError(f"line {line}: {shorten(cell)} is not a number")
    return TRUTH.get(cell.lower(), "")
