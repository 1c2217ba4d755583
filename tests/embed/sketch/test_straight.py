"""The quick reading of straight lines agrees with the general one, or leaves the drawing to it."""

import numpy as np
import pytest
from scipy.spatial import Delaunay, KDTree
from sketching import crossed_by_brute_force, crossed_edges, sketched

import rectvis
from rectvis.embed import sketch
from rectvis.embed.sketch.routes import normalised
from rectvis.embed.sketch.straight import embed_straight
from rectvis.support.kernel import kernels
from rectvis.verifier.topology import difference, topology_of


def simple(edges):
    edges = np.unique(np.sort(edges, axis=1), axis=0)
    edges = edges[edges[:, 0] != edges[:, 1]]
    edges[::2] = edges[::2, ::-1].copy()
    return edges


def triangulated(rng, points):
    triangles = Delaunay(points).simplices
    return simple(np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]))


def thinned(rng, points):
    edges = triangulated(rng, points)
    return edges[rng.random(len(edges)) < 0.4]


def nearest(rng, points):
    _, near = KDTree(points).query(points, 6)
    edges = simple(np.column_stack((np.repeat(near[:, 0], 5), near[:, 1:].ravel())))
    return edges[rng.random(len(edges)) < rng.choice([0.3, 0.6, 1])]


def tangled(rng, points):
    return simple(rng.integers(len(points), size=(70, 2)))


def with_hub(rng, points):
    spokes = np.column_stack((np.zeros(len(points), int), np.arange(len(points))))
    return simple(np.vstack((spokes[: len(points) // 2], thinned(rng, points)[::4])))


def quick(graph):
    return embed_straight(normalised(graph.sketch).centres, graph.ends)


def disagreement(graph, embedding):
    moved = normalised(graph.sketch)
    routes = sketch.polylines(moved, graph.ends)
    general = sketch._read(graph, moved, routes, sketch.usual_reach(routes))
    assert not general.warnings
    return difference(
        topology_of(embedding), topology_of(general.embedding), str, str, on_sphere=False
    )


@pytest.mark.parametrize("edges_for", [triangulated, thinned, nearest, tangled, with_hub])
def test_random_drawings_get_the_embedding_of_the_general_reading(edges_for):
    read = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        points = rng.random((150, 2)) if seed % 2 else rng.normal(size=(150, 2)) * [1, 0.3]
        graph = sketched(points.tolist(), edges_for(rng, points).tolist())
        if embedding := quick(graph):
            assert disagreement(graph, embedding) is None
            read += 1
    assert read >= 8


def test_crossings_are_those_of_rational_arithmetic_in_both_kinds_of_kernel():
    rng = np.random.default_rng(1)
    points = rng.random((40, 2))
    edges = simple(rng.integers(40, size=(30, 2)))
    graph = sketched(points.tolist(), edges.tolist())
    for mode in "python", "compiled":
        with kernels(mode):
            assert crossed_edges(quick(graph)) == crossed_by_brute_force(points[edges].tolist())


def test_points_of_a_lattice_are_read_rightly_or_left_to_the_general_reading():
    outcomes = []
    for seed in range(400):
        rng = np.random.default_rng(seed)
        points = rng.integers(7, size=(9, 2))
        graph = sketched(points.tolist(), simple(rng.integers(9, size=(7, 2))).tolist())
        if embedding := quick(graph):
            assert disagreement(graph, embedding) is None
        outcomes.append(embedding is None)
    assert 50 < sum(outcomes) < 350


@pytest.mark.parametrize(
    ("places", "edges"),
    [
        ([(0, 0), (2, 0), (1, 0), (1, 1)], [(0, 1), (2, 3)]),
        ([(0, 0), (2, 0), (1, 0)], [(0, 1)]),
        ([(0, 0), (2, 0), (1, 0)], [(0, 1), (0, 2)]),
        ([(0, 0), (2, 0), (1, 1), (1, 1)], [(0, 1)]),
        ([(0, 0), (2, 0)], [(0, 1), (1, 0)]),
        ([(0, 0), (2, 0)], [(0, 1), (1, 1)]),
        ([(0, 0), (2, 2), (0, 2), (2, 0), (1, 0), (1, 2)], [(0, 1), (2, 3), (4, 5)]),
    ],
)
def test_what_is_not_in_general_position_is_left_to_the_general_reading(places, edges):
    assert quick(sketched(places, edges)) is None


def grid(side):
    number = np.arange(side * side).reshape(side, side)
    pairs = (number[1:], number[:-1]), (number[:, 1:], number[:, :-1])
    edges = np.vstack([np.column_stack((a.ravel(), b.ravel())) for a, b in pairs])
    return edges, np.column_stack(np.divmod(number.ravel(), side))


def test_a_large_grid_and_a_large_star_never_reach_the_general_reading(monkeypatch):
    monkeypatch.setattr(sketch, "_read", None)
    assert rectvis.from_arrays(*grid(40)).embedding.crossing_count == 0
    angles = np.arange(20_000) * 2 * np.pi / 20_000
    places = np.vstack(([0, 0], np.column_stack((np.cos(angles), np.sin(angles)))))
    star = rectvis.from_arrays([(0, leaf) for leaf in range(1, 20_001)], places).embedding
    assert np.array_equal(star.next_around[::2], np.roll(np.arange(0, 40_000, 2), 1))


def test_a_large_drawing_with_one_flaw_is_read_with_its_warning():
    edges, places = grid(40)
    graph = rectvis.from_arrays(np.vstack((edges, [0, 2])), places)
    assert "edge 0–2 runs through vertex 1" in graph.warnings[0]


def test_many_long_lines_side_by_side_are_left_to_the_general_reading():
    rungs = np.linspace(0, 1e-4, 1_500)
    places = np.vstack([np.column_stack((np.full(1_500, x), rungs)) for x in (0, 1)])
    edges = np.arange(3_000).reshape(2, -1).T
    assert quick(sketched(places.tolist(), edges.tolist())) is None
    assert rectvis.from_arrays(edges, places).embedding.crossing_count == 0


def test_room_for_crossings_grows_as_they_are_found():
    rng = np.random.default_rng(0)
    across = [
        np.column_stack((np.full(150, x), rng.permutation(150) / 150 + x / 2e3)) for x in (0, 1)
    ]
    graph = sketched(
        (np.vstack(across) + rng.random((300, 2)) / 400).tolist(),
        np.arange(300).reshape(2, -1).T.tolist(),
    )
    assert quick(graph).crossing_count > 4_000 and disagreement(graph, quick(graph)) is None
