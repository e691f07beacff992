"""The order ideals of a poset."""

from __future__ import annotations

from typing import Any

from relco.errors import InputError
from relco.geometry.descriptions import Description, binary_set
from relco.geometry.sets.family import Family
from relco.geometry.sets.graphs import Graph, as_graph, read_graph
from relco.support.messages import count, shorten


def order_ideals(poset: Any) -> Description:
    """The order ideals of a poset: the sets that hold a whenever they hold some b > a.

    Args:
        poset: A networkx `DiGraph` with an arc from a to b for a < b. The covers suffice.

    Returns:
        The node vectors, in the order of `poset.nodes`.

    Raises:
        InputError: If the graph is undirected, or has a cycle or no node.

    Examples:
        >>> import networkx as nx
        >>> order_ideals(nx.DiGraph([("a", "b")])).listed()
        PointSet([(0, 0), (1, 0), (1, 1)])
    """
    return _of(as_graph(poset, directed=True))


def _of(poset: Graph) -> Description:
    n = len(poset.vertices)
    X = binary_set(n, ((2 * a, 2 * b + 1) for a, b in poset.edges))
    for j, literal in enumerate(X.implications.representatives()):
        if literal != 2 * j + 1:
            a, b = (shorten(poset.vertices[i]) for i in (literal >> 1, j))
            raise InputError(f"this is no poset: {a} and {b} lie on a cycle")
    return X.named(f"the order ideals of a poset with {count(n, 'element')}")


def _parse(path: str) -> Description:
    return _of(read_graph(path, directed=True))


FAMILIES = [Family("order-ideals:FILE", "the ideals of a poset with lines 'a b' for a < b", _parse)]
