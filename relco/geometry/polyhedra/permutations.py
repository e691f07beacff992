"""Groups that permute the coordinates: reading their generators, and their orbits of rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product
from typing import Any

from flint import fmpq_mat

from relco.errors import InputError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet, dot, format_point
from relco.geometry.polyhedra.hull import facets
from relco.geometry.systems.system import Row, integer_rows
from relco.support import clock
from relco.support.messages import shorten

#: A permutation, as the coordinate from which each coordinate takes its value.
Permutation = tuple[int, ...]

# Longer orbits are of no use in a short system.
_LARGEST_ORBIT = 200


def as_permutations(given: Any, problem_sets: Sequence[PointSet]) -> list[Permutation]:
    """Cycles such as "(1 2 3)(4 5), (1 2)", a list of those, or lists of images counted from 1."""
    d, found = problem_sets[0].dimension, []
    if isinstance(given, str):
        given = re.split(r"(?<=\))\s*[,;]\s*", given.strip())
    elif not isinstance(given, Sequence) or not given or isinstance(given[0], int):
        given = [given]
    for item in given:
        if isinstance(item, str) and re.fullmatch(r"(?:\s*\([0-9, ]*\))+\s*", item):
            cycles = [re.findall("[0-9]+", cycle) for cycle in item.split(")")]
            pairs = [pair for c in cycles for pair in zip(c, [*c[1:], *c[:1]])]
        elif isinstance(item, Sequence) and not isinstance(item, str) and len(item) == d:
            pairs = list(enumerate(item, 1))
        else:
            raise InputError(f"a symmetry is written in cycles, as (1 2 3), not {shorten(item)}")
        moves = [
            [as_integer(j, "a coordinate of the symmetry", 1, d) - 1 for j in p] for p in pairs
        ]
        sources = {j: i for i, j in moves}
        if len(sources) < len(moves):
            raise InputError(
                f"{shorten(item)} has a coordinate twice; put commas between permutations"
            )
        found.append(tuple(sources.get(j, j) for j in range(d)))
        for name, points in zip("XY", problem_sets):
            for x in (x for x in points if tuple(x[i] for i in found[-1]) not in points):
                raise InputError(f"{shorten(item)} takes {format_point(x)} out of {name}")
    return found


def _orbit(vector: Point, generators: list[Permutation]) -> list[Point]:
    orbit = {vector: None}
    found = [vector]
    for v in found:
        for image in (tuple(v[i] for i in g) for g in generators):
            if image not in orbit and len(orbit) <= _LARGEST_ORBIT:
                orbit[image] = None
                found.append(image)
    return found


def kinds_of_orbit(generators: list[Permutation], d: int) -> list[list[Point]]:
    """The orbits of rows that some subgroup fixes. A row has a label for each coordinate."""
    from sympy import combinatorics

    group = combinatorics.PermutationGroup([combinatorics.Permutation(list(g)) for g in generators])
    firsts = [min(orbit) for orbit in group.orbits()]
    fixed = [[], *([i] for i in firsts), *({i, j} for i, j in product(firsts, range(d)))]
    subgroups = [group.pointwise_stabilizer(sorted(some)) if some else group for some in fixed]
    if group.order() <= _LARGEST_ORBIT:
        subgroups += map(combinatorics.PermutationGroup, group.generate())
    kinds: dict[frozenset[Point], list[Point]] = {}
    for subgroup in clock.polled(subgroups):
        first = {j: min(orbit) for orbit in subgroup.orbits() for j in orbit}
        orbit = _orbit(tuple(first.get(j, j) for j in range(d)), generators)
        if len(orbit) <= _LARGEST_ORBIT:
            kinds.setdefault(frozenset(tuple(map(v.index, v)) for v in orbit), orbit)
    return sorted(kinds.values(), key=lambda orbit: (-len(orbit), orbit))


def invariant_facets(X: PointSet) -> tuple[list[Row], list[Row]]:
    """The facets, made orthogonal to the equations so that a permutation keeps them, and those."""
    rows, equations = integer_rows(facets(X))
    if not equations or not rows:
        return rows, equations
    C, A = (fmpq_mat([a for a, _ in part]) for part in (equations, rows))
    normals = (A - A * C.transpose() * (C * C.transpose()).inv() * C).numer_denom()[0].tolist()
    return [
        (a, max(dot(a, x) for x in X)) for a in (tuple(map(int, a)) for a in normals)
    ], equations
