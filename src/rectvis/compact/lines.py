"""The unknowns of a compaction: horizontal and vertical lines, with one coordinate each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.headings import NORTH
from rectvis.compact.plan import Plan
from rectvis.model.embedding import twin
from rectvis.support.arrays import Ints, starts_of
from rectvis.support.kernel import helper, kernel

LEFT, TOP, RIGHT, BOTTOM = range(4)
"""The order of the sides of a rectangular vertex."""


class Lines(NamedTuple):
    """First the *sides* of each vertex, clockwise. Then the straight *runs* of each edge, from
    source to target. Then three *walls* for each room, clockwise; a run is its fourth.
    """

    first_side: Ints  #: by vertex, and one more
    first_run: Ints  #: by edge, and one more, which is the first wall
    heading: Ints  #: by line
    tail: Ints  #: by line: the line on which it starts
    head: Ints  #: by line: the line on which it ends
    side: Ints  #: by dart: the side that it leaves; undefined at a crossing
    run: Ints  #: by piece: its run nearest to the edge's source


def lines_of(plan: Plan) -> Lines:
    embedding, (corners, bends) = plan.embedding, plan.shape
    sides = np.full(embedding.vertex_count, 4, np.int32)
    reflex = np.flatnonzero(corners < 0)
    np.subtract.at(sides, embedding.origin[reflex], 2 * corners[reflex])
    first_side = starts_of(sides)
    count = first_side[-1] + embedding.edge_count + np.abs(bends).sum() + 3 * len(plan.rooms.dart)
    sizes = embedding.edge_count + 1, count, count, count, len(corners), len(bends)
    lines = Lines(first_side, *(np.empty(size, np.int32) for size in sizes))
    _trace(plan, lines)
    return lines


@helper
def run_along(run: Ints, bends: Ints, dart: int, step: int) -> int:
    """The run that a dart is on after so many of its bends."""
    return run[dart >> 1] + (abs(bends[dart >> 1]) - step if dart & 1 else step)


@kernel
def _trace(plan: Plan, lines: Lines) -> None:
    _trace_sides(plan, lines)
    _trace_runs(plan, lines)
    _trace_walls(plan, lines)


@helper
def _trace_sides(plan: Plan, lines: Lines) -> None:
    """First as if every vertex were a rectangle."""
    origin, vertex_count = plan.embedding.origin, plan.embedding.vertex_count
    first_side, _, heading, tail, head, side, _ = lines
    for vertex in range(vertex_count):
        first, last = first_side[vertex], first_side[vertex + 1] - 1
        for line in range(first, last + 1):
            heading[line] = (NORTH + first - line) & 3
            tail[line], head[line] = line - 1, line + 1
        tail[first], head[last] = last, first
    for dart in range(len(origin)):
        side[dart] = first_side[min(origin[dart], vertex_count)] + ((2 - plan.heading[dart]) & 3)
    if first_side[-1] > 4 * vertex_count:
        _trace_polygons(plan, lines)


@helper
def _trace_polygons(plan: Plan, lines: Lines) -> None:
    """One dart of each vertex keeps its side, and the rest follows from the corners."""
    origin, next_around = plan.embedding.origin, plan.embedding.next_around
    corners = plan.shape.corners
    _, _, heading, _, head, side, _ = lines
    traced = np.zeros(plan.embedding.vertex_count, np.bool_)
    for kept in range(len(origin) - 1, -1, -1):
        if origin[kept] >= len(traced) or traced[origin[kept]]:
            continue
        traced[origin[kept]] = True
        dart, line = kept, side[kept]
        while True:
            dart = next_around[dart]
            for _ in range(abs(corners[dart])):
                heading[head[line]] = (heading[line] + (1 if corners[dart] < 0 else -1)) & 3
                line = head[line]
            side[dart] = line
            if dart == kept:
                break


@helper
def _trace_runs(plan: Plan, lines: Lines) -> None:
    first_piece, bends = plan.embedding.first_piece, plan.shape.bends
    _, first_run, heading, tail, head, side, run = lines
    line = lines.first_side[-1]
    for edge in range(len(first_piece) - 1):
        first_run[edge] = line
        heading[line] = plan.heading[2 * first_piece[edge]]
        tail[line] = side[2 * first_piece[edge]]
        for piece in range(first_piece[edge], first_piece[edge + 1]):
            run[piece] = line
            for _ in range(abs(bends[piece])):
                heading[line + 1] = (heading[line] + (1 if bends[piece] > 0 else -1)) & 3
                head[line], tail[line + 1] = line + 1, line
                line += 1
        head[line] = side[twin(2 * first_piece[edge + 1] - 2)]
        line += 1
    first_run[-1] = line


@helper
def _trace_walls(plan: Plan, lines: Lines) -> None:
    """A room stands on the middle run of its dart."""
    bends = plan.shape.bends
    for room in range(len(plan.rooms.dart)):
        dart, wall = plan.rooms.dart[room], lines.first_run[-1] + 3 * room
        floor = run_along(lines.run, bends, dart, abs(bends[dart >> 1]) // 2)
        along = lines.heading[floor] + 2 * (dart & 1)
        for i in range(3):
            lines.heading[wall + i] = (along + 1 - i) & 3
            lines.tail[wall + i] = wall + i - 1 if i > 0 else floor
            lines.head[wall + i] = wall + i + 1 if i < 2 else floor
