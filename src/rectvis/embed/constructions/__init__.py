"""RVRs that published theorems promise. docs/internals/constructions.md gives the proofs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.constructions.degree_four import place_degree_four
from rectvis.embed.constructions.sightlines import Sightlines, planarize
from rectvis.embed.constructions.treewidth import place_treewidth_four
from rectvis.model.embedding import Embedding
from rectvis.model.shape import Angles
from rectvis.support.arrays import Ints, ints, unordered_keys

_FAMILIES = {
    "maximum degree 4": place_degree_four,
    "treewidth at most 4, such as 4-trees and K4,q": place_treewidth_four,
}


class Construction(NamedTuple):
    family: str  #: completes "graphs of ..."
    embedding: Embedding
    angles: Angles  #: with no bend


def construct(vertex_count: int, ends: Ints, most_crossings: int) -> Construction | None:
    """For a connected graph with edges but no loops, if it is in a family and stays in the limit.

    `ends` is by edge. Of two families, the one that gives fewer crossings is taken.
    """
    keys = unordered_keys(ends[:, 0], ends[:, 1])
    _, simple, copy_of = np.unique(keys, return_index=True, return_inverse=True)
    best = None
    for family, place in _FAMILIES.items():
        if lines := place(vertex_count, ints(ends[simple])):
            lines = Sightlines(lines.centre, lines.across[copy_of], lines.lane[copy_of])
            if drawn := planarize(ends, lines, most_crossings):
                best, most_crossings = Construction(family, *drawn), drawn[0].crossing_count - 1
    return best
