"""Sorting and grouping small numbers in linear time."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.kernel import kernel


@kernel
def bucket_sort(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """By key below `size`, and one more, where its run starts; and the items in order of key."""
    start = np.zeros(size + 2, np.int32)
    for key in keys:
        start[key + 2] += 1
    for key in range(size):
        start[key + 2] += start[key + 1]
    order = np.empty(len(keys), np.int32)
    for item in range(len(keys)):
        order[start[keys[item] + 1]] = item
        start[keys[item] + 1] += 1
    return start[:-1], order


@kernel
def first_alike(node_count: int, ends: Ints) -> Ints:
    """By pair of nodes, items 2i and 2i + 1 of `ends`: the first pair of the same two nodes."""
    low, high = np.empty(len(ends) // 2, np.int32), np.empty(len(ends) // 2, np.int32)
    for pair in range(len(low)):
        low[pair] = min(ends[2 * pair], ends[2 * pair + 1])
        high[pair] = max(ends[2 * pair], ends[2 * pair + 1])
    start, order = bucket_sort(low, node_count)
    first = np.empty(len(low), np.int32)
    met_at = np.full(node_count, -1, np.int32)  # by high node: a place in `order`
    for node in range(node_count):
        for place in range(start[node], start[node + 1]):
            other = high[order[place]]
            if met_at[other] < start[node]:
                met_at[other] = place
            first[order[place]] = order[met_at[other]]
    return first
