"""Deciding whether the integer solutions of a system are exactly X.

A system's `source` and `established` are never read. Its derivation is replayed step by step, and
one that fails is ignored.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any

from relco.errors import InputError, LimitError, Undecided
from relco.geometry.arguments import as_points, as_set
from relco.geometry.descriptions import Description
from relco.geometry.enumeration import box_scan
from relco.geometry.enumeration.solutions import ray, solutions, solutions_outside
from relco.geometry.exact.numbers import as_integer
from relco.geometry.linear_programs.tableau import combine
from relco.geometry.neighbourhood import Against, as_against, outside
from relco.geometry.points import Point, Points, PointSet, format_point
from relco.geometry.polyhedra.hull import facets, hull_points, hull_progressions
from relco.geometry.systems import display
from relco.geometry.systems.domain import range_rows
from relco.geometry.systems.lexicographic import LexicographicSystem, as_lexicographic
from relco.geometry.systems.system import System, SystemLike, as_system, from_rows, integer_rows
from relco.proofs.lemmas.derivation import replay, states
from relco.proofs.lexicographic import counterexample
from relco.proofs.problem import Rejected
from relco.proofs.result import note_undecided
from relco.support import clock
from relco.support.arguments import require_at_most_one
from relco.support.messages import count

# A hull with more lattice points than this is compared through its facets instead.
_MOST_LISTED = 2000
# Up to this dimension {0,1}^d is scanned. Beyond it, it is searched as any polytope is.
_MOST_SCANNED_BITS = 22
# A larger box B_t is searched in the same way, and so may have any size.
_LARGEST_LISTED_BOX = 500_000


@dataclass(frozen=True, repr=False)
class Verdict:
    """The answer of `check`.

    Its truth value is `valid`. An undecided verdict has none, so that it never reads as a no.

    Attributes:
        valid: True or False, or None if the question was not decided.
        witness: If `valid` is False, a point of X that is cut off or a solution outside X.
        reason: The answer in words, with the range in which it holds.
    """

    valid: bool | None
    witness: Point | None
    reason: str

    def __post_init__(self) -> None:
        if self.valid is None:
            note_undecided()

    def __bool__(self) -> bool:
        if self.valid is None:
            raise InputError(f"the verdict is neither true nor false: {self.reason}")
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """The verdict as JSON data."""
        witness = None if self.witness is None else list(self.witness)
        return {"valid": self.valid, "witness": witness, "reason": self.reason}

    def __str__(self) -> str:
        word = {True: "valid", False: "invalid", None: "undecided"}[self.valid]
        return f"{word}: {self.reason}"

    def __repr__(self) -> str:
        return f"<Verdict {self}>"


def _out_of_time() -> Verdict:
    return Verdict(None, None, "the time limit was reached before a proof or a witness")


def check(
    X: Points,
    system: SystemLike,
    *,
    against: Against = None,
    radius: int | None = None,
    box: int | None = None,
    hull: bool = False,
    time_limit: float | None = None,
) -> Verdict:
    """Decide exactly whether the integer solutions of a system are X.

    The system may have equations, redundant rows and square roots, and may be empty or unbounded.
    If it carries a range (`within`, or `bounds` from a file), only solutions in that range count,
    and the verdict says so. A system that carries a derivation for X is decided by replaying that.
    Without one, a described set that is too large to list may be left undecided.

    Args:
        X: The points, or a name such as "cube:3".
        system: A `System`, a `Result`, a pair (A, b) for A x <= b, sympy inequalities, JSON data
            with the keys "A" and "b", or a `LexicographicSystem`.
        against: Count only solutions among these points, or with "binary" in {0,1}^d.
        radius: Count only solutions within this l1-distance of X.
        box: Count only solutions in the box {-t, ..., t}^d for this t.
        hull: Let X stand for all lattice points of its convex hull, however many they are.
        time_limit: Seconds until the verdict is "undecided". By default there is no limit.

    Returns:
        The verdict, with a witness if the answer is no.

    Raises:
        InputError: If an argument is malformed, or X and the system differ in dimension.

    Examples:
        >>> triangle = [(0, 0), (1, 0), (0, 1)]
        >>> check(triangle, ([[-1, 0], [0, -1], [2, 3]], [0, 0, 3]))
        <Verdict valid: the solutions in Z^2 are exactly the 3 points of X>
        >>> check(triangle, ([[-1, 0], [0, -1], [2, 3]], [0, 0, 4]))
        <Verdict invalid: (2, 0) satisfies the system but is not in X>
    """
    with clock.limit(clock.as_seconds(time_limit)):
        require_at_most_one(against=against, radius=radius, box=box)
        given = None if _is_empty(X) else as_set(X)
        dimension = None if given is None else given.dimension
        rows: System | LexicographicSystem | None = as_lexicographic(system)
        rows = as_system(system, dimension) if rows is None else rows
        is_plain = against is None and radius is None and box is None and not hull
        if is_plain and given is not None and isinstance(rows, System):
            try:
                if (verdict := _without_listing(given, rows)) is not None:
                    return verdict
            except clock.OutOfTime:
                return _out_of_time()
        return _check(None if given is None else as_points(given), rows, against, radius, box, hull)


def enumerate_step(X: PointSet, system: System) -> None:
    """Decide the `enumerated` step of a derivation. It raises `Rejected` or `Undecided`."""
    verdict = _check(X, system, None, None, None, False)
    if not verdict.valid:
        clock.tick()
        raise (Undecided if verdict.valid is None else Rejected)(verdict.reason)


def _without_listing(X: Description | PointSet, system: System) -> Verdict | None:
    """The verdict from a derivation or, for a set that cannot be listed, from a few points."""
    if system.dimension != X.dimension or system.within is not None:
        return None
    if system.derivation is not None and system.bounds is None:
        with suppress(Rejected, Undecided, LimitError):
            claim = replay(system.derivation, enumerate_step)
            same = claim.set == X if isinstance(X, Description) else claim.set.few(len(X)) == X
            if same and states(claim, system):
                exactly = (
                    "X" if isinstance(X, Description) else f"the {count(len(X), 'point')} of X"
                )
                reason = f"the solutions in Z^{X.dimension} are exactly {exactly}"
                return Verdict(True, None, f"{reason}, by the system's derivation")
    if not isinstance(X, Description):
        return None
    try:
        X.listed()
    except LimitError as error:
        points = X.independent_points()
        near = [
            (*x[:j], x[j] + s, *x[j + 1 :])
            for x in points[:1]
            for j in range(len(x))
            for s in (1, -1)
        ]
        for x, inside in box_scan.membership([*points, *near], system):
            if not inside and x in X:
                return Verdict(
                    False, x, f"{format_point(x)} is in X but violates {_violated(x, system)}"
                )
            if inside and x not in X and not range_rows(system):
                return Verdict(False, x, f"{format_point(x)} satisfies the system but is not in X")
        return Verdict(None, None, f"the system has no derivation for X, and {error}")
    return None


def _check(
    X: PointSet | None,
    system: System | LexicographicSystem,
    against: Against,
    radius: int | None,
    box: int | None,
    hull: bool,
) -> Verdict:
    d = system.dimension
    X = as_points([], "X", d) if X is None else X
    if X.dimension != d:
        raise InputError(
            f"X has dimension {X.dimension}, but the system has {count(d, 'variable')}"
        )
    Y = as_against(against, d)
    limits = system.within if isinstance(system, System) else None
    if box is not None and _is_large(t := as_integer(box, "the box", 0), d):
        cube = from_rows(box_scan.box_rows([range(-t, t + 1)] * d), d, names=system.names)
        limits = cube if limits is None else _joined(cube, limits)
    elif radius is not None or box is not None:
        try:
            inside = hull_points(X) if hull and radius is not None else X
            Y = outside(inside, radius=radius, box=box)
        except clock.OutOfTime:
            return _out_of_time()
    elif Y is None and isinstance(system, System):
        limits = _range_with_bounds(system)
    hull = hull and len(X) > 1
    try:
        if isinstance(system, System):
            fault = _counterexample(X, system, Y, hull, limits)
        else:
            fault = counterexample(X, system, Y, hull, integer_rows(limits)[0] if limits else [])
    except clock.OutOfTime:
        return _out_of_time()
    except LimitError as error:
        return Verdict(None, None, str(error))
    return Verdict(False, *fault) if fault else Verdict(True, None, _claim(X, Y, hull, limits))


def _is_large(t: int, d: int) -> bool:
    """Whether the box {-t, ..., t}^d is better searched as a polytope than listed."""
    return bool((2 * t + 1) ** min(d, 30) > _LARGEST_LISTED_BOX)


def _range_with_bounds(system: System) -> System | None:
    """The range in which a system is checked: `within`, and the bounds that came with its file."""
    rows = [] if system.bounds is None or system.against is not None else range_rows(system)
    if not rows:
        return system.within
    A, b = zip(*rows)
    return System(A, b, names=system.names)


def _is_empty(X: Any) -> bool:
    return isinstance(X, list | tuple | Set | PointSet) and not X


def _counterexample(
    X: PointSet, system: System, Y: PointSet | str | None, hull: bool, limits: System | None
) -> tuple[Point, str] | None:
    """A point of X that is cut off, or another solution within the limits, and that in words."""
    for point, inside in box_scan.membership(X.points, system):
        if not inside:
            return point, f"{format_point(point)} is in X but violates {_violated(point, system)}"
    region = system if limits is None else _joined(system, limits)
    listed = _listed(X) if hull else X
    if listed is None:
        witness = next(_beyond_hull(X, region, Y), None)
    elif Y is None:
        witness = next(iter(solutions_outside(listed, region, 1)), None)
    else:
        witness = next((point for point in _solutions(region, Y) if point not in listed), None)
    if witness is None:
        return None
    return witness, f"{format_point(witness)} satisfies the system but is not in X"


def _claim(X: PointSet, Y: PointSet | str | None, hull: bool, limits: System | None) -> str:
    """What a valid verdict says, with the range in which it holds."""
    what = "the lattice points of conv(X)" if hull else f"the {count(len(X), 'point')} of X"
    if len(X) < 2:
        what = "the point of X" if X else "the empty set X"
    if Y is None and limits is None:
        return f"the solutions in Z^{X.dimension} are exactly {what}"
    where = "Y" if isinstance(Y, PointSet) else f"{'{0,1}' if Y else 'Z'}^{X.dimension}"
    within = "" if limits is None else f" with {display.ranges(limits)}"
    return f"the system holds on {what} and at no other point of {where}{within}"


def _violated(point: Point, system: System) -> str:
    broken = chain(
        (f"inequality {i}" for i, a, b in _numbered(system.A, system.b) if combine(a, point) > b),
        (f"equation {i}" for i, a, b in _numbered(system.C, system.f) if combine(a, point) != b),
    )
    return next(broken)


def _numbered(rows: Sequence[Any], sides: Sequence[Any]) -> Iterable[tuple[int, Any, Any]]:
    return zip(range(1, len(rows) + 1), rows, sides)


def _joined(first: System, second: System) -> System:
    parts = (first.A + second.A, first.b + second.b, first.C + second.C, first.f + second.f)
    return System(*parts, dimension=first.dimension, names=first.names)


def _solutions(system: System, Y: PointSet | str) -> Iterator[Point]:
    """The solutions among the points of Y, or in {0,1}^d."""
    if isinstance(Y, PointSet):
        return (point for point, inside in box_scan.membership(Y.points, system) if inside)
    cube = [range(2)] * system.dimension
    if system.is_rational and system.dimension <= _MOST_SCANNED_BITS:
        return box_scan.scan(box_scan.as_inequalities(*integer_rows(system)), cube)
    return solutions(_joined(system, from_rows(box_scan.box_rows(cube), system.dimension)))


def _listed(X: PointSet) -> PointSet | None:
    """The lattice points of conv(X), if listing them beats a search beyond each facet."""
    if X.dimension <= 2:
        return None
    found: list[Point] = []
    for line in hull_progressions(X):
        if len(found) + line.length > _MOST_LISTED + 4 * len(X):
            return None
        found += line.points()
    return PointSet(found)


def _beyond_hull(X: PointSet, system: System, Y: PointSet | str | None) -> Iterator[Point]:
    """Solutions outside conv(X). Each lies at least one lattice layer beyond some facet."""
    hull, d = facets(X), X.dimension
    if isinstance(Y, PointSet):
        kept = list(_solutions(system, Y))
        yield from (point for point, inside in box_scan.membership(kept, hull) if not inside)
        return
    if Y is None and system.is_rational and (step := ray(system)):
        times = 1 + min((max(c) - min(c)) // abs(s) for c, s in zip(zip(*X), step) if s)
        far = tuple(value + times * s for value, s in zip(X[0], step))
        # X[0] may lie outside the range of the system.
        if far in system:
            yield far
    for a, b in box_scan.as_inequalities(*integer_rows(hull)):
        beyond = _joined(system, from_rows([(tuple(-value for value in a), -b - 1)], d))
        yield from solutions(beyond, X[0]) if Y is None else _solutions(beyond, Y)
