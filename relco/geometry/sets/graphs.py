"""Graphs and posets, from networkx or from a file: an edge list, DIMACS or graph6."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION
from relco.support import decoding
from relco.support.messages import count, shorten

#: A graph may have more vertices than a set has coordinates, since matchings count its edges.
MAX_VERTICES = 2 * MAX_DIMENSION
MAX_EDGES = 500_000

_INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_HEADINGS = {("source", "target"), ("from", "to"), ("tail", "head"), ("node1", "node2")}

#: A line's number, from 1, and its words.
Line = tuple[int, list[str]]


class Graph(NamedTuple):
    """The vertices in their order, and the edges as pairs of places in it, without repeats."""

    vertices: list[Hashable]
    edges: list[tuple[int, int]]


def as_graph(graph: Any, directed: bool = False) -> Graph:
    """A networkx graph, with its nodes and edges in networkx's order."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"expected a networkx graph, not {shorten(graph)}")
    if graph.is_directed() and not directed:
        raise InputError("the graph is directed: pass graph.to_undirected()")
    if directed and not graph.is_directed():
        raise InputError("a poset is a directed graph, with an arc from each a to b for a < b")
    if not len(graph):
        raise InputError("the graph has no nodes")
    place = {node: index for index, node in enumerate(graph)}
    edges = [(place[u], place[v]) for u, v in graph.edges()]
    for node in (u for u, v in graph.edges() if u == v):
        raise InputError(f"the graph has a loop at node {shorten(node)}")
    _refuse_large(len(place), len(edges))
    return Graph(list(place), edges)


@contextmanager
def lines_of(path: str) -> Iterator[list[Line]]:
    """The lines of a file that are not blank. An error in the block gets the file's name."""
    with decoding.place(shorten(path)[1:-1]):
        lines = enumerate(decoding.read_text(path).split("\n"), 1)
        yield [(number, words) for number, line in lines if (words := line.split())]


def read_graph(path: str, directed: bool = False) -> Graph:
    """The graph in a file, with its vertices and edges in sorted order."""
    with lines_of(path) as lines:
        lines = [line for line in lines if line[1][0][0] not in "#%"]
        if not lines:
            raise InputError("it is empty")
        if any(words[0] == "p" and len(words) > 2 for _, words in lines):
            vertices, pairs = _dimacs(lines)
        elif len(lines[0][1]) == 1 and _is_graph6(lines[0][1][0], path):
            if directed:
                raise InputError("graph6 has no directions; give a poset as lines 'a b' for a < b")
            vertices, pairs = _graph6(lines)
        else:
            vertices, pairs = _edge_list(lines)
        _refuse_large(len(vertices), len(pairs))
        place = {vertex: index for index, vertex in enumerate(vertices)}
        edges = {(place[u], place[v]) for u, v in pairs}
        return Graph(vertices, sorted(edges if directed else {(min(e), max(e)) for e in edges}))


def _edge_list(lines: list[Line]) -> tuple[list[Any], list[tuple[Any, Any]]]:
    rows = []
    for number, words in lines:
        # networkx writes the attributes of an edge after it, in braces.
        text = re.sub(r"\s\{.*\}$", "", " ".join(words).partition(" #")[0])
        names = re.split(r"\s*(?:[,;<]|--|->)\s*|\s+", text.rstrip(";"))
        if len(names) > 2 or not all(re.fullmatch(r"[\w.:+'-]+", name) for name in names):
            raise InputError(
                f"line {number}: expected two vertices or a single one, not {shorten(text)}"
            )
        rows.append((number, names))
    if tuple(name.lower() for name in rows[0][1]) in _HEADINGS:
        del rows[0]
    labels = [(number, name) for number, names in rows for name in names if not _is_number(name)]
    if labels and labels[-1][0] == rows[0][0] != rows[-1][0]:
        raise InputError(
            f"line {labels[0][0]}: {shorten(labels[0][1])} is the only line of words among "
            "numbers; if it is a heading, start it with #"
        )
    edges = [(n, [name if labels else int(name) for name in names]) for n, names in rows]
    for number, ends in edges:
        if len(ends) > len(set(ends)):
            raise InputError(f"line {number}: there is a loop at the vertex {shorten(ends[0])}")
    pairs = [(ends[0], ends[1]) for _, ends in edges if len(ends) == 2]
    vertices = sorted({vertex for _, ends in edges for vertex in ends})
    first, rest = edges[0][1], {vertex for _, ends in edges[1:] for vertex in ends}
    if first == [len(rest), len(edges) - 1] and len(edges) > 3:
        raise InputError(
            f"line {edges[0][0]}: this may be an edge or the numbers of vertices and edges; "
            "start it with # if it is those numbers, and otherwise move it down"
        )
    return vertices, pairs


def _dimacs(lines: list[Line]) -> tuple[list[Any], list[tuple[Any, Any]]]:
    (start, header), *rest = [line for line in lines if line[1][0] != "c"]
    if header[0] != "p" or len(header) != 4 or header[1] == "cnf":
        raise InputError(f"line {start}: expected 'p edge VERTICES EDGES'")
    n, m = (as_integer(word, f"line {start}: a count", 0) for word in header[2:])
    _refuse_large(n, m)
    pairs = []
    for number, words in rest:
        if words[0] not in ("e", "a") or len(words) != 3:
            raise InputError(f"line {number}: expected 'e U V', not {shorten(' '.join(words))}")
        u, v = (as_integer(word, f"line {number}: a vertex", 1, n) for word in words[1:])
        if u == v:
            raise InputError(f"line {number}: there is a loop at the vertex {u}")
        pairs.append((u, v))
    # Some published files list each edge in both directions, and count it once or twice.
    distinct = len({frozenset(pair) for pair in pairs})
    if m not in (len(pairs), distinct, 2 * distinct):
        raise InputError(f"line {start} announces {count(m, 'edge')}, but {len(pairs):,} follow")
    if not n:
        raise InputError(f"line {start}: the graph has no vertices")
    return list(range(1, n + 1)), pairs


def _is_graph6(word: str, path: str) -> bool:
    if word.startswith(">>graph6<<") or path.lower().endswith((".g6", ".graph6")):
        return True
    n = ord(word[0]) - 63
    fits = n == 63 or len(word) == 1 + (n * (n - 1) // 2 + 5) // 6
    return n > 1 and fits and bool(re.fullmatch(r"[?-~]+", word))


def _graph6(lines: list[Line]) -> tuple[list[Any], list[tuple[Any, Any]]]:
    import networkx as nx

    if len(lines) > 1:
        raise InputError(f"line {lines[1][0]}: there is a second graph, or text after the first")
    number, (word,) = lines[0]
    if len(word) > MAX_VERTICES**2 // 12 + 20:
        _refuse_large(MAX_VERTICES + 1, 0)
    try:
        if not re.fullmatch(r"(>>graph6<<)?[?-~]+", word):
            raise ValueError
        graph = nx.from_graph6_bytes(word.encode())
    except (nx.NetworkXError, ValueError, IndexError):
        raise InputError(f"line {number}: this is not a graph in graph6") from None
    return as_graph(graph)


def _is_number(word: str) -> bool:
    return bool(_INTEGER.fullmatch(word))


def _refuse_large(vertices: int, edges: int) -> None:
    if vertices > MAX_VERTICES:
        raise LimitError(f"the graph has more than {MAX_VERTICES:,} vertices, which is the limit")
    if edges > MAX_EDGES:
        raise LimitError(f"the graph has more than {MAX_EDGES:,} edges, which is the limit")
