"""Sets that are given by their definition. Every function that takes X takes these.

Examples:
    >>> from relco.geometry import sets
    >>> X = sets.prism(sets.knapsack(range(1, 101), 2000))
    >>> X.affine_dimension, (0,) * 100 + (1,) in X
    (101, True)
"""

from relco.geometry.descriptions.description import Description
from relco.geometry.sets.families.hypersimplex import hypersimplex
from relco.geometry.sets.families.knapsack import knapsack
from relco.geometry.sets.families.linear_orders import linear_orders
from relco.geometry.sets.families.matchings import matchings
from relco.geometry.sets.families.order_ideals import order_ideals
from relco.geometry.sets.families.permutation_matrices import birkhoff
from relco.geometry.sets.families.quadric import quadric
from relco.geometry.sets.families.stable_sets import stable_sets
from relco.geometry.sets.families.two_sat import two_sat
from relco.geometry.sets.models import binary_solutions
from relco.geometry.sets.names import describe, join, prism, product, pyramid

__all__ = [
    "Description",
    "binary_solutions",
    "birkhoff",
    "describe",
    "hypersimplex",
    "join",
    "knapsack",
    "linear_orders",
    "matchings",
    "order_ideals",
    "prism",
    "product",
    "pyramid",
    "quadric",
    "stable_sets",
    "two_sat",
]
