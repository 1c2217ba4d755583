"""Close every side of every crossing with an edge, and create no parallel edges."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, next_in_face, twin
from rectvis.shape.oneplane.plane import Plane, insert_after, with_room
from rectvis.shape.oneplane.sides import Sides
from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


def add_kites(embedding: Embedding, sides: Sides) -> Plane:
    """Give each link that has no uncrossed edge a helper edge, along one of its widest sides.

    Without a B or a W, that one edge forms a triangle with every side between its ends, and no such
    triangle holds the other ends of its crossing. The triangle need not be a face.
    """
    unclosed = np.empty(len(sides.edge), np.int32)
    count = _list_unclosed(embedding.first_piece, sides.widest, sides.edge, unclosed)
    outer = embedding.outer[embedding.outer >= 0]
    if not count:
        return Plane(embedding.node_count, embedding.origin, embedding.next_around, outer)
    origin = with_room(embedding.origin, 2 * count)
    next_around = with_room(embedding.next_around, 2 * count)
    _close(embedding.next_around, unclosed[:count], origin, next_around, np.empty_like(origin))
    _leave_kites(embedding.vertex_count, len(embedding.origin), origin, next_around, outer)
    return Plane(embedding.node_count, origin, next_around, outer)


@kernel
def _list_unclosed(first_piece: Ints, widest: Ints, link_edge: Ints, unclosed: Ints) -> int:
    count = 0
    for link, edge in enumerate(link_edge):
        if edge < 0 or first_piece[edge + 1] - first_piece[edge] > 1:
            unclosed[count] = max(widest[2 * link], widest[2 * link + 1])
            count += 1
    return count


@kernel
def _close(old_next: Ints, sides: Ints, origin: Ints, next_around: Ints, previous: Ints) -> None:
    """Add a helper edge along each of the sides. `previous` is room for one number by dart."""
    for dart, following in enumerate(old_next):
        previous[following] = dart
    # Where two helpers share an angle, the one that is inserted later comes first.
    for count, side in enumerate(sides):
        insert_after(origin, next_around, previous[twin(side)], len(old_next) + 2 * count)
    for count, side in enumerate(sides):
        insert_after(origin, next_around, twin(old_next[side]), len(old_next) + 2 * count + 1)


@kernel
def _leave_kites(
    vertex_count: int, first_helper: int, origin: Ints, next_around: Ints, outer: Ints
) -> None:
    """An outer dart at a crossing is now inside a kite: move it to the far side of the helper."""
    for component, dart in enumerate(outer):
        if max(origin[dart], origin[twin(dart)]) >= vertex_count:
            while dart < first_helper:
                dart = next_in_face(next_around, dart)
            outer[component] = twin(dart)
