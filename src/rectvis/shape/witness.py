"""Witnesses for a fixed embedding: making them small."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from rectvis.model.embedding import Embedding
from rectvis.model.regions import Part, restrict, whole
from rectvis.support.arrays import Flags

Blame = Callable[[Embedding], Flags | None]
"""By edge: some that have no RVR by themselves. None if the whole embedding has one."""

MINIMAL_UP_TO = 64
"""A witness of at most this many edges has no needless one."""

_TRIES_WHEN_LARGE = 32


def small_part(embedding: Embedding, blame: Blame) -> Part:
    """Cut an embedding with no RVR down to a part with none.

    Each blame is solved on what the last one left, so only the first sees the whole graph. Then
    runs of edges are left out on trial, in ever shorter runs; a large part gets few trials.
    """
    part = _blamed(whole(embedding), blame)
    assert part is not None, "the embedding has an RVR"
    tries = _TRIES_WHEN_LARGE
    run = len(part.edges)
    while run > 1:
        run = 1 if len(part.edges) <= MINIMAL_UP_TO else min(run, len(part.edges)) // 2
        for left_out in np.array_split(part.edges, len(part.edges) // run):
            kept = ~np.isin(part.edges, left_out)
            if kept.all():
                continue
            if len(part.edges) > MINIMAL_UP_TO:
                tries -= 1
                if tries < 0:
                    return part
            part = _blamed(_within(part, kept), blame) or part
    return part


def _blamed(part: Part, blame: Blame) -> Part | None:
    """Follow the blame for as long as it narrows; None if the part has an RVR."""
    while (kept := blame(part.embedding)) is not None:
        if kept.all():
            return part
        part = _within(part, kept)
    return None


def _within(part: Part, kept: Flags) -> Part:
    smaller = restrict(part.embedding, kept, all_vertices=False)
    return Part(smaller.embedding, part.vertices[smaller.vertices], part.edges[smaller.edges])
