"""Orders between lines that cut every face into rectangles. Any solution is a valid drawing."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import helper, kernel
from rectvis.place.headings import EAST, NORTH
from rectvis.place.lines import BOTTOM, LEFT, RIGHT, TOP, Lines
from rectvis.place.plan import Plan
from rectvis.place.walks import Walks

LOW, HIGH, GAP = range(3)
"""The columns of a table of *orders*. Each says that the coordinate of the high line is at least
that of the low line plus the gap."""


def dissect(plan: Plan, lines: Lines, walks: Walks) -> tuple[Ints, int]:
    """A table of orders, and how many of them, at the front, are about sizes rather than faces.

    Order 2r + a gives room r its size along axis a.
    """
    most = 2 * (len(plan.rooms.dart) + len(plan.boxes)) + 3 * len(walks.step) // 2
    orders = np.empty((most, 3), np.int32)
    sizes, count = _dissect(plan, lines, walks, np.empty(len(walks.step) + 1, np.int32), orders)
    return orders[:count], sizes


@kernel
def _dissect(plan: Plan, lines: Lines, walks: Walks, stack: Ints, orders: Ints) -> tuple[int, int]:
    rooms = len(plan.rooms.dart)
    for room in range(rooms):
        wall = lines.first_run[-1] + 3 * room
        for line in range(wall, wall + 2):
            axis = lines.heading[line] & 1
            _put(orders, 2 * room + axis, lines.tail[line], lines.head[line], lines.heading[line])
            orders[2 * room + axis, GAP] = plan.rooms.size[room, axis]

    count, walk = 2 * (rooms + len(plan.boxes)), 0
    for vertex in range(len(plan.boxes)):
        side, at = lines.first_side[vertex], 2 * (rooms + vertex)
        if lines.first_side[vertex + 1] == side + 4:
            _put(orders, at, side + LEFT, side + RIGHT, EAST)
            _put(orders, at + 1, side + BOTTOM, side + TOP, NORTH)
        else:  # A polygon holds its box in the rectangle that is left over.
            count = _cut(walks, walk, walk + 1, lines.first_run, stack, orders, count)
            walk += 1
            for i in range(1, 3):
                _put(orders, at + (stack[i] & 1), stack[i - 1] >> 2, stack[i + 1] >> 2, stack[i])
        orders[at, GAP], orders[at + 1, GAP] = plan.boxes[vertex, 0], plan.boxes[vertex, 1]
    return count, _cut(walks, walk, len(walks.start) - 1, lines.first_run, stack, orders, count)


@helper
def _put(orders: Ints, at: int, before: int, after: int, heading: int) -> None:
    """Going by this heading, one meets one line before the other."""
    orders[at, LOW] = after if heading & 2 else before
    orders[at, HIGH] = before if heading & 2 else after
    orders[at, GAP] = 1


@helper
def _cut(
    walks: Walks, first: int, stop: int, first_run: Ints, stack: Ints, orders: Ints, count: int
) -> int:
    """Give each step a positive length, and cut off rectangles until only one is left.

    Where steps s0 to s3 turn right, left, left, s0 is extended until it meets s3, which cuts off
    s1 and s2. The last walk's remaining rectangle stays on the stack.
    """
    start, step = walks
    runs, walls = first_run[0], first_run[-1]
    for walk in range(first, stop):
        begin, end = start[walk], start[walk + 1]
        at = begin if end - begin == 4 else _most_wound(step, begin, end)
        stack[0] = step[at]
        size = 1
        at = at + 1 if at + 1 < end else begin
        for _ in range(end - begin):
            here = step[at]
            at = at + 1 if at + 1 < end else begin
            before, after = stack[size - 1] >> 2, step[at] >> 2
            # A whole piece is walked from both sides, and one order will do.
            if not (here & 2 and runs <= here >> 2 < walls and max(before, after) < walls):
                _put(orders, count, before, after, here)
                count += 1
            while (
                size >= 3
                and (here - stack[size - 1]) & 3 == 1
                and (here - stack[size - 2]) & 3 == 2
                and (here - stack[size - 3]) & 3 == 1
            ):
                size -= 2
                _put(orders, count, stack[size - 1] >> 2, after, here)
                count += 1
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
