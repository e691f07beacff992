from dataclasses import replace

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from relco import InputError, PointSet, check
from relco.constructions import box, crosspolytope, cube, image, product, simplex
from relco.geometry import shapes
from relco.lab.strategies import unimodular_maps

EXAMPLES = st.sampled_from(
    [
        (shapes.cube(3), cube(3)),
        (shapes.box([3, 1, 2]), box([3, 1, 2])),
        (shapes.crosspolytope(5), crosspolytope(5)),
        (shapes.simplex(2), simplex(2)),
        (shapes.simplex(5), simplex(5, field="real")),
        (shapes.simplex(4), simplex(4, field="real", within=3)),
    ]
)


@given(EXAMPLES, st.data())
def test_an_image_relaxes_the_image(example, data):
    X, system = example
    move = data.draw(unimodular_maps(X.dimension))
    moved = image(system, np.array(move.matrix), np.array(move.shift))
    assert check(move.image(X), moved) and moved.established
    assert image(moved, move.inverse()) == system


@settings(max_examples=12)
@given(EXAMPLES, EXAMPLES)
def test_a_product_relaxes_the_product(first, second):
    system = product(first[1], second[1])
    assert check([x + y for x in first[0] for y in second[0]], system)
    assert len(system) == len(first[1]) + len(second[1]) and system.established


def test_sympy_matrices_give_the_same_image():
    matrix, shift = [[1, 1], [0, 1]], [1, 2]
    assert image(cube(2), *map(sympy.Matrix, (matrix, shift))) == image(cube(2), matrix, shift)


def test_nothing_is_established_from_an_unchecked_system():
    given_rows = ([[1], [-1]], [1, 0])
    assert product(cube(2), given_rows).established == image(given_rows, [[-1]]).established == ""


def test_names_and_finite_sets_move_along():
    named = replace(cube(1), names=["on"], against=PointSet([(2,)]))
    assert image(named, [[-1]], [5]).against == PointSet([(3,)])
    assert product(replace(named, against=None), cube(1)).names == ("on", "x1")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (product, "at least one"),
        (lambda: product([cube(1), cube(1)]), "one by one"),
        (lambda: product(replace(cube(1), against=PointSet([(2,)]))), "finite set"),
        (lambda: image(cube(2), [[2, 0], [0, 1]]), "not unimodular"),
        (lambda: image(cube(2), [[1]]), "2 by 2"),
        (lambda: image(cube(2), []), "2 by 2"),
        (lambda: image(cube(1), [[1]], 3), "list of integers"),
        (lambda: image(cube(1), [["1/2"]]), "must be an integer"),
    ],
)
def test_bad_input_names_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()
