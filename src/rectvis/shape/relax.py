"""The shapes nearest to an RVR that keep every edge: with bends, or with polygons."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.graph import Graph
from rectvis.model.shape import Angles, straight
from rectvis.model.wording import counted, edge_name, listing
from rectvis.shape.network import UNBOUNDED, Arcs, Network, corner_network, maximum_flow
from rectvis.shape.phases import fewest_paid_steps
from rectvis.support.arrays import Ints, distinct, ints
from rectvis.support.groups import connected_groups


def fewest_bends(embedding: Embedding) -> Angles:
    """Rectangles, and as few bends as the embedding allows. It always exists."""
    return bending_only(corner_network(embedding), ints(np.arange(len(embedding.origin))))


def bending_only(network: Network, darts: Ints) -> Angles:
    """The fewest bends, where only these darts may turn left. They must be enough."""
    left_turns = np.zeros_like(network.face_node)
    corners, left_turns[darts] = fewest_paid_steps(
        network.supply, network.corner_arcs, network.bend_arcs(darts)
    )
    return Angles(network.by_dart(corners), left_turns[::2] - left_turns[1::2])


def fewest_reflex_corners(embedding: Embedding) -> Angles | None:
    """Straight edges and polygons: fewest reflex corners on any one, then fewest in all.

    This is the ortho-polygon visibility representation of Di Giacomo et al., arXiv:1604.08797.
    """
    network = corner_network(embedding)

    def enough(most: int) -> bool:
        return maximum_flow(*_with_reflex_arcs(network, most)).balanced

    if not enough(UNBOUNDED):
        return None
    too_few, most = -1, 1
    while not enough(most):
        too_few, most = most, 2 * most
    while most - too_few > 1:
        middle = (too_few + most) // 2
        too_few, most = (too_few, middle) if enough(middle) else (middle, most)
    convex, reflex, _ = fewest_paid_steps(*_with_reflex_arcs(network, most))
    return straight(network.by_dart(convex - reflex))


def _with_reflex_arcs(network: Network, most: int) -> tuple[Ints, Arcs, Arcs, Arcs]:
    """A face hands a corner back to a vertex through that vertex's gate, which lets `most` by."""
    convex = network.corner_arcs
    vertices = np.arange(network.embedding.vertex_count, dtype=np.int32)
    gates = vertices + np.int32(len(network.supply))
    return (
        np.concatenate([network.supply, np.zeros_like(gates)]),
        convex,
        Arcs(convex.heads, gates[convex.tails]),
        Arcs(gates, vertices, capacity=most, cost=1),
    )


def faces_no_polygons_fit(graph: Graph, embedding: Embedding) -> str:
    """Why `fewest_reflex_corners` found nothing.

    Polygons pass corners freely among the faces that meet at vertices, so the trouble is a group
    of such faces, walled in by crossings, whose needs do not add up to its vertices' corners.
    """
    network = corner_network(embedding)
    arcs = network.corner_arcs
    group, _ = connected_groups(
        len(network.supply), ints(np.column_stack([arcs.tails, arcs.heads]).ravel())
    )
    surplus = np.bincount(group, network.supply)
    of_dart = group[network.face_node]
    size = np.bincount(of_dart, minlength=len(surplus))
    blamed = sorted(np.flatnonzero(surplus).tolist(), key=lambda blamed: size[blamed])
    edges = edge_of_dart(embedding)

    def fault(blamed: int) -> str:
        darts = of_dart == blamed
        names = listing([edge_name(graph, edge) for edge in distinct(edges[darts])], 6)
        if (embedding.origin[darts] >= embedding.vertex_count).all():
            return (
                f"the face between {names} has {counted(size[blamed], 'crossing')} and no vertex, "
                "which only an inner face with 4 crossings may"
            )
        too = "many" if surplus[blamed] > 0 else "few"
        return (
            f"the faces along {names} have {counted(int(abs(surplus[blamed])), 'corner')} too "
            f"{too} and share no vertex with any other face"
        )

    more = f"; and so on for {len(blamed) - 3:,} more" if len(blamed) > 3 else ""
    return "; ".join(map(fault, blamed[:3])) + more
