"""Order each layer by the barycentre method, with the members of each cluster together.

The layers read downwards here, whatever the direction. A layer is a list of *tokens*: its
vertices, a dummy for each edge that passes, and the two sides of each cluster that it meets.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from rectvis.embed.structured.cycles import depth_first, reading_order
from rectvis.embed.structured.layering import LEVEL, Layering, Layers
from rectvis.embed.structured.mesh.tables import ROW
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.embed.structured.tuning import SWEEPS
from rectvis.model.shape import SOUTH, WEST
from rectvis.support.arrays import ints
from rectvis.support.groups import connected_groups

T = TypeVar("T")

UPPER, LOWER = range(2)


def side_token(cluster: int, is_right: int) -> int:
    return ~(2 * cluster + is_right)


def reads_rightwards(way: int) -> bool:
    """Whether input order is from left to right, once a drawing is turned to read downwards."""
    return way in (SOUTH, WEST)


class LayerEdge(NamedTuple):
    """The part of an edge between two layers."""

    edge: int
    tokens: tuple[int, int]  #: upper, lower
    offsets: tuple[float | None, float | None]  #: where a port or an order puts it on each


class Ordering:
    def __init__(
        self, scaffold: Scaffold, layering: Layering, group: Layers, offsets: Mapping[int, float]
    ) -> None:
        """`offsets` is by half: where it belongs on its vertex, from -1/2 at the left to 1/2."""
        self._scaffold, self._group = scaffold, group
        self._step = 1 if reads_rightwards(scaffold.way(group.host)) else -1
        self._nodes = [list(layer) for layer in group.layers]
        self._home = {vertex: scaffold.home[vertex] for layer in group.layers for vertex in layer}
        #: By layer: the clusters that it meets, inner ones first.
        self.clusters: list[list[int]] = [[] for _ in group.layers]
        self._span_clusters()
        self.links: list[list[LayerEdge]] = [[] for _ in group.layers]  #: by layer: those below it
        level = []
        for edge in group.edges:
            source, target = scaffold.ends[edge]
            if layering.sense[edge] == LEVEL and scaffold.kind[edge] != ROW:
                level.append((source, target))
            elif layering.layer[source] != layering.layer[target]:
                upper = 2 * edge + (layering.layer[source] > layering.layer[target])
                self._add_links(layering.layer, upper, offsets)
        self._chains = _level_chains(level, self._step)

    def ordered(self, random: Random | None) -> list[list[int]]:
        """The layers with the fewest crossings met. Without chance, input order comes first."""
        layers = self._depth_first(random)
        best, fewest, stale = layers, None, 0
        for sweep in range(SWEEPS):
            layers = self._swept(layers, sweep & 1)
            crossings = self._crossings(layers)
            stale += 1
            if fewest is None or crossings < fewest:
                best, fewest, stale = layers, crossings, 0
            if not fewest or stale > 2:
                break
        return best

    def _span_clusters(self) -> None:
        chain, span = self._scaffold.chain, dict[int, tuple[int, int]]()
        for at, layer in enumerate(self._group.layers):
            for home in {self._home[vertex] for vertex in layer}:
                for cluster in chain[home][len(chain[self._group.host]) :]:
                    span[cluster] = span.get(cluster, (at,))[0], at
        for cluster, (top, bottom) in sorted(span.items(), reverse=True):
            for at in range(top, bottom + 1):
                self.clusters[at].append(cluster)

    def _add_links(self, layer: list[int], upper: int, offsets: Mapping[int, float]) -> None:
        """An edge stays in the clusters of its upper end for as long as they last."""
        scaffold, edge = self._scaffold, upper >> 1
        top, bottom = (scaffold.ends[edge][half & 1] for half in (upper, upper ^ 1))
        above, below = scaffold.chain[scaffold.home[top]], scaffold.chain[scaffold.home[bottom]]
        homes = [cluster for cluster in above[::-1] if cluster not in below] + list(below[::-1])
        token, offset = top, offsets.get(upper)
        for at in range(layer[top] + 1, layer[bottom]):
            dummy = len(scaffold.home) + len(self._home)
            self._home[dummy] = next((c for c in homes if c in self.clusters[at]), self._group.host)
            self._nodes[at].append(dummy)
            self.links[at - 1].append(LayerEdge(edge, (token, dummy), (offset, None)))
            token, offset = dummy, None
        last = LayerEdge(edge, (token, bottom), (offset, offsets.get(upper ^ 1)))
        self.links[layer[bottom] - 1].append(last)

    def _depth_first(self, random: Random | None) -> list[list[int]]:
        place = {node: at for at, node in enumerate(self._home)}
        arcs = [[place[token] for token in link.tokens] for links in self.links for link in links]
        led_to = {target for _, target in arcs}
        roots = [place[node] for node in sorted(self._home) if place[node] not in led_to]
        if random:
            random.shuffle(arcs)
            random.shuffle(roots)
        met = {node: at for at, node in enumerate(depth_first(len(place), arcs, roots)[0])}
        return [sorted(nodes, key=lambda n: self._step * met[place[n]]) for nodes in self._nodes]

    def _swept(self, layers: list[list[int]], upwards: int) -> list[list[int]]:
        layers, beside = list(layers), dict[int, int]()
        for at in range(len(layers))[:: -1 if upwards else 1]:
            pulls = defaultdict(list)
            for _, tokens, offsets in self.links[at - 1 + upwards] if beside else ():
                pull = beside[tokens[upwards]] + (offsets[upwards] or 0)
                pulls[tokens[1 - upwards]].append(pull - (offsets[1 - upwards] or 0))
            layers[at] = self._arranged(at, layers[at], pulls, beside)
            beside = {token: place for place, token in enumerate(layers[at])}
        return layers

    def _arranged(
        self, at: int, layer: list[int], pulls: dict[int, list[float]], beside: dict[int, int]
    ) -> list[int]:
        """A cluster that the layer beside meets too stays in line, so borders never cross."""
        blocks: dict[int, list[_Block]] = defaultdict(list)
        for place, token in enumerate(layer):
            if token >= 0:
                blocks[self._home[token]].append(_Block(place, pulls.get(token, []), [token]))
        for cluster in self.clusters[at]:
            inner, sides = blocks.pop(cluster, []), [side_token(cluster, i) for i in (0, 1)]
            pull = [pull for block in inner for pull in block.pulls]
            if sides[0] in beside:
                pull = [beside[side] for side in sides]
            place = min((block.place for block in inner), default=0)
            place = layer.index(sides[0]) if sides[0] in layer else place
            whole = _Block(place, pull, [sides[0], *self._sorted(inner), sides[1]])
            blocks[self._scaffold.structure.clusters[cluster].parent].append(whole)
        return self._sorted(blocks[self._group.host])

    def _sorted(self, blocks: list[_Block]) -> list[int]:
        """What nothing pulls keeps its place."""
        blocks.sort()
        sort_among(blocks, [sum(b.pulls) / len(b.pulls) if b.pulls else None for b in blocks])
        chains = [self._chains.get(block.tokens[0]) for block in blocks]
        for chain in {link[0] for link in chains if link}:
            ranks = [self._chains.get(block.tokens[0], (None, 0)) for block in blocks]
            sort_among(blocks, [rank if own == chain else None for own, rank in ranks])
        return [token for block in blocks for token in block.tokens]

    def _crossings(self, layers: list[list[int]]) -> int:
        places = [{token: place for place, token in enumerate(layer)} for layer in layers]
        count = 0
        for links, upper, lower in zip(self.links, places, places[1:], strict=False):
            pairs: list[tuple[float, float]] = [
                (upper[a] + (at_a or 0), lower[b] + (at_b or 0))
                for _, (a, b), (at_a, at_b) in links
            ]
            pairs += [(upper[side], lower[side]) for side in upper if side < 0 and side in lower]
            passed: list[float] = []
            for _, place in sorted(pairs):
                before = bisect_right(passed, place)
                count += len(passed) - before
                passed.insert(before, place)
        return count


class _Block(NamedTuple):
    place: int  #: in the layer so far
    pulls: list[float]
    tokens: list[int]


def sort_among(items: list[T], keys: Sequence[float | None]) -> None:
    """Sort those that have a key, in the places that they take."""
    keyed = [(key, place) for place, key in enumerate(keys) if key is not None]
    ordered = [items[place] for _, place in sorted(keyed)]
    for (_, place), item in zip(keyed, ordered, strict=True):
        items[place] = item


def _level_chains(edges: list[tuple[int, int]], step: int) -> dict[int, tuple[int, int]]:
    """Edges within a row point onwards. By vertex on one: its chain of them, and its rank there."""
    if not edges:
        return {}
    vertices = sorted({vertex for ends in edges for vertex in ends})
    number = {vertex: at for at, vertex in enumerate(vertices)}
    arcs = [[number[vertex] for vertex in ends] for ends in edges]
    chain = connected_groups(len(vertices), ints(arcs).ravel())[0].tolist()
    place = reading_order(len(vertices), [], arcs, [0] * len(vertices))
    return {vertex: (chain[at], step * place[at]) for at, vertex in enumerate(vertices)}
