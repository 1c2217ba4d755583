"""Merge the blocks' corners into a shape of the triangulation, then take the helpers away."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, next_in_face
from rectvis.shape.oneplane.four_blocks import Blocks, frame_dart
from rectvis.shape.oneplane.plane import Plane
from rectvis.shape.oneplane.transversal import Corners
from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


def merge_blocks(plane: Plane, blocks: Blocks, surround: Ints, block_corners: Corners) -> Ints:
    """By dart of the triangulation: its corners in an RVR where crossings are boxes too."""
    corners = block_corners.astype(np.int32)
    _shape_outer_triangles(blocks.next_around, plane.outer, corners)
    _merge(blocks, surround, corners)
    return corners[: len(plane.origin)]


@kernel
def _shape_outer_triangles(next_around: Ints, outer: Ints, corners: Ints) -> None:
    """Two different nodes turn a corner inwards, which suits any surround-edge."""
    for dart in outer:
        for inward in (1, 1, 0):
            corners[dart], corners[next_around[dart]] = 4 - inward, inward
            dart = next_in_face(next_around, dart)


@kernel
def _merge(blocks: Blocks, surround: Ints, corners: Ints) -> None:
    """Parents first, fill each face that is a block with it. No node gains or loses a corner.

    A block asks for two corners from North. Where the face has one from East or West instead, that
    node takes over North's corner in the block's face that they share.
    """
    for block in range(len(surround) - 1, -1, -1):
        triangle, side = blocks.triangles[block], surround[block]
        east_north = frame_dart(blocks, block, side + 1)
        north_west = frame_dart(blocks, block, side + 2)
        if corners[triangle[(side + 1) % 3]]:
            corners[east_north], corners[next_in_face(blocks.next_around, east_north)] = 1, 0
        if corners[triangle[side]]:
            corners[north_west], corners[next_in_face(blocks.next_around, north_west)] = 0, 1
        for side in range(3):
            corners[triangle[side]] = corners[frame_dart(blocks, block, side)]


def undo_planarization(embedding: Embedding, plane: Plane, corners: Ints) -> Ints:
    """By dart of the embedding: its corners.

    Angles that only helpers keep apart add up. Each angle of a crossing then has one corner, the
    4-sides-condition, so its box can shrink to a point.
    """
    total = np.zeros(len(embedding.origin), np.int32)
    _add_up(embedding.vertex_count, embedding.origin, plane.next_around, corners, total)
    return total


@kernel
def _add_up(vertex_count: int, origin: Ints, next_around: Ints, corners: Ints, total: Ints) -> None:
    for earlier in range(len(origin)):
        if origin[earlier] < vertex_count:
            dart = next_around[earlier]
            count = corners[dart]
            while dart >= len(origin):
                dart = next_around[dart]
                count += corners[dart]
            total[dart] = count
