"""S-box tables as people type them and as papers print them."""

from __future__ import annotations

import re
from itertools import takewhile
from typing import Any

from lark import Token

from relco.errors import InputError, LimitError
from relco.formats import contents
from relco.formats.contents import Request
from relco.formats.typed import sbox_layouts
from relco.formats.typed.grammars import Grammar
from relco.formats.typed.sbox_layouts import ENTRY, Row
from relco.support.decoding import tidy
from relco.support.messages import shorten

MAX_ENTRIES = 2**16
_MOST_WORDS = 4 * MAX_ENTRIES

# Comments, rulers, and what LaTeX and numpy put round a table.
_IGNORED = (
    r"\/\*[\s\S]*?\*\/|(?:#|\/\/|(?<!\S)%).*|[-=_+:|]{3,}+(?![>0-9])|dtype\s*=\s*[\w.]+"
    r"|\\(?:begin|end)\{\w+\}(?:\{[lcr|@{} ]*\})?|\\(?:hline|\w+rule|texttt|mathtt|tt)\b"
)
# The parts of a label: one of its characters, a name that could be hex, and all of its words.
_TEXT = rf"(?:(?!{_IGNORED}|\/\*|\\\\)[^=:,\n])"
_SHORT_NAME = r"[A-Za-z]\w*\s*[\[=]|[xX]\s*:"
_WORDS = rf"(?:{_TEXT}|\/\*.*?\*\/){{0,200}}+"
_NUMBERED = r"(?:Table|Tab\.|Figure|Fig\.) ?[0-9.]+[.:]?"
_GRAMMAR = rf"""
// Rows of entries, each with any words in front of it.
table: (CAPTION | row) ((_ROW_END | CYCLE) (CAPTION | row))*
row: LABEL? GRID_ROW? (TOKEN | SIZED | SEMICOLON | _CALL | _BRACKET | _SEPARATOR)*
// Pairs such as 3 -> 6, S(3) = 6, or the lines of a case statement.
pairs: _DECLARED? _between* (pair _between*)+
pair: (_APPLIED _value _IS | _value _ARROW) _ASSIGNED? _value
_value: VALUE | SIZED
_between: _CASE | _BRACKET | _SEPARATOR | SEMICOLON | _LINE_END

// A line end, that of LaTeX, a bracket before the next, or the space before the label S(x).
_ROW_END.8: /\n|\\\\|[\])}}],?[ \t]*(?=[\[({{])(?![^=\n]{{0,20}}=)|(?<=\w)[ ;](?=S[(\[]x[)\]] )/
// A caption has a number and words, and does not end in entries.
CAPTION.7: /(?=.{{0,300}}$)(?!.*(?:[^\w\n]+\w\w?){{4}} *$){_NUMBERED} +[^\W\d]\S+.*[^\W\d]{{2}}.*/m
// A declaration such as uint8_t S[16] =, a name such as PRESENT:, or S(x).
LABEL.6: /(?={_TEXT}{{0,200}}[g-wyzG-WYZ]|{_SHORT_NAME}){_WORDS}(?::\s*\[[^=\n]*=|:?=|:)/
    | /[ \t|$]*[^\W\d][\w^{{}}'-]*[(\[]\s*[i-zI-Z]\s*[)\]]\$?/
// The rows of a grid may be called 0x, 1x, ..., with x for the column.
GRID_ROW.5: /[ \t|]*[0-9a-fA-F][x_*.](?=[ \t|&])/
// A number in Verilog or VHDL.
SIZED.4: /[0-9]{{1,2}}'[hdbo][0-9a-f_]+\b|x"[0-9a-f]+"/i
CYCLE.9: /\)(?=(?:\s|#.*+)*+\()/
// A function round the table, as in SBox([...]).
_CALL.2: /[A-Za-z_][\w.]*\(/
_BRACKET: /[\[\](){{}}]/
_SEPARATOR.1: /[,:|&]|\$(?!\w)|\$(?=[^$\s,]+\$)|(?<!\w)["']|["'](?!\w)/
SEMICOLON: ";"
// An entry or a word. A quote within one stays there, and so makes it no entry.
TOKEN: /(?:\\x|\$)?(?:(?!{_IGNORED}|\\[\\x])[^\s\[\](){{}},;:|&"'$]|(?<=\w)["'](?=\w))+/

VALUE: /(?:0[xb]|\$)?[0-9a-f]{{1,16}}h?(?:\.0+)?(?!\w)/i
_DECLARED.3: /\s*[^\W\d]\w*\s*=(?=\s*[\[({{"']|\s*\w+\s*(?:-+>|=>|[→↦:]))/
_APPLIED.3: /[^\W\d]\w{{0,20}}[(\[]/
_IS.2: /[)\]]\s*:?=\s*["']?/
_ARROW.2: /["']?\s*(?:-+>|=>|[→↦:=])[ \t]*["']?/
_ASSIGNED.5: /[^\W\d][\w\[\]:]{{0,20}}\s*<?=\s*["']?/
_CASE.5: /(?:unique )?case\b.*|endcase|default:.*/
_LINE_END: /\n/
REMARK.9: /{_IGNORED}/
%ignore REMARK
%ignore /[^\S\n]+/
"""
_PARSER = Grammar(_GRAMMAR, "table", "pairs")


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
    table = read(tidy(text), request := Request())
    contents.warn(request.notes)
    return table


def read(text: str, request: Request) -> list[int]:
    """`parse_sbox`, with its doubts left as notes."""
    if re.subn(r"\w+", "", text)[1] > _MOST_WORDS:
        raise LimitError(f"the table is too long; the limit is {MAX_ENTRIES:,} entries")
    rows = _pairs(text) or _rows(text, request)
    tokens = [token for row in rows for token in row.tokens]
    if not tokens:
        raise InputError("the S-box table is empty")
    if len(tokens) == 1 or _is_grouped(tokens):
        sbox_layouts.require_one_table(rows)
        rows = [Row(rows[0].line, "", _digits("".join(tokens)))]
    for index, (line, token) in enumerate((row.line, t) for row in rows for t in row.tokens):
        if not ENTRY.fullmatch(token):
            raise InputError(
                f"line {line}: entry {index} of the table, {shorten(token)}, "
                "is not 0 or more in decimal, hex or binary"
            )
    table = sbox_layouts.values(rows, request)
    if len(table) > MAX_ENTRIES:
        raise LimitError(f"the table has {len(table):,} entries; the limit is {MAX_ENTRIES:,}")
    if len(table) < 2 or len(table) & (len(table) - 1):
        raise InputError(f"the table has {len(table):,} entries, which is not a power of 2")
    return table


def _pairs(text: str) -> list[Row]:
    """An index row and a row of values, if the text is pairs."""
    try:
        parts = _PARSER.parse(text, "pairs", "a pair").children
    except InputError:
        return []
    pairs = [list(map(_entry, part.children)) for part in parts if part != ";"]
    return [Row(1, name, list(row)) for name, row in zip(("x", "S(x)"), zip(*pairs)) if pairs[1:]]


def _rows(text: str, request: Request) -> list[Row]:
    """The rows of entries, each with the words in front of it. Words alone are a title."""
    rows: list[Row] = []
    titles: list[contents.Line] = []
    lines = [line.partition("#")[0].strip() for line in text.split("\n")]
    label, has_cycles = "", False
    parts = _PARSER.parse(text, "table", "an entry of the table").children
    for row in (half for part in parts for half in _halves(getattr(part, "children", [part]))):
        line = row[0].line, lines[row[0].line - 1]
        label = row[0].strip(" \t|$=:") if row[0].type == "LABEL" else label
        has_cycles |= row[0].type == "CYCLE" and bool(rows)
        entries = [_entry(t) for t in row if t.type not in ("LABEL", "SEMICOLON", "CYCLE")]
        words = list(takewhile(_is_word, entries))
        if len(words) < len(entries):
            rows.append(Row(line[0], " ".join([label, *words]).strip(), entries[len(words) :]))
            label = ""
        elif words and rows:
            raise InputError(f"line {line[0]}: {shorten(line[1])} is not a row of the table")
        elif words:
            titles.append(line)
    if has_cycles and len(set(every := [t for row in rows for t in row.tokens])) == len(every):
        raise InputError(
            "these brackets may be the cycles of a permutation or the rows of a table; "
            "write S(0), S(1), ... without them"
        )
    # What stands above the table and has one number, such as "n = 4", is no row of it.
    while len(rows) > 1 and rows[0].label and len(rows[0].tokens) == 1 < len(rows[1].tokens):
        titles.append((rows[0].line, f"{rows[0].label} {rows.pop(0).tokens[0]}"))
    if titles and not rows:
        raise InputError(f"{shorten(titles[0][1])} is neither a table nor a string of hex digits")
    is_index = all(row.tokens == [str(x)] for x, row in enumerate(rows))
    for title in titles:
        names = re.findall(r"[^\s,;|&\"]+", title[1])
        if sbox_layouts.has_inputs_last(names[::-1]) and is_index:
            raise InputError(f"line {title[0]} names two columns, but the table has only inputs")
        if sbox_layouts.has_inputs_last(names) and all(len(row.tokens) == 2 for row in rows):
            outputs, inputs = map(list, zip(*(row.tokens for row in rows)))
            return [Row(title[0], "x", inputs), Row(title[0], names[0], outputs)]
    for title in titles:
        request.pass_over(title, "a title")
    return rows[::-1] if sbox_layouts.has_inputs_last([row.label for row in rows]) else rows


def _entry(token: Token) -> str:
    """A token as `ENTRY` spells it, if it is an entry."""
    if token.type == "GRID_ROW":
        return token[-2] + "0"
    if token.type != "SIZED":
        return re.sub(r"(?<=[0-9])\.0+$", "", token)  # A spreadsheet's 12.0.
    digits = "h" + token[2:-1] if token[-1] == '"' else token.partition("'")[2].replace("_", "")
    try:
        return hex(int(digits[1:70], {"h": 16, "d": 10, "o": 8, "b": 2}[digits[0].lower()]))
    except ValueError:
        raise InputError(f"{shorten(token)} is no number in its base") from None


def _halves(row: list[Token]) -> list[list[Any]]:
    """A single semicolon between lists of entries divides two rows."""
    at = [i for i, token in enumerate(row[:-1]) if token.type in ("SEMICOLON", "LABEL")]
    is_two = len(at) == 1 and 4 <= at[0] < len(row) - 4 and not any(map(_is_word, row))
    return [row[: at[0]], row[at[0] :]] if is_two else [row] * bool(row)


def _is_word(token: str) -> bool:
    return bool(re.match(rf"(?i)(?!(?:{ENTRY.pattern}|[0-9a-f]+)$)\W?[^\W\d]", token))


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
