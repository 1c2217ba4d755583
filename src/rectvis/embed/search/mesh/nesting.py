"""How deep inside a mesh its edges lie. outside.py says why that matters."""

from __future__ import annotations

from rectvis.embed.search.mesh.state import Core, Mesh, Scratch
from rectvis.shape.repair import ABSENT, STEPS, new_stamp
from rectvis.support.kernel import helper


@helper
def nesting(core: Core, mesh: Mesh, scratch: Scratch) -> int:
    """The sum, over the halves, of mass times the depth of the shallower face beside them."""
    next_around, mark, item, depth = mesh.next_around, scratch.mark, scratch.item, scratch.value
    item[0], depth[0] = _outer_dart(mesh, scratch) ^ 1, -1
    seen = new_stamp(scratch.counters)
    total, place, size = 0, 0, 1
    while place < size:
        dart = item[place] ^ 1
        while mark[dart] != seen:
            mark[dart] = seen
            if mark[dart ^ 1] != seen:
                item[size], depth[size] = dart, depth[place] + 1
                for half in range(2 * mesh.edge[dart], 2 * mesh.edge[dart] + 2):
                    if mesh.leaving[half] >> 1 == dart >> 1:
                        total += core.mass[half] * depth[size]
                size += 1
            dart = next_around[dart ^ 1]
        place += 1
    scratch.counters[STEPS] += 6 * size
    return total


@helper
def _outer_dart(mesh: Mesh, scratch: Scratch) -> int:
    seen = new_stamp(scratch.counters)
    first, turned = -1, 0
    while turned >= 0:
        first += 1
        turned, dart = 0, first
        while mesh.edge[dart] != ABSENT and scratch.mark[dart] != seen:
            scratch.mark[dart] = seen
            turned += mesh.turn[dart] + mesh.bend[dart]
            dart = mesh.next_around[dart ^ 1]
    scratch.counters[STEPS] += 2 * first
    return first
