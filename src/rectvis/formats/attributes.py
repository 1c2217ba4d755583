"""What free-form attributes say about looks and places.

NetworkX, GraphML, GEXF, GML, node-link JSON and tables let their users name attributes. These are
the names in common use, in any case of letters.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from itertools import groupby
from typing import Any, Literal

from rectvis.formats import graphviz_names
from rectvis.formats.builder import Attributes, Builder, Route, SketchedBox, box_of, coordinate
from rectvis.formats.colours import from_bytes
from rectvis.formats.curves import polyline
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import as_text

_FILL = "fillcolor", "fill", "facecolor", "node_color"
_STROKE = "stroke", "outline", "edgecolor", "edge_color", "bordercolor", "nodestroke", "edgestroke"
_LINE_WIDTH = "penwidth", "linewidth", "stroke_width", "nodestrokewidth", "edgestrokewidth"
_DASH_OF_OGDF = {"2": "dashed", "3": "dotted", "4": "dashed", "5": "dashed"}
_NUMBER_LIKE = re.compile(r"[-+]?(?:[.,]?\d[\d.,]*+(?:e[-+]?\d+)?|nan|inf|infinity)", re.IGNORECASE)


def vertex_style(builder: Builder, attributes: Attributes, name: Hashable = "") -> Style:
    if not attributes:
        return PLAIN
    given = _lowered(attributes)
    if isinstance(given.get("outline"), list):  # Our own drawings have their corners there.
        given = {key: value for key, value in given.items() if key != "outline"}
    graphviz = graphviz_names.vertex_style(builder, given, as_text(name))
    fill, stroke = (builder.colour(_first(given, *keys)) for keys in (_FILL, _STROKE))
    colour = _main_colour(builder, given)
    style = Style(
        **_shared_fields(builder, given, "name"),
        width=builder.length(given.get("width")),
        height=builder.length(given.get("height")),
        stroke=stroke or ((fill or graphviz.paint) and colour),
        fill=fill or (graphviz.paint and graphviz.fill) or colour or graphviz.fill,
        rounded="round" in f"{given.get('style')} {given.get('shape')}",
    )
    return style if graphviz is PLAIN else overlaid(style, graphviz._replace(fill=None))


def edge_style(builder: Builder, attributes: Attributes) -> Style:
    if not attributes:
        return PLAIN
    given = _lowered(attributes)
    source_arrow, target_arrow = arrows(_first(given, "dir", "arrow"))
    graphviz = graphviz_names.edge_style(builder, given, source_arrow, target_arrow)
    fields = _shared_fields(builder, given, "edgelabel")
    fields["line_width"] = fields["line_width"] or builder.length(given.get("width"))
    stroke = builder.colour(_first(given, *_STROKE)) or _main_colour(builder, given)
    return overlaid(Style(**fields, stroke=stroke), graphviz)


def position(name: Hashable, attributes: Attributes) -> SketchedBox | None:
    """From `pos` or `position`, or else from `x` and `y`.

    What is not made of numbers is something else of that name: a job, a part of speech, a vector.
    """
    if not attributes:
        return None
    given = _lowered(attributes)
    for key in "pos", "position":
        parts = _parts(given[key]) if key in given else []
        if 2 <= len(parts) <= 3 and all(map(_is_number, parts)):
            return point_box(name, parts)
    if not (_is_number(given.get("x")) and _is_number(given.get("y"))):
        return None
    return box_of(f"vertex {name}", given["x"], given["y"])


def bends(builder: Builder, source: Hashable, target: Hashable, attributes: Attributes) -> Route:
    """From `bends`, which OGDF writes as "x y x y"."""
    start, end = builder.boxes.get(source), builder.boxes.get(target)
    given = attributes.get("bends")
    parts = _parts(given) if isinstance(given, str) else []
    if start is None or end is None or len(parts) < 2 or not all(map(_is_number, parts)):
        return ()
    owner = f"edge {source}–{target}"
    if len(parts) % 2:
        raise InputError(f"{owner} has the bends {excerpt(given)}, which are not pairs x y")
    numbers = [coordinate(part, owner) for part in parts]
    points = [start[:2], *zip(numbers[::2], numbers[1::2], strict=True), end[:2]]
    return polyline([point for point, _ in groupby(points)])


def point_box(name: Hashable, pair: Any) -> SketchedBox:
    """From two numbers in a sequence, a mapping or a text. A third, the depth, is left out."""
    parts = _parts(pair)
    if not 2 <= len(parts) <= 3:
        raise InputError(f"vertex {name} has the position {excerpt(pair)}, which is not x, y")
    return box_of(f"vertex {name}", *parts[:2])


def dash_of(value: Any) -> Literal["dashed", "dotted"] | None:
    text = value.lower() if isinstance(value, str) else ""
    if "dash" in text or text in ("--", "-."):
        return "dashed"
    return "dotted" if "dot" in text or text == ":" else None


def arrows(direction: Any) -> tuple[bool, bool | None]:
    """`source_arrow` and `target_arrow` for DOT's `dir`, or GML's `arrow`."""
    word = direction.lower() if isinstance(direction, str) else None
    if word not in ("forward", "last", "back", "first", "both", "none"):
        return False, None
    return word in ("back", "first", "both"), word in ("forward", "last", "both")


def overlaid(below: Style, above: Style) -> Style:
    """`above`, and `below` for all that it leaves open."""
    if above is PLAIN:
        return below
    if above.label is not None:
        below = below._replace(rich_label=None)
    return Style._make(b if a == p else a for b, a, p in zip(below, above, PLAIN, strict=True))


def typed(text: str, kind: str) -> Any:
    """The value of an attribute whose type GraphML or GEXF declares. If it does not fit, text."""
    try:
        if kind in ("int", "integer", "long", "short", "byte"):
            return int(text)
        if kind in ("float", "double"):
            return float(text)
    except ValueError:
        return text
    truth = {"true": True, "1": True, "false": False, "0": False}
    return truth.get(text.strip().lower(), text) if kind == "boolean" else text


def _shared_fields(builder: Builder, given: Attributes, other_label: str) -> dict[str, Any]:
    dash = _first(given, "linestyle", "style", "dash")
    stroke_type = _first(given, "nodestroketype", "edgestroketype")
    return {
        "label": _text(_first(given, "label", other_label)),
        "text_colour": builder.colour(_first(given, "fontcolor", "font_color")),
        "font_size": builder.length(_first(given, "fontsize", "font_size")),
        "line_width": builder.length(_first(given, *_LINE_WIDTH)),
        "dash": dash_of(dash or _DASH_OF_OGDF.get(str(stroke_type))),
        "link": _text(_first(given, "url", "href", "link")) or None,
        "tooltip": _text(_first(given, "tooltip", "description")) or None,
    }


def _main_colour(builder: Builder, given: Attributes) -> str | None:
    if all(key in given for key in "rgb"):  # As Gephi writes GraphML.
        return from_bytes(*(given[key] for key in "rgb"))
    return builder.colour(_first(given, "color", "colour"))


def _parts(value: Any) -> list[Any]:
    if isinstance(value, str):
        return value.strip("()[]! \t\n").replace(",", " ").split()
    if isinstance(value, Mapping):
        return [value.get("x"), value.get("y")]
    try:
        return list(value)
    except TypeError:
        return []


def _is_number(value: Any) -> bool:
    """Or meant to be one, like NaN or a decimal comma, which `coordinate` then refuses."""
    if isinstance(value, str):
        return _NUMBER_LIKE.fullmatch(value.strip()) is not None
    return (
        hasattr(value, "__float__")
        and not getattr(value, "ndim", 0)
        and value is not True
        and value is not False
    )


def _lowered(attributes: Attributes) -> dict[str, Any]:
    return {str(key).lower(): value for key, value in attributes.items()}


def _first(given: Attributes, *keys: str) -> Any:
    for key in keys:
        if (value := given.get(key)) is not None:
            return value
    return None


def _text(value: Any) -> str | None:
    return None if value is None else as_text(value)
