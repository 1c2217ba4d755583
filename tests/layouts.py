"""Checks that a layout draws its embedding and leaves the room that was asked for."""

import random
from itertools import pairwise

import numpy as np
import shapely

from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, Demands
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
    plain = Demands(ints(boxes).reshape(-1, 2), ints(labels).reshape(-1, 2))
    if seed % 2:
        return plain
    side_labels = [
        (kind, owner, rng.randint(1, 5), rng.randint(1, 2))
        for kind in (SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, EDGE_LABEL)
        for owner in range(len(boxes if kind == VERTEX_LABEL else labels))
        if rng.random() < 0.3
    ]
    arrows = [(rng.randint(0, 3), rng.randint(0, 3)) for _ in labels]
    return plain._replace(
        side_labels=ints(side_labels).reshape(-1, 4), arrows=ints(arrows).reshape(-1, 2)
    )


def outlines(layout):
    return [shapely.Polygon(layout.outline_points[a:b]) for a, b in pairwise(layout.outline_start)]


def routes(layout):
    return [shapely.LineString(layout.route_points[a:b]) for a, b in pairwise(layout.route_start)]


def holds(outline, width, height):
    """Whether a rectangle of this size fits in a polygon."""
    xs, ys = (set(values) for values in outline.exterior.xy)
    return any(outline.covers(shapely.box(x, y, x + width, y + height)) for x in xs for y in ys)


def assert_demands_met(layout, demands):
    """Boxes and arrowheads fit. Each label has its size, is at its owner and touches no other."""
    polygons, lines = outlines(layout), routes(layout)
    assert all(holds(polygon, *size) for polygon, size in zip(polygons, demands.boxes, strict=True))
    assert layout.label_edges.tolist() == np.flatnonzero(demands.labels.any(axis=1)).tolist()
    main = np.full(len(layout.label_edges), EDGE_LABEL), layout.label_edges
    rows = np.vstack([np.column_stack([*main, layout.label_boxes]), layout.side_labels])
    asked = np.vstack([np.column_stack([*main, demands.labels[main[1]]]), demands.side_labels])
    given = np.column_stack([rows[:, :2], rows[:, 4:] - rows[:, 2:4]])
    assert sorted(given.tolist()) == sorted(asked.tolist())

    labels, heads = shapely.box(*rows[:, 2:].T).tolist(), arrowheads(lines, demands)
    for at, (kind, owner) in enumerate(rows[:, :2]):
        label, own = labels[at], (polygons if kind == VERTEX_LABEL else lines)[owner]
        others = [other for other in polygons + lines if other is not own]
        assert not shapely.intersects(label, others).any()
        for other in labels[:at]:  # Two may touch across their edge.
            assert label.disjoint(other) or shapely.covers(lines, label & other).any()
        assert not (shapely.length(shapely.intersection(label, heads)) > 0).any()
        if kind == VERTEX_LABEL:
            assert label.distance(own) < 3.2 and not label.overlaps(own)
            continue
        assert label.touches(own)
        if kind != EDGE_LABEL:
            end = int(kind == TARGET_LABEL)
            assert label.distance(shapely.Point(own.coords[-end])) == max(
                demands.arrows[owner, end], 1
            )


def arrowheads(lines, demands):
    """Asserts that each lies on a straight part of its edge that nothing crosses."""
    heads = []
    for line, lengths in zip(lines, demands.arrows, strict=False):
        assert line.length >= lengths.sum()
        for points, length in zip((line.coords[:], line.coords[::-1]), lengths, strict=True):
            run = shapely.LineString(points[:2])
            assert run.length >= length
            if length:
                heads.append(shapely.LineString([points[0], run.interpolate(length)]))
                assert not shapely.crosses(heads[-1], lines).any()
    return heads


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
