"""The steps of the linear engine, in their order."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.regions import Part, whole
from rectvis.model.renumber import angles_in_whole, local_if_large
from rectvis.model.shape import Angles, straight
from rectvis.model.witness import Witness
from rectvis.model.wording import edge_name
from rectvis.shape.oneplane.buckets import repeated_pair
from rectvis.shape.oneplane.configurations import configuration_among
from rectvis.shape.oneplane.four_blocks import split_into_blocks
from rectvis.shape.oneplane.kites import add_kites
from rectvis.shape.oneplane.merge import merge_blocks, undo_planarization
from rectvis.shape.oneplane.sides import Sides, sides_of
from rectvis.shape.oneplane.surround_edges import choose_surround_edges
from rectvis.shape.oneplane.transversal import transversal_corners
from rectvis.shape.oneplane.triangulation import triangulate
from rectvis.shape.oneplane.witness import witness_of
from rectvis.support.arrays import Ints


def objection(graph: Graph, embedding: Embedding) -> str | None:
    """Why this is no simple 1-plane graph, which the other entry points require; else None."""
    pieces, ends = embedding.first_piece[1:] - embedding.first_piece[:-1], graph.ends
    if pieces.max(initial=0) > 2:
        edge = int(pieces.argmax())
        return f"edge {edge_name(graph, edge)} is crossed {pieces[edge] - 1:,} times"
    if (loops := ends[:, 0] == ends[:, 1]).any():
        return f"edge {edge_name(graph, int(loops.argmax()))} is a loop"
    if pair := repeated_pair(embedding.vertex_count, ends):
        edge = int(np.isin(ends, pair).all(axis=1).argmax())
        return f"edge {edge_name(graph, edge)} is there more than once"
    return None


def find_configuration(graph: Graph, embedding: Embedding) -> Witness | None:
    """Why the embedding has no RVR, or None if it has one."""
    local = local_if_large(embedding) or whole(embedding)
    found = configuration_among(local.embedding, sides_of(local.embedding))
    return witness_of(graph, local, found) if found else None


def construct(graph: Graph, embedding: Embedding, local: Part | None = None) -> Angles | Witness:
    """The shape of an RVR of the embedding, or why it has none.

    Given `local`, a renumbering of the embedding, the shape is of that. A witness never is.
    """
    own = None if local else local_if_large(embedding)
    local = local or own or whole(embedding)
    sides = sides_of(local.embedding)
    if found := configuration_among(local.embedding, sides):
        return witness_of(graph, local, found)
    shape = straight(_draw(local.embedding, sides))
    return angles_in_whole(shape, own) if own else shape


def _draw(embedding: Embedding, sides: Sides) -> Ints:
    """1PRVDrawer, for a graph with no B, W or T. Gives the corners by dart."""
    plane = triangulate(add_kites(embedding, sides))
    blocks = split_into_blocks(plane)
    surround = choose_surround_edges(embedding, blocks)
    corners = merge_blocks(plane, blocks, surround, transversal_corners(blocks, surround))
    return undo_planarization(embedding, plane, corners)
