"""The compass direction in which each dart leaves its node.

A heading counts left turns from east, so it is horizontal if even, and forwards if below 2.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Floats, Ints, ints
from rectvis.model.embedding import Embedding, edge_ends, twin
from rectvis.model.kernel import helper, kernel
from rectvis.model.shape import Shape

EAST, NORTH, WEST, SOUTH = range(4)
COMPASS = np.array([1, 1j, -1, -1j])


@helper
def left_turns(bends: Ints, dart: int) -> int:
    """The bends of a piece, as one meets them along a dart."""
    return -bends[dart >> 1] if dart & 1 else bends[dart >> 1]


@kernel
def headings_of(embedding: Embedding, shape: Shape) -> Ints:
    """By dart: its heading. The lowest dart of each component heads east."""
    origin, next_around = embedding.origin, embedding.next_around
    corners, bends = shape
    heading = np.empty(len(origin), np.int32)
    reached = np.zeros(embedding.node_count, np.bool_)
    queue = np.empty(embedding.node_count, np.int32)
    done = size = 0
    for root in range(len(origin)):
        if reached[origin[root]]:
            continue
        reached[origin[root]] = True
        heading[root] = EAST
        queue[size] = root
        size += 1
        while done < size:
            dart = entry = queue[done]
            done += 1
            at_crossing = origin[dart] >= embedding.vertex_count
            while True:
                back = twin(dart)
                if not reached[origin[back]]:
                    reached[origin[back]] = True
                    heading[back] = (heading[dart] + left_turns(bends, dart) + 2) & 3
                    queue[size] = back
                    size += 1
                following = next_around[dart]
                if following == entry:
                    break
                angle = 1 if at_crossing else corners[following]
                heading[following] = (heading[dart] - angle) & 3
                dart = following
    return heading


def turned_like(embedding: Embedding, heading: Ints, like: Floats) -> Ints:
    """Turn each component by the quarter turns that best align its edges with those in `like`."""
    wished = edge_directions(embedding, like)
    leaving, arriving = 2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1
    offset = wished * np.conj(COMPASS[heading[leaving]] - COMPASS[heading[arriving]])
    component = embedding.component[embedding.origin[leaving]]
    x, y = (
        np.bincount(component, part, len(embedding.host)) for part in (offset.real, offset.imag)
    )
    turn = np.argmax([x, y, -x, -y], axis=0)
    return ints((heading + turn[embedding.component[embedding.origin]]) & 3)


def edge_directions(embedding: Embedding, positions: Floats) -> np.ndarray:
    """By edge: the unit vector from source to target as a complex number; 0 if they coincide."""
    source, target = edge_ends(embedding).T
    point = positions[:, 0] + 1j * positions[:, 1]
    vector = point[target] - point[source]
    return vector / np.where(vector == 0, 1, np.abs(vector))
