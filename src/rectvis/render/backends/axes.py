"""Matplotlib: a scene on the user's axes, and PNG and PDF from a figure of our own."""

from __future__ import annotations

import io
import logging
from collections.abc import Iterator
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text

from rectvis.render.backends.glyphs import SIZE_FACTOR, origins, rules_of, typeface_for
from rectvis.render.colours import PAPER
from rectvis.render.paths import rounded_corners
from rectvis.render.scene import LARGEST_PAGE, Look, Scene, Shapes
from rectvis.support.arrays import Floats
from rectvis.text.escaping import ALIGN_WORDS
from rectvis.text.lines import set_size

_LEAST_FONT_SIZE = 1.0  # Matplotlib sets no smaller text.
_LEAST_PIXELS_OF_TEXT = 4.0
_BATCH = 2_000  # Agg gives up on a single path that covers too many pixels.

log = logging.getLogger("rectvis")


def write_png(scene: Scene) -> bytes:
    return _saved(scene, scene.pixels, _LEAST_PIXELS_OF_TEXT, "png", {"Software": None})


def write_pdf(scene: Scene) -> bytes:
    scale = min(scene.zoom, LARGEST_PAGE / max(scene.size))
    width, height = (max(round(side * scale), 1) for side in scene.size)
    unstamped = dict.fromkeys(["Creator", "Producer", "CreationDate"])
    return _saved(scene, (width, height), _LEAST_FONT_SIZE, "pdf", unstamped)


def plot_scene(scene: Scene, ax: Axes | None) -> Axes:
    """Data coordinates are the scene's. Text and lines grow and shrink with the boxes."""
    if ax is None:
        from matplotlib import pyplot

        inches = np.array(scene.size) / max(72, max(scene.size) / 12)
        ax = pyplot.figure(figsize=tuple(np.maximum(inches, 0.5))).add_axes((0, 0, 1, 1))
    if scene.background != PAPER:
        ax.add_artist(Rectangle((0, 0), *scene.size, color=scene.background, linewidth=0))
    for shapes in scene.shapes().values():
        ax.add_collection(_ScaledPaths(shapes), autolim=False)
    _add_texts(ax, scene)
    ax.set(xlim=(0, scene.size[0]), ylim=(0, scene.size[1]), aspect="equal")
    ax.set_axis_off()
    return ax


def _saved(
    scene: Scene, size: tuple[int, int], least_text: float, format: str, metadata: Any
) -> bytes:
    scene = _without_text_below(scene, least_text * max(scene.size) / max(size), format)
    file = io.BytesIO()
    # The user's own settings must not change the bytes.
    with matplotlib.style.context(["default", {"text.hinting": "none"}]):
        # A hair more, since Matplotlib rounds a size in pixels down. Doxygen needs a PDF's whole.
        width, height = ((side + 1e-6 * (format == "png")) / 72 for side in size)
        figure = Figure((width, height), dpi=72, facecolor=scene.background)
        ax = plot_scene(scene._replace(background=PAPER), figure.add_axes((0, 0, 1, 1)))
        ax.set_aspect("auto")
        # Publishers frown on Type 3, but Matplotlib embeds only TrueType soundly as Type 42.
        families = {family for text in ax.texts for family in text.get_fontfamily()}
        matplotlib.rcParams["pdf.fonttype"] = 42 if all("DejaVu" in f for f in families) else 3
        figure.savefig(file, format=format, metadata=metadata)
    return file.getvalue()


def _without_text_below(scene: Scene, font_size: float, format: str) -> Scene:
    """Setting a million labels as specks would take many minutes."""
    tiny = {
        name: texts._replace(strings=[])
        for name, texts in scene.texts().items()
        if SIZE_FACTOR * texts.looks.table[texts.looks.used()[0]].font_size < font_size
    }
    if tiny:
        log.warning(
            f"Left the labels out of the {format.upper()}: shrunk to fit, they are too small to "
            "read. SVG and HTML have no limit on size."
        )
    return scene._replace(**tiny)  # type: ignore[arg-type]


def _batches(shapes: Shapes) -> Iterator[tuple[Path, Look]]:
    """One path for shapes that follow each other and are alike."""
    place, is_box, start = shapes.looks.place, shapes.is_box, shapes.paths.start
    kind = 4 * place + 2 * is_box + shapes.closed
    firsts = np.flatnonzero((np.diff(kind, prepend=-1) != 0) | (np.arange(len(kind)) % _BATCH == 0))
    for first, end in zip(firsts.tolist(), [*firsts[1:].tolist(), len(kind)], strict=True):
        look, run = shapes.looks.of(first), slice(start[first], start[end])
        points, begins = shapes.paths.points[run], start[first : end + 1] - start[first]
        if is_box[first]:
            yield _boxes(points.reshape(-1, 2, 2), look.radius), look
            continue
        controls = shapes.controls[run]
        codes = np.where(controls | np.roll(controls, 1), Path.CURVE4, Path.LINETO)
        codes[begins[:-1]] = Path.MOVETO
        if shapes.closed[first]:
            points = np.insert(points, begins[1:], points[begins[:-1]], axis=0)
            codes = np.insert(codes, begins[1:], Path.CLOSEPOLY)
        yield Path(points, codes), look


def _boxes(boxes: Floats, radius: float) -> Path:
    corners = rounded_corners(boxes, radius)
    if radius:
        return _closed(corners.reshape(-1, 16, 2), [Path.LINETO, *[Path.CURVE4] * 3])
    return _closed(corners[:, :, 0], [Path.LINETO])


def _closed(rings: Floats, repeating_codes: list[Any]) -> Path:
    codes = np.resize(repeating_codes, rings.shape[1] + 1)
    codes[0], codes[-1] = Path.MOVETO, Path.CLOSEPOLY
    points = np.concatenate([rings, rings[:, :1]], axis=1)
    return Path(points.reshape(-1, 2), np.tile(codes, len(rings)))


def _add_texts(ax: Axes, scene: Scene) -> None:
    layers = [texts.lines() for texts in scene.texts().values()]
    typeface = typeface_for(line for layer in layers for line in layer.strings)
    for lines in layers:
        for row, anchor in enumerate(lines.anchors):
            look = lines.looks.of(row)
            # A line in one run is aligned by its true width, whichever fonts it takes.
            whole = row not in lines.runs
            for run, origin in origins(lines.runs_of(row), "left" if whole else look.align):
                x, y = anchor + origin
                text = _ScaledText(
                    x, y, typeface.showable(run.text), color=run.colour, url=look.link,
                    horizontalalignment=ALIGN_WORDS[look.align if whole else "left"],
                    fontproperties=typeface.font(run), parse_math=False, usetex=False,
                    clip_on=True, in_layout=False,
                )  # fmt: skip
                text.data_size = SIZE_FACTOR * set_size(run)
                ax.add_artist(text)
                for rule in rules_of(run):
                    corners = rule + anchor + origin
                    ax.add_artist(Polygon(corners, color=run.colour, linewidth=0, zorder=3))


def _points_per_unit(artist: Artist, renderer: RendererBase) -> float:
    (left, _), (right, _) = artist.get_transform().transform([(0, 0), (1, 0)])
    return abs(right - left) / np.asarray(renderer.points_to_pixels(1.0)).item()


class _ScaledPaths(PathCollection):
    """Its line widths are in data units."""

    def __init__(self, shapes: Shapes) -> None:
        paths, looks = zip(*_batches(shapes), strict=True)
        dashes = [tuple(length / look.line_width for length in look.dashes) for look in looks]
        self.data_widths = np.array([look.line_width for look in looks])
        super().__init__(
            paths, facecolors=[look.fill or "none" for look in looks],
            edgecolors=[look.stroke or "none" for look in looks], linewidths=self.data_widths,
            linestyles=[(0, pattern or None) for pattern in dashes], joinstyle="miter",
            capstyle="butt", snap=False,
        )  # fmt: skip

    def draw(self, renderer: RendererBase) -> None:
        widths = np.maximum(self.data_widths * _points_per_unit(self, renderer), 0.1)
        self.set_linewidth(widths.tolist())
        super().draw(renderer)


class _ScaledText(Text):
    """Its font size is in data units."""

    data_size: float

    def draw(self, renderer: RendererBase) -> None:
        size = self.data_size * _points_per_unit(self, renderer)
        self.set_fontsize(max(size, _LEAST_FONT_SIZE))
        super().draw(renderer)
