"""Count the rectangle corners that faces need, and find whether vertices can supply them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Flags, Ints, gather_runs, ints, starts_of
from rectvis.verifier.report import require
from rectvis.verifier.topology import Topology, face_links, groups


class FaceTree(NamedTuple):
    """Regions and components form a tree, in which each face joins its region to its component."""

    of_dart: Ints
    region: Ints  #: by face
    component: Ints  #: by face
    is_outer: Flags  #: by face
    need: Ints  #: by face: the corners that it needs if it is not an outer face
    downwards: list[int]  #: the faces in an order that starts from the outside


def faces_of(topology: Topology) -> FaceTree:
    """Fails unless the darts make a drawing in the plane."""
    darts = np.arange(len(topology.vertex))
    of_dart = groups(len(darts), face_links(topology.next_around))
    node = groups(len(darts), (darts, topology.next_around))
    component_of_dart = groups(len(darts), (darts, topology.next_around), (darts, darts ^ 1))
    face_count, node_count, component_count = (
        int(label.max(initial=-1)) + 1 for label in (of_dart, node, component_of_dart)
    )
    require(
        node_count - len(darts) // 2 + face_count == 2 * component_count,
        "the witness's rotation cannot be drawn in the plane",
    )
    dart = np.empty(face_count, np.int32)
    dart[of_dart] = darts
    region, component = topology.region[dart], component_of_dart[dart]
    is_outer, downwards = _root(int(topology.region[-1]), region.tolist(), component.tolist())
    require(len(downwards) == face_count, "the witness's parts are nested in a circle")
    # Going round a face, each visit to a vertex turns left twice and each crossing once. Every
    # rectangle corner turns right, and the turns add up to 4.
    need = ints(np.bincount(of_dart, 1 + (topology.vertex >= 0), face_count) - 4)
    return FaceTree(of_dart, region, component, is_outer, need, downwards)


def _root(outside: int, region: list[int], component: list[int]) -> tuple[Flags, list[int]]:
    in_region: dict[int, list[int]] = {}
    of_component: dict[int, list[int]] = {}
    for face in range(len(region)):
        in_region.setdefault(region[face], []).append(face)
        of_component.setdefault(component[face], []).append(face)
    is_outer = np.zeros(len(region), np.bool_)
    downwards: list[int] = []
    waiting = [outside]
    while waiting:
        for face in in_region.pop(waiting.pop(), ()):
            if own := of_component.pop(component[face], None):
                own.remove(face)
                is_outer[face] = True
                downwards += [face, *own]
                waiting += [region[inner] for inner in own]
    return is_outer, downwards


def refuted_outsides(topology: Topology, faces: FaceTree, counts: Sequence[Ints]) -> Flags:
    """By face: whether one of the counts fails when that face's region is the outside."""
    by_face = np.argsort(faces.of_dart)
    first_dart = starts_of(np.bincount(faces.of_dart))
    # By face, and by component: how many counts fail if the component has that outer face.
    at_face = np.zeros(len(faces.need), np.int64)
    at_any = np.zeros(len(faces.need), np.int64)
    for count in counts:
        chosen = np.unique(faces.of_dart[count])
        components = np.unique(faces.component[chosen])
        require(len(components) == 1, "a count must take faces of one connected part")
        vertices = np.unique(topology.vertex[by_face[gather_runs(first_dart, chosen)[1]]])
        supply, need = 4 * np.count_nonzero(vertices >= 0), int(faces.need[chosen].sum())
        as_inner, with_outer = (int(not 0 <= total <= supply) for total in (need, need + 8))
        at_any[components] += as_inner
        at_face[chosen] += with_outer - as_inner
    return _failures_by_outside(faces, (at_face + at_any[faces.component]).tolist()) > 0


def _failures_by_outside(faces: FaceTree, failures: list[int]) -> Ints:
    """Moving the outside one step down the tree changes the outer face of one component."""
    region, is_outer = faces.region.tolist(), faces.is_outer.tolist()
    at_first = sum(count for count, outer in zip(failures, is_outer, strict=True) if outer)
    total: dict[int, int] = {}
    of_others = 0
    for face in faces.downwards:
        if is_outer[face]:
            of_others = total.setdefault(region[face], at_first) - failures[face]
        else:
            total[region[face]] = of_others + failures[face]
    return ints([total[each] for each in region])


def blocking_counts(topology: Topology, faces: FaceTree, is_outer: Flags) -> list[Ints]:
    """Counts that fail with these outer faces, by a maximum flow; none if there is an RVR."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    need = faces.need + 8 * is_outer
    dart = np.empty(len(need), np.int32)
    dart[faces.of_dart] = np.arange(len(faces.of_dart))
    if (need < 0).any():
        return [dart[[need.argmin()]]]
    angles = np.flatnonzero(topology.vertex >= 0)
    face, vertex = np.arange(len(need)), len(need) + np.arange(topology.vertex_count)
    source, sink = len(face) + len(vertex), len(face) + len(vertex) + 1
    tails = np.concatenate((np.full(len(face), source), faces.of_dart[angles], vertex))
    heads = np.concatenate((face, vertex[topology.vertex[angles]], np.full(len(vertex), sink)))
    room = np.concatenate((need, np.full(len(angles), 5), np.full(len(vertex), 4)))
    network = csr_array((ints(room), (ints(tails), ints(heads))), shape=(sink + 1, sink + 1))
    flow = maximum_flow(network, source, sink).flow
    reached = breadth_first_order((network - flow) > 0, source, return_predecessors=False)
    short = reached[reached < len(face)]
    short = short[np.argsort(faces.component[short], kind="stable")]
    cuts = np.flatnonzero(np.diff(faces.component[short])) + 1
    return np.split(dart[short], cuts) if len(short) else []


def has_rvr(topology: Topology, *, any_outer_face: bool) -> bool:
    """Decide by flows. Each flow that fails gives counts, which rule out further outsides."""
    faces = faces_of(topology)
    untried = np.ones(len(faces.need), np.bool_)
    while counts := blocking_counts(topology, faces, faces.is_outer):
        untried &= ~refuted_outsides(topology, faces, counts)
        if not (any_outer_face and untried.any()):
            return False
        outside = int(faces.region[np.where(untried, faces.need, -5).argmax()])
        is_outer, downwards = _root(outside, faces.region.tolist(), faces.component.tolist())
        faces = faces._replace(is_outer=is_outer, downwards=downwards)
    return True
