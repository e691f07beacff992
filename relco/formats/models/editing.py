"""Replacing some linear rows of an LP or MPS file. Every other line stays as it is."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from relco.formats import contents
from relco.formats.contents import Line
from relco.formats.models import export, lp, lp_text, mps
from relco.formats.models.model import Constraint, Model

#: A new row: its coefficients by name, and the right-hand side of <=.
NewRow = tuple[dict[str, int], int]

# The numbers are taken as they are written.
_LITERAL: Any = contents.rational
_ROW_END = re.compile(r"[<>=]\s*[-+]?\s*[0-9.][0-9.eE+-]*$")
_MPS_EXTENSIONS = re.compile(r"(?i)SOS|SETS|INDICATORS|Q\w+|CSECTION|GENCONS|PWL\w+|SCENARIOS")


class FileRow(NamedTuple):
    """A linear row that can be replaced, with its lines if the file is LP."""

    name: str
    constraint: Constraint
    lines: tuple[int, ...] = ()


_Changes = Sequence[tuple[Sequence[FileRow], dict[str, NewRow]]]


class ModelFile:
    """The text of a model.

    Attributes:
        rows: The linear rows that nothing else in the file refers to.
        box: The range of each integer variable with two bounds that all solvers read alike.
    """

    def __init__(self, text: str, format: str) -> None:
        self.format, self._lines = format, text.split("\n")
        self._model, self.rows, others = self._read_lp(text) if format == "lp" else self._read_mps()
        self.box: dict[str, tuple[int, int]] = {}
        for name in self._model.names:
            low, high = self._model.lower.get(name, 0), self._model.upper.get(name, math.inf)
            if name in self._model.binaries:
                high = 1 if high == math.inf else high
                is_plain = 0 <= low <= high <= 1
            else:
                is_plain = name in self._model.integers and -math.inf < low <= high < math.inf
            if is_plain and name not in others:
                self.box[name] = math.ceil(low), math.floor(high)

    def replaced(self, changes: Sequence[tuple[Sequence[FileRow], Sequence[NewRow]]]) -> str:
        """The text with each group of rows replaced by its new rows."""
        taken = set(re.findall(r"relco_[0-9]+", "\n".join(self._lines)))
        labels = (label for i in count(1) if (label := f"relco_{i}") not in taken)
        named = [(old, {next(labels): row for row in new}) for old, new in changes]
        return "\n".join(self._write_lp(named) if self.format == "lp" else self._write_mps(named))

    def _read_lp(self, text: str) -> tuple[Model, list[FileRow], Collection[str]]:
        sections = lp_text.sections(text, keeps_others=True)
        statements: list[list[Line]] = []
        for number, line in sections["rows"]:
            if not statements or (_ROW_END.search(statements[-1][-1][1]) and line[:2] != "->"):
                statements.append([])
            statements[-1].append((number, line))
        declarations = {key: sections[key] for key in ("bounds", "general", "binary")}
        model = lp.model_of(defaultdict(list, declarations), _LITERAL)
        rows: list[FileRow] = []
        for lines in statements:
            is_alone = all(self._lines[n - 1].split("\\")[0].strip() == line for n, line in lines)
            found = lp.linear_rows(model, lines)
            label = re.match(r"([^:]*):", lines[0][1])
            if len(found) == 1 and is_alone:
                name = label[1].strip() if label else f"line {lines[0][0]}"
                rows.append(FileRow(name, found[0], tuple(number for number, _ in lines)))
            elif not found and not label and rows and lines[0][1].startswith(("+", "-")):
                rows.pop()  # The row before may go on here.
        semi = {word for _, line in sections["semi"] for word in line.split()}
        # CPLEX reads "3 e1" as one number.
        return model, rows, semi | {name for name in model.names if re.match("[eE][0-9eE]", name)}

    def _read_mps(self) -> tuple[Model, list[FileRow], Collection[str]]:
        """Sections beyond a linear model are hidden from the reader. Their rows stay."""
        plain, mentioned, semi = [], set[str](), set[str]()
        for section, line, fields in self._mps_lines():
            is_semi = section == "BOUNDS" and fields[:1] in (["SC"], ["SI"])
            is_hidden = is_semi or bool(_MPS_EXTENSIONS.fullmatch(section))
            (semi if is_semi else mentioned).update(fields if is_hidden else ())
            plain.append("" if is_hidden else line)
        model = (reader := mps.Reader(_LITERAL)).model_of("\n".join(plain))
        return model, [FileRow(*r) for r in reader.named.items() if r[0] not in mentioned], semi

    def _mps_lines(self) -> Iterator[tuple[str, str, list[str]]]:
        """Each line with its section, and with its fields unless it is a comment."""
        section = ""
        for line in self._lines:
            fields = mps.FIELD.findall(re.sub(r"^\*.*|\s\$\s.*", "", line))
            word = fields[0].upper() if fields and not line[0].isspace() else ""
            is_short = len(fields) == 1 or (len(fields) == 2 and section != "COLUMNS")
            if is_short and (word in mps.SECTIONS or _MPS_EXTENSIONS.fullmatch(word)):
                section = word
            yield section, line, fields

    def _write_lp(self, changes: _Changes) -> list[str]:
        lines = {number: [line] for number, line in enumerate(self._lines, 1)}
        for old, new in changes:
            numbers = sorted(number for row in old for number in row.lines)
            lines |= {number: [] for number in numbers}
            for i, (label, (terms, side)) in enumerate(new.items()):
                # The first row names every variable of the group, so that none leaves the file.
                words = [export.term(a, name) for name, a in terms.items() if a or not i]
                lines[numbers[0]] += export.wrapped([f"{label}:", *words, f"<= {side}"])
        return [line for some in lines.values() for line in some]

    def _write_mps(self, changes: _Changes) -> Iterator[str]:
        removed = {row.name for old, _ in changes for row in old}
        entries: dict[str, list[str]] = defaultdict(list)
        sides = {label: side for _, new in changes for label, (_, side) in new.items()}
        for _, new in changes:
            for i, (label, (terms, _)) in enumerate(new.items()):
                for name, a in terms.items():
                    entries[name] += [export.entry("", name, label, a)] if a or not i else []
        parsed = list(self._mps_lines())
        sets = (f[0] * (len(f) % 2) for section, _, f in parsed if section == "RHS" and f[1:])
        before, name = "", next(sets, "RHS")
        right = [export.entry("", name, *row) for row in sides.items()]
        for section, line, fields in parsed:
            if section != before and before == "ROWS":
                yield from (f" L  {label}" for label in sides)
            if section != before and before == "COLUMNS" and section != "RHS" and right:
                yield from ("RHS", *right)
            is_data, before = section == before and len(fields) > 1, section
            if is_data and section in ("COLUMNS", "RHS", "RANGES") and "'MARKER'" not in fields:
                start = len(fields) % 2
                pairs = list(zip(fields[start::2], fields[start + 1 :: 2]))
                kept = [pair for pair in pairs if pair[0] not in removed]
                lines = (export.entry("", fields[0] * start, *pair) for pair in kept)
                yield from [line] if kept == pairs else lines
                yield from entries.pop(fields[0], ()) if section == "COLUMNS" else ()
            elif not (is_data and section == "ROWS" and fields[1] in removed):
                yield line
            if section == "RHS" and fields[1:] == [] and fields:
                yield from right
