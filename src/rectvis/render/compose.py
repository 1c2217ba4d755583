"""Make the scene that shows a result."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from rectvis.model.result import Result
from rectvis.model.witness import Witness
from rectvis.render import captions, lettering, looks
from rectvis.render.bodies import paint_vertices
from rectvis.render.canvas import Canvas
from rectvis.render.clusters import Backdrop, paint_clusters
from rectvis.render.colours import PAPER, over
from rectvis.render.edges import paint_edges
from rectvis.render.fills import paint_area
from rectvis.render.links import warn_of_unsafe_links
from rectvis.render.paths import Paths, as_complex, as_pairs
from rectvis.render.scene import NO_SHAPES, Look, Looks, Plan, Scene
from rectvis.render.view import DOT, View, grid_view
from rectvis.support.arrays import Floats
from rectvis.support.curves import Box, rectangle
from rectvis.text.figures import peripheries_of
from rectvis.text.labels import EDGE_FONT_SIZE, Block, block_of, vertex_texts
from rectvis.text.measure import Fit, fit_of, is_plain, pair, plain_sizes

MARGIN = 8.0


def compose(result: Result, mark_witness: bool = False) -> Scene:
    graph, witness = result.graph, result.witness if mark_witness else None
    if not result.labels:
        result = _without_text(result)
    warn_of_unsafe_links(graph)
    page = over(graph.style.fill, PAPER)
    names, fits = _names(result)
    notes = _notes(result)
    view = _view(result, names[1], notes)

    of_clusters, of_edges, title, caption = Canvas(), Canvas(), Canvas(), Canvas()
    backdrop = paint_clusters(of_clusters, result, page)
    vertex_looks, edge_looks = _looks(result, view, backdrop, witness)
    outlines, of_vertices, view = paint_vertices(result, view, fits, vertex_looks, backdrop)
    wires, edges, arrowheads = paint_edges(graph, view, edge_looks)
    plain_names, spots = lettering.vertex_names(
        of_vertices, view, graph.ends, names, fits, vertex_looks, page
    )
    spots |= lettering.paint_edge_labels(of_edges, graph, view, notes, edge_looks, backdrop)
    spots |= {(lettering.CLUSTER_TITLE, item): box for item, box in backdrop.titles.items()}
    if result.labels:
        spots |= lettering.paint_side_labels(of_vertices, of_edges, result, view, backdrop, spots)
    rings = NO_SHAPES
    if witness:
        from rectvis.render.marks import crossing_rings

        rings = crossing_rings(view, witness)

    clusters = of_clusters.shapes()
    drawn = [layer.paths.points for layer in (clusters, outlines, edges, arrowheads, rings)]
    bounds = _bounds(*drawn, as_pairs(of_clusters.covered + of_vertices.covered + of_edges.covered))
    description = captions.description(result, witness)
    if result.labels and (box := captions.paint_title(title, graph.style, bounds, page)):
        spots[lettering.GRAPH_TITLE, 0] = box
        bounds = _bounds(as_pairs([*bounds, *box]))
    if result.labels and description:
        captions.paint_caption(caption, description, bounds, page)
        bounds = _bounds(as_pairs([*bounds, *caption.covered]))
    scene = Scene(
        result=result,
        size=(0, 0),
        background=graph.style.fill or PAPER,
        description=description,
        backdrop=title.shapes(),
        clusters=clusters,
        edges=edges,
        arrowheads=arrowheads,
        vertices=outlines,
        details=of_vertices.shapes(),
        label_cells=of_edges.shapes(),
        marks=rings,
        cluster_labels=of_clusters.texts(),
        vertex_labels=plain_names.plus(of_vertices.texts()),
        edge_labels=of_edges.texts(),
        title=title.texts(),
        caption=caption.texts(),
        plan=Plan(
            0j,
            view.cores,
            view.outlines,
            vertex_looks,
            wires,
            backdrop.boxes,
            backdrop.looks,
            spots,
        ),
    )
    return _on_page(scene, bounds)


def _without_text(result: Result) -> Result:
    """A vertex that would show nothing but its text is a box."""
    styles = {
        vertex: style._replace(label="", rich_label=None)
        if peripheries_of(style) or style.label == ""
        else style._replace(label="", rich_label=None, shape=None, peripheries=None)
        for vertex, style in result.graph.vertex_styles.items()
    }
    return replace(result, graph=replace(result.graph, vertex_styles=styles))


def _names(result: Result) -> tuple[tuple[list[str], Floats], dict[int, Fit]]:
    """The text of each vertex with its size, and the fit of those that are not plain."""
    graph = result.graph
    if result.labels:
        texts = vertex_texts(graph)
        sizes = plain_sizes(graph, texts)
    else:
        texts, sizes = [""] * len(graph.vertices), np.zeros((len(graph.vertices), 2))
    styles = graph.vertex_styles.items()
    fits = {vertex: fit_of(style, texts[vertex]) for vertex, style in styles if not is_plain(style)}
    for vertex, fit in fits.items():
        sizes[vertex] = pair(fit.block.size)
    return (texts, sizes), fits


def _notes(result: Result) -> dict[int, Block]:
    """The labels of edges."""
    styles = result.graph.edge_styles.items() if result.labels else ()
    blocks = ((edge, block_of(style, EDGE_FONT_SIZE)) for edge, style in styles)
    return {edge: block for edge, block in blocks if block.size}


def _view(result: Result, name_sizes: Floats, notes: dict[int, Block]) -> View:
    if result.layout is not None:
        return grid_view(result.layout, result.graph.ends, name_sizes)
    from rectvis.render.sketch_view import sketch_view

    note_sizes = np.zeros((len(result.graph.ends), 2))
    for edge, block in notes.items():
        note_sizes[edge] = pair(block.size)
    return sketch_view(result.graph, name_sizes, note_sizes)


def _looks(
    result: Result, view: View, backdrop: Backdrop, witness: Witness | None
) -> tuple[Looks, Looks]:
    """By vertex, and by edge."""
    graph = result.graph
    vertices = looks.vertex_looks(graph, backdrop.page, backdrop.vertex_grounds)
    vertices = vertices.changed(lambda look: looks.as_dot(look, DOT), view.is_dot)
    edges = looks.edge_looks(graph, backdrop.page)
    if witness:
        from rectvis.render import marks

        vertices = marks.marked_vertices(vertices, witness, graph.ends, view.is_dot)
        edges = marks.marked_edges(edges, witness)
    return vertices, edges


def _bounds(*points: Floats) -> Box:
    columns = [(some[:, 0], some[:, 1]) for some in points if len(some)]
    if not columns:
        return Box(0j, 0j)
    xs, ys = zip(*columns, strict=True)
    low = complex(min(x.min() for x in xs), min(y.min() for y in ys))
    return Box(low, complex(max(x.max() for x in xs), max(y.max() for y in ys)))


def _on_page(scene: Scene, bounds: Box) -> Scene:
    """Moved so that the page begins at (0, 0), and has a margin."""
    low = complex(*(math.floor(round(at, 6)) for at in pair(bounds.low)))
    high = complex(*(math.ceil(round(at, 6)) for at in pair(bounds.high)))
    shift, size = MARGIN * (1 + 1j) - low, high - low + 2 * MARGIN * (1 + 1j)

    def moved(points: Floats) -> Floats:
        return as_pairs(as_complex(points) + shift)

    changes: dict[str, Any] = {}
    for name, shapes in scene.shapes().items():
        changes[name] = shapes._replace(paths=Paths(shapes.paths.start, moved(shapes.paths.points)))
    for name, texts in scene.texts().items():
        changes[name] = texts._replace(anchors=moved(texts.anchors))
    if paint := scene.result.graph.style.paint:
        canvas = Canvas()
        paint_area(canvas, rectangle(0j, size), paint, Look(), PAPER)
        changes["backdrop"] = canvas.shapes().plus(changes.get("backdrop", NO_SHAPES))
    return scene._replace(size=pair(size), plan=scene.plan._replace(shift=shift), **changes)
