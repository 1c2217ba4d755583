"""The room that the vertices, labels and arrowheads of a graph need on the grid."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from rectvis.model.errors import LimitError
from rectvis.model.graph import Graph
from rectvis.model.layout import SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, Cells, Demands
from rectvis.model.style import Style
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Floats, IntTable, ints
from rectvis.support.curves import Box
from rectvis.text.arrowheads import LINE_WIDTH, Arrowhead, arrowhead, line_width_of
from rectvis.text.figures import BOX, BOXES, figure_of, is_regular, peripheries_of
from rectvis.text.fitting import least_size
from rectvis.text.fonts import text_sizes
from rectvis.text.labels import (
    CLUSTER_FONT_SIZE,
    EDGE_FONT_SIZE,
    NO_TEXT,
    VERTEX_FONT_SIZE,
    Block,
    block_of,
    font_size_of,
    side_labels,
    vertex_texts,
)
from rectvis.text.lines import SetText
from rectvis.text.tables import SetTable, named_slots

UNIT = 16
"""Points in a grid unit. The least gap, one unit, holds an arrowhead and as much line again."""

# Points that the room for a label is wider (real part) and higher (imaginary part) than its text.
VERTEX_PADDING = 7 + 6j
FLUSH_PADDING = 11 + 6j  # A line that is flush left or right really touches the padding.
CURVED_PADDING = 3 - 2j  # A line of text has no ink in its corners, where a figure comes nearest.
EDGE_PADDING = 6 + 1.5j
TITLE_PADDING = 10 + 1.5j

PERIPHERY_GAP = 3.5
"""Points from one outline of a vertex to the next."""
LINE_BEHIND_ARROW, DASHES_BEHIND_ARROW = 3.0, 14.0
"""Points of its edge that must show behind an arrowhead, if it is solid and if it is not."""

LARGEST_BOX = 100_000
"""Grid units. Coordinates are sums of sizes, and must fit 32 bits."""


class Fit(NamedTuple):
    """A vertex at its least size, in points."""

    block: Block
    size: complex
    padding: complex  #: by which the room inside its figure is larger than its label


def demands(graph: Graph) -> Demands:
    """The least size of everything: that of its text, or more if the input asks."""
    texts = vertex_texts(graph)
    boxes = plain_sizes(graph, texts) + pair(VERTEX_PADDING)
    cells = {}
    for vertex, style in graph.vertex_styles.items():
        if not is_plain(style):
            fit = fit_of(style, texts[vertex])
            boxes[vertex] = pair(fit.size)
            if isinstance(fit.block, SetTable) and (found := _cells(style, fit, fit.block)).named:
                cells[vertex] = found
        elif style.width or style.height:
            boxes[vertex] = np.maximum(boxes[vertex], (style.width or 0, style.height or 0))
    clusters = graph.structure.clusters
    titles = _rooms((block_of(one.style, CLUSTER_FONT_SIZE), TITLE_PADDING) for one in clusters)
    return Demands(
        np.maximum(_in_units(boxes, lambda vertex: f"vertex {vertex_name(graph, vertex)}"), 2),
        _edge_labels(graph),
        _side_labels(graph),
        _arrows(graph),
        _in_units(titles, lambda cluster: f"cluster {clusters[cluster].id}"),
        cells,
    )


def is_plain(style: Style) -> bool:
    """Whether it is a box with centred sans-serif text. Those are handled in arrays."""
    return (
        style.shape in BOXES
        and style.font in (None, "sans")
        and style.peripheries in (None, 1)
        and style.vertical_align in (None, "middle")
        and not (style.rich_label or style.bold or style.italic or style.invisible or style.paint)
        and not (style.margin or style.regular or style.diagonals or style.orientation)
        and not is_small(style)
    )


def is_small(style: Style) -> bool:
    """Whether it has no text and is thinner than the least box, as is a state diagram's fork."""
    sides = [side or 0 for side in (style.width, style.height)]
    return (
        style.label == ""
        and not style.rich_label
        and 0 < (max if is_regular(style) else min)(sides) < 2 * UNIT
    )


def plain_sizes(graph: Graph, texts: list[str]) -> Floats:
    """By vertex: the width and height of its text in points, if it is plain."""
    font_sizes = np.full(len(texts), VERTEX_FONT_SIZE)
    for vertex, style in graph.vertex_styles.items():
        font_sizes[vertex] = font_size_of(style, VERTEX_FONT_SIZE)
    return text_sizes(texts) * font_sizes[:, None]


@functools.lru_cache(8192)
def fit_of(style: Style, text: str) -> Fit:
    if style.invisible or style.shape == "point":
        side = 0 if style.invisible else min(filter(None, [style.width, style.height]), default=0)
        return Fit(NO_TEXT, complex(side, side), 0j)
    block, figure = block_of(style, VERTEX_FONT_SIZE, text), figure_of(style)
    rings = 2 * PERIPHERY_GAP * max(peripheries_of(style) - 1, 0)
    padding = _padding(style, block) + rings * (1 + 1j)
    size = least_size(figure, block.size + padding, is_regular(style), UNIT) if block.size else 0j
    # As in Graphviz, a given size is that of the innermost outline.
    width, height = (side + rings if side else 0 for side in (style.width, style.height))
    if is_regular(style):
        width = height = max(width, height)
    return Fit(block, complex(max(size.real, width), max(size.imag, height)), padding)


def fills_its_box(style: Style, block: Block) -> bool:
    """Whether the label is a record, or a table with no outline round it."""
    return isinstance(block, SetTable) and (
        style.shape in ("record", "Mrecord") or not peripheries_of(style)
    )


def label_box(style: Style, fit: Fit, box: Box) -> Box:
    """Where the label lies when the vertex's figure fills `box`."""
    figure = figure_of(style)
    centre = box.centre + figure.text_centre(box.size)
    if figure.margins is None:
        return Box.around(centre, fit.block.size)
    left, bottom, right, top = figure.margins
    return Box.around(centre, box.size - complex(left + right, bottom + top) - fit.padding)


def arrowheads_of(style: Style, directed: bool) -> tuple[Arrowhead, Arrowhead]:
    """At an edge's source and at its target; of no length where there is none."""
    at_target = directed if style.target_arrow is None else style.target_arrow
    width = line_width_of(style.line_width)
    return (
        arrowhead(style.source_head if style.source_arrow else "", style.arrow_size, width),
        arrowhead(style.target_head if at_target else "", style.arrow_size, width),
    )


def edge_padding(style: Style) -> complex:
    """That of an edge's label, which a thick line must not touch."""
    lines = len(style.paint.colours) if style.paint and style.paint.kind == "parallel" else 1
    return EDGE_PADDING + max(lines * (line_width_of(style.line_width) + 1) - 3, 0) * (1 + 1j)


def side_padding(graph: Graph, kind: int, owner: int) -> complex:
    """A label at an end of an edge must keep clear of the arrowhead there."""
    if kind not in (SOURCE_LABEL, TARGET_LABEL):
        return EDGE_PADDING
    width = arrowheads_of(graph.edge_styles[owner], graph.directed)[kind == TARGET_LABEL].width
    return complex(max(EDGE_PADDING.real, width + 3), max(EDGE_PADDING.imag, width))


def pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _padding(style: Style, block: Block) -> complex:
    figure = figure_of(style)
    if fills_its_box(style, block) and figure is BOX:
        return 0j
    thickness = max(line_width_of(style.line_width) - LINE_WIDTH, 0) * (1 + 1j)
    if figure.margins is None:
        least = CURVED_PADDING if isinstance(block, SetText) else 2 + 2j
    elif isinstance(block, SetText) and any(line.align != "centre" for line in block.lines):
        least = FLUSH_PADDING
    else:
        least = VERTEX_PADDING
    if style.margin and not style.fixed_size:
        # The corners of a curved figure are margin enough, up to that of a box.
        more = 2 * complex(*style.margin) - (0 if figure.margins else VERTEX_PADDING - least)
        least = complex(max(least.real, more.real), max(least.imag, more.imag))
    return least + thickness


def _cells(style: Style, fit: Fit, table: SetTable) -> Cells:
    slots = named_slots(table, label_box(style, fit, Box(0j, fit.size)))
    named = {name: (*pair(low / UNIT), *pair(high / UNIT)) for name, (low, high) in slots.items()}
    return Cells(pair(fit.size / UNIT), named)


def _edge_labels(graph: Graph) -> IntTable:
    styles, sizes = graph.edge_styles, np.zeros((len(graph.ends), 2), np.int32)
    edges = [edge for edge, style in styles.items() if style.label or style.rich_label]
    rooms = _rooms((block_of(styles[e], EDGE_FONT_SIZE), edge_padding(styles[e])) for e in edges)
    sizes[edges] = _in_units(rooms, lambda row: f"edge {edge_name(graph, edges[row])}")
    return sizes


def _side_labels(graph: Graph) -> IntTable:
    found = list(side_labels(graph))

    def owner(row: int) -> str:
        kind, item, *_ = found[row]
        if kind == VERTEX_LABEL:
            return f"vertex {vertex_name(graph, item)}"
        return f"edge {edge_name(graph, item)}"

    rooms = _rooms((block, side_padding(graph, kind, item)) for kind, item, _, block in found)
    sizes = _in_units(rooms, owner)
    return ints(np.hstack([np.reshape([label[:2] for label in found], (-1, 2)), sizes]))


def _arrows(graph: Graph) -> IntTable:
    """The usual arrowhead fits the shortest edge, so a graph with no styles needs no table."""
    lengths = np.zeros((len(graph.ends) if graph.edge_styles else 0, 2), np.int32)
    lengths[:, 1] = graph.directed
    for edge, style in graph.edge_styles.items():
        behind = DASHES_BEHIND_ARROW if style.dash else LINE_BEHIND_ARROW
        lengths[edge] = [
            math.ceil((head.length + behind) / UNIT) if head.length else 0
            for head in arrowheads_of(style, graph.directed)
        ]
    return lengths


def _rooms(padded: Iterable[tuple[Block, complex]]) -> Floats:
    return np.reshape([pair(block.size and block.size + more) for block, more in padded], (-1, 2))


def _in_units(points: Floats, owner: Callable[[int], str]) -> IntTable:
    if not points.max(initial=0) <= LARGEST_BOX * UNIT:
        item = int(np.flatnonzero(~(points <= LARGEST_BOX * UNIT).all(axis=1))[0])
        raise LimitError(
            f"{owner(item)[:70]} needs {points[item].max():.3g} points for its size or label, and "
            f"the limit is {LARGEST_BOX * UNIT:,}; draw without labels"
        )
    # A size that was written in inches, to four places, comes back a hair too large.
    return ints(np.ceil(points / UNIT - 1e-3))
