"""The corner network of Theorem 1, and flows in it.

Each vertex supplies four corners, each face takes its need, and each angle at a vertex is an arc.
The relaxations add arcs of their own.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.embedding import Embedding, Faces, faces_of
from rectvis.model.shape import needs
from rectvis.support.arrays import Flags, Ints, Longs, grouped, ints, starts_of
from rectvis.support.kernel import kernel
from rectvis.support.potentials import HARD, NO_LIMIT, minimize

UNBOUNDED = HARD

LARGE_FROM = 5_000
"""Nodes of a network. In a smaller one, augmenting paths are done before OR-Tools is imported."""


class Arcs(NamedTuple):
    tails: Ints
    heads: Ints
    capacity: int | Ints = UNBOUNDED
    cost: int | Ints = 0


class Network(NamedTuple):
    """Its nodes are the vertices, then the faces."""

    embedding: Embedding
    faces: Faces
    supply: Ints  #: by node: corners to give; a face's is minus its need
    face_node: Ints  #: by dart: the node of the face on its left
    angles: Ints  #: the darts that leave vertices

    @property
    def corner_arcs(self) -> Arcs:
        """By item of `angles`: from the vertex into the face."""
        return Arcs(self.embedding.origin[self.angles], self.face_node[self.angles])

    def bend_arcs(self, darts: Ints) -> Arcs:
        """A left turn on a dart takes a corner from its left face and gives one to its right."""
        return Arcs(self.face_node[darts], self.face_node[darts ^ 1], cost=1)

    def by_dart(self, by_angle: Ints) -> Ints:
        corners = np.zeros(len(self.face_node), np.int32)
        corners[self.angles] = by_angle
        return corners


class MaximumFlow(NamedTuple):
    flows: list[Ints]  #: for each group of arcs, by arc
    #: By node. What can pass a corner on to an unmet need; what an unspent corner can reach.
    #: Both are all false exactly where every supply is spent and every need met.
    short: Flags
    spare: Flags

    @property
    def balanced(self) -> bool:
        return not (self.short.any() or self.spare.any())


def corner_network(embedding: Embedding, faces: Faces | None = None) -> Network:
    faces = faces or faces_of(embedding)
    n = embedding.vertex_count
    angles = ints(np.flatnonzero(embedding.origin < n))
    supply = np.concatenate([np.zeros(n, np.int32), -needs(embedding, faces)])
    supply[embedding.origin[angles]] = 4
    return Network(embedding, faces, supply, faces.of_dart + np.int32(n), angles)


def maximum_flow(supply: Ints, *groups: Arcs) -> MaximumFlow:
    if len(supply) >= LARGE_FROM:
        return _push_relabel(supply, *groups)
    left, free = supply.astype(np.int64), [arcs._replace(cost=0) for arcs in groups]
    flows = _augmented(left, free)
    short, spare = left < 0, left > 0
    if left.any():
        tails, heads, capacity, _ = _table(free).T
        flow = np.concatenate(flows)
        # The residual network: an arc that has room, and the reverse of one that has flow.
        begin = np.append(tails[flow < capacity], heads[flow > 0])
        end = np.append(heads[flow < capacity], tails[flow > 0])
        for reached, one, other in (spare, begin, end), (short, end, begin):
            start, arcs = grouped(one, len(left))
            _spread(start, other[arcs], reached)
    return MaximumFlow(flows, short, spare)


def cheapest_flow(supply: Ints, *groups: Arcs) -> list[Ints]:
    """For each group of arcs, a flow of least cost. One that meets every need must exist."""
    left = supply.astype(np.int64)
    flows = _augmented(left, groups)
    assert not left.any(), "no flow meets every need"
    return flows


def _augmented(left: Longs, groups: Sequence[Arcs]) -> list[Ints]:
    """Pass on as much of what is `left` as can be, along shortest paths. No cost is negative."""
    tails, heads, capacity, cost = _table(groups).T
    # In the dual, an arc is a separation: its cost is slack, and its capacity the price.
    rows = np.column_stack([tails, heads, -cost, capacity])
    flow = minimize(rows, left, np.zeros(len(left), np.int32), NO_LIMIT)
    return [flow[a:b] for a, b in pairwise(starts_of([len(arcs.tails) for arcs in groups]))]


def _table(groups: Sequence[Arcs]) -> Ints:
    tables = [np.empty((len(arcs.tails), 4), np.int32) for arcs in groups]
    for table, arcs in zip(tables, groups, strict=True):
        table[:, 0], table[:, 1], table[:, 2], table[:, 3] = arcs
    return np.concatenate(tables)


@kernel
def _spread(start: Ints, target: Ints, reached: Flags) -> None:
    """Mark all that can be reached from what is marked. A node's arcs are a run of `target`."""
    stack, size = np.empty(len(reached) + 1, np.int32), 0
    for node in range(len(reached)):
        stack[size], size = node, size + int(reached[node])
    while size:
        size -= 1
        here = stack[size]
        for other in target[start[here] : start[here + 1]]:
            stack[size], size = other, size + int(not reached[other])
            reached[other] = True


def _push_relabel(supply: Ints, *groups: Arcs) -> MaximumFlow:
    from ortools.graph.python import max_flow

    solver = max_flow.SimpleMaxFlow()
    size = len(supply)
    source, sink = size, size + 1
    added = [
        solver.add_arcs_with_capacity(arcs.tails, arcs.heads, _each(arcs, arcs.capacity))
        for arcs in groups
    ]
    givers, takers = ints(np.flatnonzero(supply > 0)), ints(np.flatnonzero(supply < 0))
    solver.add_arcs_with_capacity(np.full_like(givers, source), givers, supply[givers])
    solver.add_arcs_with_capacity(takers, np.full_like(takers, sink), -supply[takers])
    solver.add_arc_with_capacity(source, sink, 0)  # The solver knows only nodes that have arcs.
    if solver.solve(source, sink) != solver.OPTIMAL:
        raise RuntimeError("OR-Tools could not find a maximum flow")

    def flags(nodes: ArrayLike) -> Flags:
        chosen = np.zeros(size + 2, np.bool_)
        chosen[ints(nodes)] = True
        return chosen[:size]

    return MaximumFlow(
        [ints(solver.flows(arcs)) for arcs in added],
        short=flags(solver.get_sink_side_min_cut()),
        spare=flags(solver.get_source_side_min_cut()),
    )


def _each(arcs: Arcs, value: int | Ints) -> ArrayLike:
    return np.full(len(arcs.tails), value, np.int64)
