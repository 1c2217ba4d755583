"""What is to be given coordinates: a shape, turned the right way up, and the sizes to leave."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, Faces
from rectvis.model.shape import Shape
from rectvis.support.arrays import Ints, IntTable, ints


class Spaces(NamedTuple):
    """Rectangles that are kept free beside edges, for labels and for nested components."""

    dart: Ints  #: by space: the dart that has it on its left
    size: IntTable  #: by space: width, height


class Problem(NamedTuple):
    embedding: Embedding
    faces: Faces
    shape: Shape
    direction: Ints  #: by dart: the direction in which it leaves its node
    boxes: IntTable  #: by vertex: least width and height
    spaces: Spaces


def label_darts(embedding: Embedding, faces: Faces, edges: Ints) -> Ints:
    """For each of these edges, the side of its middle piece that is in the longer face."""
    if not len(edges):
        return edges
    dart = 2 * ((embedding.first_piece[edges] + embedding.first_piece[edges + 1] - 1) // 2)
    length = np.bincount(faces.of_dart)
    length[faces.of_dart[embedding.outer[embedding.outer >= 0]]] = len(embedding.origin)
    return ints(dart + (length[faces.of_dart[dart + 1]] > length[faces.of_dart[dart]]))
