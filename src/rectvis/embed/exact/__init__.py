"""Decide whether a graph has an RVR under any embedding. docs/internals/exact.md says how."""

from __future__ import annotations

import logging
import random
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from rectvis.embed.bound import is_within
from rectvis.embed.exact.solution import embedding_of, joined
from rectvis.embed.exact.solver import Clock, OutOfTime, solve
from rectvis.embed.exact.suspects import kuratowski_subgraph, suspects
from rectvis.embed.search import search
from rectvis.embed.search.parts import cores_of
from rectvis.model.embedding import Embedding
from rectvis.model.errors import LimitError
from rectvis.model.formulas import MOST_CLAUSES, formula_for
from rectvis.model.graph import Graph
from rectvis.model.options import Progress
from rectvis.model.regions import Part
from rectvis.model.witness import Proof, Witness
from rectvis.model.wording import counted, edge_name, listing, vertex_name
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import Ints, ints

SUSPECT_CONFLICTS = 150_000
"""How long the solver tries a dense subgraph before it goes on to the whole."""

RESTARTS_PER_VERTEX = 1
"""Brief searches between two turns of the solver, which is the less use the larger a part is.
More finds a yes sooner, and a no later."""

MOST_KURATOWSKI_VERTICES = 12
"""The solver is not asked to prove a larger subdivision of K5 or K3,3 non-planar."""

log = logging.getLogger("rectvis")


class _Subgraph(NamedTuple):
    vertices: Ints  #: their numbers in the whole graph
    edges: Ints  #: their numbers in the whole graph, ascending
    ends: Ints  #: by edge of the subgraph: two places in `vertices`


def decide(
    graph: Graph,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
    crossings_per_edge: int | None = None,
    proof: bool = False,
) -> Embedding | Witness | None:
    """An embedding that has an RVR, the witness that there is none, or None for undecided."""
    for loop in np.flatnonzero(graph.ends[:, 0] == graph.ends[:, 1])[:1]:
        message = f"edge {edge_name(graph, loop)} is a loop, which no straight line can draw"
        return Witness("exhausted", message, ints([loop]))
    try:
        return _Question(graph, crossings_per_edge, proof, seed, Clock(time_limit, progress)).ask()
    except OutOfTime:
        return None


@dataclass(frozen=True)
class _Question:
    graph: Graph
    bound: int | None
    proof: bool
    seed: int
    clock: Clock

    def ask(self) -> Embedding | Witness | None:
        cores = [self._subgraph(edges) for edges in cores_of(self.graph.ends)]
        drawn = []
        for part in sorted(cores, key=lambda part: len(part.vertices)):
            # The search has failed on the whole graph, which one core is enough to explain.
            found = self._with_rvr(self._searched(part, self.seed)) if len(cores) > 1 else None
            if found is None:
                answer = self._not_planar(part) if self.bound == 0 else self._core(part)
                if isinstance(answer, Witness):
                    return answer
                found = answer
            drawn.append(found and Part(found, part.vertices, part.edges))
        if not all(drawn):
            return None
        in_cores = [edge for part in cores for edge in part.edges]
        rest = self._subgraph(np.delete(ints(np.arange(len(self.graph.ends))), in_cores))
        planar = Part(self._searched(rest, self.seed), rest.vertices, rest.edges)
        return joined(len(self.graph.vertices), list(filter(None, drawn)), planar)

    def _core(self, part: _Subgraph) -> Embedding | Witness | None:
        for edges in suspects(part.ends, self.bound):
            if witness := self._solved(self._subgraph(part.edges[edges]), SUSPECT_CONFLICTS):
                return witness
        return self._raced(part)

    def _not_planar(self, part: _Subgraph) -> Witness:
        """The verifier can test planarity itself, so only a quick proof is added."""
        culprit = self._subgraph(part.edges[kuratowski_subgraph(part.ends)])
        if self.proof and len(culprit.vertices) <= MOST_KURATOWSKI_VERTICES:
            with suppress(OutOfTime):
                if witness := self._solved(culprit, SUSPECT_CONFLICTS):
                    return witness
        return self._witness(culprit, None)

    def _solved(self, part: _Subgraph, conflicts: int) -> Witness | None:
        """A no, if the solver finds one within so many conflicts."""
        formula = formula_for(len(part.vertices), part.ends, self.bound)
        if formula.clause_estimate() > MOST_CLAUSES:
            return None
        answer = solve(formula.clauses(), self.clock, conflicts, self.proof)
        return self._witness(part, answer.drat) if answer.satisfiable is False else None

    def _raced(self, part: _Subgraph) -> Embedding | Witness | None:
        """The solver takes turns with fresh searches, which find most yeses far sooner."""
        seeds, found = count(self.seed + 1), None

        def search_again() -> bool:
            nonlocal found
            for seed in islice(seeds, RESTARTS_PER_VERTEX * len(part.vertices)):
                self.clock.tick("searching again")
                with suppress(LimitError):  # This seed led to too many crossings.
                    if found := self._with_rvr(self._searched(part, seed, brief=True)):
                        return True
            return False

        formula = formula_for(len(part.vertices), part.ends, self.bound)
        if (clauses := formula.clause_estimate()) > MOST_CLAUSES:
            log.warning(
                f"a part of {len(part.vertices):,} vertices and {len(formula.pairs):,} edges is "
                f"too large to decide exactly: it needs about {clauses:,} clauses, and the limit "
                f"is {MOST_CLAUSES:,}"
            )
            while self.clock.left() is not None and not search_again():
                pass
            return found
        answer = solve(formula.clauses(), self.clock, proof=self.proof, rival=search_again)
        if answer.satisfiable is False:
            return self._witness(part, answer.drat)
        return found or embedding_of(formula, answer.true, part.ends)

    def _subgraph(self, edges: Ints) -> _Subgraph:
        """The seed shuffles its vertices, which sends the solver another way."""
        edges = np.sort(edges)
        vertices, ends = np.unique(self.graph.ends[edges], return_inverse=True)
        number = ints(random.Random(self.seed).sample(range(len(vertices)), len(vertices)))
        return _Subgraph(vertices[np.argsort(number)], edges, number[ends].reshape(-1, 2))

    def _searched(self, part: _Subgraph, seed: int, brief: bool = False) -> Embedding:
        return search(
            Graph(range(len(part.vertices)), part.ends),
            seed=seed,
            cap=self.clock.left(),
            crossings_per_edge=self.bound,
            first_found=brief,
            brief=brief,
            # A core that a construction serves must not be left to the solver.
            on_construction=None if brief else lambda family: None,
            at_any_cost=True,
        )

    def _with_rvr(self, embedding: Embedding) -> Embedding | None:
        return embedding if is_within(embedding, self.bound) and corner_flow(embedding) else None

    def _witness(self, part: _Subgraph, drat: bytes | None) -> Witness:
        names = listing([vertex_name(self.graph, v) for v in sorted(part.vertices)], most=16)
        edges = f"the {len(part.edges):,} edges among {names}"
        message = f"a complete search shows that {edges} cannot all be straight"
        if self.bound == 0:
            message = f"{edges} are not planar"
        elif self.bound is None:
            message += ", however the boxes are placed"
        else:
            message += f" unless one of them has more than {counted(self.bound, 'crossing')}"
        proof = None if drat is None else Proof(part.vertices, drat)
        return Witness("exhausted", message, part.edges, proof=proof)
