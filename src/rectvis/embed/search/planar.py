"""Planarity: rustworkx tests it, and NetworkX, which is far slower, gives the embedding."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import rustworkx

from rectvis.support.groups import find

Pair = tuple[int, int]

_MOST_TESTS = 2_000
_MOST_EDGES_TESTED = 50_000_000


def graph_of(pairs: Sequence[Pair]) -> rustworkx.PyGraph[None, None]:
    graph: rustworkx.PyGraph[None, None] = rustworkx.PyGraph()
    graph.extend_from_edge_list(pairs)
    return graph


def renumbered(pairs: Sequence[Pair]) -> list[Pair]:
    """The same graph on the lowest numbers, since rustworkx makes a vertex for each."""
    number: dict[int, int] = {}
    return [
        (number.setdefault(a, len(number)), number.setdefault(b, len(number))) for a, b in pairs
    ]


def is_planar(pairs: Sequence[Pair]) -> bool:
    """For a simple graph, with any numbers for its vertices."""
    return len(pairs) < 9 or rustworkx.is_planar(graph_of(renumbered(pairs)))


def rotation(pairs: Sequence[Pair]) -> list[int]:
    """`next_around` of a simple planar graph, where dart 2i leaves the first vertex of pair i."""
    around: dict[int, dict[int, int]] = {}
    for i, (a, b) in enumerate(pairs):
        around.setdefault(a, {})[b] = 2 * i
        around.setdefault(b, {})[a] = 2 * i + 1
    cycles = [list(darts.values()) for darts in around.values()]
    if len(pairs) > len(around):  # With one cycle or none, any order is planar.
        import networkx

        plane = networkx.check_planarity(networkx.from_edgelist(pairs))[1]
        assert isinstance(plane, networkx.PlanarEmbedding)
        cycles = [[around[a][b] for b in plane.neighbors_cw_order(a)] for a in around]
    next_around = [0] * (2 * len(pairs))
    for cycle in cycles:
        for place, dart in enumerate(cycle):
            next_around[cycle[place - 1]] = dart
    return next_around


def rotation_exposing(pairs: Sequence[Pair], vertices: list[int]) -> list[int]:
    """As `rotation`, with each of the graph's vertices in turn on one common face if it can be.

    Vertices share a face exactly if the graph stays planar with a new vertex joined to them.
    """
    number = {vertex: i for i, vertex in enumerate(vertices)}
    with_apex = [(number[a], number[b]) for a, b in pairs]
    with_apex += [(i, len(vertices)) for i in range(len(vertices))]
    kept, _ = greedy_planar(with_apex)
    after = rotation([with_apex[edge] for edge in kept])
    darts = 2 * len(pairs)
    return [dart if dart < darts else after[dart] for dart in after[:darts]]


def greedy_planar(
    pairs: Sequence[Pair], is_late: Callable[[], bool] = lambda: False
) -> tuple[list[int], int]:
    """Keep each edge of a simple graph in turn if it stays planar. Gives also the edges tested.

    Edges are tried in runs, which halve on failure. Where time or the allowance of tests runs
    out, the rest are left out; but what was connected stays so.
    """
    kept, waiting = _spanning_forest(pairs)
    graph = graph_of([pairs[edge] for edge in kept])
    allowance = min(_MOST_TESTS * len(pairs), _MOST_EDGES_TESTED)
    runs, tested = [waiting], 0
    while runs and tested < allowance and not is_late():
        run = runs.pop()
        added = graph.add_edges_from_no_data([pairs[edge] for edge in run])
        tested += graph.num_edges()
        if rustworkx.is_planar(graph):
            kept += run
            continue
        for index in added:
            graph.remove_edge_from_index(index)
        if len(run) > 1:
            runs += run[len(run) // 2 :], run[: len(run) // 2]
    return sorted(kept), tested


def _spanning_forest(pairs: Sequence[Pair]) -> tuple[list[int], list[int]]:
    """The edges that join two components in their turn, and the others."""
    parent = np.arange(1 + max(map(max, pairs), default=0), dtype=np.int32)
    forest: list[int] = []
    others: list[int] = []
    for edge, pair in enumerate(pairs):
        a, b = (find(parent, vertex) for vertex in pair)
        parent[a] = b
        (others if a == b else forest).append(edge)
    return forest, others
