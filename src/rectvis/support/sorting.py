"""Sorting inside kernels, where NumPy's own would take seconds to compile."""

from __future__ import annotations

import numpy as np

from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper

_DIGIT_BITS = 7


@helper
def sorted_by(key: Ints, items: Ints) -> Ints:
    """The items in the order of `key[item]`, by a stable radix sort. `items` is overwritten."""
    least = most = int(key[items[0]]) if len(items) else 0
    for item in items:
        least, most = min(least, int(key[item])), max(most, int(key[item]))
    moved, last_digit = np.empty(len(items), np.int32), (1 << _DIGIT_BITS) - 1
    shift = 0
    while (most - least) >> shift:
        start = np.zeros(last_digit + 2, np.int32)
        for item in items:
            start[((key[item] - least) >> shift & last_digit) + 1] += 1
        for digit in range(last_digit):
            start[digit + 1] += start[digit]
        for item in items:
            digit = (key[item] - least) >> shift & last_digit
            moved[start[digit]] = item
            start[digit] += 1
        items, moved, shift = moved, items, shift + _DIGIT_BITS
    return items
