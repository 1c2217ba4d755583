"""Fast compaction: every line as far left or down as a refinement of the faces allows.

Longest paths are chains of cache misses, so all that they read of a line is in one *record*, and
the records of each axis lie together in one table.
"""

from __future__ import annotations

import numpy as np

from rectvis.compact.packing import NEST_MARGIN, Nesting, pack
from rectvis.compact.refinement import HIGH, LOW, Refinement
from rectvis.compact.walks import FRAME_LINES
from rectvis.shape.directions import EAST, NORTH, SOUTH, WEST
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel

# A record is the lines that its line raises, then these fields. It is known by where they begin.
_PLACE = 0  #: its coordinate so far
_UNMET = 1  #: the orders that have yet to raise it
_LENGTH = 2  #: the items before the fields; an item ~g makes the gap of the next one g, not 1
_FIELDS = 3


def longest_paths(
    refinement: Refinement, direction: Ints, nesting: Nesting, space_size: IntTable
) -> tuple[Ints, Ints]:
    """By line, given its direction: its coordinate in its component. By component: its corner in its
    nest.

    The first spaces are the nests, whose sizes are filled in. The slabs are used up, so that the
    records can take their memory.
    """
    sizes, gap, slabs = refinement
    record = np.zeros(len(direction) + FRAME_LINES * len(nesting.guests), np.int32)
    for orders in (sizes, sizes, *slabs):  # A size takes two items.
        _count_items(orders, record)
    frames = _lay_out(direction, record)
    table = np.zeros(record.max(initial=0) + _FIELDS, np.int32)
    gap_at = np.empty(2 * len(nesting.dart), np.int32)
    while slabs:
        orders = slabs.pop()
        _fill(orders, gap[:0], record, table, gap_at)
    _fill(sizes, gap, record, table, gap_at)
    stack = np.empty(len(record) + 1, np.int32)
    corner = _solve(table, record[len(direction) :], frames, gap_at, stack, nesting, space_size)
    _read_places(table, record)
    return record[: len(direction)], corner


@kernel
def _count_items(orders: IntTable, count: Ints) -> None:
    for order in range(len(orders)):
        count[orders[order, LOW]] += 1


@kernel(in_place=True)
def _lay_out(direction: Ints, record: Ints) -> int:
    """Turn each line's count into its record. Gives where the frames' begin, which come last."""
    vertical = horizontal = 0  # where the records of each kind end so far
    for line in range(len(direction)):
        horizontal += (record[line] + _FIELDS) * (direction[line] & 1)
    for line in range(len(direction)):
        size, upright = record[line] + _FIELDS, direction[line] & 1
        vertical, horizontal = vertical + size * upright, horizontal + size * (1 - upright)
        record[line] = (vertical if upright else horizontal) - _FIELDS
    end = horizontal
    for line in range(len(direction), len(record)):
        end += record[line] + _FIELDS
        record[line] = end - _FIELDS
    return horizontal


@kernel
def _fill(orders: IntTable, gap: Ints, record: Ints, table: Ints, gap_at: Ints) -> None:
    """`gap` is empty if all are 1. `gap_at` is by order of a nest: the item that holds its gap."""
    for order in range(len(orders)):
        low, high = record[orders[order, LOW]], record[orders[order, HIGH]]
        item = low - table[low + _LENGTH] - 1
        table[item] = high
        if len(gap):
            item -= 1
            table[item] = ~gap[order]
            if order < len(gap_at):
                gap_at[order] = item
        table[low + _LENGTH] = low - item
        table[high + _UNMET] += 1


@kernel
def _solve(
    table: Ints,
    frame_record: Ints,
    frames: int,
    gap_at: Ints,
    stack: Ints,
    nesting: Nesting,
    space_size: IntTable,
) -> Ints:
    """Solve one component after another, as a nest's size is known only after its guests."""
    components = len(nesting.guests)
    size, corner = np.empty((components, 2), np.int32), np.empty((components, 2), np.int32)
    for nest in range(len(nesting.start) - 1):
        guests = nesting.guests[nesting.start[nest] : nesting.start[nest + 1]]
        for component in guests:
            frame = FRAME_LINES * component
            stack[0], stack[1] = frame_record[frame + SOUTH], frame_record[frame + EAST]
            table[stack[0] + _PLACE] = table[stack[1] + _PLACE] = -1
            _spread(table, stack, frames)
            size[component, 0] = table[frame_record[frame + NORTH] + _PLACE]
            size[component, 1] = table[frame_record[frame + WEST] + _PLACE]
        width, height = pack(guests, size, corner)
        if nest < len(nesting.dart):
            space_size[nest, 0], space_size[nest, 1] = width + NEST_MARGIN, height + NEST_MARGIN
            for axis in range(2):
                table[gap_at[2 * nest + axis]] = ~space_size[nest, axis]
    return corner


@helper
def _spread(table: Ints, stack: Ints, frames: int) -> None:
    """Settle all that lies beyond the two lines on the stack. A frame's lines take no space."""
    size = 2
    while size:
        size -= 1
        low, gap = stack[size], 1
        here = table[low + _PLACE]
        for item in range(low - table[low + _LENGTH], low):
            high = table[item]
            if high < 0:
                gap = ~high
                continue
            table[high + _PLACE] = max(table[high + _PLACE], here + gap * int(high < frames))
            table[high + _UNMET] -= 1
            stack[size] = high
            size, gap = size + int(table[high + _UNMET] == 0), 1


@kernel(in_place=True)
def _read_places(table: Ints, record: Ints) -> None:
    """Put each line's coordinate in the place of its record."""
    for line in range(len(record)):
        record[line] = table[record[line] + _PLACE]
