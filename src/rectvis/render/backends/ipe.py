"""The XML of the drawing editor Ipe, with a layer for each layer of the scene."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rectvis.render.backends.latex import TexLine, tex_lines
from rectvis.render.colours import PAPER, channels, is_clear, on_paper
from rectvis.render.markup import encoded
from rectvis.render.paths import coordinates, number, pieces, rounded_corners
from rectvis.render.scene import Look, Scene, Shapes
from rectvis.support.arrays import Floats
from rectvis.text.escaping import ALIGN_WORDS, attributes, escape

_OPACITIES = range(5, 100, 5)  # Percent. Ipe has only those that the file's style names.


def write_ipe(scene: Scene) -> bytes:
    return encoded(_document(scene))


def _document(scene: Scene) -> Iterator[str]:
    size = " ".join(map(number, scene.size))
    layers = [*scene.shapes(), "text"]
    yield '<?xml version="1.0"?>'
    yield '<ipe version="70218" creator="rectvis">'
    yield r"<preamble>\usepackage{fix-cm,graphicx,xcolor}"
    yield r"\renewcommand{\familydefault}{\sfdefault}</preamble>"
    yield '<ipestyle name="rectvis">'
    yield f'<layout paper="{size}" origin="0 0" frame="{size}" crop="no"/>'
    yield from (f'<opacity name="{share}%" value="{share / 100}"/>' for share in _OPACITIES)
    yield "</ipestyle>"
    yield "<page>"
    yield from (f'<layer name="{name}"/>' for name in layers)
    yield f'<view layers="{" ".join(layers)}" active="{layers[0]}"/>'
    if scene.background != PAPER and (paint := _paint(Look(fill=scene.background))):
        page = _box(np.array([(0, 0), scene.size], float), 0)
        yield f'<path layer="{layers[0]}"{paint}>{page}</path>'
    for name, shapes in scene.shapes().items():
        yield from _shapes(name, shapes)
    yield from map(_text, tex_lines(scene))
    yield "</page>"
    yield "</ipe>"


def _shapes(layer: str, shapes: Shapes) -> Iterator[str]:
    paints = list(map(_paint, shapes.looks.table))
    for points, controls, closed, place in shapes.each():
        look = shapes.looks.table[place]
        is_box = closed and len(points) == 2
        steps = _box(points, look.radius) if is_box else _steps(points, controls, closed)
        if look.link and paints[place]:
            group = attributes({"layer": layer, "url": look.link})
            yield f"<group{group}><path{paints[place]}>{steps}</path></group>"
        elif paints[place]:
            yield f'<path layer="{layer}"{paints[place]}>{steps}</path>'


def _paint(look: Look) -> str:
    settings = {}
    if look.fill and not is_clear(look.fill):
        settings["fill"] = _colour(look.fill[:7])
        if (share := max(5 * round(20 * channels(look.fill)[3]), 5)) in _OPACITIES:
            settings |= {"opacity": f"{share}%", "stroke-opacity": "opaque"}
    if look.stroke and not is_clear(look.stroke):
        settings |= {"stroke": _colour(look.stroke), "pen": number(look.line_width), "join": "0"}
        if look.dashes:
            settings["dash"] = f"[{' '.join(map(number, look.dashes))}] 0"
    return attributes(settings)


def _text(line: TexLine) -> str:
    look = line.look
    if line.source is None:
        return "".join(_letters(colour, some, line.anchor) for colour, some in line.contours)
    scale, (x, y) = number(look.font_size / 10, 3), map(number, line.anchor.tolist())
    text = (
        f'<text layer="text" matrix="{scale} 0 0 {scale} {x} {y}" pos="0 0" type="label" size="10" '
        f'stroke="{_colour(look.text_colour)}" halign="{ALIGN_WORDS[look.align]}" '
        f'valign="baseline" transformations="affine">{escape(line.source)}</text>'
    )
    return f'<group layer="text" url="{escape(look.link)}">{text}</group>' if look.link else text


def _letters(colour: str, contours: list[Floats], anchor: Floats) -> str:
    steps = " ".join(
        _steps(contour + anchor, [place % 3 > 0 for place in range(len(contour))], True)
        for contour in contours
        if len(contour) > 1
    )
    return steps and f'<path layer="text" fill="{_colour(colour)}" fillrule="wind">{steps}</path>'


def _box(box: Floats, radius: float) -> str:
    corners = rounded_corners(box[None], radius)[0]
    if radius:
        return _steps(corners, [False, True, True, False] * 4, True)
    return _steps(corners[:, 0], [False] * 4, True)


def _steps(points: Floats, controls: list[bool], closed: bool) -> str:
    written = _points(points)
    steps = (
        f" {' '.join(one)} {'l' if len(one) == 1 else 'c'}" for one in pieces(written, controls)
    )
    return f"{written[0]} m{''.join(steps)}{' h' * closed}"


def _points(points: Floats) -> list[str]:
    return [point.replace(",", " ") for point in coordinates(np.reshape(points, (-1, 2)))]


def _colour(colour: str) -> str:
    return " ".join(number(channel, 3) for channel in on_paper(colour))
