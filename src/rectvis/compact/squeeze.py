"""Compaction along one axis while the other is held still.

Lines keep their order wherever they see each other along the axis, and are otherwise free.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.compact import forces
from rectvis.compact.draft import Draft, ends_of, length_costs, placed_along
from rectvis.compact.forces import Orders
from rectvis.compact.wishes import Wish
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import kernel

Wishes = Callable[[Draft, Orders], list[Wish]]
"""Given a draft and its orders between lines on one axis."""

MOST_STEPS = 30_000_000
"""Of one squeeze. Only drawings far above `TIGHT_UP_TO` need more, and they stay a little loose."""


class _Axis(NamedTuple):
    """Nodes are a margin, the lines on the axis in the order of their coordinates, and a margin."""

    lines: Ints  #: by node, less the margins
    node: Ints  #: by line; 0 if it is not on the axis
    orders: Orders  #: between nodes


def settle(draft: Draft, axis: int, passes: int, wishes: Wishes | None = None) -> Draft:
    """Squeeze along both axes in turn, beginning with this one."""
    for done in range(passes):
        draft = _squeeze(draft, (axis + done) & 1, wishes)
    return draft


def clearances(draft: Draft, axis: int) -> tuple[Ints, Ints]:
    """By line on the axis: the least space that there must be before it, and after it."""
    lines, node, orders = _axis(draft, axis)
    before, after = forces.clearances(orders, len(lines) + 2)
    return before[node] - 1, after[node] - 1


def _squeeze(draft: Draft, axis: int, wishes: Wishes | None) -> Draft:
    lines, node, orders = _axis(draft, axis)
    strength = np.full(len(orders.low), forces.RIGID, np.int32)
    for wished, price in wishes(draft, _between_lines(orders, lines)) if wishes else ():
        orders = _with(orders, wished, node)
        strength = np.append(strength, np.full(len(orders.low) - len(strength), price, np.int32))
    along = np.flatnonzero(placed_along(draft, 1 - axis))
    inwards = length_costs(draft)[along] * (1 - (draft.lines.heading[along] & 2))
    pull = np.bincount(node[draft.lines.tail[along]], inwards, len(lines) + 2)
    pull -= np.bincount(node[draft.lines.head[along]], inwards, len(lines) + 2)
    pull[0], pull[-1] = draft.goal.pressure[axis], -draft.goal.pressure[axis]

    place = forces.balanced(orders, strength, ints(pull), MOST_STEPS)[1:-1]
    coordinate = draft.coordinate.copy()
    coordinate[lines] = place - place.min()
    return draft._replace(coordinate=coordinate)


def _axis(draft: Draft, axis: int) -> _Axis:
    coordinate = draft.coordinate
    lines = np.flatnonzero(placed_along(draft, axis))
    lines = lines[np.argsort(coordinate[lines], kind="stable")]
    node = np.zeros(len(coordinate), np.int32)
    node[lines] = np.arange(1, len(lines) + 1)

    # Only the rows in which some line ends matter.
    across = np.flatnonzero(placed_along(draft, 1 - axis))
    across = across[np.argsort(coordinate[across])]
    row = np.zeros(len(coordinate), np.int32)
    row[across[1:]] = np.cumsum(coordinate[across[1:]] > coordinate[across[:-1]])
    first, last = ends_of(draft, lines)
    low, high = np.empty((2, 4 * len(lines)), np.int32)
    count = _look_back(row[first], row[last], np.zeros(row[across[-1]] + 1, np.int32), low, high)
    orders = _with(Orders(low[:count], high[:count], np.ones(count, np.int32)), draft.boxes, node)
    if len(draft.plan.rooms.dart):
        orders = _with(orders, _room_sizes(draft, axis), node)
    return _Axis(ints(lines), node, orders)


@kernel(in_place=True, work=lambda first, *_: 50 * len(first))
def _look_back(first: Ints, last: Ints, latest: Ints, low: Ints, high: Ints) -> int:
    """Pair each node with those that it sees behind it, between its first and last row.

    A line splits one stretch of `latest` at most, which bounds the number of pairs.
    """
    count = 0
    for node in range(1, len(first) + 2):
        margin = node > len(first)
        seen = -1
        for row in range(len(latest)) if margin else range(first[node - 1], last[node - 1] + 1):
            if latest[row] != seen:
                seen = low[count] = latest[row]
                high[count] = node
                count += 1
            latest[row] = node
    return count


def _room_sizes(draft: Draft, axis: int) -> Orders:
    lines, size = draft.lines, draft.plan.rooms.size
    wall = lines.first_run[-1] + 3 * np.arange(len(size))
    wall += (lines.heading[wall] ^ axis) & 1
    return Orders(*ends_of(draft, wall), size[:, axis])


def _between_lines(orders: Orders, lines: Ints) -> Orders:
    inner = (orders.low > 0) & (orders.high <= len(lines))
    return Orders(lines[orders.low[inner] - 1], lines[orders.high[inner] - 1], orders.gap[inner])


def _with(orders: Orders, between_lines: Orders, node: Ints) -> Orders:
    """Add those orders between lines that are on the axis."""
    low, high = node[between_lines.low], node[between_lines.high]
    kept = (low > 0) & (high > 0)
    more = low[kept], high[kept], between_lines.gap[kept]
    return Orders(*(np.concatenate(pair) for pair in zip(orders, more, strict=True)))
