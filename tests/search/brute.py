"""Independent answers for small cubes, from the list of all threshold functions."""

from functools import cache
from itertools import product

import numpy as np
from pysat.examples.hitman import Hitman

from relco.geometry.points import PointSet
from relco.proofs.problem import Problem

# Every threshold function of up to 5 variables has integer weights of at most this size.
LARGEST_WEIGHT = {1: 1, 2: 1, 3: 2, 4: 3, 5: 5}


def vertices(n):
    return list(product((0, 1), repeat=n))


@cache
def half_spaces(n, monotone=False):
    """Every subset of the cube that one inequality cuts off, as a bit set over its vertices."""
    top = LARGEST_WEIGHT[n]
    normals = np.array(list(product(range(-top, 1 if monotone else top + 1), repeat=n)), np.int8)
    values = normals @ np.array(vertices(n), np.int8).T
    places = 1 << np.arange(2**n)
    return np.unique([(values > b) @ places for b in range(-n * top - 1, n * top + 1)])


def bit_set(points):
    return sum(1 << int("".join(map(str, point)), 2) for point in points)


def separable_sets(problem):
    """The maximal parts of Y that one valid inequality cuts off."""
    cuts = half_spaces(problem.points.dimension, problem.monotone)
    parts = np.unique(cuts[cuts & bit_set(problem.points) == 0] & bit_set(problem.against))
    return [int(part) for part in parts if (parts & part == part).sum() == 1]


def fewest_rows(problem):
    parts = separable_sets(problem)
    holders = [[j for j, part in enumerate(parts) if part & bit_set([y])] for y in problem.against]
    with Hitman(bootstrap_with=holders, htype="sorted") as solver:
        return len(solver.get())


def random_problem(n, seed, inside=0.4, spare=0.0):
    """Each vertex is in X with the chance `inside`, and a don't-care with the chance `spare`."""
    random = np.random.default_rng(seed)
    draws = random.random(2**n)
    draws[random.permutation(2**n)[:2]] = 0, 1
    X = [point for point, draw in zip(vertices(n), draws) if draw < inside]
    Y = [point for point, draw in zip(vertices(n), draws) if draw >= inside + spare]
    return Problem(PointSet(X), PointSet(Y))


def solutions(system):
    A, b = system.to_numpy()
    cube = np.array(vertices(system.dimension))
    return set(map(tuple, cube[(cube @ A.T <= b).all(axis=1)].tolist()))
