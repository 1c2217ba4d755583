"""Separations between lines that cut every face into rectangles. Any solution is a valid drawing."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rectvis.compact.lines import BOTTOM, LEFT, RIGHT, TOP, GridLines
from rectvis.compact.problem import Problem
from rectvis.compact.walks import Walks, face_walks, most_steps, polygon_walks
from rectvis.shape.directions import EAST, NORTH
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.threads import side_by_side

LOW, HIGH = range(2)

_SLAB = 4_500_000
"""Separations in a slab: enough that the allocator hands its memory back as soon as it is freed."""


class Refinement(NamedTuple):
    """An *order* says that the coordinate of its high line is at least a gap above the low line's.

    It is a row of a table, with the columns LOW and HIGH.
    """

    sizes: Ints  #: order 2r + a gives space r its size along axis a; those of the boxes follow
    gap: Ints  #: by order of `sizes`
    slabs: list[Ints]  #: tables of all other orders, whose gaps are 1


def refinement_of(problem: Problem, lines: GridLines) -> Refinement:
    gap = np.concatenate([problem.spaces.size.ravel(), problem.boxes.ravel()])
    most, polygons = most_steps(problem, lines), polygon_walks(lines)
    stack = np.empty(len(polygons.step) + 1, np.int32)
    orders = np.empty((len(gap) + len(stack), 2), np.int32)
    count = _hold_sizes(len(problem.spaces.dart), lines, polygons, stack, orders)
    halves = (partial(_slabs_of, half, lines, most) for half in face_walks(problem, lines))
    first, second = side_by_side(len(problem.embedding.origin), *halves)
    return Refinement(orders[: len(gap)], gap, [orders[len(gap) : count], *first, *second])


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
def _hold_sizes(
    spaces: int, lines: GridLines, polygons: Walks, stack: Ints, orders: IntTable
) -> int:
    """Order the opposite sides of spaces and boxes. Gives the number of orders so far."""
    for space in range(spaces):
        wall = lines.first_run[-1] + 3 * space
        for line in range(wall, wall + 2):
            axis = lines.direction[line] & 1
            _put(
                orders, 2 * space + axis, lines.tail[line], lines.head[line], lines.direction[line]
            )

    vertices = len(lines.first_side) - 1
    count, walk = 2 * (spaces + vertices), 0
    for vertex in range(vertices):
        side, at = lines.first_side[vertex], 2 * (spaces + vertex)
        if lines.first_side[vertex + 1] == side + 4:
            _put(orders, at, side + LEFT, side + RIGHT, EAST)
            _put(orders, at + 1, side + BOTTOM, side + TOP, NORTH)
        else:  # A polygon holds its box in the rectangle that is left over.
            count = _cut(polygons, walk, walk + 1, lines.first_run, stack, orders, count)
            walk += 1
            for i in range(1, 3):
                _put(orders, at + (stack[i] & 1), stack[i - 1] >> 2, stack[i + 1] >> 2, stack[i])
    return count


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
