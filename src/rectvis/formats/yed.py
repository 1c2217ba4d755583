"""The graphics that yEd keeps in GraphML, and its curves, which its GML has too. Its y is down."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from rectvis.formats.attributes import dash_of
from rectvis.formats.builder import Box, Builder, Point, Route, box_of, coordinate
from rectvis.formats.curves import polyline, rounded_at, smooth_through
from rectvis.formats.markup import html_text
from rectvis.model.style import Style


def graphics(item: Element) -> Element | None:
    """The element that draws a node or an edge, such as <y:ShapeNode> or <y:PolyLineEdge>."""
    if len(item) == 0:
        return None
    found = item.iterfind("data//Geometry/.." if item.tag == "node" else "data/*")
    return next((e for e in found if item.tag == "node" or e.tag.endswith("Edge")), None)


def node(builder: Builder, name: str, drawn: Element, is_group: bool) -> tuple[Style, Box]:
    """A group that an edge ends at is a point, since its box would hide all that is in it."""
    geometry, fill = _part(drawn, "Geometry"), _part(drawn, "Fill")
    numbers = (geometry.get(key, 0) for key in ("x", "y", "width", "height"))
    left, top, width, height = box_of(f"vertex {name}", *numbers)
    size = (0.0, 0.0) if is_group else (width, height)
    shape = _part(drawn, "Shape").get("type", "rectangle")
    note_shape(builder, shape)
    if drawn.tag in ("ImageNode", "SVGNode"):
        builder.ignore("images")
    style = _line_and_text(builder, drawn, "BorderStyle", "NodeLabel")
    members = [drawn.findtext(f"UML/{part}Label", "").strip() for part in ("Attribute", "Method")]
    return style._replace(
        label="\n".join(filter(None, [style.label, *members])),
        width=builder.length(size[0]),
        height=builder.length(size[1]),
        fill=None if fill.get("transparent") == "true" else builder.colour(fill.get("color")),
        rounded=shape == "roundrectangle",
    ), Box(left + width / 2, top + height / 2, *size)


def edge(builder: Builder, source: str, target: str, drawn: Element) -> tuple[Style, Route]:
    style = _line_and_text(builder, drawn, "LineStyle", "EdgeLabel")
    if heads := _part(drawn, "Arrows"):
        style = with_arrows(builder, style, heads.get("source"), heads.get("target"))
    start, end = builder.boxes.get(source), builder.boxes.get(target)
    if start is None or end is None:
        return style, ()
    owner, path = f"edge {source}–{target}", _part(drawn, "Path")
    sx, sy, tx, ty = (coordinate(path.get(key, 0), owner) for key in ("sx", "sy", "tx", "ty"))
    bends = [
        (coordinate(point.get("x"), owner), coordinate(point.get("y"), owner))
        for point in drawn.iterfind("Path/Point")
    ]
    points = [(start.x + sx, start.y + sy), *bends, (end.x + tx, end.y + ty)]
    return style, curve(drawn.tag.removesuffix("Edge"), points)


def curve(kind: str, points: Sequence[Point]) -> Route:
    """yEd stores only the points, so the curves are near to what it draws, not the same."""
    if kind.lower() in ("spline", "arc"):
        return smooth_through(points)
    if kind.lower() in ("quadcurve", "bezier"):
        return rounded_at(points, 0.45)
    return polyline(points)


def with_arrows(builder: Builder, style: Style, source: object, target: object) -> Style:
    if any(head not in (None, "none", "standard", "delta") for head in (source, target)):
        builder.ignore("arrow shapes")
    return style._replace(
        source_arrow=source not in (None, "none"), target_arrow=target not in (None, "none")
    )


def note_shape(builder: Builder, shape: object) -> None:
    if shape not in ("rectangle", "roundrectangle", "rectangle3d"):
        builder.ignore("node shapes")


def label_text(text: str) -> str:
    if text.lstrip().lower().startswith("<html>"):
        return html_text(text)
    return "\n".join(line.rstrip() for line in text.strip().split("\n"))


def _part(drawn: Element, tag: str) -> Mapping[str, str]:
    part = drawn.find(tag)
    return {} if part is None else part.attrib


def _line_and_text(builder: Builder, drawn: Element, line_tag: str, label_tag: str) -> Style:
    line = _part(drawn, line_tag)
    labels = [
        label
        for label in drawn.iterfind(label_tag)
        if label.get("visible") != "false" and (label.text or "").strip()
    ]
    font = labels[0].attrib if labels else {}
    return Style(
        label="\n".join(label_text(label.text or "") for label in labels) or None,
        stroke=builder.colour(line.get("color")),
        line_width=builder.length(line.get("width")),
        dash=dash_of(line.get("type")),
        text_colour=builder.colour(font.get("textColor")),
        font_size=builder.length(font.get("fontSize")),
    )
