"""From a drawing to its embedding. docs/manual/sketches.md explains the steps."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch.arrangement import arrange
from rectvis.embed.sketch.boxes import hide_in_boxes
from rectvis.embed.sketch.curls import uncurled
from rectvis.embed.sketch.darts import planarize
from rectvis.embed.sketch.gates import gates_of
from rectvis.embed.sketch.nesting import nest
from rectvis.embed.sketch.reach import CURVES_NEARLY, NEARLY, WIDE_REACH, usual_reach
from rectvis.embed.sketch.rims import order_rims
from rectvis.embed.sketch.routes import FLATNESS, Routes, normalised, polylines
from rectvis.embed.sketch.untidy import Wording, ambiguous, describe, nearly_ambiguous, on_one_spot
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.errors import LimitError
from rectvis.model.graph import Graph
from rectvis.model.sketch import Sketch
from rectvis.model.wording import edge_name, listing
from rectvis.support.arrays import Longs, pair_keys

_MOST_TO_READ_TWICE = 1_000
"""Edges and crossings. With more, some near misses come by chance."""


class _Reading(NamedTuple):
    embedding: Embedding
    warnings: tuple[str, ...] = ()


def embed_sketch(graph: Graph) -> Graph:
    """The graph with the embedding that its sketch shows, and a warning if that is ambiguous."""
    embedding, warnings = _best_reading(graph)
    embedding, curls = uncurled(graph, embedding)
    return replace(graph, embedding=embedding, warnings=graph.warnings + warnings + curls)


def _best_reading(graph: Graph) -> _Reading:
    assert graph.sketch is not None
    count = len(graph.vertices)
    if count == 0:
        return _Reading(assemble(0, (), (), ()))
    sketch = normalised(graph.sketch)
    if count > 1 and not (sketch.centres.any() or sketch.route_points.any()):
        # Every drawing is a small perturbation of a single point, so the search picks one.
        from rectvis.embed.search import search

        return _Reading(search(graph), (ambiguous([on_one_spot(graph, range(count))]),))

    if len(graph.ends) > _MOST_TO_READ_TWICE and not (
        len(sketch.route_points) or sketch.sizes.any()
    ):
        from rectvis.embed.sketch.straight import embed_straight

        if embedding := embed_straight(sketch.centres, graph.ends):
            return _Reading(embedding)

    routes = hide_in_boxes(polylines(sketch, graph.ends), sketch, graph.ends)
    reading = _read(graph, sketch, routes, usual_reach(routes))
    if sketch.is_control.any() and (pair := _weaving_pair(reading.embedding)) is not None:
        with suppress(LimitError):  # The first reading stands if the second is past a limit.
            wide = _read(graph, sketch, routes, WIDE_REACH)
            if wide.embedding.crossing_count < reading.embedding.crossing_count:
                return _Reading(wide.embedding, wide.warnings or _close_curves(graph, pair))
    if reading.warnings or len(graph.ends) + reading.embedding.crossing_count > _MOST_TO_READ_TWICE:
        return reading
    return reading._replace(warnings=_close_calls(graph, sketch, routes, reading.embedding))


def _close_calls(graph: Graph, sketch: Sketch, routes: Routes, read: Embedding) -> tuple[str, ...]:
    """Warn of places that are in general position, but too narrowly for the eye to tell.

    Curves often part very slowly, so among them only places that bear on the crossings count.
    """
    curved = sketch.is_control.any()
    with suppress(LimitError):
        reach = usual_reach(routes) * (CURVES_NEARLY if curved else NEARLY)
        blurred = _read(graph, sketch, routes, reach, nearly_ambiguous)
        if not curved or blurred.embedding.crossing_count != read.crossing_count:
            return blurred.warnings
        if blurred.warnings:  # Where curves hug each other, flattening may hide a crossing.
            finer = hide_in_boxes(polylines(sketch, graph.ends, FLATNESS / 10), sketch, graph.ends)
            again = _read(graph, sketch, finer, usual_reach(finer)).embedding
            usual, fine = (Counter(_crossed_pairs(one).tolist()) for one in (read, again))
            if differing := (fine - usual) or (usual - fine):
                return _close_curves(graph, min(differing))
    return ()


def _close_curves(graph: Graph, pair: int) -> tuple[str, ...]:
    names = listing([edge_name(graph, edge) for edge in sorted(set(divmod(pair, 2**32)))])
    return (ambiguous([f"curves run very close together, for instance along {names}"]),)


def _read(
    graph: Graph, sketch: Sketch, routes: Routes, reach: float, wording: Wording = ambiguous
) -> _Reading:
    arrangement, links = arrange(sketch.centres, routes, reach)
    gates = gates_of(arrangement, links, graph.ends)
    rims = order_rims(gates, arrangement.spot_of_vertex)
    embedding, outwards = planarize(gates, rims, arrangement.first_visit)
    return _Reading(
        nest(embedding, outwards, arrangement, links, gates, rims),
        describe(graph, sketch, arrangement, links, gates, wording),
    )


def _weaving_pair(embedding: Embedding) -> int | None:
    """Edges that cross three times or more, as overlapping curves do once flattened, if any."""
    pairs = _crossed_pairs(embedding)
    repeated = pairs[2:][pairs[2:] == pairs[:-2]]
    return int(repeated[0]) if len(repeated) else None


def _crossed_pairs(embedding: Embedding) -> Longs:
    """The `pair_keys` of the two edges of each crossing, in both orders, sorted."""
    edge = edge_of_dart(embedding)
    onwards = 2 * np.flatnonzero(embedding.origin[::2] >= embedding.vertex_count)
    return np.sort(pair_keys(edge[onwards], edge[embedding.next_around[onwards]]))
