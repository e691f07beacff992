"""Relaxations in closed form. Each function returns a `System` that says how it was established.

Examples:
    >>> from relco import constructions
    >>> len(constructions.crosspolytope(7)), len(constructions.simplex(1000, field="real"))
    (8, 20)
"""

from relco.constructions.boxes import box, box_hiding_set, cube, long_box
from relco.constructions.calculus.lemmas import (
    absorb,
    cyclic,
    join,
    prism,
    pyramid,
    tight_product,
    triangular,
)
from relco.constructions.composition import image, product
from relco.constructions.crosspolytopes.crosspolytope import crosspolytope
from relco.constructions.crosspolytopes.lifting import lift_by_one, lift_by_two
from relco.constructions.justification import coefficient_bits
from relco.constructions.named import even_parity, hypersimplex, linear_orders
from relco.constructions.simplices.irrational import logarithmic_simplex
from relco.constructions.simplices.lexicographic import lexicographic_simplex
from relco.constructions.simplices.lifts import lifted_simplex
from relco.constructions.simplices.projection import Projection, projection
from relco.constructions.simplices.simplex import simplex
from relco.constructions.symbolic.system import SymbolicSystem
from relco.constructions.symbolic_box import symbolic_long_box
from relco.geometry.systems.lexicographic import LexicographicSystem

__all__ = [
    "LexicographicSystem",
    "Projection",
    "SymbolicSystem",
    "absorb",
    "box",
    "box_hiding_set",
    "coefficient_bits",
    "crosspolytope",
    "cube",
    "cyclic",
    "even_parity",
    "hypersimplex",
    "image",
    "join",
    "lexicographic_simplex",
    "lift_by_one",
    "lift_by_two",
    "lifted_simplex",
    "linear_orders",
    "logarithmic_simplex",
    "long_box",
    "prism",
    "product",
    "projection",
    "pyramid",
    "simplex",
    "symbolic_long_box",
    "tight_product",
    "triangular",
]
