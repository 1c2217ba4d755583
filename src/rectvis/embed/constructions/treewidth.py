"""The construction for k-trees with k up to 4, and so for their subgraphs, K4,q among them.

The vertices are placed in the reverse of an elimination order. Each goes beside its *parent*, into
a rectangle from which it sees one placed vertex in each direction: its parent, and three of the
four that its parent sees. No other box ever comes into those lines of sight.
"""

from __future__ import annotations

import heapq
from itertools import combinations

import numpy as np

from rectvis.embed.constructions.sightlines import EAST, NORTH, SOUTH, WEST, Sightlines, X, Y
from rectvis.embed.density import neighbours_in
from rectvis.support.arrays import Ints, Longs, longs

_NOBODY = -1

#: On each axis, the order of a vertex's centre (None) and of the descendants on each of its sides.
#: Its box reaches over those in the middle, which must see it across that axis.
_ORDERS = {X: (WEST, NORTH, None, SOUTH, EAST), Y: (SOUTH, WEST, None, EAST, NORTH)}


def place_treewidth_four(vertex_count: int, ends: Ints) -> Sightlines | None:
    """For a simple connected graph. None if no elimination order of width 4 is found."""
    above = _eliminate(ends)
    if len(above) < vertex_count:
        return None
    turn = {vertex: place for place, vertex in enumerate(above)}
    parent = {vertex: min(seen, key=turn.__getitem__) for vertex, seen in above.items() if seen}
    size = [1] * vertex_count  # By vertex: it and its descendants.
    for vertex in parent:
        size[parent[vertex]] += size[vertex]

    sees = [[_NOBODY] * 4 for _ in range(vertex_count)]  # By vertex and direction.
    beside: list[list[list[int]]] = [[[] for _ in range(4)] for _ in range(vertex_count)]
    for vertex in reversed(parent):
        host = parent[vertex]
        # On one side of its parent, a vertex sees the parent in place of what lies beyond that.
        open_sides = [side for side in range(4) if sees[host][side ^ 2] not in above[vertex]]
        side = min(open_sides, key=lambda side: len(beside[host][side]))
        beside[host][side].append(vertex)
        sees[vertex] = sees[host].copy()
        sees[vertex][side ^ 2] = host

    from_root = list(reversed(above))
    centre = np.column_stack([_centres(from_root, beside, size, axis) for axis in (X, Y)])
    pairs = [sorted(pair, key=turn.__getitem__) for pair in ends.tolist()]
    across = longs([X if sees[low].index(high) in (NORTH, SOUTH) else Y for low, high in pairs])
    return Sightlines(centre, across, centre[[low for low, _ in pairs], across])


def _eliminate(ends: Ints) -> dict[int, set[int]]:
    """Take out a vertex of degree up to 4 and join its neighbours to each other, while one is left.

    Gives the vertices in turn, each with its neighbours then. The one that adds the fewest edges
    goes first, so a k-tree, which needs none, is always taken apart.
    """
    around = neighbours_in(ends)
    waiting: list[tuple[int, int]] = []

    def offer(vertex: int) -> None:
        if len(around[vertex]) <= 4:
            added = sum(b not in around[a] for a, b in combinations(around[vertex], 2))
            heapq.heappush(waiting, (added, vertex))

    for vertex in around:
        offer(vertex)
    above: dict[int, set[int]] = {}
    while waiting:
        _, vertex = heapq.heappop(waiting)
        if vertex not in above and len(around[vertex]) <= 4:
            above[vertex] = clique = around[vertex]
            for other in clique:
                around[other] |= clique
                around[other] -= {vertex, other}
            for other in clique:
                offer(other)
    return above


def _centres(
    from_root: list[int], beside: list[list[list[int]]], size: list[int], axis: int
) -> Longs:
    """By vertex. Each vertex with its descendants fills a range that no other centre is in."""
    centre, first = [0] * len(size), [0] * len(size)
    for vertex in from_root:
        free = first[vertex]
        for side in _ORDERS[axis]:
            if side is None:
                centre[vertex], free = free, free + 1
            else:
                for child in beside[vertex][side]:
                    first[child], free = free, free + size[child]
    return longs(centre)
