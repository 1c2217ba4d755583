"""One attempt at a core: a planar subgraph, the other edges inserted, and annealing on demand."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import Walk, anneal, complete, polish, rank
from rectvis.embed.search.mesh.start import planar_mesh
from rectvis.embed.search.mesh.state import DARTS_USED, Core, Mesh, Scratch, copied, new_scratch
from rectvis.embed.search.subgraph import planar_subgraph, short_edges_first
from rectvis.embed.search.tuning import (
    MILD,
    STEPS_PER_EDGE_TESTED,
    STINT,
    STINT_PER_DART,
    Climate,
)
from rectvis.model.wording import counted
from rectvis.shape.repair import STEPS

_FULL = 0.8
"""The share of a mesh's darts in use at which it gets more room, so that moves seldom fail."""


class Attempt:
    def __init__(self, core: Core, effort: Effort, start: Mesh | None = None) -> None:
        """`start` is a mesh of the whole core, in place of a planar subgraph."""
        self._core, self.effort, self.is_complete = core, effort, start is not None
        self.cost = 0  #: in steps, up to the first complete mesh
        if start is None:
            self._order = short_edges_first(core.first_half, core.end, effort.new_seed())
            kept, tested = planar_subgraph(len(core.is_cut), core.end, self._order, effort.is_late)
            start, self.cost = planar_mesh(core, kept), STEPS_PER_EDGE_TESTED * tested
        self.mesh = start  #: the best so far, or while edges are missing, the only one
        self._walk: Walk | None = None

    @cached_property
    def _scratch(self) -> Scratch:
        return new_scratch(self._core, len(self.mesh.origin), self.effort.new_seed())

    @property
    def rank(self) -> tuple[int, int, int]:
        """Crossings past the bound, bends, and crossings. Less is better, in this order."""
        return rank(self.mesh.tally)

    @property
    def faults(self) -> int:
        """What stands between it and a yes."""
        return int(sum(self.rank[:2]))

    @property
    def is_enough(self) -> bool:
        return self.effort.first_found and self.is_complete and not self.faults

    @property
    def is_tangled(self) -> bool:
        """Whether it has so many bends that a drawing on two pages may have fewer."""
        bends = self.rank[1]
        return bool(bends and bends > self._core.weight.sum() // (2 if self.is_complete else 1))

    def rival(self) -> Attempt:
        """A fresh attempt at the same core."""
        return Attempt(self._core, self.effort)

    def insert_more(self) -> None:
        self.is_complete, had_room = complete(
            self._core, self.mesh, self._scratch, self._order, self._stint, MILD[0]
        )
        self.cost += self._report()
        if not had_room:
            self._double_room()

    def anneal(self, steps: int, climate: Climate) -> None:
        self._run(anneal, steps, climate, self.effort.first_found)

    def polish(self, steps: int) -> None:
        self._run(polish, steps, MILD[-1])

    def _run(self, moves: Callable[..., None], steps: int, *settings: object) -> None:
        while steps > 0 and not (self.is_enough or self.effort.is_late()):
            darts = len(self.mesh.origin)
            self._walk = self._walk or Walk(copied(self.mesh, darts), copied(self.mesh, darts))
            if self._walk.current.tally[DARTS_USED] > _FULL * darts:
                self._double_room()
            stint = min(steps, self._stint)
            moves(self._core, self.mesh, self._walk, self._scratch, stint, *settings)
            steps -= self._report()

    @property
    def _stint(self) -> int:
        return STINT + STINT_PER_DART * len(self.mesh.origin)

    def _double_room(self) -> None:
        darts = 2 * len(self.mesh.origin)
        self.mesh = copied(self.mesh, darts)
        self._scratch = new_scratch(self._core, darts, self.effort.new_seed())
        if self._walk:
            self._walk = Walk._make(copied(mesh, darts) for mesh in self._walk)

    def _report(self) -> int:
        """Pass on the steps of the last call of a kernel, and give them."""
        taken = int(self._scratch.counters[STEPS])
        self.effort.spend(taken, self._note)
        return taken

    def _note(self) -> str:
        excess, bends, crossings = map(int, self.rank)
        past_bound = f", {excess:,} past the bound" if excess else ""
        return f"{counted(bends, 'bend')}, {counted(crossings, 'crossing')}{past_bound}"
