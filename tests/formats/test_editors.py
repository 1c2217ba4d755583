from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from format_samples import TEXTS, YED, YED_LIVE, read, route

from rectvis.embed.sketch import embed_sketch
from rectvis.formats import read_graphs
from rectvis.model.errors import InputError
from rectvis.model.label import Field, Record, text_of
from rectvis.model.paint import CLEAR, Paint
from rectvis.model.structure import ANYWHERE, Cluster, End
from rectvis.model.style import PLAIN, Style

CASES = Path(__file__).parents[1] / "cases"


def test_yed_geometry_has_centres_ports_and_bends_with_y_turned_up():
    graph = read(YED)
    assert graph.sketch.centres.tolist() == [[20, -10], [110, -110]]
    assert graph.sketch.sizes.tolist() == [[40, 20], [20, 20]]
    assert route(graph, 0) == [[40, -15], [110, -15], [110, -100]]
    assert route(graph, 1)[::3] == [[110, -110], [20, -110], [20, -10]]


def test_yed_looks_are_read():
    graph = read(YED)
    assert graph.vertex_styles[0] == PLAIN._replace(
        label="one\ntwo", width=40, height=20, fill="#ffcc00", font_size=9, rounded=True,
        link="https://example.org",
    )  # fmt: skip
    assert graph.vertex_styles[1].label == "x\ny"
    assert graph.edge_styles[0] == PLAIN._replace(
        label="go", stroke="#ff0000", line_width=2, dash="dashed", source_arrow=True,
        target_arrow=False,
    )  # fmt: skip


def test_gml_anchors_move_the_ends_of_a_line():
    graph = read(TEXTS["a.gml"])
    assert route(graph, 0) == [[5, 0], [45, 20], [90, 1]]
    assert graph.sketch.centres[2].tolist() == [90, -90]
    assert graph.vertex_styles[0].label == "Bond & co"
    assert graph.vertex_attributes[1] == {"tag": [1, 2.5]}
    assert [graph.edge_styles[edge].target_arrow for edge in (0, 1)] == [True, False]


def test_gexf_has_y_up_and_edges_of_mixed_types():
    graph = read(TEXTS["a.gexf"])
    assert graph.sketch.centres.tolist() == [[0, 0], [9, 0], [9, 9], [0, 9]]
    assert [style.fill for style in graph.vertex_styles.values()] == ["#ff0000", "#00ff00"]
    assert graph.vertex_attributes[0] == {"label": "Bond", "rank": 7}
    assert graph.edge_styles == {
        0: PLAIN._replace(dash="dotted"),
        1: PLAIN._replace(source_arrow=True, target_arrow=True),
        2: PLAIN._replace(target_arrow=False),
    }


def test_graphml_applies_defaults_types_and_directions():
    graph = read(TEXTS["a.graphml"])
    assert [graph.edge_attributes[edge]["weight"] for edge in (0, 1)] == [2.5, 1.0]
    assert graph.vertex_styles[0].fill == "#008000"
    assert (graph.directed, graph.edge_styles[2].target_arrow) == (False, True)


def test_geg_paths_run_from_the_source_with_y_turned_up():
    graph = read(TEXTS["a.geg"])
    assert route(graph, 1) == [[9, -8.9], [12, -6], [12, -3], [9, -0.1]]
    assert route(graph, 2) == [[9, -9], [7, -11], [5, -11], [3, -9], [0, -9]]
    arc = np.array(route(graph, 4))
    assert np.allclose(np.hypot(*(arc - [4.5, 0]).T), 4.5)
    assert arc[:, 1].max() == pytest.approx(4.5)


@pytest.mark.parametrize("path", ["L1,1", "M0,0 L1", "M0,0 X1,1", "M0,0 Lnan,0", "M0,0 C1,1 2,2"])
def test_a_bad_path_is_blamed_on_its_edge(path):
    with pytest.raises(InputError, match="edge 007–NA has the path"):
        read(TEXTS["a.geg"].replace("M0,0 L9,0", path))


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml, nx.generate_gexf])
def test_what_networkx_writes_is_read_with_its_x_and_y(write):
    made = nx.MultiDiGraph(nx.gnm_random_graph(9, 20, seed=1, directed=True))
    made.add_edges_from([(0, 0), (1, 2), (1, 2)])
    for vertex in made:
        made.nodes[vertex].update(x=float(vertex), y=vertex**2 / 4)
    graph = read("\n".join(write(made)))
    assert graph.directed
    assert graph.edges == [(str(a), str(b)) for a, b in made.edges()]
    assert graph.sketch.centres.tolist() == [[v, v**2 / 4] for v in made]


def test_d3_links_may_count_places():
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}'
    assert read(text).edges == [("b", "a")]


def test_node_link_names_keep_their_json_types():
    text = '{"nodes": [{"id": 1}, {"id": "1"}, {"id": [0, 1]}], "edges": [%s]}'
    graph = read(text % '{"source": "1", "target": [0, 1]}, {"source": 1, "target": 1}')
    assert graph.edges == [("1", (0, 1)), (1, 1)]


def test_vertices_all_on_one_spot_are_no_drawing():
    graph = read('graph { node [pos="0,0"] a -- b -- c }')
    assert (graph.sketch, len(graph.warnings)) == (None, 1)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('<node id="a"/><node id="a"/>', "two vertices named 'a'"),
        ('<node id="a"/><edge source="a" target="b"/>', "'b', which is not among the nodes"),
        ('<edge source="a"/>', '<edge source="a"> has no target'),
        ("<hyperedge/>", "hyperedges"),
        ("\n<node></edge>", "line 2 is not valid XML"),
    ],
)
def test_faults_in_graphml_are_named(body, said):
    with pytest.raises(InputError, match=said):
        read(f"<graphml><graph>{body}</graph></graphml>")


def test_the_rome_and_north_graphs_read_as_in_networkx(data):
    for file in sorted([*data.glob("rome/*"), *data.glob("north/*")])[::40]:
        (graph,), theirs = read_graphs(file), nx.read_graphml(file, force_multigraph=True)
        assert graph.vertices == list(theirs)
        assert sorted(map(sorted, graph.edges)) == sorted(map(sorted, theirs.edges()))


def yed_edge(content):
    edge = f'<edge source="a" target="a"><data key="e"><y:PolyLineEdge>{content}</y:PolyLineEdge>'
    return read(
        YED.replace("</graph></graphml>", f"{edge}</data></edge></graph></graphml>")
    ).edge_styles[2]


def yed_node(tag, content):
    node = (
        f'<node id="c"><data key="g"><y:{tag}><y:Geometry x="300"/>{content}</y:{tag.split()[0]}>'
    )
    graph = read(YED.replace("</graph></graphml>", f"{node}</data></node></graph></graphml>"))
    assert graph.warnings == ()
    return graph.vertex_styles[2]


def test_a_group_of_yed_is_a_cluster_at_its_place():
    graph = read(YED.replace("</y:GroupNode>", "<y:NodeLabel>G</y:NodeLabel></y:GroupNode>"))
    assert (graph.vertices, graph.warnings) == (["a", "b"], ())
    assert graph.structure.clusters == (
        Cluster("group", -1, (0,), Style("G"), None, (-10, -30, 50, 10)),
    )


def test_a_group_at_which_an_edge_ends_is_also_a_vertex_but_an_invisible_one():
    graph = read(YED.replace('source="b" target="a"', 'source="b" target="group"'))
    assert (graph.vertices, graph.edges[1]) == (["group", "a", "b"], ("b", "group"))
    assert graph.sketch.sizes[0].tolist() == [0, 0]
    assert graph.vertex_styles[0].invisible
    assert graph.structure.clusters[0].vertices == (0, 1)
    assert graph.structure.ends == {1: (ANYWHERE, End(cluster=0))}


@pytest.mark.parametrize(
    "text",
    [
        """<graphml><graph><node id="1"><graph><node id="2"><graph><node id="3"/></graph></node>
        <node id="4"/></graph></node><node id="5"/></graph></graphml>""",
        """graph [ node [id 3 gid 2] node [id 2 gid 1 isGroup 1] node [id 4 gid 1] node [id 1]
        node [id 5] ]""",
        """graph [ node [id 3] node [id 4] node [id 5] ]
        rootcluster [ vertex "5" cluster [ id 1 cluster [ id 2 vertex "3" ] vertex "4" ] ]""",
        """<gexf><graph><nodes><node id="1"><nodes><node id="2"/></nodes></node>
        <node id="3" pid="2"/><node id="4" pid="1"/><node id="5"/></nodes></graph></gexf>""",
    ],
)
def test_groups_nest_in_every_format_that_has_them(text):
    graph = read(text)
    assert (graph.vertices, graph.warnings) == (["3", "4", "5"], ())
    assert [one[:3] for one in graph.structure.clusters] == [("1", -1, (1,)), ("2", 0, (0,))]


def test_a_group_inside_itself_is_refused():
    with pytest.raises(InputError, match="the group '1' lies inside itself"):
        read("graph [ node [id 1 gid 2] node [id 2 gid 1] ]")


def test_yed_has_shapes_gradients_fonts_and_outside_labels():
    style = yed_node(
        'GenericNode configuration="com.yworks.flowchart.decision"',
        """<y:Fill color="#FF0000" color2="#0000FF"/><y:BorderStyle hasColor="false"/>
        <y:NodeLabel modelName="sides" modelPosition="s">out</y:NodeLabel>
        <y:NodeLabel alignment="left" fontFamily="Monospaced"
          fontStyle="bolditalic">a\nb</y:NodeLabel>""",
    )
    assert style == Style(
        "a\nb", stroke=CLEAR, fill="#ff0000", paint=Paint("linear", ("#ff0000", "#0000ff")),
        rich_label=text_of("a\nb", "left"), font="monospace", bold=True, italic=True,
        outside_label=Style("out"), shape="diamond",
    )  # fmt: skip


def test_what_has_no_colour_and_no_label_in_yed_is_invisible():
    line, border = '<y:LineStyle hasColor="false"/>', '<y:BorderStyle hasColor="false"/>'
    assert yed_edge(line).invisible
    assert yed_node("ShapeNode", border).invisible
    assert not yed_edge(f"{line}<y:EdgeLabel>a</y:EdgeLabel>").invisible
    assert not yed_node("ShapeNode", f'{border}<y:Fill color="#FF0000"/>').invisible


def test_a_class_of_yed_is_a_record():
    style = yed_node(
        "UMLClassNode",
        """<y:NodeLabel>Cat</y:NodeLabel><y:UML stereotype="pet"><y:AttributeLabel>age
        </y:AttributeLabel><y:MethodLabel>purr()</y:MethodLabel></y:UML>""",
    )
    texts = text_of("«pet»\nCat"), text_of("age", "left"), text_of("purr()", "left")
    assert style.rich_label == Record(tuple(map(Field, texts)), stacked=True)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ('modelPosition="shead"', 'modelPosition="tcentr"'),
        ('preferredPlacement="source_left"', 'preferredPlacement="target_right"'),
        ('ratio="0.0"', 'ratio="0.9"'),
    ],
)
def test_the_labels_and_arrowheads_of_yed_stay_at_their_ends(source, target):
    style = yed_edge(
        f"""<y:Arrows source="white_diamond" target="crows_foot_many_optional"/>
        <y:EdgeLabel {target}>many</y:EdgeLabel><y:EdgeLabel>has</y:EdgeLabel>
        <y:EdgeLabel {source}>1</y:EdgeLabel>"""
    )
    assert (style.source_label, style.label, style.target_label) == (
        Style("1"),
        "has",
        Style("many"),
    )
    assert (style.source_head, style.target_head) == ("odiamond", "crowodot")


def test_the_gml_of_yed_has_the_same_looks():
    graph = read("""graph [ node [ id 0 graphics [ type "ellipse" ]
        LabelGraphics [ text "a" fontStyle "bold" fontName "Serif" ] ] edge [ source 0 target 0
        label "1" graphics [ targetArrow "white_delta" ]
        LabelGraphics [ text "1" position "stail" ] ] ]""")
    assert graph.vertex_styles[0] == Style("a", font="serif", bold=True, shape="ellipse")
    assert graph.edge_styles[0] == Style(
        target_arrow=True, target_head="onormal", source_label=Style("1")
    )


def test_yed_live_has_labels_and_places():
    graph = read((CASES / "yed-live.graphml").read_bytes())
    assert [style.label for style in graph.vertex_styles.values()] == ["Oslo", "Lima"]
    assert graph.sketch.centres.tolist() == [[30, -15], [230, -15]]


def test_yed_live_has_shared_styles_ports_and_bends():
    graph = read(YED_LIVE)
    assert graph.warnings == ()
    assert graph.vertex_styles[0] == Style(
        "{a}", 40, 20, "#663800", "#ff8c00", "#ff000080", 9, 2, "dashed", bold=True, shape="ellipse"
    )
    assert graph.vertex_styles[1] == Style(width=20, height=20, fill="#0000ff", rounded=True)
    assert graph.edge_styles[0] == Style(
        stroke="#663800", line_width=2, dash="dashed", target_arrow=True, target_head="onormal",
        source_label=Style("1"),
    )  # fmt: skip
    assert route(graph, 0) == [[40, -5], [110, -5], [110, -100]]
    assert [(one.id, one.box) for one in graph.structure.clusters] == [("g", (90, -130, 130, -80))]


def test_ogdf_has_bends_and_edge_labels():
    graph = read((CASES / "ogdf-bends.graphml").read_bytes())
    assert route(graph, 2) == [[100, 0], [150, 0], [150, 150], [0, 150], [0, 100]]
    assert (graph.edge_styles[0].label, embed_sketch(graph).embedding.crossing_count) == ("road", 0)


@pytest.mark.parametrize("format", ["graphml", "gml"])
def test_what_ogdf_writes_is_read_with_its_looks(format, tmp_path):
    ogdf = pytest.importorskip("ogdf")
    made = ogdf.Graph()
    a, b = made.new_node(), made.new_node()
    edge, drawn = made.new_edge(a, b), ogdf.GraphAttributes(made, ogdf.ALL_ATTRIBUTES)
    drawn.set_x(b, 100)
    drawn.add_bend(edge, 50, 0.5)
    drawn.set_edge_label(edge, "road")
    drawn.set_shape(b, ogdf.Shape.RHOMB)
    drawn.set_arrow(edge, ogdf.EdgeArrow.BOTH)
    drawn.set_edge_stroke_width(edge, 3)
    getattr(ogdf, f"write_{format}")(drawn, str(tmp_path / "drawn"))
    (graph,) = read_graphs(tmp_path / "drawn", format)
    assert (graph.warnings, graph.vertex_styles[1].shape) == ((), "diamond")
    assert graph.edge_styles[0] == Style(
        "road", stroke="#000000", line_width=3, source_arrow=True, target_arrow=True
    )
    assert np.abs(route(graph, 0)).tolist() == [[0, 0], [50, 0.5], [100, 0]]


def test_a_job_called_position_is_kept_as_text():
    graph = read((CASES / "job-position.graphml").read_bytes())
    assert (graph.sketch, graph.warnings) == (None, ())
    assert graph.vertex_attributes[0] == {"position": "Sr. Manager"}


def test_a_port_of_graphml_may_name_a_side():
    edge = '<edge source="a" target="a" sourceport="North" targetport="out"/>'
    graph = read(f'<graphml><graph><node id="a"/>{edge}</graph></graphml>')
    assert graph.structure.ends == {0: (End("North", compass="n"), End("out"))}
    assert "ports that name no side" in graph.warnings[0]
