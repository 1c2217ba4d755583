"""Each construction gives an RVR for random members of its family, in any numbering."""

import random

import networkx as nx
import numpy as np
import pytest
from reference import least_cost

from rectvis.embed.constructions import construct
from rectvis.embed.constructions.degree_four import place_degree_four
from rectvis.embed.constructions.sightlines import planarize
from rectvis.embed.constructions.treewidth import place_treewidth_four
from rectvis.model.embedding import edge_ends
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import ints

NO_LIMIT = 2_000_000


def shuffled(graph, rng):
    name = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    edges = [rng.sample([name[a], name[b]], 2) for a, b in graph.edges()]
    return ints(rng.sample(edges, len(edges)))


def k_tree(k, n, rng):
    graph, cliques = nx.complete_graph(k), [list(range(k))]
    for new in range(k, n):
        clique = rng.choice(cliques[-rng.choice([1, 5, n]) :])
        graph.add_edges_from((new, old) for old in clique)
        cliques += [[*clique[:i], *clique[i + 1 :], new] for i in range(k)]
    return graph


def thinned(graph, rng):
    """Without some edges, but still connected."""
    spare = sorted(
        set(map(frozenset, graph.edges)) - set(map(frozenset, nx.bfs_edges(graph, 0))), key=sorted
    )
    graph.remove_edges_from(map(tuple, rng.sample(spare, min(len(spare), rng.randint(1, 6)))))
    return graph


def assert_is_rvr(ends, lines):
    """By the definition: no two boxes meet, and each edge passes through no box."""
    low, high = lines.centre.copy(), lines.centre.copy()
    for pair, axis, lane in zip(ends, lines.across, lines.lane, strict=True):
        low[pair, axis] = np.minimum(low[pair, axis], lane)
        high[pair, axis] = np.maximum(high[pair, axis], lane)
    meet = ((low[:, None] <= high) & (low <= high[:, None])).all(axis=2)
    assert meet.sum() == len(low)
    for pair, axis, lane in zip(ends, lines.across, lines.lane, strict=True):
        start, stop = high[pair, 1 - axis].min(), low[pair, 1 - axis].max()
        in_lane = (low[:, axis] <= lane) & (lane <= high[:, axis])
        assert not (in_lane & (low[:, 1 - axis] < stop) & (start < high[:, 1 - axis])).any()


def assert_constructs(place, graph, rng):
    ends = shuffled(graph, rng)
    lines = place(len(graph), ends)
    assert_is_rvr(ends, lines)
    embedding, _ = planarize(ends, lines, NO_LIMIT)
    assert np.array_equal(edge_ends(embedding), ends)
    assert corner_flow(embedding)


def test_small_graphs_of_maximum_degree_four_get_an_rvr():
    rng = random.Random(0)
    graphs = [nx.random_regular_graph(4, rng.randint(5, 30), seed) for seed in range(250)]
    graphs += [nx.complete_bipartite_graph(4, 4), nx.hypercube_graph(4)] * 20
    graphs += [nx.grid_2d_graph(4, 6, periodic=True), nx.circulant_graph(12, [1, 5])] * 20
    graphs = [nx.convert_node_labels_to_integers(each) for each in graphs if nx.is_connected(each)]
    graphs += [thinned(graph.copy(), rng) for graph in graphs[::2]]
    for graph in [*graphs, nx.path_graph(2), nx.cycle_graph(3), nx.star_graph(4)]:
        assert_constructs(place_degree_four, graph, rng)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_small_k_trees_get_an_rvr(k):
    rng = random.Random(k)
    for _ in range(60):
        assert_constructs(place_treewidth_four, k_tree(k, rng.randint(k + 1, 40), rng), rng)


def test_k4_q_gets_an_rvr():
    rng = random.Random(0)
    for q in [*range(1, 12), 20, 40]:
        assert_constructs(place_treewidth_four, nx.complete_bipartite_graph(4, q), rng)


@pytest.mark.parametrize("n", [150, 1000])
def test_large_members_get_an_rvr(n):
    rng = random.Random(n)
    assert_constructs(place_degree_four, nx.random_regular_graph(4, n, n), rng)
    assert_constructs(place_treewidth_four, k_tree(4, n, rng), rng)
    assert_constructs(place_treewidth_four, nx.complete_bipartite_graph(4, n - 4), rng)


def test_parallel_edges_are_constructed_side_by_side():
    rng = random.Random(3)
    for graph in nx.random_regular_graph(4, 14, 1), k_tree(4, 12, rng):
        ends = shuffled(graph, rng)
        ends = np.concatenate([ends, ends[::3, ::-1], ends[::5]])
        embedding = construct(len(graph), ends, NO_LIMIT).embedding
        assert np.array_equal(edge_ends(embedding), ends)
        assert least_cost(embedding, bends=True) == 0


def test_there_is_none_outside_the_families_or_past_the_limit():
    assert construct(6, ints(list(nx.complete_graph(6).edges)), NO_LIMIT) is None
    ends = ints(list(nx.complete_bipartite_graph(4, 20).edges))
    crossings = construct(24, ends, NO_LIMIT).embedding.crossing_count
    assert construct(24, ends, crossings) and not construct(24, ends, crossings - 1)
