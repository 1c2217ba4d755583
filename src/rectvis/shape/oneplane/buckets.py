"""Counting and sorting small numbers in linear time."""

from __future__ import annotations

import numpy as np

from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


def degrees(node_count: int, origin: Ints) -> Ints:
    """Like `np.bincount`, which would first copy `origin` to 64 bits."""
    degree = np.zeros(node_count, np.int32)
    _count(origin, degree)
    return degree


@kernel
def _count(keys: Ints, count: Ints) -> None:
    for key in keys:
        count[key] += 1


def bucket_sort(keys: Ints, size: int, values: Ints) -> tuple[Ints, Ints]:
    """By key below `size`, and one more: where its run starts. And the values, stably sorted."""
    start, ordered = np.zeros(size + 2, np.int32), np.empty_like(values)
    _distribute(keys, values, start, ordered)
    return start[:-1], ordered


@kernel
def _distribute(keys: Ints, values: Ints, start: Ints, ordered: Ints) -> None:
    for key in keys:
        start[key + 2] += 1
    for key in range(1, len(start)):
        start[key] += start[key - 1]
    for item, key in enumerate(keys):
        ordered[start[key + 1]] = values[item]
        start[key + 1] += 1


def repeated_pair(node_count: int, pairs: Ints) -> tuple[int, int] | None:
    """Two nodes, the lower first, that make up more than one row of `pairs`."""
    low, high = np.minimum(pairs[:, 0], pairs[:, 1]), np.maximum(pairs[:, 0], pairs[:, 1])
    pair = _first_repeat(*bucket_sort(low, node_count, high), np.full(node_count, -1, np.int32))
    return pair if pair[0] >= 0 else None


@kernel
def _first_repeat(start: Ints, high: Ints, met_from: Ints) -> tuple[int, int]:
    for low in range(len(met_from)):
        for place in range(start[low], start[low + 1]):
            if met_from[high[place]] == low:
                return low, int(high[place])
            met_from[high[place]] = low
    return -1, -1
