"""Integer coordinates, and the room that they must leave."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Ints, IntTable

Rectangle = tuple[float, float, float, float]
"""Left, bottom, right, top, in grid units."""

SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, EDGE_LABEL = range(4)
"""The kinds of *side label*: at an end of an edge, beside a vertex, or a further one on an edge."""


def _no_rows(columns: int) -> IntTable:
    return np.zeros((0, columns), np.int32)


class Cells(NamedTuple):
    """The named cells of a record or table, at its least size and from its lower left corner."""

    size: tuple[float, float]  #: of the whole vertex, before it is rounded up to the grid
    named: Mapping[str, Rectangle]


class Demands(NamedTuple):
    """Least sizes in grid units."""

    boxes: Ints  #: by vertex: width, height; at least 2 each
    labels: Ints  #: by edge: width and height of its label; 0, 0 for none; may be empty for all
    side_labels: IntTable = _no_rows(4)  #: rows of kind, its edge or vertex, width and height
    #: By edge: the length that its arrowheads need at its source and its target; may be empty.
    arrows: IntTable = _no_rows(2)
    titles: IntTable = _no_rows(2)  #: by cluster: width and height of its title; 0, 0 for none
    cells: Mapping[int, Cells] = {}  #: by vertex


class Layout(NamedTuple):
    """Coordinates with y up, whose least x and least y are 0."""

    outline_start: Ints  #: by vertex, and one more: its run in `outline_points`
    outline_points: Ints  #: x, y: corners, counter-clockwise; one point each in a RAC drawing
    route_start: Ints  #: by edge, and one more: its run in `route_points`; empty if it is dropped
    route_points: Ints  #: x, y: the end at the source, the bends, the end at the target
    label_edges: Ints  #: the edges that have room for a label, ascending
    label_boxes: Ints  #: by item of `label_edges`: left, bottom, right, top
    side_labels: IntTable = _no_rows(6)  #: rows of kind, its edge or vertex, and its box
    hidden: Ints = np.zeros(0, np.int32)  #: the invisible edges, ascending. They have no route
    cluster_boxes: IntTable = _no_rows(4)  #: by cluster of the result's structure
    title_boxes: IntTable = _no_rows(4)  #: by cluster; of no area where it has no title
    #: By vertex and name. Cells stretch with their box, so that each meets the edges that name it.
    cells: Mapping[int, Mapping[str, Rectangle]] = {}

    @property
    def dropped(self) -> Ints:
        undrawn = np.diff(self.route_start) == 0
        undrawn[self.hidden] = False
        return np.flatnonzero(undrawn).astype(np.int32)

    @property
    def bend_count(self) -> int:
        return len(self.route_points) - 2 * int(np.count_nonzero(np.diff(self.route_start)))

    @property
    def size(self) -> tuple[int, int]:
        """Width and height."""
        boxes = self.label_boxes, self.side_labels[:, 2:], self.cluster_boxes
        points = self.outline_points, self.route_points, *(some.reshape(-1, 2) for some in boxes)
        x, y = (max(int(some[:, axis].max(initial=0)) for some in points) for axis in (0, 1))
        return x, y
