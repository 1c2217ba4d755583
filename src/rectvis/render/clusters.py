"""Paint clusters, and tell the colour that they leave behind everything else."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.model.result import Result
from rectvis.render.blocks import paint_block
from rectvis.render.canvas import Canvas
from rectvis.render.colours import over
from rectvis.render.fills import box_outline, paint_area
from rectvis.render.looks import cluster_look
from rectvis.render.scene import Look
from rectvis.support.arrays import IntTable
from rectvis.support.curves import Box
from rectvis.text.labels import CLUSTER_FONT_SIZE, block_of
from rectvis.text.measure import TITLE_PADDING, UNIT

TITLE_INSET = 5.0
"""Points from a cluster's border to its title, where there is room."""


class Backdrop(NamedTuple):
    """The page and its clusters. Lists are by cluster."""

    page: str
    boxes: list[Box]
    looks: list[Look]
    grounds: list[str]  #: the colour that is seen inside it
    titles: dict[int, Box]
    vertex_grounds: dict[int, str]  #: for the vertices that are in a cluster

    def colour_at(self, point: complex) -> str:
        for (low, high), ground in zip(reversed(self.boxes), reversed(self.grounds), strict=True):
            if low.real < point.real < high.real and low.imag < point.imag < high.imag:
                return ground
        return self.page


def paint_clusters(canvas: Canvas, result: Result, page: str) -> Backdrop:
    """A parent is listed before its children, and so lies beneath them."""
    backdrop, layout = Backdrop(page, [], [], [], {}, {}), result.layout
    if layout is None:
        return backdrop
    titles = boxes_of(layout.title_boxes)
    placed = zip(result.structure.clusters, boxes_of(layout.cluster_boxes), strict=False)
    for item, (cluster, box) in enumerate(placed):
        style, canvas.item = cluster.style, item
        behind = backdrop.grounds[cluster.parent] if cluster.parent >= 0 else page
        look = cluster_look(style, behind, page)
        ground = behind if style.invisible else over(look.fill, behind)
        backdrop.boxes.append(box)
        backdrop.looks.append(look)
        backdrop.grounds.append(ground)
        backdrop.vertex_grounds.update(dict.fromkeys(cluster.vertices, ground))
        if style.invisible:
            continue
        canvas.box(box, look)
        if style.paint:
            paint_area(canvas, box_outline(box, look.radius), style.paint, look, behind)
        block = block_of(style, CLUSTER_FONT_SIZE)
        if result.labels and block.size and item < len(titles) and titles[item].size:
            off_border = min((titles[item].size - block.size).imag / 2, TITLE_INSET)
            room = titles[item].inset(complex(TITLE_PADDING.real / 2, off_border))
            side = "bottom" if style.vertical_align == "bottom" else "top"
            backdrop.titles[item] = room.holding(block.size, style.align or "centre", side)
            paint_block(canvas, block, backdrop.titles[item], look, ground, style.align)
    return backdrop


def boxes_of(rectangles: IntTable) -> list[Box]:
    """In points, from rows of left, bottom, right and top in grid units."""
    return [Box(complex(*row[:2]) * UNIT, complex(*row[2:]) * UNIT) for row in rectangles.tolist()]
