"""The boundaries of all that must stay empty: faces, and the insides of polygon vertices.

An outer face is closed by a *frame* of four lines round its component, tied to it by a *spoke*.
These five lines of each component come after all others, and are never drawn.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import next_in_face, twin
from rectvis.model.kernel import helper, kernel
from rectvis.place.lines import Lines, run_along
from rectvis.place.plan import Plan

FRAME_LINES = 5
"""A frame's line h is the one that a counter-clockwise walk follows with heading h."""
SPOKE = 4


class Walks(NamedTuple):
    """Closed walks with the empty space on their left: polygons in order first, then faces.

    A walk turns left or right after each step, and four times more often left than right.
    """

    start: Ints  #: by walk, and one more: its run of steps
    step: Ints  #: four times the line that it follows, plus its heading


def walks_of(plan: Plan, lines: Lines) -> Walks:
    embedding = plan.embedding
    most = 2 * len(embedding.origin) + 3 * len(lines.heading) + 8 * len(embedding.outer)
    start = np.zeros(len(plan.faces.dart) + embedding.vertex_count + 1, np.int32)
    step = np.empty(most, np.int32)
    count = _walk(plan, lines, start, step)
    return Walks(start[: count + 1], step[: start[count]])


@kernel
def _walk(plan: Plan, lines: Lines, start: Ints, step: Ints) -> int:
    """Gives the number of walks."""
    embedding = plan.embedding
    count = _walk_polygons(lines, start, step)
    count = _walk_faces(plan, lines, start, step, count)
    for vertex in range(embedding.vertex_count):
        component, size = embedding.component[vertex], start[count]
        if embedding.outer[component] < 0:
            for line in range(lines.first_side[vertex], lines.first_side[vertex + 1]):
                step[size] = 4 * line + lines.heading[line]
                size += 1
            count += 1
            start[count] = _visit_frame(step, size, len(lines.heading) + FRAME_LINES * component)
    return count


@helper
def _walk_polygons(lines: Lines, start: Ints, step: Ints) -> int:
    count = size = 0
    for vertex in range(len(lines.first_side) - 1):
        first, stop = lines.first_side[vertex], lines.first_side[vertex + 1]
        if stop - first > 4:
            for line in range(stop - 1, first - 1, -1):
                step[size] = 4 * line + (lines.heading[line] ^ 2)
                size += 1
            count += 1
            start[count] = size
    return count


@helper
def _walk_faces(plan: Plan, lines: Lines, start: Ints, step: Ints, count: int) -> int:
    embedding, rooms = plan.embedding, plan.rooms
    origin, next_around, bends = embedding.origin, embedding.next_around, plan.shape.bends
    corners = plan.shape.corners
    _, first_run, heading, tail, head, side, run = lines
    first_room = np.full(len(origin) if len(rooms.dart) else 0, -1, np.int32)
    next_room = np.empty(len(rooms.dart), np.int32)
    for room in range(len(rooms.dart)):
        next_room[room], first_room[rooms.dart[room]] = first_room[rooms.dart[room]], room
    framed = np.full(len(plan.faces.dart), -1, np.int32)
    for component in range(len(embedding.outer)):
        if embedding.outer[component] >= 0:
            framed[plan.faces.of_dart[embedding.outer[component]]] = component

    size = start[count]
    for face in range(len(plan.faces.dart)):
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
        count += 1
        start[count] = size
    return count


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
