import math
import random

import networkx as nx
import numpy as np
import pytest
import shapely
from sketching import (
    Control,
    clockwise_edges,
    complete,
    crossed_edges,
    embedded,
    on_circle,
    region_around,
)

import rectvis
from rectvis.model.embedding import faces_of
from rectvis.support.kernel import kernels


def reading(graph):
    (warning,) = graph.warnings
    assert "the verdict is for that reading" in warning
    return graph.embedding.crossing_count, warning


def turned(places, edges):
    """The drawing in eight turns and mirror images, which must not favour any side."""
    for factor in (1, 1j, -1, 0.6 - 0.8j):
        for mirror in (1, -1):

            def move(point, factor=factor, mirror=mirror):
                moved = complex(point[0], mirror * point[1]) * factor
                return moved.real, moved.imag

            yield embedded(
                {name: move(point) for name, point in places.items()},
                [(*edge[:2], *map(move, edge[2:])) for edge in edges],
            )


@pytest.mark.parametrize("noise", [0, 1e-7])
def test_three_diagonals_of_a_hexagon_make_three_crossings(noise):
    places = on_circle(6) + np.random.default_rng(0).normal(0, noise, (6, 2))
    crossings, warning = reading(embedded(places, complete(6)))
    assert crossings == 15
    assert "edges 0–3, 1–4 and 2–5 meet in one point" in warning


@pytest.mark.parametrize("count", [8, 12, 18])
def test_a_complete_graph_on_a_regular_polygon_has_a_crossing_for_each_four_vertices(count):
    crossings, warning = reading(embedded(on_circle(count), complete(count)))
    assert crossings == math.comb(count, 4)
    assert len(warning) < 500


def test_edges_that_touch_do_not_cross():
    places = {"a": (0, 0), "b": (4, 0), "c": (0, 2), "d": (4, 2)}
    for graph in turned(places, ["ab", ("c", "d", (2, 0))]):
        crossings, warning = reading(graph)
        assert crossings == 0
        assert "edges a–b and c–d touch" in warning


def test_an_edge_through_a_vertex_passes_on_the_side_with_fewer_edges():
    places = {"a": (-2, 0), "b": (2, 0), "v": (0, 0), "p": (-1, 1), "q": (1, 1), "r": (0, -1)}
    for graph in turned(places, ["ab", "vp", "vq", "vr"]):
        assert crossed_edges(graph.embedding)[0] == [3]
        assert "edge a–b runs through vertex v" in reading(graph)[1]


def test_overlapping_edges_cross_only_if_they_part_on_different_sides():
    places = {"a": (0, 1), "b": (0, -1), "c": (2, 5), "d": (2, 3)}
    shared = (1, 0), (5, 0), (5, 2), (3, 2), (6, 4), (3, 4)
    for ends, expected in [(("ad", "bc"), 0), (("ac", "bd"), 1)]:
        for graph in turned(places, [(*ends[0], *shared), (*ends[1][::-1], *shared[::-1])]):
            crossings, warning = reading(graph)
            assert crossings == expected
            assert "overlap" in warning


def test_a_tree_drawn_with_shared_trunks_has_no_crossing(both_kernel_paths):
    columns = random.Random(0).sample(range(-6, 7), 13)
    places = {"root": (0, 2)} | {x: (x, 0) for x in columns}
    for graph in turned(places, [("root", x, (0, 1), (x, 1)) for x in columns]):
        assert reading(graph)[0] == 0


@pytest.mark.parametrize(
    "edges",
    [complete(3), complete(4), [(0, v) for v in range(1, 7)], [(v, (v + 1) % 7) for v in range(7)]],
)
def test_small_planar_graphs_on_one_line_have_no_crossing(edges):
    for graph in turned({v: (v, 0) for v in range(7)}, edges):
        assert reading(graph)[0] == 0


def test_two_vertices_on_one_spot_move_towards_their_neighbours():
    places = {"u": (0, 0), "v": (0, 0), "a": (-1, 1), "b": (-1, -1), "c": (1, 1), "d": (1, -1)}
    for graph in turned(places, ["ua", "vc", "ub", "vd", "uv", "ac", "bd"]):
        crossings, warning = reading(graph)
        assert crossings == 0
        assert "vertices u and v lie on one spot" in warning


def test_a_tree_on_one_spot_beside_another_vertex_has_no_crossing():
    rng = random.Random(0)
    edges = [(rng.randrange(v), v) for v in range(1, 40)]
    assert reading(embedded([(0, 0)] * 39 + [(1, 1)], edges))[0] == 0


def test_a_planar_graph_wholly_on_one_spot_has_no_crossing():
    octahedron = [(a, b) for a, b in complete(6) if a + b != 5]
    crossings, warning = reading(embedded([(7, 7)] * 6, octahedron))
    assert crossings == 0
    assert "one spot" in warning


def test_arcs_that_leave_a_vertex_in_one_direction_do_not_cross():
    widths = [1, 1.01, 1.1, 2, 3, 50, 51]
    arcs = [
        (0, v, (0, 0), Control((0, 0.67 * x)), Control((x, 0.67 * x)), (x, 0))
        for v, x in enumerate(widths, 1)
    ]
    embedding = embedded([(0, 0)] + [(x, 0) for x in widths], arcs).embedding
    assert embedding.crossing_count == 0
    assert clockwise_edges(embedding, 0) == [0, 6, 5, 4, 3, 2, 1]


def drawing_on_a_small_grid(seed):
    rng = random.Random(seed)
    width, height, count = rng.randint(1, 5), rng.randint(2, 5), rng.randint(2, 9)

    def point():
        return rng.randrange(width), rng.randrange(height)

    places = [point() for _ in range(count)]
    edges = [
        (rng.randrange(count), rng.randrange(count), *(point() for _ in range(rng.randrange(3))))
        for _ in range(rng.randint(1, 10))
    ]
    probes = [(rng.uniform(-0.5, width), rng.uniform(-0.5, height)) for _ in range(25)]
    return places, edges, probes


@pytest.mark.parametrize("seed", range(60))
def test_a_reading_never_splits_an_area_of_the_drawing(seed):
    places, edges, probes = drawing_on_a_small_grid(seed)
    embedding = embedded(places + probes, edges).embedding
    lines = shapely.union_all(
        [shapely.LineString([places[a], *r, places[b]]) for a, b, *r in edges]
    )
    areas = shapely.box(-9, -9, 9, 9).difference(lines.buffer(1e-6))
    for area in shapely.get_parts(areas):
        inside = len(places) + np.flatnonzero(shapely.contains_xy(area, probes))
        regions = {region_around(embedding, vertex) for vertex in inside}
        assert regions <= {None} if area.bounds[0] == -9 else len(regions) <= 1


@pytest.mark.parametrize("seed", range(10))
def test_the_reading_is_the_same_compiled_or_not(seed):
    places, edges, _ = drawing_on_a_small_grid(seed)
    with kernels("python"):
        plain = embedded(places, edges)
    with kernels("compiled"):
        compiled = embedded(places, edges)
    assert all(map(np.array_equal, plain.embedding, compiled.embedding))


@pytest.mark.parametrize("noise", [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-6, 1e-5])
def test_noise_of_any_size_on_a_degenerate_drawing_gives_a_plane_embedding(noise):
    rng = np.random.default_rng(0)
    places = np.array([(x, y) for x in range(4) for y in range(3)] + [(1, 1)], float)
    embedding = embedded(places + rng.normal(0, noise, places.shape), complete(13)).embedding
    faces = embedding.first_piece[-1] - embedding.node_count + 2
    assert len(faces_of(embedding).dart) == faces


@pytest.mark.parametrize("seed", range(4))
def test_edges_on_shared_tracks_cross_as_often_together_as_in_pairs(seed):
    rng = random.Random(seed)
    places, edges = [], []
    for _ in range(7):
        track = [(rng.randrange(3), rng.randrange(3))]
        for _ in range(6):
            x, y = track[-1]
            steps = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
            free = [at for at in steps if at not in track and 0 <= min(at) <= max(at) < 3]
            track += rng.sample(free, len(free))[:1]
        edges.append((len(places), len(places) + 1, *track))
        places += [
            np.add(end, [rng.uniform(-0.3, 0.3) for _ in "xy"]) for end in (track[0], track[-1])
        ]
    in_pairs = [embedded(places, [edges[a], edges[b]]).embedding for a, b in complete(7)]
    together = embedded(places, edges).embedding
    assert together.crossing_count == sum(pair.crossing_count for pair in in_pairs)


def test_overlapping_curves_that_are_cut_differently_do_not_weave():
    whole = np.array([(0, 0), (0, 4), (6, 4), (6, 0)], float)
    once = whole[:-1] + 0.8 * np.diff(whole, axis=0)
    twice = once[:-1] + 0.8 * np.diff(once, axis=0)
    end = tuple(twice[0] + 0.8 * (twice[1] - twice[0]))
    edges = [
        (0, 1, (0, 0), Control(whole[1]), Control(whole[2]), (6, 0)),
        (0, 2, (0, 0), Control(once[0]), Control(twice[0]), end),
    ]
    crossings, warning = reading(embedded([(0, 0), (6, 0), (3, 0)], edges))
    assert crossings == 0
    assert "edges 0–1 and 0–2 overlap" in warning


def test_two_vertices_on_one_spot_with_the_same_two_neighbours_do_not_cross(both_kernel_paths):
    places = {"u": (0, 0), "v": (0, 0), "a": (2, 1), "b": (2, -1)}
    for edges in (["ua", "va", "ub", "vb", "ab"], ["au", "va", "vb", "ub", "uv", "ab"]):
        for graph in turned(places, edges):
            assert reading(graph)[0] == 0


def test_an_edge_that_goes_there_and_back_crosses_twice_what_it_meets_and_never_itself():
    there = [(x, x % 2) for x in range(1, 8)]
    places = {"a": (0, 0), "b": (0, -5), "c": (2.5, -1), "d": (2.5, 2)}
    for graph in turned(places, [("a", "b", *there, *there[-2::-1]), "cd"]):
        assert crossed_edges(graph.embedding) == [[1, 1], [0, 0]]


@pytest.mark.parametrize(("height", "crossings"), [(7e-4, 0), (-7e-4, 1)])
def test_a_near_miss_is_read_exactly_and_named(height, crossings):
    pos = {"a": (0, 0), "b": (100, 0), "c": (50, height), "d": (50, 60)}
    verdict = rectvis.check(nx.Graph(["ab", "cd"]), pos=pos)
    assert verdict.to_dict()["stats"]["crossings"] == crossings
    assert "to the eye the drawing is ambiguous: edge a–b runs through vertex c" in str(
        verdict.warnings
    )


def test_a_crossing_that_flattening_hides_gets_a_warning():
    def leaving_with(dip):
        curve = (0, 0), Control((2, -dip)), Control((4, 1)), (6, 4)
        return embedded([(0, 0), (6, 4), (6, 0)], [(0, 1, *curve), (0, 2)])

    assert "close together, for instance along 0–1 and 0–2" in reading(leaving_with(0.015))[1]
    assert leaving_with(0).warnings == ()
