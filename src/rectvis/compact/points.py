"""From the coordinates of lines to the points of a layout."""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import GridLines, first_wall
from rectvis.compact.packing import Nesting
from rectvis.compact.problem import MAIN_LABEL, Spaces
from rectvis.compact.sizes import lift
from rectvis.model.embedding import Embedding
from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.support.arrays import Ints, IntTable, ints
from rectvis.support.kernel import helper, kernel


def layout_of(
    embedding: Embedding,
    spaces: Spaces,
    lone_labels: IntTable,
    lines: GridLines,
    coordinate: Ints,
    nesting: Nesting,
    corner: IntTable,
) -> Layout:
    """`coordinate` is within each line's component, and `corner` within each component's nest."""
    boxes = _space_boxes(spaces, lines, coordinate)
    if len(corner) > 1:
        around = embedding.component[embedding.origin[spaces.dart]]
        _add_hosts(nesting, around, boxes, corner)
        coordinate += corner[component_of_lines(embedding, spaces, lines), ~lines.direction & 1]
        boxes += np.tile(corner[around], 2)
    route_start = np.arange(len(lines.first_run), dtype=np.int32)
    route_start += lines.first_run - lines.first_run[0]
    outlines = np.empty((lines.first_side[-1], 2), np.int32)
    routes = np.empty((route_start[-1], 2), np.int32)
    _fill_points(lines, coordinate, outlines, routes)
    if len(boxes):  # The lowest line may be a wall, which is not drawn.
        drawn = outlines, routes, boxes[len(nesting.dart) :].reshape(-1, 2)
        least = [min(points[:, axis].min() for points in drawn if len(points)) for axis in (0, 1)]
        for points in drawn:
            points -= ints(least)
    main = spaces.kind == MAIN_LABEL
    side_labels = np.column_stack([spaces.kind, spaces.owner, boxes])[spaces.kind < MAIN_LABEL]
    if len(lone_labels):
        side_labels = np.vstack([side_labels, _carve(lone_labels, lines.first_side, outlines)])
    labels = spaces.owner[main], boxes[main], side_labels
    return Layout(lines.first_side, outlines, route_start, routes, *labels)


def _carve(lone_labels: IntTable, first_corner: Ints, outlines: IntTable) -> IntTable:
    """Cut the box of each such vertex into the vertex itself and, above it, its side label."""
    vertex, width, height, label_width, label_height = lone_labels.T
    corners = first_corner[vertex, None] + np.arange(4)
    x, y = outlines[corners].transpose(2, 0, 1)
    left, bottom = x.min(axis=1), y.min(axis=1)
    own_left = left + np.maximum(label_width - width, 0) // 2
    label_left = left + np.maximum(width - label_width, 0) // 2
    outlines[corners, 0] = own_left[:, None] + width[:, None] * (x > left[:, None])
    outlines[corners, 1] = bottom[:, None] + height[:, None] * (y > bottom[:, None])
    label = label_left, bottom + height, label_left + label_width, bottom + height + label_height
    return ints(np.column_stack([np.full(len(vertex), VERTEX_LABEL), vertex, *label]))


def component_of_lines(embedding: Embedding, spaces: Spaces, lines: GridLines) -> Ints:
    component, origin = embedding.component, embedding.origin
    return np.concatenate([
        np.repeat(component[: embedding.vertex_count], np.diff(lines.first_side)),
        np.repeat(component[origin[2 * embedding.first_piece[:-1]]], np.diff(lines.first_run)),
        np.repeat(component[origin[spaces.dart]], 3),
    ])  # fmt: skip


@kernel
def _space_boxes(spaces: Spaces, lines: GridLines, coordinate: Ints) -> IntTable:
    """By space: left, bottom, right, top. It stands on its edge, midway between its walls."""
    boxes = np.empty((len(spaces.dart), 4), np.int32)
    for space in range(len(boxes)):
        wall = first_wall(lines, space)
        across, raised = lines.direction[wall] & 1, lift(spaces.kind[space])
        breadth, depth = spaces.size[space, 1 - across], spaces.size[space, across]
        begin = (coordinate[wall] + coordinate[wall + 2] - breadth) // 2
        floor = coordinate[lines.tail[wall]]
        floor += raised if lines.direction[wall] < 2 else -raised - depth
        boxes[space, 1 - across], boxes[space, 3 - across] = begin, begin + breadth
        boxes[space, across], boxes[space, 2 + across] = floor, floor + depth
    return boxes


@kernel
def _add_hosts(nesting: Nesting, around: Ints, spaces: IntTable, corner: IntTable) -> None:
    """Make the corners of components absolute, from the outside in."""
    for nest in range(len(nesting.dart) - 1, -1, -1):
        for guest in nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]:
            for axis in range(2):
                corner[guest, axis] += corner[around[nest], axis] + spaces[nest, axis]


@kernel
def _fill_points(lines: GridLines, coordinate: Ints, outlines: IntTable, routes: IntTable) -> None:
    first_side, first_run, direction, tail, head, _, _ = lines
    for vertex in range(len(first_side) - 1):
        line = first_side[vertex]
        for at in range(first_side[vertex], first_side[vertex + 1]):
            _meet(outlines, at, direction[line], coordinate[line], coordinate[tail[line]])
            line = tail[line]
    at = 0
    for edge in range(len(first_run) - 1):
        line = first_run[edge]
        _meet(routes, at, direction[line], coordinate[line], coordinate[tail[line]])
        at += 1
        for line in range(first_run[edge], first_run[edge + 1]):
            _meet(routes, at, direction[line], coordinate[line], coordinate[head[line]])
            at += 1


@helper
def _meet(points: IntTable, at: int, direction: int, own: int, other: int) -> None:
    """The point where a line with this direction and coordinate meets another."""
    points[at, direction & 1], points[at, 1 - (direction & 1)] = other, own
