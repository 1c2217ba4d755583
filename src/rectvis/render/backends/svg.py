"""SVG. It has no ids and no style sheet, so that several can be set in one page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from rectvis.render.looks import PAPER, channels
from rectvis.render.markup import attributes, encoded, escape
from rectvis.render.paths import Paths, coordinates, number
from rectvis.render.scene import Look, Looks, Scene, Shapes, Texts
from rectvis.support.arrays import Floats

FONTS = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"

_ANCHORS = {"left": "start", "center": "middle"}


def write_svg(scene: Scene) -> bytes:
    return encoded(svg_lines(scene))


def svg_lines(scene: Scene) -> Iterator[str]:
    """Each layer is a group, with a child for each path or string, in order."""
    width, height = map(number, scene.size)
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{FONTS}">'
    )
    if scene.description:
        yield f"<desc>{escape(scene.description)}</desc>"
    yield f'<path d="M0,0H{width}V{height}H0z" fill="{PAPER}"/>'
    for name, shapes in scene.shapes().items():
        yield from _shapes(name, shapes, scene.size[1])
    for name, texts in scene.texts().items():
        yield from _texts(name.replace("_", "-"), texts, scene.size[1])
    yield "</svg>"


def _shapes(name: str, shapes: Shapes, height: float) -> Iterator[str]:
    paths = Paths(shapes.paths.start, _flipped(shapes.paths.points, height))
    shared, own = _shared_and_own(shapes.looks, [_paint(look) for look in shapes.looks.table])
    rounded = [f' rx="{number(look.radius)}"' if look.radius else "" for look in shapes.looks.table]
    if shapes.closed:
        # In place of a box's two corners: its upper left, and its size.
        first = paths.start[:-1][np.diff(paths.start) == 2]
        low, high = paths.points[first], paths.points[first + 1]
        paths.points[first], paths.points[first + 1] = np.minimum(low, high), np.abs(high - low)

    def element(points: list[str], look: int) -> tuple[str, str]:
        if not shapes.closed:
            return f'<path d="M{" ".join(points)}"{own[look]}', "path"
        if len(points) > 2:
            return f'<polygon points="{" ".join(points)}"{own[look]}', "polygon"
        corner, size = points[0].replace(",", '" y="'), points[1].replace(",", '" height="')
        return f'<rect x="{corner}" width="{size}"{rounded[look]}{own[look]}', "rect"

    yield f'<g class="{name}"{shared}>'
    elements = map(element, paths.written(), shapes.looks.place.tolist())
    yield from _finished(((start, "", tag) for start, tag in elements), shapes.looks)
    yield "</g>"


def _texts(name: str, texts: Texts, height: float) -> Iterator[str]:
    shared, own = _shared_and_own(texts.looks, [_font(look) for look in texts.looks.table])
    anchors = coordinates(_flipped(texts.lines().anchors, height))
    places = ('x="' + anchor.replace(",", '" y="') + '"' for anchor in anchors)

    def element(string: str, look: int) -> tuple[str, str, str]:
        spaced = ' xml:space="preserve"' if "  " in string else ""
        if "\n" not in string:
            return f"<text {next(places)}{own[look]}{spaced}", escape(string), "text"
        lines = (f"<tspan {next(places)}>{escape(line)}</tspan>" for line in string.split("\n"))
        return f"<text{own[look]}{spaced}", "".join(lines), "text"

    yield f'<g class="{name}"{shared}>'
    yield from _finished(map(element, texts.strings, texts.looks.place.tolist()), texts.looks)
    yield "</g>"


def _finished(elements: Iterable[tuple[str, str, str]], looks: Looks) -> Iterator[str]:
    """Close each element, given as its open start tag, content and name. Add tooltips and links."""
    titles = [look.tooltip and f"<title>{escape(look.tooltip)}</title>" for look in looks.table]
    links = [look.link and escape(look.link) for look in looks.table]
    for (start, content, tag), look in zip(elements, looks.place.tolist(), strict=True):
        element = f"{start}>{content}</{tag}>" if content else f"{start}/>"
        if links[look]:
            yield f'<a href="{links[look]}">{titles[look] or ""}{element}</a>'
        else:
            yield f"<g>{titles[look]}{element}</g>" if titles[look] else element


def _shared_and_own(looks: Looks, settings: list[dict[str, str]]) -> tuple[str, list[str]]:
    """The attributes of the commonest look, for the group; and by look, those that differ."""
    usual = settings[looks.commonest()]
    own = [{key: value for key, value in one.items() if value != usual[key]} for one in settings]
    shared = {key: value for key, value in usual.items() if value != _INITIAL.get(key)}
    return attributes(shared), list(map(attributes, own))


_INITIAL = {"fill-opacity": "1", "stroke-opacity": "1", "stroke-dasharray": "none"}


def _paint(look: Look) -> dict[str, str]:
    return {
        **_colour("fill", look.fill),
        **_colour("stroke", look.stroke),
        "stroke-width": number(look.line_width),
        "stroke-dasharray": " ".join(map(number, look.dashes)) or "none",
    }


def _font(look: Look) -> dict[str, str]:
    return {
        **_colour("fill", look.text_colour),
        "font-size": number(look.font_size),
        "text-anchor": _ANCHORS[look.align],
    }


def _colour(part: str, colour: str | None) -> dict[str, str]:
    opacity = channels(colour)[3] if colour else 1
    return {part: colour[:7] if colour else "none", f"{part}-opacity": number(opacity)}


def _flipped(points: Floats, height: float) -> Floats:
    return points * (1, -1) + (0, height)
