"""From the coordinates of lines to the points of a layout."""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import Lines
from rectvis.compact.packing import NEST_MARGIN, Nesting
from rectvis.compact.plan import Rooms
from rectvis.model.embedding import Embedding
from rectvis.model.layout import Layout
from rectvis.support.arrays import Ints, IntTable, ints
from rectvis.support.kernel import helper, kernel


def layout_of(
    embedding: Embedding,
    rooms: Rooms,
    lines: Lines,
    coordinate: Ints,
    nesting: Nesting,
    corner: IntTable,
    label_edges: Ints,
) -> Layout:
    """`coordinate` is within each line's component, and `corner` within each component's nest."""
    boxes = _room_boxes(rooms.size, lines, coordinate)
    if len(corner) > 1:
        around = embedding.component[embedding.origin[rooms.dart]]
        _add_hosts(nesting, around, boxes, corner)
        coordinate += corner[component_of_lines(embedding, rooms, lines), ~lines.heading & 1]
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


def component_of_lines(embedding: Embedding, rooms: Rooms, lines: Lines) -> Ints:
    component, origin = embedding.component, embedding.origin
    return np.concatenate([
        np.repeat(component[: embedding.vertex_count], np.diff(lines.first_side)),
        np.repeat(component[origin[2 * embedding.first_piece[:-1]]], np.diff(lines.first_run)),
        np.repeat(component[origin[rooms.dart]], 3),
    ])  # fmt: skip


def _room_boxes(size: Ints, lines: Lines, coordinate: Ints) -> Ints:
    """By room: left, bottom, right, top. It stands on its edge, midway between its walls."""
    room = np.arange(len(size))
    wall = lines.first_run[-1] + 3 * room
    across = lines.heading[wall] & 1
    low = np.empty_like(size)
    low[room, 1 - across] = (coordinate[wall] + coordinate[wall + 2] - size[room, 1 - across]) // 2
    backwards = lines.heading[wall] >> 1
    low[room, across] = coordinate[lines.tail[wall]] - backwards * size[room, across]
    return np.hstack([low, low + size])


@kernel
def _add_hosts(nesting: Nesting, around: Ints, rooms: IntTable, corner: IntTable) -> None:
    """Make the corners of components absolute, from the outside in."""
    for nest in range(len(nesting.dart) - 1, -1, -1):
        for guest in nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]:
            for axis in range(2):
                corner[guest, axis] += (
                    corner[around[nest], axis] + rooms[nest, axis] + NEST_MARGIN // 2
                )


@kernel
def _fill_points(lines: Lines, coordinate: Ints, outlines: IntTable, routes: IntTable) -> None:
    first_side, first_run, heading, tail, head, _, _ = lines
    for vertex in range(len(first_side) - 1):
        line = first_side[vertex]
        for at in range(first_side[vertex], first_side[vertex + 1]):
            _meet(outlines, at, heading[line], coordinate[line], coordinate[tail[line]])
            line = tail[line]
    at = 0
    for edge in range(len(first_run) - 1):
        line = first_run[edge]
        _meet(routes, at, heading[line], coordinate[line], coordinate[tail[line]])
        at += 1
        for line in range(first_run[edge], first_run[edge + 1]):
            _meet(routes, at, heading[line], coordinate[line], coordinate[head[line]])
            at += 1


@helper
def _meet(points: IntTable, at: int, heading: int, own: int, other: int) -> None:
    """The point where a line with this heading and coordinate meets another."""
    points[at, heading & 1], points[at, 1 - (heading & 1)] = other, own
