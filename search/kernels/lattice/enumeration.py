"""Depth-first enumeration of the lattice points of a polyhedron that are not in X.

This is Lenstra's scheme in a reduced basis: fix the last coordinate to each of its integer values,
and go on in that section. The values are tried outwards from a feasible point, and a direction ends
where the simplex method cannot reach the next one.

To *find* points, the search is also confined to an ellipsoid round X, as in the enumeration of
Fincke and Pohst. The ellipsoid shrinks as points are found, so the nearest ones remain.

To *prove* that there are none, it has no ellipsoid, and a direction ends only with integer Farkas
multipliers that `_is_refuted` accepts. Floating point then chooses the order and proposes the
multipliers, and decides nothing. These are the safe bounds of Neumaier and Shcherbina.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import entry, kernel, leaf
from relco.search.kernels.lattice.basis_reduction import cholesky, dikin, dot, in_basis, lll, solve
from relco.search.kernels.lattice.sections import move_to, store_multipliers

PAUSED, ENDED, UNPROVED = 0, 1, 2


class Tree(NamedTuple):
    """An enumeration that can be paused. Level j is that of the coordinate z_j.

    Attributes:
        basis: Row j is the lattice vector that z_j counts.
        factor: The Cholesky factor of the norm that measures the distance from X, in z.
        centroid: The centroid of X, in z.
        tableaus: For each level, one for rising and one for falling values.
        tight: The tight inequalities of each tableau.
        values: For each level, the next value in each direction. It is infinite where the
            direction has ended, and the first is NaN on a level that has not begun.
        z: The coordinates that are fixed.
        distances: For each level, the part of the squared distance that the levels above give.
        found: The nearest points outside X so far.
        found_distances: Their squared distances. An empty place has the squared radius.
        counters: The level, and how many points outside X have been met.
    """

    basis: Array
    factor: Array
    centroid: Array
    tableaus: Array
    tight: Array
    values: Array
    z: Array
    distances: Array
    found: Array
    found_distances: Array
    counters: Array


class Members(NamedTuple):
    """The points of X, sorted by their `keys`: their scalar products with `weights`, mod 2^64."""

    points: Array
    keys: Array
    weights: Array


class Exact(NamedTuple):
    """The system in integers, for a proof. With no rows, nothing is proved.

    Attributes:
        rows: The inequalities a·z <= b, as (a, b).
        reach: A proved bound on every |z_j| of a solution.
        multipliers: Room for Farkas multipliers, followed by the largest that cannot overflow.
    """

    rows: Array
    reach: int
    multipliers: Array


NO_PROOF = Exact(np.zeros((0, 0), np.int64), 0, np.zeros(0, np.int64))


def tree(basis: Array, rows: int, places: int) -> Tree:
    """Room for an enumeration over so many rows, which keeps so many points."""
    d = len(basis)
    tableaus, tight = np.zeros((d, 2, d + 1, rows + d)), np.zeros((d, 2, d + 1), np.int64)
    levels = tableaus, tight, np.zeros((d, 2)), np.zeros(d), np.zeros(d)
    found = np.zeros((places, d), np.int64), np.zeros(places), np.zeros(2, np.int64)
    return Tree(basis, np.zeros((d, d)), np.zeros(d), *levels, *found)


@entry
def set_root(tree: Tree, rows: Array, norm: Array, centroid: Array, squared_radius: float) -> None:
    """Reduce the basis and begin anew, for rows (a, b) that hold at the centroid as a·x <= b."""
    k, d = len(rows), len(centroid)
    basis, hessian, gram = tree.basis, np.zeros((d, d)), np.zeros((d, d))
    dikin(rows, norm, centroid, d / squared_radius, hessian)
    lll(hessian, basis)
    in_basis(norm, basis, gram)
    cholesky(gram, tree.factor)
    for i in range(d):
        tree.centroid[i] = 0.0
        for j in range(d):
            tree.centroid[i] += basis[i, j] * dot(norm[j], centroid)
    solve(tree.factor, tree.centroid)
    root = tree.tableaus[d - 1, 0]
    for i in range(k):
        root[0, i] = max(0.0, rows[i, d] - dot(rows[i], centroid))
        for j in range(d):
            root[1 + j, i] = -dot(rows[i], basis[j])
    for i in range(d):
        root[0, k + i] = tree.centroid[i]
        tree.tight[d - 1, 0, 1 + i] = -1
        for j in range(d):
            root[1 + j, k + i] = 1.0 if i == j else 0.0
    for i in range(len(tree.found)):
        tree.found_distances[i] = squared_radius
    tree.values[d - 1, 0] = np.nan
    tree.counters[0], tree.counters[1] = d - 1, 0


@entry
def bound_coordinates(tree: Tree, multipliers: Array) -> None:
    """At the root, propose multipliers of the rows that give z_0, -z_0, z_1, and so on."""
    d = len(tree.z)
    k = tree.tableaus.shape[3] - d
    for i in range(2 * d):
        table, tight = tree.tableaus[d - 1, 0].copy(), tree.tight[d - 1, 0].copy()
        sign = 1.0 - 2 * (i % 2)
        move_to(table, tight, k, d, i // 2, sign, sign * 1e15)
        store_multipliers(table, tight, k + i // 2, sign, multipliers[i])


@leaf
def _is_refuted(exact: Exact, z: Array, level: int, sign: int, value: int) -> bool:
    """Whether the multipliers show that no solution has sign * z_level >= sign * value.

    The coordinates above the level are fixed. This is integer arithmetic, in which every
    coordinate is at most `reach` + 1 in size.
    """
    rows, multipliers, d = exact.rows, exact.multipliers, len(z)
    excess = 0
    for j in range(d + 1):
        total = 0
        for i in range(len(rows)):
            total += multipliers[i] * rows[i, j]
        if j == d:
            excess -= total
        elif j > level:
            excess += total * int(z[j])
        elif j == level and sign * total >= 0:
            excess += total * value
        else:
            excess -= abs(total) * exact.reach
    return excess > 0


@kernel
def _record(tree: Tree, members: Members, distance: float, place: int) -> bool:
    """Put the point that z stands for in this place, unless it is in X."""
    d = len(tree.z)
    point, key = np.zeros(d, np.int64), 0
    for j in range(d):
        for i in range(d):
            point[j] += int(tree.z[i]) * int(tree.basis[i, j])
        key += point[j] * members.weights[j]
    low, high = 0, len(members.keys) - 1
    while low < high:
        half = (low + high) // 2
        low, high = (half + 1, high) if members.keys[half] < key else (low, half)
    differences = 0
    for j in range(d):
        differences += members.points[low, j] != point[j]
    if differences:
        for j in range(d):
            tree.found[place, j] = point[j]
        tree.found_distances[place] = distance
        tree.counters[1] += 1
    return differences > 0


@entry
def explore(tree: Tree, members: Members, exact: Exact, enough: int, nodes: int) -> int:
    """Go on for so many nodes, or until `enough` points have been met. Returns the status."""
    tableaus, tights, values, z = tree.tableaus, tree.tight, tree.values, tree.z
    factor, centroid, distances = tree.factor, tree.centroid, tree.distances
    d, proving = len(z), len(exact.rows) > 0
    k = tableaus.shape[3] - d
    level, farthest = tree.counters[0], int(tree.found_distances.argmax())
    for _ in range(nodes):
        if level == d or tree.counters[1] >= enough:
            return ENDED
        at, free = k + level, level + 1
        middle, reach = 0.0, float(exact.reach)
        if not proving:
            room = tree.found_distances[farthest] - distances[level]
            middle, reach = centroid[level], np.sqrt(max(room, 0.0)) / factor[level, level]
            for j in range(free, d):
                middle -= factor[j, level] * (z[j] - centroid[j]) / factor[level, level]
        if np.isnan(values[level, 0]):
            above = np.ceil(tableaus[level, 0, 0, at])
            if not abs(above) < np.inf:
                return UNPROVED
            values[level, 0] = max(above, np.ceil(middle - reach))
            values[level, 1] = min(above - 1, np.floor(middle + reach))
            for edge in range(free + 1):
                tights[level, 1, edge] = tights[level, 0, edge]
                for i in range(at + 1):
                    tableaus[level, 1, edge, i] = tableaus[level, 0, edge, i]
        side = 0 if values[level, 0] - middle <= middle - values[level, 1] else 1
        sign, value = 1.0 - 2 * side, values[level, side]
        if not sign * (value - middle) <= reach:
            # The nearer of the two values is out of reach, and so is the other.
            level += 1
            continue
        table, tight = tableaus[level, side], tights[level, side]
        entering = move_to(table, tight, k, free, level, sign, value)
        if entering == 0:
            if proving:
                store_multipliers(table, tight[: free + 1], at, sign, exact.multipliers)
                if not _is_refuted(exact, z, level, int(sign), int(value)):
                    return UNPROVED
            values[level, side] = sign * np.inf
            continue
        z[level], values[level, side] = value, value + sign
        distance = 0.0
        if not proving:
            distance = distances[level] + ((value - middle) * factor[level, level]) ** 2
        if level > 0:
            # The section keeps the other directions, each moved along the entering one.
            for edge in range(free):
                source = edge + (edge >= entering)
                times = sign * table[source, at] if edge else 0.0
                tights[level - 1, 0, edge] = tight[source]
                for i in range(at):
                    tableaus[level - 1, 0, edge, i] = table[source, i] - times * table[entering, i]
            level -= 1
            distances[level], values[level, 0] = distance, np.nan
        elif _record(tree, members, distance, farthest):
            farthest = int(tree.found_distances.argmax())
    tree.counters[0] = level
    return PAUSED
