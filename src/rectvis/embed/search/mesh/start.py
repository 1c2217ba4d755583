"""The first mesh of an attempt: of a planar subgraph, or of an embedding of the whole core."""

from __future__ import annotations

import numpy as np

from rectvis.embed.search.mesh.state import (
    CROSSINGS,
    DARTS_USED,
    EXCESS,
    Core,
    Mesh,
    empty_mesh,
)
from rectvis.embed.search.planarity import planar_rotation
from rectvis.model.embedding import Embedding, Faces, label_faces
from rectvis.model.shape import Angles
from rectvis.shape.repair import (
    AT_WILL,
    BENDS,
    CROSSING,
    Flow,
    add_surplus,
    balanced,
    rigid_flow,
    settle,
)
from rectvis.support.arrays import Ints, Longs
from rectvis.support.kernel import helper, kernel


@kernel
def planar_mesh(core: Core, edges: Ints) -> Mesh:
    """Of a planar, connected subgraph that has every vertex. The longest face is outside."""
    size, vertex_count = 2 * len(edges), len(core.is_cut)
    end = np.empty(size, np.int32)
    for dart in range(size):
        end[dart] = core.end[2 * edges[dart >> 1] + (dart & 1)]
    next_around = planar_rotation(vertex_count, end)
    face, lowest = label_faces(next_around)

    # Room for two crossings on each missing edge to begin with, and for moves.
    mesh = empty_mesh(len(core.weight), 2 * len(core.end) + 4 * (len(core.end) - size))
    mesh.tally[DARTS_USED] = size
    need, outer = np.full(len(lowest), -4, np.int64), 0
    for dart in range(size):
        mesh.origin[dart], mesh.next_around[dart] = end[dart], next_around[dart]
        mesh.edge[dart], mesh.turn[dart] = edges[dart >> 1], 2
        mesh.leaving[2 * edges[dart >> 1] + (dart & 1)] = dart
        need[face[dart]] += 2
        outer = face[dart] if need[face[dart]] > need[outer] else outer
    need[outer] += 8
    _deal_corners(mesh, face, need, vertex_count)

    # A plane graph has an RVR, so augmenting paths mend the deal with no bend, not even a free one.
    edge_count = len(core.weight)
    rigid = Flow(
        mesh.origin, mesh.next_around, mesh.edge, mesh.turn, mesh.bend, mesh.load,
        np.zeros(edge_count, np.int64), np.full(edge_count, AT_WILL, np.int64), mesh.tally,
    )  # fmt: skip
    repair = balanced(rigid, Faces(face, lowest), vertex_count)
    for each in range(len(need)):
        add_surplus(repair, each, -need[each])
    for each in range(len(need)):
        settle(repair, each)
    return mesh


@helper
def _deal_corners(mesh: Mesh, face: Ints, need: Longs, vertex_count: int) -> None:
    """Deal the corners out one to an angle at a time, to faces that `need` them while any does."""
    left = np.full(vertex_count, 4, np.int64)
    for deal in range(8):
        for dart in range(len(face)):
            if left[mesh.origin[dart]] > 0 and (need[face[dart]] > 0 or deal >= 4):
                left[mesh.origin[dart]] -= 1
                need[face[dart]] -= 1
                mesh.turn[dart] -= 1


def mesh_of(core: Core, embedding: Embedding, angles: Angles) -> Mesh:
    """Of an embedding of the whole core."""
    flow, size = rigid_flow(embedding, angles), len(embedding.origin)
    mesh = empty_mesh(len(core.weight), max(2 * len(core.end), 3 * size // 2))
    for name in ("origin", "next_around", "edge", "turn", "bend"):
        getattr(mesh, name)[:size] = getattr(flow, name)
    mesh.leaving[::2] = 2 * embedding.first_piece[:-1]
    mesh.leaving[1::2] = 2 * embedding.first_piece[1:] - 1
    mesh.load[:] = flow.load
    at_crossing = flow.origin == CROSSING
    across = core.weight[flow.edge[flow.next_around]] * at_crossing
    mesh.crossed[:] = np.bincount(flow.edge, across) // 2
    mesh.tally[CROSSINGS] = core.weight @ mesh.crossed // 2
    mesh.tally[EXCESS] = core.weight @ np.maximum(mesh.crossed - core.bound, 0)
    mesh.tally[BENDS] = core.weight @ np.maximum(mesh.load - core.joints, 0)
    mesh.tally[DARTS_USED] = size
    return mesh
