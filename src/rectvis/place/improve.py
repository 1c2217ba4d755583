"""The search for a good drawing of one component.

It tries several shapes with the pendant trees lifted out, keeps the best, grows the trees into it,
and then regrows those that are in the way. Its effort depends on sizes only, so results repeat.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Floats, ints
from rectvis.model.embedding import edge_of_dart
from rectvis.place.anneal import annealed
from rectvis.place.draft import Draft, Goal, cost_of, first_draft, goal_for, size_of
from rectvis.place.headings import edge_directions, turned_like
from rectvis.place.plan import Plan
from rectvis.place.regrow import lifted, regrow
from rectvis.place.reshape import evened, folded, resembling
from rectvis.place.squeeze import clearances, settle
from rectvis.place.twigs import Twig, family, twigs_of

LONG = 3
"""From this ratio of its sides on, a drawing is tried folded."""
HEAT = 1.5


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


def best_draft(plan: Plan, nests: int, like: Floats | None, total: int) -> Draft:
    """`nests` of the plan's rooms hold components; `total` counts the nodes of the whole graph."""
    goal = goal_for(plan, nests, like)
    effort, random = effort_for(plan.embedding.node_count, total), Random(0)
    shapes = _shapes(plan, goal, effort, random)
    core = min((_core(shape, goal, effort) for shape in shapes), key=cost_of)
    width, height = size_of(core)
    if like is None and max(width, height) > max(LONG * min(width, height), 1.5 * goal.page[0]):
        core = min(core, _core(folded(core), goal, effort), key=cost_of)
        width, height = size_of(core)
    if like is None and height > width:
        turned = core.plan._replace(heading=ints((core.plan.heading + 1) & 3))
        core = min(core, _core(turned, goal, effort), key=cost_of)
    draft = _with_twigs(core, effort, random)
    return settle(draft, 0, 2, evenly=True)


def _shapes(plan: Plan, goal: Goal, effort: Effort, random: Random) -> Iterator[Plan]:
    edge = edge_of_dart(plan.embedding)
    backwards = np.arange(len(edge)) & 1
    directions = goal.unlike[edge[:, None], np.arange(4) ^ (2 * backwards[:, None])] / UNLIKE_SCALE
    for attempt in range(effort.shapes):
        if goal.like is None:
            start = evened(plan, random)
        elif attempt == 0:
            angle = np.angle(edge_directions(plan.embedding, goal.like)) / (np.pi / 2)
            start = resembling(plan, angle[edge] + 2 * backwards)
            start = start._replace(heading=turned_like(plan.embedding, start.heading, goal.like))
        yield annealed(start, directions, effort.sweeps, HEAT if attempt else 0, random)


UNLIKE_SCALE = 40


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
        draft = min(
            regrow(settle(lifted(draft, chosen), axis, 2), chosen, random), draft, key=cost_of
        )
    return draft


def _in_the_way(draft: Draft, twigs: list[Twig], axis: int, random: Random) -> list[Twig]:
    """A few subtrees, most likely from among those that keep the drawing from shrinking."""
    before, after = clearances(draft, axis)
    span = before + after
    ranked = sorted(twigs, key=lambda t: 3 * random.random() * t.load**-0.3 - span[t.lines].max())
    roots = ranked[: 3 + len(twigs) // 10]
    return list({twig.lines[0]: twig for root in roots for twig in family(root)}.values())
