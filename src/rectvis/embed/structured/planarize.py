"""Sweep down ordered layers, and make the planarization and the shape of that drawing.

Every edge leaves and reaches its vertices downwards. Where two cross, one steps sideways. So the
shape has many bends, but no segment points against the direction of reading.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

from rectvis.embed.structured.layering import Layers
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.tables import CROSSING, DRAWN, ShapedMesh, empty_mesh
from rectvis.embed.structured.ordering import (
    LOWER,
    UPPER,
    LayerEdge,
    Ordering,
    side_token,
    sort_among,
)
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.embed.structured.tuning import MOST_CROSSINGS, WISH_CROSSINGS
from rectvis.model.errors import TooTangledError

_SPARE_DARTS = 400

# Directions are counted on, not round, so that the difference of two is a number of left turns.
_DOWN, _LEFT, _RIGHT = -1, -2, 0
_TOP, _BOTTOM = range(2)

Station = tuple[int, int]
"""A crossing, and the direction in which a line passes it."""


class Sweep:
    """A *wire* is an edge, or the token of a side of a cluster."""

    def __init__(self, scaffold: Scaffold) -> None:
        self.scaffold, self.crossings = scaffold, 0
        for_a_wish = WISH_CROSSINGS * (len(scaffold.ends) + WISH_CROSSINGS**2)
        self._most_crossings = MOST_CROSSINGS if scaffold.structure else for_a_wish
        self.ends = [list(ends) for ends in scaffold.ends]  #: with the lines of rows as drawn
        #: By edge: its half that comes first, its first direction, its stations, its last.
        self._routes: dict[int, tuple[int, int, list[Station], int]] = {}
        self._fans: dict[int, list[int]] = defaultdict(list)  #: by vertex: its halves, clockwise
        self._stations: dict[int, list[Station]] = defaultdict(list)  #: by wire
        self._lids: dict[tuple[int, int], list[Station]] = defaultdict(list)  #: by cluster and side
        self._turn = [0] * len(scaffold.ends)  #: by edge: from reading down to its real direction

    def add(self, group: Layers, ordering: Ordering, layers: list[list[int]]) -> None:
        scaffold = self.scaffold
        turn = scaffold.way(group.host) - _DOWN
        loops: dict[int, list[int]] = defaultdict(list)
        for edge in group.edges:
            self._turn[edge] = turn
            if len(set(self.ends[edge])) == 1:
                loops[self.ends[edge][0]] += 2 * edge, 2 * edge + 1
                self._routes[edge] = 2 * edge, _RIGHT, [], _LEFT
        wires: list[int] = []
        for at, layer in enumerate(layers):
            above = ordering.links[at - 1] if at else []
            arriving = _bundles(above, LOWER, {wire: place for place, wire in enumerate(wires)})
            wires = self._into(wires, _expanded(layer, arriving), ordering.clusters[at])
            below = layers[at + 1] if at + 1 < len(layers) else []
            place = {token: place for place, token in enumerate(below)}
            towards = {link.edge: place[link.tokens[LOWER]] for link in ordering.links[at]}
            leaving = _bundles(ordering.links[at], UPPER, towards)
            left, right = (
                self._row(layer, arriving, group.rows[at]) if at in group.rows else ({}, {})
            )
            for vertex in layer:
                if 0 <= vertex < len(scaffold.home):
                    fan = self._fans[vertex]
                    fan += [self._half(edge, vertex) for edge in arriving[vertex]]
                    fan += right.get(vertex, []) + loops[vertex]
                    for edge in leaving[vertex][::-1]:
                        fan.append(self._half(edge, vertex))
                        self._routes[edge] = fan[-1], _DOWN, self._stations[edge], _DOWN
                    fan += left.get(vertex, [])
            wires = _expanded(layer, leaving)
            for cluster in ordering.clusters[at]:
                if side_token(cluster, 0) not in place:
                    self._lid(wires, cluster, _BOTTOM)
                    wires = [wire for wire in wires if wire >= 0 or ~wire >> 1 != cluster]
        for cluster in group.clusters:
            self._border(cluster, turn, loops[scaffold.first_corner + cluster])

    def _half(self, edge: int, vertex: int) -> int:
        return 2 * edge + self.ends[edge].index(vertex)

    def _cross(self, one: list[Station], way: int, other: list[Station], other_way: int) -> None:
        one.append((self.crossings, way))
        other.append((self.crossings, other_way))
        self.crossings += 1
        if self.crossings > self._most_crossings:
            raise TooTangledError(f"over {self._most_crossings:,} crossings in layers")

    def _into(self, wires: list[int], wanted: list[int], clusters: list[int]) -> list[int]:
        """Sort the wires into their order in the next layer, and open its new clusters."""
        place, kind = {wire: at for at, wire in enumerate(wanted)}, self.scaffold.kind
        now = {wire: at for at, wire in enumerate(wires)}
        staying = {wire: at for at, wire in enumerate(sorted(wires, key=place.__getitem__))}

        def readiness(wire: int) -> tuple[bool, bool, int]:
            """To step sideways. A border never does."""
            return wire >= 0, wire >= 0 and kind[wire] != DRAWN, abs(staying[wire] - now[wire])

        for done in range(1, len(wires)):
            at, wire = done, wires[done]
            while at and place[wires[at - 1]] > place[wire]:
                other = wires[at] = wires[at - 1]
                ways = (_LEFT, _DOWN) if readiness(wire) > readiness(other) else (_DOWN, _RIGHT)
                self._cross(self._stations[wire], ways[0], self._stations[other], ways[1])
                at -= 1
            wires[at] = wire
        for cluster in clusters[::-1]:
            if side_token(cluster, 0) not in now:
                self._lid(wanted, cluster, _TOP)
        return wanted

    def _lid(self, wires: list[int], cluster: int, side: int) -> None:
        first, last = (wires.index(side_token(cluster, is_right)) for is_right in (0, 1))
        for wire in wires[first:last]:
            if wire >= 0:
                self._cross(self._lids[cluster, side], _RIGHT, self._stations[wire], _DOWN)

    def _row(
        self, layer: list[int], arriving: dict[int, list[int]], row: int
    ) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        """Join neighbours in a row. Gives by vertex the half on its left, and that on its right."""
        members = [at for at, token in enumerate(layer) if 0 <= token < len(self.scaffold.home)]
        left, right = {}, {}
        for edge, (first, last) in zip(self.scaffold.lines[row], pairwise(members), strict=True):
            self.ends[edge] = [layer[first], layer[last]]
            right[layer[first]], left[layer[last]] = [2 * edge], [2 * edge + 1]
            self._routes[edge] = 2 * edge, _RIGHT, self._stations[edge], _RIGHT
            for wire in _expanded(layer[first + 1 : last], arriving):
                self._cross(self._stations[edge], _RIGHT, self._stations[wire], _DOWN)
        return left, right

    def _border(self, cluster: int, turn: int, loops: list[int]) -> None:
        """It leaves its corner along the top, or up the left side if its title is below."""
        edge = self.scaffold.first_border + cluster
        sides = [
            self._lids[cluster, _TOP],
            self._stations[side_token(cluster, 1)],
            self._lids[cluster, _BOTTOM][::-1],
            self._stations[side_token(cluster, 0)][::-1],
        ]
        first = self.scaffold.border_starts(cluster) - turn
        stations = [(at, way) for way in range(first, first - 4, -1) for at, _ in sides[-way % 4]]
        self._routes[edge], self._turn[edge] = (2 * edge, first, stations, first - 3), turn
        self._fans[self.ends[edge][0]] = [2 * edge, 2 * edge + 1, *loops]
        for half in loops[::2]:  # They stand out behind the corner.
            self._routes[half >> 1] = half, first + 2, [], first

    def mesh(self, room: int, seed: int) -> ShapedMesh:
        """It lacks the edges within rows. `room` is a factor on its size."""
        darts: list[list[int]] = []
        leaving: dict[int, int] = {}
        around: list[list[int]] = [[] for _ in range(self.crossings)]
        for edge, (half, first, stations, last) in self._routes.items():
            leaving[half] = len(darts)
            for at, (crossing, _) in enumerate(stations):
                around[crossing] += leaving[half] + 2 * at + 1, leaving[half] + 2 * at + 2
            for way, then in pairwise([first, *(way for _, way in stations), last]):
                turn = self._turn[edge]
                darts += (
                    _dart(half, way + turn, then - way),
                    _dart(half ^ 1, then + turn + 2, way - then),
                )
            leaving[half ^ 1] = len(darts) - 1
        for fan in around:
            _link(darts, sorted(fan, key=lambda dart: -darts[dart][tables.DIRECTION]), CROSSING)
        for vertex, halves in self._fans.items():
            _link(darts, [leaving[half] for half in halves], vertex)
        self._fill_regions(darts, leaving)

        rows = 2 * len(darts) + 4 * len(self.ends) + 2 * len(self.scaffold.home) + _SPARE_DARTS
        mesh = empty_mesh(room * rows, seed)
        if darts:
            mesh.cell[: len(darts), : tables.LEAVING] = darts
            mesh.cell[list(leaving), tables.LEAVING] = list(leaving.values())
        for vertex, halves in self._fans.items():
            if halves:
                mesh.cell[vertex, tables.SOME_DART] = leaving[halves[0]]
        mesh.cell[tables.USED, tables.TALLY] = len(darts)
        return mesh

    def _fill_regions(self, darts: list[list[int]], leaving: dict[int, int]) -> None:
        scaffold, clusters = self.scaffold, self.scaffold.structure.clusters
        for edge, (half, *_) in self._routes.items():
            region = scaffold.home[self.ends[edge][half & 1]]
            is_border = scaffold.kind[edge] == tables.BORDER
            for dart in range(leaving[half], leaving[half ^ 1], 2):
                if dart > leaving[half] and not is_border:
                    other = darts[darts[dart][tables.NEXT]][tables.HALF] >> 1
                    if scaffold.kind[other] == tables.BORDER:
                        cluster = other - scaffold.first_border
                        region = clusters[cluster].parent if region == cluster else cluster
                darts[dart][tables.REGION] = region
                darts[dart + 1][tables.REGION] = (
                    edge - scaffold.first_border if is_border else region
                )


def _dart(half: int, direction: int, bends: int) -> list[int]:
    row = [0] * tables.LEAVING
    row[tables.HALF], row[tables.DIRECTION], row[tables.BENDS] = half, direction & 3, bends
    return row


def _link(darts: list[list[int]], clockwise: list[int], origin: int) -> None:
    spare = 4
    for previous, dart in zip(clockwise[-1:] + clockwise[:-1], clockwise, strict=True):
        angle = (darts[previous][tables.DIRECTION] - darts[dart][tables.DIRECTION]) & 3
        darts[dart][tables.ORIGIN], darts[dart][tables.ANGLE] = origin, angle
        darts[dart][tables.PREVIOUS], darts[previous][tables.NEXT] = previous, dart
        spare -= angle
    if clockwise:
        darts[clockwise[0]][tables.ANGLE] += spare


def _bundles(links: list[LayerEdge], end: int, far_place: dict[int, int]) -> dict[int, list[int]]:
    """By token: the edges of these links at it, from left to right."""
    at_token: dict[int, list[LayerEdge]] = defaultdict(list)
    # Of the parallel edges between two vertices, ports at the far end decide.
    for link in sorted(links, key=lambda link: (far_place[link.edge], link.offsets[1 - end] or 0)):
        at_token[link.tokens[end]].append(link)
    edges = defaultdict(list)
    for token, own in at_token.items():
        sort_among(own, [link.offsets[end] for link in own])
        edges[token] = [link.edge for link in own]
    return edges


def _expanded(tokens: list[int], edges: dict[int, list[int]]) -> list[int]:
    return [wire for token in tokens for wire in (edges[token] if token >= 0 else [token])]
