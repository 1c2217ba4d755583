"""Insert an edge along the cheapest path through the faces.

Within a face, a route's bends follow from where it enters and leaves, since the part of the face
that it cuts off must close. So the search knows the direction of every segment. It prices bends
and directions lower than they are, by chance, because turning may mend them afterwards.
"""

from __future__ import annotations

from typing import NamedTuple

from rectvis.embed.structured.mesh.prices import (
    crossing_price,
    end_price,
    segment_price,
    side_price,
)
from rectvis.embed.structured.mesh.surgery import attach, attach_alone, new_piece, split
from rectvis.embed.structured.mesh.tables import (
    ANGLE,
    BENDS,
    CHEAPEST,
    CLUSTER,
    DART,
    DIRECTION,
    FACE,
    HALF,
    HEADING,
    IS_OUTER,
    NEXT,
    NONE,
    ORIGIN,
    PARENT,
    PASSED,
    PER_BEND,
    PRICE,
    REGION,
    SCORE,
    SOME_DART,
    STEPS,
    TALLY,
    TURNS,
    USED,
    VERTEX,
    VISITS,
    Notes,
    Rules,
    ShapedMesh,
    chance,
    face_of,
)
from rectvis.embed.structured.tuning import CROSSING_PRICE, FACE_VISITS
from rectvis.support.arrays import Longs
from rectvis.support.kernel import helper

# An entry is a way into a face: from the first vertex, PASSED quarter turns before its DART; or
# across its DART, after PASSED of that dart's left turns. TURNS are those of the route in the face
# of its PARENT, and HEADING is where the route then heads. The last entry stands for the route's
# end, as the first does for its start; its DART is NONE if its vertex has no edge yet.
_END = 0  #: the row that holds the best end so far
_ROW_BITS = 26


class Errand(NamedTuple):
    half: int  #: the route leads away from this one
    stamp: int  #: of the faces' labels
    most: int  #: no dearer route is wanted
    lenience: int  #: no bend or direction is priced higher than this
    best_score: int  #: a vertex with no edge yet pays what its face's score falls short of this


@helper
def insert_edge(rules: Rules, mesh: ShapedMesh, notes: Notes, errand: Errand) -> bool:
    """False if no route is cheap enough, or there is no room for it."""
    if not _search(rules, mesh, notes, errand):
        return False
    cell, entry, path = mesh.cell, notes.entry, notes.queue
    length, at = 0, _END
    while at != NONE:
        path[length] = at
        length, at = length + 1, entry[at, PARENT]
    if cell[USED, TALLY] + 4 * length > len(cell):
        return False

    following, angle = entry[path[length - 1], DART], entry[path[length - 1], PASSED]
    last = entry[_END, DART]
    for step in range(length - 2, -1, -1):
        at, region = path[step], cell[following, REGION]
        direction = entry[path[step + 1], HEADING]
        dart = new_piece(mesh, errand.half, direction, entry[at, TURNS], region, region)
        attach(mesh, dart, following, angle)
        if at != _END:
            crossed = entry[at, DART]
            further = split(mesh, crossed, entry[at, PASSED])
            attach(mesh, dart ^ 1, further, 1)
            last = further ^ 1 if last == crossed ^ 1 else last
            following, angle = crossed ^ 1, 1
        elif last == NONE:
            attach_alone(mesh, dart ^ 1, rules.half[errand.half ^ 1, VERTEX])
        elif length == 2 and last == following:  # A loop comes back to the angle that it left.
            attach(mesh, dart ^ 1, dart, entry[at, PASSED] - angle)
        else:
            attach(mesh, dart ^ 1, last, entry[at, PASSED])
    mesh.counter[STEPS] += 30 * length
    return True


@helper
def _search(rules: Rules, mesh: ShapedMesh, notes: Notes, errand: Errand) -> bool:
    """Dijkstra's search, which leaves the end of the route in its row."""
    cell, note, entry, heap = mesh.cell, notes.dart, notes.entry, notes.heap
    entry[_END, PRICE], entry[_END, PARENT] = errand.most, NONE
    heap[0], entry[_END, HEADING] = 0, 1  # The size of the heap, and the rows in use.
    first = dart = cell[rules.half[errand.half, VERTEX], SOME_DART]
    while first != NONE:  # A vertex whose only edge is this loop has none.
        for angle in range(cell[dart, ANGLE] + 1):
            heading = cell[dart, DIRECTION] + angle
            price = min(segment_price(rules, errand.half, heading), errand.lenience)
            price += end_price(rules, mesh, errand.half, dart, angle) + chance(mesh, 8)
            _queue(notes, dart, NONE, angle, 0, heading, price)
        dart = cell[dart, NEXT]
        if dart == first:
            break
    while heap[0] and heap[1] >> _ROW_BITS < entry[_END, PRICE]:
        at = _pop(heap) & (1 << _ROW_BITS) - 1
        start = entry[at, DART] ^ int(entry[at, PARENT] != NONE)
        face = face_of(mesh, notes, errand.stamp, start)
        mesh.counter[STEPS] += 6
        if entry[at, PARENT] != NONE:
            if note[face, VISITS] >= FACE_VISITS or _has_been_in(notes, entry[at, PARENT], face):
                continue
            note[face, VISITS] += 1
        _walk_face(rules, mesh, notes, errand, at, start)
    return entry[_END, PARENT] != NONE


@helper
def _has_been_in(notes: Notes, at: int, face: int) -> bool:
    entry = notes.entry
    while at != NONE:
        if notes.dart[entry[at, DART] ^ int(entry[at, PARENT] != NONE), FACE] == face:
            return True
        at = entry[at, PARENT]
    return False


@helper
def _walk_face(
    rules: Rules, mesh: ShapedMesh, notes: Notes, errand: Errand, at: int, start: int
) -> None:
    """Queue each way out of the face of an entry, and note each way to end in it."""
    cell, note, entry = mesh.cell, notes.dart, notes.entry
    half, face, begins = errand.half, note[start, FACE], entry[at, PARENT] == NONE
    target = rules.half[half ^ 1, VERTEX]
    if cell[target, SOME_DART] == NONE and cell[start, REGION] == rules.vertex[target, CLUSTER]:
        shortfall = errand.best_score - note[face, SCORE] + chance(mesh, CROSSING_PRICE)
        for turns in range(-2, 3):
            price = shortfall + side_price(rules, half ^ 1, entry[at, HEADING] + turns + 2)
            _note_end(rules, notes, errand, at, NONE, 0, turns, price)

    # `turned` is how far the boundary's direction is to the left of the route's at its entry.
    dart = start
    turned = -entry[at, PASSED] if begins else -1 - entry[at, PASSED] - cell[start, BENDS]
    while True:
        bends = cell[dart, BENDS]
        if begins or dart != start:
            toll = crossing_price(rules, half >> 1, cell[dart, HALF] >> 1) + (dart * at & 3)
            for passed in range(min(bends, 0), max(bends, 0) + 1):
                turns = _nearer(turned + passed - 1, note[face, IS_OUTER])
                heading = entry[at, HEADING] + turns
                price = toll + _price_after(rules, notes, errand, at, turns)
                if bends or price < note[dart, CHEAPEST]:
                    note[dart, CHEAPEST] = price
                    _queue(notes, dart, at, passed, turns, heading, price)
        turned += bends
        dart = cell[dart ^ 1, NEXT]
        mesh.counter[STEPS] += 3
        if cell[dart, ORIGIN] == target:
            least = entry[at, PASSED] if begins and dart == start else 0
            for angle in range(least, cell[dart, ANGLE] + 1):
                turns = _nearer(turned - cell[dart, ANGLE] + angle, note[face, IS_OUTER])
                price = end_price(rules, mesh, half ^ 1, dart, angle) + chance(mesh, 8)
                _note_end(rules, notes, errand, at, dart, angle, turns, price)
        turned += 2 - cell[dart, ANGLE]
        if dart == start:
            break


@helper
def _nearer(turns: int, is_outer: int) -> int:
    """In the outer face a route can also go round the other way, with eight more left turns."""
    return turns + 8 if is_outer and turns < -4 else turns


@helper
def _price_after(rules: Rules, notes: Notes, errand: Errand, at: int, turns: int) -> int:
    """Of the route to an entry and so many left turns more."""
    price, heading = notes.entry[at, PRICE], notes.entry[at, HEADING]
    price += abs(turns) * min(rules.edge[errand.half >> 1, PER_BEND], errand.lenience)
    for turn in range(1, min(abs(turns), 4) + 1):
        direction = heading + (turn if turns > 0 else -turn)
        price += min(segment_price(rules, errand.half, direction), errand.lenience)
    return price


@helper
def _note_end(
    rules: Rules,
    notes: Notes,
    errand: Errand,
    at: int,
    dart: int,
    angle: int,
    turns: int,
    more: int,
) -> None:
    entry, price = notes.entry, _price_after(rules, notes, errand, at, turns) + more
    if price < entry[_END, PRICE]:
        entry[_END, DART], entry[_END, PARENT], entry[_END, PASSED] = dart, at, angle
        entry[_END, TURNS], entry[_END, PRICE] = turns, price


@helper
def _queue(
    notes: Notes, dart: int, parent: int, passed: int, turns: int, heading: int, price: int
) -> None:
    entry, heap, at = notes.entry, notes.heap, notes.entry[_END, HEADING]
    if price >= entry[_END, PRICE] or at == len(entry):
        return
    entry[_END, HEADING] += 1
    entry[at, DART], entry[at, PARENT], entry[at, PASSED] = dart, parent, passed
    entry[at, TURNS], entry[at, HEADING], entry[at, PRICE] = turns, heading & 3, price
    heap[0] += 1
    place, key = heap[0], price << _ROW_BITS | at
    while place > 1 and heap[place >> 1] > key:
        heap[place] = heap[place >> 1]
        place >>= 1
    heap[place] = key


@helper
def _pop(heap: Longs) -> int:
    least, key = heap[1], heap[heap[0]]
    heap[0] -= 1
    place = 1
    while 2 * place <= heap[0]:
        child = 2 * place + int(2 * place < heap[0] and heap[2 * place + 1] < heap[2 * place])
        if heap[child] >= key:
            break
        heap[place], place = heap[child], child
    heap[place] = key
    return least
