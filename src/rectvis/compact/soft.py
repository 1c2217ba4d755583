"""Separations that a squeeze may miss, at a price."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import EDGE_COST, Candidate, ends_of, lengths
from rectvis.support.arrays import ints
from rectvis.support.potentials import Separations

OFF_CENTRE_COST = 7
"""Per unit by which an edge's end misses its even share of a side. Too low to stretch a box."""
OFF_MIDDLE_COST = 1
"""Per unit by which a space misses the middle of its run."""
SHORT_RUNS = 2, 3, 5, 9
"""A unit of a run costs one less for each of these lengths that it is short of."""
ABREAST_COST = 8 * EDGE_COST


class Wish(NamedTuple):
    orders: Separations  #: between lines, on either axis
    price: int  #: of each unit by which one is missed


def evenness(candidate: Candidate, _: Separations) -> list[Wish]:
    """Share slack out evenly: centre edges on sides and labels on edges, and space chains."""
    low, high = ends_of(
        candidate, np.arange(candidate.lines.first_run[0], candidate.lines.first_run[-1])
    )
    return [
        Wish(_even_ends(candidate), OFF_CENTRE_COST),
        Wish(_central_spaces(candidate), OFF_MIDDLE_COST),
        *(Wish(Separations(low, high, np.full_like(low, length)), 1) for length in SHORT_RUNS),
    ]


def abreast(candidate: Candidate, in_sight: Separations) -> list[Wish]:
    """Make a box that lies beside an edge clear the boxes at that edge's ends as well.

    That widens the drawing, so no squeeze would do it unasked. But the next one can then slide
    those boxes past each other, which flattens a staircase into a row.
    """
    lines = candidate.lines
    sides, runs = lines.first_run[0], np.arange(lines.first_run[0], lines.first_run[-1])
    runs = runs[candidate.present[runs]]
    edges_on = np.bincount(np.append(lines.tail[runs], lines.head[runs]), minlength=len(lines.tail))
    wishes = []
    for behind, (side, run) in enumerate((in_sight[:2], in_sight[1::-1])):
        beside = (side < sides) & (run >= sides) & (run < lines.first_run[-1])
        side, run = side[beside], run[beside]
        ends = np.array([lines.tail[run], lines.head[run]])
        flanks = ends_of(candidate, ends)[behind]
        wanted = (ends < sides) & (edges_on[ends] == 1) & (flanks != side).all(axis=0)
        pair = np.array([side, side])[wanted], flanks[wanted]
        orders = Separations(pair[behind], pair[1 - behind], np.ones_like(pair[0]))
        wishes.append(Wish(orders, ABREAST_COST))
    return wishes


def _even_ends(candidate: Candidate) -> Separations:
    """Share each side evenly between its corners and the edges that end on it."""
    lines = candidate.lines
    first, last = lines.first_run[:-1], lines.first_run[1:] - 1
    side = np.append(lines.tail[first], lines.head[last])
    used = np.flatnonzero(ends := np.bincount(side))
    line = np.concatenate([first, last, lines.tail[used], lines.head[used]])
    side = np.concatenate([side, used, used])
    order = np.lexsort((candidate.coordinate[line], side))
    line, side = line[order], side[order]
    at = np.flatnonzero(side[:-1] == side[1:])
    # The shares use up the side. Any slack would let a row of boxes drift into a staircase.
    rank, length, shares = at - np.searchsorted(side, side[at]), lengths(candidate), ends + 1
    share = (length[side[at]] + rank) // shares[side[at]]
    return Separations(line[at], line[at + 1], ints(share))


def _central_spaces(candidate: Candidate) -> Separations:
    lines = candidate.lines
    top = lines.first_run[-1] + 1 + 3 * np.arange(len(candidate.problem.spaces.dart))
    floor, length = lines.tail[top - 1], lengths(candidate)
    (begin, end), (near, far) = ends_of(candidate, floor), ends_of(candidate, top)
    spare = (length[floor] - length[top]) // 2
    return Separations(np.append(begin, far), np.append(near, end), np.append(spare, spare))
