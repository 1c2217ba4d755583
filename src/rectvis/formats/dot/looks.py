"""What the attributes of Graphviz say about looks."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

from rectvis.formats import limits
from rectvis.formats.builder import Builder
from rectvis.formats.colours import graphviz_colour
from rectvis.formats.dot.syntax import Html
from rectvis.formats.text import excerpt
from rectvis.model.arrows import arrow_parts
from rectvis.model.errors import InputError, LimitError
from rectvis.model.label import Align, Label, Table, Text, VerticalAlign, plain_text, rich_form
from rectvis.model.paint import CLEAR, Dash, Paint
from rectvis.model.style import PLAIN, SHAPES, Polygon, Style
from rectvis.text.markup.escapes import escaped_text, with_names
from rectvis.text.markup.faces import face_of

INCH = 72.0
_BLACK, _LIGHT_GREY = "#000000", "#d3d3d3"
_BOLD_LINE = 2.0
_LEAST_POINT = 0.01  # The size of a point that is to have none, as where edges join.
_MOST_SIDES, _MOST_PERIPHERIES, _LARGEST_FACTOR = 120, 20, 100.0

_SHAPES = {name.lower(): name for name in SHAPES}
_STYLE_WORD = re.compile(r"([a-z]+)\s*+(?:\(([^()]*+)\))?")
_NUMBER = re.compile(r"\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_DASHES: dict[str, Dash | None] = {"solid": None, "dashed": "dashed", "dotted": "dotted"}
_ALIGN: dict[str, Align] = {"l": "left", "r": "right"}
_VERTICAL_ALIGN: dict[str, VerticalAlign] = {"t": "top", "b": "bottom"}
_ARROWS = {"forward": (False, True), "back": (True, False), "both": (True, True),
           "none": (False, False)}  # fmt: skip

Fields = dict[str, Any]
"""Some of those of a `Style`."""


def is_true(value: str) -> bool:
    word = value.strip().lower()
    return word in ("true", "yes") or bool(re.match("0*[1-9]", word))


class DotLooks:
    """Of one node, edge or graph. An attribute that is empty counts as absent, but for a label."""

    def __init__(
        self, builder: Builder, given: Mapping[str, str], names: Mapping[str, str], owner: str
    ) -> None:
        """`names` is what `\\N` and the like stand for, and `owner` what a message calls it."""
        self.builder, self.given, self.names, self.owner = builder, given, dict(names), owner
        self.words = dict(_STYLE_WORD.findall(self.first("style").lower()))  #: with their arguments

    def node(self, sideways: bool) -> Style:
        """`sideways` if the ranks run from side to side, which turns records."""
        fields = self._shape()
        shape = fields["shape"]
        if shape == "point":
            fields["label"] = ""
        else:
            stacked = sideways if shape in ("record", "Mrecord") else None
            fields |= self._label("label", self.given.get("label", "\\N"), stacked)
            if fields["label"] == self.names["N"] and not fields["rich_label"]:
                fields["label"] = None
        colours = self.first("fillcolor", "color")
        if self._is_filled() or shape == "point":
            fields |= self._fill(colours, _BLACK if shape == "point" else _LIGHT_GREY)
        if shape != "plain":
            fields |= {key: self._length(key, INCH) for key in ("width", "height")}
            fields["margin"] = self._margin(INCH)
        if shape == "point" and 0 in (self._number("width"), self._number("height")):
            fields["width"] = fields["height"] = _LEAST_POINT
        if self.first("image", "shapefile"):
            self.ignore("images")
        return Style(
            **fields,
            **self._font(),
            **self._pen("color", "pencolor"),
            **self._reference(""),
            rounded="rounded" in self.words or shape == "Mrecord",
            diagonals="diagonals" in self.words,
            fixed_size=is_true(self.first("fixedsize")) or self.first("fixedsize") == "shape",
            vertical_align=_VERTICAL_ALIGN.get(self.first("labelloc")[:1].lower()),
            outside_label=self._further_label("xlabel", "", self._font()),
        )

    def edge(self) -> Style:
        fields = self._label("label", self.first("label"))
        if not fields["label"].strip() and not isinstance(fields["rich_label"], Table):
            fields = {}
        colours, shares = self._colour_list(self.first("color"), _BLACK)
        if len(colours) > 1:
            fields["paint"] = Paint("segments" if shares else "parallel", colours, shares)
        font, end_font = self._font(), self._font("label")
        return Style(
            **fields,
            **font,
            **self._pen("color"),
            **self._reference("edge", "", "label"),
            **self._arrows(),
            fill=self.colour_of(self.first("fillcolor")),
            tapered="tapered" in self.words,
            outside_label=self._further_label("xlabel", "label", font),
            source_label=self._further_label("taillabel", "tail", end_font),
            target_label=self._further_label("headlabel", "head", end_font),
        )

    def cluster(self) -> Style:
        if self._is_filled():
            fill = self._fill(self.first("fillcolor", "color", "bgcolor"), _LIGHT_GREY)
        else:
            fill = self._fill(self.first("bgcolor"), None)
        return Style(
            **self._title("top"),
            **fill,
            **self._pen("pencolor", "color"),
            **self._reference(""),
            rounded="rounded" in self.words,
            peripheries=0 if self._number("peripheries") == 0 else None,
            margin=self._margin(1.0),
        )

    def graph(self) -> Style:
        fill = self._fill(self.first("bgcolor"), None)
        return Style(**self._title("bottom"), **fill, **self._reference(""))

    def first(self, *keys: str) -> str:
        for key in keys:
            if value := self.given.get(key):
                return value
        return ""

    def ignore(self, feature: str) -> None:
        self.builder.ignore(feature)

    def colour_of(self, value: str) -> str | None:
        """Of a list of colours, the first."""
        if not value.strip(" :"):
            return None
        colour = graphviz_colour(value, self.first("colorscheme"))
        if colour is None:
            self.ignore(f"the colour {excerpt(str(value))}")
        return colour

    def fill_of(self, value: str, style: str, angle: str) -> tuple[str | None, Paint | None]:
        if ":" not in value:
            return self.colour_of(value), None
        colours, shares = self._colour_list(value, _BLACK)
        if "striped" in style or "wedged" in style:
            even = (1 / len(colours),) * len(colours)
            paint = Paint("striped" if "striped" in style else "wedged", colours, shares or even)
        else:
            two = (shares[0], 1 - shares[0]) if shares else ()
            degrees = (_leading_number(angle) or 0.0) % 360
            paint = Paint("radial" if "radial" in style else "linear", colours[:2], two, degrees)
        return colours[0], paint

    def _colour_list(self, value: str, default: str) -> tuple[tuple[str, ...], tuple[float, ...]]:
        """Its colours, and their shares if any has one. Those without share what is left."""
        if ":" not in value:
            return (), ()
        parts = [part.partition(";") for part in value.split(":")]
        shares, left = [], 1.0
        for _, _, share in parts:
            shares.append(min(max(_leading_number(share) or 0.0, 0.0), left))
            left -= shares[-1]
        for place in (unstated := [i for i, share in enumerate(shares) if not share] or [-1]):
            shares[place] += left / len(unstated)
        colours = tuple(self.colour_of(name) or default for name, _, _ in parts)
        return colours, tuple(shares) if left < 1 else ()

    def _is_filled(self) -> bool:
        return not self.words.keys().isdisjoint(("filled", "radial", "striped", "wedged"))

    def _fill(self, colours: str, default: str | None) -> Fields:
        fill, paint = self.fill_of(colours, " ".join(self.words), self.first("gradientangle"))
        return {"fill": fill or default, "paint": paint}

    def _shape(self) -> Fields:
        name = self.first("shape").strip()
        shape = _SHAPES.get(name.lower())
        if name and shape is None:
            self.ignore(f"the shape {excerpt(name)}")
            shape = "box"
        if not name and "wedged" in self.words:
            shape = "ellipse"
        fields: Fields = {"shape": shape, "regular": is_true(self.first("regular"))}
        if shape == "polygon":
            sides = self._number("sides", 0, _MOST_SIDES) or Polygon().sides
            skew, distortion = (
                self._number(key, -_LARGEST_FACTOR, _LARGEST_FACTOR) or 0.0
                for key in ("skew", "distortion")
            )
            polygon = Polygon(int(sides), skew, distortion)
            fields |= {"polygon": polygon} if sides >= 3 else {"shape": "ellipse"}
        if (peripheries := self._number("peripheries", 0, _MOST_PERIPHERIES)) is not None:
            fields["peripheries"] = int(peripheries)
        return fields | {"orientation": (self._number("orientation") or 0.0) % 360}

    def _label(self, key: str, value: str, stacked: bool | None = None) -> Fields:
        """`stacked` is None unless it is a record."""
        try:
            label = self._parsed(value, stacked)
        except (InputError, LimitError) as error:
            raise type(error)(f"the {key} of {self.owner} cannot be read: {error}") from None
        plain = plain_text(label)
        if key == "label":
            self.names["L"] = plain if isinstance(value, Html) else with_names(value, self.names)
        return {"label": plain, "rich_label": rich_form(label)}

    def _parsed(self, value: str, stacked: bool | None) -> Label:
        is_html = isinstance(value, Html)

        def content_of(text: str) -> Text | Table:
            if not is_html:
                return escaped_text(text, self.names)
            from rectvis.text.markup.html_like import parse_html

            return parse_html(text, self)

        if stacked is None:
            return content_of(value)
        from rectvis.text.markup.records import parse_record

        return parse_record(value, stacked, content_of, is_html)

    def _further_label(self, key: str, prefix: str, font: Fields) -> Style | None:
        if not self.first(key):
            return None
        label = self._label(key, self.given[key])
        if not label["label"].strip() and not isinstance(label["rich_label"], Table):
            return None
        return Style(**label, **font, **self._reference(prefix, ""))

    def _title(self, side: VerticalAlign) -> Fields:
        label = self._label("label", self.first("label"))
        if not label["label"].strip() and not isinstance(label["rich_label"], Table):
            return {}
        return label | self._font() | {
            "align": _ALIGN.get(self.first("labeljust")[:1].lower(), "centre"),
            "vertical_align": _VERTICAL_ALIGN.get(self.first("labelloc")[:1].lower(), side),
        }  # fmt: skip

    def _font(self, prefix: str = "") -> Fields:
        name = self.first(f"{prefix}fontname", "fontname")
        return (face_of(name)._asdict() if name else {}) | {
            "text_colour": self.colour_of(self.first(f"{prefix}fontcolor", "fontcolor")),
            "font_size": self._length(f"{prefix}fontsize") or self._length("fontsize"),
        }

    def _pen(self, *colour_keys: str) -> Fields:
        stroke = self.colour_of(self.first(*colour_keys))
        width = self.first("penwidth") or self.words.get("setlinewidth")
        line_width = self._points(width) if width else _BOLD_LINE if "bold" in self.words else None
        dashes = [_DASHES[word] for word in self.words if word in _DASHES]
        # An edge without width still has its arrowheads, in its colour.
        no_outline = width and _leading_number(width) == 0 and "E" not in self.names
        return {
            "stroke": CLEAR if no_outline else stroke,
            "line_width": line_width,
            "dash": dashes[-1] if dashes else None,
            "invisible": "invis" in self.words or "invisible" in self.words,
        }

    def _reference(self, *prefixes: str) -> Fields:
        def named(*endings: str) -> str:
            return self.first(*(prefix + ending for prefix in prefixes for ending in endings))

        link, tooltip = with_names(named("URL", "href"), self.names), named("tooltip")
        return {
            "link": str(link) or None,
            "link_target": (link and str(with_names(named("target"), self.names))) or None,
            "tooltip": (tooltip and plain_text(escaped_text(tooltip, self.names)).strip()) or None,
        }

    def _arrows(self) -> Fields:
        at_source, at_target = _ARROWS.get(self.first("dir").lower(), (False, None))
        fields: Fields = {"source_arrow": at_source, "target_arrow": at_target}
        size = self._number("arrowsize", 0, _LARGEST_FACTOR)
        shown = {
            "source": at_source,
            "target": self.builder.directed if at_target is None else at_target,
        }
        for end, key in ("source", "arrowtail"), ("target", "arrowhead"):
            if not shown[end]:
                continue
            name = self.first(key).strip().lower() or "normal"
            parts = arrow_parts(name)
            if size == 0 or (parts and all(part.shape == "none" for part in parts)):
                fields[f"{end}_arrow"] = False
            elif parts:
                fields[f"{end}_head"] = name
            else:
                self.ignore(f"the arrowhead {excerpt(name)}")
        return fields | {"arrow_size": size or PLAIN.arrow_size}

    def _margin(self, unit: float) -> tuple[float, float] | None:
        numbers = [_leading_number(part) for part in self.first("margin").split(",")[:2]]
        sides = [min(max(n * unit, 0.0), limits.LARGEST_LENGTH) for n in numbers if n is not None]
        return (sides[0], sides[-1]) if sides else None

    def _length(self, key: str, unit: float = 1.0) -> float | None:
        return self._points(self.given[key], unit) if self.given.get(key) else None

    def _points(self, value: str, unit: float = 1.0) -> float | None:
        number = _leading_number(value)
        return self.builder.length(str(value) if number is None else number, unit)

    def _number(self, key: str, least: float = -math.inf, most: float = math.inf) -> float | None:
        number = _leading_number(self.first(key))
        return None if number is None else float(min(max(number, least), most))


def _leading_number(text: str) -> float | None:
    """Graphviz reads `12pt` as 12."""
    digits = _NUMBER.match(text) if text else None
    return float(digits[0]) if digits and math.isfinite(float(digits[0])) else None
