"""Check that the ends of edges meet the cells and sides that they name."""

from __future__ import annotations

from rectvis.model.structure import End
from rectvis.model.wording import edge_name, vertex_name
from rectvis.verifier.figures import Figures
from rectvis.verifier.report import require

_ROUNDING = 1e-6
"""In grid units. The sides of cells are sums of floating-point numbers."""

_SIDES = {"w": "left", "s": "bottom", "e": "right", "n": "top"}
"""By compass point, in the order of a box's numbers."""


def require_cells(figures: Figures) -> None:
    for vertex, cells in figures.layout.cells.items():
        box = figures.boxes[vertex].tolist()
        low, high = [x - _ROUNDING for x in box[:2]], [x + _ROUNDING for x in box[2:]]
        for name, cell in cells.items():
            require(
                all(low[axis] <= cell[axis] <= cell[axis + 2] <= high[axis] for axis in (0, 1)),
                f"the cell {name} is no rectangle within {vertex_name(figures.graph, vertex)}",
            )


def require_ports(figures: Figures) -> int:
    """Gives the number of ends that name a cell or a side. One on a cluster meets neither."""
    count = 0
    for edge, ends in figures.structure.ends.items():
        for which, end in enumerate(ends):
            named = end.cell is not None or end.compass is not None
            if named and end.cluster < 0 and figures.is_drawn[edge]:
                _require_port(figures, edge, which, end)
                count += 1
    return count


def _require_port(figures: Figures, edge: int, which: int, end: End) -> None:
    vertex, point = int(figures.graph.ends[edge, which]), figures.end_point(edge, which)
    subject, name = f"edge {edge_name(figures.graph, edge)}", vertex_name(figures.graph, vertex)
    on_side = [point[i % 2] == line for i, line in enumerate(figures.boxes[vertex].tolist())]
    require(any(on_side), f"{subject} has a port, but meets {name} in a notch")
    side = on_side.index(True)
    letter = list(_SIDES)[side]
    require(
        end.compass is None or letter in end.compass,
        f"{subject} meets the {_SIDES[letter]} side of {name}, but its port is {end.compass}",
    )
    if end.cell is not None:
        cells, along = figures.layout.cells.get(vertex, {}), 1 - side % 2
        require(end.cell in cells, f"{subject} names the cell {end.cell}, which {name} lacks")
        low, high = cells[end.cell][along::2]
        require(
            low - _ROUNDING <= point[along] <= high + _ROUNDING,
            f"{subject} is not level with the cell {end.cell} of {name}",
        )
