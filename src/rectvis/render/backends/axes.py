"""Matplotlib: a scene on the user's axes, and PNG and PDF from a figure of our own."""

from __future__ import annotations

import io
import logging
import math
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from rectvis.render.backends.glyphs import SIZE_FACTOR, typeface_for
from rectvis.render.looks import PAPER
from rectvis.render.paths import Paths, rounded_corners
from rectvis.render.scene import LARGEST_PAGE, Look, Scene, Shapes
from rectvis.support.arrays import Floats, grouped

PNG_SCALE = 2.0
"""Pixels to a point, unless the picture would then be larger than the next two limits."""
MOST_PIXELS = 40_000_000
LONGEST_SIDE = 16_000

_LEAST_FONT_SIZE = 1.0  # Matplotlib sets no smaller text.
_LEAST_PIXELS_OF_TEXT = 4.0
_BATCH = 2_000  # Agg gives up on a single path that covers too many pixels.

log = logging.getLogger("rectvis")


def write_png(scene: Scene) -> bytes:
    width, height = scene.size
    scale = min(PNG_SCALE, math.sqrt(MOST_PIXELS / width / height), LONGEST_SIDE / max(scene.size))
    return _saved(scene, scale, _LEAST_PIXELS_OF_TEXT, "png", {"Software": None})


def write_pdf(scene: Scene) -> bytes:
    scale = min(1.0, LARGEST_PAGE / max(scene.size))
    unstamped = dict.fromkeys(["Creator", "Producer", "CreationDate"])
    return _saved(scene, scale, _LEAST_FONT_SIZE, "pdf", unstamped)


def plot_scene(scene: Scene, ax: Axes | None) -> Axes:
    """Data coordinates are the scene's. Text and lines grow and shrink with the boxes."""
    if ax is None:
        from matplotlib import pyplot

        inches = np.array(scene.size) / max(72, max(scene.size) / 12)
        ax = pyplot.figure(figsize=tuple(np.maximum(inches, 0.5))).add_axes((0, 0, 1, 1))
    for shapes in scene.shapes().values():
        _add_shapes(ax, shapes)
    _add_texts(ax, scene)
    ax.set(xlim=(0, scene.size[0]), ylim=(0, scene.size[1]), aspect="equal")
    ax.set_axis_off()
    return ax


def _saved(scene: Scene, scale: float, least_text: float, format: str, metadata: Any) -> bytes:
    scene = _without_text_below(scene, least_text / scale, format)
    file = io.BytesIO()
    # The user's own settings must not change the bytes.
    with matplotlib.style.context(["default", {"text.hinting": "none"}]):
        width, height = (max(1, round(side * scale)) / 72 for side in scene.size)
        figure = Figure((width, height), dpi=72, facecolor=PAPER)
        texts = plot_scene(scene, figure.add_axes((0, 0, 1, 1))).texts
        # Publishers frown on Type 3, but Matplotlib embeds only TrueType soundly as Type 42.
        more_fonts = texts and len(texts[0].get_fontfamily()) > 1
        matplotlib.rcParams["pdf.fonttype"] = 3 if more_fonts else 42
        figure.savefig(file, format=format, metadata=metadata)
    return file.getvalue()


def _without_text_below(scene: Scene, font_size: float, format: str) -> Scene:
    """Setting a million labels as specks would take many minutes."""
    tiny = {
        name: texts._replace(strings=[])
        for name, texts in scene.texts().items()
        if SIZE_FACTOR * texts.looks.table[texts.looks.commonest()].font_size < font_size
    }
    if tiny:
        log.warning(
            f"Left the labels out of the {format.upper()}: shrunk to fit, they are too small to "
            "read. SVG and HTML have no limit on size."
        )
    return scene._replace(**tiny)  # type: ignore[arg-type]


def _add_shapes(ax: Axes, shapes: Shapes) -> None:
    """One patch for many shapes that look the same."""
    start, order = grouped(shapes.looks.place)
    for place in np.flatnonzero(np.diff(start)):
        look, alike = shapes.looks.table[place], order[start[place] : start[place + 1]]
        for first in range(0, len(alike), _BATCH):
            paths = shapes.paths.take(alike[first : first + _BATCH])
            path = _outlines(paths, look.radius) if shapes.closed else _lines(paths)
            ax.add_artist(_ScaledPatch(path, look))


def _lines(paths: Paths) -> Path:
    codes = np.full(len(paths.points), Path.LINETO)
    codes[paths.start[:-1]] = Path.MOVETO
    return Path(paths.points, codes)


def _outlines(paths: Paths, radius: float) -> Path:
    is_box = np.diff(paths.start) == 2
    polygons = (paths.path(polygon) for polygon in np.flatnonzero(~is_box).tolist())
    corners = rounded_corners(paths.ends()[is_box], radius)
    if radius:
        boxes = _closed(corners.reshape(-1, 16, 2), [Path.LINETO, *[Path.CURVE4] * 3])
    else:
        boxes = _closed(corners[:, :, 0], [Path.LINETO])
    return Path.make_compound_path(boxes, *(_closed(one[None], [Path.LINETO]) for one in polygons))


def _closed(rings: Floats, repeating_codes: list[Any]) -> Path:
    codes = np.resize(repeating_codes, rings.shape[1] + 1)
    codes[0], codes[-1] = Path.MOVETO, Path.CLOSEPOLY
    points = np.concatenate([rings, rings[:, :1]], axis=1)
    return Path(points.reshape(-1, 2), np.tile(codes, len(rings)))


def _add_texts(ax: Axes, scene: Scene) -> None:
    layers = [texts.lines() for texts in scene.texts().values()]
    typeface = typeface_for(line for layer in layers for line in layer.strings)
    font = typeface.font()
    for lines in layers:
        for row, line in enumerate(lines.strings):
            look, (x, y) = lines.looks.of(row), lines.anchors[row]
            text = _ScaledText(
                x, y, typeface.showable(line), color=look.text_colour,
                horizontalalignment=look.align, fontproperties=font, url=look.link,
                parse_math=False, usetex=False, clip_on=True, in_layout=False,
            )  # fmt: skip
            text.data_size = SIZE_FACTOR * look.font_size
            ax.add_artist(text)


def _points_per_unit(artist: Artist, renderer: RendererBase) -> float:
    (left, _), (right, _) = artist.get_transform().transform([(0, 0), (1, 0)])
    return abs(right - left) / np.asarray(renderer.points_to_pixels(1.0)).item()


class _ScaledPatch(PathPatch):
    """Its line width is in data units."""

    def __init__(self, path: Path, look: Look) -> None:
        dashes = tuple(length / look.line_width for length in look.dashes)
        super().__init__(
            path, facecolor=look.fill or "none", edgecolor=look.stroke or "none", snap=False,
            linestyle=(0, dashes) if dashes else "solid", joinstyle="miter", capstyle="butt",
        )  # fmt: skip
        self.data_width = look.line_width

    def draw(self, renderer: RendererBase) -> None:
        self.set_linewidth(max(self.data_width * _points_per_unit(self, renderer), 0.1))
        super().draw(renderer)


class _ScaledText(Text):
    """Its font size is in data units."""

    data_size: float

    def draw(self, renderer: RendererBase) -> None:
        size = self.data_size * _points_per_unit(self, renderer)
        self.set_fontsize(max(size, _LEAST_FONT_SIZE))
        super().draw(renderer)
