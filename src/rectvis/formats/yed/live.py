"""The graphics that yEd Live, and other programs built on yFiles for HTML, keep in GraphML.

They are a tree of objects. A property is an attribute, or a child named `Owner.property`. Its
value may refer to an object that is shared, or to a constant.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from xml.etree.ElementTree import Element

from rectvis.formats import yed
from rectvis.formats.attributes import dash_of, point_box
from rectvis.formats.builder import Builder, Point, Route, SketchedBox, box_of, coordinate
from rectvis.formats.shapes import shape_fields
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.paint import CLEAR
from rectvis.model.style import Style

Value = Element | str | None

_REFERENCE = re.compile(r"\{(?:\w+:)?GraphMLReference (?:ResourceKey=)?(.*)\}")
_CONSTANT = re.compile(r"\{(?:\w+:)?Static .*?(\w+)\}")
_MOST_LINKS = 8  # of references to references
#: Where a port is on its node, as shares of the width and height, by the name of a constant.
_PORT_X, _PORT_Y = {"Left": 0.0, "Right": 1.0}, {"Top": 0.0, "Bottom": 1.0}
_BOXES = {"ShapeNodeStyle", "RectangleNodeStyle", "GroupNodeStyle", "PanelNodeStyle",
          "DemoNodeStyle", "DemoGroupStyle", "TableNodeStyle"}  # fmt: skip
_SHAPE_OF_STYLE = {"BevelNodeStyle": "rounded", "ShinyPlateNodeStyle": "rounded",
                   "VoidNodeStyle": "none", "ArrowNodeStyle": "rarrow"}  # fmt: skip
_HOLLOW = "#ffffff", CLEAR  # as the fill of an arrowhead
_HOLLOW_HEADS = {"triangle": "white_delta", "default": "white_delta", "diamond": "white_diamond",
                 "circle": "transparent_circle", "ellipse": "transparent_circle"}  # fmt: skip
_PARTS = {"NodeLabels", "NodeGeometry", "NodeStyle", "EdgeLabels", "EdgeGeometry", "EdgeStyle",
          "PortLocationParameter"}  # fmt: skip


class Live:
    """Reads the nodes and edges of one file. Each gives None if the file is not of this kind."""

    def __init__(self, root: Element) -> None:
        keys = [key for key in root.iterfind("key") if key.get("attr.name") in _PARTS]
        self._part_of_key = {key.get("id"): key.get("attr.name", "") for key in keys}
        self._defaults = {key.get("attr.name"): key.find("default/*") for key in keys}
        self._shared = {
            value: element
            for element in root.iterfind("data/SharedData/*")
            for key, value in element.items()
            if key.rpartition("}")[2] == "Key"
        }
        self._ports: dict[tuple[Hashable, str | None], Point] = {}

    def node(
        self, builder: Builder, name: str, item: Element
    ) -> tuple[Style, SketchedBox | None] | None:
        if not self._part_of_key:
            return None
        style = yed.with_node_labels(self._labels(builder, self._part(item, "NodeLabels")))
        style = self._with_figure(builder, style, self._part(item, "NodeStyle"))
        rectangle = self._part(item, "NodeGeometry")
        if not isinstance(rectangle, Element):
            return style, None
        numbers = (self._text(rectangle, key) or 0 for key in ("X", "Y", "Width", "Height"))
        left, top, width, height = box_of(f"vertex {name}", *numbers)
        for port in item.iterfind("port"):
            x, y = self._port_shares(name, self._part(port, "PortLocationParameter"))
            owner = f"a port of vertex {name}"
            point = coordinate(left + x * width, owner), coordinate(top + y * height, owner)
            self._ports[name, port.get("name")] = point
        style = style._replace(width=builder.length(width), height=builder.length(height))
        return style, SketchedBox(left + width / 2, top + height / 2, width, height)

    def edge(
        self, builder: Builder, source: str, target: str, item: Element
    ) -> tuple[Style, Route] | None:
        if not self._part_of_key:
            return None
        style = yed.with_edge_labels(self._labels(builder, self._part(item, "EdgeLabels")))
        drawn = self._part(item, "EdgeStyle")
        if isinstance(drawn, Element):
            style = self._with_heads(builder, self._with_stroke(builder, style, drawn), drawn)
        if source not in builder.boxes or target not in builder.boxes:
            return style, ()
        start = self._ports.get((source, item.get("sourceport")), builder.boxes[source][:2])
        end = self._ports.get((target, item.get("targetport")), builder.boxes[target][:2])
        geometry, owner = self._part(item, "EdgeGeometry"), f"edge {source}–{target}"
        bends = []
        for bend in geometry.iter("Bend") if isinstance(geometry, Element) else ():
            place = self._text(bend, "Location").split(",")
            if len(place) != 2:
                raise InputError(f"{owner} has a bend at {excerpt(','.join(place))}, not at x,y")
            bends.append((coordinate(place[0], owner), coordinate(place[1], owner)))
        kind = drawn.tag.removesuffix("EdgeStyle") if isinstance(drawn, Element) else ""
        return style, yed.curve(kind, [start, *bends, end])

    def _part(self, item: Element, name: str) -> Value:
        for data in item.iterfind("data"):
            if self._part_of_key.get(data.get("key")) == name:
                return self._resolved(data[0] if len(data) else (data.text or "").strip())
        return self._resolved(self._defaults.get(name))

    def _resolved(self, value: Value) -> Value:
        """A constant comes as its last name."""
        for _ in range(_MOST_LINKS):
            if isinstance(value, str) and (reference := _REFERENCE.fullmatch(value)):
                value = self._shared.get(reference[1])
            elif isinstance(value, str) and (constant := _CONSTANT.fullmatch(value)):
                return constant[1]
            elif isinstance(value, Element) and value.tag == "GraphMLReference":
                value = self._shared.get(value.get("ResourceKey", ""))
            elif isinstance(value, Element) and value.tag == "Static":
                owner, _, member = value.get("Member", "").rpartition(":")[2].rpartition(".")
                return owner if member.lower() == "instance" else member
            elif isinstance(value, Element) and value.tag == "Null":
                return "{x:Null}"
            else:
                return value
        return None

    def _property(self, owner: Value, name: str) -> Value:
        if not isinstance(owner, Element):
            return None
        child = next((child for child in owner if child.tag.endswith(f".{name}")), None)
        if child is None:
            return self._resolved(owner.get(name))
        return self._resolved(child[0]) if len(child) else child.text or ""

    def _text(self, owner: Value, name: str) -> str:
        value = self._property(owner, name)
        return (value.text or "") if isinstance(value, Element) else value or ""

    def _colour(self, value: Value) -> str | None:
        """As CSS spells it. Here the opacity comes first, and a name may be DARK_ORANGE."""
        for _ in range(_MOST_LINKS):
            if not isinstance(value, Element):
                break
            if css := value.get("cssString"):
                return css
            value = (
                value.find(".//GradientStop") if "Gradient" in value.tag and len(value) else value
            )
            inner = (self._property(value, key) for key in ("value", "color", "fill"))
            value = next((one for one in inner if one is not None), None)
        if not isinstance(value, str):
            return None
        if re.fullmatch("#[0-9A-Fa-f]{8}", value):
            return f"#{value[3:]}{value[1:3]}"
        return CLEAR if value.endswith(":Null}") else value.replace("_", "")

    def _labels(self, builder: Builder, labels: Value) -> list[yed.YedLabel]:
        found = []
        for label in labels.iter("Label") if isinstance(labels, Element) else ():
            # A text that begins with a brace is marked so, lest it be taken for a reference.
            if not (text := self._text(label, "Text").removeprefix("{}")).strip():
                continue
            style, place = self._property(label, "Style"), self._property(label, "LayoutParameter")
            font = self._property(style, "font")
            weight = f"{self._text(font, 'fontWeight')} {self._text(font, 'fontStyle')}"
            given = {
                "alignment": self._text(style, "horizontalTextAlignment"),
                "textColor": self._colour(self._property(style, "textFill")) or "",
                "fontSize": self._text(font, "fontSize"),
                "fontFamily": self._text(font, "fontFamily") or "Dialog",
                "fontStyle": weight,
                "preferredPlacement": self._text(place, "Position").lower(),
            }
            if isinstance(style, Element) and style.tag == "MarkupLabelStyle":
                text = f"<html>{text}"
            one = yed.label(builder, text, given)
            if isinstance(place, Element) and "Exterior" in place.tag:
                one = one._replace(place="outside")
            ratio = self._text(place, "Ratio") or self._text(place, "SegmentRatio")
            found.append(
                one._replace(share=yed.share(ratio, self._text(place, "SegmentIndex") or None))
            )
        return found

    def _with_figure(self, builder: Builder, style: Style, drawn: Value) -> Style:
        for _ in range(_MOST_LINKS):  # Decorators add a shadow or a button.
            inner = self._property(drawn, "wrapped")
            if inner is None and isinstance(drawn, Element) and drawn.tag.endswith("Decorator"):
                inner = self._resolved(next((part for part in drawn if "." not in part.tag), None))
            drawn = drawn if inner is None else inner
        kind = drawn.tag if isinstance(drawn, Element) else drawn or ""
        if kind == "ImageNodeStyle":
            builder.ignore("images")
            return style
        shape = self._text(drawn, "shape")
        if "Flowchart" in kind:
            shape = f"flowchart.{self._text(drawn, 'type') or 'process'}"
        shape = shape or _SHAPE_OF_STYLE.get(kind, "" if kind in _BOXES else kind)
        fills = (self._property(drawn, key) for key in ("fill", "color", "contentAreaFill"))
        fill = builder.colour(next(filter(None, map(self._colour, fills)), None))
        style = self._with_stroke(builder, style, drawn)
        return style._replace(**shape_fields(builder, shape), fill=fill)

    def _with_stroke(self, builder: Builder, style: Style, drawn: Value) -> Style:
        stroke = self._property(drawn, "stroke")
        dashes = self._property(stroke, "dashStyle")
        return style._replace(
            stroke=builder.colour(self._colour(stroke)),
            line_width=builder.length(self._text(stroke, "thickness")),
            dash="dashed" if isinstance(dashes, Element) else dash_of(dashes),
        )

    def _with_heads(self, builder: Builder, style: Style, drawn: Element) -> Style:
        names = []
        for end in "source", "target":
            arrow = self._property(drawn, f"{end}Arrow")
            if isinstance(arrow, Element):
                name = (self._text(arrow, "type") or "default").lower()
                is_hollow = builder.colour(self._colour(self._property(arrow, "fill"))) in _HOLLOW
                names.append(_HOLLOW_HEADS.get(name, name) if is_hollow else name)
            else:
                names.append("none" if not arrow or arrow.endswith(":Null}") else arrow)
        return yed.with_arrows(builder, style, *names)

    def _port_shares(self, name: str, place: Value) -> Point:
        if isinstance(place, str):
            x = next((share for side, share in _PORT_X.items() if side in place), 0.5)
            return x, next((share for side, share in _PORT_Y.items() if side in place), 0.5)
        ratio = self._text(place, "Ratio")
        return point_box(name, ratio)[:2] if ratio else (0.5, 0.5)
