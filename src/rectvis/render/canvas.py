"""Gather shapes and text one by one, for the few items that are not painted in arrays."""

from __future__ import annotations

import numpy as np

from rectvis.model.label import Run
from rectvis.render.paths import Paths, as_pairs
from rectvis.render.scene import NO_SHAPES, NO_TEXTS, Look, Looks, Shapes, Texts
from rectvis.support.arrays import ints
from rectvis.support.curves import Box, Curve, polygon


class Canvas:
    """It becomes one layer of shapes and one of text."""

    def __init__(self) -> None:
        self.item = 0  #: the vertex, edge or cluster that is being painted
        self.covered: list[complex] = []  #: corners of the labels, which the page must hold
        self._looks: dict[Look, int] = {}
        self._points: list[complex] = []
        self._controls: list[bool] = []
        self._paths: list[tuple[int, bool, int, int]] = []  # End of its run, closed, look, item.
        self._texts: list[tuple[str, complex, int, int]] = []  # String, anchor, look, item.
        self._runs: dict[int, tuple[Run, ...]] = {}

    def curve(self, curve: Curve, look: Look) -> None:
        """An open one is not filled."""
        if look.radius or (look.fill and not curve.closed):
            look = look._replace(radius=0.0, fill=look.fill if curve.closed else None)
        self._add(curve, look)

    def box(self, box: Box, look: Look) -> None:
        if 2 * look.radius > (shorter := min(box.size.real, box.size.imag)):
            look = look._replace(radius=max(shorter / 2, 0.0))
        self._add(polygon(*box), look)

    def text(self, string: str, anchor: complex, look: Look, runs: tuple[Run, ...] = ()) -> None:
        if runs:
            self._runs[len(self._texts)] = runs
        self._texts.append((string, anchor, self._place(look), self.item))

    def shapes(self) -> Shapes:
        if not self._paths:
            return NO_SHAPES
        ends, closed, places, items = zip(*self._paths, strict=True)
        paths = Paths(ints([0, *ends]), as_pairs(self._points))
        looks = Looks(list(self._looks), ints(places))
        return Shapes(paths, np.array(closed), np.array(self._controls), looks, ints(items))

    def texts(self) -> Texts:
        if not self._texts:
            return NO_TEXTS
        strings, anchors, places, items = zip(*self._texts, strict=True)
        looks = Looks(list(self._looks), ints(places))
        return Texts(list(strings), as_pairs(anchors), looks, ints(items), self._runs)

    def _add(self, curve: Curve, look: Look) -> None:
        self._points += curve.points
        self._controls += curve.controls
        self._paths.append((len(self._points), curve.closed, self._place(look), self.item))

    def _place(self, look: Look) -> int:
        return self._looks.setdefault(look, len(self._looks))
