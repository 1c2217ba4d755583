"""Spend a core's effort in rounds, each a knock-out between the best attempt and fresh ones.

One short round is enough for most graphs. Longer ones follow while *faults* remain: bends, and
crossings past the bound on one edge.
"""

from __future__ import annotations

import numpy as np

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import energy
from rectvis.embed.search.mesh.start import mesh_of
from rectvis.embed.search.mesh.state import Core
from rectvis.embed.search.tuning import (
    BRIEF_STEPS_PER_EDGE,
    COSTS_PER_FRESH,
    EDGES_PER_HOPEFUL_BEND,
    FIRST_ROUND,
    FRUITLESS_ROUNDS,
    GROWTH,
    HARSH,
    LEAST_ROUND,
    MILD,
    MOST_CROSSINGS,
    MOST_FRESH,
    STEPS_PER_FRESH,
    STEPS_PER_POLISHING_STEP,
    WARM,
    Climate,
)
from rectvis.model.errors import LimitError
from rectvis.support.arrays import Longs
from rectvis.support.kernel import kernel


def best_attempt(core: Core, effort: Effort) -> Attempt:
    edges = len(core.weight)
    effort.begin_core(edges)
    n, m = len(core.is_cut), _adjacent_pairs(core.first_half, core.halves, core.end)
    fewest = _fewest_crossings(n, m)
    # A chain can turn at its joints, so only a core without them can be too dense for an RVR.
    may_succeed = m <= 6 * n - 20 or n < 8 or bool(core.joints.any())
    _require_few(fewest)
    best = _first_attempt(core, effort)
    if best.is_enough or 2 * fewest > core.bound * edges:  # Then the bound cannot be met.
        return best

    # A route meets few edges where there are few crossings. The first round and the polishing
    # together take a little over half of the lower ceiling at most.
    steps = FIRST_ROUND * edges * min(edges, 10 + 2 * int(best.rank[2]))
    steps = min(steps, max(effort.steps_left(hopeful=False), 0) * 3 // 7)
    polishing = steps // STEPS_PER_POLISHING_STEP
    stages, fruitless = MILD, 0
    while steps and best.rank > (0, 0, fewest) and not (best.is_enough or effort.is_late()):
        before = best.rank
        if stages is WARM and steps > BRIEF_STEPS_PER_EDGE * edges:
            # Crossings past a bound go sooner by many fresh starts than by one long round.
            steps = BRIEF_STEPS_PER_EDGE * edges
            fresh = _knock_out(_first_attempt(core, effort), steps, stages)
            best = min(best, fresh, key=lambda attempt: attempt.rank)
        else:
            best = _knock_out(best, steps, stages)
        fruitless = fruitless + 1 if best.rank == before else 0
        stages = WARM if best.rank[0] else HARSH if best.rank[1] else MILD
        if effort.buys_more and (best.faults or fruitless < FRUITLESS_ROUNDS):
            steps = max(GROWTH * steps, best.cost)
        elif best.faults:
            hopeful = may_succeed and best.faults <= edges // EDGES_PER_HOPEFUL_BEND
            steps = _next_round(steps, effort.steps_left(hopeful=hopeful) - polishing)
        else:
            break
    best.polish(polishing)
    return best


def _next_round(last: int, left: int) -> int:
    """Its steps. It takes all that are left if they would not make two rounds, or none if few."""
    if left <= max(last // 4, LEAST_ROUND):
        return 0
    return left if left < 2 * GROWTH * last else GROWTH * last


def _first_attempt(core: Core, effort: Effort) -> Attempt:
    """Insert the edges one by one. Where that goes badly, a drawing on two pages may do better."""
    attempt, tried_book = Attempt(core, effort), False
    while not attempt.is_complete:
        attempt.insert_more()
        is_stuck = attempt.rank[2] > MOST_CROSSINGS or effort.steps_left(hopeful=False) < 0
        if not tried_book and (is_stuck or attempt.is_tangled):
            attempt, tried_book = _or_book(core, attempt), True
        _require_few(attempt.rank[2])
    return attempt


def _or_book(core: Core, attempt: Attempt) -> Attempt:
    """A drawing on two pages, unless the attempt is complete and better."""
    from rectvis.embed.search.book import book_embedding
    from rectvis.shape.relax import fewest_bends

    embedding = book_embedding(core.end, MOST_CROSSINGS)
    if embedding is None:
        return attempt
    book = Attempt(core, attempt.effort, mesh_of(core, embedding, fewest_bends(embedding)))
    book.cost = attempt.cost
    return attempt if attempt.is_complete and attempt.rank <= book.rank else book


def _knock_out(champion: Attempt, steps: int, stages: list[Climate]) -> Attempt:
    """The stages get equal steps, and after each the worse half of the attempts stop."""
    effort = champion.effort
    entrants = [champion]
    affordable = steps // (COSTS_PER_FRESH * champion.cost + STEPS_PER_FRESH)
    for _ in range(0 if champion.is_tangled else min(affordable, MOST_FRESH)):
        if effort.is_late():
            break
        fresh = champion.rival()
        while not (fresh.is_complete or effort.is_late()):
            fresh.insert_more()
        if fresh.is_complete:
            entrants.append(fresh)
    running = entrants
    for climate in stages:
        for attempt in running:
            attempt.anneal(steps // len(stages) // len(running), climate)
            if attempt.is_enough:
                return attempt
        running = sorted(running, key=lambda each: energy(each.mesh.tally, climate.bend_energy))
        running = running[: (len(running) + 1) // 2]
    return min(entrants, key=lambda attempt: attempt.rank)


def _fewest_crossings(n: int, m: int) -> int:
    """A lower bound, by Euler's formula and by the crossing lemma with Ackerman's constant."""
    return max(1, m - 3 * n + 6, m**3 // (29 * n * n) if m >= 7 * n else 0)


@kernel
def _adjacent_pairs(first_half: Longs, halves: Longs, end: Longs) -> int:
    counted_until, count = np.zeros(len(first_half), np.int64), 0  # By vertex: past a half to it.
    for vertex in range(len(first_half) - 1):
        for place in range(first_half[vertex], first_half[vertex + 1]):
            other = end[halves[place] ^ 1]
            count += counted_until[other] <= first_half[vertex]
            counted_until[other] = place + 1
    return count // 2


def _require_few(crossings: int) -> None:
    if crossings > MOST_CROSSINGS:
        raise LimitError(
            f"the graph is too tangled to draw: the search needs over {MOST_CROSSINGS:,} "
            "crossings for it, which is its limit. Draw a sparser part of it"
        )
