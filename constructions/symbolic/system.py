"""A family of systems: indexed rows with sums, in symbols such as the dimension."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer, as_number
from relco.geometry.exact.surds import Number
from relco.geometry.points import MAX_DIMENSION
from relco.geometry.systems.system import System
from relco.support import clock
from relco.support.messages import shorten

MAX_ROWS = 100_000

#: The coefficient of each variable, by its indices, and the constant under the key ().
_Linear = dict[tuple[int, ...], Number]


class SymbolicSystem:
    """Rows in indexed variables, with sums and ranges that depend on symbols.

    A row is a sympy relation, or a tuple of a relation and its ranges. A range is a condition, or
    `(k, first, last)`, or `(s, n)` for an `IndexedBase` s that runs through {0,1}^n. Coordinates
    count from 1, and a sum whose last index is below its first is 0.

    Args:
        variables: The dimension, for the variables x_1, x_2, ... Or a variable with the ranges of
            its indices, such as `(x[i, j], (i, 1, n), (j, i + 1, n))`.
        rows: The inequalities and equations.
        cyclic: Take the index of a variable modulo the dimension.
        within: Rows that state the range in which the system claims to hold.
        source: What the rows are, in words.

    Raises:
        InputError: If a row is no relation.

    Examples:
        >>> from sympy import IndexedBase, Sum, symbols
        >>> x, (d, i) = IndexedBase("x"), symbols("d i", integer=True)
        >>> simplex = SymbolicSystem(d, [(x[i] >= 0, (i, 1, d)), Sum(x[i], (i, 1, d)) <= 1])
        >>> print(simplex.at(d=2))
        -x1 <= 0
        -x2 <= 0
        x1 + x2 <= 1
    """

    def __init__(
        self,
        variables: Any,
        rows: Iterable[Any],
        *,
        cyclic: bool = False,
        within: Iterable[Any] = (),
        source: str = "",
    ) -> None:
        import sympy

        if not isinstance(variables, tuple):
            j = sympy.Symbol("_j")
            variables = sympy.IndexedBase("x")[j], (j, 1, variables)
        self._variables, self._cyclic, self.source = variables, cyclic, source
        self._rows, self._within = (
            [r if isinstance(r, tuple) else (r,) for r in part] for part in (rows, within)
        )
        for number, (relation, *_) in enumerate(self._rows + self._within, 1):
            if getattr(relation, "rel_op", "") not in ("<=", ">=", "=="):
                raise InputError(
                    f"row {number} is no sympy relation with <=, >= or Eq: {shorten(relation)}"
                )

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names of the symbols that `at` needs."""
        import sympy

        found = set()
        for head, *ranges in (self._variables, *self._rows, *self._within):
            whole = sympy.Tuple(
                head, *(sympy.Tuple(*r) if isinstance(r, tuple) else r for r in ranges)
            )
            bound = {str(r[0]) for r in ranges if isinstance(r, tuple)}
            bound |= {str(base) for base in whole.atoms(sympy.IndexedBase)}
            found |= {str(s) for s in whole.free_symbols if isinstance(s, sympy.Symbol)} - bound
        return tuple(sorted(found))

    def at(self, **values: int) -> System:
        """The system for these values of the symbols.

        Args:
            **values: An integer for each symbol, by its name.

        Returns:
            The system.

        Raises:
            InputError: If a symbol has no value, a row is not linear, or an index is out of range.
            LimitError: If there would be more than 2,000 variables or 100,000 rows.
        """
        if set(values) != set(self.symbols):
            raise InputError(
                f"give a value for each of these symbols, and no other: {', '.join(self.symbols)}"
            )
        known = {name: as_integer(value, name) for name, value in values.items()}
        variable, *ranges = self._variables
        places: dict[tuple[int, ...], None] = {}
        for scope in _scopes(ranges, known):
            places[tuple(_integer(index, scope) for index in variable.indices)] = None
            as_integer(len(places), "the dimension", 1, MAX_DIMENSION)
        as_integer(len(places), "the dimension", 1)
        parts, limits = (self._parts(rows, known, places) for rows in (self._rows, self._within))
        within = System(*limits, dimension=len(places)) if limits[0] else None
        return System(*parts, dimension=len(places), within=within, source=self.source)

    def _parts(
        self, rows: Sequence[Any], known: dict[str, Any], places: dict[tuple[int, ...], None]
    ) -> list[list[Any]]:
        A, b, C, f = parts = [list[Any]() for _ in range(4)]
        for number, (relation, *ranges) in enumerate(rows, 1):
            sign = -1 if relation.rel_op == ">=" else 1
            for scope in _scopes(ranges, known):
                form: _Linear = {}
                for side, factor in ((relation.lhs, sign), (relation.rhs, -sign)):
                    for key, value in _linear(side, scope).items():
                        key = ((key[0] - 1) % len(places) + 1,) if key and self._cyclic else key
                        if key and key not in places:
                            raise InputError(
                                f"row {number}: the index {str(key).strip('(,)')} is out of range"
                            )
                        form[key] = form.get(key, 0) + factor * value
                left, right = (C, f) if relation.rel_op == "==" else (A, b)
                left.append([form.get(key, 0) for key in places])
                right.append(-form.get((), 0))
                if len(left) > MAX_ROWS:
                    raise LimitError(f"there are more than {MAX_ROWS:,} rows, which is the limit")
        return parts

    def to_latex(self) -> str:
        """The rows with their ranges.

        Returns:
            An `aligned` environment, for use in mathematics mode.
        """
        from sympy import latex

        def written(expression: Any) -> str:
            return str(latex(expression))

        def span(part: Any) -> str:
            if not isinstance(part, tuple):
                return written(part)
            if len(part) == 2:
                return rf"{written(part[0])} \in \{{0,1\}}^{{{written(part[1])}}}"
            return rf"{written(part[0])} = {written(part[1])}, \dots, {written(part[2])}"

        lines = []
        for number, (relation, *ranges) in enumerate(self._rows + self._within):
            sign = {"<=": r"\le", ">=": r"\ge", "==": "="}[relation.rel_op]
            words = [r"\text{as the range}"] * (number >= len(self._rows)) + list(map(span, ranges))
            tail = r" && " + r",\ ".join(words) if words else ""
            lines.append(f"{written(relation.lhs)} &{sign} {written(relation.rhs)}{tail}")
        lines += [r"& && \text{with indices modulo the dimension}"] * self._cyclic
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _repr_latex_(self) -> str:
        return f"$${self.to_latex()}$$"

    def __str__(self) -> str:
        def span(part: Any) -> str:
            if not isinstance(part, tuple):
                return f"if {part}"
            return f"for {part[0]} " + (
                f"in {{0,1}}^{part[1]}" if len(part) == 2 else f"= {part[1]}..{part[2]}"
            )

        lines = [
            "  ".join([str(relation), *map(span, ranges)])
            for relation, *ranges in self._rows + self._within
        ]
        return "\n".join(
            f"within: {line}" if i >= len(self._rows) else line for i, line in enumerate(lines)
        )

    def __repr__(self) -> str:
        return (
            f"<SymbolicSystem in {', '.join(self.symbols)}{': ' * bool(self.source)}{self.source}>"
        )


def _scopes(ranges: Sequence[Any], scope: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The values of the symbols, with each choice of indices in the ranges."""
    if not ranges:
        clock.tick()
        yield scope
        return
    first, *rest = ranges
    if hasattr(first, "rel_op"):
        values = (_constant(side, scope) for side in first.args)
        yield from _scopes(rest, scope) if first.func(*values) else ()
        return
    ends = [_integer(end, scope) for end in first[1:]]
    for value in range(ends[0], ends[1] + 1) if ends[1:] else product((0, 1), repeat=ends[0]):
        yield from _scopes(rest, scope | {str(first[0]): value})


def _linear(expression: Any, scope: dict[str, Any]) -> _Linear:
    import sympy

    node = sympy.sympify(expression, strict=True)
    if node.is_Indexed:
        indices = tuple(_integer(index, scope) for index in node.indices)
        bits = scope.get(str(node.base))
        return {indices: 1} if bits is None else {(): bits[indices[0] - 1]}
    if node.is_Symbol:
        return {(): scope[node.name]}
    total: _Linear = {}
    if node.is_Add or isinstance(node, sympy.Sum):
        terms = (
            ((arg, scope) for arg in node.args)
            if node.is_Add
            else ((node.function, s) for s in _scopes(node.limits[::-1], scope))
        )
        for term, inner in terms:
            for key, value in _linear(term, inner).items():
                total[key] = total.get(key, 0) + value
        return total
    if node.is_Mul:
        total, *constants = sorted(
            (_linear(arg, scope) for arg in node.args), key=any, reverse=True
        )
        for factor in constants:
            if any(factor):
                raise InputError(f"{shorten(node)} is not linear")
            total = {key: value * factor.get((), 0) for key, value in total.items()}
        return total
    return {
        (): as_number(
            node.func(*(_constant(arg, scope) for arg in node.args)) if node.args else node
        )
    }


def _constant(expression: Any, scope: dict[str, Any]) -> Any:
    """The value of an expression without variables, as a sympy number."""
    import sympy

    if any(form := _linear(expression, scope)):
        raise InputError(
            f"{shorten(expression)} has a variable where a row needs a number to be linear"
        )
    return sympy.sympify(form.get((), 0), strict=True)


def _integer(expression: Any, scope: dict[str, Any]) -> int:
    return as_integer(_constant(expression, scope), f"the index {expression}")
