"""A `Sketch` as JSON. An embedding alone does not say where the borders of clusters run."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from rectvis.formats.builder import coordinate
from rectvis.formats.embedding.looks import refuse, require_keys
from rectvis.formats.json_text import JsonObject
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import starts_of

_CURVE = 6
"""The numbers in a step of a route that has two control points before its end."""


def written_sketch(sketch: Sketch) -> JsonObject:
    points, routes = sketch.route_points.tolist(), []
    for start, end in pairwise(sketch.route_start.tolist()):
        steps: list[list[float]] = []
        for place in range(start, end):
            if place > start and sketch.is_control[place - 1]:
                steps[-1] += points[place]
            else:
                steps.append(points[place])
        routes.append(steps)
    return {"vertices": np.hstack([sketch.centres, sketch.sizes]).tolist(), "routes": routes}


def read_sketch(item: Any, vertex_count: int, edge_count: int) -> Sketch:
    require_keys(item, ("vertices", "routes"), '"sketch"')
    boxes = np.zeros((vertex_count, 4))
    for vertex, (box, what) in enumerate(_items(item, "vertices", vertex_count)):
        boxes[vertex] = _numbers(box, (4,), what, "[x, y, width, height]")
        if boxes[vertex, 2:].min() < 0:
            refuse(box, what, "a box with no negative size")
    numbers: list[float] = []
    is_control: list[bool] = []
    lengths = []
    for route, what in _items(item, "routes", edge_count):
        before = len(is_control)
        for step in route if isinstance(route, list) else refuse(route, what, "a list"):
            counts = (2, _CURVE) if len(is_control) > before else (2,)
            numbers += _numbers(step, counts, f"a step of {what}", "[x, y], or a curve after one")
            is_control += [True, True, False] if len(step) == _CURVE else [False]
        lengths.append(len(is_control) - before)
    centres, sizes = boxes[:, :2].copy(), boxes[:, 2:].copy()
    points = np.array(numbers, float).reshape(-1, 2)
    return Sketch(centres, sizes, starts_of(lengths), points, np.array(is_control, np.bool_))


def read_cluster_box(value: Any, what: str) -> tuple[float, float, float, float]:
    wanted = "[left, bottom, right, top]"
    left, bottom, right, top = _numbers(value, (4,), what, wanted)
    if left > right or bottom > top:
        refuse(value, what, wanted)
    return left, bottom, right, top


def _items(sketch: JsonObject, key: str, count: int) -> list[tuple[Any, str]]:
    """Each with what messages call it."""
    items, what = sketch.get(key), f'"{key}" of "sketch"'
    if not isinstance(items, list) or len(items) != count:
        refuse(items, what, f"a list of {count} item(s)")
    return [(item, f"item {number} of {what}") for number, item in enumerate(items, 1)]


def _numbers(value: Any, counts: tuple[int, ...], what: str, wanted: str) -> list[float]:
    if not isinstance(value, list) or len(value) not in counts:
        refuse(value, what, wanted)
    if not {int, float}.issuperset(map(type, value)):
        refuse(value, what, wanted)
    return [coordinate(number, what) for number in value]
