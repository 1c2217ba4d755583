"""Make the scene that shows a result."""

from __future__ import annotations

from typing import Any

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.witness import Witness
from rectvis.render import lettering, marks
from rectvis.render.looks import BOX, looks_of
from rectvis.render.paths import Paths, boxes_around, shortened, unit_vectors
from rectvis.render.scene import Look, Looks, Scene, Shapes
from rectvis.render.sketch_view import sketch_view
from rectvis.render.view import DOT, View, grid_view
from rectvis.support.arrays import Flags, Floats, ints
from rectvis.text.measure import Labels, edge_labels, vertex_labels

MARGIN = 8.0


def compose(result: Result, mark_witness: bool = False) -> Scene:
    graph, witness = result.graph, result.witness if mark_witness else None
    names, notes = _labels(result)
    name_sizes, note_sizes = names.sizes(), notes.sizes()
    if result.layout is None:
        view = sketch_view(graph, name_sizes, note_sizes)
    else:
        view = grid_view(result.layout, graph.ends, name_sizes)

    vertex_looks, edge_looks = _looks(graph, view, witness)
    arrows = _arrows(graph)[view.edges]
    edges, arrowheads = _edges(view, arrows, edge_looks.take(view.edges))
    name_texts = lettering.vertex_texts(view, graph.ends, names.texts, name_sizes, vertex_looks)
    rings = marks.crossing_rings(view, witness)

    name_boxes = boxes_around(name_texts.anchors, name_sizes[name_texts.items])
    drawn = (paths.points for paths in (view.outlines, edges.paths, arrowheads.paths, rings.paths))
    bounds = _bounds(*drawn, name_boxes, view.label_boxes)
    description = lettering.description(result, witness)
    caption, caption_box = lettering.caption(description if result.labels else "", bounds)
    low, high = _bounds(bounds, caption_box)
    width, height = (np.ceil(high) - np.floor(low) + 2 * MARGIN).tolist()
    scene = Scene(
        graph=graph,
        size=(width, height),
        description=description,
        vertices=Shapes(view.outlines, True, vertex_looks, ints(np.arange(len(view.cores)))),
        cores=view.cores,
        edges=edges,
        tips=view.routes.ends(),
        arrows=arrows,
        arrowheads=arrowheads,
        marks=rings,
        vertex_labels=name_texts,
        edge_labels=lettering.edge_texts(view, notes.texts, note_sizes, edge_looks),
        caption=caption,
    )
    return _moved(scene, MARGIN - np.floor(low))


def _labels(result: Result) -> tuple[Labels, Labels]:
    graph = result.graph
    if result.labels:
        return vertex_labels(graph), edge_labels(graph)
    return Labels.none(len(graph.vertices)), Labels.none(len(graph.ends))


def _looks(graph: Graph, view: View, witness: Witness | None) -> tuple[Looks, Looks]:
    """By vertex, and by edge."""
    vertices, edges = looks_of(graph)
    vertices = vertices.changed(_as_dot, view.is_dot)
    if witness:
        vertices = marks.marked_vertices(vertices, witness, graph.ends, view.is_dot)
        edges = marks.marked_edges(edges, witness)
    return vertices, edges


def _as_dot(look: Look) -> Look:
    return look._replace(radius=DOT / 2, fill=look.stroke if look.fill == BOX else look.fill)


def _arrows(graph: Graph) -> Flags:
    arrows = np.zeros((len(graph.ends), 2), bool)
    arrows[:, 1] = graph.directed
    for edge, style in graph.edge_styles.items():
        at_target = graph.directed if style.target_arrow is None else style.target_arrow
        arrows[edge] = style.source_arrow, at_target
    return arrows


def _edges(view: View, arrows: Flags, looks: Looks) -> tuple[Shapes, Shapes]:
    """The lines, which stop short so as not to blunt their arrowheads, and the arrowheads."""
    routes = view.routes
    path, end = np.nonzero(arrows)
    triangles = np.zeros((0, 3, 2))
    if len(path):
        line_width = np.array([look.line_width for look in looks.table])[looks.place]
        reach = np.hypot(*np.diff(routes.bounds(), axis=1)[:, 0].T)
        room = reach * np.where(arrows.all(axis=1), 0.42, 0.7)
        routes = shortened(routes, arrows * np.minimum(6.5 + 1.5 * line_width, room)[:, None])
        tip, base = view.routes.ends()[path, end], routes.ends()[path, end]
        wing = unit_vectors(tip - base)[:, ::-1] * (-1, 1) * (2.4 + 0.8 * line_width[path, None])
        triangles = np.stack([tip, base + wing, base - wing], axis=1)
    solid = looks.take(ints(path)).changed(lambda look: Look(fill=look.stroke))
    return (
        Shapes(routes, False, looks, view.edges),
        Shapes(Paths.of(triangles), True, solid, view.edges[path]),
    )


def _bounds(*points: Floats) -> Floats:
    every = np.concatenate([some.reshape(-1, 2) for some in points])
    if not len(every):
        return np.zeros((2, 2))
    return np.array([[axis.min(), axis.max()] for axis in every.T]).T


def _moved(scene: Scene, shift: Floats) -> Scene:
    moved: dict[str, Any] = {"cores": scene.cores + shift, "tips": scene.tips + shift}
    for name, shapes in scene.shapes().items():
        moved[name] = shapes._replace(paths=Paths(shapes.paths.start, shapes.paths.points + shift))
    for name, texts in scene.texts().items():
        moved[name] = texts._replace(anchors=texts.anchors + shift)
    return scene._replace(**moved)
