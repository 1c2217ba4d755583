"""A picture as plain shapes and text: what every back end writes, each in its own language.

Lengths are in points, with y up. Layers hold arrays, so that a million boxes are not a million
objects.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rectvis.model.label import Align, Font, Run
from rectvis.model.paint import Dash
from rectvis.model.result import Result
from rectvis.render.paths import Paths
from rectvis.support.arrays import Flags, Floats, Ints, ints, owners, starts_of
from rectvis.support.curves import Box
from rectvis.text.fonts import BASELINE, LINE_HEIGHT

LARGEST_PAGE = 14_400
"""Points on a side that PDF allows. TeX allows little more."""
MOST_PIXELS = 40_000_000
LONGEST_SIDE = 16_000
"""A PNG shrinks to keep to these two."""

SHAPE_LAYERS = (
    "backdrop",
    "clusters",
    "edges",
    "arrowheads",
    "vertices",
    "details",
    "label_cells",
    "marks",
)
TEXT_LAYERS = "cluster_labels", "vertex_labels", "edge_labels", "title", "caption"


class Look(NamedTuple):
    """How an item and its label are painted. Colours are `#rrggbb[aa]`."""

    stroke: str | None = None
    fill: str | None = None
    line_width: float = 1.0
    dash: Dash | None = None
    radius: float = 0.0  #: of a box's corners; a dot is a box that is all corner
    text_colour: str = "#000000"
    font_size: float = 0.0
    align: Align = "centre"
    font: Font = "sans"
    bold: bool = False
    italic: bool = False
    link: str | None = None  #: known to be safe
    link_target: str | None = None
    tooltip: str | None = None

    @property
    def dashes(self) -> tuple[float, ...]:
        """The lengths of a dash and a gap, or nothing."""
        pattern = {"dashed": (4.0, 2.5), "dotted": (1.0, 2.0), None: ()}[self.dash]
        return tuple(length * max(self.line_width, 1) for length in pattern)

    def run(self, text: str) -> Run:
        colour, size = self.text_colour, self.font_size
        return Run(text, self.bold, self.italic, colour=colour, size=size, font=self.font)


class Looks(NamedTuple):
    """The looks of many items, which mostly share a few."""

    table: list[Look]
    place: Ints  #: by item: where its look is in `table`

    @classmethod
    def same(cls, look: Look, count: int) -> Looks:
        return cls([look], np.zeros(count, np.int32))

    def of(self, item: int) -> Look:
        return self.table[self.place[item]]

    def take(self, items: Ints) -> Looks:
        return Looks(self.table, self.place[items])

    def plus(self, other: Looks) -> Looks:
        return Looks(self.table + other.table, np.append(self.place, other.place + len(self.table)))

    def changed(self, change: Callable[[Look], Look], where: Flags | None = None) -> Looks:
        if where is None:
            return Looks(list(map(change, self.table)), self.place)
        if not where.any():
            return self
        used, rank = np.unique(self.place[where], return_inverse=True)
        place = self.place.copy()
        place[where] = len(self.table) + rank
        return Looks(self.table + [change(self.table[look]) for look in used], place)

    def used(self) -> list[int]:
        """The places in `table` of the looks that items have, the commonest first."""
        counts = np.bincount(self.place).tolist()
        return sorted((look for look, n in enumerate(counts) if n), key=lambda look: -counts[look])


class Shapes(NamedTuple):
    """A layer of lines and outlines, the first lowest.

    An outline of two points is a box: lower left, upper right.
    """

    paths: Paths
    closed: Flags  #: by path
    controls: Flags  #: by point: whether it is one of the two that steer a cubic Bézier curve
    looks: Looks  #: by path
    items: Ints  #: by path: the vertex, edge or cluster that it belongs to

    @classmethod
    def straight(cls, paths: Paths, closed: bool, looks: Looks, items: Ints) -> Shapes:
        controls = np.zeros(len(paths.points), bool)
        return cls(paths, np.full(len(items), closed), controls, looks, items)

    @property
    def is_box(self) -> Flags:
        return self.closed & (self.paths.lengths() == 2)

    def plus(self, other: Shapes) -> Shapes:
        if not len(self.items) or not len(other.items):
            return self if len(self.items) else other
        return Shapes(
            self.paths.plus(other.paths), np.append(self.closed, other.closed),
            np.append(self.controls, other.controls), self.looks.plus(other.looks),
            np.append(self.items, other.items),
        )  # fmt: skip

    def each(self) -> Iterator[tuple[Floats, list[bool], bool, int]]:
        """By path: its points, which are controls, whether it is closed, and its look's place."""
        start, controls = self.paths.start.tolist(), self.controls.tolist()
        rows = start, start[1:], self.closed.tolist(), self.looks.place.tolist()
        for first, end, closed, look in zip(*rows, strict=False):
            yield self.paths.points[first:end], controls[first:end], closed, look


class Texts(NamedTuple):
    """A layer of text."""

    strings: list[str]
    anchors: Floats  #: by string: half way up it, and at its left, centre or right as it is aligned
    looks: Looks  #: by string
    items: Ints  #: by string: the vertex, edge or cluster that it names
    #: By string, for a line that is not all as its look says. Each has a colour, size and font.
    runs: Mapping[int, tuple[Run, ...]] = {}

    def plus(self, other: Texts) -> Texts:
        if not self.strings or not other.strings:
            return self if self.strings else other
        runs = {**self.runs, **{row + len(self.strings): one for row, one in other.runs.items()}}
        return Texts(
            self.strings + other.strings, np.vstack([self.anchors, other.anchors]),
            self.looks.plus(other.looks), np.append(self.items, other.items), runs,
        )  # fmt: skip

    def runs_of(self, row: int) -> tuple[Run, ...]:
        return self.runs.get(row) or (self.looks.of(row).run(self.strings[row]),)

    def lines(self) -> Texts:
        """The same with one line to a string, anchored on its baseline."""
        font_sizes = np.array([look.font_size for look in self.looks.table])[self.looks.place]
        anchors = self.anchors.copy()
        anchors[:, 1] -= BASELINE * font_sizes
        joined = "\n".join(self.strings)
        if joined.count("\n") < max(len(self.strings), 1):
            return self._replace(anchors=anchors)
        counts = ints([string.count("\n") + 1 for string in self.strings])
        start = starts_of(counts)
        whole = owners(start)
        above_middle = (counts[whole] - 1) / 2 - (np.arange(len(whole)) - start[whole])
        anchors = anchors[whole]
        anchors[:, 1] += above_middle * LINE_HEIGHT * font_sizes[whole]
        runs = {int(start[row]): runs for row, runs in self.runs.items()}
        return Texts(joined.split("\n"), anchors, self.looks.take(whole), self.items[whole], runs)


NO_SHAPES = Shapes.straight(Paths.of(np.zeros((0, 2, 2))), False, Looks([], ints([])), ints([]))
NO_TEXTS = Texts([], np.zeros((0, 2)), Looks([], ints([])), ints([]))


class Wires(NamedTuple):
    """The edges that have a route, in order, whether or not they are painted."""

    edges: Ints
    lines: Paths  #: they stop where their arrowheads begin
    tips: Floats  #: the two ends of each, arrowheads included
    looks: Looks


class Plan(NamedTuple):
    """Where things are, for the formats that hold a graph and leave the painting to another."""

    shift: complex  #: what must be added to its points to put them on the page
    cores: Floats  #: by vertex: the corners of a box round its figure, or inside its polygon
    outlines: Paths  #: by vertex; two points stand for a box
    vertex_looks: Looks
    wires: Wires
    cluster_boxes: list[Box]
    cluster_looks: list[Look]
    #: Where the labels stand that are not inside a vertex, by kind (see `lettering`) and owner.
    spots: Mapping[tuple[int, int], Box]


class Scene(NamedTuple):
    """All of a picture, which lies between (0, 0) and `size`."""

    result: Result
    size: tuple[float, float]
    background: str
    description: str  #: the caption, whether or not it is drawn

    backdrop: Shapes  #: a background of several colours, and the cells of the title
    clusters: Shapes
    edges: Shapes
    arrowheads: Shapes
    vertices: Shapes  #: the outermost outline of each that is visible
    details: Shapes  #: what else belongs to vertices: inner outlines, ornaments, cells and rules
    label_cells: Shapes  #: the cells and rules of the labels of edges
    marks: Shapes  #: rings round the crossings of a witness
    cluster_labels: Texts
    vertex_labels: Texts
    edge_labels: Texts
    title: Texts
    caption: Texts
    plan: Plan

    zoom: float = 1.0  #: by which SVG, PNG and PDF enlarge it
    dpi: float = 144.0  #: of a PNG

    @property
    def pixels(self) -> tuple[int, int]:
        """The width and height of its PNG."""
        width, height = self.size
        most = min(math.sqrt(MOST_PIXELS / width / height), LONGEST_SIDE / max(self.size))
        scale = min(self.zoom * self.dpi / 72, most)
        return max(round(width * scale), 1), max(round(height * scale), 1)

    def fitted(self, width: float, height: float, enlarge: bool = False) -> Scene:
        """Zoomed so that it takes no more than these points, and with `enlarge` no less."""
        zoom = min(width / self.size[0], height / self.size[1])
        return self._replace(zoom=zoom if enlarge else min(zoom, 1.0))

    def shapes(self) -> dict[str, Shapes]:
        """The layers that are not empty, from the bottom up. Text lies above them all."""
        return {name: layer for name in SHAPE_LAYERS if len((layer := getattr(self, name)).items)}

    def texts(self) -> dict[str, Texts]:
        return {name: layer for name in TEXT_LAYERS if (layer := getattr(self, name)).strings}
