"""From the styles that the input asks for to the looks that are painted."""

from __future__ import annotations

import functools
import logging
import re
from collections.abc import Callable, Mapping

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import counted
from rectvis.render.scene import Look, Looks
from rectvis.text.measure import EDGE_FONT_SIZE, UNIT, VERTEX_FONT_SIZE, font_size_of, printable

PAPER = "#ffffff"
INK = "#1b2430"
LINE = "#46515f"
BOX = "#edf2f9"
FAINT = "#aab2bd"

SAFE_SCHEMES = ("http", "https", "mailto", "ftp")

# Edges end a unit or more from a corner, and lie a unit or more apart.
_ROUNDED = 0.5 * UNIT
_THICKEST = 0.5 * UNIT

log = logging.getLogger("rectvis")


def looks_of(graph: Graph) -> tuple[Looks, Looks]:
    """By vertex, and by edge."""
    styles = [*graph.vertex_styles.values(), *graph.edge_styles.values()]
    if unsafe := [style.link for style in styles if style.link and not safe_link(style.link)]:
        log.warning(
            f"Left out {counted(len(unsafe), 'link')}, such as {unsafe[0][:60]!r}: a link must be "
            f"relative or begin with one of {', '.join(SAFE_SCHEMES)}."
        )
    return (
        _looks(len(graph.vertices), graph.vertex_styles, _vertex_look),
        _looks(len(graph.ends), graph.edge_styles, _edge_look),
    )


def safe_link(link: str) -> str | None:
    """The link in plain ASCII, or None if following it could run code or open a network share."""
    from urllib.parse import quote

    # Browsers skip blanks and controls in a scheme; once these are quoted they are no scheme.
    link = quote(link.strip(), safe="%/:?#[]@!$&()*+,;=", errors="replace")
    scheme = re.match("([^/?#]*):", link)
    if scheme:
        return link if scheme[1].lower() in SAFE_SCHEMES else None
    return None if link.startswith("//") else link or None


def channels(colour: str) -> tuple[float, float, float, float]:
    """Red, green, blue and opacity, from 0 to 1."""
    red, green, blue, opacity = (byte / 255 for byte in bytes.fromhex(f"{colour[1:]}ff")[:4])
    return red, green, blue, opacity


def on_paper(colour: str) -> tuple[float, ...]:
    """Red, green and blue as they show on white."""
    *rgb, opacity = channels(colour)
    return tuple(1 - opacity * (1 - channel) for channel in rgb)


def contrast(one: str, other: str) -> float:
    """The ratio that the Web Content Accessibility Guidelines define, from 1 to 21."""
    darker, lighter = sorted([_luminance(one), _luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def readable(wanted: str | None, background: str) -> str:
    """The colour that was asked for, unless text in it could not be made out."""
    best = max(INK, PAPER, key=lambda colour: contrast(colour, background))
    if wanted is None or is_clear(wanted):
        return wanted or best
    # Orange on white is pale but plain to see; black on blue, with more contrast, is not.
    dark_on_dark = best == PAPER and _luminance(wanted) < _luminance(background)
    return wanted if contrast(wanted, background) >= (3 if dark_on_dark else 1.25) else best


@functools.lru_cache(4096)
def _luminance(colour: str) -> float:
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in on_paper(colour)]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def is_clear(colour: str) -> bool:
    """Whether the author meant it not to be seen."""
    return colour[7:] == "00"


def _looks(count: int, styles: Mapping[int, Style], look: Callable[[Style], Look]) -> Looks:
    index = np.zeros(count, np.int32)
    places = {PLAIN: 0}
    for item, style in styles.items():
        index[item] = places.setdefault(Style(None, None, None, *style[3:]), len(places))
    return Looks(list(map(look, places)), index)


def _vertex_look(style: Style) -> Look:
    fill = style.fill or BOX
    radius = _ROUNDED if style.rounded else 0.0
    return _look(style, fill, VERTEX_FONT_SIZE)._replace(fill=fill, radius=radius)


def _edge_look(style: Style) -> Look:
    return _look(style, PAPER, EDGE_FONT_SIZE)


def _look(style: Style, background: str, font_size: float) -> Look:
    stroke = style.stroke or LINE
    # White lines were chosen for a dark page, and would be lost on ours.
    if not is_clear(stroke) and max(contrast(c, PAPER) for c in (stroke, background)) < 1.05:
        stroke = FAINT
    return Look(
        stroke=stroke,
        line_width=1.1 if style.line_width is None else min(max(style.line_width, 0.1), _THICKEST),
        dash=style.dash,
        text_colour=readable(style.text_colour, background),
        font_size=font_size_of(style, font_size),
        link=safe_link(style.link) if style.link else None,
        tooltip=printable(style.tooltip) if style.tooltip else None,
    )
