"""The JSON of D3, NetworkX, graphology and Cytoscape."""

import json
from pathlib import Path

import networkx as nx
import pytest
from format_samples import read

import rectvis
from rectvis.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases"


def parsed(data):
    return read(json.dumps(data), "json")


def links(*pairs):
    return [{"source": source, "target": target} for source, target in pairs]


def labels(styles):
    return {place: style.label for place, style in styles.items() if style.label}


def test_links_count_places_where_nodes_have_no_id():
    star = rectvis.read(CASES / "d3-digit-names.json")
    assert star.edges == [("3", "1"), ("3", "0"), ("3", "2")]
    path = rectvis.read(CASES / "d3-same-name.json")
    assert path.edges == [("Home", "Search"), ("Search", "Home#2")]
    assert labels(path.vertex_styles) == {2: "Home"}


@pytest.mark.parametrize(
    ("nodes", "pair", "edge"),
    [
        ([{"name": 1}, {"name": 0}], (0, 1), (1, 0)),
        ([{"name": 10}, {"name": 20}], (20, 10), (20, 10)),
        ([{"name": "1"}, {"name": "0"}], ("0", "1"), ("0", "1")),
        ([{"name": "a"}, {"name": "a"}], (1.0, 0.0), ("a#2", "a")),
        ([{"name": "a"}, {"name": "b"}], ("1", "0"), ("b", "a")),
        ([{"id": 1}, {"id": 0}], (0.0, 1.0), (0, 1)),
        ([{}, {"name": "b"}], (0, 1), (0, "b")),
        ([{"name": "a"}, {"name": "a#2"}, {"name": "a"}], (1, 2), ("a#2", "a#3")),
        ([{"id": "1"}, {"id": "0"}], (0, 1), ("0", "1")),
        ([{"id": "10"}, {"id": "20"}], (1, 0), ("20", "10")),
        ([{"id": "a"}, {"id": "b"}], (1, 0), ("b", "a")),
        ([{"name": "a"}, {"name": "b"}], ({"name": "b"}, {"name": "a"}), ("b", "a")),
        ([{"name": "1"}, {"name": "0"}], ({"name": "1", "index": 0}, {"index": 1}), ("1", "0")),
    ],
)
def test_the_ends_of_a_link_are_read_as_d3_takes_them(nodes, pair, edge):
    assert parsed({"nodes": nodes, "links": links(pair)}).edges == [edge]


def test_links_that_fit_neither_ids_nor_places_are_refused():
    with pytest.raises(InputError, match="ends at 0, which is not among the nodes"):
        parsed({"nodes": [{"id": 1}, {"id": 2}], "links": links((0, 1))})
    with pytest.raises(InputError, match="ends at 2, which is not among the nodes"):
        parsed({"nodes": [{"name": "a"}, {"name": "a"}], "links": links((0, 2))})
    with pytest.raises(InputError, match="two vertices named"):
        parsed({"nodes": [{"name": "a"}, {"name": "a"}], "links": links(("a", "a"))})


def test_networkx_refers_to_names_under_any_key_and_keeps_its_clusters():
    graph = nx.DiGraph([(2, 0), (0, 1)], rankdir="LR")
    graph.nodes[0]["cluster"] = ("outer", "inner")
    again = parsed(nx.node_link_data(graph, name="name", edges="links"))
    assert again.edges == [(2, 0), (0, 1)]
    assert [c.vertices for c in again.structure.clusters] == [(), (1,)]
    assert again.structure.direction == "right"


@pytest.mark.parametrize("first", [2**63 - 1, 2**64 - 1, 2**64, -(2**63) - 2, 2**100])
def test_integers_of_any_size_stay_exact(first, tmp_path):
    graph = nx.Graph([(first, first + 1, {"hash": first + 2})])
    nx.set_node_attributes(graph, {first: (0, 0), first + 1: (1, 0)}, "pos")
    for data in nx.node_link_data(graph, edges="edges"), nx.cytoscape_data(graph):
        again = parsed(data)
        assert again.edges == [(first, first + 1)]
        assert again.edge_attributes[0]["hash"] == first + 2
    rectvis.write(again, tmp_path / "kept.json")
    assert rectvis.read(tmp_path / "kept.json").edge_attributes[0]["hash"] == first + 2
    rotation = {"format": "rectvis-embedding", "version": 1}
    rotation["rotation"] = {first: [first + 1], first + 1: [first]}
    assert parsed(rotation).edges == [(str(first), str(first + 1))]


def test_the_case_of_large_ids_has_two_vertices():
    assert list(rectvis.read(CASES / "big-ids.json").vertices) == [2**100 + 1, 2**100 + 2]


def test_graphology_is_read_with_labels_positions_and_direction():
    graph = rectvis.read(CASES / "graphology.json")
    assert graph.directed and graph.edges == [("0", "1")] and not graph.warnings
    assert labels(graph.vertex_styles) == {0: "Oslo", 1: "Lima"}
    assert labels(graph.edge_styles) == {0: "flight"}
    assert graph.sketch.centres.tolist() == [[0, 0], [9, 0]]


def test_a_mixed_graph_of_graphology_has_arrows_on_its_directed_edges_only():
    nodes = [{"key": 1, "attributes": {}}, {"key": "2"}]
    edges = [{"source": "1", "target": 2}, {"source": 2, "target": 1, "undirected": True}]
    mixed = parsed({"nodes": nodes, "edges": edges})
    assert mixed.directed and mixed.edges == [("1", "2"), ("2", "1")]
    assert {e: style.target_arrow for e, style in mixed.edge_styles.items()} == {1: False}
    assert not parsed({"nodes": nodes, "edges": edges[1:]}).directed
    assert not parsed({"options": {"type": "undirected"}, "nodes": nodes, "edges": edges}).directed


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_cytoscape_data_of_networkx_is_read_as_networkx_reads_it(kind):
    graph = kind([((0, 1), 7), (7, "7"), ("7", 7)], title="t")
    graph.nodes[7]["id"] = "seven"
    again = parsed(nx.cytoscape_data(graph))
    assert (list(again.vertices), again.edges) == (list(graph), list(graph.edges()))
    assert (again.directed, again.attributes) == (graph.is_directed(), {"title": "t"})
    assert rectvis.read(CASES / "cytoscape.json").edges == [("a", "b")]


NODES = [
    {"data": {"id": "a", "label": "Oslo", "parent": "in"}, "position": {"x": 0, "y": 0}},
    {"data": {"id": 2, "name": "Lima"}, "position": {"x": 90, "y": 50}},
    {"data": {"id": "in", "label": "Norway", "parent": "out"}, "position": {"x": 0, "y": 0}},
    {"data": {"id": "out"}},
]
EDGES = [{"data": {"id": "e", "source": "a", "target": "2", "label": "flight"}}]


@pytest.mark.parametrize(
    "data",
    [
        {"elements": {"nodes": NODES, "edges": EDGES}},
        {"elements": EDGES + NODES},
        {"nodes": NODES, "edges": EDGES},
        [{"group": "nodes", **node} for node in NODES] + EDGES,
    ],
)
def test_each_form_of_cytoscape_is_read_with_labels_positions_and_compound_nodes(data):
    graph = parsed(data)
    assert graph.edges == [("a", "2")] and not graph.directed and not graph.warnings
    assert labels(graph.vertex_styles) == {0: "Oslo", 1: "Lima"}
    assert labels(graph.edge_styles) == {0: "flight"}
    assert graph.sketch.centres.tolist() == [[0, 0], [90, -50]]
    clusters = [(c.id, c.parent, c.vertices, c.style.label) for c in graph.structure.clusters]
    assert clusters == [("out", -1, (), None), ("in", 0, (0,), "Norway")]


def test_cytoscape_is_directed_if_its_style_has_arrowheads_and_edges_may_end_on_a_parent():
    edges = [{"data": {"source": 2, "target": "in"}}]
    style = [{"selector": "edge", "style": {"target-arrow-shape": "triangle"}}]
    graph = parsed({"elements": NODES + edges, "style": style})
    assert graph.directed and graph.structure.ends[0][1].cluster == 1


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ({"elements": 3}, '"elements" must be a list of objects'),
        ({"elements": {"a": 1}}, 'must have "nodes" and "edges"'),
        ({"elements": [{"data": 3}]}, '"data" of element 1 must be an object'),
        ({"elements": [{"data": {}}]}, 'node 1 has no "id"'),
        ({"elements": EDGES}, "not among the nodes"),
        ({"elements": NODES[:1]}, "the parent of a is"),
        ({"elements": [{"data": {"id": "a", "parent": "a"}}]}, "lies inside itself"),
        ({"options": {"type": "odd"}, "nodes": []}, "directed, undirected or mixed"),
        ({"nodes": [{"key": "a", "attributes": 1}]}, '"attributes" of node 1 must be an object'),
    ],
)
def test_faults_are_named(data, said):
    with pytest.raises(InputError, match=said):
        parsed(data)
