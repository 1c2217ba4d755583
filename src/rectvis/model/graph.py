"""A graph as it was given."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rectvis.model.embedding import Embedding
from rectvis.model.sketch import Sketch
from rectvis.model.structure import Structure
from rectvis.model.style import PLAIN, Style
from rectvis.support.arrays import Ints


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph from `rectvis.read` or `rectvis.generate`. It is not meant to be built by hand.

    Public are `vertices`, `edges`, `directed`, `name`, the three kinds of attributes, `warnings`,
    and whether `embedding` is None. Attributes and styles are keyed by place in `vertices` or
    `edges`, and an item that has none is left out.
    """

    vertices: Sequence[Hashable]  #: their names, in input order
    ends: Ints  #: by edge, in input order: the places of its source and target in `vertices`
    directed: bool = False
    name: str = ""  #: what messages call the input: its file, or its place in a file of many
    attributes: Mapping[str, Any] = field(default_factory=dict)
    vertex_attributes: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    edge_attributes: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    vertex_styles: Mapping[int, Style] = field(default_factory=dict)
    edge_styles: Mapping[int, Style] = field(default_factory=dict)
    sketch: Sketch | None = None
    embedding: Embedding | None = None
    warnings: tuple[str, ...] = ()
    file: str | None = None  #: the absolute path that it was read from, which no output replaces
    style: Style = PLAIN  #: of the whole picture: its label is the title, its fill the background
    structure: Structure = field(default_factory=Structure)

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The names of each edge's source and target, in input order."""
        return [(self.vertices[a], self.vertices[b]) for a, b in self.ends.tolist()]

    def __repr__(self) -> str:
        crossings = f", {self.embedding.crossing_count} crossings" if self.embedding else ""
        return f"<Graph: {len(self.vertices)} vertices, {len(self.ends)} edges{crossings}>"
