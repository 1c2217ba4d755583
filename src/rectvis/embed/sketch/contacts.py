"""Find the segments that cross, and the points that lie on segments."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.grid import cross, dot
from rectvis.embed.sketch.index import Pairs, Segments, proposals
from rectvis.support.arrays import Flags, Floats, Ints, Longs, ints, pair_keys, pairs_of

_SAMPLE = 200_000


class Contacts(NamedTuple):
    crossings: Pairs  #: two segments that cross, with no end of one within reach of the other
    touches: Pairs  #: a point, and a segment that passes within reach of it


def find_contacts(segments: Segments, points: Longs, reach: float) -> Contacts:
    refuse_by_sample(len(segments.length), segments.take, reach)
    crossings = _PairSet(limits.MOST_CROSSINGS, limits.too_many_crossings)
    touches = _PairSet(limits.MOST_CONTACTS, limits.too_many_contacts)
    for (one, other), (point, segment) in proposals(segments, points, reach):
        hit = _crossing(segments, one, other, reach)
        crossings.add(np.minimum(one, other)[hit], np.maximum(one, other)[hit])
        near = _touching(segments.take(segment), points.take(point, axis=1), reach)
        touches.add(point[near], segment[near])
    return Contacts(crossings.pairs(), touches.pairs())


def crossing_points(one: Segments, other: Segments) -> tuple[Longs, Floats]:
    """Each is within two grid units of the true crossing. Also gives the sines of the angles."""
    turn = cross(one.span, other.span)
    share = cross(other.left - one.left, other.span) / turn
    points = one.left + np.rint(share * one.span).astype(np.int64)
    return points, np.abs(turn) / (one.length * other.length)


def _crossing(segments: Segments, one: Ints, other: Ints, reach: float) -> Ints:
    """The places of the pairs that cross."""
    hit = ints(np.arange(len(one)))
    for line, across in ((one, other), (other, one)):
        a, b = segments.take(line[hit]), segments.take(across[hit])
        start, end = a.offset(b.left), a.offset(b.left + b.span)
        hit = hit[(np.minimum(start, end) < -reach) & (np.maximum(start, end) > reach)]
    return hit


def _touching(segments: Segments, points: Longs, reach: float) -> Flags:
    from_left = points - segments.left
    between = (dot(from_left, segments.span) > 0) & (
        dot(from_left - segments.span, segments.span) < 0
    )
    return between & (np.abs(segments.offset(points)) <= reach)


def refuse_by_sample(count: int, take: Callable[[Ints], Segments], reach: float) -> None:
    """Spare the wait where random pairs leave no doubt that there are too many crossings."""
    if count**2 / 2 > 4 * limits.MOST_CROSSINGS:
        pairs = ints(np.random.default_rng(0).integers(count, size=(2, min(_SAMPLE, count))))
        one, other = ints(np.arange(pairs.size)).reshape(2, -1)
        hits = len(_crossing(take(pairs.ravel()), one, other, reach))
        estimate = hits / len(one) * count**2 / 2
        if hits >= 100 and estimate > 2 * limits.MOST_CROSSINGS:
            raise limits.too_many_crossings(estimate)


class _PairSet:
    """Pairs that arrive in batches with repeats, up to a limit."""

    def __init__(self, limit: int, refusal: Callable[[], Exception]) -> None:
        self.limit, self.refusal = limit, refusal
        self.batches = [np.zeros(0, np.int64)]
        self.room = limit

    def add(self, first: Ints, second: Ints) -> None:
        self.batches.append(pair_keys(first, second))
        self.room -= len(first)
        if self.room < 0:
            self._drop_repeats()

    def pairs(self) -> Pairs:
        return pairs_of(self._drop_repeats())

    def _drop_repeats(self) -> Longs:
        keys = np.sort(np.concatenate(self.batches))
        keys = keys[np.diff(keys, prepend=-1) > 0]
        if len(keys) > self.limit:
            raise self.refusal()
        self.batches, self.room = [keys], self.limit // 2
        return keys
