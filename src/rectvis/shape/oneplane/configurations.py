"""Find a B-, W- or T-configuration in linear time."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.model.embedding import Embedding, twin
from rectvis.model.witness import Kind
from rectvis.shape.oneplane.sides import Sides
from rectvis.shape.oneplane.triangles import heavy_triangles
from rectvis.support.arrays import Ints
from rectvis.support.kernel import kernel


class Configuration(NamedTuple):
    """A closed curve of sides, with the other ends of all their crossing edges inside it.

    The kind is "overload" for a lone side whose two edges have a common end. That is an obstacle
    with the other ends outside too.
    """

    kind: Kind
    sides: list[int]
    closing: list[int]  #: the edge that closes the curve of a B; else empty
    outer: int  #: a dart of the curve that has the outside on its left


def configuration_among(embedding: Embedding, sides: Sides) -> Configuration | None:
    """The sides of a curve have its inside on their left just if their areas add up to over 0."""

    def curve(kind: Kind, darts: list[int], *closing: int) -> Configuration:
        chosen = sides.widest[darts].tolist()
        inside_left = kind != "overload" or sides.area[darts[0]] > 0
        return Configuration(
            kind, chosen, [*closing], twin(chosen[0]) if inside_left else chosen[0]
        )

    if not embedding.crossing_count:
        return None
    loop, b, w = _short_curves(*sides)
    if loop >= 0:
        return curve("overload", [loop])
    if b >= 0:
        return curve("B", [b], int(sides.edge[b // 2]))
    if w >= 0:
        return curve("W", [w, twin(w)])
    triangles = heavy_triangles(embedding.vertex_count, sides.origin, sides.area, 0)
    return curve("T", triangles[0].tolist()) if len(triangles) else None


@kernel
def _short_curves(
    origin: Ints, widest: Ints, area: Ints, edge: Ints, edge_area: Ints
) -> tuple[int, int, int]:
    """A dart of a link that is a loop, one that is in a B and one that is in a W; -1 for none."""
    loop = b = w = -1
    for dart in range(len(origin)):
        if widest[dart] >= 0:
            way_back = edge_area[dart // 2] if dart % 2 else -edge_area[dart // 2]
            if origin[dart] == origin[twin(dart)]:
                loop = dart
            elif edge[dart // 2] >= 0 and area[dart] + way_back > 0:
                b = dart
            elif area[dart] + area[twin(dart)] > 0:
                w = dart
    return loop, b, w
