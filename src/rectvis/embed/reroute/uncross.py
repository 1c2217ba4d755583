"""Redraw crossed edges through a face that has both their ends."""

from __future__ import annotations

import numpy as np

from rectvis.embed.reroute.chords import (
    distinct_pairs,
    places_in_faces,
    shared_faces,
    with_chords,
)
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_ends, is_crossed
from rectvis.model.regions import restrict
from rectvis.support.arrays import Flags, Ints, ints
from rectvis.support.kernel import kernel

_ROUNDS = 12  # An edge that leaves may free another; a bound on that keeps the time near linear.


def uncross(embedding: Embedding) -> Embedding:
    """This frees every edge that joins two ends of another crossing, among others."""
    for _ in range(_ROUNDS):
        edges, angles = _moves(embedding)
        if not len(edges):
            break
        embedding = _redraw(embedding, edges, angles)
    return embedding


def _moves(embedding: Embedding) -> tuple[Ints, Ints]:
    """At most one edge of each crossing, and the angles that it is to join. No two then cross."""
    crossed = np.flatnonzero(is_crossed(embedding))
    pairs, pair = distinct_pairs(*edge_ends(embedding)[crossed].T)
    shared = shared_faces(embedding, pairs)
    match = np.full(len(pairs), -1)
    match[shared.query] = np.arange(len(shared.query))
    edges, match = crossed[match[pair] >= 0], match[pair][match[pair] >= 0]
    _, one = np.unique(embedding.origin[2 * embedding.first_piece[edges] + 1], return_index=True)
    edges, angles = edges[one], np.column_stack([shared.first, shared.second])[match[one]]

    start, end = np.sort(places_in_faces(embedding)[angles], axis=1).T
    order = np.lexsort((-end, start))
    chosen = order[_nested_or_apart(ints(start[order]), ints(end[order]))]
    return ints(edges[chosen]), angles[chosen]


@kernel
def _nested_or_apart(start: Ints, end: Ints) -> Flags:
    """Of intervals in the order of their starts, those that overlap no earlier choice in part."""
    chosen = np.zeros(len(start), np.bool_)
    open_ends = np.empty(len(start), np.int32)
    depth = 0
    for i in range(len(start)):
        while depth and open_ends[depth - 1] <= start[i]:
            depth -= 1
        if not depth or end[i] <= open_ends[depth - 1]:
            chosen[i] = True
            open_ends[depth] = end[i]
            depth += 1
    return chosen


def _redraw(embedding: Embedding, edges: Ints, angles: Ints) -> Embedding:
    """Each chord takes the number of its edge, and the old line goes."""
    count, both = embedding.edge_count, with_chords(embedding, angles)
    leaving = 2 * both.first_piece[:-1]
    leaving[edges], leaving[count:] = leaving[count:].copy(), leaving[edges]
    outer = both.outer[both.outer >= 0]
    both = assemble(both.vertex_count, both.origin, both.next_around, leaving, outer)
    return restrict(both, np.arange(len(leaving)) < count, all_vertices=True).embedding
