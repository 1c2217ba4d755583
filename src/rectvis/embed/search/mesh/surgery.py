"""Add edges to a mesh and take them out. Bends make up for whatever the corners do not give."""

from __future__ import annotations

from rectvis.embed.search.mesh.state import (
    CROSSINGS,
    DARTS_USED,
    EXCESS,
    FREE_DART,
    Core,
    Mesh,
    flow_of,
)
from rectvis.shape.repair import ABSENT, CROSSING, bend_by
from rectvis.support.arrays import Longs
from rectvis.support.kernel import helper


@helper
def count_crossing(core: Core, mesh: Mesh, edge: int, other: int, change: int) -> None:
    """Two edges have one crossing more, or with a change of -1, one less."""
    mesh.tally[CROSSINGS] += change * core.weight[edge] * core.weight[other]
    for own, across in ((edge, other), (other, edge)):
        before = max(mesh.crossed[own], core.bound)
        mesh.crossed[own] += change * core.weight[across]
        mesh.tally[EXCESS] += core.weight[own] * (max(mesh.crossed[own], core.bound) - before)


@helper
def remove_edge(core: Core, mesh: Mesh, edge: int) -> None:
    """What remains must be connected, but for an end that is left with no edge."""
    dart = mesh.leaving[2 * edge]
    _detach(mesh, dart)
    while dart != ABSENT:
        bend_by(flow_of(core, mesh), dart, -mesh.bend[dart])
        onward = ABSENT
        side = mesh.next_around[dart ^ 1]
        _detach(mesh, dart ^ 1)
        if mesh.origin[dart ^ 1] == CROSSING:
            onward = mesh.next_around[side]
            _detach(mesh, onward)
            _smooth(core, mesh, side)
            count_crossing(core, mesh, edge, mesh.edge[side], -1)
        _release(mesh, dart)
        dart = onward
    mesh.leaving[2 * edge] = mesh.leaving[2 * edge + 1] = ABSENT


@helper
def split(core: Core, mesh: Mesh, dart: int) -> int:
    """End a dart, with all its bends, at a new node. Gives the dart that carries on from there."""
    onward = new_piece(mesh, mesh.edge[dart])
    back = dart ^ 1
    _take_place(core, mesh, onward ^ 1, back)
    mesh.origin[onward] = mesh.origin[back] = CROSSING
    mesh.turn[onward] = mesh.turn[back] = 0
    mesh.next_around[onward], mesh.next_around[back] = back, onward
    return onward


@helper
def connect(core: Core, mesh: Mesh, dart: int, tail: int, head: int) -> None:
    """Lay a new dart across a face from the angle `tail` to the angle `head`, with fewest bends."""
    # The new dart's twin closes the part of the face that runs from `tail` to `head`.
    between = _turns_between(mesh, tail, head)
    whole = between + mesh.turn[head] + _turns_between(mesh, head, tail) + mesh.turn[tail]
    tail_least, tail_most = _turn_range(mesh, tail)
    head_least, head_most = _turn_range(mesh, head)
    least, most = between + tail_least + head_least, between + tail_most + head_most
    wanted = -4 if whole < 0 and least + most < 0 else 4
    reached = min(max(wanted, least), most)
    at_tail = min(tail_most, tail_least + (reached - least + 1) // 2)
    at_head = min(head_most, reached - between - at_tail)
    at_tail = reached - between - at_head
    attach(mesh, dart, tail, mesh.turn[tail] + 2 - at_tail)
    attach(mesh, dart ^ 1, head, at_head)
    bend_by(flow_of(core, mesh), dart ^ 1, wanted - reached)


@helper
def attach(mesh: Mesh, dart: int, angle: int, turn: int) -> None:
    """Let a dart leave inside an angle, and take this much of its turn to its left."""
    mesh.next_around[_previous_around(mesh.next_around, angle)] = dart
    mesh.next_around[dart] = angle
    mesh.origin[dart] = mesh.origin[angle]
    mesh.turn[dart] = turn
    mesh.turn[angle] += 2 - turn


@helper
def new_piece(mesh: Mesh, edge: int) -> int:
    dart = mesh.tally[FREE_DART]
    if dart == ABSENT:
        dart = mesh.tally[DARTS_USED]
        mesh.tally[DARTS_USED] += 2
    else:
        mesh.tally[FREE_DART] = mesh.next_around[dart]
    mesh.edge[dart] = mesh.edge[dart ^ 1] = edge
    mesh.bend[dart] = mesh.bend[dart ^ 1] = 0
    return dart


@helper
def _release(mesh: Mesh, dart: int) -> None:
    mesh.edge[dart] = mesh.edge[dart ^ 1] = ABSENT
    mesh.next_around[dart & ~1] = mesh.tally[FREE_DART]
    mesh.tally[FREE_DART] = dart & ~1


@helper
def _turns_between(mesh: Mesh, first: int, last: int) -> int:
    """The left turns along a face from one angle to another, without those two."""
    total = mesh.bend[first]
    dart = mesh.next_around[first ^ 1]
    while dart != last:
        total += mesh.turn[dart] + mesh.bend[dart]
        dart = mesh.next_around[dart ^ 1]
    return total


@helper
def _turn_range(mesh: Mesh, angle: int) -> tuple[int, int]:
    """The least and the most that either part of an angle can turn, once a dart divides it."""
    if mesh.origin[angle] == CROSSING:
        return 1, 1
    return mesh.turn[angle], 2


@helper
def _previous_around(next_around: Longs, dart: int) -> int:
    previous = next_around[dart]
    while next_around[previous] != dart:
        previous = next_around[previous]
    return previous


@helper
def _detach(mesh: Mesh, dart: int) -> None:
    following = mesh.next_around[dart]
    mesh.next_around[_previous_around(mesh.next_around, dart)] = following
    mesh.turn[following] += mesh.turn[dart] - 2


@helper
def _take_place(core: Core, mesh: Mesh, new: int, old: int) -> None:
    mesh.next_around[_previous_around(mesh.next_around, old)] = new
    mesh.next_around[new] = mesh.next_around[old]
    mesh.origin[new], mesh.turn[new] = mesh.origin[old], mesh.turn[old]
    if mesh.origin[new] != CROSSING:
        half = 2 * mesh.edge[new]
        mesh.leaving[half if core.end[half] == mesh.origin[new] else half + 1] = new


@helper
def _smooth(core: Core, mesh: Mesh, dart: int) -> None:
    """Make one piece of the two that meet at a dart's origin."""
    lost = mesh.next_around[dart] ^ 1
    bends = mesh.bend[lost]
    bend_by(flow_of(core, mesh), lost, -bends)
    bend_by(flow_of(core, mesh), dart, bends)
    _take_place(core, mesh, dart, lost)
    _release(mesh, lost)
