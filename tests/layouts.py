"""Checks that a layout draws its embedding and leaves the room that was asked for."""

import random
from itertools import pairwise

import numpy as np
import shapely

from rectvis.model.layout import Demands
from rectvis.model.result import Result
from rectvis.shape.overload import overload_witness
from rectvis.support.arrays import ints
from rectvis.verifier import verify_result


def random_demands(seed, embedding):
    rng = random.Random(seed)
    boxes = [(rng.randint(2, 9), rng.randint(2, 5)) for _ in range(embedding.vertex_count)]
    labels = [
        (rng.randint(1, 6), rng.randint(1, 3)) if rng.random() < 0.4 else (0, 0)
        for _ in range(embedding.edge_count)
    ]
    return Demands(ints(boxes).reshape(-1, 2), ints(labels).reshape(-1, 2))


def outlines(layout):
    return [shapely.Polygon(layout.outline_points[a:b]) for a, b in pairwise(layout.outline_start)]


def routes(layout):
    return [shapely.LineString(layout.route_points[a:b]) for a, b in pairwise(layout.route_start)]


def holds(outline, width, height):
    """Whether a rectangle of this size fits in a polygon."""
    xs, ys = (set(values) for values in outline.exterior.xy)
    return any(outline.covers(shapely.box(x, y, x + width, y + height)) for x in xs for y in ys)


def assert_demands_met(layout, demands):
    """Boxes fit, and each label has its size, lies along its own edge and touches nothing else."""
    polygons, lines = outlines(layout), routes(layout)
    assert all(holds(polygon, *size) for polygon, size in zip(polygons, demands.boxes, strict=True))
    assert layout.label_edges.tolist() == np.flatnonzero(demands.labels.any(axis=1)).tolist()
    sizes = layout.label_boxes[:, 2:] - layout.label_boxes[:, :2]
    assert sizes.tolist() == demands.labels[layout.label_edges].tolist()
    labels = [shapely.box(*box) for box in layout.label_boxes]
    for at, (edge, label) in enumerate(zip(layout.label_edges, labels, strict=True)):
        assert label.touches(lines[edge])
        others = polygons + lines[:edge] + lines[edge + 1 :] + labels[:at]
        assert not shapely.intersects(label, others).any()


def assert_draws(graph, shape, layout):
    """The verifier accepts the layout, which has the shape's bends and reflex corners."""
    embedding = graph.embedding
    bends, reflex = np.abs(shape.bends).sum(), np.maximum(-shape.corners, 0)
    sides = 4 + 2 * np.bincount(embedding.origin, reflex, embedding.node_count)
    assert layout.bend_count == bends
    assert np.diff(layout.outline_start).tolist() == sides[: embedding.vertex_count].tolist()
    relaxed = "bends" if bends else "polygons" if reflex.any() else None
    result = Result(
        graph, not relaxed, engine="flow", embedding=embedding, crossings=embedding.crossing_count,
        layout=layout, relaxed=relaxed, witness=relaxed and overload_witness(graph, embedding),
    )  # fmt: skip
    report = verify_result(result, graph)
    assert report, str(report)
