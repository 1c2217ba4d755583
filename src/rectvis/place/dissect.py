"""Orders between lines that cut every face into rectangles. Any solution is a valid drawing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import helper, kernel
from rectvis.place.lines import BOTTOM, LEFT, RIGHT, TOP, Lines
from rectvis.place.plan import Plan
from rectvis.place.walks import Walks


class Orders(NamedTuple):
    """Each order says that the coordinate of `high` is at least that of `low` plus `gap`."""

    low: Ints
    high: Ints
    gap: Ints


@kernel
def dissect(plan: Plan, lines: Lines, walks: Walks) -> tuple[Orders, int]:
    """The orders, and how many of them, at the front, are about sizes rather than faces.

    Order 2r + a gives room r its size along axis a.
    """
    start, step = walks
    sizes = 2 * (len(plan.rooms.dart) + len(plan.boxes))
    most = sizes + len(step) + len(step) // 2
    orders = Orders(np.empty(most, np.int32), np.empty(most, np.int32), np.empty(most, np.int32))
    for room in range(len(plan.rooms.dart)):
        wall = lines.first_run[-1] + 3 * room
        for line in range(wall, wall + 2):
            axis = lines.heading[line] & 1
            _put(orders, 2 * room + axis, lines.tail[line], lines.head[line], lines.heading[line])
            orders.gap[2 * room + axis] = plan.rooms.size[room, axis]

    stack = np.empty(len(step) + 1, np.int32)
    count, walk = sizes, 0
    for vertex in range(len(plan.boxes)):
        side, at = lines.first_side[vertex], 2 * (len(plan.rooms.dart) + vertex)
        if lines.first_side[vertex + 1] == side + 4:
            orders.low[at], orders.high[at] = side + LEFT, side + RIGHT
            orders.low[at + 1], orders.high[at + 1] = side + BOTTOM, side + TOP
        else:  # A polygon holds its box in the rectangle that is left over.
            count = _cut_walks(walks, walk, walk + 1, stack, orders, count)
            walk += 1
            for i in range(1, 3):
                _put(orders, at + (stack[i] & 1), stack[i - 1] >> 2, stack[i + 1] >> 2, stack[i])
        orders.gap[at], orders.gap[at + 1] = plan.boxes[vertex, 0], plan.boxes[vertex, 1]
    lasting = count
    count = _cut_walks(walks, walk, len(start) - 1, stack, orders, count)
    return Orders(orders.low[:count], orders.high[:count], orders.gap[:count]), lasting


@helper
def _put(orders: Orders, at: int, before: int, after: int, heading: int) -> None:
    """Going by this heading, one meets one line before the other."""
    orders.low[at] = after if heading & 2 else before
    orders.high[at] = before if heading & 2 else after
    orders.gap[at] = 1


@helper
def _cut_walks(walks: Walks, first: int, stop: int, stack: Ints, orders: Orders, count: int) -> int:
    """Give each step a positive length, and cut off rectangles until only one is left.

    Where steps s0 to s3 turn right, left, left, s0 is extended until it meets s3, which cuts off
    s1 and s2. The last walk's remaining rectangle stays on the stack.
    """
    start, step = walks
    for walk in range(first, stop):
        begin, end = start[walk], start[walk + 1]
        at = begin if end - begin == 4 else _most_wound(step, begin, end)
        stack[0] = step[at]
        size = 1
        at = at + 1 if at + 1 < end else begin
        for _ in range(end - begin):
            here = step[at]
            at = at + 1 if at + 1 < end else begin
            while True:
                _put(orders, count, stack[size - 1] >> 2, step[at] >> 2, here)
                count += 1
                if size < 3 or (stack[size - 2] - here) & 3 != 2:
                    break
                if (here - stack[size - 1]) & 3 != 1 or (here - stack[size - 3]) & 3 != 1:
                    break
                size -= 2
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
