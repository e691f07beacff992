"""S-box tables as people type them and as papers print them."""

from __future__ import annotations

import re
from itertools import takewhile

from lark import Transformer

from relco.errors import InputError, LimitError
from relco.formats import contents
from relco.formats.contents import Request
from relco.formats.decoding import place, tidy, without_block_comments
from relco.formats.typed import grammars, sbox_layouts
from relco.formats.typed.sbox_layouts import ENTRY, Row
from relco.support.messages import shorten

MAX_ENTRIES = 2**16

_COMMENT = r"(?:#|//|(?<!\S)%).*"
_MARKUP = re.compile(
    r"\\(?:begin|end)\{\w+\}(?:\{[lcr|@{} ]*\})?|\\(?:hline|\w+rule|texttt|mathtt|tt)\b"
    r"|dtype\s*=\s*[\w.]+|[-=_+:|]{3,}+(?![>0-9])"
)
_VALUE = r"(?:0[xb]|\$)?[0-9a-f]{1,16}h?"
_PAIR = re.compile(
    rf"(?<!\w)(?:[^\W\d]\w{{0,20}}[(\[]\s*({_VALUE})\s*[)\]]\s*:?=|({_VALUE})[\"']?\s*"
    rf"(?:-+>|=>|[→↦:=]))[ \t]*(?:[^\W\d][\w\[\]:]{{0,20}}\s*<?=\s*)?[\"']?({_VALUE})(?!\w)",
    re.IGNORECASE,
)
# A declaration such as `uint8_t S[16] =`, a caption such as `PRESENT:`, or `S(x)`.
_LABEL = re.compile(
    r"(?=[^=:,]*[g-wyzG-WYZ]|\s*[A-Za-z]\w*\s*[\[=]|\s*[xX]\s*:)[^=:,]*(?::\s*\[[^=]*=|:?=|:)"
    r"|[\s|$]*[^\W\d][\w^{}'-]*[(\[]\s*[i-zI-Z]\s*[)\]]\$?"
)
# A number in Verilog or VHDL.
_HARDWARE = re.compile(r"""\b(?:[0-9]{1,2}'([hdbo])([0-9a-f_]+)\b|x"([0-9a-f]+)")""", re.IGNORECASE)
_CAPTION = re.compile(r"(?:Table|Tab\.|Figure|Fig\.) ?[0-9.]+[.:]? +[^\W\d]\S+.*[^\W\d]{2}.*")
# The end of a row within a line: that of LaTeX, one between brackets, or the next row's label.
_BREAK = re.compile(
    r"\\\\|(?<=[\])}]),?\s*(?=[\[({])(?![^=]{0,20}=)|(?<=[0-9a-fA-F][ ;])(?=S[(\[]x[)\]] )"
)
_GRAMMAR = r"""
row: (TOKEN | _CALL | _BRACKET | _SEPARATOR)*

// A function round the table, as in SBox([...]).
_CALL.2: /(?<![\w.])[A-Za-z_][\w.]*\(/
_BRACKET: /[\[\](){}]/
_SEPARATOR: /[,;:|&]|\$(?!\w)|(?<!\w)["']|["'](?!\w)/
// An entry or a word. A quote within one stays there, and so makes it no entry.
TOKEN: /(?:\\x|\$(?=\w))?(?:(?!\\x)[^\s\[\](){},;:|&"'$]|(?<=\w)["'](?=\w))+/
%ignore /\s+/
"""
_PARSER = grammars.parser(_GRAMMAR, Transformer, "row")


def parse_sbox(text: str) -> list[int]:
    """The values S(0), S(1), ... of an S-box.

    Args:
        text: Decimal, hex or binary entries, or one string of hex digits. Brackets, comments and a
            declaration such as `uint8_t S[16] =` may surround them, and they may have an index
            row, an index column or both. One entry with a letter makes all of them hex.

    Returns:
        The values, whose number is a power of 2.

    Raises:
        InputError: An entry is no number, some are missing, or the text holds two tables.

    Warns:
        RelcoWarning: The text has two readings, such as a first row that may be an index.

    Examples:
        >>> parse_sbox("C56B90AD3EF84712")[:4], parse_sbox("{0x3, 0, 1, 2}"), parse_sbox("1 0 a b")
        ([12, 5, 6, 11], [3, 0, 1, 2], [1, 0, 10, 11])
        >>> parse_sbox("x 0 1 2 3\\nS(x) 2 0 3 1")
        [2, 0, 3, 1]
    """
    if not isinstance(text, str):
        raise InputError(f"expected an S-box table as text, not {shorten(text)}")
    request = Request()
    table = read(tidy(text), request)
    contents.warn(request.notes)
    return table


def read(text: str, request: Request) -> list[int]:
    """`parse_sbox`, with its doubts left as notes."""
    text = _MARKUP.sub(" ", without_block_comments(text, _COMMENT))
    text = re.sub(r"\$([^$\s,]+)\$", r"\1", text)  # Mathematics in LaTeX.
    text = re.sub(r"(?<=[0-9])\.0+\b", "", text)  # A spreadsheet's 12.0.
    text = _HARDWARE.sub(_as_hex, text)
    _refuse_cycles(text)
    rows = _pairs(text) or _rows(text, request)
    tokens = [token for row in rows for token in row.tokens]
    if not tokens:
        raise InputError("the S-box table is empty")
    if len(tokens) > 3 * MAX_ENTRIES:
        raise LimitError(f"the table has {len(tokens):,} entries; the limit is {MAX_ENTRIES:,}")
    if len(tokens) == 1 or _is_grouped(tokens):
        sbox_layouts.require_one_table(rows)
        rows = [Row(rows[0].line, "", _digits("".join(tokens)))]
    index = 0
    for row in rows:
        for index, token in enumerate(row.tokens, index):  # noqa: B020
            if not ENTRY.fullmatch(token):
                raise InputError(
                    f"line {row.line}: entry {index} of the table, {shorten(token)}, "
                    "is not 0 or more in decimal, hex or binary"
                )
        index += 1
    table = sbox_layouts.values(rows, request)
    if len(table) > MAX_ENTRIES:
        raise LimitError(f"the table has {len(table):,} entries; the limit is {MAX_ENTRIES:,}")
    if len(table) < 2 or len(table) & (len(table) - 1):
        raise InputError(f"the table has {len(table):,} entries, which is not a power of 2")
    return table


def _pairs(text: str) -> list[Row] | None:
    """An index row and a row of values, if the text is pairs such as `3 -> 6` or `S(3) = 6`."""
    pairs = _PAIR.findall(text)
    rest = re.sub(r"(?m)^\s*(?:(?:unique )?case\b.*|endcase|default:.*)$", "", _PAIR.sub(" ", text))
    if len(pairs) < 2 or not re.fullmatch(r"""\s*+(?:\w+\s*=)?[\s\[\](){},;"']*""", rest):
        return None
    inputs, outputs = [first or second for first, second, _ in pairs], [pair[2] for pair in pairs]
    return [Row(1, "x", inputs), Row(1, "S(x)", outputs)]


def _rows(text: str, request: Request) -> list[Row]:
    """The rows of entries, each with the words in front of it. Words alone are a title."""
    rows: list[Row] = []
    titles: list[contents.Line] = []
    label = ""
    for number, line in contents.numbered(text):
        if (
            not rows
            and _CAPTION.fullmatch(line[:300])
            and not re.search(r"(?:\W+\w\w?){4}$", line[-80:])
        ):
            titles.append((number, line))
            continue
        for part in _parts(line):
            if match := _LABEL.match(part):
                label, part = match[0].strip(" |$=:"), part[match.end() :]
            # The rows of a grid may be called 0x, 1x, ..., with x for the column.
            part = re.sub(r"^([\s|]*[0-9a-fA-F])[x_*.](?=[\s|&])", r"\g<1>0", part)
            with place(f"line {number}"):
                tree = grammars.parse(_PARSER, part, "row", lambda at: "this is no entry")
            tokens = list(map(str, tree.children))
            words = list(takewhile(_is_word, tokens))
            if tokens and len(words) == len(tokens) and rows:
                raise InputError(f"line {number}: {shorten(line)} is not a row of the table")
            if tokens and len(words) == len(tokens):
                titles.append((number, line))
            elif tokens:
                rows.append(Row(number, " ".join([label, *words]).strip(), tokens[len(words) :]))
                label = ""
    # What stands above the table and has one number, such as "n = 4", is no row of it.
    while len(rows) > 1 and rows[0].label and len(rows[0].tokens) == 1 < len(rows[1].tokens):
        titles.append((rows[0].line, f"{rows[0].label} {rows.pop(0).tokens[0]}"))
    if titles and not rows:
        raise InputError(f"{shorten(titles[0][1])} is neither a table nor a string of hex digits")
    for title in titles:
        names = re.findall(r"[^\s,;|&\"]+", title[1])
        if sbox_layouts.has_inputs_last(names) and all(len(row.tokens) == 2 for row in rows):
            return [
                Row(title[0], name, [row.tokens[j] for row in rows])
                for j, name in ((1, "x"), (0, names[0]))
            ]
    for title in titles:
        request.pass_over(title, "a title")
    return rows[::-1] if sbox_layouts.has_inputs_last([row.label for row in rows]) else rows


def _as_hex(literal: re.Match[str]) -> str:
    base = {"h": 16, "d": 10, "o": 8, "b": 2}[(literal[1] or "h").lower()]
    try:
        return hex(int((literal[2] or literal[3]).replace("_", "")[:70], base))
    except ValueError:
        raise InputError(f"{shorten(literal[0])} is no number in its base") from None


def _refuse_cycles(text: str) -> None:
    cycles = re.search(r"\([\w ,]+\)(?:\s*\([\w ,]+\))+", text)
    entries = re.findall(r"\w+", cycles[0]) if cycles else []
    if entries and len(set(entries)) == len(entries) and not any(map(_is_word, entries)):
        raise InputError(
            "these brackets may be the cycles of a permutation or the rows of a table; "
            "write S(0), S(1), ... without them"
        )


def _parts(line: str) -> list[str]:
    """The rows on a line. A single semicolon between lists of entries divides two."""
    halves = line.rstrip("; ").split(";")
    if len(halves) == 2 and all(
        re.fullmatch(r"[\s\[]*+(?:\w++[\s,\]]*+){4,}", half) for half in halves
    ):
        return halves
    return _BREAK.split(line)


def _is_word(token: str) -> bool:
    return bool(re.match(r"\W?[^\W\d]", token)) and not re.fullmatch(
        rf"{ENTRY.pattern}|[0-9a-f]+", token, re.IGNORECASE
    )


def _is_grouped(tokens: list[str]) -> bool:
    """Whether a string of hex digits was divided into groups, as C56B 90AD 3EF8 4712."""
    if len(tokens) > 16 or all(re.fullmatch("0b[01]+|[0-9]+", token) for token in tokens):
        return False
    shortest = 4 if len(tokens) <= 8 else 8
    return all(re.fullmatch(f"[0-9a-fA-F]{{{shortest},}}", token) for token in tokens)


def _digits(string: str) -> list[str]:
    """One hex digit an entry for up to 16 entries, and two for longer tables."""
    digits = re.sub("^0[xX]", "", string)
    if not re.fullmatch("[0-9a-fA-F]+", digits):
        raise InputError(f"{shorten(string)} is neither a table nor a string of hex digits")
    if len(digits) <= 16:
        return [f"0x{digit}" for digit in digits]
    pairs = [digits[i : i + 2] for i in range(0, len(digits), 2)]
    if len(digits) & (len(digits) - 1):
        raise InputError(f"the table has {len(digits):,} hex digits, which is not a power of 2")
    # A table with more inputs than outputs, such as those of DES, also has one digit an entry.
    values = [int(pair, 16) for pair in pairs]
    if max(values) >= len(values):
        raise InputError(
            f"{len(digits)} hex digits may be {len(digits)} entries or {len(pairs)}; "
            "put spaces or commas between the entries"
        )
    return [f"0x{pair}" for pair in pairs]
