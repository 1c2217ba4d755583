"""The tables that the kernels work on, and the trail by which a move is undone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Longs, LongTable
from rectvis.support.chance import first_random, next_random
from rectvis.support.kernel import helper

NONE = -1
CROSSING = -1
"""The origin of a dart that leaves a crossing."""

DRAWN, HINT, ROW, BORDER = range(4)
"""The kinds of edge. A hint is an invisible edge, and a row the line between two of its members."""

# Columns of `Rules.vertex`.
CLUSTER = 0  #: the one that directly holds it, or NONE
IS_CORNER = 1  #: whether it is the corner at which a border begins and ends
UPSTREAM = 2  #: the side from which `RANK` counts clockwise
PER_WIDER, PER_TALLER, PER_SWOLLEN = 3, 4, 5  #: the prices of edges that stretch it
FIRST_HALF = 6  #: its run in `Rules.halves` begins here, and ends where the next vertex's begins

# Columns of `Rules.edge`.
KIND = 0
PER_BEND = 1
TOLL = 2  #: for a drawn edge that crosses it
LEAST = 3  #: a price that no route avoids
PER_SEGMENT = 4  #: and the next three: by direction of travel from source to target

# Columns of `Rules.half`.
VERTEX = 0
IS_RULED = 1  #: whether the other columns say anything
RANK = 2  #: among the halves of its vertex that `ordering` speaks of, or NONE
CELL_FROM = 3  #: and the next three: by side, where its cell begins, clockwise; NONE bars the side
CELL_TO = 7  #: the same for where it ends
FAR = 2**30  #: where the cell of a half with no port ends

# Columns of `ShapedMesh.cell`, by dart. Darts d and d ^ 1 are twins.
ORIGIN = 0
NEXT = 1  #: clockwise; for the even dart of a free piece, that of the next free one
PREVIOUS = 2
HALF = 3  #: the half of its edge that it leads away from; NONE if the piece is free
DIRECTION = 4
ANGLE = 5  #: quarter turns from the previous dart: corners at a vertex, and 1 at a crossing
BENDS = 6  #: left turns along it
REGION = 7  #: the innermost cluster round the face on its left, or NONE
# By half, by vertex, by edge, by vertex, and by the names below.
LEAVING, SOME_DART, EDGE_PRICE, VERTEX_PRICE, TALLY = range(8, 13)
TOTAL, FREE, USED = range(3)
COLUMNS = 13

# Items of `ShapedMesh.counter`.
TRAIL, RANDOM, STAMP, STEPS = range(4)

TRAIL_PER_DART = 60
"""More than one move can write."""

_UNCROSSED = 2**31 - 1  #: `CHEAPEST` before any route has crossed


class Rules(NamedTuple):
    """What is to be drawn, and what everything costs.

    Edge e has the *halves* 2e at its source and 2e + 1 at its target. Each table has twice the
    rows: the second half is for the *remains* of a moved edge or vertex, which stay for as long as
    they hold the planarization together, and cost nothing.
    """

    vertex: LongTable
    edge: LongTable
    half: LongTable
    halves: Longs


class ShapedMesh(NamedTuple):
    """A planarization with a shape. Every change keeps each face closed."""

    cell: LongTable
    trail: LongTable  #: of each change: row times COLUMNS plus column, and the old value
    counter: Longs


def empty_mesh(rows: int, seed: int) -> ShapedMesh:
    cell = np.zeros((rows, COLUMNS), np.int64)
    cell[:, [HALF, LEAVING, SOME_DART]] = cell[FREE, TALLY] = NONE
    counter = np.zeros(4, np.int64)
    counter[RANDOM] = first_random(seed * 7919 + 104_729)
    return ShapedMesh(cell, np.empty((2 * TRAIL_PER_DART * rows + 2**17, 2), np.int64), counter)


@helper
def put(mesh: ShapedMesh, row: int, column: int, value: int) -> None:
    at = mesh.counter[TRAIL]
    mesh.trail[at, 0], mesh.trail[at, 1] = row * COLUMNS + column, mesh.cell[row, column]
    mesh.counter[TRAIL] = at + 1
    mesh.cell[row, column] = value


@helper
def undo(mesh: ShapedMesh, mark: int) -> None:
    """Go back to when the trail was so long."""
    for at in range(mesh.counter[TRAIL] - 1, mark - 1, -1):
        mesh.cell[mesh.trail[at, 0] // COLUMNS, mesh.trail[at, 0] % COLUMNS] = mesh.trail[at, 1]
    mesh.counter[STEPS] += mesh.counter[TRAIL] - mark
    mesh.counter[TRAIL] = mark


@helper
def chance(mesh: ShapedMesh, bound: int) -> int:
    """A random number below the bound."""
    mesh.counter[RANDOM] = next_random(mesh.counter[RANDOM])
    return mesh.counter[RANDOM] % bound


@helper
def fresh_stamp(mesh: ShapedMesh) -> int:
    mesh.counter[STAMP] += 1
    return mesh.counter[STAMP]


@helper
def onward(cell: LongTable, dart: int) -> int:
    """The dart by which its edge goes on from the crossing at its end, or NONE at a vertex."""
    if cell[dart ^ 1, ORIGIN] != CROSSING:
        return NONE
    return cell[cell[dart ^ 1, NEXT], NEXT]


# Columns of `Notes.dart`. Each is valid while its stamp is the present one.
LABELLED = 0  #: a stamp: whether the following five hold
FACE = 1  #: the dart that stands for its face, and whose row has the next three
IS_OUTER = 2
VISITS = 3
SCORE = 4
CHEAPEST = 5  #: the least price at which a route has crossed it
JOINED = 6  #: a stamp: whether it is in the list of darts that turn together
SEEN = 7  #: a stamp, for any short use
EDGE_SEEN, VERTEX_SEEN, EDGE_LISTED = 8, 9, 10  #: stamps, by edge or vertex

# Columns of `Notes.entry`.
DART, PARENT, PASSED, TURNS, HEADING, PRICE = range(6)


class Notes(NamedTuple):
    """Working space."""

    dart: LongTable
    entry: LongTable  #: the ways into faces that the search for a route has found
    heap: Longs
    queue: Longs
    listed: Longs  #: edges to straighten
    ripped: Longs  #: the vertices that a move takes out
    remains: Longs


def new_notes(rows: int) -> Notes:
    entries = 8 * rows + 4096
    lists = (np.empty(rows, np.int64) for _ in range(4))
    dart, entry = np.zeros((rows, 11), np.int64), np.empty((entries, 6), np.int64)
    return Notes(dart, entry, np.empty(entries, np.int64), *lists)


@helper
def face_of(mesh: ShapedMesh, notes: Notes, stamp: int, dart: int) -> int:
    """The dart that stands for the face on the left. A face is walked once for each stamp."""
    cell, note = mesh.cell, notes.dart
    if note[dart, LABELLED] != stamp:
        turned, walker = 0, dart
        while note[walker, LABELLED] != stamp:
            note[walker, LABELLED], note[walker, FACE] = stamp, dart
            note[walker, CHEAPEST] = _UNCROSSED
            turned += cell[walker, BENDS] + 2 - cell[walker, ANGLE]
            walker = cell[walker ^ 1, NEXT]
            mesh.counter[STEPS] += 1
        note[dart, IS_OUTER], note[dart, VISITS], note[dart, SCORE] = turned < 0, 0, 0
    return note[dart, FACE]
