import random

import pytest
from sketching import Control, clockwise_edges, complete, embedded

PLACES = {"v": (0, 0), "a": (10, 3), "b": (10, -3), "c": (-10, 0)}
BOX = {"v": (4, 4)}


def test_a_crossing_inside_the_box_of_a_common_end_does_not_count():
    edges = [("v", "a", (-1, -1), (1, 1)), ("b", "v", (1, -1), (-1, 1), (-1, 1.5), (-1.5, 1)), "vc"]
    assert embedded(PLACES, edges).embedding.crossing_count > 0
    graph = embedded(PLACES, edges, BOX)
    assert (graph.embedding.crossing_count, graph.warnings) == (0, ())
    assert clockwise_edges(graph.embedding, 0) == [0, 1, 2]


def test_a_crossing_just_outside_the_box_counts():
    edges = [("v", "a", (2, -0.2), (10, 3)), ("v", "b", (2, 0.2), (10, -3)), "vc"]
    graph = embedded(PLACES, edges, BOX)
    assert (graph.embedding.crossing_count, graph.warnings) == (1, ())
    assert clockwise_edges(graph.embedding, 0) == [0, 2, 1]


def test_routes_that_stop_short_reach_their_vertices():
    edges = [("v", "a", (2.5, 1), (9, 3)), ("v", "b", (2.5, -1), (9, -3)), "vc"]
    for sizes in (BOX, None):
        assert clockwise_edges(embedded(PLACES, edges, sizes).embedding, 0) == [0, 1, 2]


def test_edges_that_share_a_port_on_the_box_are_not_ambiguous():
    graph = embedded(PLACES, [("v", "b", (2, 0)), ("a", "v", (2, 0)), "vc"], BOX)
    assert (graph.embedding.crossing_count, graph.warnings) == (0, ())
    assert clockwise_edges(graph.embedding, 0) == [0, 2, 1]


def test_an_edge_under_a_box_passes_on_the_side_with_fewer_edges():
    places = PLACES | {"p": (1, -9), "q": (1, 9)}
    graph = embedded(places, ["va", "vb", "pq"], BOX)
    assert graph.embedding.crossing_count == 0
    assert "edge p–q runs through vertex v" in graph.warnings[0]


def test_an_edge_that_cuts_a_corner_is_not_ambiguous():
    graph = embedded(PLACES | {"p": (-5.5, -2), "q": (2, 5.5)}, ["va", "vb", "pq"], BOX)
    assert (graph.embedding.crossing_count, graph.warnings) == (0, ())


def test_loops_inside_and_outside_the_box_cross_nothing():
    outside = ("v", "v", (-1, 2), Control((-2, 5)), Control((2, 5)), (1, 2))
    inside = ("v", "v", (1, 1), (1, -1), (-1, 1))
    graph = embedded(PLACES, [outside, inside, "va", "vb", "vc"], BOX)
    assert (graph.embedding.crossing_count, graph.warnings) == (0, ())


@pytest.mark.parametrize("size", [1e-9, 0.3, 5, 1e300])
def test_boxes_of_any_size_keep_every_edge(size):
    rng = random.Random(1)
    places = [(rng.random(), rng.random()) for _ in range(7)]
    bare = embedded(places, complete(7)).embedding
    boxed = embedded(places, complete(7), dict.fromkeys(range(7), (size, size))).embedding
    assert boxed.edge_count == 21
    assert size == 0.3 or boxed.crossing_count == bare.crossing_count
