"""Boxes that are only there for the topology give way to the borders of clusters.

A border begins and ends at a *corner* box. The two outer sides of that box become the border
itself, and the inner two fence off the title. An edge that ends on a border goes on across it, to a
*terminal*, a box of no size. It is cut at that crossing.
"""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import GridLines, run_along
from rectvis.compact.problem import Problem, is_terminal
from rectvis.model.embedding import edge_ends
from rectvis.model.layout import Layout
from rectvis.support.arrays import Flags, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import GAP, HIGH, LOW


@kernel
def corner_orders(lines: GridLines, border: Flags) -> IntTable:
    """A cluster's loops leave the back of its corner. These orders keep them beside the border."""
    first_of = np.full(lines.first_run[0], -1, np.int32)  # By back of a corner.
    for edge in range(len(border)):
        if border[edge]:
            first_of[lines.head[lines.head[lines.first_run[edge + 1] - 1]]] = lines.first_run[edge]
    orders, count = np.empty((2 * len(border), 2), np.int32), 0
    for end in range(2 * len(border)):
        run = lines.first_run[(end + 1) >> 1] - (end & 1)
        first = first_of[lines.head[run] if end & 1 else lines.tail[run]]
        if first >= 0:
            outwards = int((lines.direction[first] + 1) & 3 < 2)
            orders[count, outwards], orders[count, 1 - outwards] = first, run
            count += 1
    return orders[:count]


@kernel
def make_flush(
    problem: Problem, border: Flags, lines: GridLines, boxes: IntTable, present: Flags
) -> None:
    """Change a finished drawing's lines, and the separations of its boxes."""
    first_piece, next_around = problem.embedding.first_piece, problem.embedding.next_around
    heir = np.empty(len(present), np.int32)  # By line: the one that takes its place.
    for line in range(len(heir)):
        heir[line] = line
    for edge in range(len(border)):
        first, last = lines.first_run[edge], lines.first_run[edge + 1] - 1
        if border[edge]:
            vertex = problem.embedding.origin[2 * first_piece[edge]]
            inner = lines.tail[first]
            outer = lines.head[lines.head[last]]
            heir[lines.head[outer]], heir[outer] = first, last
            lines.tail[first], lines.head[last] = last, first
            present[inner] = present[lines.head[inner]] = problem.boxes[vertex, 0] > 0
            # Nothing comes within a unit of a line, so the title may reach that far past its fence.
            for row in range(2 * vertex, 2 * vertex + 2):
                boxes[row, GAP] = max(boxes[row, GAP] - 1, 1)
        for end in range(2):
            if is_terminal(problem.embedding, problem.boxes, edge, end):
                dart = 2 * first_piece[edge + end] - end
                crossed = run_along(lines.run, problem.shape.bends, next_around[dart ^ 1], 0)
                _lift_box(lines, problem.embedding.origin[dart], present)
                heir[lines.head[last] if end else lines.tail[first]] = crossed
    for line in range(len(heir)):
        present[line] &= heir[line] == line
        lines.tail[line] = heir[lines.tail[line]] if present[line] else line
        lines.head[line] = heir[lines.head[line]] if present[line] else line
    for row in range(len(boxes)):
        if present[boxes[row, LOW]] or present[boxes[row, HIGH]]:
            boxes[row, LOW], boxes[row, HIGH] = heir[boxes[row, LOW]], heir[boxes[row, HIGH]]


@helper
def _lift_box(lines: GridLines, vertex: int, present: Flags) -> None:
    for side in range(lines.first_side[vertex], lines.first_side[vertex + 1]):
        present[side] = False


def outline_flush(layout: Layout, problem: Problem, border: Flags) -> Layout:
    """Give each corner the outline of its title, and each terminal that of the end of its edge."""
    if not border.any():
        return layout
    outlines, starts = layout.outline_points.reshape(-1, 4, 2), layout.route_start
    for edge, ends in enumerate(edge_ends(problem.embedding)):
        route = layout.route_points[starts[edge] : starts[edge + 1]]
        if border[edge]:
            reach = np.sign(route[2] - route[0]) * problem.boxes[ends[0]]
            outlines[ends[0]] = route[0] + reach * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
        for end in range(2):
            if is_terminal(problem.embedding, problem.boxes, edge, end):
                outlines[ends[end]] = route[-end]
    return layout
