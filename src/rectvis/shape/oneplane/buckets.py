"""Sorting and grouping small numbers in linear time."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import kernel


@kernel(work=lambda keys, size, _: len(keys) + size)
def bucket_sort(keys: Ints, size: int, payload: Ints) -> tuple[Ints, Ints]:
    """Sort items by keys below `size`, stably.

    Gives by key, and one more, where its run starts; and a row for each item in order, which holds
    its number and its payload. Carrying that along spares a cache miss for each item.
    """
    start = np.zeros(size + 2, np.int32)
    for key in keys:
        start[key + 2] += 1
    for key in range(size):
        start[key + 2] += start[key + 1]
    rows = np.empty((len(keys), 2), np.int32)
    for item, key in enumerate(keys):
        place = start[key + 1]
        rows[place, 0], rows[place, 1] = item, payload[item]
        start[key + 1] = place + 1
    return start[:-1], rows


@kernel(work=lambda node_count, ends: node_count + len(ends))
def first_alike(node_count: int, ends: Ints) -> Ints:
    """By pair of nodes, items 2i and 2i + 1 of `ends`: the first pair of the same two nodes."""
    low = np.empty(len(ends) // 2, np.int32)
    high, first = np.empty_like(low), np.empty_like(low)
    for pair in range(len(low)):
        low[pair] = min(ends[2 * pair], ends[2 * pair + 1])
        high[pair] = max(ends[2 * pair], ends[2 * pair + 1])
        first[pair] = pair
    start, rows = bucket_sort(low, node_count, high)
    met_at = np.full(node_count, -1, np.int32)  # by high node: a row
    for node in range(node_count):
        for row in range(start[node], start[node + 1]):
            if met_at[rows[row, 1]] < start[node]:
                met_at[rows[row, 1]] = row
            else:
                first[rows[row, 0]] = rows[met_at[rows[row, 1]], 0]
    return first
