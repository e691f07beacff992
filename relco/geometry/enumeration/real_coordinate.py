"""Irrational rows that depend on a few integer forms z = C x, and on one real form y.

Eliminating y leaves a system in z alone, with no division. That matters because a quotient of sums
of ten square roots has a thousand terms. Floating point proposes C, and exact arithmetic tests it.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq_mat, fmpz_mat

from relco.geometry.exact.linear_algebra import entries
from relco.geometry.exact.surds import components
from relco.geometry.linear_programs.tableau import RealRow, combine
from relco.geometry.points import Point
from relco.support import clock

# With fewer roots, division is cheap. In a larger dimension, lattice reduction is not.
_LEAST_ROOTS = 4
_HIGHEST_DIMENSION = 80
# The rows are rounded to twice so many bits, and lattice reduction sees so many.
_BITS = 160


class Projection(NamedTuple):
    """The rows without y.

    Attributes:
        forms: The rows of C.
        rows: The system in z.
        bounds: For each of those rows, a given row that bounds y where it is tight, or None.
    """

    forms: list[Point]
    rows: list[RealRow]
    bounds: list[RealRow | None]


def projection(rows: Sequence[RealRow], d: int) -> Projection | None:
    """The system in z, if the rows are of this kind and y takes dense values where z is fixed."""
    roots = {root for a, _ in rows for value in a for root in components(value)}
    if len(roots) <= _LEAST_ROOTS or d > _HIGHEST_DIMENSION or len(rows) > 2 * d:
        return None
    if not (forms := _integer_forms([a for a, _ in rows], d)):
        return None
    C = fmpz_mat(forms)
    basis, size = C.nullspace()
    kernel = entries(basis.transpose())[:size]
    images = [[combine(a, k) for a, _ in rows] for k in kernel]
    if (slopes := next(filter(any, images), None)) is None:
        return None
    first = next(i for i, slope in enumerate(slopes) if slope)
    for image in clock.polled(images):
        if any(u * image[first] != v * slopes[first] for u, v in zip(slopes, image)):
            return None
    if _is_discrete([image[first] for image in images]):
        return None
    inverse = fmpq_mat(C * C.transpose()).inv() * fmpq_mat(C)
    weights = [[Fraction(int(w.p), int(w.q)) for w in row] for row in inverse.tolist()]
    local = [([sum(w * v for w, v in zip(row, a) if w) for row in weights], b) for a, b in rows]
    found = Projection(forms, [], [])
    for row, (a, b), u in zip(rows, local, slopes):
        if not u:
            found.rows.append((a, b))
            found.bounds.append(None)
        for (c, e), v in zip(local, slopes):
            if u > 0 > v:
                clock.tick()
                found.rows.append(([u * t - v * s for s, t in zip(a, c)], u * e - v * b))
                found.bounds.append(row)
    return found


def _is_discrete(values: Sequence[Any]) -> bool:
    """Whether all values are rational multiples of one."""
    parts = [part for part in map(components, values) if part]
    return (
        len({tuple((root, a / part[min(part)]) for root, a in part.items()) for part in parts}) < 2
    )


def _integer_forms(A: Sequence[Sequence[Any]], d: int) -> list[Point]:
    """Integer vectors that seem to span a hyperplane of the row space of A, or else none."""
    exact = [[floor(value * 4**_BITS) for value in a] for a in A]
    rest = np.array([[v / (max(map(abs, a)) or 1) for v in a] for a in exact])
    chosen, pivots = [], []
    while abs(rest).max() > 1e-11:
        i, j = map(int, np.unravel_index(abs(rest).argmax(), rest.shape))
        rest -= np.outer(rest[:, j], rest[i] / rest[i, j])
        chosen.append(exact[i])
        pivots.append(j)
    if not 1 < len(pivots) < d:
        return []
    reduced = (fmpq_mat([[a[j] for j in pivots] for a in chosen]).inv() * fmpq_mat(chosen)).tolist()
    free = [j for j in range(d) if j not in pivots]
    # A vector c lies in the row space if c_j = Σ_i c_(pivot i) reduced[i][j] for each free j.
    errors = {
        p: [int((row[j] * 2**_BITS).floor()) for j in free] for p, row in zip(pivots, reduced)
    }
    errors |= {k: [-(2**_BITS) * (j == k) for j in free] for k in free}
    lattice = fmpz_mat([[*(int(i == j) for i in range(d)), *errors[j]] for j in range(d)])
    vectors = sorted(entries(lattice.lll()), key=lambda v: max(map(abs, v)))
    return [v[:d] for v in vectors[: len(pivots) - 1]]
