"""From a shape to integer coordinates. docs/internals/compaction.md has the method.

Both compactions make a `Problem`, find a coordinate for each of its `GridLines`, and read off a `Layout`.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from rectvis.compact.fast import longest_paths
from rectvis.compact.lines import lines_of
from rectvis.compact.packing import nesting_of
from rectvis.compact.points import layout_of
from rectvis.compact.problem import Problem, Spaces, label_darts
from rectvis.compact.refinement import refinement_of
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.errors import LimitError
from rectvis.model.layout import Demands, Layout
from rectvis.model.shape import Shape
from rectvis.pipeline.components import tight_coordinates
from rectvis.shape.directions import directions_of
from rectvis.shape.preferred import preferred_of, turned_towards
from rectvis.support.arrays import Floats, ints
from rectvis.support.threads import side_by_side

TIGHT_UP_TO = 5_000
"""The most nodes, which are vertices and crossings, for which `auto` compaction is tight."""

MOST_UNITS = 2**28
"""Of all widths and heights together. Coordinates must fit 32 bits, magnified four times."""


def place(
    embedding: Embedding,
    shape: Shape,
    demands: Demands | None = None,
    *,
    tight: bool = False,
    like: Floats | None = None,
    directed: bool = False,
) -> Layout:
    """Draw an embedding with the given shape or, if `tight`, with one that compacts better.

    A tight drawing has as many bends as the shape, which must have the fewest, and the same reflex
    corners.

    demands: least sizes; by default boxes are 2 by 2 and there are no labels.
    like: by vertex, a position in a drawing that the result should resemble.
    directed: whether, without such a drawing, edges should rather point down and to the right.
    """
    if demands is None:
        demands = Demands(np.full((embedding.vertex_count, 2), 2), np.zeros((0, 2), np.int32))
    _require_space(demands)
    faces, direction = side_by_side(
        len(embedding.origin),
        partial(faces_of, embedding),
        partial(directions_of, embedding, shape),
    )
    nesting = nesting_of(embedding, faces)
    labelled = ints(np.flatnonzero(demands.labels[:, 0] | demands.labels[:, 1]))
    spaces = Spaces(
        np.concatenate([nesting.dart, label_darts(embedding, faces, labelled)]),
        ints(np.concatenate([np.zeros((len(nesting.dart), 2)), demands.labels[labelled]])),
    )
    preferred = preferred_of(embedding, like, directed, only_to_turn=not tight)
    if preferred and not tight:
        direction = turned_towards(preferred, embedding, direction)
    problem = Problem(embedding, faces, shape, direction, ints(demands.boxes), spaces)
    if tight:
        lines, coordinate, corner = tight_coordinates(problem, nesting, preferred)
    else:
        lines = lines_of(problem)
        refinement = refinement_of(problem, lines)
        # Memory is at its peak here, and to touch more of it is slow.
        lines = lines._replace(side=ints([]), run=ints([]))
        del problem, faces, direction
        coordinate, corner = longest_paths(refinement, lines.direction, nesting, spaces.size)
        del refinement
    return layout_of(embedding, spaces, lines, coordinate, nesting, corner, labelled)


def _require_space(demands: Demands) -> None:
    units = sum(int(sizes.sum(dtype=np.int64)) for sizes in (demands.boxes, demands.labels))
    if units > MOST_UNITS:
        raise LimitError(
            f"the widths and heights of the boxes and labels add up to {units:,} grid units, and "
            f"the limit is {MOST_UNITS:,}; draw without labels"
        )
