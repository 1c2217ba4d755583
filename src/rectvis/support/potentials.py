"""Integer positions of least linear cost under hard and soft difference constraints.

The problem is the dual of a minimum-cost flow, and is solved as one. Picture each node pulled
forwards or backwards: the flow on a constraint is the force that it bears, and a soft one gives way
at its price. Pulls cancel along successive shortest paths, whose potentials are the positions.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Ints, IntTable, Longs
from rectvis.support.kernel import helper, kernel

LOW, HIGH, GAP, PRICE = range(4)
"""The columns of a table of *separations*.

Each row asks that node HIGH lie at least GAP beyond node LOW, and charges PRICE for each unit
that is missing. The gap may be negative, and the rows may form cycles.
"""

HARD = 2**30
"""The price of a separation that must be met."""
NO_LIMIT = 2**62

_EXHAUSTED = -1


class _Arcs(NamedTuple):
    """The residual network. Each separation is an arc and its reverse; one with capacity is met."""

    start: Ints  #: by node, and one more: its run of arcs
    target: Ints
    gap: Ints
    reverse: Ints
    capacity: Longs
    of_row: Ints  #: by separation: its arc from LOW to HIGH


class _Search(NamedTuple):
    """Dijkstra's search, where the length of an arc is its slack."""

    visit: Ints  #: by node: the last search that met it, or `_EXHAUSTED`
    distance: Ints  #: by node
    via: Ints  #: by node: the arc by which it was met
    reached: Ints  #: the nodes whose distance is final, nearest first
    pending: Ints  #: the other nodes that were met


@helper
def separate(rows: IntTable, count: int, low: int, high: int, gap: int, price: int) -> int:
    """Add a separation to a table that has `count` so far. Gives the new count."""
    rows[count, LOW], rows[count, HIGH] = low, high
    rows[count, GAP], rows[count, PRICE] = gap, price
    return count + 1


@kernel
def minimize(rows: IntTable, pull: Longs, place: Ints, most_steps: int) -> Ints:
    """Move `place`, which meets the hard separations, to where the cost is least.

    The cost is the price of what is missed, less `pull` times `place`. The higher nodes move
    first, and forwards only. The hard separations stay met even if the steps run out.

    Gives the flow on each separation, up to `HARD`. What no flow could cancel is left in `pull`.
    """
    arcs = _network(rows, pull, place)
    _, target, _, reverse, capacity, of_row = arcs
    work = np.zeros((5, len(pull)), np.int32)
    search = _Search(work[0], work[1], work[2], work[3], work[4])
    via = search.via
    searches = steps = 0
    for source in range(len(pull) - 1, -1, -1):
        while pull[source] > 0 and search.visit[source] != _EXHAUSTED and steps < most_steps:
            searches += 1
            found = _move_up(arcs, search, place, pull, source, searches)
            if found < 0:
                break
            steps += found
            sink = node = search.reached[found]
            force = min(pull[source], -pull[sink])
            while node != source:
                force = min(force, capacity[via[node]])
                node = target[reverse[via[node]]]
            pull[source] -= force
            pull[sink] += force
            while sink != source:
                capacity[via[sink]] -= force
                capacity[reverse[via[sink]]] += force
                sink = target[reverse[via[sink]]]
    flow = np.empty(len(rows), np.int32)
    for row in range(len(rows)):
        flow[row] = min(capacity[reverse[of_row[row]]], HARD)
    return flow


@helper
def _network(rows: IntTable, pull: Longs, place: Ints) -> _Arcs:
    """A soft separation that is missed has given way, so it pushes its two nodes apart."""
    start = np.zeros(len(pull) + 1, np.int32)
    for row in range(len(rows)):
        start[rows[row, LOW]] += 1
        start[rows[row, HIGH]] += 1
    for node in range(len(pull)):
        start[node + 1] += start[node]
    columns = np.empty((4, 2 * len(rows)), np.int32)
    target, gap, reverse, of_row = columns[0], columns[1], columns[2], columns[3]
    capacity = np.empty(2 * len(rows), np.int64)
    for row in range(len(rows)):
        low, high, price = rows[row, LOW], rows[row, HIGH], int(rows[row, PRICE])
        start[low] -= 1
        arc = of_row[row] = start[low]
        start[high] -= 1
        back = start[high]
        target[arc], gap[arc], reverse[arc] = high, rows[row, GAP], back
        target[back], gap[back], reverse[back] = low, -rows[row, GAP], arc
        borne = price if place[high] < place[low] + rows[row, GAP] else 0
        capacity[arc], capacity[back] = NO_LIMIT if price == HARD else price - borne, borne
        pull[high] += borne
        pull[low] -= borne
    return _Arcs(start, target, gap, reverse, capacity, of_row)


@helper
def _move_up(
    arcs: _Arcs, search: _Search, place: Ints, pull: Longs, source: int, visit: int
) -> int:
    """Move a node, and all that it drives before it, until it meets one that is pulled back.

    Gives the place of that one in `search.reached`, or -1 if there is none.
    """
    start, target, gap, _, capacity, _ = arcs
    met, distance, via, reached, pending = search
    met[source], distance[source], reached[0] = visit, 0, source
    level = done = waiting = 0
    size = 1
    while pull[reached[done]] >= 0:
        here = reached[done]
        done += 1
        for arc in range(start[here], start[here + 1]):
            node = target[arc]
            if capacity[arc] > 0 and met[node] != _EXHAUSTED:
                far = level + place[node] - place[here] - gap[arc]
                if met[node] != visit or far < distance[node]:
                    if far == level:
                        reached[size] = node
                        size += 1
                    elif met[node] != visit:
                        pending[waiting] = node
                        waiting += 1
                    met[node], distance[node], via[node] = visit, far, arc
        if done == size:
            level, size, waiting = _next_level(distance, reached, pending, level, size, waiting)
        if done == size:
            for at in range(size):
                met[reached[at]] = _EXHAUSTED
            return -1
    for at in range(done if level else 0):
        place[reached[at]] += level - distance[reached[at]]
    return done


@helper
def _next_level(
    distance: Ints, reached: Ints, pending: Ints, level: int, size: int, waiting: int
) -> tuple[int, int, int]:
    """Move the nearest of the pending nodes to `reached`. Gives the three numbers anew."""
    nearest = HARD
    for at in range(waiting):
        if level < distance[pending[at]] < nearest:
            nearest = distance[pending[at]]
    kept = 0
    for at in range(waiting):
        if distance[pending[at]] == nearest:
            reached[size] = pending[at]
            size += 1
        elif distance[pending[at]] > nearest:
            pending[kept] = pending[at]
            kept += 1
    return nearest, size, kept
