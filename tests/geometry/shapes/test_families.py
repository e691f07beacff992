"""The combinatorial families, against filters of the cube and published counts."""

from itertools import combinations, compress, product

import networkx as nx
import pytest

from relco.errors import InputError, LimitError
from relco.geometry import shapes
from relco.geometry.arguments import as_points as named_set


def subgraphs(edges, nodes, wanted):
    found = set()
    for x in product((0, 1), repeat=len(edges)):
        graph = nx.empty_graph(nodes, nx.MultiGraph)
        graph.add_edges_from(compress(edges, x))
        if wanted(graph):
            found.add(x)
    return found


def is_tour(graph):
    return all(degree == 2 for _, degree in graph.degree) and nx.is_connected(graph)


def is_matching(graph):
    return all(degree <= 1 for _, degree in graph.degree)


def is_cut(graph):
    triangles = combinations(graph, 3)
    return all(sum(graph.has_edge(*e) for e in combinations(t, 2)) % 2 == 0 for t in triangles)


def is_linear_order(graph):
    arcs = [e if graph.has_edge(*e) else e[::-1] for e in combinations(graph, 2)]
    return nx.is_directed_acyclic_graph(nx.DiGraph(arcs))


@pytest.mark.parametrize("n", [3, 4, 5])
@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("tours", is_tour),
        ("spanning-trees", nx.is_tree),
        ("matchings", is_matching),
        ("cuts", is_cut),
        ("linear-orders", is_linear_order),
    ],
)
def test_a_family_is_the_subgraphs_with_its_property(name, wanted, n):
    assert set(named_set(f"{name}:{n}")) == subgraphs(list(combinations(range(n), 2)), n, wanted)


def test_permutation_matrices_have_one_entry_in_each_row_and_column():
    assert set(named_set("birkhoff:3")) == {
        x
        for x in product((0, 1), repeat=9)
        if all(sum(x[3 * i : 3 * i + 3]) == sum(x[i::3]) == 1 for i in range(3))
    }


@pytest.mark.parametrize("seed", range(4))
def test_the_coordinates_of_a_graph_follow_its_own_order(seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(6, 7, seed), dict(enumerate("qzamck")))
    assert set(shapes.stable_sets(graph)) == {
        x for x in product((0, 1), repeat=6) if not graph.subgraph(compress(graph, x)).edges
    }
    assert set(shapes.matchings(graph)) == subgraphs(list(graph.edges), graph, is_matching)


def test_parallel_edges_are_separate_coordinates():
    assert shapes.matchings(nx.MultiGraph([(0, 1), (0, 1)])) == shapes.simplex(2)


@pytest.mark.parametrize("capacity", [0, 7, 12, 100])
def test_a_knapsack_set_is_what_fits(capacity):
    weights = [5, 0, 3, 7, 3, 13]
    assert set(shapes.knapsack(weights, capacity)) == {
        x for x in product((0, 1), repeat=6) if sum(compress(weights, x)) <= capacity
    }


@pytest.mark.parametrize(
    ("name", "largest"),
    [
        ("tours", 10),
        ("spanning-trees", 8),
        ("matchings", 12),
        ("cuts", 18),
        ("birkhoff", 8),
        ("linear-orders", 9),
    ],
)
def test_large_members_are_refused(name, largest):
    for n in (largest + 1, 60, 10**30):
        with pytest.raises(LimitError, match="which is the limit"):
            named_set(f"{name}:{n}")


def test_large_graphs_and_knapsacks_are_refused():
    with pytest.raises(LimitError, match="points"):
        shapes.stable_sets(nx.empty_graph(500))
    with pytest.raises(LimitError, match="coordinates"):
        shapes.matchings(nx.path_graph(3000))
    with pytest.raises(LimitError, match="points"):
        shapes.knapsack([1] * 500, 250)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: named_set("tours:2"), "number of nodes"),
        (lambda: named_set("tours:"), "as in tours:4"),
        (lambda: shapes.stable_sets([(0, 1)]), "networkx graph"),
        (lambda: shapes.stable_sets(nx.DiGraph([(0, 1)])), "directed"),
        (lambda: shapes.stable_sets(nx.Graph()), "no nodes"),
        (lambda: shapes.matchings(nx.Graph([(1, 1)])), "loop at node '1'"),
        (lambda: shapes.matchings(nx.empty_graph(3)), "no edges"),
        (lambda: shapes.knapsack([1, -2], 3), "weight 2"),
        (lambda: shapes.knapsack([], 3), "at least one"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
