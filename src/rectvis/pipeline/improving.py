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

from rectvis.compact.candidate import (
    Candidate,
    Objective,
    cost_of,
    first_candidate,
    objective_for,
    size_of,
)
from rectvis.compact.one_dimensional import clearances, compacted
from rectvis.compact.problem import Problem
from rectvis.compact.soft import abreast, evenness
from rectvis.model.embedding import edge_ends
from rectvis.pipeline.proposing import by_hierarchy, fresh, relieved
from rectvis.shape.directions import EAST, SOUTH
from rectvis.shape.preferred import Preferred
from rectvis.shape.proposals.nearest import folded
from rectvis.trees.layered import layered, root_dart
from rectvis.trees.pendant import Pendant, family, pendants_of
from rectvis.trees.reattach import lifted, reattach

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
    rounds: int  #: how often some pendants are regrown again


def _effort(nodes: int, total: int) -> Effort:
    """For a component of so many nodes, in a graph of so many nodes and spaces in all.

    In that total a crossing counts twice, since no effort makes a tangle pretty.
    """
    most = 5_000 // total
    return Effort(
        shapes=min(3, 1 + most),
        reliefs=min(4 + nodes // 7, most),
        levels=min(12, 20_000 // total),
        rounds=min(5 + nodes // 30, most),
    )


def best_candidate(
    problem: Problem, nests: int, preferred: Preferred | None, total: int
) -> Candidate:
    """`nests` of the problem's spaces hold components; `total` is as for `_effort`."""
    if preferred and not preferred.sketched:
        preferred = by_hierarchy(preferred, problem.embedding)
    objective, effort = (
        objective_for(problem, nests, preferred),
        _effort(problem.embedding.node_count, total),
    )
    candidate = _searched(problem, objective, preferred, effort)
    if effort.rounds and (regular := _regular(problem, objective, preferred, effort)):
        candidate = regular if cost_of(regular) < REGULAR * cost_of(candidate) else candidate
    return compacted(candidate, 0, 2, evenness)


def _regular(
    problem: Problem, objective: Objective, preferred: Preferred | None, effort: Effort
) -> Candidate | None:
    """A path laid to and fro, or a rooted tree in rows or columns. None for any other graph."""
    tree, sketched = problem.embedding, preferred and preferred.sketched
    if tree.edge_count >= tree.vertex_count or tree.crossing_count or sketched:
        return None
    effort = effort._replace(levels=0, reliefs=0)
    ends = edge_ends(tree)
    one_way = all(np.bincount(column).max() == 1 for column in ends.T)
    if np.bincount(ends.ravel()).max() <= 2 and (one_way or preferred is None):
        return _searched(problem, objective, preferred, effort._replace(shapes=1))
    if preferred is None or (root := root_dart(tree)) is None:
        return None
    either_way = objective._replace(unlike=0 * objective.unlike)
    cores = (layered(problem, either_way, root, way) for way in (SOUTH, EAST))
    candidate = min((_with_pendants(core, effort, Random(0)) for core in cores), key=cost_of)
    return candidate if max(size_of(candidate)) <= MOST_PAGES * objective.page[0] else None


def _searched(
    problem: Problem, objective: Objective, preferred: Preferred | None, effort: Effort
) -> Candidate:
    random = Random(0)
    shapes = (fresh(problem, preferred, attempt, random) for attempt in range(effort.shapes))
    core = min((_core(shape, objective, effort) for shape in shapes), key=cost_of)
    if not (preferred and preferred.sketched):
        core = _paged(core, effort)
    for attempt in range(effort.reliefs):
        shape = relieved(core, preferred, attempt & 1, random)
        if not np.array_equal(shape.direction, core.problem.direction):
            core = min(_core(shape, objective, effort), core, key=cost_of)
    candidate = _with_pendants(core, effort, random)
    for axis in (0, 1):
        candidate = min(
            candidate, compacted(_loosened(candidate, axis, 1), 1 - axis, 2), key=cost_of
        )
    return candidate


def _paged(core: Candidate, effort: Effort) -> Candidate:
    """Try a long drawing folded, and a tall one on its side."""
    short, long = sorted(size_of(core))
    if long > max(LONG * short, 1.5 * core.objective.page[0]):
        core = min(core, compacted(_core(folded(core), core.objective, effort), 1, 2), key=cost_of)
    width, height = size_of(core)
    if height > width:
        turned = core.problem._replace(direction=(core.problem.direction + 1) & 3)
        core = min(core, _core(turned, core.objective, effort), key=cost_of)
    return core


def _core(problem: Problem, objective: Objective, effort: Effort) -> Candidate:
    """A compact drawing of a shape, less its pendant trees."""
    candidate = first_candidate(problem, objective)
    trees = [pendant for pendant in pendants_of(candidate, effort.levels) if pendant.dart >= 0]
    candidate = lifted(
        candidate, trees + [label for pendant in trees for label in pendant.children]
    )
    return compacted(_loosened(candidate, 0, 2), 0, 1)


def _loosened(candidate: Candidate, axis: int, passes: int) -> Candidate:
    """Squeeze so that boxes can pass each other next. Pressure would stretch them into the gaps."""
    free = candidate._replace(objective=candidate.objective._replace(pressure=(0, 0)))
    return compacted(free, axis, passes, abreast)._replace(objective=candidate.objective)


def _with_pendants(core: Candidate, effort: Effort, random: Random) -> Candidate:
    pendants = pendants_of(core, effort.levels)
    candidate = reattach(
        core, [pendant for pendant in pendants if not core.present[pendant.lines[0]]], random
    )
    labels = [pendant for pendant in pendants if pendant.dart < 0]
    for done in range(effort.rounds if pendants else 0):
        axis = done & 1
        chosen = labels if labels and not done else _in_the_way(candidate, pendants, axis, random)
        again = reattach(compacted(lifted(candidate, chosen), axis, 2), chosen, random)
        candidate = min(again, candidate, key=cost_of)
    return candidate


def _in_the_way(
    candidate: Candidate, pendants: list[Pendant], axis: int, random: Random
) -> list[Pendant]:
    """A few subtrees, most likely from among those that keep the drawing from shrinking."""
    before, after = clearances(candidate, axis)
    span = before + after

    def rank(pendant: Pendant) -> float:
        return 3 * random.random() * pendant.load**-0.3 - span[pendant.lines].max()

    roots = sorted(pendants, key=rank)[: 3 + len(pendants) // 10]
    return list({pendant.lines[0]: pendant for root in roots for pendant in family(root)}.values())
