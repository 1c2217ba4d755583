"""Regions of the plane, and the embeddings that follow when regions merge or change sides.

A region is an inner face, or the unbounded plane, together with the outer faces of the components
that lie directly in it. Regions and components form a tree, whose root is the unbounded region.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, Faces, edge_of_dart, faces_of
from rectvis.support.arrays import Flags, Ints, grouped, ints, inverse
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import kernel


class Regions(NamedTuple):
    """A region has the number of its inner face; the unbounded one comes after the faces."""

    of_dart: Ints  #: by dart: the region on its left
    of_component: Ints  #: by component: the region that it lies in
    unbounded: int


class Part(NamedTuple):
    """An embedding made from another, and the numbers that its items have in that other."""

    embedding: Embedding
    vertices: Ints
    edges: Ints


def whole(embedding: Embedding) -> Part:
    vertices, edges = np.arange(embedding.vertex_count), np.arange(embedding.edge_count)
    return Part(embedding, ints(vertices), ints(edges))


def regions_of(embedding: Embedding, faces: Faces) -> Regions:
    unbounded = len(faces.dart)
    of_component = np.full(len(embedding.host), unbounded, np.int32)
    nested = embedding.host >= 0
    of_component[nested] = faces.of_dart[embedding.host[nested]]
    of_face = np.arange(unbounded, dtype=np.int32)
    drawn = embedding.outer >= 0
    of_face[faces.of_dart[embedding.outer[drawn]]] = of_component[drawn]
    return Regions(of_face[faces.of_dart], of_component, unbounded)


def with_outside(embedding: Embedding, dart: int) -> Embedding:
    """The same drawing on the sphere, with the region on the dart's left as the unbounded one."""
    regions = regions_of(embedding, faces_of(embedding))
    return rooted(embedding, regions._replace(unbounded=int(regions.of_dart[dart])))


def restrict(embedding: Embedding, kept: Flags, *, all_vertices: bool) -> Part:
    """What remains of a drawing when only the `kept` edges stay.

    Without `all_vertices`, vertices that are left with no edge go too.
    """
    return _remainder(embedding, kept, kept[edge_of_dart(embedding)], all_vertices)


def without_loops(embedding: Embedding, lost: Flags) -> Embedding:
    """Shorten edges. By piece, `lost` marks runs that begin and end at one crossing."""
    every = np.ones(embedding.edge_count, np.bool_)
    return _remainder(embedding, every, np.repeat(~lost, 2), all_vertices=True).embedding


def _remainder(embedding: Embedding, kept: Flags, kept_dart: Flags, all_vertices: bool) -> Part:
    origin, n = embedding.origin, embedding.vertex_count
    degree = np.bincount(origin[kept_dart], minlength=embedding.node_count)
    stays = degree == 4
    stays[:n] = all_vertices or degree[:n] > 0
    nodes = ints(np.flatnonzero(stays))
    vertices, edges = nodes[nodes < n], ints(np.flatnonzero(kept))

    # Along an edge, the darts that still leave a node pair up in order.
    old_dart = ints(np.flatnonzero(kept_dart & stays[origin]))
    new_origin = inverse(nodes, embedding.node_count)[origin[old_dart]]
    next_around = _skip_lost(embedding.next_around, old_dart, inverse(old_dart, len(origin)))
    ends = np.searchsorted(old_dart, 2 * embedding.first_piece[edges + 1]) // 2
    component, count = connected_groups(len(nodes), new_origin)
    unset = np.full(count, -1, np.int32)
    part = Embedding(
        len(vertices), len(nodes), new_origin, next_around, ints(np.append(0, ends)), component,
        unset, unset,
    )  # fmt: skip

    old = regions_of(embedding, faces_of(embedding))
    merged, _ = connected_groups(old.unbounded + 1, old.of_dart[~kept_dart])
    beside_node = old.of_component[embedding.component]
    beside_node[origin] = old.of_dart
    of_component = np.empty(count, np.int32)
    of_component[component] = merged[beside_node[nodes]]
    regions = Regions(merged[old.of_dart[old_dart]], of_component, int(merged[old.unbounded]))
    return Part(rooted(part, regions), vertices, edges)


@kernel
def _skip_lost(next_around: Ints, old_dart: Ints, new_dart: Ints) -> Ints:
    result = np.empty(len(old_dart), np.int32)
    for dart in range(len(old_dart)):
        following = next_around[old_dart[dart]]
        while new_dart[following] < 0:
            following = next_around[following]
        result[dart] = new_dart[following]
    return result


def rooted(embedding: Embedding, regions: Regions) -> Embedding:
    """Set `outer` and `host` from the tree. `of_component` counts for isolated vertices only."""
    if len(embedding.outer) == 1 and len(embedding.origin):
        outer = (regions.of_dart == regions.unbounded).argmax()
        return embedding._replace(outer=ints([outer]), host=ints([-1]))
    face_darts = faces_of(embedding).dart
    region = regions.of_dart[face_darts]
    component = embedding.component[embedding.origin[face_darts]]
    size = 1 + max(regions.unbounded, region.max(initial=0), regions.of_component.max(initial=0))
    outer = np.full(len(embedding.outer), -1, np.int32)
    host_of_region = np.full(size, -1, np.int32)
    _descend(
        regions.unbounded, face_darts, region, component,
        grouped(region, size), grouped(component, len(outer)), outer, host_of_region,
    )  # fmt: skip
    around = regions.of_component.copy()
    around[outer >= 0] = regions.of_dart[outer[outer >= 0]]
    return embedding._replace(outer=outer, host=host_of_region[around])


@kernel
def _descend(
    root: int,
    face_darts: Ints,
    region: Ints,
    component: Ints,
    by_region: tuple[Ints, Ints],
    by_component: tuple[Ints, Ints],
    outer: Ints,
    host_of_region: Ints,
) -> None:
    """A component's outer face is the one by which a walk down from the root first meets it."""
    stack = np.empty(len(host_of_region), np.int32)
    stack[0] = root
    size = 1
    while size:
        size -= 1
        here = stack[size]
        for face in by_region[1][by_region[0][here] : by_region[0][here + 1]]:
            met = component[face]
            if outer[met] < 0:
                outer[met] = face_darts[face]
                for inner in by_component[1][by_component[0][met] : by_component[0][met + 1]]:
                    if inner != face:
                        host_of_region[region[inner]] = face_darts[inner]
                        stack[size] = region[inner]
                        size += 1
