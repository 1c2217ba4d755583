"""A minimum-cost flow by the primal-dual method, for large networks whose costs are 0 or 1.

Single augmenting paths are quadratic where corners must travel through many nested faces. Here
shortest paths set all prices at once, and few phases are needed.
"""

from __future__ import annotations

import numpy as np

from rectvis.shape import network
from rectvis.shape.network import Arcs, cheapest_flow, maximum_flow
from rectvis.support.arrays import Flags, Ints, ints, pair_keys, starts_of


def fewest_paid_steps(supply: Ints, *groups: Arcs) -> list[Ints]:
    """As `cheapest_flow`, where each arc costs 0 or 1."""
    return (cheapest_flow if len(supply) < network.LARGE_FROM else _in_phases)(supply, *groups)


def _in_phases(supply: Ints, *groups: Arcs) -> list[Ints]:
    """Each phase is a maximum flow on the arcs whose cost the prices of their ends make up."""
    spelt_out = [np.broadcast_arrays(*arcs) for arcs in groups]
    tails, heads, capacity, cost = map(ints, np.concatenate(spelt_out, axis=1))
    # By arc, then by reversed arc. No arc that has room has a negative cost.
    tails, heads = np.append(tails, heads), np.append(heads, tails)
    room, cost = np.append(capacity, 0 * capacity), np.append(cost, -cost)
    left = supply.copy()
    while left.any():
        free = np.flatnonzero((cost == 0) & (room > 0))
        (moved,) = maximum_flow(left, Arcs(tails[free], heads[free], room[free])).flows
        room[free] -= moved
        room[(free + len(capacity)) % len(room)] += moved
        np.subtract.at(left, tails[free], moved)
        np.add.at(left, heads[free], moved)
        if left.any():
            usable = room > 0
            price = _distances(left > 0, tails[usable], heads[usable], cost[usable])
            assert (price[left < 0] >= 0).all(), "no flow meets every need"
            price[price < 0] = price.max()
            cost += price[tails] - price[heads]
    return np.split(room[len(capacity) :], starts_of([len(arcs.tails) for arcs in groups])[1:-1])


def _distances(is_source: Flags, tails: Ints, heads: Ints, lengths: Ints) -> Ints:
    """By node: how far it is from the nearest source, or -1 if none reaches it."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    # A sparse matrix would add up the lengths of parallel arcs.
    by_length = np.argsort(lengths, kind="stable")
    arcs = by_length[np.unique(pair_keys(tails, heads)[by_length], return_index=True)[1]]
    matrix = csr_array((lengths[arcs], (tails[arcs], heads[arcs])), shape=(len(is_source),) * 2)
    distance = dijkstra(matrix, indices=np.flatnonzero(is_source), min_only=True)
    return ints(np.where(np.isfinite(distance), distance, -1))
