"""List triangles in linear time, by the method of Chiba and Nishizeki."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import twin
from rectvis.model.kernel import helper, kernel
from rectvis.shape.oneplane.buckets import bucket_sort


@kernel(work=lambda node_count, origin, *_: node_count + len(origin))
def heavy_triangles(node_count: int, origin: Ints, weight: Ints, limit: int) -> Ints:
    """The cycles of three darts that weigh more than `limit`, a row each, in a simple planar graph.

    A triangle is listed in one direction at most.
    """
    start, down = _downward(node_count, origin)
    found = np.empty((len(down), 3), np.int32)  # A planar graph has fewer triangles than edges.
    count = 0
    met_at = np.full(node_count, -1, np.int32)  # by node: the last row that led to it
    for top in range(node_count):
        for first in range(start[top], start[top + 1]):
            met_at[down[first, 1]] = first
        for first in range(start[top], start[top + 1]):
            for second in range(start[down[first, 1]], start[down[first, 1] + 1]):
                third = met_at[down[second, 1]]
                if third >= start[top]:
                    a, b, c = down[first, 0], down[second, 0], down[third, 0]
                    if weight[a] + weight[b] + weight[twin(c)] > limit:
                        found[count, 0], found[count, 1], found[count, 2] = a, b, twin(c)
                        count += 1
                    elif weight[c] + weight[twin(b)] + weight[twin(a)] > limit:
                        found[count, 0], found[count, 1], found[count, 2] = c, twin(b), twin(a)
                        count += 1
    return found[:count]


@helper
def _downward(node_count: int, origin: Ints) -> tuple[Ints, Ints]:
    """Of each edge the dart towards the lower degree: runs by origin, and rows (dart, head).

    Over the edges of a planar graph, the lower of the two degrees adds up to O(n).
    """
    degree = np.zeros(node_count, np.int32)
    for node in origin:
        degree[node] += 1
    tops = np.empty(len(origin) // 2, np.int32)
    heads = np.empty_like(tops)
    for edge in range(len(tops)):
        low = min(origin[2 * edge], origin[2 * edge + 1])
        high = max(origin[2 * edge], origin[2 * edge + 1])
        tops[edge] = low if degree[low] >= degree[high] else high
        heads[edge] = low + high - tops[edge]
    start, down = bucket_sort(tops, node_count, heads)
    for row in range(len(down)):
        down[row, 0] = 2 * down[row, 0] + (origin[2 * down[row, 0]] == down[row, 1])
    return start, down
