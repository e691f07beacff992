"""Lattice point sets: their hulls, observers, reductions and normal forms.

>>> from relco import geometry
>>> geometry.missing_point([(0, 0), (2, 0), (0, 1)])
(1, 0)
>>> geometry.observers([(0, 0), (1, 0), (0, 1)])
<12 observers, complete: X is a polygon>
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relco.geometry.affine import AffineMap
    from relco.geometry.hull import facets, hull_points, missing_point, vertices
    from relco.geometry.normal_form import equivalence, normal_form
    from relco.geometry.observers import Observers, observers
    from relco.geometry.reduction import Reduction, reduce

__all__ = [
    "AffineMap",
    "Observers",
    "Reduction",
    "equivalence",
    "facets",
    "hull_points",
    "missing_point",
    "normal_form",
    "observers",
    "reduce",
    "vertices",
]

# Loaded on first use, so that importing one submodule does not import the others.
_HOMES = {
    "AffineMap": "affine",
    "Observers": "observers",
    "Reduction": "reduction",
    "equivalence": "normal_form",
    "facets": "hull",
    "hull_points": "hull",
    "missing_point": "hull",
    "normal_form": "normal_form",
    "observers": "observers",
    "reduce": "reduction",
    "vertices": "hull",
}


class _Front(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __setattr__(self, name: str, value: object) -> None:
        # Importing a submodule binds it here, which would hide the function of the same name.
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _Front
