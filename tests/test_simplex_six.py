"""The proof in docs/certificates/simplex-6-five-rows.json, checked with no code from relco.

Four rows h >= 0 in barycentric coordinates would have to cut off (h·y < 0) every lattice point y
outside the simplex. The points used are finitely many, so the entries of a row may be taken to
differ. Each vertex c then has its own maximal intersecting family, which holds the set of rows with
h_p < h_c for every other vertex p. A case fixes the families of some vertices, and refutes that.
"""

import json
from itertools import combinations, permutations, product
from pathlib import Path

import pytest
from pysat.formula import IDPool
from pysat.solvers import Cadical195


def not_an_integer(text):
    raise AssertionError(f"the proof has the number {text}, which is no integer")


PROOF = json.loads(
    (Path(__file__).parents[1] / "docs/certificates/simplex-6-five-rows.json").read_text(),
    parse_float=not_an_integer,
    parse_constant=not_an_integer,
)
ROWS = range(4)
SUBSETS = [frozenset(s) for size in range(5) for s in combinations(ROWS, size)]


def family(minimal_sets, order=ROWS):
    return frozenset(s for s in SUBSETS if any({order[j] for j in m} <= s for m in minimal_sets))


def is_intersecting(sets):
    return all(s & t for s, t in product(sets, repeat=2))


def has_rows(case, conflicts):
    """Whether the clauses of a case can be satisfied. A variable says h_j·v < 0."""
    n, vectors, pool = len(case["families"]), list(map(tuple, case["vectors"])), IDPool()
    step = {
        (p, c): tuple((v == p) - (v == c) for v in range(n)) for p, c in permutations(range(n), 2)
    }
    cuts = {v: [pool.id((j, v)) for j in ROWS] for v in (*vectors, *step.values())}
    clauses = []
    for (p, c), v in step.items():
        assert is_intersecting(family(case["families"][c]))
        clauses += [[cuts[v][j] for j in rows] for rows in case["families"][c]]
        for j in ROWS:
            clauses += [[cuts[v][j], cuts[step[c, p]][j]], [-cuts[v][j], -cuts[step[c, p]][j]]]
            for q in set(range(n)) - {p, c}:
                clauses.append([-cuts[v][j], -cuts[step[c, q]][j], cuts[step[p, q]][j]])
    for y in set(vectors) - set(step.values()):
        assert len(y) == n and sum(y) == 1 and -3 <= sum(v for v in y if v < 0) < 0
        clauses.append(cuts[y])
    for conflict in conflicts:
        # No h >= 0 is negative on each of some vectors that have a non-negative combination.
        assert conflict and all(weight > 0 for _, weight in conflict)
        assert all(sum(w * vectors[i][axis] for i, w in conflict) >= 0 for axis in range(n))
        clauses += [[-cuts[vectors[i]][j] for i, _ in conflict] for j in ROWS]
    with Cadical195(bootstrap_with=clauses) as solver:
        return solver.solve()


def test_any_seven_maximal_families_hold_a_case():
    pairs = [(s, frozenset(ROWS) - s) for s in SUBSETS if 0 in s]
    maximal = [frozenset(sets) for sets in product(*pairs) if is_intersecting(sets)]
    cases = [
        [family(sets, order) for sets in case["families"]]
        for case in PROOF["cases"]
        for order in permutations(ROWS)
    ]
    assert len(maximal) == 12 and all(len(set(case)) == len(case) for case in cases)
    for chosen in map(set, combinations(maximal, 7)):
        assert any(map(chosen.issuperset, cases))


@pytest.mark.parametrize("number", range(len(PROOF["cases"])))
def test_no_four_rows_fit_a_case(number):
    case = PROOF["cases"][number]
    assert not has_rows(case, case["conflicts"])
    if number < 3:
        assert has_rows(case, case["conflicts"][::2])
