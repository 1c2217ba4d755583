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
    origin = ints(origin)
    node_count = require_crossings(vertex_count, origin, name)
    new_dart, new_origin, after, first_piece = _renumber(
        vertex_count, origin, ints(next_around), ints(leaving)
    )
    if 2 * first_piece[-1] != len(origin):
        raise _not_edges(origin, new_dart, first_piece, name)

    (component, count), faces = side_by_side(
        len(origin),
        lambda: connected_groups(node_count, new_origin),
        lambda: Faces(*label_faces(after)),
    )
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
def _renumber(
    vertex_count: int, origin: Ints, next_around: Ints, leaving: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    """By dart its number in `Embedding`, or -1; then `origin`, `next_around` and `first_piece`.

    If two edges overlap, `first_piece` ends in -1.
    """
    new_dart = np.full(len(origin), -1, np.int32)
    new_origin = np.empty(len(origin), np.int32)
    after = np.empty(len(origin), np.int32)
    first_piece = np.zeros(len(leaving) + 1, np.int32)
    size = 0
    for edge in range(len(leaving)):
        dart = leaving[edge]
        while True:
            if new_dart[dart] >= 0:
                first_piece[-1] = -1
                return new_dart, new_origin, after, first_piece
            for side in range(2):
                old = dart ^ side
                new_dart[old], new_origin[size], after[size] = size, origin[old], next_around[old]
                size += 1
            if origin[twin(dart)] < vertex_count:
                break
            dart = next_around[next_around[twin(dart)]]
        first_piece[edge + 1] = size // 2
    for new in range(size):
        after[new] = new_dart[after[new]]
    return new_dart, new_origin, after, first_piece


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


def _not_edges(origin: Ints, new_dart: Ints, first_piece: Ints, name: Namer) -> InputError:
    if first_piece[-1] < 0:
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
