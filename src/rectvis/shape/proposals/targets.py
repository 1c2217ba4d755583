"""Angles to aim for. Each function gives, by dart, a target for `rotation.nearest`."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.shape import EAST, NORTH, SOUTH, WEST, Shape
from rectvis.shape.tuning import HUB_DEGREE, LONG_RING
from rectvis.support.arrays import Floats, FloatTable, Ints, inverse
from rectvis.support.chance import fractions


def even(embedding: Embedding, ring: Ints, across: int, bars: bool, random: Random) -> Floats:
    """Each vertex's corners spread evenly between its edges. Ties are broken by chance.

    A long face, whose darts are `ring`, turns at four boxes only, with so many `across`.
    With `bars`, a vertex of many edges has them on two opposite sides instead, and stays thin.
    """
    origin, next_around = embedding.origin, embedding.next_around
    target = fractions(random, len(origin)) / 4
    if len(ring) >= LONG_RING:
        half = len(ring) // 2
        target[np.delete(ring, [0, across, half, (half + across) % len(ring)])] += 2
    if bars:
        degree = np.bincount(origin)
        a_dart = np.zeros(len(degree), np.int32)
        shuffled = np.argsort(target, kind="stable")
        a_dart[origin[shuffled]] = shuffled
        for vertex in np.flatnonzero(degree >= HUB_DEGREE):
            dart, half = a_dart[vertex], int(degree[vertex]) // 2
            for step in range(half + 2):
                target[dart] += step % half < 2
                dart = next_around[dart]
    return target


def as_sketched(embedding: Embedding, preference: FloatTable, random: Random) -> Floats:
    """The angles between the directions that the edges prefer."""
    by_dart = preference[edge_of_dart(embedding)].T
    x, y = by_dart[WEST] - by_dart[EAST], by_dart[SOUTH] - by_dart[NORTH]
    direction = np.arctan2(y, x) / (np.pi / 2) + 2 * (np.arange(len(x)) & 1)
    previous = inverse(embedding.next_around, len(direction))
    # Two edges that leave almost alike may seem to be in the wrong order.
    angle = (direction[previous] - direction + 0.5) % 4 - 0.5
    return angle + fractions(random, len(angle)) / 4


def folded(
    embedding: Embedding, shape: Shape, along: Floats, rows: int, thickness: float
) -> Floats:
    """A long, thin drawing laid to and fro in so many rows.

    `along`, by dart, and the drawing's `thickness` are measured in lengths of a row.
    """
    fold = np.clip(np.rint(along), 1, rows - 1)
    past = np.clip(np.rint((along - fold) / thickness), -1, 1)
    # By dart: its left turns. They fall from 2 to 0 across odd folds, and rise across even ones.
    turn = 1 + np.where(fold % 2, -past, past)
    target: Floats = shape.corners + turn[inverse(embedding.next_around, len(turn))] - turn
    return target
