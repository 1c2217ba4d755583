"""TikZ: a picture to `\\input`, or a document that holds it. It needs no package but tikz."""

from __future__ import annotations

import logging
from collections.abc import Iterator

from rectvis.render.backends.latex import TexLine, tex_lines
from rectvis.render.colours import PAPER, channels, is_clear, on_paper
from rectvis.render.markup import encoded
from rectvis.render.paths import coordinates, number, pieces
from rectvis.render.scene import LARGEST_PAGE, Look, Scene, Shapes

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}

MOST_ITEMS = 15_000
"""Shapes and labels that pdfLaTeX has the memory for, as it is usually set up."""

log = logging.getLogger("rectvis")


def write_tex(scene: Scene) -> bytes:
    head = b"\\documentclass{standalone}\n\\usepackage{tikz}\n\\begin{document}\n"
    return head + write_tikz(scene) + b"\\end{document}\n"


def write_tikz(scene: Scene) -> bytes:
    shapes = sum(len(layer.items) for layer in scene.shapes().values())
    if shapes + sum(len(layer.items) for layer in scene.texts().values()) > MOST_ITEMS:
        log.warning("pdflatex may run out of memory on so large a picture; use lualatex, or PDF.")
    return encoded(_picture(scene))


def _picture(scene: Scene) -> Iterator[str]:
    # TeX cannot even read a number much larger than a page, so its own scaling is of no use.
    scale = min(1.0, LARGEST_PAGE / max(scene.size))
    width, height = (number(side * scale) for side in scene.size)
    yield r"\begin{tikzpicture}[x=1bp, y=1bp,"
    # Every installation has 10 points; other sizes would be rounded to those that it has.
    yield r"  every node/.style={inner sep=0, font=\fontsize{10}{12}\sffamily, transform shape}]"
    yield rf"\useasboundingbox (0,0) rectangle ({width},{height});"
    if scene.background != PAPER:
        options = ", ".join(_paint(Look(fill=scene.background), scale))
        yield rf"\path[{options}] (0,0) rectangle ({width},{height});"
    for name, shapes in scene.shapes().items():
        yield f"% {name}"
        yield from _shapes(shapes, scale)
    for line in tex_lines(scene):
        yield from _text(line, scale)
    yield r"\end{tikzpicture}%"


def _shapes(shapes: Shapes, scale: float) -> Iterator[str]:
    options = [", ".join(_paint(look, scale)) for look in shapes.looks.table]
    usual = shapes.looks.used()[0]
    yield rf"\tikzset{{usual/.style={{{options[usual]}}}}}"
    options[usual] = "usual"
    for points, controls, closed, look in shapes.each():
        written = [f"({point})" for point in coordinates(points * scale)]
        if closed and len(written) == 2:
            yield rf"\path[{options[look]}] {written[0]} rectangle {written[1]};"
        else:
            yield rf"\path[{options[look]}] {_path(written, controls)}{' -- cycle' * closed};"


def _path(points: list[str], controls: list[bool]) -> str:
    steps = (
        f" -- {piece[0]}" if len(piece) == 1 else " .. controls {} and {} .. {}".format(*piece)
        for piece in pieces(points, controls)
    )
    return points[0] + "".join(steps)


def _paint(look: Look, scale: float) -> Iterator[str]:
    for key, colour in ("fill", look.fill), ("draw", look.stroke):
        if colour and not is_clear(colour):
            yield f"{key}={_colour(colour[:7])}"
            if (opacity := channels(colour)[3]) < 1:
                yield f"{key} opacity={number(opacity)}"
    if look.stroke:
        yield f"line width={number(look.line_width * scale, 3)}bp"
    if look.dashes:
        yield "dash pattern=on {}bp off {}bp".format(*(number(d * scale, 3) for d in look.dashes))
    if look.radius:
        yield f"rounded corners={number(look.radius * scale)}bp"


def _text(line: TexLine, scale: float) -> Iterator[str]:
    look, at = line.look, next(coordinates(line.anchor[None] * scale))
    colour = _colour(look.text_colour)
    if line.source is not None:
        anchor, size = _ANCHORS[look.align], number(look.font_size * scale / 10, 3)
        yield rf"\node[anchor={anchor}, scale={size}, text={colour}] at ({at}) {{{line.source}}};"
        return
    # TeX would decode ^^ even in a comment.
    yield f"% The outlines of: {line.text.replace('^^', '^ ^')}"
    for colour, contours in line.contours:
        yield rf"\path[fill={_colour(colour)}, shift={{({at})}}]"
        for contour in contours:
            points = [f"({point})" for point in coordinates(contour * scale)]
            yield _path(points, [place % 3 > 0 for place in range(len(points))])
        yield ";"


def _colour(colour: str) -> str:
    red, green, blue = (round(255 * channel) for channel in on_paper(colour))
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
