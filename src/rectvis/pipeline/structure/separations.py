"""What structure asks of compaction, as soft separations between lines."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from rectvis.compact.problem import Soft, end_anchor, side_anchor
from rectvis.embed.structured.layering import FIRM, FORWARD
from rectvis.embed.structured.mesh.tables import DRAWN, HINT
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Cells, Demands
from rectvis.model.shape import NORTH, SOUTH
from rectvis.model.structure import Row
from rectvis.pipeline.structure import tuning
from rectvis.pipeline.structure.collars import Collar
from rectvis.support.arrays import ints, inverse

Separation = tuple[int, int, int, int, int]


def separations(
    scaffold: Scaffold, framework: Framework, demands: Demands, collars: Mapping[int, Collar]
) -> Soft:
    rows = [
        *_ports(scaffold, framework, demands.cells, collars),
        *_lanes(scaffold, framework, collars),
        *_directions(scaffold, framework),
        *_titles(scaffold, framework, demands),
    ]
    for row, lines in zip(scaffold.structure.rows, framework.lines, strict=True):
        rows += _level(scaffold, row, lines)
        rows += _rank(scaffold, row) if row.rank != "same" and row.vertices else ()
    return Soft(*map(ints, ints(rows).reshape(-1, 5).T))


def _side(vertex: int, facing: int) -> int:
    return side_anchor(vertex, (2 - facing) & 3)


def _beyond(way: int, first: int, second: int, gap: int, price: int) -> Separation:
    """Going this way, the second line is at least `gap` after the first."""
    return (way & 1, first, second, gap, price) if way < 2 else (way & 1, second, first, gap, price)


def _ports(
    scaffold: Scaffold,
    framework: Framework,
    cells: Mapping[int, Cells],
    collars: Mapping[int, Collar],
) -> Iterator[Separation]:
    """Cells stretch, so it is enough that the ends leave room for all that lies between them."""
    place = inverse(framework.edges, len(scaffold.ends)).tolist()
    first_piece, vertices = framework.embedding.first_piece, len(scaffold.home)
    spans = defaultdict(list)
    for edge, ends in scaffold.structure.ends.items():
        for at, end in enumerate(ends):
            vertex = scaffold.ends[edge][at]
            named = cells[vertex].named if vertex in cells else {}
            if end.cell and end.cell in named and scaffold.kind[edge] == DRAWN:
                dart = 2 * first_piece[place[edge] + at] - at
                axis = 1 - (framework.shape.direction[dart] & 1)
                low, high = named[end.cell][axis::2]
                margin = min(tuning.CELL_MARGIN, (high - low) / 2)
                run = end_anchor(vertices, place[edge], at)
                if vertex not in collars or collars[vertex].axis != axis:
                    spans[vertex, int(axis)].append((low + margin, high - margin, run))
    for (vertex, axis), own in spans.items():
        before, after = map(collars[vertex].width, (0, 1)) if vertex in collars else (0, 0)
        size = cells[vertex].size[axis] + after
        sides = (-before, -before, _side(vertex, axis + 2)), (size, size, _side(vertex, axis))
        own.sort()
        for at, span in enumerate(own):
            later = own[at + 1 : at + tuning.MOST_PAIRS]
            for (_, stop, one), (start, _, other) in (
                (sides[0], span),
                *((span, s) for s in (*later, sides[1])),
            ):
                if start > stop:
                    yield axis, one, other, math.ceil(start - stop - 1e-6), tuning.PORT_COST


def _lanes(
    scaffold: Scaffold, framework: Framework, collars: Mapping[int, Collar]
) -> Iterator[Separation]:
    """The edges at a collar rather run straight to their cells. The others must meet the table."""

    def run(half: int) -> int:
        edge = int(np.searchsorted(framework.edges, half >> 1))
        return end_anchor(len(scaffold.home), edge, half & 1)

    for vertex, collar in collars.items():
        axis, across = collar.axis, 1 - collar.axis
        for ends in collar.ends:
            lines = [(_side(vertex, axis + 2), 0), *((run(half), at) for half, at in ends)]
            for (one, low), (other, high) in pairwise(
                [*lines, (_side(vertex, axis), collar.length)]
            ):
                yield axis, one, other, high - low, tuning.JOG_COST
        for line in map(run, collar.others):
            yield across, _side(vertex, across + 2), line, collar.width(0) + 1, tuning.PORT_COST
            yield across, line, _side(vertex, across), collar.width(1) + 1, tuning.PORT_COST


def _directions(scaffold: Scaffold, framework: Framework) -> Iterator[Separation]:
    """For the edges whose shape does not see to it: invisible ones, and those with ports."""
    present = set(framework.edges.tolist())
    for edge, (source, target) in enumerate(scaffold.ends[: scaffold.first_border]):
        way, sense = scaffold.way(scaffold.scope[edge]), framework.sense[edge]
        if max(source, target) >= scaffold.first_corner or sense not in (FIRM, FORWARD):
            continue
        if scaffold.kind[edge] == HINT and edge not in present:
            yield _beyond(way, _side(source, way), _side(target, way ^ 2), 1, tuning.HINT_COST)
        elif (
            scaffold.kind[edge] == DRAWN
            and sense == FIRM
            and edge in scaffold.structure.ends
            and scaffold.graph.directed
        ):
            yield _beyond(way, _side(source, way ^ 2), _side(target, way), 1, tuning.DIRECTION_COST)


def _titles(scaffold: Scaffold, framework: Framework, demands: Demands) -> Iterator[Separation]:
    """A title has a band to itself."""
    for vertex, home in enumerate(scaffold.home):
        if 0 <= home < len(demands.titles) and demands.titles[home].any():
            below = scaffold.title_is_below(home)
            way, cluster = NORTH if below else SOUTH, vertex - scaffold.first_corner
            if scaffold.is_painted(vertex):
                near = _side(vertex, way ^ 2)
            elif scaffold.is_corner(vertex) and scaffold.title_is_below(cluster) == below:
                border = int(np.searchsorted(framework.edges, scaffold.first_border + cluster))
                near = end_anchor(len(scaffold.home), border, 0)
            else:
                continue
            yield _beyond(way, _side(scaffold.first_corner + home, way), near, 1, tuning.TITLE_COST)


def _level(scaffold: Scaffold, row: Row, lines: list[int]) -> Iterator[Separation]:
    way = scaffold.way(row.cluster)
    for one, other in pairwise(end_anchor(len(scaffold.home), line, 0) for line in lines):
        yield way & 1, one, other, 0, tuning.ROW_COST
        yield way & 1, other, one, 0, tuning.ROW_COST
    for pair in pairwise(row.vertices):
        for facing in (way, way ^ 2):
            for one, other in pair, pair[::-1]:
                yield way & 1, _side(one, facing), _side(other, facing), 0, tuning.LEVEL_COST
    for step in (1, 2) if not lines else ():  # A sketch has no lines through its rows.
        for one, other in zip(
            row.vertices, row.vertices[step:] + row.vertices[:step], strict=False
        ):
            for a, b in (one, other), (other, one):
                yield _beyond(way, _side(a, way ^ 2), _side(b, way), 2, tuning.ROW_COST)


def _rank(scaffold: Scaffold, row: Row) -> Iterator[Separation]:
    way = scaffold.way(row.cluster) ^ (2 if row.rank in ("max", "sink") else 0)
    members, first = set(row.vertices), row.vertices[0]
    for vertex, home in enumerate(scaffold.home[: scaffold.first_corner]):
        if vertex in members or not (row.cluster < 0 or row.cluster in scaffold.chain[home]):
            continue
        near, far = _side(vertex, way ^ 2), _side(vertex, way)
        if row.rank in ("source", "sink"):
            yield _beyond(way, _side(first, way), near, 1, tuning.ROW_COST)
        else:
            yield _beyond(way, _side(first, way ^ 2), near, 0, tuning.RANK_COST)
            for member in row.vertices[: tuning.MOST_PAIRS]:
                yield _beyond(way, _side(member, way ^ 2), far, 0, tuning.ROW_COST)
