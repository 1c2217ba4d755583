"""The parts of a component that hang on it by one line, and so can move on their own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.lines import GridLines, edge_of_run, first_wall
from rectvis.compact.problem import NEST, Problem
from rectvis.shape.tuning import HUB_DEGREE
from rectvis.support.arrays import Flags, Ints, IntTable
from rectvis.support.kernel import helper, kernel


class Pendants(NamedTuple):
    """A *pendant* is a label, or a vertex of a pendant tree with the edge from its parent.

    Arrays are by pendant. Each pendant comes before the one that it hangs on.
    """

    edge: Ints
    dart: Ints  #: from the parent to the vertex; -1 for a label
    space: Ints  #: of a label; -1 for a vertex
    at_end: Flags  #: whether it is a label next to a box. Those are put back last of all
    parent: Ints  #: the pendant that it hangs on, or -1
    load: Ints  #: the number of pendants in its subtree
    size: IntTable  #: width and height; those of a vertex's edge label, with a gap, follow
    allowed: Ints  #: by dart: the directions that leave room for the whole subtree beyond it


@kernel
def pendants_of(problem: Problem, lines: GridLines, allowed: Ints, levels: int) -> Pendants:
    """The labels, and the outermost levels of the pendant trees."""
    embedding, spaces = problem.embedding, problem.spaces
    origin, edges = embedding.origin, len(lines.first_run) - 1
    most = len(spaces.dart) + embedding.vertex_count
    columns, size = np.full((5, most), -1, np.int32), np.zeros((most, 4), np.int32)
    edge_of, dart_of, space_of = columns[0], columns[1], columns[2]
    parent, load, at_end = columns[3], columns[4], np.zeros(most, np.bool_)
    count = 0
    nested = np.zeros(edges, np.bool_)
    for space in range(len(spaces.dart)):
        edge = edge_of_run(lines, lines.tail[first_wall(lines, space)])
        nested[edge] |= spaces.kind[space] == NEST
        if spaces.kind[space] != NEST:
            edge_of[count], space_of[count], at_end[count] = edge, space, spaces.end[space] >= 0
            size[count, 0], size[count, 1] = spaces.size[space, 0], spaces.size[space, 1]
            count += 1

    allowed = allowed.copy()
    of_vertex, of_edge = np.full(embedding.node_count, -1, np.int32), np.full(edges, -1, np.int32)
    for end in _peeled(problem, lines, allowed, nested, levels):
        dart = 2 * embedding.first_piece[end >> 1] + (end & 1)
        vertex = origin[dart ^ 1]
        edge_of[count], dart_of[count] = end >> 1, dart
        size[count, 0], size[count, 1] = problem.boxes[vertex, 0], problem.boxes[vertex, 1]
        of_vertex[vertex] = of_edge[end >> 1] = count
        count += 1
        for way in range(4):
            fits = turns_needed(embedding.next_around, allowed, dart ^ 1, dart ^ 1, way ^ 2) <= 4
            if not (fits and allowed[dart ^ 1] >> (way ^ 2) & 1):
                allowed[dart] &= ~(1 << way)

    for pendant in range(count):
        load[pendant] = 1
    for pendant in range(count):
        dart = dart_of[pendant]
        above = of_edge[edge_of[pendant]] if dart < 0 else of_vertex[origin[dart]]
        parent[pendant] = above
        if above >= 0 and not at_end[pendant]:
            load[above] += load[pendant]
            for axis in range(2 if dart < 0 else 0):
                size[above, 2 + axis] = max(size[above, 2 + axis], size[pendant, axis] + 1)
    return Pendants(
        edge_of[:count], dart_of[:count], space_of[:count], at_end[:count], parent[:count],
        load[:count], size[:count], allowed,
    )  # fmt: skip


@helper
def _peeled(problem: Problem, lines: GridLines, allowed: Ints, nested: Flags, levels: int) -> Ints:
    """Remove leaves level by level. Gives their edges, as 2 * edge + the end at the parent."""
    origin, first_piece = problem.embedding.origin, problem.embedding.first_piece
    degree = np.zeros(problem.embedding.node_count, np.int32)
    for node in origin:
        degree[node] += 1
    movable = np.zeros(len(nested), np.bool_)
    for edge in range(len(nested)):
        dart = 2 * first_piece[edge]
        plain = first_piece[edge + 1] - dart // 2 == 1 and problem.shape.bends[dart >> 1] == 0
        at_hub = max(degree[origin[dart]], degree[origin[dart + 1]]) >= HUB_DEGREE
        # A port fixes the place among the edges of its side, and not only the rotation.
        at_port = allowed[dart] & (allowed[dart] - 1) == 0
        at_port |= allowed[dart + 1] & (allowed[dart + 1] - 1) == 0
        movable[edge] = plain and not (nested[edge] or at_hub or at_port)
    peeled, count = np.empty(len(nested), np.int32), 0
    for _ in range(levels):
        before = count
        for edge in range(len(nested)):
            for end in range(2):  # Of an edge between two leaves, the source stays.
                leaf = origin[2 * first_piece[edge] + 1 - end]
                if movable[edge] and degree[leaf] == 1 and _is_rectangle(lines, leaf):
                    movable[edge], peeled[count] = False, 2 * edge + end
                    count += 1
        for end in peeled[before:count]:
            degree[origin[2 * first_piece[end >> 1] + (end & 1)]] -= 1
        if count == before:
            break
    return peeled[:count]


@helper
def _is_rectangle(lines: GridLines, vertex: int) -> bool:
    return bool(lines.first_side[vertex + 1] - lines.first_side[vertex] == 4)


@helper
def turns_needed(next_around: Ints, allowed: Ints, after: int, before: int, way: int) -> int:
    """The fewest corners that let the darts between two others take allowed directions.

    They follow `after` clockwise, which leaves this way.
    """
    dart, turns = next_around[after], 0
    while dart != before and turns <= 4:
        if allowed[dart] >> ((way - turns) & 3) & 1:
            dart = next_around[dart]
        else:
            turns += 1
    return turns


@helper
def first_line(lines: GridLines, pendants: Pendants, pendant: int) -> int:
    """A label's first wall, or the run that leads to a vertex."""
    if pendants.space[pendant] >= 0:
        return int(first_wall(lines, pendants.space[pendant]))
    return int(lines.first_run[pendants.edge[pendant]])


def lifted(candidate: Candidate, origin: Ints, pendants: Pendants, chosen: Flags) -> Candidate:
    """Without the chosen pendants, and all that hangs on them."""
    present = candidate.present.copy()
    _lift(candidate.lines, origin, pendants, chosen.copy(), present)
    return candidate._replace(present=present)


@kernel
def _lift(
    lines: GridLines, origin: Ints, pendants: Pendants, chosen: Flags, present: Flags
) -> None:
    for pendant in range(len(chosen) - 1, -1, -1):
        if pendants.parent[pendant] >= 0 and chosen[pendants.parent[pendant]]:
            chosen[pendant] = True
        if chosen[pendant]:
            first, count = first_line(lines, pendants, pendant), 3
            if pendants.dart[pendant] >= 0:
                present[first] = False
                first, count = int(lines.first_side[origin[pendants.dart[pendant] ^ 1]]), 4
            for line in range(first, first + count):
                present[line] = False
