"""The search's kernels: complete a mesh, improve it by simulated annealing, and polish it.

Each stops after the edge or move that passes the `steps` that it is given, and leaves the steps
that it took in the scratch's counters.
"""

from __future__ import annotations

from typing import NamedTuple

from rectvis.embed.search.mesh.moves import move
from rectvis.embed.search.mesh.nesting import nesting
from rectvis.embed.search.mesh.route import insert_edge
from rectvis.embed.search.mesh.state import (
    CROSSINGS,
    DARTS_USED,
    EXCESS,
    TURN_PRICE,
    Core,
    Mesh,
    Scratch,
    copy_mesh,
    random_below,
)
from rectvis.embed.search.tuning import (
    CROSSING_ENERGY,
    OUTSIDE_PERCENT,
    POLISHING_OUTSIDE_PERCENT,
    Climate,
)
from rectvis.shape.repair import ABSENT, BENDS, CROSSING, STEPS
from rectvis.support.arrays import Ints, Longs
from rectvis.support.kernel import helper, kernel


class Walk(NamedTuple):
    current: Mesh  #: where annealing stands
    trial: Mesh  #: where moves are made; between moves, a copy of `current`


@kernel
def complete(
    core: Core, mesh: Mesh, scratch: Scratch, order: Ints, steps: int, climate: Climate
) -> tuple[bool, bool]:
    """Insert the missing edges in this order. Gives whether all are in, and if there was room."""
    scratch.counters[STEPS], scratch.counters[TURN_PRICE] = 0, climate.turn_price
    for edge in order:
        if mesh.leaving[2 * edge] == ABSENT:
            if scratch.counters[STEPS] >= steps:
                return False, True
            if not insert_edge(core, mesh, scratch, 2 * edge, ABSENT):
                return False, False
    return True, True


@kernel
def anneal(
    core: Core,
    best: Mesh,
    walk: Walk,
    scratch: Scratch,
    steps: int,
    climate: Climate,
    first_found: bool,
) -> None:
    """Move where the faults and crossings are. With `first_found`, stop once no fault is left."""
    (current, trial), counters = walk, scratch.counters
    counters[STEPS], counters[TURN_PRICE] = 0, climate.turn_price
    while counters[STEPS] < steps and (best.tally[BENDS] + best.tally[EXCESS] or not first_found):
        allowed = energy(current.tally, climate.bend_energy)
        while random_below(counters, 100) < climate.heat:
            allowed += CROSSING_ENERGY
        half, outside = _troubled_half(core, trial, counters), OUTSIDE_PERCENT
        if trial.tally[BENDS] == 0:
            outside = 0
        counters[STEPS] += 60 + current.tally[DARTS_USED]
        is_whole = move(core, trial, scratch, half, outside, allowed // CROSSING_ENERGY)
        if is_whole and rank(trial.tally) < rank(best.tally):
            copy_mesh(trial, best)
        if is_whole and energy(trial.tally, climate.bend_energy) <= allowed:
            copy_mesh(trial, current)
        else:
            copy_mesh(current, trial)


@kernel
def polish(
    core: Core, best: Mesh, walk: Walk, scratch: Scratch, steps: int, climate: Climate
) -> None:
    """Move anywhere, and keep what gains in rank, or at equal rank nests no deeper."""
    trial, counters = walk.trial, scratch.counters
    counters[STEPS], counters[TURN_PRICE] = 0, climate.turn_price
    copy_mesh(best, trial)
    least = nesting(core, best, scratch)
    while counters[STEPS] < steps:
        counters[STEPS] += 60 + best.tally[DARTS_USED]
        half = random_below(counters, len(core.end))
        most_crossings = energy(best.tally, climate.bend_energy) // CROSSING_ENERGY
        is_whole = move(core, trial, scratch, half, POLISHING_OUTSIDE_PERCENT, most_crossings)
        if is_whole and rank(trial.tally) <= rank(best.tally):
            depth = nesting(core, trial, scratch)
            if depth <= least or rank(trial.tally) < rank(best.tally):
                copy_mesh(trial, best)
                least = depth
                continue
        copy_mesh(best, trial)
    copy_mesh(best, walk.current)


@helper
def rank(tally: Longs) -> tuple[int, int, int]:
    return tally[EXCESS], tally[BENDS], tally[CROSSINGS]


@helper
def energy(tally: Longs, bend_energy: int) -> int:
    """A crossing past the bound is as bad as a bend."""
    return CROSSING_ENERGY * tally[CROSSINGS] + bend_energy * (tally[BENDS] + tally[EXCESS])


@helper
def _troubled_half(core: Core, mesh: Mesh, counters: Longs) -> int:
    """A random half of an edge that has a fault or a crossing, or a short walk away from one."""
    wants_fault = mesh.tally[BENDS] + mesh.tally[EXCESS] > 0 and random_below(counters, 2) == 0
    dart = ABSENT
    for _ in range(len(core.end)):
        half = random_below(counters, len(core.end))
        dart, edge = mesh.leaving[half], half >> 1
        counters[STEPS] += 2
        has_fault = mesh.load[edge] > core.joints[edge] or mesh.crossed[edge] > core.bound
        if has_fault if wants_fault else mesh.origin[dart ^ 1] == CROSSING:
            break
    while random_below(counters, 2):
        dart = mesh.next_around[dart ^ random_below(counters, 2)]
    return 2 * mesh.edge[dart] + random_below(counters, 2)
