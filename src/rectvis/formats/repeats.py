"""Pair up the ends of loops and parallel edges, where neighbour lists do not say how.

On a walk round a spanning tree of a plane graph, the ends of the other edges match like brackets.
The match is the only one unless a bracket opens twice directly inside the same other. Mentions
are as in `rotation.py`.
"""

from __future__ import annotations

from collections.abc import Iterator

from rectvis.model.errors import InputError
from rectvis.support.arrays import Ints, ints, owners, starts_of
from rectvis.support.groups import find

Pair = tuple[int, int]
"""A mention: whose list it is in, and whom it names."""


def match_repeats(degree: Ints, neighbour: Ints) -> tuple[Ints, bool]:
    """A tag for each mention, and whether that was a choice among several plane pairings.

    A pairing whose faces are all of one length is no choice: plantri's graphs with loops are
    triangulations and quadrangulations, and count on being read as such.
    """
    starts = starts_of(degree)
    pairs = list(zip(owners(starts).tolist(), neighbour.tolist(), strict=True))
    across = _spanning_tree(len(degree), pairs)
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


def _spanning_tree(n: int, pairs: list[Pair]) -> dict[int, int]:
    """By mention in the tree: its answer.

    By plantri's rule, the first mentions between a vertex and its lowest neighbour are one edge.
    """
    first: dict[Pair, int] = {}
    lowest = [n] * n
    for mention, (a, b) in enumerate(pairs):
        first.setdefault((a, b), mention)
        lowest[a] = min(lowest[a], b) if a != b else lowest[a]
    group, across = ints(range(n)), {}
    for a, b in [*enumerate(lowest), *first]:
        if (a, b) in first and (b, a) in first and find(group, a) != find(group, b):
            group[find(group, a)] = find(group, b)
            across[first[a, b]], across[first[b, a]] = first[b, a], first[a, b]
    return across
