"""Fast compaction: every line as far left or down as a dissection of the faces allows."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import helper, kernel
from rectvis.place.dissect import GAP, HIGH, LOW, dissect
from rectvis.place.headings import EAST, NORTH, SOUTH, WEST
from rectvis.place.lines import Lines
from rectvis.place.packing import NEST_MARGIN, Nesting, pack
from rectvis.place.plan import Plan
from rectvis.place.walks import FRAME_LINES, walks_of

# The columns of a table of lines, which keeps a line's figures in one cache line. All begin at -1.
_PLACE = 0  #: its coordinate so far
_UNMET = 1  #: one less than the orders that have yet to raise it
_FIRST = 2  #: an order that it is the low line of
_NEXT = LOW  #: in the table of orders, once linked: another order with the same low line


def fast_coordinates(plan: Plan, lines: Lines, nesting: Nesting) -> tuple[Ints, Ints]:
    """By line: its coordinate in its component. By component: its corner in its nest.

    The first rooms of the plan are the nests, whose sizes are filled in.
    """
    orders, _ = dissect(plan, lines, walks_of(plan, lines))
    return longest_paths(orders, len(lines.heading), nesting, plan.rooms.size)


def longest_paths(orders: Ints, drawn: int, nesting: Nesting, room_size: Ints) -> tuple[Ints, Ints]:
    """As `fast_coordinates`, for so many drawn lines. It uses the table of orders up."""
    lines = np.full((drawn + FRAME_LINES * len(nesting.guests), 3), -1, np.int32)
    corner = _solve(orders, lines, np.empty(len(lines), np.int32), nesting, room_size)
    return lines[:drawn, _PLACE].copy(), corner


@kernel
def _solve(orders: Ints, lines: Ints, stack: Ints, nesting: Nesting, room_size: Ints) -> Ints:
    """Solve one component after another, as a nest's size is known only after its guests."""
    for order in range(len(orders)):
        low = orders[order, LOW]
        orders[order, _NEXT], lines[low, _FIRST] = lines[low, _FIRST], order
        lines[orders[order, HIGH], _UNMET] += 1
    components = len(nesting.guests)
    drawn = len(lines) - FRAME_LINES * components
    size, corner = np.empty((components, 2), np.int32), np.empty((components, 2), np.int32)
    for nest in range(len(nesting.start) - 1):
        guests = nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]
        for component in guests:
            frame = drawn + FRAME_LINES * component
            stack[0], stack[1] = frame + SOUTH, frame + EAST
            _spread(orders, lines, stack, drawn)
            size[component, 0] = lines[frame + NORTH, _PLACE]
            size[component, 1] = lines[frame + WEST, _PLACE]
        width, height = pack(guests, size, corner)
        if nest < len(nesting.dart):
            orders[2 * nest, GAP] = room_size[nest, 0] = width + NEST_MARGIN
            orders[2 * nest + 1, GAP] = room_size[nest, 1] = height + NEST_MARGIN
    return corner


@helper
def _spread(orders: Ints, lines: Ints, stack: Ints, drawn: int) -> None:
    """Settle all that lies beyond the two lines on the stack. Undrawn lines take no space."""
    size = 2
    while size:
        size -= 1
        here, order = lines[stack[size], _PLACE], lines[stack[size], _FIRST]
        while order >= 0:
            line = orders[order, HIGH]
            least = here + (orders[order, GAP] if line < drawn else 0)
            lines[line, _PLACE] = max(lines[line, _PLACE], least)
            lines[line, _UNMET] -= 1
            if lines[line, _UNMET] < 0:
                stack[size] = line
                size += 1
            order = orders[order, _NEXT]
