"""Reading MPS files, fixed or free. A name may have spaces only inside brackets."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from relco.errors import InputError
from relco.formats import contents, rounding, variables
from relco.formats.contents import Request
from relco.formats.models.model import Constraint, Model, Side, Terms
from relco.formats.rounding import Numbers
from relco.geometry.systems.system import System
from relco.support.messages import shorten

_ROW_SECTIONS = ("ROWS", "LAZYCONS", "USERCUTS")
SECTIONS = (*_ROW_SECTIONS, "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
#: The sections whose value may stand on the line of their heading.
_PREAMBLE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
#: Sections of nonlinear models whose heading has an argument.
_NONLINEAR = ("QCMATRIX", "QSECTION", "CSECTION")
FIELD = re.compile(r"(?:\[[^\[\]]{0,255}\]|\([^()]{0,255}\)|\S)+")
#: For each type of bound, what it sets the lower and the upper bound to. "value" is the line's.
_BOUNDS: dict[str, tuple[Side | str | None, Side | str | None]] = {
    **dict.fromkeys(("LO", "LI"), ("value", None)),
    **dict.fromkeys(("UP", "UI"), (None, "value")),
    "FX": ("value", "value"),
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (None, None),
}


def read(text: str, request: Request) -> System:
    """The constraints and bounds of a pure integer model."""
    is_from_cbc = bool(re.search(r"(?m)^ +N +OBJROW *$", text))

    def parse(numbers: Numbers, request: Request) -> System:
        model = Reader(numbers, is_from_cbc).model_of(text)
        unbounded = model.integers.difference(model.lower, model.upper, model.binaries)
        if plain := [name for name in model.names if name in unbounded]:
            request.note(f"integers with no bounds are binary: {variables.listing(plain)}")
            model.upper.update(dict.fromkeys(plain, 1))
        return model.system(request)

    return rounding.read(parse, request, is_from_cbc)


class Reader:
    """Reads a file line by line. `named` are the rows of the section ROWS."""

    def __init__(self, numbers: Numbers, is_from_cbc: bool = False) -> None:
        self.model, self.is_from_cbc = Model(numbers), is_from_cbc
        self.section, self.line = "NAME", 1
        #: The type of each row, its line, and its coefficients.
        self.rows: dict[str, tuple[str, int, Terms]] = {}
        self.sides: dict[str, dict[str, Side]] = {"RHS": {}, "RANGES": {}}
        #: The name of the first set of right-hand sides, of ranges and of bounds.
        self.first_sets: dict[str, str] = {}
        self.is_between_markers = False
        self.objective_row: str | None = None
        self.is_maximised = False
        self.named: dict[str, Constraint] = {}
        self.lazy: set[str] = set()

    def model_of(self, text: str) -> Model:
        """The model, with its bounds as they are stated."""
        # PuLP states the sense of the objective in a comment.
        self.is_maximised = text.startswith("*SENSE:Maximize")
        for self.line, line in contents.numbered(text, r"^\*|\s\$\s"):
            self._dispatch(FIELD.findall(line) if "[" in line or "(" in line else line.split())
        if self.section != "ENDATA":
            raise self._error("there is no ENDATA; the file is cut short")
        model = self.model
        for name, (kind, number, terms) in self.rows.items():
            if kind != "N":
                side, span = self.sides["RHS"].get(name, 0), self.sides["RANGES"].get(name)
                model.add(Constraint(terms, *_range(kind, side, span)), number)
                self.named |= {} if name in self.lazy else {name: model.constraints[-1]}
        if self.objective_row in self.rows:
            costs = self.rows[self.objective_row][2].items()
            model.objective = {name: -cost if self.is_maximised else cost for name, cost in costs}
        return model

    def _dispatch(self, fields: list[str]) -> None:
        word = fields[0].upper()
        if self.section == "ENDATA":
            self.model.remark(self.line, "the text after ENDATA is left out")
        elif len(fields) == 1 and word in SECTIONS:
            self.section = word
        elif word in _PREAMBLE and (self.section in _PREAMBLE or len(fields) == 1):
            self.section = word
            if word != "NAME" and fields[1:]:
                self._preamble(fields[1:])
        elif self.section in _PREAMBLE:
            self._preamble(fields)
        elif len(fields) == 1 or (word in _NONLINEAR and len(fields) != 3):
            raise self._error(f"{shorten(' '.join(fields))} is not a section of a linear model")
        elif self.section in _ROW_SECTIONS:
            self._row(fields)
        elif self.section == "COLUMNS":
            self._column(fields)
        elif self.section == "BOUNDS":
            self._bound(fields[0].upper(), fields[1:])
        else:
            self._sides(fields)

    def _preamble(self, fields: list[str]) -> None:
        if self.section == "NAME":
            self.model.remark(self.line, "the text before ROWS is taken as a title")
        elif self.section == "OBJNAME" and len(fields) == 1:
            self.objective_row = fields[0]
        elif re.fullmatch(r"(?i)(?:max|min)(?:imi[sz]e)?", " ".join(fields)):
            self.is_maximised = fields[0].upper().startswith("MAX")
        else:
            raise self._error(f"{shorten(' '.join(fields))} has no place in {self.section}")

    def _row(self, fields: list[str]) -> None:
        kind, name, *rest = fields
        kind = kind.upper()
        # Gurobi gives each of several objectives its priority, its weight and two tolerances.
        is_goal = kind == "N" and len(rest) == 4 and all(map(contents.NUMBER.fullmatch, rest))
        if kind not in ("L", "G", "E", "N") or (rest and not is_goal):
            raise self._error("expected L, G, E or N, and the name of a row")
        if name in self.rows:
            raise self._error(f"there is already a row called {shorten(name)}")
        if kind == "N" and self.objective_row is None:
            self.objective_row = name
        if self.section == "LAZYCONS":
            self.model.remark(self.line, "lazy constraints count as rows")
            self.lazy.add(name)
        elif self.section == "USERCUTS":
            self.model.remark(self.line, "user cuts are left out")
            kind = "N"
        self.rows[name] = kind, self.line, {}

    def _column(self, fields: list[str]) -> None:
        model, (name, *entries) = self.model, fields
        if entries[0].strip("'\"").upper() == "MARKER" and entries[0] not in self.rows:
            expected = "INTEND" if self.is_between_markers else "INTORG"
            if [entry.strip("'\"").upper() for entry in entries[1:]] != [expected]:
                raise self._error(f"expected the marker '{expected}'")
            self.is_between_markers = not self.is_between_markers
            return
        if name in model.names and (name in model.integers) != self.is_between_markers:
            raise self._error(f"{shorten(name)} stands both inside and outside the integer markers")
        model.names[name] = None
        if self.is_between_markers:
            model.integers.add(name)
        for row, token in self._pairs(entries):
            terms = self.rows[row][2]
            if name in terms:
                raise self._error(f"{shorten(name)} has a second entry in the row {shorten(row)}")
            terms[name] = model.numbers(token, self.line)

    def _sides(self, fields: list[str]) -> None:
        """A line of RHS or RANGES. The name of its set may be left out."""
        if len(fields) % 2:
            self._set(fields.pop(0))
        for row, token in self._pairs(fields):
            value = self.model.side(token, self.line)
            if self.sides[self.section].setdefault(row, value) != value:
                raise self._error(f"the row {shorten(row)} has a second value in {self.section}")

    def _bound(self, kind: str, fields: list[str]) -> None:
        model = self.model
        if kind not in _BOUNDS:
            raise self._error(f"the bound {shorten(kind)} is not read")
        # The name of the set may be left out, and some writers add a value where none is needed.
        needs_value = "value" in _BOUNDS[kind]
        has_value = needs_value or len(fields) == 3 or fields[-1] not in model.names
        names = fields[:-1] if has_value else fields
        if not 1 <= len(names) <= 2 or names[-1] not in model.names:
            raise self._error("expected the type of a bound, its set, a column and a value")
        name, value = names[-1], model.side(fields[-1], self.line) if has_value else 0
        if len(names) == 2:
            self._set(names[0])
        for end, setting in zip(("lower", "upper"), _BOUNDS[kind]):
            if setting is not None:
                model.bound(name, end, value if isinstance(setting, str) else setting, self.line)  # type: ignore[arg-type]
        if kind == "BV":
            model.binaries[name] = self.line
            if model.lower.get(name, 0) > 0 or model.upper.get(name, 1) < 1:
                model.remark(self.line, "a binary variable keeps the bounds that stand before BV")
        elif kind in ("LI", "UI"):
            model.integers.add(name)
        elif kind == "FX" and self.is_from_cbc and name not in model.integers and not value % 1:
            model.remark(self.line, "a fixed column is an integer, which CBC leaves unsaid")
            model.integers.add(name)

    def _set(self, name: str) -> None:
        if self.first_sets.setdefault(self.section, name) != name:
            self.model.remark(self.line, f"every set in {self.section} is used, not just the first")

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        if len(fields) not in (2, 4):
            raise self._error("expected a name, then one or two rows with their values")
        for row, token in zip(fields[::2], fields[1::2]):
            if row not in self.rows:
                raise self._error(f"there is no row called {shorten(row)}")
            yield row, token

    def _error(self, text: str) -> InputError:
        return InputError(f"line {self.line}: {text}")


def _range(kind: str, side: Side, span: Side | None) -> tuple[Side, Side]:
    """The two sides of a row of type L, G or E, with its entry in RANGES."""
    if span is None or isinstance(side, float):
        return -math.inf if kind == "L" else side, math.inf if kind == "G" else side
    width = -span if span < 0 else span
    if kind == "L" or (kind == "E" and span < 0):
        return side - width, side
    return side, side + width
