"""Set the names of plain vertices, the labels of edges, and the labels beside things."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.label import Align
from rectvis.model.layout import EDGE_LABEL, TARGET_LABEL, VERTEX_LABEL
from rectvis.model.result import Result
from rectvis.model.style import Style
from rectvis.render.blocks import paint_block
from rectvis.render.canvas import Canvas
from rectvis.render.clusters import Backdrop, boxes_of
from rectvis.render.colours import readable
from rectvis.render.looks import text_look
from rectvis.render.paths import as_complex, as_pairs
from rectvis.render.scene import Looks, Texts
from rectvis.render.view import View
from rectvis.support.arrays import Floats, Ints, ints
from rectvis.support.curves import Box, clamped
from rectvis.text.labels import EDGE_FONT_SIZE, Block, side_labels
from rectvis.text.measure import Fit, edge_padding, side_padding

MAIN_LABEL, NAME_BESIDE, CLUSTER_TITLE, GRAPH_TITLE = range(EDGE_LABEL + 1, EDGE_LABEL + 5)
"""Kinds of label, after those of side labels: an edge's own, and a vertex's when not inside it."""

Spots = dict[tuple[int, int], Box]
SideLabel = tuple[int, int, Style, Block]


def vertex_names(
    canvas: Canvas,
    view: View,
    ends: Ints,
    names: tuple[list[str], Floats],
    fits: Mapping[int, Fit],
    looks: Looks,
    page: str,
) -> tuple[Texts, Spots]:
    """Each in the middle of its vertex, or beside it where it is clearest.

    `names` has their texts and sizes. Those in `fits` go on the canvas, if they stand beside.
    """
    (strings, sizes), spots = names, {}
    anchors = (view.cores[:, 0] + view.cores[:, 1]) / 2
    if (beside := view.label_beside & (sizes[:, 0] > 0)).any():
        from rectvis.render.crowding import clearest, offsets_beside

        places = anchors[beside, None] + offsets_beside(view, ends, sizes)[beside]
        boxes = np.concatenate([view.cores, view.label_boxes])
        anchors[beside] = clearest(places, sizes[beside], view.routes, boxes)
        looks = looks.changed(
            lambda look: look._replace(text_colour=readable(look.text_colour, page)), beside
        )
        rows = np.flatnonzero(beside), as_complex(anchors[beside]), as_complex(sizes[beside])
        for vertex, centre, size in zip(*(row.tolist() for row in rows), strict=True):
            spots[NAME_BESIDE, vertex] = box = Box.around(centre, size)
            canvas.covered += box
            if vertex in fits:
                canvas.item = vertex
                paint_block(canvas, fits[vertex].block, box, looks.of(vertex), page)
    shown = sizes[:, 0] > 0
    shown[list(fits)] = False
    items = ints(np.flatnonzero(shown))
    if len(items) < len(strings):
        strings, anchors = [strings[item] for item in items.tolist()], anchors[items]
    return Texts(strings, anchors, looks.take(items), items), spots


def paint_edge_labels(
    canvas: Canvas,
    graph: Graph,
    view: View,
    blocks: Mapping[int, Block],
    looks: Looks,
    backdrop: Backdrop,
) -> Spots:
    """Each in its room, and as near to its edge as it goes, to show whose it is."""
    spots = {}
    rooms = itertools.starmap(Box, as_complex(view.label_boxes).tolist())
    for edge, room in zip(view.label_edges.tolist(), rooms, strict=True):
        if edge in blocks and (route := _route(view, edge)):
            canvas.item, block = edge, blocks[edge]
            padding = edge_padding(graph.edge_styles[edge])
            spots[MAIN_LABEL, edge] = box = _drawn_to(room, block.size, padding, route)
            ground = backdrop.colour_at(box.centre)
            paint_block(canvas, block, box, looks.of(edge), ground, _facing(box, route))
    return spots


def paint_side_labels(
    of_vertices: Canvas,
    of_edges: Canvas,
    result: Result,
    view: View,
    backdrop: Backdrop,
    taken: Spots,
) -> Spots:
    """Each in its room, near its owner. One that has no room goes where it is clearest."""
    labels = [label for label in side_labels(result.graph) if _owner(view, *label[:2])]
    if not labels:
        return {}
    rooms = {}
    if result.layout is not None:
        rows = result.layout.side_labels
        rooms = dict(zip(map(tuple, rows[:, :2].tolist()), boxes_of(rows[:, 2:]), strict=True))
    spots = {}
    for kind, owner, _, block in labels:
        if room := rooms.get((kind, owner)):
            padding = side_padding(result.graph, kind, owner)
            spots[kind, owner] = _drawn_to(room, block.size, padding, _owner(view, kind, owner))
    if homeless := [label for label in labels if label[:2] not in rooms]:
        spots |= _clearest_spots(view, homeless, [*taken.values(), *spots.values()])
    for kind, owner, style, block in labels:
        canvas, box = of_vertices if kind == VERTEX_LABEL else of_edges, spots[kind, owner]
        canvas.item, ground = owner, backdrop.colour_at(box.centre)
        look = text_look(style, ground, EDGE_FONT_SIZE)
        paint_block(canvas, block, box, look, ground, _facing(box, _owner(view, kind, owner)))
    return spots


def _route(view: View, edge: int) -> list[complex]:
    path = int(view.edges.searchsorted(edge))
    is_drawn = path < len(view.edges) and view.edges[path] == edge
    return as_complex(view.routes.path(path)).tolist() if is_drawn else []


def _owner(view: View, kind: int, owner: int) -> list[complex]:
    """Points such that the boxes between each and the next are what a side label belongs to."""
    if kind == VERTEX_LABEL:
        return as_complex(view.cores[owner]).tolist()
    route = _route(view, owner)
    if kind == EDGE_LABEL or not route:
        return route
    return [route[-1 if kind == TARGET_LABEL else 0]] * 2


def _way_to(box: Box, owner: Sequence[complex]) -> complex:
    """From its centre to the nearest point of its owner, as measured in its own size."""
    centre, size = box.centre, box.size + 1e-9 * (1 + 1j)
    ways = [clamped(centre, one, other) - centre for one, other in itertools.pairwise(owner)]
    return min(ways, key=lambda way: max(abs(way.real) / size.real, abs(way.imag) / size.imag))


def _facing(box: Box, owner: Sequence[complex]) -> Align:
    across = _way_to(box, owner).real
    return "centre" if abs(across) < box.size.real / 2 else "left" if across < 0 else "right"


def _drawn_to(room: Box, size: complex, padding: complex, owner: Sequence[complex]) -> Box:
    """The place in its room that is nearest to its owner."""
    slack = (room.size - size - padding) / 2
    slack = complex(max(slack.real, 0), max(slack.imag, 0))
    return Box.around(room.centre + clamped(_way_to(room, owner), -slack, slack), size)


def _clearest_spots(view: View, labels: list[SideLabel], taken: list[Box]) -> Spots:
    from rectvis.render.crowding import PLACES, clearest

    owners = [_owner(view, *label[:2]) for label in labels]
    # Of a route, the piece in its middle.
    pieces = as_pairs([points[len(points) // 2 - 1 :][:2] for points in owners])
    sizes = as_pairs([block.size for *_, block in labels])
    is_vertex = np.array([[label[0] == VERTEX_LABEL] for label in labels])
    clear = (np.abs(pieces[:, 1] - pieces[:, 0]) * is_vertex + sizes) / 2 + (6, 4)
    places = pieces.mean(axis=1)[:, None] + clear[:, None] * np.vstack([PLACES[::-1], 2 * PLACES])
    boxes = np.concatenate([view.cores, as_pairs(taken).reshape(-1, 2, 2)])
    centres = as_complex(clearest(places, sizes, view.routes, boxes)).tolist()
    return {
        label[:2]: Box.around(centre, label[3].size)
        for label, centre in zip(labels, centres, strict=True)
    }
