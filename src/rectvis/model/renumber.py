"""Number a large embedding so that neighbours lie close in memory, and carry results back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding
from rectvis.model.layout import VERTEX_LABEL, Demands, Layout
from rectvis.model.regions import Part
from rectvis.model.shape import Angles
from rectvis.support.arrays import Ints, IntTable, gather_runs, ints, inverse, starts_of
from rectvis.support.kernel import helper, kernel
from rectvis.support.threads import side_by_side

LARGE = 60_000
"""Darts. A smaller embedding fits the cache in any order."""

_BATCH = 256
_PATCH = 8192
"""Darts in a patch. A sweep in any direction then stays for long in one stretch of memory."""

# The columns of a row that holds all that is known of a piece: one cache miss fetches it.
_ORIGIN, _NEXT, _LABEL = 0, 2, 4


class _New(NamedTuple):
    """Arrays of the renumbered embedding, as the search fills them in."""

    origin: Ints  #: with the nodes' old numbers
    next_around: Ints
    first_piece: Ints
    edges: Ints  #: by edge: its old number


def local_if_large(embedding: Embedding) -> Part | None:
    """`local_order`, where that costs less than the cache misses that it spares."""
    large = len(embedding.origin) >= LARGE
    if large and (_is_scattered(embedding.next_around) or _is_scattered(embedding.origin)):
        return local_order(embedding)
    return None


def _is_scattered(by_dart: Ints) -> bool:
    """Whether darts in a row mostly point to different cache lines, judged by a few stretches."""
    starts = np.linspace(0, max(len(by_dart) - _BATCH, 0), 32, dtype=np.int32)
    lines = sum(len(np.unique(by_dart[start : start + _BATCH] // 16)) for start in starts)
    return lines > len(starts) * _BATCH // 3


def local_order(embedding: Embedding) -> Part:
    """The same drawing, with edges and nodes numbered patch by patch.

    Edges keep their directions.
    """
    n, drawn = embedding.vertex_count, embedding.outer >= 0
    rows = np.empty((len(embedding.origin) // 2, 5), np.int32)
    _fill_rows(embedding.origin, embedding.next_around, embedding.first_piece, rows)
    origin, next_around = np.empty_like(embedding.origin), np.empty_like(embedding.origin)
    first_piece = np.zeros_like(embedding.first_piece)
    edges = np.empty(embedding.edge_count, np.int32)
    new = _New(origin, next_around, first_piece, edges)
    _search(n, rows, embedding.outer[drawn], new, np.empty_like(origin))
    nodes = np.empty(embedding.node_count, np.int32)
    _number_nodes(n, origin, np.full_like(nodes, -1), nodes)

    components = ints(np.concatenate([np.flatnonzero(drawn), np.flatnonzero(~drawn)]))
    component = inverse(components, len(components)).take(embedding.component.take(nodes))
    outer, host = embedding.outer[components], embedding.host[components]
    for darts in (outer, host):
        old = darts[darts >= 0]
        darts[darts >= 0] = 2 * rows[old >> 1, _LABEL] + (old & 1)
    renumbered = Embedding(
        n, embedding.node_count, origin, next_around, first_piece, component, outer, host
    )
    return Part(renumbered, nodes[:n], edges)


@kernel
def _fill_rows(origin: Ints, next_around: Ints, first_piece: Ints, rows: IntTable) -> None:
    """A piece's label is ~edge until the search gives it its new number."""
    edge = 0
    for piece in range(len(rows)):
        edge += int(piece == first_piece[edge + 1])
        for end in range(2):
            rows[piece, _ORIGIN + end] = origin[2 * piece + end]
            rows[piece, _NEXT + end] = next_around[2 * piece + end]
        rows[piece, _LABEL] = ~edge


@kernel
def _search(vertex_count: int, rows: IntTable, roots: Ints, new: _New, waiting: Ints) -> None:
    """Grow patch after patch, each from a dart that an earlier one had no room for.

    `waiting` lists the new darts whose `next_around` is such a dart, and still has its old number.
    """
    batch, hint = np.empty(_BATCH, np.int32), np.empty(_BATCH, np.int32)
    edge_count = started = waits = 0
    for root in roots:
        batch[0] = root
        while True:
            edge_count, waits = _grow(
                vertex_count, rows, new, waiting, batch, hint, edge_count, waits
            )
            if started == waits:
                break
            batch[0] = new.next_around[waiting[started]]
            started += 1
    for dart in waiting[:waits]:
        old = new.next_around[dart]
        new.next_around[dart] = 2 * rows[old >> 1, _LABEL] + (old & 1)


@helper
def _grow(
    vertex_count: int,
    rows: IntTable,
    new: _New,
    waiting: Ints,
    batch: Ints,
    hint: Ints,
    edge_count: int,
    waits: int,
) -> tuple[int, int]:
    """One patch, breadth first from `batch[0]`. Gives the two counts as they are afterwards.

    The new `next_around` is the queue: from `done` on, it still holds old darts.
    """
    origin, next_around, first_piece, edges = new
    done = queued = 2 * int(first_piece[edge_count])
    full, size, at_root = queued + _PATCH, 1, True
    while size:
        # Fetch the rows first: these loads overlap, as no branch waits for them. A hint has the
        # sign of the label, and reads both ends of a row, which may straddle two cache lines.
        for item in range(size):
            hint[item] = min(rows[batch[item] >> 1, _LABEL], rows[batch[item] >> 1, _ORIGIN])
        for item in range(size):
            piece = batch[item] >> 1
            if hint[item] < 0 and rows[piece, _LABEL] < 0:
                if queued >= full:
                    waiting[waits] = done
                    waits, done = waits + 1, done + 1
                    continue
                edges[edge_count] = ~rows[piece, _LABEL]
                queued = _enqueue_edge(vertex_count, rows, piece, origin, next_around, queued)
                edge_count += 1
                first_piece[edge_count] = queued // 2
            if not at_root:
                next_around[done] = 2 * rows[piece, _LABEL] + (batch[item] & 1)
                done += 1
        size, at_root = min(queued - done, _BATCH), False
        for item in range(size):
            batch[item] = next_around[done + item]
    return edge_count, waits


@helper
def _enqueue_edge(
    vertex_count: int, rows: IntTable, piece: int, origin: Ints, next_around: Ints, queued: int
) -> int:
    while rows[piece, _ORIGIN] >= vertex_count:
        piece -= 1
    while True:
        rows[piece, _LABEL] = queued // 2
        for end in range(2):
            origin[queued + end] = rows[piece, _ORIGIN + end]
            next_around[queued + end] = rows[piece, _NEXT + end]
        queued += 2
        if origin[queued - 1] < vertex_count:
            return queued
        piece += 1


@kernel
def _number_nodes(vertex_count: int, origin: Ints, new: Ints, old: Ints) -> None:
    """Rename the origins in order of appearance, isolated vertices last, and list the old names."""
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


def angles_in_whole(shape: Angles, part: Part) -> Angles:
    """The shape of a renumbered embedding, in the numbering that it had before."""
    new_piece = gather_runs(part.embedding.first_piece, inverse(part.edges, len(part.edges)))[1]
    corners = shape.corners.reshape(-1, 2).take(new_piece, axis=0)
    return Angles(corners.reshape(-1), shape.bends.take(new_piece))


def demands_in_part(demands: Demands, part: Part) -> Demands:
    """For a part that has all the vertices. The labels of edges that it lacks are left out."""
    boxes, labels, side_labels, arrows, titles, cells = demands
    if len(side_labels) or cells:
        vertex = inverse(part.vertices, len(part.vertices))
        edges = 1 + max(side_labels[:, 1].max(initial=0), part.edges.max(initial=0))
        side_labels = _with_owners(side_labels, vertex, inverse(part.edges, edges))
        side_labels = side_labels[side_labels[:, 1] >= 0]
        cells = {int(vertex[old]): named for old, named in cells.items()}
    labels, arrows = (
        by_edge.take(part.edges, axis=0) if by_edge.any() else by_edge[:0]
        for by_edge in (labels, arrows)
    )
    return Demands(boxes.take(part.vertices, axis=0), labels, side_labels, arrows, titles, cells)


def _with_owners(side_labels: IntTable, vertices: Ints, edges: Ints) -> IntTable:
    renamed, of_vertex = side_labels.copy(), side_labels[:, 0] == VERTEX_LABEL
    for owners, chosen in (vertices, of_vertex), (edges, ~of_vertex):
        renamed[chosen, 1] = owners[side_labels[chosen, 1]]
    return renamed


def layout_in_whole(layout: Layout, part: Part, edge_count: int) -> Layout:
    """The layout of a part that has all the vertices, in the numbering of the whole graph.

    An edge that is not in the part gets an empty route.
    """
    vertices = part.vertices
    routes, outlines = side_by_side(
        len(layout.route_points),
        lambda: _spread(layout.route_start, layout.route_points, part.edges, edge_count),
        lambda: _spread(layout.outline_start, layout.outline_points, vertices, len(vertices)),
    )
    label_edges = part.edges[layout.label_edges]
    ascending = np.argsort(label_edges)
    return Layout(
        *outlines,
        *routes,
        label_edges[ascending],
        layout.label_boxes[ascending],
        _with_owners(layout.side_labels, vertices, part.edges),
        np.sort(part.edges[layout.hidden]),
        layout.cluster_boxes,
        layout.title_boxes,
        {int(vertices[vertex]): named for vertex, named in layout.cells.items()},
    )


def _spread(starts: Ints, points: IntTable, places: Ints, size: int) -> tuple[Ints, Ints]:
    """Move each run of points to its place among `size` runs."""
    lengths = np.zeros(size, np.int32)
    lengths[places] = np.diff(starts)
    new_starts = starts_of(lengths)
    moved = np.empty((len(points), 2), np.int32)
    _move_runs(starts, ints(points), new_starts.take(places), moved)
    return new_starts, moved


@kernel
def _move_runs(starts: Ints, points: IntTable, targets: Ints, moved: IntTable) -> None:
    for run, target in enumerate(targets):
        for step in range(starts[run + 1] - starts[run]):
            moved[target + step, 0] = points[starts[run] + step, 0]
            moved[target + step, 1] = points[starts[run] + step, 1]
