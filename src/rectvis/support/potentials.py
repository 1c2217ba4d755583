"""The cheapest positions on one axis under orders between them: a minimum-cost flow's potentials.

Each node is pulled forwards or backwards, and the flow on an order is the force that it bears.
Pulls are cancelled along successive shortest paths. With all nodes as far back as they can be, and
the foremost taken first, these paths are a few arcs long. On such networks that is many times
quicker than OR-Tools' cost scaling, which also gives no potentials.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel

RIGID = 2**30
"""The strength of an order that must be met."""


class Separations(NamedTuple):
    """Each says that the position of `high` is at least that of `low` plus `gap`."""

    low: Ints
    high: Ints
    gap: Ints


class _Arcs(NamedTuple):
    """Arc 2i is order i, and arc 2i + 1 its reverse. An arc with capacity left must be met."""

    first: Ints  #: by node: an arc that leaves it, or -1
    following: Ints  #: by arc: another that leaves the same node, or -1
    target: Ints
    gap: Ints
    capacity: Ints


class _Search(NamedTuple):
    """Dijkstra's search, where the length of an arc is its slack."""

    visit: Ints  #: by node: the last search that met it
    distance: Ints  #: by node
    via: Ints  #: by node: the arc by which it was met
    reached: Ints  #: the nodes whose distance is final, nearest first
    pending: Ints  #: the other nodes that were met


def cheapest_potentials(orders: Separations, strength: Ints, pull: Ints, most_steps: int) -> Ints:
    """Positions that gain most from the pulls, less `strength` for each unit an order is missed by.

    Every rigid order must lead from a lower node to a higher. If the steps run out, the
    positions still meet all rigid orders.
    """
    low, high, gap = orders
    by_low = np.argsort(low, kind="stable")
    low, high, gap, strength = low[by_low], high[by_low], gap[by_low], strength[by_low]
    first, following = np.full(len(pull), -1, np.int32), np.empty(2 * len(low), np.int32)
    target, gaps, capacity = np.zeros((3, len(low), 2), np.int32)
    target[:, 0], target[:, 1], gaps[:, 0], gaps[:, 1] = high, low, gap, -gap
    capacity[:, 0] = strength
    arcs = _Arcs(first, following, target.ravel(), gaps.ravel(), capacity.ravel())
    place = np.zeros(len(pull), np.int32)
    _balance(arcs, _Search(*np.zeros((5, len(pull)), np.int32)), place, pull.copy(), most_steps)
    return place


def clearances(orders: Separations, count: int) -> tuple[Ints, Ints]:
    """By node: the longest path that ends in it, and the longest that begins there."""
    by_low = np.argsort(orders.low, kind="stable")
    before, after = np.zeros((2, count), np.int32)
    _longest_both_ways(Separations(*(column[by_low] for column in orders)), before, after)
    return before, after


@kernel(in_place=True)
def _longest_both_ways(orders: Separations, before: Ints, after: Ints) -> None:
    low, high, gap = orders
    for order in range(len(low)):
        if before[high[order]] < before[low[order]] + gap[order]:
            before[high[order]] = before[low[order]] + gap[order]
    for order in range(len(low) - 1, -1, -1):
        if after[low[order]] < after[high[order]] + gap[order]:
            after[low[order]] = after[high[order]] + gap[order]


@kernel(in_place=True, work=lambda arcs, *_: 10 * len(arcs.target))
def _balance(arcs: _Arcs, search: _Search, place: Ints, pull: Ints, most_steps: int) -> None:
    _prepare(arcs, place, pull)
    _, _, target, _, capacity = arcs
    via = search.via
    searches = steps = 0
    for source in range(len(pull) - 1, -1, -1):
        while pull[source] > 0 and steps < most_steps:
            searches += 1
            reached = _move_up(arcs, search, place, pull, source, searches)
            steps += reached
            sink = node = search.reached[reached]
            force = min(pull[source], -pull[sink])
            while node != source:
                if capacity[via[node]] < force:
                    force = capacity[via[node]]
                node = target[via[node] ^ 1]
            pull[source] -= force
            pull[sink] += force
            while sink != source:
                capacity[via[sink]] -= force
                capacity[via[sink] ^ 1] += force
                sink = target[via[sink] ^ 1]


@helper
def _prepare(arcs: _Arcs, place: Ints, pull: Ints) -> None:
    """Link the arcs, move nodes forwards to meet rigid orders, and let the missed ones give way."""
    first, following, target, gap, capacity = arcs
    for arc in range(0, len(target), 2):
        high, low = target[arc], target[arc + 1]
        following[arc], following[arc + 1] = first[low], first[high]
        first[low], first[high] = arc, arc + 1
        if place[high] < place[low] + gap[arc] and capacity[arc] == RIGID:
            place[high] = place[low] + gap[arc]
    for arc in range(0, len(target), 2):
        if capacity[arc] < RIGID and place[target[arc]] < place[target[arc + 1]] + gap[arc]:
            pull[target[arc]] += capacity[arc]
            pull[target[arc + 1]] -= capacity[arc]
            capacity[arc], capacity[arc + 1] = 0, capacity[arc]


@helper
def _move_up(arcs: _Arcs, search: _Search, place: Ints, pull: Ints, source: int, visit: int) -> int:
    """Move a node, and all that it drives before it, until it meets one that is pulled back.

    Gives the place of that one in `search.reached`.
    """
    first, following, target, gap, capacity = arcs
    met, distance, via, reached, pending = search
    met[source], distance[source], reached[0] = visit, 0, source
    level = done = waiting = 0
    size = 1
    while pull[reached[done]] >= 0:
        arc, offset = first[reached[done]], level - place[reached[done]]
        done += 1
        while arc >= 0:
            if capacity[arc] > 0:
                node = target[arc]
                far = offset + place[node] - gap[arc]
                if met[node] != visit or far < distance[node]:
                    if far == level:
                        reached[size] = node
                        size += 1
                    elif met[node] != visit:
                        pending[waiting] = node
                        waiting += 1
                    met[node], distance[node], via[node] = visit, far, arc
            arc = following[arc]
        if done == size:
            level, size, waiting = _next_level(search, level, size, waiting)
    if level:
        for at in range(done):
            place[reached[at]] += level - distance[reached[at]]
    return done


@helper
def _next_level(search: _Search, level: int, size: int, waiting: int) -> tuple[int, int, int]:
    """Move the nearest of the pending nodes to `reached`. Gives the three numbers anew."""
    _, distance, _, reached, pending = search
    nearest = RIGID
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
