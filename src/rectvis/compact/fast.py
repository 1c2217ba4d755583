"""Fast compaction: every line as far left or down as a refinement of the faces allows.

Longest paths are chains of cache misses, so all that they read of a line is in one *record*, and
the records of each axis lie together in one table.
"""

from __future__ import annotations

import numpy as np

from rectvis.compact.lines import lines_of
from rectvis.compact.packing import Nesting, pack
from rectvis.compact.points import layout_of
from rectvis.compact.problem import Problem
from rectvis.compact.refinement import Refinement, refinement_of
from rectvis.compact.sizes import end_label_moves, slide_end_labels
from rectvis.compact.walks import FRAME_LINES
from rectvis.model.layout import Layout
from rectvis.model.shape import EAST, NORTH, SOUTH, WEST
from rectvis.support.arrays import Ints, IntTable, ints
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import GAP, HIGH, LOW

# A record is the lines that its line raises, then these fields. It is known by where they begin.
_PLACE = 0  #: its coordinate so far
_UNMET = 1  #: the orders that have yet to raise it
_LENGTH = 2  #: the items before the fields; an item ~g makes the gap of the next one g, not 1
_FIELDS = 3


def fast_layout(problem: Problem) -> Layout:
    """A drawing of the problem's own shape, in linear time."""
    lines = lines_of(problem)
    refinement, moves = refinement_of(problem, lines), end_label_moves(problem, lines)
    embedding, _, _, _, _, spaces, nesting, lone_labels = problem
    # Memory is at its peak here, and to touch more of it is slow.
    lines = lines._replace(side=ints([]), run=ints([]))
    del problem
    coordinate, corner = longest_paths(refinement, lines.direction, nesting, spaces.size)
    del refinement
    slide_end_labels(moves, coordinate)
    return layout_of(embedding, spaces, lone_labels, lines, coordinate, nesting, corner)


def longest_paths(
    refinement: Refinement, direction: Ints, nesting: Nesting, space_size: IntTable
) -> tuple[Ints, IntTable]:
    """By line: its coordinate in its component. By component: its corner in its nest.

    The first spaces are the nests, whose sizes are filled in. The slabs are used up, so that the
    records can take their memory.
    """
    rooms, boxes, slabs = refinement
    record = np.zeros(len(direction) + FRAME_LINES * len(nesting.guests), np.int32)
    for orders in (rooms, boxes, *slabs):
        _count_items(orders, record)
    frames = _lay_out(direction, record)
    table = np.zeros(record.max(initial=0) + _FIELDS, np.int32)
    gap_at = np.empty(2 * len(nesting.dart), np.int32)
    while slabs:
        _fill(slabs.pop(), record, table, gap_at[:0])
    _fill(boxes, record, table, gap_at[:0])
    _fill(rooms, record, table, gap_at)
    stack = np.empty(len(record) + 1, np.int32)
    corner = _solve(table, record[len(direction) :], frames, gap_at, stack, nesting, space_size)
    _read_places(table, record)
    return record[: len(direction)], corner


@kernel
def _count_items(orders: IntTable, count: Ints) -> None:
    items = 2 if orders.shape[1] > GAP else 1
    for order in range(len(orders)):
        count[orders[order, LOW]] += items


@kernel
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
def _fill(orders: IntTable, record: Ints, table: Ints, gap_at: Ints) -> None:
    """`gap_at` is by order of a nest: the item that holds its gap."""
    for order in range(len(orders)):
        low, high = record[orders[order, LOW]], record[orders[order, HIGH]]
        item = low - table[low + _LENGTH] - 1
        table[item] = high
        if orders.shape[1] > GAP:
            item -= 1
            table[item] = ~orders[order, GAP]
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
) -> IntTable:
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
            space_size[nest, 0], space_size[nest, 1] = width, height
            for axis in range(2):
                table[gap_at[2 * nest + axis]] -= space_size[nest, axis]  # It is ~gap.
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


@kernel
def _read_places(table: Ints, record: Ints) -> None:
    """Put each line's coordinate in the place of its record."""
    for line in range(len(record)):
        record[line] = table[record[line] + _PLACE]
