"""X and Y as truth tables, and the exact check of a system on all 2^n points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from relco.errors import InputError, LimitError
from relco.geometry.points import format_point
from relco.geometry.systems.system import Row
from relco.geometry.truth_tables import MAX_BITS, Array, closure, coordinates, truth_table, values
from relco.proofs.problem import Problem


@dataclass(frozen=True)
class Cube:
    """X and Y as truth tables. A point in neither is a don't-care."""

    n: int
    inside: Array
    outside: Array
    monotone: bool = False

    @classmethod
    def of(cls, problem: Problem) -> Cube:
        """The tables of a problem, which must lie within the cube."""
        assert problem.against is not None and not problem.epsilon
        n = problem.points.dimension
        if n > MAX_BITS:
            raise LimitError(f"the method 'cover' takes at most {MAX_BITS} variables, not {n}")
        inside, outside = truth_table(problem.points), truth_table(problem.against)
        assert inside is not None and outside is not None
        if problem.monotone and len(both := np.flatnonzero(closure(inside) & outside)):
            point = format_point(coordinates(both[:1], n)[0].tolist())
            raise InputError(f"the losing coalition {point} contains a winning one")
        return cls(n, inside, outside, problem.monotone)

    def cut(self, row: Row) -> Array:
        """All points of the cube that violate the row, exactly."""
        a, b = row
        half = self.n // 2
        high, low = values(a[: self.n - half]), values(a[self.n - half :])
        # Where even the largest value of the low half is too small, the whole block satisfies it.
        blocks = np.flatnonzero(high + low.max() > b)
        i, j = np.nonzero(low > (b - high[blocks])[:, None])
        return blocks[i] << half | j

    def separates(self, cuts: Iterable[Array]) -> bool:
        """Whether these sets of points together hold all of Y and nothing of X."""
        gone = np.zeros(1 << self.n, bool)
        for points in cuts:
            gone[points] = True
        return not (gone & self.inside).any() and not (self.outside & ~gone).any()

    def row(self, centre: int, weights: Sequence[int], quota: int) -> Row:
        """The row 'the bits in which x differs from `centre` weigh at least `quota`'.

        Entry i of `weights` belongs to the bit 2^i.

        >>> Cube(2, np.ones(4), np.ones(4)).row(0b10, [1, 2], 2)
        ((2, -1), 0)
        """
        a = [w if centre >> i & 1 else -w for i, w in enumerate(weights)]
        return tuple(reversed(a)), sum(v for v in a if v > 0) - quota
