"""Where everything lies, in points, before it is painted; and that for a layout on the grid."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from rectvis.model.layout import Layout
from rectvis.render.paths import Paths, boxes_around, shortened
from rectvis.support.arrays import Flags, Floats, Ints, ints, starts_of
from rectvis.text.measure import UNIT

DOT = 7.0
"""The diameter of a vertex that is a point."""


class View(NamedTuple):
    outlines: Paths  #: by vertex; two points stand for a box
    cores: Floats  #: by vertex: lower left and upper right of a box inside it
    is_dot: Flags  #: by vertex
    label_beside: Flags  #: by vertex: whether its label goes beside the core, not in it
    edges: Ints  #: those that are drawn, ascending
    routes: Paths  #: by item of `edges`
    label_edges: Ints  #: those that have a place for a label
    label_boxes: Floats  #: by item of `label_edges`: lower left and upper right


def grid_view(layout: Layout, ends: Ints, label_sizes: Floats) -> View:
    """`label_sizes` is by vertex, in points. It matters only for polygons."""
    outlines = Paths(layout.outline_start, in_points(layout.outline_points))
    corners = outlines.lengths()
    if (corners == 4).all():
        first, opposite = outlines.points[::4], outlines.points[2::4]
        cores = np.stack([np.minimum(first, opposite), np.maximum(first, opposite)], axis=1)
    else:
        cores = outlines.bounds()
    is_dot = corners == 1
    cores[is_dot] = boxes_around(cores[is_dot, 0], DOT)
    for vertex in np.flatnonzero(corners > 4).tolist():
        cores[vertex] = _core(outlines.path(vertex), label_sizes[vertex])
    edges = ints(np.flatnonzero(np.diff(layout.route_start)))
    start = np.append(layout.route_start[edges], layout.route_start[-1:])
    routes = Paths(start, in_points(layout.route_points))
    if is_dot.any():
        routes = shortened(routes, is_dot[ends[edges]] * DOT / 2)
    return View(
        _with_boxes(outlines, cores, corners <= 4), cores, is_dot, is_dot, edges, routes,
        layout.label_edges, in_points(layout.label_boxes).reshape(-1, 2, 2),
    )  # fmt: skip


def in_points(units: Ints) -> Floats:
    return np.multiply(units, UNIT, dtype=np.float64)


def _with_boxes(outlines: Paths, boxes: Floats, is_box: Flags) -> Paths:
    if is_box.all():
        return Paths.of(boxes)
    corners = outlines.lengths()
    lengths = np.where(is_box, 2, corners)
    of_box = np.repeat(is_box, lengths)
    points = np.empty((len(of_box), 2))
    points[of_box] = boxes[is_box].reshape(-1, 2)
    points[~of_box] = outlines.points[np.repeat(~is_box, corners)]
    return Paths(starts_of(lengths), points)


def _core(polygon: Floats, label_size: Floats) -> Floats:
    """Of the boxes in a polygon that come nearest to holding its label, the largest."""
    xs, column = np.unique(polygon[:, 0], return_inverse=True)
    ys, row = np.unique(polygon[:, 1], return_inverse=True)
    # A cell is inside if an odd number of corners lie below it and to its left.
    corners = np.zeros((len(xs), len(ys)), int)
    np.add.at(corners, (column, row), 1)
    inside = corners.cumsum(axis=0).cumsum(axis=1) % 2
    found = []
    for left, right in itertools.combinations(range(len(xs)), 2):
        changes = np.flatnonzero(np.diff(inside[left:right].all(axis=0), prepend=False))
        found += [[[xs[left], low], [xs[right], high]] for low, high in ys[changes].reshape(-1, 2)]
    boxes = np.array(found)
    sizes = boxes[:, 1] - boxes[:, 0]
    fit = np.minimum((sizes / np.maximum(label_size, 1)).min(axis=1), 1)
    return boxes[np.lexsort([sizes.prod(axis=1), fit])[-1]]
