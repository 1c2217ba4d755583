"""Put pieces of edges into a mesh, and take edges out."""

from __future__ import annotations

from rectvis.embed.structured.mesh.tables import (
    ANGLE,
    BENDS,
    CROSSING,
    DIRECTION,
    FREE,
    HALF,
    LEAVING,
    NEXT,
    NONE,
    ORIGIN,
    PREVIOUS,
    REGION,
    SCORE,
    SOME_DART,
    TALLY,
    USED,
    Notes,
    ShapedMesh,
    face_of,
    fresh_stamp,
    onward,
    put,
)
from rectvis.support.kernel import helper


@helper
def new_piece(
    mesh: ShapedMesh, half: int, direction: int, bends: int, left: int, right: int
) -> int:
    """A loose piece with these regions beside it. Gives its dart that leads away from the half."""
    dart = mesh.cell[FREE, TALLY]
    if dart == NONE:
        dart = mesh.cell[USED, TALLY]
        put(mesh, USED, TALLY, dart + 2)
    else:
        put(mesh, FREE, TALLY, mesh.cell[dart, NEXT])
    for back in range(2):
        put(mesh, dart + back, HALF, half ^ back)
        put(mesh, dart + back, DIRECTION, (direction + back * (bends + 2)) & 3)
        put(mesh, dart + back, BENDS, -bends if back else bends)
        put(mesh, dart + back, REGION, right if back else left)
    return dart


@helper
def bend(mesh: ShapedMesh, dart: int, left_turns: int) -> None:
    put(mesh, dart, BENDS, mesh.cell[dart, BENDS] + left_turns)
    put(mesh, dart ^ 1, BENDS, -mesh.cell[dart, BENDS])


@helper
def link(mesh: ShapedMesh, dart: int, following: int) -> None:
    put(mesh, dart, NEXT, following)
    put(mesh, following, PREVIOUS, dart)


@helper
def attach(mesh: ShapedMesh, dart: int, following: int, angle: int) -> None:
    """Put a loose dart so many quarter turns before another."""
    cell = mesh.cell
    put(mesh, dart, ORIGIN, cell[following, ORIGIN])
    put(mesh, dart, ANGLE, cell[following, ANGLE] - angle)
    put(mesh, following, ANGLE, angle)
    link(mesh, cell[following, PREVIOUS], dart)
    link(mesh, dart, following)
    if cell[dart, ORIGIN] != CROSSING:
        put(mesh, cell[dart, HALF], LEAVING, dart)


@helper
def attach_alone(mesh: ShapedMesh, dart: int, vertex: int) -> None:
    put(mesh, dart, ORIGIN, vertex)
    put(mesh, dart, ANGLE, 4)
    link(mesh, dart, dart)
    put(mesh, vertex, SOME_DART, dart)
    put(mesh, mesh.cell[dart, HALF], LEAVING, dart)


@helper
def split(mesh: ShapedMesh, dart: int, passed: int) -> int:
    """Put a node of degree 2 on a piece, after so many of its left turns.

    Gives the dart that goes on from there. Its twin takes the old place of the dart's twin.
    """
    cell = mesh.cell
    direction, rest = (cell[dart, DIRECTION] + passed) & 3, cell[dart, BENDS] - passed
    further = new_piece(
        mesh, cell[dart, HALF], direction, rest, cell[dart, REGION], cell[dart ^ 1, REGION]
    )
    _replace(mesh, dart ^ 1, further ^ 1)
    bend(mesh, dart, -rest)
    put(mesh, dart ^ 1, DIRECTION, direction ^ 2)
    for one, other in (dart ^ 1, further), (further, dart ^ 1):
        put(mesh, one, ORIGIN, CROSSING)
        put(mesh, one, ANGLE, 2)
        link(mesh, one, other)
    return further


@helper
def remove_edge(mesh: ShapedMesh, edge: int) -> None:
    dart = mesh.cell[2 * edge, LEAVING]
    _detach(mesh, dart)
    while onward(mesh.cell, dart) != NONE:
        dart = _uncross(mesh, dart)
    _detach(mesh, dart ^ 1)
    _free(mesh, dart)


@helper
def shorten(mesh: ShapedMesh, half: int, other: int) -> None:
    """Draw a leaf back along its edge, until only the farthest crossing with another is left."""
    cell = mesh.cell
    first = cell[half, LEAVING]
    vertex, dart, passed, needless = cell[first, ORIGIN], onward(cell, first), 0, 0
    while dart != NONE:
        if cell[cell[dart, NEXT], HALF] >> 1 == other:
            needless = passed
        dart, passed = onward(cell, dart), passed + 1
    for _ in range(needless):
        first = _uncross(mesh, first)
    attach_alone(mesh, first, vertex)
    put(mesh, first, DIRECTION, cell[first ^ 1, DIRECTION] ^ 2)
    bend(mesh, first, -cell[first, BENDS])


@helper
def _uncross(mesh: ShapedMesh, dart: int) -> int:
    """Free a loose dart's piece, and the crossing at its end. Gives the next dart, now loose."""
    cell, further = mesh.cell, onward(mesh.cell, dart)
    kept, lost = cell[further, NEXT], cell[further, PREVIOUS]
    bend(mesh, kept ^ 1, cell[lost, BENDS])
    put(mesh, kept, DIRECTION, cell[lost ^ 1, DIRECTION])
    _replace(mesh, lost ^ 1, kept)
    _free(mesh, lost)
    _free(mesh, dart)
    return further


@helper
def holds_together(mesh: ShapedMesh, notes: Notes, edge: int, loose: int) -> bool:
    """Whether taking an edge out would cut anything off, other than the `loose` vertex.

    It would if one of its pieces had the same face on both sides, once those before it were gone.
    """
    cell, note, stamp = mesh.cell, notes.dart, fresh_stamp(mesh)
    dart = cell[2 * edge, LEAVING]
    while dart != NONE:
        left, right = face_of(mesh, notes, stamp, dart), face_of(mesh, notes, stamp, dart ^ 1)
        while note[left, SCORE]:  # One more than the face that it was merged into.
            left = note[left, SCORE] - 1
        while note[right, SCORE]:
            right = note[right, SCORE] - 1
        if left != right:
            note[left, SCORE] = right + 1
        elif not (_only_dart(mesh, dart, loose) or _only_dart(mesh, dart ^ 1, loose)):
            return True
        dart = onward(cell, dart)
    return False


@helper
def _only_dart(mesh: ShapedMesh, dart: int, vertex: int) -> bool:
    return mesh.cell[dart, ORIGIN] == vertex and mesh.cell[dart, NEXT] == dart


@helper
def _replace(mesh: ShapedMesh, old: int, new: int) -> None:
    """Give one dart the place of another round its node."""
    cell = mesh.cell
    vertex, previous, following = cell[old, ORIGIN], cell[old, PREVIOUS], cell[old, NEXT]
    put(mesh, new, ORIGIN, vertex)
    put(mesh, new, ANGLE, cell[old, ANGLE])
    link(mesh, new if previous == old else previous, new)
    link(mesh, new, new if following == old else following)
    if vertex != CROSSING:
        put(mesh, vertex, SOME_DART, new)
        put(mesh, cell[new, HALF], LEAVING, new)


@helper
def _detach(mesh: ShapedMesh, dart: int) -> None:
    cell = mesh.cell
    following = cell[dart, NEXT]
    put(mesh, following, ANGLE, cell[following, ANGLE] + cell[dart, ANGLE])
    link(mesh, cell[dart, PREVIOUS], following)
    put(mesh, cell[dart, ORIGIN], SOME_DART, NONE if following == dart else following)
    put(mesh, cell[dart, HALF], LEAVING, NONE)


@helper
def _free(mesh: ShapedMesh, dart: int) -> None:
    even = dart & ~1
    put(mesh, even, HALF, NONE)
    put(mesh, even + 1, HALF, NONE)
    put(mesh, even, NEXT, mesh.cell[FREE, TALLY])
    put(mesh, FREE, TALLY, even)
