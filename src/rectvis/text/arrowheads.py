"""The outlines of arrowheads, and so their lengths.

An arrowhead's tip is at 0, and its edge comes from the right along the real axis.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from rectvis.model.arrows import ArrowPart, arrow_parts
from rectvis.support.curves import Curve, arc, polygon, polyline, rectangle

LINE_WIDTH = 1.1
"""Points, unless the input gives a width."""
THICKEST = 8.0
"""Points. Edges end a grid unit or more from a corner, and lie a unit or more apart."""
LARGEST_FACTOR = 10.0


class Arrowhead(NamedTuple):
    """In points."""

    length: float  #: from its tip to where the edge's own line begins
    solids: tuple[Curve, ...]
    lines: tuple[Curve, ...]

    @property
    def width(self) -> float:
        points = (point for curve in self.solids + self.lines for point in curve.points)
        return 2 * max((abs(point.imag) for point in points), default=0.0)


class _Form(NamedTuple):
    """In lengths of the usual arrowhead."""

    length: float
    curves: tuple[Curve, ...]  #: the closed ones are filled, unless it is hollow
    stem: float | None = None  #: from here on a line runs along it


_FORMS = {
    "normal": _Form(1, (polygon(0, 1 - 0.4j, 1 + 0.4j),)),
    "inv": _Form(1, (polygon(1, 0.4j, -0.4j),), stem=0.8),
    "vee": _Form(1.1, (polygon(0, 1.1 - 0.5j, 0.62, 1.1 + 0.5j),), stem=0.5),
    "diamond": _Form(1.5, (polygon(0, 0.75 - 0.45j, 1.5, 0.75 + 0.45j),), stem=1.35),
    "dot": _Form(0.8, (arc(0, 4, 0.4, 0.4 + 0.4j),)),
    "box": _Form(1, (rectangle(-0.38j, 0.76 + 0.38j),), stem=0.76),
    "tee": _Form(0.55, (rectangle(0.25 - 0.55j, 0.45 + 0.55j),), stem=0),
    "crow": _Form(1.15, (polyline(0.58j, 1.15, -0.58j),), stem=0),
    "icurve": _Form(0.8, (arc(-1, 2, 0, 0.55 + 0.55j),), stem=0.55),
    "curve": _Form(0.8, (arc(1, 2, 0.6, 0.55 + 0.55j),), stem=0.05),
    "cross": _Form(1, (polyline(0.15 - 0.4j, 0.95 + 0.4j), polyline(0.15 + 0.4j, 0.95 - 0.4j)), 0),
    "none": _Form(0.45, (), stem=0),
}
# A hollow triangle says "inherits", and must not close up at small sizes.
_HOLLOW_NORMAL = _Form(1.2, (polygon(0.1, 1.2 - 0.54j, 1.2 + 0.54j),))
_NEVER_HOLLOW = "vee", "tee"


def line_width_of(asked: float | None) -> float:
    return LINE_WIDTH if asked is None else min(max(asked, 0.1), THICKEST)


@functools.lru_cache(256)
def arrowhead(name: str, factor: float, line_width: float) -> Arrowhead:
    parts = arrow_parts(name)
    if all(part.shape == "none" for part in parts) or factor <= 0:
        return Arrowhead(0.0, (), ())
    # A small head on a thick line must still be wider than the line.
    scale = max((6.5 + 1.5 * line_width) * min(factor, LARGEST_FACTOR), 2.5 * line_width)
    solids: list[Curve] = []
    lines: list[Curve] = []
    start = 0.0
    for part in parts:
        hollow = part.hollow and part.shape not in _NEVER_HOLLOW
        form = _HOLLOW_NORMAL if hollow and part.shape == "normal" else _FORMS[part.shape]
        for curve in form.curves:
            placed = _placed(curve, part, start, scale)
            (solids if curve.closed and not hollow else lines).append(placed)
        stem = 0.0 if part.side else form.stem
        if stem is not None and not (hollow and part.shape in ("inv", "diamond")):
            lines.append(polyline((start + stem) * scale, (start + form.length) * scale))
        start += form.length
    return Arrowhead(start * scale, tuple(solids), tuple(lines))


def _placed(curve: Curve, part: ArrowPart, start: float, scale: float) -> Curve:
    """Seen towards the tip, the left is below the axis."""
    least, most = -(part.side != "r"), part.side != "l"
    return curve.mapped(lambda z: complex(start + z.real, min(max(z.imag, least), most)) * scale)
