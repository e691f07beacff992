"""The stable sets of a graph."""

from __future__ import annotations

from typing import Any

from relco.geometry.descriptions import Description, binary_set
from relco.geometry.sets.family import Family
from relco.geometry.sets.graphs import Graph, as_graph, read_graph
from relco.support.messages import count


def stable_sets(graph: Any) -> Description:
    """The stable (independent) sets of a graph, the empty one included.

    Args:
        graph: An undirected networkx graph.

    Returns:
        The node vectors, in the order of `graph.nodes`.

    Raises:
        InputError: If the graph is directed, or has a loop or no node.

    Examples:
        >>> import networkx as nx
        >>> stable_sets(nx.complete_graph(2)).listed()
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    return _of(as_graph(graph))


def _of(graph: Graph) -> Description:
    n = len(graph.vertices)
    X = binary_set(n, ((2 * u + 1, 2 * v + 1) for u, v in graph.edges))
    return X.named(f"the stable sets of a graph on {count(n, 'node')}")


def _parse(path: str) -> Description:
    return _of(read_graph(path))


FAMILIES = [Family("stable-sets:FILE", "the stable sets of a graph", _parse)]
