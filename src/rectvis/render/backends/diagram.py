"""A scene as boxes and links again, for the formats that hold a graph and not just shapes."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.wording import counted
from rectvis.render.scene import Look, Scene, Texts
from rectvis.support.arrays import Flags, Floats
from rectvis.text.measure import spelt_out
from rectvis.verifier.stored import vertex_ids

log = logging.getLogger("rectvis")


class Label(NamedTuple):
    text: str
    centre: Floats
    look: Look


class Node(NamedTuple):
    box: Floats  #: lower left and upper right; of a polygon, those of a box inside it
    look: Look
    label: Label | None
    polygon: Floats | None

    @property
    def centre(self) -> Floats:
        return (self.box[0] + self.box[1]) / 2

    @property
    def size(self) -> Floats:
        return self.box[1] - self.box[0]

    @property
    def is_dot(self) -> bool:
        return 2 * self.look.radius >= self.size.max() - 1e-6

    @property
    def label_is_beside(self) -> bool:
        return self.label is not None and np.abs(self.label.centre - self.centre).max() > 1e-6


class Link(NamedTuple):
    source: int
    target: int
    line: Floats  #: it stops where an arrowhead begins
    tips: Floats  #: its two ends, arrowheads included
    arrows: Flags  #: at its source, at its target
    look: Look
    label: Label | None


def vertex_keys(graph: Graph) -> list[str]:
    """By vertex: a name that no other has, and that a file can hold."""
    return vertex_ids([spelt_out(name) for name in vertex_ids(graph.vertices)])


def nodes(scene: Scene, polygon_fate: str) -> list[Node]:
    """These formats have no polygons; `polygon_fate` tells the user what becomes of them."""
    labels, found, in_doubt = _by_item(scene.vertex_labels), [], False
    for vertex, box in enumerate(scene.cores):
        outline = scene.vertices.paths.path(vertex)
        polygon = outline if len(outline) > 2 else None
        if polygon is not None:
            kernel = _kernel(polygon)
            box = box if kernel is None else kernel
            in_doubt |= kernel is None
        found.append(Node(box, scene.vertices.looks.of(vertex), labels.get(vertex), polygon))
    if count := sum(node.polygon is not None for node in found):
        polygons = counted(count, "vertex is a polygon", "vertices are polygons")
        doubt = " Read back, the file may give another embedding; JSON holds it exactly."
        log.warning(f"{polygons}, which {polygon_fate}.{doubt if in_doubt else ''}")
    return found


def links(scene: Scene) -> Iterator[Link]:
    labels, edges = _by_item(scene.edge_labels), scene.edges
    for path, edge in enumerate(edges.items.tolist()):
        source, target = scene.graph.ends[edge].tolist()
        yield Link(
            source, target, edges.paths.path(path), scene.tips[path], scene.arrows[path],
            edges.looks.of(path), labels.get(edge),
        )  # fmt: skip


def _kernel(polygon: Floats) -> Floats | None:
    """The box from which all of a polygon can be seen: edges carried on to it cross nothing."""
    (x, y), (dx, dy) = polygon.T, (np.roll(polygon, -1, axis=0) - polygon).T
    box = np.array([[x[dy < 0].max(), y[dx > 0].max()], [x[dy > 0].min(), y[dx < 0].min()]])
    return box if (box[0] < box[1]).all() else None


def _by_item(texts: Texts) -> dict[int, Label]:
    return {
        item: Label(texts.strings[row], texts.anchors[row], texts.looks.of(row))
        for row, item in enumerate(texts.items.tolist())
    }
