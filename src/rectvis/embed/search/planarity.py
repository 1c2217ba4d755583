"""The left-right planarity test of de Fraysseix and Rosenstiehl, as Brandes lays it out.

A depth-first search splits the edges into tree edges and back edges. The graph is planar exactly
if each back edge can return on the left or on the right of the tree without crossing another.

A graph is its number of vertices and `end`: edge e joins end[2e] and end[2e + 1], and dart d
leaves end[d]. It may have parallel edges, but no loop.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.sorting import runs_by
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel

_NONE = -1

#: A *conflict pair* is two intervals of back edges that must be on different sides. It takes four
#: items of the stack. An interval is its lowest and its highest edge, chained by `reference`.
_LEFT, _RIGHT = 0, 2
_LOW, _HIGH = 0, 1


class _Palm(NamedTuple):
    """The search's tree. Tree edges point away from the root, and back edges towards it."""

    height: Ints  #: by vertex: its distance from its root
    parent: Ints  #: by vertex: the tree edge that enters it, or _NONE
    dart: Ints  #: by edge: the dart that points its way
    lowpoint: Ints  #: by edge: the least height to which it or a back edge beyond it returns
    depth: Ints  #: by edge: of two edges from one vertex and on one side, the deeper is inside


class _Sides(NamedTuple):
    reference: Ints  #: by edge: the edge that its side is relative to, or _NONE
    side: Ints  #: by edge: 1 for the side of its reference, or else the right; -1 for the other
    lowest_return: Ints  #: by edge: a back edge that reaches its lowpoint
    bottom: Ints  #: by edge: the size of the stack when the search took it
    stack: Ints


@kernel
def is_planar(vertex_count: int, end: Ints) -> bool:
    return len(end) < 2 * 9 or _choose_sides(end, _orient(vertex_count, end))[0]


@kernel
def planar_rotation(vertex_count: int, end: Ints) -> Ints:
    """`next_around` of a plane embedding. The graph must be planar."""
    palm = _orient(vertex_count, end)
    side = _absolute_sides(_choose_sides(end, palm)[1])
    for edge in range(len(side)):
        palm.depth[edge] = 2 * vertex_count + side[edge] * palm.depth[edge]
    first, leaving = _leaving_by_depth(end, palm, 4 * vertex_count)

    # Round a vertex come the edge to its parent, and then the leaving edges from left to right.
    after, before = np.empty(len(end), np.int32), np.empty(len(end), np.int32)
    for vertex in range(vertex_count):
        last = _NONE
        if palm.parent[vertex] != _NONE:
            last = palm.dart[palm.parent[vertex]] ^ 1
            after[last] = before[last] = last
        for place in range(first[vertex], first[vertex + 1]):
            dart = palm.dart[leaving[place]]
            if last == _NONE:
                after[dart] = before[dart] = dart
            else:
                _insert(after, before, last, dart)
            last = dart

    # A back edge arrives beside the tree edge that it returns from. Those on the left come in the
    # order from the inside out, and those on the right from the outside in.
    branch, leftmost = np.empty(vertex_count, np.int32), np.empty(vertex_count, np.int32)
    cursor = first.copy()
    for root in range(vertex_count):
        vertex = root if palm.parent[root] == _NONE else _NONE
        while vertex != _NONE:
            if cursor[vertex] == first[vertex + 1]:
                vertex = _NONE if vertex == root else end[palm.dart[palm.parent[vertex]]]
                continue
            edge = leaving[cursor[vertex]]
            cursor[vertex] += 1
            dart = palm.dart[edge]
            head = end[dart ^ 1]
            if palm.parent[head] == edge:
                branch[vertex] = leftmost[vertex] = dart
                vertex = head
            elif side[edge] > 0:
                _insert(after, before, branch[head], dart ^ 1)
            else:
                _insert(after, before, before[leftmost[head]], dart ^ 1)
                leftmost[head] = dart ^ 1
    return after


@helper
def _insert(after: Ints, before: Ints, previous: int, dart: int) -> None:
    after[dart], before[dart] = after[previous], previous
    before[after[previous]] = dart
    after[previous] = dart


@helper
def _orient(vertex_count: int, end: Ints) -> _Palm:
    edges = len(end) // 2
    height, parent = np.full(vertex_count, _NONE, np.int32), np.full(vertex_count, _NONE, np.int32)
    dart_of, depth = np.full(edges, _NONE, np.int32), np.empty(edges, np.int32)
    low, second_low = np.empty(edges, np.int32), np.empty(edges, np.int32)
    first, darts = runs_by(end, vertex_count)
    cursor = first.copy()
    for root in range(vertex_count):
        if height[root] != _NONE:
            continue
        height[root], vertex = 0, root
        while vertex != root or cursor[root] < first[root + 1]:
            if cursor[vertex] == first[vertex + 1]:
                edge = parent[vertex]
                vertex = end[dart_of[edge]]
            else:
                dart = darts[cursor[vertex]]
                cursor[vertex] += 1
                edge, head = dart >> 1, end[dart ^ 1]
                if dart_of[edge] != _NONE:
                    continue
                dart_of[edge] = dart
                low[edge] = second_low[edge] = height[vertex]
                if height[head] == _NONE:
                    parent[head], height[head] = edge, height[vertex] + 1
                    vertex = head
                    continue
                low[edge] = height[head]

            # The edge, and all beyond it, is done.
            depth[edge] = 2 * low[edge] + (second_low[edge] < height[vertex])
            above = parent[vertex]
            if above != _NONE:
                if low[edge] < low[above]:
                    second_low[above] = min(low[above], second_low[edge])
                    low[above] = low[edge]
                else:
                    higher = low[edge] if low[edge] > low[above] else second_low[edge]
                    second_low[above] = min(second_low[above], higher)
    return _Palm(height, parent, dart_of, low, depth)


@helper
def _leaving_by_depth(end: Ints, palm: _Palm, depths: int) -> tuple[Ints, Ints]:
    """Where each vertex's run starts, and the edges that leave it, the shallowest first."""
    by_depth = runs_by(palm.depth, depths)[1]
    tail = np.empty(len(by_depth), np.int32)
    for place in range(len(tail)):
        tail[place] = end[palm.dart[by_depth[place]]]
    first, leaving = runs_by(tail, len(palm.height))
    for place in range(len(leaving)):
        leaving[place] = by_depth[leaving[place]]
    return first, leaving


@helper
def _choose_sides(end: Ints, palm: _Palm) -> tuple[bool, _Sides]:
    """A second search, which keeps the back edges that pass the present vertex on a stack."""
    edges = len(palm.dart)
    sides = _Sides(
        np.full(edges, _NONE, np.int32), np.full(edges, 1, np.int32), np.empty(edges, np.int32),
        np.empty(edges, np.int32), np.empty(4 * edges, np.int32),
    )  # fmt: skip
    first, leaving = _leaving_by_depth(end, palm, 2 * len(palm.height))
    cursor, size = first.copy(), 0
    for root in range(len(palm.height)):
        if palm.parent[root] != _NONE:
            continue
        vertex = root
        while vertex != root or cursor[root] < first[root + 1]:
            if cursor[vertex] == first[vertex + 1]:
                edge = palm.parent[vertex]
                vertex = end[palm.dart[edge]]
                size = _retreat(palm, sides, size, edge, palm.height[vertex])
            else:
                edge = leaving[cursor[vertex]]
                cursor[vertex] += 1
                sides.bottom[edge] = size
                head = end[palm.dart[edge] ^ 1]
                if palm.parent[head] == edge:
                    vertex = head
                    continue
                sides.lowest_return[edge] = edge
                sides.stack[size + _LEFT + _LOW] = sides.stack[size + _LEFT + _HIGH] = _NONE
                sides.stack[size + _RIGHT + _LOW] = sides.stack[size + _RIGHT + _HIGH] = edge
                size += 4

            if palm.lowpoint[edge] < palm.height[vertex]:
                if edge == leaving[first[vertex]]:
                    sides.lowest_return[palm.parent[vertex]] = sides.lowest_return[edge]
                else:
                    size = _constrain(palm.lowpoint, sides, size, edge, palm.parent[vertex])
                    if size == _NONE:
                        return False, sides
    return True, sides


@helper
def _constrain(lowpoint: Ints, sides: _Sides, size: int, edge: int, above: int) -> int:
    """Put an edge's returns on one side, and its elder siblings' that reach higher on the other.

    `above` is the tree edge before it. Gives the new size of the stack, or _NONE if that fails.
    """
    stack, reference = sides.stack, sides.reference
    left_low = left_high = right_low = right_high = _NONE
    while size > sides.bottom[edge]:
        size -= 4
        own = size + (_RIGHT if stack[size + _LEFT + _LOW] == _NONE else _LEFT)
        if stack[(own ^ _RIGHT) + _LOW] != _NONE:
            return _NONE
        if lowpoint[stack[own + _LOW]] <= lowpoint[above]:
            reference[stack[own + _LOW]] = sides.lowest_return[above]
            continue
        if right_low == _NONE:
            right_high = stack[own + _HIGH]
        else:
            reference[right_low] = stack[own + _HIGH]
        right_low = stack[own + _LOW]

    while size > 0:
        on_left = _return_height(lowpoint, stack[size - 4 + _LEFT + _HIGH]) > lowpoint[edge]
        on_right = _return_height(lowpoint, stack[size - 4 + _RIGHT + _HIGH]) > lowpoint[edge]
        if on_left and on_right:
            return _NONE
        if not (on_left or on_right):
            break
        size -= 4
        rival = size + (_LEFT if on_left else _RIGHT)
        ally = rival ^ _RIGHT
        if stack[ally + _LOW] != _NONE:
            if right_low == _NONE:
                right_high = stack[ally + _HIGH]
            else:
                reference[right_low] = stack[ally + _HIGH]
            right_low = stack[ally + _LOW]
        if left_low == _NONE:
            left_high = stack[rival + _HIGH]
        else:
            reference[left_low] = stack[rival + _HIGH]
        left_low = stack[rival + _LOW]

    if left_low == _NONE and right_low == _NONE:
        return size
    stack[size + _LEFT + _LOW], stack[size + _LEFT + _HIGH] = left_low, left_high
    stack[size + _RIGHT + _LOW], stack[size + _RIGHT + _HIGH] = right_low, right_high
    return size + 4


@helper
def _return_height(lowpoint: Ints, back_edge: int) -> int:
    return -1 if back_edge == _NONE else lowpoint[back_edge]


@helper
def _retreat(palm: _Palm, sides: _Sides, size: int, edge: int, height: int) -> int:
    """Back along a tree edge to a vertex of this height, drop the back edges that end there."""
    stack, reference, lowpoint = sides.stack, sides.reference, palm.lowpoint
    while size > 0:
        pair = size - 4
        for own in (pair + _LEFT, pair + _RIGHT):
            while _return_height(lowpoint, stack[own + _HIGH]) == height:
                stack[own + _HIGH] = reference[stack[own + _HIGH]]
        if stack[pair + _LEFT + _HIGH] == _NONE and stack[pair + _RIGHT + _HIGH] == _NONE:
            if stack[pair + _LEFT + _LOW] != _NONE:
                sides.side[stack[pair + _LEFT + _LOW]] = -1
            size = pair
            continue
        for own in (pair + _LEFT, pair + _RIGHT):
            low = stack[own + _LOW]
            if stack[own + _HIGH] == _NONE and low != _NONE:
                reference[low], sides.side[low] = stack[(own ^ _RIGHT) + _LOW], -1
                stack[own + _LOW] = _NONE
        break

    if lowpoint[edge] < height:  # A tree edge is on the side of its highest return.
        left, right = stack[size - 4 + _LEFT + _HIGH], stack[size - 4 + _RIGHT + _HIGH]
        is_left = _return_height(lowpoint, left) > _return_height(lowpoint, right)
        reference[edge] = left if is_left else right
    return size


@helper
def _absolute_sides(sides: _Sides) -> Ints:
    reference, side, chain = sides.reference, sides.side, sides.bottom
    for first in range(len(side)):
        size, edge = 0, first
        while reference[edge] != _NONE:
            chain[size] = edge
            size += 1
            edge = reference[edge]
        for place in range(size - 1, -1, -1):
            side[chain[place]] *= side[reference[chain[place]]]
            reference[chain[place]] = _NONE
    return side
