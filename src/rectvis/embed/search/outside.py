"""Choose a part's outer face, and the angles in which other parts hang, for shallow nesting.

A face's *depth* is the number of pieces between it and the outside. Whatever lies deep stretches
the faces and boxes around it, and mean depth predicts a drawing's area better than the length of
the outer face does. Vertices have the part's own numbers here, and `weight` is by those.
"""

from __future__ import annotations

import numpy as np

from rectvis.embed.search.parts import ROOT
from rectvis.embed.search.plane_map import PlaneMap, embedding_of
from rectvis.embed.search.sorting import order_by
from rectvis.embed.search.tuning import FACES_TRIED
from rectvis.model.embedding import label_faces
from rectvis.shape.flow import corner_flow
from rectvis.shape.repair import ABSENT, CROSSING
from rectvis.support.arrays import Ints, Longs, ints
from rectvis.support.kernel import helper, kernel


def outside_of_core(core: PlaneMap, weight: Longs) -> int:
    """A dart of the shallowest outer face if that gives an RVR, else of any that does.

    If none does, the search's own stays.
    """
    wanted = shallowest_outside(core, ROOT, weight)
    # A core's pieces already run bundle by bundle, so the embedding keeps the darts' numbers.
    leaving = ints(2 * np.flatnonzero(core.origin[::2] != CROSSING))
    embedding = embedding_of(core, len(weight), leaving)
    if corner_flow(embedding._replace(outer=ints([wanted]))):
        return wanted
    from rectvis.embed.outer import outside_with_rvr

    return int((outside_with_rvr(embedding) or embedding).outer[0])


@kernel
def shallowest_outside(part: PlaneMap, stem: int, weight: Longs) -> int:
    """A dart of the face to put outside, which leaves the stem if there is one.

    The part's present outer face competes with those that have the most weight along them.
    """
    face, lowest = label_faces(part.next_around)
    choice, lightness = np.full(len(lowest), ABSENT, np.int32), np.zeros(len(lowest), np.int64)
    for dart in range(len(face)):
        vertex = part.origin[dart]
        if stem == ROOT or vertex == stem:
            choice[face[dart]] = dart
        if vertex != CROSSING and vertex != stem:
            lightness[face[dart]] -= weight[vertex]

    best, least = ABSENT, 1 << 62
    for present in part.outer:
        best, least = present, _nesting(part, face, int(present), weight)
    tried = 0
    for each in order_by(lightness):
        if choice[each] != ABSENT and tried < FACES_TRIED:
            tried += 1
            nesting = _nesting(part, face, int(choice[each]), weight)
            if nesting < least:
                best, least = choice[each], nesting
    return best


@helper
def hosts(part: PlaneMap, face: Ints, outer: int, vertex_count: int) -> tuple[Ints, Ints]:
    """By vertex: its angle in the shallowest face, and of those in the longest. By face: depth."""
    depth, length = np.full(len(face), ABSENT, np.int32), np.zeros(len(face), np.int32)
    queue = np.empty(len(face), np.int32)  # A dart of each face that has been reached.
    queue[0], depth[face[outer]] = outer, 0
    done, size = 0, 1
    while done < size:
        dart = first = queue[done]
        here = face[first]
        done += 1
        while length[here] == 0 or dart != first:
            length[here] += 1
            if depth[face[dart ^ 1]] == ABSENT:
                queue[size], depth[face[dart ^ 1]] = dart ^ 1, depth[here] + 1
                size += 1
            dart = part.next_around[dart ^ 1]

    host = np.full(vertex_count, ABSENT, np.int32)
    for dart in range(len(face)):
        vertex = part.origin[dart]
        if vertex != CROSSING:
            new, old = face[dart], face[dart if host[vertex] == ABSENT else host[vertex]]
            if depth[new] < depth[old] or (depth[new] == depth[old] and length[new] >= length[old]):
                host[vertex] = dart
    return host, depth


@helper
def _nesting(part: PlaneMap, face: Ints, outer: int, weight: Longs) -> int:
    """The sum of weight times depth. The stem is on the outer face, and so adds nothing."""
    host, depth = hosts(part, face, outer, len(weight))
    total = 0
    for vertex in range(len(weight)):
        total += weight[vertex] * depth[face[host[vertex]]]
    return total
