"""Decide whether a graph has an RVR under any embedding. docs/internals/exact.md says how."""

from __future__ import annotations

import logging
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rectvis.embed.density import biclique, core, neighbours_in
from rectvis.embed.exact.formula import Formula, clause_estimate
from rectvis.embed.exact.solution import embedding_of, joined
from rectvis.embed.exact.solver import Clock, OutOfTime, solve
from rectvis.embed.search import search
from rectvis.embed.search.parts import links_of, parts_of
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.options import Progress
from rectvis.model.regions import Part
from rectvis.model.witness import Witness
from rectvis.model.wording import edge_name, listing, vertex_name
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import Ints, ints
from rectvis.support.groups import connected_groups

MOST_CLAUSES = 10_000_000

SUSPECT_VERTICES = range(9, 25)
"""The sizes of dense subgraphs that are tried alone. A smaller graph is part of K8."""

SUSPECT_CONFLICTS = 150_000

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
) -> Embedding | Witness | None:
    """An embedding that has an RVR, the proof that there is none, or None for undecided."""
    for loop in np.flatnonzero(graph.ends[:, 0] == graph.ends[:, 1])[:1]:
        message = f"edge {edge_name(graph, loop)} is a loop, which no straight line can draw"
        return Witness("exhausted", message, ints([loop]))
    try:
        return _decide(graph, seed, Clock(time_limit, progress))
    except OutOfTime:
        return None


def _decide(graph: Graph, seed: int, clock: Clock) -> Embedding | Witness | None:
    links = links_of(graph.ends)
    cores = [
        _subgraph(graph, ints([edge for link in part for edge in links.edges[link]]), seed)
        for part in parts_of(links.pairs).cores
    ]
    drawn = []
    for part in sorted(cores, key=lambda part: len(part.vertices)):
        # The search has failed on the whole graph, which one core is enough to explain.
        found = _searched(part, seed, clock) if len(cores) > 1 else None
        if found is None or corner_flow(found) is None:
            answer = _decide_core(graph, part, seed, clock)
            if not isinstance(answer, Embedding):
                return answer
            found = answer
        drawn.append(Part(found, part.vertices, part.edges))
    in_cores = [edge for part in cores for edge in part.edges]
    rest = _subgraph(graph, np.delete(ints(np.arange(len(graph.ends))), in_cores), seed)
    planar = Part(_searched(rest, seed, clock), rest.vertices, rest.edges)
    return joined(len(graph.vertices), drawn, planar)


def _decide_core(
    graph: Graph, part: _Subgraph, seed: int, clock: Clock
) -> Embedding | Witness | None:
    for edges in _suspects(part):
        suspect = _subgraph(graph, edges, seed)
        formula = Formula(len(suspect.vertices), links_of(suspect.ends).pairs)
        if solve(formula.clauses(), clock, SUSPECT_CONFLICTS).satisfiable is False:
            return _exhausted(graph, suspect)

    count, pairs = len(part.vertices), links_of(part.ends).pairs
    if (clauses := clause_estimate(count, len(pairs))) > MOST_CLAUSES:
        log.warning(
            f"a part of {count:,} vertices and {len(pairs):,} edges is too large to decide "
            f"exactly: it needs about {clauses:,} clauses, and the limit is {MOST_CLAUSES:,}"
        )
        return None
    formula = Formula(count, pairs)
    satisfiable, model = solve(formula.clauses(), clock)
    return embedding_of(formula.ranks(model), part.ends) if satisfiable else _exhausted(graph, part)


def _suspects(part: _Subgraph) -> Iterator[Ints]:
    """The edges of small dense subgraphs, where a no is quicker to prove and says more."""
    neighbours, seen = neighbours_in(part.ends), {part.edges.tobytes()}
    # K5,7 is within the bounds on density, and its symmetry makes its proof short.
    if sides := biclique(neighbours, 5, 7):
        across = np.all([np.isin(part.ends, side).any(axis=1) for side in sides], axis=0)
        if not across.all():
            yield part.edges[across]
    for least_degree in range(11, 3, -1):
        inside = np.isin(part.ends, list(core(neighbours, least_degree))).all(axis=1)
        group, _ = connected_groups(len(part.vertices), part.ends[inside].ravel())
        for chosen in np.flatnonzero(np.isin(np.bincount(group), SUSPECT_VERTICES)):
            edges = part.edges[inside & (group[part.ends[:, 0]] == chosen)]
            if edges.tobytes() not in seen:
                seen.add(edges.tobytes())
                yield edges


def _subgraph(graph: Graph, edges: Ints, seed: int) -> _Subgraph:
    """The seed shuffles its vertices, which sends the solver another way."""
    edges = np.sort(edges)
    vertices, ends = np.unique(graph.ends[edges], return_inverse=True)
    number = ints(random.Random(seed).sample(range(len(vertices)), len(vertices)))
    return _Subgraph(vertices[np.argsort(number)], edges, number[ends].reshape(-1, 2))


def _searched(part: _Subgraph, seed: int, clock: Clock) -> Embedding:
    return search(Graph(range(len(part.vertices)), part.ends), seed=seed, cap=clock.left())


def _exhausted(graph: Graph, part: _Subgraph) -> Witness:
    names = listing([vertex_name(graph, vertex) for vertex in sorted(part.vertices)], most=16)
    message = (
        f"a complete search shows that the {len(part.edges):,} edges among {names} cannot all be "
        "straight, however the boxes are placed"
    )
    return Witness("exhausted", message, part.edges)
