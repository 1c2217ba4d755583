"""Embed a large straight-line drawing in general position, in near-linear time.

The embedding is the one that the general reading gives. Wherever things come close enough for
that reading to have a choice, this one gives up and leaves the drawing to it.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.contacts import refuse_by_sample
from rectvis.embed.sketch.grid import SIZE, to_grid, turned
from rectvis.embed.sketch.index import Segments
from rectvis.embed.sketch.reach import among_crossings, reach_for
from rectvis.embed.sketch.straight.cells import Bounds, Survey, survey
from rectvis.embed.sketch.straight.rotation import link_round_vertices, measure
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.regions import Regions, rooted
from rectvis.support.arrays import Floats, Ints, ints, inverse, starts_of
from rectvis.support.groups import connected_groups
from rectvis.support.threads import side_by_side

SAFETY = 4
"""Things must be this many times the general reading's reach apart."""


class _Passages(NamedTuple):
    """A *passage* is one edge's way through a crossing. They are numbered along edge after edge."""

    edge: Ints  #: by passage
    share: Floats  #: by passage: how far along its edge it is, from 0 to 1
    of_crossing: Ints  #: by crossing: its two passages; the second heads to the right of the first


def embed_straight(centres: Floats, ends: Ints) -> Embedding | None:
    """`centres` lie within -1 and 1. None if the drawing is not clearly in general position."""
    n, points = len(centres), np.ascontiguousarray(turned(centres).T)
    (lines, lengths), (part, part_count) = side_by_side(
        len(ends), partial(measure, points, ends), partial(connected_groups, n, ends.ravel())
    )
    reach = reach_for(SIZE * max(np.ptp(axis) for axis in centres.T), SIZE * lengths)
    clearance = SAFETY * reach / SIZE
    if lengths.min() <= clearance:
        return None
    grid = to_grid(centres)
    refuse_by_sample(len(ends), lambda some: Segments.between(grid, *ends[some].T), reach)
    lowest = _lowest_of_parts(points[:, 1], part, part_count)
    found = _survey(points, ends, lines, lowest, clearance)
    if found is None:
        return None
    spacing = SAFETY * among_crossings(reach, max(len(found.edges), 1)) / SIZE
    passages = _passages(found, lengths, spacing)
    if passages is None:
        return None

    first_piece = starts_of(np.bincount(passages.edge, minlength=len(ends)) + 1)
    origin, next_around = np.empty((2, 2 * first_piece[-1]), np.int32)
    under = link_round_vertices(n, ends, lines, first_piece, clearance, origin, next_around)
    if len(under) == 0:
        return None
    back = 2 * (passages.of_crossing + passages.edge[passages.of_crossing]) + 1
    clockwise = np.hstack((back + 1, back))
    origin[clockwise] = n + np.arange(len(back))[:, None]
    next_around[clockwise] = np.roll(clockwise, -1, axis=1)

    # Darts are in their final order, so `assemble` keeps their numbers.
    leaving = 2 * first_piece[:-1]
    if part_count == 1:
        return assemble(n, origin, next_around, leaving, under[lowest])
    over = _darts_beneath(found, lines, lengths, passages, clearance)
    if over is None:
        return None
    return _nested(assemble(n, origin, next_around, leaving), lowest, under[lowest], over)


def _lowest_of_parts(height: Floats, part: Ints, count: int) -> Ints:
    least, lowest = np.full(count, np.inf), np.empty(count, np.int32)
    np.minimum.at(least, part, height)
    vertices = np.flatnonzero(height == least[part])
    lowest[part[vertices]] = vertices
    return lowest


def _survey(
    points: Floats, ends: Ints, lines: Floats, lowest: Ints, clearance: float
) -> Survey | None:
    """The left and the right half of the drawing side by side."""
    # A vertex with no edge takes part as a line of no length.
    alone = np.flatnonzero(np.bincount(ends.ravel(), minlength=len(points)) == 0)
    if len(alone):
        ends = ints(np.vstack((ends, np.column_stack((alone, alone)))))
        lines = np.vstack((lines, np.tile(points[alone], 2)))
    x, y = points.T
    left, bottom, right, top = (float(v) for v in (x.min(), y.min(), x.max(), y.max()))
    walls = left - clearance, float(np.median(x[:: 1 + len(x) // 1000])), right + clearance
    eyes = points[lowest if len(lowest) > 1 else lowest[:0]]
    one, other = side_by_side(
        len(ends),
        *(
            partial(
                survey,
                lines,
                ends,
                eyes,
                Bounds(a, bottom - clearance, b, top + clearance),
                clearance,
            )
            for a, b in (walls[:2], walls[1:])
        ),
    )
    if one is None or other is None or len(one.edges) + len(other.edges) > limits.MOST_CROSSINGS:
        return None
    on_left = one.floor >= 0
    return Survey(
        np.concatenate((one.edges, other.edges)),
        np.concatenate((one.shares, other.shares)),
        np.concatenate((one.sines, other.sines)),
        np.where(on_left, one.floor, other.floor),
        np.where(on_left, one.floor_share, other.floor_share),
    )


def _passages(found: Survey, lengths: Floats, spacing: float) -> _Passages | None:
    """None if three edges nearly meet in one point."""
    order = ints(np.lexsort((found.shares.ravel(), found.edges.ravel())))
    edge, share = found.edges.ravel()[order], found.shares.ravel()[order]
    sine = found.sines[order // 2]
    gaps = np.diff(share) * lengths[edge[1:]] * np.minimum(sine[1:], sine[:-1])
    if (gaps[edge[1:] == edge[:-1]] <= spacing).any():
        return None
    return _Passages(edge, share, inverse(order, len(order)).reshape(-1, 2))


def _darts_beneath(
    found: Survey, lines: Floats, lengths: Floats, passages: _Passages, clearance: float
) -> Ints | None:
    """By part: the dart that has its lowest vertex straight above it on its left, or -1."""
    sees = found.floor >= 0
    edge, share = found.floor[sees], found.floor_share[sees]
    # Complex numbers sort by their real parts first.
    keys, slack = passages.edge + 1j * passages.share, clearance / lengths[edge]
    before, after = (np.searchsorted(keys, edge + 1j * (share + d)) for d in (-slack, slack))
    if (before != after).any() or (np.minimum(share, 1 - share) <= slack).any():
        return None
    darts = np.full(len(sees), -1, np.int32)
    darts[sees] = 2 * (before + edge) + (lines[edge, 2] < lines[edge, 0])
    return darts


def _nested(embedding: Embedding, lowest: Ints, under: Ints, over: Ints) -> Embedding:
    """What is under a part's lowest vertex is in one region with what is over the next edge."""
    faces = faces_of(embedding)
    own_areas = len(faces.dart) + np.arange(len(lowest))
    unbounded = len(faces.dart) + len(lowest)
    above = np.where(under >= 0, faces.of_dart[under], own_areas)
    below = np.where(over >= 0, faces.of_dart[over], unbounded)
    region, _ = connected_groups(unbounded + 1, ints(np.column_stack((above, below))).ravel())
    of_component = np.empty(len(embedding.outer), np.int32)
    of_component[embedding.component[lowest]] = region[above]
    return rooted(embedding, Regions(region[faces.of_dart], of_component, int(region[unbounded])))
