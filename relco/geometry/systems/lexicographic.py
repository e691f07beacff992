"""Lexicographic systems: inequalities whose coefficients are polynomials in an infinitesimal ε."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer, as_number, primitive
from relco.geometry.exact.surds import Surd, format_number
from relco.geometry.points import MAX_DIMENSION, MAX_ENTRIES
from relco.support.messages import count, printable, shorten

#: The affine form a·x + c, as (a_1, ..., a_d, c).
AffineForm = tuple[int, ...]

JSON_FORMAT = "relco-lexicographic"
JSON_VERSION = 1

# A prompt shows the rows unasked if they have at most this many forms in all.
_SHOWN_FORMS = 60


@dataclass(frozen=True, init=False, repr=False)
class LexicographicSystem:
    """Rows (h_1, h_2, ...) >= 0, each a list of affine forms in the lexicographic order.

    A row holds at a point if its first form that is not 0 there is positive, or if all are 0. It is
    the inequality h_1 + ε h_2 + ε² h_3 + ... >= 0 for an infinitesimal ε > 0. On a finite set a
    small rational ε does the same, so k rows whose lattice points are X prove rc_□(X) <= k.
    `relco.check` decides that in all of Z^d. `len` counts the rows.

    Args:
        rows: For each row, its forms. The form a·x + c is the list (a_1, ..., a_d, c) of rational
            numbers, or a sympy expression. Each form is scaled to coprime integers.
        dimension: The number of variables. By default it is read off `names` or the first form.
        names: The names of the variables, x1, x2, ... by default.
        source: The theorem or method that the system comes from.
        established: How its claim was established; empty if nothing has checked it.

    Raises:
        InputError: If a row is empty, or a form is not affine, not rational or of another length.

    Examples:
        >>> system = LexicographicSystem([[(1, 0, 0), (0, 1, 0)], [(-1, -1, 1)]])
        >>> print(system)
        (x1, x2) >= 0
        (1 - x1 - x2) >= 0
        >>> (1, -5) in system, (0, -5) in system
        (True, False)
    """

    rows: tuple[tuple[AffineForm, ...], ...]
    dimension: int
    names: tuple[str, ...] = field(compare=False)
    source: str = field(compare=False)
    established: str = field(compare=False)

    def __init__(
        self,
        rows: Iterable[Iterable[Any]],
        *,
        dimension: int | None = None,
        names: Sequence[str] | None = None,
        source: str = "",
        established: str = "",
    ) -> None:
        given = [_items(row, f"row {i}") for i, row in enumerate(_items(rows, "the rows"), 1)]
        if not all(given):
            raise InputError(f"row {given.index([]) + 1} has no form")
        labels = None if names is None else tuple(_items(names, "the names"))
        if dimension is None and labels is None:
            if not given or _is_expression(given[0][0]):
                raise InputError("give the dimension, or the names of the variables")
            dimension = len(_items(given[0][0], "form 1 of row 1")) - 1
        d = len(labels or ()) if dimension is None else dimension
        d = as_integer(d, "the dimension", 1, MAX_DIMENSION)
        if d * sum(map(len, given)) > MAX_ENTRIES:
            raise LimitError(f"the system has more than {MAX_ENTRIES:,} coefficients, the limit")
        if labels is None:
            labels = tuple(f"x{j + 1}" for j in range(d))
        if not all(isinstance(name, str) and name for name in labels) or not (
            len(labels) == len(set(labels)) == d
        ):
            raise InputError(f"the system needs {d} different names for its variables")
        scaled = tuple(
            tuple(_form(form, labels, f"form {j} of row {i}") for j, form in enumerate(row, 1))
            for i, row in enumerate(given, 1)
        )
        vars(self).update(rows=scaled, dimension=d, names=labels)
        vars(self).update(source=source, established=established)

    @classmethod
    def barycentric(cls, rows: Iterable[Iterable[Iterable[Any]]]) -> LexicographicSystem:
        """The system for linear forms in λ_0 = 1 - x_1 - ... - x_d and λ_j = x_j.

        Args:
            rows: For each row, its forms as lists of d + 1 coefficients, that of λ_0 first.

        Examples:
            >>> print(LexicographicSystem.barycentric([[(1, 0, 0), (0, 1, -1)]]))
            (1 - x1 - x2, x1 - x2) >= 0
        """

        def affine(form: Any) -> list[Any]:
            values = [as_number(value) for value in _items(form, "a form")]
            return [value - values[0] for value in values[1:]] + values[:1]

        return cls([map(affine, _items(row, "a row")) for row in _items(rows, "the rows")])

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        return True

    def __contains__(self, point: Iterable[Any]) -> bool:
        return self.violated_row(point) is None

    def violated_row(self, point: Iterable[Any]) -> int | None:
        """The index, from 0, of the first row that fails at the point; None if all hold."""
        values = tuple(map(as_number, point))
        if len(values) != self.dimension:
            raise InputError(f"the point has {len(values)} coordinates, not {self.dimension}")
        support = [(j, value) for j, value in enumerate(values) if value]
        for index, row in enumerate(self.rows):
            levels = (sum(form[j] * value for j, value in support) + form[-1] for form in row)
            if next(filter(None, levels), 0) < 0:
                return index
        return None

    def to_relationals(self, epsilon: Any = None) -> list[Any]:
        """Each row as the sympy inequality h_1 + ε h_2 + ε² h_3 + ... >= 0.

        Args:
            epsilon: A sympy symbol or a number. By default it is `Symbol("epsilon")`. The variables
                are integer symbols, as in `System.to_relationals`.

        Examples:
            >>> LexicographicSystem([[(1, 0, 0), (0, -1, 2)]]).to_relationals()
            [epsilon*(2 - x2) + x1 >= 0]
        """
        import sympy

        epsilon = _as_epsilon(epsilon)
        if clash := {symbol.name for symbol in epsilon.free_symbols} & set(self.names):
            raise InputError(f"{min(clash)} is the name of a variable; pass another epsilon")
        symbols = [*(sympy.Symbol(name, integer=True) for name in self.names), 1]
        levels = (
            [sympy.Add(*(a * x for a, x in zip(form, symbols) if a)) for form in row]
            for row in self.rows
        )
        return [
            sympy.Ge(sympy.Add(*(epsilon**i * h for i, h in enumerate(row))), 0, evaluate=False)
            for row in levels
        ]

    def to_sympy(self, epsilon: Any = None) -> tuple[Any, Any]:
        """Sympy matrices (A, b) of the system as A x <= b, with polynomials in ε as entries.

        Args:
            epsilon: As in `to_relationals`.

        Examples:
            >>> LexicographicSystem([[(1, 0, 0), (0, -1, 2)]]).to_sympy()
            (Matrix([[-1, epsilon]]), Matrix([[2*epsilon]]))
        """
        import sympy

        epsilon = _as_epsilon(epsilon)
        entries = [
            sympy.Add(*(a * epsilon**i for i, a in enumerate(column) if a))
            for row in self.rows
            for column in zip(*row)
        ]
        matrix = sympy.Matrix(len(self), self.dimension + 1, entries)
        return -matrix[:, :-1], matrix[:, -1]

    def to_json(self) -> dict[str, Any]:
        """The system as JSON data. Each form lists a_1, ..., a_d and c, as strings."""
        return {
            "format": JSON_FORMAT,
            "version": JSON_VERSION,
            "dimension": self.dimension,
            "rows": [[list(map(format_number, form)) for form in row] for row in self.rows],
            "names": list(self.names),
            "source": self.source,
            "established": self.established,
        }

    @classmethod
    def from_json(cls, data: Any) -> LexicographicSystem:
        """Read what `to_json` wrote. Its `established` is not taken on trust."""
        if not isinstance(data, Mapping) or data.get("format") != JSON_FORMAT or "rows" not in data:
            raise InputError(f'expected an object with "format": "{JSON_FORMAT}" and "rows"')
        as_integer(data.get("version", 1), "the format version", 1, JSON_VERSION)
        source = str(data.get("source") or "")
        return cls(
            data["rows"], dimension=data.get("dimension"), names=data.get("names"), source=source
        )

    @property
    def size(self) -> str:
        """Such as '4 lexicographic rows in 5 variables'."""
        return f"{count(len(self), 'lexicographic row')} in {count(self.dimension, 'variable')}"

    def __str__(self) -> str:
        names = [printable(name) for name in self.names]
        lines = (f"({', '.join(_text(form, names) for form in row)}) >= 0" for row in self.rows)
        return "\n".join(lines) or "(no constraints)"

    def __repr__(self) -> str:
        head = f"System of {self.size}" + (f" ({printable(self.source)})" if self.source else "")
        if sum(map(len, self.rows)) > _SHOWN_FORMS:
            return head
        return "\n  ".join([head, *str(self).splitlines()])


def as_lexicographic(system: Any) -> LexicographicSystem | None:
    """A user's system if it is a lexicographic one, or the JSON data of one. Otherwise None."""
    if isinstance(system, Mapping) and system.get("format") == JSON_FORMAT:
        return LexicographicSystem.from_json(system)
    return system if isinstance(system, LexicographicSystem) else None


def _items(value: Any, what: str) -> list[Any]:
    is_list = hasattr(value, "__iter__") or getattr(value, "is_Matrix", False)
    if isinstance(value, str | bytes | Mapping) or not is_list:
        raise InputError(f"{what} must be a list, not {shorten(value)}")
    return list(value)


def _is_expression(form: Any) -> bool:
    return hasattr(form, "as_coefficients_dict") and not form.is_Matrix


def _rational(value: Any, what: str) -> Any:
    try:
        number = as_number(value)
    except InputError as error:
        raise type(error)(f"{what}: {error}") from None
    if isinstance(number, Surd):
        raise InputError(f"{what} has a square root, and a lexicographic system is rational")
    return number


def _as_epsilon(value: Any) -> Any:
    import sympy

    if value is None:
        return sympy.Symbol("epsilon")
    return value if isinstance(value, sympy.Expr) else sympy.Rational(_rational(value, "epsilon"))


def _form(given: Any, names: Sequence[str], what: str) -> AffineForm:
    if _is_expression(given):
        terms = {str(term): a for term, a in given.expand().as_coefficients_dict().items()}
        if unknown := terms.keys() - {*names, "1"}:
            term = shorten(min(unknown))
            raise InputError(f"{what} has the term {term}, which is none of the variables")
        given = [terms.get(name, 0) for name in (*names, "1")]
    values = given if type(given) is tuple else tuple(_items(given, what))
    if len(values) != len(names) + 1:
        found = count(len(values), "number")
        raise InputError(f"{what} has {found}, not {len(names)} coefficients and a constant")
    if set(map(type, values)) != {int}:
        values = tuple(_rational(value, what) for value in values)
    return primitive(values)  # type: ignore[return-value]


def _text(form: AffineForm, names: Sequence[str]) -> str:
    text = format_number(form[-1]) if form[-1] else ""
    for value, name in zip(form, names):
        if value:
            term = name if abs(value) == 1 else f"{format_number(abs(value))} {name}"
            text += (" - " if value < 0 else " + ") + term if text else "-" * (value < 0) + term
    return text or "0"
