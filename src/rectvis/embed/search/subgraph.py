"""A large planar subgraph to start from: short edges first, each kept if it can be."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from rectvis.embed.search.planar import Pair, greedy_planar, renumbered
from rectvis.support.arrays import Floats, Longs, longs

_DIMENSIONS = 8
_MOST_SMOOTHINGS = 300
_PATCH_VERTICES = 500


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
    pairs: Sequence[Pair], order: Sequence[int], is_late: Callable[[], bool]
) -> tuple[list[int], int]:
    """The edges of a simple, planar, connected subgraph, and the number of edges tested for it.

    Each edge left out costs several tests of all that is kept. So in a large graph, conflicts
    between near edges are settled first, in small patches.
    """
    first_copies: dict[frozenset[int], int] = {}
    for edge in order:
        first_copies.setdefault(frozenset(pairs[edge]), edge)
    rank = {edge: place for place, edge in enumerate(first_copies.values())}
    tested = 0
    for patch in _patches(pairs) if len(pairs) > 4 * _PATCH_VERTICES else ():
        edges = sorted(rank.keys() & patch, key=rank.__getitem__)
        kept, cost = greedy_planar(renumbered([pairs[edge] for edge in edges]), is_late)
        tested += cost
        for place in set(range(len(edges))).difference(kept):
            del rank[edges[place]]
    edges = list(rank)
    kept, cost = greedy_planar([pairs[edge] for edge in edges], is_late)
    return [edges[place] for place in kept], tested + cost


def _patches(pairs: Sequence[Pair]) -> Iterator[set[int]]:
    """The edges of overlapping balls, such that each vertex is well inside one."""
    around: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for edge, (a, b) in enumerate(pairs):
        around[a].append((b, edge))
        around[b].append((a, edge))
    covered: set[int] = set()
    for centre in around:
        if centre not in covered:
            ball, inside, edges = [centre], {centre}, set()
            for vertex in ball:
                for other, edge in around[vertex][:_PATCH_VERTICES]:
                    if other not in inside and len(ball) < _PATCH_VERTICES:
                        inside.add(other)
                        ball.append(other)
                    if other in inside:
                        edges.add(edge)
            covered.update(ball[: _PATCH_VERTICES // 4])
            yield edges
