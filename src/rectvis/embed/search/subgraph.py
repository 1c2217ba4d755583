"""A large planar subgraph to start from: short edges first, each kept if it can be.

Graphs are given as in planarity.py.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from rectvis.embed.search.planarity import is_planar
from rectvis.embed.search.sorting import order_by
from rectvis.embed.search.tuning import (
    DIMENSIONS,
    EDGES_PER_SMOOTHING,
    LEAST_SMOOTHINGS,
    MOST_EDGES_TESTED,
    MOST_SMOOTHINGS,
    MOST_TESTS,
    PATCH_VERTICES,
    STINT,
)
from rectvis.support.arrays import Flags, Ints, Longs, ints
from rectvis.support.chance import first_random, next_random
from rectvis.support.groups import find
from rectvis.support.kernel import kernel


@kernel
def short_edges_first(first_half: Longs, end: Longs, seed: int) -> Ints:
    """The edges by their length in a rough random layout, in which short cuts come out long.

    Each vertex starts at a random point, and moves halfway to its neighbours' mean a few times.
    """
    vertices, edges, random = len(first_half) - 1, len(end) // 2, first_random(seed)
    position, pull = np.empty(vertices * DIMENSIONS), np.zeros(vertices * DIMENSIONS)
    for i in range(len(position)):
        random = next_random(random)
        position[i] = random
    for _ in range(min(LEAST_SMOOTHINGS + edges // EDGES_PER_SMOOTHING, MOST_SMOOTHINGS)):
        for half in range(len(end)):
            here, there = DIMENSIONS * end[half], DIMENSIONS * end[half ^ 1]
            for axis in range(DIMENSIONS):
                pull[here + axis] += position[there + axis]
        for vertex in range(vertices):
            share = 0.5 / (first_half[vertex + 1] - first_half[vertex])
            for i in range(DIMENSIONS * vertex, DIMENSIONS * (vertex + 1)):
                position[i] = 0.5 * position[i] + share * pull[i]
                pull[i] = 0

    square, longest = np.zeros(edges), 1e-100
    for edge in range(edges):
        here, there = DIMENSIONS * end[2 * edge], DIMENSIONS * end[2 * edge + 1]
        for axis in range(DIMENSIONS):
            apart = position[here + axis] - position[there + axis]
            square[edge] += apart * apart
        longest = max(longest, square[edge])
    key = np.empty(edges, np.int64)
    for edge in range(edges):
        key[edge] = int(square[edge] / longest * 2.0**52)
    return order_by(key)


def planar_subgraph(
    vertex_count: int, end: Longs, order: Ints, is_late: Callable[[], bool]
) -> tuple[Ints, int]:
    """The edges of a planar, connected subgraph, and the number of edges tested for it.

    Each edge left out costs several tests of all that is kept. So in a large graph, conflicts
    between near edges are settled first, in small patches.
    """
    pairs, tested = ints(end.reshape(-1, 2)[order]), 0
    if len(pairs) > 4 * PATCH_VERTICES:
        is_left = np.ones(len(pairs), np.bool_)
        for patch in _patches(vertex_count, pairs):
            edges = patch[is_left[patch]]
            vertices, local = np.unique(pairs[edges].ravel(), return_inverse=True)
            is_left[edges], cost = greedy_planar(len(vertices), ints(local), is_late)
            tested += cost
        pairs, order = pairs[is_left], order[is_left]
    kept, cost = greedy_planar(vertex_count, pairs.ravel(), is_late)
    return order[kept], tested + cost


def greedy_planar(vertex_count: int, end: Ints, is_late: Callable[[], bool]) -> tuple[Flags, int]:
    """By edge: whether the graph stays planar with it, in its turn. Gives also the edges tested.

    Where time or the allowance of tests runs out, the rest are left out; but what was connected
    stays so.
    """
    kept = spanning_forest(vertex_count, end)
    allowance = min(MOST_TESTS * len(kept), MOST_EDGES_TESTED)
    decided = tested = 0
    while decided < len(kept) and tested < allowance and not is_late():
        decided, cost = keep_planar(vertex_count, end, kept, decided, STINT)
        tested += cost
    return kept, tested


@kernel
def spanning_forest(vertex_count: int, end: Ints) -> Flags:
    """By edge: whether it joins two components in its turn."""
    parent, joins = np.empty(vertex_count, np.int32), np.empty(len(end) // 2, np.bool_)
    for vertex in range(vertex_count):
        parent[vertex] = vertex
    for edge in range(len(joins)):
        a, b = find(parent, end[2 * edge]), find(parent, end[2 * edge + 1])
        parent[a], joins[edge] = b, a != b
    return joins


@kernel
def keep_planar(
    vertex_count: int, end: Ints, kept: Flags, decided: int, allowance: int
) -> tuple[int, int]:
    """Add to `kept` each edge from `decided` on with which it stays planar.

    Stops at the first edge left out after `allowance` edges have been tested. Gives how many
    edges are decided by then, and how many were tested.
    """
    trial, size = np.empty(len(end), np.int32), 0
    waiting, count = np.empty(len(kept), np.int32), 0
    for edge in range(len(kept)):
        if kept[edge]:
            trial[size], trial[size + 1] = end[2 * edge], end[2 * edge + 1]
            size += 2
        elif edge >= decided:
            waiting[count] = edge
            count += 1

    # Edges are tried in runs. Runs grow until one fails, and then halve to find the first culprit.
    done, run, tested = 0, max(count // 2, 1), 0
    failed_until = 0  # If past `done`, the waiting edges up to here do not all fit.
    while done < count:
        run = (failed_until - done) // 2 if failed_until > done else min(run, count - done)
        for i in range(run):
            edge = waiting[done + i]
            trial[size + 2 * i], trial[size + 2 * i + 1] = end[2 * edge], end[2 * edge + 1]
        tested += size // 2 + run
        if run == 0:
            done, run = done + 1, 1
            if tested >= allowance:
                return waiting[done - 1] + 1, tested
        elif is_planar(vertex_count, trial[: size + 2 * run]):
            for i in range(run):
                kept[waiting[done + i]] = True
            done, size, run = done + run, size + 2 * run, 2 * run
        else:
            failed_until = done + run
    return len(kept), tested


def _patches(vertex_count: int, pairs: Ints) -> Iterator[Ints]:
    """The edges of overlapping balls, ascending, such that each vertex is well inside one ball."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(vertex_count)]
    for edge, (a, b) in enumerate(pairs.tolist()):
        around[a].append((b, edge))
        around[b].append((a, edge))
    covered: set[int] = set()
    for centre in range(vertex_count):
        if centre not in covered:
            ball, inside, edges = [centre], {centre}, set()
            for vertex in ball:
                for other, edge in around[vertex][:PATCH_VERTICES]:
                    if other not in inside and len(ball) < PATCH_VERTICES:
                        inside.add(other)
                        ball.append(other)
                    if other in inside:
                        edges.add(edge)
            covered.update(ball[: PATCH_VERTICES // 4])
            yield ints(sorted(edges))
