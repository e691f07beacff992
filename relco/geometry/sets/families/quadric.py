"""The Boolean quadric set: 0/1 variables with their products."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations
from math import comb
from typing import Any

from relco.geometry.descriptions import Description, Form, Solutions
from relco.geometry.descriptions.limits import (
    refuse_large,
)
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, PointSet
from relco.geometry.sets.family import Family
from relco.geometry.sets.graphs import Graph, as_graph, read_graph
from relco.support.messages import count


def quadric(graph: Any) -> Description:
    """The points (x, y) with x in {0, 1}^n, and y_ik = x_i x_k for each edge ik of a graph.

    Args:
        graph: An undirected networkx graph, or a number n for K_n.

    Returns:
        The set. The products follow `graph.edges`, or are in lexicographic order for K_n.

    Raises:
        InputError: If the graph is directed, or has a loop or no node.

    Examples:
        >>> quadric(2).listed()
        PointSet([(0, 0, 0), (0, 1, 0), (1, 0, 0), (1, 1, 1)])
    """
    if hasattr(graph, "edges"):
        return _of(as_graph(graph))
    n = as_integer(graph, "the number of variables", 1)
    refuse_large((), n + comb(n, 2), "this quadric set")
    return _of(Graph(list(range(n)), list(combinations(range(n), 2)))).named(f"quadric:{n}")


def _of(graph: Graph) -> Description:
    n, rows = len(graph.vertices), []
    for y, (i, k) in enumerate(graph.edges, n):
        rows += [Form.of({y: 2, i: -1, k: -1}, 1), Form.of({y: -2, i: 1, k: 1})]
    return Solutions([(0, 1)] * (n + len(graph.edges)), rows).named(
        f"the quadric set of a graph on {count(n, 'node')}",
        listing=partial(_listed, graph),
        samples=partial(_points, graph, [(), *((i,) for i in range(n)), *graph.edges]),
    )


def _points(graph: Graph, supports: Iterable[tuple[int, ...]]) -> Iterator[Point]:
    for ones in supports:
        x = [int(i in ones) for i in range(len(graph.vertices))]
        yield (*x, *(x[i] * x[k] for i, k in graph.edges))


def _listed(graph: Graph) -> PointSet:
    n = len(graph.vertices)
    refuse_large([2] * n, n + len(graph.edges), "this quadric set")
    return PointSet(_points(graph, (s for k in range(n + 1) for s in combinations(range(n), k))))


def _parse(text: str) -> Description:
    return _of(read_graph(text)) if text.strip("+-.0123456789") else quadric(text)


def _recognise(X: PointSet) -> Description | None:
    n = len(X).bit_length() - 1
    return quadric(n) if n > 1 and (len(X), X.dimension) == (2**n, n + comb(n, 2)) else None


FAMILIES = [
    Family("quadric:3", "x in {0,1}^3, then the products x_i x_k", _parse, _recognise),
]
