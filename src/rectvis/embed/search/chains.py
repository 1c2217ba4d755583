"""Smooth away a core's vertices of degree 2 for the search, and put them back afterwards.

Such a *joint* may sit anywhere along its chain, and the chain can turn there without a bend.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.blocks import Subgraph, blocks_of
from rectvis.embed.search.bundles import Bundles, width_of
from rectvis.embed.search.mesh.state import DARTS_USED, UNBOUNDED, Core, Mesh
from rectvis.embed.search.plane_map import PlaneMap
from rectvis.embed.search.sorting import runs_by
from rectvis.shape.repair import ABSENT, CROSSING
from rectvis.support.arrays import Ints, Longs
from rectvis.support.kernel import helper, kernel

_MASS_UNIT = 16
"""A vertex's weight is shared out among its edges in whole numbers, so it is scaled up first."""


class Chains(NamedTuple):
    """The paths of a part that the edges of its `Core` stand for."""

    first: Ints  #: by edge of the core, and one more: its run in `darts`
    darts: Ints  #: of the part, from the edge's first end to its second


@kernel
def core_of(part: Subgraph, bundles: Bundles, weight: Longs, bound: int) -> tuple[Core, Chains]:
    """`weight` is by vertex of the graph, and `bound` is the most crossings on an edge."""
    chains = _chains_of(part, bundles, bound)
    edges = len(chains.first) - 1
    number, vertex_count = np.full(len(part.vertices), ABSENT, np.int32), 0
    end, on_end = np.empty(2 * edges, np.int32), np.empty(2 * edges, np.int64)
    for half in range(2 * edges):
        dart = chains.darts[chains.first[(half + 1) >> 1] - (half & 1)] ^ (half & 1)
        vertex = part.end[dart]
        if number[vertex] == ABSENT:
            number[vertex] = vertex_count
            vertex_count += 1
        end[half], on_end[half] = number[vertex], weight[part.vertices[vertex]]
    first_half, halves = runs_by(end, vertex_count)
    core = Core(
        _widened(end), np.empty(edges, np.int64), np.empty(edges, np.int64),
        np.empty(2 * edges, np.int64), np.empty(edges, np.int64), np.zeros(vertex_count, np.int64),
        _widened(first_half), _widened(halves), bound,
    )  # fmt: skip

    block, block_count = blocks_of(vertex_count, end)
    first_in_block = runs_by(block, block_count)[0]
    for edge in range(edges):
        darts = chains.darts[chains.first[edge] : chains.first[edge + 1]]
        core.weight[edge] = width_of(bundles, part.edges[darts[0] >> 1])
        core.joints[edge] = len(darts) - 1
        core.is_bridge[edge] = first_in_block[block[edge] + 1] - first_in_block[block[edge]] == 1
        on_joints = 0
        for dart in darts[1:]:
            on_joints += weight[part.vertices[part.end[dart]]]
        for half in range(2 * edge, 2 * edge + 2):
            vertex = end[half]
            degree = first_half[vertex + 1] - first_half[vertex]
            core.mass[half] = _MASS_UNIT * on_end[half] // degree + _MASS_UNIT // 2 * on_joints
            if block[edge] != block[halves[first_half[vertex]] >> 1]:
                core.is_cut[vertex] = 1
    return core, chains


@helper
def _widened(values: Ints) -> Longs:
    wide = np.empty(len(values), np.int64)
    for i in range(len(values)):
        wide[i] = values[i]
    return wide


@helper
def _chains_of(part: Subgraph, bundles: Bundles, bound: int) -> Chains:
    """Under a bound there are no joints, as it matters which crossings lie between which."""
    first_dart, darts_at = runs_by(part.end, len(part.vertices))
    onward = np.full(len(part.end), ABSENT, np.int32)  # By dart at a joint: the other one there.
    for vertex in range(len(part.vertices)):
        if first_dart[vertex + 1] - first_dart[vertex] == 2 and bound == UNBOUNDED:
            a, b = darts_at[first_dart[vertex]], darts_at[first_dart[vertex] + 1]
            if width_of(bundles, part.edges[a >> 1]) == width_of(bundles, part.edges[b >> 1]):
                onward[a], onward[b] = b, a

    first, darts = np.zeros(len(part.edges) + 1, np.int32), np.empty(len(part.edges), np.int32)
    is_taken = np.zeros(len(part.edges), np.bool_)
    count = size = 0
    for start in darts_at:
        if onward[start] == ABSENT and not is_taken[start >> 1]:
            dart = start
            while dart != ABSENT:
                darts[size], is_taken[dart >> 1] = dart, True
                size += 1
                dart = onward[dart ^ 1]
            count += 1
            first[count] = size
    return Chains(first[: count + 1], darts)


@kernel
def with_joints(mesh: Mesh, chains: Chains, part: Subgraph) -> PlaneMap:
    """The part's planarization. Its pieces run bundle by bundle, each from one end to the other."""
    face_length, outer = _face_lengths(mesh)
    pieces = len(chains.darts) - (len(chains.first) - 1)
    for dart in range(0, len(face_length), 2):
        pieces += face_length[dart] > 0
    origin, next_around = np.empty(2 * pieces, np.int32), np.empty(2 * pieces, np.int32)
    bundle, new_dart = np.empty(pieces, np.int32), np.empty(len(face_length), np.int32)
    joints_on = np.zeros(len(face_length), np.int32)

    size = 0
    for edge in range(len(chains.first) - 1):
        place, dart = chains.first[edge], mesh.leaving[2 * edge]
        _share_joints(mesh, face_length, dart, chains.first[edge + 1] - place - 1, joints_on)
        while dart != ABSENT:
            new_dart[dart] = size
            for joint in range(joints_on[dart] + 1):
                place += joint > 0
                along = chains.darts[place]
                origin[size], origin[size + 1] = part.end[along], part.end[along ^ 1]
                next_around[size], next_around[size + 1] = size - 1, size + 2
                bundle[size >> 1] = along >> 1
                size += 2
            new_dart[dart ^ 1] = size - 1
            dart = _onward(mesh, dart)
    for dart in range(len(face_length)):
        if face_length[dart] > 0:
            next_around[new_dart[dart]] = new_dart[mesh.next_around[dart]]
            if mesh.origin[dart] == CROSSING:
                origin[new_dart[dart]] = CROSSING
    return PlaneMap(origin, next_around, bundle, np.full(1, new_dart[outer], np.int32))


@helper
def _onward(mesh: Mesh, dart: int) -> int:
    """The next dart along its edge, or ABSENT."""
    if mesh.origin[dart ^ 1] != CROSSING:
        return ABSENT
    return mesh.next_around[mesh.next_around[dart ^ 1]]


@helper
def _face_lengths(mesh: Mesh) -> tuple[Ints, int]:
    """By dart: the length of its face, or 0 if it is not in use. And a dart of the outer face."""
    length, outer = np.zeros(mesh.tally[DARTS_USED], np.int32), ABSENT
    for first in range(len(length)):
        if mesh.edge[first] != ABSENT and length[first] == 0:
            dart, count, turned = first, 0, 0
            while count == 0 or dart != first:
                count, turned = count + 1, turned + mesh.turn[dart] + mesh.bend[dart]
                dart = mesh.next_around[dart ^ 1]
            while length[dart] == 0:
                length[dart] = count
                dart = mesh.next_around[dart ^ 1]
            outer = first if turned < 0 else outer
    return length, outer


@helper
def _share_joints(mesh: Mesh, face_length: Ints, first: int, joints: int, joints_on: Ints) -> None:
    """Put an edge's joints where its bends are, and the rest beside the longest face."""
    dart, roomiest, most_room = first, first, 0
    while dart != ABSENT:
        joints_on[dart] = min(joints, abs(mesh.bend[dart]))
        joints -= joints_on[dart]
        room = max(face_length[dart], face_length[dart ^ 1])
        if room > most_room:
            roomiest, most_room = dart, room
        dart = _onward(mesh, dart)
    joints_on[roomiest] += joints
