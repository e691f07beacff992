"""The lattice symmetries of a point set, and the orbits of a group of permutations."""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from relco.geometry.affine import AffineMap
from relco.geometry.exact.linear_algebra import entries, scaled_inverse
from relco.geometry.points import PointSet, integer_array, products
from relco.geometry.polyhedra.normaliz import automorphisms
from relco.support import clock

Array = NDArray[Any]

# Up to these sizes Normaliz needs about a second at most. Its time grows faster than |X|².
_MOST_POINTS, _MOST_COORDINATES, _LARGEST_ENTRY = 512, 30, 10**6


def lattice_symmetries(X: PointSet) -> list[AffineMap]:
    """Affine bijections of Z^d that map X onto itself, each confirmed in integers.

    They generate all such maps if every affine symmetry of X keeps the lattice, and otherwise a
    subgroup. The list is empty if X is large or not full-dimensional.

    >>> lattice_symmetries(PointSet([(0,), (1,), (2,)]))[0]((5,))
    (-3,)
    """
    d = X.dimension
    if len(X) > _MOST_POINTS or d > _MOST_COORDINATES or X.affine_dimension < d:
        return []
    if any(abs(value) > _LARGEST_ENTRY for x in X for value in x):
        return []
    # The map is the least-squares solution of (x, 1) M = image of x, which has to be exact.
    lifted = fmpz_mat([[*x, 1] for x in X])
    left_inverse = scaled_inverse(lifted.transpose() * lifted) * lifted.transpose()
    scale, found = int((left_inverse * lifted)[0, 0]), []
    for move in automorphisms(X):
        images = fmpz_mat([list(X[i]) for i in move])
        scaled = entries(left_inverse * images)
        *columns, shift = matrix = [[value // scale for value in row] for row in scaled]
        if lifted * fmpz_mat(matrix) == images:
            found.append(AffineMap(list(zip(*columns)), shift))
    return found


def permutations_of(Y: Array, X: PointSet) -> Array:
    """Those `lattice_symmetries` of X that keep Y too, as permutations of the rows of Y."""
    places = {point: i for i, point in enumerate(map(tuple, Y.tolist()))}
    lifted, found = np.hstack([Y, np.ones((len(Y), 1), Y.dtype)]), []
    for move in lattice_symmetries(X):
        clock.tick()
        rows = [(*row, shift) for row, shift in zip(move.matrix, move.shift)]
        images = products(lifted, integer_array(rows, X.dimension + 1)).tolist()
        if -1 not in (permutation := [places.get(tuple(image), -1) for image in images]):
            found.append(permutation)
    return np.array(found, np.int64).reshape(len(found), len(Y))


def orbit_labels(generators: Array) -> Array:
    """For each point, the least point of its orbit. A row of `generators` is a permutation."""
    labels = np.arange(generators.shape[1])
    while len(generators) and ((lower := labels[generators].min(axis=0)) < labels).any():
        labels = np.minimum(labels, lower)
    return labels


def transversal(generators: Array, point: int) -> dict[int, Array]:
    """For each point of an orbit, a permutation of the group that takes `point` to it."""
    moves, queue = {point: np.arange(generators.shape[1])}, [point]
    for reached in queue:
        for generator in generators:
            if (image := int(generator[reached])) not in moves:
                moves[image] = generator[moves[reached]]
                queue.append(image)
    return moves
