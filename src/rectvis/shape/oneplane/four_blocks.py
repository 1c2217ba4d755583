"""Cut a triangulation into its 4-connected components, the 4-blocks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import twin
from rectvis.shape.oneplane.areas import dart_areas
from rectvis.shape.oneplane.buckets import bucket_sort
from rectvis.shape.oneplane.plane import Plane, with_room
from rectvis.shape.oneplane.triangles import heavy_triangles
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import helper, kernel


class Blocks(NamedTuple):
    """The 4-blocks side by side, as one plane graph. A child comes before its parent.

    What lies inside a block's outer triangle keeps its numbers. The triangle itself, its *frame*,
    is a copy: the last three nodes and six darts are the last block's, and so on (`frame_dart`).
    Of each component of the triangulation, the bare outer triangle is left over.
    """

    node_count: int
    origin: Ints  #: by dart: the node that it leaves
    next_around: Ints  #: by dart: the next dart clockwise around its origin
    triangles: IntTable  #: by block: the three darts that its frame copies, with it on their left


@helper
def frame_dart(blocks: Blocks, block: int, side: int) -> int:
    """The block's own copy of `triangles[block, side % 3]`."""
    return len(blocks.origin) - 6 * (len(blocks.triangles) - block) + 2 * (side % 3)


def split_into_blocks(plane: Plane) -> Blocks:
    """A triangle round more than one face is a separating triangle, or the outer one."""
    area = dart_areas(plane.next_around, plane.outer)
    triangles = heavy_triangles(plane.node_count, plane.origin, area, 1)
    sizes = area[triangles[:, 0]] + area[triangles[:, 1]] + area[triangles[:, 2]]
    numbers = np.arange(len(triangles), dtype=np.int32)
    _, small_first = bucket_sort(sizes, int(sizes.max(initial=0)) + 1, numbers)
    blocks = Blocks(
        plane.node_count + triangles.size,
        with_room(plane.origin, 2 * triangles.size),
        with_room(plane.next_around, 2 * triangles.size),
        triangles.take(small_first, axis=0),
    )
    _cut(blocks)
    return blocks


@kernel
def _cut(blocks: Blocks) -> None:
    """Move the darts inside each triangle to its frame: inner ones first, so none moves twice."""
    _, origin, next_around, triangles = blocks
    copy = blocks.node_count - triangles.size
    for block in range(len(triangles)):
        for side in range(3):
            back, onward = twin(triangles[block, (side + 2) % 3]), triangles[block, side]
            back_copy = twin(frame_dart(blocks, block, side + 2))
            onward_copy = frame_dart(blocks, block, side)
            next_around[back_copy], next_around[back] = next_around[back], onward
            dart = back_copy
            while next_around[dart] != onward:
                dart = next_around[dart]
                origin[dart] = copy
            next_around[dart], next_around[onward_copy] = onward_copy, back_copy
            origin[back_copy] = origin[onward_copy] = copy
            copy += 1


def block_of_dart(blocks: Blocks) -> Ints:
    """By dart: its block, or -1 on a triangle that is left over."""
    group, count = connected_groups(blocks.node_count, blocks.origin)
    block = np.full(count, -1, np.int32)
    first_copy = blocks.node_count - blocks.triangles.size
    block[group[first_copy::3]] = np.arange(len(blocks.triangles))
    return block[group[blocks.origin]]


def block_tree(blocks: Blocks) -> Ints:
    """By block: its parent, or -1. The order of the blocks is all that the engine needs of it."""
    holder = block_of_dart(blocks)
    parent = np.empty(len(blocks.triangles), np.int32)
    for block in reversed(range(len(parent))):
        parent[block] = holder[blocks.triangles[block, 0]]
        holder[blocks.triangles[block]] = block
    return parent
