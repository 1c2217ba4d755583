"""From a solution to an embedding, and from several embeddings to one."""

from __future__ import annotations

import numpy as np

from rectvis.embed.exact.sweep import swept
from rectvis.embed.sketch import embed_sketch
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.model.formulas.boxes import BoxFormula
from rectvis.model.formulas.clauses import Formula, ranks
from rectvis.model.formulas.lanes import LaneFormula
from rectvis.model.formulas.sweep import SweepFormula
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import Floats, Ints, starts_of


def embedding_of(formula: Formula, true: set[int], ends: Ints) -> Embedding:
    """`true` are the literals of a solution of the formula for these edges."""
    if isinstance(formula, SweepFormula):
        return swept(formula, true, ends)
    assert isinstance(formula, BoxFormula)
    sides = np.array([ranks(before, true) for before in formula.before], float).T
    lanes: list[int | None] = [None] * len(ends)
    if isinstance(formula, LaneFormula):
        lanes = [len(true.intersection(passed)) - 1 for passed in formula.before_lane]
    return _drawn(sides[::2], sides[1::2], ends, lanes)


def _drawn(low: Floats, high: Floats, ends: Ints, lanes: list[int | None]) -> Embedding:
    """Draw the boxes with their sides at their ranks, and read the drawing like any other."""
    # Each edge keeps a distance of its own from the ranks, so no two share a line.
    offsets = np.arange(1, len(ends) + 1) / (len(ends) + 1)
    routes = [_route(low, high, *edge) for edge in zip(ends, lanes, offsets, strict=True)]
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


def _route(low: Floats, high: Floats, ends: Ints, lane: int | None, offset: float) -> Floats:
    """The lane is the rank of the last side before the line. With none, any free one will do."""
    u, v = ends
    start, end = np.maximum(low[u], low[v]), np.minimum(high[u], high[v])
    along = int((end < start).argmax())
    across = 1 - along
    if lane is None:
        between = (low[:, along] > end[along]) & (high[:, along] < start[along])
        lanes = np.arange(start[across], end[across])[:, None]
        blocked = ((low[between, across] <= lanes) & (lanes < high[between, across])).any(axis=1)
        lane = int(lanes[~blocked][0, 0])
    route = np.empty((2, 2))
    route[:, along], route[:, across] = (end[along], start[along]), lane + offset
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
