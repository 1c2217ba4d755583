"""Turn darts by a quarter, to take bends out and to point edges the right way."""

from __future__ import annotations

from rectvis.embed.structured.mesh.prices import reprice, segment_price, side_price
from rectvis.embed.structured.mesh.surgery import bend
from rectvis.embed.structured.mesh.tables import (
    ANGLE,
    BENDS,
    BORDER,
    CROSSING,
    DIRECTION,
    HALF,
    HINT,
    IS_CORNER,
    JOINED,
    KIND,
    LEAVING,
    NEXT,
    NONE,
    ORIGIN,
    PREVIOUS,
    STEPS,
    TALLY,
    TOTAL,
    TRAIL,
    Notes,
    Rules,
    ShapedMesh,
    chance,
    fresh_stamp,
    onward,
    put,
    undo,
)
from rectvis.embed.structured.tuning import MOST_TURNED
from rectvis.support.kernel import helper


@helper
def straighten(rules: Rules, mesh: ShapedMesh, notes: Notes, edge: int) -> bool:
    """Make each turn of a dart of this edge that lowers the total. Gives whether any did."""
    cell, before = mesh.cell, mesh.cell[TOTAL, TALLY]
    piece = cell[2 * edge + chance(mesh, 2), LEAVING]
    while piece != NONE:
        for attempt in range(4):
            dart, way = piece ^ (attempt & 1), 1 - (attempt & 2)
            while _promises(rules, mesh, dart, way) and _has_trail(mesh):
                mark, total = mesh.counter[TRAIL], cell[TOTAL, TALLY]
                if not turn(rules, mesh, notes, dart, way):
                    break
                if reprice(rules, mesh, notes, mark) >= total:
                    undo(mesh, mark)
                    break
        piece = onward(cell, piece)
    return cell[TOTAL, TALLY] < before


@helper
def _promises(rules: Rules, mesh: ShapedMesh, dart: int, way: int) -> bool:
    half, direction = mesh.cell[dart, HALF], mesh.cell[dart, DIRECTION]
    if mesh.cell[dart, BENDS] * way > 0:
        return True
    if mesh.cell[dart, ORIGIN] == CROSSING:
        return False
    if side_price(rules, half, direction) > side_price(rules, half, direction + way):
        return True
    return segment_price(rules, half, direction) > segment_price(rules, half, direction + way)


@helper
def _has_trail(mesh: ShapedMesh) -> bool:
    return mesh.counter[TRAIL] + 20 * (MOST_TURNED + len(mesh.cell)) < len(mesh.trail)


@helper
def turn(rules: Rules, mesh: ShapedMesh, notes: Notes, dart: int, way: int) -> bool:
    """Turn a dart left (1) or right (-1), with all that must follow if no edge is to gain a bend.

    False, with nothing changed, if that fails to take out a bend that it was meant to.
    """
    cell, joined, queue, stamp = mesh.cell, notes.dart, notes.queue, fresh_stamp(mesh)
    queue[0], joined[dart, JOINED] = dart, stamp
    kept = dart ^ 1 if cell[dart, BENDS] * way > 0 else NONE
    done, size, half = 0, 1, cell[dart, HALF]
    while done < size:
        here = queue[done]
        done += 1
        mesh.counter[STEPS] += 2
        vertex = cell[here, ORIGIN]
        if here == kept or size > MOST_TURNED:
            return False
        if vertex != CROSSING and rules.vertex[vertex, IS_CORNER]:
            return False
        # To reach its port, an end is worth a bend.
        barred = side_price(rules, half, cell[dart, DIRECTION]) > 0
        astray = done == 1 and vertex != CROSSING and barred
        for other in _pushed(mesh, here, way), NONE if astray else _pulled(rules, mesh, here, way):
            if other != NONE and joined[other, JOINED] != stamp:
                queue[size], joined[other, JOINED] = other, stamp
                size += 1
    for at in range(size):
        here = queue[at]
        put(mesh, here, DIRECTION, (cell[here, DIRECTION] + way) & 3)
        bend(mesh, here, -way)
        if cell[here, ORIGIN] != CROSSING:
            put(mesh, here, ANGLE, cell[here, ANGLE] - way)
            put(mesh, cell[here, NEXT], ANGLE, cell[cell[here, NEXT], ANGLE] + way)
    return True


@helper
def _pushed(mesh: ShapedMesh, dart: int, way: int) -> int:
    """The dart at the same node that must turn with this one, or NONE."""
    cell = mesh.cell
    if cell[dart, ORIGIN] == CROSSING or (way < 0 and cell[cell[dart, NEXT], ANGLE] == 0):
        return cell[dart, NEXT]
    return cell[dart, PREVIOUS] if way > 0 and cell[dart, ANGLE] == 0 else NONE


@helper
def _pulled(rules: Rules, mesh: ShapedMesh, dart: int, way: int) -> int:
    """Its twin, unless the piece can take the turn as a bend, or as a bend less."""
    half, bends = mesh.cell[dart, HALF], mesh.cell[dart, BENDS]
    kind = rules.edge[half >> 1, KIND]
    inwards = kind == BORDER and (way < 0) == bool(half & 1)
    return NONE if bends * way > 0 or inwards or kind == HINT else dart ^ 1
