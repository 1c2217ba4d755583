"""A configuration as a witness: its edges, its proof and its words."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, twin
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.witness import Kind, Witness
from rectvis.model.wording import edge_name, listing, vertex_name
from rectvis.shape.oneplane.configurations import Configuration
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import kernel


def witness_of(graph: Graph, local: Part, found: Configuration) -> Witness:
    """For what was found in a renumbering of the graph's embedding; in the graph's numbers."""
    embedding, kind = local.embedding, found.kind
    darts = np.array([(side, embedding.next_around[side]) for side in found.sides], np.int32)
    pairs = embedding.first_piece.searchsorted(darts // 2, "right") - 1
    edges = sorted([*pairs.ravel().tolist(), *found.closing], key=lambda edge: local.edges[edge])
    part, old_darts = _part_with(local, edges, found)
    # The face on the right of the curve is the one that fails.
    counts = (ints([old_darts.index(twin(found.sides[0]))]),)

    vertices = tuple(sorted(set(local.vertices[embedding.origin[darts ^ 1]].ravel().tolist())))
    crossings = tuple(sorted((min(pair), max(pair)) for pair in local.edges[pairs].tolist()))
    message = _message(graph, kind, vertices, crossings, local.edges[found.closing])
    if kind == "overload":
        return Witness(kind, message, part.edges, part, counts)
    return Witness(kind, message, part.edges, part, counts, vertices=vertices, crossings=crossings)


def _part_with(local: Part, edges: list[int], found: Configuration) -> tuple[Part, list[int]]:
    """The drawing of a configuration's edges alone, and the darts of `local` that it keeps.

    Unlike `restrict`, this looks only at the nodes of those edges.
    """
    embedding = local.embedding
    darts: list[int] = []
    first_piece = [0]
    for edge in edges:
        along = range(2 * embedding.first_piece[edge], 2 * embedding.first_piece[edge + 1])
        darts += [along[0], along[-1]] if edge in found.closing else along
        first_piece.append(len(darts) // 2)
    origin = embedding.origin[darts].tolist()
    nodes = sorted(set(origin))
    vertices = nodes[: -len(found.sides)]
    drawn = Embedding(
        len(vertices),
        len(nodes),
        ints([nodes.index(node) for node in origin]),
        _next_among(embedding.next_around, ints(darts)),
        ints(first_piece),
        component=np.zeros(len(nodes), np.int32),
        outer=ints([darts.index(found.outer)]),
        host=ints([-1]),
    )
    return Part(drawn, local.vertices[vertices], local.edges[edges]), darts


@kernel
def _next_among(next_around: Ints, darts: Ints) -> Ints:
    """By item of `darts`: the item that comes next clockwise around its origin."""
    following = np.full(len(darts), -1, np.int32)
    for item, dart in enumerate(darts):
        while following[item] < 0:
            dart = next_around[dart]
            for other in range(len(darts)):
                if darts[other] == dart:
                    following[item] = other
    return following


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
