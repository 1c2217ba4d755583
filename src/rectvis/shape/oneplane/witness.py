"""A configuration as a witness: its edges, its proof and its words."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.witness import Kind, Witness
from rectvis.model.wording import edge_name, listing, vertex_name
from rectvis.shape.oneplane.configurations import Configuration
from rectvis.shape.witness import part_with


def witness_of(graph: Graph, local: Part, found: Configuration) -> Witness:
    """For what was found in a renumbering of the graph's embedding; in the graph's numbers."""
    embedding = local.embedding
    sides = np.array(found.sides, np.int32)
    darts = np.array([sides, embedding.next_around[sides]]).T
    pairs = embedding.first_piece.searchsorted(darts // 2, "right") - 1
    part = _in_graph_numbers(part_with(embedding, [*pairs.ravel(), *found.closing]), local)

    vertices = tuple(sorted(set(local.vertices[embedding.origin[darts ^ 1]].ravel().tolist())))
    crossings = tuple(sorted((min(pair), max(pair)) for pair in local.edges[pairs].tolist()))
    message = _message(graph, found.kind, vertices, crossings, local.edges[found.closing])
    kind, edges = found.kind, part.edges
    if kind == "overload":
        return Witness(kind, message, edges, part, (_dart_of_lens(part.embedding),))
    counts = (part.embedding.outer,)
    return Witness(kind, message, edges, part, counts, vertices=vertices, crossings=crossings)


def _in_graph_numbers(small: Part, local: Part) -> Part:
    """A connected part of the renumbering as a part of the graph, with its edges ascending."""
    drawn, edges = small.embedding, local.edges[small.edges]
    order = edges.argsort()
    if order.tolist() != list(range(len(order))):
        leaving = 2 * drawn.first_piece[order]
        drawn = assemble(drawn.vertex_count, drawn.origin, drawn.next_around, leaving, drawn.outer)
    return Part(drawn, local.vertices[small.vertices], edges[order])


def _dart_of_lens(embedding: Embedding) -> Ints:
    """Two neighbours that cross make a face of two darts, which fails inside and outside alike."""
    darts = np.arange(len(embedding.origin), dtype=np.int32)
    following = embedding.next_around[darts ^ 1]
    return darts[following[following] == darts][:1]


def _message(
    graph: Graph,
    kind: Kind,
    vertices: tuple[int, ...],
    crossings: tuple[tuple[int, int], ...],
    closing: Ints,
) -> str:
    crossed = [f"{edge_name(graph, a)} and {edge_name(graph, b)} cross" for a, b in crossings]
    on_curve = listing([vertex_name(graph, vertex) for vertex in vertices])
    if kind == "overload":
        return f"{crossed[0]}, but straight edges that leave the same box, {on_curve}, never do"
    ends = {end for pair in crossings for edge in pair for end in graph.ends[edge].tolist()}
    inside = listing([vertex_name(graph, vertex) for vertex in sorted(ends - set(vertices))])
    if kind == "B":
        curve = f"edge {edge_name(graph, closing[0])} closes a triangle"
    else:
        curve = f"together they close a ring through {on_curve}"
    return f"{', '.join(crossed)}, and {curve} round {inside} (a {kind}-configuration)"
