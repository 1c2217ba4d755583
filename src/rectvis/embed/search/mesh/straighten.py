"""Repair the corner flow of a mesh: trade bends for corners along augmenting paths."""

from __future__ import annotations

from rectvis.embed.search.mesh.state import ABSENT, CROSSING, STEPS, Core, Mesh, Scratch, new_stamp
from rectvis.embed.search.mesh.surgery import bend_by
from rectvis.support.kernel import helper

BEND_PRICE = 16
"""What a bend costs, where one that a joint will replace costs 1."""


@helper
def straighten(core: Core, mesh: Mesh, scratch: Scratch, edge: int, failures: int) -> int:
    """Remove bends that an edge's joints cannot replace. Gives how many failures are left."""
    dart = mesh.leaving[2 * edge]
    while failures > 0 and mesh.load[edge] > core.joints[edge]:
        left = dart if mesh.bend[dart] > 0 else dart ^ 1
        while mesh.bend[left] > 0 and mesh.load[edge] > core.joints[edge]:
            bends = mesh.bend[left]
            bend_by(core, mesh, left, -1)
            if not pass_turn(core, mesh, scratch, left ^ 1, left, BEND_PRICE * core.weight[edge]):
                bend_by(core, mesh, left, 1)
            if mesh.bend[left] >= bends:
                failures -= 1
                break
        if mesh.origin[dart ^ 1] != CROSSING:
            break
        dart = mesh.next_around[mesh.next_around[dart ^ 1]]
    return failures


@helper
def pass_turn(core: Core, mesh: Mesh, scratch: Scratch, start: int, goal: int, credit: int) -> bool:
    """Move a left turn from one dart's face to another's, for less than `credit` in new bends."""
    found = _find_path(core, mesh, scratch, start, goal, credit)
    place = found
    while place > 0:
        if scratch.link[place] == ABSENT:
            bend_by(core, mesh, scratch.item[place], 1)
        else:
            mesh.turn[scratch.link[place]] -= 1
            mesh.turn[scratch.item[place]] += 1
        place = scratch.parent[place]
    return found != ABSENT


@helper
def _find_path(core: Core, mesh: Mesh, scratch: Scratch, start: int, goal: int, credit: int) -> int:
    """Breadth first through the faces. Gives the place in the queue where the goal's was reached.

    A turn travels round a vertex, as a corner goes the other way, or across a piece, as a bend.
    `link` is the angle that it left, or ABSENT across a piece; `value` is the credit that remains.
    """
    origin, next_around, turn = mesh.origin, mesh.next_around, mesh.turn
    mark, item, parent = scratch.mark, scratch.item, scratch.parent
    link, value = scratch.link, scratch.value
    wanted, seen = new_stamp(scratch.counters), new_stamp(scratch.counters)
    steps = 20
    dart = goal
    while mark[dart] != wanted:
        mark[dart] = wanted
        dart = next_around[dart ^ 1]
        steps += 1

    item[0], value[0] = start, credit
    found = 0 if mark[start] == wanted else ABSENT
    place, size = 0, 1
    while place < size and found == ABSENT:
        dart, credit = item[place], value[place]
        while mark[dart] != seen and found == ABSENT:
            mark[dart] = seen
            steps += 2
            vertex = origin[dart]
            if vertex != CROSSING and scratch.vertex_mark[vertex] != seen:
                scratch.vertex_mark[vertex] = seen
                angle = next_around[dart]
                while angle != dart:
                    steps += 1
                    if turn[angle] < 2 and mark[angle] != seen:
                        item[size], parent[size] = angle, place
                        link[size], value[size] = dart, credit
                        found = size if mark[angle] == wanted else found
                        size += 1
                    angle = next_around[angle]
            if mark[dart ^ 1] != seen and found == ABSENT:
                edge = mesh.edge[dart]
                spare = core.joints[edge] - mesh.load[edge]
                if mesh.bend[dart] > 0:
                    left = credit + (1 if spare >= 0 else BEND_PRICE * core.weight[edge])
                else:
                    left = credit - (1 if spare > 0 else BEND_PRICE * core.weight[edge])
                if left > 0:
                    item[size], parent[size] = dart ^ 1, place
                    link[size], value[size] = ABSENT, left
                    found = size if mark[dart ^ 1] == wanted else found
                    size += 1
            dart = next_around[dart ^ 1]
        place += 1
    scratch.counters[STEPS] += steps + size
    return found
