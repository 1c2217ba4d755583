"""Compaction along one axis while the other is held still.

GridLines keep their order wherever they see each other along the axis, and are otherwise free.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate, ends_of, length_costs, placed_along
from rectvis.compact.soft import Wish
from rectvis.support import potentials
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import kernel
from rectvis.support.potentials import Separations

Wishes = Callable[[Candidate, Separations], list[Wish]]
"""Given a candidate and its orders between lines on one axis."""

MOST_STEPS = 30_000_000
"""Of one squeeze. Only drawings far above `TIGHT_UP_TO` need more, and they stay a little loose."""


class _Axis(NamedTuple):
    """Nodes are a margin, the lines on the axis in the order of their coordinates, and a margin."""

    lines: Ints  #: by node, less the margins
    node: Ints  #: by line; 0 if it is not on the axis
    orders: Separations  #: between nodes


def compacted(
    candidate: Candidate, axis: int, passes: int, wishes: Wishes | None = None
) -> Candidate:
    """Squeeze along both axes in turn, beginning with this one."""
    for done in range(passes):
        candidate = _squeeze(candidate, (axis + done) & 1, wishes)
    return candidate


def clearances(candidate: Candidate, axis: int) -> tuple[Ints, Ints]:
    """By line on the axis: the least space that there must be before it, and after it."""
    lines, node, orders = _axis(candidate, axis)
    before, after = potentials.clearances(orders, len(lines) + 2)
    return before[node] - 1, after[node] - 1


def _squeeze(candidate: Candidate, axis: int, wishes: Wishes | None) -> Candidate:
    lines, node, orders = _axis(candidate, axis)
    strength = np.full(len(orders.low), potentials.RIGID, np.int32)
    for wished, price in wishes(candidate, _between_lines(orders, lines)) if wishes else ():
        orders = _with(orders, wished, node)
        strength = np.append(strength, np.full(len(orders.low) - len(strength), price, np.int32))
    along = np.flatnonzero(placed_along(candidate, 1 - axis))
    inwards = length_costs(candidate)[along] * (1 - (candidate.lines.direction[along] & 2))
    pull = np.bincount(node[candidate.lines.tail[along]], inwards, len(lines) + 2)
    pull -= np.bincount(node[candidate.lines.head[along]], inwards, len(lines) + 2)
    pull[0], pull[-1] = candidate.objective.pressure[axis], -candidate.objective.pressure[axis]

    place = potentials.cheapest_potentials(orders, strength, ints(pull), MOST_STEPS)[1:-1]
    coordinate = candidate.coordinate.copy()
    coordinate[lines] = place - place.min()
    return candidate._replace(coordinate=coordinate)


def _axis(candidate: Candidate, axis: int) -> _Axis:
    coordinate = candidate.coordinate
    lines = np.flatnonzero(placed_along(candidate, axis))
    lines = lines[np.argsort(coordinate[lines], kind="stable")]
    node = np.zeros(len(coordinate), np.int32)
    node[lines] = np.arange(1, len(lines) + 1)

    # Only the rows in which some line ends matter.
    across = np.flatnonzero(placed_along(candidate, 1 - axis))
    across = across[np.argsort(coordinate[across])]
    row = np.zeros(len(coordinate), np.int32)
    row[across[1:]] = np.cumsum(coordinate[across[1:]] > coordinate[across[:-1]])
    first, last = ends_of(candidate, lines)
    low, high = np.empty((2, 4 * len(lines)), np.int32)
    count = _look_back(row[first], row[last], np.zeros(row[across[-1]] + 1, np.int32), low, high)
    orders = _with(
        Separations(low[:count], high[:count], np.ones(count, np.int32)), candidate.boxes, node
    )
    if len(candidate.problem.spaces.dart):
        orders = _with(orders, _space_sizes(candidate, axis), node)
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


def _space_sizes(candidate: Candidate, axis: int) -> Separations:
    lines, size = candidate.lines, candidate.problem.spaces.size
    wall = lines.first_run[-1] + 3 * np.arange(len(size))
    wall += (lines.direction[wall] ^ axis) & 1
    return Separations(*ends_of(candidate, wall), size[:, axis])


def _between_lines(orders: Separations, lines: Ints) -> Separations:
    inner = (orders.low > 0) & (orders.high <= len(lines))
    return Separations(
        lines[orders.low[inner] - 1], lines[orders.high[inner] - 1], orders.gap[inner]
    )


def _with(orders: Separations, between_lines: Separations, node: Ints) -> Separations:
    """Add those orders between lines that are on the axis."""
    low, high = node[between_lines.low], node[between_lines.high]
    kept = (low > 0) & (high > 0)
    more = low[kept], high[kept], between_lines.gap[kept]
    return Separations(*(np.concatenate(pair) for pair in zip(orders, more, strict=True)))
