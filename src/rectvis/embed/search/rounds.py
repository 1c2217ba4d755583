"""Spend a core's effort in rounds, each a knock-out between the best attempt and fresh ones.

One short round is enough for most graphs. Longer ones follow while bends remain.
"""

from __future__ import annotations

import random

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import CROSSING_ENERGY, energy
from rectvis.embed.search.mesh.state import Core, Mesh
from rectvis.model.errors import LimitError

MOST_CROSSINGS = 100_000

_FIRST_ROUND = 700
"""Steps for each pair of an edge that may move and an edge that its search may meet."""

#: Heat and bend energy. Crossings are untangled first, and then bends come to matter most.
_STAGES = (70, 6), (60, 7), (50, 9), (40, 10), (30, 12), (20, 14), (10, 16), (0, 20)
_MOST_FRESH = 3
_FRUITLESS_ROUNDS = 2


def best_mesh(core: Core, effort: Effort, rng: random.Random) -> Mesh:
    effort.begin_core(len(core.weight))
    fewest = _fewest_crossings(core)
    _require_few(fewest)
    best = Attempt(core, effort, rng)
    while not best.is_complete:
        best.insert_more()
        _require_few(best.crossings_so_far)

    edges = len(core.weight)
    steps = _FIRST_ROUND * edges * min(edges, 10 + 2 * best.crossings_so_far)
    steps = min(steps, max(effort.steps_left, 0) // 2 + 1)
    fruitless = 0
    with effort.keeping_time():
        while best.rank > (0, fewest) and not effort.is_late:
            before = best.rank
            best = _knock_out(best, core, steps, effort, rng)
            fruitless = fruitless + 1 if best.rank == before else 0
            is_straight = best.rank[0] == 0
            if effort.buys_more:
                if is_straight and fruitless >= _FRUITLESS_ROUNDS:
                    break
                steps *= 3
            elif is_straight or effort.steps_left <= steps // 4:
                break
            else:
                steps = effort.steps_left if effort.steps_left < 6 * steps else 3 * steps
    return best.best


def _knock_out(
    champion: Attempt, core: Core, steps: int, effort: Effort, rng: random.Random
) -> Attempt:
    """The stages get equal steps, and after each the worse half of the attempts stop."""
    effort.plan(steps)
    entrants = [champion]
    for _ in range(min(_MOST_FRESH, steps // (8 * champion.cost + 50_000))):
        if effort.is_late:
            break
        fresh = Attempt(core, effort, rng)
        while not (fresh.is_complete or effort.is_late):
            fresh.insert_more()
        if fresh.is_complete:
            entrants.append(fresh)
    running = entrants
    for heat, bend_energy in _STAGES:
        for attempt in running:
            attempt.anneal(steps // len(_STAGES) // len(running), heat, bend_energy)
        running = sorted(running, key=lambda each: energy(each.best.tally, 2 * CROSSING_ENERGY))
        running = running[: (len(running) + 1) // 2]
    return min(entrants, key=lambda attempt: attempt.rank)


def _fewest_crossings(core: Core) -> int:
    """A lower bound, by Euler's formula and by the crossing lemma with Ackerman's constant."""
    n = len(core.is_cut)
    m = len({frozenset(pair) for pair in core.end.reshape(-1, 2).tolist()})
    return max(1, m - 3 * n + 6, m**3 // (29 * n * n) if m >= 7 * n else 0)


def _require_few(crossings: int) -> None:
    if crossings > MOST_CROSSINGS:
        raise LimitError(
            f"the graph is too tangled to draw: the search needs over {MOST_CROSSINGS:,} "
            "crossings for it, which is its limit. Draw a sparser part of it"
        )
