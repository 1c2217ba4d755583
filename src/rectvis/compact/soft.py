"""Soft separations between lines that make a drawing tidy. They may be missed at a price."""

from __future__ import annotations

import numpy as np

from rectvis.compact.candidate import Candidate, length_of
from rectvis.compact.lines import ends_of
from rectvis.compact.one_dimensional import constraint_graph
from rectvis.compact.tuning import (
    ABREAST_COST,
    EDGE_COST,
    OFF_CENTRE_COST,
    OFF_MIDDLE_COST,
    SHORT_RUNS,
)
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import HIGH, LOW, separate
from rectvis.support.sorting import sorted_by


@kernel
def evenness(candidate: Candidate, _axis: int) -> IntTable:
    """Share slack out evenly: centre edges on sides and labels on edges, and space chains."""
    lines = candidate.lines
    rows = np.empty(((len(SHORT_RUNS) + 2) * len(lines.direction), 4), np.int32)
    count = _even_ends(rows, candidate)
    for top in range(lines.first_run[-1] + 1, len(lines.direction), 3):
        run = lines.tail[top - 1]
        (begin, end), (near, far) = ends_of(lines, run), ends_of(lines, top)
        spare = (length_of(candidate, run) - length_of(candidate, top)) // 2
        count = separate(rows, count, begin, near, spare, OFF_MIDDLE_COST)
        count = separate(rows, count, far, end, spare, OFF_MIDDLE_COST)
    for run in range(lines.first_run[0], lines.first_run[-1]):
        if candidate.length_cost[run] == EDGE_COST:
            low, high = ends_of(lines, run)
            for length in SHORT_RUNS:
                count = separate(rows, count, low, high, length, 1)
    return rows[:count]


@helper
def _even_ends(rows: IntTable, candidate: Candidate) -> int:
    """Share each side evenly between its corners and the edges that end on it.

    The shares use up the side. Any slack would let a row of boxes drift into a staircase.
    """
    lines, edges_on = candidate.lines, _edges_on(candidate)
    sides = lines.first_run[0]
    latest, passed = np.empty(sides, np.int32), np.zeros(sides, np.int32)
    runs = np.empty(lines.first_run[-1] - sides, np.int32)
    for at in range(len(runs)):
        runs[at] = sides + at
    count = 0
    for run in sorted_by(candidate.coordinate, runs):
        for side in (lines.tail[run], lines.head[run]):
            if side < sides:
                low, high = ends_of(lines, side)
                length, shares = length_of(candidate, side), edges_on[side] + 1
                before = latest[side] if passed[side] else low
                share = (length + passed[side]) // shares
                count = separate(rows, count, before, run, share, OFF_CENTRE_COST)
                latest[side], passed[side] = run, passed[side] + 1
                if passed[side] == edges_on[side]:
                    share = (length + passed[side]) // shares
                    count = separate(rows, count, run, high, share, OFF_CENTRE_COST)
    return count


@kernel
def abreast(candidate: Candidate, axis: int) -> IntTable:
    """Make a box that lies beside an edge clear the boxes at that edge's ends as well.

    That widens the drawing, so no compaction would do it unasked. But the next one can then slide
    those boxes past each other, which flattens a staircase into a row.
    """
    lines, edges_on = candidate.lines, _edges_on(candidate)
    sides, walls = lines.first_run[0], lines.first_run[-1]
    line_of, _, in_sight = constraint_graph(candidate, axis, candidate.separations[:0])
    rows, count = np.empty((2 * len(in_sight), 4), np.int32), 0
    for pair in range(len(in_sight)):
        if in_sight[pair, LOW] == 0 or in_sight[pair, HIGH] > len(line_of):
            continue
        low, high = line_of[in_sight[pair, LOW] - 1], line_of[in_sight[pair, HIGH] - 1]
        side, run = min(low, high), max(low, high)
        if not side < sides <= run < walls:
            continue
        # A flank is the side of an end's box that faces the same way as the edge does here.
        ends, facing = (lines.tail[run], lines.head[run]), int(run == low)
        flanks = ends_of(lines, ends[0])[facing], ends_of(lines, ends[1])[facing]
        for end in range(2 if flanks[0] != side and flanks[1] != side else 0):
            if ends[end] < sides and edges_on[ends[end]] == 1:
                first, second = (flanks[end], int(side)) if facing else (int(side), flanks[end])
                count = separate(rows, count, first, second, 1, ABREAST_COST)
    return rows[:count]


@helper
def _edges_on(candidate: Candidate) -> Ints:
    """By line: how many edges end on it."""
    lines = candidate.lines
    count = np.zeros(len(lines.direction), np.int32)
    for edge in range(len(lines.first_run) - 1):
        first, last = lines.first_run[edge], lines.first_run[edge + 1] - 1
        count[lines.tail[first]] += int(candidate.present[first])
        count[lines.head[last]] += int(candidate.present[last])
    return count
