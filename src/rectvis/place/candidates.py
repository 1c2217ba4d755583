"""Shapes that are worth drawing: fresh ones, and changes to the best so far."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.model.arrays import Floats
from rectvis.model.embedding import edge_of_dart
from rectvis.place.anneal import annealed
from rectvis.place.bearings import Bearings, turned_towards
from rectvis.place.draft import Draft
from rectvis.place.plan import Plan
from rectvis.place.reshape import evened, fractions, resembling
from rectvis.place.squeeze import clearances

FRESH_SWEEPS, HEAT = 8, 1.0
RELIEF_SWEEPS = 3

# Energies of a dart's heading, for `annealed`.
UNLIKE_ENERGY = 1.5
"""For a quarter turn away from its bearing."""
HABIT_ENERGY = 0.7
"""For any change."""
TAUT_ENERGY = 1.2
"""For leaving, along some axis, a vertex that has no slack on that axis."""
BANNED_ENERGY = 8.0
"""For staying as it is, where it has been picked to turn."""


def fresh(plan: Plan, bearings: Bearings | None, attempt: int, random: Random) -> Plan:
    if bearings and bearings.sketched:
        x, y = bearings.vectors[edge_of_dart(plan.embedding)].T
        plan = resembling(
            plan, np.arctan2(y, x) / (np.pi / 2) + 2 * (np.arange(len(x)) & 1), random
        )
    else:
        plan = evened(plan, attempt % 2 == 0, random)
    if bearings:
        plan = plan._replace(heading=turned_towards(bearings, plan.embedding, plan.heading))
    return annealed(plan, _unlike(plan, bearings), FRESH_SWEEPS, HEAT if attempt else 0, random)


def relieved(draft: Draft, bearings: Bearings | None, axis: int, random: Random) -> Plan:
    """Turn a few of the edges that hold the drawing apart on this axis, and let others adapt."""
    plan, lines = draft.plan, draft.lines
    energy = _unlike(plan, bearings)
    energy[np.arange(len(energy)), plan.heading] -= HABIT_ENERGY
    runs, uncrossed = lines.first_run[:-1], np.diff(plan.embedding.first_piece) == 1
    ends = 2 * plan.embedding.first_piece[:-1], 2 * plan.embedding.first_piece[1:] - 1
    for along in (0, 1):
        before, after = clearances(draft, along)
        extent = (before + after).max()
        slack = np.minimum.reduceat((extent - before - after)[: runs[0]], lines.first_side[:-1])
        for darts in ends:
            taut = TAUT_ENERGY * 0.6 ** slack[plan.embedding.origin[darts]]
            energy[darts, along::2] += taut[:, None]
        if along == axis:
            tail, head = lines.tail[runs], lines.head[runs]
            through = np.minimum(before[tail] + after[head], before[head] + after[tail])
            eligible = np.flatnonzero(
                draft.present[runs] & uncrossed & (lines.heading[runs] & 1 == axis)
            )
            order = np.argsort(
                3 * fractions(random, len(eligible)) - through[eligible], kind="stable"
            )
            banned = ends[0][eligible[order[:2]]]
            energy[banned, plan.heading[banned]] += BANNED_ENERGY
    return annealed(plan, energy, RELIEF_SWEEPS, 0.05, random)


def _unlike(plan: Plan, bearings: Bearings | None) -> Floats:
    edge = edge_of_dart(plan.embedding)[:, None]
    if bearings is None:
        return np.zeros((len(edge), 4))
    backwards = 2 * (np.arange(len(edge))[:, None] & 1)
    return UNLIKE_ENERGY * bearings.misfits()[edge, np.arange(4) ^ backwards]
