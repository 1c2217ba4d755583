"""Trade a mesh's bends for corners, along the augmenting paths of shape/repair.py."""

from __future__ import annotations

from rectvis.embed.search.mesh.state import Core, Mesh, Scratch, flow_of, queue_of, random_below
from rectvis.embed.search.tuning import FAILURES_PER_MOVE
from rectvis.shape.repair import (
    ABSENT,
    BEND_PRICE,
    BENDS,
    CROSSING,
    STEPS,
    augment,
    bend_by,
    new_stamp,
)
from rectvis.support.kernel import helper


@helper
def straighten_some(core: Core, mesh: Mesh, scratch: Scratch) -> None:
    """A move may free corners for any bend, but each search that fails costs much."""
    edges = len(core.weight)
    edge, failures = random_below(scratch.counters, edges), FAILURES_PER_MOVE
    for _ in range(edges):
        if failures == 0 or mesh.tally[BENDS] == 0:
            break
        edge = edge + 1 if edge + 1 < edges else 0
        if mesh.load[edge] > core.joints[edge]:
            failures = straighten(core, mesh, scratch, edge, failures)
        scratch.counters[STEPS] += 1


@helper
def straighten(core: Core, mesh: Mesh, scratch: Scratch, edge: int, failures: int) -> int:
    """Remove bends that an edge's joints cannot replace. Gives how many failures are left."""
    flow, dart = flow_of(core, mesh), mesh.leaving[2 * edge]
    while failures > 0 and mesh.load[edge] > core.joints[edge]:
        left = dart if mesh.bend[dart] > 0 else dart ^ 1
        while mesh.bend[left] > 0 and mesh.load[edge] > core.joints[edge]:
            bends = mesh.bend[left]
            bend_by(flow, left, -1)
            if not pass_turn(core, mesh, scratch, left ^ 1, left, BEND_PRICE * core.weight[edge]):
                bend_by(flow, left, 1)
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
    mark, wanted = scratch.mark, new_stamp(scratch.counters)
    dart, length = goal, 0
    while mark[dart] != wanted:
        mark[dart] = wanted
        dart, length = mesh.next_around[dart ^ 1], length + 1
    scratch.counters[STEPS] += length
    return augment(flow_of(core, mesh), queue_of(scratch), start, mark, wanted, credit)[0] != ABSENT
