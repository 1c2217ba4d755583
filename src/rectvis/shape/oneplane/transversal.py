"""A transversal structure for each block, told by where its colours change.

A node has a corner between two edges of different colours. The structure comes from the canonical
ordering of Kant and He, which sweeps over a block so that each node has two neighbours before it
and two after. The surround-edge runs from West to East, North is the frame's third node, and South
is the inner node that faces the surround-edge. The sweep takes West, South, ..., North, East.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.model.embedding import next_in_face, twin
from rectvis.shape.oneplane.four_blocks import Blocks, frame_dart
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel

Corners = NDArray[np.int8]
"""A byte for each dart, so that more of the sweep stays in the cache."""

_AHEAD, _ON_FRONT = -2, -1

_BURST = 2048
"""The sweep goes breadth first, which makes a small drawing, but only for so many steps. Then it
starts anew from the last node that it queued, so that its front stays in the cache."""


class _Sweep(NamedTuple):
    """The *front* is the cycle round the nodes of a block that have yet to be passed."""

    rank: Ints  #: by node: when it was passed; until then _AHEAD or _ON_FRONT
    contacts: Ints  #: by node on the front: its neighbours on the front; 2 unless it has a chord
    first_back: Ints  #: by node on the front: the first dart, clockwise, to a node that is passed
    queue: Ints  #: nodes on the front that have two neighbours behind them, with repeats


def transversal_corners(blocks: Blocks, surround: Ints) -> Corners:
    """By dart of the blocks: the corners in the angle on its left, within its own block.

    Each inner node has four and each inner face two. They come from two different nodes, except
    that South gives both at the surround-edge. Of the frame, only North gives any: one at each end.
    """
    nodes = blocks.node_count
    sweep = _Sweep(
        np.full(nodes, _AHEAD, np.int32),
        np.zeros(nodes, np.int32),
        np.empty(nodes, np.int32),
        np.empty(2 * nodes, np.int32),
    )
    corners = np.zeros(len(blocks.origin), np.int8)
    _sweep_blocks(blocks, surround, sweep, corners)
    return corners


@kernel
def _sweep_blocks(blocks: Blocks, surround: Ints, sweep: _Sweep, corners: Corners) -> None:
    for block, side in enumerate(surround):
        west_east = frame_dart(blocks, block, side)
        west_north = twin(frame_dart(blocks, block, side + 2))
        _sweep_block(blocks.origin, blocks.next_around, sweep, corners, west_east, west_north)


@helper
def _sweep_block(
    origin: Ints,
    next_around: Ints,
    sweep: _Sweep,
    corners: Corners,
    west_east: int,
    west_north: int,
) -> None:
    rank, contacts, first_back, queue = sweep
    west, north, east = origin[west_east], origin[twin(west_north)], origin[twin(west_east)]
    east_south = next_in_face(next_around, west_east)
    rank[west] = rank[north] = rank[east] = _ON_FRONT
    contacts[west] = 2
    contacts[north] = contacts[east] = 5  # As if they had chords, so that they wait to the end.
    first_back[west], first_back[east] = west_north, twin(west_east)

    queue[0], queue[1] = west, origin[twin(east_south)]
    burst = here = passed = 0  # `burst` is where in the queue the present one began
    queued = 2
    while queued:
        node = queue[here]
        if rank[node] == _ON_FRONT and contacts[node] == 2:
            rank[node], passed = passed, passed + 1
            ahead = _turn_corners(origin, next_around, rank, corners, first_back[node])
            left, right = _advance(origin, next_around, rank, contacts, first_back, ahead)
            for neighbour in (left, right):
                if contacts[neighbour] == 2:
                    queue[queued] = neighbour
                    queued += 1
        here += 1
        if here == min(queued, burst + _BURST):
            for waiting in range(queued - here):
                queue[burst + waiting] = queue[here + waiting]
            queued -= here - burst
            here = burst = queued - 1

    for node in (north, east):
        rank[node] = passed
        _turn_corners(origin, next_around, rank, corners, first_back[node])
    # The face at the surround-edge takes from South what East would give it.
    corners[east_south] = 0
    corners[next_in_face(next_around, east_south)] = 2


@helper
def _turn_corners(origin: Ints, next_around: Ints, rank: Ints, corners: Corners, first: int) -> int:
    """Give their corners to the faces that a node completes. Gives its first dart ahead.

    The ranks of the neighbours behind it fall and then rise. Each face gets a corner from both of
    its earlier nodes, except that in one face the node takes the place of the earliest of all.
    """
    if rank[origin[twin(first)]] < 0:  # West has nothing behind it.
        return first
    dart, rising = first, False
    own, spared = -1, -1  # the node's angle in that face, and the earliest neighbour's
    while True:
        onward = next_around[dart]
        if onward == first or rank[origin[twin(onward)]] < 0:
            break
        corners[twin(dart)] = corners[next_in_face(next_around, onward)] = 1
        if not rising:
            rising = rank[origin[twin(dart)]] < rank[origin[twin(onward)]]
            own, spared = onward, twin(dart) if rising else next_in_face(next_around, onward)
        dart = onward
    if own >= 0:
        corners[own], corners[spared] = 1, 0
    return onward


@helper
def _advance(
    origin: Ints, next_around: Ints, rank: Ints, contacts: Ints, first_back: Ints, first: int
) -> tuple[int, int]:
    """Move the front past a node, given its first dart ahead. Gives its neighbours on the front."""
    left = origin[twin(first)]
    first_back[left] = twin(first)
    dart = next_around[first]
    while rank[origin[twin(dart)]] == _AHEAD:
        node = origin[twin(dart)]
        rank[node], first_back[node] = _ON_FRONT, twin(dart)
        around = next_in_face(next_around, dart)
        count = 0
        while around != twin(dart):
            touches = 1 if rank[origin[twin(around)]] == _ON_FRONT else 0
            contacts[origin[twin(around)]] += touches
            count += touches
            around = next_around[around]
        contacts[node] = count
        dart = next_around[dart]
    right = origin[twin(dart)]
    contacts[left] -= 1
    contacts[right] -= 1
    return left, right


def headings(blocks: Blocks, surround: Ints, corners: Corners) -> Ints:
    """By dart of a block: 0, 1, 2 or 3 if it points east, south, west or north; else -1.

    In the paper's colours, red edges are directed east and blue ones north. All edges at West and
    East are red. `corners` is what `transversal_corners` gives.
    """
    heading = np.full(len(corners), -1, np.int32)
    for block, side in enumerate(surround):
        outside = [twin(frame_dart(blocks, block, step)) for step in range(3)]
        reached = [frame_dart(blocks, block, side)]
        heading[reached[0]] = 0
        for dart in reached:
            onward = blocks.next_around[dart]
            turns = {twin(dart): 2} | ({} if onward in outside else {onward: corners[onward]})
            for other, turn in turns.items():
                if heading[other] < 0:
                    heading[other] = (heading[dart] + turn) % 4
                    reached.append(other)
    return heading
