"""Collect vertices and edges as a reader meets them, and make the `Graph`."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rectvis.formats import limits
from rectvis.formats.colours import web_colour
from rectvis.formats.structure import StructureBuilder
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError, LimitError
from rectvis.model.graph import Graph
from rectvis.model.sketch import Sketch
from rectvis.model.structure import ANYWHERE, End
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import as_text, counted, listing
from rectvis.support.arrays import ints, starts_of

Attributes = Mapping[str, Any]
Point = tuple[float, float]
Route = Sequence[tuple[float, float, bool]]
"""As in `Sketch`: x, y, and whether it is a control point."""


class SketchedBox(NamedTuple):
    """Where a vertex is drawn: its centre and its size."""

    x: float
    y: float
    width: float = 0.0
    height: float = 0.0

    def distance(self, x: float, y: float) -> float:
        across, along = abs(x - self.x) - self.width / 2, abs(y - self.y) - self.height / 2
        return math.hypot(max(across, 0), max(along, 0))


class CompoundNode(NamedTuple):
    """A node that holds other nodes."""

    style: Style = PLAIN
    box: SketchedBox | None = None


def coordinate(value: Any, owner: str) -> float:
    """A number of a sketch. `owner` is what a message calls the vertex or edge that has it."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        number = math.nan
    except OverflowError:
        number = math.inf
    if abs(number) <= limits.LARGEST_COORDINATE:
        return number
    if math.isfinite(number):
        raise LimitError(
            f"{owner} has the coordinate {number:g}, past the limit of "
            f"{limits.LARGEST_COORDINATE:g}; scale the drawing down"
        )
    raise InputError(f"{owner} has the coordinate {excerpt(value)}, which is not a finite number")


def box_of(owner: str, x: Any, y: Any, width: Any = 0, height: Any = 0) -> SketchedBox:
    x, y, width, height = (coordinate(value, owner) for value in (x, y, width, height))
    return SketchedBox(x, y, max(width, 0), max(height, 0))


class Builder:
    """Coordinates are given as the file has them, and have passed `coordinate`."""

    def __init__(self, *, directed: bool = False, y_down: bool = False) -> None:
        self.directed = directed
        self.y_down = y_down
        self.attributes: dict[str, Any] = {}
        self.warnings: list[str] = []
        self.style = PLAIN  #: of the whole picture
        self.structure = StructureBuilder(self.warnings)
        self.places: dict[Hashable, int] = {}  #: by vertex name
        self.boxes: dict[Hashable, SketchedBox] = {}  #: by vertex name, for those with a position
        self.cluster_boxes: dict[int, SketchedBox] = {}  #: by number, for those with a position
        self._ends: list[int] = []
        self._routes: list[Route] = []
        self._vertex_attributes: dict[int, Attributes] = {}
        self._edge_attributes: dict[int, Attributes] = {}
        self._vertex_styles: dict[int, Style] = {}
        self._edge_styles: dict[int, Style] = {}
        self._ignored: dict[str, None] = {}

    def vertex(
        self,
        name: Hashable,
        attributes: Attributes | None = None,
        style: Style = PLAIN,
        box: SketchedBox | None = None,
    ) -> None:
        if name in self.places:
            raise InputError(f"there are two vertices named {excerpt(name)}")
        place = self.places[name] = len(self.places)
        if attributes:
            self._vertex_attributes[place] = attributes
        if style is not PLAIN and style != PLAIN:
            self._vertex_styles[place] = style
        if box is not None:
            self.boxes[name] = box

    def edge(
        self,
        source: Hashable,
        target: Hashable,
        attributes: Attributes | None = None,
        style: Style = PLAIN,
        route: Route = (),
        ends: tuple[End, End] = (ANYWHERE, ANYWHERE),
        constraint: bool = True,
    ) -> None:
        """The `cluster` of an end is a number from `structure.cluster`."""
        place = len(self._routes)
        if ends != (ANYWHERE, ANYWHERE):
            self.structure.ends[place] = ends
        if not constraint:
            self.structure.unconstrained.add(place)
        for end in source, target:
            if end not in self.places:
                raise InputError(
                    f"edge {source}–{target} ends at {excerpt(end)}, which is not among the nodes"
                )
            self._ends.append(self.places[end])
        self._routes.append(route)
        if attributes:
            self._edge_attributes[place] = attributes
        if style is not PLAIN and style != PLAIN:
            self._edge_styles[place] = style

    def nest(
        self, groups: Mapping[Hashable, CompoundNode], parents: Mapping[Hashable, Hashable]
    ) -> None:
        """Make clusters of groups, once all vertices and edges are there.

        `parents` has the group of each vertex or group that is in one. A group that is a vertex
        too, because edges end at it, becomes an invisible member of its own cluster, and those
        edges end on the border.
        """
        numbers: dict[Hashable, int] = {}
        for name in groups:
            chain: list[Hashable] = []
            while name in groups and name not in numbers:
                if name in chain:
                    raise InputError(f"the group {excerpt(name)} lies inside itself")
                limits.require_depth(len(chain))
                chain.append(name)
                name = parents.get(name)
            for name in reversed(chain):
                style, box = groups[name]
                parent = numbers.get(parents.get(name), -1)
                numbers[name] = self.structure.cluster(as_text(name), parent, style)
                if box is not None:
                    self.cluster_boxes[numbers[name]] = box
        border = {}  # By vertex: the cluster that it stands for.
        for name, place in self.places.items():
            if name in groups:
                border[place] = numbers[name]
                self._vertex_styles[place] = self._vertex_styles.get(place, PLAIN)._replace(
                    invisible=True
                )
            if (home := numbers.get(name, numbers.get(parents.get(name)))) is not None:
                self.structure.put(name, home)
        for edge, (a, b) in enumerate(zip(self._ends[::2], self._ends[1::2], strict=True)):
            if a in border or b in border:
                source, target = self.structure.ends.get(edge, (ANYWHERE, ANYWHERE))
                source = source._replace(cluster=border.get(a, -1))
                self.structure.ends[edge] = source, target._replace(cluster=border.get(b, -1))

    def from_source(self, source: Hashable, target: Hashable, route: Route) -> Route:
        """A route that may have been drawn from either end, turned to start at the source."""
        start, end = self.boxes.get(source), self.boxes.get(target)
        if not route or start is None or end is None:
            return route
        first, last = route[0][:2], route[-1][:2]
        as_given = start.distance(*first) + end.distance(*last)
        turned = as_given and start.distance(*last) + end.distance(*first) < as_given
        return route[::-1] if turned else route

    def ignore(self, feature: str) -> None:
        """Note something in the file that the drawing will not show."""
        self._ignored[feature] = None

    def colour(self, value: Any) -> str | None:
        if value is None or (isinstance(value, str) and not value.strip()):
            return None
        colour = web_colour(value)
        if colour is None:
            self.ignore(f"the colour {excerpt(value)}")
        return colour

    def length(self, value: Any, unit: float = 1.0) -> float | None:
        """A length for a style, in points."""
        if value is None or (isinstance(value, str) and not value.strip()):
            return None
        try:
            points = float(value) * unit
        except (TypeError, ValueError, OverflowError):
            points = math.nan
        if not 0 <= points <= limits.LARGEST_LENGTH:
            self.ignore(f"the size {excerpt(value)}")
        return points if 0 < points <= limits.LARGEST_LENGTH else None

    def graph(self) -> Graph:
        limits.require_size(len(self.places), len(self._routes))
        sketch = self._sketch()
        ends = ints(self._ends).reshape(-1, 2)
        if sketch is not None:
            self._place_clusters()
        structure = self.structure.finished(self.places, ends)
        self._note_lookalikes()
        if self._ignored:
            self.warnings.append(f"ignored in the input: {listing(list(self._ignored))}")
        return Graph(
            vertices=list(self.places),
            ends=ends,
            directed=self.directed,
            attributes=self.attributes,
            vertex_attributes=self._vertex_attributes,
            edge_attributes=self._edge_attributes,
            vertex_styles=self._vertex_styles,
            edge_styles=self._edge_styles,
            sketch=sketch,
            warnings=tuple(self.warnings),
            style=self.style,
            structure=structure,
        )

    def _place_clusters(self) -> None:
        clusters = self.structure.clusters
        for number, (x, y, width, height) in self.cluster_boxes.items():
            y = -y if self.y_down else y
            sides = x - width / 2, y - height / 2, x + width / 2, y + height / 2
            clusters[number] = clusters[number]._replace(box=sides if width and height else None)

    def _note_lookalikes(self) -> None:
        """An accent may be one character or two, and a pasted space may not be a plain one."""
        seen: dict[str, str] = {}
        for name in self.places:
            if isinstance(name, str) and not name.isascii():
                look = " ".join(unicodedata.normalize("NFC", name).split())
                other = look if look in self.places else seen.setdefault(look, name)
                if other != name:
                    self.warnings.append(f"{other!a} and {name!a} look alike but are two vertices")
                    return

    def _sketch(self) -> Sketch | None:
        if not self.boxes:
            return None
        if missing := [as_text(name) for name in self.places if name not in self.boxes]:
            self.warnings.append(
                f"there is no position for {counted(len(missing), 'vertex', 'vertices')} of "
                f"{len(self.places):,} ({listing(missing, 5)}), so all positions are ignored"
            )
            return None
        boxes = np.array(list(self.boxes.values()), float)
        points = np.array([point for route in self._routes for point in route], float)
        points = points.reshape(-1, 3)
        # Editors put every vertex on one spot until a layout is run.
        if len(boxes) > 2 and (boxes[:, :2] == boxes[0, :2]).all():
            self.warnings.append("all vertices have the same position, so it is ignored")
            return None
        up = np.array([1.0, -1.0 if self.y_down else 1.0])
        return Sketch(
            centres=boxes[:, :2] * up + 0.0,  # Adding zero turns -0.0 into 0.0.
            sizes=boxes[:, 2:].copy(),
            route_start=starts_of(ints([len(route) for route in self._routes])),
            route_points=points[:, :2] * up + 0.0,
            is_control=points[:, 2] != 0,
        )
