"""What is to be given coordinates: a shape, and the sizes to leave."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.packing import Nesting, nesting_of
from rectvis.model.embedding import Embedding, Faces, faces_of
from rectvis.model.errors import LimitError
from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, Demands
from rectvis.model.shape import Shape
from rectvis.support.arrays import Ints, IntTable, ints, least_in_groups
from rectvis.support.kernel import helper

MOST_UNITS = 2**28
"""Of all widths and heights together. Coordinates must fit 32 bits, magnified four times."""

LEFT, TOP, RIGHT, BOTTOM = range(4)
"""The order of the sides of a rectangular vertex."""

MAIN_LABEL, NEST = 4, 5
"""The kinds of space that there are besides the kinds of side label."""
MIDWAY = -1


class Spaces(NamedTuple):
    """Rectangles that are kept free beside edges: for nested components, then for labels.

    Each array is by space.
    """

    dart: Ints  #: the one that has it on its left
    size: IntTable  #: width, height
    end: Ints  #: 0 if it lies next to its edge's source, 1 next to the target, or else `MIDWAY`
    kind: Ints
    owner: Ints  #: the edge or vertex whose label it is


class Problem(NamedTuple):
    embedding: Embedding
    faces: Faces
    shape: Shape
    boxes: IntTable  #: by vertex: least width and height
    arrows: IntTable  #: as in `Demands`
    spaces: Spaces
    nesting: Nesting
    #: Rows of an isolated vertex, and its own size and its label's. Its box holds both.
    lone_labels: IntTable


class Soft(NamedTuple):
    """Separations that a caller asks for: HIGH at least `gap` beyond LOW, or else `price` a unit.

    One counts only while both its lines have their coordinate on its axis, and lie in one
    component. Lines are named by `side_anchor` and `end_anchor`.
    """

    axis: Ints = ints([])  #: 0 for x, 1 for y
    low: Ints = ints([])
    high: Ints = ints([])
    gap: Ints = ints([])
    price: Ints = ints([])


def side_anchor(vertex: int, side: int) -> int:
    return 4 * vertex + side


def end_anchor(vertex_count: int, edge: int, end: int) -> int:
    """The run by which an edge meets its source (0) or its target (1)."""
    return 4 * vertex_count + 2 * edge + end


@helper
def is_terminal(embedding: Embedding, boxes: IntTable, edge: int, end: int) -> bool:
    """Whether an edge is to stop at its crossing next to this end. See `flush`."""
    dart = 2 * embedding.first_piece[edge + end] - end
    return bool(boxes[embedding.origin[dart], 0] == 0 and embedding.next_around[dart] == dart)


@helper
def shown_pieces(embedding: Embedding, boxes: IntTable, edge: int) -> tuple[int, int]:
    """The first and the last."""
    first = embedding.first_piece[edge] + is_terminal(embedding, boxes, edge, 0)
    last = embedding.first_piece[edge + 1] - 1 - is_terminal(embedding, boxes, edge, 1)
    return int(first), int(last)


def problem_of(
    embedding: Embedding, shape: Shape, demands: Demands | None = None, faces: Faces | None = None
) -> Problem:
    """Without demands, boxes are 2 by 2 and there are no labels."""
    if demands is None:
        demands = Demands(np.full((embedding.vertex_count, 2), 2, np.int32), ints([]).reshape(0, 2))
    _require_room(demands)
    faces = faces or faces_of(embedding)
    nesting = nesting_of(embedding, faces)
    boxes, side = ints(demands.boxes), ints(demands.side_labels)
    lone = side[:, 0] == VERTEX_LABEL
    lone[lone] = embedding.outer[embedding.component[side[lone, 1]]] < 0
    vertex, label = side[lone, 1], side[lone, 2:]
    lone_labels = np.column_stack([vertex, boxes[vertex], label])
    if len(vertex):
        boxes = boxes.copy()
        boxes[vertex, 0] = np.maximum(boxes[vertex, 0], label[:, 0])
        boxes[vertex, 1] += label[:, 1]

    labelled = np.flatnonzero(demands.labels[:, 0] | demands.labels[:, 1])
    rows = np.zeros((len(nesting.dart) + len(labelled), 4), np.int32)
    nests, main = rows[: len(nesting.dart)], rows[len(nesting.dart) :]
    nests[:, 0], nests[:, 1] = NEST, nesting.dart
    main[:, 0], main[:, 1], main[:, 2:] = MAIN_LABEL, labelled, demands.labels[labelled]
    spaces = _spaces(embedding, faces, boxes, np.vstack([rows, side[~lone]]))
    arrows = ints(demands.arrows)
    return Problem(embedding, faces, shape, boxes, arrows, spaces, nesting, ints(lone_labels))


def _spaces(embedding: Embedding, faces: Faces, boxes: IntTable, rows: IntTable) -> Spaces:
    """`rows` are of kind, owner and size. The owner of a nest is its dart."""
    kind, owner, first_piece = ints(rows[:, 0]), ints(rows[:, 1]), embedding.first_piece
    dart, end = owner.copy(), np.full(len(rows), MIDWAY, np.int32)
    if not len(rows):
        return Spaces(dart, ints(rows[:, 2:]), end, kind, owner)
    # By edge: its first piece that is shown, and the one after its last.
    first, stop = first_piece[:-1].copy(), first_piece[1:].copy()
    for edge in owner[(kind != NEST) & (kind != VERTEX_LABEL)] if not boxes.all() else ():
        first[edge], stop[edge] = np.add(shown_pieces(embedding, boxes, edge), (0, 1))
    face_length = np.bincount(faces.of_dart)
    face_length[faces.of_dart[embedding.outer[embedding.outer >= 0]]] = len(embedding.origin)

    # A label lies on the middle piece of its edge, in the longer of the two faces.
    midway = (kind == MAIN_LABEL) | (kind == EDGE_LABEL)
    middle = 2 * ((first[owner[midway]] + stop[owner[midway]] - 1) // 2)
    left, right = face_length[faces.of_dart[middle]], face_length[faces.of_dart[middle + 1]]
    dart[midway] = middle + (right > left)
    # Seen from a box, an edge's end label is on its left, and the vertex's label on the right.
    at_source, at_target = kind == SOURCE_LABEL, kind == TARGET_LABEL
    dart[at_source], end[at_source] = 2 * first[owner[at_source]], 0
    dart[at_target], end[at_target] = 2 * stop[owner[at_target]] - 1, 1
    if (at_vertex := kind == VERTEX_LABEL).any():
        origin, twins = embedding.origin, np.arange(len(embedding.origin)) ^ 1
        taken = np.bincount(dart[kind != VERTEX_LABEL] >> 1, minlength=len(twins))[twins >> 1]
        roomiest = least_in_groups(origin, taken, -face_length[faces.of_dart[twins]])
        leaving = roomiest[np.searchsorted(origin[roomiest], owner[at_vertex])]
        dart[at_vertex], end[at_vertex] = leaving ^ 1, leaving & 1
    return Spaces(dart, ints(rows[:, 2:]), end, kind, owner)


def _require_room(demands: Demands) -> None:
    every = demands.boxes, demands.labels, demands.side_labels[:, 2:], demands.arrows
    units = sum(int(sizes.sum(dtype=np.int64)) for sizes in every)
    if units > MOST_UNITS:
        raise LimitError(
            f"the widths and heights of the boxes and labels add up to {units:,} grid units, and "
            f"the limit is {MOST_UNITS:,}; draw without labels"
        )
