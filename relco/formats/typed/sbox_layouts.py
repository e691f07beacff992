"""Telling the values of an S-box from the index row and the index column around them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from relco.errors import InputError
from relco.formats.contents import Request
from relco.support.messages import shorten

ENTRY = re.compile(r"(0x|\$|\\x)?([0-9a-f]{1,18})(h|u?l{0,2})", re.IGNORECASE)
#: The values of an S-box, or None if the rows are not laid out in the way that was tried.
Table = list[int] | None

_INPUT = re.compile(r"[xi]|in(?:put)?\b.*|index", re.IGNORECASE)
_ALL = "; to read all entries as values, put them on one line"


class Row(NamedTuple):
    """A row of a table: its line, the words in front of it, and its entries as they are spelled."""

    line: int
    label: str
    tokens: list[str]


def values(rows: list[Row], request: Request) -> list[int]:
    """S(0), S(1), ..., whichever way the rows are laid out."""
    rows = _with_labels(rows)
    for layout in (_under_index_rows, _in_grid, _beside_index_columns, _in_bit_columns):
        if len(rows) > 1 and (found := layout(rows, request)) is not None:
            return found
    require_one_table(rows)
    table = _numbers([token for row in rows for token in row.tokens], [], request)
    width = len(rows[0].tokens)
    if len(rows) > 1 and (_is_permutation(table[:width]) or _is_permutation(table[::width])):
        request.note(
            "the rows are read one after the other as one table, without an index or DES's "
            "choice of the row by the outer bits"
        )
    elif len(table) >= 8 and not _is_permutation(table):
        _tell_of_index(table, request)
    return table


def has_inputs_last(names: Sequence[str]) -> bool:
    """Whether two headings name the values and then the inputs, as S(x) and x do."""
    return [bool(_INPUT.fullmatch(name)) for name in names] == [False, True] and bool(names[0])


def _with_labels(rows: list[Row]) -> list[Row]:
    """An index row and a row of values, where line ends or labels such as a and F hide them."""
    starts = [i for i, row in enumerate(rows) if row.label]
    halves = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    has_inputs = _INPUT.fullmatch(rows[0].label) or _counts([row.tokens[0] for row in halves[0]])
    if len(rows) >= 8 and has_inputs and starts in ([0, len(halves[0])], [len(halves[0])]):
        return [half[0]._replace(tokens=[t for row in half for t in row.tokens]) for half in halves]
    size = len(rows[-1].tokens) // 2 * 2
    if len(rows) == 2 and size >= 4 and _counts(rows[0].tokens[-size:]):
        labels = [row.tokens[:-size] for row in rows]
        if labels[1] and all(re.fullmatch("[a-fA-F]?", "".join(label)) for label in labels):
            return [Row(row.line, label, row.tokens[-size:]) for row, label in zip(rows, "xS")]
    return rows


def _tell_of_index(table: list[int], request: Request) -> None:
    """Tell the user of entries that are read as values, although they count like inputs."""
    if list(range(len(table) // 2)) in (table[: len(table) // 2], table[::2]):
        request.note(
            f"all {len(table)} entries are read as values, although half of them count from 0; "
            "give inputs a row or a column of their own"
        )
    elif _is_permutation([value - 1 for value in table]):
        request.note(f"the values run from 1 to {len(table)}, and so need one more output bit")


def require_one_table(rows: Sequence[Row]) -> None:
    """Refuse rows of values that have names of their own, such as S and its inverse."""
    for row in rows[1:]:
        if row.label:
            raise InputError(f"line {row.line}: {shorten(row.label)} begins a second table")


def _under_index_rows(rows: list[Row], request: Request) -> Table:
    """A row of inputs above each row of values."""
    if len(rows) % 2 or any(len(a.tokens) != len(b.tokens) for a, b in zip(rows[::2], rows[1::2])):
        return None
    inputs, outputs = ([token for row in rows[i::2] for token in row.tokens] for i in (0, 1))
    if len({row.label for row in rows[1::2]}) > 1:
        return None
    if _INPUT.fullmatch(rows[0].label):
        table = dict(zip(_numbers(inputs, [], Request()), _numbers(outputs, inputs, request)))
        if (missing := next((x for x in range(len(inputs)) if x not in table), None)) is not None:
            raise InputError(f"line {rows[0].line}: the input {missing} is missing")
        return [table[x] for x in range(len(inputs))]
    return _indexed(inputs, outputs, f"line {rows[0].line}", request)


def _beside_index_columns(rows: list[Row], request: Request) -> Table:
    """A column of inputs to the left of each column of values."""
    width = len(rows[0].tokens)
    if width % 2 or any(len(row.tokens) != width or row.label for row in rows[1:]):
        return None
    first = _numbers([row.tokens[0] for row in rows], [], Request())
    if width == 2 and len(rows) >= 8 and _is_permutation(first) and first != sorted(first):
        rows = [row for _, row in sorted(zip(first, rows))]
    across = [[token for row in rows for token in row.tokens[i::2]] for i in (0, 1)]
    down = [[row.tokens[j] for j in range(i, width, 2) for row in rows] for i in (0, 1)]
    found = (_indexed(a, b, "the first column", request) for a, b in (down, across))
    return next(filter(None, found), None)


def _indexed(inputs: list[str], outputs: list[str], where: str, request: Request) -> Table:
    """The outputs, if the inputs count from 0. A permutation may begin 0, 1, 2, ... by chance."""
    if len(inputs) < 4 or _is_permutation(_numbers(inputs + outputs, [], Request())):
        return None
    if _counts(inputs, start=1):
        raise InputError(f"{where} counts from 1, but the inputs of an S-box begin with 0{_ALL}")
    if not _counts(inputs):
        return None
    request.note(f"{where} is taken as the inputs of an S-box with {len(inputs)} values{_ALL}")
    return _numbers(outputs, inputs, request)


def _in_grid(rows: list[Row], request: Request) -> Table:
    """Rows of 2^k values, as for AES, below the low digits of the inputs or beside the high."""
    width = 1 << len(rows[-1].tokens).bit_length() - 1
    header = rows[0].tokens if len(rows) % 2 and _counts(rows[0].tokens) else []
    body = rows[bool(header) :]
    extra = {len(row.tokens) - width for row in body}
    has_index = extra == {1} or (extra == {0} and bool(header))
    if width < 2 or len(header) not in (0, width) or not has_index:
        return None
    column = [row.tokens[0] for row in body] if extra == {1} else []
    if column and not (_counts(column) or _counts(column, step=width) or _counts(column, step=16)):
        return None
    require_one_table(body)
    table = _numbers([t for row in body for t in row.tokens[-width:]], header + column, request)
    if width == 2 and column and table[::2] == list(range(len(body))) and len(body) >= 4:
        request.note("the first two columns are both taken as the inputs")
        return table[1::2]
    if width == 2 and column and _is_permutation(table[::2]):
        raise InputError(f"line {body[0].line}: these are two tables side by side; keep only one")
    if width > 2 and _is_permutation(table[:width]) and _is_permutation(table[-width:]):
        raise InputError(
            f"line {body[0].line}: each row is a permutation, so these are several tables, or one "
            "of DES; give the values of one S-box in the order of its inputs"
        )
    parts = ["the first row"] * bool(header) + ["the first column"] * bool(column)
    request.note(f"the inputs are taken from {' and '.join(parts)}, and the values row by row")
    return table


def _in_bit_columns(rows: list[Row], request: Request) -> Table:
    """A truth table: the bits of each value, after the n bits of its input or alone."""
    n, lines = len(rows).bit_length() - 1, ["".join(row.tokens) for row in rows]
    if n < 2 or any(len(line) != len(rows[0].tokens) or line.strip("01") for line in lines):
        return None
    for step, order in ((1, "most"), (-1, "least")):
        if len(lines[0]) > n and _counts([line[:n][::step] for line in lines]):
            request.note(
                f"the first {n} columns are taken as the input and the others as its value, "
                f"{order} significant bit first"
            )
            return [int(line[n:][::step], 2) for line in lines]
    if len(lines[0]) != n or len(rows) != 2**n:
        return None
    require_one_table(rows)
    if len(set(lines)) < len(lines):
        raise InputError(f"each row may be the bits of one value; then leave out the spaces{_ALL}")
    request.note(f"each row is taken as the bits of one value, the highest first{_ALL}")
    return [int(line, 2) for line in lines]


def _counts(tokens: Sequence[str], start: int = 0, step: int = 1) -> bool:
    """Whether the entries count up in decimal, hex or binary."""
    for base, form in ((10, "[0-9]+"), (16, "(?:0x)?[0-9a-f]+"), (2, "(?:0b)?[01]+")):
        if all(
            re.fullmatch(form, token, re.IGNORECASE) and int(token, base) == start + i * step
            for i, token in enumerate(tokens)
        ):
            return True
    return False


def _is_permutation(numbers: list[int]) -> bool:
    return len(numbers) >= 4 and sorted(numbers) == list(range(len(numbers)))


def _numbers(tokens: list[str], index: list[str], request: Request) -> list[int]:
    """The entries in the base that they, or the `index` beside them, show."""
    if all(re.fullmatch("0[bB][01]+", token) for token in tokens):
        return [int(token, 2) for token in tokens]
    bits = all(len(token) == len(tokens[0]) and not token.strip("01") for token in tokens)
    if bits and any(len(token.lstrip("0")) > 1 for token in tokens):
        request.note("the entries are read as binary numbers")
        return [int(token, 2) for token in tokens]
    if binary := next((token for token in tokens if re.fullmatch("0b[01]{2,}", token)), None):
        raise InputError(f"{shorten(binary)} is binary, but not all other entries are")
    entries = [match for token in tokens + index if (match := ENTRY.fullmatch(token))]
    marked = [bool(entry[1]) or entry[3].lower() == "h" for entry in entries]
    is_hex = any(not mark and not entry[2].isdigit() for entry, mark in zip(entries, marked))
    numbers = [int(entry[2], 16 if mark or is_hex else 10) for entry, mark in zip(entries, marked)]
    return numbers[: len(tokens)]
