"""An embedded graph, as the darts of its planarization."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from rectvis.support.arrays import Flags, Ints, ints, owners
from rectvis.support.kernel import helper, kernel

T = TypeVar("T", bound=np.generic)


class Embedding(NamedTuple):
    """A drawing up to deformation. Make one with `rectvis.model.assemble`; never change one.

    *Nodes* are the vertices, numbered as in the graph, then the crossings. Crossings cut each
    edge into *pieces*, numbered edge by edge from source to target. Piece p has two *darts*:
    2p points to the edge's target and 2p + 1 to its source. Clockwise and left are meant as the
    viewer sees them. A dart stands for the angle and the face on its left.

    *Components* are those of the planarization, in the order of their lowest vertices. Each has
    faces of its own, one of them its outer face, whatever lies inside or around it.
    """

    vertex_count: int
    node_count: int
    origin: Ints  #: by dart: the node that it leaves
    next_around: Ints  #: by dart: the next dart clockwise around its origin
    first_piece: Ints  #: by edge, and one more: edge e has pieces first_piece[e:e + 2]
    component: Ints  #: by node
    outer: Ints  #: by component: a dart of its outer face, or -1 for an isolated vertex
    host: Ints  #: by component: a dart of the inner face that directly holds it, or -1 for none

    @property
    def edge_count(self) -> int:
        return len(self.first_piece) - 1

    @property
    def crossing_count(self) -> int:
        return self.node_count - self.vertex_count


class Faces(NamedTuple):
    """Faces are numbered in the order of their lowest darts."""

    of_dart: Ints  #: by dart: the face on its left
    dart: Ints  #: by face: its lowest dart


@helper
def twin(dart: int) -> int:
    return dart ^ 1


@helper
def next_in_face(next_around: Ints, dart: int) -> int:
    """The dart that follows in the face on the left. Inner faces go counter-clockwise."""
    return next_around[dart ^ 1]


def of_twins(by_dart: NDArray[T]) -> NDArray[T]:
    """By dart: the item of its twin."""
    return by_dart.take(np.arange(len(by_dart)) ^ 1)


def faces_of(embedding: Embedding) -> Faces:
    return Faces(*label_faces(embedding.next_around))


def face_walk(embedding: Embedding, first: int) -> Ints:
    """The darts of a face, in order."""
    walk = [first]
    while (dart := next_in_face(embedding.next_around, walk[-1])) != first:
        walk.append(dart)
    return ints(walk)


def edge_of_dart(embedding: Embedding) -> Ints:
    return owners(2 * embedding.first_piece)


def edge_ends(embedding: Embedding) -> Ints:
    """By edge: its source and its target."""
    ends = np.empty((embedding.edge_count, 2), np.int32)
    ends[:, 0] = embedding.origin[2 * embedding.first_piece[:-1]]
    ends[:, 1] = embedding.origin[2 * embedding.first_piece[1:] - 1]
    return ends


def is_crossed(embedding: Embedding) -> Flags:
    """By edge: whether it has a crossing."""
    return np.diff(embedding.first_piece) > 1


@kernel
def label_faces(next_around: Ints) -> tuple[Ints, Ints]:
    """The two arrays of `Faces`."""
    face = np.full(len(next_around), -1, np.int32)
    lowest = np.empty(len(next_around), np.int32)
    count = 0
    for start in range(len(next_around)):
        if face[start] < 0:
            lowest[count] = start
            dart = start
            while face[dart] < 0:
                face[dart] = count
                dart = next_in_face(next_around, dart)
            count += 1
    return face, lowest[:count].copy()
