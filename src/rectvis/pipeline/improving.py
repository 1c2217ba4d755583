"""The loop that improves one component: propose a shape, compact it, keep the better.

Shapes are tried on the *core*, which is what stays when the pendant trees are peeled off.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate, first_candidate, size_of
from rectvis.compact.cost import Ring, cost_of, longest_ring, objective_for
from rectvis.compact.one_dimensional import compacted
from rectvis.compact.soft import abreast, evenness
from rectvis.compact.split import Component
from rectvis.model.shape import Shape
from rectvis.pipeline import tuning
from rectvis.pipeline.proposing import Proposer
from rectvis.support.arrays import Flags
from rectvis.support.chance import fractions
from rectvis.trees.pendant import Pendants, lifted, pendants_of
from rectvis.trees.reattach import reattached
from rectvis.trees.stretches import rotations_of


class Steps(NamedTuple):
    shapes: int  #: how many fresh ones are tried
    reliefs: int  #: how many changes to the best shape are tried, to make the drawing smaller
    slimmings: int  #: and how many to make a box smaller
    levels: int  #: how many levels of the pendant trees are peeled off
    rounds: int  #: how often some of them are put back anew


def steps_for(component: Component, total: int, effort: float) -> Steps:
    """For one component of a graph of this size in all. The usual effort is 1."""
    nodes = component.problem.embedding.node_count
    if _is_plain_path(component):
        # A path reads best in even rows, which peeling it and changing it would spoil.
        return Steps(shapes=1, reliefs=0, slimmings=0, levels=0, rounds=1)
    most = int(effort * tuning.WORK / total)
    return Steps(
        shapes=max(1, min(round(effort * tuning.SHAPES), 1 + most)),
        reliefs=min(int(effort * (tuning.RELIEFS + nodes // tuning.NODES_PER_RELIEF)), most),
        slimmings=min(int(effort * tuning.SLIMMINGS), most),
        levels=min(tuning.LEVELS, tuning.LEVEL_WORK // total),
        rounds=min(int(effort * (tuning.ROUNDS + nodes // tuning.NODES_PER_ROUND)), most),
    )


def _is_plain_path(component: Component) -> bool:
    """Whether it is a path whose edges all point one way along it, or may point any way."""
    embedding = component.problem.embedding
    if embedding.edge_count >= embedding.vertex_count or np.bincount(embedding.origin).max() > 2:
        return False
    one_way = all(np.bincount(embedding.origin[end::2]).max() == 1 for end in (0, 1))
    return one_way or not component.constraints.preference.any()


def improved(component: Component, steps: Steps, random: Random) -> Candidate:
    ring = longest_ring(component.problem)
    propose, draw = Proposer(component, ring, random), _Drafter(component, ring, steps, random)

    def either_way_up(shape: Shape) -> Candidate:
        core = draw.core(shape)
        other = propose.on_its_side(shape) if draw.is_tall(core) else None
        return draw.cheapest(core, draw.core(other)) if other else core

    best = draw.cheapest(*map(either_way_up, map(propose.fresh, range(steps.shapes))))
    if draw.is_long(best):
        best = draw.cheapest(best, draw.settled(either_way_up(propose.folded(best)), 1))
    for attempt in range(steps.reliefs):
        if shape := propose.relieved(best, attempt & 1):
            best = draw.cheapest(draw.core(shape), best)
    for _ in range(steps.slimmings):
        if shape := propose.slimmed(best):
            best = draw.cheapest(draw.core(shape), best)
    return draw.finished(draw.with_trees(best))


class _Drafter:
    """Gives the shapes of one component their coordinates, and compares them."""

    def __init__(self, component: Component, ring: Ring, steps: Steps, random: Random) -> None:
        self._component, self._steps, self._random = component, steps, random
        self._objective = objective_for(component.problem, component.constraints.preference, ring)
        self._origin, self._rotations = component.problem.embedding.origin, rotations_of(component)

    def cheapest(self, *candidates: Candidate) -> Candidate:
        return min(candidates, key=lambda candidate: cost_of(candidate, self._objective))

    def is_long(self, candidate: Candidate) -> bool:
        short, long = sorted(size_of(candidate))
        limit = max(tuning.LONG * short, tuning.PAGES * self._objective.page[0])
        return long > limit and not self._component.constraints.sketched

    def is_tall(self, candidate: Candidate) -> bool:
        width, height = size_of(candidate)
        return height > width and not self._component.constraints.sketched

    def settled(self, candidate: Candidate, axis: int, passes: int = 2) -> Candidate:
        return compacted(candidate, self._objective.pressure, axis, passes)

    def core(self, shape: Shape) -> Candidate:
        """A compact drawing of a shape, less its pendant trees and the labels next to boxes."""
        problem, constraints, soft = self._component
        candidate = first_candidate(problem._replace(shape=shape), soft, constraints.border)
        pendants = self._pendants(candidate)
        peeled = (pendants.dart >= 0) | pendants.at_end
        candidate = lifted(candidate, self._origin, pendants, peeled)
        return self.settled(self._loosened(candidate, 0, 2), 0, 1)

    def with_trees(self, core: Candidate) -> Candidate:
        """Put the trees back. Then move the labels, and some subtrees, to where they do better."""
        pendants = self._pendants(core)
        movable, labels = ~pendants.at_end, (pendants.dart < 0) & ~pendants.at_end
        best = self._reattached(core, pendants, movable)
        for done in range(self._steps.rounds if movable.any() else 0):
            chosen = labels if labels.any() and not done else self._some(pendants, movable)
            bare = self.settled(lifted(best, self._origin, pendants, chosen), done & 1)
            best = self.cheapest(self._reattached(bare, pendants, movable), best)
        return best

    def finished(self, best: Candidate) -> Candidate:
        """Flatten staircases, add the labels that lie next to boxes, and share out the slack."""
        for axis in (0, 1):
            best = self.cheapest(best, self.settled(self._loosened(best, axis, 1), 1 - axis))
        if (self._rotations.space_end >= 0).any():
            pendants = self._pendants(best)
            best = self._reattached(best, pendants, pendants.at_end)
        return compacted(best, self._objective.pressure, 0, 2, evenness)

    def _loosened(self, candidate: Candidate, axis: int, passes: int) -> Candidate:
        """Compact so that boxes can pass each other next. Pressure would stretch them into gaps."""
        return compacted(candidate, 0 * self._objective.pressure, axis, passes, abreast)

    def _pendants(self, candidate: Candidate) -> Pendants:
        problem, constraints, _ = self._component
        problem = problem._replace(shape=candidate.shape)
        return pendants_of(problem, candidate.lines, constraints.allowed, self._steps.levels)

    def _reattached(self, candidate: Candidate, pendants: Pendants, wanted: Flags) -> Candidate:
        shared = self._component, self._objective, self._rotations
        return reattached(candidate, *shared, pendants, wanted, self._random)

    def _some(self, pendants: Pendants, among: Flags) -> Flags:
        """A few of them, the heavier the likelier."""
        rank = fractions(self._random, len(among)) / np.sqrt(np.sqrt(pendants.load)) + ~among
        chosen = np.zeros(len(among), np.bool_)
        count = tuning.LIFTED + len(among) // tuning.PENDANTS_PER_LIFTED
        chosen[rank.argsort(kind="stable")[:count]] = True
        return chosen
