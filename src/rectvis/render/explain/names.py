"""Tags that are short enough to fit in a node."""

from __future__ import annotations

from rectvis.model.graph import Graph
from rectvis.text.escaping import escape
from rectvis.text.labels import vertex_texts

_LONGEST = 3


def vertex_tags(graph: Graph) -> list[str]:
    """The start of each label if that tells them apart, or else numbers from 1."""
    starts = ["".join(label.split())[:_LONGEST] for label in vertex_texts(graph)]
    if all(starts) and len(set(starts)) == len(starts):
        return starts
    return [str(number + 1) for number in range(len(starts))]


def key_to_tags(graph: Graph) -> str:
    """HTML that spells out each tag which is not the whole label."""
    labels = zip(vertex_tags(graph), vertex_texts(graph), strict=True)
    items = [f"<b>{escape(tag)}</b>&nbsp;{escape(label)}" for tag, label in labels if tag != label]
    return f"<p>Vertices: {', '.join(items)}</p>" if items else ""
