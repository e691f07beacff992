"""The feasible sets of classical problems in combinatorial optimisation, as incidence vectors.

The nodes of the complete graph K_n are 0, ..., n - 1, and its edges are taken in lexicographic
order: (0, 1), (0, 2), ..., (n - 2, n - 1).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise, permutations, product
from math import comb, factorial
from typing import TYPE_CHECKING, Any

from relco.errors import InputError
from relco.geometry.descriptions.limits import as_integers, refuse_large
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet
from relco.support import clock
from relco.support.messages import shorten

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[int, int]


def tours(n: int) -> PointSet:
    """The Hamiltonian cycles of K_n: the vertices of the travelling salesman polytope.

    Args:
        n: The number of nodes, from 3 to 10.

    Returns:
        The (n - 1)!/2 edge vectors, with the edges in lexicographic order.

    Raises:
        InputError: If n is not an integer of at least 3.
        LimitError: If the set is too large to list.

    Examples:
        >>> tours(4)
        PointSet([(0, 1, 1, 1, 1, 0), (1, 0, 1, 1, 0, 1), (1, 1, 0, 0, 1, 1)])
    """
    n = _node_count(n, 3)
    refuse_large(range(3, n), comb(n, 2), "this set of tours")
    orders = (order for order in permutations(range(1, n)) if order[0] < order[-1])
    return edge_vectors(n, (pairwise((0, *order, 0)) for order in orders))


def spanning_trees(n: int) -> PointSet:
    """The spanning trees of K_n.

    Args:
        n: The number of nodes, from 2 to 8.

    Returns:
        The n^(n-2) edge vectors, with the edges in lexicographic order.

    Raises:
        InputError: If n is not an integer of at least 2.
        LimitError: If the set is too large to list.

    Examples:
        >>> spanning_trees(3)
        PointSet([(0, 1, 1), (1, 0, 1), (1, 1, 0)])
    """
    n = _node_count(n, 2)
    refuse_large((n for _ in range(n - 2)), comb(n, 2), "this set of spanning trees")
    return edge_vectors(n, map(_pruefer_tree, product(range(n), repeat=n - 2)))


def matchings(graph: int | nx.Graph) -> PointSet:
    """All matchings of a graph, the empty one included.

    Args:
        graph: An undirected networkx graph, or a number n from 2 to 12 for K_n.

    Returns:
        The edge vectors, in the order of `graph.edges`, or in lexicographic order for K_n.

    Raises:
        InputError: If the graph is directed, or has a loop or no edge.
        LimitError: If the set is too large to list.

    Examples:
        >>> matchings(3)
        PointSet([(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0)])
    """
    what = "this set of matchings"
    if hasattr(graph, "edges"):
        edges = list(_undirected(graph).edges())
        if not edges:
            raise InputError("the graph has no edges")
    else:
        n = _node_count(graph, 2)
        refuse_large((), comb(n, 2), what)
        sizes = range(n // 2 + 1)
        total = sum(comb(n, 2 * k) * factorial(2 * k) // (factorial(k) << k) for k in sizes)
        refuse_large([total], comb(n, 2), what)
        edges = list(combinations(range(n), 2))
    refuse_large((), len(edges), what)
    incident: dict[Any, int] = {}
    for index, edge in enumerate(edges):
        for node in edge:
            incident[node] = incident.get(node, 0) | 1 << index
    # Matchings are the stable sets of the line graph.
    return _stable_sets([incident[u] | incident[v] for u, v in edges], what)


def stable_sets(graph: nx.Graph) -> PointSet:
    """All stable (independent) sets of a graph, the empty one included.

    Args:
        graph: An undirected networkx graph.

    Returns:
        The node vectors, in the order of `graph.nodes`.

    Raises:
        InputError: If the graph is directed, or has a loop or no node.
        LimitError: If the set is too large to list.

    Examples:
        >>> import networkx as nx
        >>> stable_sets(nx.path_graph(3))
        PointSet([(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 0, 1)])
    """
    graph, what = _undirected(graph), "this family of stable sets"
    if not len(graph):
        raise InputError("the graph has no nodes")
    refuse_large((), len(graph), what)
    bit = {node: 1 << index for index, node in enumerate(graph)}
    return _stable_sets([sum(bit[other] for other in graph[node]) for node in graph], what)


def cuts(n: int) -> PointSet:
    """The cuts of K_n, the empty one included: the vertices of the cut polytope.

    Args:
        n: The number of nodes, from 2 to 18.

    Returns:
        The 2^(n-1) edge vectors, with the edges in lexicographic order.

    Raises:
        InputError: If n is not an integer of at least 2.
        LimitError: If the set is too large to list.

    Examples:
        >>> cuts(3)
        PointSet([(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)])
    """
    n = _node_count(n, 2)
    refuse_large((2 for _ in range(n - 1)), comb(n, 2), "this set of cuts")
    shores = ((0, *sides) for sides in product((0, 1), repeat=n - 1))
    return _listed([a ^ b for a, b in combinations(shore, 2)] for shore in shores)


def birkhoff(n: int) -> PointSet:
    """The n × n permutation matrices: the vertices of the Birkhoff polytope.

    Args:
        n: The order of the matrices, from 1 to 8.

    Returns:
        The n! matrices, each written row after row as a point of Z^(n²).

    Raises:
        InputError: If n is not a positive integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> birkhoff(2)
        PointSet([(0, 1, 1, 0), (1, 0, 0, 1)])
    """
    n = as_integer(n, "the order of the matrices", 1)
    refuse_large(range(1, n + 1), n * n, "this set of permutation matrices")
    orders = permutations(range(n))
    return _listed([int(j == image) for image in order for j in range(n)] for order in orders)


def linear_orders(n: int) -> PointSet:
    """The linear orders of n items: the vertices of the linear ordering polytope.

    Args:
        n: The number of items, from 2 to 9.

    Returns:
        The n! vectors with x_ij = 1 if i comes before j, for the pairs i < j in lexicographic
        order.

    Raises:
        InputError: If n is not an integer of at least 2.
        LimitError: If the set is too large to list.

    Examples:
        >>> len(linear_orders(3)), (1, 0, 1) in linear_orders(3)
        (6, False)
    """
    n = as_integer(n, "the number of items", 2)
    refuse_large(range(1, n + 1), comb(n, 2), "this set of linear orders")
    rankings = permutations(range(n))
    return _listed([int(a < b) for a, b in combinations(ranks, 2)] for ranks in rankings)


def knapsack(weights: Iterable[int], capacity: int) -> PointSet:
    """The knapsack set {x in {0, 1}^d : weights·x <= capacity}.

    Args:
        weights: A non-negative integer for each item.
        capacity: A non-negative integer.

    Returns:
        The incidence vectors of the sets of items that fit.

    Raises:
        InputError: If there is no item, or a number is negative or not an integer.
        LimitError: If the set is too large to list.

    Examples:
        >>> knapsack([2, 3, 4], 5)
        PointSet([(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0)])
    """
    sizes, room = as_integers(weights, "weight", 0), as_integer(capacity, "the capacity", 0)
    if not sizes:
        raise InputError("a knapsack needs at least one weight")
    masks, loads = [0], [0]
    for index, size in enumerate(sizes):
        clock.tick()
        fitting = [k for k, load in enumerate(loads) if load + size <= room]
        refuse_large([len(masks) + len(fitting)], len(sizes), "this knapsack set")
        masks += [masks[k] | 1 << index for k in fitting]
        loads += [loads[k] + size for k in fitting]
    return _incidence_vectors(masks, len(sizes))


def edge_vectors(n: int, subgraphs: Iterable[Iterable[Edge]]) -> PointSet:
    """For each list of edges of K_n, how often it holds each edge, in either direction."""
    index = {edge: k for k, edge in enumerate(combinations(range(n), 2))}
    index |= {(v, u): k for (u, v), k in index.items()}

    def vector(edges: Iterable[Edge]) -> list[int]:
        entries = [0] * comb(n, 2)
        for edge in edges:
            entries[index[edge]] += 1
        return entries

    return _listed(map(vector, subgraphs))


def _pruefer_tree(code: Point) -> Iterator[Edge]:
    """The edges of the tree with this Prüfer sequence."""
    degrees = [1] * (len(code) + 2)
    for node in code:
        degrees[node] += 1
    for node in (*code, len(code) + 1):
        leaf = degrees.index(1)
        yield leaf, node
        degrees[leaf] -= 1
        degrees[node] -= 1


def _stable_sets(neighbours: Sequence[int], what: str) -> PointSet:
    """The stable sets of the graph in which node i has the bit mask `neighbours[i]`."""
    masks = [0]
    for index, adjacent in enumerate(neighbours):
        clock.tick()
        masks += [mask | 1 << index for mask in masks if not mask & adjacent]
        refuse_large([len(masks)], len(neighbours), what)
    return _incidence_vectors(masks, len(neighbours))


def _incidence_vectors(masks: Iterable[int], d: int) -> PointSet:
    return _listed([mask >> index & 1 for index in range(d)] for mask in masks)


def _listed(vectors: Iterable[list[int]]) -> PointSet:
    points = []
    for vector in vectors:
        clock.tick()
        points.append(tuple(vector))
    return PointSet(points)


def _node_count(n: object, least: int) -> int:
    return as_integer(n, "the number of nodes", least)


def _undirected(graph: object) -> nx.Graph:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a networkx graph, not {shorten(graph)}")
    if graph.is_directed():
        raise InputError("the graph is directed: pass graph.to_undirected()")
    for node in nx.nodes_with_selfloops(graph):
        raise InputError(f"the graph has a loop at node {shorten(node)}")
    return graph
