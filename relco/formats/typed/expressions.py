"""The grammar of one typed statement, such as `2x + 3y <= 7`. It is parsed, never evaluated."""

from __future__ import annotations

import re
from functools import partial
from typing import Any, NamedTuple

from lark import Token, Transformer

from relco.errors import InputError, LimitError
from relco.formats.contents import DECIMAL, NUMBER
from relco.formats.typed.grammars import Grammar
from relco.geometry.exact.numbers import MAX_ROOTS, parse_number
from relco.geometry.exact.surds import Number, Surd, components, divide, sqrt
from relco.support.messages import shorten

#: A coefficient for each variable, and the constant term under the key "".
Form = dict[str, Number]

_INDEX = r"[0-9]+(?:, ?[0-9]+)*"
NAME = rf"[^\W\d]\w*(?:(?<=_)\{{[\w, ]+\}}|(?:\[{_INDEX}\])+|\({_INDEX}\))?"
RELATION = r"<=|=<|>=|=>|==|!=|<>|[<>=≤⩽≦≥⩾≧≠]|\\[lg]e(?:qslant|q)?(?![a-z])"
LEAD_IN = r"(?i:(?:\\text\{ *)?(?:subject to|such that|s\.t\.|st(?=:|$))[: ]*\}?)"
OBJECTIVE = (
    r"(?i:\\?(?:objective:?\s*)?(?:max|min)(?:imi[sz]e)?|objective(?=:))"
    rf"(?:[\s:]+(?:\w+:\s*)?(?:{NAME}\s*=)?(?:(?!{LEAD_IN}|{RELATION}).)*)?(?={LEAD_IN}|$)"
)
NAMES = rf"{NAME}(?:[\s,]+{NAME})*?"
KIND = r"(?i:integers?|int|binary|bin|free)"
DOMAIN = r"(?:\bin\s|∈|\\in\b)\s*(?:(?:Z|ℤ|\\mathbb\{Z\})(?:_\{?\+\}?)?|\\?\{0,\s*1\\?\})"
_ROW_NUMBER = r"[0-9]+(?:\.[0-9]+)*[a-z]?"
_NUMBER = NUMBER.pattern.replace("/", r"\/")

_GRAMMAR = rf"""
statement: OBJECTIVE? LEAD_IN? MARK? LABEL? (row TAG? | TABULAR)?
row: (piece | DECLARATION | KIND) (AND+ (piece | DECLARATION | KIND))* AND*
piece: sum (RELATION sum)*
sum: SIGN* product (SIGN+ product)*
product: factor (TIMES SIGN* factor | factor)*
?factor: NUMBER -> number
    | NAME -> name
    | SQRT factor -> root
    | "(" sum ")" -> group
    | "{{" sum "}}" -> group
    | /\\[dt]?frac/ factor factor -> fraction

OBJECTIVE.9: /{OBJECTIVE}/
LEAD_IN.8: /{LEAD_IN}/
TABULAR.7: /(?:{_NUMBER}\s+){{2,}}[<>=]{{1,2}}\s*{_NUMBER}$/
LABEL.6: /(?!{KIND}:\s+{NAMES}$)[\w.()]+(?:(?: +|-)[\w.()]+)* *:/
// A row's number. "3. x" is one, unless other numbers of the row end in a point too.
MARK.5: /[(\[]?{_ROW_NUMBER}[)\]]\s+(?![\s<>=*\/])/
    | /[0-9]+(?:\.[0-9]+)*\.\s+(?![\s<>=*\/]|.*[0-9]\.(?![0-9]))|•/
    | /[(\[]?(?:[a-zA-Z][0-9]*|[ivx]+)[)\]]\s+(?![\s<>=*\/]|[-+]\s)/
TAG.5: /(?<=\s)(?:\.{{3,}}\s*)?[(\[]{_ROW_NUMBER}[)\]]$|(?<=\s\s)\((?:[a-zA-Z][0-9]*|[ivx]+)\)$/
DECLARATION.4: /{KIND}:?\s+{NAMES}$|{NAMES}[\s&]*(?:(?<=\s){KIND}\b|{DOMAIN})(?![\w^])/
KIND.3: /{KIND}(?=\s*(?:$|[,(]))/
AND.3: /(?<![0-9]),|,(?![0-9])|and\b|∧|\\land\b|\\wedge\b/ | AMPERSAND
SQRT.2: /sqrt(?![^\W\d])|√|\\sqrt/
RELATION: /{RELATION}/
TIMES: /[*\/·×⋅∙]|\\cdot|\\times/
SIGN: /[-+]/
NUMBER: /{DECIMAL}/
NAME: /{NAME}/
%ignore /\s+/
"""
_PLAIN = "AMPERSAND: /&&?/"
# In LaTeX an ampersand aligns, and joins nothing.
_LATEX = r"""
AMPERSAND: /\\text\{ *and *\}/
%ignore /[&$]|\\(?:begin|end)\{[a-zA-Z*]+\}(?:\{[lcr| ]+\})?|\\(?:label|tag)\{[^}]*\}|\\[\[\],!]/
%ignore /\\(?:q?quad|left|right|nonumber|notag)(?![a-z])/
"""


class Value(NamedTuple):
    """A linear form, and its first token if it is one number or one name, perhaps in brackets."""

    form: Form
    token: Token | None = None
    is_bracketed: bool = False

    @property
    def is_name(self) -> bool:
        """Whether it is written as a single variable."""
        return self.token is not None and self.token.type == "NAME" and not self.is_bracketed


def parse(text: str) -> Form:
    """The linear form that the text stands for.

    >>> parse("2(x - y/4) + √2 x + 1")
    {'x': 2 + sqrt(2), 'y': Fraction(-1, 2), '': 1}
    """
    value: Value = parsed(text, "sum")
    return value.form


def parsed(text: str, start: str, is_latex: bool = False) -> Any:
    """A `sum` as a `Value`, or a `piece`, `row` or `statement` as a list of its parts."""
    return _PARSERS[is_latex].parse(text, start, partial(_cause, text))


def variable(spelling: str) -> str:
    """One name for the spellings of an index: x₁ is x1, x_{1} is x_1, and x(1) is x[1]."""
    if spelling.isascii() and spelling.isidentifier():
        return spelling
    name = spelling.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉()", "0123456789[]", " {}"))
    return name.replace("][", ",") if "[" in name else name.replace(",", "_")


def subtract(left: Form, right: Form) -> Form:
    """`left - right`. A variable that cancels stays, with the coefficient 0."""
    return {name: left.get(name, 0) - right.get(name, 0) for name in left | right}


def _cause(text: str, at: int) -> str:
    if re.match(r"\^|[²³]", text[at:]) or text[at - 1 : at + 1] == "**":
        return f"{shorten(text)} has a power; rows are linear, with numbers in full"
    if re.match(r"[0-9],[0-9]", text[at - 1 :]):
        return f"{shorten(text)} has a comma in a number; write 1.5 or 1000"
    if text.count("(") != text.count(")"):
        return f"the brackets in {shorten(text)} do not match"
    if re.match(RELATION, text[at:]) or (
        at == len(text) and re.search(rf"(?:^|{RELATION})\s*$", text)
    ):
        return "one side of the row is missing"
    return f"{shorten(text)} is not a linear expression"


def _fault(token: Token | None, cause: str) -> InputError:
    return InputError(cause if token is None else f"column {token.column}: {cause}")


def _times(left: Form, right: Form, token: Token | None) -> Form:
    if set(left) == {""}:
        left, right = right, left
    if set(right) != {""}:
        raise _fault(token, "a product of variables is not linear")
    scale = right[""]
    if isinstance(scale, Surd) and any(
        len(components(scale)) * len(components(value)) > MAX_ROOTS for value in left.values()
    ):
        raise LimitError(f"a number has at most {MAX_ROOTS} different square roots")
    return {name: value * scale for name, value in left.items()}


def _constant(value: Value, token: Token, what: str) -> Number:
    if set(value.form) != {""}:
        raise _fault(token, f"{what} a variable is not linear")
    return value.form[""]


def _over(top: Form, bottom: Value, token: Token) -> Form:
    if not (divisor := _constant(bottom, token, "division by")):
        raise _fault(token, "this divides by zero")
    return _times(top, {"": divide(1, divisor)}, token)


class _Actions(Transformer[Token, Any]):
    statement = row = piece = list

    def number(self, items: list[Token]) -> Value:
        return Value({"": parse_number(str(items[0]))}, items[0])

    def name(self, items: list[Token]) -> Value:
        if re.search("[²³]", items[0]):
            raise _fault(items[0], f"{shorten(items[0])} has a power, and rows are linear")
        return Value({variable(str(items[0])): 1}, items[0])

    def group(self, items: list[Value]) -> Value:
        return items[0]._replace(is_bracketed=True)

    def root(self, items: list[Any]) -> Value:
        if isinstance(radicand := _constant(items[1], items[0], "the root of"), Surd):
            raise _fault(items[0], "a square root of an irrational number is not read")
        return Value({"": sqrt(radicand)})

    def fraction(self, items: list[Any]) -> Value:
        return Value(_over(items[1].form, items[2], items[0]))

    def product(self, items: list[Any]) -> Value:
        if len(items) == 1:
            return items[0]  # type: ignore[no-any-return]
        form, operator = items[0].form, None
        for item in items[1:]:
            if isinstance(item, Token) and item.type == "SIGN":
                form = _times(form, {"": -1 if item == "-" else 1}, item)
            elif isinstance(item, Token):
                operator = item
            elif operator == "/":
                form, operator = _over(form, item, operator), None
            elif operator is None and item.token is not None and item.token.type == "NUMBER":
                cause = "no operator stands before this number, so this is not a linear expression"
                raise _fault(item.token, cause)
            else:
                form, operator = _times(form, item.form, item.token), None
        return Value(form)

    def sum(self, items: list[Any]) -> Value:
        if len(items) == 1:
            return items[0]  # type: ignore[no-any-return]
        total: Form = {}
        sign = 1
        for item in items:
            if isinstance(item, Token):
                sign = -sign if item == "-" else sign
                continue
            for name, value in item.form.items():
                total[name] = total.get(name, 0) + sign * value
            sign = 1
        return Value(total)


_PARSERS = [
    Grammar(_GRAMMAR + own, "statement", "row", "sum", actions=_Actions())
    for own in (_PLAIN, _LATEX)
]
