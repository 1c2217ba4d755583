"""Change a 1-plane embedding into another that has an RVR, or is nearer to having one."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rectvis.embed.reroute.outside import best_outside, rehang_blocks
from rectvis.embed.reroute.pairs import arrange_pairs
from rectvis.embed.reroute.uncross import uncross
from rectvis.model.embedding import Embedding
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.wording import edge_name
from rectvis.shape.engines import choose_engine, obstruction


def reroute(graph: Graph) -> Embedding:
    """The first embedding with an RVR in a series of growing changes, or else the last."""
    if graph.embedding is None:
        raise OptionError("rerouting needs a drawing or an embedding, and this graph has neither")
    crossings = np.diff(graph.embedding.first_piece) - 1
    for edge in np.flatnonzero(crossings > 1)[:1]:
        raise OptionError(
            f"rerouting is for drawings with at most one crossing per edge, but edge "
            f"{edge_name(graph, edge)} has {crossings[edge]}. --embedding search takes any graph"
        )
    for embedding in _changes(graph.embedding):
        if obstruction(graph, embedding, choose_engine(graph, embedding, "auto")) is None:
            break
    return embedding


def _changes(embedding: Embedding) -> Iterator[Embedding]:
    yield embedding
    yield best_outside(embedding)
    # Separating pairs are arranged to suit the outer face, and then have no B-configuration.
    # So the outer face is first chosen with no regard to those.
    embedding = arrange_pairs(uncross(embedding))
    embedding = best_outside(rehang_blocks(embedding, count_b=False), count_b=False)
    yield best_outside(rehang_blocks(uncross(arrange_pairs(embedding))))
