"""Find the outer face of each component, and the face that holds it."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from rectvis.embed.sketch.arrangement import Arrangement, Links
from rectvis.embed.sketch.gates import Gates
from rectvis.embed.sketch.grid import cross
from rectvis.embed.sketch.index import Segments, proposals
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.regions import Regions, rooted
from rectvis.support.arrays import Ints, Longs, ints, next_in_group
from rectvis.support.groups import connected_groups


def nest(
    embedding: Embedding,
    outwards: Ints,
    arrangement: Arrangement,
    links: Links,
    gates: Gates,
    rims: Ints,
) -> Embedding:
    """Faces are one region if they meet on a rim, or see each other straight down."""
    spot = np.append(gates.spot, arrangement.spot_of_vertex)[rims]
    if len(embedding.outer) == 1 and len(outwards):
        on_lowest = rims[(spot == arrangement.points[1].argmin()) & (rims < len(outwards))]
        return embedding._replace(outer=outwards[on_lowest[:1]])

    # By item of a rim: the faces before and after it. A vertex stands for the area that it sits in.
    faces = faces_of(embedding)
    areas = len(faces.dart) + np.arange(embedding.vertex_count)
    unbounded = len(faces.dart) + len(areas)
    before = np.append(faces.of_dart[outwards], areas)
    after = np.append(faces.of_dart[outwards ^ 1], areas)
    on_rims = after[rims], before[rims[next_in_group(spot)]]

    lowest = _lowest_spots(arrangement.points, links)
    segments = Segments.between(arrangement.points, links.left, links.right)
    floor = _first_beneath(segments, arrangement.points.take(lowest, axis=1))
    above_link = np.append(before[_top_gates(links, gates, rims)], unbounded)
    downwards = before[rims[np.searchsorted(spot, lowest)]], above_link[floor]

    region, _ = connected_groups(unbounded + 1, ints(np.hstack([on_rims, downwards]).T.ravel()))
    of_component = np.empty(len(embedding.outer), np.int32)
    of_component[embedding.component[: len(areas)]] = region[areas]
    return rooted(embedding, Regions(region[faces.of_dart], of_component, int(region[unbounded])))


def _lowest_spots(points: Longs, links: Links) -> Ints:
    """One for each connected part of the arrangement."""
    part, _ = connected_groups(points.shape[1], np.stack([links.left, links.right], 1).ravel())
    upwards = np.argsort(points[1], kind="stable")
    return ints(upwards[np.unique(part[upwards], return_index=True)[1]])


def _top_gates(links: Links, gates: Gates, rims: Ints) -> Ints:
    """By link: the first gate at its left end, which has the area above the link before it."""
    gate = rims[rims < len(gates.spot)]
    gate = gate[gates.across[gate] >= 0]
    link = links.of_visit[np.minimum(gate, gates.across[gate]) // 2]
    return gate[np.unique(link, return_index=True)[1]]


def _first_beneath(segments: Segments, points: Longs) -> Ints:
    """By point: the segment that a ray straight down meets first, or -1."""
    found = [(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))]
    xs, left = np.sort(points[0]), segments.left[0]
    in_line = np.searchsorted(xs, left, "right") < np.searchsorted(xs, left + segments.span[0])
    chosen = ints(np.flatnonzero(in_line))
    for _, (point, among_chosen) in proposals(segments.take(chosen), points, 0):
        segment = chosen[among_chosen]
        below = segments.take(segment)
        from_left = points.take(point, axis=1) - below.left
        drop = cross(below.span, from_left) / below.span[0]
        hit = (from_left[0] > 0) & (from_left[0] < below.span[0]) & (drop > 0)
        found.append((point[hit], segment[hit], drop[hit]))
    point, segment, drop = map(np.concatenate, zip(*found, strict=True))

    least = np.full(points.shape[1], np.inf)
    np.minimum.at(least, point, drop)
    close = drop <= least[point] + 1
    point, segment = point[close], segment[close]
    first = np.full(len(least), -1, np.int32)
    first[point] = segment
    # Beside a spot, two of its links can be closer than floats tell apart.
    for place in np.flatnonzero(first[point] != segment):
        here, rival = point[place], segment[place]
        x = int(points[0, here])
        if _height(segments, rival, x) > _height(segments, first[here], x):
            first[here] = rival
    return first


def _height(segments: Segments, segment: int, x: int) -> Fraction:
    left_x, left_y = segments.left[:, segment].tolist()
    run, rise = segments.span[:, segment].tolist()
    return left_y + Fraction((x - left_x) * rise, run)
