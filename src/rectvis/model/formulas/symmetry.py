"""Automorphisms of a small graph, by colour refinement. Some may be missed, but none is false."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

Colours = list[int]

FULL_SEARCH_UP_TO = 32
"""In a graph with more vertices, only twins are exchanged."""


def fixed_vertices(neighbours: list[set[int]]) -> set[int]:
    """Vertices that no automorphism moves."""
    colours = _refined(neighbours, [0] * len(neighbours))
    sizes = Counter(colours)
    return {vertex for vertex, colour in enumerate(colours) if sizes[colour] == 1}


def orbit_pairs(neighbours: list[set[int]]) -> Iterator[tuple[int, int]]:
    """Pairs u < v such that an automorphism takes u to v and fixes all vertices below u."""
    count = len(neighbours)
    colours = _refined(neighbours, [0] * count)
    for u in range(count):
        for v in range(u + 1, count):
            if colours[u] == colours[v] and (
                neighbours[u] - {v} == neighbours[v] - {u}
                or (count <= FULL_SEARCH_UP_TO and _can_map(neighbours, colours, u, v))
            ):
                yield u, v
        colours = _singled_out(neighbours, colours, u)


def _can_map(neighbours: list[set[int]], colours: Colours, u: int, v: int) -> bool:
    """Make one greedy guess at the automorphism, and check it."""
    source, target = (_all_distinct(neighbours, colours, first) for first in (u, v))
    image = [target.index(colour) for colour in source]
    return image[: u + 1] == [*range(u), v] and all(
        {image[other] for other in around} == neighbours[image[vertex]]
        for vertex, around in enumerate(neighbours)
    )


def _all_distinct(neighbours: list[set[int]], colours: Colours, first: int) -> Colours:
    colours = _singled_out(neighbours, colours, first)
    while shared := [colour for colour, size in Counter(colours).items() if size > 1]:
        colours = _singled_out(neighbours, colours, colours.index(min(shared)))
    return colours


def _singled_out(neighbours: list[set[int]], colours: Colours, vertex: int) -> Colours:
    return _refined(neighbours, [*colours[:vertex], -1, *colours[vertex + 1 :]])


def _refined(neighbours: list[set[int]], colours: Colours) -> Colours:
    """Split colours by the colours around, until none splits. Numbers do not depend on names."""
    while True:
        views = [
            (colour, *sorted(colours[other] for other in around))
            for colour, around in zip(colours, neighbours, strict=True)
        ]
        number = {view: place for place, view in enumerate(sorted(set(views)))}
        settled = len(number) == len(set(colours))
        colours = [number[view] for view in views]
        if settled:
            return colours
