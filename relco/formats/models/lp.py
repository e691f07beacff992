"""Reading LP files, in CPLEX's format and the dialects of other modelling tools."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from relco.errors import InputError
from relco.formats import rounding
from relco.formats.contents import Line, Request
from relco.formats.models import lp_text
from relco.formats.models.lp_text import Token
from relco.formats.models.model import Constraint, Model, Rational, Side, Terms, subtract
from relco.formats.rounding import Numbers
from relco.geometry.systems.system import System
from relco.support.messages import shorten

_INFINITE = ("inf", "infinity")
#: What Gurobi and CPLEX write about each of several objectives.
_ATTRIBUTES = re.compile(r"^multi-objectives?|\b(?:Priority|Weight|AbsTol|RelTol)\s*=\s*\S+", re.I)
_REMARKS = {
    "title": "the text before the first section is taken as a title",
    "end": "the text after 'End' is left out",
    "reopened": "'Subject To' stands after the rows, and more rows are read",
    "lookalikes": "a word that could open a section is taken as the variable of that name",
}


def read(text: str, request: Request) -> System:
    """The constraints and bounds of a pure integer model."""
    sections = lp_text.sections(text)
    objective = sections["minimise"] + sections["maximise"]
    is_from_cbc = bool(objective) and objective[0][1].startswith("OBJROW:")
    return rounding.read(lambda n, r: model_of(sections, n).system(r), request, is_from_cbc)


def model_of(sections: dict[str, list[Line]], numbers: Numbers) -> Model:
    """The model that these sections state."""
    model = Model(numbers)
    _account_for_other_text(model, sections)
    general, binary = (list(lp_text.declared_names(sections[key])) for key in ("general", "binary"))
    declared = {name for _, name in general + binary}
    for sign, key in ((1, "minimise"), (-1, "maximise")):
        lines = [(number, _ATTRIBUTES.sub("", line)) for number, line in sections[key]]
        costs = _Parser(model, lines, declared).objective()
        model.objective |= {name: sign * cost for name, cost in costs.items()}
    for row, line in _Parser(model, sections["rows"], declared).rows():
        model.add(row, line)
    for row, line in _Parser(model, sections["lazy"], declared).rows():
        model.remark(line, "lazy constraints count as rows")
        model.add(row, line)
    for _, line in _Parser(model, sections["cuts"], declared).rows():
        model.remark(line, "user cuts are left out")
    for number, text in sections["bounds"]:
        _bound(model, list(lp_text.tokens([(number, text)], declared)), number)
    for number, name in general + binary:
        if name not in model.names:
            model.remark(number, "a variable in no row or bound is kept as a coordinate")
            model.names[name] = None
    _refuse_expressions(model, declared)
    model.integers.update(name for _, name in general)
    model.binaries.update((name, number) for number, name in binary)
    return model


def linear_rows(model: Model, lines: list[Line]) -> list[Constraint]:
    """The rows of some lines, or none if they are anything but linear rows."""
    try:
        return [row for row, _ in _Parser(model, lines, ()).rows()]
    except InputError:
        return []


def _refuse_expressions(model: Model, declared: Collection[str]) -> None:
    """The format allows `x/2` and `x,y` as names, but who types them means something else."""
    for name in model.names:
        parts = re.split("[/,]", name)
        if len(parts) > 1 and name not in declared and parts[0] in model.names:
            raise InputError(
                f"solvers take {shorten(name)} for the name of one variable; write a coefficient "
                "as '0.5 x', and give each bound a line"
            )


def _account_for_other_text(model: Model, sections: dict[str, list[Line]]) -> None:
    for number, line in sections["title"]:
        if re.search("[<>]=|=[<>]|[<>=]\\s*[-+]?[0-9]", line):
            raise InputError(f"line {number}: a row stands before 'Subject To'")
    for section, remark in _REMARKS.items():
        for number, _ in sections[section]:
            model.remark(number, remark)


@dataclass
class _Sum:
    """A linear expression. `size` counts all of its terms, and `constants` the constant ones."""

    terms: Terms = field(default_factory=dict)
    constant: Side = 0
    size: int = 0
    constants: int = 0


class _Parser:
    """A recursive-descent parser for the objective or the rows, with one token of lookahead.

    Rows need no label and no terminator, so line ends decide what the grammar leaves open: the
    left side of a row runs up to its relation, and the right side ends with its line.
    """

    def __init__(self, model: Model, lines: list[Line], declared: Collection[str]) -> None:
        self.model, self.declared = model, declared
        self.tokens = lp_text.tokens(lines, declared)
        self.end = Token("end", "", lines[-1][0] if lines else 0)
        self.last, self.next = self.end, next(self.tokens, self.end)

    def objective(self) -> Terms:
        """The linear objective. It is empty if there are several, or if it is quadratic."""
        sums, is_linear = [], True
        while self.next.kind != "end":
            if self.next.kind == "label":
                self._take()
            sums.append(self._sum(_Sum(), is_objective=True))
            if self.next.text == "[":
                self._skip_quadratic_part()
                is_linear = False
            elif self.next.kind not in ("label", "end"):
                raise self._unexpected("the objective; rows belong after 'Subject To'")
        return sums[0].terms if is_linear and len(sums) == 1 else {}

    def rows(self) -> Iterator[tuple[Constraint, int]]:
        """Each row, with the line on which it begins."""
        while self.next.kind != "end":
            line = self.next.line
            yield self._row(line), line

    def _row(self, line: int) -> Constraint:
        has_label = self.next.kind == "label"
        if has_label:
            self._take()
        left = self._sum(_Sum())
        if not left.size and not has_label:
            raise self._unexpected("a linear row")
        relation = self._relation(line)
        right = self._sum(_Sum(), on_one_line=True)
        if left.size and not left.terms and right.terms:
            first_line = self.last.line
            self._sum(right)
            if self.last.line > first_line and not has_label:
                self.model.remark(line, "a row with no label is taken to go on in the next line")
        elif right.terms:
            self.model.remark(line, "variables stand on the right, so the row ends with its line")
        if not right.size:
            raise InputError(f"line {self.last.line}: the row has no right-hand side")
        if any(side.constants and side.size > 1 for side in (left, right)):
            self.model.remark(line, "a constant among the terms counts; some solvers drop it")
        row = self._compared(left, relation, right)
        if self.next.kind == "relation" and left.size and not left.terms:
            second, end = self._relation(line), self._sum(_Sum(), on_one_line=True)
            if end.terms or not end.size or second != relation or relation == "=":
                raise InputError(f"line {line}: expected a range such as '0 <= x + y <= 5'")
            other = self._compared(right, second, end)
            row = Constraint(row.terms, max(row.low, other.low), min(row.high, other.high))
        if self.next.kind not in ("label", "end") and self.next.line == self.last.line:
            raise self._unexpected("a linear row; give each row a line or a label")
        return row

    def _compared(self, left: _Sum, relation: str, right: _Sum) -> Constraint:
        if not left.terms and (right.terms or isinstance(left.constant, float)):
            left, relation, right = right, {"<": ">", ">": "<", "=": "="}[relation], left
        if isinstance(left.constant, float):
            raise InputError(f"line {self.last.line}: infinity stands only alone on one side")
        terms = dict(left.terms)
        for name, value in right.terms.items():
            terms[name] = terms.get(name, 0) - value
        side = subtract(right.constant, left.constant)
        low, high = -math.inf if relation == "<" else side, math.inf if relation == ">" else side
        return Constraint(terms, low, high)

    def _relation(self, line: int) -> str:
        if self.next.kind in ("label", "end"):
            raise InputError(f"line {line}: the row is not complete: it has no <=, >= or =")
        if self.next.kind != "relation":
            raise self._unexpected("a linear row")
        return _direction(self.model, self._take())

    def _sum(self, total: _Sum, *, on_one_line: bool = False, is_objective: bool = False) -> _Sum:
        """Add the terms that follow to `total`. Each but the first begins with a sign."""
        while self.next.kind == "sign" or (not total.size and self.next.kind in ("number", "name")):
            if on_one_line and total.size and self.next.line > self.last.line:
                break
            sign = 1
            while self.next.kind == "sign":
                sign = -sign if self._take().text == "-" else sign
            if is_objective and self.next.text == "[":
                break
            self._term(total, sign, on_one_line)
        return total

    def _term(self, total: _Sum, sign: int, on_one_line: bool) -> None:
        if self.next.kind not in ("number", "name"):
            raise self._unexpected("a linear row")
        token = self._take()
        total.size += 1
        factor: Rational
        if token.kind == "name" and not _is_number(token, self.declared):
            name, factor = token.text, sign
        else:
            is_adjacent = not on_one_line or self.next.line == token.line
            if self.next.text == "*" and is_adjacent:
                self._take()
                if self.next.kind != "name":
                    raise self._unexpected("a linear row")
            if self.next.kind != "name" or not is_adjacent or token.kind == "name":
                self._add_constant(total, sign, token)
                return
            name, factor = self._take().text, sign * self.model.numbers(token.text, token.line)
        self.model.names[name] = None
        total.terms[name] = total.terms.get(name, 0) + factor

    def _add_constant(self, total: _Sum, sign: int, token: Token) -> None:
        if (match := re.search("[eE].*", token.text)) and match[0] in self.declared:
            raise InputError(
                f"line {token.line}: {shorten(token.text)} may be a number or a multiple of "
                f"{match[0]}; put a space before the variable"
            )
        value = sign * self.model.side(token.text, token.line)
        if total.size > 1 and (isinstance(value, float) or isinstance(total.constant, float)):
            raise InputError(f"line {token.line}: infinity stands only alone on one side")
        total.constant += value
        total.constants += bool(value)

    def _skip_quadratic_part(self) -> None:
        """Pass over `[ x ^ 2 + ... ] / 2`, and note its variables."""
        while self._take().text != "]":
            if self.next.kind in ("relation", "label", "end"):
                raise self._unexpected("the objective")
            if self.next.kind == "name":
                self.model.names[self.next.text] = None
        if self.next.text == "/":
            self._take()
            if self._take().kind != "number":
                raise InputError(f"line {self.last.line}: expected '/ 2' after the quadratic terms")

    def _take(self) -> Token:
        self.last, self.next = self.next, next(self.tokens, self.end)
        return self.last

    def _unexpected(self, where: str) -> InputError:
        kind, text, line = self.next
        if kind == "end":
            return InputError(f"line {line}: the last row is not complete")
        return InputError(f"line {line}: {shorten(text)} has no place in {where}")


def _is_number(token: Token, declared: Collection[str]) -> bool:
    is_infinity = token.text.lower() in _INFINITE and token.text not in declared
    return token.kind == "number" or is_infinity


def _direction(model: Model, relation: Token) -> str:
    """One of "<", ">" and "=". None of them is strict."""
    if relation.text in ("<", ">"):
        model.remark(relation.line, "< and > are taken as <= and >=, as solvers take them")
    return relation.text.replace("=", "") or "="


def _bound(model: Model, tokens: list[Token], line: int) -> None:
    """Apply one line of `Bounds`."""
    words: list[Token] = []
    for token in tokens:
        if _is_number(token, model.names):
            sign = words.pop().text if words and words[-1].kind == "sign" else ""
            token = Token("number", sign + token.text, line)
        words.append(token)
    shape = " ".join(word.kind for word in words)
    if shape == "name name" and words[1].text.lower() == "free":
        _free(model, words[0].text, line)
        return
    # Each side is a number, its relation, and the direction that makes it an upper bound.
    sides = []
    if re.fullmatch("number relation name( relation number)?|name relation number", shape):
        name = words[at := 2 * shape.startswith("number")]
        sides += [(words[0], words[1], ">")] if at else []
        sides += [(words[-1], words[-2], "<")] if words[-1].kind == "number" else []
    directions = [_direction(model, relation) for _, relation, _ in sides]
    if not sides or (len(sides) == 2 and directions not in (["<", "<"], [">", ">"])):
        raise InputError(f"line {line}: expected a bound such as '0 <= x <= 5' or 'x free'")
    for (number, _, for_upper), direction in zip(sides, directions):
        value = model.side(number.text, line)
        if direction != for_upper:
            model.bound(name.text, "lower", value, line)
        if direction in (for_upper, "="):
            model.bound(name.text, "upper", value, line)


def _free(model: Model, name: str, line: int) -> None:
    """CBC writes a variable that has only an upper bound as `x <= 2`, and then `x Free`."""
    if model.upper.get(name, math.inf) < math.inf:
        model.remark(
            line,
            "'free' after an upper bound is taken to remove only the lower bound, as CBC means "
            "it; other solvers remove both",
        )
    model.bound(name, "lower", -math.inf, line)
