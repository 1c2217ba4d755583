"""Sketches for tests, and what can be seen in them without the code that embeds them."""

import itertools
import math
from fractions import Fraction

import numpy as np

from rectvis.embed.sketch import embed_sketch
from rectvis.model.embedding import edge_ends, edge_of_dart, faces_of
from rectvis.model.graph import Graph
from rectvis.model.regions import regions_of
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import ints, starts_of


class Control(tuple):
    """A route point that is a control point of a curve."""


def sketched(places, edges, sizes=None):
    """`places` maps names to points, or lists them. An edge is two names, then its route."""
    places = places if isinstance(places, dict) else dict(enumerate(places))
    number = {name: place for place, name in enumerate(places)}
    points = [point for edge in edges for point in edge[2:]]
    sketch = Sketch(
        np.array(list(places.values()), float).reshape(-1, 2),
        np.array([(sizes or {}).get(name, (0, 0)) for name in places], float).reshape(-1, 2),
        starts_of([len(edge) - 2 for edge in edges]),
        np.array(points, float).reshape(-1, 2),
        np.array([isinstance(point, Control) for point in points], bool),
    )
    ends = ints([[number[edge[0]], number[edge[1]]] for edge in edges]).reshape(-1, 2)
    return Graph(list(places), ends, sketch=sketch)


def embedded(places, edges, sizes=None):
    graph = embed_sketch(sketched(places, edges, sizes))
    assert np.array_equal(edge_ends(graph.embedding), graph.ends)
    return graph


def on_circle(count):
    angles = 2 * math.pi * np.arange(count) / count
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).tolist()


def complete(count):
    return list(itertools.combinations(range(count), 2))


def clockwise_edges(embedding, vertex):
    """The edges round a vertex, from the lowest."""
    darts = [int(np.flatnonzero(embedding.origin == vertex)[0])]
    while embedding.next_around[darts[-1]] != darts[0]:
        darts.append(embedding.next_around[darts[-1]])
    return edge_of_dart(embedding)[darts].tolist()


def crossed_edges(embedding):
    """By edge: the edges that it crosses, in order."""
    edge = edge_of_dart(embedding)
    return [
        [edge[embedding.next_around[2 * piece]] for piece in range(first + 1, last)]
        for first, last in itertools.pairwise(embedding.first_piece)
    ]


def region_around(embedding, vertex):
    """The region that holds a vertex's component, or None for the unbounded one."""
    regions = regions_of(embedding, faces_of(embedding))
    region = regions.of_component[embedding.component[vertex]]
    return None if region == regions.unbounded else region


def crossed_by_brute_force(lines):
    """As `crossed_edges`, for polylines in general position, in rational arithmetic."""
    segments = [
        (edge, step, *(Fraction(value) for value in (*a, *b)))
        for edge, line in enumerate(lines)
        for step, (a, b) in enumerate(itertools.pairwise(line))
    ]
    found = [[] for _ in lines]
    for (e, i, ax, ay, bx, by), (f, j, cx, cy, dx, dy) in itertools.combinations(segments, 2):
        if turn := (bx - ax) * (dy - cy) - (by - ay) * (dx - cx):
            s = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / turn
            t = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / turn
            if 0 < s < 1 and 0 < t < 1:
                found[e].append((i + s, f))
                found[f].append((j + t, e))
    return [[other for _, other in sorted(along)] for along in found]
