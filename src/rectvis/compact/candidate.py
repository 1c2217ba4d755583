"""A drawing of one component while it is being improved."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.fast import longest_paths
from rectvis.compact.flush import corner_orders, make_flush
from rectvis.compact.lines import GridLines, lines_of
from rectvis.compact.problem import Problem, Soft
from rectvis.compact.refinement import refinement_of
from rectvis.compact.sizes import from_box, room_separations
from rectvis.compact.tuning import BORDER_COST, EDGE_COST, OFF_END_COST, SIDE_COST
from rectvis.model.shape import Shape
from rectvis.support.arrays import Flags, Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import separate


class Candidate(NamedTuple):
    shape: Shape  #: the one that it began with. `lines` knows where pendant trees have gone since
    lines: GridLines
    coordinate: Ints  #: by line
    present: Flags  #: by line: false while it is lifted out of the drawing
    separations: IntTable  #: between lines, the two of each box first; see `support.potentials`
    length_cost: Ints  #: by line: of a unit of its length


def first_candidate(problem: Problem, soft: Soft, border: Flags) -> Candidate:
    """The fast compaction of a connected problem. `border` is by edge."""
    lines = lines_of(problem)
    refinement, has_borders = refinement_of(problem, lines), border.any()
    if has_borders:
        refinement.slabs.append(corner_orders(lines, border))
    coordinate, _ = longest_paths(refinement, lines.direction, problem.nesting, problem.spaces.size)
    cost = np.full(len(coordinate), SIDE_COST, np.int32)
    runs = lines.first_run[1:] - lines.first_run[:-1]
    of_edges = np.where(border, BORDER_COST, EDGE_COST)
    cost[lines.first_run[0] : lines.first_run[-1]] = of_edges.repeat(runs)
    present, rooms = np.ones(len(coordinate), np.bool_), refinement.rooms
    if has_borders:
        make_flush(problem, border, lines, refinement.boxes, present)
        rooms = room_separations(problem, lines)
    tables = refinement.boxes, rooms, _soft_separations(problem, lines, soft)
    return Candidate(problem.shape, lines, coordinate, present, np.concatenate(tables), cost)


def with_lines(candidate: Candidate, lines: GridLines, problem: Problem, soft: Soft) -> Candidate:
    """The candidate after some of its lines have been attached elsewhere."""
    boxes = candidate.separations[: problem.boxes.size]
    if not (len(problem.spaces.dart) or len(problem.arrows) or len(soft.low)):
        return candidate._replace(lines=lines)
    problem = problem._replace(shape=candidate.shape)
    tables = boxes, room_separations(problem, lines), _soft_separations(problem, lines, soft)
    return candidate._replace(lines=lines, separations=np.concatenate(tables))


@kernel
def _soft_separations(problem: Problem, lines: GridLines, soft: Soft) -> IntTable:
    """The caller's, and those that hold end labels next to their boxes."""
    rows = np.empty((len(soft.low) + len(problem.spaces.dart), 4), np.int32)
    count = 0
    for row in range(len(soft.low)):
        low, high = _anchored(lines, soft.low[row]), _anchored(lines, soft.high[row])
        if lines.direction[low] & 1 == lines.direction[high] & 1 != soft.axis[row]:
            count = separate(rows, count, low, high, soft.gap[row], soft.price[row])
    for space, end in enumerate(problem.spaces.end):
        if end >= 0:
            low, high, gap = from_box(problem, lines, space, end)
            count = separate(rows, count, high, low, -gap, OFF_END_COST)
    return rows[:count]


@helper
def _anchored(lines: GridLines, anchor: int) -> int:
    at_end = anchor - 4 * (len(lines.first_side) - 1)
    if at_end < 0:
        return lines.first_side[anchor >> 2] + (anchor & 3)
    return lines.first_run[(at_end + 1) >> 1] - (at_end & 1)


@helper
def length_of(candidate: Candidate, line: int) -> int:
    coordinate, lines = candidate.coordinate, candidate.lines
    return abs(int(coordinate[lines.head[line]]) - int(coordinate[lines.tail[line]]))


@kernel
def size_of(candidate: Candidate) -> tuple[int, int]:
    """Width and height. The least coordinates are 0."""
    width = height = 0
    for line, at in enumerate(candidate.coordinate):
        if candidate.present[line] and candidate.lines.direction[line] & 1:
            width = max(width, int(at))
        elif candidate.present[line]:
            height = max(height, int(at))
    return width, height
