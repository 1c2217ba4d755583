"""The compass direction in which each dart leaves its node.

A heading counts left turns from east, so it is horizontal if even, and forwards if below 2.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Flags, Ints
from rectvis.model.embedding import Embedding, twin
from rectvis.model.kernel import helper, kernel
from rectvis.model.shape import Shape

EAST, NORTH, WEST, SOUTH = range(4)


@helper
def left_turns(bends: Ints, dart: int) -> int:
    """The bends of a piece, as one meets them along a dart."""
    return -bends[dart >> 1] if dart & 1 else bends[dart >> 1]


def headings_of(embedding: Embedding, shape: Shape) -> Ints:
    """By dart: its heading. The lowest dart of each component heads east."""
    heading = np.empty(len(embedding.origin), np.int32)
    nodes = embedding.node_count
    _pass_on(embedding, shape, heading, np.zeros(nodes, np.bool_), np.empty(nodes, np.int32))
    return heading


@kernel
def _pass_on(
    embedding: Embedding, shape: Shape, heading: Ints, reached: Flags, queue: Ints
) -> None:
    origin, next_around = embedding.origin, embedding.next_around
    corners, bends = shape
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
