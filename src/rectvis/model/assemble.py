"""Make an `Embedding` from a planarization in any numbering, and refuse an inconsistent one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.arrays import Ints, ints, inverse
from rectvis.model.embedding import Embedding, Faces, label_faces, twin
from rectvis.model.errors import InputError
from rectvis.model.groups import connected_groups
from rectvis.model.kernel import kernel

Namer = Callable[[int], str]


def assemble(
    vertex_count: int,
    origin: ArrayLike,
    next_around: ArrayLike,
    leaving: ArrayLike,
    outer: ArrayLike = (),
    inside: ArrayLike = (),
    name: Namer = str,
) -> Embedding:
    """Check a planarization and number it as `Embedding` says.

    Darts d and d ^ 1 are twins, and nodes from `vertex_count` on are crossings; apart from that
    any numbering will do. `next_around` must take the darts of each node round in one cycle.

    leaving: by edge, the dart by which it leaves its source.
    outer: darts with an outer face on their left, one for a component at most. A component with
        none gets its longest face.
    inside: pairs (node, dart): the node's component lies in the face on the dart's left.
    name: what messages call a node.
    """
    origin, next_around, leaving = ints(origin), ints(next_around), ints(leaving)
    node_count = max(vertex_count, int(origin.max(initial=-1)) + 1)
    require_crossings(vertex_count, origin, name)
    old_dart, first_piece = _follow_edges(vertex_count, origin, next_around, leaving)
    new_dart = inverse(old_dart, len(origin))
    for dart in np.flatnonzero(new_dart < 0)[:1]:
        raise InputError(
            f"the line from {name(origin[dart])} to {name(origin[twin(dart)])} is on no edge: "
            "followed straight through its crossings, it must join two vertices"
        )
    if len(old_dart) != len(origin) or first_piece[-1] < 0:
        raise InputError("two edges run along the same line")
    origin, next_around = origin[old_dart], new_dart[next_around[old_dart]]

    component, count = connected_groups(node_count, origin)
    faces = Faces(*label_faces(next_around))
    _require_plane(origin, next_around, component, faces, name)
    outer_of = _outer_darts(count, component[origin], faces, new_dart[ints(outer)])
    if outer_of is None:
        raise InputError("one connected part of the drawing is given two outer faces")
    embedding = Embedding(
        vertex_count, node_count, origin, next_around, first_piece, component, outer_of,
        np.full(count, -1, np.int32),
    )  # fmt: skip
    nested = ints(inside).reshape(-1, 2)
    if len(nested):
        _nest(embedding, faces, nested[:, 0], new_dart[nested[:, 1]], name)
    return embedding


def require_crossings(vertex_count: int, origin: Ints, name: Namer) -> None:
    degree = np.bincount(origin)
    for node in vertex_count + np.flatnonzero(degree[vertex_count:] != 4)[:1]:
        raise InputError(f"crossing {name(node)} has {degree[node]} neighbours, but must have 4")


@kernel
def _follow_edges(
    vertex_count: int, origin: Ints, next_around: Ints, leaving: Ints
) -> tuple[Ints, Ints]:
    """The darts in the order of `Embedding`, and `first_piece`, which ends in -1 on overlap."""
    old_dart = np.empty(len(origin), np.int32)
    first_piece = np.zeros(len(leaving) + 1, np.int32)
    size = 0
    for edge in range(len(leaving)):
        dart = leaving[edge]
        while True:
            if size == len(origin):
                first_piece[-1] = -1
                return old_dart, first_piece
            old_dart[size], old_dart[size + 1] = dart, twin(dart)
            size += 2
            if origin[twin(dart)] < vertex_count:
                break
            dart = next_around[next_around[twin(dart)]]
        first_piece[edge + 1] = size // 2
    return old_dart[:size], first_piece


def _require_plane(
    origin: Ints, next_around: Ints, component: Ints, faces: Faces, name: Namer
) -> None:
    """Euler's formula, component by component."""
    nodes = np.bincount(component)
    pieces = np.bincount(component[origin[::2]], minlength=len(nodes))
    component_of_face = component[origin[faces.dart]]
    found = np.bincount(component_of_face, minlength=len(nodes))
    expected = np.where(pieces > 0, pieces - nodes + 2, 0)
    for wrong in np.flatnonzero(found != expected)[:1]:
        # A wrong order at one node joins three of its faces into one long walk.
        length = np.where(component_of_face == wrong, np.bincount(faces.of_dart), 0)
        dart, walk = faces.dart[length.argmax()], []
        for _ in range(length.max()):
            walk.append(int(origin[dart]))
            dart = next_around[twin(dart)]
        visits = np.bincount(walk)
        suspects = ", ".join(name(node) for node in np.flatnonzero(visits == visits.max())[:5])
        shown = ", ".join(map(name, walk[:20])) + (", ..." if len(walk) > 20 else "")
        raise InputError(
            f"these clockwise orders cannot be drawn in the plane: they give {found[wrong]} "
            f"face(s) where Euler's formula asks for {expected[wrong]}. The longest face runs "
            f"{shown}; check the order around {suspects}"
        )


def _outer_darts(count: int, component_of_dart: Ints, faces: Faces, given: Ints) -> Ints | None:
    outer = np.full(count, -1, np.int32)
    if len(given) < count:
        # Where an index repeats, the last assignment stays.
        by_length = faces.dart[np.argsort(-np.bincount(faces.of_dart), kind="stable")[::-1]]
        outer[component_of_dart[by_length]] = by_length
    outer[component_of_dart[given]] = given
    agree = faces.of_dart[outer[component_of_dart[given]]] == faces.of_dart[given]
    return outer if agree.all() else None


def _nest(embedding: Embedding, faces: Faces, nodes: Ints, darts: Ints, name: Namer) -> None:
    """Fill in `host`. To lie in a component's outer face is to share its host."""
    host, component = embedding.host, embedding.component
    host[component[nodes]] = darts
    settled = host < 0
    for node in nodes:
        chain: dict[int, int] = {}
        inner = int(component[node])
        while not settled[inner]:
            if inner in chain:
                raise InputError(f"the part with {name(node)} is nested inside itself")
            chain[inner] = int(component[embedding.origin[host[inner]]])
            inner = chain[inner]
        for inner, around in reversed(chain.items()):
            if faces.of_dart[host[inner]] == faces.of_dart[embedding.outer[around]]:
                host[inner] = host[around]
            settled[inner] = True
