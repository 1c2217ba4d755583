"""Integer coordinates, and the room that they must leave."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Ints


class Demands(NamedTuple):
    """Least sizes in grid units."""

    boxes: Ints  #: by vertex: width, height; at least 2 each
    labels: Ints  #: by edge: width and height of its label; 0, 0 for none; may be empty for all


class Layout(NamedTuple):
    """Coordinates with y up, whose least x and least y are 0."""

    outline_start: Ints  #: by vertex, and one more: its run in `outline_points`
    outline_points: Ints  #: x, y: corners, counter-clockwise; one point each in a RAC drawing
    route_start: Ints  #: by edge, and one more: its run in `route_points`; empty if it is dropped
    route_points: Ints  #: x, y: the end at the source, the bends, the end at the target
    label_edges: Ints  #: the edges that have room for a label, ascending
    label_boxes: Ints  #: by item of `label_edges`: left, bottom, right, top

    @property
    def dropped(self) -> Ints:
        return np.flatnonzero(np.diff(self.route_start) == 0).astype(np.int32)

    @property
    def bend_count(self) -> int:
        return len(self.route_points) - 2 * int(np.count_nonzero(np.diff(self.route_start)))

    @property
    def size(self) -> tuple[int, int]:
        """Width and height."""
        points = self.outline_points, self.route_points, self.label_boxes.reshape(-1, 2)
        x, y = (max(int(some[:, axis].max(initial=0)) for some in points) for axis in (0, 1))
        return x, y
