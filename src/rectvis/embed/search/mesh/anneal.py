"""The search's one kernel: complete a mesh, then improve it by simulated annealing."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.embed.search.mesh.moves import move_edge, move_outside, move_vertex
from rectvis.embed.search.mesh.nesting import nesting
from rectvis.embed.search.mesh.route import insert_edge
from rectvis.embed.search.mesh.state import (
    ABSENT,
    BENDS,
    CROSSING,
    CROSSINGS,
    DARTS_USED,
    STEPS,
    TURN_PRICE,
    Core,
    Mesh,
    Scratch,
    copy_mesh,
    random_below,
)
from rectvis.embed.search.mesh.straighten import straighten
from rectvis.support.arrays import Longs
from rectvis.support.kernel import helper, kernel

POLISH = -1
"""The heat of a last stage, which keeps the best mesh's rank and makes its nesting shallower."""

_CROSSING_ENERGY = 4
_VERTEX_PERCENT = 70
_LARGEST_STAR = 64


class Meshes(NamedTuple):
    trial: Mesh  #: where moves are made; between moves, a copy of `current`
    current: Mesh
    best: Mesh  #: by bends, then crossings; empty until `trial` has been complete


class Climate(NamedTuple):
    """How moves are made and judged."""

    heat: int  #: the chance in percent that one more crossing is put up with; or POLISH
    bend_energy: int
    turn_price: int  #: the most that a route pays for a turn; see route.py


class Stint(NamedTuple):
    """What one call of the kernel is to do."""

    steps: int  #: it stops after the move or edge that passes this many
    climate: Climate
    work: int  #: for the kernel decorator: the size of the whole search


@kernel(work=lambda *arguments: arguments[-1].work, in_place=True)
def advance(core: Core, meshes: Meshes, scratch: Scratch, order: Longs, stint: Stint) -> bool:
    """Insert the missing edges in this order, or make moves. False if an edge found no room."""
    trial, current, best = meshes
    scratch.counters[STEPS], scratch.counters[TURN_PRICE] = 0, stint.climate.turn_price
    if best.tally[DARTS_USED] == 0:
        for edge in order:
            if trial.leaving[2 * edge] == ABSENT:
                if scratch.counters[STEPS] >= stint.steps:
                    return True
                if not insert_edge(core, trial, scratch, 2 * edge, ABSENT):
                    return False
        copy_mesh(trial, current)
        copy_mesh(trial, best)
        return True

    # One loop serves both ends, since each further caller of `_move` adds seconds of compiling.
    heat, bend_energy, _ = stint.climate
    polishing, least = heat == POLISH, 0
    if polishing:
        copy_mesh(best, current)
        copy_mesh(best, trial)
        least = nesting(core, best, scratch)
    while scratch.counters[STEPS] < stint.steps:
        scratch.counters[STEPS] += 60 + current.tally[DARTS_USED]
        allowed = energy(current.tally, bend_energy)
        while random_below(scratch.counters, 100) < heat:
            allowed += _CROSSING_ENERGY
        if not _move(core, trial, scratch, allowed // _CROSSING_ENERGY, polishing):
            copy_mesh(current, trial)
            continue
        is_best = rank(trial.tally) < rank(best.tally)
        if polishing and rank(trial.tally) <= rank(best.tally):
            depth = nesting(core, trial, scratch)
            if is_best or depth <= least:
                is_best, least = True, depth
        if is_best:
            copy_mesh(trial, best)
        if is_best if polishing else energy(trial.tally, bend_energy) <= allowed:
            copy_mesh(trial, current)
        else:
            copy_mesh(current, trial)
    return True


@helper
def rank(tally: Longs) -> tuple[int, int]:
    return tally[BENDS], tally[CROSSINGS]


@helper
def energy(tally: Longs, bend_energy: int) -> int:
    return _CROSSING_ENERGY * tally[CROSSINGS] + bend_energy * tally[BENDS]


@helper
def _move(core: Core, mesh: Mesh, scratch: Scratch, most_crossings: int, polishing: bool) -> bool:
    """Make a random move, and straighten what it allows. False if the move fails."""
    if polishing:
        half, outside = random_below(scratch.counters, len(core.end)), 10
    else:
        half, outside = _troubled_half(core, mesh, scratch.counters), 3 * (mesh.tally[BENDS] > 0)
    percent = random_below(scratch.counters, 100)
    vertex = core.end[half]
    degree = core.first_half[vertex + 1] - core.first_half[vertex]
    if percent < outside:
        move_outside(core, mesh, scratch)
    elif percent < _VERTEX_PERCENT and not core.is_cut[vertex] and degree <= _LARGEST_STAR:
        if not move_vertex(core, mesh, scratch, vertex, most_crossings):
            return False
    elif core.is_bridge[half >> 1] or not move_edge(core, mesh, scratch, half):
        return False
    _straighten_some(core, mesh, scratch)
    return True


@helper
def _troubled_half(core: Core, mesh: Mesh, counters: Longs) -> int:
    """A random half of an edge that is bent or crossed, or a short walk away from one."""
    wants_bend = mesh.tally[BENDS] > 0 and random_below(counters, 2) == 0
    dart = ABSENT
    for _ in range(len(core.end)):
        half = random_below(counters, len(core.end))
        dart = mesh.leaving[half]
        counters[STEPS] += 2
        is_bent = mesh.load[half >> 1] > core.joints[half >> 1]
        if is_bent if wants_bend else mesh.origin[dart ^ 1] == CROSSING:
            break
    while random_below(counters, 2):
        dart = mesh.next_around[dart ^ random_below(counters, 2)]
    return 2 * mesh.edge[dart] + random_below(counters, 2)


@helper
def _straighten_some(core: Core, mesh: Mesh, scratch: Scratch) -> None:
    """A move may free corners for any bend, but each search that fails costs much."""
    edges = len(core.weight)
    edge, failures = random_below(scratch.counters, edges), 3
    for _ in range(edges):
        if failures == 0 or mesh.tally[BENDS] == 0:
            break
        edge = (edge + 1) % edges
        if mesh.load[edge] > core.joints[edge]:
            failures = straighten(core, mesh, scratch, edge, failures)
        scratch.counters[STEPS] += 1
