"""The unknowns of a compaction: horizontal and vertical lines, with one coordinate each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.problem import NEST, Problem
from rectvis.model.embedding import twin
from rectvis.model.shape import NORTH
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import helper, kernel


class GridLines(NamedTuple):
    """First the *sides* of each vertex, clockwise. Then the straight *runs* of each edge, from
    source to target. Then three *walls* for each space, clockwise; a run is its fourth.
    """

    first_side: Ints  #: by vertex, and one more
    first_run: Ints  #: by edge, and one more, which is the first wall
    direction: Ints  #: by line
    tail: Ints  #: by line: the line on which it starts
    head: Ints  #: by line: the line on which it ends
    side: Ints  #: by dart: the side that it leaves; undefined at a crossing
    run: Ints  #: by piece: its run nearest to the edge's source


def lines_of(problem: Problem) -> GridLines:
    embedding, (corners, bends, _) = problem.embedding, problem.shape
    first_side = np.arange(0, 4 * embedding.vertex_count + 1, 4, dtype=np.int32)
    if corners.min(initial=0) < 0:
        reflex = np.bincount(embedding.origin, np.maximum(-corners, 0), embedding.node_count)
        first_side[1:] += 2 * ints(reflex[: embedding.vertex_count].cumsum())
    count = (
        first_side[-1] + embedding.edge_count + np.abs(bends).sum() + 3 * len(problem.spaces.dart)
    )
    sizes = embedding.edge_count + 1, count, count, count, len(corners), len(bends)
    lines = GridLines(first_side, *(np.empty(size, np.int32) for size in sizes))
    _trace(problem, lines)
    return lines


@helper
def run_along(run: Ints, bends: Ints, dart: int, step: int) -> int:
    """The run that a dart is on after so many of its bends."""
    return run[dart >> 1] + (abs(bends[dart >> 1]) - step if dart & 1 else step)


@helper
def ends_of(lines: GridLines, line: int) -> tuple[int, int]:
    """The lines on which a line ends, the lower first."""
    tail, head = int(lines.tail[line]), int(lines.head[line])
    return (tail, head) if lines.direction[line] < 2 else (head, tail)


@helper
def first_wall(lines: GridLines, space: int) -> int:
    return lines.first_run[-1] + 3 * space


@helper
def edge_of_run(lines: GridLines, run: int) -> int:
    low, high = 0, len(lines.first_run) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if lines.first_run[middle] <= run else (low, middle)
    return low


@kernel
def _trace(problem: Problem, lines: GridLines) -> None:
    _trace_sides(problem, lines)
    _trace_runs(problem, lines)
    _trace_walls(problem, lines)


@helper
def _trace_sides(problem: Problem, lines: GridLines) -> None:
    """First as if every vertex were a rectangle."""
    origin, vertex_count = problem.embedding.origin, problem.embedding.vertex_count
    first_side, _, direction, tail, head, side, _ = lines
    for vertex in range(vertex_count):
        first, last = first_side[vertex], first_side[vertex + 1] - 1
        for line in range(first, last + 1):
            direction[line] = (NORTH + first - line) & 3
            tail[line], head[line] = line - 1, line + 1
        tail[first], head[last] = last, first
    for dart in range(len(origin)):
        side[dart] = first_side[min(origin[dart], vertex_count)] + (
            (2 - problem.shape.direction[dart]) & 3
        )
    if first_side[-1] > 4 * vertex_count:
        _trace_polygons(problem, lines)


@helper
def _trace_polygons(problem: Problem, lines: GridLines) -> None:
    """One dart of each vertex keeps its side, and the rest follows from the corners."""
    origin, next_around = problem.embedding.origin, problem.embedding.next_around
    corners = problem.shape.corners
    _, _, direction, _, head, side, _ = lines
    traced = np.zeros(problem.embedding.vertex_count, np.bool_)
    for kept in range(len(origin) - 1, -1, -1):
        if origin[kept] >= len(traced) or traced[origin[kept]]:
            continue
        traced[origin[kept]] = True
        dart, line = kept, side[kept]
        while True:
            dart = next_around[dart]
            for _ in range(abs(corners[dart])):
                direction[head[line]] = (direction[line] + (1 if corners[dart] < 0 else -1)) & 3
                line = head[line]
            side[dart] = line
            if dart == kept:
                break


@helper
def _trace_runs(problem: Problem, lines: GridLines) -> None:
    first_piece, bends = problem.embedding.first_piece, problem.shape.bends
    _, first_run, direction, tail, head, side, run = lines
    line = lines.first_side[-1]
    for edge in range(len(first_piece) - 1):
        first_run[edge] = line
        direction[line] = problem.shape.direction[2 * first_piece[edge]]
        tail[line] = side[2 * first_piece[edge]]
        for piece in range(first_piece[edge], first_piece[edge + 1]):
            run[piece] = line
            for _ in range(abs(bends[piece])):
                direction[line + 1] = (direction[line] + (1 if bends[piece] > 0 else -1)) & 3
                head[line], tail[line + 1] = line + 1, line
                line += 1
        head[line] = side[twin(2 * first_piece[edge + 1] - 2)]
        line += 1
    first_run[-1] = line


@helper
def _trace_walls(problem: Problem, lines: GridLines) -> None:
    """A label stands on the middle run of its dart, or at its end. A nest is on the first."""
    bends = problem.shape.bends
    for space, dart in enumerate(problem.spaces.dart):
        wall, end = first_wall(lines, space), problem.spaces.end[space]
        passed = abs(bends[dart >> 1])
        first = problem.spaces.kind[space] == NEST or end == dart & 1
        passed = 0 if first else passed // 2 if end < 0 else passed
        floor = run_along(lines.run, bends, dart, passed)
        along = lines.direction[floor] + 2 * (dart & 1)
        for i in range(3):
            lines.direction[wall + i] = (along + 1 - i) & 3
            lines.tail[wall + i] = wall + i - 1 if i > 0 else floor
            lines.head[wall + i] = wall + i + 1 if i < 2 else floor
