"""Invisible edges take no room in a drawing: a step that takes them out, and its undoing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.regions import Part, restrict
from rectvis.model.renumber import layout_in_whole
from rectvis.model.result import Result
from rectvis.model.sketch import Sketch
from rectvis.model.witness import Witness
from rectvis.support.arrays import Ints, gather_runs, ints

T = TypeVar("T")


class Visible(NamedTuple):
    graph: Graph  #: with every vertex, but only the edges that show
    whole: Graph
    edges: Ints  #: by edge of `graph`: its number in `whole`


def has_hidden(graph: Graph) -> bool:
    return any(style.invisible for style in graph.edge_styles.values())


def visible_part(graph: Graph) -> Visible:
    """Its embedding and sketch are the graph's with the invisible edges rubbed out."""
    shown = np.ones(len(graph.ends), np.bool_)
    shown[[edge for edge, style in graph.edge_styles.items() if style.invisible]] = False
    edges = ints(np.flatnonzero(shown))
    number = {old: new for new, old in enumerate(edges.tolist())}

    def renumbered(by_edge: Mapping[int, T]) -> dict[int, T]:
        return {number[edge]: item for edge, item in by_edge.items() if edge in number}

    structure = replace(
        graph.structure,
        ends=renumbered(graph.structure.ends),
        unconstrained=frozenset(renumbered(dict.fromkeys(graph.structure.unconstrained))),
    )
    part = graph.embedding and restrict(graph.embedding, shown, all_vertices=True)
    visible = replace(
        graph,
        ends=graph.ends[edges],
        edge_attributes=renumbered(graph.edge_attributes),
        edge_styles=renumbered(graph.edge_styles),
        sketch=graph.sketch and _with_routes(graph.sketch, edges),
        embedding=part.embedding if part else None,
        structure=structure,
    )
    return Visible(visible, graph, edges)


def _with_routes(sketch: Sketch, edges: Ints) -> Sketch:
    start, points = gather_runs(sketch.route_start, edges)
    return sketch._replace(
        route_start=start,
        route_points=sketch.route_points[points],
        is_control=sketch.is_control[points],
    )


def with_hidden(result: Result, visible: Visible) -> Result:
    """A result for the visible part, in the numbering of the whole graph.

    Its verdict and its `embedding` are still those of that part.
    """
    _, whole, edges = visible
    layout, witness = result.layout, result.witness
    if layout:
        assert result.embedding is not None
        part = Part(result.embedding, ints(np.arange(len(whole.vertices))), edges)
        hidden = ints(np.delete(np.arange(len(whole.ends)), edges))
        layout = layout_in_whole(layout, part, len(whole.ends))._replace(hidden=hidden)
    witness = witness and witness_in_whole(witness, edges)
    return replace(result, graph=whole, layout=layout, witness=witness)


def witness_in_whole(witness: Witness, edges: Ints) -> Witness:
    return replace(
        witness,
        edges=edges[witness.edges],
        part=witness.part and witness.part._replace(edges=edges[witness.part.edges]),
        crossings=tuple((int(edges[a]), int(edges[b])) for a, b in witness.crossings),
    )
