import json
from dataclasses import replace

import networkx as nx
import pygraphviz
import pytest
from format_samples import RICH_DOT, read
from samples import plain

import rectvis
from rectvis.formats import graph_bytes, graph_format_for
from rectvis.model.errors import OptionError

NAMES = ["node", 'a "b", c; d', "</x> & é", "back\\", "#5 % {", "007", "alone"]
GRAPH = replace(plain([(0, 1), (2, 1), (2, 1), (3, 3), (4, 5)], 7), vertices=NAMES)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("format", ["dot", "graphml", "node-link", "edgelist", "csv"])
def test_odd_names_loops_and_parallel_edges_survive(format, directed):
    again = read(graph_bytes(replace(GRAPH, directed=directed), format), format)
    assert (again.vertices, again.edges, again.directed) == (NAMES, GRAPH.edges, directed)


def test_other_programs_read_what_is_written():
    graphs = [
        nx.parse_graphml(graph_bytes(GRAPH, "graphml")),
        nx.node_link_graph(json.loads(graph_bytes(GRAPH, "node-link")), edges="edges"),
        pygraphviz.AGraph(string=graph_bytes(GRAPH, "dot").decode()),
    ]
    for theirs in graphs:
        assert list(theirs.nodes()) == NAMES
        assert sorted(map(sorted, theirs.edges())) == sorted(map(sorted, GRAPH.edges))


@pytest.mark.parametrize(("format", "said"), [("graph6", "sparse6"), ("embedding", "no embedding")])
def test_what_a_format_cannot_hold_is_refused(format, said):
    with pytest.raises(OptionError, match=said):
        graph_bytes(GRAPH, format)


def test_the_extension_picks_the_format():
    names = "-", "a.json", "a.GV", "a.s6"
    assert list(map(graph_format_for, names)) == ["embedding", "embedding", "dot", "sparse6"]
    with pytest.raises(OptionError, match="--to"):
        graph_format_for("a.svg")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("format", ["edgelist", "csv"])
@pytest.mark.parametrize(
    "names", ["source target a b", "u v w x", "a b 1 2", "a b From To", "a - -- ->"]
)
def test_no_written_edge_is_read_back_as_a_header_or_an_arrow(names, format, directed):
    graph = replace(plain([(0, 1), (2, 3), (3, 2)], 4), vertices=names.split(), directed=directed)
    again = read(graph_bytes(graph, format), format)
    assert (again.edges, again.directed, again.warnings) == (graph.edges, directed, ())


@pytest.mark.parametrize("name", ["a.tsv", "a.d6", "a.graphmlz"])
def test_an_extension_that_promises_other_content_is_refused(name):
    with pytest.raises(OptionError, match=name):
        graph_format_for(name)


def test_dot_keeps_looks_and_structure():
    graph = read(RICH_DOT)
    again = read(graph_bytes(graph, "dot"))
    assert (again.vertex_styles, again.edge_styles) == (graph.vertex_styles, graph.edge_styles)
    assert (again.style, again.structure, again.warnings) == (graph.style, graph.structure, ())
    theirs = pygraphviz.AGraph(string=graph_bytes(graph, "dot").decode())
    assert b"<title>cluster_in</title>" in theirs.draw(format="svg", prog="dot")


@pytest.mark.parametrize("format", ["dot", "graphml"])
def test_our_own_drawings_read_back_with_their_clusters_and_no_warning(format, tmp_path):
    graph = read(RICH_DOT)
    rectvis.draw(graph).save(tmp_path / f"drawn.{format}")
    again = rectvis.read(tmp_path / f"drawn.{format}")
    assert again.warnings == ()
    assert [one.style.label for one in again.structure.clusters] == ["Out", None]
    assert all(one.box for one in again.structure.clusters)
    style = again.edge_styles[0]
    assert (style.source_head, style.target_head) == ("crowodot", "vee")
    assert (style.source_label.label, style.target_label.label) == ("1", "n")
