"""The annealer's moves: reroute an edge, move a vertex with its edges, change the outer face.

Those that give False leave the mesh incomplete: it ran out of room, or has too many crossings.
"""

from __future__ import annotations

from rectvis.embed.search.mesh.route import insert_edge
from rectvis.embed.search.mesh.state import (
    CROSSINGS,
    DARTS_USED,
    Core,
    Mesh,
    Scratch,
    dart_at,
    random_below,
)
from rectvis.embed.search.mesh.straighten import pass_turn, straighten_some
from rectvis.embed.search.mesh.surgery import remove_edge
from rectvis.embed.search.tuning import (
    DARTS_IN_REACH,
    LARGEST_STAR,
    NEIGHBOURS_ASKED,
    VERTEX_PERCENT,
)
from rectvis.shape.repair import ABSENT, BEND_PRICE, CROSSING, STEPS, new_stamp
from rectvis.support.kernel import helper


@helper
def move(
    core: Core, mesh: Mesh, scratch: Scratch, half: int, outside_percent: int, most_crossings: int
) -> bool:
    """Move this half's vertex or its edge, or the outside. Then straighten what that allows."""
    percent, vertex = random_below(scratch.counters, 100), core.end[half]
    degree = core.first_half[vertex + 1] - core.first_half[vertex]
    if percent < outside_percent:
        _move_outside(core, mesh, scratch)
    elif percent < VERTEX_PERCENT and not core.is_cut[vertex] and degree <= LARGEST_STAR:
        if not _move_vertex(core, mesh, scratch, vertex, most_crossings):
            return False
    elif core.is_bridge[half >> 1] or not _move_edge(core, mesh, scratch, half):
        return False
    straighten_some(core, mesh, scratch)
    return True


@helper
def _move_edge(core: Core, mesh: Mesh, scratch: Scratch, half: int) -> bool:
    """The edge must be no bridge."""
    remove_edge(core, mesh, half >> 1)
    return insert_edge(core, mesh, scratch, half, ABSENT)


@helper
def _move_vertex(
    core: Core, mesh: Mesh, scratch: Scratch, vertex: int, most_crossings: int
) -> bool:
    """Put a vertex, which must be no cut vertex, in a face near its neighbours."""
    star, counters = scratch.star, scratch.counters
    degree = core.first_half[vertex + 1] - core.first_half[vertex]
    for i in range(degree):
        half, other = core.halves[core.first_half[vertex] + i], random_below(counters, i + 1)
        star[i] = star[other]
        star[other] = half
        remove_edge(core, mesh, half >> 1)
    counters[STEPS] += 60 * degree
    face = _central_face(core, mesh, scratch, min(degree, NEIGHBOURS_ASKED))
    for i in range(degree):
        half = star[i] ^ (1 if face != ABSENT else random_below(counters, 2))
        if not insert_edge(core, mesh, scratch, half, face):
            return False
        if mesh.tally[CROSSINGS] > most_crossings:
            return False
        face = ABSENT
    return True


@helper
def _central_face(core: Core, mesh: Mesh, scratch: Scratch, count: int) -> int:
    """A dart of a face that is few crossings away from the first far ends of the star."""
    score, scored = scratch.score, scratch.link
    scored_count = 0
    for i in range(count):
        size = _spread(mesh, scratch, dart_at(core, mesh, core.end[scratch.star[i] ^ 1]))
        item, depth = scratch.item, scratch.value
        beyond = depth[size - 1] + 1
        for place in range(size):
            dart = item[place]
            if score[dart] == 0:
                scored[scored_count] = dart
                scored_count += 1
            score[dart] += beyond - depth[place]
        scratch.counters[STEPS] += 3 * size

    # Noise of up to a few crossings lets the vertex leave a place that is only just the best.
    salt = random_below(scratch.counters, 1 << 20)
    noise = 64 + random_below(scratch.counters, 256)
    best, best_dart = 0, ABSENT
    for place in range(scored_count):
        dart = scored[place]
        merit = 64 * score[dart] + (dart * salt >> 7) % noise
        score[dart] = 0
        if merit > best:
            best, best_dart = merit, dart
    scratch.counters[STEPS] += scored_count
    return best_dart


@helper
def _spread(mesh: Mesh, scratch: Scratch, first: int) -> int:
    """Queue the darts of whole faces, breadth first from a dart's origin. Gives how many.

    `value` is the number of crossings on the way. In a large mesh the search stays near.
    """
    next_around, mark, item, depth = mesh.next_around, scratch.mark, scratch.item, scratch.value
    seen = new_stamp(scratch.counters)
    size, angle = 0, first
    while size == 0 or angle != first:
        dart = angle
        while mark[dart] != seen:
            mark[dart], item[size], depth[size] = seen, dart, 0
            size += 1
            dart = next_around[dart ^ 1]
        angle = next_around[angle]
    place = 0
    while place < size < DARTS_IN_REACH:
        dart = item[place] ^ 1
        while mark[dart] != seen:
            mark[dart], item[size], depth[size] = seen, dart, depth[place] + 1
            size += 1
            dart = next_around[dart ^ 1]
        place += 1
    return size


@helper
def _move_outside(core: Core, mesh: Mesh, scratch: Scratch) -> None:
    """Put another face outside, at random among those with many vertices."""
    seen = new_stamp(scratch.counters)
    outer, chosen, best = ABSENT, ABSENT, -1
    for first in range(mesh.tally[DARTS_USED]):
        if mesh.edge[first] != ABSENT and scratch.mark[first] != seen:
            turned = vertices = 0
            dart = first
            while scratch.mark[dart] != seen:
                scratch.mark[dart] = seen
                turned += mesh.turn[dart] + mesh.bend[dart]
                vertices += mesh.origin[dart] != CROSSING
                dart = mesh.next_around[dart ^ 1]
            merit = vertices * (64 + random_below(scratch.counters, 64))
            if turned < 0:
                outer = first
            elif merit > best:
                chosen, best = first, merit
    scratch.counters[STEPS] += 3 * mesh.tally[DARTS_USED]
    credit = BEND_PRICE
    for _ in range(8):
        while not pass_turn(core, mesh, scratch, chosen, outer, credit):
            credit *= 2
