"""A linear model as an LP or MPS file states it, and the system in its integer variables."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import repeat
from typing import Literal

from relco.errors import InputError
from relco.formats import contents, variables
from relco.formats.contents import Request
from relco.formats.rounding import Numbers
from relco.geometry.systems.system import System
from relco.geometry.systems.variables import by_index
from relco.support.messages import count, shorten

#: Solvers take numbers from this size on as infinite.
INFINITY = 10**20

Rational = int | Fraction
#: A rational number, or plus or minus `math.inf`.
Side = int | Fraction | float
Terms = dict[str, Rational]

#: The columns that PuLP, Pyomo, Gurobi, CPLEX and GLPK add for constants and ranges.
_ADDED_BY_A_WRITER = re.compile(r"__dummy|ONE_VAR_CONSTANT|Constant|Rg.+|~r_[0-9]+")


@dataclass
class Constraint:
    """The row low <= terms <= high."""

    terms: Terms
    low: Side = -math.inf
    high: Side = math.inf


@dataclass
class Model:
    """The rows, bounds and integrality conditions of a file, collected as it is read.

    Attributes:
        names: The variables, in the order of their first use.
        lower: The lower bounds that the file states. The others are 0.
        upper: The upper bounds that the file states.
        objective: The coefficients of the objective, negated if it is maximised.
        remarks: For each choice between two readings, the lines at which it was made.
    """

    numbers: Numbers
    names: dict[str, None] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    lower: dict[str, Side] = field(default_factory=dict)
    upper: dict[str, Side] = field(default_factory=dict)
    integers: set[str] = field(default_factory=set)
    binaries: dict[str, int] = field(default_factory=dict)
    objective: Terms = field(default_factory=dict)
    remarks: dict[str, list[int]] = field(default_factory=dict)

    def remark(self, line: int, text: str) -> None:
        """Record a choice for the user. A repeated one becomes a single note."""
        self.remarks.setdefault(text, []).append(line)

    def side(self, token: str, line: int) -> Side:
        """The value of a bound or a right-hand side, which may be infinite."""
        if token.lower().lstrip("+-") in ("inf", "infinity"):
            return -math.inf if token[0] == "-" else math.inf
        value = self.numbers(token, line)
        return value if -INFINITY < value < INFINITY else math.inf if value > 0 else -math.inf

    def add(self, constraint: Constraint, line: int) -> None:
        """Add a row, unless an infinite side makes it impossible."""
        if constraint.low == math.inf or constraint.high == -math.inf:
            raise InputError(f"line {line}: no point meets this infinite right-hand side")
        self.constraints.append(constraint)

    def bound(self, name: str, end: Literal["lower", "upper"], value: Side, line: int) -> None:
        """Set one bound of a variable. It replaces an earlier one, as in most solvers."""
        bounds = self.lower if end == "lower" else self.upper
        if value == (math.inf if end == "lower" else -math.inf):
            raise InputError(f"line {line}: no value of {shorten(name)} meets this infinite bound")
        if bounds.get(name, value) != value:
            self.remark(line, f"a second {end} bound on a variable replaces the first")
        self.names[name], bounds[name] = None, value

    def system(self, request: Request) -> System:
        """The rows and the bounds as one system in the integer variables."""
        self._settle_bounds(request)
        self._remove_continuous(request)
        request.notes += [
            f"line {lines[0]}{f' and {len(lines) - 1:,} more' * (len(lines) > 1)}: {text}"
            for text, lines in self.remarks.items()
        ]
        names = self._coordinates(request)
        bounds = [Constraint({name: 1}, *self._interval(name)) for name in self.names]
        contents.refuse_many_rows(len(self.constraints), len(names))
        rows = []
        for is_bound, row in [*zip(repeat(False), self.constraints), *zip(repeat(True), bounds)]:
            a = [row.terms.get(name, 0) for name in names]
            is_equation = row.low == row.high and not is_bound
            sides = [("=", row.low)] if is_equation else [(">=", row.low), ("<=", row.high)]
            rows += [(a, relation, side) for relation, side in sides if not isinstance(side, float)]
        free = -math.inf, math.inf
        box = [self._interval(name) if name in self.names else free for name in names]
        costs = [self.objective.get(name, 0) for name in names]
        has_objective = any(costs) and all(-INFINITY < cost < INFINITY for cost in costs)
        return replace(
            contents.system(rows, len(names), names),
            bounds=tuple((_integer(math.ceil, low), _integer(math.floor, up)) for low, up in box),
            objective=tuple(map(float, costs)) if has_objective else None,
        )

    def _interval(self, name: str) -> tuple[Side, Side]:
        return self.lower.get(name, 0), self.upper.get(name, math.inf)

    def _settle_bounds(self, request: Request) -> None:
        """Decide the cases in which solvers read the same bounds differently."""
        for name, line in self.binaries.items():
            low, high = self._interval(name)
            if -math.inf < low < 0 or 1 < high < math.inf:
                self.remark(line, "a binary variable with wider bounds is kept to 0 and 1")
            self.lower[name], self.upper[name] = max(low, 0), min(high, 1)
            self.integers.add(name)
        if found := [n for n, high in self.upper.items() if high < 0 and n not in self.lower]:
            request.note(
                "a variable with a negative upper bound and no lower one is taken as unbounded "
                f"below, although some solvers keep it at least 0: {variables.listing(found)}"
            )
            self.lower.update(dict.fromkeys(found, -math.inf))

    def _remove_continuous(self, request: Request) -> None:
        """Substitute the fixed continuous columns and project out the slacks. Refuse any other."""
        continuous = [name for name in self.names if name not in self.integers]
        if continuous and not self.integers:
            request.note("no variable is declared an integer; all are taken as integers")
            continuous = [name for name in continuous if _ADDED_BY_A_WRITER.fullmatch(name)]
        uses = defaultdict(list)
        for row in self.constraints if continuous else ():
            for name, value in row.terms.items():
                if value and name not in self.integers:
                    uses[name].append(row)
        fixed = [name for name in continuous if self._substitute(name, uses[name])]
        slacks = [n for n in continuous if n in self.names and self._project(n, uses[n])]
        if self.integers and (others := [name for name in continuous if name in self.names]):
            raise InputError(
                f"every variable must be an integer, and these are not: {variables.listing(others)}"
            )
        for removed, what in ((fixed, "a constant"), (slacks, "the slack of a range")):
            if removed:
                request.note(
                    f"{count(len(removed), 'continuous column')} taken as {what}, "
                    f"not as a coordinate: {variables.listing(removed)}"
                )
        changed = (row for name in (*fixed, *slacks) for row in uses[name])
        emptied = {id(row) for row in changed if not row.terms and row.low <= 0 <= row.high}
        self.constraints = [row for row in self.constraints if id(row) not in emptied]

    def _substitute(self, name: str, rows: list[Constraint]) -> bool:
        """Replace a column by its value, if its bounds or an equation of its own fix it."""
        low, high = self._interval(name)
        values = [low] if low == high else []
        own = (row for row in rows if row.low == row.high and len(row.terms) == 1)
        values += [Fraction(row.low) / row.terms[name] for row in own]
        if not values:
            return False
        if not low <= values[0] <= high:
            raise InputError(f"a row fixes {shorten(name)} at a value outside its bounds")
        for row in rows:
            shift = row.terms.pop(name) * values[0]
            row.low, row.high = subtract(row.low, shift), subtract(row.high, shift)
        del self.names[name]
        return True

    def _project(self, name: str, rows: list[Constraint]) -> bool:
        """Turn an equation into a range, if this column occurs in it and in no other row."""
        low, high = self._interval(name)
        if len(rows) != 1 or rows[0].low != rows[0].high or low > high:
            return False
        row, factor = rows[0], rows[0].terms.pop(name)
        # The slack's cost goes to the variables that define it, but for a constant.
        cost = Fraction(self.objective.pop(name, 0)) / factor
        for other, value in row.terms.items() if cost else ():
            self.objective[other] = self.objective.get(other, 0) - cost * value
        sign = -1 if factor > 0 else 1
        ends = [sign * e if isinstance(e, float) else row.low - factor * e for e in (low, high)]
        row.low, row.high = min(ends), max(ends)
        del self.names[name]
        return True

    def _coordinates(self, request: Request) -> list[str]:
        """The variables in order. Pyomo numbers rows and columns together, which leaves gaps."""
        ordered = by_index(self.names)
        if ordered is None or request.dimension not in (None, len(ordered)):
            return variables.order(self.names, request, sort=False)
        return variables.order(ordered, request, sort=False, are_all=True)


def subtract(side: Side, shift: Side) -> Side:
    """`side - shift` for a finite shift. An infinite side is never converted, so none overflows."""
    return side if isinstance(side, float) else side - shift


def _integer(to_integer: Callable[[Side], int], end: Side) -> int | None:
    return None if isinstance(end, float) else to_integer(end)
