"""Compaction along one axis while the other is held still, as the dual of a minimum-cost flow.

Lines keep their order wherever they see each other along the axis, and are otherwise free.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Flags, Ints, ints, owners, starts_of
from rectvis.place.dissect import Orders
from rectvis.place.draft import Draft, length_costs, lengths, placed_along
from rectvis.shape.network import Arcs, cheapest_flow

OFF_CENTRE_COST = 7
"""Per unit by which an edge's end misses its even share of a side. Too low to stretch a box."""


def settle(draft: Draft, axis: int, passes: int, *, centre: bool = False) -> Draft:
    """Squeeze along both axes in turn, beginning with this one."""
    for done in range(passes):
        draft = _squeeze(draft, (axis + done) & 1, centre)
    return draft


def clearances(draft: Draft, axis: int) -> tuple[Ints, Ints]:
    """By line: the least space that there must be before it, and after it."""
    low, high, gap = _required(draft, axis, placed_along(draft, axis))
    count = len(draft.coordinate)
    return _least(Orders(low, high, gap), count), _least(Orders(high, low, gap), count)


def _squeeze(draft: Draft, axis: int, centre: bool) -> Draft:
    """Each order is an arc, and the flow on it is the force that it bears."""
    moves = placed_along(draft, axis)
    moving = np.flatnonzero(moves)
    node, count = np.cumsum(moves, dtype=np.int32) - 1, len(moving) + 2
    supply = _pulls(draft, axis, node, count)
    required = _between_margins(_renumbered(_required(draft, axis, moves), node), count)
    wished = _renumbered(_even_ends(draft, moves), node) if centre else Orders(*ints([[], [], []]))
    low, high, gap = _joined(required, wished)
    strength = np.full(len(low), OFF_CENTRE_COST, np.int32)
    strength[: len(required.low)] = np.abs(supply).sum() + OFF_CENTRE_COST * len(wished.low)
    (force,) = cheapest_flow(supply, Arcs(low, high, strength, -gap))

    # The best positions are those that meet every order that does not give way, and leave no
    # slack in one that bears a force. Midway between the extremes, slack is shared evenly.
    met, taut = force < strength, force > 0
    best = _joined(Orders(low[met], high[met], gap[met]), Orders(high[taut], low[taut], -gap[taut]))
    place = (_least(best, count) - _least(Orders(best.high, best.low, best.gap), count))[:-2] >> 1
    coordinate = draft.coordinate.copy()
    coordinate[moving] = place - place.min()
    return draft._replace(coordinate=coordinate)


def _pulls(draft: Draft, axis: int, node: Ints, count: int) -> Ints:
    """By node: what is gained by moving it one unit forwards. The last two are the margins."""
    lines = draft.lines
    along = placed_along(draft, 1 - axis)
    pull = length_costs(draft)[along] * (1 - (lines.heading[along] & 2))
    total = np.bincount(node[lines.tail[along]], pull, count)
    total -= np.bincount(node[lines.head[along]], pull, count)
    total[-2:] = draft.goal.pressure[axis], -draft.goal.pressure[axis]
    return ints(total)


def _required(draft: Draft, axis: int, moves: Flags) -> Orders:
    boxes = Orders(*(column[moves[draft.boxes.low]] for column in draft.boxes))
    orders = [_in_sight(draft, ints(np.flatnonzero(moves))), boxes]
    if len(size := draft.plan.rooms.size):
        lines = draft.lines
        wall = lines.first_run[-1] + 3 * np.arange(len(size))
        wall += (lines.heading[wall] ^ axis) & 1
        wall, gap = wall[draft.present[wall]], size[draft.present[wall], axis]
        ends, backwards = np.array([lines.tail[wall], lines.head[wall]]), lines.heading[wall] >= 2
        orders.append(Orders(*np.where(backwards, ends[::-1], ends), gap))
    return _joined(*orders)


def _in_sight(draft: Draft, moving: Ints) -> Orders:
    """An order for each two lines that are neighbours in some row on which a line ends."""
    coordinate, lines = draft.coordinate, draft.lines
    moving = moving[np.argsort(coordinate[moving], kind="stable")]
    ends = np.array([coordinate[lines.tail[moving]], coordinate[lines.head[moving]]])
    first, last = np.sort((np.cumsum(np.bincount(ends.ravel()) > 0))[ends], axis=0)
    start = starts_of(last - first + 1)
    line = owners(start)
    row = np.arange(len(line)) + (first - start[:-1])[line]
    row, line = np.divmod(np.sort(row * len(moving) + line), len(moving))
    pairs = np.sort((line[:-1] * len(moving) + line[1:])[row[:-1] == row[1:]])
    low, high = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(moving))
    return Orders(moving[low], moving[high], np.ones(len(low), np.int32))


def _even_ends(draft: Draft, moves: Flags) -> Orders:
    """Orders that share each side evenly between its corners and the edges that end on it."""
    lines = draft.lines
    first, last = lines.first_run[:-1], lines.first_run[1:] - 1
    run, side = np.append(first, last), np.append(lines.tail[first], lines.head[last])
    run, side = run[moves[run]], side[moves[run]]
    used = np.flatnonzero(ends := np.bincount(side))
    line = np.concatenate([run, lines.tail[used], lines.head[used]])
    side = np.concatenate([side, used, used])
    order = np.lexsort((draft.coordinate[line], side))
    line, side = ints(line[order]), side[order]
    at = np.flatnonzero(side[:-1] == side[1:])
    return Orders(line[at], line[at + 1], ints(lengths(draft)[side[at]] // (ends[side[at]] + 1)))


def _between_margins(orders: Orders, count: int) -> Orders:
    """Add orders that keep all nodes between the last two."""
    first, last = (
        ints(np.flatnonzero(np.bincount(ends, minlength=count - 2) == 0))
        for ends in (orders.high, orders.low)
    )
    return _joined(
        orders,
        Orders(np.full_like(first, count - 2), first, np.zeros_like(first)),
        Orders(last, np.full_like(last, count - 1), np.zeros_like(last)),
    )


def _renumbered(orders: Orders, node: Ints) -> Orders:
    return Orders(node[orders.low], node[orders.high], orders.gap)


def _joined(*orders: Orders) -> Orders:
    return Orders(*(np.concatenate(column) for column in zip(*orders, strict=True)))


def _least(orders: Orders, count: int) -> Ints:
    """The least solution that is nowhere negative, by Bellman and Ford's method."""
    low, high, gap = (column.astype(np.intp) for column in orders)
    place = np.zeros(count, np.intp)
    total = -1
    while total < (total := int(place.sum())):
        for _ in range(4):
            np.maximum.at(place, high, place[low] + gap)
    return ints(place)
