"""Look for a subgraph with more edges than any RVR can hold.

On n ≥ 5 vertices an RVR joins at most 6n − 20 pairs (Hutchinson, Shermer and Vince). Its
horizontal edges form a planar graph and so do its vertical ones, so a bipartite one on n ≥ 3
vertices joins at most 4n − 8. The search is greedy: what it finds is a proof, but it can miss.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.witness import Witness
from rectvis.model.wording import listing, vertex_name
from rectvis.support.arrays import Ints, ints

Neighbours = dict[int, set[int]]

NEIGHBOURHOOD = 40
"""How many vertices are gathered round each vertex, to find a small dense part in a large graph."""

EFFORT = 1_000_000
"""How many edges are looked at in those neighbourhoods before the search gives up."""


class _Bound(NamedTuple):
    slope: int
    less: int
    least_vertices: int
    bipartite: bool


_BOUNDS = _Bound(6, 20, 8, False), _Bound(4, 8, 3, True)


def dense_part(graph: Graph) -> Witness | None:
    """Loops and repeated edges do not count."""
    whole = neighbours_in(graph.ends)
    for bound in _BOUNDS:
        # A part past the bound stays past it without a vertex of degree up to the slope.
        for part in _candidates(core(whole, bound.slope + 1), bound.bipartite):
            if vertices := _past_bound(part, bound):
                return _witness(graph, _induced(part, vertices), bound)
    return None


def neighbours_in(ends: Ints) -> Neighbours:
    neighbours = defaultdict(set)
    for a, b in ends[ends[:, 0] != ends[:, 1]].tolist():
        neighbours[a].add(b)
        neighbours[b].add(a)
    return dict(neighbours)


def core(graph: Neighbours, least_degree: int) -> Neighbours:
    """The largest subgraph whose degrees are all at least this."""
    left = set(graph)
    for vertex, degree in _peel(graph):
        if degree >= least_degree:
            break
        left.remove(vertex)
    return _induced(graph, left)


def biclique(graph: Neighbours, few: int, many: int) -> tuple[list[int], list[int]] | None:
    """The sides of a complete bipartite subgraph of these sizes, if a greedy search finds one."""
    graph = core(graph, few)
    for start in graph:
        hubs, common = [start], graph[start]
        while len(hubs) < few and len(common) >= many:
            shared = Counter(other for v in common for other in graph[v] if other not in hubs)
            hubs.append(min(shared, key=lambda other: (-shared[other], other)))
            common = common & graph[hubs[-1]]
        if len(common) >= many:
            return hubs, sorted(common)[:many]
    return None


def _induced(graph: Neighbours, vertices: Collection[int]) -> Neighbours:
    chosen = set(vertices)
    return {vertex: graph[vertex] & chosen for vertex in sorted(chosen)}


def _peel(graph: Neighbours) -> Iterator[tuple[int, int]]:
    """Remove a vertex of least degree, again and again. Gives each with its degree then."""
    degree = {vertex: len(around) for vertex, around in graph.items()}
    heap = sorted((count, vertex) for vertex, count in degree.items())
    while degree:
        count, vertex = heapq.heappop(heap)
        if vertex in degree:
            del degree[vertex]
            yield vertex, count
            for other in graph[vertex]:
                if other in degree:
                    degree[other] -= 1
                    heapq.heappush(heap, (degree[other], other))


def _past_bound(graph: Neighbours, bound: _Bound) -> list[int]:
    """The fewest vertices that peeling leaves with too many edges, if any."""
    vertices, edges = [], 0
    for vertex, degree in reversed(list(_peel(graph))):
        vertices.append(vertex)
        edges += degree
        size = len(vertices)
        if size >= bound.least_vertices and edges > bound.slope * size - bound.less:
            return vertices
    return []


def _candidates(graph: Neighbours, bipartite: bool) -> Iterator[Neighbours]:
    """Each component, then the neighbourhood of each vertex, those of high degree first."""
    starts = sorted(graph, key=lambda vertex: -len(graph[vertex]))
    seen: set[int] = set()
    for start in starts:
        if start not in seen:
            part = _gather(graph, start, len(graph), bipartite)
            seen.update(part)
            yield part
    effort = 0
    for start in starts:
        part = _gather(graph, start, NEIGHBOURHOOD, bipartite)
        yield part
        effort += sum(len(graph[vertex]) for vertex in part)
        if effort > EFFORT:
            return


def _gather(graph: Neighbours, start: int, size: int, bipartite: bool) -> Neighbours:
    """Keep adding the vertex that brings the most edges; if bipartite, on its better side."""
    side: dict[int, int] = {}
    gain: dict[tuple[int, int], int] = defaultdict(int)
    # Among equals the earliest comes first, which keeps the part close to its start.
    heap = [(0, 0, start, 0)]
    while heap and len(side) < size:
        *_, vertex, here = heapq.heappop(heap)
        if vertex not in side:
            side[vertex], there = here, here ^ bipartite
            for other in graph[vertex]:
                if other not in side:
                    gain[other, there] += 1
                    heapq.heappush(heap, (-gain[other, there], len(side), other, there))
    return {
        vertex: {other for other in graph[vertex] if side.get(other) == here ^ bipartite}
        for vertex, here in side.items()
    }


def _witness(graph: Graph, part: Neighbours, bound: _Bound) -> Witness:
    first_edge: dict[frozenset[int], int] = {}
    for edge in np.flatnonzero(np.isin(graph.ends, list(part)).all(axis=1)).tolist():
        a, b = graph.ends[edge].tolist()
        if b in part[a]:
            first_edge.setdefault(frozenset((a, b)), edge)
    names = listing([vertex_name(graph, vertex) for vertex in part], most=16)
    kind = "a bipartite graph of " if bound.bipartite else ""
    message = (
        f"the {len(part):,} vertices {names} are joined by {kind}{len(first_edge):,} edges, but "
        f"no RVR has room for more than {bound.slope}n − {bound.less} = "
        f"{bound.slope * len(part) - bound.less:,}{' such edges' * bound.bipartite}"
    )
    return Witness("density", message, ints(list(first_edge.values())))
