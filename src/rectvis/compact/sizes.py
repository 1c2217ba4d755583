"""The hard separations that give labels, nests and arrowheads their room."""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import GridLines, edge_of_run, ends_of, first_wall, run_along
from rectvis.compact.problem import NEST, Problem, shown_pieces
from rectvis.model.layout import SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import HARD, separate


@kernel
def room_separations(problem: Problem, lines: GridLines) -> IntTable:
    """Row 2s + a gives space s its size along axis a. The others keep the ends of edges free."""
    spaces, arrows = problem.spaces, problem.arrows
    rows = np.empty((5 * len(spaces.dart) + 2 * len(arrows), 4), np.int32)
    count = 2 * len(spaces.dart)
    for space in range(len(spaces.dart)):
        wall = first_wall(lines, space)
        for line in range(wall, wall + 2):
            axis = lines.direction[line] & 1
            low, high = ends_of(lines, line)
            size = spaces.size[space, axis] + (lift(spaces.kind[space]) if line == wall else 0)
            separate(rows, 2 * space + axis, low, high, size, HARD)
        for end in range(2):
            low, high, gap = from_box(problem, lines, space, end)
            count = separate(rows, count, low, high, gap, HARD)
    count = _part_end_labels(rows, count, problem, lines)
    for edge in range(len(arrows)):
        count = _hold_arrows(rows, count, problem, lines, edge)
    return rows[:count]


@helper
def lift(kind: int) -> int:
    """How far a space stands off its edge. A vertex's label must not seem to be the edge's."""
    return int(kind in (VERTEX_LABEL, NEST))


@helper
def from_box(problem: Problem, lines: GridLines, space: int, end: int) -> tuple[int, int, int]:
    """The line at one end of a space's run and the wall that faces it, the lower first.

    Also the least gap between them, which holds the arrowhead if the edge ends there.
    """
    wall = first_wall(lines, space)
    run = lines.tail[wall]
    bound = lines.head[run] if end else lines.tail[run]
    low_wall, high_wall = ends_of(lines, wall + 1)
    gap = 1
    if len(problem.arrows):
        edge = edge_of_run(lines, run)
        if run == lines.first_run[edge + end] - end:
            gap = max(gap, int(problem.arrows[edge, end]))
    if (lines.direction[run] < 2) == (end == 0):
        return int(bound), low_wall, gap
    return high_wall, int(bound), gap


@helper
def _part_end_labels(rows: IntTable, count: int, problem: Problem, lines: GridLines) -> int:
    """A run with a label for each end holds them one after the other, even on opposite sides."""
    spaces = problem.spaces
    taken = np.zeros(len(lines.first_run) if len(spaces.dart) else 0, np.int32)  # By edge.
    for space, kind in enumerate(spaces.kind):
        run = lines.tail[first_wall(lines, space)]
        if kind in (SOURCE_LABEL, TARGET_LABEL):
            edge = edge_of_run(lines, run)
            _, _, gap = from_box(problem, lines, space, spaces.end[space])
            length = gap + spaces.size[space, lines.direction[run] & 1]
            if taken[edge] and lines.first_run[edge + 1] - lines.first_run[edge] == 1:
                low, high = ends_of(lines, run)
                count = separate(rows, count, low, high, taken[edge] + 1 + length, HARD)
            taken[edge] = length
    return count


@helper
def _hold_arrows(rows: IntTable, count: int, problem: Problem, lines: GridLines, edge: int) -> int:
    """An arrowhead lies between its box and the first bend, crossing or other arrowhead."""
    bends, arrows = problem.shape.bends, problem.arrows
    first, last = shown_pieces(problem.embedding, problem.boxes, edge)
    plain = first == last and bends[first] == 0
    for end in range(1 if plain else 2):
        length = arrows[edge, 0] + arrows[edge, 1] if plain else arrows[edge, end]
        if length > 1:
            dart = 2 * last + 1 if end else 2 * first
            run = run_along(lines.run, bends, dart, 0)
            low, high = ends_of(lines, run)
            if first < last and bends[dart >> 1] == 0:
                crossing = run_along(lines.run, bends, problem.embedding.next_around[dart ^ 1], 0)
                forwards = (lines.direction[run] < 2) == (end == 0)
                low, high = (low, int(crossing)) if forwards else (int(crossing), high)
            count = separate(rows, count, low, high, length, HARD)
    return count


@kernel
def end_label_moves(problem: Problem, lines: GridLines) -> IntTable:
    """For each space at an end of an edge: the line of the box, then each wall and its offset."""
    spaces = problem.spaces
    moves = np.empty((len(spaces.dart), 5), np.int32)
    count = 0
    for space in range(len(spaces.dart)):
        if spaces.end[space] >= 0:
            low, high, gap = from_box(problem, lines, space, spaces.end[space])
            box, near, sign = (low, high, 1) if low < lines.first_run[0] else (high, low, -1)
            top = first_wall(lines, space) + 1
            size = spaces.size[space, lines.direction[top] & 1]
            moves[count, 0], moves[count, 1], moves[count, 2] = box, near, sign * gap
            moves[count, 3], moves[count, 4] = 2 * top - near, sign * (gap + size)
            count += 1
    return moves[:count]


def slide_end_labels(moves: IntTable, coordinate: Ints) -> None:
    """Move end labels up to their boxes. The refinement leaves the way there empty."""
    box, near, near_offset, far, far_offset = moves.T
    coordinate[near], coordinate[far] = coordinate[box] + near_offset, coordinate[box] + far_offset
