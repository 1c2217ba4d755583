import networkx as nx
import numpy as np
import pygraphviz
import pytest
from format_samples import read
from samples import plain

import rectvis
from rectvis.formats.networkx import from_networkx, to_networkx
from rectvis.model.errors import InputError
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.model.style import PLAIN
from rectvis.support.arrays import ints


def test_vertices_keep_their_identity_and_twins_are_said():
    thing = object()
    graph = from_networkx(nx.MultiDiGraph([(thing, 1), ("1", 1), ("1", 1), (1, 1)]))
    assert graph.vertices[0] is thing
    assert graph.edges == [(thing, 1), (1, 1), ("1", 1), ("1", 1)]
    assert "1#2" in graph.warnings[0]


@pytest.mark.parametrize("pos", [(1, 2), np.array([1.0, 2.0]), "1,2!", [1, 2, 3]])
def test_positions_come_from_an_argument_or_an_attribute_with_y_up(pos):
    made = nx.Graph()
    made.add_node("a", pos=pos)
    assert from_networkx(made).sketch.centres.tolist() == [[1, 2]]
    assert from_networkx(made, {"a": (3, 4)}).sketch.centres.tolist() == [[3, 4]]


@pytest.mark.parametrize("pos", [(1,), (np.nan, 0), None, 5, ("x", "y")])
def test_a_bad_position_is_blamed_on_its_vertex(pos):
    with pytest.raises(InputError, match="vertex 0 has the"):
        from_networkx(nx.empty_graph(1), {0: pos})


@pytest.mark.parametrize("pos", ["PRP$", "team lead", 3])
def test_an_attribute_that_is_only_called_pos_is_no_position(pos):
    made = nx.Graph()
    made.add_node("a", pos=pos)
    assert from_networkx(made).sketch is None


def test_looks_may_be_spelled_as_for_matplotlib_or_graphviz():
    made = nx.Graph()
    made.add_node(0, label=7, color=(1, 0, 0), URL="x")
    made.add_node(1, color="tab:blue", fillcolor="gold", fontcolor="no such")
    made.add_edge(0, 1, color="k", style="--", width=2)
    graph = from_networkx(made)
    assert graph.vertex_styles[0] == PLAIN._replace(label="7", fill="#ff0000", link="x")
    assert graph.vertex_styles[1] == PLAIN._replace(fill="#ffd700", stroke="#1f77b4")
    assert graph.edge_styles[0] == PLAIN._replace(stroke="#000000", dash="dashed", line_width=2)
    assert graph.warnings == ("ignored in the input: the colour 'no such'",)


def test_a_planar_embedding_keeps_its_clockwise_orders():
    made = nx.check_planarity(nx.disjoint_union(nx.icosahedral_graph(), nx.empty_graph(1)))[1]
    graph = from_networkx(made)
    assert (graph.directed, len(graph.edges)) == (False, 30)
    names = np.array(graph.vertices)[graph.embedding.origin]
    for dart, after in enumerate(graph.embedding.next_around):
        assert made[names[dart]][names[dart ^ 1]]["cw"] == names[after ^ 1]


def test_a_planar_embedding_with_half_an_edge_is_refused():
    made = nx.PlanarEmbedding()
    made.add_half_edge("a", "b")
    with pytest.raises(InputError, match="b does not list a"):
        from_networkx(made)


def test_a_drawing_goes_back_with_its_attributes_keys_and_geometry():
    made = nx.MultiDiGraph([("a", "b", "first", {"weight": 2}), ("a", "b", "second", {})])
    corners = [[x + dx, y] for dx in (0, 3) for x, y in ((0, 0), (2, 0), (2, 2), (0, 2))]
    arrays = [0, 4, 8], corners, [0, 2, 2], [[2, 1], [3, 1]], [], np.zeros((0, 4))
    back = to_networkx(Result(from_networkx(made), False, layout=Layout(*map(ints, arrays))))
    assert type(back) is nx.MultiDiGraph
    assert back.nodes["b"]["pos"] == (4, 1)
    assert back.edges["a", "b", "first"] == {"weight": 2, "index": 0, "points": [(2, 1), (3, 1)]}
    assert back.edges["a", "b", "second"]["dropped"]
    assert type(to_networkx(Result(plain([(0, 1)]), True))) is nx.Graph


@pytest.mark.parametrize(
    "attributes",
    [{"position": "Level 2, Room 3"}, {"pos": ["NN", "VB"]}, {"pos": (1, 2, 3, 4)},
     {"x": np.ones(3), "y": 1}, {"x": "yes", "y": "no"}, {"position": {"title": "Dr"}}],
)  # fmt: skip
def test_what_is_not_two_numbers_is_no_position(attributes):
    made = nx.Graph()
    made.add_node("a", **attributes)
    graph = from_networkx(made)
    assert (graph.sketch, graph.vertex_attributes[0].keys()) == (None, attributes.keys())


def test_a_cluster_is_a_name_or_names_from_the_outside_in():
    made = nx.Graph()
    for vertex, cluster in enumerate([("A", "x"), "A", ["B", "x"], 0, None, np.nan, ()]):
        made.add_node(vertex, cluster=cluster)
    assert [(*one[:3], one.style.label) for one in from_networkx(made).structure.clusters] == [
        ("A", -1, (1,), "A"),
        ("x", 0, (0,), "x"),
        ("B", -1, (), "B"),
        ("x (2)", 2, (2,), "x"),
        ("0", -1, (3,), "0"),
    ]


def test_the_names_of_graphviz_mean_what_they_do_in_dot():
    text = r"""digraph { rankdir=LR ordering=out label=T bgcolor=ivory node [fontname=Courier]
        a [shape=record label="<p> x|{y|z}"] b [shape=doublecircle xlabel=out peripheries=3]
        c [shape=plain label=<<table><tr><td port="q"><b>c</b></td></tr></table>>]
        d [shape=polygon sides=5 style="filled,dashed" fillcolor="red:blue" label="l\l"]
        e [shape=point style=invis]
        a:p:e -> c:q [dir=both arrowtail=crow arrowhead=none taillabel=1 constraint=false]
        b -> d [style=invis color="0.5 1 1" arrowsize=2] }"""
    ours = from_networkx(nx.nx_agraph.from_agraph(pygraphviz.AGraph(string=text)))
    theirs = read(text)
    assert (ours.warnings, ours.style, ours.structure) == ((), theirs.style, theirs.structure)
    assert (ours.vertex_styles, ours.edge_styles) == (theirs.vertex_styles, theirs.edge_styles)


@pytest.mark.parametrize("label", [r"C:\new\lib", "<b>x</b>", "<<interface>>", "a|{b", "&amp;"])
def test_a_label_that_is_not_plainly_markup_stays_text(label):
    made = nx.Graph()
    made.add_node(0, label=label, shape="ellipse")
    assert from_networkx(made).vertex_styles[0] == PLAIN._replace(label=label, shape="ellipse")


def test_our_own_networkx_output_is_drawn_again_without_a_warning():
    assert rectvis.draw(rectvis.draw(nx.path_graph(3)).to_networkx()).warnings == ()
