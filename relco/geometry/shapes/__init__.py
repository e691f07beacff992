"""Point sets that have names: the paper's shapes, and families of combinatorial optimisation."""

from relco.geometry.points import MAX_DIMENSION as MAX_DIMENSION
from relco.geometry.points import MAX_ENTRIES as MAX_ENTRIES
from relco.geometry.shapes.combinatorial import (
    birkhoff,
    cuts,
    knapsack,
    linear_orders,
    matchings,
    spanning_trees,
    stable_sets,
    tours,
)
from relco.geometry.shapes.standard import (
    box,
    crosspolytope,
    cube,
    even_parity,
    permutahedron,
    simplex,
)
from relco.geometry.shapes.standard import box_ranges as box_ranges
from relco.geometry.shapes.standard import unit as unit

__all__ = [
    "birkhoff",
    "box",
    "crosspolytope",
    "cube",
    "cuts",
    "even_parity",
    "knapsack",
    "linear_orders",
    "matchings",
    "permutahedron",
    "simplex",
    "spanning_trees",
    "stable_sets",
    "tours",
]
