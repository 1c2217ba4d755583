"""An HTML image map of the links and tooltips in a scene, in the pixels of its PNG."""

from __future__ import annotations

from collections.abc import Iterator

from rectvis.render.markup import encoded
from rectvis.render.paths import as_complex
from rectvis.render.scene import Look, Scene, Shapes, Texts
from rectvis.support.curves import Box, Curve, offset, polyline, scaled
from rectvis.text.escaping import attributes
from rectvis.text.fonts import BASELINE, LINE_HEIGHT
from rectvis.text.lines import run_width

REACH = 3.0
"""Points on each side of an edge within which a click counts."""

Area = tuple[list[complex], Look]
"""Two points for a rectangle, and more for a polygon."""


def write_cmapx(scene: Scene, name: str = "rectvis") -> bytes:
    """A browser takes the first area that holds the pointer, so what lies on top comes first."""
    (width, height), (wide, high) = scene.size, scene.pixels
    lines = [f"<map{attributes({'id': name, 'name': name})}>"]
    for points, look in _areas(scene):
        if len(points) == 2:  # From the upper left.
            points = [
                complex(points[0].real, points[1].imag),
                complex(points[1].real, points[0].imag),
            ]
        pixels = (scaled(z - 1j * height, complex(wide / width, -high / height)) for z in points)
        settings = {
            "shape": "rect" if len(points) == 2 else "poly",
            "href": look.link,
            "target": look.link_target,
            "title": look.tooltip,
            "alt": "",
            "coords": ",".join(f"{round(z.real)},{round(z.imag)}" for z in pixels),
        }
        given = {key: value for key, value in settings.items() if value is not None}
        lines.append(f"<area{attributes(given)}/>")
    return encoded([*lines, "</map>"])


def _areas(scene: Scene) -> Iterator[Area]:
    yield from reversed(list(_outlines(scene.details)))
    yield from _outlines(scene.vertices)
    yield from reversed(list(_outlines(scene.label_cells)))
    for texts in scene.edge_labels, scene.title:
        yield from _lines_of_text(texts)
    yield from _strips(scene.edges)
    yield from _outlines(scene.arrowheads)
    yield from reversed(list(_outlines(scene.clusters)))
    yield from reversed(list(_outlines(scene.backdrop)))


def _outlines(shapes: Shapes) -> Iterator[Area]:
    for points, controls, closed, place in shapes.each():
        look = shapes.looks.table[place]
        if closed and (look.link or look.tooltip):
            yield Curve(as_complex(points).tolist(), controls).flattened(), look


def _strips(edges: Shapes) -> Iterator[Area]:
    for points, _, closed, place in edges.each():
        look, corners = edges.looks.table[place], as_complex(points).tolist()
        if look.link or look.tooltip:
            left, right = (offset(polyline(*corners), way * REACH).points for way in (1, -1))
            yield corners if closed else [*left, *reversed(right)], look


def _lines_of_text(texts: Texts) -> Iterator[Area]:
    lines = texts.lines()
    for row, anchor in enumerate(as_complex(lines.anchors).tolist()):
        look = lines.looks.of(row)
        if look.link or look.tooltip:
            size = complex(sum(map(run_width, lines.runs_of(row))), LINE_HEIGHT * look.font_size)
            middle = anchor + 1j * BASELINE * look.font_size
            yield list(Box(middle, middle).holding(size, look.align, "middle")), look
