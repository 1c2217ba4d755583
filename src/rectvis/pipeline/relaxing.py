"""The drawing nearest to an RVR, for an embedding that has none."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rectvis.embed.outer import outsides_by_bends
from rectvis.model.embedding import Embedding, edge_ends
from rectvis.model.graph import Graph
from rectvis.model.options import Options, Relaxation
from rectvis.model.regions import Part
from rectvis.model.result import Result
from rectvis.model.shape import Angles
from rectvis.pipeline.placing import placed, room_for
from rectvis.shape.drop import edges_to_drop, without
from rectvis.shape.engines import assign_corners, choose_engine, obstruction
from rectvis.shape.relax import faces_no_polygons_fit, fewest_bends, fewest_reflex_corners
from rectvis.support.arrays import Ints

_OUTSIDES_TO_TRY = 4


class _Relaxed(NamedTuple):
    embedding: Embedding
    drawn: Embedding | Part
    shape: Angles
    cost: tuple[int, ...]  #: the last is the total: of bends, reflex corners or dropped edges
    least: bool  #: for this embedding


def relaxed(result: Result, options: Options) -> Result:
    """The result with a layout, or with a warning that names the faces no polygons fit."""
    assert result.embedding is not None and options.relax != "none"
    candidates, complete = [result.embedding], result.freedom == "keep"
    if result.freedom == "outer":
        ranked, tried_all = outsides_by_bends(result.embedding, _OUTSIDES_TO_TRY)
        candidates = ranked[:1] if options.relax == "bends" else candidates + ranked
        complete = tried_all and options.relax == "bends"
    attempts = [_relax(embedding, options.relax, options) for embedding in candidates]
    best = min(filter(None, attempts), key=lambda attempt: attempt.cost, default=None)
    if best is None:
        blame = faces_no_polygons_fit(result.graph, result.embedding)
        return replace(result, warnings=(*result.warnings, f"no polygons will do: {blame}"))
    least = (best.least and complete) or (result.representable is False and best.cost[-1] == 1)
    result = replace(result, embedding=best.embedding, relaxed=options.relax, proven_least=least)
    return placed(result, best.drawn, best.shape, room_for(result.graph, options), options)


def _relax(embedding: Embedding, how: Relaxation, options: Options) -> _Relaxed | None:
    if how == "drop":
        return _drop(embedding, options)
    if how == "bends":
        bent = fewest_bends(embedding)
        return _Relaxed(embedding, embedding, bent, (int(abs(bent.bends).sum()),), True)
    shape = fewest_reflex_corners(embedding)
    if shape is None:
        return None
    reflex = np.bincount(embedding.origin, np.maximum(-shape.corners, 0))
    return _Relaxed(embedding, embedding, shape, (int(reflex.max()), int(reflex.sum())), True)


def _drop(embedding: Embedding, options: Options) -> _Relaxed:
    def numbered(some: Embedding) -> Graph:
        return Graph(range(some.vertex_count), edge_ends(some))

    engine = choose_engine(numbered(embedding), embedding, options.engine)

    def witness_edges(some: Embedding) -> Ints | None:
        witness = obstruction(numbered(some), some, engine)
        return witness.edges if witness else None

    dropped = edges_to_drop(embedding, witness_edges)
    part = without(embedding, dropped.edges)
    shape = assign_corners(numbered(part.embedding), part.embedding, engine)
    assert isinstance(shape, Angles)
    return _Relaxed(embedding, part, shape, (len(dropped.edges),), dropped.proven_least)
