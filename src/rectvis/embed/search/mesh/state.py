"""The arrays that the annealer works on.

All are as wide as Numba's own integers, so that it compiles each helper for one type only.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.shape.repair import ABSENT, BENDS, STAMP, FaceQueue, Flow
from rectvis.support.arrays import Longs
from rectvis.support.chance import first_random, next_random
from rectvis.support.kernel import helper, kernel

BUCKETS = 128

UNBOUNDED = 1 << 40
"""The bound on the crossings of one edge, where there is none."""

#: The items of `Mesh.tally` after BENDS. Crossings are counted with the edges' weights. EXCESS
#: counts those by which edges pass the bound.
CROSSINGS, EXCESS, FREE_DART, DARTS_USED = range(BENDS + 1, BENDS + 5)
#: The items of `Scratch.counters` after STEPS and STAMP.
RANDOM, TURN_PRICE = range(STAMP + 1, STAMP + 3)


class Core(NamedTuple):
    """A connected graph without loops. Edge e has the *halves* 2e and 2e + 1, one at each end."""

    end: Longs  #: by half: its vertex
    weight: Longs  #: by edge: how many parallel edges it stands for
    joints: Longs  #: by edge: the vertices of degree 2 smoothed away; each can replace a bend
    mass: Longs  #: by half: its share of what weighs on its vertex and on its edge's joints
    is_bridge: Longs  #: by edge
    is_cut: Longs  #: by vertex
    first_half: Longs  #: by vertex, and one more: its run in `halves`
    halves: Longs
    bound: int  #: the most crossings that an edge should have


class Mesh(NamedTuple):
    """A connected planarization of part of a core, with a shape. Darts are as in `Embedding`.

    The turns and bends along an inner face add up to 4, and those along the outer face to -4.
    Every change keeps that so, and nothing else says which face is outside.
    """

    origin: Longs  #: by dart: a vertex, or CROSSING
    next_around: Longs  #: by dart; for a free piece's even dart, the next free one
    edge: Longs  #: by dart; ABSENT if it is free
    turn: Longs  #: by dart: left turns of its face at its origin: 2 - corners, or 1 at a crossing
    bend: Longs  #: by dart: left turns along it
    leaving: Longs  #: by half: its dart at the vertex, or ABSENT
    load: Longs  #: by edge: its bends, those that joints will replace included
    crossed: Longs  #: by edge: the crossings on each of the parallel edges that it stands for
    tally: Longs


class Scratch(NamedTuple):
    """Working space for searches through the faces. Each marks with a stamp of its own."""

    mark: Longs  #: by dart
    vertex_mark: Longs  #: by vertex
    score: Longs  #: by dart; 0 between searches
    item: Longs  #: by place in a queue: a dart
    parent: Longs  #: by place in a queue: the place from which it was reached
    link: Longs  #: by place in a queue: as each search says
    value: Longs  #: by place in a queue: as each search says
    bucket: Longs  #: by cost modulo BUCKETS: the last place queued at that cost, or ABSENT
    star: Longs  #: the halves that a move takes out
    counters: Longs


@helper
def flow_of(core: Core, mesh: Mesh) -> Flow:
    """The mesh's own arrays, as augmenting paths see them."""
    return Flow(
        mesh.origin, mesh.next_around, mesh.edge, mesh.turn, mesh.bend, mesh.load, core.joints,
        core.weight, mesh.tally,
    )  # fmt: skip


@helper
def queue_of(scratch: Scratch) -> FaceQueue:
    return FaceQueue(
        scratch.mark, scratch.vertex_mark, scratch.item, scratch.parent, scratch.link,
        scratch.value, scratch.counters,
    )  # fmt: skip


@helper
def empty_mesh(edges: int, darts: int) -> Mesh:
    """With room for so many darts."""
    tally = _zeros(DARTS_USED + 1)
    tally[FREE_DART] = ABSENT
    return Mesh(
        _zeros(darts), _zeros(darts), _zeros(darts), _zeros(darts), _zeros(darts),
        np.full(2 * edges, ABSENT, np.int64), _zeros(edges), _zeros(edges), tally,
    )  # fmt: skip


@kernel
def copied(mesh: Mesh, darts: int) -> Mesh:
    """With room for so many darts."""
    copy = empty_mesh(len(mesh.load), darts)
    copy_mesh(mesh, copy)
    return copy


@kernel
def new_scratch(core: Core, darts: int, seed: int) -> Scratch:
    places = 2 * darts  # A search queues a dart at most twice: round its vertex, and across it.
    counters = _zeros(TURN_PRICE + 1)
    counters[RANDOM] = first_random(seed)
    return Scratch(
        _zeros(darts), _zeros(len(core.is_cut)), _zeros(darts), _zeros(places), _zeros(places),
        _zeros(places), _zeros(places), np.full(BUCKETS, ABSENT, np.int64), _zeros(len(core.end)),
        counters,
    )  # fmt: skip


@helper
def _zeros(size: int) -> Longs:
    return np.zeros(size, np.int64)


@helper
def random_below(counters: Longs, bound: int) -> int:
    counters[RANDOM] = next_random(counters[RANDOM])
    return counters[RANDOM] % bound


@helper
def dart_at(core: Core, mesh: Mesh, vertex: int) -> int:
    """Some dart that leaves a vertex, or ABSENT."""
    for place in range(core.first_half[vertex], core.first_half[vertex + 1]):
        if mesh.leaving[core.halves[place]] != ABSENT:
            return mesh.leaving[core.halves[place]]
    return ABSENT


@helper
def copy_mesh(source: Mesh, target: Mesh) -> None:
    darts = source.tally[DARTS_USED]
    _copy(source.origin, target.origin, darts)
    _copy(source.next_around, target.next_around, darts)
    _copy(source.edge, target.edge, darts)
    _copy(source.turn, target.turn, darts)
    _copy(source.bend, target.bend, darts)
    _copy(source.leaving, target.leaving, len(source.leaving))
    _copy(source.load, target.load, len(source.load))
    _copy(source.crossed, target.crossed, len(source.crossed))
    _copy(source.tally, target.tally, len(source.tally))


@helper
def _copy(source: Longs, target: Longs, count: int) -> None:
    for i in range(count):
        target[i] = source[i]
