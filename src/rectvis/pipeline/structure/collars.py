"""Keep a table at its own size, where straight edges would stretch it or miss its cells.

The table is laid out as a larger box. Afterwards it shrinks within that box, and each edge on two
opposite sides jogs from its lane to its cell. The space for that is the *collar*. The edges keep
their order there, so this is river routing, and nothing crosses.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.embedding import edge_of_dart
from rectvis.model.layout import Cells, Demands, Layout
from rectvis.model.shape import NORTH, WEST
from rectvis.model.structure import ANYWHERE, Structure
from rectvis.pipeline.structure import tuning
from rectvis.support.arrays import ints, starts_of

GridPoint = list[int]


class Collar(NamedTuple):
    axis: int  #: along which its two sides run
    length: int  #: of the table on that axis
    #: By side, the lower first: each half that ends there, and where on the table, ascending.
    ends: tuple[list[tuple[int, int]], list[tuple[int, int]]]
    lead: int  #: from the table to the first jog, which is room for an arrowhead
    others: list[int]  #: the halves on its other two sides, which stay straight

    def width(self, side: int) -> int:
        return self.lead + len(self.ends[side]) - 1 if self.ends[side] else 0


def strained_tables(
    scaffold: Scaffold, layout: Layout, honoured: Structure, room: Demands
) -> set[int]:
    strained = set()
    for edge, ends in scaffold.structure.ends.items():
        for vertex, end, met in zip(scaffold.ends[edge], ends, honoured.ends[edge], strict=True):
            if vertex in room.cells and end.cell is not None:
                size, least = (
                    np.ptp(layout.outline_points[4 * vertex :][:4], axis=0),
                    room.boxes[vertex],
                )
                allowance = np.maximum(tuning.STRETCH, tuning.STRETCH_SHARE * least)
                if met.cell is None or (size - least > allowance).any():
                    strained.add(vertex)
    return strained


def collars_of(
    scaffold: Scaffold, framework: Framework, vertices: set[int], room: Demands
) -> dict[int, Collar]:
    embedding, (corners, _, direction) = framework.embedding, framework.shape
    halves = 2 * framework.edges[edge_of_dart(embedding)] + np.arange(len(corners)) % 2
    sides: dict[int, list[list[int]]] = {vertex: [[], [], [], []] for vertex in vertices}
    for first in np.flatnonzero(np.isin(embedding.origin, list(vertices)) & (corners > 0)):
        darts = [first]
        while corners[following := embedding.next_around[darts[-1]]] == 0:
            darts.append(following)
        ascending = halves[darts].tolist()[:: 1 if direction[first] in (WEST, NORTH) else -1]
        drawn = [half for half in ascending if scaffold.kind[half >> 1] == DRAWN]
        sides[embedding.origin[first]][direction[first]] = drawn
    return {vertex: _collar(scaffold, vertex, sides[vertex], room) for vertex in sorted(vertices)}


def _collar(scaffold: Scaffold, vertex: int, sides: list[list[int]], room: Demands) -> Collar:
    def cell_of(half: int) -> str:
        return scaffold.structure.ends.get(half >> 1, (ANYWHERE, ANYWHERE))[half & 1].cell or ""

    cells = room.cells[vertex]
    named = [sum(cell_of(half) in cells.named for half in side) for side in sides]
    axis = int(named[0] + named[2] >= named[1] + named[3])
    pair = sides[3 - axis], sides[1 - axis]
    places, length = _places([list(map(cell_of, side)) for side in pair], cells, axis)
    arrows = [int(room.arrows.flat[half]) for side in pair for half in side if len(room.arrows)]
    low, high = (list(zip(*both, strict=True)) for both in zip(pair, places, strict=True))
    lead = max([1, *arrows])
    return Collar(axis, length, (low, high), lead, sides[axis] + sides[axis + 2])


def _places(sides: list[list[str]], cells: Cells, axis: int) -> tuple[list[list[int]], int]:
    """Grid lines for ends in these cells, and the table's length once its cells hold them all."""
    queue = []
    for side, names in enumerate(sides):
        top = 0.0
        for at, name in enumerate(names):
            top = max(top, cells.named[name][axis + 2] if name in cells.named else 0)
            queue.append((top, side, at, name))
    places: list[list[int]] = [[0], [0]]
    stretch = 0.0
    for top, side, at, name in sorted(queue):
        place = places[side][-1] + 1
        if name in cells.named:
            bottom, company = cells.named[name][axis], sides[side][at:].count(name)
            central = round((bottom + top) / 2 + stretch - (company - 1) / 2)
            place = max(place, central, math.ceil(bottom + stretch + tuning.CELL_MARGIN))
            stretch = max(stretch, place + tuning.CELL_MARGIN - top)
        places[side].append(place)
    length = max(math.ceil(cells.size[axis] + stretch - 1e-6), places[0][-1] + 1, places[1][-1] + 1)
    return [side[1:] for side in places], length


def with_collars(
    framework: Framework, room: Demands, collars: Mapping[int, Collar]
) -> tuple[Framework, Demands]:
    """The edges of a table with a collar stay on their sides."""
    boxes, constraints = room.boxes.copy(), framework.constraints
    for vertex, collar in collars.items():
        boxes[vertex, collar.axis] = max(boxes[vertex, collar.axis], collar.length)
        boxes[vertex, 1 - collar.axis] += collar.width(0) + collar.width(1)
    held = np.isin(framework.embedding.origin, list(collars))
    allowed = ints(np.where(held, 1 << framework.shape.direction, constraints.allowed))
    held_fast = framework._replace(constraints=constraints._replace(allowed=allowed))
    return held_fast, room._replace(boxes=boxes)


def shrunk(layout: Layout, collars: Mapping[int, Collar]) -> Layout:
    """With the tables at their own size, and the jogs."""
    routes: list[list[GridPoint]] = [
        route.tolist() for route in np.split(layout.route_points, layout.route_start[1:-1])
    ]
    outlines = layout.outline_points.copy()
    for vertex, collar in collars.items():
        corners, axis = outlines[4 * vertex : 4 * vertex + 4], collar.axis
        outer = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        walls = outer[0][1 - axis] + collar.width(0), outer[1][1 - axis] - collar.width(1)
        others = [routes[half >> 1][-(half & 1)] for half in collar.others]
        if not all(walls[0] < point[1 - axis] < walls[1] for point in others):
            continue
        # The table goes where most edges stay straight, and near the others.
        last = outer[1][axis] - collar.length
        shifts = [
            routes[half >> 1][-(half & 1)][axis] - at for side in collar.ends for half, at in side
        ]
        shifts = [min(max(shift, outer[0][axis]), last) for shift in shifts] or [last]
        votes, middle = Counter(shifts), np.median(shifts)
        low = min(votes, key=lambda shift: (-votes[shift], abs(shift - middle), shift))
        for point in others:
            point[axis] = low if point[axis] == outer[0][axis] else low + collar.length
        for side, ends in enumerate(collar.ends):
            targets = [(half, low + at) for half, at in ends]
            _jog(routes, targets, axis, walls[side], collar.lead, 2 * side - 1)
        corners[:, axis] = np.where(corners[:, axis] == outer[0][axis], low, low + collar.length)
        corners[:, 1 - axis] = np.where(corners[:, 1 - axis] == outer[0][1 - axis], *walls)
    points = ints([point for route in routes for point in route]).reshape(-1, 2)
    starts = starts_of([len(route) for route in routes])
    return layout._replace(outline_points=outlines, route_start=starts, route_points=points)


def _jog(
    routes: list[list[GridPoint]],
    targets: list[tuple[int, int]],
    axis: int,
    wall: int,
    lead: int,
    outwards: int,
) -> None:
    """Of the edges that step the same way, the foremost turns first."""
    lanes = [routes[half >> 1][-(half & 1)][axis] for half, _ in targets]
    for step in (1, -1):
        track, reach = 0, math.inf
        for (half, target), lane in list(zip(targets, lanes, strict=True))[::-step]:
            if step * (lane - target) > 0 or (lane == target and step == 1):
                track, reach = track + 1 if step * lane >= reach else 0, step * target
                turn = wall + outwards * (lead + track)
                path = [(wall, target), (turn, target), (turn, lane)][: 1 if lane == target else 3]
                points = [list(point[:: 1 if axis else -1]) for point in path]
                route = routes[half >> 1]
                route[:] = route[:-1] + points[::-1] if half & 1 else points + route[1:]
