"""The construction for graphs of maximum degree 4.

The edges are split into two sets of paths and cycles, called *strips*: the columns, whose edges
are vertical, and the rows. Each column has a range of x to itself, and its vertices follow each
other in that range, so each sees the next whatever their heights. Rows are the same in y.

A cycle is closed by its *apex*: a vertex that lies before all its others on the other axis, and
reaches across the whole strip. Strips are laid in an order in which each cycle has such a vertex.
"""

from __future__ import annotations

from collections import deque
from itertools import chain

import numpy as np

from rectvis.embed.constructions.sightlines import Sightlines, X, Y
from rectvis.support.arrays import Ints, longs

_NONE = -1

Successors = tuple[list[int], list[int]]
"""By axis and vertex: the next vertex in its strip, or _NONE at the end of a path."""


def place_degree_four(vertex_count: int, ends: Ints) -> Sightlines | None:
    """For a simple connected graph. None if it has a vertex of degree 5 or more."""
    if np.bincount(ends.ravel()).max() > 4:
        return None
    successor = _split(vertex_count, _balanced_arcs(vertex_count, ends.tolist()))

    # With cycles only, no strip could be the first. So two vertices become bars along the two
    # near sides of the drawing, which opens their cycles. bar[X] is seen by vertical edges.
    is_regular = len(ends) == 2 * vertex_count
    bar = (successor[Y][0], successor[X][0]) if is_regular else (_NONE, _NONE)
    centre, apex = _lay_strips(successor, bar)

    def sightline(a: int, b: int) -> tuple[int, int]:
        """An edge to a bar, or else to an apex, runs from the centre of its other end."""
        ways = [(axis, vertex, other) for axis in (X, Y) for vertex, other in ((a, b), (b, a))]
        for axis, vertex, other in ways:
            if other == bar[axis]:
                return axis, centre[axis][vertex]
        for axis, vertex, other in ways:
            if other == apex[axis][vertex]:
                return axis, centre[axis][vertex]
        axis = X if successor[X][a] == b or successor[X][b] == a else Y
        return axis, (centre[axis][a] + centre[axis][b]) // 2

    across, lane = longs([sightline(a, b) for a, b in ends.tolist()]).T
    return Sightlines(longs(centre).T, across, lane)


def _balanced_arcs(vertex_count: int, ends: list[list[int]]) -> list[tuple[int, int]]:
    """Direct the edges along trails, so that at most two enter each vertex and two leave it."""
    unused: list[list[int]] = [[] for _ in range(vertex_count)]
    for a, b in ends:
        unused[a].append(b)
        unused[b].append(a)
    arcs = []
    # A trail from a vertex of odd degree ends at another. When none is left, all trails close.
    odd = (vertex for vertex in range(vertex_count) if len(unused[vertex]) % 2)
    for tail in chain(odd, range(vertex_count)):
        while unused[tail]:
            head = unused[tail].pop()
            unused[head].remove(tail)
            arcs.append((tail, head))
            tail = head
    return arcs


def _split(vertex_count: int, arcs: list[tuple[int, int]]) -> Successors:
    """Give two arcs different axes if they have the same tail or the same head (Petersen).

    Such pairs form paths and even cycles, so the axes can alternate along them.
    """
    rivals: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for arc in arcs:
        for end in 0, 1:
            rivals.setdefault((end, arc[end]), []).append(arc)
    successor = [_NONE] * vertex_count, [_NONE] * vertex_count
    for first in arcs:
        stack = [(first, X)]
        while stack:
            arc, axis = stack.pop()
            if arc[1] not in (successor[X][arc[0]], successor[Y][arc[0]]):
                successor[axis][arc[0]] = arc[1]
                stack += [(other, 1 - axis) for end in (0, 1) for other in rivals[end, arc[end]]]
    return successor


def _lay_strips(
    successor: Successors, bar: tuple[int, int]
) -> tuple[list[list[int]], list[list[int]]]:
    """By axis and vertex: its centre, which is even, and the apex of its strip or _NONE.

    The paths come first. Then, breadth first, a cycle is laid when one of its vertices is first
    met in a strip of the other axis. That vertex lies before all its others, and is its apex.
    """
    count = len(successor[X])
    centre, apex = ([[_NONE] * count for _ in (X, Y)] for _ in range(2))
    free = [0, 0]
    met: deque[tuple[int, int]] = deque()

    def put(axis: int, vertex: int) -> None:
        centre[axis][vertex], free[axis] = free[axis], free[axis] + 2

    def lay(axis: int, vertex: int, own_apex: int) -> None:
        while vertex != _NONE and centre[axis][vertex] == _NONE:
            put(axis, vertex)
            apex[axis][vertex] = own_apex
            met.append((1 - axis, vertex))
            vertex = successor[axis][vertex]

    for axis in X, Y:
        # The bar that lies before all else on this axis, and the other one.
        bars = [vertex for vertex in (bar[1 - axis], bar[axis]) if vertex != _NONE]
        for vertex in bars:
            put(axis, vertex)
        after_bars = [successor[axis][vertex] for vertex in bars]
        for start in chain(after_bars, sorted(set(range(count)).difference(successor[axis]))):
            lay(axis, start, _NONE)
    while met:
        axis, vertex = met.popleft()
        lay(axis, vertex, vertex)
    return centre, apex
