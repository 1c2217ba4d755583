"""A start for dense cores: the vertices along a line, and each edge on one of two pages beside it.

Turn the line into a diagonal, and each edge goes up and then right, or right and then up. So no
edge needs more than one bend, however many crossings there are.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.search.tuning import BOOK_SORTINGS, MOST_BOOK_EDGES
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.support.arrays import Flags, Ints, Longs, ints, next_in_group, starts_of


class _Spans(NamedTuple):
    """By edge. Along the line, and so by *place*, its first end comes before its last."""

    first: Longs
    last: Longs
    page: Longs  #: 1 for above the line, -1 for below


def book_embedding(end: Longs, most_crossings: int) -> Embedding | None:
    """For a connected graph without loops. None if it has too many edges or crossings."""
    if len(end) > 2 * MOST_BOOK_EDGES:
        return None
    place = _places(end)
    first, last = np.sort(place[end].reshape(-1, 2), axis=1).T
    overlaps = (first[:, None] < first) & (first < last[:, None]) & (last[:, None] < last)
    page = _pages(overlaps | overlaps.T, np.where(2 * (first + last) // len(place) % 2, 1, -1))
    crossings = np.argwhere(overlaps & (page[:, None] == page))
    if len(crossings) > most_crossings:
        return None
    return _planarization(end, place, _Spans(first, last, page), crossings)


def _places(end: Longs) -> Longs:
    """By vertex. The line is closed to a circle, on which each moves towards its neighbours."""
    degree = np.bincount(end)
    place, neighbour = np.arange(len(degree)), end[np.arange(len(end)) ^ 1]
    for _ in range(BOOK_SORTINGS):
        angle = 2 * np.pi * place / len(place)
        y, x = (
            own + 8 * np.bincount(end, own[neighbour]) / degree
            for own in (np.sin(angle), np.cos(angle))
        )
        place = _ranks(np.arctan2(y, x).round(9))
    return place


def _pages(conflicts: Flags, page: Longs) -> Longs:
    """Move the edge that gains most to the other page, until none gains."""
    balance = conflicts @ page
    while (gain := page * balance).max() > 0:
        edge = gain.argmax()
        page[edge] *= -1
        balance += 2 * page[edge] * conflicts[edge]
    return page


def _ranks(*keys: Longs) -> Longs:
    """By item: its place in the order of the keys. An earlier key counts for more."""
    return np.argsort(np.lexsort(keys[::-1]))


def _planarization(end: Longs, place: Longs, spans: _Spans, crossings: Longs) -> Embedding:
    """`crossings` are pairs of edges: the earlier on its way back, the later on its way out."""
    first, last, page = spans
    count = len(first)
    # Edges with a common end are nested, so that they do not cross.
    way_out, way_back = _ranks(first, -last), _ranks(last, -first, -np.arange(count))
    earlier, later = crossings.T
    edge = crossings.ravel()
    passage = _ranks(edge, np.column_stack([count + way_out[later], way_back[earlier]]).ravel())
    arrived = (2 * (passage + edge) + 1).reshape(-1, 2)
    darts = 2 * starts_of(np.bincount(edge, minlength=count) + 1)
    origin, next_around = np.empty((2, darts[-1]), np.int32)

    around = np.hstack([arrived, arrived + 1])
    around = np.where(page[earlier, None] > 0, around[:, ::-1], around)
    origin[around] = len(place) + np.arange(len(around))[:, None]
    next_around[around] = np.roll(around, -1, axis=1)

    own = np.arange(len(end)) // 2
    is_first = place[end] == first[own]
    leaving: Ints = np.where(is_first, darts[own], darts[own + 1] - 1)
    along_page = np.where(is_first, count + way_out[own], way_back[own])
    halves = np.lexsort((page[own] * along_page, -page[own], place[end]))
    origin[leaving] = end
    next_around[leaving[halves]] = leaving[halves[next_in_group(ints(end[halves]))]]
    return assemble(len(place), origin, next_around, leaving[::2], leaving[halves[:1]])
