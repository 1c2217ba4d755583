"""Put the vertices of a scaffold into layers, so that every edge that is on no cycle descends."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rectvis.embed.structured.cycles import reading_order, strong_components
from rectvis.embed.structured.mesh.tables import BORDER, DRAWN, NONE, ROW
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.embed.structured.tuning import STACKING
from rectvis.support.arrays import ints
from rectvis.support.groups import connected_groups
from rectvis.support.potentials import HARD, NO_LIMIT, minimize

FIRM, FORWARD, BACK, LEVEL, FREE = range(5)
"""The *senses* of edges: on no directed cycle; on one, and leading on or leading back; between two
members of a row; with no direction."""


class Layers(NamedTuple):
    """What edges join, with the borders that they cross: a component of the planarization."""

    host: int  #: the cluster that it lies in, or NONE
    layers: list[list[int]]  #: its vertices, less the corners of borders
    edges: list[int]  #: less the borders
    rows: dict[int, int]  #: by layer: the row that it is
    clusters: list[int]  #: those whose borders are in it


class Layering(NamedTuple):
    groups: list[Layers]
    layer: list[int]  #: by vertex
    sense: list[int]  #: by edge


def layering_of(scaffold: Scaffold) -> Layering:
    group, hosts = _groups(scaffold)
    frame = [scaffold.way(hosts[place]) for place in group]
    # A row is one vertex here, unless its cluster reads across the direction of its group.
    stand_in, row_of = list(range(len(group))), [NONE] * len(group)
    for number, row in enumerate(scaffold.structure.rows):
        if row.vertices[1:] and (scaffold.way(row.cluster) - frame[row.vertices[0]]) % 2 == 0:
            for vertex in row.vertices:
                stand_in[vertex], row_of[vertex] = row.vertices[0], number
    arcs = []
    for ends, scope in zip(scaffold.ends, scaffold.scope, strict=True):
        source, target = ends if scaffold.follows_arrows else sorted(ends)
        opposed = scaffold.way(scope) == frame[source] ^ 2
        arcs.append([stand_in[source], stand_in[target]][:: -1 if opposed else 1])
    across = [[stand_in[a], stand_in[b]] for a, b in _across_clusters(scaffold, group)]
    place, sense = _senses(scaffold, arcs, across)

    descending = [sorted(arc, key=place.__getitem__) for arc in arcs if arc[0] != arc[1]]
    descending += [[a, b] for a, b in across if place[a] < place[b]]
    rank = _ranks(scaffold, stand_in, place, descending)
    members: list[dict[tuple[int, int], list[int]]] = [defaultdict(list) for _ in hosts]
    for vertex, own in enumerate(group):
        if not scaffold.is_corner(vertex):
            members[own][rank[stand_in[vertex]], row_of[vertex]].append(vertex)
    groups, layer = [], [0] * len(group)
    for host, by_key in zip(hosts, members, strict=True):
        keys = sorted(by_key)
        rows = {at: row for at, (_, row) in enumerate(keys) if row != NONE}
        groups.append(Layers(host, [by_key[key] for key in keys], [], rows, []))
        for at, key in enumerate(keys):
            for vertex in by_key[key]:
                layer[vertex] = at
    for edge, (source, _) in enumerate(scaffold.ends):
        if scaffold.kind[edge] == BORDER:
            groups[group[source]].clusters.append(edge - scaffold.first_border)
        else:
            groups[group[source]].edges.append(edge)
    return Layering(groups, layer, sense)


def _groups(scaffold: Scaffold) -> tuple[list[int], list[int]]:
    """By vertex its group, and by group its host."""
    pairs: list[int] = []
    for source, target in scaffold.ends:
        pairs += source, target
        if scaffold.home[source] != scaffold.home[target]:
            for cluster in scaffold.borders_between(source, target):
                pairs += source, scaffold.first_corner + cluster
    group, count = connected_groups(len(scaffold.home), ints(pairs))
    hosts = np.full(count, len(scaffold.chain))
    np.minimum.at(hosts, group, scaffold.home)
    return group.tolist(), hosts.tolist()


def _across_clusters(scaffold: Scaffold, group: list[int]) -> Iterator[tuple[int, int]]:
    """What leads to a cluster should come before all in it, and what leads away after."""
    for half, cluster in scaffold.stops.items():
        terminal = scaffold.ends[half >> 1][half & 1]
        if scaffold.home[terminal] == cluster:
            alike = {scaffold.ends[h >> 1][h & 1] for h in scaffold.stops if (h ^ half) & 1 == 0}
            for vertex, home in enumerate(scaffold.home):
                within = group[vertex] == group[terminal] and cluster in scaffold.chain[home]
                if within and vertex not in alike and not scaffold.is_corner(vertex):
                    yield (terminal, vertex) if half & 1 else (vertex, terminal)


def _senses(
    scaffold: Scaffold, arcs: list[list[int]], across: list[list[int]]
) -> tuple[list[int], list[int]]:
    """By vertex its place in the order of reading, and by edge its sense."""
    count, free = len(scaffold.home), set(scaffold.structure.unconstrained)
    free |= {  # An edge between a cluster and something in it leads nowhere.
        half >> 1
        for half, cluster in scaffold.stops.items()
        if scaffold.home[scaffold.ends[half >> 1][half & 1]] != cluster
    }
    bound = [edge for edge, (a, b) in enumerate(arcs) if a != b and edge not in free]
    drawn = [edge for edge in bound if scaffold.kind[edge] == DRAWN]
    component = strong_components(count, [arcs[edge] for edge in drawn] + across)
    firm = {edge for edge in drawn if component[arcs[edge][0]] != component[arcs[edge][1]]}
    firm_arcs, all_arcs = [arcs[e] for e in sorted(firm)], [arcs[e] for e in bound] + across
    place = reading_order(count, firm_arcs, all_arcs, scaffold.lateness)

    def sense(edge: int) -> int:
        (source, target), (a, b) = scaffold.ends[edge], arcs[edge]
        if a == b and source != target:
            return LEVEL
        if a == b or edge in free or not scaffold.follows_arrows:
            return FREE
        if scaffold.kind[edge] == ROW:
            return FORWARD
        return FIRM if edge in firm else FORWARD if place[a] < place[b] else BACK

    return place, list(map(sense, range(len(arcs))))


def _ranks(
    scaffold: Scaffold, stand_in: list[int], place: list[int], arcs: list[list[int]]
) -> list[int]:
    """The ranks that make the arcs shortest, and put a cluster after those that lead to it.

    The unknowns are the vertices by their places, then the top and the bottom of each cluster.
    """
    count, clusters = len(place), len(scaffold.structure.clusters)
    rank = [0] * count + [0, count] * clusters
    for tail, head in sorted((place[a], place[b]) for a, b in arcs):
        rank[head] = max(rank[head], rank[tail] + 1)
    rows = [(place[a], place[b], 1, HARD) for a, b in arcs]
    tails, heads = ints(rows).reshape(-1, 4).T[:2]
    pull = np.bincount(tails, minlength=len(rank)) - np.bincount(heads, minlength=len(rank))
    for vertex, home in enumerate(scaffold.home if clusters else ()):
        for top in (count + 2 * cluster for cluster in scaffold.chain[home]):
            at = place[stand_in[vertex]]
            rows += (top, at, 0, HARD), (at, top + 1, 0, HARD)
    for a, b in arcs if clusters else ():
        depth = len(scaffold.chain[scaffold.shared(scaffold.home[a], scaffold.home[b])])
        above, below = (scaffold.chain[scaffold.home[end]][depth:] for end in (a, b))
        if above or below:
            bottom = count + 2 * above[0] + 1 if above else place[a]
            rows.append((bottom, count + 2 * below[0] if below else place[b], 1, STACKING))
    ranks = ints(rank)
    minimize(ints(rows).reshape(-1, 4), pull, ranks, NO_LIMIT)
    return ranks[place].tolist()
