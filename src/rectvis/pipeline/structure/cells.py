"""Stretch the cells of records and tables, so that each meets the edges that name it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate

from rectvis.model.graph import Graph
from rectvis.model.layout import Cells, Layout, Rectangle
from rectvis.model.structure import Structure
from rectvis.pipeline.structure.tuning import CELL_MARGIN

Pin = tuple[float, float, float]
"""The bounds of a cell at its least size, and where an edge meets the box, from its lower side."""

_MARGINS = 0.5, 0.4, 0.3, 0.2
"""The shares of its cell that are tried on each side of an edge."""


def fitted_cells(
    graph: Graph, structure: Structure, layout: Layout, cells: Mapping[int, Cells]
) -> dict[int, dict[str, Rectangle]]:
    pins: dict[tuple[int, int], list[Pin]] = defaultdict(list)
    for edge, ends in structure.ends.items():
        route = layout.route_points[
            layout.route_start[edge] : layout.route_start[edge + 1]
        ].tolist()
        for at, end in enumerate(ends if route else ()):
            vertex = int(graph.ends[edge, at])
            if end.cluster < 0 and end.cell and vertex in cells and end.cell in cells[vertex].named:
                point, other = route[::-1][:2] if at else route[:2]
                axis = int(point[1] == other[1])
                low, high = cells[vertex].named[end.cell][axis::2]
                pins[vertex, axis].append((low, high, point[axis]))
    fitted = {}
    for vertex, own in cells.items():
        outline = layout.outline_points[
            layout.outline_start[vertex] : layout.outline_start[vertex + 1]
        ]
        if len(outline) == 4:
            x, y = (
                _stretched(
                    own,
                    axis,
                    int(outline[:, axis].min()),
                    int(outline[:, axis].max()),
                    pins[vertex, axis],
                )
                for axis in (0, 1)
            )
            fitted[vertex] = {
                name: (x[left], y[bottom], x[right], y[top])
                for name, (left, bottom, right, top) in own.named.items()
            }
    return fitted


def _stretched(cells: Cells, axis: int, low: int, high: int, pins: list[Pin]) -> dict[float, float]:
    """By bound of a cell: where it goes. No part shrinks; all stretch evenly if they may."""
    size = cells.size[axis]
    bounds = sorted({0.0, size, *(at for cell in cells.named.values() for at in cell[axis::2])})
    slack = max(high - low - size, 0)
    for share, margin in *((share, 0.0) for share in _MARGINS), (0, CELL_MARGIN), (0, 0):
        least, most = dict.fromkeys(bounds, 0.0), dict.fromkeys(bounds, slack)
        least[size], most[0.0] = slack, 0.0
        for start, end, at in pins:
            room = max(margin, share * (end - start))
            most[start] = min(most[start], at - low - room - start)
            least[end] = max(least[end], at - low + room - end)
        floor = list(accumulate(least.values(), max))
        ceiling = list(accumulate(reversed(most.values()), min))[::-1]
        if all(one <= other + 1e-9 for one, other in zip(floor, ceiling, strict=True)):
            break
    shifts = (
        min(max(min(slack * bound / size, top), bottom, 0), slack)
        for bound, bottom, top in zip(bounds, floor, ceiling, strict=True)
    )
    return {
        bound: min(round(low + bound + by, 6), high)
        for bound, by in zip(bounds, shifts, strict=True)
    }
