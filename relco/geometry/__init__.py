"""Lattice point sets: their hulls, observers, reductions and normal forms.

Examples:
    >>> from relco import geometry
    >>> geometry.missing_point([(0, 0), (2, 0), (0, 1)])
    (1, 0)
    >>> geometry.observers([(0, 0), (1, 0), (0, 1)])
    <12 observers, complete: X is a polygon>
"""

from typing import TYPE_CHECKING

from relco.support import lazy

if TYPE_CHECKING:
    from relco.geometry import sets, shapes
    from relco.geometry.affine import AffineMap
    from relco.geometry.observer_sets.observers import Observers, observers
    from relco.geometry.polyhedra.hull import (
        facets,
        hull_points,
        lattice_points,
        missing_point,
        vertices,
    )
    from relco.geometry.polyhedra.normal_form import equivalence, normal_form
    from relco.geometry.polyhedra.reduction import Reduction, reduce

__all__ = [
    "AffineMap",
    "Observers",
    "Reduction",
    "equivalence",
    "facets",
    "hull_points",
    "lattice_points",
    "missing_point",
    "normal_form",
    "observers",
    "reduce",
    "sets",
    "shapes",
    "vertices",
]

lazy.export(
    __name__,
    {
        "affine": ["AffineMap"],
        "polyhedra.hull": ["facets", "hull_points", "lattice_points", "missing_point", "vertices"],
        "polyhedra.normal_form": ["equivalence", "normal_form"],
        "observer_sets.observers": ["Observers", "observers"],
        "polyhedra.reduction": ["Reduction", "reduce"],
    },
    modules=["sets", "shapes"],
)
