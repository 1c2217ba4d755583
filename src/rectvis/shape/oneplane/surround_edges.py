"""Choose the surround-edge of each block."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, next_in_face, twin
from rectvis.shape.oneplane.four_blocks import Blocks, frame_dart
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel


def choose_surround_edges(embedding: Embedding, blocks: Blocks) -> Ints:
    """By block: which of its three `triangles` darts is the surround-edge; 0, 1 or 2.

    The node that faces a surround-edge turns two corners to it, which a side of a crossing cannot
    do. A child that has its parent's surround-edge must choose it too, so an edge is *barred* if it
    closes a side anywhere inside the block's triangle. Three barred edges would be a T.
    """
    return _choose(embedding.vertex_count, embedding.node_count, embedding.next_around, blocks)


@kernel
def _choose(vertex_count: int, first_helper: int, unhelped_next: Ints, blocks: Blocks) -> Ints:
    triangles = blocks.triangles
    surround = np.zeros(len(triangles), np.int32)
    barred = np.zeros(len(blocks.origin), np.bool_)
    for block in range(len(triangles)):
        for side in range(3):
            dart = frame_dart(blocks, block, side)
            if _faces_a_side(vertex_count, first_helper, unhelped_next, blocks, dart):
                barred[triangles[block, side]] = True
            if not barred[triangles[block, side]]:
                surround[block] = side

    chosen = np.zeros(len(blocks.origin), np.bool_)
    for block in range(len(triangles) - 1, -1, -1):
        for side in range(3):
            if chosen[triangles[block, side]]:
                surround[block] = side
        chosen[triangles[block, surround[block]]] = True
    return surround


@helper
def _faces_a_side(
    vertex_count: int, first_helper: int, unhelped_next: Ints, blocks: Blocks, dart: int
) -> bool:
    """A crossing can also face an edge that runs beside a whole crossed edge. That is no side."""
    back = twin(next_in_face(blocks.next_around, dart))
    at_crossing = vertex_count <= blocks.origin[back] < first_helper
    return at_crossing and unhelped_next[back] == blocks.next_around[back]
