"""Put the labels of vertices against their boxes, where a finished layout has room to spare.

The room that compaction keeps for such a label is beside an edge, where it reads less clearly.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.support.arrays import Flags, IntTable, ints

_MOST_OFFSETS = 12
"""The most units by which a label is tried off the middle of a side."""


def against_boxes(layout: Layout, labels: IntTable) -> Layout | None:
    """With these labels, given as rows of vertex, width and height, each touching its own box only.

    A label that finds no such place keeps the one that it has. None if it has none.
    """
    side_labels, things = layout.side_labels, _bounding_boxes(layout)
    for vertex, width, height in labels.tolist():
        own = (side_labels[:, 0] == VERTEX_LABEL) & (side_labels[:, 1] == vertex)
        others = np.vstack([things[:vertex], things[vertex + 1 :], side_labels[~own, 2:]])
        places = _round(things[vertex].tolist(), width, height)
        extent = np.append(places[:, :2].min(axis=0), places[:, 2:].max(axis=0))
        near = others[_meet(extent, others)]
        places = places[~_meet(places[:, None], near).any(axis=1)]
        is_rectangle = layout.outline_start[vertex + 1] - layout.outline_start[vertex] == 4
        if len(places) and is_rectangle:
            side_labels = ints(np.vstack([side_labels[~own], [VERTEX_LABEL, vertex, *places[0]]]))
        elif not own.any():
            return None
    least = np.vstack([things, side_labels[:, 2:]])[:, :2].min(axis=0)
    return layout._replace(
        outline_points=layout.outline_points - least,
        route_points=layout.route_points - least,
        label_boxes=layout.label_boxes - np.tile(least, 2),
        side_labels=side_labels - ints([0, 0, *least, *least]),
    )


def _bounding_boxes(layout: Layout) -> IntTable:
    """Of the vertices, the runs of edges and their main labels."""
    corners, starts, points = layout.outline_points, layout.outline_start[:-1], layout.route_points
    boxes = np.hstack([np.minimum.reduceat(corners, starts), np.maximum.reduceat(corners, starts)])
    begins = np.delete(np.arange(len(points)), layout.route_start[1:] - 1)
    one, other = points[begins], points[begins + 1]
    runs = np.hstack([np.minimum(one, other), np.maximum(one, other)])
    return np.vstack([boxes, runs, layout.label_boxes])


def _round(box: list[int], width: int, height: int) -> IntTable:
    """The rectangles of this size that touch a box, the more central on a side the earlier."""
    left, bottom, right, top = box
    x, y = (left + right - width) // 2, (bottom + top - height) // 2
    corners = [
        corner
        for offset in sorted(range(-_MOST_OFFSETS, _MOST_OFFSETS + 1), key=abs)
        for corner in (
            (x + offset, top),
            (right, y - offset),
            (left - width, y - offset),
            (x + offset, bottom - height),
        )
    ]
    places = ints([(x, y, x + width, y + height) for x, y in corners])
    return places[_meet(ints(box), places)]


def _meet(one: IntTable, other: IntTable) -> Flags:
    on_axis = (one[..., :2] <= other[:, 2:]) & (one[..., 2:] >= other[:, :2])
    return on_axis[..., 0] & on_axis[..., 1]
