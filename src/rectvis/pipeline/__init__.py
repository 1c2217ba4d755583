"""The stages in order. Each decides one thing, and no later stage overrules it.

measure  the room that text needs                       text/
embed    rotations, crossings and the outer face        embed/
shape    the angles, or a witness that there are none   shape/; relaxing.py if need be
place    directions and coordinates                     placing.py, over compact/ and trees/

A graph with clusters, a direction, rows or ports goes through them inside a scaffold: structure/.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from rectvis.embed.bound import is_within
from rectvis.embed.choose import choose, freedom_of, searched, with_embedding
from rectvis.model.embedding import Embedding
from rectvis.model.errors import TooTangledError
from rectvis.model.graph import Graph
from rectvis.model.options import Engine, Options
from rectvis.model.regions import Part
from rectvis.model.renumber import local_if_large
from rectvis.model.result import Result
from rectvis.model.shape import Angles
from rectvis.model.structure import Structure
from rectvis.model.witness import Witness
from rectvis.pipeline.forests import is_tidy_forest
from rectvis.pipeline.hiding import has_hidden, visible_part, with_hidden, witness_in_whole
from rectvis.pipeline.structure.wanted import ignoring, objection, reads_in_layers, wanted_structure
from rectvis.shape.engines import assign_corners, choose_engine, obstruction
from rectvis.support.threads import side_by_side


def check(graph: Graph, options: Options) -> Result:
    result = _embed(graph, replace(options, relax="none"))  # Only a straight drawing counts.
    if result.witness or not (result.embedding and result.engine):
        return result
    result = _judged(result, obstruction(result.graph, result.embedding, result.engine))
    # A witness against one embedding proves nothing about the others.
    return replace(result, witness=None) if result.representable is None else result


def draw(graph: Graph, options: Options) -> Result:
    """The result has no layout where `relax` allows no drawing."""
    structure, ruled_out = wanted_structure(graph, options), objection(graph, options)
    if ruled_out or not (structure or reads_in_layers(graph, options)):
        return _draw_bare(ignoring(graph, structure, ruled_out), options)
    graph = graph if options.structure else ignoring(graph, structure, None)
    if is_tidy_forest(graph, structure, options):
        return lay_out(replace(_embed(graph, options), structure=structure), options)
    try:
        result = _draw_structured(_as_judged(graph, options), structure, options)
    except TooTangledError as tangle:
        return _draw_bare(ignoring(graph, structure, str(tangle)), options)
    if structure or not _needless_bends(result):
        return result
    # A direction that nobody named is worth no bend.
    return min(result, _draw_bare(graph, options), key=_needless_bends)


def _draw_bare(graph: Graph, options: Options) -> Result:
    if has_hidden(graph):
        visible = visible_part(_as_judged(graph, options))
        return with_hidden(_draw_bare(visible.graph, options), visible)
    return lay_out(_embed(graph, options), options)


def _draw_structured(graph: Graph, structure: Structure, options: Options) -> Result:
    """Where the embedding itself forces bends, the result says why."""
    from rectvis.pipeline.structure.drawing import draw_structured

    result = draw_structured(graph, structure, freedom_of(graph, options), options)
    if not (result.relaxed and result.embedding):
        return result
    visible = visible_part(graph)
    witness = obstruction(visible.graph, result.embedding, "flow")
    return _judged(result, witness_in_whole(witness, visible.edges)) if witness else result


def _needless_bends(result: Result) -> int:
    assert result.layout is not None
    ends, drawn = result.graph.ends, np.diff(result.layout.route_start) > 0
    return result.layout.bend_count - 2 * int((drawn & (ends[:, 0] == ends[:, 1])).sum())


def lay_out(result: Result, options: Options) -> Result:
    """Draw the embedding that a result was reached on."""
    from rectvis.pipeline.placing import placed, room_for, with_trees_in_order

    if result.embedding and result.embedding.edge_count < len(result.graph.ends):
        return _laid_out_without_hidden(result, options)
    result = with_trees_in_order(result, options)
    if not result.witness and result.embedding and result.engine:
        shaped, room = side_by_side(
            len(result.embedding.origin),
            partial(_shaped, result.graph, result.embedding, result.engine),
            partial(room_for, result.graph, options),
        )
        local, angles = shaped
        if isinstance(angles, Angles):
            return placed(_judged(result, None), local or result.embedding, angles, room, options)
        result = _judged(result, angles)
    return result if options.relax == "none" else _relaxed(result, options)


def _relaxed(result: Result, options: Options) -> Result:
    from rectvis.pipeline.relaxing import relaxed

    embedding = result.embedding or searched(result.graph, options, cap=options.time_limit)
    if not is_within(embedding, options.crossings_per_edge):
        return result
    return relaxed(replace(result, embedding=embedding), options)


def _laid_out_without_hidden(verdict: Result, options: Options) -> Result:
    """For the verdict of a drawing, whose embedding has no invisible edges."""
    visible = visible_part(verdict.graph)
    drawn = lay_out(replace(verdict, graph=visible.graph, witness=None), options)
    drawn = with_hidden(drawn, visible)
    return replace(drawn, representable=verdict.representable, witness=verdict.witness)


def _as_judged(graph: Graph, options: Options) -> Graph:
    """With the embedding of its sketch, unless any embedding will do."""
    return graph if freedom_of(graph, options) in ("search", "exact") else with_embedding(graph)


def _shaped(
    graph: Graph, embedding: Embedding, engine: Engine
) -> tuple[Part | None, Angles | Witness]:
    local = local_if_large(embedding)
    return local, assign_corners(graph, embedding, engine, local)


def _embed(graph: Graph, options: Options) -> Result:
    """A result with its embedding and engine chosen; decided only if the choice proved a no."""
    freedom, graph = freedom_of(graph, options), _as_judged(graph, options)
    embedding, refusal, warnings = choose(graph, freedom, options)
    engine = embedding and choose_engine(graph, embedding, options.engine)
    if refusal:
        engine = "flow" if freedom == "outer" else None
    return Result(
        graph,
        representable=False if refusal else None,
        freedom=freedom,
        engine=engine,
        embedding=embedding,
        crossings=embedding.crossing_count if embedding else None,
        witness=refusal,
        warnings=graph.warnings + warnings,
        labels=bool(options.labels),
        crossings_per_edge=options.crossings_per_edge,
    )


def _judged(result: Result, witness: Witness | None) -> Result:
    if witness is None:
        return replace(result, representable=True)
    representable = False if result.freedom == "keep" else None
    return replace(result, representable=representable, witness=witness)
