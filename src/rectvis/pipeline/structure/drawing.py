"""The stages for a graph with structure: put up a scaffold, draw that, and take it down."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rectvis.compact.problem import problem_of
from rectvis.embed.structured import embed_scaffold
from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands, Layout
from rectvis.model.options import Freedom, Options
from rectvis.model.regions import restrict
from rectvis.model.result import Result
from rectvis.model.structure import Structure
from rectvis.pipeline.structure.cells import fitted_cells
from rectvis.pipeline.structure.concessions import Concessions
from rectvis.pipeline.structure.scaffolding import graph_layout, scaffold_demands
from rectvis.pipeline.structure.separations import separations
from rectvis.pipeline.tight import tight_layout
from rectvis.shape.proposals.rotation import straightened
from rectvis.support.arrays import ints
from rectvis.text.measure import demands


def draw_structured(
    graph: Graph, structure: Structure, freedom: Freedom, options: Options
) -> Result:
    """The result has the embedding of the visible edges, unless some of them end on clusters."""
    room = _room(graph, options)
    scaffold, framework, warnings = _embedded(graph, structure, freedom, room, options)
    if len(room.titles):
        titles = dict(zip((cluster.id for cluster in structure.clusters), room.titles, strict=True))
        kept = [titles[cluster.id] for cluster in scaffold.structure.clusters]
        room = room._replace(titles=ints(kept).reshape(-1, 2))
    layout = _placed(scaffold, framework, room, options)
    concessions = Concessions(scaffold, framework, layout)
    honoured = concessions.honoured()
    return Result(
        graph,
        representable=None if layout.bend_count else True,
        freedom=freedom,
        engine="flow",
        embedding=None if scaffold.stops else _visible_embedding(scaffold, framework),
        crossings=framework.crossings,
        warnings=(*graph.warnings, *warnings, *concessions.warnings),
        layout=layout,
        relaxed="bends" if layout.bend_count else None,
        proven_least=False if layout.bend_count else None,
        labels=bool(options.labels),
        structure=honoured,
    )


def _room(graph: Graph, options: Options) -> Demands:
    if options.labels:
        return demands(graph)
    return Demands(np.full((len(graph.vertices), 2), 2, np.int32), np.zeros((0, 2), np.int32))


def _embedded(
    graph: Graph, structure: Structure, freedom: Freedom, room: Demands, options: Options
) -> tuple[Scaffold, Framework, list[str]]:
    if not options.labels:  # Then there are no cells to meet.
        ends = {
            e: (a._replace(cell=None), b._replace(cell=None))
            for e, (a, b) in structure.ends.items()
        }
        structure = replace(structure, ends=ends)
    follows_arrows = options.direction != "none" and (graph.directed or bool(structure))
    if freedom == "keep":
        from rectvis.embed.structured.kept import keep_embedding

        return keep_embedding(graph, structure, follows_arrows, room.cells)
    scaffold = Scaffold(graph, structure, follows_arrows)
    return scaffold, embed_scaffold(scaffold, room.cells, options), []


def _placed(scaffold: Scaffold, framework: Framework, room: Demands, options: Options) -> Layout:
    embedding, constraints = framework.embedding, framework.constraints
    shape = framework.shape
    if framework.bends:
        shape = straightened(embedding, shape, constraints)
    problem = problem_of(embedding, shape, scaffold_demands(scaffold, framework, room))
    soft, effort = separations(scaffold, framework, room), float(options.compaction != "fast")
    drawn = tight_layout(problem, constraints, soft, int(options.seed), effort)
    layout = graph_layout(scaffold, framework, drawn, room.titles)
    return layout._replace(
        cells=fitted_cells(scaffold.graph, scaffold.structure, layout, room.cells)
    )


def _visible_embedding(scaffold: Scaffold, framework: Framework) -> Embedding | None:
    is_drawn = ints(scaffold.kind)[framework.edges] == DRAWN
    vertices, more = scaffold.first_corner, len(scaffold.home) - scaffold.first_corner
    if is_drawn.all() and not more:
        return framework.embedding
    part = restrict(framework.embedding, is_drawn, all_vertices=True).embedding
    if ((vertices <= part.origin) & (part.origin < vertices + more)).any():
        return None
    origin = part.origin - more * (part.origin >= vertices)
    hosts = part.host[part.component[:vertices]]
    inside = np.column_stack([np.arange(vertices), hosts])[hosts >= 0]
    leaving, outer = 2 * part.first_piece[:-1], part.outer[part.outer >= 0]
    return assemble(vertices, origin, part.next_around, leaving, outer, inside)
