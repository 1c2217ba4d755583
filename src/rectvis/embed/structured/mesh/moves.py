"""Reroute an edge, or take out a few vertices and put them back.

A move that gives False has left the mesh incomplete, and must be undone.
"""

from __future__ import annotations

from rectvis.embed.structured.mesh.routing import Errand, insert_edge
from rectvis.embed.structured.mesh.surgery import holds_together, remove_edge
from rectvis.embed.structured.mesh.tables import (
    EDGE_PRICE,
    FIRST_HALF,
    HALF,
    LEAVING,
    NEXT,
    NONE,
    ORIGIN,
    SCORE,
    SEEN,
    SOME_DART,
    STEPS,
    VERTEX,
    VERTEX_PRICE,
    Notes,
    Rules,
    ShapedMesh,
    chance,
    face_of,
    fresh_stamp,
    onward,
    put,
)
from rectvis.embed.structured.tuning import CROSSING_PRICE, MOST_RIPPED, REACH
from rectvis.support.kernel import helper

_NEIGHBOURS_ASKED = 4
_FACES_IN_REACH = 120
_TAKEN_ALONG = 6  #: one neighbour in so many is moved too, as well as every leaf


@helper
def move_edge(
    rules: Rules, mesh: ShapedMesh, notes: Notes, half: int, spare: int, lenience: int
) -> bool:
    """The route may cost `spare` more than the old one."""
    edge, cell = half >> 1, mesh.cell
    most = spare + 2 * cell[edge, EDGE_PRICE]
    most += cell[rules.half[half, VERTEX], VERTEX_PRICE]
    most += cell[rules.half[half ^ 1, VERTEX], VERTEX_PRICE]
    remains = _take_out(rules, mesh, notes, edge, len(rules.vertex), 0)
    if not insert_edge(rules, mesh, notes, Errand(half, fresh_stamp(mesh), most, lenience, 0)):
        return False
    _clear(mesh, notes, remains)
    return True


@helper
def move_vertex(
    rules: Rules, mesh: ShapedMesh, notes: Notes, vertex: int, spare: int, lenience: int
) -> bool:
    cell, ripped = mesh.cell, notes.ripped
    count = _choose(rules, mesh, notes, vertex)
    remains, most = 0, spare
    for at in range(count - 1, -1, -1):
        most += cell[ripped[at], VERTEX_PRICE]
        for place in range(_first(rules, ripped[at]), _first(rules, ripped[at] + 1)):
            edge = rules.halves[place] >> 1
            if cell[2 * edge, LEAVING] != NONE:
                most += 2 * cell[edge, EDGE_PRICE]
                remains = _take_out(rules, mesh, notes, edge, ripped[at], remains)
        _leave_remains(rules, mesh, ripped[at])
    for at in range(count):
        if not _put_back(rules, mesh, notes, ripped[at], most, lenience):
            return False
    _clear(mesh, notes, remains)
    return True


@helper
def _first(rules: Rules, vertex: int) -> int:
    return rules.vertex[vertex, FIRST_HALF]


@helper
def _choose(rules: Rules, mesh: ShapedMesh, notes: Notes, vertex: int) -> int:
    """List the vertex and some of those near it, each after a neighbour. Gives how many."""
    ripped, note, stamp = notes.ripped, notes.dart, fresh_stamp(mesh)
    ripped[0], note[vertex, SEEN] = vertex, stamp
    done, count = 0, 1
    while done < count:
        for place in range(_first(rules, ripped[done]), _first(rules, ripped[done] + 1)):
            other = rules.half[rules.halves[place] ^ 1, VERTEX]
            is_leaf = _first(rules, other + 1) == _first(rules, other) + 1
            wanted = is_leaf or chance(mesh, _TAKEN_ALONG * (1 + done)) == 0
            if wanted and count < MOST_RIPPED and note[other, SEEN] != stamp:
                ripped[count], note[other, SEEN] = other, stamp
                count += 1
        done += 1
    return count


@helper
def _take_out(
    rules: Rules, mesh: ShapedMesh, notes: Notes, edge: int, loose: int, remains: int
) -> int:
    """Remove an edge, or if need be list it among the remains. Gives their new number."""
    if not holds_together(mesh, notes, edge, loose):
        remove_edge(mesh, edge)
        return remains
    cell, shift = mesh.cell, len(rules.half) // 2
    dart = cell[2 * edge, LEAVING]
    for half in range(2 * edge, 2 * edge + 2):
        put(mesh, half + shift, LEAVING, cell[half, LEAVING])
        put(mesh, half, LEAVING, NONE)
    while dart != NONE:
        put(mesh, dart, HALF, 2 * edge + shift)
        put(mesh, dart ^ 1, HALF, 2 * edge + shift + 1)
        dart = onward(cell, dart)
    notes.remains[remains] = edge + shift // 2
    return remains + 1


@helper
def _leave_remains(rules: Rules, mesh: ShapedMesh, vertex: int) -> None:
    """Hand the darts that a vertex still has to its double."""
    dart, double = mesh.cell[vertex, SOME_DART], vertex + len(rules.vertex) // 2
    put(mesh, vertex, SOME_DART, NONE)
    while dart != NONE and mesh.cell[dart, ORIGIN] == vertex:
        put(mesh, dart, ORIGIN, double)
        dart = mesh.cell[dart, NEXT]


@helper
def _clear(mesh: ShapedMesh, notes: Notes, remains: int) -> None:
    for at in range(remains):
        remove_edge(mesh, notes.remains[at])


@helper
def _put_back(
    rules: Rules, mesh: ShapedMesh, notes: Notes, vertex: int, most: int, lenience: int
) -> bool:
    """Its first edge chooses a face near its other neighbours, and the other edges follow."""
    cell, first = mesh.cell, _first(rules, vertex)
    degree = _first(rules, vertex + 1) - first
    offset = chance(mesh, degree)
    stamp, leading, asked = fresh_stamp(mesh), NONE, 0
    for step in range(degree):
        far = rules.halves[first + (offset + step) % degree] ^ 1
        dart = cell[rules.half[far, VERTEX], SOME_DART]
        if dart != NONE and leading == NONE:
            leading = far
        elif dart != NONE and asked < _NEIGHBOURS_ASKED:
            _score_faces(mesh, notes, stamp, dart)
            asked += 1
    best_score = asked * REACH * CROSSING_PRICE
    errand = Errand(leading, stamp, most + best_score + CROSSING_PRICE, lenience, best_score)
    if leading == NONE or not insert_edge(rules, mesh, notes, errand):
        return False
    for step in range(degree):
        half = rules.halves[first + (offset + step) % degree]
        if cell[half, LEAVING] == NONE and cell[rules.half[half ^ 1, VERTEX], SOME_DART] != NONE:
            errand = Errand(half ^ chance(mesh, 2), fresh_stamp(mesh), most, lenience, 0)
            if not insert_edge(rules, mesh, notes, errand):
                return False
    return True


@helper
def _score_faces(mesh: ShapedMesh, notes: Notes, stamp: int, first: int) -> None:
    """Add to the score of the faces near a dart's vertex: the nearer, the more."""
    cell, queue, seen = mesh.cell, notes.queue, fresh_stamp(mesh)
    size, dart = 0, first
    while size == 0 or dart != first:
        size = _reach(notes, face_of(mesh, notes, stamp, dart), seen, REACH, size)
        dart = cell[dart, NEXT]
    done = 0
    for nearness in range(REACH - 1, 0, -1):
        level = size
        while done < level and size < _FACES_IN_REACH:
            dart = queue[done]
            while True:
                size = _reach(notes, face_of(mesh, notes, stamp, dart ^ 1), seen, nearness, size)
                dart = cell[dart ^ 1, NEXT]
                mesh.counter[STEPS] += 1
                if dart == queue[done]:
                    break
            done += 1


@helper
def _reach(notes: Notes, face: int, seen: int, nearness: int, size: int) -> int:
    if notes.dart[face, SEEN] == seen:
        return size
    notes.dart[face, SEEN], notes.queue[size] = seen, face
    notes.dart[face, SCORE] += nearness * CROSSING_PRICE
    return size + 1
