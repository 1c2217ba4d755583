"""The boundaries of all that must stay empty: faces, and the insides of polygon vertices.

An outer face is closed by a *frame* of four lines round its component, tied to it by a *spoke*.
These five lines of each component come after all others, and are never drawn.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from rectvis.compact.lines import Lines, run_along
from rectvis.compact.plan import Plan
from rectvis.model.embedding import next_in_face, twin
from rectvis.support.arrays import Ints, gather_runs, ints, owners
from rectvis.support.kernel import helper, kernel

FRAME_LINES = 5
"""A frame's line h is the one that a counter-clockwise walk follows with heading h."""
SPOKE = 4


_STRETCH = 4096
"""Faces that are walked at a time, so that their steps are used while they are in the cache."""


class Walks(NamedTuple):
    """Closed walks with the empty space on their left.

    A walk turns left or right after each step, and four times more often left than right.
    """

    start: Ints  #: by walk, and one more: its run of steps
    step: Ints  #: four times the line that it follows, plus its heading


class _Detours(NamedTuple):
    """What takes a walk off the lines of its face. Each array has -1 for none."""

    first_room: Ints  #: by dart, and empty if there are no rooms: a room on its left
    next_room: Ints  #: by room: another one of the same dart
    framed: Ints  #: by face: the component that it is the outer face of


def polygon_walks(lines: Lines) -> Walks:
    """The inside of each vertex that has more than four sides, in order."""
    polygons = ints(np.flatnonzero(np.diff(lines.first_side) > 4))
    start, sides = gather_runs(lines.first_side, polygons)
    backwards = (lines.first_side[polygons] + lines.first_side[polygons + 1] - 1)[owners(start)]
    line = backwards - sides
    return Walks(start, 4 * line + (lines.heading[line] ^ 2))


def face_walks(plan: Plan, lines: Lines) -> tuple[Iterator[Walks], Iterator[Walks]]:
    """Two halves of the faces, each some at a time. An item is overwritten by the next."""
    embedding, faces, rooms = plan.embedding, plan.faces, len(plan.rooms.dart)
    sizes = len(embedding.origin) if rooms else 0, rooms, len(faces.dart)
    detours = _Detours(*(np.full(size, -1, np.int32) for size in sizes))
    _list_rooms(plan.rooms.dart, detours.first_room, detours.next_room)
    drawn = embedding.outer >= 0
    detours.framed[faces.of_dart[embedding.outer[drawn]]] = np.flatnonzero(drawn)

    def walked(stretches: range) -> Iterator[Walks]:
        step = np.empty(most_steps(plan, lines), np.int32)
        for first in stretches:
            walks = Walks(np.zeros(min(_STRETCH, len(faces.dart) - first) + 1, np.int32), step)
            _walk_faces(plan, lines, detours, first, walks)
            yield walks

    every = range(0, len(faces.dart), _STRETCH)
    half = len(every) // 2
    return chain(walked(every[:half]), _round_isolated(plan, lines)), walked(every[half:])


def _round_isolated(plan: Plan, lines: Lines) -> Iterator[Walks]:
    embedding = plan.embedding
    if (alone := embedding.outer < 0).any():
        isolated = ints(np.flatnonzero(alone[embedding.component[: embedding.vertex_count]]))
        step = np.empty(most_steps(plan, lines), np.int32)
        walks = Walks(np.zeros(len(isolated) + 1, np.int32), step)
        _walk_round(isolated, embedding.component, lines, walks)
        yield walks


def most_steps(plan: Plan, lines: Lines) -> int:
    """A bound on the steps of all walks together."""
    return 2 * len(plan.embedding.origin) + 3 * len(lines.heading) + 8 * len(plan.embedding.outer)


@kernel(in_place=True)
def _list_rooms(darts: Ints, first_room: Ints, next_room: Ints) -> None:
    for room, dart in enumerate(darts):
        next_room[room], first_room[dart] = first_room[dart], room


@kernel
def _walk_faces(plan: Plan, lines: Lines, detours: _Detours, first: int, walks: Walks) -> None:
    embedding, (corners, bends) = plan.embedding, plan.shape
    origin, next_around = embedding.origin, embedding.next_around
    _, first_run, heading, tail, head, side, run = lines
    first_room, next_room, framed = detours
    start, step = walks
    size = 0
    for face in range(first, first + len(start) - 1):
        dart = plan.faces.dart[face]
        while True:
            room = first_room[dart] if len(first_room) else -1
            for bend in range(abs(bends[dart >> 1]) + 1):
                line = run_along(run, bends, dart, bend)
                step[size] = along = 4 * line + (heading[line] ^ (2 * (dart & 1)))
                size += 1
                while room >= 0 and tail[first_run[-1] + 3 * room] == line:
                    for wall in range(first_run[-1] + 3 * room, first_run[-1] + 3 * room + 3):
                        step[size] = 4 * wall + heading[wall]
                        size += 1
                    step[size] = along
                    size += 1
                    room = next_room[room]
            line = side[twin(dart)]
            dart = next_in_face(next_around, dart)
            if origin[dart] < embedding.vertex_count:
                for _ in range(abs(corners[dart]) + 1):
                    step[size] = 4 * line + heading[line]
                    size += 1
                    line = head[line]
            if dart == plan.faces.dart[face]:
                break
        if framed[face] >= 0:
            size = _visit_frame(step, size, len(heading) + FRAME_LINES * framed[face])
        start[face - first + 1] = size


@kernel
def _walk_round(isolated: Ints, component: Ints, lines: Lines, walks: Walks) -> None:
    start, step = walks
    for walk, vertex in enumerate(isolated):
        size = start[walk]
        for line in range(lines.first_side[vertex], lines.first_side[vertex + 1]):
            step[size] = 4 * line + lines.heading[line]
            size += 1
        frame = len(lines.heading) + FRAME_LINES * component[vertex]
        start[walk + 1] = _visit_frame(step, size, frame)


@helper
def _visit_frame(step: Ints, size: int, frame: int) -> int:
    """Interrupt the last step: out along the spoke, round the frame and back, by left turns."""
    interrupted = step[size - 1]
    for turn in range(1, 8):
        heading = (interrupted + turn) & 3
        step[size] = 4 * (frame + (heading if 1 < turn < 7 else SPOKE)) + heading
        size += 1
    step[size] = interrupted
    return size + 1
