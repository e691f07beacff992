"""Small groups of symmetries of X, under which a relaxation might be invariant."""

from __future__ import annotations

from random import Random

import numpy as np

from relco.geometry.points import PointSet, integer_array, products
from relco.geometry.polyhedra.symmetry import Array, lattice_symmetries
from relco.support import clock

# Random elements that are drawn, and pairs of them that are tried. More find rarer subgroups.
_ELEMENTS, _PAIRS = 100, 400
# Larger entries would leave products in danger of overflow, and floating point of no use.
_LARGEST_ENTRY = 1 << 20


def subgroups(X: PointSet, largest: int, seed: int) -> list[Array]:
    """Groups of order 2 to `largest` with one or two generators, the most promising first.

    A group is an array of matrices that act on points (x, 1), with the identity first. Of several
    groups with the same character, one is kept. An orbit of rows spans the regular representation,
    whose character is 0 away from the identity, so groups that come near to that are preferred.
    """
    last = (0,) * X.dimension + (1,)
    generators = [
        integer_array([*((*a, s) for a, s in zip(move.matrix, move.shift)), last], len(last))
        for move in lattice_symmetries(X)
    ]
    if not generators:
        return []
    random, element, cyclic = Random(seed), generators[0], []
    for _ in range(_ELEMENTS):
        for _ in range(random.randrange(5, 15)):
            element = products(element, random.choice(generators).T)
        if abs(element).max() > _LARGEST_ENTRY:
            return []
        power = element
        for _ in range(4):
            cyclic.append([power])
            power = products(power, element.T)
    pairs = [[*random.choice(cyclic), *random.choice(cyclic)] for _ in range(_PAIRS)]
    found: dict[tuple[int, ...], Array] = {}
    for chosen in (*cyclic, *pairs):
        clock.tick()
        if 1 < len(group := _generated(chosen, largest)) <= largest:
            found.setdefault(tuple(sorted(character(group).tolist())), group)
    return sorted(found.values(), key=lambda group: (np.mean(character(group) ** 2), len(group)))


def character(group: Array) -> Array:
    """The trace of each element. Its mean is the dimension of the invariant affine functions."""
    return np.asarray(np.trace(group, axis1=1, axis2=2))


def _generated(generators: list[Array], largest: int) -> Array:
    """The group that some matrices generate, or more than `largest` of its elements."""
    elements = [np.eye(len(generators[0]), dtype=np.int64)]
    seen = {tuple(elements[0].flat)}
    for element in elements:
        for product in (products(element, generator.T) for generator in generators):
            if (key := tuple(product.ravel().tolist())) not in seen:
                seen.add(key)
                elements.append(product)
        if len(elements) > largest:
            break
    return np.array(elements)
