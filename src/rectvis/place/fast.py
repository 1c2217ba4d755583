"""Fast compaction: every line as far left or down as a dissection of the faces allows."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import helper, kernel
from rectvis.place.dissect import Orders, dissect
from rectvis.place.headings import EAST, NORTH, SOUTH, WEST
from rectvis.place.lines import Lines
from rectvis.place.packing import NEST_MARGIN, Nesting, pack
from rectvis.place.plan import Plan
from rectvis.place.walks import FRAME_LINES, walks_of


def fast_coordinates(plan: Plan, lines: Lines, nesting: Nesting) -> tuple[Ints, Ints]:
    """By line: its coordinate in its component. By component: its corner in its nest.

    The first rooms of the plan are the nests, whose sizes are filled in.
    """
    orders, _ = dissect(plan, lines, walks_of(plan, lines))
    return longest_paths(orders, len(lines.heading), nesting, plan.rooms.size)


@kernel
def longest_paths(
    orders: Orders, drawn: int, nesting: Nesting, room_size: Ints
) -> tuple[Ints, Ints]:
    """Solve one component after another, as a nest's size is known only after its guests."""
    low, high, gap = orders
    components = len(nesting.guests)
    # By line: coordinate, orders still to be met, first order that it is the low line of.
    state = np.zeros((drawn + FRAME_LINES * components, 3), np.int32)
    for line in range(len(state)):
        state[line, 0] = state[line, 2] = -1
    next_order = np.empty(len(low), np.int32)
    for order in range(len(low)):
        state[high[order], 1] += 1
        next_order[order], state[low[order], 2] = state[low[order], 2], order
    stack = np.empty(len(state), np.int32)
    size, corner = np.empty((components, 2), np.int32), np.empty((components, 2), np.int32)
    for nest in range(len(nesting.start) - 1):
        guests = nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]
        for component in guests:
            frame = drawn + FRAME_LINES * component
            stack[0], stack[1] = frame + SOUTH, frame + EAST
            _spread(orders, next_order, state, stack, drawn)
            size[component, 0], size[component, 1] = state[frame + NORTH, 0], state[frame + WEST, 0]
        width, height = pack(guests, size, corner)
        if nest < len(nesting.dart):
            gap[2 * nest] = room_size[nest, 0] = width + NEST_MARGIN
            gap[2 * nest + 1] = room_size[nest, 1] = height + NEST_MARGIN
    return state[:drawn, 0].copy(), corner


@helper
def _spread(orders: Orders, next_order: Ints, state: Ints, stack: Ints, drawn: int) -> None:
    """Settle all that lies beyond the two lines on the stack. Undrawn lines take no space."""
    _, high, gap = orders
    size = 2
    while size:
        size -= 1
        here, order = state[stack[size], 0], state[stack[size], 2]
        while order >= 0:
            line = high[order]
            state[line, 0] = max(state[line, 0], here + (gap[order] if line < drawn else 0))
            state[line, 1] -= 1
            if state[line, 1] == 0:
                stack[size] = line
                size += 1
            order = next_order[order]
