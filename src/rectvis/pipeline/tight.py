"""A tight drawing: improve each component on its own, guests before their hosts."""

from __future__ import annotations

from itertools import pairwise
from random import Random

import numpy as np

from rectvis.compact.candidate import Candidate, size_of
from rectvis.compact.flush import outline_flush
from rectvis.compact.free_room import against_boxes
from rectvis.compact.packing import pack
from rectvis.compact.points import layout_of
from rectvis.compact.problem import Problem, Soft, Spaces
from rectvis.compact.split import Component, Split
from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.pipeline.improving import improved, steps_for
from rectvis.shape.constraints import Constraints
from rectvis.support.arrays import ints
from rectvis.trees.layered import layered

_NONE = Soft()


def tight_layout(
    problem: Problem,
    constraints: Constraints,
    soft: Soft = _NONE,
    seed: int = 0,
    effort: float = 1.0,
) -> Layout:
    """A compact drawing in a shape of its own choice, which meets the constraints.

    The problem's shape must meet them too. The drawing has its reflex corners and no more bends.
    A lower `effort` is quicker.
    """

    def draw(some: Problem) -> Layout:
        layout = _by_components(some, constraints, soft, seed, effort)
        return outline_flush(layout, some, constraints.border)

    spaces, of_vertex = problem.spaces, problem.spaces.kind == VERTEX_LABEL
    if not of_vertex.any():
        return draw(problem)
    # Room is kept for the labels of vertices only if some of them find none to spare.
    labels = np.column_stack([spaces.owner, spaces.size])[of_vertex]
    bare = problem._replace(spaces=Spaces(*(column[~of_vertex] for column in spaces)))
    layout = against_boxes(draw(bare), labels) or against_boxes(draw(problem), labels)
    assert layout is not None
    return layout


def _by_components(
    problem: Problem, constraints: Constraints, soft: Soft, seed: int, effort: float
) -> Layout:
    embedding, _, _, boxes, _, spaces, nesting, lone_labels = problem
    size, corner = np.zeros((2, len(embedding.outer), 2), np.int32)
    size[embedding.component[: embedding.vertex_count]] = boxes
    # A crossing counts twice, since no effort makes a tangle pretty.
    total = embedding.node_count + embedding.crossing_count + len(spaces.dart)

    def drawing_of(component: Component) -> Candidate:
        steps = steps_for(component, total, effort)
        return layered(component) or improved(component, steps, Random(seed))

    if len(embedding.outer) == 1 and embedding.edge_count:
        best = drawing_of(Component(problem, constraints, Soft(*map(ints, soft))))
        lines, coordinate = best.lines, best.coordinate
        return layout_of(embedding, spaces, lone_labels, lines, coordinate, nesting, corner)

    split = Split(problem, constraints, soft)
    drawn: dict[int, Candidate] = {}
    known: dict[tuple[bytes, ...], Candidate] = {}
    for nest, (first, stop) in enumerate(pairwise(nesting.start)):
        guests = nesting.guests[first:stop]
        for number in guests[embedding.outer[guests] >= 0]:
            component = split.component(number)
            if (key := _fingerprint(component)) not in known:
                known[key] = drawing_of(component)
            drawn[number], size[number] = known[key], size_of(known[key])
        taken = pack(guests, size, corner)
        if nest < len(nesting.dart):
            spaces.size[nest] = taken
    return layout_of(embedding, spaces, lone_labels, *split.merged(drawn), nesting, corner)


def _fingerprint(component: Component) -> tuple[bytes, ...]:
    """Equal components are drawn alike, and only once."""
    problem, (allowed, border, preference, _), soft = component
    arrays = *problem.embedding[2:], problem.boxes, problem.arrows, *problem.spaces, *soft
    roughly = np.minimum(problem.shape.corners, 0), np.rint(2 * preference)
    return tuple(array.tobytes() for array in (*arrays, *roughly, allowed, border))
