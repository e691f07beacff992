"""The invariants of a set X that the bounds need, each computed at most once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Generic, TypeVar

from flint import fmpz_mat, nmod_mat

from relco.bounds import families, recognition, structure
from relco.bounds.recognition import Family, Shape
from relco.errors import InputError, LimitError
from relco.geometry.arguments import as_points, as_set
from relco.geometry.descriptions import (
    Description,
    Form,
    Image,
    Join,
    Listed,
    Product,
    Solutions,
    leaves,
)
from relco.geometry.descriptions.limits import FEW_POINTS
from relco.geometry.exact.linear_algebra import entries
from relco.geometry.observer_sets.observers import require_lattice_convex
from relco.geometry.points import (
    Point,
    Points,
    PointSet,
    bounding_box,
    dot,
    in_a_unit_cube,
)
from relco.geometry.polyhedra import hull as hulls
from relco.geometry.polyhedra.reduction import Reduction, reduce
from relco.geometry.systems.system import System, integer_rows
from relco.support import clock

#: Lattice reduction cannot be interrupted, so it is started only on sets within these limits.
MAX_REDUCED_DIMENSION = 100
MAX_REDUCED_ENTRIES = 4_000_000
#: The cube of the dimension, times the bits of the widest side.
MAX_REDUCED_BITS = 3_000_000

# The rank of a sample of so many points and entries, modulo this prime, bounds dim X from below. A
# larger sample is slower, and more often shows that X is full-dimensional.
_RANK_SAMPLE = 1024
_RANK_ENTRIES = 1_100_000
_PRIME = 1_048_573

# Operands are taken apart further only down to this depth.
_DEEPEST_OPERAND = 20

_T = TypeVar("_T")


class _invariant(Generic[_T]):
    """A cached property that also remembers a failure, so that no time is spent on it twice."""

    def __init__(self, compute: Callable[[Invariants], _T]) -> None:
        self.compute, self.name = compute, compute.__name__

    def __get__(self, invariants: Invariants | None, owner: type) -> _T:
        if invariants is None:
            return self  # type: ignore[return-value]
        if self.name in invariants.failures:
            raise invariants.failures[self.name]
        try:
            value = vars(invariants)[self.name] = self.compute(invariants)
        except (LimitError, clock.OutOfTime) as failure:
            invariants.failures[self.name] = failure
            raise
        return value


class Invariants:
    """X, or with `hull` the lattice points of its convex hull.

    An invariant that is beyond a limit raises `LimitError`, and a slow one heeds the deadline.

    Attributes:
        description: The definition of X, if one was given.
        size: The number of the given points. It is 0 for a described set that has too many to be
            worth listing, to which only the rules that need no points apply.
        max_coefficient: The bound on the entries that the calculus of constructions has to obey.
        failures: For each invariant that could not be computed, the reason.
    """

    description: Description | None = None
    max_coefficient: int | None = None
    _depth = 0

    def __init__(self, X: Points, hull: bool = False, max_coefficient: int | None = None) -> None:
        given = as_points(X) if hull else as_set(X)
        self.hull, self.max_coefficient = bool(hull), max_coefficient
        self.failures: dict[str, Exception] = {}
        self._operands: dict[PointSet, Invariants] = {}
        listed = given
        if isinstance(given, Description):
            self.description = _without_single_points(given)
            listed = given.few(FEW_POINTS) or given
            if listed is given and given.few(0) is not None:
                raise InputError("X: there are no points")
        if isinstance(listed, PointSet):
            self.points, self.size = listed, len(listed)
        else:
            points, is_complete = listed.span
            if not points:
                raise LimitError(f"no point of {listed} was found, and it is too large to list")
            vars(self).update(size=0, shape=None, _dimension=(len(points) - 1, is_complete))

    @cached_property
    def points(self) -> PointSet:
        """The given points. Reading them lists a described set."""
        assert self.description is not None
        return self.description.listed()

    def operand(self, points: PointSet) -> Invariants:
        """The invariants of a set that X is made of."""
        if points not in self._operands:
            found = self._operands[points] = Invariants(points, False, self.max_coefficient)
            found._depth = self._depth + 1
        return self._operands[points]

    def descriptions(self) -> Iterator[Description]:
        """The definition that was given, and then those that the points are recognised by."""
        if self.description is not None:
            yield self.description
        if self.sides and self.shape:
            axes = zip(zip(*self.shape.axes), self.shape.origin)
            box = Solutions([(0, side - 1) for side in self.sides])
            yield Image(box, [Form.of(enumerate(a), start) for a, start in axes])
        elif self._may_have_structure:
            yield from self._binary_descriptions
            if self.composition:
                yield self.composition.whole

    @_invariant
    def _binary_descriptions(self) -> list[Description]:
        d = self.points.dimension
        relations = self._relations if self.dimension < d <= MAX_REDUCED_DIMENSION else []
        equations = [Form.of(enumerate(row[1:]), row[0]) for row in relations]
        return list(structure.binary_descriptions(self.points, equations))

    @_invariant
    def composition(self) -> structure.Composition | None:
        """X as a product or a join of smaller sets."""
        return structure.composition(self.points) if self._may_have_structure else None

    @property
    def _may_have_structure(self) -> bool:
        """Whether X is listed, is worth examining, and is not settled by another rule."""
        if self.hull or not self.size or self.family or self._depth > _DEEPEST_OPERAND:
            return False
        is_small = self.size * self.points.dimension <= structure.MOST_ENTRIES
        return is_small and 3 <= self.dimension < self.size - 1 and not self.is_parity_class

    @_invariant
    def generators(self) -> PointSet:
        """The points of X or, with `hull`, only its vertices."""
        return hulls.vertices(self.points) if self.hull else self.points

    @_invariant
    def listed(self) -> PointSet:
        """Every point of X."""
        return hulls.hull_points(self.generators) if self.hull else self.points

    @_invariant
    def reduction(self) -> Reduction:
        """The reduction of `generators` to the lattice of their affine hull."""
        X, d = self.points, self.points.dimension
        if d > MAX_REDUCED_DIMENSION:
            raise LimitError(f"X has more than {MAX_REDUCED_DIMENSION} coordinates")
        if len(X) * d > MAX_REDUCED_ENTRIES:
            raise LimitError(f"X has more than {MAX_REDUCED_ENTRIES:,} coordinates in all")
        if max(high - low for low, high in bounding_box(X)).bit_length() * d**3 > MAX_REDUCED_BITS:
            raise LimitError(f"the coordinates of X are too long for dimension {d}")
        return reduce(self.generators)

    @_invariant
    def shape(self) -> Shape | None:
        """The box, crosspolytope or simplex that X is equivalent to."""
        if shape := recognition.axis_parallel_shape(self.points, self.hull):
            return shape
        if self.is_parity_class or self.spans_permutahedron:
            return None
        if not self.hull and not recognition.may_be_a_shape(self.points):
            return None
        return recognition.reduced_shape(self.reduction, self.hull)

    @cached_property
    def family(self) -> Family | None:
        """The family of `shape`; None if X is no such shape, or could not be recognised."""
        with suppress(LimitError, clock.OutOfTime):
            return self.shape.family if self.shape else None
        return None

    @cached_property
    def sides(self) -> tuple[int, ...]:
        """The sides of `shape` if that is a box, and otherwise none."""
        return self.shape.sides if self.family and self.shape else ()

    def place(self, point: Sequence[int]) -> Point:
        """The point of aff(X) that stands for a point of the standard shape."""
        assert self.shape is not None
        return self.shape.place(point)

    @cached_property
    def is_parity_class(self) -> bool:
        """Whether X is all points of {0,1}^d with one parity, for d >= 3."""
        return families.is_parity_class(self.points)

    @cached_property
    def spans_permutahedron(self) -> bool:
        """Whether conv(X) is the hull of the permutations of (1, ..., d), for d >= 3."""
        return families.spans_permutahedron(self.points)

    @property
    def is_permutahedron(self) -> bool:
        """Whether X is all lattice points of that hull."""
        d = self.points.dimension
        return self.spans_permutahedron and (self.hull or self.size == families.forests(d))

    @property
    def dimension(self) -> int:
        """dim X or, unless `dimension_is_exact`, a number that it is not below."""
        return self._dimension[0]

    @property
    def dimension_is_exact(self) -> bool:
        """It may not be if X cannot be reduced: a sample's rank modulo a prime is taken then."""
        return self._dimension[1]

    @_invariant
    def _dimension(self) -> tuple[int, bool]:
        if self.family and self.shape:
            return self.shape.dimension, True
        X, d = self.points, self.points.dimension
        if self.is_parity_class or self.spans_permutahedron:
            return d - self.spans_permutahedron, True
        rows = spaced(X, max(2, min(_RANK_SAMPLE, _RANK_ENTRIES // d)))
        residues = [value % _PRIME for x in rows for value in (1, *x)]
        rank = int(nmod_mat(len(rows), d + 1, residues, _PRIME).rank())
        k = max(rank - 1, int(len(X) > 1))
        if k == min(d, len(X) - 1):
            return k, True
        with suppress(LimitError, clock.OutOfTime):
            return self.reduction.points.dimension, True
        return k, False

    @_invariant
    def facets(self) -> System:
        """The facets of conv(X), and the equations of aff(X)."""
        return hulls.facets(self.generators)

    @_invariant
    def is_binary(self) -> bool:
        """Whether X lies in a translate of {0,1}^d."""
        X = self.points
        if any(abs(a - b) > 1 for a, b in zip(X[0], X[-1])):
            return False
        return self.is_parity_class or in_a_unit_cube(X)

    def require_lattice_convex(self) -> None:
        """Refuse a set that has no relaxation."""
        _ = self._is_lattice_convex

    @_invariant
    def _is_lattice_convex(self) -> bool:
        if self.description is not None:
            for _, leaf in leaves(self.description):
                if isinstance(leaf, Listed) and leaf.dimension:
                    self.operand(leaf.points).require_lattice_convex()
            return True
        with suppress(LimitError):
            if self.hull or self.is_permutahedron or self.shape:
                return True
        if not self.is_binary:
            # An operand that is not lattice-convex would be reported in its own coordinates.
            with suppress(InputError):
                if self.dimension > 5 and self.composition:
                    return all(
                        self.operand(p.points)._is_lattice_convex for p in self.composition.parts
                    )
            require_lattice_convex(self.points)
        return True

    @_invariant
    def _relations(self) -> list[Point]:
        """Affine functions that vanish exactly on aff(X), the constant term first."""
        lifted = fmpz_mat([[1, *x] for x in self.points])
        kernel, size = (lifted.transpose() * lifted).nullspace()
        return entries(kernel.transpose())[:size]

    def spans(self, point: Point) -> bool:
        """Whether the point lies in aff(X)."""
        return self.dimension == len(point) or all(
            dot(row, (1, *point)) == 0 for row in self._relations
        )

    def __contains__(self, point: Point) -> bool:
        if point in self.points:
            return True
        if not self.hull:
            return False
        rows, equations = integer_rows(self.facets)
        return all(dot(a, point) <= b for a, b in rows) and all(
            dot(a, point) == b for a, b in equations
        )


def _without_single_points(X: Description) -> Description:
    """The description with a list in place of any rows that have one solution, or none."""
    if isinstance(X, Solutions):
        return (
            X if len(X.independent_points()) > 1 or not X.span.is_complete else Listed(X.listed())
        )
    if isinstance(X, Product | Join):
        left, right = _without_single_points(X.left), _without_single_points(X.right)
        return X if left is X.left and right is X.right else type(X)(left, right)
    return X


def spaced(points: Sequence[_T], most: int) -> list[_T]:
    """At most so many of the points, evenly spaced from the first to the last."""
    if len(points) <= most:
        return list(points)
    return [points[i * (len(points) - 1) // (most - 1)] for i in range(most)]


def recognise(X: Points, *, hull: bool = False) -> Shape | None:
    """The box, crosspolytope or simplex that X is unimodularly equivalent to, if there is one.

    Args:
        X: The points, or a name such as "cube:3". They may span a space of lower dimension.
        hull: Let X stand for the lattice points of its convex hull, which are never listed.

    Returns:
        The shape with the map that takes it to X, or None.

    Raises:
        InputError: If X is malformed.
        LimitError: If X is not parallel to the axes, and is too large for lattice reduction.

    Examples:
        >>> shape = recognise([(5, 0, 0), (5, 1, 7), (5, 1, 8), (5, 2, 15)])
        >>> shape, shape.map.image(PointSet([(0, 0), (0, 1), (1, 0), (1, 1)]))
        (<Shape cube:2>, PointSet([(5, 0, 0), (5, 1, 7), (5, 1, 8), (5, 2, 15)]))
        >>> recognise([(0, 0), (1, 2), (2, 1), (1, 1)]) is None
        True
    """
    return Invariants(X, hull).shape
