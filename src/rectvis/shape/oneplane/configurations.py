"""Find a B-, W- or T-configuration in linear time, and put it into words."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import Embedding, twin
from rectvis.model.graph import Graph
from rectvis.model.kernel import kernel
from rectvis.model.regions import Part
from rectvis.model.witness import Kind, Witness
from rectvis.model.wording import edge_name, listing, vertex_name
from rectvis.shape.oneplane.sides import Sides
from rectvis.shape.oneplane.triangles import heavy_triangles
from rectvis.shape.witness import counted_witness, part_with


class Configuration(NamedTuple):
    """A closed curve of sides, with the other ends of all their crossing edges inside it.

    The kind is "overload" for a lone side whose two edges have a common end.
    """

    kind: Kind
    sides: list[int]  #: in their order round the curve
    closing: list[int]  #: the edge that closes the curve of a B; else empty


def configuration_among(embedding: Embedding, sides: Sides) -> Configuration | None:
    """The sides of a curve have its inside on their left just if their areas add up to over 0."""
    for kind, dart in zip(("overload", "B", "W"), _short_curves(*sides), strict=True):
        if dart >= 0:
            darts = [dart, twin(dart)] if kind == "W" else [dart]
            closing = [int(sides.edge[dart // 2])] if kind == "B" else []
            return Configuration(kind, sides.widest[darts].tolist(), closing)
    if embedding.crossing_count >= 3:
        for darts in heavy_triangles(embedding.vertex_count, sides.origin, sides.area, 0)[:1]:
            return Configuration("T", sides.widest[darts].tolist(), [])
    return None


@kernel
def _short_curves(
    origin: Ints, widest: Ints, area: Ints, edge: Ints, edge_area: Ints
) -> tuple[int, int, int]:
    """A dart of a link that is a loop, one that is in a B and one that is in a W; -1 for none."""
    loop = b = w = -1
    for dart in range(len(origin)):
        if widest[dart] >= 0:
            way_back = edge_area[dart // 2] if dart % 2 else -edge_area[dart // 2]
            if origin[dart] == origin[twin(dart)]:
                loop = dart
            elif edge[dart // 2] >= 0 and area[dart] + way_back > 0:
                b = dart
            elif area[dart] + area[twin(dart)] > 0:
                w = dart
    return loop, b, w


def witness_of(graph: Graph, embedding: Embedding, part: Part, found: Configuration) -> Witness:
    """The witness, in the numbering of the graph, for what was found in a part of its embedding."""
    origin, next_around = part.embedding.origin, part.embedding.next_around
    pieces = np.array([(next_around[side] // 2, side // 2) for side in found.sides], np.int32)
    pairs = part.edges[np.searchsorted(part.embedding.first_piece, pieces, "right") - 1].tolist()
    closing = part.edges[found.closing].tolist()
    on_curve = [origin[twin(side)] for side in found.sides]
    if closing:
        on_curve.append(origin[twin(next_around[found.sides[0]])])
    vertices = sorted(part.vertices[on_curve].tolist())
    crossings = sorted((min(pair), max(pair)) for pair in pairs)
    edges = [edge for pair in crossings for edge in pair] + closing
    message = _message(graph, found.kind, vertices, crossings, closing)
    if found.kind == "overload":
        return _neighbours_witness(embedding, edges, message)
    return counted_witness(
        found.kind, message, embedding, edges, vertices=tuple(vertices), crossings=tuple(crossings)
    )


def _neighbours_witness(embedding: Embedding, edges: list[int], message: str) -> Witness:
    """Two neighbours that cross have two faces. The one that has neither far end is to blame."""
    part = part_with(embedding, edges)
    darts = np.arange(len(part.embedding.origin), dtype=np.int32)
    following = part.embedding.next_around[darts ^ 1]
    on_short_face = darts[following[following] == darts]
    return Witness("overload", message, part.edges, part, (on_short_face[:1],))


def _message(
    graph: Graph,
    kind: Kind,
    vertices: list[int],
    crossings: list[tuple[int, int]],
    closing: list[int],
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
