"""Cut a graph into parts that meet at cut vertices only, and are embedded one by one.

Parallel edges count as one *link*. A planar block can hang in any angle of its cut vertex and
takes no corner from it, so it is a part by itself. Other blocks compete for corners and for the
outer face: those of one component, with the blocks between them, make one part, its *core*.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import rustworkx

from rectvis.embed.search.planar import Pair, graph_of, is_planar
from rectvis.support.arrays import Ints


class Links(NamedTuple):
    """Each loop is a link of its own."""

    pairs: list[Pair]  #: by link: its vertices, the lower first
    edges: list[list[int]]  #: by link: the edges that it stands for


class Parts(NamedTuple):
    """Lists of links."""

    planar: list[list[int]]
    cores: list[list[int]]


def links_of(ends: Ints) -> Links:
    bundles: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    for edge, (a, b) in enumerate(ends.tolist()):
        bundles[min(a, b), max(a, b), edge if a == b else -1].append(edge)
    return Links([(a, b) for a, b, _ in bundles], list(bundles.values()))


def parts_of(pairs: list[Pair]) -> Parts:
    blocks = _blocks(pairs)
    crossed = [not is_planar([pairs[link] for link in block]) for block in blocks]
    if not any(crossed):
        return Parts(blocks, [])

    # Prune the forest of blocks and their vertices, until each leaf is a block with crossings.
    forest = graph_of(
        [
            (number, len(blocks) + vertex)
            for number, block in enumerate(blocks)
            for vertex in {vertex for link in block for vertex in pairs[link]}
        ]
    )
    planar = []
    doubtful = list(forest.node_indices())
    while doubtful:
        node = doubtful.pop()
        is_block = node < len(blocks)
        if forest.has_node(node) and not (is_block and crossed[node]) and forest.degree(node) < 2:
            doubtful += forest.neighbors(node)
            forest.remove_node(node)
            if is_block:
                planar.append(blocks[node])
    cores = [
        sorted(link for node in tree if node < len(blocks) for link in blocks[node])
        for tree in rustworkx.connected_components(forest)
    ]
    return Parts(sorted(planar), sorted(cores))


def _blocks(pairs: list[Pair]) -> list[list[int]]:
    """The links of each biconnected component, bridge and loop."""
    found = rustworkx.biconnected_components(graph_of([(a, b) for a, b in pairs if a != b]))
    block_of = {(min(pair), max(pair)): block for pair, block in found.items()}
    blocks = defaultdict(list)
    for link, pair in enumerate(pairs):
        blocks[block_of.get(pair, ~link)].append(link)
    return list(blocks.values())
