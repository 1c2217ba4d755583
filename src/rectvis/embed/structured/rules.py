"""From a scaffold to the prices that the annealing goes by."""

from __future__ import annotations

import numpy as np

from rectvis.embed.structured import tuning
from rectvis.embed.structured.layering import BACK, FIRM, FORWARD, FREE, LEVEL, Layering
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.tables import BORDER, DRAWN, HINT, NONE, ROW, Rules
from rectvis.embed.structured.ordering import reads_rightwards
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Cells, Demands, Rectangle
from rectvis.model.shape import EAST, NORTH, SOUTH, WEST
from rectvis.model.structure import End
from rectvis.support.arrays import LongTable, grouped, ints, longs

_SIDE_OF = {"e": EAST, "n": NORTH, "w": WEST, "s": SOUTH}
_TOUCHING = 0.9
"""Grid units. No other cell fits between a side and a cell that is this near to it."""

_SCALE = 64  #: the bounds of cells are whole numbers of this part of a grid unit


class Pricing:
    def __init__(self, scaffold: Scaffold, layering: Layering, room: Demands) -> None:
        self._scaffold, self._layering, self.sense = scaffold, layering, layering.sense
        self._frame = {
            vertex: scaffold.way(group.host)
            for group in layering.groups
            for layer in group.layers
            for vertex in layer
        }
        # An arrow from a dot or from nothing marks where a state machine starts.
        led_to = {target for _, target in scaffold.ends}
        self._starts = {
            vertex
            for vertex, style in scaffold.graph.vertex_styles.items()
            if vertex not in led_to and (style.label == "" or style.invisible)
        }
        #: By half: where it belongs across the direction of its group, from -1/2 to 1/2.
        self.offsets: dict[int, float] = {}
        #: By vertex with an `ordering`: the halves that it speaks of, clockwise.
        self.ordered: dict[int, list[int]] = {}
        vertices, edges = len(scaffold.home), len(scaffold.ends)
        self._vertex = np.zeros((2 * vertices + 2, tables.FIRST_HALF + 1), np.int64)
        self._vertex[:vertices, tables.CLUSTER] = scaffold.home
        self._vertex[:vertices, tables.IS_CORNER] = list(map(scaffold.is_corner, range(vertices)))
        # A wide box gains more area by growing taller than by growing wider.
        slenderness = np.sqrt(room.boxes[:, 0] / room.boxes[:, 1])
        boxes = self._vertex[: scaffold.first_corner]
        boxes[:, tables.PER_WIDER] = np.rint(tuning.CROWDED_PRICE / slenderness)
        boxes[:, tables.PER_TALLER] = np.rint(tuning.CROWDED_PRICE * slenderness)
        boxes[:, tables.PER_SWOLLEN] = tuning.SWOLLEN_PRICE
        self._in_rows = {vertex for row in scaffold.structure.rows for vertex in row.vertices}
        self._is_ranked = any(row.rank != "same" for row in scaffold.structure.rows)
        self.edge: LongTable = np.zeros((2 * edges, tables.PER_SEGMENT + 4), np.int64)
        self.edge[edges:, tables.KIND] = HINT
        if edges:
            self.edge[:edges] = list(map(self._edge_row, range(edges)))
        self._half = np.zeros((4 * edges, tables.CELL_TO + 4), np.int64)
        self._half[:, tables.RANK], self._half[:, tables.CELL_TO :] = NONE, tables.FAR
        self._rank_halves()
        for edge, ends in scaffold.structure.ends.items():
            for at, end in enumerate(ends):
                if end.cluster < 0 and (end.cell or end.compass) and scaffold.kind[edge] == DRAWN:
                    self._rule_port(2 * edge + at, end, room.cells.get(scaffold.ends[edge][at]))

    def rules(self, ends: list[list[int]]) -> Rules:
        """For a drawing whose rows have their lines between these ends."""
        vertex, half, flat = self._vertex.copy(), self._half.copy(), ints(ends).ravel()
        half[: len(flat), tables.VERTEX] = flat
        vertex[: len(vertex) // 2, tables.FIRST_HALF], halves = grouped(flat, len(vertex) // 2 - 1)
        return Rules(vertex, self.edge, half, longs(halves))

    def _edge_row(self, edge: int) -> list[int]:
        scaffold, kind = self._scaffold, self._scaffold.kind[edge]
        if kind == BORDER:
            return [kind, 0, tuning.BORDER_PRICE] + [0] * 5
        per_bend = {DRAWN: tuning.BEND_PRICE, ROW: tuning.ROW_PRICE}.get(kind, tuning.UNSEEN_PRICE)
        way, sideways, against = self._wish(edge)
        source, target = scaffold.ends[edge]
        toll = tuning.UNSEEN_PRICE
        if kind == DRAWN or (kind == ROW and scaffold.lateness[source]):
            toll = tuning.CROSSING_PRICE if kind == DRAWN else tuning.ORDER_PRICE
        least = 2 * per_bend * (source == target)
        if kind == DRAWN and scaffold.home[source] != scaffold.home[target]:
            least += tuning.BORDER_PRICE * len(scaffold.borders_between(source, target))
        by_turn = 0, sideways, against, sideways
        prices = [by_turn[(direction - way) & 3] for direction in range(4)]
        if sideways:  # The eye reads to the right and down.
            prices[WEST if way & 1 else NORTH] += tuning.LEFTWARD_PRICE
        return [kind, per_bend, toll, least, *prices]

    def _wish(self, edge: int) -> tuple[int, int, int]:
        """The way that it should point, and the prices of a segment across that and against it."""
        scaffold, sense, scope = (
            self._scaffold,
            self._layering.sense[edge],
            self._scaffold.scope[edge],
        )
        way, source = scaffold.way(scope), scaffold.ends[edge][0]
        frame = self._frame.get(source, way)
        if scaffold.kind[edge] == ROW:
            return (frame + (sense == LEVEL)) & 3, tuning.ROW_PRICE, tuning.ROW_PRICE
        # An edge that leaves a row sideways makes its box reach out of the row.
        at_row = sense != LEVEL and not self._in_rows.isdisjoint(scaffold.ends[edge])
        least = tuning.OFF_ROW_PRICE * (at_row and len(set(scaffold.ends[edge])) == 2)
        onwards = scaffold.lateness[scaffold.ends[edge][1]] - scaffold.lateness[source]
        if onwards and sense != FIRM and scaffold.kind[edge] == DRAWN:
            return way if onwards > 0 else way ^ 2, least, tuning.ROW_PRICE
        if sense == FREE and least:
            return way, least, 0
        if sense in (LEVEL, FREE):
            return (way + 1) & 3, tuning.UNSEEN_PRICE * scaffold.follows_arrows, 0
        is_named = scaffold.named[scope] is not None
        sideways = tuning.NAMED_SIDEWAYS_PRICE if is_named else tuning.SIDEWAYS_PRICE
        sideways = tuning.OWN_SIDEWAYS_PRICE if (way - frame) & 1 else sideways
        if sense == BACK:
            return way ^ 2, max(tuning.SIDEWAYS_PRICE // 2, least), tuning.CYCLE_PRICE + least
        if scaffold.kind[edge] == HINT:
            return way, sideways * (edge < scaffold.first_rank_hint), tuning.HINT_PRICE
        sideways = max(sideways, least, tuning.START_PRICE * (source in self._starts))
        if sense == FORWARD or not scaffold.graph.directed:
            return way, sideways, sideways + tuning.CYCLE_PRICE * (1 + is_named)
        backward = tuning.ROW_PRICE if self._is_ranked else tuning.BACKWARD_PRICE
        return way, sideways, tuning.AGAINST_PRICE if is_named else backward

    def _rank_halves(self) -> None:
        scaffold, ordering = self._scaffold, self._scaffold.structure.ordering
        for edge, is_bound in enumerate(scaffold.bound_edges(()) if ordering else ()):
            ends = scaffold.ends[edge]
            if is_bound or self._layering.sense[edge] in (FIRM, FORWARD):
                for at, which in enumerate(("out", "in")):
                    ways = {
                        scaffold.way(c) for c in (scaffold.home[ends[at]], scaffold.scope[edge])
                    }
                    if ordering.get(ends[at]) == which and len(ways) == 1:
                        self.ordered.setdefault(ends[at], []).append(2 * edge + at)
        for vertex, halves in self.ordered.items():
            way, arrives = scaffold.way(scaffold.home[vertex]), halves[0] & 1
            if not reads_rightwards(way):
                halves.reverse()
            for at, half in enumerate(halves):
                self.offsets[half] = (at + 0.5) / len(halves) - 0.5
            if not arrives:
                halves.reverse()
            self._vertex[vertex, tables.UPSTREAM] = way if arrives else way ^ 2
            self._half[halves, tables.IS_RULED] = 1
            self._half[halves, tables.RANK] = np.arange(len(halves))

    def _rule_port(self, half: int, end: End, cells: Cells | None) -> None:
        width, height = cells.size if cells else (1.0, 1.0)
        cell = cells.named.get(end.cell or "") if cells else None
        sides = [_SIDE_OF[letter] for letter in end.compass or ""]
        if not sides:
            sides = _open_sides(cell, cells) if cells and cell else list(range(4))
        left, bottom, right, top = cell or (0, 0, width, height)
        clockwise = {
            EAST: (height - top, height - bottom),
            NORTH: (left, right),
            WEST: (bottom, top),
            SOUTH: (width - right, width - left),
        }
        row = self._half[half]
        row[tables.IS_RULED] = 1
        for side, bounds in clockwise.items():
            scaled = [max(round(_SCALE * at), 0) for at in bounds] if side in sides else [NONE] * 2
            row[tables.CELL_FROM + side], row[tables.CELL_TO + side] = scaled

        way = self._frame[self._scaffold.ends[half >> 1][half & 1]]
        rightwards, leftwards = (way + 1) & 3, (way - 1) & 3
        offset = sum(clockwise[way ^ 2]) / 2 / (width if way & 1 else height) - 0.5
        lean = (rightwards in sides) - (leftwards in sides)
        if end.compass and lean:
            self.offsets[half] = lean * 0.49 if cell is None else offset + lean * 0.01
        elif cell and (way in sides or way ^ 2 in sides):
            self.offsets[half] = offset


def _open_sides(cell: Rectangle, cells: Cells) -> list[int]:
    """Where an edge that is level with a cell is seen to belong to it.

    Those are the sides that the cell touches, and the ends of its row unless a named cell is there.
    """
    left, bottom, right, top = cell
    in_row = [other for other in cells.named.values() if other[1] < top and other[3] > bottom]
    is_open = {
        EAST: not any(other[0] > right - _TOUCHING for other in in_row if other != cell),
        NORTH: cells.size[1] - top < _TOUCHING,
        WEST: not any(other[2] < left + _TOUCHING for other in in_row if other != cell),
        SOUTH: bottom < _TOUCHING,
    }
    if is_open[NORTH] and is_open[SOUTH]:  # A row that is the whole box tells nothing.
        is_open[EAST], is_open[WEST] = cells.size[0] - right < _TOUCHING, left < _TOUCHING
    return [side for side in range(4) if is_open[side]] or list(range(4))
