"""The corner network of Theorem 1, and OR-Tools' two solvers for it.

Each vertex supplies four corners, each face takes its need, and each angle at a vertex is an arc.
The relaxations add arcs of their own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.embedding import Embedding, Faces, faces_of
from rectvis.model.shape import needs
from rectvis.support.arrays import Flags, Ints, ints

UNBOUNDED = 2**30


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


def cheapest_flow(supply: Ints, *groups: Arcs) -> list[Ints]:
    """For each group of arcs, a flow of least cost. One that meets every need must exist."""
    from ortools.graph.python import min_cost_flow

    solver = min_cost_flow.SimpleMinCostFlow()
    added = [
        solver.add_arcs_with_capacity_and_unit_cost(
            arcs.tails, arcs.heads, _each(arcs, arcs.capacity), _each(arcs, arcs.cost)
        )
        for arcs in groups
    ]
    solver.set_nodes_supplies(np.arange(len(supply), dtype=np.int32), supply)
    if solver.solve() != solver.OPTIMAL:
        raise RuntimeError("OR-Tools could not find a minimum-cost flow")
    return [ints(solver.flows(arcs)) for arcs in added]


def _each(arcs: Arcs, value: int | Ints) -> ArrayLike:
    return np.full(len(arcs.tails), value, np.int64)
