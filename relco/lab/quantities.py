"""The quantities that conjectures speak of. One that is not known exactly is an `Estimate`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import relco
from relco.errors import Undecided
from relco.geometry.arguments import as_points
from relco.geometry.observer_sets.observers import DEFAULT_RADIUS, observers
from relco.geometry.points import Points, PointSet
from relco.geometry.polyhedra.hull import facets
from relco.geometry.polyhedra.reduction import reduce
from relco.proofs.result import Result, recording

_evidence: ContextVar[Evidence | None] = ContextVar("evidence", default=None)


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A number of which only bounds are known. A comparison that they leave open is `Undecided`.

    Attributes:
        lower: The number is at least this.
        upper: The number is at most this. It is infinite if no bound is known.

    Examples:
        >>> Estimate(4, 6) + 1 >= 5, Estimate(4, 6) == 7
        (True, False)
        >>> Estimate(4, 6) == 5
        Traceback (most recent call last):
        relco.errors.Undecided: 4..6 == 5 is undecided
    """

    lower: float
    upper: float

    @property
    def value(self) -> float | None:
        """The number if the bounds meet, and otherwise None."""
        return self.lower if self.lower == self.upper else None

    def __add__(self, other: Estimate | float) -> Estimate:
        low, high = ends(other)
        return Estimate(self.lower + low, self.upper + high)

    def __neg__(self) -> Estimate:
        return Estimate(-self.upper, -self.lower)

    def __sub__(self, other: Estimate | float) -> Estimate:
        return self + -other

    def __rsub__(self, other: float) -> Estimate:
        return -self + other

    def __mul__(self, other: Estimate | float) -> Estimate:
        products = [a * b if a and b else 0 for a in ends(self) for b in ends(other)]
        return Estimate(min(products), max(products))

    __radd__ = __add__
    __rmul__ = __mul__

    def __le__(self, other: Estimate | float) -> bool:
        low, high = ends(other)
        return self._decide("<=", other, self.upper <= low, self.lower > high)

    def __lt__(self, other: Estimate | float) -> bool:
        low, high = ends(other)
        return self._decide("<", other, self.upper < low, self.lower >= high)

    def __ge__(self, other: Estimate | float) -> bool:
        return not self < other

    def __gt__(self, other: Estimate | float) -> bool:
        return not self <= other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Estimate | Result | Real):
            return NotImplemented
        low, high = ends(other)
        same = self.lower == self.upper == low == high
        return self._decide("==", other, same, self.upper < low or self.lower > high)

    def __bool__(self) -> bool:
        return self != 0

    def _needs_value(self, *_: object) -> Any:
        raise Undecided(f"this needs the exact value, and only {self!r} is known")

    __index__ = __float__ = __hash__ = __abs__ = __pow__ = __rpow__ = _needs_value
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = __truediv__ = __rtruediv__ = _needs_value

    def __repr__(self) -> str:
        return f"{self.lower}..{self.upper}"

    def _decide(self, relation: str, other: object, surely: bool, surely_not: bool) -> bool:
        if not surely and not surely_not:
            raise Undecided(f"{self!r} {relation} {other!r} is undecided")
        return surely


def ends(value: Any) -> tuple[Any, Any]:
    """The bounds of an estimate, of a result or of a number."""
    if isinstance(value, Result):
        return value.lower, math.inf if value.upper is None else value.upper
    return (value.lower, value.upper) if isinstance(value, Estimate) else (value, value)


def between(lower: float, upper: float | None) -> int | Estimate:
    """The number if the bounds meet, and otherwise their interval. None is no bound."""
    return int(lower) if lower == upper else Estimate(lower, math.inf if upper is None else upper)


@dataclass
class Evidence:
    """The searches made for one case of a conjecture.

    Attributes:
        cited: The results of `rc`, which a counterexample keeps. Their bounds need not have met.
        solved: The closed results of searches without options, so that none is made twice.
    """

    cited: list[Result] = field(default_factory=list)
    solved: dict[PointSet, Result] = field(default_factory=dict)


@contextmanager
def collecting(evidence: Evidence) -> Iterator[None]:
    """Enter the searches that this module makes during the block in `evidence`."""
    token = _evidence.set(evidence)
    try:
        yield
    finally:
        _evidence.reset(token)


def rc(X: Points, against: Any = None, **options: Any) -> int | Estimate:
    """The value of `relco.solve`, or its interval. A counterexample keeps the certificate.

    Args:
        X: The points, or the name of a set.
        against: The finite set Y for rc(X, Y). By default X is separated from the whole lattice.
        **options: The other arguments of `relco.solve`.

    Returns:
        An integer if the value is proved, and otherwise an `Estimate`.

    Raises:
        InputError: As `relco.solve` does.
        KeyboardInterrupt: On Ctrl-C, so that it ends a loop over many sets.

    Examples:
        >>> rc([(0, 0), (1, 0), (0, 1), (1, 1)])
        3
    """
    result = solved(X, against, **options)
    evidence = _evidence.get()
    if evidence is not None and not any(result is other for other in evidence.cited):
        evidence.cited.append(result)
    return between(result.lower, result.upper)


def rc_box(X: Points, *, time_limit: float | None = None) -> int | Estimate:
    """rc_□(X), the greatest rc(X, Y) for a finite Y, as far as `relco.bounds.bounds` shows it.

    Args:
        X: A lattice-convex set.
        time_limit: Seconds, as for `bounds`.

    Returns:
        The value, or an `Estimate` if the bounds differ.

    Examples:
        >>> rc_box("simplex:4")
        4
    """
    found = relco.bounds.bounds(X, time_limit=time_limit).rc_box
    return between(found.lower, found.upper)


def solved(X: Points, against: Any = None, **options: Any) -> Result:
    """`relco.solve` for a caller that takes care of open intervals, and that Ctrl-C should end."""
    X, evidence = as_points(X), _evidence.get()
    known = evidence.solved if evidence is not None and against is None and not options else {}
    if X in known:
        return known[X]
    with recording():
        result = relco.solve(X, against, **options).raise_if_interrupted()
    if result.value is not None:
        known[X] = result
    return result


def hiding_number(X: Points, *, radius: int = DEFAULT_RADIUS) -> int | Estimate:
    """H(X), the size of a largest hiding set of a lattice-convex set.

    It is exact if X has dimension at most 2, meets every class modulo 2 or has an interior lattice
    point. Otherwise it lies between the largest hiding set within `radius` of X and rc(X).

    Args:
        X: The points, or the name of a set.
        radius: The l1-distance from X to search, where the observers are not known to be finite.

    Returns:
        An integer if the value is proved, and otherwise an `Estimate`.

    Raises:
        InputError: If X is not lattice-convex.
        LimitError: If there are too many points to search.

    References:
        Averkov, Hojny and Schymura, Lemma 6.

    Examples:
        >>> hiding_number([(0, 0), (1, 0), (0, 1), (1, 1)])
        2
        >>> hiding_number([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
        3..4
    """
    X = as_points(X)
    found, largest = hiding_set(X, radius)
    return len(found) if largest else between(len(found), solved(X).upper)


def hiding_set(X: Points, radius: int) -> tuple[PointSet, bool]:
    """A hiding set, and whether it is proved to be a largest one."""
    from relco.bounds.hiding.sets import maximum_hiding_set
    from relco.search.plane import solve_polygon

    reduction = reduce(X)
    flat, d = reduction.points, as_points(X).dimension
    if flat.dimension == 0:
        return PointSet([], d), True
    if flat.dimension == 2:
        found, largest = PointSet(solve_polygon(flat).hiding_set), True
    else:
        near = observers(flat)
        largest = near.complete
        found = maximum_hiding_set(flat, near if largest else observers(flat, radius=radius))
    return PointSet(map(reduction.lift, found), d), largest


def facet_count(X: Points) -> int:
    """The number of facets of conv(X).

    Args:
        X: The points, or the name of a set.

    Returns:
        The number of facets within the affine hull, so that equations are not counted.

    Raises:
        InputError: If X is empty or malformed.

    Examples:
        >>> facet_count([(0, 0), (1, 0), (0, 1), (1, 1)])
        4
    """
    return len(facets(as_points(X)))
