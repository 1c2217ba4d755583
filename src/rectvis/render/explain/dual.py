"""The rectangular dual of a block. The engine needs only its angles, so lengths are found here."""

from __future__ import annotations

from graphlib import TopologicalSorter

import numpy as np

from rectvis.support.arrays import Floats, Ints, ints
from rectvis.support.groups import connected_groups


def rectangular_dual(count: int, red: Ints, blue: Ints) -> Floats:
    """By node: left, bottom, right and top. Nodes 0 to 3 are West, South, East and North.

    red, blue: rows of two nodes, the second to the right of the first, or above it.
    """
    # West and East reach down as far as South, and up as far as North.
    level = [[0, 2], [4, 2], [1, 7], [5, 7]]
    x, y = _along_axis(count, red, blue, []), _along_axis(count, blue, red, level)
    return np.column_stack([x[::2], y[::2], x[1::2], y[1::2]])


def _along_axis(count: int, stacked: Ints, beside: Ints, level: list[list[int]]) -> Floats:
    """By side, where node v has the low side 2v and the high side 2v + 1: its coordinate."""
    touching = np.append(2 * stacked + (1, 0), level)
    line, _ = connected_groups(2 * count, ints(touching))
    # Nodes that are beside each other overlap: each starts before the other ends.
    overlapping = np.vstack([beside, beside[:, ::-1], np.arange(count).repeat(2).reshape(-1, 2)])
    before = line[2 * overlapping + (0, 1)]
    forwards, backwards = _longest_paths(before), _longest_paths(before[:, ::-1])
    return (forwards + forwards.max() - backwards)[line] / 2


def _longest_paths(arcs: Ints) -> Ints:
    earlier = {node: arcs[arcs[:, 1] == node, 0].tolist() for node in range(arcs.max() + 1)}
    length = np.zeros(len(earlier), np.int32)
    for node in TopologicalSorter(earlier).static_order():
        length[node] = length[earlier[node]].max(initial=-1) + 1
    return length
