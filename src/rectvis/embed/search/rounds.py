"""Spend a core's effort in rounds, each a knock-out between the best attempt and fresh ones.

One short round is enough for most graphs. Longer ones follow while bends remain.
"""

from __future__ import annotations

import random

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.book import book_embedding
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import POLISH, Climate, energy
from rectvis.embed.search.mesh.state import Core, Mesh
from rectvis.model.errors import LimitError

MOST_CROSSINGS = 100_000

_FIRST_ROUND = 700
"""Steps for each pair of an edge that may move and an edge that its search may meet."""

#: The stages of a round. Crossings are untangled first, and then bends come to matter most.
_MILD = [Climate(70 - 10 * stage, 6 + 2 * stage, 23) for stage in range(8)]
#: For bends that have outlasted a round, and go only by way of dozens more crossings.
_HARSH = [Climate(98 - 2 * stage, 200, 120) for stage in range(8)]
_POLISHING = _MILD[-1]._replace(heat=POLISH)

_LEAST_ROUND = 50_000
_MOST_FRESH = 3
#: A round has a fresh attempt for every so many times its cost, plus so many steps.
_COSTS_PER_FRESH, _STEPS_PER_FRESH = 4, 500_000
_FRUITLESS_ROUNDS = 2


def best_mesh(core: Core, effort: Effort, rng: random.Random) -> Mesh:
    effort.begin_core(len(core.weight))
    fewest = _fewest_crossings(core)
    _require_few(fewest)
    best = _first_attempt(core, effort, rng)

    edges = len(core.weight)
    first = _FIRST_ROUND * edges * min(edges, 10 + 2 * int(best.rank[1]))
    steps = first = min(first, max(effort.steps_left(hopeful=False), 0) * 3 // 7)
    stages, fruitless = _MILD, 0
    with effort.keeping_time():
        while best.rank > (0, fewest) and not effort.is_late:
            before = best.rank
            best = _knock_out(best, steps, stages)
            fruitless = fruitless + 1 if best.rank == before else 0
            is_bent = best.rank[0] > 0
            stages = _HARSH if is_bent else _MILD
            left = effort.steps_left(hopeful=best.rank[0] <= edges // 4) - first // 3
            if effort.buys_more and (is_bent or fruitless < _FRUITLESS_ROUNDS):
                steps = max(3 * steps, best.cost)
            elif is_bent and left > max(steps // 4, _LEAST_ROUND):
                steps = left if left < 6 * steps else 3 * steps
            else:
                break
        best.anneal(first // 3, _POLISHING)
    return best.best


def _first_attempt(core: Core, effort: Effort, rng: random.Random) -> Attempt:
    """Insert the edges one by one. Where that goes badly, a drawing on two pages may do better."""
    attempt, tried_book = Attempt(core, effort, rng), False
    while not attempt.is_complete:
        attempt.insert_more(_MILD[0])
        is_stuck = attempt.rank[1] > MOST_CROSSINGS or effort.steps_left(hopeful=False) < 0
        if not tried_book and (is_stuck or attempt.is_tangled):
            tried_book = True
            if book := book_embedding(core.end, MOST_CROSSINGS):
                attempt.offer(book)
        _require_few(attempt.rank[1])
    return attempt


def _knock_out(champion: Attempt, steps: int, stages: list[Climate]) -> Attempt:
    """The stages get equal steps, and after each the worse half of the attempts stop."""
    effort = champion.effort
    effort.plan(steps)
    entrants = [champion]
    affordable = steps // (_COSTS_PER_FRESH * champion.cost + _STEPS_PER_FRESH)
    for _ in range(0 if champion.is_tangled else min(affordable, _MOST_FRESH)):
        if effort.is_late:
            break
        fresh = champion.rival()
        while not (fresh.is_complete or effort.is_late):
            fresh.insert_more(_MILD[0])
        if fresh.is_complete:
            entrants.append(fresh)
    running = entrants
    for climate in stages:
        for attempt in running:
            attempt.anneal(steps // len(stages) // len(running), climate)
        running = sorted(running, key=lambda each: energy(each.best.tally, climate.bend_energy))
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
