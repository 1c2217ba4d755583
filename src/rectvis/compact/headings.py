"""The compass direction in which each dart leaves its node.

A heading counts left turns from east, so it is horizontal if even, and forwards if below 2.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, twin
from rectvis.model.shape import Shape
from rectvis.support.arrays import Flags, Ints
from rectvis.support.kernel import helper, kernel

EAST, NORTH, WEST, SOUTH = range(4)


@helper
def left_turns(bends: Ints, dart: int) -> int:
    """The bends of a piece, as one meets them along a dart."""
    return -bends[dart >> 1] if dart & 1 else bends[dart >> 1]


def headings_of(embedding: Embedding, shape: Shape) -> Ints:
    """By dart: its heading. The lowest dart of each component heads east."""
    heading = np.full(len(embedding.origin), -1, np.int32)
    begun = np.zeros(len(embedding.outer), np.bool_)
    _pass_on(embedding, shape, heading, begun, np.empty(len(heading) + 1, np.int32))
    return heading


@kernel
def _pass_on(embedding: Embedding, shape: Shape, heading: Ints, begun: Flags, stack: Ints) -> None:
    """Each dart tells its twin and the next dart around. `begun` is by component.

    They do so in the order of their numbers, which keeps to the cache. Only a dart that learns its
    heading after it was passed goes on the stack.
    """
    origin, next_around = embedding.origin, embedding.next_around
    corners, bends = shape
    for passed in range(len(origin)):
        if heading[passed] < 0:
            component = embedding.component[origin[passed]]
            if begun[component]:
                continue
            begun[component], heading[passed] = True, EAST
        dart, size = passed, 0
        while size >= 0:
            back, following = twin(dart), next_around[dart]
            angle = corners[following] + int(origin[dart] >= embedding.vertex_count)
            here = heading[dart]
            size = _tell(heading, back, here + left_turns(bends, dart) + 2, passed, stack, size)
            size = _tell(heading, following, here - angle, passed, stack, size)
            size -= 1
            dart = stack[max(size, 0)]


@helper
def _tell(heading: Ints, dart: int, turns: int, passed: int, stack: Ints, size: int) -> int:
    """Gives the new size of the stack."""
    stack[size] = dart
    size += int(heading[dart] < 0) & int(dart < passed)
    heading[dart] = turns & 3
    return size
