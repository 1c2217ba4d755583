"""A scaffold in the embedding that the input has. Borders are drawn into its sketch."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.embedding import Embedding, edge_of_dart, faces_of
from rectvis.model.graph import Graph
from rectvis.model.regions import restrict
from rectvis.model.sketch import Sketch
from rectvis.model.structure import ANYWHERE, Structure
from rectvis.model.style import PLAIN
from rectvis.support.arrays import Flags, Floats, FloatTable, ints, starts_of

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
    is_loose = _loose(graph, structure)
    members = [set(cluster.vertices) for cluster in structure.clusters]
    for number, cluster in reversed(list(enumerate(structure.clusters))):
        own = sorted(members[number])
        if cluster.parent >= 0:
            members[cluster.parent].update(own)
        within = [other for other in places if members[other] <= members[number]]
        options = [] if cluster.box is None else [np.reshape(cluster.box, (2, 2))]
        own = [vertex for vertex in own if not is_loose[vertex]]
        shown = own if own or within else list(cluster.vertices)
        centres, reach = sketch.centres[shown], sketch.sizes[shown] / 2
        points = np.vstack([centres - reach, centres + reach, *(places[c] for c in within)])
        options.append(np.array([points.min(axis=0) - margin, points.max(axis=0) + margin]))
        for box in options:
            holds = np.flatnonzero(_inside(sketch.centres, box) & ~is_loose).tolist() == own
            if holds and all(
                _inside(other_box, box).all() if other in within else _apart(other_box, box)
                for other, other_box in places.items()
            ):
                places[number] = box
                break
    return places


def _loose(graph: Graph, structure: Structure) -> Flags:
    """By vertex: whether it only stands for its cluster, so that its place means nothing."""
    is_loose = np.zeros(len(graph.vertices), np.bool_)
    members = (vertex for cluster in structure.clusters for vertex in cluster.vertices)
    is_loose[[v for v in members if graph.vertex_styles.get(v, PLAIN).invisible]] = True
    for edge, ends in enumerate(graph.ends.tolist()):
        for vertex, end in zip(ends, structure.ends.get(edge, (ANYWHERE,) * 2), strict=True):
            is_loose[vertex] &= end.cluster >= 0 or graph.edge_styles.get(edge, PLAIN).invisible
    return is_loose


def _inside(points: FloatTable, box: FloatTable) -> Flags:
    return ((points > box[0]) & (points < box[1])).all(axis=1)


def _apart(one: FloatTable, other: FloatTable) -> bool:
    return bool(((one[0] > other[1]) | (other[0] > one[1])).any())


def with_borders(scaffold: Scaffold, places: list[Floats]) -> Graph:
    """The sketch and the embedding of the scaffold's drawn edges and borders."""
    from rectvis.embed.sketch import embed_sketch

    graph, sketch = scaffold.graph, scaffold.graph.sketch
    assert sketch is not None
    centres, sizes = np.zeros((2, len(scaffold.home), 2))
    centres[: scaffold.first_corner], sizes[: scaffold.first_corner] = sketch.centres, sketch.sizes
    routes = np.split(sketch.route_points, sketch.route_start[1:-1])[: len(graph.ends)]
    controls = np.split(sketch.is_control, sketch.route_start[1:-1])[: len(graph.ends)]
    for cluster, ((left, bottom), (right, top)) in enumerate(places):
        ring = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        ring = np.roll(ring, scaffold.border_starts(cluster), axis=0)
        centres[scaffold.first_corner + cluster] = ring[0]
        routes.append(np.vstack([ring, ring[:1]]))
        controls.append(np.zeros(5, np.bool_))
    for turn, vertex in enumerate(np.flatnonzero(_loose(graph, scaffold.structure))):
        (left, bottom), (right, top) = places[scaffold.home[vertex]]
        inset = _MARGIN / 4 * min(right - left, top - bottom)
        centres[vertex] = left + inset, bottom + (top - bottom) / (turn + 3)
        sizes[vertex] = 0
    for half, cluster in scaffold.stops.items():
        edge, step = half >> 1, 1 if half & 1 else -1
        terminal, box = scaffold.ends[edge][half & 1], places[cluster]
        arrives = scaffold.home[terminal] == cluster
        far, near = sketch.centres[graph.ends[edge][::step]]
        points = routes[edge][::step][~controls[edge][::step]]
        path = _across(np.vstack([far, points, near]), box, arrives)
        centres[terminal], routes[edge] = path[-1], path[1:][::step]
        controls[edge] = np.zeros(len(routes[edge]), np.bool_)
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


def encloses(scaffold: Scaffold, embedding: Embedding) -> bool:
    """Whether each border has its own members inside, however an untidy sketch was read."""
    clusters, first_border = scaffold.structure.clusters, scaffold.first_border
    crossed = (edge_of_dart(embedding)[embedding.next_around] - first_border).tolist()
    regions: list[int] = []
    for edge, (first, stop) in enumerate(pairwise(embedding.first_piece.tolist())):
        region = scaffold.home[scaffold.ends[edge][0]]
        for piece in range(first, stop):
            if edge < first_border and piece > first and (cluster := crossed[2 * piece]) >= 0:
                region = clusters[cluster].parent if region == cluster else cluster
            regions += region, region if edge < first_border else edge - first_border
        if region != scaffold.home[scaffold.ends[edge][1]]:
            return False
    left, faces = ints([*regions, -1]), faces_of(embedding)  # The last is for no dart.
    around = left[embedding.outer]
    lone = np.flatnonzero(embedding.outer[embedding.component[: len(scaffold.home)]] < 0)
    around[embedding.component[lone]] = ints(scaffold.home)[lone]
    same_faces = np.array_equal(left[:-1], left[faces.dart[faces.of_dart]])
    return same_faces and np.array_equal(around, left[embedding.host])


def keeps_embedding(scaffold: Scaffold, embedding: Embedding) -> bool:
    """Whether an untidy sketch was read alike with borders and without."""
    given = scaffold.graph.embedding
    if given is None:
        return True
    is_drawn = ints(scaffold.kind) == DRAWN
    is_drawn[[half >> 1 for half in scaffold.stops]] = False
    one, other = (
        restrict(some, is_drawn[: some.edge_count], all_vertices=True).embedding.next_around
        for some in (embedding, given)
    )
    return np.array_equal(one, other)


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
