"""Biconnected components, and subgraphs with numbers of their own.

Graphs are given as in planarity.py, but may have loops.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.sorting import runs_by
from rectvis.shape.repair import ABSENT
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper


class Subgraph(NamedTuple):
    """Its own numbers for edges and vertices are their places in these arrays."""

    edges: Ints  #: ascending
    vertices: Ints  #: in the order in which the edges name them
    end: Ints  #: by its own dart: its own number of the vertex


class Subgraphs(NamedTuple):
    """Subgraphs that share no edge, laid end to end."""

    all: Subgraph
    first_edge: Ints  #: by subgraph, and one more
    first_vertex: Ints


@helper
def subgraph_at(subgraphs: Subgraphs, number: int) -> Subgraph:
    first, last = subgraphs.first_edge[number], subgraphs.first_edge[number + 1]
    low, high = subgraphs.first_vertex[number], subgraphs.first_vertex[number + 1]
    whole = subgraphs.all
    return Subgraph(
        whole.edges[first:last], whole.vertices[low:high], whole.end[2 * first : 2 * last]
    )


@helper
def subgraphs_of(vertex_count: int, end: Ints, group: Ints, count: int) -> Subgraphs:
    """`group`: by edge, which of `count` subgraphs has it."""
    first_edge, edges = runs_by(group, count)
    vertices, own_end = np.empty(len(end), np.int32), np.empty(len(end), np.int32)
    first_vertex, size = np.zeros(count + 1, np.int32), 0
    listed_at = np.full(vertex_count, ABSENT, np.int32)
    for number in range(count):
        for dart in range(2 * first_edge[number], 2 * first_edge[number + 1]):
            vertex = end[2 * edges[dart >> 1] + (dart & 1)]
            if listed_at[vertex] < first_vertex[number]:
                listed_at[vertex], vertices[size] = size, vertex
                size += 1
            own_end[dart] = listed_at[vertex] - first_vertex[number]
        first_vertex[number + 1] = size
    return Subgraphs(Subgraph(edges, vertices[:size], own_end), first_edge, first_vertex)


@helper
def blocks_of(vertex_count: int, end: Ints) -> tuple[Ints, int]:
    """By edge: its block, by Hopcroft and Tarjan's search. And how many blocks there are.

    A bridge is a block, and so is a loop. Blocks are numbered in the order of their first edges.
    """
    edges = len(end) // 2
    first, darts = runs_by(end, vertex_count)
    cursor, entry = first.copy(), np.empty(vertex_count, np.int32)
    height, low = np.full(vertex_count, ABSENT, np.int32), np.empty(vertex_count, np.int32)
    stack, size = np.empty(edges, np.int32), 0
    head = np.empty(edges, np.int32)  # By edge: the edge by which the search entered its block.
    for root in range(vertex_count):
        if height[root] != ABSENT:
            continue
        height[root], low[root], entry[root], vertex = 0, 0, ABSENT, root
        while vertex != root or cursor[root] < first[root + 1]:
            if cursor[vertex] < first[vertex + 1]:
                dart = darts[cursor[vertex]]
                cursor[vertex] += 1
                other = end[dart ^ 1]
                if other == vertex:
                    head[dart >> 1] = dart >> 1
                elif height[other] < height[vertex] and dart ^ 1 != entry[vertex]:
                    stack[size] = dart >> 1
                    size += 1
                    if height[other] == ABSENT:
                        entry[other] = dart
                        height[other] = low[other] = height[vertex] + 1
                        vertex = other
                    else:
                        low[vertex] = min(low[vertex], height[other])
            else:
                edge, parent = entry[vertex] >> 1, end[entry[vertex]]
                closes_block = low[vertex] >= height[parent]
                while closes_block:
                    size -= 1
                    head[stack[size]] = edge
                    closes_block = stack[size] != edge
                low[parent] = min(low[parent], low[vertex])
                vertex = parent

    number, block, count = np.full(edges, ABSENT, np.int32), np.empty(edges, np.int32), 0
    for edge in range(edges):
        if number[head[edge]] == ABSENT:
            number[head[edge]] = count
            count += 1
        block[edge] = number[head[edge]]
    return block, count
