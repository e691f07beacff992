"""Relaxations in closed form. Each function returns a `System` that says how it was established.

Examples:
    >>> from relco import constructions
    >>> len(constructions.crosspolytope(7)), len(constructions.simplex(1000, field="real"))
    (8, 38)
"""

from relco.constructions.boxes import box, box_hiding_set, cube, long_box, symbolic_long_box
from relco.constructions.composition import image, product
from relco.constructions.crosspolytopes import crosspolytope, lift_by_one, lift_by_two
from relco.constructions.establishing import coefficient_bits
from relco.constructions.projections import Projection, projection
from relco.constructions.simplices import logarithmic_simplex, simplex

__all__ = [
    "Projection",
    "box",
    "box_hiding_set",
    "coefficient_bits",
    "crosspolytope",
    "cube",
    "image",
    "lift_by_one",
    "lift_by_two",
    "logarithmic_simplex",
    "long_box",
    "product",
    "projection",
    "simplex",
    "symbolic_long_box",
]
