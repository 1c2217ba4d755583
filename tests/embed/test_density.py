import random

import networkx as nx
import pytest
from samples import plain

from rectvis.embed.density import biclique, dense_part, neighbours_in


def shuffled(graph, seed=0):
    number = random.Random(seed).sample(range(len(graph)), len(graph))
    number = dict(zip(graph, number, strict=True))
    return plain((number[a], number[b]) for a, b in graph.edges())


def proven(graph):
    """The witness's vertex count, after checking its bound."""
    witness = dense_part(graph)
    part = nx.Graph(graph.ends[witness.edges].tolist())
    n, m = len(part), part.number_of_edges()
    assert (witness.kind, m) == ("density", len(witness.edges))
    assert (n >= 8 and m > 6 * n - 20) or (nx.is_bipartite(part) and m > 4 * n - 8)
    assert f"{m:,} edges" in witness.message
    return n


@pytest.mark.parametrize(
    ("graph", "vertices"),
    [
        (nx.complete_graph(9), 9),
        (nx.complete_graph(60), 9),
        (nx.complete_bipartite_graph(7, 7), 14),
        (nx.complete_bipartite_graph(6, 9), 15),
        (nx.complete_bipartite_graph(5, 13), 18),
    ],
)
def test_dense_graphs_are_refused_with_a_small_part(graph, vertices):
    assert proven(shuffled(graph)) == vertices


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.path_graph(2),
        nx.complete_graph(4),
        nx.complete_graph(8),
        nx.complete_multipartite_graph(2, 2, 2, 2, 2),
        nx.complete_bipartite_graph(6, 8),
        nx.complete_bipartite_graph(4, 100),
    ],
)
def test_graphs_at_or_below_the_bounds_pass(graph):
    assert dense_part(shuffled(graph)) is None


def test_loops_and_repeated_edges_do_not_count():
    edges = [*nx.complete_graph(8).edges]
    assert dense_part(plain(3 * edges + [(b, a) for a, b in edges] + [(0, 0)] * 50)) is None
    assert proven(plain(2 * [*nx.complete_graph(9).edges] + [(0, 0)])) == 9


def test_a_graph_with_no_small_dense_part_is_refused_as_a_whole():
    assert proven(shuffled(nx.random_regular_graph(12, 200, seed=0))) > 150


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("part", [nx.complete_graph(9), nx.complete_bipartite_graph(7, 7)])
def test_a_dense_part_is_found_inside_a_graph_of_high_degree(part, seed):
    graph = nx.compose(nx.random_regular_graph(8, 300, seed=seed), part)
    assert proven(shuffled(graph, seed)) == len(part)


@pytest.mark.parametrize("seed", range(5))
def test_a_bipartite_part_is_found_although_its_sides_have_edges(seed):
    graph = nx.complete_bipartite_graph(7, 7)
    graph.add_edges_from([(0, 1), (1, 2), (3, 4), (7, 8), (9, 10), (11, 12)])
    assert proven(shuffled(graph, seed)) == 14


def test_a_planted_biclique_is_found_and_one_that_lacks_an_edge_is_not():
    around = list(nx.gnm_random_graph(60, 200, seed=1).edges)
    planted = list(nx.complete_bipartite_graph(range(5), range(5, 12)).edges)
    graph = plain([*around, *planted])
    assert tuple(map(sorted, biclique(neighbours_in(graph.ends), 5, 7))) == (
        [*range(5)],
        [*range(5, 12)],
    )
    assert biclique(neighbours_in(plain(planted[1:]).ends), 5, 7) is None
