"""What free-form attributes say about looks and places.

NetworkX, GraphML, GEXF, GML, node-link JSON and tables let their users name attributes. These are
the names in common use, in any case of letters.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

from rectvis.formats.builder import Attributes, Box, Builder, box_of
from rectvis.formats.colours import from_bytes
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import as_text

_FILL = "fillcolor", "fill", "facecolor", "node_color"
_STROKE = "stroke", "outline", "edgecolor", "edge_color", "bordercolor"


def vertex_style(builder: Builder, attributes: Attributes) -> Style:
    if not attributes:
        return PLAIN
    given = _lowered(attributes)
    fill, stroke = (builder.colour(_first(given, *keys)) for keys in (_FILL, _STROKE))
    colour = _main_colour(builder, given)
    return _shared_style(builder, given)._replace(
        label=_text(_first(given, "label", "name")),
        width=builder.length(given.get("width")),
        height=builder.length(given.get("height")),
        fill=fill or colour,
        stroke=stroke or (fill and colour),
        rounded="round" in f"{given.get('style')} {given.get('shape')}",
    )


def edge_style(builder: Builder, attributes: Attributes) -> Style:
    if not attributes:
        return PLAIN
    given = _lowered(attributes)
    style = _shared_style(builder, given)
    source_arrow, target_arrow = arrows(given.get("dir"))
    return style._replace(
        stroke=builder.colour(_first(given, *_STROKE)) or _main_colour(builder, given),
        line_width=style.line_width or builder.length(given.get("width")),
        source_arrow=source_arrow,
        target_arrow=target_arrow,
    )


def position(name: Hashable, attributes: Attributes) -> Box | None:
    """From `pos` or `position`, or else from `x` and `y`."""
    given = _lowered(attributes)
    for key in "pos", "position":
        if _has_parts(given.get(key)):
            return point_box(name, given[key])
    if given.get("x") is None or given.get("y") is None:
        return None
    return box_of(f"vertex {name}", given["x"], given["y"])


def point_box(name: Hashable, pair: Any) -> Box:
    """From two numbers in a sequence, a mapping or a text. A third, the depth, is left out."""
    parts = pair
    if isinstance(pair, str):
        parts = pair.strip("()[]! \t\n").replace(",", " ").split()
    elif isinstance(pair, Mapping):
        parts = [pair.get("x"), pair.get("y")]
    try:
        x, y, *depth = parts
    except (TypeError, ValueError):
        depth = [None, None]
    if len(depth) > 1:
        raise InputError(f"vertex {name} has the position {excerpt(pair)}, which is not x, y")
    return box_of(f"vertex {name}", x, y)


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


def _shared_style(builder: Builder, given: Attributes) -> Style:
    return Style(
        label=_text(given.get("label")),
        text_colour=builder.colour(_first(given, "fontcolor", "font_color")),
        font_size=builder.length(_first(given, "fontsize", "font_size")),
        line_width=builder.length(_first(given, "penwidth", "linewidth", "stroke_width")),
        dash=dash_of(_first(given, "linestyle", "style", "dash")),
        link=_text(_first(given, "url", "href", "link")) or None,
        tooltip=_text(_first(given, "tooltip", "description")) or None,
    )


def _main_colour(builder: Builder, given: Attributes) -> str | None:
    if all(key in given for key in "rgb"):  # As Gephi writes GraphML.
        return from_bytes(*(given[key] for key in "rgb"))
    return builder.colour(_first(given, "color", "colour"))


def _has_parts(value: Any) -> bool:
    """A `pos` of words or of one number is something else: a part of speech, a job, a rank."""
    if isinstance(value, str):
        return re.search(r"[\d.][,\s]|[,\s][-+.]?\d", value.strip()) is not None
    return isinstance(value, Iterable)


def _lowered(attributes: Attributes) -> Attributes:
    return {str(key).lower(): value for key, value in attributes.items()}


def _first(given: Attributes, *keys: str) -> Any:
    for key in keys:
        if (value := given.get(key)) is not None:
            return value
    return None


def _text(value: Any) -> str | None:
    return None if value is None else as_text(value)
