"""What holds for both compactions."""

import numpy as np
import pytest
from layouts import assert_demands_met, assert_draws, random_demands
from samples import as_graph, from_rotation, random_embedded

from rectvis.compact import refinement, walks
from rectvis.families import generate
from rectvis.model.assemble import assemble
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import LimitError
from rectvis.model.layout import Demands
from rectvis.model.shape import SOUTH
from rectvis.pipeline.placing import place
from rectvis.shape.relax import fewest_bends, fewest_reflex_corners
from rectvis.support.arrays import ints
from rectvis.support.kernel import kernels

both_compactions = pytest.mark.parametrize("tight", [False, True], ids=["fast", "tight"])


def cases(seeds):
    """Graphs with loops, parallel edges and nested components; with bends and with polygons."""
    for seed in seeds:
        graph = random_embedded(seed, seed % 14, seed % 11, keep=(0.85, 0.5, 1)[seed % 3])
        bent = fewest_bends(graph.embedding)
        yield seed, graph, bent
        if bent.bends.any() and (polygons := fewest_reflex_corners(graph.embedding)):
            yield seed, graph, polygons


def nested_triangles(count):
    """Each triangle is a component, inside the one before."""
    origin, after = [], []
    for first in range(0, 3 * count, 3):
        origin += [first + corner for corner in (0, 1, 1, 2, 2, 0)]
        after += [2 * first + dart for dart in (5, 2, 1, 4, 3, 0)]
    inside = [(3 * inner, 6 * inner - 6) for inner in range(1, count)]
    darts = range(0, 6 * count, 2)
    return as_graph(assemble(3 * count, origin, after, darts, range(1, 6 * count, 6), inside))


@both_compactions
def test_any_shape_is_drawn_with_its_embedding(tight):
    for _, graph, shape in cases(range(60 if tight else 300)):
        assert_draws(graph, shape, place(graph.embedding, shape, tight=tight))


@both_compactions
def test_boxes_and_labels_get_their_room(tight):
    for seed, graph, shape in cases(range(300, 360 if tight else 500)):
        demands = random_demands(seed, graph.embedding)
        like = np.random.default_rng(seed).integers(3, size=(len(graph.vertices), 2)) * 1.0
        layout = place(
            graph.embedding, shape, demands, tight=tight, like=None if seed % 4 else like,
            way=SOUTH if seed % 4 == 1 else None,
        )  # fmt: skip
        assert_draws(graph, shape, layout)
        assert_demands_met(layout, demands)


@both_compactions
def test_compiling_changes_nothing(tight):
    for seed, graph, shape in cases(range(20, 28)):
        layouts = []
        for mode in ("python", "compiled"):
            with kernels(mode):
                demands = random_demands(seed, graph.embedding)
                layouts.append(place(graph.embedding, shape, demands, tight=tight))
        assert all(map(np.array_equal, *layouts))


def test_faces_may_be_walked_in_stretches_of_any_length(monkeypatch):
    for seed, graph, shape in cases(range(40)):
        demands = random_demands(seed, graph.embedding)
        at_once = place(graph.embedding, shape, demands)
        with monkeypatch.context() as patch:
            patch.setattr(walks, "_STRETCH", 1 + seed % 3)
            patch.setattr(refinement, "_SLAB", seed)
            assert all(map(np.array_equal, place(graph.embedding, shape, demands), at_once))


@both_compactions
def test_more_crossings_than_faces_can_be_drawn(tight):
    graph = generate("t", 1)
    shape = fewest_bends(graph.embedding)
    assert_draws(graph, shape, place(graph.embedding, shape, tight=tight))


@both_compactions
def test_deep_nesting_grows_linearly(tight):
    graph = nested_triangles(40)
    shape = fewest_bends(graph.embedding)
    layout = place(graph.embedding, shape, tight=tight)
    assert_draws(graph, shape, layout)
    assert max(layout.size) <= 12 * 40


@both_compactions
def test_many_components_fill_a_page(tight):
    embedding = assemble(2000, [], [], [])
    boxes = ints(np.random.default_rng(0).integers(2, 8, (2000, 2)))
    demands = Demands(boxes, np.zeros((0, 2), np.int32))
    width, height = place(embedding, fewest_bends(embedding), demands, tight=tight).size
    assert 1 <= width / height <= 2
    assert width * height <= 1.15 * np.prod(boxes + 2, axis=1).sum()


@both_compactions
@pytest.mark.parametrize("heading", [(1, 0), (0, 1), (-1, 0), (0, -1)])
def test_a_drawing_is_turned_like_its_sketch(tight, heading):
    embedding = from_rotation({"a": "b", "b": "a"}).embedding
    like = np.array([(0.1, -0.1), heading])
    layout = place(embedding, fewest_bends(embedding), tight=tight, like=like)
    assert edge_ends(embedding).tolist() == [[0, 1]]
    assert tuple(layout.route_points[1] - layout.route_points[0]) == heading


@pytest.mark.parametrize("family", ["delaunay", "nested-triangles", "two-hubs", "low-connectivity"])
def test_the_fast_grid_is_linear_in_the_nodes(family):
    embedding = generate(family, 150).embedding
    width, height = place(embedding, fewest_bends(embedding)).size
    # Each side and each edge takes a row or a column at most.
    assert width + height <= 4 * embedding.vertex_count + embedding.edge_count + 8 * len(
        embedding.outer
    )


def test_sizes_that_would_overflow_are_refused():
    embedding = assemble(3000, [], [], [])
    demands = Demands(np.full((3000, 2), 100_000, np.int32), np.zeros((0, 2), np.int32))
    with pytest.raises(LimitError, match="add up to 600,000,000"):
        place(embedding, fewest_bends(embedding), demands)
