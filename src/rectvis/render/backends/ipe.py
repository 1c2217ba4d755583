"""The XML of the drawing editor Ipe, with a layer for each layer of the scene."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rectvis.render.backends.latex import SetLine, set_lines
from rectvis.render.looks import is_clear, on_paper
from rectvis.render.markup import attributes, encoded, escape
from rectvis.render.paths import coordinates, number, rounded_corners
from rectvis.render.scene import Look, Scene, Shapes
from rectvis.support.arrays import Floats


def write_ipe(scene: Scene) -> bytes:
    return encoded(_document(scene))


def _document(scene: Scene) -> Iterator[str]:
    size = " ".join(map(number, scene.size))
    layers = [*scene.shapes(), "text"]
    yield '<?xml version="1.0"?>'
    yield '<ipe version="70218" creator="rectvis">'
    yield r"<preamble>\usepackage{fix-cm}\renewcommand{\familydefault}{\sfdefault}</preamble>"
    yield '<ipestyle name="rectvis">'
    yield f'<layout paper="{size}" origin="0 0" frame="{size}" crop="no"/>'
    yield "</ipestyle>"
    yield "<page>"
    yield from (f'<layer name="{name}"/>' for name in layers)
    yield f'<view layers="{" ".join(layers)}" active="{layers[0]}"/>'
    for name, shapes in scene.shapes().items():
        yield from _shapes(name, shapes)
    yield from map(_text, set_lines(scene))
    yield "</page>"
    yield "</ipe>"


def _shapes(layer: str, shapes: Shapes) -> Iterator[str]:
    paints = list(map(_paint, shapes.looks.table))
    for path, place in enumerate(shapes.looks.place.tolist()):
        look, points = shapes.looks.table[place], shapes.paths.path(path)
        if not shapes.closed:
            steps = _polyline(points)
        elif len(points) > 2:
            steps = _polyline(points) + " h"
        else:
            steps = _box(points, look.radius)
        if look.link:
            group = attributes({"layer": layer, "url": look.link})
            yield f"<group{group}><path{paints[place]}>{steps}</path></group>"
        elif paints[place]:
            yield f'<path layer="{layer}"{paints[place]}>{steps}</path>'


def _paint(look: Look) -> str:
    settings = {}
    if look.fill and not is_clear(look.fill):
        settings["fill"] = _colour(look.fill)
    if look.stroke and not is_clear(look.stroke):
        settings |= {"stroke": _colour(look.stroke), "pen": number(look.line_width), "join": "0"}
        if look.dashes:
            settings["dash"] = f"[{' '.join(map(number, look.dashes))}] 0"
    return attributes(settings)


def _text(line: SetLine) -> str:
    look = line.look
    if line.source is None:
        steps = " ".join(_curves(contour + line.anchor) for contour in line.contours)
        paint = f'fill="{_colour(look.text_colour)}" fillrule="wind"'
        return f'<path layer="text" {paint}>{steps}</path>' if steps else ""
    return (
        f'<text layer="text" pos="{_points(line.anchor)[0]}" stroke="{_colour(look.text_colour)}" '
        f'type="label" size="{number(look.font_size)}" halign="{look.align}" valign="baseline" '
        f'transformations="affine">{escape(line.source)}</text>'
    )


def _box(box: Floats, radius: float) -> str:
    corners = rounded_corners(box[None], radius)[0]
    if not radius:
        return _polyline(corners[:, 0]) + " h"
    steps = ["{} {} {} {} {} c".format(first, "l" if turn else "m", *rest)
             for turn, (first, *rest) in enumerate(map(_points, corners))]  # fmt: skip
    return " ".join(steps) + " h"


def _polyline(points: Floats) -> str:
    first, *rest = _points(points)
    return f"{first} m {' l '.join(rest)} l"


def _curves(contour: Floats) -> str:
    first, *rest = _points(contour)
    curves = (" ".join(rest[i : i + 3]) for i in range(0, len(rest), 3))
    return f"{first} m {' c '.join(curves)} c h" if rest else ""


def _points(points: Floats) -> list[str]:
    return [point.replace(",", " ") for point in coordinates(np.reshape(points, (-1, 2)))]


def _colour(colour: str) -> str:
    return " ".join(number(channel, 3) for channel in on_paper(colour))
