"""Mend a corner flow after a small change, by one augmenting path at a time.

A path leads from a face that lacks a corner to one that can spare it. Each step goes round a
vertex, whose corner moves back one face along the path, or across a piece, which bends.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, Faces, edge_of_dart
from rectvis.model.shape import Angles
from rectvis.support.arrays import Ints, Longs, longs
from rectvis.support.kernel import helper

CROSSING = -1
"""The origin of a dart that leaves a crossing."""

ABSENT = -1

BEND_PRICE = 16
"""What a path pays for a bend on an edge of weight 1. A free bend costs 1."""

AT_WILL = 1 << 32
"""So many free bends let an edge bend at will. As a weight, it forbids any other bend."""

BENDS = 0
"""The item of `Flow.tally` that counts, by weight, the bends that are not free."""

#: Items of `FaceQueue.counters`: the work done, and the last stamp that a search has marked with.
STEPS, STAMP = range(2)


class Flow(NamedTuple):
    """A shape that is changed in place. Darts are as in `Embedding`."""

    origin: Longs  #: by dart: a vertex, or CROSSING
    next_around: Longs  #: by dart
    edge: Longs  #: by dart
    turn: Longs  #: by dart: left turns of its face at its origin: 2 - corners, or 1 at a crossing
    bend: Longs  #: by dart: left turns along it
    load: Longs  #: by edge: its bends
    free: Longs  #: by edge: how many of its bends do not count
    weight: Longs  #: by edge: how much each further bend counts
    tally: Longs


class FaceQueue(NamedTuple):
    """Working space for a search through the faces. A *place* is an index into the queue."""

    mark: Longs  #: by dart: the stamp of the last search that passed it
    vertex_mark: Longs  #: by vertex: the same
    item: Longs  #: by place: a dart of the face that was reached
    parent: Longs  #: by place: the place from which it was reached
    link: Longs  #: by place: the angle from which it was reached, or ABSENT if across its piece
    value: Longs  #: by place: the credit that remains
    counters: Longs


class Repair(NamedTuple):
    """A flow in which faces may have more corners than they need, or fewer."""

    flow: Flow
    queue: FaceQueue
    faces: Faces
    surplus: Longs  #: by face; negative if it lacks corners. Change it with `add_surplus`
    can_spare: Longs  #: by dart: 1 if its face has a surplus
    reached: Ints  #: the faces that the last failed `settle` reached


def rigid_flow(embedding: Embedding, shape: Angles) -> Flow:
    """One in which no edge may bend further until it is given free bends."""
    at_crossing, edge = embedding.origin >= embedding.vertex_count, edge_of_dart(embedding)
    edges = embedding.edge_count
    return Flow(
        origin=longs(np.where(at_crossing, CROSSING, embedding.origin)),
        next_around=longs(embedding.next_around),
        edge=longs(edge),
        turn=longs(np.where(at_crossing, 1, 2 - shape.corners)),
        bend=longs(np.column_stack([shape.bends, -shape.bends]).ravel()),
        load=longs(np.bincount(edge[::2], abs(shape.bends), edges)),
        free=np.zeros(edges, np.int64),
        weight=np.full(edges, AT_WILL, np.int64),
        tally=np.zeros(1, np.int64),
    )


@helper
def balanced(flow: Flow, faces: Faces, vertex_count: int) -> Repair:
    """With no surplus in any face."""
    darts, count = len(faces.of_dart), len(faces.dart)
    # A search queues a dart at most twice: round its vertex, and across its piece.
    places = 2 * darts + 1
    queue = FaceQueue(
        np.zeros(darts, np.int64), np.zeros(vertex_count, np.int64), np.empty(places, np.int64),
        np.empty(places, np.int64), np.empty(places, np.int64), np.empty(places, np.int64),
        np.zeros(2, np.int64),
    )  # fmt: skip
    surplus, can_spare = np.zeros(count, np.int64), np.zeros(darts, np.int64)
    return Repair(flow, queue, faces, surplus, can_spare, np.empty(count, np.int32))


@helper
def add_surplus(repair: Repair, face: int, corners: int) -> None:
    repair.surplus[face] += corners
    can_spare, dart = int(repair.surplus[face] > 0), int(repair.faces.dart[face])
    while repair.can_spare[dart] != can_spare:
        repair.can_spare[dart] = can_spare
        dart = repair.flow.next_around[dart ^ 1]


@helper
def settle(repair: Repair, face: int) -> int:
    """Fetch the corners that a face lacks, with free bends only. Gives 0 when that is done.

    Otherwise gives the number of faces at the front of `repair.reached`. They are one side of a
    minimum cut: together they need more corners than their vertices have.
    """
    queue, faces = repair.queue, repair.faces
    while repair.surplus[face] < 0:
        start = int(faces.dart[face])
        found, size = augment(repair.flow, queue, start, repair.can_spare, 1, AT_WILL)
        if found == ABSENT:
            count, listed = 0, new_stamp(queue.counters)
            for place in range(size):
                reached = faces.of_dart[queue.item[place]]
                if queue.mark[faces.dart[reached]] != listed:
                    queue.mark[faces.dart[reached]] = listed
                    repair.reached[count] = reached
                    count += 1
            return count
        add_surplus(repair, int(faces.of_dart[queue.item[found]]), -1)
        add_surplus(repair, face, 1)
    return 0


@helper
def augment(
    flow: Flow, queue: FaceQueue, start: int, goal: Longs, wanted: int, credit: int
) -> tuple[int, int]:
    """Fetch a corner for the start's face, from a face whose darts have `goal[dart] == wanted`.

    The bends that this adds must cost less than `credit` plus those that it removes. Gives the
    place at which the goal was reached, or ABSENT if it was not, and the size of the queue.
    """
    found, size = _find_path(flow, queue, start, goal, wanted, credit)
    place = found
    while place > 0:
        if queue.link[place] == ABSENT:
            bend_by(flow, queue.item[place], 1)
        else:
            flow.turn[queue.link[place]] -= 1
            flow.turn[queue.item[place]] += 1
        place = queue.parent[place]
    return found, size


@helper
def bend_by(flow: Flow, dart: int, left_turns: int) -> None:
    edge, old = flow.edge[dart], flow.bend[dart]
    flow.bend[dart] = old + left_turns
    flow.bend[dart ^ 1] = -old - left_turns
    before, free = flow.load[edge], flow.free[edge]
    after = before + abs(old + left_turns) - abs(old)
    flow.load[edge] = after
    flow.tally[BENDS] += flow.weight[edge] * (max(after, free) - max(before, free))


@helper
def new_stamp(counters: Longs) -> int:
    counters[STAMP] += 1
    return counters[STAMP]


@helper
def _find_path(
    flow: Flow, queue: FaceQueue, start: int, goal: Longs, wanted: int, credit: int
) -> tuple[int, int]:
    """Breadth first. Takes and gives what `augment` does."""
    origin, next_around, turn = flow.origin, flow.next_around, flow.turn
    mark, item, parent, link, value = queue.mark, queue.item, queue.parent, queue.link, queue.value
    seen = new_stamp(queue.counters)
    item[0], value[0] = start, credit
    found = 0 if goal[start] == wanted else ABSENT
    place, size, steps = 0, 1, 20
    while place < size and found == ABSENT:
        dart, credit = item[place], value[place]
        while mark[dart] != seen and found == ABSENT:
            mark[dart] = seen
            steps += 2
            vertex = origin[dart]
            if vertex != CROSSING and queue.vertex_mark[vertex] != seen:
                queue.vertex_mark[vertex] = seen
                angle = next_around[dart]
                while angle != dart:
                    steps += 1
                    if turn[angle] < 2 and mark[angle] != seen:
                        item[size], parent[size] = angle, place
                        link[size], value[size] = dart, credit
                        found = size if goal[angle] == wanted else found
                        size += 1
                    angle = next_around[angle]
            if mark[dart ^ 1] != seen and found == ABSENT:
                edge = flow.edge[dart]
                spare = flow.free[edge] - flow.load[edge]
                if flow.bend[dart] > 0:  # This step takes a bend away.
                    left = credit + (1 if spare >= 0 else BEND_PRICE * flow.weight[edge])
                else:
                    left = credit - (1 if spare > 0 else BEND_PRICE * flow.weight[edge])
                if left > 0:
                    item[size], parent[size] = dart ^ 1, place
                    link[size], value[size] = ABSENT, left
                    found = size if goal[dart ^ 1] == wanted else found
                    size += 1
            dart = next_around[dart ^ 1]
        place += 1
    queue.counters[STEPS] += steps + size
    return found, size
