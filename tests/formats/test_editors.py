import networkx as nx
import numpy as np
import pytest
from format_samples import TEXTS, YED, read, route

from rectvis.formats import read_graphs
from rectvis.model.errors import InputError
from rectvis.model.style import PLAIN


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
