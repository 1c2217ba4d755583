from itertools import combinations, groupby

import networkx as nx
import numpy as np
import pytest
from oneplane_cases import drawable_graphs
from reference import assert_closes, walks
from samples import from_rotation

from rectvis.model.embedding import Embedding
from rectvis.model.shape import straight
from rectvis.shape.oneplane.areas import dart_areas
from rectvis.shape.oneplane.four_blocks import (
    block_of_dart,
    block_tree,
    frame_dart,
    split_into_blocks,
)
from rectvis.shape.oneplane.kites import add_kites
from rectvis.shape.oneplane.merge import merge_blocks, undo_planarization
from rectvis.shape.oneplane.sides import sides_of
from rectvis.shape.oneplane.surround_edges import choose_surround_edges
from rectvis.shape.oneplane.transversal import headings, transversal_corners
from rectvis.shape.oneplane.triangulation import triangulate


def steps_of(embedding):
    plane = triangulate(add_kites(embedding, sides_of(embedding)))
    blocks = split_into_blocks(plane)
    return embedding, plane, blocks, choose_surround_edges(embedding, blocks)


@pytest.fixture(scope="module")
def runs():
    return [steps_of(graph.embedding) for graph in drawable_graphs(30)]


def network(origin):
    return nx.Graph(origin.reshape(-1, 2).tolist())


def triangles_of(graph):
    return {frozenset((a, b, c)) for a, b in graph.edges for c in nx.common_neighbors(graph, a, b)}


def around(plane, start):
    darts = [start]
    while plane.next_around[darts[-1]] != start:
        darts.append(plane.next_around[darts[-1]])
    return darts


def test_the_areas_of_each_inner_face_add_up_to_one(runs):
    for embedding, *_ in runs:
        outer = embedding.outer[embedding.outer >= 0]
        area = dart_areas(embedding.next_around, outer)
        assert np.array_equal(area[::2], -area[1::2])
        inner = [walk for walk in walks(embedding) if not set(walk) & set(outer)]
        assert [area[walk].sum() for walk in inner] == [1] * len(inner)


def test_the_triangulation_is_simple_and_has_a_kite_round_each_crossing(runs):
    for embedding, plane, _, _ in runs:
        graph = network(plane.origin)
        assert nx.number_of_selfloops(graph) == 0
        assert len(plane.origin) // 2 == len(graph.edges) == 3 * len(graph) - 6 * len(plane.outer)
        assert all(len(walk) == 3 for walk in walks(plane))
        for dart in np.flatnonzero(embedding.origin >= embedding.vertex_count):
            assert graph.has_edge(*embedding.origin[[dart ^ 1, embedding.next_around[dart] ^ 1]])


def test_blocks_have_no_separating_triangle_and_lie_in_a_face_of_their_parents(runs):
    for _, plane, blocks, _ in runs:
        block_of, parents = block_of_dart(blocks), block_tree(blocks)
        original = np.append(np.arange(plane.node_count), plane.origin[blocks.triangles])
        graphs = [network(original[blocks.origin[block_of == b]]) for b in range(len(parents))]
        for block, (graph, parent) in enumerate(zip(graphs, parents, strict=True)):
            assert len(graph) >= 4 and len(triangles_of(graph)) == 2 * len(graph) - 4
            frame = set(plane.origin[blocks.triangles[block]].tolist())
            if parent < 0:
                assert set(plane.outer.tolist()) & set((blocks.triangles[block] ^ 1).tolist())
            else:
                assert parent > block and set(graph) & set(graphs[parent]) == frame
                assert all(graphs[parent].has_edge(*pair) for pair in combinations(frame, 2))


def test_each_inner_node_has_four_runs_of_colours_in_clockwise_order(runs):
    for _, plane, blocks, surround in runs:
        heading = headings(blocks, surround, transversal_corners(blocks, surround))
        for block, side in enumerate(surround):
            west_east = frame_dart(blocks, block, side)
            assert set(heading[around(blocks, west_east)]) == {0}
            assert set(heading[around(blocks, west_east ^ 1)]) == {2}
        facing = {
            blocks.origin[blocks.next_around[frame_dart(blocks, block, side) ^ 1] ^ 1]
            for block, side in enumerate(surround)
        }
        inner = np.flatnonzero((blocks.origin < plane.node_count) & (heading >= 0))
        for dart in inner[heading[inner] == 2]:
            if heading[blocks.next_around[dart]] != 2:
                turns = [key for key, _ in groupby(heading[around(blocks, dart)][1:])]
                south = blocks.origin[dart] in facing
                assert turns[: 2 if south else 3] == ([3, 0] if south else [3, 0, 1])


def test_the_merged_corners_are_an_rvr_of_the_triangulation(runs):
    for _, plane, blocks, surround in runs:
        corners = merge_blocks(plane, blocks, surround, transversal_corners(blocks, surround))
        count = plane.node_count
        boxes = Embedding(count, count, plane.origin, plane.next_around, *[plane.outer] * 4)
        assert corners.min(initial=0) >= 0
        assert_closes(boxes, straight(corners))


def test_an_edge_that_closes_a_side_is_no_surround_edge_though_it_faces_a_vertex():
    """The example of docs/internals/linear-engine.md, where the paper's rule allows edge a–b."""
    rotation = {"a": "pxb", "b": "ap", "c": "p", "d": "p", "x": "a", "p": "adcb"}
    graph = from_rotation(rotation, "p", "ba")
    embedding, plane, blocks, surround = steps_of(graph.embedding)

    def shape_with(surround):
        corners = merge_blocks(plane, blocks, surround, transversal_corners(blocks, surround))
        return straight(undo_planarization(embedding, plane, corners))

    assert_closes(embedding, shape_with(surround))
    ends = plane.origin[blocks.triangles], plane.origin[blocks.triangles ^ 1]
    with_a_b, side = np.nonzero((ends[0] == 0) & (ends[1] == 1))
    surround[with_a_b] = side
    with pytest.raises(AssertionError):
        assert_closes(embedding, shape_with(surround))
