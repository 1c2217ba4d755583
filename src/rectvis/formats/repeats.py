"""Pair up the ends of loops and parallel edges, where neighbour lists do not say how.

On a walk round a spanning tree of a plane graph, the ends of the other edges match like brackets.
The match is the only one unless a bracket opens twice directly inside the same other. Mentions
are as in `rotation.py`.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from rectvis.model.errors import InputError
from rectvis.support.arrays import Ints, ints, owners, starts_of

Pair = tuple[int, int]
"""A mention: whose list it is in, and whom it names."""


def match_repeats(degree: Ints, neighbour: Ints) -> tuple[Ints, bool]:
    """A tag for each mention, and whether that was a choice among several plane pairings.

    A pairing whose faces are all of one length is no choice: plantri's graphs with loops are
    triangulations and quadrangulations, and count on being read as such.
    """
    starts = starts_of(degree)
    pairs = list(zip(owners(starts).tolist(), neighbour.tolist(), strict=True))
    across = _spanning_tree(starts.tolist(), pairs)
    walks = list(_walks(starts.tolist(), pairs, across))
    length, uneven = divmod(len(pairs), max(len(pairs) // 2 - len(degree) + 2, 1))
    if not uneven and (match := _brackets(walks, pairs, across, length)):
        return match[0], False
    if match := _brackets(walks, pairs, across, None):
        return match
    raise InputError("the ends of its loops and parallel edges cannot be paired up in the plane")


def _brackets(
    walks: list[list[int]], pairs: list[Pair], across: dict[int, int], face_length: int | None
) -> tuple[Ints, bool] | None:
    tag = list(range(len(pairs)))
    opened: set[tuple[int, Pair]] = set()
    ambiguous = False
    for walk in walks:
        # By open bracket, above a floor: its mention, and the sides so far of the face inside.
        unclosed, sides = [~walk[0]], [0]
        for mention in walk:
            answers = unclosed[-1] >= 0 and pairs[unclosed[-1]] == pairs[mention][::-1]
            if mention in across:
                tag[mention] = min(mention, across[mention])
                sides[-1] += 1
            elif answers and face_length in (None, sides[-1] + 1):
                tag[mention] = unclosed.pop()
                sides.pop()
                sides[-1] += 1
            else:
                ambiguous |= (unclosed[-1], pairs[mention]) in opened
                opened.add((unclosed[-1], pairs[mention]))
                unclosed.append(mention)
                sides.append(0)
        if len(unclosed) > 1:
            return None
    return ints(tag), ambiguous


def _walks(starts: list[int], pairs: list[Pair], across: dict[int, int]) -> Iterator[list[int]]:
    """For each component, its mentions in the order of a walk round its tree."""
    met = [False] * len(pairs)
    for mention in range(len(pairs)):
        walk = []
        while not met[mention]:
            met[mention] = True
            walk.append(mention)
            mention = across.get(mention, mention)
            vertex = pairs[mention][0]
            mention = mention + 1 if mention + 1 < starts[vertex + 1] else starts[vertex]
        if walk:
            yield walk


def _spanning_tree(starts: list[int], pairs: list[Pair]) -> dict[int, int]:
    """By mention in the tree: its answer.

    Parallel edges cut the plane into regions. Another path between their ends lies in one region,
    so the edge that follows it round one end is the edge that comes before it round the other.
    Where there is no such path any pairing is plane, and plantri's rule holds: the first mentions
    are one edge.
    """
    mentions: dict[Pair, list[int]] = {}
    for mention, pair in enumerate(pairs):
        mentions.setdefault(pair, []).append(mention)
    neighbours = [
        [b for a, b in dict.fromkeys(pairs[start:end]) if a != b and (b, a) in mentions]
        for start, end in pairwise(starts)
    ]
    across = {}
    for a, b, detour in _tree_edges(neighbours):
        at_a, at_b = mentions[a, b], mentions[b, a]
        one, other = at_a[0], at_b[0]
        if detour:
            one = at_a[bisect(at_a, mentions[a, detour[0]][0]) % len(at_a)]
            other = at_b[bisect(at_b, mentions[b, detour[1]][0]) - 1]
        across[one], across[other] = other, one
    return across


def _tree_edges(neighbours: list[list[int]]) -> Iterator[tuple[int, int, tuple[int, int] | None]]:
    """The edges of a depth-first forest of a simple graph.

    With each that is no bridge come the neighbours by which a cycle through it leaves its ends.
    """
    depth = [-1] * len(neighbours)
    # By vertex, of the back edge from its subtree that reaches highest: the depth that it reaches,
    # the vertex that it starts at, and the neighbour by which the way there leaves.
    low = [(len(neighbours), -1, -1)] * len(neighbours)
    for root in range(len(neighbours)):
        if depth[root] >= 0:
            continue
        depth[root] = 0
        path, unseen = [root], [iter(neighbours[root])]
        while path:
            b = path[-1]
            if (other := next(unseen[-1], None)) is None:
                path.pop()
                unseen.pop()
                if path:
                    a, (reach, start, way) = path[-1], low[b]
                    low[a] = min(low[a], (reach, start, b))
                    leaves_a = path[-2] if reach < depth[a] else start
                    yield a, b, (leaves_a, way) if reach <= depth[a] else None
            elif depth[other] < 0:
                depth[other] = len(path)
                path.append(other)
                unseen.append(iter(neighbours[other]))
            elif depth[other] < depth[b] - 1:
                low[b] = min(low[b], (depth[other], b, other))
