"""Shortest 0/1 models of the tables of an S-box, with or without the weights of the transitions."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Literal, NamedTuple

import numpy as np

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import PointSet
from relco.geometry.truth_tables import Array, coordinates, point_set
from relco.proofs.problem import Problem
from relco.proofs.result import Result
from relco.search.applications import sbox_tables
from relco.search.solve import solve_problem
from relco.search.state import Progress
from relco.support import clock
from relco.support.messages import count, shorten

#: The most variables of a model: input bits, output bits and weight variables together.
MAX_SBOX_BITS = 18

Kind = Literal["ddt", "lat", "bct", "division", "monomial"]
BitOrder = Literal["msb", "lsb"]


class _Table(NamedTuple):
    """A kind of table. `measure` is what its values stand for, and None if they are 0 and 1."""

    compute: Callable[[Sequence[int], int], Array]
    title: str
    argument: str
    measure: str | None


_TABLES = {
    "ddt": _Table(sbox_tables.ddt, "DDT", "difference", "probability"),
    "lat": _Table(sbox_tables.lat, "LAT", "mask", "absolute correlation"),
    "bct": _Table(sbox_tables.bct, "BCT", "difference", "probability"),
    "division": _Table(sbox_tables.division, "division trail table", "division property", None),
    "monomial": _Table(sbox_tables.monomial, "monomial prediction table", "exponent", None),
}


@dataclass(frozen=True, init=False)
class SBox:
    """A function from n bits to m bits, given by its 2^n values. It need not be invertible.

    Args:
        table: The values S(0), S(1), ...
        output_bits: m, if it is not n.
        bit_order: Whether `names` and `points` list the most significant bit of the input and of
            the output first ("msb") or the least ("lsb"). The tables do not depend on it.

    Raises:
        InputError: If the length is not a power of two, or a value is out of range.
        LimitError: If n + m is more than 18.

    Examples:
        >>> box = SBox([0, 1, 1, 1], output_bits=1)
        >>> box.ddt().tolist()
        [[4, 0], [2, 2], [2, 2], [2, 2]]
        >>> box.names, box.points(value=4)
        (('x1', 'x0', 'y0'), PointSet([(0, 0, 0)]))
    """

    table: tuple[int, ...]
    input_bits: int
    output_bits: int
    bit_order: BitOrder

    def __init__(
        self, table: Iterable[Any], *, output_bits: int | None = None, bit_order: BitOrder = "msb"
    ) -> None:
        entries = _entries(table)
        n = len(entries).bit_length() - 1
        m = n if output_bits is None else as_integer(output_bits, "the number of output bits", 1)
        if n + m > MAX_SBOX_BITS:
            raise LimitError(
                f"an S-box with {n} input and {shorten(m)[1:-1]} output bits is too large; "
                f"the limit is {MAX_SBOX_BITS} bits in all"
            )
        for x, entry in enumerate(entries):
            if not 0 <= entry < 1 << m:
                hint = "; give the number of output bits" if entry > 0 and not output_bits else ""
                raise InputError(
                    f"S({x}) = {shorten(entry)[1:-1]} is out of range: "
                    f"{m}-bit outputs run from 0 to {(1 << m) - 1}{hint}"
                )
        if not isinstance(bit_order, str) or bit_order not in ("msb", "lsb"):
            raise InputError(f"the bit order is 'msb' or 'lsb', not {shorten(bit_order)}")
        vars(self).update(table=entries, input_bits=n, output_bits=m, bit_order=bit_order)

    @property
    def names(self) -> tuple[str, ...]:
        """The variables in order. xi is the input's bit of value 2^i, and yi the output's."""
        sides = (("x", self.input_bits), ("y", self.output_bits))
        step = -1 if self.bit_order == "msb" else 1
        return tuple(f"{name}{i}" for name, bits in sides for i in range(bits)[::step])

    def ddt(self) -> Array:
        """The difference distribution table: entry (a, b) counts the x with S(x) ⊕ S(x ⊕ a) = b."""
        return sbox_tables.ddt(self.table, self.output_bits)

    def lat(self) -> Array:
        """The linear approximation table: the number of x with a·x = b·S(x), less 2^(n-1)."""
        return sbox_tables.lat(self.table, self.output_bits)

    def bct(self) -> Array:
        """The boomerang connectivity table.

        Entry (a, b) counts the x with S⁻¹(S(x) ⊕ b) ⊕ S⁻¹(S(x ⊕ a) ⊕ b) = a.

        Raises:
            InputError: If the S-box is not invertible.
        """
        return sbox_tables.bct(self.table, self.output_bits)

    def monomial(self) -> Array:
        """The monomial prediction table: entry (u, v) is 1 if x^u is a monomial of S(x)^v."""
        return sbox_tables.monomial(self.table, self.output_bits)

    def division(self) -> Array:
        """The table of the division trails of the bit-based division property.

        Entry (k, v) is 1 if S(x)^v has a monomial that x^k divides, and no v' ≺ v has one.
        """
        return sbox_tables.division(self.table, self.output_bits)

    def points(
        self, kind: Kind = "ddt", *, value: int | None = None, weighted: bool = False
    ) -> PointSet:
        """The set X that `solve_sbox` models with the same arguments, as 0/1 points."""
        return point_set(transitions(self, kind, value, weighted).possible)


@dataclass(frozen=True)
class Transitions:
    """The set to model, and what its variables mean.

    Attributes:
        possible: The truth table of X.
        names: The variables.
        legend: Their meaning in words.
        values: The table's value for each weight variable. None if the model is not weighted.
        objective: For each variable, its coefficient in the weight of a transition.
    """

    possible: Array
    names: tuple[str, ...]
    legend: str
    values: tuple[int, ...] | None = None
    objective: tuple[float, ...] | None = None


def transitions(box: SBox, kind: str, value: int | None, weighted: bool) -> Transitions:
    """The transitions that the arguments of `solve_sbox` describe."""
    if not isinstance(kind, str) or kind not in _TABLES:
        raise InputError(f"the kind of table is one of {', '.join(_TABLES)}; not {shorten(kind)}")
    table = _TABLES[kind]
    if weighted and value is not None:
        raise InputError("a weighted model holds all values, so it cannot be for one value only")
    if weighted and table.measure is None:
        raise InputError(f"the {table.title} holds only 0 and 1, so it has no weighted model")
    entries = np.abs(table.compute(box.table, box.output_bits))
    if box.bit_order == "lsb":
        entries = entries[np.ix_(_reversal(box.input_bits), _reversal(box.output_bits))]
    entries = entries.ravel()
    noun = "absolute value" if kind == "lat" else "value"
    x, y = (" ".join(name for name in box.names if name[0] == side) for side in "xy")
    legend = (
        f"of the {table.title}: {x} is the input {table.argument} "
        f"and {y} the output {table.argument}, "
        f"{'most' if box.bit_order == 'msb' else 'least'} significant bit first"
    )
    if weighted:
        return _weighted(entries, box.names, table, noun, legend)
    if value is None:
        return Transitions(entries != 0, box.names, f"the support {legend}")
    present = np.unique(entries).tolist()
    if (value := as_integer(value, "the value")) not in present:
        listed = ", ".join(map(str, present[:20])) + (", ..." if len(present) > 20 else "")
        raise InputError(
            f"the {noun}s in the {table.title} are {listed}; {shorten(value)} is not one"
        )
    return Transitions(entries == value, box.names, f"the entries of {noun} {value} {legend}")


def solve_sbox(
    table: SBox | Iterable[Any],
    *,
    output_bits: int | None = None,
    kind: Kind = "ddt",
    value: int | None = None,
    weighted: bool = False,
    bit_order: BitOrder | None = None,
    max_coefficient: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    start: Any = None,
) -> Result:
    """The fewest inequalities whose 0/1 solutions are the possible transitions of an S-box.

    The variables are the input's bits, then the output's, and then any weight variables. The
    support includes the zero transition.

    Args:
        table: The values S(0), S(1), ..., or an `SBox`.
        output_bits: The width of the outputs, if it is not that of the inputs.
        kind: "ddt" for differences, "lat" for linear masks, "bct" for boomerangs, "division" for
            division trails, or "monomial" for monomial prediction.
        value: Model the entries of this value (absolute value, in the LAT), not the support.
        weighted: Add a 0/1 variable `pV` for each value V of the table other than 0 and that of
            the zero transition, in increasing order. It is 1 exactly if the entry is ±V.
        bit_order: "msb" lists the most significant bit first, and "lsb" the least. The default is
            "msb", or the order of the `SBox`. In both, xi and yi are the bits of value 2^i.
        max_coefficient: Allow only integer coefficients of at most this size.
        method: As for `relco.solve`, but "auto" is always "cover".
        time_limit: Seconds. From 5 bits on the bounds may never meet, so give one.
        seed: The seed of the search.
        progress: Called with both bounds whenever one improves.
        start: A system to improve on.

    Returns:
        The bounds and the best system. If `weighted`, its `values` lists the values V, and its
        `objective` is -log2 of the transition's probability (in the LAT, absolute correlation).

    Raises:
        InputError: If the table is no S-box, or does not suit the model.
        LimitError: If the model has more than 18 variables.

    Examples:
        >>> result = solve_sbox([0, 1, 1, 1], output_bits=1, weighted=True)
        >>> result.value, result.relaxation.names
        (2, ('x1', 'x0', 'y0', 'p2'))
        >>> result.values, result.objective
        ((2,), (0.0, 0.0, 0.0, 1.0))
    """
    began, seconds = time.monotonic(), clock.as_seconds(time_limit)
    if isinstance(table, SBox):
        output_bits = table.output_bits if output_bits is None else output_bits
        bit_order = table.bit_order if bit_order is None else bit_order
        table = table.table
    box = SBox(table, output_bits=output_bits, bit_order="msb" if bit_order is None else bit_order)
    model = transitions(box, kind, value, weighted)
    if max_coefficient is not None:
        max_coefficient = as_integer(max_coefficient, "the largest coefficient", 1)
    X, Y = point_set(model.possible), point_set(~model.possible)
    result = solve_problem(
        Problem(X, Y, max_coefficient=max_coefficient),
        method="cover" if method == "auto" else method,
        time_limit=seconds and max(0.0, began + seconds - time.monotonic()),
        seed=seed,
        progress=progress,
        start=start,
        names=model.names,
    )
    system = result.relaxation
    if system is not None:
        system = replace(system, source=model.legend, objective=model.objective)
    return replace(result, relaxation=system, values=model.values)


def _weighted(
    entries: Array, names: tuple[str, ...], table: _Table, noun: str, legend: str
) -> Transitions:
    """The support, with each transition followed by the unit vector of its value, or by zeros."""
    certain = int(entries[0])
    values = tuple(v for v in np.unique(entries).tolist() if v not in (0, certain))
    if len(names) + len(values) > MAX_SBOX_BITS:
        raise LimitError(
            f"the weighted {table.title} needs {count(len(values), 'weight variable')} besides "
            f"{len(names)} bits, and the limit is {MAX_SBOX_BITS} in all; "
            "model one value at a time instead"
        )
    possible = np.zeros((len(entries), 1 << len(values)), bool)
    possible[:, 0] = entries == certain
    for i, value in enumerate(reversed(values)):
        possible[:, 1 << i] = entries == value
    return Transitions(
        possible.ravel(),
        (*names, *(f"p{value}" for value in values)),
        f"the weighted support {legend}; pV is 1 if the entry has the {noun} V, "
        f"and the objective is -log2 of the {table.measure}",
        values,
        (0.0,) * len(names) + tuple(math.log2(certain / value) for value in values),
    )


def _reversal(bits: int) -> Array:
    """For each number of so many bits, the number with those bits in reverse order."""
    return np.asarray(coordinates(np.arange(1 << bits), bits) @ (1 << np.arange(bits)))


def _entries(table: Any) -> tuple[int, ...]:
    if isinstance(table, str | Mapping | set | frozenset) or not isinstance(table, Iterable):
        raise InputError(f"an S-box is the list of its values in order, not {shorten(table)}")
    most = 1 << MAX_SBOX_BITS - 1
    entries = list(islice(table, most + 1))
    if len(entries) > most:
        raise LimitError(f"the S-box has more than {most:,} entries, which is the limit")
    if len(entries) < 2 or len(entries).bit_count() != 1:
        raise InputError(
            f"the length of an S-box is a power of two (2, 4, 8, 16, ...), not {len(entries)}"
        )
    return tuple(as_integer(entry, f"S({x})") for x, entry in enumerate(entries))
