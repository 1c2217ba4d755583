"""The sizes of a scaffold, and the graph's own layout once the scaffold is taken down."""

from __future__ import annotations

import numpy as np

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import VERTEX_LABEL, Demands, Layout
from rectvis.support.arrays import IntTable, gather_runs, ints, inverse, owners, starts_of


def scaffold_demands(scaffold: Scaffold, framework: Framework, demands: Demands) -> Demands:
    """A corner is as large as its title. Without one it has no size, and nor has a terminal."""
    boxes = np.zeros((len(scaffold.home), 2), np.int32)
    boxes[: scaffold.first_corner] = demands.boxes
    boxes[scaffold.first_corner :][: len(demands.titles)] = demands.titles
    is_drawn = ints(scaffold.kind) == DRAWN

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


def graph_layout(
    scaffold: Scaffold, framework: Framework, layout: Layout, titles: IntTable
) -> Layout:
    """`layout` is the scaffold's, and `titles` is as in `Demands`."""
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
    own = Layout(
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
    tables = own.outline_points, own.route_points, own.label_boxes, side[:, 2:], clusters
    if vertices:
        least = np.vstack([table.reshape(-1, 2) for table in tables]).min(axis=0)
        for table in tables:
            table -= np.tile(least, table.shape[1] // 2)
    return own._replace(title_boxes=_title_boxes(scaffold, own, titles))


def _title_boxes(scaffold: Scaffold, layout: Layout, titles: IntTable) -> IntTable:
    """A title has its corner. It takes the free stretch of its band that suits its alignment."""
    boxes = np.tile(layout.cluster_boxes[:, :2], 2)
    if not titles.any():
        return boxes
    edge, points = owners(layout.route_start), layout.route_points
    segments = np.stack([points[:-1], points[1:]])[:, edge[:-1] == edge[1:]]
    outlines = layout.outline_points.reshape(-1, 4, 2)
    things = np.vstack([
        np.hstack([segments.min(axis=0), segments.max(axis=0)]),
        np.hstack([outlines.min(axis=1), outlines.max(axis=1)]),
        layout.label_boxes,
        layout.side_labels[:, 2:],
    ])  # fmt: skip
    parents = ints([cluster.parent for cluster in scaffold.structure.clusters])
    for cluster in np.flatnonzero(titles.any(axis=1)).tolist():
        left, bottom, right, top = layout.cluster_boxes[cluster].tolist()
        width, height = titles[cluster].tolist()
        low = bottom if scaffold.title_is_below(cluster) else top - height
        near = np.vstack([things, layout.cluster_boxes[parents == cluster]])
        near = near[
            ((near[:, :2] < (right, low + height)) & (near[:, 2:] > (left, low))).all(axis=1)
        ]
        gaps, start = [], left
        for begin, end in [*sorted(near[:, ::2].tolist()), (right, right)]:
            gaps += [(start, begin)] * (begin - start >= width)
            start = max(start, end)
        align = scaffold.structure.clusters[cluster].style.align
        aim = {"left": left, "right": right}.get(align or "", (left + right) / 2)
        begin, end = min(gaps, key=lambda gap: max(gap[0] - aim, aim - gap[1]))
        boxes[cluster] = begin, low, end, low + height
    return boxes
