"""The search for a good drawing of one component.

It tries shapes on the *core*, which is what stays when the pendant trees are lifted out. Then it
grows the trees into the best core, and regrows those that are in the way.
Paths and rooted trees also have a regular drawing, which is preferred.
Its effort depends on sizes only, so results repeat.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.bearings import Bearings
from rectvis.compact.candidates import by_hierarchy, fresh, relieved
from rectvis.compact.draft import Draft, Goal, cost_of, first_draft, goal_for, size_of
from rectvis.compact.headings import EAST, SOUTH
from rectvis.compact.layers import layered, root_dart
from rectvis.compact.plan import Plan
from rectvis.compact.regrow import lifted, regrow
from rectvis.compact.reshape import folded
from rectvis.compact.squeeze import clearances, settle
from rectvis.compact.twigs import Twig, family, twigs_of
from rectvis.compact.wishes import abreast, evenness
from rectvis.model.embedding import edge_ends

LONG = 3
"""From this ratio of its sides on, a drawing is tried folded."""
REGULAR = 1.3
"""A regular drawing of a tree is easier to read, so it may cost so many times a grown one."""
MOST_PAGES = 3
"""The longest that a tree in layers may be, in widths of its page."""


class Effort(NamedTuple):
    shapes: int  #: how many fresh ones are tried
    reliefs: int  #: how many changes to the best shape are tried
    levels: int  #: how many levels of the pendant trees are regrown
    rounds: int  #: how often some twigs are regrown again


def _effort(nodes: int, total: int) -> Effort:
    """For a component of so many nodes, in a graph of so many nodes and rooms in all.

    In that total a crossing counts twice, since no effort makes a tangle pretty.
    """
    most = 5_000 // total
    return Effort(
        shapes=min(3, 1 + most),
        reliefs=min(4 + nodes // 7, most),
        levels=min(12, 20_000 // total),
        rounds=min(5 + nodes // 30, most),
    )


def best_draft(plan: Plan, nests: int, bearings: Bearings | None, total: int) -> Draft:
    """`nests` of the plan's rooms hold components; `total` is as for `_effort`."""
    if bearings and not bearings.sketched:
        bearings = by_hierarchy(bearings, plan.embedding)
    goal, effort = goal_for(plan, nests, bearings), _effort(plan.embedding.node_count, total)
    draft = _searched(plan, goal, bearings, effort)
    if effort.rounds and (regular := _regular(plan, goal, bearings, effort)):
        draft = regular if cost_of(regular) < REGULAR * cost_of(draft) else draft
    return settle(draft, 0, 2, evenness)


def _regular(plan: Plan, goal: Goal, bearings: Bearings | None, effort: Effort) -> Draft | None:
    """A path laid to and fro, or a rooted tree in rows or columns. None for any other graph."""
    tree, sketched = plan.embedding, bearings and bearings.sketched
    if tree.edge_count >= tree.vertex_count or tree.crossing_count or sketched:
        return None
    effort = effort._replace(levels=0, reliefs=0)
    ends = edge_ends(tree)
    one_way = all(np.bincount(column).max() == 1 for column in ends.T)
    if np.bincount(ends.ravel()).max() <= 2 and (one_way or bearings is None):
        return _searched(plan, goal, bearings, effort._replace(shapes=1))
    if bearings is None or (root := root_dart(tree)) is None:
        return None
    either_way = goal._replace(unlike=0 * goal.unlike)
    cores = (layered(plan, either_way, root, way) for way in (SOUTH, EAST))
    draft = min((_with_twigs(core, effort, Random(0)) for core in cores), key=cost_of)
    return draft if max(size_of(draft)) <= MOST_PAGES * goal.page[0] else None


def _searched(plan: Plan, goal: Goal, bearings: Bearings | None, effort: Effort) -> Draft:
    random = Random(0)
    shapes = (fresh(plan, bearings, attempt, random) for attempt in range(effort.shapes))
    core = min((_core(shape, goal, effort) for shape in shapes), key=cost_of)
    if not (bearings and bearings.sketched):
        core = _paged(core, effort)
    for attempt in range(effort.reliefs):
        shape = relieved(core, bearings, attempt & 1, random)
        if not np.array_equal(shape.heading, core.plan.heading):
            core = min(_core(shape, goal, effort), core, key=cost_of)
    draft = _with_twigs(core, effort, random)
    for axis in (0, 1):
        draft = min(draft, settle(_loosened(draft, axis, 1), 1 - axis, 2), key=cost_of)
    return draft


def _paged(core: Draft, effort: Effort) -> Draft:
    """Try a long drawing folded, and a tall one on its side."""
    short, long = sorted(size_of(core))
    if long > max(LONG * short, 1.5 * core.goal.page[0]):
        core = min(core, settle(_core(folded(core), core.goal, effort), 1, 2), key=cost_of)
    width, height = size_of(core)
    if height > width:
        turned = core.plan._replace(heading=(core.plan.heading + 1) & 3)
        core = min(core, _core(turned, core.goal, effort), key=cost_of)
    return core


def _core(plan: Plan, goal: Goal, effort: Effort) -> Draft:
    """A compact drawing of a shape, less its pendant trees."""
    draft = first_draft(plan, goal)
    trees = [twig for twig in twigs_of(draft, effort.levels) if twig.dart >= 0]
    draft = lifted(draft, trees + [label for twig in trees for label in twig.children])
    return settle(_loosened(draft, 0, 2), 0, 1)


def _loosened(draft: Draft, axis: int, passes: int) -> Draft:
    """Squeeze so that boxes can pass each other next. Pressure would stretch them into the gaps."""
    free = draft._replace(goal=draft.goal._replace(pressure=(0, 0)))
    return settle(free, axis, passes, abreast)._replace(goal=draft.goal)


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

    def rank(twig: Twig) -> float:
        return 3 * random.random() * twig.load**-0.3 - span[twig.lines].max()

    roots = sorted(twigs, key=rank)[: 3 + len(twigs) // 10]
    return list({twig.lines[0]: twig for root in roots for twig in family(root)}.values())
