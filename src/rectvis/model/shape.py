"""The angles and directions of a drawing, before it has lengths."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, Faces
from rectvis.support.arrays import Ints, ints

EAST, NORTH, WEST, SOUTH = range(4)
"""A *direction* counts left turns from east. It is horizontal if even, and forwards if below 2."""

COMPASS_OF = {"right": EAST, "up": NORTH, "left": WEST, "down": SOUTH}


class Angles(NamedTuple):
    """Where each vertex of an embedding has its corners, and where edges bend.

    The corners around a vertex add up to 4. Those in a face add up to its need, plus the left
    turns and less the right turns that its darts make.
    """

    corners: Ints  #: by dart: corners in the angle on its left; 0 at a crossing; reflex if < 0
    bends: Ints  #: by piece: left turns on the way to the edge's target; right turns if < 0


class Shape(NamedTuple):
    """Angles, and the compass directions that they give once each component is turned some way."""

    corners: Ints  #: as in `Angles`
    bends: Ints
    direction: Ints  #: by dart: that in which it leaves its node


def straight(corners: Ints) -> Angles:
    return Angles(corners, np.zeros(len(corners) // 2, np.int32))


def inner_needs(embedding: Embedding, faces: Faces) -> Ints:
    """By face: the corners that it needs as an inner face."""
    # A crossing turns the face once, a vertex twice: an edge arrives and another leaves.
    turns = np.where(embedding.origin < embedding.vertex_count, 2, 1)
    return ints(np.bincount(faces.of_dart, turns) - 4)


def needs(embedding: Embedding, faces: Faces) -> Ints:
    """By face: the corners that it needs. An outer face turns the other way round."""
    need = inner_needs(embedding, faces)
    need[faces.of_dart[embedding.outer[embedding.outer >= 0]]] += 8
    return need
