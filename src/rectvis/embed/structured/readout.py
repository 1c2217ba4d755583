"""From a finished mesh to an embedding, a shape, and what later shapes must keep of it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.structured import tuning
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.anneal import trim
from rectvis.embed.structured.mesh.tables import (
    BORDER,
    DRAWN,
    HINT,
    NONE,
    ROW,
    Notes,
    Rules,
    ShapedMesh,
)
from rectvis.embed.structured.rules import Pricing
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_of_dart, label_faces
from rectvis.model.shape import Shape
from rectvis.shape.constraints import ANY, Constraints, allowed_directions
from rectvis.support.arrays import Ints, LongTable, ints, inverse, longs, starts_of
from rectvis.support.kernel import kernel

Annealing = tuple[Rules, ShapedMesh, Notes]


class Framework(NamedTuple):
    """A scaffold in the plane."""

    embedding: Embedding  #: of all its vertices, and of `edges`
    shape: Shape
    constraints: Constraints
    edges: Ints  #: those of the scaffold that are left, ascending
    lines: list[list[int]]  #: by row: the edges of the embedding that run through it
    sense: list[int]  #: as in `Layering`
    ordered: dict[int, list[int]]  #: as in `Pricing`
    crossings: int  #: of drawn edges with each other
    bends: int  #: of drawn edges, less the two of each loop


def framework_of(
    scaffold: Scaffold, pricing: Pricing, attempt: Annealing, hosts: list[tuple[int, int]]
) -> Framework:
    """`hosts` has a vertex of each component that lies in a cluster, and that cluster."""
    rules, mesh, notes = attempt
    lines = _row_lines(scaffold, rules, mesh)
    needless = [edge for edge, kind in enumerate(scaffold.kind) if kind == HINT]
    needless += [line for own in scaffold.lines for line in own if lines[line] != line]
    stops = [(half, scaffold.first_border + at) for half, at in sorted(scaffold.stops.items())]
    trim(mesh, notes, longs(stops).reshape(-1, 2), longs(needless))

    edges = ints(np.flatnonzero(mesh.cell[: 2 * len(scaffold.ends) : 2, tables.LEAVING] != NONE))
    place = inverse(edges, len(scaffold.ends))
    embedding, shape = _embedded(scaffold, mesh, edges, place, hosts)
    kept = [[int(place[lines[line]]) for line in own] for own in scaffold.lines]
    constraints = constraints_of(rules, embedding, shape, edges, kept)
    counts = faults(scaffold, edges, embedding, shape)
    return Framework(
        embedding, shape, constraints, edges, kept, pricing.sense, pricing.ordered, *counts
    )


def faults(scaffold: Scaffold, edges: Ints, embedding: Embedding, shape: Shape) -> tuple[int, int]:
    """`Framework.crossings` and `Framework.bends`."""
    is_drawn = (ints(scaffold.kind)[edges] == DRAWN)[edge_of_dart(embedding)]
    darts = np.bincount(embedding.origin[is_drawn], minlength=embedding.node_count)
    loops = sum(
        a == b and kind == DRAWN for (a, b), kind in zip(scaffold.ends, scaffold.kind, strict=True)
    )
    bends = int(np.abs(shape.bends[is_drawn[::2]]).sum())
    return int((darts[embedding.vertex_count :] == 4).sum()), bends - 2 * loops


def _row_lines(scaffold: Scaffold, rules: Rules, mesh: ShapedMesh) -> dict[int, int]:
    """By line of a row: itself, or a straight edge beside it that can take its place."""
    lines = {line: line for own in scaffold.lines for line in own}
    ends = rules.half[:, tables.VERTEX].reshape(-1, 2).tolist() if lines else []
    between = {frozenset(ends[line]): line for line in lines}
    for edge in range(scaffold.first_border if lines else 0):
        line = between.get(frozenset(ends[edge]))
        if line is not None and scaffold.kind[edge] == DRAWN:
            own, other = (mesh.cell[_darts_of(mesh.cell, ints([e]))[0]] for e in (edge, line))
            directions = np.append(own[:, tables.DIRECTION], other[0, tables.DIRECTION])
            if not own[:, tables.BENDS].any() and not np.ptp(directions & 1):
                lines[line] = edge
    return lines


@kernel
def _darts_of(cell: LongTable, edges: Ints) -> tuple[Ints, Ints]:
    """The darts of these edges in the order of `Embedding`, and by edge its number of pieces."""
    darts, pieces = (
        np.empty(cell[tables.USED, tables.TALLY], np.int32),
        np.zeros(len(edges), np.int32),
    )
    count = 0
    for at in range(len(edges)):
        dart = cell[2 * edges[at], tables.LEAVING]
        while dart != NONE:
            darts[count], darts[count + 1] = dart, dart ^ 1
            count, pieces[at] = count + 2, pieces[at] + 1
            dart = tables.onward(cell, dart)
    return darts[:count], pieces


def _embedded(
    scaffold: Scaffold, mesh: ShapedMesh, edges: Ints, place: Ints, hosts: list[tuple[int, int]]
) -> tuple[Embedding, Shape]:
    darts, pieces = _darts_of(mesh.cell, edges)
    rows, first_piece, vertices = ints(mesh.cell[darts]), starts_of(pieces), len(scaffold.home)
    following = inverse(darts, len(mesh.cell))[rows[:, tables.NEXT]]
    origin, angle = rows[:, tables.ORIGIN].copy(), rows[:, tables.ANGLE]
    crossed = np.flatnonzero(origin == tables.CROSSING)
    lowest = np.minimum(np.arange(len(following)), following)
    lowest = np.minimum(lowest, lowest[following[following]])[crossed]
    origin[crossed] = vertices + np.cumsum(np.bincount(lowest) > 0)[lowest] - 1

    face, dart_of_face = label_faces(following)
    outer = dart_of_face[np.bincount(face, rows[:, tables.BENDS] + 2 - angle) < 0]
    # Next to its corner, the face within a border is directly in its cluster.
    inside = [(v, 2 * first_piece[place[scaffold.first_border + c] + 1] - 1) for v, c in hosts]
    embedding = assemble(vertices, origin, following, 2 * first_piece[:-1], outer, inside)
    corners = ints(angle - (origin >= vertices))
    return embedding, Shape(corners, ints(rows[::2, tables.BENDS]), ints(rows[:, tables.DIRECTION]))


def constraints_of(
    rules: Rules,
    embedding: Embedding,
    shape: Shape,
    edges: Ints,
    lines: list[list[int]],
) -> Constraints:
    """What the shape has achieved stays: ports, rows, corners, and edges that point onwards."""
    kind, prices = rules.edge[edges, tables.KIND], rules.edge[edges, tables.PER_SEGMENT :]
    along = ints((prices < tuning.BACKWARD_PRICE) @ (1, 2, 4, 8))
    first, last = 2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1
    for line in (line for own in lines for line in own):
        along[line] = 1 << shape.direction[first[line]]
    used = np.zeros(len(edges), np.int32)
    for turns in range(4):
        turned = np.sign(shape.bends) * np.minimum(np.abs(shape.bends), turns)
        np.bitwise_or.at(
            used, edge_of_dart(embedding)[::2], 1 << (shape.direction[::2] + turned & 3)
        )
    along[used & ~along > 0] = ANY

    halves = rules.half[2 * edges[:, None] + (0, 1)]
    has_port = (halves[:, :, tables.CELL_TO :] != tables.FAR).any(axis=2)
    fixed = has_port | (rules.vertex[halves[:, :, tables.VERTEX], tables.IS_CORNER] > 0)
    fixed |= halves[:, :, tables.RANK] != NONE
    leaving = np.where(fixed, 1 << shape.direction[np.column_stack([first, last])], ANY)
    preference = np.interp(prices, *np.transpose(tuning.PREFERENCES))
    preference[(kind == ROW) | (kind == BORDER)] = 0
    return Constraints(
        allowed_directions(embedding, along, ints(leaving)), kind == BORDER, preference
    )
