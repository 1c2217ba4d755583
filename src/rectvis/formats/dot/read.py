"""What DOT's attributes mean: styles, positions and splines."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rectvis.formats.attributes import arrows, dash_of, point_box
from rectvis.formats.builder import Box, Builder, Point, Route, coordinate
from rectvis.formats.colours import graphviz_colour
from rectvis.formats.curves import beziers, polyline
from rectvis.formats.dot.labels import label_text, record_text, with_names
from rectvis.formats.dot.syntax import Attributes, Document, Edge, Html, parse
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.style import PLAIN, Style

_INCH = 72.0
_DEFAULT_SIZE = 0.75 * _INCH, 0.5 * _INCH
_BOXES = {"box", "rect", "rectangle", "square", "record", "mrecord", "plain", "plaintext", "none"}
_IGNORED = {
    **dict.fromkeys(["tailport", "headport", "samehead", "sametail"], "ports"),
    **dict.fromkeys(["lhead", "ltail"], "clusters"),
    **dict.fromkeys(["image", "shapefile"], "images"),
    "fontname": "fonts",
    "peripheries": "node shapes",
}
_IGNORED_OF_GRAPHS = {"rank": "ranks", "rankdir": "ranks", "bgcolor": "background colours",
                      "label": "graph labels"}  # fmt: skip


def read(text: str) -> Iterator[Graph]:
    for document in parse(text):
        builder = Builder(directed=document.directed)
        builder.attributes = _raw(document.root.defaults["graph"])
        builder.warnings += document.warnings
        _note_ignored_structure(builder, document)
        boxes = _boxes(builder, document)
        for name, given in document.nodes.items():
            style = _node_style(builder, given, {"N": name, "G": document.name})
            builder.vertex(name, _raw(given), style, boxes.get(name))
        for edge in document.edges:
            style, route = _edge_style(builder, document, edge), _route(builder, edge)
            builder.edge(edge.tail, edge.head, _raw(edge.attributes), style, route)
        yield builder.graph()


def _raw(attributes: Attributes) -> dict[str, str]:
    return {k: f"<{v}>" if isinstance(v, Html) else v for k, v in attributes.items()}


def _note_ignored_structure(builder: Builder, document: Document) -> None:
    for name, scope in [("", document.root), *document.subgraphs]:
        given = scope.defaults["graph"]
        if name.lower().startswith("cluster") or given.get("cluster") == "true":
            builder.ignore("clusters")
            continue
        for key, feature in _IGNORED_OF_GRAPHS.items():
            if given.get(key):
                builder.ignore(feature)


def _boxes(builder: Builder, document: Document) -> dict[str, Box]:
    """A node that gives no size is a point, whatever size Graphviz would choose for it."""
    boxes = {}
    for name, given in document.nodes.items():
        if given.get("pos"):
            box = point_box(name, given["pos"])
            width, height = (builder.length(given.get(key), _INCH) for key in ("width", "height"))
            if (width or height) and given.get("shape") != "point":
                box = Box(box.x, box.y, width or _DEFAULT_SIZE[0], height or _DEFAULT_SIZE[1])
            boxes[name] = box
    laid_out = "bb" in builder.attributes or any("pos" in e.attributes for e in document.edges)
    if boxes and not laid_out and _overcrowded(list(boxes.values())):
        # Typed for neato, whose positions are in inches unless it is told otherwise.
        return {n: Box(b.x, b.y, b.width / _INCH, b.height / _INCH) for n, b in boxes.items()}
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


def _node_style(builder: Builder, given: Attributes, names: Mapping[str, str]) -> Style:
    shape = given.get("shape", "").lower()
    if shape and shape not in _BOXES and shape != "point":
        builder.ignore("node shapes")
    label = given.get("label", "\\N")
    if shape.endswith("record") and not isinstance(label, Html):
        sideways = str(builder.attributes.get("rankdir")).upper() in ("LR", "RL")
        label = record_text(with_names(label, names), stacked=sideways)
    else:
        label = label_text(label, names)
    if outside := given.get("xlabel"):
        label = "\n".join(filter(None, [label, label_text(outside, names)]))
    style = _shared_style(builder, given, names)
    fill = None
    if "filled" in given.get("style", ""):
        fill = _colour(builder, given, "fillcolor") or style.stroke or "#d3d3d3"
    return style._replace(
        label=None if label == names["N"] else label,
        width=builder.length(given.get("width"), _INCH),
        height=builder.length(given.get("height"), _INCH),
        fill=fill,
        rounded="rounded" in given.get("style", "") or shape == "mrecord",
    )


def _edge_style(builder: Builder, document: Document, edge: Edge) -> Style:
    given = edge.attributes
    if not given:
        return PLAIN
    whole = f"{edge.tail}{'->' if document.directed else '--'}{edge.head}"
    names = {"T": edge.tail, "H": edge.head, "E": whole, "G": document.name}
    labels = [label_text(given[key], names) for key in ("label", "xlabel") if given.get(key)]
    if given.get("taillabel") or given.get("headlabel"):
        at_ends = (label_text(given.get(key, ""), names) for key in ("taillabel", "headlabel"))
        labels.append(" … ".join(at_ends).strip())
    source_arrow, target_arrow = arrows(given.get("dir"))
    if {given.get("arrowhead"), given.get("arrowtail")} - {None, "", "none", "normal"}:
        builder.ignore("arrow shapes")
    return _shared_style(builder, given, names)._replace(
        label="\n".join(labels) if any(map(str.strip, labels)) else None,
        source_arrow=source_arrow and given.get("arrowtail") != "none",
        target_arrow=False if given.get("arrowhead") == "none" else target_arrow,
    )


def _shared_style(builder: Builder, given: Attributes, names: Mapping[str, str]) -> Style:
    for key in given:
        if key in _IGNORED and given[key]:
            builder.ignore(_IGNORED[key])
    words = given.get("style", "")
    if "invis" in words:
        builder.ignore("invisibility")
    old_width = words.partition("setlinewidth(")[2].partition(")")[0]
    link = given.get("URL") or given.get("href") or given.get("edgeURL")
    return Style(
        stroke=_colour(builder, given, "color"),
        text_colour=_colour(builder, given, "fontcolor"),
        font_size=builder.length(given.get("fontsize")),
        line_width=builder.length(
            given.get("penwidth") or old_width or ("bold" in words and 2) or None
        ),
        dash=dash_of(words),
        link=with_names(str(link), names) if link else None,
        tooltip=label_text(given["tooltip"], names) if given.get("tooltip") else None,
    )


def _colour(builder: Builder, given: Attributes, key: str) -> str | None:
    if not given.get(key):
        return None
    colour = graphviz_colour(given[key], given.get("colorscheme", ""))
    if colour is None:
        builder.ignore(f"the colour {excerpt(given[key])}")
    elif ":" in given[key]:
        builder.ignore("all but the first colour of a list")
    return colour
