"""Paint all vertices: plain boxes in arrays, and the others one by one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rectvis.model.result import Result
from rectvis.render.canvas import Canvas
from rectvis.render.clusters import Backdrop
from rectvis.render.outlines import Arrival
from rectvis.render.paths import Paths, as_complex, as_pairs
from rectvis.render.scene import Looks, Shapes
from rectvis.render.vertices import Vertex, paint_label, paint_vertex
from rectvis.render.view import View
from rectvis.support.arrays import Flags, ints
from rectvis.support.curves import Box, unit
from rectvis.text.labels import NO_TEXT
from rectvis.text.measure import Fit


class Bodies(NamedTuple):
    outlines: Shapes
    details: Canvas  #: with the labels of the vertices that are not plain
    view: View  #: with the boxes of the figures as its cores, and edges carried on to them


def paint_vertices(
    result: Result, view: View, fits: Mapping[int, Fit], looks: Looks, backdrop: Backdrop
) -> Bodies:
    """`fits` has the vertices that are not plain. As dots or polygons they have no figure."""
    is_polygon = view.outlines.lengths() > 2
    looks = looks.changed(lambda look: look._replace(radius=0.0), is_polygon)
    everyone = ints(np.arange(len(view.cores)))
    outlines, details = Canvas(), Canvas()
    if not fits:
        return Bodies(Shapes.straight(view.outlines, True, looks, everyone), details, view)

    styles, cells = result.graph.vertex_styles, result.layout.cells if result.layout else {}
    has_figure = np.zeros(len(everyone), bool)
    has_figure[list(fits)] = True
    has_figure &= ~(view.is_dot | is_polygon)
    in_arrays, cores = ~has_figure, as_complex(view.cores).copy()
    arrivals = _arrivals(result, view, has_figure)
    moved: dict[int, list[complex]] = {}
    for item, fit in fits.items():
        style, outlines.item, details.item = styles[item], item, item
        vertex = Vertex(
            style=style,
            fit=fit._replace(block=NO_TEXT) if view.label_beside[item] else fit,
            box=Box(*cores[item].tolist()),
            look=looks.of(item),
            ground=backdrop.vertex_grounds.get(item, backdrop.page),
            arrivals=list(arrivals[item].values()),
            cells=cells.get(item, {}),
            free=result.layout is not None,
        )
        if has_figure[item]:
            cores[item], ends = paint_vertex(outlines, details, vertex)
            moved.update(zip(arrivals[item], ends, strict=True))
        elif style.invisible:
            in_arrays[item] = False
        else:
            paint_label(details, vertex._replace(cells={}), vertex.box)
    plain = everyone[in_arrays]
    boxes = Shapes.straight(view.outlines.take(plain), True, looks.take(plain), plain)
    view = view._replace(cores=as_pairs(cores), routes=_with_ends(view.routes, moved))
    return Bodies(boxes.plus(outlines.shapes()), details, view)


def _arrivals(result: Result, view: View, chosen: Flags) -> dict[int, dict[int, Arrival]]:
    """By vertex, and by the place of the end in the routes' points."""
    vertices = result.graph.ends[view.edges]
    wanted = chosen[vertices]
    for edge, style in result.graph.edge_styles.items():
        if style.invisible:
            wanted[view.edges == edge] = False
    for edge, ends in result.structure.ends.items() if result.layout else ():
        if max(ends[0].cluster, ends[1].cluster) >= 0:
            wanted[view.edges == edge] &= [end.cluster < 0 for end in ends]
    points, places = as_complex(view.routes.points), view.routes.end_places()[wanted]
    rows = vertices[wanted], places, points[places], points[view.routes.end_places(1)[wanted]]
    found: dict[int, dict[int, Arrival]] = defaultdict(dict)
    for vertex, place, at, before in zip(*(row.tolist() for row in rows), strict=True):
        if at != before:
            found[vertex][place] = Arrival(at, unit(at - before))
    return found


def _with_ends(routes: Paths, moved: Mapping[int, list[complex]]) -> Paths:
    """Each end that `moved` names gives way to one point, or to itself and one more."""
    points, start = as_complex(routes.points).copy(), routes.start
    points[list(moved)] = [way[-1] for way in moved.values()]
    if bends := {place: way[0] for place, way in moved.items() if len(way) > 1}:
        places = np.array(sorted(bends))
        before = places + np.isin(places, start)
        # Both ends of a straight edge may bend: equal places keep their order.
        points = np.insert(points, before, [bends[place] for place in places.tolist()])
        start = ints(start + np.searchsorted(places, start))
    return Paths(start, as_pairs(points))
