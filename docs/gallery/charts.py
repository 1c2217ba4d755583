"""Remake the charts of shapes and arrowheads: python docs/gallery/charts.py"""

from pathlib import Path

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.model.style import SHAPES, Polygon, Style
from rectvis.render import picture
from rectvis.support.arrays import ints
from rectvis.text.measure import demands

PAGE_WIDTH = 52  # Grid units.
FIRST_SHAPES = """box ellipse circle doublecircle egg stadium diamond triangle invtriangle trapezium
invtrapezium parallelogram house invhouse pentagon hexagon septagon octagon doubleoctagon
tripleoctagon polygon star square Msquare Mcircle Mdiamond cylinder note tab folder box3d component
subroutine document plaintext underline point rarrow larrow rpromoter lpromoter cds"""
SYNONYMS = {"rect", "rectangle", "oval", "plain", "none", "record", "Mrecord"}
ARROWHEADS = """normal onormal lnormal vee inv oinv diamond odiamond dot odot box obox tee crow
curve icurve cross teetee crowtee crowodot"""


def chart(styles: list[Style], boxes: list, edges: list[Style], routes: list) -> bytes:
    """Edge i joins vertices 2i and 2i + 1."""
    graph = Graph(
        range(len(styles)), ints(np.arange(2 * len(edges)).reshape(-1, 2)), directed=True,
        vertex_styles=dict(enumerate(styles)), edge_styles=dict(enumerate(edges)),
    )  # fmt: skip
    corners = [point for a, b, c, d in boxes for point in ((a, b), (c, b), (c, d), (a, d))]
    layout = Layout(
        ints(4 * np.arange(len(boxes) + 1)), ints(corners), ints(2 * np.arange(len(edges) + 1)),
        ints(routes).reshape(-1, 2), ints([]), ints([]).reshape(0, 4),
    )  # fmt: skip
    return picture(Result(graph, True, layout=layout), "svg")


def shapes() -> bytes:
    names = FIRST_SHAPES.split()
    names += sorted(SHAPES - SYNONYMS - set(names))
    styles = [Style(name, font_size=11, shape=name, polygon=Polygon(5, 0.4, 0.3)) for name in names]
    styles[names.index("point")] = Style(shape="point", outside_label=Style("point"))
    graph = Graph(names, ints([]).reshape(0, 2), vertex_styles=dict(enumerate(styles)))
    rows, x = [], PAGE_WIDTH
    for width, height in demands(graph).boxes.tolist():
        if x + width > PAGE_WIDTH:
            rows.append([])
            x = 0
        rows[-1].append((x, width, height))
        x += width + 1
    boxes, top = [], 0
    for row in rows:
        highest = max(height for *_, height in row)
        for x, width, height in row:
            high = top - (highest - height) // 2
            boxes.append((x, high - height, x + width, high))
        top -= highest + 1
    return chart(styles, boxes, [], [])


def arrowheads() -> bytes:
    styles, boxes, edges, routes = [], [], [], []
    for place, name in enumerate(ARROWHEADS.split()):
        x, y = 10 * (place % 5), -3 * (place // 5)
        styles += Style(invisible=True), Style(name)
        boxes += (x, y, x + 1, y + 2), (x + 4, y, x + 9, y + 2)
        edges.append(Style(target_head=name, arrow_size=1.3))
        routes.append((x + 1, y + 1, x + 4, y + 1))
    return chart(styles, boxes, edges, routes)


if __name__ == "__main__":
    for make in shapes, arrowheads:
        Path(__file__).with_name(f"{make.__name__}.svg").write_bytes(make())
