"""The directions that edges should take: those of a sketch, or the direction of reading."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding
from rectvis.shape.directions import EAST, NORTH, SOUTH, WEST
from rectvis.support.arrays import Floats, Ints, ints

COMPASS = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])
"""By direction: its unit vector."""

READING = 0.2, -0.45
"""Down, or else to the right. Shorter than a unit vector, as it matters less than a sketch."""

_SAMPLE = 50_000


class Preferred(NamedTuple):
    vectors: Floats  #: by edge: x, y; from source to target, and the longer the more it matters
    sketched: bool  #: whether they come from one drawing, so that their angles make sense too
    every: int = 1  #: `vectors` has only one edge in so many

    def misfits(self) -> Floats:
        """By edge and direction: from 0 for the best direction up to 2."""
        fit = (self.vectors[:, None] * COMPASS).sum(axis=2)
        return fit.max(axis=1, keepdims=True) - fit


def preferred_of(
    embedding: Embedding, like: Floats | None, directed: bool, *, only_to_turn: bool
) -> Preferred | None:
    """To turn large components, a sample of their edges is enough."""
    if like is None and not directed:
        return None
    every = 1 + only_to_turn * embedding.edge_count // (_SAMPLE * len(embedding.outer) + 1)
    source = embedding.origin[2 * embedding.first_piece[:-1:every]]
    if like is None:
        return Preferred(np.tile(READING, (len(source), 1)), False, every)
    target = embedding.origin[2 * embedding.first_piece[1::every] - 1]
    vectors = like.take(target, axis=0) - like.take(source, axis=0)
    vectors /= np.maximum(np.hypot(*vectors.T), np.finfo(float).tiny)[:, None]
    return Preferred(vectors, True, every)


def turned_towards(preferred: Preferred, embedding: Embedding, direction: Ints) -> Ints:
    """Turn each component by the quarter turns that suit its edges best."""
    leaving = 2 * embedding.first_piece[: -1 : preferred.every]
    count = len(embedding.outer)
    kind = 4 * embedding.component[embedding.origin[leaving]] + direction[leaving]
    x, y = (np.bincount(kind, part, 4 * count).reshape(-1, 4).T for part in preferred.vectors.T)
    along, left = x[EAST] + y[NORTH] - x[WEST] - y[SOUTH], y[EAST] - x[NORTH] - y[WEST] + x[SOUTH]
    turn = ints(np.argmax([along, left, -along, -left], axis=0))
    turned = direction + (turn if count == 1 else turn[embedding.component][embedding.origin])
    turned &= 3
    return turned
