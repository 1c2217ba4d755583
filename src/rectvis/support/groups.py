"""Connected groups of numbers, by union-find."""

from __future__ import annotations

import numpy as np

from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel


@helper
def find(parent: Ints, item: int) -> int:
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item


@kernel
def connected_groups(size: int, pairs: Ints) -> tuple[Ints, int]:
    """Join items 2i and 2i + 1 of `pairs`. Gives each number's group, and how many there are.

    Groups are numbered in the order of their lowest members.
    """
    group = np.arange(size).astype(np.int32)
    for i in range(0, len(pairs), 2):
        a, b = find(group, pairs[i]), find(group, pairs[i + 1])
        group[max(a, b)] = min(a, b)
    # A parent is lower than its child, so it has its group's number by the time it is read.
    count = 0
    for item in range(size):
        if group[item] == item:
            group[item] = count
            count += 1
        else:
            group[item] = group[group[item]]
    return group, count
