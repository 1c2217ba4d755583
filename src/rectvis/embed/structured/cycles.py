"""Directed cycles, and an order of the vertices that few arcs go against."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence

Pairs = Sequence[Sequence[int]]


def strong_components(count: int, arcs: Pairs) -> list[int]:
    """By vertex: one of those that it both reaches and is reached from. Kosaraju's method."""
    before = _adjacent(count, [arc[::-1] for arc in arcs])
    component = [-1] * count
    for root in reversed(depth_first(count, arcs, range(count))[1]):
        stack = [root]
        while stack:
            vertex = stack.pop()
            if component[vertex] < 0:
                component[vertex] = root
                stack += before[vertex]
    return component


def depth_first(count: int, arcs: Pairs, roots: Iterable[int]) -> tuple[list[int], list[int]]:
    """The vertices in the order in which the search enters them, and in which it leaves them."""
    after, met = _adjacent(count, arcs), [False] * count
    entered: list[int] = []
    left: list[int] = []
    stack = [(-1, iter(roots))]
    while stack:
        vertex = next((other for other in stack[-1][1] if not met[other]), None)
        if vertex is None:
            left.append(stack.pop()[0])
        else:
            met[vertex] = True
            entered.append(vertex)
            stack.append((vertex, iter(after[vertex])))
    return entered, left[:-1]


def reading_order(count: int, firm: Pairs, arcs: Pairs, lateness: Sequence[int]) -> list[int]:
    """By vertex: its place in an order that the `firm` arcs follow, which must have no cycle.

    Of `arcs`, those go against it that lead back when one sets out from the sources. A cycle that
    nothing leads to is entered at its first vertex, which is how a state machine gets its start.
    `lateness` is by vertex, and outranks all that: -1 to come first, 1 to come last, or else 0.
    """
    component = strong_components(count, arcs)
    led_to = {component[b] for a, b in arcs if component[a] != component[b]}
    roots = sorted(range(count), key=lambda v: (lateness[v], component[v] in led_to))
    _, left = depth_first(count, [arc for arc in arcs if lateness[arc[0]] < 1], roots)
    urgency = {vertex: lateness[vertex] * count - at for at, vertex in enumerate(left)}
    after, waits = _adjacent(count, firm), [0] * count
    for _, target in firm:
        waits[target] += 1
    ready = sorted((urgency[vertex], vertex) for vertex in range(count) if not waits[vertex])
    place = [0] * count
    for at in range(count):
        _, vertex = heapq.heappop(ready)
        place[vertex] = at
        for other in after[vertex]:
            waits[other] -= 1
            if not waits[other]:
                heapq.heappush(ready, (urgency[other], other))
    return place


def _adjacent(count: int, arcs: Pairs) -> list[list[int]]:
    after: list[list[int]] = [[] for _ in range(count)]
    for source, target in arcs:
        after[source].append(target)
    return after
