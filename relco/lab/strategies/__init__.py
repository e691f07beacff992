"""Hypothesis strategies for lattice point sets.

Each builds valid values directly, with no filter, and shrinks towards few points near the origin.
Point sets are drawn as `PointSet`. A `dimension` is a number or an inclusive range `(low, high)`.
Use `relco.lab.settings` with them in a `@given` test.
"""

from relco.lab.strategies.convex_sets import lattice_convex_sets, polygons
from relco.lab.strategies.described import graphs, knapsacks, operations, posets
from relco.lab.strategies.maps import unimodular_maps
from relco.lab.strategies.other_sets import binary_pairs, binary_sets, boxes, pairs

__all__ = [
    "binary_pairs",
    "binary_sets",
    "boxes",
    "graphs",
    "knapsacks",
    "lattice_convex_sets",
    "operations",
    "pairs",
    "polygons",
    "posets",
    "unimodular_maps",
]
