"""The view of an input as its author drew it, at a scale where it can be read."""

from __future__ import annotations

import numpy as np

from rectvis.embed.sketch.routes import normalised, polylines
from rectvis.model.graph import Graph
from rectvis.model.sketch import Sketch, straight_lines
from rectvis.render.crowding import clearest
from rectvis.render.paths import Paths, boxes_around, clipped, shortened, unit_vectors
from rectvis.render.view import DOT, View
from rectvis.support.arrays import Floats, Ints, ints, starts_of

_LOOP_STEPS = 16
_SAMPLE = 100
_STATIONS = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])  # Shares of an edge, for its label.
_LEAST_SPACING = 34.0  # Points between two dots, which leaves room for a short label.
_LEAST_EXTENT = 300.0


def sketch_view(graph: Graph, label_sizes: Floats, edge_label_sizes: Floats) -> View:
    """Sizes are in points, by vertex and by edge. A graph with no sketch is set on a circle."""
    sketch = graph.sketch or straight_lines(_circle(len(graph.vertices)), len(graph.ends))
    if len(graph.vertices):
        sketch = normalised(sketch)
    is_dot = sketch.sizes.min(axis=1) <= 0
    routes = _flattened(sketch, graph.ends)
    scale = _scale(sketch, routes, label_sizes)
    sizes = np.where(is_dot[:, None], DOT, sketch.sizes * scale)
    cores = boxes_around(sketch.centres * scale, sizes)
    routes = _with_loops(Paths(routes.start, routes.points * scale), graph.ends, cores)
    routes = clipped(routes, np.where(is_dot[graph.ends, None, None], 0, cores[graph.ends]))
    routes = shortened(routes, is_dot[graph.ends] * DOT / 2)
    labelled = ints(np.flatnonzero(edge_label_sizes[:, 0]))
    label_boxes = _label_boxes(routes, labelled, edge_label_sizes[labelled], cores)
    return View(
        Paths.of(cores), cores, is_dot, is_dot | (label_sizes > sizes + 1e-6).any(axis=1),
        ints(np.arange(len(graph.ends))), routes, labelled, label_boxes,
    )  # fmt: skip


def _circle(count: int) -> Floats:
    angles = 2 * np.pi * np.arange(count) / max(count, 1)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def _flattened(sketch: Sketch, ends: Ints) -> Paths:
    """Each edge as a polyline from centre to centre, with no point twice in a row if it can be."""
    routes = Paths(*polylines(sketch, ends))
    moves = np.append(True, np.diff(routes.points, axis=0).any(axis=1))[: len(routes.points)]
    moves[routes.start[:-1]] = True
    stands_still = np.diff(starts_of(moves)[routes.start]) == 1
    moves[routes.start[1:][stands_still] - 1] = True
    return routes.keeping(moves)


def _with_loops(routes: Paths, ends: Ints, cores: Floats) -> Paths:
    """Show a loop that has no route as a small one at the upper right of its vertex."""
    bare = (np.diff(routes.start) == 2) & (ends[:, 0] == ends[:, 1])
    angles = np.linspace(0, 2 * np.pi, _LOOP_STEPS)[1:-1] + 1.25 * np.pi
    ring = 8 * (np.column_stack([np.cos(angles), np.sin(angles)]) + 0.5)
    added = (cores[ends[bare, 0], 1, None] + ring).reshape(-1, 2)
    points = np.insert(routes.points, np.repeat(routes.start[:-1][bare] + 1, len(ring)), added, 0)
    return Paths(starts_of(np.diff(routes.start) + bare * len(ring)), points)


def _scale(sketch: Sketch, routes: Paths, label_sizes: Floats) -> float:
    """Points to a unit of the sketch: enough for most labels, unless the page would be vast."""
    points = np.concatenate([sketch.centres, routes.points])
    extent = max(np.ptp(points, axis=0).max(), sketch.sizes.max()) if len(points) else 0
    if not extent:
        return 1.0
    most_extent = 700 + 50 * np.sqrt(len(sketch.centres))
    boxed = (sketch.sizes > 0).all(axis=1)
    if boxed.any():
        needed = (np.maximum(label_sizes[boxed] + 4, 12) / sketch.sizes[boxed]).max(axis=1)
        wanted, most_extent = np.quantile(needed, 0.9, method="higher"), 4 * most_extent
    else:
        wanted = max(_LEAST_SPACING, np.median(label_sizes[:, 0])) / _close_spacing(sketch.centres)
    return float(np.clip(wanted, _LEAST_EXTENT / extent, most_extent / extent))


def _close_spacing(centres: Floats) -> float:
    """How far the more crowded vertices are from their nearest neighbours, by a sample."""
    points = centres @ (1, 1j)
    distances = (np.abs(points - point) for point in points[:: len(points) // _SAMPLE + 1])
    nearest = [apart.min(where=apart > 0, initial=1.0) for apart in distances]
    return max(float(np.quantile(nearest, 0.15)), 1e-9)


def _label_boxes(routes: Paths, edges: Ints, sizes: Floats, cores: Floats) -> Floats:
    places = [_beside(routes.path(edge), size) for edge, size in zip(edges, sizes, strict=True)]
    centres = clearest(
        np.reshape(places, (len(edges), 2 * len(_STATIONS), 2)), sizes, routes, cores
    )
    return boxes_around(centres, sizes)


def _beside(route: Floats, size: Floats) -> Floats:
    """Centres for a label, to the left and right of each station."""
    steps = np.diff(route, axis=0)
    along = np.append(0, np.hypot(*steps.T).cumsum())
    wanted = along[-1] * _STATIONS
    stations = np.column_stack([np.interp(wanted, along, axis) for axis in route.T])
    left = unit_vectors(steps[(np.searchsorted(along, wanted) - 1).clip(0)])[:, ::-1] * (-1, 1)
    offsets = left * (np.abs(left) @ size / 2 + 2)[:, None]
    return np.stack([stations + offsets, stations - offsets], axis=1)
