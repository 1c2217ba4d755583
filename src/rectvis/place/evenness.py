"""Orders that may be missed at a price, and that share slack out evenly."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints, ints
from rectvis.place.dissect import Orders
from rectvis.place.draft import Draft, lengths

OFF_CENTRE_COST = 7
"""Per unit by which an edge's end misses its even share of a side. Too low to stretch a box."""
OFF_MIDDLE_COST = 1
"""Per unit by which a room misses the middle of its run."""
SHORT_RUNS = 2, 3, 5, 9
"""A unit of a run costs one less for each of these lengths that it is short of."""


def wishes(draft: Draft, axis: int) -> tuple[Orders, Ints]:
    """The orders, for both axes, and the price of each."""
    kinds = [(_even_ends(draft), OFF_CENTRE_COST), (_central_rooms(draft), OFF_MIDDLE_COST)]
    runs = np.arange(draft.lines.first_run[0], draft.lines.first_run[-1])
    low, high = _ends(draft, runs)
    kinds += [(Orders(low, high, np.full_like(low, length)), 1) for length in SHORT_RUNS]
    low, high, gap = (
        np.concatenate(column) for column in zip(*(kind for kind, _ in kinds), strict=True)
    )
    price = np.concatenate([np.full_like(kind.low, price) for kind, price in kinds])
    kept = draft.lines.heading[low] & 1 != axis
    return Orders(low[kept], high[kept], ints(gap[kept])), price[kept]


def _ends(draft: Draft, line: Ints) -> tuple[Ints, Ints]:
    """The lines on which these lines end, the lower first."""
    tail, head = draft.lines.tail[line], draft.lines.head[line]
    forwards = draft.lines.heading[line] < 2
    return np.where(forwards, tail, head), np.where(forwards, head, tail)


def _even_ends(draft: Draft) -> Orders:
    """Share each side evenly between its corners and the edges that end on it."""
    lines = draft.lines
    first, last = lines.first_run[:-1], lines.first_run[1:] - 1
    side = np.append(lines.tail[first], lines.head[last])
    used = np.flatnonzero(ends := np.bincount(side))
    line = np.concatenate([first, last, lines.tail[used], lines.head[used]])
    side = np.concatenate([side, used, used])
    order = np.lexsort((draft.coordinate[line], side))
    line, side = line[order], side[order]
    at = np.flatnonzero(side[:-1] == side[1:])
    return Orders(line[at], line[at + 1], lengths(draft)[side[at]] // (ends[side[at]] + 1))


def _central_rooms(draft: Draft) -> Orders:
    lines = draft.lines
    top = lines.first_run[-1] + 1 + 3 * np.arange(len(draft.plan.rooms.dart))
    floor, length = lines.tail[top - 1], lengths(draft)
    (begin, end), (near, far) = _ends(draft, floor), _ends(draft, top)
    spare = (length[floor] - length[top]) // 2
    return Orders(np.append(begin, far), np.append(near, end), np.append(spare, spare))
