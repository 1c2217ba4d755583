"""Choose a part's outer face, and the angles in which other parts hang, for shallow nesting.

A face's *depth* is the number of pieces between it and the outside. Whatever lies deep stretches
the faces and boxes around it, and mean depth predicts a drawing's area better than the length of
the outer face does.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.outer import outside_with_rvr
from rectvis.embed.search.mesh.state import CROSSING
from rectvis.embed.search.plane import Plane, embedding_of
from rectvis.embed.search.tree import ROOT
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import ints

_FACES_TRIED = 8


class Seats(NamedTuple):
    outer: int  #: a dart of the outer face, at the stem if there is one
    host: dict[int, int]  #: by vertex but the stem: the angle for what hangs on it


def seats_of(plane: Plane, stem: int, weight: list[int]) -> Seats:
    origin = plane.origin
    face, walks = _faces(plane.next_around)

    def hosts(depth: list[int]) -> dict[int, int]:
        """The shallowest face at each vertex, and of those the longest."""
        by_merit = sorted(range(len(walks)), key=lambda each: (-depth[each], len(walks[each])))
        host = {origin[dart]: dart for each in by_merit for dart in walks[each]}
        return {vertex: dart for vertex, dart in host.items() if vertex not in (CROSSING, stem)}

    def nesting(outer: int) -> int:
        depth = _depths(face, walks, face[outer])
        return sum(weight[vertex] * depth[face[dart]] for vertex, dart in hosts(depth).items())

    def weight_along(dart: int) -> int:
        nodes = (origin[each] for each in walks[face[dart]])
        return sum(weight[node] for node in nodes if node not in (CROSSING, stem))

    choices = {face[dart]: dart for dart in range(len(origin)) if stem in (origin[dart], ROOT)}
    tried = sorted(choices.values(), key=weight_along, reverse=True)[:_FACES_TRIED]
    outer = min(plane.outer + tried, key=nesting) if len(walks) > 2 else tried[0]
    if plane.outer:
        outer = _without_bends(plane, outer)
    return Seats(outer, hosts(_depths(face, walks, face[outer])))


def _without_bends(plane: Plane, wanted: int) -> int:
    """A core's wanted face if it gives an RVR, else any that does, else the search's own."""
    # A core's pieces already run link by link, so the embedding keeps the darts' numbers.
    origin = ints(plane.origin)
    at_vertex = origin != CROSSING
    vertices, origin[at_vertex] = np.unique(origin[at_vertex], return_inverse=True)
    leaving = 2 * np.flatnonzero(at_vertex[::2])
    embedding = embedding_of(plane._replace(origin=origin.tolist()), len(vertices), leaving)
    if corner_flow(embedding._replace(outer=ints([wanted]))):
        return wanted
    found = outside_with_rvr(embedding)
    return plane.outer[0] if found is None else int(found.outer[0])


def _faces(next_around: list[int]) -> tuple[list[int], list[list[int]]]:
    """By dart, its face; by face, its darts."""
    face = [-1] * len(next_around)
    walks: list[list[int]] = []
    for dart in range(len(face)):
        if face[dart] < 0:
            walks.append([])
        while face[dart] < 0:
            face[dart] = len(walks) - 1
            walks[-1].append(dart)
            dart = next_around[dart ^ 1]
    return face, walks


def _depths(face: list[int], walks: list[list[int]], outer: int) -> list[int]:
    depth = [-1] * len(walks)
    depth[outer] = 0
    queue = [outer]
    for here in queue:
        for dart in walks[here]:
            if depth[face[dart ^ 1]] < 0:
                depth[face[dart ^ 1]] = depth[here] + 1
                queue.append(face[dart ^ 1])
    return depth
