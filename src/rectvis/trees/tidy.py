"""Boxes for an ordered tree that grows downwards, after Reingold and Tilford.

Each subtree is pushed against the contour of its elder siblings. Edges are straight, so a parent
stretches until it overlaps its outermost children. A *hub* is a tall box with its leaves on both
sides instead, and hangs down through as many layers as it needs. Here x is across and y is along.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Flags, Ints, IntTable
from rectvis.support.kernel import helper, kernel

LEFT, TOP, RIGHT, BOTTOM = range(4)
"""The columns of a table of boxes. TOP is towards the root, and less than BOTTOM."""


class Tree(NamedTuple):
    """Its *nodes* are numbered breadth first, children from left to right."""

    vertex: Ints  #: by node
    dart: Ints  #: by node but the root: the one from its parent
    first_child: Ints  #: by node, and one more
    side: Ints  #: by node: 0 below its parent; -1 and 1 on the left and right of a hub


class Room(NamedTuple):
    """Least sizes, by node."""

    size: IntTable  #: width and height
    length: Ints  #: of the edge from its parent
    beside: IntTable  #: what labels take on that edge's side of lesser, and of greater coordinates
    fills: Flags  #: whether it is as high as its layer, so that labels can lie next to it


class _Contours(NamedTuple):
    """Linked lists with an entry for each layer. Arrays are by entry; one is used once."""

    step: Ints  #: its x less that of the entry before. The first counts from its subtree's middle
    below: Ints  #: the next entry, or -1


@kernel
def tidy(tree: Tree, room: Room) -> tuple[IntTable, IntTable]:
    """By node: its box, and the edge from its parent.

    An edge is its own coordinate, then the two that bound its labels, the parent's first.
    """
    count = len(tree.vertex)
    boxes, edges = np.zeros((count, 4), np.int32), np.zeros((count, 3), np.int32)
    layer, bottoms = _stack_layers(tree, room, boxes, edges)
    # Besides the nodes' own entries, hubs have two for each layer that their leaves reach into.
    used = entries = 2 * count
    for node in range(count):
        height = room.size[node, 1] + room.beside[node, 0] + room.beside[node, 1]
        entries += 2 * min(height, len(bottoms)) if tree.side[node] else 0
    contours = _Contours(np.zeros(entries, np.int32), np.full(entries, -1, np.int32))
    shift = np.zeros(count, np.int32)  # by node: its middle less its parent's
    for node in range(count - 1, -1, -1):
        if tree.side[node] == 0:
            _fit(tree, room, node, contours, shift, boxes, edges)
            if _is_hub(tree, node):
                _hang_leaves(tree, room, node, contours, boxes, edges)
                used = _lengthen(contours, used, node, bottoms[layer[node] :], boxes[node, BOTTOM])
    for node in range(count):
        for child in range(tree.first_child[node], tree.first_child[node + 1]):
            shift[child] += shift[node]
        boxes[node, LEFT] += shift[node]
        boxes[node, RIGHT] += shift[node]
        for column in range(1 if tree.side[node] else 0, 3 if tree.side[node] else 1):
            edges[node, column] += shift[node]
    return boxes, edges


@helper
def _is_hub(tree: Tree, node: int) -> bool:
    first = tree.first_child[node]
    return bool(first < tree.first_child[node + 1] and tree.side[first] != 0)


@helper
def _stack_layers(tree: Tree, room: Room, boxes: IntTable, edges: IntTable) -> tuple[Ints, Ints]:
    """Set y. Gives each node's layer, and by layer the y at which it ends."""
    layer, bottoms = np.zeros(len(boxes), np.int32), np.zeros(len(boxes), np.int32)
    first, stop, layers, above = 0, 1, 0, 0
    while first < stop:
        gap = height = 0
        for node in range(first, stop):
            if tree.side[node] == 0:
                gap, height = max(gap, room.length[node]), max(height, room.size[node, 1])
        for node in range(first, stop):
            own = height if room.fills[node] or _is_hub(tree, node) else room.size[node, 1]
            boxes[node, TOP] = above + gap + (height - own) // 2
            boxes[node, BOTTOM], layer[node] = boxes[node, TOP] + own, layers
            edges[node, 1], edges[node, 2] = above, above + gap
        above = bottoms[layers] = above + gap + height
        first, stop, layers = stop, int(tree.first_child[stop]), layers + 1
    return layer, bottoms[:layers]


@helper
def _fit(
    tree: Tree,
    room: Room,
    node: int,
    contours: _Contours,
    shift: Ints,
    boxes: IntTable,
    edges: IntTable,
) -> None:
    """Put a node's subtrees side by side, and its box over them. Its entries are 2n and 2n + 1."""
    step, below = contours
    left = room.size[node, 0] // 2
    right = room.size[node, 0] - left
    first, last = tree.first_child[node], tree.first_child[node + 1] - 1
    if first <= last and not _is_hub(tree, node):
        for child in range(first + 1, last + 1):
            shift[child] = _push_against(contours, 2 * first, 2 * child - 1, 2 * child)
        middle = shift[last] // 2
        step[2 * first] -= middle
        step[2 * last + 1] -= middle
        for child in range(first, last + 1):
            shift[child] -= middle
            # An edge meets a stretched child as near to the parent's middle as looks natural.
            half = room.size[child, 0] // 2
            least = boxes[child, LEFT] + max(half, room.beside[child, 0])
            most = boxes[child, RIGHT] - max(room.size[child, 0] - half, room.beside[child, 1])
            edges[child, 0] = min(max(-shift[child], min(least, 0)), max(most, 0))
            reach = abs(shift[child] + edges[child, 0]) + 1
            left, right = max(left, reach), max(right, reach)
        below[2 * node], below[2 * node + 1] = 2 * first, 2 * last + 1
    boxes[node, LEFT], boxes[node, RIGHT] = -left, right
    step[2 * node] = -max(left, room.beside[node, 0])
    step[2 * node + 1] = max(right, room.beside[node, 1])
    for entry in range(2 * node, 2 * node + 2):
        if below[entry] >= 0:
            step[below[entry]] -= step[entry]


@helper
def _push_against(contours: _Contours, left: int, right: int, new_left: int) -> int:
    """Put a subtree to the right of its elders, whose contours begin at `left` and `right`.

    Gives its middle. Afterwards `left` and the subtree's own right contour are those of them all.
    """
    step, below = contours
    new_right = head = new_left + 1
    at_left, at_right = int(step[left]), int(step[right])
    at_new_left, at_new_right = int(step[new_left]), int(step[new_right])
    middle = at_right + 1 - at_new_left
    while below[right] >= 0 and below[new_left] >= 0:
        left, right = below[left], below[right]
        new_left, new_right = below[new_left], below[new_right]
        at_left, at_right = at_left + step[left], at_right + step[right]
        at_new_left, at_new_right = at_new_left + step[new_left], at_new_right + step[new_right]
        middle = max(middle, at_right + 1 - at_new_left)
    if below[new_left] >= 0:  # The shallower contour goes on as the deeper one.
        below[left] = below[new_left]
        step[below[left]] += middle + at_new_left - at_left
    elif below[right] >= 0:
        below[new_right] = below[right]
        step[below[right]] += at_right - middle - at_new_right
    step[head] += middle
    return int(middle)


@helper
def _hang_leaves(
    tree: Tree, room: Room, hub: int, contours: _Contours, boxes: IntTable, edges: IntTable
) -> None:
    """Down the left side and up the right, which is their order round the hub."""
    first, stop = int(tree.first_child[hub]), int(tree.first_child[hub + 1])
    turn = (first + stop + 1) // 2
    for side in (-1, 1):
        begin, end = (first, turn) if side < 0 else (stop - 1, turn - 1)
        length = 0
        for leaf in range(begin, end, -side):
            length = max(length, room.length[leaf])
        near, y = boxes[hub, RIGHT if side > 0 else LEFT], boxes[hub, TOP]
        for leaf in range(begin, end, -side):
            width, height = room.size[leaf, 0], room.size[leaf, 1]
            y += max(height // 2, room.beside[leaf, 0])
            edges[leaf, 0], edges[leaf, 1], edges[leaf, 2] = y, near, near + side * length
            boxes[leaf, TOP], boxes[leaf, BOTTOM] = y - height // 2, y - height // 2 + height
            boxes[leaf, LEFT] = near + length if side > 0 else near - length - width
            boxes[leaf, RIGHT] = boxes[leaf, LEFT] + width
            y += max(height - height // 2, room.beside[leaf, 1]) + 1
            entry, far = 2 * hub + int(side > 0), side * near + length + width
            contours.step[entry] = side * max(side * contours.step[entry], far)
        boxes[hub, BOTTOM] = max(boxes[hub, BOTTOM], y - 1)


@helper
def _lengthen(contours: _Contours, used: int, hub: int, bottoms: Ints, bottom: int) -> int:
    """Continue a hub's contours through each layer that it reaches into. Gives `used` anew."""
    left = 2 * hub
    for layer in range(len(bottoms) - 1):
        if bottoms[layer] >= bottom:
            break
        contours.below[left], contours.below[left + 1] = used, used + 1
        left, used = used, used + 2
    return used
