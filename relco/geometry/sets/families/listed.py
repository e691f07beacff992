"""The families that are given by their points: these are few, or have no short rows."""

from __future__ import annotations

from collections.abc import Callable

from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import PointSet
from relco.geometry.sets.family import Family


def _family(example: str, meaning: str, points: Callable[[int], PointSet], size: str) -> Family:
    return Family(example, meaning, lambda text: points(as_integer(text, size)))


_DIMENSION, _NODES = "the dimension", "the number of nodes"
FAMILIES = [
    _family("simplex:4", "0 and the unit vectors of Z^4", shapes.simplex, _DIMENSION),
    _family("crosspolytope:5", "0 and ±e_i in Z^5", shapes.crosspolytope, _DIMENSION),
    _family("parity:4", "the even points of {0,1}^4", shapes.even_parity, _DIMENSION),
    _family("permutahedron:4", "its lattice points", shapes.permutahedron, _DIMENSION),
    _family("tours:4", "the Hamiltonian cycles of K_4", shapes.tours, _NODES),
    _family("spanning-trees:4", "the spanning trees of K_4", shapes.spanning_trees, _NODES),
    _family("cuts:4", "the cuts of K_4", shapes.cuts, _NODES),
]
