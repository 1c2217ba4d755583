import subprocess
import sys
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from definitions import configurations
from scipy.spatial import Delaunay

from rectvis.embed.sketch import embed_sketch
from rectvis.families import FAMILIES, generate
from rectvis.model.embedding import edge_ends, faces_of, is_crossed
from rectvis.model.errors import LimitError, OptionError
from rectvis.shape.flow import corner_flow
from rectvis.support.kernel import kernels

WITH_RVR = [
    *("kite-grid", "delaunay", "low-connectivity"),
    *("nested-triangles", "two-hubs", "separating-pair"),
]
SIZES = [8, 10, 11, 12, 13, 30, 75]


def as_networkx(graph):
    result = nx.Graph(graph.edges)
    result.add_nodes_from(graph.vertices)
    return result


@pytest.mark.parametrize("family", FAMILIES)
def test_every_graph_is_simple_and_1_plane(family):
    for seed, n in enumerate(SIZES):
        graph = generate(family, n, seed)
        assert np.array_equal(graph.ends, edge_ends(graph.embedding))
        assert len({frozenset(edge) for edge in graph.edges if len(set(edge)) == 2}) == len(
            graph.ends
        )
        assert np.diff(graph.embedding.first_piece).max(initial=1) <= 2


@pytest.mark.parametrize("family", WITH_RVR)
def test_these_families_have_crossings_and_an_rvr(family):
    for seed, n in enumerate([6, 7, *SIZES, 1500]):
        embedding = generate(family, n, seed).embedding
        assert corner_flow(embedding) is not None
    assert embedding.crossing_count > 500


@pytest.mark.parametrize(("family", "n", "m"), [("b", 4, 3), ("w", 6, 4), ("t", 9, 6)])
def test_the_configurations_stand_alone(family, n, m):
    graph = generate(family, 1)
    assert (len(graph.vertices), len(graph.ends)) == (n, m)
    assert configurations(graph.embedding) == {family.upper(): 1}


@pytest.mark.parametrize("kind", "WT")
def test_a_planted_configuration_is_the_only_one(kind):
    for seed in range(80):
        graph = generate(f"planted-{kind}", 7 + seed // 2, seed)
        assert len(graph.vertices) == 7 + seed // 2
        assert configurations(graph.embedding) == {kind: 1}


def test_random_graphs_have_every_kind_of_configuration_or_none():
    found = [set(configurations(generate("random-1-plane", 20, s).embedding)) for s in range(80)]
    assert set().union(*found) == {"B", "W", "T"}
    assert found.count(set()) > 20


def test_low_connectivity_has_cut_vertices_and_nested_components():
    graph = generate("low-connectivity", 400)
    assert len(list(nx.articulation_points(as_networkx(graph)))) > 5
    assert (graph.embedding.host >= 0).any()


@pytest.mark.parametrize("n", [8, 10, 11, 12, 13, 14, 40])
def test_optimal_graphs_have_the_most_edges(n):
    graph = generate("optimal", n, n)
    assert (len(graph.vertices), len(graph.ends)) == (n, 4 * n - 8)


def test_the_hard_cases_are_what_they_claim():
    hubs = as_networkx(generate("two-hubs", 200))
    assert min(hubs.degree[0], hubs.degree[1]) > 195
    pair = as_networkx(generate("separating-pair", 200))
    pair.remove_nodes_from([0, 1])
    assert nx.number_connected_components(pair) == 99
    for depth in range(1, 9):
        nested = as_networkx(generate("nested-triangles", 30))
        triangle = range(3 * depth, 3 * depth + 3)
        assert nested.subgraph(triangle).number_of_edges() == 3
        nested.remove_nodes_from(triangle)
        assert sorted(map(len, nx.connected_components(nested))) == sorted(
            [3 * depth, 27 - 3 * depth]
        )


def test_delaunay_is_qhulls_triangulation_and_one_more_edge_for_each_crossing():
    graph = generate("delaunay", 500, 3)
    triangles = Delaunay(graph.sketch.centres).simplices.tolist()
    expected = {frozenset((t[i], t[i - 1])) for t in triangles for i in range(3)}
    added = np.array([frozenset(edge) not in expected for edge in graph.edges])
    assert (~added).sum() == len(expected)
    assert added.sum() == graph.embedding.crossing_count
    assert is_crossed(graph.embedding)[added].all()


def test_delaunay_has_no_order_to_exploit():
    graph = generate("delaunay", 2000)
    places = graph.sketch.centres
    crossings = graph.embedding.origin[graph.embedding.origin >= 2000]
    at_crossing = places[graph.ends[is_crossed(graph.embedding), 0]][np.argsort(crossings[::2])][
        ::2
    ]
    for series in (places, places[graph.ends[:, 0]], at_crossing):
        for axis in series.T:
            assert abs(np.corrcoef(axis[1:], axis[:-1])[0, 1]) < 0.12
    assert 0.45 < np.mean(graph.ends[:, 0] < graph.ends[:, 1]) < 0.55


@pytest.mark.parametrize(
    "family", ["b", "w", "t", "k6-t", "g-k", "kite-grid", "delaunay", "nested-triangles"]
)
def test_a_sketch_shows_the_embedding(family):
    graph = generate(family, 12)
    seen = embed_sketch(replace(graph, embedding=None))
    assert not seen.warnings
    assert np.array_equal(seen.embedding.next_around, graph.embedding.next_around)
    face = faces_of(graph.embedding).of_dart
    assert face[seen.embedding.outer] == face[graph.embedding.outer]


@pytest.mark.parametrize("family", ["delaunay", "random-1-plane"])
def test_a_seed_fixes_the_graph_compiled_or_not(family, both_kernel_paths):
    graph = generate(family, 200, 5)
    with kernels("python"):
        assert graph.edges == generate(family.upper(), 200, 5).edges
        assert graph.edges != generate(family, 200, 6).edges


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (("petersen", 10), OptionError, "no family 'petersen'; choose one of b, w, t"),
        (("delaunay", 3), OptionError, "at least 4, not 3"),
        (("delaunay", 10.0), OptionError, "whole number"),
        (("delaunay", "10"), OptionError, "whole number"),
        (("delaunay", 10, -1), OptionError, "the seed"),
        (("optimal", 9), OptionError, "9 vertices"),
        (("g-k", 2_000_000), LimitError, "too large"),
    ],
)
def test_bad_arguments_are_refused(arguments, error, words):
    with pytest.raises(error, match=words):
        generate(*arguments)


def test_the_names_are_known_without_numpy():
    code = "import sys, rectvis.families; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("family", ["random-1-plane", "planted-w", "planted-t"])
def test_the_seed_fixes_the_density_whatever_the_size(family):
    for seed in range(4):
        small, large = (len(generate(family, n, seed).ends) / n for n in (500, 1000))
        assert small == pytest.approx(large, rel=0.05)
