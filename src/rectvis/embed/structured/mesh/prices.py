"""What a mesh costs: a price for each edge and each vertex, kept up to date from the trail."""

from __future__ import annotations

from rectvis.embed.structured.mesh.tables import (
    ANGLE,
    BENDS,
    BORDER,
    CELL_FROM,
    CELL_TO,
    COLUMNS,
    CROSSING,
    DIRECTION,
    DRAWN,
    EDGE_PRICE,
    EDGE_SEEN,
    HALF,
    IS_RULED,
    KIND,
    LEAVING,
    NEXT,
    NONE,
    ORIGIN,
    PER_BEND,
    PER_SEGMENT,
    PER_SWOLLEN,
    PER_TALLER,
    PER_WIDER,
    PREVIOUS,
    RANK,
    SOME_DART,
    STEPS,
    TALLY,
    TOLL,
    TOTAL,
    TRAIL,
    UPSTREAM,
    VERTEX,
    VERTEX_PRICE,
    VERTEX_SEEN,
    Notes,
    Rules,
    ShapedMesh,
    fresh_stamp,
    onward,
    put,
)
from rectvis.embed.structured.tuning import (
    ENCLOSING_PRICE,
    ORDER_PRICE,
    PORT_PRICE,
    UNSEEN_PRICE,
)
from rectvis.support.kernel import helper


@helper
def reprice(rules: Rules, mesh: ShapedMesh, notes: Notes, mark: int) -> int:
    """Price anew all that has changed since the trail was so long. Gives the total."""
    cell, note, stamp = mesh.cell, notes.dart, fresh_stamp(mesh)
    for at in range(mark, mesh.counter[TRAIL]):
        row, column = mesh.trail[at, 0] // COLUMNS, mesh.trail[at, 0] % COLUMNS
        half = vertex = NONE
        if column == LEAVING:
            half = row
        elif column == SOME_DART:
            vertex = row
        elif column < LEAVING and cell[row, HALF] != NONE:
            half, vertex = cell[row, HALF], cell[row, ORIGIN] if column == ANGLE else NONE
            half = half if column in (BENDS, DIRECTION) else NONE
        if half != NONE and note[half >> 1, EDGE_SEEN] != stamp:
            note[half >> 1, EDGE_SEEN] = stamp
            set_price(mesh, half >> 1, EDGE_PRICE, edge_price(rules, mesh, half >> 1))
        if vertex != CROSSING and note[vertex, VERTEX_SEEN] != stamp:
            note[vertex, VERTEX_SEEN] = stamp
            set_price(mesh, vertex, VERTEX_PRICE, vertex_price(rules, mesh, vertex))
    mesh.counter[STEPS] += mesh.counter[TRAIL] - mark
    return cell[TOTAL, TALLY]


@helper
def set_price(mesh: ShapedMesh, row: int, column: int, price: int) -> None:
    if price != mesh.cell[row, column]:
        put(mesh, TOTAL, TALLY, mesh.cell[TOTAL, TALLY] + price - mesh.cell[row, column])
        put(mesh, row, column, price)


@helper
def edge_price(rules: Rules, mesh: ShapedMesh, edge: int) -> int:
    """Its segments, its bends, and its share of its crossings."""
    cell, dart = mesh.cell, mesh.cell[2 * edge, LEAVING]
    if dart == NONE or rules.edge[edge, KIND] == BORDER:
        return 0
    price = segment_price(rules, 2 * edge, cell[dart, DIRECTION])
    while dart != NONE:
        bends = cell[dart, BENDS]
        for turn in range(1, abs(bends) + 1):
            direction = cell[dart, DIRECTION] + (turn if bends > 0 else -turn)
            price += rules.edge[edge, PER_BEND] + segment_price(rules, 2 * edge, direction)
        dart = onward(cell, dart)
        if dart != NONE:
            other = cell[cell[dart, NEXT], HALF] >> 1
            whole = crossing_price(rules, edge, other)
            price += whole // 2 if rules.edge[other, KIND] == DRAWN else whole
        mesh.counter[STEPS] += 2
    return price


@helper
def segment_price(rules: Rules, half: int, direction: int) -> int:
    """Of a segment that leads away from this half in this direction."""
    return rules.edge[half >> 1, PER_SEGMENT + ((direction + 2 * (half & 1)) & 3)]


@helper
def crossing_price(rules: Rules, edge: int, other: int) -> int:
    return rules.edge[other, TOLL] if rules.edge[edge, KIND] == DRAWN else UNSEEN_PRICE


@helper
def vertex_price(rules: Rules, mesh: ShapedMesh, vertex: int) -> int:
    """Its ports and order, and how far its edges stretch it."""
    cell, first = mesh.cell, mesh.cell[vertex, SOME_DART]
    if first == NONE:
        return 0
    while cell[first, ANGLE] == 0:
        first = cell[first, PREVIOUS]
    price = taller = wider = on_side = 0
    dart = first
    while True:
        half = cell[dart, HALF]
        on_side = (0 if cell[dart, ANGLE] else on_side) + (rules.edge[half >> 1, KIND] == DRAWN)
        if cell[dart, DIRECTION] & 1:
            wider = max(wider, on_side - 1)
        else:
            taller = max(taller, on_side - 1)
        is_loop = rules.half[half ^ 1, VERTEX] == vertex and rules.edge[half >> 1, KIND] == DRAWN
        if is_loop and cell[cell[dart, NEXT], HALF] != half ^ 1 != cell[cell[dart, PREVIOUS], HALF]:
            price += ENCLOSING_PRICE
        dart = cell[dart, NEXT]
        price += end_price(rules, mesh, half, dart, cell[dart, ANGLE])
        mesh.counter[STEPS] += 1
        if dart == first:
            price += rules.vertex[vertex, PER_WIDER] * wider
            price += rules.vertex[vertex, PER_TALLER] * taller
            return price + rules.vertex[vertex, PER_SWOLLEN] * wider * taller


@helper
def end_price(rules: Rules, mesh: ShapedMesh, half: int, following: int, angle: int) -> int:
    """Of a half that leaves its vertex so many quarter turns before another dart."""
    if not rules.half[half, IS_RULED]:
        return 0
    cell, rule = mesh.cell, rules.half
    side = (cell[following, DIRECTION] + angle) & 3
    price = side_price(rules, half, side)
    # Sides are counted clockwise from upstream. From 4 on, a dart comes before this one.
    place = ((rules.vertex[rule[half, VERTEX], UPSTREAM] - side) & 3) + angle
    dart = following
    while True:
        other = cell[dart, HALF]
        if other != half and rule[other, IS_RULED]:
            first, second = (other, half) if place >= 4 else (half, other)
            if NONE < rule[second, RANK] < rule[first, RANK]:
                price += ORDER_PRICE
            if cell[dart, DIRECTION] == side:
                price += PORT_PRICE * (
                    NONE < rule[second, CELL_TO + side] <= rule[first, CELL_FROM + side]
                )
        dart = cell[dart, NEXT]
        place += cell[dart, ANGLE]
        mesh.counter[STEPS] += 1
        if dart == following:
            return price


@helper
def side_price(rules: Rules, half: int, side: int) -> int:
    # Higher than a wrong order, or an end might leave by any side to escape one.
    for turns in range(2):
        left, right = CELL_FROM + ((side + turns) & 3), CELL_FROM + ((side - turns) & 3)
        if rules.half[half, left] != NONE or rules.half[half, right] != NONE:
            return 4 * PORT_PRICE * turns
    return 5 * PORT_PRICE
