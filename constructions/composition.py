"""New relaxations from old: products, and images under affine unimodular maps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any, cast

from relco.constructions.calculus import steps
from relco.errors import InputError, LimitError
from relco.geometry.affine import AffineMap
from relco.geometry.linear_programs.tableau import combine
from relco.geometry.points import as_rows
from relco.geometry.polyhedra.hull import lattice_points
from relco.geometry.shapes import MAX_ENTRIES
from relco.geometry.systems.system import System, SystemLike, Vector, as_system, labelled
from relco.proofs.lemmas.derivation import apply
from relco.support import clock


def product(*systems: SystemLike) -> System:
    """A relaxation of X_1 × X_2 × ..., from one of each factor.

    Args:
        *systems: The relaxations of the factors, each as any system that `relco.check` takes.

    Returns:
        Their rows side by side. Its range is the product of their ranges, and it counts as
        established if every factor does.

    Raises:
        InputError: If there is no factor, or one only separates X from a finite set.
        LimitError: If the product has too many coefficients.

    Examples:
        >>> from relco.constructions import crosspolytope, simplex
        >>> print(product(crosspolytope(1), simplex(1)))
        x1 <= 1
        -x1 <= 1
        -x2 <= 0
        x2 <= 1
    """
    if len(systems) == 1 and isinstance(systems[0], list) and System in map(type, systems[0]):
        raise InputError("product takes its factors one by one; write product(*systems)")
    factors = [as_system(system) for system in systems]
    if not factors:
        raise InputError("a product needs at least one system")
    for index, factor in enumerate(factors, 1):
        if factor.against is not None:
            raise InputError(f"factor {index} only separates X from a finite set Y")
    d = sum(factor.dimension for factor in factors)
    if d * sum(len(factor.A) + len(factor.C) for factor in factors) > MAX_ENTRIES:
        raise LimitError(f"the product has more than {MAX_ENTRIES:,} coefficients, the limit")
    within = None
    if any(factor.within for factor in factors):
        ranges = [f.within or System([], [], dimension=f.dimension) for f in factors]
        within = System(*_block_diagonal(ranges, d), dimension=d)
    names = [name for factor in factors for name in factor.names]
    system = System(
        *_block_diagonal(factors, d),
        dimension=d,
        within=within,
        source="product of " + " and ".join(f.source or "a given system" for f in factors),
        names=names if len(set(names)) == d else None,
    )
    if all(factor.derivation for factor in factors) and within is None:
        parts = (steps.derived(factor, partial(lattice_points, factor)) for factor in factors)
        system = labelled(system, derivation=reduce(partial(apply, "product"), parts).steps)
    if not all(factor.established for factor in factors):
        return system
    ways = "; ".join(dict.fromkeys(factor.established for factor in factors))
    return labelled(system, established=f"proved as a product, from its factors ({ways})")


def image(
    system: SystemLike,
    matrix: AffineMap | Iterable[Any],
    shift: Iterable[int] | None = None,
) -> System:
    """A relaxation of the image of X under x -> matrix·x + shift, from one of X.

    Args:
        system: The relaxation of X, as any system that `relco.check` takes.
        matrix: An integer matrix of determinant ±1, or an `AffineMap` with its own shift.
        shift: An integer vector, 0 by default.

    Returns:
        The relaxation of the image. The range `within` and the set `against` move along.

    Raises:
        InputError: If the matrix has the wrong size or is not unimodular.

    Examples:
        >>> from relco.constructions import simplex
        >>> print(image(simplex(2), [[1, 5], [0, 1]], [10, 0]))
        -x1 + 5 x2 <= -10
        -x2 <= 0
        x1 - 4 x2 <= 11
    """
    system = as_system(system)
    if not isinstance(matrix, AffineMap):
        rows = as_rows(matrix, "row")
        if getattr(shift, "is_Matrix", False):
            shift = list(cast(Any, shift))
        move = AffineMap(rows, [0] * len(rows) if shift is None else shift)
    elif shift is None:
        move = matrix
    else:
        raise InputError("an AffineMap has its own shift")
    d = system.dimension
    if len(move.matrix) != d or len(move.matrix[0]) != d:
        raise InputError(f"the matrix must be {d} by {d}, as the system has dimension {d}")
    if not move.is_unimodular:
        raise InputError("the matrix is not unimodular: its determinant is not 1 or -1")
    back = move.inverse()
    within = system.within and System(*_pulled_back(system.within, back), dimension=d)
    return System(
        *_pulled_back(system, back),
        dimension=d,
        within=within,
        against=None if system.against is None else move.image(system.against),
        source=f"unimodular image of {system.source or 'a given system'}",
        established=system.established
        and f"proved as a unimodular image, from the original ({system.established})",
        names=system.names,
    )


def _block_diagonal(factors: Sequence[System], d: int) -> list[list[Any]]:
    """A, b, C and f of the product."""
    A: list[Vector] = []
    C: list[Vector] = []
    start = 0
    for factor in factors:
        before, after = (0,) * start, (0,) * (d - start - factor.dimension)
        A += [before + row + after for row in factor.A]
        C += [before + row + after for row in factor.C]
        start += factor.dimension
    return [A, [v for f in factors for v in f.b], C, [v for f in factors for v in f.f]]


def _pulled_back(system: System, back: AffineMap) -> list[list[Any]]:
    # Only non-zero entries are visited, so that a permutation or a shear is quick in any dimension.
    columns = [[(i, v) for i, v in enumerate(column) if v] for column in zip(*back.matrix)]
    parts: list[list[Any]] = []
    for rows, sides in ((system.A, system.b), (system.C, system.f)):
        moved = []
        for a in rows:
            clock.tick()
            moved.append([sum([a[i] * v for i, v in column]) for column in columns])
        parts += [moved, [b - combine(a, back.shift) for a, b in zip(rows, sides)]]
    return parts
