"""Small described sets, each with its points found by brute force from its definition."""

from itertools import combinations, product

from hypothesis import strategies as st

from relco.geometry import sets
from relco.geometry.descriptions import Form, Solutions
from relco.geometry.points import PointSet


def solutions(box, rows, equations=()):
    grid = product(*(range(low, high + 1) for low, high in box))
    points = [x for x in grid if all(r(x) >= 0 for r in rows) and not any(f(x) for f in equations)]
    return Solutions(box, rows, equations), PointSet(points, len(box))


@st.composite
def two_sat(draw, most=5, further=0, equations=0):
    """Clauses, rows and equations that a drawn point satisfies, so that the set is not empty."""
    d = draw(st.integers(2, most))
    point = draw(st.tuples(*[st.integers(0, 1)] * d))
    literals = st.tuples(st.integers(0, d - 1), st.sampled_from([1, -1]))
    clauses = draw(st.lists(st.tuples(literals, literals), max_size=d + 1))
    rows = [Form.of(pair, sum(sign < 0 for _, sign in pair) - 1) for pair in clauses]
    linear = st.lists(st.integers(-4, 6), min_size=d, max_size=d).map(enumerate).map(Form.of)
    forms = [draw(linear) for _ in range(further + equations)]
    through = [Form(form.terms, -form(point)) for form in forms]
    rows += [Form(f.terms, f.constant + draw(st.integers(0, 6))) for f in through[:further]]
    return solutions([(0, 1)] * d, [row for row in rows if row(point) >= 0], through[further:])


@st.composite
def packings(draw, most=5):
    """The stable sets of a graph that fit a knapsack."""
    weights = draw(st.lists(st.integers(1, 9), min_size=2, max_size=most))
    pairs = list(combinations(range(len(weights)), 2))
    edges = draw(st.lists(st.sampled_from(pairs), unique=True, max_size=len(weights)))
    rows = [Form.of({i: -1, j: -1}, 1) for i, j in edges]
    knapsack = Form.from_row(weights, draw(st.integers(max(weights), sum(weights))))
    return solutions([(0, 1)] * len(weights), [*rows, knapsack])


@st.composite
def boxes(draw, most=3):
    """A box with the origin, perhaps cut by a row."""
    box = draw(
        st.lists(st.tuples(st.integers(-1, 0), st.integers(0, 2)), min_size=1, max_size=most)
    )
    a = st.lists(st.integers(-2, 2), min_size=len(box), max_size=len(box))
    rows = draw(st.lists(st.builds(Form.from_row, a, st.integers(0, 3)), max_size=1))
    return solutions(box, rows)


def _joined(left, right):
    (X, P), (Y, Q) = left, right
    points = [(*x, *[0] * Q.dimension, 0) for x in P] + [(*[0] * P.dimension, *y, 1) for y in Q]
    return sets.join(X, Y), PointSet(points)


def _multiplied(left, right):
    return sets.product(left[0], right[0]), PointSet(x + y for x in left[1] for y in right[1])


def _prism(base):
    return sets.prism(base[0]), PointSet((*x, t) for x in base[1] for t in (0, 1))


def _pyramid(base):
    X, P = base
    return sets.pyramid(X), PointSet([*((*x, 0) for x in P), (*[0] * P.dimension, 1)])


_LISTS = [
    [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)],
    [(0, 0), (1, 1), (2, 1)],
    [(2, 3)],
    [(0, 0), (1, 2)],
]
_listed = st.sampled_from(_LISTS).map(lambda X: (sets.describe(X), PointSet(X)))
operands = st.one_of(two_sat(3), packings(3), boxes(2), _listed)
_unary = st.builds(_prism, operands) | st.builds(_pyramid, operands)
operations = st.one_of(
    _unary,
    st.builds(_prism, _unary),
    st.builds(_pyramid, _unary),
    st.builds(_joined, operands, operands),
    st.builds(_multiplied, operands, operands),
)
