"""Systems as people type them, such as `2x + 3y <= 7`, and as relco prints them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from relco.errors import InputError
from relco.formats import contents, variables
from relco.formats.contents import Line, Request
from relco.formats.typed import expressions
from relco.formats.typed.expressions import DOMAIN, KIND, LEAD_IN, NAME, NAMES, OBJECTIVE, RELATION
from relco.geometry.exact.numbers import as_integer, primitive
from relco.geometry.shapes import MAX_DIMENSION
from relco.geometry.systems import display
from relco.geometry.systems.system import System
from relco.support.decoding import place
from relco.support.messages import shorten

#: A form that is compared with 0 by "<=", ">=", "=", "<" or ">".
Constraint = tuple[expressions.Form, str]

COMMENT = r"#|//|^\s*(?:[%*]|\\ )|\s%\s"
# The three lines that `relco solve` prints above its rows.
_REPORT = re.compile(
    r"^.*\b(?:rc|dimension).*(?=\nlower bound \()|^(?:lower bound \(|upper bound: these rows).*",
    re.MULTILINE,
)
_STRING = re.compile(r"""(?<![\w\]])(["'])([^"'\n<>=≤≥]*+[<>=≤≥][^"'\n]*+)\1""")
_IS_LATEX = re.compile(r"\\(?:[lg]e|\\|begin|end|in\b|[\[\]])|&\s*[<>=]|^\$")


def read(text: str, request: Request) -> System:
    """A system from typed rows: one a line, or several with `;` or `,` between them."""
    contents.refuse_many_rows(max(text.count("="), text.count("<") + text.count(">")) // 2, 1)
    if re.search(r"(?im)^[ \t]*(?:max|min)(?:imi[sz]e)?:[^;\n]*;", text):
        request.note("variables may be negative here, although lp_solve keeps them at least 0")
    found, exponent = _Statements(request), 0
    for number, line, is_latex in _statements(_unlisted(text), request):
        with place(f"line {number}"):
            found.add(number, line, is_latex)
        exponent = exponent or number * bool(re.search(r"(?<!\w)[0-9.]+[eE][-+]?\d", line))
    declared, constraints, limits = found.declared, found.constraints, found.limits
    idle = [name for name in found.typed if name not in found.in_rows]
    if found.in_rows and declared is None and idle:
        request.note(f"{shorten(idle[0])} is taken as a variable, although no row has it")
    every: list[Constraint] = [(dict.fromkeys(found.typed, 1), "="), *constraints, *limits]
    if exponent and any(re.fullmatch("[eE][0-9]*", name) for form, _ in every for name in form):
        raise InputError(f"line {exponent}: 'e' may be a variable or an exponent; write 2*e or 2 e")
    if declared is None and not constraints:
        raise InputError("there are no inequalities")
    names = coordinates(every, declared, request)
    system = assemble(constraints, names)
    return replace(system, within=assemble(limits, names)) if limits else system


class _Statements:
    """What the statements of a text have said so far. `typed` are the names that have a domain."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.declared: list[str] | None = None
        self.constraints: list[Constraint] = []
        self.limits: list[Constraint] = []
        self.typed: list[str] = []
        self.in_rows: set[str] = set()
        self._width = self._last_mark = 0

    def add(self, number: int, line: str, is_latex: bool) -> None:
        if match := re.fullmatch(r"(?i:variables|vars?)\s*:(.*)", line):
            if self.declared is not None:
                raise InputError("the variables are declared for the second time")
            names = self.declared = _names(match[1])
            as_integer(len(names), "the number of variables", 1, MAX_DIMENSION)
            if len(set(names)) < len(names) or not re.fullmatch(NAMES, match[1].strip()):
                raise InputError("expected different names after 'variables:'")
        elif match := re.fullmatch(r"within\s*:(.*)", line):
            self.limits += parse_row(match[1])
        elif not self.constraints and _is_title(line):
            self.request.pass_over((number, line), "a title")
        elif line.strip("=-*_ ").lower() not in ("", "end"):
            for part in expressions.parsed(line, "statement", is_latex):
                if isinstance(part, list):
                    self._add_row(part, line)
                elif part.type == "TABULAR":
                    self._add_tabular(part, number)
                elif part.type == "MARK" and (mark := re.fullmatch(r"([0-9]{1,9})\.\s+", part)):
                    if int(mark[1]) != self._last_mark + 1:
                        raise InputError(
                            f"'{mark[1]}.' may be the row's number or a coefficient; "
                            f"write ({mark[1]}) or {mark[1]}.0"
                        )
                    self._last_mark += 1

    def _add_row(self, items: list[Any], line: str) -> None:
        rows = _constraints([item for item in items if isinstance(item, list)], line)
        in_rows = [name for form, _ in rows for name in form if name]
        self.in_rows.update(in_rows)
        self.constraints += rows
        for item in (item for item in items if not isinstance(item, list) and item.type != "AND"):
            kind = re.search(rf"^{KIND}\b|\b{KIND}$|{DOMAIN}", item)
            assert kind is not None
            names = _names(item[: kind.start()] + item[kind.end() :]) or in_rows
            self.typed += names
            if re.search(r"(?i)^bin|0,|\+", kind[0]):
                self.constraints += [({name: 1}, ">=") for name in names]
                self.constraints += [({n: 1, "": -1}, "<=") for n in names if "+" not in kind[0]]

    def _add_tabular(self, row: str, number: int) -> None:
        """A row as its coefficients, a relation and a right-hand side, such as `1 -2 0 <= 3`."""
        left, relation, right = re.split("([<>=]+)", row)
        a = [contents.rational(token, number) for token in left.split()]
        self._width = self._width or len(a)
        names = self.declared or [f"x{j + 1}" for j in range(self._width)]
        if len(a) != len(names):
            raise InputError(f"this row has {len(a)} coefficients, not {len(names)}")
        form: expressions.Form = {
            **dict(zip(names, a)),
            "": -contents.rational(right.strip(), number),
        }
        self.constraints.append((form, _relation(relation)))
        self.in_rows.update(names)


def write(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """The rows as `read` takes them back."""
    yield from (f"# {remark}" for remark in remarks)
    names = variables.identifiers(system.names)
    rows = (*system.A, *system.C)
    if names != [f"x{j + 1}" for j in range(len(names))] or not any(row[-1] for row in rows):
        yield f"variables: {' '.join(names)}"
    for label, part in ("", system), ("within: ", system.within):
        if part is not None:
            part = part if tuple(names) == part.names else replace(part, names=tuple(names))
            yield from (label + line for line in display.lines(part))


def parse_row(text: str, names: Sequence[str] | None = None) -> list[Constraint]:
    """The constraints of one row, which may be a chain such as `0 <= x, y <= 1`.

    If `names` are given, the row may use no other variables.
    """
    items = expressions.parsed(text.strip(), "row")
    if not all(isinstance(item, list) or item.type == "AND" for item in items):
        raise InputError(f"{shorten(text.strip())} is not a linear expression")
    found = _constraints([item for item in items if isinstance(item, list)], text.strip())
    if names and (unknown := {name for form, _ in found for name in form} - {"", *names}):
        raise InputError(f"{shorten(min(unknown))} is not one of {names[0]} to {names[-1]}")
    return found


def assemble(constraints: Sequence[Constraint], names: Sequence[str]) -> System:
    """The system in the given variables. A strict row is tightened, as the points are integers."""
    contents.refuse_many_rows(len(constraints), len(names))
    rows = []
    for form, relation in constraints:
        *a, b = (*(form.get(name, 0) for name in names), -form.get("", 0))
        if relation in ("<", ">"):
            *a, b = primitive((*a, b))
            if not all(isinstance(value, int) for value in (*a, b)):
                raise InputError("a strict inequality needs rational coefficients")
            relation, b = relation + "=", b + (1 if relation == ">" else -1)
        rows.append((a, relation, b))
    return contents.system(rows, len(names), names)


def coordinates(
    constraints: Iterable[Constraint], declared: Sequence[str] | None, request: Request
) -> Sequence[str]:
    """The variables that a file declares, or else those that its rows use, in order."""
    used = [name for form, _ in constraints for name in form if name]
    if declared and (unknown := set(used) - set(declared)):
        raise InputError(f"the variable {shorten(min(unknown))} is not among those declared")
    return declared or variables.order(used, request, sort=True)


def _unlisted(text: str) -> str:
    """Rows without the brackets and quotes of a list, as in `rows = ['x >= 0', 'x <= 1']`."""
    lead = r"(?:\s*+(?:#|//).*+)*+\s*+(?:\w+\s*=\s*(?=\[|[({]\s*[\"']))?"
    if (match := re.match(rf"{lead}([\[{{]|\((?=\s*[\"']))", text)) is not None:
        closing = {"[": "]", "{": "}", "(": ")"}[match[1]]
        if (inner := text[match.end() :].rstrip().removesuffix(";")).endswith(closing):
            text = "\n" * match[0].count("\n") + inner[:-1]
    return re.sub(rf"{_STRING.pattern}[ \t]*,?", r";\2;", text)


def _statements(text: str, request: Request) -> Iterator[tuple[int, str, bool]]:
    """Each statement with its line, and whether it is LaTeX. A row may go on in the next line."""
    lines: list[Line] = []
    for number, line in contents.numbered(_REPORT.sub("", text), contents.NO_COMMENT):
        if mark := re.search(COMMENT, line):
            line, remark = line[: mark.start()].strip(), line[mark.end() :]
            # Any mark but # is also an operator or a bullet, as in `x <= 7 // 2` or `* x >= 0`.
            if mark[0] != "#" and re.search(r"[<>=]|^[\s0-9]+$", remark):
                request.pass_over((number, mark[0] + remark), "a comment")
        if lines and line and _goes_on(lines[-1][1], line):
            lines[-1] = lines[-1][0], lines[-1][1].removesuffix("\\") + " " + line
        elif line:
            lines.append((number, line))
    for number, line in lines:
        # Wide spaces divide two rows, but not a row from its number.
        rows = len(re.findall(RELATION, line)) if "quad" in line else 0
        for part in re.split(r"(?<!\\);|\\\\" + r"|\\q?quad" * (rows > 1), line):
            if part.strip():
                yield number, part.strip(), bool(_IS_LATEX.search(line))


def _goes_on(line: str, following: str) -> bool:
    """Whether the next line belongs to the last statement of this one."""
    if re.search(r"\w\s*[-+*]$|(?:[<>]=|[≤≥])$|(?<!\\)\\$", line[-80:]):
        return True
    last = line.rpartition(";")[2].strip()
    if re.fullmatch(r"(?i)(?:max|min)(?:imi[sz]e)?:?|objective:", last):
        return bool(re.fullmatch(OBJECTIVE, f"{last} {following.partition(';')[0]}"))
    if re.search(rf"{RELATION}|^{OBJECTIVE}|\\\\$", last) or _is_title(last):
        return False
    return bool(re.search(NAME, last) and re.match(rf"[-+]\s*[\w(.]|{RELATION}", following))


def _is_title(line: str) -> bool:
    """Whether a line above the rows is words: no statement, and no row that lacks its relation."""
    if re.search(rf"{RELATION}|[+*\\$]|^{OBJECTIVE}|{DOMAIN}|^{KIND}\b|\b{KIND}$|^[-_ ]*$", line):
        return False
    is_label = re.fullmatch(rf"{LEAD_IN}|[\w.() -]+:", line)
    return not is_label and not re.fullmatch(r"[-\d\s]*\w{1,2}\d*(?:\s*-.*)?", line[:200])


def _names(text: str) -> list[str]:
    return list(map(expressions.variable, re.findall(NAME, text)))


def _relation(spelling: str) -> str:
    if spelling in ("!=", "<>", "≠"):
        raise InputError(f"{spelling} is not a linear constraint")
    if spelling in ("<", ">", "=", "=="):
        return spelling[0]
    return "<=" if re.search(r"[<≤⩽≦]|\\l", spelling) else ">="


def _constraints(pieces: list[list[Any]], text: str) -> list[Constraint]:
    """The rows of `x, y >= 0, x + y <= 1`. A piece is what stands between two commas."""
    found: list[Constraint] = []
    sides: list[list[expressions.Value]] = [[]]
    relations: list[str] = []
    for piece, following in zip(pieces, [*pieces[1:], None]):
        sides[-1].append(piece[0])
        sides += [[value] for value in piece[2::2]]
        relations += map(_relation, piece[1::2])
        if following is not None and (len(piece) == 1 or _is_one_chain(piece, following)):
            continue
        if not relations:
            raise InputError(f"{shorten(text)} has no <=, >= or =")
        # In `x >= 0 y >= 0`, a comma is more likely to be missing than y to have the factor 0.
        if any(
            not v.is_name and (len(side) > 1 or (any(sides[0][0].form) and _is_cancelled(v)))
            for side in sides[1:-1]
            for v in side
        ):
            raise InputError(f"{shorten(text)} is ambiguous; put ; between its rows")
        for lefts, relation, rights in zip(sides, relations, sides[1:]):
            if len(lefts) > 1 and len(rights) > 1:
                raise InputError(f"{shorten(text)} has a list on both sides of {relation}")
            pairs = product(lefts, rights)
            found += [(expressions.subtract(a.form, b.form), relation) for a, b in pairs]
        sides, relations = [[]], []
    return found


def _is_cancelled(value: expressions.Value) -> bool:
    return any(name and not factor for name, factor in list(value.form.items())[:1])


def _is_one_chain(first: list[Any], second: list[Any]) -> bool:
    """Whether `0 <= x` is followed by `y` or `y <= 1`."""
    is_bound = len(first) == 3 and not any(first[0].form) and first[2].is_name
    if not (is_bound and len(second) <= 3 and second[0].is_name):
        return False
    return len(second) == 1 or _relation(first[1])[0] == _relation(second[1])[0] != "="
