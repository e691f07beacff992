from dataclasses import replace

import pytest

from relco.geometry import shapes
from relco.proofs.evidence.intersecting import MAXIMAL_FAMILIES, IntersectingFamilies, most_vertices
from relco.proofs.problem import Problem, Rejected


def maximal_families(k):
    """Count the ways to take one of each two complementary sets so that all taken sets meet."""

    def count(subset, taken):
        if subset == 2 ** (k - 1):
            return 1
        choices = (s for s in (subset, 2**k - 1 - subset) if s and all(s & t for t in taken))
        return sum(count(subset + 1, [*taken, s]) for s in choices)

    return count(0, [])


def test_the_numbers_of_maximal_intersecting_families_are_right():
    assert tuple(map(maximal_families, range(1, 7))) == MAXIMAL_FAMILIES[:6]
    # The seventh is too many to list here. It is the published value, OEIS A001206.
    assert [most_vertices(r) for r in (6, 7, 8)] == [1464, 55_573, 34_141_544]


def test_the_theorem_gives_its_value_for_a_simplex_over_the_lattice_and_nothing_else():
    theorem, problem = IntersectingFamilies(), Problem(shapes.simplex(12))
    assert IntersectingFamilies.from_json(theorem.to_json()) == theorem
    theorem.confirm(problem, 5)
    for other, bound in [
        (problem, 6),
        (Problem(shapes.simplex(11)), 5),
        (Problem(shapes.crosspolytope(12)), 1),
        (replace(problem, against=shapes.crosspolytope(12)), 5),
    ]:
        with pytest.raises(Rejected):
            theorem.confirm(other, bound)
