"""Make every face a triangle, and keep the graph simple."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import next_in_face, twin
from rectvis.shape.oneplane.plane import Plane, insert_after, with_room
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel


def triangulate(plane: Plane) -> Plane:
    """The paper's G+. Each outer dart stays, so its new face is a part of the old outer face."""
    size = len(plane.origin)
    # A face gains no more edges than it has darts.
    origin, next_around = with_room(plane.origin, 2 * size), with_room(plane.next_around, 2 * size)
    seen_from = np.full(plane.node_count, -1, np.int32)
    node_count, size = _fill_faces(origin, next_around, size, seen_from)
    return Plane(node_count, origin[:size], next_around[:size], plane.outer)


@kernel
def _fill_faces(origin: Ints, next_around: Ints, size: int, seen_from: Ints) -> tuple[int, int]:
    """Gives the new numbers of nodes and darts. `seen_from` is by node: a face that visits it."""
    node_count = len(seen_from)
    for start in range(size):
        if not _is_triangle(next_around, start):
            size = _cut_off_repeats(origin, next_around, size, start, seen_from)
            if not _is_triangle(next_around, start):
                size = _add_star(origin, next_around, size, start, node_count)
                node_count += 1
    return node_count, size


@helper
def _is_triangle(next_around: Ints, dart: int) -> bool:
    third = next_in_face(next_around, next_in_face(next_around, dart))
    return next_in_face(next_around, third) == dart


@helper
def _cut_off_repeats(
    origin: Ints, next_around: Ints, size: int, start: int, seen_from: Ints
) -> int:
    """Bridge each later visit of the face to a node, and give the new number of darts.

    Such a node separates the one before the visit from the one after, so the chord is new.
    """
    seen_from[origin[start]] = seen_from[origin[twin(start)]] = start
    before, dart = start, next_in_face(next_around, start)
    while next_in_face(next_around, dart) != start:
        onward = next_in_face(next_around, dart)
        if seen_from[origin[onward]] == start:
            insert_after(origin, next_around, twin(before), size)
            insert_after(origin, next_around, twin(onward), twin(size))
            dart = size
            size += 2
        else:
            seen_from[origin[onward]] = start
            before, dart = dart, onward
    return size


@helper
def _add_star(origin: Ints, next_around: Ints, size: int, start: int, centre: int) -> int:
    """Join a new node to every node of a face, and give the new number of darts."""
    first, dart = size, start
    while size == first or dart != start:
        onward = next_in_face(next_around, dart)
        insert_after(origin, next_around, twin(dart), size)
        origin[twin(size)], next_around[twin(size)] = centre, twin(size - 2)
        size += 2
        dart = onward
    next_around[twin(first)] = twin(size - 2)
    return size
