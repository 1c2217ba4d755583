"""Number a large embedding so that neighbours lie close in memory, and carry results back."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints, gather_runs, ints, inverse, starts_of
from rectvis.model.embedding import Embedding
from rectvis.model.kernel import kernel
from rectvis.model.layout import Layout
from rectvis.model.regions import Part
from rectvis.model.shape import Shape


def local_order(embedding: Embedding) -> Part:
    """The same drawing, with edges and nodes in the order of a breadth-first search.

    Edges keep their directions. Each step below is one loop of independent loads, which the
    processor overlaps; that is several times faster than following pointers.
    """
    n, origin, first_piece = embedding.vertex_count, embedding.origin, embedding.first_piece
    drawn = embedding.outer >= 0
    pieces = _search(embedding.next_around, embedding.outer[drawn])
    edges = inverse(first_piece[:-1], len(pieces)).take(pieces)
    edges = edges[edges >= 0]
    new_first_piece, old_piece = gather_runs(first_piece, edges)
    new_piece = inverse(old_piece, len(old_piece))

    new_origin = _by_piece(origin, old_piece)
    nodes = _number_nodes(n, embedding.node_count, new_origin)
    next_around = _by_piece(embedding.next_around, old_piece)
    components = ints(np.concatenate([np.flatnonzero(drawn), np.flatnonzero(~drawn)]))
    outer, host = embedding.outer[components], embedding.host[components]
    for darts in (next_around, outer, host):
        _rename_darts(darts, new_piece)
    component = inverse(components, len(components))[embedding.component.take(nodes)]
    renumbered = Embedding(
        n, embedding.node_count, new_origin, next_around, new_first_piece, component, outer, host
    )
    return Part(renumbered, nodes[:n], edges)


@kernel
def _search(next_around: Ints, roots: Ints) -> Ints:
    """The pieces, component by component. A piece leads to the next one round each of its ends."""
    queue = np.empty(len(next_around) // 2 + 1, np.int32)
    unseen = np.ones(len(next_around) // 2, np.uint8)
    batch = np.empty(512, np.int32)
    here = queued = 0
    for root in roots:
        queue[queued] = root >> 1
        unseen[root >> 1] = 0
        queued += 1
        while here < queued:
            count = min(queued - here, len(batch) // 2)
            for item in range(count):
                batch[2 * item] = next_around[2 * queue[here + item]] >> 1
                batch[2 * item + 1] = next_around[2 * queue[here + item] + 1] >> 1
            for item in range(2 * count):
                queue[queued] = batch[item]
                queued += int(unseen[batch[item]])
                unseen[batch[item]] = 0
            here += count
    return queue[:queued]


def _by_piece(by_dart: Ints, pieces: Ints) -> Ints:
    return by_dart.view(np.int64).take(pieces).view(np.int32)


@kernel
def _number_nodes(vertex_count: int, node_count: int, origin: Ints) -> Ints:
    """Rename the origins in order of appearance, isolated vertices last. Gives their old names."""
    old, new = np.empty(node_count, np.int32), np.full(node_count, -1, np.int32)
    vertices, nodes = 0, vertex_count
    for dart, node in enumerate(origin):
        if new[node] < 0:
            new[node] = vertices if node < vertex_count else nodes
            old[new[node]] = node
            vertices += int(node < vertex_count)
            nodes += int(node >= vertex_count)
        origin[dart] = new[node]
    for vertex in range(vertex_count):
        if new[vertex] < 0:
            old[vertices] = vertex
            vertices += 1
    return old


@kernel
def _rename_darts(darts: Ints, new_piece: Ints) -> None:
    for item, dart in enumerate(darts):
        if dart >= 0:
            darts[item] = 2 * new_piece[dart >> 1] + (dart & 1)


def shape_in_whole(shape: Shape, part: Part, embedding: Embedding) -> Shape:
    """The shape of `local_order(embedding)`, as a shape of the embedding."""
    new_piece = gather_runs(part.embedding.first_piece, inverse(part.edges, len(part.edges)))[1]
    return Shape(_by_piece(shape.corners, new_piece), shape.bends.take(new_piece))


def layout_in_whole(layout: Layout, part: Part, edge_count: int) -> Layout:
    """The layout of a part that has all the vertices, in the numbering of the whole graph.

    An edge that is not in the part gets an empty route.
    """
    outlines = _spread(
        layout.outline_start, layout.outline_points, part.vertices, len(part.vertices)
    )
    routes = _spread(layout.route_start, layout.route_points, part.edges, edge_count)
    label_edges = part.edges[layout.label_edges]
    ascending = np.argsort(label_edges)
    return Layout(*outlines, *routes, label_edges[ascending], layout.label_boxes[ascending])


def _spread(starts: Ints, points: Ints, places: Ints, size: int) -> tuple[Ints, Ints]:
    """Move each run of points to its place among `size` runs."""
    lengths = np.zeros(size, np.int32)
    lengths[places] = np.diff(starts)
    new_starts = starts_of(lengths)
    moved = np.empty((len(points), 2), np.int32)
    _move_runs(starts, ints(points), new_starts.take(places), moved)
    return new_starts, moved


@kernel
def _move_runs(starts: Ints, points: Ints, targets: Ints, moved: Ints) -> None:
    for run, target in enumerate(targets):
        for step in range(starts[run + 1] - starts[run]):
            moved[target + step, 0] = points[starts[run] + step, 0]
            moved[target + step, 1] = points[starts[run] + step, 1]
