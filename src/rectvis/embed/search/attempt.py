"""One attempt at a core: a planar subgraph, the other edges inserted, and annealing on demand."""

from __future__ import annotations

import random

import numpy as np

from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import Climate, Meshes, Stint, advance, rank
from rectvis.embed.search.mesh.state import (
    BENDS,
    CROSSING,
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
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.shape import Shape
from rectvis.model.wording import counted
from rectvis.shape.flow import corner_flow
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import Longs, longs

_STEPS_PER_EDGE_TESTED = 30


class Attempt:
    def __init__(self, core: Core, effort: Effort, rng: random.Random) -> None:
        self._core, self.effort, self._rng = core, effort, rng
        self._order = short_edges_first(core.end, rng)
        pairs = [(a, b) for a, b in core.end.reshape(-1, 2).tolist()]
        kept, tested = planar_subgraph(pairs, self._order.tolist(), lambda: effort.is_late)
        self._begin(_planar_mesh(core, longs(kept)))
        self.cost = _STEPS_PER_EDGE_TESTED * tested  #: in steps, up to the first complete mesh

    def _begin(self, trial: Mesh) -> None:
        core, darts = self._core, len(trial.origin)
        self._meshes = Meshes(trial, empty_mesh(core, darts), empty_mesh(core, darts))
        self._scratch = new_scratch(core, darts, self._rng.getrandbits(31))

    @property
    def best(self) -> Mesh:
        return self._meshes.best

    @property
    def rank(self) -> tuple[int, int]:
        """Bends and crossings: the best, or while edges are missing, those so far."""
        return rank((self.best if self.is_complete else self._meshes.trial).tally)

    @property
    def is_complete(self) -> bool:
        return self.best.tally[DARTS_USED] > 0

    @property
    def is_tangled(self) -> bool:
        """Whether it has so many bends that a drawing on two pages may have fewer."""
        return bool(self.rank[0] > self._core.weight.sum() // (2 if self.is_complete else 1))

    def rival(self) -> Attempt:
        """A fresh attempt at the same core."""
        return Attempt(self._core, self.effort, self._rng)

    def offer(self, embedding: Embedding) -> None:
        """Go on from an embedding of the whole core, unless a better one is complete."""
        edges = np.arange(embedding.edge_count)
        mesh = _mesh_of(self._core, edges, embedding, fewest_bends(embedding))
        if not self.is_complete or rank(mesh.tally) < self.rank:
            self._begin(mesh)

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
        bends, crossings = self.rank
        self.effort.spend(taken, f"{counted(bends, 'bend')}, {counted(crossings, 'crossing')}")
        return taken


def _planar_mesh(core: Core, edges: Longs) -> Mesh:
    origin = core.end.reshape(-1, 2)[edges]
    next_around = rotation([(a, b) for a, b in origin.tolist()])
    plane = assemble(len(core.is_cut), origin.ravel(), next_around, 2 * np.arange(len(edges)))
    shape = corner_flow(plane)
    assert shape is not None, "a plane graph has an RVR"
    return _mesh_of(core, edges, plane, shape)


def _mesh_of(core: Core, edges: Longs, embedding: Embedding, shape: Shape) -> Mesh:
    """`edges`: by edge of the embedding, its number in the core."""
    size, edge = len(embedding.origin), edges[edge_of_dart(embedding)]
    at_crossing = embedding.origin >= embedding.vertex_count
    mesh = empty_mesh(core, max(2 * len(core.end), 3 * size // 2))
    mesh.origin[:size] = np.where(at_crossing, CROSSING, embedding.origin)
    mesh.next_around[:size], mesh.edge[:size] = embedding.next_around, edge
    mesh.turn[:size] = np.where(at_crossing, 1, 2 - shape.corners)
    mesh.bend[:size:2], mesh.bend[1:size:2] = shape.bends, -shape.bends
    mesh.leaving[2 * edges] = 2 * embedding.first_piece[:-1]
    mesh.leaving[2 * edges + 1] = 2 * embedding.first_piece[1:] - 1
    np.add.at(mesh.load, edge[::2], abs(shape.bends))
    weight = core.weight[edge]
    mesh.tally[CROSSINGS] = (weight * weight[embedding.next_around])[at_crossing].sum() // 4
    mesh.tally[BENDS] = core.weight @ np.maximum(mesh.load - core.joints, 0)
    mesh.tally[DARTS_USED] = size
    return mesh
