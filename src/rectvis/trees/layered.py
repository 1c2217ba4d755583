"""A rooted tree as a hierarchy: each level a layer, and each parent centred over its children.

The work is done as if the tree grew downwards. *Along* counts from the root towards the leaves,
and *across* counts in the order in which the children follow counter-clockwise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.lines import GridLines, first_wall, lines_of
from rectvis.compact.problem import Problem
from rectvis.compact.sizes import lift
from rectvis.compact.split import Component
from rectvis.model.embedding import Embedding
from rectvis.model.shape import EAST, NORTH, Shape
from rectvis.shape.constraints import ANY, is_allowed
from rectvis.support.arrays import Flags, Ints, IntTable, ints, inverse, next_in_group
from rectvis.support.kernel import helper, kernel
from rectvis.trees.tidy import BOTTOM, LEFT, RIGHT, TOP, Room, Tree, tidy
from rectvis.trees.tuning import HUB_LEAVES, LONG_PATH


class _Roots(NamedTuple):
    """Each array is by component."""

    is_rooted: Flags  #: whether it is a tree whose edges all point away from one root, or all to it
    inwards: Flags  #: whether they point to it


def _roots(embedding: Embedding) -> _Roots:
    origin, component, count = embedding.origin, embedding.component, len(embedding.outer)
    is_tree = np.bincount(component[origin[::2]], minlength=count) < np.bincount(component)
    is_tree[component[embedding.vertex_count :]] = False
    joins, forks = np.zeros((2, count), np.bool_)
    joins[component[np.flatnonzero(np.bincount(origin[1::2]) > 1)]] = True
    forks[component[np.flatnonzero(np.bincount(origin[::2]) > 1)]] = True
    return _Roots(is_tree & ~(joins & forks), joins)


def is_rooted_forest(embedding: Embedding) -> bool:
    sparse = embedding.edge_count < embedding.vertex_count
    return sparse and bool(_roots(embedding).is_rooted.all())


def in_input_order(embedding: Embedding, way: int) -> Embedding:
    """The embedding in which the rooted trees, pointing this way, have their children in order."""
    origin, (is_rooted, inwards) = embedding.origin, _roots(embedding)
    darts = np.flatnonzero(is_rooted[embedding.component[origin]])
    if not len(darts):
        return embedding
    inwards = inwards[embedding.component[origin[darts]]]
    to_parent = darts & 1 != inwards
    rank = np.where(_reads_clockwise(way ^ 2 * inwards), darts, -darts)
    in_order = darts[np.lexsort((rank, ~to_parent, origin[darts]))]
    next_around, outer = embedding.next_around.copy(), embedding.outer.copy()
    next_around[in_order] = in_order[next_in_group(origin[in_order])]
    # The root's first dart stays its lowest in any renumbering, which starts from `outer`.
    at_root = darts[~np.isin(origin[darts], origin[darts[to_parent]], kind="table")][::-1]
    outer[embedding.component[origin[at_root]]] = at_root
    return embedding._replace(next_around=next_around, outer=outer)


def _reads_clockwise(away: int | Ints) -> bool | Flags:
    """Children read from the left or from the top."""
    return (away == EAST) | (away == NORTH)


def layered(component: Component) -> Candidate | None:
    """None unless it is a rooted tree whose edges all prefer one direction, and may take it."""
    problem, (allowed, _, preference, sketched), soft = component
    embedding, origin = problem.embedding, problem.embedding.origin
    if sketched or len(soft.low) or not preference.any() or not is_rooted_forest(embedding):
        return None
    way, degree = int(preference[0].argmin()), np.bincount(origin)
    may_fold = degree.max() <= 2 and len(degree) >= LONG_PATH and (allowed == ANY).all()
    inwards = int(_roots(embedding).inwards[0])
    is_path = may_fold and np.bincount(origin[inwards::2]).max() == 1
    if is_path or (preference.argmin(axis=1) != way).any() or problem.shape.corners.min() < 0:
        return None

    away, previous = way ^ 2 * inwards, inverse(embedding.next_around, len(origin))
    root = np.bincount(origin[1 - inwards :: 2], minlength=len(degree)).argmin()
    first = int((origin == root).argmax())
    first = int(previous[first]) if _reads_clockwise(away) else first
    for hub_leaves in HUB_LEAVES[away & 1], len(degree):
        tree = _tree(origin, previous, ints(degree), first, hub_leaves)
        shape = _shape(embedding, previous, tree, first, away)
        if is_allowed(allowed, shape.direction):
            return _drawn(problem._replace(shape=shape), tree, away)
    return None


@kernel
def _tree(origin: Ints, previous: Ints, degree: Ints, first: int, hub_leaves: int) -> Tree:
    """Breadth first, from the root's first dart."""
    columns = np.zeros((4, len(degree) + 1), np.int32)
    vertex, dart_to, first_child, side = columns[0], columns[1], columns[2], columns[3]
    vertex[0], size = origin[first], 1
    for node in range(len(degree)):
        first_child[node], children = size, degree[vertex[node]] - int(node > 0)
        dart = previous[dart_to[node] ^ 1] if node else first
        is_hub = children >= hub_leaves
        for _ in range(children):
            vertex[size], dart_to[size] = origin[dart ^ 1], dart
            is_hub &= degree[vertex[size]] == 1
            dart, size = previous[dart], size + 1
        for child in range(children if is_hub else 0):
            side[first_child[node] + child] = -1 if 2 * child < children else 1
    first_child[-1] = size
    return Tree(vertex[:-1], dart_to[:-1], first_child, side[:-1])


def _shape(embedding: Embedding, previous: Ints, tree: Tree, first: int, away: int) -> Shape:
    origin, darts = embedding.origin, tree.dart[1:]
    direction = np.empty_like(origin)
    direction[darts] = (away + tree.side[1:]) & 3
    direction[darts ^ 1] = direction[darts] ^ 2
    corners = (direction[previous] - direction) & 3
    # Where all edges leave by one side, the angle that goes round the back has four corners.
    back = np.append(embedding.next_around[first], darts ^ 1)
    corners[back] += 4 * (np.bincount(origin, corners)[origin[back]] == 0)
    return Shape(corners, np.zeros(embedding.edge_count, np.int32), direction)


def _drawn(problem: Problem, tree: Tree, away: int) -> Candidate:
    lines = lines_of(problem)
    room = _room(problem, lines, tree, away)
    boxes, edges = tidy(tree, room)
    coordinate = _coordinates(problem, lines, tree, away, boxes, edges)
    for axis in (0, 1):
        on_axis = lines.direction & 1 != axis
        coordinate[on_axis] -= coordinate[on_axis].min()
    present, no_rows = np.ones(len(coordinate), np.bool_), np.zeros((0, 4), np.int32)
    return Candidate(problem.shape, lines, coordinate, present, no_rows, 0 * coordinate)


@kernel
def _room(problem: Problem, lines: GridLines, tree: Tree, away: int) -> Room:
    """The labels of an edge follow each other along it, whichever side they are on."""
    count, spaces = len(tree.vertex), problem.spaces
    size, beside = np.empty((count, 2), np.int32), np.zeros((count, 2), np.int32)
    length, fills = np.empty(count, np.int32), np.zeros(count, np.bool_)
    node_of, node_below = np.empty(count, np.int32), np.empty(count - 1, np.int32)
    for node, vertex in enumerate(tree.vertex):
        size[node, 0] = problem.boxes[vertex, 1 - (away & 1)]
        size[node, 1] = problem.boxes[vertex, away & 1]
        edge, node_of[vertex] = tree.dart[node] >> 1, node
        length[node] = _inset(problem, edge, 0) + _inset(problem, edge, 1)
        if node:
            node_below[edge] = node
    labelled = np.zeros(count, np.bool_)
    for space, dart in enumerate(spaces.dart):
        node, outward = node_below[dart >> 1], lines.direction[first_wall(lines, space)]
        length[node] += spaces.size[space, 1 - (outward & 1)] + int(labelled[node])
        labelled[node] = True
        # Beside an edge of a hub, the lower side is the one towards the root.
        upper = int(outward == (away if tree.side[node] else (away + 1) & 3))
        depth = spaces.size[space, outward & 1] + lift(spaces.kind[space])
        beside[node, upper] = max(beside[node, upper], depth)
        if spaces.end[space] >= 0:
            fills[node_of[problem.embedding.origin[(dart & ~1) + spaces.end[space]]]] = True
    for node in range(count):
        if not labelled[node]:
            edge = tree.dart[node] >> 1
            heads = problem.arrows[edge, 0] + problem.arrows[edge, 1] if len(problem.arrows) else 0
            length[node] = max(heads, 1)
    return Room(size, length, beside, fills)


@helper
def _inset(problem: Problem, edge: int, end: int) -> int:
    return max(1, int(problem.arrows[edge, end])) if len(problem.arrows) else 1


@kernel
def _coordinates(
    problem: Problem, lines: GridLines, tree: Tree, away: int, boxes: IntTable, edges: IntTable
) -> Ints:
    coordinate = np.empty(len(lines.direction), np.int32)
    across = (away + 1) & 3
    along_sign, across_sign = 1 - (away & 2), 1 - (across & 2)
    # By edge and end: the coordinate from which the next label there may begin.
    free = np.empty((len(tree.vertex) - 1, 2), np.int32)
    for node, vertex in enumerate(tree.vertex):
        for line in range(4 * vertex, 4 * vertex + 4):
            outward = (lines.direction[line] + 1 - away) & 3
            sign = across_sign if outward & 1 else along_sign
            coordinate[line] = sign * boxes[node, (BOTTOM, RIGHT, TOP, LEFT)[outward]]
        if node:
            edge, top = tree.dart[node] >> 1, tree.dart[node] & 1
            sign = across_sign if tree.side[node] else along_sign
            other = along_sign if tree.side[node] else across_sign
            coordinate[lines.first_run[edge]] = other * edges[node, 0]
            free[edge, top], free[edge, 1 - top] = sign * edges[node, 1], sign * edges[node, 2]
    _place_labels(problem, lines, free, coordinate)
    return coordinate


@helper
def _place_labels(problem: Problem, lines: GridLines, free: IntTable, coordinate: Ints) -> None:
    """End labels first, each on its own side of its edge. The others are centred between them."""
    spaces, reach = problem.spaces, np.zeros((len(free), 2), np.int32)
    needed = np.zeros(len(free), np.int32)
    for space, dart in enumerate(spaces.dart):
        edge, end = dart >> 1, spaces.end[space]
        length = spaces.size[space, lines.direction[lines.first_run[edge]] & 1] + 1
        if end < 0:
            needed[edge] += length
        else:
            reach[edge, end] = max(reach[edge, end], length)
    for space, dart in enumerate(spaces.dart):
        edge, end, wall = dart >> 1, spaces.end[space], first_wall(lines, space)
        way, outward = lines.direction[lines.first_run[edge]], lines.direction[wall]
        sign, length = 1 - (way & 2), spaces.size[space, way & 1]
        source = sign * free[edge, 0] + _inset(problem, edge, 0)
        target = sign * free[edge, 1] - _inset(problem, edge, 1)
        begin = source if end == 0 else target - length
        if end < 0:
            source, target = source + reach[edge, 0], target - reach[edge, 1]
            begin = (source + target - needed[edge] + 1) // 2
            needed[edge] -= 2 * (length + 1)  # That moves the next one past this one.
        first, last = (wall + 2, wall) if dart & 1 else (wall, wall + 2)
        coordinate[first], coordinate[last] = sign * begin, sign * (begin + length)
        depth = spaces.size[space, outward & 1] + lift(spaces.kind[space])
        coordinate[wall + 1] = coordinate[lines.first_run[edge]] + depth * (1 - (outward & 2))
