"""The graphics that the desktop editor yEd keeps in GraphML."""

from __future__ import annotations

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from rectvis.formats import yed
from rectvis.formats.attributes import dash_of
from rectvis.formats.builder import Builder, Route, SketchedBox, box_of, coordinate
from rectvis.formats.shapes import shape_fields
from rectvis.model.label import Field, Record, Text, plain_text, text_of
from rectvis.model.paint import CLEAR
from rectvis.model.style import Style

_SHAPE_OF_TAG = {"UMLNoteNode": "note", "TableNode": "rectangle", "GenericGroupNode": "rectangle"}
_ATTRIBUTE_LABEL = "com.yworks.entityRelationship.label.attributes"


def node(builder: Builder, name: str, item: Element) -> tuple[Style, SketchedBox] | None:
    """None if yEd has not drawn it. Of a group's two forms the open one comes first, and counts."""
    drawn = item.find("data//Geometry/..") if len(item) else None
    if drawn is None:
        return None
    geometry, fill = _part(drawn, "Geometry"), _part(drawn, "Fill")
    numbers = (geometry.get(key, 0) for key in ("x", "y", "width", "height"))
    left, top, width, height = box_of(f"vertex {name}", *numbers)
    shape = (
        _SHAPE_OF_TAG.get(drawn.tag)
        or drawn.get("configuration")
        or _part(drawn, "Shape").get("type", "")
    )
    if drawn.tag in ("ImageNode", "SVGNode"):
        builder.ignore("images")
    if fill.get("transparent") == "true" or fill.get("hasColor") == "false":
        fill = {}
    style = _with_line(builder, _node_text(builder, drawn), _part(drawn, "BorderStyle"))._replace(
        **shape_fields(builder, shape),
        **yed.fill_fields(builder, fill.get("color"), fill.get("color2")),
        width=builder.length(width),
        height=builder.length(height),
    )
    if drawn.tag in ("ShapeNode", "GroupNode") and not style.fill:
        style = _invisible_if_blank(style)
    return style, SketchedBox(left + width / 2, top + height / 2, width, height)


def edge(builder: Builder, source: str, target: str, item: Element) -> tuple[Style, Route] | None:
    parts = item.iterfind("data/*") if len(item) else ()
    drawn = next((part for part in parts if part.tag.endswith("Edge")), None)
    if drawn is None:
        return None
    labels = [_label(builder, label) for label in _shown(drawn, "EdgeLabel")]
    style = _with_line(builder, yed.with_edge_labels(labels), _part(drawn, "LineStyle"))
    style = _invisible_if_blank(style)
    if heads := _part(drawn, "Arrows"):
        style = yed.with_arrows(builder, style, heads.get("source"), heads.get("target"))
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
    return style, yed.curve(drawn.tag.removesuffix("Edge"), points)


def _part(drawn: Element, tag: str) -> Mapping[str, str]:
    part = drawn.find(tag)
    return {} if part is None else part.attrib


def _with_line(builder: Builder, style: Style, line: Mapping[str, str]) -> Style:
    return style._replace(
        stroke=CLEAR if line.get("hasColor") == "false" else builder.colour(line.get("color")),
        line_width=builder.length(line.get("width")),
        dash=dash_of(line.get("type")),
    )


def _invisible_if_blank(style: Style) -> Style:
    """yEd has no word for it but to leave out every colour and label."""
    has_text = style.label or style.source_label or style.target_label
    return style._replace(invisible=style.stroke == CLEAR and not has_text)


def _shown(drawn: Element, tag: str) -> list[Element]:
    labels = drawn.iterfind(tag)
    return [one for one in labels if one.get("visible") != "false" and (one.text or "").strip()]


def _label(builder: Builder, element: Element) -> yed.YedLabel:
    wish = _part(element, "PreferredPlacementDescriptor").get("placement")
    given = {**element.attrib, "preferredPlacement": wish} if wish else element.attrib
    label = yed.label(builder, element.text or "", given)
    smart = _part(element, "ModelParameter/SmartEdgeLabelModelParameter")
    return label._replace(
        share=yed.share(smart.get("ratio", element.get("ratio")), smart.get("segment"))
    )


def _node_text(builder: Builder, drawn: Element) -> Style:
    """A class of UML, or an entity with attributes, is a record."""
    shown = _shown(drawn, "NodeLabel")
    members = [one.text or "" for one in shown if one.get("configuration") == _ATTRIBUTE_LABEL]
    names = [one for one in shown if one.get("configuration") != _ATTRIBUTE_LABEL]
    style = yed.with_node_labels([_label(builder, one) for one in names])
    uml = _part(drawn, "UML")
    if drawn.find("UML") is not None and uml.get("omitDetails") != "true":
        members = [drawn.findtext(f"UML/{part}Label", "") for part in ("Attribute", "Method")]
    if not members and not uml.get("stereotype"):
        return style
    head = style.rich_label if isinstance(style.rich_label, Text) else text_of(style.label or "")
    if stereotype := uml.get("stereotype"):
        head = Text(text_of(f"«{stereotype}»").lines + head.lines)
    fields = [Field(head), *(Field(_flush_left(builder, text)) for text in members)]
    record = Record(tuple(fields), stacked=True)
    return style._replace(label=plain_text(record), rich_label=record, shape="record")


def _flush_left(builder: Builder, text: str) -> Text:
    style = yed.label(builder, text, {"alignment": "left"}).style
    rich = style.rich_label
    return rich if isinstance(rich, Text) else text_of(style.label or "", "left")
