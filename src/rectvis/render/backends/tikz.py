"""TikZ: a picture to `\\input`, or a document that holds it. It needs no package but tikz."""

from __future__ import annotations

import logging
from collections.abc import Iterator

from rectvis.render.backends.latex import SetLine, set_lines
from rectvis.render.looks import is_clear, on_paper
from rectvis.render.markup import encoded
from rectvis.render.paths import Paths, coordinates, number
from rectvis.render.scene import LARGEST_PAGE, Look, Scene, Shapes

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
    for name, shapes in scene.shapes().items():
        yield f"% {name}"
        yield from _shapes(shapes, scale)
    for line in set_lines(scene):
        yield from _text(line, scale)
    yield r"\end{tikzpicture}%"


def _shapes(shapes: Shapes, scale: float) -> Iterator[str]:
    options = [", ".join(_paint(look, scale)) for look in shapes.looks.table]
    usual = shapes.looks.commonest()
    yield rf"\tikzset{{usual/.style={{{options[usual]}}}}}"
    options[usual] = "usual"
    paths = Paths(shapes.paths.start, shapes.paths.points * scale)
    for points, look in zip(paths.written(), shapes.looks.place.tolist(), strict=True):
        if shapes.closed and len(points) == 2:
            yield rf"\path[{options[look]}] ({points[0]}) rectangle ({points[1]});"
        else:
            ending = " [sharp corners]" if shapes.closed and shapes.looks.table[look].radius else ""
            line = f"({') -- ('.join(points)}){' -- cycle' if shapes.closed else ''}"
            yield rf"\path[{options[look]}]{ending} {line};"


def _paint(look: Look, scale: float) -> Iterator[str]:
    if look.fill and not is_clear(look.fill):
        yield f"fill={_colour(look.fill)}"
    if look.stroke and not is_clear(look.stroke):
        yield f"draw={_colour(look.stroke)}, line width={number(look.line_width * scale, 3)}bp"
    if look.dashes:
        yield "dash pattern=on {}bp off {}bp".format(*(number(d * scale, 3) for d in look.dashes))
    if look.radius:
        yield f"rounded corners={number(look.radius * scale)}bp"


def _text(line: SetLine, scale: float) -> Iterator[str]:
    look, at = line.look, next(coordinates(line.anchor[None] * scale))
    colour = _colour(look.text_colour)
    if line.source is not None:
        anchor = "base" if look.align == "center" else "base west"
        size = number(look.font_size * scale / 10, 3)
        yield rf"\node[anchor={anchor}, scale={size}, text={colour}] at ({at}) {{{line.source}}};"
        return
    # TeX would decode ^^ even in a comment.
    yield f"% The outlines of: {line.text.replace('^^', '^ ^')}"
    yield rf"\path[fill={colour}, shift={{({at})}}]"
    for contour in line.contours:
        first, *rest = coordinates(contour * scale)
        curves = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
        yield f"({first})" + "".join("..controls({})and({})..({})".format(*c) for c in curves)
    yield ";"


def _colour(colour: str) -> str:
    red, green, blue = (round(255 * channel) for channel in on_paper(colour))
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
