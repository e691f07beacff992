"""The rows that Lean's theorems are about are the rows that relco builds.

`make lean` runs this file, with Lean on the path. `make test` does not collect it.
"""

import json
import random
import subprocess
from itertools import chain, combinations
from pathlib import Path

import pytest

import relco
from relco.constructions.calculus import steps
from relco.constructions.calculus.plans import plans
from relco.constructions.families import parity_relaxation
from relco.geometry.descriptions import Form, binary_set
from relco.geometry.descriptions.forms import combination, variable
from relco.proofs.lemmas.derivation import apply, replay


def dense(forms, d):
    return [[form.constant, *(-form).row(d)[0]] for form in forms]


def flat(forms, d):
    return list(chain.from_iterable(dense(forms, d)))


def some_form(draw, d):
    return Form.of({j: draw.randint(-3, 3) for j in range(d)}, draw.randint(0, 4))


def some_pairs(draw, d):
    """Pairs whose sum is 1, so that one of the two forms is 0 at each solution."""
    lows = [Form((*some_form(draw, j).terms, (j, draw.randint(1, 3)))) for j in range(d)]
    return [(low, combination((-1, low), constant=1)) for low in lows]


def tight_rows(draw, d):
    return steps.triangular(some_pairs(draw, d), [], (0,) * d)


def knapsack_rows(weights, capacity):
    return apply("cyclic", weights=weights, capacity=capacity, cliques=[[]] * len(weights))


def absorb(draw, d):
    cube, u = steps.prisms(None, d), some_form(draw, d)
    a, b = u.row(d)
    claim = steps.derived(relco.constructions.absorb(cube.system(""), (a, b)), None)
    (step,) = (step for step in claim.steps if step["lemma"] == "absorb")
    u, premise = Form.from_json(step["row"]), replay(claim.steps[: step["premises"][0] + 1], None)
    return [step["M"], *flat([u, *premise.rows], d)], claim.claim


def triangular(draw, d):
    pairs = some_pairs(draw, d)
    return flat(chain(*pairs), d), steps.triangular(pairs, [], (0,) * d).claim


def further(draw, d):
    pairs, u = some_pairs(draw, d), some_form(draw, d)
    return flat([*chain(*pairs), u], d), steps.triangular(pairs, [u], (0,) * d).claim


def stable(draw, d):
    edges = [pair for pair in combinations(range(d), 2) if draw.random() < draw.choice([0, 0.6])]
    X = binary_set(d, [(2 * i + 1, 2 * j + 1) for i, j in edges])
    found = [plan.build() for plan in plans(X) if plan.name == "a triangular system"]
    cube = [(variable(j), Form(((j, -1),), 1)) for j in range(d)]
    derived = found[0] if edges else steps.triangular(cube, [], (0,) * d)
    return [int((i, j) in edges) for i in range(d) for j in range(d)], derived.claim


def prism(draw, d):
    base = tight_rows(draw, d)
    result, rows = steps.prisms(base, 1), list(base.claim.rows)
    g = rows.pop(result.steps[-1]["rows"][0])
    return [base.claim.set.greatest(g) + 1, *flat([g, *rows], d)], result.claim


def product(draw, d):
    e = draw.randint(1, 3)
    left, right = knapsack_rows(draw.choices(range(1, 9), k=d), d - 1), tight_rows(draw, e)
    result, rows = steps.tight_product(left, right), list(left.claim.rows)
    g = rows.pop(result.steps[-1]["row"])
    sizes = [left.claim.set.greatest(g) + 1, e, d + 1]
    return [*sizes, *flat([g, *rows], d), *flat(right.claim.rows, e)], result.claim


def knapsack(draw, d):
    weights = [draw.randint(1, 9), *draw.choices(range(10), k=d - 1)]
    capacity = draw.randrange(sum(weights))
    return [capacity, *weights], knapsack_rows(weights, capacity).claim


def hypersimplex(draw, d):
    claim = knapsack_rows([1] * d, ones := draw.randrange(d)).claim
    return [ones], claim._replace(rows=claim.rows[:-1])


def lean_rows(lines):
    command, folder = ["lake", "env", "lean", "--run", "Rows.lean"], Path(__file__).parent
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    output = subprocess.check_output(command, input=text, text=True, cwd=folder, timeout=200)
    return [sorted(json.loads(line)) for line in output.splitlines()]


@pytest.mark.parametrize(
    "case", [absorb, triangular, further, stable, prism, product, knapsack, hypersimplex]
)
def test_the_lemmas_have_the_rows_of_lean(case):
    draw = random.Random(0)
    cases = [(d, *case(draw, d)) for d in range(1, 8) for _ in range(6)]
    expected = [sorted(dense(claim.rows, claim.set.dimension)) for _, _, claim in cases]
    assert lean_rows([case.__name__, d, *data] for d, data, _ in cases) == expected


def test_the_parity_rows_are_those_of_lean():
    systems = [parity_relaxation(d, 0) for d in range(3, 9)]
    expected = [sorted(dense(map(Form.from_row, s.A, s.b), s.dimension)) for s in systems]
    assert lean_rows(["parity", s.dimension] for s in systems) == expected
