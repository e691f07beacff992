"""The lemmas as a researcher applies them: the result, and the point that shows a failure."""

import pytest

import relco
from relco import constructions
from relco.geometry import sets, shapes

TRIANGLE = constructions.simplex(2)
LONG = [[1], [-1]], [2, 0]
GATE = [[-1, 0, 0], [1, 0, 0], [0, -1, 0], [0, 1, 0], [1, 1, -2], [-1, -1, 2]], [0, 1, 0, 1, 1, 0]


@pytest.mark.parametrize(
    ("build", "X", "size"),
    [
        (lambda: constructions.absorb(TRIANGLE, ([1, 0], 0)), [(0, 0), (0, 1)], 3),
        (lambda: constructions.triangular(GATE), "quadric:2", 4),
        (
            lambda: constructions.triangular(GATE, ([0, 0, 1], 0)),
            [(0, 0, 0), (0, 1, 0), (1, 0, 0)],
            4,
        ),
        (lambda: constructions.cyclic("knapsack:3,4,5:8"), "knapsack:3,4,5:8", 4),
        (lambda: constructions.tight_product(LONG, TRIANGLE), "product(box:3, simplex:2)", 4),
        (lambda: constructions.prism(LONG), "box:3x2", 3),
        (lambda: constructions.join(LONG, TRIANGLE), "join(box:3, simplex:2)", 5),
        (lambda: constructions.pyramid(LONG, [5]), [(0, 0), (1, 0), (2, 0), (5, 1)], 3),
    ],
)
def test_the_solutions_are_the_set(build, X, size):
    system = build()
    assert len(system) == size
    assert relco.geometry.lattice_points(system) == sets.describe(X).listed()


@pytest.mark.parametrize(
    "build",
    [
        lambda: constructions.absorb(LONG, ([1], 1)),
        lambda: constructions.tight_product(LONG, LONG),
        lambda: constructions.triangular(LONG, ([1], 1)),
    ],
)
def test_a_point_on_no_row_is_named(build):
    with pytest.raises(relco.InputError, match=r"\(1,?\)"):
        build()


def test_cyclic_rows_need_a_packing():
    with pytest.raises(relco.InputError):
        constructions.cyclic(shapes.even_parity(3))
