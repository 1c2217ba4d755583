"""Parallel edges are searched as one *bundle*, and laid side by side afterwards."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.plane_map import PlaneMap
from rectvis.embed.search.sorting import runs_by
from rectvis.shape.repair import ABSENT, CROSSING
from rectvis.support.arrays import Ints
from rectvis.support.chance import first_random, next_random
from rectvis.support.kernel import helper, kernel


class Bundles(NamedTuple):
    """Each loop is a bundle of its own."""

    end: Ints  #: bundle b joins end[2b] and end[2b + 1], the lower first
    first_edge: Ints  #: by bundle, and one more: its run in `edges`
    edges: Ints


@kernel
def bundles_of(vertex_count: int, end: Ints, seed: int) -> Bundles:
    """In the order of their first edges; or shuffled, unless the seed is 0.

    Every later tie is broken by this order, so another seed gives another planar embedding.
    """
    edges = len(end) // 2
    low, leader = np.empty(edges, np.int32), np.empty(edges, np.int32)
    for edge in range(edges):
        low[edge] = min(end[2 * edge], end[2 * edge + 1])
    earliest = np.full(vertex_count, ABSENT, np.int32)  # By higher end: an edge that has it.
    for edge in runs_by(low, vertex_count)[1]:
        high = max(end[2 * edge], end[2 * edge + 1])
        if earliest[high] == ABSENT or low[earliest[high]] != low[edge] or high == low[edge]:
            earliest[high] = edge
        leader[edge] = earliest[high]

    leaders, count, random = np.empty(edges, np.int32), 0, first_random(seed)
    for edge in range(edges):
        if leader[edge] == edge:
            random = next_random(random)
            place = random % (count + 1) if seed else count
            leaders[count] = leaders[place]
            leaders[place] = edge
            count += 1
    bundle, bundle_end = np.empty(edges, np.int32), np.empty(2 * count, np.int32)
    for number in range(count):
        edge = leaders[number]
        bundle[edge] = number
        bundle_end[2 * number] = low[edge]
        bundle_end[2 * number + 1] = max(end[2 * edge], end[2 * edge + 1])
    for edge in range(edges):
        bundle[edge] = bundle[leader[edge]]
    first_edge, members = runs_by(bundle, count)
    return Bundles(bundle_end, first_edge, members)


@helper
def width_of(bundles: Bundles, bundle: int) -> int:
    return bundles.first_edge[bundle + 1] - bundles.first_edge[bundle]


@kernel
def widen(narrow: PlaneMap, bundles: Bundles, end: Ints) -> tuple[PlaneMap, Ints]:
    """Lay each bundle's edges side by side, which adds no bend. A crossing becomes a grid.

    Gives also, by edge, the dart by which it leaves its source, which is end[2 * edge].
    """
    first_lane = np.zeros(len(narrow.bundle) + 1, np.int32)  # By piece: its run of new pieces.
    for piece in range(len(narrow.bundle)):
        first_lane[piece + 1] = first_lane[piece] + width_of(bundles, narrow.bundle[piece])
    used, in_grids = first_lane[len(narrow.bundle)], 0
    for dart in range(len(narrow.origin)):
        if narrow.origin[dart] == CROSSING:
            across = _lanes(first_lane, narrow.next_around[dart])
            in_grids += _lanes(first_lane, dart) * (across - 1)
    pieces = used + in_grids // 2
    wide = PlaneMap(
        np.full(2 * pieces, CROSSING, np.int32), np.full(2 * pieces, ABSENT, np.int32),
        np.empty(0, np.int32), narrow.outer.copy(),
    )  # fmt: skip

    leaving = np.empty(len(end) // 2, np.int32)
    for dart in range(len(narrow.origin)):
        vertex, bundle = narrow.origin[dart], narrow.bundle[dart >> 1]
        if vertex != CROSSING:
            lanes = _lanes(first_lane, dart)
            for i in range(lanes):
                own = _lane(first_lane, dart, i)
                beside = (dart, i + 1) if i + 1 < lanes else (int(narrow.next_around[dart]), 0)
                wide.origin[own] = vertex
                wide.next_around[own] = _lane(first_lane, beside[0], beside[1])
                place = i if vertex == bundles.end[2 * bundle] else lanes - 1 - i
                edge = bundles.edges[bundles.first_edge[bundle] + place]
                if end[2 * edge] == vertex:
                    leaving[edge] = own
        elif wide.next_around[_lane(first_lane, dart, 0)] == ABSENT:
            used = _weave(narrow.next_around, wide.next_around, first_lane, dart, used)
    for i in range(len(wide.outer)):
        wide.outer[i] = _lane(first_lane, int(narrow.outer[i]), 0)
    return wide, leaving


@helper
def _lanes(first_lane: Ints, dart: int) -> int:
    return int(first_lane[(dart >> 1) + 1] - first_lane[dart >> 1])


@helper
def _lane(first_lane: Ints, dart: int, from_left: int) -> int:
    """One of the new darts that replace a dart."""
    if dart & 1:
        return 2 * (first_lane[(dart >> 1) + 1] - 1 - from_left) + 1
    return 2 * (first_lane[dart >> 1] + from_left)


@helper
def _weave(narrow: Ints, wide: Ints, first_lane: Ints, north: int, used: int) -> int:
    """Replace the crossing that `north` leaves by a grid, row by row. Gives the pieces now used.

    `narrow` and `wide` are the old and the new `next_around`.
    """
    east = int(narrow[north])
    south = int(narrow[east])
    west = int(narrow[south])
    rows, columns = _lanes(first_lane, east), _lanes(first_lane, north)
    above = np.empty(columns, np.int32)  # By column: the dart that leaves the next row upwards.
    for column in range(columns):
        above[column] = _lane(first_lane, north, column)
    for row in range(rows):
        left = _lane(first_lane, west, rows - 1 - row)
        for column in range(columns):
            right = _lane(first_lane, east, row)
            if column + 1 < columns:
                right, used = 2 * used, used + 1
            down = _lane(first_lane, south, columns - 1 - column)
            if row + 1 < rows:
                down, used = 2 * used, used + 1
            up = above[column]
            wide[up], wide[right], wide[down], wide[left] = right, down, left, up
            left, above[column] = right ^ 1, down ^ 1
    return used
