"""Take out the curls of edges that cross themselves, which come from tracing a figure.

A *loop* is the part of an edge between its two visits to one crossing. It is a *curl* if it crosses
no other edge and encloses nothing.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart, faces_of
from rectvis.model.graph import Graph
from rectvis.model.regions import regions_of, without_loops
from rectvis.model.wording import edge_name, listing
from rectvis.support.arrays import Flags, Ints, starts_of
from rectvis.support.groups import connected_groups

LONGEST_CURL = 200
"""In pieces. Each loop is tried by itself, so a scribble would take quadratic time."""


def uncurled(graph: Graph, embedding: Embedding) -> tuple[Embedding, tuple[str, ...]]:
    """The embedding without its curls, and warnings that name all edges that had loops."""
    curly = _self_crossing_edges(embedding)
    if not curly:
        return embedding, ()
    while (curls := _curls(embedding)).any():
        embedding = without_loops(embedding, curls)
    knotted = _self_crossing_edges(embedding)
    findings = (
        (curly - knotted, "in a curl that meets and encloses nothing, which was taken out"),
        (knotted, "in a loop that meets or encloses something, which was kept as it is drawn"),
    )
    return embedding, tuple(f"{_subject(graph, edges)} {how}" for edges, how in findings if edges)


def _subject(graph: Graph, edges: set[int]) -> str:
    names = listing([edge_name(graph, edge) for edge in sorted(edges)], len(edges))
    return (
        f"edge {names} crosses itself"
        if len(edges) == 1
        else f"edges {names} each cross themselves"
    )


def _at_own_crossing(embedding: Embedding) -> Flags:
    """By dart: whether it leaves a crossing of its edge with itself."""
    edge = edge_of_dart(embedding)
    own: Flags = (embedding.origin >= embedding.vertex_count) & (
        edge == edge[embedding.next_around]
    )
    return own


def _self_crossing_edges(embedding: Embedding) -> set[int]:
    if embedding.crossing_count == 0:
        return set()
    return set(edge_of_dart(embedding)[_at_own_crossing(embedding)].tolist())


def _curls(embedding: Embedding) -> Flags:
    """By piece: whether it is in one of some curls that can all be taken out together."""
    own, regions = _at_own_crossing(embedding), regions_of(embedding, faces_of(embedding))
    # A region is empty if it holds nothing and has no corner but where an edge crosses itself.
    occupied = np.zeros(regions.unbounded + 1, np.bool_)
    occupied[regions.of_dart[~own]] = occupied[regions.of_component] = occupied[-1] = True

    pieces = np.flatnonzero(own[::2])
    loops = pieces[np.argsort(embedding.origin[2 * pieces], kind="stable")].reshape(-1, 2)
    foreign, lengths = starts_of(~own[::2]), loops[:, 1] - loops[:, 0]
    clear = (foreign[loops[:, 0]] == foreign[loops[:, 1]]) & (lengths <= LONGEST_CURL)
    lost = np.zeros(len(own) // 2, np.bool_)
    for first, stop in loops[clear][np.argsort(-lengths[clear], kind="stable")].tolist():
        sides = regions.of_dart[2 * first : 2 * stop]
        if not lost[first:stop].any() and _encloses_nothing(sides, occupied):
            # Its empty regions are now part of an occupied one, for the curls that follow.
            lost[first:stop] = occupied[sides] = True
    return lost


def _encloses_nothing(sides: Ints, occupied: Flags) -> bool:
    """Whether no two occupied regions become one when those on both sides of each piece do."""
    regions, pairs = np.unique(sides, return_inverse=True)
    merged, _ = connected_groups(len(regions), pairs.astype(np.int32))
    return bool(np.bincount(merged[occupied[regions]]).max(initial=0) <= 1)
