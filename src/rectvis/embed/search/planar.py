"""Planarity: rustworkx tests it, and NetworkX, which is far slower, gives the embedding."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import rustworkx

from rectvis.embed.search.mesh.state import Longs, longs
from rectvis.model.arrays import Floats
from rectvis.model.groups import find

Pair = tuple[int, int]

_MOST_EDGES_TESTED = 8_000_000
_DIMENSIONS = 8
_MOST_SMOOTHINGS = 300


def graph_of(pairs: Sequence[Pair]) -> rustworkx.PyGraph[None, None]:
    graph: rustworkx.PyGraph[None, None] = rustworkx.PyGraph()
    graph.extend_from_edge_list(pairs)
    return graph


def is_planar(pairs: Sequence[Pair]) -> bool:
    """For a simple graph, with any numbers for its vertices."""
    if len(pairs) < 9:
        return True
    number: dict[int, int] = {}
    renumbered = [
        (number.setdefault(a, len(number)), number.setdefault(b, len(number))) for a, b in pairs
    ]
    return rustworkx.is_planar(graph_of(renumbered))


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
    kept, _ = planar_subgraph(with_apex, range(len(with_apex)))
    after = rotation([with_apex[edge] for edge in sorted(kept)])
    darts = 2 * len(pairs)
    return [dart if dart < darts else after[dart] for dart in after[:darts]]


def short_edges_first(end: Longs, rng: random.Random) -> Longs:
    """The edges by their length in a rough random layout, in which short cuts come out long.

    Each vertex starts at a random point and moves towards its neighbours a few times.
    """
    vertices = end.max() + 1
    # The coordinates of all dimensions lie end to end, so that one sum serves them all.
    here = (end + vertices * np.arange(_DIMENSIONS)[:, None]).ravel()
    there = here[np.arange(len(here)) ^ 1]
    degree = np.bincount(here)
    x: Floats = np.frombuffer(rng.randbytes(2 * len(degree)), "<u2").astype(float)
    for _ in range(min(20 + len(end) // 16, _MOST_SMOOTHINGS)):
        x = (x + np.bincount(here, x[there]) / degree) / 2
    length = ((x[here[::2]] - x[there[::2]]) ** 2).reshape(_DIMENSIONS, -1).sum(axis=0)
    return longs(np.argsort(length, kind="stable"))


def planar_subgraph(
    pairs: Sequence[Pair], order: Sequence[int], is_late: Callable[[], bool] = lambda: False
) -> tuple[list[int], int]:
    """Keep each edge in turn if the graph stays simple and planar. Gives also the edges tested.

    Edges are tried in runs, which halve on failure. Where time or the allowance of tests runs
    out, the rest are left out; but the subgraph is always connected.
    """
    first_copies: dict[frozenset[int], int] = {}
    for edge in order:
        first_copies.setdefault(frozenset(pairs[edge]), edge)
    kept, waiting = _spanning_tree(pairs, first_copies.values())
    graph = graph_of([pairs[edge] for edge in kept])
    runs, tested = [waiting], 0
    while runs and tested < _MOST_EDGES_TESTED and not is_late():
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
    return kept, tested


def _spanning_tree(pairs: Sequence[Pair], order: Iterable[int]) -> tuple[list[int], list[int]]:
    """Kruskal's tree, and the other edges."""
    parent = np.arange(1 + max(map(max, pairs)), dtype=np.int32)
    tree: list[int] = []
    others: list[int] = []
    for edge in order:
        a, b = (find(parent, vertex) for vertex in pairs[edge])
        parent[a] = b
        (others if a == b else tree).append(edge)
    return tree, others
