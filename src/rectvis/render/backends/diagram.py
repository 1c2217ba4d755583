"""A scene as nodes and links again, for the formats that hold a graph and not just shapes."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL
from rectvis.model.stored import vertex_ids
from rectvis.model.structure import ANYWHERE, Cluster, End
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import counted
from rectvis.render.lettering import CLUSTER_TITLE, GRAPH_TITLE, MAIN_LABEL, NAME_BESIDE
from rectvis.render.looks import text_look
from rectvis.render.paths import as_complex, as_pairs
from rectvis.render.scene import Look, Scene
from rectvis.support.arrays import Floats
from rectvis.support.curves import Box
from rectvis.text.labels import EDGE_FONT_SIZE, TITLE_FONT_SIZE, vertex_texts
from rectvis.text.lines import printable, spelt_out

log = logging.getLogger("rectvis")


class PlacedLabel(NamedTuple):
    text: str
    style: Style  #: it has the font, and the rich label if there is one
    look: Look
    box: Box | None  #: None inside a node


class PlacedVertex(NamedTuple):
    style: Style
    box: Box  #: of a polygon, a box inside it
    look: Look
    label: PlacedLabel | None
    outside_label: PlacedLabel | None
    polygon: list[complex] | None

    @property
    def is_dot(self) -> bool:
        return 2 * self.look.radius >= max(self.box.size.real, self.box.size.imag) - 1e-6


class PlacedEdge(NamedTuple):
    source: int
    target: int
    ends: tuple[End, End]
    style: Style
    line: list[complex]  #: it stops where an arrowhead begins. Empty if it is hidden
    tips: list[complex]  #: its two ends, arrowheads included
    look: Look
    labels: dict[int, PlacedLabel]  #: by kind

    @property
    def arrows(self) -> list[bool]:
        """At its source, and at its target."""
        ends = zip(self.tips, self.line[:1] + self.line[-1:], strict=True)
        return [abs(tip - end) > 1e-6 for tip, end in ends] or [False, False]


class PlacedCluster(NamedTuple):
    cluster: Cluster
    box: Box
    look: Look
    title: PlacedLabel | None
    inner: list[int]  #: the groups directly in it


def vertex_keys(graph: Graph) -> list[str]:
    """By vertex: a name that no other has, and that a file can hold."""
    return vertex_ids([spelt_out(name) for name in vertex_ids(graph.vertices)])


def nodes(scene: Scene, polygon_fate: str) -> list[PlacedVertex]:
    """These formats have no polygons; `polygon_fate` tells the user what becomes of them."""
    plan, graph, found, in_doubt = scene.plan, scene.result.graph, [], False
    texts = vertex_texts(graph)
    for vertex, box in enumerate(plan.cores):
        style, look = graph.vertex_styles.get(vertex, PLAIN), plan.vertex_looks.of(vertex)
        outline, polygon = plan.outlines.path(vertex), None
        if len(outline) > 2:
            kernel, polygon = _kernel(outline), _on_page(scene, outline)
            box = box if kernel is None else kernel
            in_doubt |= kernel is None
        label = None
        if scene.result.labels and (texts[vertex] or style.rich_label):
            label = PlacedLabel(texts[vertex], style, look, _spot(scene, NAME_BESIDE, vertex))
        beside = _label(scene, VERTEX_LABEL, vertex, style.outside_label)
        found.append(PlacedVertex(style, Box(*_on_page(scene, box)), look, label, beside, polygon))
    if count := sum(node.polygon is not None for node in found):
        polygons = counted(count, "vertex is a polygon", "vertices are polygons")
        doubt = " Read back, the file may give another embedding; JSON holds it exactly."
        log.warning(f"{polygons}, which {polygon_fate}.{doubt if in_doubt else ''}")
    return found


def links(scene: Scene) -> Iterator[PlacedEdge]:
    """The edges that are drawn or hidden, in order."""
    result, wires = scene.result, scene.plan.wires
    paths = {edge: path for path, edge in enumerate(wires.edges.tolist())}
    for edge in sorted([*paths, *(result.layout.hidden.tolist() if result.layout else ())]):
        source, target = result.graph.ends[edge].tolist()
        style = result.graph.edge_styles.get(edge, PLAIN)
        ends = result.structure.ends.get(edge, (ANYWHERE, ANYWHERE))
        if (path := paths.get(edge)) is None:
            yield PlacedEdge(source, target, ends, style, [], [], wires.looks.table[0], {})
            continue
        look = wires.looks.of(path)
        labels = {
            MAIN_LABEL: _label(scene, MAIN_LABEL, edge, style, look),
            SOURCE_LABEL: _label(scene, SOURCE_LABEL, edge, style.source_label),
            TARGET_LABEL: _label(scene, TARGET_LABEL, edge, style.target_label),
            EDGE_LABEL: _label(scene, EDGE_LABEL, edge, style.outside_label),
        }
        line, tips = _on_page(scene, wires.lines.path(path)), _on_page(scene, wires.tips[path])
        shown = {kind: label for kind, label in labels.items() if label}
        yield PlacedEdge(source, target, ends, style, line, tips, look, shown)


def groups(scene: Scene) -> list[PlacedCluster]:
    plan, found = scene.plan, []
    rows = zip(
        scene.result.structure.clusters, plan.cluster_boxes, plan.cluster_looks, strict=False
    )
    for item, (cluster, box, look) in enumerate(rows):
        title = _label(scene, CLUSTER_TITLE, item, cluster.style, look)
        found.append(PlacedCluster(cluster, Box(*_on_page(scene, as_pairs(box))), look, title, []))
        if cluster.parent >= 0:
            found[cluster.parent].inner.append(item)
    return found


def title_of(scene: Scene) -> PlacedLabel | None:
    style = scene.result.graph.style
    return _label(scene, GRAPH_TITLE, 0, style, text_look(style, scene.background, TITLE_FONT_SIZE))


def _label(
    scene: Scene, kind: int, owner: int, style: Style | None, look: Look | None = None
) -> PlacedLabel | None:
    if style is None or (box := _spot(scene, kind, owner)) is None:
        return None
    look = look or text_look(style, scene.background, EDGE_FONT_SIZE)
    return PlacedLabel(printable(style.label or "").strip(), style, look, box)


def _spot(scene: Scene, kind: int, owner: int) -> Box | None:
    box = scene.plan.spots.get((kind, owner))
    return box and Box(box.low + scene.plan.shift, box.high + scene.plan.shift)


def _on_page(scene: Scene, points: Floats) -> list[complex]:
    return (as_complex(points) + scene.plan.shift).tolist()


def _kernel(polygon: Floats) -> Floats | None:
    """The box from which all of a polygon can be seen: edges carried on to it cross nothing."""
    (x, y), (dx, dy) = polygon.T, (np.roll(polygon, -1, axis=0) - polygon).T
    box = np.array([[x[dy < 0].max(), y[dx > 0].max()], [x[dy > 0].min(), y[dx < 0].min()]])
    return box if (box[0] < box[1]).all() else None
