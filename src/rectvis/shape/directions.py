"""From angles to the compass direction in which each dart leaves its node."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, twin
from rectvis.model.shape import EAST, Angles, Shape
from rectvis.support.arrays import Flags, Ints
from rectvis.support.kernel import helper, kernel


@helper
def left_turns(bends: Ints, dart: int) -> int:
    """The bends of a piece, as one meets them along a dart."""
    return -bends[dart >> 1] if dart & 1 else bends[dart >> 1]


def oriented(embedding: Embedding, angles: Angles) -> Shape:
    """The shape in which the lowest dart of each component leaves to the east."""
    direction = np.full(len(embedding.origin), -1, np.int32)
    begun = np.zeros(len(embedding.outer), np.bool_)
    _pass_on(embedding, angles, direction, begun, np.empty(len(direction) + 1, np.int32))
    return Shape(angles.corners, angles.bends, direction)


def turned(shape: Shape, left_turns: int | Ints) -> Shape:
    """`left_turns` is one number, or by dart and the same throughout each component."""
    direction = shape.direction + left_turns
    direction &= 3
    return shape._replace(direction=direction)


@kernel
def _pass_on(
    embedding: Embedding, angles: Angles, direction: Ints, begun: Flags, stack: Ints
) -> None:
    """Each dart tells its twin and the next dart around. `begun` is by component.

    They do so in the order of their numbers, which keeps to the cache. Only a dart that learns its
    direction after it was passed goes on the stack.
    """
    origin, next_around = embedding.origin, embedding.next_around
    corners, bends = angles
    for passed in range(len(origin)):
        if direction[passed] < 0:
            component = embedding.component[origin[passed]]
            if begun[component]:
                continue
            begun[component], direction[passed] = True, EAST
        dart, size = passed, 0
        while size >= 0:
            back, following = twin(dart), next_around[dart]
            angle = corners[following] + int(origin[dart] >= embedding.vertex_count)
            here = direction[dart]
            size = _tell(direction, back, here + left_turns(bends, dart) + 2, passed, stack, size)
            size = _tell(direction, following, here - angle, passed, stack, size)
            size -= 1
            dart = stack[max(size, 0)]


@helper
def _tell(direction: Ints, dart: int, turns: int, passed: int, stack: Ints, size: int) -> int:
    """Gives the new size of the stack."""
    stack[size] = dart
    size += int(direction[dart] < 0) & int(dart < passed)
    direction[dart] = turns & 3
    return size
