"""Small subgraphs where a no is quicker to prove than in the whole graph, and says more."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from rectvis.embed.density import Neighbours, biclique, core, neighbours_in
from rectvis.embed.search.planarity import is_planar
from rectvis.support.arrays import Flags, Ints, ints
from rectvis.support.groups import connected_groups

MOST_VERTICES = 24

MOST_CLIQUES = 10_000
"""How many maximal cliques are looked at for a K6."""


def suspects(ends: Ints, crossings_per_edge: int | None) -> Iterator[Ints]:
    """The edges of dense proper subgraphs, each once."""
    seen = {np.ones(len(ends), np.bool_).tobytes()}
    for chosen in _dense(ends, crossings_per_edge):
        if chosen.tobytes() not in seen:
            seen.add(chosen.tobytes())
            yield ints(np.flatnonzero(chosen))


def _dense(ends: Ints, bound: int | None) -> Iterator[Flags]:
    neighbours = neighbours_in(ends)
    # These are within the bounds on density, and their symmetry makes their proofs short.
    if bound == 1 and (clique := _clique(neighbours, 6)):
        yield np.isin(ends, clique).sum(axis=1) == 2
    for few, many in [(3, 6), (4, 5)] if bound == 1 else [(5, 7)]:
        if sides := biclique(neighbours, few, many):
            one, other = (np.isin(ends, side).sum(axis=1) == 1 for side in sides)
            yield one & other
    # A graph of up to 8 vertices is part of K8, which has an RVR.
    sizes = range(9 if bound is None else 5, MOST_VERTICES + 1)
    for least_degree in range(11, 3, -1):
        inside = np.isin(ends, list(core(neighbours, least_degree))).all(axis=1)
        group, _ = connected_groups(int(ends.max()) + 1, ends[inside].ravel())
        for chosen in np.flatnonzero(np.isin(np.bincount(group), sizes)):
            yield inside & (group[ends[:, 0]] == chosen)


def _clique(neighbours: Neighbours, size: int) -> list[int] | None:
    import networkx

    cliques = networkx.find_cliques(networkx.from_dict_of_lists(dict(core(neighbours, size - 1))))
    large = (clique for clique in islice(cliques, MOST_CLIQUES) if len(clique) >= size)
    return next((sorted(clique)[:size] for clique in large), None)


def kuratowski_subgraph(ends: Ints) -> Ints:
    """The edges of a subdivided K5 or K3,3 in a graph that is not planar."""
    count, kept = int(ends.max()) + 1, set(np.flatnonzero(ends[:, 0] != ends[:, 1]).tolist())
    # Leave out runs of edges, and halve a run whose loss would make the rest planar.
    runs = [sorted(kept)]
    while runs:
        run = runs.pop()
        if not is_planar(count, ints(ends[list(kept.difference(run))]).ravel()):
            kept.difference_update(run)
        elif len(run) > 1:
            runs += run[: len(run) // 2], run[len(run) // 2 :]
    return ints(sorted(kept))
