"""Sorting for kernels, with the same results compiled or not."""

from __future__ import annotations

import numpy as np

from rectvis.support.arrays import Ints, Longs
from rectvis.support.kernel import helper


@helper
def runs_by(group: Ints, count: int) -> tuple[Ints, Ints]:
    """Where the run of each of `count` groups starts, and the items in those runs, ascending."""
    first, items = np.zeros(count + 1, np.int32), np.empty(len(group), np.int32)
    for each in group:
        first[each] += 1
    for each in range(count):
        first[each + 1] += first[each]
    for item in range(len(group) - 1, -1, -1):
        first[group[item]] -= 1
        items[first[group[item]]] = item
    return first, items


@helper
def order_by(keys: Longs) -> Ints:
    """The items in the order of their keys, and equal ones in their own: a merge sort."""
    size = len(keys)
    order, merged = np.empty(size, np.int32), np.empty(size, np.int32)
    for item in range(size):
        order[item] = item
    width = 1
    while width < size:
        for start in range(0, size, 2 * width):
            middle, stop = min(start + width, size), min(start + 2 * width, size)
            left, right = start, middle
            for place in range(start, stop):
                if right == stop or (left < middle and keys[order[left]] <= keys[order[right]]):
                    merged[place] = order[left]
                    left += 1
                else:
                    merged[place] = order[right]
                    right += 1
        order, merged = merged, order
        width *= 2
    return order
