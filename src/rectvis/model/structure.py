"""What a diagram says about its own arrangement, in one vocabulary for every format."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rectvis.model.options import Direction
from rectvis.model.style import PLAIN, Style

CompassPoint = Literal["n", "ne", "e", "se", "s", "sw", "w", "nw"]
Rank = Literal["same", "min", "max", "source", "sink"]


class Cluster(NamedTuple):
    """A rectangle round some vertices and clusters. It holds a vertex, directly or not."""

    id: str  #: no other cluster has it
    parent: int  #: its place in `Structure.clusters`, which is before this one's; -1 for none
    vertices: tuple[int, ...]  #: those directly in it, ascending. No vertex is in two clusters
    style: Style = PLAIN  #: its label is the title
    direction: Direction | None = None  #: of the edges within it; None for that of its parent
    #: Its left, bottom, right and top in the graph's sketch, if the sketch gives them.
    box: tuple[float, float, float, float] | None = None


class Row(NamedTuple):
    """Vertices that one line across the reading direction meets.

    With `min` or `source` no vertex lies wholly before them, and with `max` or `sink` none after.
    With `source` and `sink` the line meets no other vertex.
    """

    vertices: tuple[int, ...]  #: in input order. No vertex is in two rows
    rank: Rank = "same"
    cluster: int = -1  #: the one that it was named in, which is all that its rank speaks of


class End(NamedTuple):
    """Where an edge is to meet its source or its target."""

    port: str | None = None  #: as the input names it, such as "f0:ne"
    cell: str | None = None  #: a named cell of the vertex's record or table
    compass: CompassPoint | None = None  #: as the viewer sees it. A corner allows both its sides
    #: The cluster on whose border the edge ends, or -1. It holds this end's vertex. If it holds
    #: the other vertex too, the edge meets the border from within.
    cluster: int = -1


ANYWHERE = End()


@dataclass(frozen=True)
class Structure:
    """Vertices and edges are given by their places in the graph."""

    direction: Direction | None = None
    clusters: tuple[Cluster, ...] = ()
    rows: tuple[Row, ...] = ()
    #: By vertex: whether its outgoing or its incoming edges are to be in input order.
    ordering: Mapping[int, Literal["out", "in"]] = field(default_factory=dict)
    ends: Mapping[int, tuple[End, End]] = field(default_factory=dict)  #: by edge: source, target
    unconstrained: frozenset[int] = frozenset()  #: edges that may point any way

    def __bool__(self) -> bool:
        """Whether it asks for anything."""
        return bool(self.direction or self.clusters or self.rows or self.ordering or self.ends)
