"""A rooted tree as a hierarchy: each level a row, and all edges pointing the same way."""

from __future__ import annotations

import numpy as np

from rectvis.compact.candidate import Candidate, Objective, first_candidate
from rectvis.compact.one_dimensional import compacted
from rectvis.compact.problem import Problem
from rectvis.model.embedding import Embedding, edge_ends, face_walk, of_twins
from rectvis.model.shape import straight
from rectvis.support.arrays import Ints, ints, inverse


def root_dart(tree: Embedding) -> int | None:
    """A dart that leaves the only source, or else the only sink, if there is one."""
    ends = edge_ends(tree)
    for end, vertices in enumerate(ends.T):
        roots = np.setdiff1d(vertices, ends[:, 1 - end])
        if len(roots) == 1:
            return int(2 * np.argmax(vertices == roots[0]) + end)
    return None


def layered(tree: Problem, objective: Objective, root: int, way: int) -> Candidate:
    """The tree without its labels, with all edges direction this way. It must have no crossing."""
    origin = tree.embedding.origin
    direction = ints(way ^ 2 * (np.arange(len(origin)) & 1))
    corners = (direction[inverse(tree.embedding.next_around, len(origin))] - direction) & 3
    corners[np.bincount(origin)[origin] == 1] = corners[root] = 4
    candidate = first_candidate(
        tree._replace(shape=straight(corners), direction=direction), objective
    )

    lines, away = candidate.lines, direction[root]
    reach, left = _spread(tree.embedding, root)
    sides, walls = lines.first_run[[0, -1]]
    outward = (lines.direction[:sides] + 1) & 3
    own = reach[np.arange(sides) // 4, (outward - away) & 3]
    candidate.coordinate[:sides] = own * (1 - (outward & 2))
    candidate.coordinate[sides:walls] = left * (1 - ((away + 1) & 2))
    candidate.present[walls:] = False
    return compacted(candidate, way & 1, 2)


def _spread(tree: Embedding, root: int) -> tuple[Ints, Ints]:
    """Give each edge a column of its own, in the order of a walk round the tree.

    By vertex: how far it reaches away from the root, to the left of that, back and to the right.
    By edge: how far it is to the left.
    """
    walk = face_walk(tree, root)
    step = inverse(walk, len(walk))
    depth = np.empty(tree.vertex_count, np.int32)
    depth[tree.origin[walk ^ 1]] = 3 * np.cumsum(np.where(step < of_twins(step), 1, -1)[walk])
    left = -3 * np.minimum(step, of_twins(step))
    most, least = np.full((2, tree.vertex_count), [[left.min()], [0]])
    np.maximum.at(most, tree.origin, left)
    np.minimum.at(least, tree.origin, left)
    return ints(np.column_stack([depth + 2, most + 1, -depth, 1 - least])), left[::2]
