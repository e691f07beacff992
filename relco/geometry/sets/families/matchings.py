"""The matchings of a graph."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import combinations
from math import comb
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry import shapes
from relco.geometry.descriptions import Description, Form, Solutions, binary_set
from relco.geometry.descriptions.limits import (
    refuse_large,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.sets.family import Family
from relco.geometry.sets.graphs import MAX_EDGES, as_graph, read_graph
from relco.support.messages import count


def matchings(graph: Any) -> Description:
    """The matchings of a graph, the empty one included.

    Args:
        graph: An undirected networkx graph, or a number n >= 2 for K_n.

    Returns:
        The edge vectors, in the order of `graph.edges`, or in lexicographic order for K_n.

    Raises:
        InputError: If the graph is directed, or has a loop or no edge.

    Examples:
        >>> matchings(20).affine_dimension
        190
    """
    if hasattr(graph, "edges"):
        return of_edges(as_graph(graph).edges)
    n = as_integer(graph, "the number of nodes", 2)
    refuse_large((), comb(n, 2), "this set of matchings")
    X = of_edges(list(combinations(range(n), 2)))
    return X.named(f"matchings:{n}", listing=partial(shapes.matchings, n), prefers_list=True)


def of_edges(edges: list[tuple[int, int]], further: Iterable[Form] = ()) -> Solutions:
    """The matchings among these edges, which are the stable sets of the line graph."""
    if not edges:
        raise InputError("the graph has no edges")
    refuse_large((), len(edges), "this set of matchings")
    stars: dict[int, list[int]] = {}
    for j, edge in enumerate(edges):
        for node in edge:
            stars.setdefault(node, []).append(2 * j + 1)
    if sum(comb(len(star), 2) for star in stars.values()) > MAX_EDGES:
        raise LimitError(f"more than {MAX_EDGES:,} pairs of edges meet, which is the limit")
    pairs = (pair for star in stars.values() for pair in combinations(star, 2))
    X = binary_set(len(edges), pairs, further)
    return X.named(f"the matchings of a graph with {count(len(edges), 'edge')}")


def _parse(text: str) -> Description:
    is_number = not text.strip("+-.0123456789")
    return matchings(text) if is_number else of_edges(read_graph(text).edges)


FAMILIES = [Family("matchings:4", "the matchings of K_4, or of the graph in a file", _parse)]
