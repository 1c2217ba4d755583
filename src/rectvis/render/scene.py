"""A picture as plain shapes and text: what every back end writes, each in its own language.

Lengths are in points, with y up. Layers hold arrays, so that a million boxes are not a million
objects.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.render.paths import Paths
from rectvis.support.arrays import Flags, Floats, Ints, ints, owners, starts_of
from rectvis.text.fonts import LINE_HEIGHT

LARGEST_PAGE = 14_400
"""Points on a side that PDF allows. TeX allows little more."""

_BASELINE = 0.35  # Font sizes below the middle of its line, which centres capitals and digits.


class Look(NamedTuple):
    """How an item and its label are painted. Colours are `#rrggbb[aa]`."""

    stroke: str | None = None
    fill: str | None = None
    line_width: float = 1.0
    dash: Literal["dashed", "dotted"] | None = None
    radius: float = 0.0  #: of a box's corners; a dot is a box that is all corner
    text_colour: str = "#000000"
    font_size: float = 0.0
    align: Literal["left", "center"] = "center"
    link: str | None = None  #: known to be safe
    tooltip: str | None = None

    @property
    def dashes(self) -> tuple[float, ...]:
        """The lengths of a dash and a gap, or nothing."""
        pattern = {"dashed": (4.0, 2.5), "dotted": (1.0, 2.0), None: ()}[self.dash]
        return tuple(length * max(self.line_width, 1) for length in pattern)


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

    def changed(self, change: Callable[[Look], Look], where: Flags | None = None) -> Looks:
        if where is None:
            return Looks(list(map(change, self.table)), self.place)
        used, rank = np.unique(self.place[where], return_inverse=True)
        place = self.place.copy()
        place[where] = len(self.table) + rank
        return Looks(self.table + [change(self.table[look]) for look in used], place)

    def commonest(self) -> int:
        """The place in `table` of the look that most items have."""
        return int(np.bincount(self.place, minlength=1).argmax())


class Shapes(NamedTuple):
    """A layer of lines or outlines. An outline of two points is a box: lower left, upper right."""

    paths: Paths
    closed: bool
    looks: Looks  #: by path
    items: Ints  #: by path: the vertex or edge that it shows


class Texts(NamedTuple):
    """A layer of text."""

    strings: list[str]
    anchors: Floats  #: by string: half way up it, and at its left or centre as it is aligned
    looks: Looks  #: by string
    items: Ints  #: by string: the vertex or edge that it names

    def lines(self) -> Texts:
        """The same with one line to a string, anchored on its baseline."""
        counts = ints([string.count("\n") + 1 for string in self.strings])
        start = starts_of(counts)
        whole = owners(start)
        looks = self.looks.take(whole)
        above_middle = (counts[whole] - 1) / 2 - (np.arange(len(whole)) - start[whole])
        font_sizes = np.array([look.font_size for look in looks.table])[looks.place]
        anchors = self.anchors[whole]
        anchors[:, 1] += (above_middle * LINE_HEIGHT - _BASELINE) * font_sizes
        strings = "\n".join(self.strings).split("\n") if self.strings else []
        return Texts(strings, anchors, looks, self.items[whole])


class Scene(NamedTuple):
    """All of a picture, which lies between (0, 0) and `size`."""

    graph: Graph
    size: tuple[float, float]
    description: str  #: the caption, whether or not it is drawn
    vertices: Shapes  #: one for each vertex, in order
    cores: Floats  #: by vertex: lower left and upper right of the box inside it that has its label
    edges: Shapes  #: those that are drawn, in order; they stop where their arrowheads begin
    tips: Floats  #: by path of `edges`: its two ends, arrowheads included
    arrows: Flags  #: by path of `edges`: whether it has an arrowhead at its source, at its target
    arrowheads: Shapes
    marks: Shapes  #: rings round the crossings of a witness
    vertex_labels: Texts
    edge_labels: Texts
    caption: Texts

    def shapes(self) -> dict[str, Shapes]:
        """The layers that are not empty, from the bottom up. Text lies above them all."""
        names = "edges", "arrowheads", "vertices", "marks"
        return {name: layer for name in names if len((layer := getattr(self, name)).items)}

    def texts(self) -> dict[str, Texts]:
        names = "vertex_labels", "edge_labels", "caption"
        return {name: layer for name in names if (layer := getattr(self, name)).strings}
