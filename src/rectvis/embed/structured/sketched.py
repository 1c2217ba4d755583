"""A scaffold in the embedding that the input has. Borders are drawn into its sketch."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.graph import Graph
from rectvis.model.regions import restrict
from rectvis.model.sketch import Sketch
from rectvis.model.structure import Structure
from rectvis.support.arrays import Floats, FloatTable, ints, starts_of

_MARGIN = 0.004
"""Round the members of a cluster whose place the sketch does not give, as a share of its size."""


def cluster_places(graph: Graph, structure: Structure) -> dict[int, Floats]:
    """By cluster that can have one: a rectangle in the sketch with its members and nothing else.

    Its rows are the lower left and the upper right corner.
    """
    sketch, places = graph.sketch, dict[int, Floats]()
    if sketch is None or not structure.clusters:
        return places
    margin = _MARGIN * np.ptp(sketch.centres, axis=0).max()
    members = [set(cluster.vertices) for cluster in structure.clusters]
    for number, cluster in reversed(list(enumerate(structure.clusters))):
        own = sorted(members[number])
        if cluster.parent >= 0:
            members[cluster.parent].update(own)
        within = [other for other in places if members[other] <= members[number]]
        centres, reach = sketch.centres[own], sketch.sizes[own] / 2
        options = [] if cluster.box is None else [np.reshape(cluster.box, (2, 2))]
        for points in np.vstack([centres - reach, centres + reach]), centres:
            points = np.vstack([points, *(places[other] for other in within)])
            options.append(np.array([points.min(axis=0) - margin, points.max(axis=0) + margin]))
        for box in options:
            holds = np.flatnonzero(_inside(sketch.centres, box)).tolist() == own
            if holds and all(
                _inside(other_box, box).all() if other in within else _apart(other_box, box)
                for other, other_box in places.items()
            ):
                places[number] = box
                break
    return places


def _inside(points: FloatTable, box: FloatTable) -> np.ndarray:
    return ((points > box[0]) & (points < box[1])).all(axis=1)


def _apart(one: FloatTable, other: FloatTable) -> bool:
    return bool(((one[0] > other[1]) | (other[0] > one[1])).any())


def with_borders(scaffold: Scaffold, places: list[Floats]) -> Graph:
    """The sketch and the embedding of the scaffold's drawn edges and borders."""
    from rectvis.embed.sketch import embed_sketch

    graph, sketch = scaffold.graph, scaffold.graph.sketch
    assert sketch is not None
    centres = np.zeros((len(scaffold.home), 2))
    centres[: scaffold.first_corner] = sketch.centres
    routes = np.split(sketch.route_points, sketch.route_start[1:-1])[: len(graph.ends)]
    controls = np.split(sketch.is_control, sketch.route_start[1:-1])[: len(graph.ends)]
    for cluster, ((left, bottom), (right, top)) in enumerate(places):
        ring = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        ring = np.roll(ring, int(scaffold.title_is_below(cluster)), axis=0)
        centres[scaffold.first_corner + cluster] = ring[0]
        routes.append(np.vstack([ring, ring[:1]]))
        controls.append(np.zeros(5, np.bool_))
    for half, cluster in scaffold.stops.items():
        edge, step = half >> 1, 1 if half & 1 else -1
        terminal, box = scaffold.ends[edge][half & 1], places[cluster]
        arrives = scaffold.home[terminal] == cluster
        far, near = sketch.centres[graph.ends[edge][::step]]
        points = routes[edge][::step][~controls[edge][::step]]
        path = _across(np.vstack([far, points, near]), box, arrives)
        centres[terminal], routes[edge] = path[-1], path[1:][::step]
        controls[edge] = np.zeros(len(routes[edge]), np.bool_)
    sizes = np.zeros_like(centres)
    sizes[: scaffold.first_corner] = sketch.sizes
    starts = starts_of([len(route) for route in routes])
    whole = Sketch(centres, sizes, starts, np.vstack(routes), np.concatenate(controls))
    ends = ints(scaffold.ends[: len(routes)])
    return embed_sketch(Graph(range(len(centres)), ends, name=graph.name, sketch=whole))


def _across(path: FloatTable, box: FloatTable, inwards: bool) -> FloatTable:
    """A path as far as the border of a box, and a little beyond."""
    beyond = _MARGIN / 2 * (box[1] - box[0]).min() * np.array([[1], [-1]])
    target = box + (beyond if inwards else -beyond)
    crossed = np.flatnonzero(_inside(path, target) == inwards)
    if not len(crossed):  # It ends short of the border, so it goes on to the nearest side.
        last = path[-1].clip(*target)
        side, axis = divmod(int(np.abs(target - last).argmin()), 2)
        last[axis] = target[side, axis]
        return np.vstack([path[:-1], last])
    before, after = path[max(crossed[0], 1) - 1 :][:2]
    with np.errstate(divide="ignore", invalid="ignore"):
        times = np.sort(np.nan_to_num((target - before) / (after - before)), axis=0)
    share = times[0].max() if inwards else times[1].min()
    return np.vstack([path[: max(crossed[0], 1)], before + share * (after - before)])


def astray(scaffold: Scaffold, embedding: Embedding) -> list[int]:
    """The halves that do not end just across their border, or cross it more than once."""
    crossed = edge_of_dart(embedding)[embedding.next_around]
    lost = []
    for half, cluster in scaffold.stops.items():
        first, stop = 2 * embedding.first_piece[half >> 1 :][:2]
        is_border = (crossed[first + 2 : stop : 2] == scaffold.first_border + cluster).tolist()
        if sum(is_border) != 1 or not is_border[-(half & 1)]:
            lost.append(half)
    return lost


def keeps_embedding(scaffold: Scaffold, embedding: Embedding) -> bool:
    """Whether an untidy sketch was read alike with borders and without."""
    given = scaffold.graph.embedding
    if scaffold.stops or given is None:
        return True
    is_drawn = ints(scaffold.kind[: embedding.edge_count]) == DRAWN
    bare = restrict(embedding, is_drawn, all_vertices=True).embedding
    return np.array_equal(bare.next_around, given.next_around)


def among(structure: Structure, kept: list[int], lost_ends: list[int]) -> Structure:
    """With only these clusters, and without the clusters at these halves of edges."""
    place, heir = {old: new for new, old in enumerate(kept)}, {-1: -1}
    members: dict[int, list[int]] = {}
    for old, cluster in enumerate(structure.clusters):
        heir[old] = place.get(old, heir[cluster.parent])
        members.setdefault(heir[old], []).extend(cluster.vertices)
    clusters = [
        structure.clusters[old]._replace(
            parent=heir[structure.clusters[old].parent], vertices=tuple(sorted(members[new]))
        )
        for old, new in place.items()
    ]
    ends = {}
    for edge, pair in structure.ends.items():
        source, target = (
            end._replace(cluster=-1 if 2 * edge + at in lost_ends else place.get(end.cluster, -1))
            for at, end in enumerate(pair)
        )
        ends[edge] = source, target
    rows = tuple(row._replace(cluster=heir[row.cluster]) for row in structure.rows)
    return replace(structure, clusters=tuple(clusters), rows=rows, ends=ends)
