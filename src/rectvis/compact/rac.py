"""Turn an RVR into a RAC drawing, as the paper's closing remark suggests.

Each box shrinks to a point inside it, and each edge runs on from the box's side to that point.
The new segments stay within the box, which nothing else enters, so the crossings are the old ones.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rectvis.model.errors import OptionError
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.model.structure import Structure
from rectvis.support.arrays import Ints, ints, starts_of


class _Ports(NamedTuple):
    """By drawn edge, source then target: where it meets its box."""

    vertex: Ints
    point: Ints
    step: Ints  #: the unit step from there along the edge


def to_rac(result: Result) -> Result:
    """The same embedding with points for vertices, right-angle crossings and two bends at most."""
    layout = result.layout
    assert layout is not None
    if result.style == "rac":
        return result
    if result.relaxed in ("bends", "polygons"):
        raise OptionError(
            f"a RAC drawing is made from rectangles and straight edges, but "
            f"{result.graph.name or 'this graph'} was drawn with {result.relaxed}. "
            "Leave edges out instead with --relax drop, or look for another embedding"
        )
    if any(end.cluster >= 0 for ends in result.structure.ends.values() for end in ends):
        raise OptionError(
            "a RAC drawing has no clusters, but an edge ends on one here; draw with --no-structure"
        )
    drawn = np.flatnonzero(np.diff(layout.route_start))
    lines = layout.route_points.reshape(-1, 2, 2)
    steps = np.sign(lines[:, ::-1] - lines).reshape(-1, 2)
    ports = _Ports(result.graph.ends[drawn].ravel(), layout.route_points, steps)
    centres = _centres(layout, ports)
    routes = np.hstack((centres[ports.vertex[::2], None], lines, centres[ports.vertex[1::2], None]))
    listed = np.ones((len(drawn), 4), np.bool_)
    listed[:, 1:3] = (ports.point != centres[ports.vertex]).all(axis=1).reshape(-1, 2)
    lengths = np.zeros(len(result.graph.ends), np.int32)
    lengths[drawn] = listed.sum(axis=1)

    label_corners = layout.label_boxes.reshape(-1, 2), layout.side_labels[:, 2:].reshape(-1, 2)
    parts = centres, routes[listed], *label_corners
    points = _spread(np.vstack(parts), ports, centres)
    centres, route_points, labels, beside = np.split(points, np.cumsum(list(map(len, parts[:-1]))))
    rac = Layout(
        np.arange(len(centres) + 1, dtype=np.int32), centres, starts_of(lengths), route_points,
        layout.label_edges, labels.reshape(-1, 4),
        np.hstack([layout.side_labels[:, :2], beside.reshape(-1, 4)]), layout.hidden,
    )  # fmt: skip
    return replace(result, layout=rac, style="rac", structure=Structure())


def _centres(layout: Layout, ports: _Ports) -> Ints:
    """By vertex: a point in line with its middle vertical edge and its middle horizontal one."""
    centres = ints(layout.outline_points.reshape(-1, 4, 2).sum(axis=1) // 4)
    for axis in (0, 1):
        sideways = ports.step[:, axis] == 0
        vertex, at = ports.vertex[sideways], ports.point[sideways, axis]
        order = np.lexsort((at, vertex))
        some, first, count = np.unique(vertex[order], return_index=True, return_counts=True)
        centres[some, axis] = at[order[first + count // 2]]
    return centres


def _spread(points: Ints, ports: _Ports, centres: Ints) -> Ints:
    """Add grid lines inside thin boxes, so that the eye can tell a fan's segments apart.

    A fan gets a unit of depth for every two segments, which keeps the area quadratic.
    """
    if not len(points):
        return points
    spread = np.empty_like(points)
    for axis in (0, 1):
        facing = ports.step[:, axis] != 0
        vertex, at = ports.vertex[facing], ports.point[facing]
        centre = centres[vertex]
        forwards = at[:, axis] > centre[:, axis]
        fan = 4 * vertex + 2 * forwards + (at[:, 1 - axis] > centre[:, 1 - axis])
        bent = at[:, 1 - axis] != centre[:, 1 - axis]
        depth = (np.bincount(fan, bent)[fan].astype(np.int32) + 1) // 2
        # By grid line: its distance from the one before.
        gap = np.ones(points[:, axis].max() + 2, np.int32)
        lack = depth - abs(at[:, axis] - centre[:, axis])
        np.maximum.at(gap, centre[:, axis] + forwards, 1 + lack)
        spread[:, axis] = np.cumsum(gap)[points[:, axis]]
    return spread - spread.min(axis=0)
