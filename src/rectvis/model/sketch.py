"""A drawing as its author made it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Flags, Floats, Ints


class Sketch(NamedTuple):
    """Finite coordinates with y up, whatever the file had.

    An edge's route runs from its source to its target and lists its ends as the file has them:
    at the vertex, on the vertex's box, or just short of either. A straight edge between centres
    may have no points at all. Two control points in a row make a cubic Bézier curve between the
    points before and after them.
    """

    centres: Floats  #: by vertex: x, y
    sizes: Floats  #: by vertex: width and height of the box that hides edges; 0, 0 for a point
    route_start: Ints  #: by edge, and one more: its run in `route_points`
    route_points: Floats  #: x, y
    is_control: Flags  #: by route point


def straight_lines(centres: Floats, edge_count: int) -> Sketch:
    return Sketch(
        centres,
        np.zeros_like(centres),
        np.zeros(edge_count + 1, np.int32),
        np.zeros((0, 2)),
        np.zeros(0, np.bool_),
    )
