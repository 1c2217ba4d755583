"""DOT to a graph. Most files have no positions, so what reads those is imported late."""

from __future__ import annotations

from collections.abc import Iterator

from rectvis.formats.builder import Builder, Route
from rectvis.formats.dot.looks import DotLooks, is_true
from rectvis.formats.dot.structure import (
    Ends,
    direction_of,
    is_constraint,
    note_ordering,
    read_subgraphs,
)
from rectvis.formats.dot.syntax import Document, DotAttributes, Edge, Html, parse
from rectvis.model.graph import Graph
from rectvis.model.label import Table
from rectvis.model.style import PLAIN, Style

_BOXES = "box", "rect", "rectangle"


def read(text: str) -> Iterator[Graph]:
    return map(graph_of, parse(text))


def graph_of(document: Document) -> Graph:
    root = document.root.defaults["graph"]
    builder = Builder(directed=document.directed)
    builder.attributes = _raw(root)
    builder.warnings += document.warnings
    builder.style = DotLooks(builder, root, {"G": document.name}, "the graph").graph()
    builder.structure.direction = direction_of(builder, root)
    clusters = read_subgraphs(builder, document)
    ends = Ends(builder, clusters if is_true(root.get("compound", "")) else None)
    _read_nodes(builder, document, ends)
    for edge in document.edges:
        _read_edge(builder, document, edge, ends)
    return builder.graph()


def _read_nodes(builder: Builder, document: Document, ends: Ends) -> None:
    boxes = {}
    if any(given.get("pos") for given in document.nodes.values()):
        from rectvis.formats.dot.positions import boxes_of

        boxes = boxes_of(builder, document)
    sideways = builder.structure.direction in ("left", "right")
    styles = dict.fromkeys(document.nodes, PLAIN)
    for name, given in document.nodes.items():
        if given or "\\" in name or "&" in name:
            names = {"N": name, "G": document.name}
            styles[name] = DotLooks(builder, given, names, f"vertex {name}").node(sideways)
            note_ordering(builder, given, [name])
            ends.note_cells(name, styles[name].rich_label)
    _tell_ellipses_from_boxes(styles)
    for name, given in document.nodes.items():
        builder.vertex(name, _raw(given), styles[name], boxes.get(name))


def _tell_ellipses_from_boxes(styles: dict[str, Style]) -> None:
    """A node without a shape is an ellipse in dot and a box here.

    Where others are boxes by name, the author means a difference, so it gets round corners.
    """
    boxes = [style for style in styles.values() if style.shape in _BOXES and not style.invisible]
    if boxes and not any(style.rounded for style in boxes):
        for name, style in styles.items():
            if style.shape is None and not isinstance(style.rich_label, Table):
                styles[name] = style._replace(rounded=True)


def _read_edge(builder: Builder, document: Document, edge: Edge, ends: Ends) -> None:
    tail, head, given = edge
    if not given:
        builder.edge(tail, head)
        return
    whole = ("->" if document.directed else "--").join(
        f"{name}:{given[key]}" if given.get(key) else name
        for name, key in ((tail, "tailport"), (head, "headport"))
    )
    names = {"T": tail, "H": head, "E": whole, "G": document.name}
    style = DotLooks(builder, given, names, f"edge {tail}–{head}").edge()
    route: Route = ()
    if given.get("pos"):
        from rectvis.formats.dot.positions import route_of

        route = route_of(builder, edge)
    both = ends.of(tail, head, given)
    builder.edge(tail, head, _raw(given), style, route, both, is_constraint(given))


def _raw(attributes: DotAttributes) -> dict[str, str]:
    return {k: f"<{v}>" if isinstance(v, Html) else v for k, v in attributes.items()}
