"""The stages in order: embed, assign corners, place."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from rectvis.embed.bound import is_within
from rectvis.embed.choose import choose, freedom_of, searched, with_embedding
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.options import Engine, Options
from rectvis.model.regions import Part
from rectvis.model.renumber import local_if_large
from rectvis.model.result import Result
from rectvis.model.shape import Angles
from rectvis.model.witness import Witness
from rectvis.shape.engines import assign_corners, choose_engine, obstruction
from rectvis.support.threads import side_by_side


def check(graph: Graph, options: Options) -> Result:
    result = _embed(graph, options)
    if result.witness or not (result.embedding and result.engine):
        return result
    result = _judged(result, obstruction(result.graph, result.embedding, result.engine))
    # A witness against one embedding proves nothing about the others.
    return replace(result, witness=None) if result.representable is None else result


def draw(graph: Graph, options: Options) -> Result:
    """The result has no layout where `relax` allows no drawing."""
    return lay_out(_embed(graph, options), options)


def lay_out(result: Result, options: Options) -> Result:
    """Draw the embedding that a result was reached on."""
    from rectvis.pipeline.placing import placed, room_for
    from rectvis.pipeline.relaxing import relaxed

    if not result.witness and result.embedding and result.engine:
        shaped, room = side_by_side(
            len(result.embedding.origin),
            partial(_shaped, result.graph, result.embedding, result.engine),
            partial(room_for, result.graph, options),
        )
        local, shape = shaped
        if isinstance(shape, Angles):
            return placed(_judged(result, None), local or result.embedding, shape, room, options)
        result = _judged(result, shape)
    if options.relax == "none":
        return result
    embedding = result.embedding or searched(result.graph, options, cap=options.time_limit)
    if not is_within(embedding, options.crossings_per_edge):
        return result
    return relaxed(replace(result, embedding=embedding), options)


def _shaped(
    graph: Graph, embedding: Embedding, engine: Engine
) -> tuple[Part | None, Angles | Witness]:
    local = local_if_large(embedding)
    return local, assign_corners(graph, embedding, engine, local)


def _embed(graph: Graph, options: Options) -> Result:
    """A result with its embedding and engine chosen; decided only if the choice proved a no."""
    freedom = freedom_of(graph, options)
    if freedom not in ("search", "exact"):
        graph = with_embedding(graph)
    embedding, refusal = choose(graph, freedom, options)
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
        warnings=graph.warnings,
        labels=bool(options.labels),
        crossings_per_edge=options.crossings_per_edge,
    )


def _judged(result: Result, witness: Witness | None) -> Result:
    if witness is None:
        return replace(result, representable=True)
    representable = False if result.freedom == "keep" else None
    return replace(result, representable=representable, witness=witness)
