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
from rectvis.support.arrays import Ints, Longs, ints, starts_of, unordered_keys
from rectvis.support.kernel import helper, kernel


class Planarization(NamedTuple):
    """Its darts are not yet numbered by edge."""

    origin: Ints  #: by dart
    next_around: Ints  #: by dart
    dart: Ints  #: by mention


def pair_up(degree: Ints, neighbour: Ints, name: Namer, tag: Ints | None = None) -> Planarization:
    """Match each mention with its answer. Of a loop's two, the first gets the even dart.

    degree: by node, the length of its list.
    neighbour: by mention; all must be nodes.
    tag: by mention, a number that tells apart the lines between the same two nodes.
    """
    node = np.arange(len(degree), dtype=np.int32).repeat(degree)
    if tag is None:  # Without loops and parallel lines nothing need be sorted.
        answer = _mentions(starts_of(degree), neighbour, neighbour, node)
        *arrays, simple = _simple_darts(node, answer)
        if simple:
            return Planarization(*arrays)
    tags = np.zeros(len(neighbour), np.int32) if tag is None else tag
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
    return Planarization(origin, next_around, dart)


def embed(
    lines: Planarization,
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


def darts_of_simple_edges(starts: Ints, lines: Planarization, ends: Ints) -> Ints | None:
    """By edge, the dart by which it leaves its source. `starts` has the lists of the vertices.

    None unless these are just the edges that are drawn, and none is a loop or has a parallel.
    """
    if 2 * len(ends) != starts[-1] or ends.max(initial=-1) >= len(starts) - 1:
        return None
    sources, targets = ints(ends[:, 0]), ints(ends[:, 1])
    far = _far_darts(len(starts) - 1, lines.origin, lines.next_around, lines.dart[: starts[-1]])
    found = _mentions(starts, lines.origin[far], sources, targets)
    if found.min(initial=0) < 0:
        return None
    leaving = lines.dart[found]
    met = np.zeros(len(lines.origin), np.bool_)
    met[leaving] = met[far[found]] = True
    return leaving if np.count_nonzero(met) == 2 * len(ends) else None


@kernel
def _far_darts(vertex_count: int, origin: Ints, next_around: Ints, darts: Ints) -> Ints:
    """For each dart from a vertex, that by which its edge leaves the other end."""
    far = np.empty(len(darts), np.int32)
    for item in range(len(darts)):
        far[item] = _far_dart(vertex_count, origin, next_around, darts[item])
    return far


@helper
def _far_dart(vertex_count: int, origin: Ints, next_around: Ints, dart: int) -> int:
    back = twin(dart)
    while origin[back] >= vertex_count:
        back = twin(next_around[next_around[back]])
    return back


@kernel
def _mentions(starts: Ints, named: Ints, owner: Ints, wanted: Ints) -> Ints:
    """By question: the one mention in the list of `owner` that names `wanted`, or else -1."""
    count = len(starts) - 1
    end = np.zeros(count + 1, np.int32)  # By node: that of its run in `asked`, once it is filled.
    for node in owner:
        end[node + 1] += 1
    for node in range(count):
        end[node + 1] += end[node]
    # A counting sort. Each step is a loop of its own, so that its cache misses overlap.
    slot = np.empty(len(owner), np.int32)
    for question in range(len(owner)):
        slot[question] = end[owner[question]]
        end[owner[question]] += 1
    asked = np.empty(len(owner), np.int32)  # What is wanted, and later its answer.
    for question in range(len(owner)):
        asked[slot[question]] = wanted[question]
    latest = np.full(count, -1, np.int32)  # By node: its latest mention.
    for node in range(count):
        first, repeats = starts[node], False
        for mention in range(first, starts[node + 1]):
            repeats |= latest[named[mention]] >= first
            latest[named[mention]] = mention
        for place in range(end[node - 1] if node else 0, end[node]):
            mention = latest[asked[place]]
            asked[place] = mention if mention >= first and not repeats else -1
    for question in range(len(owner)):
        slot[question] = asked[slot[question]]
    return slot


@kernel
def _simple_darts(node: Ints, answer: Ints) -> tuple[Ints, Ints, Ints, bool]:
    """The arrays of a `Planarization`, and whether every mention has an answer of its own."""
    origin = np.empty(len(node), np.int32)
    next_around = np.empty(len(node), np.int32)
    dart = np.empty(len(node), np.int32)
    count = 0
    for mention in range(len(node)):
        other = answer[mention]
        if other < 0 or other == mention or answer[other] != mention:
            return origin, next_around, dart, False
        if mention < other:
            dart[mention], dart[other] = count, count + 1
            count += 2
    _link(node, dart, origin, next_around)
    return origin, next_around, dart, True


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
            back = _far_dart(vertex_count, origin, next_around, start)
            met[back] = True
            near[count], far[count] = start, back
            count += 1
    return near[:count], far[:count]


@kernel
def _darts(node: Ints, neighbour: Ints, tag: Ints, order: Longs) -> tuple[Ints, Ints, Ints, int]:
    """A `Planarization` from mentions sorted by line, and one that has no match, or -1."""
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
    _link(node, dart, origin, next_around)
    return origin, next_around, dart, -1


@helper
def _link(node: Ints, dart: Ints, origin: Ints, next_around: Ints) -> None:
    """Fill in the last two."""
    first = 0
    for mention in range(len(node)):
        following = mention + 1
        if following == len(node) or node[following] != node[mention]:
            following, first = first, following
        origin[dart[mention]] = node[mention]
        next_around[dart[mention]] = dart[following]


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
