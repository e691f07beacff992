"""Sets of lattice width one in Z^3: the three cases in the proof of Conjecture 10.

The manual's page "A proof of Conjecture 10" has the notation. A row is a form that is >= 0 on X.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count, product
from math import ceil, gcd, lcm
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz_mat

from relco.bounds.invariants import Invariants
from relco.bounds.plane import by_polygon
from relco.geometry.descriptions import Form, Image, Solutions
from relco.geometry.descriptions.forms import combination
from relco.geometry.descriptions.span import independent_subset
from relco.geometry.exact.linear_algebra import entries
from relco.geometry.observer_sets.observers import observers
from relco.geometry.points import Point, PointSet, dot
from relco.geometry.systems.system import Row, from_rows, integer_rows
from relco.proofs.check import check


class Frame(NamedTuple):
    """Unimodular coordinates x, y and z, as forms in the given ones."""

    x: Form
    y: Form
    z: Form

    def __call__(self, point: Point) -> Point:
        return tuple(form(point) for form in self)

    @property
    def inverse(self) -> Frame:
        """The given coordinates, as forms in these."""
        return Frame(*Image(Solutions([(0, 1)] * 3), self).inverse)

    def row(self, *coefficients: Any) -> Row:
        """The row a x + b y + c z + constant >= 0, with rational entries, in given coordinates."""
        scale = lcm(*(Fraction(value).denominator for value in coefficients))
        *factors, constant = (int(value * scale) for value in coefficients)
        return combination(*zip(factors, self), constant=constant).row(3)


def thin_directions(X: PointSet) -> list[Form]:
    """The integer forms with just the values 0 and 1 on a full-dimensional X, one a direction."""
    origin, *others = independent_subset(X.points, 4)
    inverse = fmpq_mat([[a - b for a, b in zip(x, origin)] for x in others]).inv()
    found = []
    for values in (values for values in product((-1, 0, 1), repeat=3) if values > (0, 0, 0)):
        normal = (inverse * fmpq_mat(3, 1, values)).entries()
        if all(value.q == 1 for value in normal):
            c = [int(value.p) for value in normal]
            if len(levels := {dot(c, x) for x in X}) == 2 and max(levels) - min(levels) == 1:
                found.append(Form.of(enumerate(c), -min(levels)))
    return found


def explicit_rows(X: PointSet) -> list[Row] | None:
    """An optimal relaxation in Case 1 or Case 2, for a lattice-convex X of dimension 3 in Z^3."""
    directions = thin_directions(X)
    if len(directions) > 1:
        return _over_a_square(X, Frame(*_completed(directions[:2], 3)))
    if directions:
        frame, A, S = _levels(X, directions[0])
        if len(S) == 1:
            return _under_a_point(frame, A)
    return None


def _completed(forms: Sequence[Form], d: int) -> list[Form]:
    """Unimodular coordinates of Z^d that end with these forms."""
    columns = [(-form).row(d)[0] for form in forms]
    matrix = fmpz_mat(
        [[*(c[i] for c in columns), *(int(i == j) for j in range(d))] for i in range(d)]
    )
    transform = fmpq_mat([row[len(forms) :] for row in entries(matrix.hnf())])
    rows = transform.inv().transpose().tolist()[len(forms) :]
    return [*(Form.of(enumerate(int(value.p) for value in row)) for row in rows), *forms]


def _levels(X: PointSet, z: Form) -> tuple[Frame, PointSet, PointSet]:
    """Coordinates with A at z = 0 and S at z = 1, where dim A >= dim S and S starts at 0."""
    x, y, _ = _completed([z], 3)
    A, S = (PointSet((x(p), y(p)) for p in X if z(p) == level) for level in (0, 1))
    if A.affine_dimension < S.affine_dimension:
        A, S, z = S, A, combination((-1, z), constant=1)
    x, y = (combination((1, f), (-start, z)) for f, start in zip((x, y), S[0]))
    return Frame(x, y, z), A, PointSet((a - S[0][0], b - S[0][1]) for a, b in S)


def _over_a_square(X: PointSet, frame: Frame) -> list[Row]:
    fibres: dict[Point, list[int]] = {}
    for x, *corner in (frame(point) for point in X):
        fibres.setdefault(tuple(corner), []).append(x)
    corners = list(product((0, 1), repeat=2))
    low = {c: min(fibres.get(c, [1])) for c in corners}
    high = {c: max(fibres.get(c, [0])) for c in corners}
    M = 4 * max(map(abs, (*low.values(), *high.values()))) + 1
    rows = []
    for i, sign in ((0, M), (1, -M)):
        rows.append(frame.row(-1, sign, high[i, 1] - high[i, 0], high[i, 0] + i * M))
        rows.append(frame.row(1, low[0, i] - low[1, i], sign, i * M - low[0, i]))
    return rows


def _under_a_point(frame: Frame, A: PointSet) -> list[Row]:
    rows = integer_rows(by_polygon(Invariants(A))[1].witness)[0]
    if (triangle := _triangle(rows)) is None:
        # Only a parallelogram has no three such edges. Tilt one edge towards another.
        (a, b), (w, _) = rows[0], next(row for row in rows if _cross(row[0], rows[0][0]))
        for n in (2**k for k in count()):
            tilted = (n * a[0] + w[0], n * a[1] + w[1]), n * b + max(dot(w, p) for p in A)
            if check(A, from_rows([tilted, *rows[1:]], 2)).valid:
                break
        rows = [tilted, *rows[1:]]
        triangle = _triangle(rows)
    assert triangle is not None
    corners = [
        (Fraction(b * c[1] - e * a[1], _cross(a, c)), Fraction(e * a[0] - b * c[0], _cross(a, c)))
        for (a, b), (c, e) in combinations(triangle, 2)
    ]
    found = [frame.row(-a[0], -a[1], -b, b) for a, b in triangle]
    for a, b in [row for row in rows if row not in triangle] or rows[:1]:
        M = abs(b) + 2 * ceil(max(abs(a[0] * p + a[1] * q) for p, q in corners)) + 1
        found.append(frame.row(-a[0], -a[1], M, b))
    return found


def _cross(a: Point, b: Point) -> int:
    return a[0] * b[1] - a[1] * b[0]


def _triangle(rows: Sequence[Row]) -> Sequence[Row] | None:
    """Three rows that bound a triangle."""
    for triple in combinations(rows, 3):
        turns = [_cross(triple[i - 1][0], triple[i][0]) for i in range(3)]
        if min(turns) > 0 or max(turns) < 0:
            return triple
    return None


class UnderASegment(NamedTuple):
    """Case 3: X is a polygon A with 0 <= y <= h at z = 0, and {0, ..., a} × {0} at z = 1.

    Attributes:
        R: A bound on |x| on A and its observers.
        planar: The observers of A, in the given coordinates.
    """

    X: PointSet
    frame: Frame
    a: int
    h: int
    R: int
    planar: tuple[Point, ...]

    @classmethod
    def of(cls, X: PointSet) -> UnderASegment | None:
        """The case for a lattice-convex X of dimension 3 in Z^3, if it is this one."""
        if len(directions := thin_directions(X)) != 1:
            return None
        frame, A, S = _levels(X, directions[0])
        if (A.affine_dimension, S.affine_dimension) != (2, 1):
            return None
        a = gcd(*S[-1])
        x, y = _completed([Form.of({0: -S[-1][1] // a, 1: S[-1][0] // a})], 2)
        x = x if x(S[-1]) > 0 else -x
        low, z = min(y(p) for p in A), frame.z
        frame = Frame(x.after(frame), combination((1, y.after(frame)), (low, z), constant=-low), z)
        level = [frame(p)[:2] for p in X if not z(p)]
        around, inverse = observers(level).points, frame.inverse
        R = 1 + max(abs(p[0]) for p in (*level, *around))
        return cls(
            X, frame, a, max(q for _, q in level), R, tuple(inverse((*p, 0)) for p in around)
        )

    @property
    def N(self) -> int:
        """An observer (t, ±1, 1) is far if t > N or t < a - N."""
        return 2 * self.R + self.a

    def near_observers(self) -> list[Point]:
        """The observers at z = 0 and z = 1 that are not far."""
        beside = ((t, y, 1) for t in range(self.a - self.N, self.N + 1) for y in (1, -1))
        inverse = self.frame.inverse
        return [*self.planar, *(inverse(p) for p in [(-1, 0, 1), (self.a + 1, 0, 1), *beside])]

    def rewritten(self, rows: Sequence[Row]) -> list[Row] | None:
        """A relaxation with as many rows, from valid rows that cut off the near observers.

        None if they cut off every far observer too.
        """
        for frame in self._reflections():
            inverse = frame.inverse
            local = [Form.from_row(*row).after(inverse) for row in rows]
            # The points (t, 1, 1) that no row cuts off are an interval of t.
            ends = [(form((1, 1, 1)) - form((0, 1, 1)), form((0, 1, 1))) for form in local]
            t = max([self.N + 1, *(-(value // slope) for slope, value in ends if slope > 0)])
            if all(form((t, 1, 1)) >= 0 for form in local):
                return self._steep(frame, local)
        return None

    def _reflections(self) -> Iterator[Frame]:
        x, y, z = self.frame
        mirrored = (
            combination((self.a, z), (-1, x)),
            combination((-self.h, z), (-1, y), constant=self.h),
        )
        return (
            Frame(first, second, z) for first in (x, mirrored[0]) for second in (y, mirrored[1])
        )

    def _steep(self, frame: Frame, rows: list[Form]) -> list[Row]:
        """The new rows, where some (T, 1, 1) with T > N is not cut off."""
        a, h, R = self.a, self.h, self.R

        def cutting(*point: int) -> int:
            return next(i for i, row in enumerate(rows) if row(point) < 0)

        steep = cutting(self.N, 1, 1), cutting(a + 1, 0, 1)
        planar = {
            i: [Fraction(v) for v in (*(-row).row(3)[0][:2], row.constant)]
            for i, row in enumerate(rows)
        }
        transversal = cutting(R, 1, 0), cutting(-R, 1, 0)
        planar |= {i: [v / abs(planar[i][0]) for v in planar[i]] for i in transversal}
        C = ceil(max(abs(v) for i in transversal for v in planar[i][1:]))
        kept = [row for i, row in planar.items() if i not in steep]
        M = 1 + max(4 * C * (h + 1), *(ceil(-c - p * t) for p, _, c in kept for t in (0, a)))
        K = 2 * C + 2 * R + 2 * a + M + 1
        level = [frame(p) for p in self.X if not frame.z(p)]
        left, right = min(x for x, y, _ in level if y == h), max(x for x, y, _ in level if y == 0)
        return [
            *(frame.row(p, q, M, c) for p, q, c in kept),
            frame.row(1, -K, left - K * h, K * h - left),
            frame.row(-1, K, a - right, right),
        ]
