"""Systems of linear inequalities and equations with exact coefficients."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, starmap
from math import gcd
from typing import TYPE_CHECKING, Any, TypeVar

from relco.errors import InputError
from relco.geometry.exact.numbers import as_integer, as_number, primitive
from relco.geometry.exact.surds import Number, Surd, format_number, to_sympy
from relco.geometry.points import Point, PointSet, as_rows, integer_array
from relco.geometry.systems import display, latex, relationals
from relco.geometry.systems import domain as variable_bounds
from relco.geometry.systems.lexicographic import LexicographicSystem
from relco.support.messages import shorten

if TYPE_CHECKING:
    from numpy.typing import NDArray

Vector = tuple[Number, ...]
Matrix = tuple[Vector, ...]
#: An integer inequality a·x <= b, as (a, b).
Row = tuple[Point, int]

_S = TypeVar("_S", "System", LexicographicSystem)

JSON_VERSION = 1


@dataclass(frozen=True, init=False, repr=False)
class System:
    """The inequalities A x <= b and the equations C x = f, over Q or Q(√2, √3, ...).

    Each row is scaled on entry, so a rational row is a row of coprime integers. `len` counts the
    inequalities, since equations are free.

    Attributes:
        within: The range in which the system claims to be a relaxation. None is all of Z^d.
        against: The finite set Y, if the system only claims to separate X from Y.
        source: The theorem or method that it comes from.
        established: How the claim was established; empty for a system that nothing has checked.
        names: The names of the variables.
        bounds: The least and the greatest value of each variable (None for no bound), if the rows
            describe X only inside such a box. They are not counted as rows. Written files and
            `add_to_model` carry them.
        partial: Whether the rows were checked against a finite Y that is not the rest of a box, so
            that they may admit other points.
        objective: The coefficients of a linear function to be minimised, if the model has one.
            They are floating-point numbers, and no claim about the system rests on them.
        derivation: The steps by which a construction proves its rows, as JSON data. `check` and
            `verify` replay them.

    Examples:
        >>> print(System([[-1, 0], [0, -1], ["1/2", "1/3"]], [0, 0, 1]))
        -x1 <= 0
        -x2 <= 0
        3 x1 + 2 x2 <= 6
    """

    A: Matrix
    b: Vector
    C: Matrix
    f: Vector
    dimension: int
    within: System | None
    against: PointSet | None = field(compare=False)
    source: str = field(compare=False)
    established: str = field(compare=False)
    names: tuple[str, ...] = field(compare=False)
    bounds: variable_bounds.Bounds | None = field(compare=False)
    partial: bool = field(compare=False)
    objective: tuple[float, ...] | None = field(compare=False)
    derivation: tuple[Mapping[str, Any], ...] | None = field(compare=False)

    def __init__(
        self,
        A: Iterable[Any],
        b: Iterable[Any],
        C: Iterable[Any] = (),
        f: Iterable[Any] = (),
        *,
        dimension: int | None = None,
        within: System | None = None,
        against: PointSet | None = None,
        source: str = "",
        established: str = "",
        names: Sequence[str] | None = None,
        bounds: variable_bounds.Bounds | None = None,
        partial: bool = False,
        objective: Iterable[float] | None = None,
        derivation: Sequence[Mapping[str, Any]] | None = None,
    ) -> None:
        left, equal = as_rows(A, "row"), as_rows(C, "row")
        if dimension is None:
            if not left and not equal:
                raise InputError("a system with no rows needs a dimension")
            dimension = len((left or equal)[0])
        if within is not None and within.dimension != dimension:
            raise InputError(f"the range has dimension {within.dimension}, not {dimension}")
        labels = tuple(f"x{j + 1}" for j in range(dimension)) if names is None else tuple(names)
        if not all(isinstance(label, str) and label for label in labels) or not (
            len(labels) == len(set(labels)) == dimension
        ):
            raise InputError(f"the system needs {dimension} different names for its variables")
        rows, sides = _scaled(left, b, dimension, "inequality")
        equations, values = _scaled(equal, f, dimension, "equation")
        vars(self).update(A=rows, b=sides, C=equations, f=values, dimension=dimension)
        vars(self).update(within=within, against=against, source=source, established=established)
        vars(self).update(
            bounds=variable_bounds.as_bounds(bounds, dimension), partial=bool(partial)
        )
        vars(self).update(names=labels, objective=_objective(objective, dimension))
        if not isinstance(derivation, list | tuple | None):
            raise InputError("a derivation is a list of steps")
        vars(self).update(derivation=None if derivation is None else tuple(derivation))

    def __len__(self) -> int:
        return len(self.A)

    def __bool__(self) -> bool:
        return True

    @cached_property
    def is_rational(self) -> bool:
        """Whether every coefficient is rational, and therefore an integer."""
        rows = (*self.A, self.b, *self.C, self.f)
        return not any(issubclass(kind, Surd) for kind in set(map(type, chain.from_iterable(rows))))

    @property
    def domain(self) -> str:
        """Where the system claims to be a relaxation, in words."""
        if self.against is not None:
            return f"X and the {len(self.against):,} points of Y"
        if self.within is not None:
            return f"the points of Z^{self.dimension} with {display.ranges(self.within)}"
        if self.partial:
            return "X and the points of a finite set Y"
        if self.bounds is not None:
            limits = display.bounds(self.bounds, self.names)
            return f"the points of Z^{self.dimension} with {limits}"
        return f"all of Z^{self.dimension}"

    def __contains__(self, point: Iterable[Any]) -> bool:
        """Whether a point satisfies every row. The range `within` plays no part."""
        values = tuple(map(as_number, point))
        if len(values) != self.dimension:
            raise InputError(f"the point has {len(values)} coordinates, not {self.dimension}")
        support = [(j, value) for j, value in enumerate(values) if value]
        return all(
            sum(row[j] * value for j, value in support) <= side for row, side in zip(self.A, self.b)
        ) and all(
            sum(row[j] * value for j, value in support) == side for row, side in zip(self.C, self.f)
        )

    def to_numpy(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Arrays (A, b) of the whole system as A x <= b, each equation as two inequalities.

        Nothing is rounded: the type is int64 where that is exact, and `object` otherwise.
        """
        import numpy as np

        equations = [(*row, side) for row, side in zip(self.C, self.f)]
        rows: list[Any] = [(*row, side) for row, side in zip(self.A, self.b)]
        rows += [*equations, *(tuple(-value for value in row) for row in equations)]
        if self.is_rational:
            matrix = integer_array(rows, self.dimension + 1)
        else:
            matrix = np.array(rows, dtype=object)
        return matrix[:, :-1].copy(), matrix[:, -1].copy()

    def to_sympy(self) -> tuple[Any, Any]:
        """The two arrays of `to_numpy` as sympy matrices."""
        import sympy

        A, b = self.to_numpy()
        return (
            sympy.Matrix(len(b), self.dimension, [to_sympy(value) for value in A.ravel().tolist()]),
            sympy.Matrix(len(b), 1, [to_sympy(value) for value in b.tolist()]),
        )

    def to_relationals(self) -> list[Any]:
        """One sympy relational a row, in integer symbols named after the variables."""
        import sympy

        symbols = [sympy.Symbol(name, integer=True) for name in self.names]
        rows = [
            relation(
                sympy.Add(*(to_sympy(a) * x for a, x in zip(row, symbols) if a)),
                to_sympy(side),
                evaluate=False,
            )
            for relation, rows, sides in ((sympy.Le, self.A, self.b), (sympy.Eq, self.C, self.f))
            for row, side in zip(rows, sides)
        ]
        return relationals.Relationals(rows, self.names)

    def to_latex(self) -> str:
        """The rows as a LaTeX `aligned` environment."""
        return latex.aligned(self)

    def to_json(self) -> dict[str, Any]:
        """The system as JSON data, with every coefficient a string."""
        return {
            "version": JSON_VERSION,
            "dimension": self.dimension,
            **_json_rows(self.A, self.b),
            "equations": _json_rows(self.C, self.f),
            "names": list(self.names),
            "within": None if self.within is None else _json_rows(self.within.A, self.within.b),
            "domain": self.domain,
            "source": self.source,
            "established": self.established,
            **variable_bounds.to_json(self),
            **({} if self.objective is None else {"objective": list(self.objective)}),
            **({} if self.derivation is None else {"derivation": list(self.derivation)}),
        }

    @classmethod
    def from_json(cls, data: Any) -> System:
        """Read what `to_json` wrote, or any object with the keys `A` and `b`."""
        if not isinstance(data, Mapping) or "A" not in data or "b" not in data:
            raise InputError('a system in JSON is an object with the keys "A" and "b"')
        as_integer(data.get("version", 1), "the format version", 1, JSON_VERSION)
        equations = data.get("equations") or {"A": [], "b": []}
        if not isinstance(equations, Mapping) or "A" not in equations or "b" not in equations:
            raise InputError('"equations" is an object with the keys "A" and "b"')
        names, dimension = data.get("names"), data.get("dimension")
        if not isinstance(names, list | None):
            raise InputError('"names" is a list of strings')
        system = cls(
            data["A"],
            data["b"],
            equations["A"],
            equations["b"],
            dimension=None if dimension is None else as_integer(dimension, "dimension", 1, 10**6),
            source=str(data.get("source") or ""),
            names=names,
            objective=data.get("objective"),
            derivation=data.get("derivation"),
            **variable_bounds.from_json(data),
        )
        within = data.get("within")
        if within is None:
            return system
        if not isinstance(within, Mapping):
            raise InputError('"within" is null or an object with the keys "A" and "b"')
        limits = cls(within.get("A", 0), within.get("b", 0), dimension=system.dimension)
        return replace(system, within=limits)

    def __str__(self) -> str:
        return "\n".join(display.lines(self)) or "(no constraints)"

    def __repr__(self) -> str:
        return display.summary(self)

    def _repr_latex_(self) -> str | None:
        return f"$${self.to_latex()}$$" if display.fits_on_a_page(self) else None


#: What users may pass as a system: a `System`, a `Result`, a pair (A, b), JSON data with the keys
#: "A" and "b", or sympy inequalities.
SystemLike = Any


def as_system(system: SystemLike, dimension: int | None = None) -> System:
    """A user's argument as a `System`.

    `dimension` is that of the set X that goes with it, if there is one. It tells how many
    variables there are where no row does.
    """
    if hasattr(system, "relaxation"):
        system = system.relaxation
        if system is None:
            raise InputError("the result has no system: its search was stopped before it had one")
    if isinstance(system, System):
        return system
    if isinstance(system, LexicographicSystem):
        raise InputError("a lexicographic system has no numeric rows; only `check` takes it")
    if isinstance(system, Mapping):
        return System.from_json(system)
    if relationals.is_symbolic(system):
        rows, equations, names = relationals.linear_rows(system, dimension)
        parts = [
            part
            for group in (rows, equations)
            for part in ([row[:-1] for row in group], [row[-1] for row in group])
        ]
        return System(*parts, dimension=len(names), names=names)
    if isinstance(system, tuple | list) and len(system) == 2:
        A = as_rows(system[0], "row")
        return System(A, system[1], dimension=None if A else dimension)
    raise InputError(
        "a system is a System, a Result, a pair (A, b), sympy inequalities or an object with "
        f'"A" and "b", not {shorten(system)}'
    )


def from_rows(
    rows: Iterable[Row], dimension: int, equations: Iterable[Row] = (), **labels: Any
) -> System:
    """A system from integer rows (a, b). `labels` are the keyword arguments of `System`."""
    left, equal = list(rows), list(equations)
    return System(
        [a for a, _ in left],
        [b for _, b in left],
        [a for a, _ in equal],
        [b for _, b in equal],
        dimension=dimension,
        **labels,
    )


def unscaled(rows: Sequence[Row], d: int, equations: Sequence[Row] = (), **labels: Any) -> System:
    """A system from rows that are tuples of coprime integers already, without a pass over them."""
    system = from_rows([], d, equations, **labels)
    vars(system).update(A=tuple(a for a, _ in rows), b=tuple(b for _, b in rows))
    return system


def labelled(system: _S, **labels: Any) -> _S:
    """A copy with other values of keyword arguments of `System`, such as `source` or `names`.

    Unlike `dataclasses.replace`, it does not scale every row again.
    """
    checked, other = System([], [], dimension=system.dimension, **labels), copy(system)
    vars(other).update({name: getattr(checked, name) for name in labels})
    return other


def integer_rows(system: System) -> tuple[list[Row], list[Row]]:
    """The inequalities and the equations of a rational system."""
    if not system.is_rational:
        raise InputError("this needs a system with rational coefficients")
    return list(zip(system.A, system.b)), list(zip(system.C, system.f))  # type: ignore[arg-type]


def _scaled(
    rows: list[tuple[Any, ...]], sides: Any, dimension: int, what: str
) -> tuple[Matrix, Vector]:
    if hasattr(sides, "ravel"):
        sides = sides.ravel().tolist()
    if isinstance(sides, str | bytes | Mapping) or not hasattr(sides, "__len__"):
        sides = list(sides) if hasattr(sides, "__next__") else None
    if sides is None or len(sides) != len(rows):
        raise InputError(f"expected a list of {len(rows)} right-hand sides, one for each {what}")
    are_integers = set(map(type, chain(sides, *rows))) <= {int}
    fit = set(map(len, rows)) <= {dimension}
    if are_integers and fit and set(map(gcd, sides, starmap(gcd, rows))) <= {1}:
        return tuple(rows), tuple(sides)
    scaled = []
    for index, (row, side) in enumerate(zip(rows, sides), 1):
        if len(row) != dimension:
            raise InputError(f"{what} {index} has {len(row)} coefficients, not {dimension}")
        try:
            scaled.append(primitive(map(as_number, (*row, side))))
        except InputError as error:
            raise type(error)(f"{what} {index}: {error}") from None
    return tuple(row[:-1] for row in scaled), tuple(row[-1] for row in scaled)


def _json_rows(rows: Matrix, sides: Vector) -> dict[str, Any]:
    return {
        "A": [list(map(format_number, row)) for row in rows],
        "b": list(map(format_number, sides)),
    }


def _objective(costs: Any, dimension: int) -> tuple[float, ...] | None:
    if costs is None:
        return None
    try:
        values = () if isinstance(costs, str) else tuple(map(float, costs))
    except (TypeError, ValueError, OverflowError):
        values = ()
    if len(values) != dimension or not all(map(math.isfinite, values)):
        raise InputError(f"the objective is a list of {dimension} numbers, one for each variable")
    return values
