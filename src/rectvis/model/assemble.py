"""Make an `Embedding` from a planarization in any numbering, and refuse an inconsistent one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.embedding import Embedding, Faces, face_walk, label_faces, twin
from rectvis.model.errors import InputError
from rectvis.support.arrays import Ints, ints
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import kernel
from rectvis.support.threads import side_by_side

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
    old_origin, old_after = ints(origin), ints(next_around)
    size = len(old_origin)
    node_count, followed = side_by_side(
        size,
        lambda: require_crossings(vertex_count, old_origin, name),
        lambda: _follow_edges(vertex_count, old_origin, old_after, ints(leaving)),
    )
    old_dart, first_piece = followed
    numbered, moved = side_by_side(
        size,
        lambda: _new_darts(old_dart, size),
        lambda: (_by_new_dart(old_origin, old_dart), _by_new_dart(old_after, old_dart)),
    )
    (new_dart, overlap), (new_origin, after) = numbered, moved
    if overlap or 2 * len(old_dart) != size:
        raise _not_edges(old_origin, new_dart, overlap, name)
    _rename(after, new_dart)

    groups, faces = side_by_side(
        size,
        lambda: connected_groups(node_count, new_origin),
        lambda: Faces(*label_faces(after)),
    )
    component, count = groups
    outer_of, twisted = _longest_faces(count, component, new_origin, *faces)
    embedding = Embedding(
        vertex_count, node_count, new_origin, after, first_piece, component, outer_of,
        np.full(count, -1, np.int32),
    )  # fmt: skip
    if twisted >= 0:
        raise _not_plane(embedding, faces, twisted, name)
    if len(outer := ints(outer)):
        _put_outside(embedding, faces, new_dart[outer], name)
    if len(nested := ints(inside).reshape(-1, 2)):
        _nest(embedding, faces, nested[:, 0], new_dart[nested[:, 1]], name)
    return embedding


def require_crossings(vertex_count: int, origin: Ints, name: Namer) -> int:
    """Refuse a crossing that has not four darts. Gives the number of nodes."""
    degree = np.bincount(origin, minlength=vertex_count)
    for node in vertex_count + (degree[vertex_count:] != 4).nonzero()[0][:1]:
        raise InputError(f"crossing {name(node)} has {degree[node]} neighbours, but must have 4")
    return len(degree)


@kernel
def _follow_edges(
    vertex_count: int, origin: Ints, next_around: Ints, leaving: Ints
) -> tuple[Ints, Ints]:
    """By piece of `Embedding`: the given dart that points to the edge's target. And `first_piece`.

    It stops at one piece more than there are, as edges must then overlap.
    """
    # Each step is a loop of its own, so that its cache misses overlap.
    onward = np.empty(len(origin), np.int32)  # By dart: the next along its edge, or -1.
    for dart in range(len(origin)):
        crossing = origin[dart] >= vertex_count
        onward[twin(dart)] = next_around[next_around[dart]] if crossing else -1
    second = np.empty(len(leaving), np.int32)
    for edge in range(len(leaving)):
        second[edge] = onward[leaving[edge]]
    old_dart = np.empty(len(origin) // 2 + 1, np.int32)
    first_piece = np.zeros(len(leaving) + 1, np.int32)
    size = 0
    for edge in range(len(leaving)):
        dart, following = leaving[edge], second[edge]
        while size < len(old_dart):
            old_dart[size] = dart
            size += 1
            if following < 0:
                break
            dart, following = following, onward[following]
        first_piece[edge + 1] = size
    return old_dart[:size], first_piece


@kernel
def _new_darts(old_dart: Ints, count: int) -> tuple[Ints, bool]:
    """By given dart: its number in `Embedding`, or -1. And whether two edges overlap."""
    new_dart, overlap = np.full(count, -1, np.int32), False
    for piece, old in enumerate(old_dart):
        overlap |= new_dart[old] >= 0
        new_dart[old], new_dart[twin(old)] = 2 * piece, 2 * piece + 1
    return new_dart, overlap


@kernel
def _by_new_dart(by_old_dart: Ints, old_dart: Ints) -> Ints:
    moved = np.empty(2 * len(old_dart), np.int32)
    for piece, old in enumerate(old_dart):
        moved[2 * piece], moved[2 * piece + 1] = by_old_dart[old], by_old_dart[twin(old)]
    return moved


@kernel
def _rename(darts: Ints, new_dart: Ints) -> None:
    for item in range(len(darts)):
        darts[item] = new_dart[darts[item]]


@kernel
def _longest_faces(
    count: int, component: Ints, origin: Ints, face_of_dart: Ints, dart_of_face: Ints
) -> tuple[Ints, int]:
    """By component: a dart of its first longest face. And one that is not plane, or -1."""
    length = np.zeros(len(dart_of_face), np.int32)
    for face in face_of_dart:
        length[face] += 1
    longest = np.full(count, -1, np.int32)
    # Twice (nodes - pieces + faces), as each piece is on the walks of faces twice.
    euler = np.zeros(count, np.int32)
    for part in component:
        euler[part] += 2
    for face in range(len(dart_of_face)):
        part = component[origin[dart_of_face[face]]]
        euler[part] += 2 - length[face]
        if longest[part] < 0 or length[face] > length[face_of_dart[longest[part]]]:
            longest[part] = dart_of_face[face]
    for part in range(count):
        if longest[part] >= 0 and euler[part] != 4:
            return longest, part
    return longest, -1


def _not_edges(origin: Ints, new_dart: Ints, overlap: bool, name: Namer) -> InputError:
    if overlap:
        return InputError("two edges run along the same line")
    dart = int(new_dart.argmin())
    return InputError(
        f"the line from {name(origin[dart])} to {name(origin[twin(dart)])} is on no edge: "
        "followed straight through its crossings, it must join two vertices"
    )


def _not_plane(embedding: Embedding, faces: Faces, part: int, name: Namer) -> InputError:
    """A wrong order at one node joins three of its faces into one long walk, now the outer."""
    origin, within = embedding.origin, embedding.component == part
    found = np.count_nonzero(within[origin[faces.dart]])
    expected = np.count_nonzero(within[origin[::2]]) - np.count_nonzero(within) + 2
    walk = origin[face_walk(embedding, embedding.outer[part])]
    visits = np.bincount(walk)
    suspects = ", ".join(name(node) for node in np.flatnonzero(visits == visits.max())[:5])
    shown = ", ".join(map(name, walk[:20])) + (", ..." if len(walk) > 20 else "")
    return InputError(
        f"these clockwise orders cannot be drawn in the plane: they give {found} "
        f"face(s) where Euler's formula asks for {expected}. The longest face runs "
        f"{shown}; check the order around {suspects}"
    )


def _put_outside(embedding: Embedding, faces: Faces, darts: Ints, name: Namer) -> None:
    nodes = embedding.origin[darts]
    parts = embedding.component[nodes]
    embedding.outer[parts] = darts
    for node in nodes[faces.of_dart[embedding.outer[parts]] != faces.of_dart[darts]][:1]:
        raise InputError(f"the part with {name(node)} is given two outer faces")


def _nest(embedding: Embedding, faces: Faces, nodes: Ints, darts: Ints, name: Namer) -> None:
    """Fill in `host`. To lie in a component's outer face is to share its host."""
    host, component = embedding.host, embedding.component
    host[component[nodes]] = darts
    for node in nodes[faces.of_dart[host[component[nodes]]] != faces.of_dart[darts]][:1]:
        raise InputError(f"the part with {name(node)} is put inside two faces")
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
