"""Mark a witness: its part of the graph stands out, and the rest fades."""

from __future__ import annotations

import numpy as np

from rectvis.model.witness import Witness
from rectvis.render.colours import FAINT, INK, PAPER
from rectvis.render.paths import Paths, boxes_around
from rectvis.render.scene import NO_SHAPES, Look, Looks, Shapes
from rectvis.render.view import View
from rectvis.support.arrays import Flags, Floats, Ints, ints

MARK = "#d1242f"
_TINT = "#ffe3e0"
_FADED_TEXT = "#77818e"
_RING = 11.0


def marked_vertices(looks: Looks, witness: Witness, ends: Ints, is_dot: Flags) -> Looks:
    """Those on the closed curve of a B, W or T are filled more strongly than the other ends."""
    is_end = _flags(ends[witness.edges].ravel(), len(is_dot))
    on_curve = _flags(ints(witness.vertices), len(is_dot))
    looks = looks.changed(lambda look: _faded(look)._replace(fill=PAPER), ~is_end)
    looks = looks.changed(lambda look: _marked(look)._replace(fill=_TINT, line_width=1.5), is_end)
    looks = looks.changed(lambda look: look._replace(fill=MARK), on_curve)
    return looks.changed(lambda look: look._replace(text_colour=PAPER), on_curve & ~is_dot)


def marked_edges(looks: Looks, witness: Witness) -> Looks:
    chosen = _flags(witness.edges, len(looks.place))
    return looks.changed(_faded, ~chosen).changed(_marked, chosen)


def crossing_rings(view: View, witness: Witness | None) -> Shapes:
    """Rings round the crossings on the curve of a B, W or T, or all those of an overload."""
    if not (witness and witness.part):
        return NO_SHAPES
    centres = _crossings(view, witness)
    looks = Looks.same(Look(stroke=INK, line_width=1.2, radius=_RING / 2), len(centres))
    return Shapes.straight(Paths.of(boxes_around(centres, _RING)), True, looks, looks.place)


def _crossings(view: View, witness: Witness) -> Floats:
    import shapely

    shown = ints(np.flatnonzero(np.isin(view.edges, witness.edges)))
    lines, edges = view.routes.take(shown).in_shapely(), view.edges[shown]
    pairs = shapely.STRtree(lines).query(lines, "crosses").T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    if witness.crossings:
        wanted = {frozenset(pair) for pair in witness.crossings}
        pairs = pairs[[frozenset(pair) in wanted for pair in edges[pairs].tolist()]]
    return shapely.get_coordinates(shapely.intersection(*lines[pairs.T]))


def _flags(items: Ints, count: int) -> Flags:
    return np.bincount(items, minlength=count) > 0


def _faded(look: Look) -> Look:
    return look._replace(stroke=FAINT, text_colour=_FADED_TEXT, line_width=1.0)


def _marked(look: Look) -> Look:
    return look._replace(stroke=MARK, text_colour=INK, line_width=2.2)
