"""Tight compaction: improve each component on its own, guests before their hosts."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from rectvis.compact.bearings import Bearings
from rectvis.compact.draft import Draft, size_of
from rectvis.compact.improve import best_draft
from rectvis.compact.lines import RIGHT, TOP, Lines, lines_of
from rectvis.compact.packing import NEST_MARGIN, Nesting, pack
from rectvis.compact.parts import Parts, by_component
from rectvis.compact.plan import Plan
from rectvis.compact.points import component_of_lines
from rectvis.model.shape import Shape
from rectvis.support.arrays import Ints


def tight_coordinates(
    plan: Plan, nesting: Nesting, bearings: Bearings | None
) -> tuple[Lines, Ints, Ints]:
    """The lines of a shape of its own choice, and what `longest_paths` would give for them."""
    embedding, parts = plan.embedding, Parts(plan)
    size, corner = np.zeros((2, len(embedding.outer), 2), np.int32)
    size[embedding.component[: embedding.vertex_count]] = plan.boxes
    total = embedding.node_count + embedding.crossing_count + len(plan.rooms.dart)
    drafts: dict[int, Draft] = {}
    known: dict[tuple[object, ...], Draft] = {}
    for nest, (first, stop) in enumerate(pairwise(nesting.start)):
        guests = nesting.guests[first:stop]
        for component in guests[embedding.outer[guests] >= 0]:
            part = parts.plan(component)
            nests = int((parts.rooms.of(component) < len(nesting.dart)).sum())
            edges = parts.edges.of(component)
            own = bearings and bearings._replace(vectors=bearings.vectors[edges])
            if (key := _fingerprint(part, nests, own)) not in known:
                known[key] = best_draft(part, nests, own, total)
            drafts[component], size[component] = known[key], size_of(known[key])
        taken = pack(guests, size, corner)
        if nest < len(nesting.dart):
            plan.rooms.size[nest] = np.add(taken, NEST_MARGIN)
    return *_merged(plan, parts, drafts), corner


def _fingerprint(part: Plan, nests: int, bearings: Bearings | None) -> tuple[object, ...]:
    """Equal components are drawn alike, and only once."""
    arrays = *part.embedding[2:], part.boxes, *part.rooms, np.minimum(part.shape.corners, 0)
    roughly = bearings and np.round(2 * bearings.vectors).tobytes()
    return nests, roughly, *(array.tobytes() for array in arrays)


def _merged(plan: Plan, parts: Parts, drafts: dict[int, Draft]) -> tuple[Lines, Ints]:
    """The lines of all components, and their coordinates. Those with no draft are lone boxes."""
    shape = Shape(plan.shape.corners.copy(), plan.shape.bends.copy())
    for component, draft in drafts.items():
        darts = parts.darts.of(component)
        shape.corners[darts], shape.bends[darts[::2] >> 1] = draft.plan.shape
    lines = lines_of(plan._replace(shape=shape))
    coordinate = np.zeros(len(lines.heading), np.int32)
    coordinate[lines.first_side[:-1] + RIGHT] = plan.boxes[:, 0]
    coordinate[lines.first_side[:-1] + TOP] = plan.boxes[:, 1]
    of_line = component_of_lines(plan.embedding, plan.rooms, lines)
    owned = by_component(of_line, len(plan.embedding.outer))
    for component, draft in drafts.items():
        own = owned.of(component)
        coordinate[own], lines.heading[own] = draft.coordinate, draft.lines.heading
        lines.tail[own], lines.head[own] = own[draft.lines.tail], own[draft.lines.head]
    return lines, coordinate
