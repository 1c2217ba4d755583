"""From the two orders of a solution to an embedding, and from several embeddings to one."""

from __future__ import annotations

import numpy as np

from rectvis.embed.sketch import embed_sketch
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import Floats, Ints, starts_of


def embedding_of(ranks: list[list[int]], ends: Ints) -> Embedding:
    """Draw the boxes with their sides at the ranks, and read the drawing like any other."""
    sides = np.array(ranks, float).T
    low, high = sides[::2], sides[1::2]
    # Each edge keeps a distance of its own from the ranks, so no two share a line.
    lanes = np.arange(1, len(ends) + 1) / (len(ends) + 1)
    routes = [_route(low, high, u, v, lane) for (u, v), lane in zip(ends, lanes, strict=True)]
    sketch = Sketch(
        centres=(low + high) / 2,
        sizes=high - low,
        route_start=starts_of(np.full(len(ends), 2)),
        route_points=np.concatenate(routes),
        is_control=np.zeros(2 * len(ends), np.bool_),
    )
    embedding = embed_sketch(Graph(range(len(low)), ends, sketch=sketch)).embedding
    assert embedding is not None
    return embedding


def _route(low: Floats, high: Floats, u: int, v: int, lane: float) -> Floats:
    start, end = np.maximum(low[u], low[v]), np.minimum(high[u], high[v])
    along = int((end < start).argmax())
    across = 1 - along
    between = (low[:, along] > end[along]) & (high[:, along] < start[along])
    lines = np.arange(start[across], end[across])[:, None] + lane
    blocked = ((low[between, across] < lines) & (lines < high[between, across])).any(axis=1)
    route = np.empty((2, 2))
    route[:, along], route[:, across] = (end[along], start[along]), lines[~blocked][0]
    return route if low[u, along] < low[v, along] else route[::-1]


def joined(vertex_count: int, cores: list[Part], planar: Part) -> Embedding:
    """The cores lie side by side. A component of `planar` has at most one vertex in them."""
    parts = [*cores, planar]
    first_dart = starts_of([len(part.embedding.origin) for part in parts])
    first_node = vertex_count + starts_of([part.embedding.crossing_count for part in parts])
    origin, next_around = np.empty((2, first_dart[-1]), np.int32)
    leaving = np.empty(sum(len(part.edges) for part in parts), np.int32)
    for i, (embedding, vertices, edges) in enumerate(parts):
        darts = slice(first_dart[i], first_dart[i + 1])
        nodes = np.append(vertices, np.arange(first_node[i], first_node[i + 1]))
        origin[darts] = nodes[embedding.origin]
        next_around[darts] = first_dart[i] + embedding.next_around
        leaving[edges] = first_dart[i] + 2 * embedding.first_piece[:-1]

    # Exchanging two successors makes one rotation of two.
    split = first_dart[-2]
    _, held, hung = np.intersect1d(origin[:split], origin[split:], return_indices=True)
    next_around[held], next_around[split + hung] = next_around[split + hung], next_around[held]
    outer = [first_dart[i] + core.embedding.outer[0] for i, core in enumerate(cores)]
    return assemble(vertex_count, origin, next_around, leaving, outer)
