"""What the labels of a graph say, and each one set as text or as a table."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from rectvis.model.graph import Graph
from rectvis.model.label import Label, Run, Text, text_of
from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL
from rectvis.model.style import Style
from rectvis.model.wording import as_texts
from rectvis.text.lines import SetText, printable, set_text, within_limits
from rectvis.text.tables import SetTable, set_table

VERTEX_FONT_SIZE = 13.0
EDGE_FONT_SIZE = 11.0
CLUSTER_FONT_SIZE = 12.0
TITLE_FONT_SIZE = 15.0

Block = SetText | SetTable
"""A label that has been measured."""

NO_TEXT = SetText((), 0j)


def block_of(style: Style, font_size: float, name: str = "") -> Block:
    """The label of a style, or else the name. `font_size` is for a style that gives none."""
    label = style.rich_label or (name if style.label is None else style.label)
    if style.invisible or not label:
        return NO_TEXT
    size = font_size_of(style, font_size)
    return _block(label, Run("", style.bold, style.italic, size=size, font=style.font or "sans"))


@functools.lru_cache(8192)  # The picture then finds what the layout has measured.
def _block(label: Label | str, base: Run) -> Block:
    if isinstance(label, str):
        label = text_of(printable(label).strip())
    return set_text(label, base) if isinstance(label, Text) else set_table(label, base)


def font_size_of(style: Style, default: float) -> float:
    return within_limits(style.font_size or default)


def vertex_texts(graph: Graph) -> list[str]:
    """By vertex: its label as plain text."""
    texts = as_texts(graph.vertices)
    for vertex, style in graph.vertex_styles.items():
        if style.label is not None:
            texts[vertex] = style.label
    joined = "".join(texts)  # One look at all spares a million plain names a call each.
    if not (joined.isascii() and joined.isprintable()) or " " in joined:
        texts = [printable(text).strip() for text in texts]
    return texts


def side_labels(graph: Graph) -> Iterator[tuple[int, int, Style, Block]]:
    """Those that show something: each with its kind, and its edge or vertex."""
    found = [
        (kind, edge, label)
        for edge, style in graph.edge_styles.items()
        for kind, label in (
            (SOURCE_LABEL, style.source_label),
            (TARGET_LABEL, style.target_label),
            (EDGE_LABEL, style.outside_label),
        )
        if label and not style.invisible
    ]
    found += [
        (VERTEX_LABEL, vertex, style.outside_label)
        for vertex, style in graph.vertex_styles.items()
        if style.outside_label and not style.invisible
    ]
    for kind, owner, label in found:
        if (block := block_of(label, EDGE_FONT_SIZE)).size:
            yield kind, owner, label, block
