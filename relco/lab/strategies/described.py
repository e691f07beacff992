"""Strategies for graphs, posets, knapsacks, and the sets that operations make."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import networkx as nx
from hypothesis import strategies as st

from relco.geometry import sets
from relco.geometry.descriptions import Description
from relco.geometry.exact.numbers import as_integer

MAX_SIZE = 100


def graphs(*, max_nodes: int = 6) -> st.SearchStrategy[Any]:
    """Graphs of networkx, on the nodes 0, 1, ... They shrink to fewer nodes and edges.

    Args:
        max_nodes: The most nodes.

    Returns:
        The strategy.

    Examples:
        >>> from hypothesis import find
        >>> len(find(graphs(), lambda graph: graph.number_of_edges() > 1))
        3
    """
    return _with_edges(max_nodes, nx.Graph)


def posets(*, max_elements: int = 6) -> st.SearchStrategy[Any]:
    """Posets, as directed graphs of networkx with an arc (a, b) where b covers a.

    Args:
        max_elements: The most elements.

    Returns:
        The strategy.

    Examples:
        >>> from hypothesis import find
        >>> list(find(posets(), lambda poset: poset.number_of_edges() > 0).edges)
        [(0, 1)]
    """
    return _with_edges(max_elements, nx.DiGraph).map(nx.transitive_reduction)


def knapsacks(*, max_items: int = 6, max_weight: int = 20) -> st.SearchStrategy[Description]:
    """Knapsack sets in which each item fits alone.

    Args:
        max_items: The most items.
        max_weight: The greatest weight.

    Returns:
        The strategy.

    Examples:
        >>> from hypothesis import find
        >>> find(knapsacks(), lambda X: X.dimension > 1).listed()
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    weight = st.integers(1, as_integer(max_weight, "max_weight", 1))
    weights = st.lists(weight, min_size=1, max_size=as_integer(max_items, "max_items", 1, MAX_SIZE))
    return weights.flatmap(
        lambda a: st.builds(sets.knapsack, st.just(a), st.integers(max(a), sum(a)))
    )


def operations(
    operands: st.SearchStrategy[Any], *, depth: int = 1
) -> st.SearchStrategy[Description]:
    """Prisms, pyramids, products and joins of drawn sets.

    Args:
        operands: A strategy for sets, as points or descriptions.
        depth: How deep the operations may be nested.

    Returns:
        The strategy.

    Examples:
        >>> from hypothesis import find
        >>> find(operations(knapsacks()), lambda X: True).dimension
        2
    """
    if as_integer(depth, "the depth", 1, 4) > 1:
        operands = operands | operations(operands, depth=depth - 1)
    unary = (st.builds(operation, operands) for operation in (sets.prism, sets.pyramid))
    binary = (st.builds(operation, operands, operands) for operation in (sets.product, sets.join))
    return st.one_of(*unary, *binary)


def _with_edges(most: int, kind: Any) -> st.SearchStrategy[Any]:
    def build(n: int, chosen: list[bool]) -> Any:
        graph = nx.empty_graph(n, kind)
        graph.add_edges_from(pair for pair, bit in zip(combinations(range(n), 2), chosen) if bit)
        return graph

    def of_size(n: int) -> st.SearchStrategy[Any]:
        pairs = n * (n - 1) // 2
        return st.builds(build, st.just(n), st.lists(st.booleans(), min_size=pairs, max_size=pairs))

    return st.integers(1, as_integer(most, "the largest size", 1, MAX_SIZE)).flatmap(of_size)
