"""Smooth away a core's vertices of degree 2 for the search, and put them back afterwards.

Such a *joint* may sit anywhere along its chain, and the chain can turn there without a bend.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import rustworkx

from rectvis.embed.search.mesh.state import ABSENT, CROSSING, DARTS_USED, Core, Mesh
from rectvis.embed.search.parts import Links
from rectvis.embed.search.planar import graph_of
from rectvis.embed.search.plane import Plane
from rectvis.model.embedding import label_faces
from rectvis.support.arrays import ints, inverse, longs, starts_of

_MASS_UNIT = 16


class Chain(NamedTuple):
    """The path that an edge of the core stands for."""

    vertices: list[int]
    links: list[int]


def chains_of(links: Links, part: list[int]) -> list[Chain]:
    links_at = defaultdict(list)
    for link in part:
        for vertex in links.pairs[link]:
            links_at[vertex].append(link)
    joints = {
        vertex
        for vertex, own in links_at.items()
        if len(own) == 2 and len(links.edges[own[0]]) == len(links.edges[own[1]])
    }
    chains, done = [], set()
    for start, own in links_at.items():
        for link in () if start in joints else own:
            if link not in done:
                chain = Chain([start, sum(links.pairs[link]) - start], [link])
                while (vertex := chain.vertices[-1]) in joints:
                    chain.links.append(sum(links_at[vertex]) - chain.links[-1])
                    chain.vertices.append(sum(links.pairs[chain.links[-1]]) - vertex)
                done.add(chain.links[-1])
                chains.append(chain)
    return chains


def core_of(links: Links, chains: list[Chain], weight: list[int]) -> Core:
    named = [chain.vertices[side] for chain in chains for side in (0, -1)]
    end = longs(np.unique(named, return_inverse=True)[1])
    degree = np.bincount(end)
    # With a node in the middle of each edge, a bridge shows as a cut vertex too.
    halved = graph_of([(v, len(degree) + half // 2) for half, v in enumerate(end.tolist())])
    separates = np.zeros(len(degree) + len(chains), np.int64)
    separates[list(rustworkx.articulation_points(halved))] = 1
    on_joints = [sum(weight[joint] for joint in chain.vertices[1:-1]) for chain in chains]
    on_ends = longs([weight[vertex] for vertex in named])
    return Core(
        end,
        weight=longs([len(links.edges[chain.links[0]]) for chain in chains]),
        joints=longs([len(chain.links) - 1 for chain in chains]),
        mass=_MASS_UNIT * on_ends // degree[end] + _MASS_UNIT // 2 * np.repeat(on_joints, 2),
        is_bridge=separates[len(degree) :],
        is_cut=separates[: len(degree)],
        first_half=longs(starts_of(degree)),
        halves=longs(np.argsort(end, kind="stable")),
    )


def plane_of(mesh: Mesh, chains: list[Chain]) -> Plane:
    """The mesh with its joints back."""
    darts = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)
    new_dart = inverse(ints(darts), len(mesh.edge))
    after = ints(new_dart[mesh.next_around[darts]])
    face, first = label_faces(after)
    outer = int(first[np.bincount(face, (mesh.turn + mesh.bend)[darts]).argmin()])
    length = np.bincount(face)[face]
    room: list[int] = np.maximum(length, length[np.arange(len(darts)) ^ 1]).tolist()
    bends: list[int] = abs(mesh.bend[darts]).tolist()
    at_crossing: list[bool] = (mesh.origin[darts] == CROSSING).tolist()
    old_next: list[int] = after.tolist()

    plane = Plane([], [], [], [])
    renumbered = [ABSENT] * len(darts)
    for chain, dart in zip(chains, new_dart[mesh.leaving[::2]].tolist(), strict=True):
        route = [dart]
        while at_crossing[route[-1] ^ 1]:
            route.append(old_next[old_next[route[-1] ^ 1]])
        counts = _share(len(chain.links) - 1, [bends[d] for d in route], [room[d] for d in route])
        passed = 0
        for dart, count in zip(route, counts, strict=True):
            start = len(plane.origin)
            stops = [CROSSING, *chain.vertices[passed + 1 : passed + count + 1], CROSSING]
            if dart == route[0]:
                stops[0] = chain.vertices[0]
            if dart == route[-1]:
                stops[-1] = chain.vertices[-1]
            for i in range(count + 1):
                plane.origin.extend(stops[i : i + 2])
                plane.next_around.extend((start + 2 * i - 1, start + 2 * i + 2))
                plane.link.append(chain.links[passed + i])
            renumbered[dart], renumbered[dart ^ 1] = start, len(plane.origin) - 1
            passed += count
    for dart, following in enumerate(old_next):
        plane.next_around[renumbered[dart]] = renumbered[following]
    plane.outer.append(renumbered[outer])
    return plane


def _share(joints: int, bends: list[int], room: list[int]) -> list[int]:
    """By piece: its joints. They go where the bends are, and the rest beside the longest face."""
    counts = [0] * len(bends)
    left = list(bends)
    while joints and max(left) > 0:
        piece = left.index(max(left))
        counts[piece] += 1
        left[piece] -= 1
        joints -= 1
    counts[room.index(max(room))] += joints
    return counts
