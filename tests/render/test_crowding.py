"""Labels that have no room of their own still keep clear of each other and of lines."""

import networkx as nx
import numpy as np
import pytest
import shapely
from pictures import boxes_of_text

import rectvis
from rectvis.render.compose import compose


def assert_clear(scene, count):
    boxes = [*boxes_of_text(scene.vertex_labels), *boxes_of_text(scene.edge_labels)]
    assert len(boxes) == count
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    lines = shapely.union_all(scene.edges.paths.in_shapely())
    assert not shapely.intersects(boxes, lines).any()


def test_the_names_of_two_ends_that_face_each_other_step_aside():
    network = nx.Graph([("west end", "left tip"), ("right tip", "east end")])
    pos = dict(zip(network, [(0, 0), (4, 0), (5, 0), (9, 0)], strict=True))
    assert_clear(compose(rectvis.check(network, pos=pos)._pictured), 4)


def test_the_labels_of_crossing_edges_leave_the_crossing():
    network = nx.Graph([(0, 1, {"label": "rising"}), (2, 3, {"label": "falling"})])
    pos = dict(enumerate(np.array([(0, 0), (2, 2), (0, 2), (2, 0)])))
    assert_clear(compose(rectvis.check(network, pos=pos)._pictured), 6)


def test_the_names_in_a_rac_drawing_are_clear():
    network = nx.relabel_nodes(nx.balanced_tree(2, 3), "vertex {}".format)
    assert_clear(compose(rectvis.draw(network).to_rac()._result), 15)
