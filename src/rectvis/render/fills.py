"""Fill an outline with several colours. Every format can paint them as plain polygons."""

from __future__ import annotations

import cmath
import itertools
import math
from collections.abc import Iterator

from rectvis.model.paint import Paint
from rectvis.render.canvas import Canvas
from rectvis.render.colours import mixed, over
from rectvis.render.scene import Look
from rectvis.support.curves import Box, Curve, extent, left_of, polygon, rectangle, rounded, scaled

BANDS = 32
"""Steps in a gradient."""

Patch = tuple[list[complex], str]


def paint_area(canvas: Canvas, outline: Curve, paint: Paint, look: Look, ground: str) -> None:
    """The colours, and the outline over them. Each patch lies on the last, so no seam shows."""
    corners = outline.flattened()
    patches = {"wedged": _wedges, "radial": _rings}.get(paint.kind, _bands)(corners, paint)
    for patch, colour in patches:
        if len(patch) > 2:
            fill = look._replace(stroke=None, dash=None, fill=over(colour, ground))
            canvas.curve(polygon(*patch), fill)
    if look.stroke:
        canvas.curve(outline, look._replace(fill=None))


def box_outline(box: Box, radius: float) -> Curve:
    return rounded(rectangle(*box), radius) if radius else rectangle(*box)


def _steps(paint: Paint) -> list[tuple[float, str]]:
    """Each colour, after the share of the way at which it begins."""
    if paint.shares:
        return list(zip([0, *itertools.accumulate(paint.shares)], paint.colours, strict=False))
    first, last = paint.colours[0], paint.colours[-1]
    return [(band / BANDS, mixed(first, last, band / (BANDS - 1))) for band in range(BANDS)]


def _bands(corners: list[complex], paint: Paint) -> Iterator[Patch]:
    along = cmath.rect(1, math.radians(paint.angle if paint.kind == "linear" else 0))
    low, high = extent(corner / along for corner in corners)
    for share, colour in _steps(paint):
        yield left_of(corners, (low + share * (high - low)) * along, -1j * along), colour


def _rings(corners: list[complex], paint: Paint) -> Iterator[Patch]:
    centre, steps = Box(*extent(corners)).centre, _steps(paint)
    reaches = [share for share, _ in steps[1:]] + [1.0]
    for reach, (_, colour) in reversed(list(zip(reaches, steps, strict=True))):
        yield [centre + reach * (corner - centre) for corner in corners], colour


def _wedges(corners: list[complex], paint: Paint) -> Iterator[Patch]:
    box, steps = Box(*extent(corners)), [*_steps(paint), (1.0, "")]
    for (begin, colour), (end, _) in itertools.pairwise(steps):
        # Two half planes cut out no more than half a turn.
        for first, last in (begin, begin + min(end - begin, 0.5)), (max(begin, end - 0.5), end):
            start, stop = (scaled(cmath.rect(1, math.tau * at), box.size) for at in (first, last))
            yield left_of(left_of(corners, box.centre, start), box.centre, -stop), colour
            if end - begin <= 0.5:
                break
