"""Cut a graph into parts that meet at cut vertices only, and are embedded one by one.

A planar block can hang in any angle of its cut vertex and takes no corner from it, so it is a part
by itself. Other blocks compete for corners and for the outer face: those of one component, with
the blocks between them, make one part, its *core*.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.blocks import Subgraphs, blocks_of, subgraph_at, subgraphs_of
from rectvis.embed.search.bundles import bundles_of
from rectvis.embed.search.planarity import is_planar
from rectvis.embed.search.sorting import order_by, runs_by
from rectvis.shape.repair import ABSENT
from rectvis.support.arrays import Flags, Ints, Longs, gather_runs, ints
from rectvis.support.kernel import helper, kernel

ROOT = -2
"""The stem of a part that hangs on no other."""


class PartTree(NamedTuple):
    """The parts of each component hang from its core, or else from its largest block."""

    parts: Subgraphs  #: the cores, and then each other part after the one that it hangs on
    core_count: int
    stem: Ints  #: by part: the vertex by which it hangs, or ROOT
    weight: Longs  #: by vertex: how much it matters that it lies far out, with all that hangs on it


def cores_of(ends: Ints) -> list[Ints]:
    """The edges of each core, ascending. `ends` is by edge, as in `Graph`."""
    count = int(ends.max(initial=-1)) + 1
    bundles = bundles_of(count, ints(ends).ravel(), 0)
    tree = part_tree(bundles.end, np.ones(count, np.int64))
    cores = (subgraph_at(tree.parts, number).edges for number in range(tree.core_count))
    return [np.sort(bundles.edges[gather_runs(bundles.first_edge, own)[1]]) for own in cores]


@kernel
def part_tree(end: Ints, own_weight: Longs) -> PartTree:
    """`end` is that of the bundles, and `own_weight` is by vertex."""
    vertex_count = len(own_weight)
    group, count = blocks_of(vertex_count, end)
    blocks = subgraphs_of(vertex_count, end, group, count)
    in_core, rank = np.empty(count, np.bool_), np.empty(count, np.int64)
    for block in range(count):
        own = subgraph_at(blocks, block)
        in_core[block] = not is_planar(len(own.vertices), own.end)
        rank[block] = -len(own.edges) - in_core[block] * len(end)
    order, parent, stem = _hang(blocks, order_by(rank), vertex_count)

    # From the leaves up: a block that leads to a crossing is in the core, and others are weight.
    weight = own_weight.copy()
    for place in range(count - 1, -1, -1):
        block = order[place]
        if stem[block] != ROOT and in_core[block]:
            in_core[parent[block]] = True
        elif stem[block] != ROOT:
            for vertex in subgraph_at(blocks, block).vertices:
                weight[stem[block]] += weight[vertex] if vertex != stem[block] else 0

    part, part_stem, core_count = _number_parts(order, parent, stem, in_core)
    for bundle in range(len(group)):
        group[bundle] = part[group[bundle]]
    parts = subgraphs_of(vertex_count, end, group, len(part_stem))
    return PartTree(parts, core_count, part_stem, weight)


@helper
def _hang(blocks: Subgraphs, by_rank: Ints, vertex_count: int) -> tuple[Ints, Ints, Ints]:
    """The blocks breadth first from each component's first in rank; by block, parent and stem."""
    count, size = len(by_rank), 0
    visited, visitor = blocks.all.vertices.copy(), blocks.all.vertices.copy()
    for block in by_rank:
        for vertex in subgraph_at(blocks, block).vertices:
            visited[size], visitor[size] = vertex, block
            size += 1
    first_visit, visits = runs_by(visited, vertex_count)

    order, parent = np.empty(count, np.int32), np.empty(count, np.int32)
    stem = np.full(count, ABSENT, np.int32)
    done = size = 0
    for root in by_rank:
        if stem[root] == ABSENT:
            order[size], stem[root] = root, ROOT
            size += 1
        while done < size:
            block = order[done]
            done += 1
            for vertex in subgraph_at(blocks, block).vertices:
                if vertex != stem[block]:
                    for visit in visits[first_visit[vertex] : first_visit[vertex + 1]]:
                        child = visitor[visit]
                        if child != block:
                            order[size], parent[child], stem[child] = child, block, vertex
                            size += 1
    return order, parent, stem


@helper
def _number_parts(order: Ints, parent: Ints, stem: Ints, in_core: Flags) -> tuple[Ints, Ints, int]:
    """By block its part, by part its stem, and the number of cores."""
    part, part_stem = np.empty(len(order), np.int32), np.full(len(order), ROOT, np.int32)
    count = 0
    for block in order:
        if in_core[block]:
            part[block] = count if stem[block] == ROOT else part[parent[block]]
            count += stem[block] == ROOT
    core_count = int(count)
    for block in order:
        if not in_core[block]:
            part[block], part_stem[count] = count, stem[block]
            count += 1
    return part, part_stem[:count], core_count
