"""List triangles in linear time, by the method of Chiba and Nishizeki."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import twin
from rectvis.shape.oneplane.buckets import bucket_sort, degrees
from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


class _Downward(NamedTuple):
    """Of each edge, the dart towards the end of lower degree, in runs by origin.

    Over the edges of a planar graph, the lower of the two degrees adds up to O(n).
    """

    start: Ints  #: by node, and one more: where its run starts
    darts: Ints
    heads: Ints  #: by item of `darts`: the node that it leads to


def heavy_triangles(node_count: int, origin: Ints, weight: Ints, limit: int) -> Ints:
    """The cycles of three darts that weigh more than `limit`, a row each, in a simple planar graph.

    A triangle is listed in one direction at most.
    """
    tops, darts = np.empty((2, len(origin) // 2), np.int32)
    _point_down(origin, degrees(node_count, origin), tops, darts)
    start, darts = bucket_sort(tops, node_count, darts)
    found = np.empty(3 * len(darts), np.int32)  # A planar graph has fewer triangles than edges.
    met_at = np.full(node_count, -1, np.int32)
    size = _list_heavy(origin, weight, limit, _Downward(start, darts, tops), met_at, found)
    return found[:size].reshape(-1, 3)


@kernel
def _point_down(origin: Ints, degree: Ints, tops: Ints, darts: Ints) -> None:
    for edge in range(len(tops)):
        a, b = origin[2 * edge], origin[2 * edge + 1]
        darts[edge] = 2 * edge + int(degree[a] + int(a < b) <= degree[b])
        tops[edge] = origin[darts[edge]]


@kernel
def _list_heavy(
    origin: Ints, weight: Ints, limit: int, down: _Downward, met_at: Ints, found: Ints
) -> int:
    """Fills in `down.heads` first. `met_at` is by node: the last item of `down` that led to it."""
    start, darts, heads = down
    for item, dart in enumerate(darts):
        heads[item] = origin[twin(dart)]
    size = 0
    for top in range(len(met_at)):
        for first in range(start[top], start[top + 1]):
            met_at[heads[first]] = first
        for first in range(start[top], start[top + 1]):
            for second in range(start[heads[first]], start[heads[first] + 1]):
                third = met_at[heads[second]]
                if third >= start[top]:
                    a, b, c = darts[first], darts[second], darts[third]
                    if weight[a] + weight[b] + weight[twin(c)] > limit:
                        found[size], found[size + 1], found[size + 2] = a, b, twin(c)
                        size += 3
                    elif weight[c] + weight[twin(b)] + weight[twin(a)] > limit:
                        found[size], found[size + 1], found[size + 2] = c, twin(b), twin(a)
                        size += 3
    return size
