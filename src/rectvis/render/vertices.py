"""Paint a vertex that is more than a plain box: its figure, its outlines and its label."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rectvis.model.layout import Rectangle
from rectvis.model.paint import CLEAR
from rectvis.model.style import Style
from rectvis.render.blocks import paint_block, paint_cells, shows_its_extent
from rectvis.render.canvas import Canvas
from rectvis.render.colours import is_clear, over
from rectvis.render.fills import box_outline, paint_area
from rectvis.render.looks import shaded
from rectvis.render.outlines import Arrival, bar, carried_on, covering, ends_apart, placed
from rectvis.render.scene import Look
from rectvis.support.curves import Box, Curve, cut_corners, offset, polyline, rectangle, rounded
from rectvis.text.figures import BOX, figure_of, is_regular, peripheries_of
from rectvis.text.lines import SetText
from rectvis.text.measure import PERIPHERY_GAP, UNIT, Fit, is_small, label_box, pair
from rectvis.text.tables import SetTable, Warp, arranged, named_slots

POINT = 6.0
"""The diameter of the shape `point`, unless the input gives one."""

_THICKEST_BAR = 4.5  # A point that is drawn out must not outweigh the boxes.
_ROUND_BARE_TEXT = 5 + 3j  # By this much the place where its edges end is larger than it.
_LOOSE = 18.0  # Bare text whose edges end more than this beyond it gets a plate to end at.
_DIAGONAL = 7.0


class Vertex(NamedTuple):
    style: Style
    fit: Fit
    box: Box  #: its place in the layout or sketch
    look: Look
    ground: str  #: the colour behind it
    arrivals: Sequence[Arrival]
    cells: Mapping[str, Rectangle]  #: where the layout has its named cells, if it says
    #: Whether its figure may lie anywhere in the box. A sketch says just where it is.
    free: bool


def paint_vertex(
    outlines: Canvas, details: Canvas, vertex: Vertex
) -> tuple[Box, list[list[complex]]]:
    """Returns the box of its figure, and by arrival the points that take the place of its end."""
    style, fit = vertex.style, vertex.fit
    if style.invisible and style.shape != "point" and style.label != "":
        return vertex.box, [[arrival.at] for arrival in vertex.arrivals]
    if style.shape == "point" or style.invisible or (_is_bare(vertex) and not fit.block.size):
        box, outline = _paint_point(outlines, details, vertex)
    elif _is_bare(vertex):
        box, outline = _paint_bare(outlines, details, vertex)
    else:
        box = _figure_box(vertex)
        outline = _paint_figure(outlines, details, vertex, box)
        paint_label(details, vertex, box)
    corners = outline.flattened()
    return box, [carried_on(corners, box, arrival) for arrival in vertex.arrivals]


def paint_label(canvas: Canvas, vertex: Vertex, box: Box) -> None:
    """`box` is that of its figure."""
    style, fit, look = vertex.style, vertex.fit, vertex.look
    room, ground = label_box(style, fit, box), over(look.fill, vertex.ground)
    if isinstance(fit.block, SetTable) and vertex.cells:
        least = label_box(style, fit, Box(0j, fit.size))
        warp = _warp(named_slots(fit.block, least), vertex.cells, fit.size, box)
        if figure_of(style).margins is None:
            room = Box(warp(least.low), warp(least.high))
        paint_cells(canvas, arranged(fit.block, room, least, warp), look, ground)
        return
    if isinstance(fit.block, SetText):
        size = complex(room.size.real, fit.block.size.imag)
        room = room.holding(size, "centre", style.vertical_align or "middle")
    paint_block(canvas, fit.block, room, look, ground)


def _is_bare(vertex: Vertex) -> bool:
    """Whether nothing but its text would show where it is."""
    block, fill = vertex.fit.block, vertex.look.fill
    framed = peripheries_of(vertex.style) and not is_clear(vertex.look.stroke or CLEAR)
    if framed or not is_clear(fill or CLEAR) or vertex.style.paint:
        return False
    return isinstance(block, SetText) or not shows_its_extent(arranged(block, vertex.box))


def _figure_box(vertex: Vertex) -> Box:
    """A figure loses its form when stretched, so it takes no more of its box than it needs."""
    style, box, arrivals = vertex.style, vertex.box, vertex.arrivals
    figure, regular = figure_of(style), is_regular(style)
    if vertex.free and is_small(style):
        thickness = min(vertex.fit.size.real, vertex.fit.size.imag)
        if regular:
            return bar(box, thickness, arrivals)
        return covering(box, vertex.fit.size, arrivals, max(thickness / 2, 1))
    if not vertex.free or vertex.cells or (figure.margins is not None and not regular):
        return box
    least = complex(*(max(math.ceil(s / UNIT - 1e-3), 2) * UNIT for s in pair(vertex.fit.size)))
    if regular:  # To stay as high as wide, it lets edges come nearer to its ends.
        size = covering(box, least, arrivals, UNIT / 2).size
        side = max(size.real, size.imag)
        if side <= min(box.size.real, box.size.imag):
            return covering(box, complex(side, side), arrivals, UNIT / 2)
    return covering(box, least, arrivals, UNIT)


def _paint_figure(outlines: Canvas, details: Canvas, vertex: Vertex, box: Box) -> Curve:
    """Returns its outermost outline."""
    style, figure, count = vertex.style, figure_of(vertex.style), peripheries_of(vertex.style)
    look = vertex.look if count else vertex.look._replace(stroke=None)
    pen = look._replace(fill=None)
    is_box = figure.outline is BOX.outline
    ends = figure.ends(box.size)
    if figure.margins is None:
        ends = ends_apart(figure, box, vertex.arrivals)
    outline = rectangle(*box) if is_box else placed(figure.outline, ends, box)
    is_polygon = not any(outline.controls)
    most = max(int(min(box.size.real, box.size.imag) / (2 * PERIPHERY_GAP) + 0.99), 1)
    rings, marked = [outline], box
    for gap in (PERIPHERY_GAP * place for place in range(1, min(count, most))):
        inner = box.inset(gap * (1 + 1j))
        if figure.margins is None:
            rings.append(offset(outline, gap))
        else:  # Its ornaments are too narrow to hold a second line.
            ends, marked = figure.ends(inner.size), inner
            rings.append(placed(figure.outline, ends, inner))
    if look.radius and is_polygon:
        radius = look.radius if figure is BOX or figure.margins is None else look.radius / 3
        rings = [rounded(ring, radius) for ring in rings]
    for place, ring in enumerate(rings):
        canvas, innermost = details if place else outlines, place == len(rings) - 1
        own = look if innermost else look._replace(fill=CLEAR)
        if is_box:
            canvas.box(box.inset(PERIPHERY_GAP * place * (1 + 1j)), own)
        else:
            canvas.curve(ring, own)
    if style.paint:
        paint_area(details, rings[-1], style.paint, look, vertex.ground)
    top = complex(box.centre.real, marked.high.imag)
    marks = [placed(mark, ends, marked) for mark in figure.marks]
    marks += [line.mapped(lambda point: point + top) for line in figure.emblem]
    if is_polygon and (style.diagonals or style.shape in ("Mdiamond", "Msquare")):
        marks += [polyline(one, other) for one, _, other in cut_corners(outline, _DIAGONAL)]
    for mark in marks if count else ():
        details.curve(mark, pen)
    if style.shape == "underline":
        details.curve(polyline(*outline.points[:2]), vertex.look)
    return rings[0]


def _paint_point(outlines: Canvas, details: Canvas, vertex: Vertex) -> tuple[Box, Curve]:
    """A vertex that shows nothing at all is a point of no size, so that its edges still join."""
    style, look, room = vertex.style, vertex.look, vertex.box.size
    shown = style.shape == "point" and not style.invisible
    rings = max(peripheries_of(style), 1) if shown else 1
    asked = next((side for side in (style.width, style.height) if side is not None), POINT)
    rim = 2 * PERIPHERY_GAP * (rings - 1)
    diameter = min(max(asked * shown, 0.01) + rim, room.real, room.imag)
    box = bar(vertex.box, diameter, vertex.arrivals)
    if abs(box.size.real - box.size.imag) > 1e-6:
        diameter = min(max(diameter, look.line_width), _THICKEST_BAR + rim)
        box = bar(vertex.box, diameter, vertex.arrivals)
        if not shown and vertex.arrivals:
            outlines.box(box, Look(fill=look.stroke))
    for ring in range(rings * shown):
        if (left := diameter - 2 * PERIPHERY_GAP * ring) > 0:
            own = look._replace(radius=left / 2, fill=look.fill if ring == rings - 1 else CLEAR)
            (details if ring else outlines).box(box.inset(PERIPHERY_GAP * ring * (1 + 1j)), own)
    return box, box_outline(box, diameter / 2)


def _paint_bare(outlines: Canvas, details: Canvas, vertex: Vertex) -> tuple[Box, Curve]:
    block, look = vertex.fit.block, vertex.look._replace(stroke=None)
    size = block.size + _ROUND_BARE_TEXT
    box = vertex.box if vertex.cells else covering(vertex.box, size, vertex.arrivals, 2)
    if max((box.size - size).real, (box.size - size).imag) > _LOOSE:
        box = box if vertex.cells else covering(vertex.box, size, vertex.arrivals, UNIT / 2)
        look = look._replace(fill=shaded(vertex.ground, 0.08), radius=3.0)
    outlines.box(box, look)
    if vertex.cells:
        paint_label(details, vertex, box)
    else:
        paint_block(details, block, Box.around(box.centre, block.size), vertex.look, vertex.ground)
    outline = rectangle(*box)
    if vertex.style.shape == "underline":
        details.curve(polyline(*outline.points[:2]), vertex.look)
    return box, outline


def _warp(
    least: Mapping[str, Box], final: Mapping[str, Rectangle], size: complex, box: Box
) -> Warp:
    """It takes the named cells to where the layout has them, and is linear in between."""
    pairs = [(0j, box.low), (size, box.high)]
    for name, (left, bottom, right, top) in final.items():
        if name in least:
            corners = UNIT * complex(left, bottom), UNIT * complex(right, top)
            pairs += zip(least[name], corners, strict=True)
    across = _interpolation([(before.real, after.real) for before, after in pairs])
    up = _interpolation([(before.imag, after.imag) for before, after in pairs])
    return lambda point: complex(across(point.real), up(point.imag))


def _interpolation(pairs: list[tuple[float, float]]) -> Callable[[float], float]:
    knots = sorted({round(before, 6): after for before, after in reversed(pairs)}.items())
    befores = [before for before, _ in knots]
    afters = list(itertools.accumulate((after for _, after in knots), max))

    def at(value: float) -> float:
        right = min(max(bisect.bisect(befores, value), 1), len(knots) - 1)
        share = (value - befores[right - 1]) / (befores[right] - befores[right - 1] or 1)
        return afters[right - 1] + share * (afters[right] - afters[right - 1])

    return at
