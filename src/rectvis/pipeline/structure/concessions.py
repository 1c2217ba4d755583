"""Find the constraints that a layout misses. A result claims the others, and warns of these."""

from __future__ import annotations

from dataclasses import replace

from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Layout
from rectvis.model.shape import EAST, NORTH, SOUTH, WEST
from rectvis.model.structure import End, Row, Structure
from rectvis.model.wording import edge_name, listing, vertex_name

_LETTERS = "enws"
_RANKS = {"the port of": 8, "the direction of": 4, "the rank of": 2, "the order of the edges at": 1}


class Concessions:
    def __init__(self, scaffold: Scaffold, framework: Framework, layout: Layout) -> None:
        self._scaffold, self._framework, self._layout = scaffold, framework, layout
        corners = layout.outline_points.reshape(-1, 4, 2)
        self._boxes: list[list[int]] = [
            low + high
            for low, high in zip(
                corners.min(axis=1).tolist(), corners.max(axis=1).tolist(), strict=True
            )
        ]
        self.warnings: list[str] = []
        self.conceded = 0.0  #: the more and the higher in rank they are, the greater

    def honoured(self) -> Structure:
        structure, graph = self._scaffold.structure, self._scaffold.graph
        ends = {
            edge: (self._port(edge, 0, source), self._port(edge, 1, target))
            for edge, (source, target) in structure.ends.items()
        }
        self._warn(
            "the port of", [edge_name(graph, e) for e in ends if ends[e] != structure.ends[e]]
        )
        rows = list(map(self._row, structure.rows))
        missed = [old for old, new in zip(structure.rows, rows, strict=True) if old != new]
        self._warn("the rank of", [vertex_name(graph, v) for row in missed for v in row.vertices])
        has_direction = graph.directed and set(self._scaffold.named) != {None}
        bound = self._scaffold.bound_edges([row for row in rows if row]) if has_direction else []
        against = [
            edge for edge, is_bound in enumerate(bound) if is_bound and self._is_against(edge)
        ]
        self._warn("the direction of", [edge_name(graph, edge) for edge in against])
        disordered = {
            v for v, halves in self._framework.ordered.items() if not self._in_order(halves)
        }
        self._warn("the order of the edges at", [vertex_name(graph, v) for v in sorted(disordered)])
        return replace(
            structure,
            rows=tuple(row for row in rows if row),
            ordering={v: which for v, which in structure.ordering.items() if v not in disordered},
            ends=ends,
            unconstrained=structure.unconstrained.union(against),
        )

    def _warn(self, what: str, names: list[str]) -> None:
        if names:
            self.warnings.append(f"{what} {listing(names)} gave way to the other constraints")
            self.conceded += _RANKS[what] * (1 + len(names) / 10)

    def _end(self, half: int) -> tuple[list[int], int] | None:
        """Its point and the side that it leaves by, unless its edge is hidden."""
        start, stop = self._layout.route_start[half >> 1 :][:2]
        if start == stop:
            return None
        route = self._layout.route_points[start:stop].tolist()
        (x, y), (next_x, next_y) = route[::-1][:2] if half & 1 else route[:2]
        if y == next_y:
            return [x, y], EAST if next_x > x else WEST
        return [x, y], NORTH if next_y > y else SOUTH

    def _port(self, edge: int, at: int, end: End) -> End:
        met = self._end(2 * edge + at)
        if met is None or end.cluster >= 0:
            return end
        point, side = met
        if end.compass and _LETTERS[side] not in end.compass:
            end = end._replace(compass=None)
        if end.cell is not None:
            cell = self._layout.cells.get(self._scaffold.ends[edge][at], {}).get(end.cell)
            axis = 1 - (side & 1)
            if not (cell and cell[axis] <= point[axis] <= cell[axis + 2]):
                end = end._replace(cell=None)
        return end

    def _is_against(self, edge: int) -> bool:
        scaffold = self._scaffold
        way = scaffold.named[scaffold.scope[edge]]
        if way is None or scaffold.kind[edge] != DRAWN:
            return False
        source, target = (
            self._boxes[vertex]
            if vertex < scaffold.first_corner
            else self._layout.cluster_boxes[scaffold.stops[2 * edge + at]].tolist()
            for at, vertex in enumerate(scaffold.ends[edge])
        )
        return _span(target, way)[1] < _span(source, way)[0]

    def _row(self, row: Row) -> Row | None:
        scaffold = self._scaffold
        way = scaffold.way(row.cluster) ^ (2 if row.rank in ("max", "sink") else 0)
        spans = [_span(self._boxes[vertex], way) for vertex in row.vertices]
        if not spans or (line := max(near for near, _ in spans)) > min(far for _, far in spans):
            return None
        others = [
            _span(box, way)
            for vertex, box in enumerate(self._boxes if row.rank != "same" else ())
            if row.cluster < 0 or row.cluster in scaffold.chain[scaffold.home[vertex]]
            if vertex not in row.vertices
        ]
        if any(far < line for _, far in others):
            return row._replace(rank="same")
        if row.rank in ("source", "sink") and any(near <= line for near, _ in others):
            return row._replace(rank="min" if row.rank == "source" else "max")
        return row

    def _in_order(self, halves: list[int]) -> bool:
        """Whether these come clockwise round their box, from some point of its back."""
        scaffold = self._scaffold
        way = scaffold.way(scaffold.scope[halves[0] >> 1])
        back = way if halves[0] & 1 else way ^ 2
        places = [
            ((back - side) & 3, _span(point * 2, (side - 1) & 3)[0])
            for point, side in filter(None, map(self._end, halves))
        ]
        met, on_back = sorted(places), sum(side == 0 for side, _ in places)
        return any(met[cut:] + met[:cut] == places for cut in range(on_back + 1))


def _span(box: list[int], way: int) -> tuple[int, int]:
    """Where a box begins and ends, going this way."""
    low, high = box[way & 1 :: 2]
    return (low, high) if way < 2 else (-high, -low)
