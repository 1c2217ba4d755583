"""Mend a corner flow after a small change, by one augmenting path at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import next_in_face, twin
from rectvis.model.shape import Shape
from rectvis.shape.network import Network
from rectvis.support.arrays import Flags, Ints
from rectvis.support.kernel import helper, kernel

PUSH, PULL = 1, -1
_UNSEEN, _START = -1, -2


class Flow(NamedTuple):
    """A shape in the making, changed in place. Its nodes are those of `Network`."""

    vertex_count: int
    origin: Ints
    next_around: Ints
    face_node: Ints  #: by dart
    some_dart: Ints  #: by node: a dart that leaves the vertex or has the face on its left
    corners: Ints  #: by dart
    bends: Ints  #: by piece
    may_bend: Flags  #: by piece
    excess: Ints  #: by node: corners that it has yet to pass on; negative if it lacks some
    reached: Ints  #: the nodes that the last search reached, in order
    step: Ints  #: by node, during a search: 2 * the dart that led here, + 1 if across it


def flow_of(network: Network, shape: Shape, excess: Ints) -> Flow:
    embedding, size = network.embedding, len(network.supply)
    some_dart = np.concatenate([np.full(embedding.vertex_count, -1, np.int32), network.faces.dart])
    some_dart[embedding.origin[network.angles]] = network.angles
    return Flow(
        embedding.vertex_count, embedding.origin, embedding.next_around, network.face_node,
        some_dart, shape.corners.copy(), shape.bends.copy(), np.zeros(len(shape.bends), np.bool_),
        excess, np.empty(size, np.int32), np.full(size, _UNSEEN, np.int32),
    )  # fmt: skip


@kernel
def settle(flow: Flow, start: int, way: int) -> int:
    """PUSH a node's excess away, or PULL in what it lacks.

    Gives 0 when that is done. Otherwise gives the number of nodes at the front of `flow.reached`:
    a side of a minimum cut, which cannot be rid of its excess or cannot fill its lack.
    """
    while flow.excess[start] * way > 0:
        size = _search(flow, start, way)
        end = flow.reached[size - 1]
        found = flow.excess[end] * way < 0
        if found:
            _move_one(flow, end, way)
            flow.excess[start] -= way
            flow.excess[end] += way
        for i in range(size):
            flow.step[flow.reached[i]] = _UNSEEN
        if not found:
            return size
    return 0


@helper
def _search(flow: Flow, start: int, way: int) -> int:
    """Breadth first, until the last node reached has the opposite trouble to the start's."""
    flow.reached[0], flow.step[start] = start, _START
    done, size = 0, 1
    while done < size:
        node = flow.reached[done]
        done += 1
        at_vertex = node < flow.vertex_count
        dart = first = flow.some_dart[node]
        while True:
            for across in range(2):
                if across:
                    other = flow.face_node[twin(dart)]
                    is_open = not at_vertex and flow.may_bend[dart >> 1]
                else:
                    other = flow.face_node[dart] if at_vertex else flow.origin[dart]
                    # A vertex can always give a face a corner, but take back only one it gave.
                    is_open = flow.origin[dart] < flow.vertex_count and (
                        at_vertex == (way == PUSH) or flow.corners[dart] > 0
                    )
                if is_open and flow.step[other] == _UNSEEN:
                    flow.reached[size], flow.step[other] = other, 2 * dart + across
                    size += 1
                    if flow.excess[other] * way < 0:
                        return size
            dart = flow.next_around[dart] if at_vertex else next_in_face(flow.next_around, dart)
            if dart == first:
                break
    return size


@helper
def _move_one(flow: Flow, node: int, way: int) -> None:
    while flow.step[node] != _START:
        dart = flow.step[node] >> 1
        if flow.step[node] & 1:
            flow.bends[dart >> 1] += -way if dart & 1 else way
            node = flow.face_node[dart]
        elif node < flow.vertex_count:
            flow.corners[dart] -= way
            node = flow.face_node[dart]
        else:
            flow.corners[dart] += way
            node = flow.origin[dart]
