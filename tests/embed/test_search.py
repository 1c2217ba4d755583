import random
import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from reference import least_cost, walks
from samples import plain

from rectvis.embed.search import rounds, search, subgraph
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import LimitError
from rectvis.shape.relax import fewest_bends
from rectvis.support.kernel import kernels


def edges_of(graph):
    return list(nx.convert_node_labels_to_integers(graph).edges)


def found(edges, vertices=None, **options):
    """`assemble` has checked that the result is a planarization; this checks of what."""
    graph = plain(edges, vertices)
    embedding = search(graph, **options)
    assert embedding.vertex_count == len(graph.vertices)
    assert np.array_equal(edge_ends(embedding), graph.ends)
    assert (embedding.host == -1).all()
    return embedding


def bends(embedding):
    return least_cost(embedding, bends=True)


def outside(embedding):
    return {
        int(embedding.origin[dart])
        for walk in walks(embedding)
        if set(walk) & set(embedding.outer.tolist())
        for dart in walk
        if embedding.origin[dart] < embedding.vertex_count
    }


def as_lists(embedding):
    return [np.asarray(field).tolist() for field in embedding]


@pytest.mark.parametrize("vertices", [0, 1, 3])
def test_a_graph_without_edges_is_embedded(vertices):
    assert found([], vertices).outer.tolist() == [-1] * vertices


def test_every_planar_graph_of_the_atlas_gets_no_crossing_and_no_bend():
    for graph in nx.graph_atlas_g()[::3]:
        if nx.is_planar(graph):
            embedding = found(graph.edges, len(graph))
            assert (embedding.crossing_count, bends(embedding)) == (0, 0)


@pytest.mark.parametrize(
    ("graph", "crossings"),
    [
        (nx.complete_graph(5), 1),
        (nx.complete_bipartite_graph(3, 3), 1),
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.complete_bipartite_graph(4, 4), 4),
        (nx.hypercube_graph(4), 8),
    ],
    ids=["K5", "K3,3", "Petersen", "Heawood", "K4,4", "Q4"],
)
def test_named_graphs_get_their_crossing_numbers_and_no_bend(graph, crossings):
    embedding = found(edges_of(graph))
    assert (embedding.crossing_count, bends(embedding)) == (crossings, 0)


@pytest.mark.parametrize("n", [6, 7, 8])
def test_complete_graphs_up_to_k8_get_no_bend(n):
    assert bends(found(nx.complete_graph(n).edges)) == 0


def test_k5_5_gets_no_bend():
    assert bends(found(nx.complete_bipartite_graph(5, 5).edges)) == 0


def test_four_hubs_with_many_common_neighbours_get_no_bend():
    # The hubs can be long bars round a diagonal of the others.
    assert bends(found(nx.complete_bipartite_graph(4, 60).edges)) == 0


def test_a_very_dense_graph_gets_fewer_bends_than_it_has_edges():
    graph = nx.gnm_random_graph(32, 400, seed=0)
    assert abs(fewest_bends(found(graph.edges)).bends).sum() < 400


def test_random_multigraphs_bend_only_at_their_loops_twice_each():
    rng = random.Random(1)
    crossed = 0
    for seed in range(60):
        n = rng.randint(1, 14)
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(n, 3 * n))]
        embedding = found(edges, n, seed=seed)
        assert bends(embedding) == 2 * sum(a == b for a, b in edges)
        assert (embedding.crossing_count == 0) == nx.is_planar(nx.Graph(edges))
        crossed += embedding.crossing_count > 0
    assert crossed > 5


def test_parallel_edges_cross_as_a_grid_and_the_thinnest_are_the_ones_to_cross():
    k5 = edges_of(nx.complete_graph(5))
    tripled = found(k5 * 2 + [(b, a) for a, b in k5])
    assert (tripled.crossing_count, bends(tripled)) == (9, 0)
    uneven = found(k5 + 4 * [edge for edge in k5 if edge not in [(0, 1), (2, 3)]])
    assert (uneven.crossing_count, bends(uneven)) == (1, 0)


def test_vertices_of_degree_two_take_the_place_of_bends():
    # K9 has no RVR, but has one once each edge may turn at a vertex in its middle.
    halves = [(end, 9 + i) for i, edge in enumerate(nx.complete_graph(9).edges) for end in edge]
    assert bends(found(halves)) == 0


@pytest.mark.parametrize(
    "graph",
    [nx.barbell_graph(6, 3), nx.windmill_graph(5, 5)],
    ids=["barbell", "windmill"],
)
def test_blocks_that_share_cut_vertices_get_no_bend(graph):
    assert bends(found(edges_of(graph))) == 0


def test_components_are_searched_one_by_one_and_lie_side_by_side():
    parts = [nx.petersen_graph(), nx.path_graph(3), nx.empty_graph(1), nx.complete_graph(5)]
    graph = nx.disjoint_union_all(parts)
    embedding = found(graph.edges, len(graph))
    assert (embedding.crossing_count, bends(embedding), len(embedding.outer)) == (3, 0, 4)


def test_a_cactus_has_every_vertex_outside():
    rng, cactus = random.Random(2), nx.empty_graph(1)
    for _ in range(30):
        new = range(len(cactus), len(cactus) + rng.randint(1, 4))
        nx.add_cycle(cactus, [rng.randrange(len(cactus)), *new])
    assert outside(found(cactus.edges)) == set(cactus)


@pytest.mark.parametrize("graph", [nx.wheel_graph(12), nx.petersen_graph()])
def test_a_leaf_lies_outside_wherever_its_neighbour_does(graph):
    n = len(graph)
    seen = outside(found([*graph.edges, *((vertex, n + vertex) for vertex in graph)]))
    assert {vertex + n for vertex in seen if vertex < n} == {v for v in seen if v >= n}


def test_a_planar_graph_with_a_few_short_cuts_keeps_its_plane_part():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    # Each of these can be drawn straight along the grid, crossing three of its edges.
    embedding = found([*grid.edges, (10, 23), (47, 60)])
    assert embedding.crossing_count <= 6
    assert bends(embedding) == 0


def test_edges_left_untested_for_planarity_are_inserted_all_the_same(monkeypatch):
    monkeypatch.setattr(subgraph, "MOST_EDGES_TESTED", 0)
    assert bends(found(edges_of(nx.petersen_graph()))) == 0


def test_the_seed_alone_decides_the_result_compiled_or_not():
    edges = [*edges_of(nx.gnm_random_graph(18, 40, seed=3)), (0, 1), (0, 1), (2, 2), (4, 18)]
    first_run = as_lists(found(edges, seed=5))
    with kernels("python"):
        assert as_lists(found(edges, seed=5)) == first_run
    assert as_lists(found(edges, seed=6)) != first_run


def test_no_time_still_gives_a_whole_embedding():
    for option in ("time_limit", "cap"):
        assert found(nx.complete_graph(10).edges, **{option: 0}).crossing_count >= 60


def test_a_time_limit_buys_more_steps_and_a_cap_does_not(monkeypatch):
    def reports(**options):
        heard = []
        monkeypatch.setattr(time, "monotonic", lambda: float(len(heard)))
        found(nx.complete_graph(9).edges, progress=lambda *report: heard.append(report), **options)
        return heard

    # The clock ticks once for each report, which makes the test independent of the machine.
    default = reports()
    assert reports(cap=10**6) == default
    assert len(reports(cap=5)) == 5
    longer = reports(time_limit=2 * len(default))
    assert len(longer) == 2 * len(default)
    assert longer[-1][0] > 0.9
    for heard in (default, longer):
        fractions = [fraction for fraction, _ in heard]
        assert fractions == sorted(fractions) and 0 < fractions[-1] <= 1
        assert "bends" in heard[-1][1] and "crossings" in heard[-1][1]


def test_a_long_time_limit_is_not_used_up_once_nothing_improves():
    assert found(edges_of(nx.petersen_graph()), time_limit=1e9).crossing_count == 2


def test_a_graph_that_must_have_too_many_crossings_is_refused_before_any_search(monkeypatch):
    monkeypatch.delattr(rounds, "Attempt")
    with pytest.raises(LimitError, match="100,000 crossings"):
        found(nx.complete_graph(100).edges)


def test_a_graph_is_refused_when_it_turns_out_to_have_too_many_crossings(monkeypatch):
    monkeypatch.setattr(rounds, "MOST_CROSSINGS", 50)
    with pytest.raises(LimitError, match="too tangled"):
        found(nx.complete_graph(10).edges)


def test_rome_graphs_get_no_bend_and_no_more_crossings_than_ogdf_gives(data):
    rows = [line.split(",") for line in (data / "rome.csv").read_text().splitlines()[1::25]]
    embeddings = [found(edges_of(nx.read_graphml(data / "rome" / row[0]))) for row in rows]
    assert [bends(embedding) for embedding in embeddings] == [0] * len(rows)
    assert sum(each.crossing_count for each in embeddings) <= sum(int(row[3]) for row in rows)


def test_a_planar_block_is_turned_so_that_its_laden_vertices_are_outside():
    # Any two of the six paths between vertices 0 and 1 can bound the outer face.
    paths = [(end, middle) for middle in range(2, 8) for end in (0, 1)]
    for a, b in [(2, 3), (2, 5), (4, 7), (3, 6)]:
        assert outside(found([*paths, (a, 8), (b, 9)])) == {0, 1, a, b, 8, 9}


def test_the_source_of_a_directed_graph_lies_outside():
    solid = nx.dodecahedral_graph()
    for source in range(0, 20, 3):
        distance = nx.shortest_path_length(solid, source)
        arcs = plain(sorted(edge, key=distance.get) for edge in solid.edges)
        assert source in outside(search(replace(arcs, directed=True)))


def test_without_its_arrows_a_directed_graph_is_embedded_as_an_undirected_one():
    solid, differ = nx.dodecahedral_graph(), 0
    for source in range(0, 20, 3):
        distance = nx.shortest_path_length(solid, source)
        edges = plain(sorted(edge, key=distance.get) for edge in solid.edges)
        arcs = replace(edges, directed=True)
        assert as_lists(search(arcs, use_arrows=False)) == as_lists(search(edges))
        differ += as_lists(search(arcs)) != as_lists(search(edges))
    assert differ


@pytest.mark.parametrize(
    "graph",
    [nx.dodecahedral_graph(), nx.balanced_tree(3, 2), nx.complete_bipartite_graph(2, 6)],
    ids=["outer face", "order of children", "order of paths"],
)
def test_seeds_give_other_embeddings_of_a_planar_graph(graph):
    embeddings = [found(graph.edges, seed=seed) for seed in (*range(12), 2**80)]
    assert {each.crossing_count for each in embeddings} == {0}
    assert len({(each.next_around.tobytes(), frozenset(outside(each))) for each in embeddings}) > 3


def test_the_first_found_has_no_bend_and_comes_sooner():
    for graph in nx.complete_graph(8), nx.hypercube_graph(4), nx.complete_bipartite_graph(5, 5):
        whole, short = [], []
        found(edges_of(graph), progress=lambda *report, heard=whole: heard.append(report))
        first = found(
            edges_of(graph),
            first_found=True,
            progress=lambda *report, heard=short: heard.append(report),
        )
        assert bends(first) == 0 and len(short) < len(whole)


def most_on_an_edge(embedding):
    return np.diff(embedding.first_piece).max() - 1


@pytest.mark.parametrize(
    ("graph", "bound"),
    [
        (nx.complete_graph(5), 1),
        (nx.hypercube_graph(4), 1),
        (nx.complete_bipartite_graph(3, 4), 1),
        (nx.complete_graph(6), 2),
    ],
    ids=["K5", "Q4", "K3,4", "K6"],
)
def test_a_bound_on_the_crossings_of_an_edge_is_met_with_no_bend(graph, bound):
    embedding = found(edges_of(graph), crossings_per_edge=bound)
    assert (most_on_an_edge(embedding), bends(embedding)) == (bound, 0)


def test_a_bound_spreads_crossings_that_would_gather_on_one_edge():
    # The path must cross the grid, and has enough edges to do so once with each.
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7))
    edges = [*grid.edges, (8, 49), (49, 50), (50, 51), (51, 25)]
    assert most_on_an_edge(found(edges)) > 1
    bounded = found(edges, crossings_per_edge=1)
    assert (most_on_an_edge(bounded), bends(bounded)) == (1, 0)


def test_a_bound_that_cannot_be_met_still_gives_an_embedding():
    assert most_on_an_edge(found(edges_of(nx.petersen_graph()), crossings_per_edge=0)) == 1
