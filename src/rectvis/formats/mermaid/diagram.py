"""What the parsers collect. Any later statement may add to a node, or make a cluster of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from rectvis.formats import limits
from rectvis.model.options import Direction
from rectvis.model.style import PLAIN, Style


class Markup(NamedTuple):
    """A label as it is written: with tags and entities, and perhaps with Markdown."""

    source: str
    is_markdown: bool = False


@dataclass
class MermaidItem:
    """A node or a link."""

    style: Style = PLAIN  #: what its syntax says: a shape, arrowheads, a link
    label: Markup | None = None
    classes: list[str] = field(default_factory=list)
    css: list[str] = field(default_factory=list)  #: each with one or more declarations


@dataclass
class MermaidNode(MermaidItem):
    parent: str | None = None
    is_cluster: bool = False  #: without members it is a vertex all the same
    direction: Direction | None = None  #: of a cluster
    descriptions: list[Markup] = field(default_factory=list)  #: of a state, below its label
    attributes: list[list[str]] = field(default_factory=list)  #: the rows of an entity


@dataclass
class MermaidLink(MermaidItem):
    source: str = ""
    target: str = ""
    sideways: bool = False  #: its ends are to stand side by side


@dataclass
class Diagram:
    title: str | None = None
    directed: bool = True
    direction: Direction | None = None
    wrapping_width: float = 200.0  #: in Mermaid's pixels
    nodes: dict[str, MermaidNode] = field(default_factory=dict)
    links: list[MermaidLink] = field(default_factory=list)
    class_css: dict[str, list[str]] = field(default_factory=dict)
    link_css: list[str] = field(default_factory=list)  #: of every link
    attributes: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)  #: what the picture will not show

    def lineage(self, name: str | None) -> list[str]:
        """It and the clusters round it, from the inside out."""
        found = []
        while name is not None:
            found.append(name)
            limits.require_depth(len(found) - 1)
            name = self.nodes[name].parent
        return found

    def put(self, name: str, cluster: str | None) -> None:
        """A cluster that is named within itself stays where it is."""
        if name not in self.lineage(cluster):
            self.nodes[name].parent = cluster
