"""What the steps share: a triangulation of the planarization, drawn once, and its names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.shape import SOUTH, Angles
from rectvis.pipeline.placing import place
from rectvis.render import picture
from rectvis.render.explain.diagrams import NodeLinkDiagram, component_diagrams
from rectvis.render.explain.figures import NodeMark, diagram_svg
from rectvis.render.explain.names import vertex_tags
from rectvis.shape.oneplane.plane import Plane
from rectvis.text.measure import demands

CaptionedSvg = tuple[str, str]
"""A caption in plain text, and SVG."""


class Step(NamedTuple):
    title: str
    paragraphs: list[str]  #: plain text
    figures: list[CaptionedSvg]


class Stage(NamedTuple):
    embedding: Embedding
    plane: Plane
    diagrams: list[NodeLinkDiagram]  #: by component that has an edge
    nodes: dict[int, NodeMark]

    def figures(
        self, nodes: Mapping[int, NodeMark], pieces: Mapping[int, str]
    ) -> list[CaptionedSvg]:
        return [("", diagram_svg(diagram, nodes, pieces)) for diagram in self.diagrams]

    @property
    def given_nodes(self) -> dict[int, NodeMark]:
        return {node: self.nodes[node] for node in range(self.embedding.node_count)}

    @property
    def given_pieces(self) -> dict[int, str]:
        return dict.fromkeys(range(len(self.embedding.origin) // 2), "")

    @property
    def all_pieces(self) -> dict[int, str]:
        return dict.fromkeys(range(len(self.plane.origin) // 2), "helper") | self.given_pieces


def stage_of(graph: Graph, embedding: Embedding, plane: Plane) -> Stage:
    nodes = [NodeMark(tag, "vertex") for tag in vertex_tags(graph)]
    nodes += [NodeMark(f"×{i + 1}", "crossing") for i in range(embedding.crossing_count)]
    nodes += [
        NodeMark(f"+{i + 1}", "helper") for i in range(plane.node_count - embedding.node_count)
    ]
    diagrams = component_diagrams(embedding, plane)
    if graph.sketch:
        diagrams = [diagram.turned_like(graph.sketch.centres) for diagram in diagrams]
    return Stage(embedding, plane, diagrams, dict(enumerate(nodes)))


def drawn(graph: Graph, embedding: Embedding, shape: Angles, tight: bool = False) -> Result:
    like = graph.sketch.centres if graph.sketch else None
    layout = place(
        embedding,
        shape,
        demands(graph),
        tight=tight,
        like=like,
        way=SOUTH if graph.directed else None,
    )
    return Result(graph, True, embedding=embedding, layout=layout)


def svg_of(result: Result) -> str:
    return picture(result, "svg", mark_witness=True).decode()
