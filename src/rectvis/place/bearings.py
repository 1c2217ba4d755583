"""The directions that edges should take: those of a sketch, or the direction of reading."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Floats, Ints, ints
from rectvis.model.embedding import Embedding, edge_ends

COMPASS = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])
"""By heading: its unit vector."""

READING = 0.2, -0.45
"""Down, or else to the right. It is shorter than a unit vector, as it matters less than a sketch."""


class Bearings(NamedTuple):
    vectors: Floats  #: by edge: x, y; from source to target, and the longer the more it matters
    sketched: bool  #: whether they come from one drawing, so that their angles make sense too

    def misfits(self) -> Floats:
        """By edge and heading: from 0 for the best heading up to 2."""
        fit = (self.vectors[:, None] * COMPASS).sum(axis=2)
        return fit.max(axis=1, keepdims=True) - fit


def bearings_of(embedding: Embedding, like: Floats | None, directed: bool) -> Bearings | None:
    if like is None:
        return Bearings(np.tile(READING, (embedding.edge_count, 1)), False) if directed else None
    source, target = edge_ends(embedding).T
    vectors = like[target] - like[source]
    length = np.hypot(*vectors.T)[:, None]
    return Bearings(vectors / np.where(length > 0, length, 1), True)


def turned_towards(bearings: Bearings, embedding: Embedding, heading: Ints) -> Ints:
    """Turn each component by the quarter turns that suit its edges best."""
    leaving, arriving = 2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1
    x, y = (COMPASS[heading[leaving]] - COMPASS[heading[arriving]]).T
    wished_x, wished_y = bearings.vectors.T
    component = embedding.component[embedding.origin[leaving]]
    along, left = (
        np.bincount(component, part, len(embedding.host))
        for part in (x * wished_x + y * wished_y, x * wished_y - y * wished_x)
    )
    turn = ints(np.argmax([along, left, -along, -left], axis=0))
    return (heading + turn[embedding.component][embedding.origin]) & 3
