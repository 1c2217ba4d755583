"""One attempt at a core: a planar subgraph, the other edges inserted, and annealing on demand."""

from __future__ import annotations

import random

import numpy as np

from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import Climate, Meshes, Stint, advance, rank
from rectvis.embed.search.mesh.state import (
    CROSSINGS,
    DARTS_USED,
    STEPS,
    Core,
    Mesh,
    doubled,
    empty_mesh,
    new_scratch,
)
from rectvis.embed.search.planar import rotation
from rectvis.embed.search.subgraph import planar_subgraph, short_edges_first
from rectvis.model.arrays import longs
from rectvis.model.assemble import assemble
from rectvis.model.wording import counted
from rectvis.shape.flow import corner_flow

_STEPS_PER_EDGE_TESTED = 30


class Attempt:
    def __init__(self, core: Core, effort: Effort, rng: random.Random) -> None:
        self._core, self.effort, self._rng = core, effort, rng
        self._order = short_edges_first(core.end, rng)
        pairs = [(a, b) for a, b in core.end.reshape(-1, 2).tolist()]
        kept, tested = planar_subgraph(pairs, self._order.tolist(), lambda: effort.is_late)
        darts = 2 * len(core.end)
        trial = _planar_mesh(core, kept, darts)
        self._meshes = Meshes(trial, empty_mesh(core, darts), empty_mesh(core, darts))
        self._scratch = new_scratch(core, darts, rng.getrandbits(31))
        self.cost = _STEPS_PER_EDGE_TESTED * tested  #: in steps, up to the first complete mesh

    @property
    def best(self) -> Mesh:
        return self._meshes.best

    @property
    def rank(self) -> tuple[int, int]:
        return rank(self.best.tally)

    @property
    def is_complete(self) -> bool:
        return self.best.tally[DARTS_USED] > 0

    @property
    def crossings_so_far(self) -> int:
        return int(self._meshes.trial.tally[CROSSINGS])

    def rival(self) -> Attempt:
        """A fresh attempt at the same core."""
        return Attempt(self._core, self.effort, self._rng)

    def insert_more(self, climate: Climate) -> None:
        self.cost += self._advance(self._stint_steps, climate)

    def anneal(self, steps: int, climate: Climate) -> None:
        while steps > 0 and not self.effort.is_late:
            steps -= self._advance(min(steps, self._stint_steps), climate)

    @property
    def _stint_steps(self) -> int:
        """Few enough for Ctrl-C and the clock to be seen soon; enough to pay for the call."""
        return 500_000 + 50 * len(self._scratch.mark)

    def _advance(self, steps: int, climate: Climate) -> int:
        stint = Stint(steps, climate, self.effort.work)
        had_room = advance(self._core, self._meshes, self._scratch, self._order, stint)
        taken = int(self._scratch.counters[STEPS])
        darts = len(self._scratch.mark)
        if not had_room or self._meshes.trial.tally[DARTS_USED] > 0.8 * darts:
            self._meshes = Meshes._make(map(doubled, self._meshes))
            self._scratch = new_scratch(self._core, 2 * darts, self._rng.getrandbits(31))
        bends, crossings = self.rank if self.is_complete else rank(self._meshes.trial.tally)
        self.effort.spend(taken, f"{counted(bends, 'bend')}, {counted(crossings, 'crossing')}")
        return taken


def _planar_mesh(core: Core, edges: list[int], darts: int) -> Mesh:
    halves = longs([2 * edge + side for edge in edges for side in (0, 1)])
    size, origin = len(halves), core.end[halves]
    next_around = rotation([(a, b) for a, b in origin.reshape(-1, 2).tolist()])
    shape = corner_flow(assemble(len(core.is_cut), origin, next_around, np.arange(0, size, 2)))
    assert shape is not None, "a plane graph has an RVR"
    mesh = empty_mesh(core, darts)
    mesh.origin[:size], mesh.next_around[:size] = origin, next_around
    mesh.edge[:size], mesh.turn[:size] = halves >> 1, 2 - shape.corners
    mesh.leaving[halves] = np.arange(size)
    mesh.tally[DARTS_USED] = size
    return mesh
