"""DOT to a graph, with the positions and splines of a sketch."""

from __future__ import annotations

from collections.abc import Iterator

from rectvis.formats.attributes import point_box
from rectvis.formats.builder import Box, Builder, Point, Route, coordinate
from rectvis.formats.curves import beziers, polyline
from rectvis.formats.dot.looks import INCH, Looks, is_true
from rectvis.formats.dot.structure import (
    Ends,
    direction_of,
    is_constraint,
    note_ordering,
    read_subgraphs,
)
from rectvis.formats.dot.syntax import Attributes, Document, Edge, Html, parse
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.label import Table
from rectvis.model.style import PLAIN, Style

_DEFAULT_SIZE = 0.75 * INCH, 0.5 * INCH
_BOXES = "box", "rect", "rectangle"


def read(text: str) -> Iterator[Graph]:
    return map(graph_of, parse(text))


def graph_of(document: Document) -> Graph:
    root = document.root.defaults["graph"]
    builder = Builder(directed=document.directed)
    builder.attributes = _raw(root)
    builder.warnings += document.warnings
    builder.style = Looks(builder, root, {"G": document.name}, "the graph").graph()
    builder.structure.direction = direction_of(root)
    clusters = read_subgraphs(builder, document)
    ends = Ends(builder, clusters if is_true(root.get("compound", "")) else None)
    _read_nodes(builder, document, ends)
    for edge in document.edges:
        _read_edge(builder, document, edge, ends)
    return builder.graph()


def _read_nodes(builder: Builder, document: Document, ends: Ends) -> None:
    boxes = _boxes(builder, document)
    sideways = builder.structure.direction in ("left", "right")
    styles = dict.fromkeys(document.nodes, PLAIN)
    for name, given in document.nodes.items():
        if given or "\\" in name or "&" in name:
            names = {"N": name, "G": document.name}
            styles[name] = Looks(builder, given, names, f"vertex {name}").node(sideways)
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
    style = Looks(builder, given, names, f"edge {tail}–{head}").edge()
    route, both = _route(builder, edge), ends.of(tail, head, given)
    builder.edge(tail, head, _raw(given), style, route, both, is_constraint(given))


def _raw(attributes: Attributes) -> dict[str, str]:
    return {k: f"<{v}>" if isinstance(v, Html) else v for k, v in attributes.items()}


def _boxes(builder: Builder, document: Document) -> dict[str, Box]:
    """A node that gives no size is a point, whatever size Graphviz would choose for it."""
    boxes = {}
    for name, given in document.nodes.items():
        if given.get("pos"):
            box = point_box(name, given["pos"])
            width, height = (builder.length(given.get(key), INCH) for key in ("width", "height"))
            if (width or height) and given.get("shape") != "point":
                box = Box(box.x, box.y, width or _DEFAULT_SIZE[0], height or _DEFAULT_SIZE[1])
            boxes[name] = box
    laid_out = "bb" in builder.attributes or any("pos" in e.attributes for e in document.edges)
    if boxes and not laid_out and _overcrowded(list(boxes.values())):
        # Typed for neato, whose positions are in inches unless it is told otherwise.
        return {n: Box(b.x, b.y, b.width / INCH, b.height / INCH) for n, b in boxes.items()}
    return boxes


def _overcrowded(boxes: list[Box]) -> bool:
    """Whether the boxes have more area than the drawing."""
    x, y, width, height = zip(*boxes, strict=True)
    room = (max(x) - min(x) + max(width)) * (max(y) - min(y) + max(height))
    return sum(box.width * box.height for box in boxes) > room


def _route(builder: Builder, edge: Edge) -> Route:
    """From `pos`: splines, each perhaps with the tips of arrows, `s,x,y` and `e,x,y`."""
    if not edge.attributes.get("pos"):
        return ()
    owner = f"edge {edge.tail}–{edge.head}"
    route: list[tuple[float, float, bool]] = []
    for spline in edge.attributes["pos"].split(";"):
        points: dict[str, list[Point]] = {"s": [], "": [], "e": []}
        for word in ",".join(map(str.strip, spline.split(","))).split():
            parts = word.split(",")
            role = parts.pop(0) if parts[0] in ("s", "e") else ""
            if len(parts) not in (2, 3):
                raise InputError(f"{owner} has {excerpt(word)} in its pos, which is not x,y")
            points[role].append((coordinate(parts[0], owner), coordinate(parts[1], owner)))
        if len(points[""]) % 3 != 1 and spline.strip():
            raise InputError(
                f"{owner} has {len(points[''])} points in its pos, but a spline has 4, 7, 10, ..."
            )
        if points[""]:
            route += [*polyline(points["s"]), *beziers(points[""]), *polyline(points["e"])]
    return builder.from_source(edge.tail, edge.head, route)
