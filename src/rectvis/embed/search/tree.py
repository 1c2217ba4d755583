"""Hang the parts of each component from one root, and weigh what hangs at each vertex."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from rectvis.embed.search.parts import Parts
from rectvis.embed.search.planar import Pair
from rectvis.model.graph import Graph

ROOT = -2
"""The stem of a part that hangs on no other."""


class Branch(NamedTuple):
    links: list[int]
    is_core: bool
    stem: int  #: the vertex by which it hangs


def branches_of(pairs: list[Pair], parts: Parts) -> list[Branch]:
    """Each part after the one that it hangs on. The root is the core, or else the largest part."""
    by_rank = [*parts.cores, *sorted(parts.planar, key=len, reverse=True)]
    parts_at = defaultdict(list)
    for number, part in enumerate(by_rank):
        for vertex in _vertices(pairs, part):
            parts_at[vertex].append(number)
    branches = []
    placed = [False] * len(by_rank)
    for root in range(len(by_rank)):
        tree = [(root, ROOT)]
        for number, stem in tree:
            if not placed[number]:
                placed[number] = True
                branches.append(Branch(by_rank[number], number < len(parts.cores), stem))
                for vertex in _vertices(pairs, by_rank[number]):
                    tree += [(other, vertex) for other in parts_at.pop(vertex, [])]
    return branches


def weights_of(graph: Graph, pairs: list[Pair], branches: list[Branch]) -> list[int]:
    """By vertex: how much it matters that it lies far out, with all that hangs on it.

    A reader of a directed graph starts at its sources, so they count for more.
    """
    n = len(graph.vertices)
    own = np.ones(n, np.int64)
    if graph.directed:
        sources = np.setdiff1d(graph.ends[:, 0], graph.ends[:, 1])
        own[sources] += n // (3 * len(sources) + 1)
    weight: list[int] = own.tolist()
    for links, _, stem in reversed(branches):
        if stem != ROOT:
            weight[stem] += sum(weight[v] for v in _vertices(pairs, links) if v != stem)
    return weight


def _vertices(pairs: list[Pair], links: list[int]) -> list[int]:
    return list(dict.fromkeys(vertex for link in links for vertex in pairs[link]))
