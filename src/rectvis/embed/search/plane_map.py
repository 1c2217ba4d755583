"""A planarization as a combinatorial map, while it is put together from parts."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.shape.repair import CROSSING
from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


class PlaneMap(NamedTuple):
    """Darts are as in `Embedding`. That of one part has the part's own numbers."""

    origin: Ints  #: by dart: a vertex, or CROSSING
    next_around: Ints  #: by dart
    bundle: Ints  #: by piece; empty once the bundles are widened
    outer: Ints  #: a dart of each outer face


def embedding_of(plane_map: PlaneMap, vertex_count: int, leaving: Ints) -> Embedding:
    """`leaving` is as for `assemble`."""
    origin, next_around, _, outer = plane_map
    nodes = _with_numbered_crossings(vertex_count, origin, next_around)
    return assemble(vertex_count, nodes, next_around, leaving, outer)


@kernel
def _with_numbered_crossings(vertex_count: int, origin: Ints, next_around: Ints) -> Ints:
    node, count = origin.copy(), vertex_count
    for first in range(len(node)):
        if node[first] == CROSSING:
            dart = first
            for _ in range(4):
                node[dart] = count
                dart = next_around[dart]
            count += 1
    return node
