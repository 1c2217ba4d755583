"""The rectangles of a drawing, and the nesting of its clusters, as the rules of structure need."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.model.structure import Structure
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Flags, Ints, Longs


def text_boxes(layout: Layout) -> Longs:
    """Those of edges' labels, then of side labels, then of the clusters' titles."""
    titles = layout.title_boxes[_titled(layout)]
    return np.vstack((layout.label_boxes, layout.side_labels[:, 2:], titles), dtype=np.int64)


def _titled(layout: Layout) -> Longs:
    return np.flatnonzero((layout.title_boxes[:, :2] != layout.title_boxes[:, 2:]).all(axis=1))


def text_name(graph: Graph, layout: Layout, structure: Structure, box: int) -> str:
    """Of one of `text_boxes`."""
    if box < len(layout.label_edges):
        return f"the label of {edge_name(graph, layout.label_edges[box])}"
    box -= len(layout.label_edges)
    if box < len(layout.side_labels):
        kind, owner = layout.side_labels[box, :2]
        name = vertex_name if kind == VERTEX_LABEL else edge_name
        return f"a side label of {name(graph, owner)}"
    cluster = _titled(layout)[box - len(layout.side_labels)]
    return f"the title of cluster {structure.clusters[cluster].id}"


def cluster_ends(graph: Graph, structure: Structure) -> Ints:
    """By edge, source then target: the cluster on whose border that end lies, or -1."""
    clusters = np.full(graph.ends.shape, -1, np.int32)
    for edge, (source, target) in structure.ends.items():
        clusters[edge] = source.cluster, target.cluster
    return clusters


def ancestry(structure: Structure, cluster: int) -> Iterator[int]:
    """A cluster and those round it, from the innermost out. Nothing for -1."""
    while cluster >= 0:
        yield cluster
        cluster = structure.clusters[cluster].parent


class Figures:
    """A drawing whose lines are known to be sound. Boxes are left, bottom, right, top."""

    def __init__(self, graph: Graph, layout: Layout, structure: Structure) -> None:
        self.graph, self.layout, self.structure = graph, layout, structure
        points, first = layout.outline_points.astype(np.int64), layout.outline_start[:-1]
        #: By vertex.
        self.boxes = np.hstack([f.reduceat(points, first) for f in (np.minimum, np.maximum)])
        self.cluster_boxes = layout.cluster_boxes.astype(np.int64)
        self.cluster_ends = cluster_ends(graph, structure)
        #: By edge.
        self.is_drawn = np.diff(layout.route_start) > 0

    @cached_property
    def home(self) -> Ints:
        """By vertex: the cluster that it is directly in, or -1."""
        home = np.full(len(self.boxes), -1, np.int32)
        for place, cluster in enumerate(self.structure.clusters):
            home[list(cluster.vertices)] = place
        return home

    @cached_property
    def _below(self) -> list[list[int]]:
        below: list[list[int]] = [[] for _ in self.structure.clusters]
        for cluster in range(len(below)):
            for outer in ancestry(self.structure, cluster):
                below[outer].append(cluster)
        return below

    def within(self, cluster: int) -> Flags:
        """By cluster, and last for none: whether it is this one or in it. All are in -1."""
        flags = np.full(len(self.structure.clusters) + 1, cluster < 0)
        if cluster >= 0:
            flags[self._below[cluster]] = True
        return flags

    def end_point(self, edge: int, end: int) -> list[int]:
        """`end` is 0 for the source and 1 for the target."""
        point: list[int] = self.layout.route_points[
            self.layout.route_start[edge + end] - end
        ].tolist()
        return point

    def cluster_name(self, cluster: int) -> str:
        return f"cluster {self.structure.clusters[cluster].id}"
