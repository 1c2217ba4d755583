"""Read the planarization off the rims: two chords cross if their gates alternate."""

from __future__ import annotations

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.gates import Gates
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.support.arrays import Ints, IntTable, ints, inverse, next_in_group, owners, starts_of
from rectvis.support.kernel import kernel


def planarize(gates: Gates, rims: Ints, first_visit: Ints) -> tuple[Embedding, Ints]:
    """The embedding, as yet with any outer faces; and by gate, the dart that leaves by it."""
    count, n = len(gates.spot), len(rims) - len(gates.spot)
    rims = rims[rims < count]
    opener = _crossing_chords(gates, rims).ravel()

    # Each crossing is met twice. Along a chord they come in order from its opening gate.
    visit, backwards = opener // 2, opener % 2
    meeting = np.arange(len(opener))
    order = np.lexsort((np.where(backwards, -meeting, meeting), visit))
    edge = owners(first_visit)
    met_before = starts_of(np.bincount(visit, minlength=len(edge)))
    outwards = np.empty(count, np.int32)
    outwards[::2], outwards[1::2] = 2 * (met_before[:-1] + edge) + 1, 2 * (met_before[1:] + edge)

    # Clockwise round a crossing: towards both opening gates, then towards both closing gates.
    onwards = 2 * (inverse(ints(order), len(order)) + edge[visit] + 1)
    to_opener, to_closer = onwards - 1 + backwards, onwards - backwards
    at_crossings = np.hstack([to_opener.reshape(-1, 2), to_closer.reshape(-1, 2)]).ravel()
    # A vertex looks at its disc from outside, so it sees the rim backwards.
    at_vertices = rims[gates.vertex[rims] >= 0][::-1]
    darts = np.append(outwards[at_vertices] ^ 1, at_crossings)
    nodes = np.append(gates.vertex[at_vertices], n + np.arange(len(at_crossings)) // 4)

    origin, next_around = np.empty((2, len(darts)), np.int32)
    origin[darts], next_around[darts] = nodes, darts[next_in_group(ints(nodes))]
    leaving = outwards[2 * first_visit[:-1]] ^ 1
    return assemble(n, origin, next_around, leaving), outwards


def _crossing_chords(gates: Gates, rims: Ints) -> Ints:
    """By crossing: the gates at which its chords open, in the order of the rim."""
    rims = rims[np.bincount(gates.spot)[gates.spot[rims]] > 2]
    found = np.empty((min(limits.MOST_CROSSINGS, len(rims) ** 2), 2), np.int32)
    size = _close_chords(rims, len(gates.spot) // 2, found)
    if size < 0:
        raise limits.too_many_crossings()
    return found[:size]


@kernel
def _close_chords(rims: Ints, visit_count: int, found: IntTable) -> int:
    """Fill `found` and give its size, or -1 if it is too small.

    Unroll the rim, and draw each chord as a bracket over it, below all that are open. A bracket
    that closes comes down through those that were opened after it.
    """
    is_open = np.zeros(visit_count, np.bool_)
    stack = np.empty(len(rims), np.int32)
    height = size = 0
    for gate in rims:
        if not is_open[gate >> 1]:
            is_open[gate >> 1] = True
            stack[height] = gate
            height += 1
            continue
        height -= 1
        depth = height
        while stack[depth] != gate ^ 1:
            depth -= 1
        if size + height - depth > len(found):
            return -1
        for place in range(depth, height):
            stack[place] = stack[place + 1]
            found[size, 0], found[size, 1] = gate ^ 1, stack[place]
            size += 1
    return size
