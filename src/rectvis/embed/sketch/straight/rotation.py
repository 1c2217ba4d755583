"""The clockwise order of straight edges round their vertices."""

from __future__ import annotations

import math

import numpy as np

from rectvis.support.arrays import Floats, FloatTable, Ints, IntTable
from rectvis.support.kernel import helper, kernel


@kernel
def measure(points: FloatTable, ends: IntTable) -> tuple[FloatTable, Floats]:
    """By edge: x and y of its source and of its target; and its length."""
    lines, lengths = np.empty((len(ends), 4)), np.empty(len(ends))
    for edge in range(len(ends)):
        for column in range(4):
            lines[edge, column] = points[ends[edge, column >> 1], column & 1]
        dx, dy = lines[edge, 2] - lines[edge, 0], lines[edge, 3] - lines[edge, 1]
        lengths[edge] = math.sqrt(dx * dx + dy * dy)
    return lines, lengths


@kernel
def link_round_vertices(
    vertex_count: int,
    ends: IntTable,
    lines: FloatTable,
    first_piece: Ints,
    clearance: float,
    origin: Ints,
    next_around: Ints,
) -> Ints:
    """Fill `origin` and `next_around` for the darts that leave vertices.

    Gives by vertex the dart with the area straight under it on its left, or -1 if it has none.
    Gives nothing at all if an edge ends within `clearance` of another at its other end.
    """
    start = np.zeros(vertex_count + 2, np.int32)
    for edge in range(len(ends)):
        start[ends[edge, 0] + 2] += 1
        start[ends[edge, 1] + 2] += 1
    for vertex in range(vertex_count):
        start[vertex + 2] += start[vertex + 1]
    spokes = np.empty((2 * len(ends), 4))  # Vertex by vertex: angle, dx, dy and dart.
    for edge in range(len(ends)):
        dx, dy = lines[edge, 2] - lines[edge, 0], lines[edge, 3] - lines[edge, 1]
        for end in range(2):
            vertex, dart = ends[edge, end], 2 * first_piece[edge + end] - end
            row = start[vertex + 1]
            start[vertex + 1] += 1
            spokes[row, 0], spokes[row, 1], spokes[row, 2] = _angle(dx, dy), dx, dy
            spokes[row, 3], origin[dart] = dart, vertex
            dx, dy = -dx, -dy

    under = np.full(vertex_count, -1, np.int32)
    for vertex in range(vertex_count):
        first, stop = int(start[vertex]), int(start[vertex + 1])
        _sort_rows(spokes, first, stop)
        for row in range(first, stop):
            after = row + 1 if row + 1 < stop else first
            if after != row and _overlap(spokes, row, after, clearance):
                return under[:0]
            next_around[int(spokes[row, 3])] = int(spokes[after, 3])
        if stop > first:
            under[vertex] = int(spokes[first, 3])
    return under


@helper
def _angle(dx: float, dy: float) -> float:
    """A number that grows clockwise from straight down."""
    rise = dy / (abs(dx) + abs(dy))
    return rise if dx < 0 else 2 - rise


@helper
def _overlap(spokes: FloatTable, one: int, other: int, clearance: float) -> bool:
    ax, ay, bx, by = spokes[one, 1], spokes[one, 2], spokes[other, 1], spokes[other, 2]
    longer = math.sqrt(max(ax * ax + ay * ay, bx * bx + by * by))
    return bool(ax * bx + ay * by > 0 and abs(ax * by - ay * bx) <= clearance * longer)


@helper
def _sort_rows(table: FloatTable, first: int, stop: int) -> None:
    """By their first columns. Shell's sort, which for a usual degree is one pass of insertion."""
    gap = 1
    while 9 * gap < stop - first:
        gap = 3 * gap + 1
    while gap:
        for row in range(first + gap, stop):
            at = row
            while at - gap >= first and table[at - gap, 0] > table[at, 0]:
                for column in range(4):
                    earlier = table[at - gap, column]
                    table[at - gap, column], table[at, column] = table[at, column], earlier
                at -= gap
        gap //= 3
