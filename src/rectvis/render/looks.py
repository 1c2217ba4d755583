"""From the styles that the input asks for to the looks that are painted."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Mapping

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.paint import CLEAR
from rectvis.model.style import PLAIN, Style
from rectvis.render.colours import (
    BOX,
    FAINT,
    LINE,
    contrast,
    is_clear,
    is_dark,
    mixed,
    over,
    readable,
)
from rectvis.render.links import linked
from rectvis.render.scene import Look, Looks
from rectvis.text.arrowheads import line_width_of
from rectvis.text.figures import peripheries_of
from rectvis.text.labels import CLUSTER_FONT_SIZE, EDGE_FONT_SIZE, VERTEX_FONT_SIZE, font_size_of

ROUNDED = 8.0
"""Points of a rounded corner's radius. Edges end twice as far from a corner, or more."""

_LINE_ON_DARK = "#d5dae1"
_CLUSTER_LINE = "#8c97a6"
_SHADE = "#64748b"  # A little of it sets a cluster off from any ground.

# The fields of a style that its look depends on.
_painted = operator.attrgetter(
    "stroke", "fill", "text_colour", "font_size", "line_width", "dash", "rounded", "link",
    "link_target", "tooltip", "shape", "peripheries",
)  # fmt: skip


def vertex_looks(graph: Graph, page: str, grounds: Mapping[int, str]) -> Looks:
    """`grounds` has the colour behind each vertex that does not stand on the page itself."""
    styles = dict.fromkeys(grounds, PLAIN) | dict(graph.vertex_styles)
    return _looks(len(graph.vertices), styles, page, grounds, _vertex_look)


def edge_looks(graph: Graph, page: str) -> Looks:
    return _looks(len(graph.ends), graph.edge_styles, page, {}, _edge_look)


def cluster_look(style: Style, ground: str, page: str) -> Look:
    """Nested clusters are shaded and plain in turn, so that none gets as dark as a box."""
    framed = style.peripheries != 0 and not (style.stroke and is_clear(style.stroke))
    usual = page if ground == shaded(page) else shaded(ground)
    fill = style.fill or (usual if framed else CLEAR)
    look = text_look(style, over(fill, ground), CLUSTER_FONT_SIZE)
    return look._replace(
        stroke=(style.stroke or _CLUSTER_LINE) if framed else None,
        fill=fill,
        line_width=1.0 if style.line_width is None else look.line_width,
        radius=ROUNDED * style.rounded,
    )


def text_look(style: Style, ground: str, font_size: float) -> Look:
    """That of a label which stands on this colour, and of the lines in and round it."""
    look = Look(
        stroke=style.stroke or (_LINE_ON_DARK if is_dark(ground) else LINE),
        line_width=line_width_of(style.line_width),
        dash=style.dash,
        text_colour=readable(style.text_colour, ground),
        font_size=font_size_of(style, font_size),
    )
    return linked(look, style)


def shaded(ground: str, share: float = 0.05) -> str:
    return mixed(ground, _SHADE, 4 * share if is_dark(ground) else share)


def as_dot(look: Look, diameter: float) -> Look:
    return look._replace(radius=diameter / 2, fill=look.stroke if look.fill == BOX else look.fill)


def _looks(
    count: int,
    styles: Mapping[int, Style],
    page: str,
    grounds: Mapping[int, str],
    look_of: Callable[[Style, str], Look],
) -> Looks:
    index = np.zeros(count, np.int32)
    places: dict[Hashable, int] = {(_painted(PLAIN), page): 0}
    table = [look_of(PLAIN, page)]
    for item, style in styles.items():
        ground = grounds.get(item, page)
        index[item] = place = places.setdefault((_painted(style), ground), len(table))
        if place == len(table):
            table.append(look_of(style, ground))
    return Looks(table, index)


def _vertex_look(style: Style, ground: str) -> Look:
    stroke = style.stroke or (_LINE_ON_DARK if is_dark(ground) else LINE)
    if style.shape == "point":
        usual = stroke
    elif not peripheries_of(style) or is_clear(stroke):
        usual = CLEAR
    else:
        usual = shaded(ground) if is_dark(ground) else BOX
    fill = style.fill or usual
    return text_look(style, over(fill, ground), VERTEX_FONT_SIZE)._replace(
        stroke=_visible(stroke, ground, over(fill, ground)),
        fill=fill,
        radius=ROUNDED * (style.rounded or style.shape == "Mrecord"),
    )


def _edge_look(style: Style, page: str) -> Look:
    look = text_look(style, page, EDGE_FONT_SIZE)
    return look._replace(stroke=_visible(look.stroke or LINE, page, page))


def _visible(stroke: str, ground: str, fill: str) -> str:
    """White lines were chosen for a dark page, and would be lost on a white one."""
    lost = not is_clear(stroke) and max(contrast(c, ground) for c in (stroke, fill)) < 1.05
    return FAINT if lost else stroke
