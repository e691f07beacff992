"""Finite sets of lattice points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, filterfalse, islice, product
from operator import mul
from typing import TYPE_CHECKING, Any, overload

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import format_number
from relco.support import notebook
from relco.support.messages import count, shorten

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAX_POINTS = 2_000_000
#: The coordinates of a named or described set, and of a system that is read.
MAX_DIMENSION = 2000
#: Points times dimension. It keeps a named set under about 500 MB.
MAX_ENTRIES = 25_000_000
MAX_COORDINATE_DIGITS = 1000
_COORDINATE_BOUND = 10**MAX_COORDINATE_DIGITS
# Up to so many points, plain Python is quicker than importing and filling numpy arrays.
_FEW = 2000

Point = tuple[int, ...]
#: What users may pass as points: lists, tuples, sets, numpy arrays or sympy matrices, one point
#: a row, or a name such as "cube:3".
Points = Iterable[Any]


@dataclass(frozen=True, init=False, repr=False)
class PointSet(Sequence[Point]):
    """A finite subset of Z^d, sorted and without repeats.

    It takes lists, tuples, sets, numpy arrays or sympy matrices, one point a row.

    Args:
        points: The points.
        dimension: Their number of coordinates. It is needed only if there are no points.

    Raises:
        InputError: If a coordinate is no integer, or the points differ in length.
        LimitError: If there are more than 2,000,000 points.

    Examples:
        >>> X = PointSet([(1, 0), (0, 0), (1.0, 0)])
        >>> X
        PointSet([(0, 0), (1, 0)])
        >>> X.dimension, len(X), (1, 0) in X
        (2, 2, True)
    """

    points: tuple[Point, ...]
    dimension: int

    def __init__(self, points: Points, dimension: int | None = None) -> None:
        rows = _coordinates(points)
        if dimension is None:
            if not rows and not isinstance(points, PointSet):
                raise InputError("there are no points")
            dimension = points.dimension if isinstance(points, PointSet) else len(rows[0])
        for index, row in enumerate(rows, 1):
            if len(row) != dimension:
                found = count(len(row), "coordinate")
                raise InputError(f"point {index} has {found}, not {dimension}")
        object.__setattr__(self, "points", tuple(sorted(dict.fromkeys(rows))))
        object.__setattr__(self, "dimension", dimension)

    @cached_property
    def _members(self) -> frozenset[Point]:
        return frozenset(self.points)

    @cached_property
    def affine_dimension(self) -> int:
        """dim X, the dimension of the affine hull. It is 0 for one point or none."""
        from relco.geometry.exact.linear_algebra import rank

        sample = self.points[:: 1 + len(self) // _FEW]
        k = rank([[a - b for a, b in zip(x, sample[0])] for x in sample])
        if k == self.dimension or len(sample) == len(self):
            return k
        return rank(gram(self._array - self._array[0]))

    @cached_property
    def _array(self) -> NDArray[Any]:
        return integer_array(self.points, self.dimension)

    @cached_property
    def _ends(self) -> list[tuple[int, int]]:
        if len(self) <= _FEW:
            return [(min(column), max(column)) for column in zip(*self.points)]
        return list(zip(self._array.min(axis=0).tolist(), self._array.max(axis=0).tolist()))

    def __contains__(self, point: object) -> bool:
        if type(point) is tuple:
            return point in self._members
        return isinstance(point, Iterable) and tuple(point) in self._members

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Point, ...]: ...
    def __getitem__(self, index: int | slice) -> Point | tuple[Point, ...]:
        return self.points[index]

    def _repr_latex_(self) -> str | None:
        return None if self._repr_svg_() else notebook.points_as_latex(self.points, self.dimension)

    def _repr_svg_(self) -> str | None:
        return notebook.points_as_svg(self.points) if self.dimension == 2 and self.points else None

    def __repr__(self) -> str:
        if not self.points:
            return f"PointSet([], dimension={self.dimension})"
        more = f", ... {len(self) - 64} more" if len(self) > 64 else ""
        return f"PointSet([{', '.join(map(repr, self.points[:64]))}{more}])"

    def to_numpy(self) -> NDArray[Any]:
        """One point a row: int64 where the coordinates fit, Python integers otherwise."""
        return self._array.copy()


def sorted_points(rows: Iterable[Point], dimension: int) -> PointSet:
    """A set from tuples of integers that are known to be sorted and distinct, with no checks."""
    points = object.__new__(PointSet)
    vars(points).update(points=tuple(rows), dimension=dimension)
    return points


def without(rows: Iterable[Point], X: PointSet) -> PointSet:
    """The set of those sorted and distinct tuples of integers that are not in X."""
    return sorted_points(filterfalse(X._members.__contains__, rows), X.dimension)


def cube_vertices(table: NDArray[Any]) -> PointSet:
    """The vertices of {0,1}^n at which a truth table, in lexicographic order, is true."""
    import numpy as np

    n = len(table).bit_length() - 1
    points = sorted_points(compress(product((0, 1), repeat=n), table.tolist()), n)
    vars(points)["_array"] = np.flatnonzero(table)[:, None] >> np.arange(n - 1, -1, -1) & 1
    return points


def bounding_box(X: PointSet) -> list[tuple[int, int]]:
    """The least and the greatest value of each coordinate. It is empty if X is."""
    return list(X._ends)


def in_a_unit_cube(X: PointSet) -> bool:
    """Whether X lies in a translate of {0,1}^d. It is then lattice-convex, and all vertices."""
    return all(high - low <= 1 for low, high in X._ends)


def as_rows(data: Any, what: str) -> list[tuple[Any, ...]]:
    """The rows of a list of lists, a numpy array or a sympy matrix, entries untouched."""
    if hasattr(data, "tolist"):
        data = data.tolist()
    if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
        raise InputError(f"expected a list of {what}s, not {shorten(data)}")
    rows = []
    for index, row in enumerate(islice(data, MAX_POINTS + 1), 1):
        if type(row) is not tuple:
            flat = type(row) is list or getattr(row, "is_Matrix", False)
            if not flat and (
                isinstance(row, str | bytes | Mapping) or not hasattr(row, "__iter__")
            ):
                raise InputError(f"{what} {index} must be a list of numbers, not {shorten(row)}")
            row = tuple(row)
        rows.append(row)
    if len(rows) > MAX_POINTS:
        raise LimitError(f"there are more than {MAX_POINTS:,} {what}s, which is the limit")
    return rows


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    """The scalar product of two integer vectors."""
    return sum(map(mul, left, right))


def format_point(point: Iterable[int]) -> str:
    """A point as messages show it, such as (1, -2)."""
    return f"({', '.join(map(format_number, point))})"


def integer_array(rows: Sequence[Sequence[int]], width: int) -> NDArray[Any]:
    """A matrix of int64 if every entry is below 2^62 in size, and of Python integers otherwise."""
    import numpy as np

    with suppress(OverflowError):
        flat = np.fromiter(chain.from_iterable(rows), np.int64)
        if _largest(flat) < 2**62:
            return flat.reshape(len(rows), width)
    return np.array(rows, dtype=object).reshape(len(rows), width)


def products(left: NDArray[Any], right: NDArray[Any]) -> NDArray[Any]:
    """`left @ right.T` for integer matrices, exactly: int64 only where it cannot overflow."""
    sizes = _largest(left), _largest(right)
    safe = max(sizes) < 2**62 and sizes[0] * sizes[1] * left.shape[1] < 2**62
    kind = "int64" if safe else "object"
    result: NDArray[Any] = left.astype(kind, copy=False) @ right.astype(kind, copy=False).T
    return result


def gram(points: NDArray[Any]) -> list[list[int]]:
    """`points.T @ points`, exactly. Blocks that fit the processor's cache are ten times as fast."""
    blocks = (points[at : at + _FEW].T.copy() for at in range(0, len(points), _FEW))
    total: Any = sum(products(block, block).astype(object) for block in blocks)
    return list(total.tolist())


def _largest(matrix: NDArray[Any]) -> int:
    return max(int(matrix.max(initial=0)), -int(matrix.min(initial=0)))


def _coordinates(points: Points) -> list[Point]:
    rows = as_rows(points, "point")
    if set(map(type, chain.from_iterable(rows))) - {int}:
        rows = [
            tuple(
                as_integer(value, f"coordinate {j} of point {i}") for j, value in enumerate(row, 1)
            )
            for i, row in enumerate(rows, 1)
        ]
    if max(map(abs, chain.from_iterable(rows)), default=0) >= _COORDINATE_BOUND:
        raise LimitError(f"a coordinate has at most {MAX_COORDINATE_DIGITS:,} digits")
    return rows
