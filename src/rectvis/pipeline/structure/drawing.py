"""The stages for a graph with structure: put up a scaffold, draw that, and take it down."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, repeat

import numpy as np

from rectvis.compact.problem import problem_of
from rectvis.embed.structured import frameworks
from rectvis.embed.structured.mesh.tables import DRAWN
from rectvis.embed.structured.readout import Framework, faults
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands, Layout
from rectvis.model.options import Freedom, Options
from rectvis.model.regions import restrict
from rectvis.model.result import Result
from rectvis.model.structure import End, Structure
from rectvis.pipeline.structure.cells import fitted_cells
from rectvis.pipeline.structure.choosing import Draft, best_of
from rectvis.pipeline.structure.collars import (
    Collar,
    collars_of,
    shrunk,
    strained_tables,
    with_collars,
)
from rectvis.pipeline.structure.concessions import Concessions
from rectvis.pipeline.structure.scaffolding import graph_layout, scaffold_demands
from rectvis.pipeline.structure.separations import separations
from rectvis.pipeline.structure.titles import with_titles
from rectvis.pipeline.structure.tuning import COLLAR_ROUNDS, EFFORT, MOST_STRAIGHTENED
from rectvis.pipeline.tight import tight_layout
from rectvis.shape.proposals.rotation import straightened
from rectvis.support.arrays import ints
from rectvis.text.measure import demands

_SEEDS_APART = 1_000


def draw_structured(
    graph: Graph, structure: Structure, freedom: Freedom, options: Options
) -> Result:
    """The result has the embedding of the visible edges, unless some of them end on clusters."""
    room = _room(graph, options)
    scaffold, proposals, warnings = _embedded(graph, structure, freedom, room, options)
    if len(room.titles):
        ids = [cluster.id for cluster in graph.structure.clusters]
        titles = dict(zip(ids, room.titles, strict=True))
        kept = [titles[cluster.id] for cluster in scaffold.structure.clusters]
        room = room._replace(titles=ints(kept).reshape(-1, 2))
    seeds = count(int(options.seed) * _SEEDS_APART)
    drafts = (_drafts(scaffold, one, room, next(seeds), options) for one in proposals)
    framework, layout, honoured, gave_way, _ = best_of(scaffold, drafts, options)
    # Edges that stop at clusters say nothing of a loop, or of the embedding that they would have.
    stops = any(scaffold.kind[half >> 1] == DRAWN for half in scaffold.stops)
    is_cut_short = stops and (freedom == "keep" or _has_loop(graph, layout))
    return Result(
        graph,
        representable=None if layout.bend_count or is_cut_short else True,
        freedom=freedom,
        engine="flow",
        embedding=None if scaffold.stops else _visible_embedding(scaffold, framework),
        crossings=framework.crossings,
        warnings=(*graph.warnings, *warnings, *gave_way),
        layout=layout,
        relaxed="bends" if layout.bend_count else None,
        proven_least=False if layout.bend_count else None,
        labels=bool(options.labels),
        structure=honoured,
    )


def _has_loop(graph: Graph, layout: Layout) -> bool:
    return bool(((graph.ends[:, 0] == graph.ends[:, 1]) & (np.diff(layout.route_start) > 0)).any())


def _room(graph: Graph, options: Options) -> Demands:
    if options.labels:
        return demands(graph)
    return Demands(np.full((len(graph.vertices), 2), 2, np.int32), np.zeros((0, 2), np.int32))


def _embedded(
    graph: Graph, structure: Structure, freedom: Freedom, room: Demands, options: Options
) -> tuple[Scaffold, Iterator[Framework], list[str]]:
    ends = {  # Without labels there are no cells to meet, and an invisible vertex has none.
        edge: (
            _within(source, graph.ends[edge, 0], room),
            _within(target, graph.ends[edge, 1], room),
        )
        for edge, (source, target) in structure.ends.items()
    }
    structure = replace(structure, ends=ends)
    follows_arrows = options.direction != "none" and (graph.directed or bool(structure))
    if freedom == "keep":
        from rectvis.embed.structured.kept import keep_embedding

        scaffold, kept, warnings = keep_embedding(graph, structure, follows_arrows, room)
        return scaffold, repeat(kept), warnings
    scaffold = Scaffold(graph, structure, follows_arrows)
    return scaffold, frameworks(scaffold, room, int(options.seed)), []


def _within(end: End, vertex: int, room: Demands) -> End:
    return end if vertex in room.cells else end._replace(cell=None)


def _drafts(
    scaffold: Scaffold, framework: Framework, room: Demands, seed: int, options: Options
) -> Iterator[Draft]:
    """One with straight edges at the tables. Where that strains some, they get collars."""
    embedding, shape, constraints, *_ = framework
    if framework.bends and embedding.node_count <= MOST_STRAIGHTENED:
        shape = straightened(embedding, shape, constraints)
        _, bends = faults(scaffold, framework.edges, embedding, shape)
        if bends < framework.bends:
            framework = framework._replace(shape=shape, bends=bends)
    effort = 0 if options.compaction == "fast" else EFFORT
    yield (draft := _draft(scaffold, framework, room, {}, seed, effort))
    strained: set[int] = set()
    for _ in range(COLLAR_ROUNDS):
        more = strained_tables(scaffold, draft.layout, draft.honoured, room) - strained
        if not more:
            break
        strained |= more
        collars = collars_of(scaffold, framework, strained, room)
        draft = _draft(scaffold, *with_collars(framework, room, collars), collars, seed, effort)
        yield draft


def _draft(
    scaffold: Scaffold,
    framework: Framework,
    room: Demands,
    collars: dict[int, Collar],
    seed: int,
    effort: float,
) -> Draft:
    sizes = scaffold_demands(scaffold, framework, room)
    problem = problem_of(framework.embedding, framework.shape, sizes)
    soft = separations(scaffold, framework, room, collars)
    drawn = tight_layout(problem, framework.constraints, soft, seed, effort)
    layout = graph_layout(scaffold, framework, drawn)
    layout = shrunk(layout, collars) if collars else layout
    layout = with_titles(scaffold, framework, layout, room.titles)
    cells = fitted_cells(scaffold.graph, scaffold.structure, layout, room.cells)
    layout = layout._replace(cells=cells)
    concessions = Concessions(scaffold, framework, layout)
    honoured = concessions.honoured()
    return Draft(framework, layout, honoured, concessions.warnings, concessions.conceded)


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
