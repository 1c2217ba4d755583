"""Find an embedding of a plain graph with few bends, and then few crossings.

parts.py    cut the graph into planar blocks and non-planar cores
tree.py     hang these parts from a root, and weigh them
chains.py   smooth a core's vertices of degree 2 away, and put them back
rounds.py   search for a core's embedding: start from subgraph.py or book.py, and anneal a mesh/
join.py     join the parts at their cut vertices, in the faces that outside.py chooses
plane.py    restore parallel edges, and number the result
"""

from __future__ import annotations

import random

from rectvis.embed.search.chains import chains_of, core_of, plane_of
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.join import join
from rectvis.embed.search.parts import links_of, parts_of
from rectvis.embed.search.plane import embedding_of, planar_plane, widen
from rectvis.embed.search.rounds import best_mesh
from rectvis.embed.search.tree import branches_of, weights_of
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.options import Progress


def search(
    graph: Graph,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    cap: float | None = None,
    progress: Progress | None = None,
) -> Embedding:
    """The best embedding found, with or without an RVR.

    `time_limit` replaces the default effort by so many seconds, and `cap` only cuts it short.
    Either way the first complete embedding is always finished.
    """
    rng = random.Random(seed)
    links = links_of(graph.ends)
    branches = branches_of(links.pairs, parts_of(links.pairs))
    weight = weights_of(graph, links.pairs, branches)
    chains = [chains_of(links, branch.links) if branch.is_core else [] for branch in branches]
    effort = Effort(len(graph.vertices), sum(map(len, chains)), time_limit, cap, progress)
    planes = [
        plane_of(best_mesh(core_of(links, own, weight), effort, rng), own)
        if branch.is_core
        else planar_plane(links.pairs, branch, weight)
        for branch, own in zip(branches, chains, strict=True)
    ]
    plane, leaving = widen(join(branches, planes, weight), links, graph.ends[:, 0].tolist())
    return embedding_of(plane, len(graph.vertices), leaving)
