"""Compaction along one axis while the other is held still.

Lines keep their order wherever they see each other along the axis, and are otherwise free. The
cheapest coordinates are then found exactly, as the dual of a minimum-cost flow.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.cost import unit_cost
from rectvis.compact.lines import ends_of
from rectvis.compact.tuning import MOST_STEPS
from rectvis.support.arrays import Ints, IntTable
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import GAP, HARD, HIGH, LOW, PRICE, minimize, separate
from rectvis.support.sorting import sorted_by

_NO_ROWS = np.zeros((0, 4), np.int32)


class ConstraintGraph(NamedTuple):
    """Its nodes are a margin, the lines of one axis by their coordinates, and another margin."""

    lines: Ints  #: by node, less the margins
    node: Ints  #: by line; 0 if it is not on the axis
    rows: IntTable  #: separations between nodes. The hard ones lead from lower to higher


def compacted(
    candidate: Candidate,
    pressure: Ints,
    axis: int,
    passes: int,
    soft: Callable[[Candidate, int], IntTable] | None = None,
) -> Candidate:
    """Compact along both axes in turn, beginning with this one.

    pressure: by axis, the cost of a unit of the drawing's extent.
    soft: gives more separations between lines, for the pass along an axis.
    """
    candidate = candidate._replace(coordinate=candidate.coordinate.copy())
    for along in (1 & axis + done for done in range(passes)):
        more = soft(candidate, along) if soft else _NO_ROWS
        _compact_along(candidate, along, int(pressure[along]), more)
    return candidate


@kernel
def _compact_along(candidate: Candidate, axis: int, pressure: int, more: IntTable) -> None:
    graph = constraint_graph(candidate, axis, more)
    pull = np.zeros(len(graph.lines) + 2, np.int64)
    pull[0], pull[-1] = pressure, -pressure
    for line in range(len(candidate.present)):
        if candidate.present[line] and candidate.lines.direction[line] & 1 == axis:
            low, high = ends_of(candidate.lines, line)
            cost = unit_cost(candidate, line)
            pull[graph.node[low]] += cost
            pull[graph.node[high]] -= cost
    # With all lines as far back as they can be, the flow's paths are a few arcs long.
    place, _ = _longest_paths(graph)
    minimize(graph.rows, pull, place, MOST_STEPS)
    least = place[-1]
    for node in range(1, len(place) - 1):
        least = min(least, place[node])
    for at, line in enumerate(graph.lines):
        candidate.coordinate[line] = place[at + 1] - least


@kernel
def clearances(candidate: Candidate) -> tuple[Ints, Ints]:
    """By line that is present: the least space that there must be before it, and after it."""
    both = np.zeros((2, len(candidate.present)), np.int32)
    for axis in range(2):
        graph = constraint_graph(candidate, axis, candidate.separations[:0])
        before, after = _longest_paths(graph)
        for at, line in enumerate(graph.lines):
            both[0, line], both[1, line] = before[at + 1] - 1, after[at + 1] - 1
    return both[0], both[1]


@helper
def constraint_graph(candidate: Candidate, axis: int, more: IntTable) -> ConstraintGraph:
    lines, across = _in_order(candidate, axis), _in_order(candidate, 1 - axis)
    node = np.zeros(len(candidate.present), np.int32)
    for at, line in enumerate(lines):
        node[line] = at + 1
    # Only the levels at which some line ends matter.
    level, coordinate = np.zeros(len(node), np.int32), candidate.coordinate
    for at in range(1, len(across)):
        rises = coordinate[across[at]] > coordinate[across[at - 1]]
        level[across[at]] = level[across[at - 1]] + int(rises)

    # A line splits one stretch of `latest` at most, which bounds the pairs that see each other.
    rows = np.empty((4 * len(lines) + len(candidate.separations) + len(more), 4), np.int32)
    latest, count = np.zeros(level[across[-1]] + 1, np.int32), 0
    walls = candidate.lines.first_run[-1]
    for here in range(1, len(lines) + 2):
        first, last, seen = 0, len(latest) - 1, -1
        if here <= len(lines):
            low, high = ends_of(candidate.lines, lines[here - 1])
            first, last = int(level[low]), int(level[high])
            if lines[here - 1] >= walls:  # It need not clear what is on the other side of its run.
                first, last = first + int(low < walls), last - int(high < walls)
        for at in range(first, last + 1):
            if latest[at] != seen:
                seen = latest[at]
                count = separate(rows, count, seen, here, 1, HARD)
            latest[at] = here
    for given in (candidate.separations, more):
        for row in range(len(given)):
            low, high = int(node[given[row, LOW]]), int(node[given[row, HIGH]])
            if low and high:
                # The flow would never end if a hard one led backwards.
                assert low < high or given[row, PRICE] != HARD
                count = separate(rows, count, low, high, given[row, GAP], given[row, PRICE])
    return ConstraintGraph(lines, node, rows[:count])


@helper
def _in_order(candidate: Candidate, axis: int) -> Ints:
    """The lines that are present and have their coordinate on this axis, by that coordinate."""
    lines, count = np.empty(len(candidate.present), np.int32), 0
    for line in range(len(lines)):
        lines[count] = line
        count += int(candidate.present[line] and candidate.lines.direction[line] & 1 != axis)
    return sorted_by(candidate.coordinate, lines[:count])


@helper
def _longest_paths(graph: ConstraintGraph) -> tuple[Ints, Ints]:
    """By node: the longest path of hard separations that ends in it, and that begins there."""
    rows, nodes = graph.rows, len(graph.lines) + 2
    first, following = np.full(nodes, -1, np.int32), np.empty(len(rows), np.int32)
    for row in range(len(rows)):
        if rows[row, PRICE] == HARD:
            following[row], first[rows[row, LOW]] = first[rows[row, LOW]], row
    before, after = np.zeros(nodes, np.int32), np.zeros(nodes, np.int32)
    for node in range(nodes):
        row = first[node]
        while row >= 0:
            before[rows[row, HIGH]] = max(before[rows[row, HIGH]], before[node] + rows[row, GAP])
            row = following[row]
    for node in range(nodes - 1, -1, -1):
        row = first[node]
        while row >= 0:
            after[node] = max(after[node], after[rows[row, HIGH]] + rows[row, GAP])
            row = following[row]
    return before, after
