"""Relaxations of products, prisms, joins and images, from those of their parts."""

from __future__ import annotations

from math import floor

from relco.geometry.descriptions import POINT, Form, Image, Join, Product, Solutions
from relco.geometry.descriptions.forms import combination, variable
from relco.geometry.exact.numbers import as_integer
from relco.proofs.lemmas.claim import Claim, Step, as_point, forms_of, hold, index, refuse_long
from relco.support import clock


def product(step: Step, left: Claim, right: Claim) -> Claim:
    """The rows of both factors."""
    d = left.set.dimension
    rows = (*left.rows, *(row.shifted(d) for row in right.rows))
    equations = (*left.equations, *(form.shifted(d) for form in right.equations))
    return Claim(Product(left.set, right.set), rows, equations, left.is_tight or right.is_tight)


def tight_product(step: Step, left: Claim, right: Claim) -> Claim:
    """One row g of a factor is absorbed into the rows of the other, which are tight."""
    both = product(step, left, right)
    place, size = index(step["row"], len(both.rows)), len(left.rows)
    other, tight = (left, right) if place < size else (right, left)
    hold(tight.is_tight, "the rows of the other factor are not tight")
    g = both.rows[place]
    M = floor(both.set.greatest(g)) + 1
    rows = [
        combination((M, row), (1, g)) if (i < size) != (place < size) else row
        for i, row in enumerate(both.rows)
        if i != place
    ]
    return both._replace(rows=tuple(rows), is_tight=other.is_tight)


def prism(step: Step, *base: Claim) -> Claim:
    """The product with a cube, or the cube alone, by the tight product with each axis in turn.

    For each axis the step names the row that is absorbed, or null for none.
    """
    hold(len(base) <= 1, "a prism has one base")
    (X, given, equations, is_tight) = base[0] if base else Claim(POINT, ())
    cube = Solutions([(0, 1)] * as_integer(len(step["rows"]), "the number of axes", 1))
    X, d, rows = Product(X, cube) if base else cube, X.dimension, list(given)
    greatest = [X.greatest(row) for row in rows]
    for j, chosen in enumerate(clock.polled(step["rows"]), d):
        if chosen is None:
            rows, greatest, is_tight = [*rows, Form(())], [*greatest, 0], is_tight or not given
        place = len(rows) - 1 if chosen is None else index(chosen, len(rows))
        g, M = rows[place], floor(greatest[place]) + 1
        refuse_long(M.bit_length(), 0)
        rows[place], greatest[place] = Form((*g.terms, (j, M)), g.constant), greatest[place] + M
        rows.append(Form((*g.terms, (j, -M)), g.constant + M))
        greatest.append(greatest[place])
    return Claim(X, tuple(rows), equations, is_tight)


def join(step: Step, left: Claim, *others: Claim) -> Claim:
    """The rows of both sets, made homogeneous with 1 - t and t. With one premise, the pyramid.

    The step has two points of each set. A set with only one costs the row t >= 0 or t <= 1.
    """
    (right,) = others or (Claim(POINT, ()),)
    X, d = Join(left.set, right.set), left.set.dimension
    t = variable(X.dimension - 1)
    rows: list[Form] = []
    equations: list[Form] = []
    levels = combination((-1, t), constant=1), t
    for part, level, start, data in zip((left, right), levels, (0, d), step["points"], strict=True):
        points = {as_point(point, part.set.dimension) for point in data}
        hold(points and all(x in part.set for x in points), "a point is not in its set")
        for found, forms in ((rows, part.rows), (equations, part.equations)):
            found += [
                combination((1, Form(f.terms).shifted(start)), (f.constant, level)) for f in forms
            ]
        rows += [level] * (len(points) == 1)
    is_integral = all(type(a) is int for row in rows for _, a in (*row.terms, (0, row.constant)))
    return Claim(X, tuple(rows), tuple(equations), is_integral)


def image(step: Step, claim: Claim) -> Claim:
    """The rows in the coordinates of a lattice embedding, with the equations of its flat."""
    forms = forms_of(step["forms"], claim.set.dimension)
    X = Image(claim.set, forms, forms_of(step["inverse"], len(forms)))
    rows = tuple(row.after(X.inverse) for row in clock.polled(claim.rows))
    equations = (*(form.after(X.inverse) for form in claim.equations), *X.equations)
    return Claim(X, rows, equations, claim.is_tight)
