"""The sizes of a scaffold, and the graph's own layout once the scaffold is taken down."""

from __future__ import annotations

import numpy as np

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import VERTEX_LABEL, Demands, Layout
from rectvis.support.arrays import IntTable, gather_runs, ints, inverse, starts_of


def scaffold_demands(scaffold: Scaffold, framework: Framework, demands: Demands) -> Demands:
    """A corner is as large as its title. Without one it has no size, and nor has a terminal."""
    boxes = np.zeros((len(scaffold.home), 2), np.int32)
    boxes[: scaffold.first_corner] = demands.boxes
    boxes[scaffold.first_corner :][: len(demands.titles)] = demands.titles
    embedding, is_drawn = framework.embedding, ints(scaffold.kind) == DRAWN
    lone = embedding.outer[embedding.component[: len(boxes)]] < 0
    boxes[lone] = np.maximum(boxes[lone], 1)  # A terminal whose invisible edge is gone.

    def of_edges(table: IntTable) -> IntTable:
        padded = np.zeros((len(is_drawn) if len(table) else 0, 2), np.int32)
        padded[: len(table)] = table * is_drawn[: len(table), None]
        return padded[framework.edges] if len(table) else padded

    side = demands.side_labels.copy()
    on_edge = side[:, 0] != VERTEX_LABEL
    kept = ~on_edge
    kept[on_edge] = is_drawn[side[on_edge, 1]]
    side[on_edge, 1] = inverse(framework.edges, len(is_drawn))[side[on_edge, 1]]
    return Demands(boxes, of_edges(demands.labels), side[kept], of_edges(demands.arrows))


def graph_layout(scaffold: Scaffold, framework: Framework, layout: Layout) -> Layout:
    """`layout` is the scaffold's."""
    vertices, edges, kind = scaffold.first_corner, scaffold.first_border, ints(scaffold.kind)
    place = inverse(framework.edges, len(kind))
    drawn = np.flatnonzero(kind == DRAWN)
    starts, points = gather_runs(layout.route_start, place[drawn])
    lengths = np.zeros(edges, np.int32)
    lengths[drawn] = np.diff(starts)
    clusters = np.zeros((len(scaffold.structure.clusters), 4), np.int32)
    for cluster, border in enumerate(place[edges:][: len(clusters)]):
        corners = layout.route_points[layout.route_start[border] : layout.route_start[border + 1]]
        clusters[cluster] = *corners.min(axis=0), *corners.max(axis=0)
    side = layout.side_labels.copy()
    on_edge = side[:, 0] != VERTEX_LABEL
    side[on_edge, 1] = framework.edges[side[on_edge, 1]]
    return Layout(
        layout.outline_start[: vertices + 1],
        layout.outline_points[: layout.outline_start[vertices]].copy(),
        starts_of(lengths),
        layout.route_points[points],
        framework.edges[layout.label_edges],
        layout.label_boxes.reshape(-1, 4).copy(),
        side,
        ints(np.flatnonzero(kind[:edges] != DRAWN)),
        clusters,
    )


def point_tables(layout: Layout) -> list[IntTable]:
    """Views of all its points."""
    boxes = layout.label_boxes, layout.side_labels[:, 2:], layout.cluster_boxes
    corners = [table[:, at : at + 2] for table in boxes for at in (0, 2)]
    return [layout.outline_points, layout.route_points, *corners]
