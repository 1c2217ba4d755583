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
from rectvis.support.arrays import Ints, IntTable, Longs, starts_of, unordered_keys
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
        askers, answerers = _upward(node, neighbour)
        answer = _mentions(starts_of(degree), neighbour, answerers, askers)
        *arrays, simple = _simple_darts(node, neighbour, answer)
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


def mentions_of_simple_edges(
    vertex_count: int, degree: Ints, neighbour: Ints, ends: Ints
) -> Ints | None:
    """By edge, the mention by which it leaves its source. The lists need not be paired up yet.

    None unless these are just the edges that are drawn, and none is a loop or has a parallel.
    """
    starts = starts_of(degree[:vertex_count])
    if 2 * len(ends) != starts[-1] or ends.max(initial=-1) >= vertex_count:
        return None
    if (degree[vertex_count:] != 4).any():
        return None
    reached = neighbour[: starts[-1]].copy()
    if not _pass_crossings(starts, neighbour[starts[-1] :].reshape(-1, 4), reached):
        return None
    found = _mentions(starts, reached, ends.ravel(), ends[:, ::-1].ravel())
    return found[::2] if _is_permutation(found) else None


@kernel
def _pass_crossings(starts: Ints, around: IntTable, reached: Ints) -> bool:
    """Turn each vertex's neighbours into the vertices straight ahead. False if that is unclear.

    `around` has the list of each crossing.
    """
    vertex_count, steps = len(starts) - 1, 4 * len(around)
    for vertex in range(vertex_count):
        for mention in range(starts[vertex], starts[vertex + 1]):
            behind, node = vertex, int(reached[mention])
            while node >= vertex_count:
                entries = entry = 0
                for side in range(4):
                    match = int(around[node - vertex_count, side] == behind)
                    entries, entry = entries + match, entry + match * side
                if entries != 1 or steps == 0:
                    return False
                behind, node, steps = node, int(around[node - vertex_count, entry ^ 2]), steps - 1
            reached[mention] = node
    return True


@kernel
def _is_permutation(numbers: Ints) -> bool:
    """They must be less than their count."""
    met = np.zeros(len(numbers), np.bool_)
    for number in numbers:
        if number < 0 or met[number]:
            return False
        met[number] = True
    return True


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
def _upward(node: Ints, neighbour: Ints) -> tuple[Ints, Ints]:
    """The same two arrays, for the mentions of a higher node by a lower one."""
    low, high = np.empty(len(node), np.int32), np.empty(len(node), np.int32)
    count = 0
    for mention in range(len(node)):
        low[count], high[count] = node[mention], neighbour[mention]
        count += int(node[mention] < neighbour[mention])
    return low[:count], high[:count]


@kernel
def _simple_darts(node: Ints, neighbour: Ints, answer: Ints) -> tuple[Ints, Ints, Ints, bool]:
    """The arrays of a `Planarization`, and whether every mention has an answer of its own.

    `answer` is by upward mention.
    """
    origin = np.empty(len(node), np.int32)
    next_around = np.empty(len(node), np.int32)
    dart = np.full(len(node), -1, np.int32)
    if 2 * len(answer) != len(node):
        return origin, next_around, dart, False
    for line in range(len(answer)):
        if answer[line] < 0:
            return origin, next_around, dart, False
        dart[answer[line]] = 2 * line + 1
    count = 0
    for mention in range(len(node)):
        upward = node[mention] < neighbour[mention]
        dart[mention] = count if upward else dart[mention]
        count += 2 * int(upward)
        if dart[mention] < 0:
            return origin, next_around, dart, False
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
            back = twin(start)
            while origin[back] >= vertex_count:
                back = twin(next_around[next_around[back]])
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
