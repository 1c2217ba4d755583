import csv
import math
import random

import numpy as np
import pytest
import shapely
from sketching import (
    Control,
    clockwise_edges,
    complete,
    crossed_by_brute_force,
    crossed_edges,
    embedded,
    on_circle,
    region_around,
    sketched,
)

from rectvis.embed.sketch import _best_reading, embed_sketch, index
from rectvis.embed.sketch.grid import cross, merge_close
from rectvis.formats import read_graphs
from rectvis.shape.relax import fewest_bends

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


def random_drawing(seed, vertices=12, edges=12):
    rng = random.Random(seed)

    def point():
        return rng.random(), rng.random()

    places = [point() for _ in range(vertices)]
    pairs = rng.sample(complete(vertices), edges)
    routes = [(a, b, *(point() for _ in range(rng.choice([0, 0, 1, 3])))) for a, b in pairs]
    return places, routes, [[places[a], *route, places[b]] for a, b, *route in routes]


def test_the_cross_product_has_the_sign_of_integer_arithmetic():
    rng = np.random.default_rng(0)
    u = rng.integers(-(2**49), 2**49, (2, 2000))
    u[1] = u[0] + rng.integers(-2, 3, 2000)
    v = u + rng.integers(-2, 3, (2, 2000))
    v[:, ::2] = rng.integers(-(2**51), 2**51, (2, 1000))
    (a, b), (c, d) = u.astype(object), v.astype(object)
    assert np.allclose(cross(u, v), (a * d - b * c).astype(float), rtol=1e-15, atol=0)


@pytest.mark.parametrize("seed", range(8))
def test_crossings_and_rotations_match_brute_force(seed, both_kernel_paths):
    places, routes, lines = random_drawing(seed, edges=18)
    graph = _best_reading(sketched(places, routes))  # With its curls.
    assert crossed_edges(graph.embedding) == crossed_by_brute_force(lines)
    assert not graph.warnings
    for vertex in {end for route in routes for end in route[:2]}:
        x, y = places[vertex]
        towards = {
            edge: line[1] if routes[edge][0] == vertex else line[-2]
            for edge, line in enumerate(lines)
            if vertex in routes[edge][:2]
        }
        order = sorted(towards, key=lambda e: -math.atan2(towards[e][1] - y, towards[e][0] - x))
        lowest = order.index(min(order))
        assert clockwise_edges(graph.embedding, vertex) == order[lowest:] + order[:lowest]


def test_the_batches_of_the_index_do_not_matter(monkeypatch):
    places, routes, lines = random_drawing(0, 30, 40)
    monkeypatch.setattr(index, "BATCH", 50)
    monkeypatch.setattr(index, "LEAF", 2)
    with_curls = _best_reading(sketched(places, routes)).embedding
    assert crossed_edges(with_curls) == crossed_by_brute_force(lines)


@pytest.mark.parametrize("seed", range(15))
def test_isolated_vertices_lie_in_the_faces_that_shapely_finds(seed):
    places, routes, lines = random_drawing(seed, 60, 2 + seed)
    graph = embedded(places, routes)
    faces = shapely.polygonize([shapely.union_all([shapely.LineString(x) for x in lines])]).geoms
    same = {(None, None)}
    for vertex in set(range(60)) - set(graph.ends.ravel()):
        inside = (i for i, face in enumerate(faces) if shapely.contains_xy(face, *places[vertex]))
        same.add((next(inside, None), region_around(graph.embedding, vertex)))
    assert len(same) == len({face for face, _ in same}) == len({region for _, region in same})


def test_each_of_many_nested_triangles_lies_in_the_next():
    count = 300
    places = [(size * x, size * y) for size in range(1, count + 1) for x, y in on_circle(3)]
    edges = [(3 * ring + i, 3 * ring + (i + 1) % 3) for ring in range(count) for i in range(3)]
    embedding = embedded(places, edges).embedding
    assert (embedding.origin[embedding.host[:-1]] // 3).tolist() == list(range(1, count))
    assert embedding.host[-1] == -1
    # The triangles run counter-clockwise, so the outside is on the left of their odd darts.
    assert (embedding.outer % 2 == 1).all()


@pytest.mark.parametrize(
    ("scale", "shift"), [(1e-310, 0), (1e-30, 0), (1e30, 0), (4e307, 0), (1, 1e14), (1e-6, -1e6)]
)
def test_scale_and_position_do_not_matter(scale, shift):
    places = np.array([*SQUARE, (2, 1)])
    expected = embedded(places, complete(4)).embedding
    graph = embedded(places * scale + shift, complete(4))
    assert all(map(np.array_equal, graph.embedding, expected))
    assert not graph.warnings


def test_a_far_outlier_leaves_the_detail_as_it_is():
    graph = embedded([*SQUARE, (1e10, 3e9)], [*complete(4), (1, 4)])
    assert (graph.embedding.crossing_count, graph.warnings) == (1, ())


@pytest.mark.parametrize("places", [[], [(3, 4)], [(0, 0), (0, 1)]])
def test_graphs_with_no_edge_embed(places):
    graph = embedded(places, [])
    assert (graph.embedding.host.tolist(), graph.warnings) == ([-1] * len(places), ())


def test_a_curve_is_followed_rather_than_its_control_points():
    arch = ("a", "b", (0, 0), Control((0, 4)), Control((4, 4)), (4, 0))
    for bottom, crossings in [(2.99, 1), (3.01, 0)]:
        places = {"a": (0, 0), "b": (4, 0), "c": (2, bottom), "d": (2, 9)}
        graph = embedded(places, [arch, "cd"])
        assert (graph.embedding.crossing_count, graph.warnings) == (crossings, ())


def test_a_curve_crosses_itself_round_a_vertex():
    curl = (0, 1, (0, 0), Control((9, 4)), Control((-5, 4)), (4, 0))
    assert crossed_edges(embedded([(0, 0), (4, 0), (2, 2.5)], [curl]).embedding) == [[0, 0]]


def test_a_curved_loop_holds_what_is_inside_it():
    loop = (0, 0, (0, 0), Control((4, 4)), Control((-4, 4)), (0, 0))
    embedding = embedded([(0, 0), (0, 2), (0, 3.5)], [loop]).embedding
    assert region_around(embedding, 1) is not None
    assert region_around(embedding, 2) is None


def test_crossing_at_a_bend_is_general_position():
    graph = embedded(SQUARE, [(0, 2, (2, 1)), (1, 3, (2, 1))])
    assert (graph.embedding.crossing_count, graph.warnings) == (1, ())


def test_loops_and_parallel_edges_with_no_route_cross_only_what_they_must(both_kernel_paths):
    edges = [(0, 2), (2, 0), (0, 2), (1, 3), (3, 1), (0, 0), (0, 0), (0, 1), (1, 0), (2, 2)]
    graph = embedded(SQUARE, edges)
    assert (graph.embedding.crossing_count, graph.warnings) == (6, ())


def test_real_figures_get_the_crossings_and_bends_of_the_table(data):
    with open(data / "gd-collection.csv") as table:
        rows = [row for row in csv.DictReader(table) if row["position"] == "general"]
    for row in rows[::25]:
        (given,) = read_graphs(data / "gd-collection" / row["file"])
        graph = embed_sketch(given)
        bends = np.abs(fewest_bends(graph.embedding).bends).sum()
        assert graph.embedding.crossing_count == int(row["crossings"]), row["file"]
        assert bends == int(row["fewest_bends"]), row["file"]
        assert graph.warnings == given.warnings


def test_merging_leaves_no_two_points_close_and_moves_none_far():
    points = np.random.default_rng(0).integers(0, 300_000, (2, 1500))
    merged, went = merge_close(points, 5000)
    gaps = np.abs(merged[:, :, None] - merged[:, None]).max(axis=0)
    assert np.sort(gaps, axis=1)[:, 1].min() > 4990
    assert np.abs(merged[:, went] - points).max() <= 4 * 5000
    assert (np.diff(merged[0]) > 0).all()
