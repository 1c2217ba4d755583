"""Rectangular refinement: orders between lines that cut every face into rectangles.

Any coordinates that keep them are a valid drawing.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rectvis.compact.lines import GridLines
from rectvis.compact.problem import BOTTOM, LEFT, RIGHT, TOP, Problem
from rectvis.compact.sizes import room_separations
from rectvis.compact.walks import Walks, face_walks, most_steps, polygon_walks
from rectvis.model.shape import EAST, NORTH
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import GAP, HARD, HIGH, LOW, PRICE
from rectvis.support.threads import side_by_side

_SLAB = 4_500_000
"""Separations in a slab: enough that the allocator hands its memory back as soon as it is freed."""


class Refinement(NamedTuple):
    """An *order* is a hard separation with a gap of 1, and has only the columns LOW and HIGH."""

    rooms: IntTable  #: `room_separations`
    boxes: IntTable  #: separation 2v + a gives vertex v its size along axis a
    slabs: list[IntTable]  #: tables of orders


def refinement_of(problem: Problem, lines: GridLines) -> Refinement:
    most, polygons = most_steps(problem, lines), polygon_walks(lines)
    boxes = np.empty((problem.boxes.size, 4), np.int32)
    in_polygons = _hold_boxes(problem.boxes, lines, polygons, boxes)
    halves = (partial(_slabs_of, half, lines, most) for half in face_walks(problem, lines))
    first, second = side_by_side(len(problem.embedding.origin), *halves)
    slabs = [slab for slab in (in_polygons, *first, *second) if len(slab)]
    return Refinement(room_separations(problem, lines), boxes, slabs)


def _slabs_of(stretches: Iterator[Walks], lines: GridLines, most: int) -> list[Ints]:
    """The orders of these walks, which have at most so many steps."""
    stack = np.empty(most + 1, np.int32)
    slabs, slab, count = [], np.empty((min(most, _SLAB), 2), np.int32), 0
    for walks in stretches:
        if count + walks.start[-1] > len(slab):
            slabs.append(slab[:count])
            slab, count = np.empty((max(_SLAB, walks.start[-1]), 2), np.int32), 0
        count = _cut(walks, 0, len(walks.start) - 1, lines.first_run, stack, slab, count)
    return [*slabs, slab[:count]]


@kernel
def _hold_boxes(sizes: IntTable, lines: GridLines, polygons: Walks, boxes: IntTable) -> IntTable:
    """Fill in `boxes`. Gives the orders that cut up the insides of polygons."""
    stack = np.empty(len(polygons.step) + 1, np.int32)
    orders = np.empty((len(stack), 2), np.int32)
    count = walk = 0
    for vertex in range(len(sizes)):
        side, at = lines.first_side[vertex], 2 * vertex
        if lines.first_side[vertex + 1] == side + 4:
            _put(boxes, at, side + LEFT, side + RIGHT, EAST)
            _put(boxes, at + 1, side + BOTTOM, side + TOP, NORTH)
        else:  # A polygon holds its box in the rectangle that is left over.
            count = _cut(polygons, walk, walk + 1, lines.first_run, stack, orders, count)
            walk += 1
            for i in range(1, 3):
                _put(boxes, at + (stack[i] & 1), stack[i - 1] >> 2, stack[i + 1] >> 2, stack[i])
        for axis in range(2):
            boxes[at + axis, GAP], boxes[at + axis, PRICE] = sizes[vertex, axis], HARD
    return orders[:count]


@helper
def _put(orders: IntTable, at: int, before: int, after: int, direction: int) -> None:
    """Going by this direction, one meets one line before the other."""
    backwards = direction >> 1 & 1
    orders[at, LOW ^ backwards], orders[at, HIGH ^ backwards] = before, after


@kernel
def _cut(
    walks: Walks, first: int, stop: int, first_run: Ints, stack: Ints, orders: IntTable, count: int
) -> int:
    """Cut off rectangles until only one is left, and give each step a positive length.

    Where steps s0 to s3 turn right, left, left, s0 is extended until it meets s3, which cuts off
    s1 and s2. What is left of s3 needs an order; that of the whole follows from it. The last walk's
    remaining rectangle stays on the stack.
    """
    start, step = walks
    runs, walls = first_run[0], first_run[-1]
    for walk in range(first, stop):
        begin, end = start[walk], start[walk + 1]
        at = _most_wound(step, begin, end)
        stack[0] = step[at]
        size = 1
        at = at + 1 if at + 1 < end else begin
        for _ in range(end - begin):
            here = step[at]
            at = at + 1 if at + 1 < end else begin
            before, after = stack[size - 1] >> 2, step[at] >> 2
            # A whole piece is walked from both sides, and one order will do.
            needed = (here & 2 == 0) | (here >> 2 < runs) | (max(here >> 2, before, after) >= walls)
            while (
                size >= 3
                and (here - stack[size - 1]) & 3 == 1
                and (here - stack[size - 2]) & 3 == 2
                and (here - stack[size - 3]) & 3 == 1
            ):
                size, needed = size - 2, True
            _put(orders, count, stack[size - 1] >> 2, after, here)
            count += int(needed)
            stack[size] = here
            size += 1
    return count


@helper
def _most_wound(step: Ints, begin: int, end: int) -> int:
    """The first step by which the walk has turned furthest left.

    From there on, every right turn is followed by the left turns that cut it off.
    """
    best = begin
    winding = most = 0
    for at in range(begin + 1, end):
        winding += 1 if (step[at] - step[at - 1]) & 3 == 1 else -1
        if winding > most:
            best, most = at, winding
    return best
