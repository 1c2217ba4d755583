"""From the coordinates of lines to the points of a layout."""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import GridLines
from rectvis.compact.packing import NEST_MARGIN, Nesting
from rectvis.compact.problem import Spaces
from rectvis.model.embedding import Embedding
from rectvis.model.layout import Layout
from rectvis.support.arrays import Ints, IntTable, ints
from rectvis.support.kernel import helper, kernel


def layout_of(
    embedding: Embedding,
    spaces: Spaces,
    lines: GridLines,
    coordinate: Ints,
    nesting: Nesting,
    corner: IntTable,
    label_edges: Ints,
) -> Layout:
    """`coordinate` is within each line's component, and `corner` within each component's nest."""
    boxes = _space_boxes(spaces.size, lines, coordinate)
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
    labels = boxes[len(nesting.dart) :]
    if len(boxes):  # The lowest line may be a wall, which is not drawn.
        drawn = outlines, routes, labels.reshape(-1, 2)
        least = [min(points[:, axis].min() for points in drawn if len(points)) for axis in (0, 1)]
        for points in drawn:
            points -= ints(least)
    return Layout(lines.first_side, outlines, route_start, routes, label_edges, labels)


def component_of_lines(embedding: Embedding, spaces: Spaces, lines: GridLines) -> Ints:
    component, origin = embedding.component, embedding.origin
    return np.concatenate([
        np.repeat(component[: embedding.vertex_count], np.diff(lines.first_side)),
        np.repeat(component[origin[2 * embedding.first_piece[:-1]]], np.diff(lines.first_run)),
        np.repeat(component[origin[spaces.dart]], 3),
    ])  # fmt: skip


def _space_boxes(size: Ints, lines: GridLines, coordinate: Ints) -> Ints:
    """By space: left, bottom, right, top. It stands on its edge, midway between its walls."""
    space = np.arange(len(size))
    wall = lines.first_run[-1] + 3 * space
    across = lines.direction[wall] & 1
    low = np.empty_like(size)
    low[space, 1 - across] = (
        coordinate[wall] + coordinate[wall + 2] - size[space, 1 - across]
    ) // 2
    backwards = lines.direction[wall] >> 1
    low[space, across] = coordinate[lines.tail[wall]] - backwards * size[space, across]
    return np.hstack([low, low + size])


@kernel
def _add_hosts(nesting: Nesting, around: Ints, spaces: IntTable, corner: IntTable) -> None:
    """Make the corners of components absolute, from the outside in."""
    for nest in range(len(nesting.dart) - 1, -1, -1):
        for guest in nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]:
            for axis in range(2):
                corner[guest, axis] += (
                    corner[around[nest], axis] + spaces[nest, axis] + NEST_MARGIN // 2
                )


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
