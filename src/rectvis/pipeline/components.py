"""Tight compaction: improve each component on its own, guests before their hosts."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from rectvis.compact.candidate import Candidate, size_of
from rectvis.compact.lines import RIGHT, TOP, GridLines, lines_of
from rectvis.compact.packing import NEST_MARGIN, Nesting, pack
from rectvis.compact.points import component_of_lines
from rectvis.compact.problem import Problem
from rectvis.compact.split import Split, by_component
from rectvis.model.shape import Shape
from rectvis.pipeline.improving import best_candidate
from rectvis.shape.preferred import Preferred
from rectvis.support.arrays import Ints


def tight_coordinates(
    problem: Problem, nesting: Nesting, preferred: Preferred | None
) -> tuple[GridLines, Ints, Ints]:
    """The lines of a shape of its own choice, and what `longest_paths` would give for them."""
    embedding, parts = problem.embedding, Split(problem)
    size, corner = np.zeros((2, len(embedding.outer), 2), np.int32)
    size[embedding.component[: embedding.vertex_count]] = problem.boxes
    total = embedding.node_count + embedding.crossing_count + len(problem.spaces.dart)
    candidates: dict[int, Candidate] = {}
    known: dict[tuple[object, ...], Candidate] = {}
    for nest, (first, stop) in enumerate(pairwise(nesting.start)):
        guests = nesting.guests[first:stop]
        for component in guests[embedding.outer[guests] >= 0]:
            part = parts.problem(component)
            nests = int((parts.spaces.of(component) < len(nesting.dart)).sum())
            edges = parts.edges.of(component)
            own = preferred and preferred._replace(vectors=preferred.vectors[edges])
            if (key := _fingerprint(part, nests, own)) not in known:
                known[key] = best_candidate(part, nests, own, total)
            candidates[component], size[component] = known[key], size_of(known[key])
        taken = pack(guests, size, corner)
        if nest < len(nesting.dart):
            problem.spaces.size[nest] = np.add(taken, NEST_MARGIN)
    return *_merged(problem, parts, candidates), corner


def _fingerprint(part: Problem, nests: int, preferred: Preferred | None) -> tuple[object, ...]:
    """Equal components are drawn alike, and only once."""
    arrays = *part.embedding[2:], part.boxes, *part.spaces, np.minimum(part.shape.corners, 0)
    roughly = preferred and np.round(2 * preferred.vectors).tobytes()
    return nests, roughly, *(array.tobytes() for array in arrays)


def _merged(
    problem: Problem, parts: Split, candidates: dict[int, Candidate]
) -> tuple[GridLines, Ints]:
    """The lines of all components, and their coordinates. Those with no candidate are lone boxes."""
    shape = Shape(problem.shape.corners.copy(), problem.shape.bends.copy())
    for component, candidate in candidates.items():
        darts = parts.darts.of(component)
        shape.corners[darts], shape.bends[darts[::2] >> 1] = candidate.problem.shape
    lines = lines_of(problem._replace(shape=shape))
    coordinate = np.zeros(len(lines.direction), np.int32)
    coordinate[lines.first_side[:-1] + RIGHT] = problem.boxes[:, 0]
    coordinate[lines.first_side[:-1] + TOP] = problem.boxes[:, 1]
    of_line = component_of_lines(problem.embedding, problem.spaces, lines)
    owned = by_component(of_line, len(problem.embedding.outer))
    for component, candidate in candidates.items():
        own = owned.of(component)
        coordinate[own], lines.direction[own] = candidate.coordinate, candidate.lines.direction
        lines.tail[own], lines.head[own] = own[candidate.lines.tail], own[candidate.lines.head]
    return lines, coordinate
