"""What tight compaction makes of graphs whose good drawings are known."""

import csv

import networkx as nx
import numpy as np
import pytest
import shapely
from layouts import assert_draws, outlines
from samples import as_graph, plain

import rectvis
from rectvis.embed.search import search
from rectvis.model.layout import Demands
from rectvis.model.shape import SOUTH
from rectvis.pipeline.placing import place
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import ints


def tightly(network, boxes=None, **options):
    graph = as_graph(search(plain(nx.convert_node_labels_to_integers(network).edges)))
    shape = fewest_bends(graph.embedding)
    demands = boxes and Demands(ints(boxes), np.zeros((len(graph.ends), 2), np.int32))
    layout = place(graph.embedding, shape, demands, tight=True, **options)
    assert_draws(graph, shape, layout)
    return layout


def box_sizes(layout):
    return np.ptp(layout.outline_points.reshape(-1, 4, 2), axis=1)


def edge_vectors(layout):
    return np.diff(layout.route_points.reshape(-1, 2, 2), axis=1)[:, 0]


def test_a_grid_is_drawn_as_one():
    layout = tightly(nx.grid_2d_graph(4, 6))
    assert layout.size == (17, 11)
    assert (box_sizes(layout) == 2).all()


def test_a_short_chain_stays_straight():
    assert tightly(nx.path_graph(5)).size == (14, 2)


@pytest.mark.parametrize(
    ("network", "waste"),
    [(nx.path_graph(30), 1.5), (nx.path_graph(200), 1.3), (nx.ladder_graph(50), 2)],
    ids=["path", "long path", "ladder"],
)
def test_a_long_graph_is_folded_onto_a_page(network, waste):
    width, height = tightly(network).size
    assert 0.5 <= width / height <= 2.5
    assert (width + 1) * (height + 1) <= waste * 9 * len(network)


def test_a_tree_is_grown_into_free_space():
    width, height = tightly(nx.balanced_tree(2, 5)).size
    assert (width + 1) * (height + 1) <= 2.2 * 9 * 63


def test_the_leaves_of_a_star_lie_close_along_a_thin_hub():
    layout = tightly(nx.star_graph(20))
    assert box_sizes(layout)[0].min() == 2
    assert np.abs(edge_vectors(layout)).max() == 1


def test_edges_are_centred_on_large_boxes():
    layout = tightly(nx.path_graph(3), [(8, 4), (4, 6), (6, 2)])
    assert box_sizes(layout).tolist() == [[8, 4], [4, 6], [6, 2]]
    centres = layout.outline_points.reshape(-1, 4, 2).mean(axis=1)
    assert (layout.route_points == centres[[0, 1, 1, 2]]).any(axis=1).all()


def test_a_directed_chain_reads_downwards():
    assert (edge_vectors(tightly(nx.path_graph(4), way=SOUTH)) == (0, -1)).all()


def verified_layout(network):
    drawing = rectvis.draw(network)
    assert rectvis.verify(drawing, against=network)
    return drawing._result.layout


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("count", [10, 24, 60])
def test_a_cycle_is_a_plain_ring(count, kind):
    layout = verified_layout(nx.cycle_graph(count, kind))
    width, height = layout.size
    boxes = layout.outline_points.reshape(-1, 4, 2)
    assert ((boxes == 0) | (boxes == (width, height))).any(axis=(1, 2)).all()
    assert 1 <= width / height <= 2


@pytest.mark.parametrize("inwards", [False, True])
def test_a_rooted_tree_has_a_row_for_each_level(inwards):
    tree = nx.balanced_tree(2, 3, nx.DiGraph)
    layout = verified_layout(tree.reverse() if inwards else tree)
    assert (np.sign(edge_vectors(layout)) == (0, -1)).all()
    assert len(set(layout.outline_points[:, 1].tolist())) == 2 * 4


def test_a_root_with_two_leaves_has_no_edge_that_points_back():
    vectors = edge_vectors(verified_layout(nx.DiGraph([(0, 1), (0, 2)])))
    assert (vectors * (1, -1) >= 0).all()


def test_the_labels_of_a_layered_tree_get_room():
    tree = nx.balanced_tree(3, 2, nx.DiGraph)
    nx.set_edge_attributes(tree, "reports to", "label")
    layout = verified_layout(tree)
    assert len(layout.label_edges) == 12
    assert len(np.unique(np.sign(edge_vectors(layout)), axis=0)) == 1


def test_few_edges_of_a_hierarchy_point_up():
    networks = (nx.gn_graph(20, seed=seed).reverse() for seed in range(4))
    for network in networks:
        network.add_edges_from([(0, 19), (1, 18), (2, 17)])
        assert (edge_vectors(verified_layout(network))[:, 1] > 0).mean() <= 0.1


def test_a_column_of_equal_boxes_does_not_drift():
    layout = tightly(nx.path_graph(5), [(5, 2)] * 5, way=SOUTH)
    assert layout.size == (5, 14)


def test_edges_keep_the_directions_of_a_sketch():
    like = np.array([(0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (3, 2), (3, 1)], float)
    layout = tightly(nx.path_graph(7), like=like)
    assert np.sign(edge_vectors(layout)).tolist() == np.diff(like, axis=0).tolist()


def test_rome_graphs_are_smaller_than_in_ogdf(data):
    with open(data / "rome.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if int(row["vertices"]) <= 40][:12]
    ratios = []
    for row in rows:
        result = rectvis.draw(data / "rome" / row["file"], labels=False).to_dict()
        length = sum(np.abs(np.diff(edge["points"], axis=0)).sum() for edge in result["edges"])
        area = result["stats"]["width"] * result["stats"]["height"]
        ratios.append((area / int(row["area"]), length / int(row["length"])))
    assert (np.median(ratios, axis=0) <= (1.0, 0.65)).all()


def test_another_seed_gives_another_picture_of_a_planar_graph():
    def points(seed):
        return rectvis.draw(nx.wheel_graph(9), seed=seed).to_arrays().boxes.tobytes()

    assert points(1) == points(1)
    assert len({points(seed) for seed in range(5)}) >= 3


def test_the_label_of_a_vertex_lies_against_a_free_side_of_it():
    network = nx.cycle_graph(4)
    bare = verified_layout(network)
    nx.set_node_attributes(network, "a note", "xlabel")
    layout = verified_layout(network)
    assert np.array_equal(edge_vectors(layout), edge_vectors(bare))
    for _, vertex, *box in layout.side_labels:
        assert shapely.box(*box).touches(outlines(layout)[vertex])
    assert len(layout.side_labels) == 4
