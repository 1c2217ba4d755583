"""The text of a graph, and the room that it needs on the grid."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rectvis.model.errors import LimitError
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands
from rectvis.model.style import Style
from rectvis.model.wording import as_texts, edge_name, vertex_name
from rectvis.support.arrays import Floats, Ints, ints
from rectvis.text.fonts import text_sizes

UNIT = 16
"""Points in a grid unit. The least gap, one unit, holds an arrowhead and as much line again."""

VERTEX_FONT_SIZE = 13.0
EDGE_FONT_SIZE = 11.0

VERTEX_PADDING = np.array([7.0, 6.0])
"""Points that a box is wider and higher than its text, at least."""
EDGE_PADDING = np.array([6.0, 1.5])

LARGEST_BOX = 100_000
"""Grid units. Coordinates are sums of sizes, and must fit 32 bits."""

# Control characters, halves of surrogate pairs, and the two codes that XML also forbids.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Labels(NamedTuple):
    """By vertex or by edge."""

    texts: list[str]  #: "" for none
    font_sizes: Floats

    @classmethod
    def none(cls, count: int) -> Labels:
        return cls([""] * count, np.zeros(count))

    def sizes(self) -> Floats:
        """Width and height in points."""
        if not any(self.texts):
            return np.zeros((len(self.texts), 2))
        return text_sizes(self.texts) * self.font_sizes[:, None]


def demands(graph: Graph) -> Demands:
    """The least size of each box and edge label: that of its text, or more if the input asks."""
    boxes = vertex_labels(graph).sizes() + VERTEX_PADDING
    for vertex, style in graph.vertex_styles.items():
        if style.width or style.height:
            boxes[vertex] = np.maximum(boxes[vertex], (style.width or 0, style.height or 0))
    # With no styles no edge has a label, and a large graph has millions of edges.
    labels = edge_labels(graph).sizes() if graph.edge_styles else np.zeros((0, 2))
    labels[labels[:, 0] > 0] += EDGE_PADDING
    for kind, sizes, name in ("vertex", boxes, vertex_name), ("edge", labels, edge_name):
        for item in np.flatnonzero(~(sizes <= LARGEST_BOX * UNIT).all(axis=1))[:1]:
            raise LimitError(
                f"{kind} {name(graph, item)[:60]} needs {sizes[item].max():.3g} points for its "
                f"size or label, and the limit is {LARGEST_BOX * UNIT:,}; draw without labels"
            )
    room = _in_units(labels) if len(labels) else np.zeros((len(graph.ends), 2), np.int32)
    return Demands(np.maximum(_in_units(boxes), 2), room)


def vertex_labels(graph: Graph) -> Labels:
    return _labels(as_texts(graph.vertices), graph.vertex_styles, VERTEX_FONT_SIZE)


def edge_labels(graph: Graph) -> Labels:
    if not graph.edge_styles:
        return Labels.none(len(graph.ends))
    return _labels([""] * len(graph.ends), graph.edge_styles, EDGE_FONT_SIZE)


def font_size_of(style: Style, default: float) -> float:
    """Within what every format can set."""
    return min(max(style.font_size or default, 1.0), 1000.0)


def printable(text: str) -> str:
    """Text that every format can hold and show."""
    if text.isascii() and text.isprintable():
        return text
    text = re.sub("\r\n?|[\u2028\u2029]", "\n", text).replace("\t", " ")
    return unicodedata.normalize("NFC", spelt_out(text))


def spelt_out(text: str) -> str:
    """With each control character but the line break written as in Python."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def _labels(texts: list[str], styles: Mapping[int, Style], font_size: float) -> Labels:
    font_sizes = np.full(len(texts), font_size)
    for item, style in styles.items():
        if style.label is not None:
            texts[item] = style.label
        font_sizes[item] = font_size_of(style, font_size)
    joined = "".join(texts)  # One look at all spares a million plain names a call each.
    if printable(joined) != joined or not joined.isascii() or " " in joined or "\n" in joined:
        texts = [printable(text).strip() for text in texts]
    return Labels(texts, font_sizes)


def _in_units(points: Floats) -> Ints:
    # A size that was written in inches, to four places, comes back a hair too large.
    return ints(np.ceil(points / UNIT - 1e-3))
