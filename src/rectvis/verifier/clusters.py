"""Check the rectangles of clusters against all else, in time clusters times drawing."""

from __future__ import annotations

import numpy as np

from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Flags, Ints, Longs, owners
from rectvis.verifier.figures import Figures, ancestry, text_boxes, text_name
from rectvis.verifier.report import forbid, require


def require_clusters(figures: Figures) -> None:
    graph, layout = figures.graph, figures.layout
    members = [vertex for cluster in figures.structure.clusters for vertex in cluster.vertices]
    forbid(
        np.bincount(np.array(members, np.int64)) > 1,
        lambda v: f"vertex {vertex_name(graph, v)} is listed in clusters more than once",
    )
    forbid(
        (figures.cluster_boxes[:, 2:] <= figures.cluster_boxes[:, :2]).any(axis=1),
        lambda c: f"{figures.cluster_name(c)} has no area",
    )
    edge = owners(layout.route_start)
    begins = np.flatnonzero(edge[:-1] == edge[1:])
    start, end = layout.route_points[begins], layout.route_points[begins + 1]
    segments = np.hstack((np.minimum(start, end), np.maximum(start, end)), dtype=np.int64)
    edge, texts = edge[begins], text_boxes(layout)
    for cluster in range(len(figures.cluster_boxes)):
        _require_contents(figures, cluster)
        _require_clear_border(figures, cluster, segments, edge)
        _require_clear_text(figures, cluster, texts)
    for stopped, which in np.argwhere(figures.cluster_ends >= 0).tolist():
        if figures.is_drawn[stopped]:
            own = segments[np.searchsorted(edge, stopped) : np.searchsorted(edge, stopped, "right")]
            _require_stop(figures, stopped, which, own)


def _inside(boxes: Longs, box: Longs, margin: int) -> Flags:
    """Whether each box lies in `box`, at least `margin` from its border."""
    low, high = box[:2] + margin, box[2:] - margin
    return np.all((boxes[:, :2] >= low) & (boxes[:, 2:] <= high), axis=1)


def _apart(boxes: Longs, box: Longs, margin: int) -> Flags:
    """Whether each box lies outside `box`, at least `margin` from its border."""
    return np.any((boxes[:, 2:] <= box[:2] - margin) | (boxes[:, :2] >= box[2:] + margin), axis=1)


def _require_contents(figures: Figures, cluster: int) -> None:
    graph, name = figures.graph, figures.cluster_name(cluster)
    box, within = figures.cluster_boxes[cluster], figures.within(cluster)
    held = within[figures.home]
    forbid(
        held & ~_inside(figures.boxes, box, 1),
        lambda v: f"vertex {vertex_name(graph, v)} is not strictly inside {name}",
    )
    forbid(
        ~held & ~_apart(figures.boxes, box, 1),
        lambda v: f"{name} reaches vertex {vertex_name(graph, v)}, which is not its member",
    )
    unrelated = np.ones(len(figures.cluster_boxes), np.bool_)
    unrelated[list(ancestry(figures.structure, cluster))] = False
    forbid(
        unrelated & within[:-1] & ~_inside(figures.cluster_boxes, box, 1),
        lambda c: f"{figures.cluster_name(c)} is not strictly inside {name}",
    )
    forbid(
        unrelated & ~within[:-1] & ~_apart(figures.cluster_boxes, box, 1),
        lambda c: f"{name} reaches {figures.cluster_name(c)}, but neither is in the other",
    )


def _require_clear_border(figures: Figures, cluster: int, segments: Longs, edge: Ints) -> None:
    """An edge meets a border at a right angle and away from its corners, or not at all."""
    box = figures.cluster_boxes[cluster]
    low, high = segments[:, :2], segments[:, 2:]
    in_line = ((low == high) & ((low == box[:2]) | (low == box[2:]))).any(axis=1)
    forbid(
        in_line & ~_apart(segments, box, 1),
        lambda s: (
            f"edge {edge_name(figures.graph, edge[s])} runs along the border of "
            f"{figures.cluster_name(cluster)}"
        ),
    )


def _require_clear_text(figures: Figures, cluster: int, texts: Longs) -> None:
    """Text may touch a border. A title is in its own cluster, and in none of those in that."""
    box, name = figures.cluster_boxes[cluster], figures.cluster_name(cluster)
    forbid(
        ~_inside(texts, box, 0) & ~_apart(texts, box, 0),
        lambda t: (
            f"{text_name(figures.graph, figures.layout, figures.structure, t)} overlaps "
            f"the border of {name}"
        ),
    )
    titles = figures.layout.title_boxes.astype(np.int64)
    if len(titles):
        forbid(
            (titles[:, :2] != titles[:, 2:]).all(axis=1)
            & (_inside(titles, box, 0) != figures.within(cluster)[:-1]),
            lambda c: f"the title of {figures.cluster_name(c)} is on the wrong side of {name}",
        )


def _require_stop(figures: Figures, edge: int, end: int, segments: Longs) -> None:
    """The edge keeps to the side of the border on which its other end is."""
    graph, cluster = figures.graph, figures.cluster_ends[edge, end]
    box, name = figures.cluster_boxes[cluster], figures.cluster_name(cluster)
    subject, vertex = f"edge {edge_name(graph, edge)}", graph.ends[edge, end]
    require(
        cluster in ancestry(figures.structure, figures.home[vertex]),
        f"{subject} ends on {name}, which does not hold {vertex_name(graph, vertex)}",
    )
    point = np.array([figures.end_point(edge, end) * 2])
    require(
        _inside(point, box, 0) & ~_inside(point, box, 1),
        f"{subject} does not end on the border of {name}",
    )
    require(
        _inside(segments, box, 0).all() or _apart(segments, box, 0).all(),
        f"{subject} crosses the border of {name}, on which it should stop",
    )
