"""Simulated annealing of a mesh, and the steps before and after it."""

from __future__ import annotations

import math

from rectvis.embed.structured.mesh.moves import move_edge, move_vertex
from rectvis.embed.structured.mesh.prices import edge_price, reprice, set_price, vertex_price
from rectvis.embed.structured.mesh.routing import Errand, insert_edge
from rectvis.embed.structured.mesh.straighten import straighten, turn
from rectvis.embed.structured.mesh.surgery import holds_together, remove_edge, shorten
from rectvis.embed.structured.mesh.tables import (
    BORDER,
    COLUMNS,
    EDGE_LISTED,
    EDGE_PRICE,
    HALF,
    IS_CORNER,
    KIND,
    LEAST,
    LEAVING,
    NONE,
    STEPS,
    TALLY,
    TOTAL,
    TRAIL,
    TRAIL_PER_DART,
    VERTEX,
    VERTEX_PRICE,
    Notes,
    Rules,
    ShapedMesh,
    chance,
    fresh_stamp,
    undo,
)
from rectvis.embed.structured.tuning import BEND_PRICE, CROSSING_PRICE, ORDER_PRICE
from rectvis.support.arrays import Longs, LongTable
from rectvis.support.kernel import helper, kernel

_ANY_PRICE = 2**34
_MENDING_ROUNDS = 4


@kernel
def complete(rules: Rules, mesh: ShapedMesh, notes: Notes) -> bool:
    """Insert the edges that are missing, mend the ports, and take out all bends that will go.

    Ports come first: while each edge still descends, a route that does so too exists.
    """
    cell, edges = mesh.cell, len(rules.edge) // 2
    for edge in range(edges):
        if cell[2 * edge, LEAVING] == NONE:
            errand = Errand(2 * edge, fresh_stamp(mesh), _ANY_PRICE, _ANY_PRICE, 0)
            if not insert_edge(rules, mesh, notes, errand):
                return False
            mesh.counter[TRAIL] = 0
    for edge in range(edges):
        set_price(mesh, edge, EDGE_PRICE, edge_price(rules, mesh, edge))
    for vertex in range(len(rules.vertex) // 2):
        set_price(mesh, vertex, VERTEX_PRICE, vertex_price(rules, mesh, vertex))
    for attempt in range(2 * edges * _MENDING_ROUNDS):
        half, total = attempt % (2 * edges), cell[TOTAL, TALLY]
        mesh.counter[TRAIL] = 0
        if cell[rules.half[half, VERTEX], VERTEX_PRICE] >= ORDER_PRICE:
            moved = move_edge(rules, mesh, notes, half, BEND_PRICE, _ANY_PRICE)
            if not moved or reprice(rules, mesh, notes, 0) > total - ORDER_PRICE:
                undo(mesh, 0)
    _straighten_all(rules, mesh, notes)
    return True


@kernel
def anneal(rules: Rules, mesh: ShapedMesh, notes: Notes, steps: int, heat: int) -> None:
    """Leave the best mesh that was met. The trail leads back to it."""
    cell, counter = mesh.cell, mesh.counter
    best, stop = cell[TOTAL, TALLY], counter[STEPS] + steps
    while counter[STEPS] < stop:
        if counter[TRAIL] + TRAIL_PER_DART * len(cell) > len(mesh.trail):
            best, counter[TRAIL] = cell[TOTAL, TALLY], 0
        mark, total = counter[TRAIL], cell[TOTAL, TALLY]
        warmth = heat * (stop - counter[STEPS]) / steps
        spare = int(-warmth * math.log((1 + chance(mesh, 1000)) / 1000))
        counter[STEPS] += 40
        if not _move(rules, mesh, notes, spare) or cell[TOTAL, TALLY] > total + spare:
            undo(mesh, mark)
        elif cell[TOTAL, TALLY] < best:
            best, counter[TRAIL] = cell[TOTAL, TALLY], 0
    undo(mesh, 0)
    _straighten_all(rules, mesh, notes)


@kernel
def trim(mesh: ShapedMesh, notes: Notes, stops: LongTable, edges: Longs) -> None:
    """Draw terminals back to their borders, and remove those `edges` that hold nothing together.

    `stops` has rows of a half and a border.
    """
    for row in range(len(stops)):
        shorten(mesh, stops[row, 0], stops[row, 1])
        mesh.counter[TRAIL] = 0
    for edge in edges:
        if not holds_together(mesh, notes, edge, len(mesh.cell)):
            remove_edge(mesh, edge)
        mesh.counter[TRAIL] = 0


@helper
def _move(rules: Rules, mesh: ShapedMesh, notes: Notes, spare: int) -> bool:
    half, mark = _dear_half(rules, mesh), mesh.counter[TRAIL]
    if rules.vertex[rules.half[half, VERTEX], IS_CORNER]:
        return False
    lenience = CROSSING_PRICE // 3 << chance(mesh, 7)
    kind = chance(mesh, 8)
    if kind < 2:
        if not turn(rules, mesh, notes, mesh.cell[half, LEAVING], 2 * kind - 1):
            return False
    elif kind < 6:
        if not move_edge(rules, mesh, notes, half, spare + 3 * lenience, lenience):
            return False
    elif not move_vertex(rules, mesh, notes, rules.half[half, VERTEX], spare + lenience, lenience):
        return False
    reprice(rules, mesh, notes, mark)
    if kind >= 2:
        for at in range(_touched(rules, mesh, notes, mark)):
            straighten(rules, mesh, notes, notes.listed[at])
    return True


@helper
def _dear_half(rules: Rules, mesh: ShapedMesh) -> int:
    """The one of a few halves, drawn by chance, that costs most."""
    best, most = 0, -_ANY_PRICE
    for _ in range(1 + chance(mesh, 4)):
        half = chance(mesh, len(rules.half) // 2)
        price = mesh.cell[half >> 1, EDGE_PRICE] - rules.edge[half >> 1, LEAST]
        price += mesh.cell[rules.half[half, VERTEX], VERTEX_PRICE] // 4
        if price > most:
            best, most = half, price
    return best


@helper
def _touched(rules: Rules, mesh: ShapedMesh, notes: Notes, mark: int) -> int:
    """List the edges that a move has come near and that could be cheaper. Gives how many."""
    cell, stamp, count = mesh.cell, fresh_stamp(mesh), 0
    for at in range(mesh.counter[TRAIL] - 1, mark - 1, -1):
        row, column = mesh.trail[at, 0] // COLUMNS, mesh.trail[at, 0] % COLUMNS
        edge = cell[row, HALF] >> 1
        if column < LEAVING and edge != NONE and notes.dart[edge, EDGE_LISTED] != stamp:
            notes.dart[edge, EDGE_LISTED], notes.listed[count] = stamp, edge
            count += cell[edge, EDGE_PRICE] > rules.edge[edge, LEAST]
    return count


@helper
def _straighten_all(rules: Rules, mesh: ShapedMesh, notes: Notes) -> None:
    gained = True
    while gained:
        gained = False
        for edge in range(len(rules.edge) // 2):
            mesh.counter[TRAIL] = 0
            if rules.edge[edge, KIND] != BORDER:
                gained |= straighten(rules, mesh, notes, edge)
    mesh.counter[TRAIL] = 0
