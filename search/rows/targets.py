"""The points that a search has to cut off, and the exact check of the rows that it proposes.

A row is known by its normal alone, since the best right-hand side is the maximum over X.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relco.errors import InputError
from relco.geometry.enumeration.box_scan import as_inequalities, box_rows, scan
from relco.geometry.points import Point, format_point, integer_array, products
from relco.geometry.polyhedra.hull import corners
from relco.geometry.polyhedra.reduction import Reduction
from relco.geometry.polyhedra.separation import support, uncut
from relco.geometry.systems.system import Row, from_rows
from relco.proofs.check import check
from relco.proofs.evidence.branched_conflicts import coefficient_box
from relco.search.rows.first_system import nearest_first
from relco.search.rows.lattice_state import LatticeState
from relco.search.state import SearchState
from relco.support import clock

Indices = NDArray[np.intp]

# Pairs of a row and a point between two looks at the clock.
_BLOCK = 1 << 21
# A bounding box of at most this size, and with such sides, is scanned in a fraction of a second.
_SMALL_BOX = 1 << 20
_LONGEST_SIDE = 64
_MOST_ADMITTED = 20_000


class Targets:
    """X and the points to cut off, in the user's coordinates, on which the bound C depends.

    Attributes:
        limit: The bound C.
        box: The range of each coefficient.
        X: Points of X with the same convex hull.
        Y: The points to cut off, nearest first. Over the whole lattice these are the points met so
            far: new ones are appended, so a point keeps its index.
        bounds: Over the whole lattice, the rows of the bounding box of X if that is small. A
            system that has them all is checked by a scan of the box, in any dimension.
    """

    def __init__(self, state: SearchState, reduction: Reduction | None) -> None:
        """`reduction` maps X into its own lattice, and is None if the problem has a finite Y."""
        problem, d = state.problem, state.problem.points.dimension
        self.state, self.box, self._reduction = state, coefficient_box(problem), reduction
        self.limit = -self.box[0][0]
        self.X = integer_array(corners(problem.points), d)
        self._lattice: LatticeState | None = None
        self._ranges = [range(min(column), max(column) + 1) for column in self.X.T.tolist()]
        sides = [side.stop - side.start for side in self._ranges]
        is_small = prod(sides) <= _SMALL_BOX and max(sides) <= _LONGEST_SIDE
        self.bounds = box_rows(self._ranges) if reduction and is_small and not problem.hull else []
        if reduction is None:
            Y = state.Y
        elif problem.hull:
            Y = self._lifted(_beyond_bounding_box(reduction))
        else:
            # A state of its own takes the rows that pass, which it would lift to other normals.
            free = replace(problem, max_coefficient=None)
            inner = replace(free, points=reduction.points)
            self._lattice = LatticeState(SearchState(free), inner, reduction)
            Y = self._lifted(self._lattice.Y.tolist())
        self.Y: NDArray[Any] = Y[nearest_first(self.X, Y)]

    def point(self, index: int) -> Point:
        """A point to cut off."""
        return tuple(self.Y[index].tolist())

    def allows(self, normal: Point) -> bool:
        """Whether every coefficient is in its range."""
        low, high = self.box[0]
        return low <= min(normal) and max(normal) <= high

    def rows(self, normals: Iterable[Point]) -> list[Row]:
        """The rows with these normals, made primitive, that touch X. Zero is left out."""
        primitive = list(dict.fromkeys(support(a, [a])[0] for a in normals if any(a)))
        sides: list[int] = []
        step = 1 + _BLOCK // self.X.size
        for start in range(0, len(primitive), step):
            clock.tick()
            block = integer_array(primitive[start : start + step], len(self.box))
            sides += products(block, self.X).max(axis=1).tolist()
        return list(zip(primitive, sides))

    def uncut(self, rows: list[Row]) -> Indices:
        """The points of `Y` that none of the rows cuts off."""
        left, start = np.arange(len(self.Y)), 0
        while start < len(rows) and len(left):
            clock.tick()
            step = 1 + _BLOCK // (len(left) * len(self.box))
            left = left[uncut(rows[start : start + step], self.Y[left])]
            start += step
        return left

    def submit(self, normals: Iterable[Point]) -> Indices:
        """Check rows exactly, and return points that they let in. With none, the rows are kept."""
        rows, known = self.rows(normals), len(self.Y)
        assert all(self.allows(a) for a, _ in rows)
        if len(left := self.uncut(rows)):
            return left
        if self._reduction is not None:
            self.Y = np.concatenate([self.Y, self._admitted(rows)])
        if len(self.Y) == known:
            self.state.keep(rows)
        return np.arange(known, len(self.Y))

    def impossible(self, index: int) -> InputError:
        """The error for a point that no allowed row cuts off."""
        point, limit = format_point(self.point(index)), f"at most {self.limit:,}"
        if self.state.problem.monotone:
            return InputError(
                f"there are no such rules: the losing coalition {point} wins under every rule "
                f"with integer weights of {limit} that the winning ones meet"
            )
        return InputError(
            f"there is no such system: no inequality with integer coefficients of size {limit} "
            f"holds on X and cuts off the point {point}"
        )

    def _admitted(self, rows: list[Row]) -> NDArray[Any]:
        """Lattice points outside X that satisfy the rows, unless there are none."""
        assert self._reduction is not None
        if self.bounds and set(self.bounds).issubset(rows):
            X, both = self.state.problem.points, as_inequalities(rows, self._reduction.equations)
            outside = (point for point in scan(both, self._ranges) if point not in X)
            return integer_array(list(islice(outside, _MOST_ADMITTED)), len(self.box))
        if self._lattice is None:
            system = from_rows(rows, len(self.box), self._reduction.equations)
            verdict = check(self.state.problem.points, system, hull=True)
            if verdict.valid is None:
                clock.tick()
                raise InputError(verdict.reason)
            return integer_array([verdict.witness] if verdict.witness else [], len(self.box))
        known = len(self._lattice.Y)
        valid = self._lattice.submit(map(self._reduction.embedding.pull_back, rows))
        assert valid == (len(self._lattice.Y) == known)
        return self._lifted(self._lattice.Y[known:].tolist())

    def _lifted(self, points: Iterable[Iterable[int]]) -> NDArray[Any]:
        assert self._reduction is not None
        move = self._reduction.embedding
        inner = integer_array(list(map(tuple, points)), self._reduction.points.dimension)
        linear = products(inner, integer_array(move.matrix, inner.shape[1]))
        return np.asarray(linear + integer_array([move.shift], len(self.box)))


def _beyond_bounding_box(reduction: Reduction) -> list[Point]:
    """For each axis and direction, the point one step past an extreme point of the reduced set."""
    X, found = reduction.points, []
    for axis in range(X.dimension):
        for sign in (1, -1):
            x = max(X, key=lambda point: sign * point[axis])
            found.append((*x[:axis], x[axis] + sign, *x[axis + 1 :]))
    return found
