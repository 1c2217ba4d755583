"""The arrays that the kernel works on.

All are as wide as Numba's own integers, so that it compiles each helper for one type only.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Longs, longs
from rectvis.support.kernel import helper

CROSSING = -1
"""The origin of a dart that leaves a crossing. Crossings get their numbers last."""

ABSENT = -1
BUCKETS = 128

#: Items of `Mesh.tally`. Crossings and bends are counted with the edges' weights.
CROSSINGS, BENDS, FREE_DART, DARTS_USED = range(4)
#: Items of `Scratch.counters`. A step takes about 0.2 microseconds uncompiled.
STEPS, RANDOM, STAMP, TURN_PRICE = range(4)

_PRIME = 2**31 - 1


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


class Mesh(NamedTuple):
    """A connected planarization of part of a core, with a shape. Darts are as in `Embedding`.

    The turns and bends along an inner face add up to 4, and those along the outer face to -4.
    Every change keeps that so, and nothing else says which face is outside.
    """

    origin: Longs  #: by dart
    next_around: Longs  #: by dart; for a free piece's even dart, the next free one
    edge: Longs  #: by dart; ABSENT if it is free
    turn: Longs  #: by dart: left turns of its face at its origin: 2 - corners, or 1 at a crossing
    bend: Longs  #: by dart: left turns along it
    leaving: Longs  #: by half: its dart at the vertex, or ABSENT
    load: Longs  #: by edge: its bends, those that joints will replace included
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


def empty_mesh(core: Core, darts: int) -> Mesh:
    origin, next_around, edge, turn, bend = (_filled(darts) for _ in range(5))
    leaving, load = _filled(len(core.end), ABSENT), _filled(len(core.weight))
    return Mesh(origin, next_around, edge, turn, bend, leaving, load, longs([0, 0, ABSENT, 0]))


def doubled(mesh: Mesh) -> Mesh:
    """The same mesh, with room for twice the darts."""
    return Mesh._make([*(np.tile(by_dart, 2) for by_dart in mesh[:5]), *mesh[5:]])


def new_scratch(core: Core, darts: int, seed: int) -> Scratch:
    # A search queues a dart at most twice: round its vertex, and across its piece.
    item, parent, link, value = (_filled(2 * darts) for _ in range(4))
    counters = _filled(4)
    counters[RANDOM] = 1 + seed % (_PRIME - 1)
    return Scratch(
        _filled(darts), _filled(len(core.is_cut)), _filled(darts), item, parent, link, value,
        _filled(BUCKETS, ABSENT), _filled(len(core.end)), counters,
    )  # fmt: skip


def _filled(size: int, value: int = 0) -> Longs:
    return np.full(size, value, np.int64)


@helper
def random_below(counters: Longs, bound: int) -> int:
    """Lehmer's generator, which gives the same numbers compiled or not."""
    counters[RANDOM] = counters[RANDOM] * 48271 % _PRIME
    return counters[RANDOM] % bound


@helper
def new_stamp(counters: Longs) -> int:
    counters[STAMP] += 1
    return counters[STAMP]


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
    _copy(source.tally, target.tally, len(source.tally))


@helper
def _copy(source: Longs, target: Longs, count: int) -> None:
    for i in range(count):
        target[i] = source[i]
