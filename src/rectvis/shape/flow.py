"""The flow engine: Theorem 1, for any embedded graph."""

from __future__ import annotations

from rectvis.model.embedding import Embedding
from rectvis.model.shape import Angles, straight
from rectvis.shape.network import corner_network, maximum_flow


def corner_flow(embedding: Embedding) -> Angles | None:
    """The shape of an RVR that respects the embedding, if there is one."""
    network = corner_network(embedding)
    found = maximum_flow(network.supply, network.corner_arcs)
    return straight(network.by_dart(found.flows[0])) if found.balanced else None
