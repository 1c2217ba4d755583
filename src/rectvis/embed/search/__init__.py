"""Find an embedding of a plain graph with few bends, and then few crossings.

bundles.py       take parallel edges as one, and lay them side by side in the end
parts.py         cut the graph into planar blocks and non-planar cores
chains.py        smooth a core's vertices of degree 2 away, and put them back
rounds.py        embed a core: start from subgraph.py or book.py, and anneal a mesh/
cores.py         embed each core by those rounds, or where bends remain by a construction
join.py          embed the planar blocks, and join the parts in the faces that outside.py chooses
tuning.py        the numbers that steer all this
"""

from __future__ import annotations

import zlib
from collections.abc import Callable

import numpy as np

from rectvis.embed.search.bundles import bundles_of, widen
from rectvis.embed.search.join import join
from rectvis.embed.search.parts import part_tree
from rectvis.embed.search.plane_map import embedding_of
from rectvis.embed.search.tuning import VERTICES_PER_SOURCE_WEIGHT
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.options import Progress
from rectvis.support.arrays import Longs, ints


def search(
    graph: Graph,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    cap: float | None = None,
    progress: Progress | None = None,
    crossings_per_edge: int | None = None,
    first_found: bool = False,
    brief: bool = False,
    use_arrows: bool = True,
    on_construction: Callable[[str], None] | None = None,
    at_any_cost: bool = False,
) -> Embedding:
    """The best embedding found. It may have no RVR, and may break `crossings_per_edge`.

    `time_limit` replaces the default effort by so many seconds, and `cap` only cuts it short.
    Either way the first complete embedding is always finished. With `first_found` the search ends
    at the first RVR within the bound, however many crossings it has. Without `use_arrows` a
    directed graph is embedded as if it had none.

    Constructions are used only if there is an `on_construction` to hear of their families: where
    the search fails and they cost few crossings, or with `at_any_cost` wherever it fails.
    A `brief` search gives up soon, for a caller that tries many seeds.
    """
    # Near seeds must give unrelated numbers, and a seed of any size must fit a kernel.
    seed = seed and zlib.crc32(b"%x" % seed) + 1
    vertex_count, end = len(graph.vertices), ints(graph.ends).ravel()
    bundles = bundles_of(vertex_count, end, seed)
    tree = part_tree(bundles.end, _own_weights(graph, use_arrows))
    cores = []
    if tree.core_count:  # A planar graph needs none of these modules.
        from rectvis.embed.search.cores import embed_cores
        from rectvis.embed.search.effort import Effort

        effort = Effort(seed, time_limit, cap, progress, first_found, brief)
        cores = embed_cores(tree, bundles, crossings_per_edge, effort, at_any_cost, on_construction)
    whole, leaving = widen(join(tree, cores), bundles, end)
    return embedding_of(whole, vertex_count, leaving)


def _own_weights(graph: Graph, use_arrows: bool) -> Longs:
    """A reader of a directed graph starts at its sources, so they are drawn towards the outside."""
    count = len(graph.vertices)
    weight = np.ones(count, np.int64)
    if graph.directed and use_arrows:
        is_source = np.zeros(count, np.bool_)
        is_source[graph.ends[:, 0]] = True
        is_source[graph.ends[:, 1]] = False
        weight[is_source] += count // (VERTICES_PER_SOURCE_WEIGHT * int(is_source.sum()) + 1)
    return weight
