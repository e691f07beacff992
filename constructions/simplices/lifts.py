"""Relaxations of a simplex that lift a set of lattice points by one real coordinate.

The manual's page "The simplex with irrational rows" has the theorem. A form is a tuple of its
constant and its coefficients.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import isqrt, lcm
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz

from relco.constructions.justification import require
from relco.errors import InputError, LimitError
from relco.geometry.arguments import as_points
from relco.geometry.exact.linear_algebra import rank
from relco.geometry.exact.numbers import as_number
from relco.geometry.exact.surds import Surd, sqrt
from relco.geometry.points import Point, Points, PointSet, format_point
from relco.geometry.polyhedra.hull import lattice_points
from relco.geometry.systems.system import System
from relco.proofs.check import check
from relco.support import clock

MAX_LIFTED_POINTS = 200

#: Rows h with h·λ <= 0, in barycentric coordinates λ.
Block = list[list[Any]]
Forms = Sequence[Sequence[Any]]


class Lift(NamedTuple):
    """Integer forms that satisfy the three conditions, and how many points they have."""

    vertices: int
    lower: Forms
    upper: Forms

    @property
    def rows(self) -> int:
        """The number of inequalities."""
        return len(self.lower) + len(self.upper)

    def points(self) -> PointSet:
        """P, the integer solutions of "each lower form is at most each upper form"."""
        return lattice_points(between(self.lower, self.upper))


#: The first is a bipyramid round the cube. The others are results of the search for lifts.
KNOWN_LIFTS = [
    Lift(8, [(0, 0, 0, 0), (5, -4, -4, -4)], [(5, -4, 0, -1), (5, -1, -4, 0), (5, 0, -1, -4)]),
    Lift(
        14,
        [(0, 0, 0, 0, 0), (-9, 5, 5, -1, 8), (-7, -2, 6, 4, 6)],
        [(3, -1, 6, -2, 2), (3, -2, 0, 0, 8), (-5, 5, 5, 5, 5)],
    ),
    Lift(
        18,
        [(0, 0, 0, 0, 0, 0), (-2, -11, 6, 0, 11, 10), (-1, -14, -2, 8, 12, 10)],
        [
            (12, -10, -2, 1, 17, 4),
            (0, -9, 10, 9, 9, 9),
            (1, -2, 2, 2, 3, 19),
            (24, -22, -1, -1, 4, 2),
        ],
    ),
    Lift(
        22,
        [
            (0, 0, 0, 0, 0, 0, 0),
            (121, -348, -119, -356, 234, -138, 122),
            (-842, -843, -347, 1046, -835, 989, 55),
            (-176, 93, -316, 191, -17, 191, 228),
        ],
        [
            (256, 17, -254, 14, -3, -2, -11),
            (131, 96, 0, 193, -324, 185, 226),
            (121, -110, -117, 83, -3, 26, 122),
            (265, -265, -260, -5, 268, 1099, 0),
        ],
    ),
]


def lifted_simplex(
    P: Points, lower: Iterable[Iterable[Any]], upper: Iterable[Iterable[Any]]
) -> System:
    """A relaxation of Δ_(n-1), for n points P of Z^a, with one inequality for each form.

    The forms f_i of `lower` and g_j of `upper` must satisfy three conditions:

    1. The integer solutions of f_i <= g_j, for all i and j, are exactly P.
    2. At each point of P the greatest f_i equals the least g_j. Call that value h.
    3. The points of P at which any one form equals h are affinely independent.

    Args:
        P: The points, at most 200.
        lower: Rational forms, each as its constant and then its a coefficients.
        upper: The same.

    Returns:
        The relaxation. Its entries have a square root for each point but a + 2.

    Raises:
        InputError: If a condition fails. The message names a point or a form that shows it.

    References:
        The method is that of Aprile, Averkov, Di Summa and Hojny for Δ_5. This form of it is our
        own, and is unrefereed.

    Examples:
        >>> lower = [(0, 0, 0, 0), (5, -4, -4, -4)]
        >>> upper = [(5, -4, 0, -1), (5, -1, -4, 0), (5, 0, -1, -4)]
        >>> system = lifted_simplex("cube:3", lower, upper)
        >>> len(system), system.dimension
        (5, 7)
    """
    points = as_points(P, "P")
    if not 2 <= len(points) <= MAX_LIFTED_POINTS:
        raise LimitError(f"P must have from 2 to {MAX_LIFTED_POINTS} points")
    given = [
        _forms(forms, name, points.dimension)
        for forms, name in ((lower, "lower"), (upper, "upper"))
    ]
    scale = lcm(*(value.denominator for forms in given for form in forms for value in form))
    f, g = ([[int(value * scale) for value in form] for form in forms] for forms in given)
    established = "by the theorem on lifts, with its conditions checked exactly"
    return affine(lifted_block(points, f, g), source="a lift", established=established)


def lifted_block(P: PointSet, lower: Forms, upper: Forms) -> Block:
    """The rows f_i(x) <= y <= g_j(x), where x = Σ λ_p p and y = Σ λ_p h(p), once h has moved."""
    h = _heights(P, lower, upper)
    kept: list[Point] = []
    shifts: dict[Point, Any] = {}
    roots = fractional_roots()
    for p in P:
        is_kept = rank([*kept, (1, *p, h[p])]) > len(kept)
        kept += [(1, *p, h[p])] * is_kept
        shifts[p] = 0 if is_kept else next(roots)
    changes = [
        [_change(f, name, i, h, shifts) for i, f in enumerate(forms, 1)]
        for name, forms in (("lower", lower), ("upper", upper))
    ]
    # By the theorem every small enough ε serves. The largest that does has the shortest entries.
    for epsilon in (Fraction(1, 4**k) for k in count()):
        clock.tick()
        f, g = (
            [[a + epsilon * b for a, b in zip(*pair)] for pair in zip(forms, moves)]
            for forms, moves in zip((lower, upper), changes)
        )
        y = [h[p] + epsilon * shifts[p] for p in P]
        block = [[_at(form, p) - v for p, v in zip(P, y)] for form in f]
        block += [[v - _at(form, p) for p, v in zip(P, y)] for form in g]
        if all(value <= 0 for row in block for value in row) and check(P, between(f, g)).valid:
            require(
                all(0 in column[: len(f)] and 0 in column[len(f) :] for column in zip(*block)),
                "the forms follow h",
            )
            return block
    raise AssertionError


def between(lower: Forms, upper: Forms) -> System:
    """The inequalities f_i <= g_j."""
    gaps = [[a - b for a, b in zip(f, g)] for f in lower for g in upper]
    return System([gap[1:] for gap in gaps], [-gap[0] for gap in gaps])


def affine(block: Block, **labels: Any) -> System:
    """A block in the coordinates of Δ_d: λ_0 = 1 - Σ x_j and λ_j = x_j."""
    left = [[value - h[0] for value in h[1:]] if h[0] else h[1:] for h in block]
    return System(left, [-h[0] for h in block], **labels)


def fractional_roots() -> Iterator[Any]:
    """√q - ⌊√q⌋ for the primes q. With 1 they are linearly independent over Q."""
    return (sqrt(q) - isqrt(q) for q in count(2) if fmpz(q).is_prime())


def _forms(given: Iterable[Iterable[Any]], name: str, a: int) -> list[list[Fraction]]:
    try:
        forms = [list(map(as_number, form)) for form in given]
    except TypeError:
        raise InputError(f"{name} is a list of forms, each a list of numbers") from None
    for i, form in enumerate(forms or [[]], 1):
        if len(form) != a + 1 or any(isinstance(value, Surd) for value in form):
            raise InputError(f"{name} form {i} needs a rational constant and {a} coefficients")
    return [[Fraction(value) for value in form if not isinstance(value, Surd)] for form in forms]


def _at(form: Sequence[Any], p: Point) -> Any:
    return sum((a * x for a, x in zip(form[1:], p) if x), form[0])


def _heights(P: PointSet, lower: Forms, upper: Forms) -> dict[Point, int]:
    """The function h, after the test of conditions 1 and 2."""
    if not (verdict := check(P, between(lower, upper))).valid:
        raise InputError(f"condition 1 fails, with P as X: {verdict.reason}")
    h = {p: max(_at(f, p) for f in lower) for p in P}
    for p in P:
        if h[p] != min(_at(g, p) for g in upper):
            raise InputError(f"condition 2 fails: the forms leave a gap at {format_point(p)}")
    return h


def _change(
    form: Sequence[int], name: str, number: int, h: dict[Point, int], shifts: dict[Point, Any]
) -> list[Any]:
    """The form of least norm that equals the shift at each point where the given one equals h."""
    touched = [p for p in h if _at(form, p) == h[p]]
    if not touched:
        return [0] * len(form)
    rows = [(1, *p) for p in touched]
    if rank(rows) < len(rows):
        points = ", ".join(map(format_point, touched[: len(form) + 1]))
        raise InputError(f"condition 3 fails: {name} form {number} equals h at {points}")
    M = fmpq_mat(rows)
    inverse = (M.transpose() * (M * M.transpose()).inv()).tolist()
    return [
        sum(Fraction(int(w.p), int(w.q)) * shifts[p] for w, p in zip(row, touched))
        for row in inverse
    ]
