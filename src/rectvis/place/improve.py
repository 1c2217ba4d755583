"""The search for a good drawing of one component.

It tries several shapes with the pendant trees lifted out, keeps the best, grows the trees into it,
and then regrows those that are in the way. Its effort depends on sizes only, so results repeat.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import edge_of_dart
from rectvis.place.anneal import annealed
from rectvis.place.bearings import Bearings, turned_towards
from rectvis.place.draft import Draft, Goal, cost_of, first_draft, goal_for, size_of
from rectvis.place.plan import Plan
from rectvis.place.regrow import lifted, regrow
from rectvis.place.reshape import evened, folded, resembling
from rectvis.place.squeeze import clearances, settle
from rectvis.place.twigs import Twig, family, twigs_of

LONG = 3
"""From this ratio of its sides on, a drawing is tried folded."""
HEAT = 1.0
UNLIKE_ENERGY = 1.5


class Effort(NamedTuple):
    shapes: int  #: how many are tried
    sweeps: int  #: the moves for each bundle in annealing
    levels: int  #: how many levels of the pendant trees are regrown
    rounds: int  #: how often some twigs are regrown again


def effort_for(nodes: int, total: int) -> Effort:
    """For a component of so many nodes, in a graph of so many in all."""
    most = max(1, 4_000 // total)
    return Effort(
        shapes=min(3 + nodes // 14, most),
        sweeps=10,
        levels=min(12, 20_000 // total),
        rounds=min(2 + nodes // 20, most - 1),
    )


def best_draft(plan: Plan, nests: int, bearings: Bearings | None, total: int) -> Draft:
    """`nests` of the plan's rooms hold components; `total` counts the nodes of the whole graph."""
    goal = goal_for(plan, nests, bearings)
    effort, random = effort_for(plan.embedding.node_count, total), Random(0)
    shapes = _shapes(plan, bearings, effort, random)
    core = min((_core(shape, goal, effort) for shape in shapes), key=cost_of)
    if not (bearings and bearings.sketched):
        core = _paged(core, effort)
    return settle(_with_twigs(core, effort, random), 0, 2, evenly=True)


def _shapes(
    plan: Plan, bearings: Bearings | None, effort: Effort, random: Random
) -> Iterator[Plan]:
    edge = edge_of_dart(plan.embedding)
    backwards = 2 * (np.arange(len(edge)) & 1)
    direction = np.zeros((len(edge), 4))
    if bearings:
        misfit = bearings.misfits()[edge[:, None], np.arange(4) ^ backwards[:, None]]
        direction = UNLIKE_ENERGY * misfit
    for attempt in range(effort.shapes):
        if bearings and bearings.sketched:
            x, y = bearings.vectors[edge].T
            start = resembling(plan, np.arctan2(y, x) / (np.pi / 2) + backwards, random)
        else:
            start = evened(plan, random)
        if bearings:
            start = start._replace(heading=turned_towards(bearings, plan.embedding, start.heading))
        yield annealed(start, direction, effort.sweeps, HEAT if attempt else 0, random)


def _paged(core: Draft, effort: Effort) -> Draft:
    """Try a long drawing folded, and a tall one on its side."""
    short, long = sorted(size_of(core))
    if long > max(LONG * short, 1.5 * core.goal.page[0]):
        core = min(core, _core(folded(core), core.goal, effort), key=cost_of)
    width, height = size_of(core)
    if height > width:
        turned = core.plan._replace(heading=(core.plan.heading + 1) & 3)
        core = min(core, _core(turned, core.goal, effort), key=cost_of)
    return core


def _core(plan: Plan, goal: Goal, effort: Effort) -> Draft:
    """A compact drawing of a shape, less its pendant trees."""
    draft = first_draft(plan, goal)
    trees = [twig for twig in twigs_of(draft, effort.levels) if twig.dart >= 0]
    return settle(lifted(draft, trees + [label for twig in trees for label in twig.children]), 0, 3)


def _with_twigs(core: Draft, effort: Effort, random: Random) -> Draft:
    twigs = twigs_of(core, effort.levels)
    draft = regrow(core, [twig for twig in twigs if not core.present[twig.lines[0]]], random)
    labels = [twig for twig in twigs if twig.dart < 0]
    for done in range(effort.rounds if twigs else 0):
        axis = done & 1
        chosen = labels if labels and not done else _in_the_way(draft, twigs, axis, random)
        again = regrow(settle(lifted(draft, chosen), axis, 2), chosen, random)
        draft = min(again, draft, key=cost_of)
    return draft


def _in_the_way(draft: Draft, twigs: list[Twig], axis: int, random: Random) -> list[Twig]:
    """A few subtrees, most likely from among those that keep the drawing from shrinking."""
    before, after = clearances(draft, axis)
    span = before + after
    ranked = sorted(twigs, key=lambda t: 3 * random.random() * t.load**-0.3 - span[t.lines].max())
    roots = ranked[: 3 + len(twigs) // 10]
    return list({twig.lines[0]: twig for root in roots for twig in family(root)}.values())
