"""Find a B-, W- or T-configuration in linear time."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.model.arrays import Ints
from rectvis.model.embedding import Embedding, twin
from rectvis.model.kernel import kernel
from rectvis.model.witness import Kind
from rectvis.shape.oneplane.sides import Sides
from rectvis.shape.oneplane.triangles import heavy_triangles


class Configuration(NamedTuple):
    """A closed curve of sides, with the other ends of all their crossing edges inside it.

    The kind is "overload" for a lone side whose two edges have a common end.
    """

    kind: Kind
    sides: list[int]  #: in their order round the curve
    closing: list[int]  #: the edge that closes the curve of a B; else empty


def configuration_among(embedding: Embedding, sides: Sides) -> Configuration | None:
    """The sides of a curve have its inside on their left just if their areas add up to over 0."""
    kinds: tuple[Kind, ...] = ("overload", "B", "W")
    for kind, dart in zip(kinds, _short_curves(*sides), strict=True):
        if dart >= 0:
            darts = [dart, twin(dart)] if kind == "W" else [dart]
            closing = [int(sides.edge[dart // 2])] if kind == "B" else []
            return Configuration(kind, sides.widest[darts].tolist(), closing)
    if embedding.crossing_count >= 3:
        for darts in heavy_triangles(embedding.vertex_count, sides.origin, sides.area, 0)[:1]:
            return Configuration("T", sides.widest[darts].tolist(), [])
    return None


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
