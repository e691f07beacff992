"""Writing a system as an LP or MPS model whose variables are integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from relco.errors import InputError
from relco.formats import variables
from relco.formats.models.model import INFINITY
from relco.geometry.exact.surds import format_number
from relco.geometry.points import Point
from relco.geometry.systems import domain
from relco.geometry.systems.domain import Bounds
from relco.geometry.systems.system import System, from_rows, integer_rows
from relco.support.messages import shorten

#: CPLEX reads lines of 510 characters, and one term may be half of that.
_LINE_LENGTH = 90


class _Row(NamedTuple):
    label: str
    a: Point
    relation: str
    b: int


def write_lp(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """The lines of an LP file. A variable is free unless the system has bounds or a range."""
    names, rows, box = _model(system)
    yield from (f"\\ {remark}" for remark in remarks)
    yield "Minimize"
    # Naming every variable here fixes the order of the columns.
    yield from wrapped(["obj:", *map(term, _costs(system), names)])
    yield "Subject To"
    for label, a, relation, b in rows:
        terms = [term(value, name) for value, name in zip(a, names) if value]
        yield from wrapped([f"{label}:", *(terms or [f"0 {names[0]}"]), f"{relation} {b}"])
    general = {name: interval for name, interval in zip(names, box) if interval != (0, 1)}
    if general:
        yield "Bounds"
        for name, (low, high) in general.items():
            if high is None:
                yield f" {name} free" if low is None else f" {name} >= {low}"
            else:
                yield f" {'-inf' if low is None else low} <= {name} <= {high}"
        yield "General"
        yield from wrapped(general)
    if len(general) < len(names):
        yield "Binary"
        yield from wrapped(name for name in names if name not in general)
    yield "End"


def write_mps(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """The lines of an MPS file. Both bounds of every variable are stated, as defaults differ."""
    names, rows, box = _model(system)
    yield from (f"* {remark}" for remark in remarks)
    yield from ("NAME          relco", "ROWS", " N  obj")
    yield from (f" {'E' if row.relation == '=' else 'L'}  {row.label}" for row in rows)
    yield from ("COLUMNS", "    MARKER    'MARKER'                 'INTORG'")
    for j, (name, cost) in enumerate(zip(names, _costs(system))):
        yield entry("", name, "obj", cost)
        yield from (entry("", name, row.label, row.a[j]) for row in rows if row.a[j])
    yield from ("    MARKER    'MARKER'                 'INTEND'", "RHS")
    yield from (entry("", "RHS", row.label, row.b) for row in rows)
    yield "BOUNDS"
    # HiGHS takes a set of bounds that is named like a column for that column.
    taken = set(names)
    label = next(label for i in range(len(names) + 1) if (label := f"BND{i or ''}") not in taken)
    for name, (low, high) in zip(names, box):
        if (low, high) in ((None, None), (0, 1)):
            yield entry("FR" if low is None else "BV", label, name, None)
        else:
            yield entry("MI" if low is None else "LO", label, name, low)
            yield entry("PL" if high is None else "UP", label, name, high)
    yield "ENDATA"


def _model(system: System) -> tuple[list[str], list[_Row], Bounds]:
    """The names, rows and bounds of the model, provided that a solver will read them unchanged."""
    box, others = domain.split_range(system)
    inequalities, equations = integer_rows(system)
    limits = integer_rows(from_rows(others, system.dimension))[0]  # type: ignore[arg-type]
    # A system that was read from a model has its bounds among its rows too.
    repeated = set(domain.bound_rows(system.bounds))
    inequalities = [row for row in inequalities if row not in repeated]
    groups = (("c", "<=", inequalities), ("eq", "=", equations), ("range", "<=", limits))
    rows = [
        _Row(f"{stem}{index}", a, relation, b)
        for stem, relation, group in groups
        for index, (a, b) in enumerate(group, 1)
    ]
    for index, row in enumerate(rows, 1):
        _require_doubles((*row.a, row.b), f"row {index}")
    _require_doubles((end for interval in box for end in interval if end), "a bound")
    if not rows and system.bounds is not None:
        # GLPK refuses a model without rows.
        rows = [_Row("always", (0,) * system.dimension, "<=", 0)]
    return variables.identifiers(system.names, keeps_indices=True), rows, box


def _require_doubles(values: Iterable[int], where: str) -> None:
    for value in values:
        if abs(value) >= INFINITY or int(float(value)) != value:
            raise InputError(
                f"{where} has the {len(format_number(abs(value)))}-digit entry {shorten(value)}, "
                "which a solver's doubles cannot hold exactly; "
                "the formats text, json, ine, ieq and normaliz can"
            )


def _costs(system: System) -> list[int | float]:
    costs = system.objective or (0.0,) * system.dimension
    return [int(cost) if cost.is_integer() and abs(cost) < 1e15 else cost for cost in costs]


def term(value: float, name: str) -> str:
    """A signed term of an LP file."""
    return f"{'-' if value < 0 else '+'} {abs(value)} {name}"


def wrapped(terms: Iterable[str]) -> Iterator[str]:
    """The terms on lines that every solver reads."""
    line = ""
    for word in terms:
        if line and len(line) + len(word) > _LINE_LENGTH:
            yield line
            line = ""
        line += " " + word
    yield line


def entry(kind: str, first: str, second: str, value: float | str | None) -> str:
    """Fields in the fixed columns where they fit, so that both kinds of reader take them."""
    return f" {kind:2} {first:8}  {second:8}  {'' if value is None else value:>12}".rstrip()
