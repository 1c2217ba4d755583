"""The boundaries of all that must stay empty: faces, and the insides of polygon vertices.

An outer face is closed by a *frame* of four lines round its component, tied to it by a *spoke*.
These five lines of each component come after all others, and are never drawn.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from rectvis.compact.lines import GridLines, first_wall, run_along
from rectvis.compact.problem import Problem, Spaces
from rectvis.model.embedding import next_in_face, twin
from rectvis.support.arrays import Ints, gather_runs, ints, owners
from rectvis.support.kernel import helper, kernel

FRAME_LINES = 5
"""A frame's line h is the one that a counter-clockwise walk follows with direction h."""
SPOKE = 4

_FIRST, _BETWEEN, _LAST = range(3)
"""Where a space lies along its dart: next to the box that it leaves, or reaches, or neither."""

_STRETCH = 4096
"""Faces that are walked at a time, so that their steps are used while they are in the cache."""


class Walks(NamedTuple):
    """Closed walks with the empty space on their left.

    A walk turns left or right after each step, and four times more often left than right.
    """

    start: Ints  #: by walk, and one more: its run of steps
    step: Ints  #: four times the line that it follows, plus its direction


class _Detours(NamedTuple):
    """What takes a walk off the lines of its face. Each array has -1 for none."""

    first_space: Ints  #: by dart, and empty if there are no spaces: a space on its left
    next_space: Ints  #: by space: the next one along the same dart
    framed: Ints  #: by face: the component that it is the outer face of


def polygon_walks(lines: GridLines) -> Walks:
    """The inside of each vertex that has more than four sides, in order."""
    if lines.first_side[-1] == 4 * (len(lines.first_side) - 1):
        return Walks(lines.first_side[:1], lines.first_side[:0])
    polygons = ints(np.flatnonzero(np.diff(lines.first_side) > 4))
    start, sides = gather_runs(lines.first_side, polygons)
    backwards = (lines.first_side[polygons] + lines.first_side[polygons + 1] - 1)[owners(start)]
    line = backwards - sides
    return Walks(start, 4 * line + (lines.direction[line] ^ 2))


def face_walks(problem: Problem, lines: GridLines) -> tuple[Iterator[Walks], Iterator[Walks]]:
    """Two halves of the faces, each some at a time. An item is overwritten by the next."""
    embedding, faces, spaces = problem.embedding, problem.faces, len(problem.spaces.dart)
    sizes = len(embedding.origin) if spaces else 0, spaces, len(faces.dart)
    detours = _Detours(*(np.full(size, -1, np.int32) for size in sizes))
    _list_spaces(problem.spaces, detours.first_space, detours.next_space)
    drawn = embedding.outer >= 0
    detours.framed[faces.of_dart[embedding.outer[drawn]]] = np.flatnonzero(drawn)

    def walked(stretches: range) -> Iterator[Walks]:
        step = np.empty(most_steps(problem, lines), np.int32)
        for first in stretches:
            walks = Walks(np.zeros(min(_STRETCH, len(faces.dart) - first) + 1, np.int32), step)
            _walk_faces(problem, lines, detours, first, walks)
            yield walks

    every = range(0, len(faces.dart), _STRETCH)
    half = len(every) // 2
    return chain(walked(every[:half]), _round_isolated(problem, lines)), walked(every[half:])


def _round_isolated(problem: Problem, lines: GridLines) -> Iterator[Walks]:
    embedding = problem.embedding
    if (alone := embedding.outer < 0).any():
        isolated = ints(np.flatnonzero(alone[embedding.component[: embedding.vertex_count]]))
        step = np.empty(most_steps(problem, lines), np.int32)
        walks = Walks(np.zeros(len(isolated) + 1, np.int32), step)
        _walk_round(isolated, embedding.component, lines, walks)
        yield walks


def most_steps(problem: Problem, lines: GridLines) -> int:
    """A bound on the steps of all walks together."""
    return (
        2 * len(problem.embedding.origin)
        + 3 * len(lines.direction)
        + 8 * len(problem.embedding.outer)
    )


@kernel
def _list_spaces(spaces: Spaces, first_space: Ints, next_space: Ints) -> None:
    for place in (_LAST, _BETWEEN, _FIRST):
        for space in range(
            len(spaces.dart) - 1, -1, -1
        ):  # A nest is on an earlier run than a label.
            dart = spaces.dart[space]
            if _place_along(spaces, space) == place:
                next_space[space], first_space[dart] = first_space[dart], space


@helper
def _place_along(spaces: Spaces, space: int) -> int:
    end = spaces.end[space]
    return _BETWEEN if end < 0 else _FIRST if end == spaces.dart[space] & 1 else _LAST


@helper
def _pass_space(step: Ints, size: int, lines: GridLines, space: int, place: int, along: int) -> int:
    """Go round a space from the run that the last step is `along`. Gives the new number of steps.

    Next to a box the walk goes straight between that box and the space's top, so that nothing
    can come between the two.
    """
    size -= int(place == _FIRST)
    first = first_wall(lines, space)
    for wall in range(first + int(place == _FIRST), first + 3 - int(place == _LAST)):
        step[size] = 4 * wall + lines.direction[wall]
        size += 1
    step[size] = along
    return size + int(place != _LAST)


@kernel
def _walk_faces(
    problem: Problem, lines: GridLines, detours: _Detours, first: int, walks: Walks
) -> None:
    embedding, (corners, bends, _) = problem.embedding, problem.shape
    origin, next_around = embedding.origin, embedding.next_around
    _, first_run, direction, tail, head, side, run = lines
    first_space, next_space, framed = detours
    start, step = walks
    size = 0
    for face in range(first, first + len(start) - 1):
        dart = problem.faces.dart[face]
        while True:
            space = first_space[dart] if len(first_space) else -1
            for bend in range(abs(bends[dart >> 1]) + 1):
                line = run_along(run, bends, dart, bend)
                step[size] = along = 4 * line + (direction[line] ^ (2 * (dart & 1)))
                size += 1
                while space >= 0 and tail[first_run[-1] + 3 * space] == line:
                    place = _place_along(problem.spaces, space)
                    size = _pass_space(step, size, lines, space, place, along)
                    space = next_space[space]
            line = side[twin(dart)]
            dart = next_in_face(next_around, dart)
            if origin[dart] < embedding.vertex_count:
                for _ in range(abs(corners[dart]) + 1):
                    step[size] = 4 * line + direction[line]
                    size += 1
                    line = head[line]
            if dart == problem.faces.dart[face]:
                break
        if framed[face] >= 0:
            size = _visit_frame(step, size, len(direction) + FRAME_LINES * framed[face])
        start[face - first + 1] = size


@kernel
def _walk_round(isolated: Ints, component: Ints, lines: GridLines, walks: Walks) -> None:
    start, step = walks
    for walk, vertex in enumerate(isolated):
        size = start[walk]
        for line in range(lines.first_side[vertex], lines.first_side[vertex + 1]):
            step[size] = 4 * line + lines.direction[line]
            size += 1
        frame = len(lines.direction) + FRAME_LINES * component[vertex]
        start[walk + 1] = _visit_frame(step, size, frame)


@helper
def _visit_frame(step: Ints, size: int, frame: int) -> int:
    """Interrupt the last step: out along the spoke, round the frame and back, by left turns."""
    interrupted = step[size - 1]
    for turn in range(1, 8):
        direction = (interrupted + turn) & 3
        step[size] = 4 * (frame + (direction if 1 < turn < 7 else SPOKE)) + direction
        size += 1
    step[size] = interrupted
    return size + 1
