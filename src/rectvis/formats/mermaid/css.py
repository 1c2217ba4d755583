"""The declarations of `style`, `classDef` and `linkStyle`."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable, Iterator
from typing import Any

from rectvis.formats.builder import Builder
from rectvis.model.paint import CLEAR
from rectvis.model.style import Style
from rectvis.text.markup.faces import face_of

MERMAID_FONT_SIZE = 16.0
"""In pixels. Font sizes keep their proportion to it."""

_PIXELS_IN = {"": 1.0, "px": 1.0, "pt": 4 / 3, "em": 16.0, "rem": 16.0, "%": 0.16}
_COLOURS = {"fill": "fill", "stroke": "stroke", "color": "text_colour"}
_LONGEST_DOT = 2.0  # Pixels. A longer stroke is a dash.
_DEFAULT_INK = "#333333"


def _declarations(css: Iterable[str]) -> Iterator[tuple[str, str]]:
    for text in css:
        for name, value in re.findall(r"(?<![\w-])([\w-]++)\s*:((?:\([^()]*\)|[^,;])*)", text):
            yield name.lower(), value.replace("!important", "").replace("\\", "").strip()


def styled(style: Style, css: Iterable[str], font_size: float, builder: Builder) -> Style:
    """Later declarations win. `font_size` is that of the item if it asks for none."""
    wanted = dict(_declarations(css))
    changes: dict[str, Any] = {}
    for name, value in wanted.items():
        if name in _COLOURS:
            changes[_COLOURS[name]] = colour(value, builder)
        elif name == "stroke-width" and (width := pixels(value)) is not None:
            changes["line_width"] = builder.length(width)
        elif name == "stroke-dasharray":
            first = pixels(value.partition(" ")[0])
            changes["dash"] = (
                "dashed" if (first or 0) > _LONGEST_DOT else "dotted" if first else None
            )
        elif name == "font-size" and (size := pixels(value)):
            changes["font_size"] = builder.length(size * font_size / MERMAID_FONT_SIZE)
        elif name == "font-weight":
            changes["bold"] = value in ("bold", "bolder", "600", "700", "800", "900")
        elif name == "font-style":
            changes["italic"] = value in ("italic", "oblique")
        elif name == "font-family":
            changes["font"] = face_of(value).font
        elif name in ("rx", "ry"):
            changes["rounded"] = bool(pixels(value))
    if pixels(wanted.get("stroke-width", "")) == 0:
        changes["stroke"] = CLEAR
    if wanted.get("display") == "none" or wanted.get("visibility") == "hidden":
        changes["invisible"] = True
    return _faded(style._replace(**changes), wanted)


def pixels(value: str) -> float | None:
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]*)?|\.[0-9]+)\s*(px|pt|r?em|%|)", value.lower())
    return float(found[1]) * _PIXELS_IN[found[2]] if found else None


def colour(value: str, builder: Builder) -> str | None:
    if value.lower() in ("inherit", "initial", "unset", "currentcolor"):
        return None
    number = r"([0-9]{1,3}(?:\.[0-9]+)?)"
    if hsl := re.match(rf"hsla?\(\s*{number}(?:deg)?[\s,]+{number}%[\s,]+{number}%", value):
        hue, saturation, lightness = float(hsl[1]) / 360, float(hsl[2]) / 100, float(hsl[3]) / 100
        return builder.colour(colorsys.hls_to_rgb(hue, lightness, saturation))
    return builder.colour(value)


def _faded(style: Style, wanted: dict[str, str]) -> Style:
    """With each opacity worked into the colours that it applies to."""

    def opacity(name: str) -> float:
        value = wanted.get(name, "")
        number = pixels(value.removesuffix("%"))
        return 1.0 if number is None else min(number / (100 if "%" in value else 1), 1.0)

    def faded(paint: str | None, share: float, default: str | None = None) -> str | None:
        if share == 1 or not (paint := paint or default):
            return paint
        return f"{paint[:7]}{round(int(paint[7:] or 'ff', 16) * share):02x}"

    whole = opacity("opacity")
    return style._replace(
        invisible=style.invisible or whole == 0,
        fill=faded(style.fill, whole * opacity("fill-opacity")),
        stroke=faded(style.stroke, whole * opacity("stroke-opacity"), _DEFAULT_INK),
        text_colour=faded(style.text_colour, whole, _DEFAULT_INK),
    )
