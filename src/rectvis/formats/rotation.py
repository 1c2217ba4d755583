"""From clockwise neighbour lists to an embedding.

Each item of a node's list is a *mention* of a neighbour. Mentions are numbered through all the
lists, node by node. Two mentions that answer each other are the darts of one line.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rectvis.model.assemble import Namer, assemble
from rectvis.model.embedding import Embedding, twin
from rectvis.model.errors import InputError
from rectvis.support.arrays import Ints, Longs, unordered_keys
from rectvis.support.kernel import helper, kernel


class Lines(NamedTuple):
    """A planarization whose darts are not yet numbered by edge."""

    origin: Ints  #: by dart
    next_around: Ints  #: by dart
    dart: Ints  #: by mention


def pair_up(degree: Ints, neighbour: Ints, name: Namer, tag: Ints | None = None) -> Lines:
    """Match each mention with its answer. Of a loop's two, the first gets the even dart.

    degree: by node, the length of its list.
    neighbour: by mention; all must be nodes.
    tag: by mention, a number that tells apart the lines between the same two nodes.
    """
    tags = np.zeros(len(neighbour), np.int32) if tag is None else tag
    node = np.arange(len(degree), dtype=np.int32).repeat(degree)
    key = unordered_keys(node, neighbour)
    order = key.argsort(kind="stable") if tag is None else np.lexsort((tag, key))
    origin, next_around, dart, unanswered = _darts(node, neighbour, tags, order)
    if unanswered >= 0:
        a, b = node[unanswered], neighbour[unanswered]
        same = tags == tags[unanswered]
        there, back = (
            int(np.count_nonzero(same & (node == p) & (neighbour == q)))
            for p, q in ((a, b), (b, a))
        )
        raise InputError(_mismatch(name(a), name(b), there, back, tags[unanswered] != 0))
    return Lines(origin, next_around, dart)


def embed(
    lines: Lines,
    vertex_count: int,
    name: Namer,
    leaving: Ints | None = None,
    outer: Sequence[int] = (),
    inside: Sequence[tuple[int, int]] = (),
) -> Embedding:
    """As `assemble`. By default, edges have the order and direction of their first mentions."""
    if leaving is None:
        leaving, _ = trace_edges(vertex_count, lines.origin, lines.next_around, lines.dart)
    return assemble(vertex_count, lines.origin, lines.next_around, leaving, outer, inside, name)


@kernel
def trace_edges(
    vertex_count: int, origin: Ints, next_around: Ints, dart_of_mention: Ints
) -> tuple[Ints, Ints]:
    """By edge, in order of first mention: the darts by which it leaves that end and the other."""
    near = np.empty(len(origin), np.int32)
    far = np.empty(len(origin), np.int32)
    met = np.zeros(len(origin), np.bool_)
    count = 0
    for start in dart_of_mention:
        if origin[start] < vertex_count and not met[start]:
            back = twin(start)
            while origin[back] >= vertex_count:
                back = twin(next_around[next_around[back]])
            met[back] = True
            near[count], far[count] = start, back
            count += 1
    return near[:count], far[:count]


@kernel
def _darts(node: Ints, neighbour: Ints, tag: Ints, order: Longs) -> tuple[Ints, Ints, Ints, int]:
    """The arrays of `Lines` from mentions sorted by line, and one that has no match, or -1."""
    size = len(node)
    origin = np.empty(size, np.int32)
    next_around = np.empty(size, np.int32)
    dart = np.empty(size, np.int32)
    for d in range(0, size, 2):
        one = order[d]
        if d + 1 == size or not _answers(node, neighbour, tag, one, order[d + 1]):
            return origin, next_around, dart, one
        if d + 2 < size and _answers(node, neighbour, tag, one, order[d + 2]):
            return origin, next_around, dart, one
        dart[one], dart[order[d + 1]] = d, d + 1
    first = 0
    for mention in range(size):
        following = mention + 1
        if following == size or node[following] != node[mention]:
            following, first = first, following
        origin[dart[mention]] = node[mention]
        next_around[dart[mention]] = dart[following]
    return origin, next_around, dart, -1


@helper
def _answers(node: Ints, neighbour: Ints, tag: Ints, one: int, other: int) -> bool:
    joined = node[one] == neighbour[other] and node[other] == neighbour[one]
    return joined and tag[one] == tag[other]


def _mismatch(a: str, b: str, there: int, back: int, tagged: bool) -> str:
    alike = " with the same tag" if tagged else ""
    if a == b and there == 1:
        return f"{a} lists itself only once{alike}, but a loop has two ends"
    if back == 0:
        return f"{a} lists {b} as a neighbour, but {b} does not list {a}{alike}"
    return (
        f"{a} lists {b} {there} time(s){alike}"
        + (f", and {b} lists {a} {back} time(s)" if a != b else "")
        + f'. Give each of several lines between two nodes its own tag at both ends: ["{b}", 1]'
    )
