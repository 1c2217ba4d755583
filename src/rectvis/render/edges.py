"""Paint edges and their arrowheads."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Hashable

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.paint import Paint
from rectvis.model.style import PLAIN, Style
from rectvis.render.canvas import Canvas
from rectvis.render.paths import Paths, as_complex, as_pairs, shortened
from rectvis.render.scene import NO_SHAPES, Look, Looks, Shapes, Wires
from rectvis.render.view import View
from rectvis.support.arrays import Floats, Ints, ints, starts_of
from rectvis.support.curves import offset, polygon, polyline
from rectvis.text.arrowheads import Arrowhead
from rectvis.text.measure import arrowheads_of

MOST_TAKEN = 0.86
"""The share of an edge's reach that its arrowheads may take. Larger ones shrink."""

_WIDEST_TAPER = 14.0  # Points; edges lie 16 apart.
_heads = operator.attrgetter(
    "source_arrow", "target_arrow", "source_head", "target_head", "arrow_size", "line_width",
    "fill", "paint", "invisible",
)  # fmt: skip


def paint_edges(graph: Graph, view: View, looks: Looks) -> tuple[Wires, Shapes, Shapes]:
    """Lines stop short so as not to blunt their arrowheads. Returns the lines, then the heads."""
    looks, routes = looks.take(view.edges), view.routes
    kinds, kind = _kinds(graph, view.edges)
    heads = [
        arrowheads_of(PLAIN if s.invisible else s, graph.directed and not s.invisible)
        for s in kinds
    ]
    tips, arrowheads = routes.ends(), NO_SHAPES
    if any(head.length for both in heads for head in both):
        lengths = np.array([[head.length for head in both] for both in heads]).take(kind, 0)
        scales = _scales(routes, tips, lengths[:, 0] + lengths[:, 1])
        routes = shortened(routes, lengths * scales[:, None])
        back = as_complex(routes.ends()) - as_complex(tips)
        back *= scales[:, None] / np.maximum(np.abs(back), 1e-9)
        for place, style in enumerate(kinds):
            paths = ints(np.flatnonzero(kind == place))
            for end, head in enumerate(heads[place]):
                if head.length and len(paths):
                    frames = tips[paths, end], as_pairs(back[paths, end])
                    some = _arrowheads(head, *frames, _pens(looks.take(paths), style, end), style)
                    arrowheads = arrowheads.plus(some._replace(items=view.edges[paths][some.items]))
    wires = Wires(view.edges, routes, tips, looks)
    return wires, _lines(graph, wires), arrowheads


def _kinds(graph: Graph, edges: Ints) -> tuple[list[Style], Ints]:
    """Styles that differ in their arrowheads, and by drawn edge which of them it is like."""
    kinds, kind = [PLAIN], np.zeros(len(graph.ends), np.int32)
    places: dict[Hashable, int] = {_heads(PLAIN): 0}
    for edge, style in graph.edge_styles.items():
        kind[edge] = place = places.setdefault(_heads(style), len(kinds))
        if place == len(kinds):
            kinds.append(style)
    return kinds, kind[edges]


def _scales(routes: Paths, tips: Floats, needed: Floats) -> Floats:
    """By route: the factor for its arrowheads, which together need these lengths."""
    first, last = as_complex(tips).T
    reach = np.abs(last - first)
    # Only a route that is short or comes back needs a look at more than its ends.
    if len(near := ints(np.flatnonzero(MOST_TAKEN * reach < needed))):
        reach[near] = np.abs(np.diff(as_complex(routes.take(near).bounds()))[:, 0])
    return np.minimum(MOST_TAKEN * reach / np.maximum(needed, 1e-9), 1)


def _pens(looks: Looks, style: Style, end: int) -> Looks:
    """An edge of several colours has its first at the source, and its last at the target."""
    if style.paint is None:
        return looks
    colour = style.paint.colours[-end if style.paint.kind == "segments" else 0]
    return looks.changed(lambda look: look._replace(stroke=colour))


def _arrowheads(head: Arrowhead, tips: Floats, backs: Floats, pens: Looks, style: Style) -> Shapes:
    """A copy at each tip, turned and scaled by its way back. Items are places in `tips`."""
    curves, count = [*head.solids, *head.lines], len(tips)
    form = np.array([point for curve in curves for point in curve.points])
    points = as_complex(tips)[:, None] + as_complex(backs)[:, None] * form

    def solid(pen: Look) -> Look:
        rim = pen.stroke if style.fill and style.fill != pen.stroke else None
        return pen._replace(fill=style.fill or pen.stroke, stroke=rim, dash=None)

    table = [*map(solid, pens.table), *(pen._replace(dash=None) for pen in pens.table)]
    is_line = np.arange(len(curves)) >= len(head.solids)
    return Shapes(
        Paths(starts_of(np.tile([len(c.points) for c in curves], count)), as_pairs(points.ravel())),
        np.tile([curve.closed for curve in curves], count),
        np.tile([control for curve in curves for control in curve.controls], count),
        Looks(table, ints((pens.place[:, None] + len(pens.table) * is_line).ravel())),
        ints(np.repeat(np.arange(count), len(curves))),
    )


def _lines(graph: Graph, wires: Wires) -> Shapes:
    unusual = [e for e, s in graph.edge_styles.items() if s.invisible or s.paint or s.tapered]
    if not unusual:
        return Shapes.straight(wires.lines, False, wires.looks, wires.edges)
    is_unusual, canvas = np.isin(wires.edges, unusual), Canvas()
    for path in np.flatnonzero(is_unusual).tolist():
        canvas.item = int(wires.edges[path])
        style, look = graph.edge_styles[canvas.item], wires.looks.of(path)
        points = as_complex(wires.lines.path(path)).tolist()
        if style.invisible:
            continue
        if style.paint and not style.tapered:
            _paint_colours(canvas, points, style.paint, look)
        else:
            backwards = style.source_arrow and not style.target_arrow
            _paint_tapered(canvas, points[::-1] if backwards else points, look)
    usual = ints(np.flatnonzero(~is_unusual))
    looks, edges = wires.looks.take(usual), wires.edges[usual]
    return Shapes.straight(wires.lines.take(usual), False, looks, edges).plus(canvas.shapes())


def _paint_colours(canvas: Canvas, points: list[complex], paint: Paint, look: Look) -> None:
    if paint.kind == "parallel":
        step = min(look.line_width + 1, _WIDEST_TAPER / len(paint.colours))
        for place, colour in enumerate(paint.colours):
            beside = offset(polyline(*points), step * (place - (len(paint.colours) - 1) / 2))
            canvas.curve(beside, look._replace(stroke=colour))
        return
    shares = _shares_along(points)
    cuts = itertools.pairwise([0.0, *itertools.accumulate(paint.shares)])
    for (begin, end), colour in zip(cuts, paint.colours, strict=False):
        between = [begin, *(share for share in shares if begin < share < end), end]
        stretch = np.interp(between, shares, points).tolist()
        canvas.curve(polyline(*stretch), look._replace(stroke=colour))


def _paint_tapered(canvas: Canvas, points: list[complex], look: Look) -> None:
    left = offset(polyline(*points), max(look.line_width, 3.0) / 2).points
    rows = zip(points, left, _shares_along(points), strict=True)
    halves = [(at, (beside - at) * (1 - 0.9 * share)) for at, beside, share in rows]
    corners = [at - half for at, half in halves] + [at + half for at, half in reversed(halves)]
    canvas.curve(polygon(*corners), look._replace(fill=look.stroke, stroke=None))


def _shares_along(points: list[complex]) -> list[float]:
    along = [0.0, *itertools.accumulate(abs(b - a) for a, b in itertools.pairwise(points))]
    return [length / (along[-1] or 1) for length in along]
