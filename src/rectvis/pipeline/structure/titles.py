"""Where the titles of clusters stand."""

from __future__ import annotations

import numpy as np

from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Layout
from rectvis.pipeline.structure.scaffolding import point_tables
from rectvis.support.arrays import IntTable, ints, owners


def with_titles(
    scaffold: Scaffold, framework: Framework, layout: Layout, titles: IntTable
) -> Layout:
    """`titles` is as in `Demands`. The layout also moves to the origin."""
    tables = [table for table in point_tables(layout) if len(table)]
    for cluster in _hollow(scaffold, framework) if titles.any() else ():
        _centre(tables, layout.cluster_boxes[cluster])
    least = np.min([table.min(axis=0) for table in tables] or [(0, 0)], axis=0)
    for table in tables:
        table -= least
    return layout._replace(title_boxes=_title_boxes(scaffold, layout, titles))


def _hollow(scaffold: Scaffold, framework: Framework) -> list[int]:
    """The clusters that no line enters."""
    borders = np.flatnonzero(framework.constraints.border)
    crossings = np.diff(framework.embedding.first_piece)[borders] - 1
    for half, cluster in scaffold.stops.items():
        arrives = scaffold.home[scaffold.ends[half >> 1][half & 1]] == cluster
        crossings[cluster] -= arrives and half >> 1 in framework.edges
    return np.flatnonzero(crossings == 0).tolist()


def _centre(tables: list[IntTable], box: IntTable) -> None:
    """Move what a box holds to its middle, as a long title makes it wider than that."""
    inside = [((table > box[:2]) & (table < box[2:])).all(axis=1) for table in tables]
    x = np.concatenate([table[held, 0] for table, held in zip(tables, inside, strict=True)])
    shift = (box[0] + box[2] - x.min() - x.max()) // 2
    for table, held in zip(tables, inside, strict=True):
        table[held, 0] += shift


def _title_boxes(scaffold: Scaffold, layout: Layout, titles: IntTable) -> IntTable:
    """A title has its corner. It takes the free stretch of its band that suits its alignment.

    It takes a unit more in depth where that is free, so that its text can stand off the border.
    """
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
        band, deeper = (
            (bottom, bottom + depth) if scaffold.title_is_below(cluster) else (top - depth, top)
            for depth in (height, min(height + 1, top - bottom))
        )
        near = np.vstack([things, layout.cluster_boxes[parents == cluster]])
        near = _meeting(near, (left, right), deeper)
        in_band = _meeting(near, (left, right), band)
        gaps, start = [], left
        for begin, end in [*sorted(in_band[:, ::2].tolist()), (right, right)]:
            gaps += [(start, begin)] * (begin - start >= width)
            start = max(start, end)
        align = scaffold.structure.clusters[cluster].style.align
        aim = {"left": left, "right": right}.get(align or "", (left + right) / 2)
        begin, end = min(gaps, key=lambda gap: max(gap[0] - aim, aim - gap[1]))
        low, high = band if len(_meeting(near, (begin, end), deeper)) else deeper
        boxes[cluster] = begin, low, end, high
    return boxes


def _meeting(boxes: IntTable, x: tuple[int, int], y: tuple[int, int]) -> IntTable:
    """Those that reach into a rectangle."""
    return boxes[((boxes[:, :2] < (x[1], y[1])) & (boxes[:, 2:] > (x[0], y[0]))).all(axis=1)]
