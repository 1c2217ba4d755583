"""Where horizontal segments meet vertical ones, in time (n + meetings) log n."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Flags, Ints, IntTable, ints
from rectvis.support.kernel import helper, kernel

# What happens at one x, in this order. Looking down comes last, so it looks just right of x.
OPEN, CROSS, CLOSE, LOOK_DOWN = range(4)
SEGMENT_BITS = 29


class Swept(NamedTuple):
    meetings: IntTable  #: pairs of a horizontal and a vertical segment that share a point
    below: Ints  #: by horizontal segment: the next one down, just right of its left end, or -1


class _Levels(NamedTuple):
    """*Levels* number the heights of horizontal segments from 1. By segment:"""

    under: Ints  #: the highest level that is below all of it
    top: Ints  #: the highest level that is not above it


def sweep(low: Ints, high: Ints, follows: Ints, most: int) -> Swept:
    """Sweep from left to right over segments of which no two parallel ones touch.

    `low` and `high` are their ends, with no negative coordinate. A segment's meeting with the
    one that `follows` it is left out. The sweep stops at `most` meetings.
    """
    flat = low[:, 1] == high[:, 1]
    across, upright = np.flatnonzero(flat), np.flatnonzero(~flat)
    heights = np.unique(low[across, 1])
    levels = _Levels(
        ints(np.searchsorted(heights, low[:, 1])),
        ints(np.searchsorted(heights, high[:, 1], "right")),
    )
    stages = (OPEN, low, across), (CROSS, low, upright), (CLOSE, high, across)
    keys = np.concatenate(
        [
            ((4 * end[segments, 0].astype(np.int64) + stage) << SEGMENT_BITS) + segments
            for stage, end, segments in (*stages, (LOOK_DOWN, low, across))
        ]
    )
    keys.sort()
    events = ints(keys & ((4 << SEGMENT_BITS) - 1))
    swept = Swept(np.empty((most, 2), np.int32), np.full(len(low), -1, np.int32))
    count = _sweep(events, levels, follows, 1 << (len(heights) + 1).bit_length(), swept)
    return swept._replace(meetings=swept.meetings[:count])


@kernel
def _sweep(events: Ints, levels: _Levels, follows: Ints, size: int, swept: Swept) -> int:
    # A binary tree over the levels says where the sweep line meets a segment. The lowest and
    # highest levels are always marked, so every search ends.
    marked = np.zeros(2 * size, np.bool_)
    segment_at = np.full(size, -1, np.int32)
    _mark(marked, size)
    _mark(marked, 2 * size - 1)
    count = 0
    for event in events:
        stage, segment = event >> SEGMENT_BITS, event & ((1 << SEGMENT_BITS) - 1)
        top = int(levels.top[segment])
        if stage == OPEN:
            segment_at[top] = segment
            _mark(marked, size + top)
        elif stage == CLOSE:
            _unmark(marked, size + top)
        elif stage == LOOK_DOWN:
            swept.below[segment] = segment_at[_nearest(marked, top, 0)]
        else:
            level = _nearest(marked, int(levels.under[segment]), 1)
            while level <= top:
                met = segment_at[level]
                if follows[met] != segment and follows[segment] != met:
                    if count == len(swept.meetings):
                        return count
                    swept.meetings[count, 0], swept.meetings[count, 1] = met, segment
                    count += 1
                level = _nearest(marked, level, 1)
    return count


@helper
def _mark(marked: Flags, node: int) -> None:
    while not marked[node]:
        marked[node] = True
        node >>= 1


@helper
def _unmark(marked: Flags, node: int) -> None:
    marked[node] = False
    while not marked[node ^ 1]:
        node >>= 1
        marked[node] = False


@helper
def _nearest(marked: Flags, level: int, upwards: int) -> int:
    """The next marked level above this one, or below it."""
    size = len(marked) // 2
    node = size + level
    while node & 1 == upwards or not marked[node ^ 1]:
        node >>= 1
    node ^= 1
    while node < size:
        node = 2 * node + 1 - upwards
        if not marked[node]:
            node ^= 1
    return node - size
