"""Turn a shape that misses its constraints until it meets them, with as few bends as that takes.

The unknowns are those of `proposals.rotation`. Here every constraint is soft, at a high price.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.shape import Shape
from rectvis.shape.constraints import ANY, Constraints
from rectvis.shape.proposals.rotation import rotated
from rectvis.support.arrays import Ints, IntTable, ints
from rectvis.support.potentials import HARD, NO_LIMIT, minimize

_BORDER_PRICE = 2**20
"""In bends: of a left turn on a border, and of a corner box that is no right angle of it."""


def conformed(embedding: Embedding, shape: Shape, constraints: Constraints, price: Ints) -> Shape:
    """`price` is by dart: the bends that each quarter turn towards its mask is worth."""
    darts, following = np.arange(len(embedding.origin)), embedding.next_around
    compass, on_border = len(darts), constraints.border[edge_of_dart(embedding)]
    bends = np.column_stack([shape.bends, -shape.bends]).ravel()
    crossing = darts[embedding.origin >= embedding.vertex_count]
    first = 2 * embedding.first_piece[:-1][constraints.border]
    inner = shape.corners[following[first]]
    ruled = darts[constraints.allowed != ANY]
    least, most = _turns_into(constraints.allowed[ruled], shape.direction[ruled])
    rows = np.vstack([
        _rows(following, darts, -shape.corners[following], HARD),
        _rows(crossing, following[crossing], 0, HARD),
        _rows(darts ^ 1, darts, bends, np.where(on_border, _BORDER_PRICE * (1 - darts % 2), 1)),
        _rows(following[first], first, 1 - inner, _BORDER_PRICE),
        _rows(first, following[first], inner - 1, _BORDER_PRICE),
        _rows(compass, ruled, least, price[ruled]),
        _rows(ruled, compass, -most, price[ruled]),
    ])  # fmt: skip
    turns = np.zeros(compass + 1, np.int32)
    minimize(ints(rows[rows[:, 0] != rows[:, 1]]), np.zeros(compass + 1, np.int64), turns, NO_LIMIT)
    return rotated(embedding, shape, turns[:compass] - turns[compass])


def _rows(*columns: ArrayLike) -> IntTable:
    return np.column_stack(np.broadcast_arrays(*columns))


def _turns_into(masks: Ints, directions: Ints) -> tuple[Ints, Ints]:
    """The fewest and the most left turns that lead into each mask, the short way round."""
    width = np.bitwise_count(masks).astype(np.int32)
    begins = masks & ~(masks << 1 | masks >> 3)
    least = (np.log2(begins).astype(np.int32) - directions + 1 + width // 2) % 4 - 1 - width // 2
    return least, least + width - 1
