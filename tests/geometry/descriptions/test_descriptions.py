"""Every node of a description against brute force."""

import json
import pickle
from itertools import product
from random import Random

import pytest

from relco.errors import InputError, LimitError
from relco.geometry import descriptions as sets
from relco.geometry.descriptions import (
    POINT,
    Form,
    Image,
    Join,
    Listed,
    Product,
    Solutions,
    binary_set,
)
from relco.geometry.descriptions.implications import conflict_row, conflicts_of
from relco.geometry.points import PointSet


def random_form(random, d, size=3):
    return Form.of({j: random.randint(-size, size) for j in range(d)}, random.randint(-2, 5))


def random_solutions(random):
    d = random.randint(1, 6)
    if random.random() < 0.7:
        pairs = [(random.randrange(2 * d), random.randrange(2 * d)) for _ in range(d)]
        further = [random_form(random, d) for _ in range(random.choice([0, 1, 1, 1, 2, 3]))]
        return binary_set(d, pairs[: random.randint(0, d)], further)
    d = min(d, 4)
    box = [sorted((random.randint(-1, 2), random.randint(-1, 2))) for _ in range(d)]
    equations = [random_form(random, d, 1)] * (random.random() < 0.3)
    return Solutions(box, [random_form(random, d) for _ in range(random.randint(0, 2))], equations)


def brute_force(X):
    return [
        x
        for x in product(*(range(a, b + 1) for a, b in X.box))
        if all(row(x) >= 0 for row in X.rows) and not any(f(x) for f in X.equations)
    ]


def agrees(X, points):
    expected = PointSet(points, X.dimension)
    assert X.listed() == expected
    near = {
        (*x[:j], x[j] + s, *x[j + 1 :])
        for x in points[:9]
        for j in range(len(x))
        for s in (-1, 0, 1)
    }
    assert all((x in X) == (x in expected) for x in near)
    basis = X.independent_points()
    assert set(basis) <= set(points) and X.affine_dimension == expected.affine_dimension
    assert not points or PointSet(basis).affine_dimension == len(basis) - 1 == X.affine_dimension
    assert sets.from_json(json.loads(json.dumps(X.to_json()))) == X == pickle.loads(pickle.dumps(X))


def test_solutions_agree_with_brute_force():
    random = Random(1)
    for _ in range(600):
        X = random_solutions(random)
        agrees(X, brute_force(X))


def test_operations_agree_with_their_definitions():
    random = Random(2)
    for _ in range(60):
        X, Y = random_solutions(random), random_solutions(random)
        P, Q, d, e = brute_force(X), brute_force(Y), X.dimension, Y.dimension
        agrees(Product(X, Y), [x + y for x in P for y in Q])
        agrees(Join(X, Y), [x + (0,) * e + (0,) for x in P] + [(0,) * d + y + (1,) for y in Q])
        agrees(Join(X, POINT), [(*x, 0) for x in P] + [(0,) * d + (1,)])
        forms = [Form.of({j: a}, j) for j in range(d) for a in random.choice([[-1], [2, 3]])]
        forms.append(random_form(random, d))
        agrees(Image(X, forms), [tuple(form(x) for form in forms) for x in P])


def test_a_row_is_replaced_by_conflicts_exactly_if_they_say_the_same():
    random, cube = Random(3), list(product((0, 1), repeat=5))
    for _ in range(500):
        row = random_form(random, 5, random.choice([1, 4]))
        points = [x for x in cube if row(x) >= 0]
        valid = [
            (p, q)
            for p in range(10)
            for q in range(p, 10)
            if all(conflict_row(p, q)(x) >= 0 for x in points)
        ]
        found = conflicts_of(row)
        assert (found is not None) == (bool(points) and list(binary_set(5, valid)) == points)
        assert found is None or list(binary_set(5, found)) == points


@pytest.mark.parametrize("forms", [[Form.of({0: 2})], [Form.of({}, 1)], []])
def test_an_image_must_keep_the_lattice(forms):
    with pytest.raises(InputError, match="one to one"):
        Image(Listed(PointSet([(0,), (1,)])), forms)


def test_a_large_set_has_a_dimension_but_no_list():
    X = binary_set(300, [(2 * j + 1, 2 * j + 3) for j in range(299)], [Form.from_row([1] * 300, 9)])
    assert X.affine_dimension == 300
    with pytest.raises(LimitError, match="more than 83,333 points"):
        X.listed()


@pytest.mark.parametrize(
    "data",
    [
        [],
        {"kind": "ball"},
        {"kind": "product", "left": {"kind": "points", "points": [[0]]}},
        {"kind": "solutions", "box": [[0, 1]], "rows": [[1, [1, 1]]], "equations": []},
        {"kind": "solutions", "box": [[0, 1]], "rows": [[1, [0]]], "equations": []},
        {"kind": "solutions", "box": [[1, 0]], "rows": [], "equations": []},
    ],
)
def test_damaged_json_is_refused(data):
    with pytest.raises(InputError):
        sets.from_json(data)
