"""From a drawing to its embedding. docs/sketches.md explains the steps."""

from __future__ import annotations

from dataclasses import replace

from rectvis.embed.sketch.arrangement import arrange
from rectvis.embed.sketch.boxes import hide_in_boxes
from rectvis.embed.sketch.darts import planarize
from rectvis.embed.sketch.nesting import nest
from rectvis.embed.sketch.ports import ports_of
from rectvis.embed.sketch.rims import order_rims
from rectvis.embed.sketch.routes import normalised, polylines
from rectvis.embed.sketch.untidy import ambiguous, describe, on_one_spot
from rectvis.model.assemble import assemble
from rectvis.model.graph import Graph


def embed_sketch(graph: Graph) -> Graph:
    """The graph with the embedding that its sketch shows, and a warning if that is ambiguous."""
    assert graph.sketch is not None
    if len(graph.vertices) == 0:
        return replace(graph, embedding=assemble(0, (), (), ()))
    sketch = normalised(graph.sketch)
    if len(graph.vertices) > 1 and not (sketch.centres.any() or sketch.route_points.any()):
        return _from_one_spot(graph)
    routes = hide_in_boxes(polylines(sketch, graph.ends), sketch, graph.ends)
    arrangement, links = arrange(sketch.centres, routes)
    ports = ports_of(arrangement, links, graph.ends)
    rims = order_rims(ports, arrangement.spot_of_vertex)
    embedding, outwards = planarize(ports, rims, arrangement.first_visit)
    return replace(
        graph,
        embedding=nest(embedding, outwards, arrangement, links, ports, rims),
        warnings=graph.warnings + describe(graph, sketch, arrangement, links, ports),
    )


def _from_one_spot(graph: Graph) -> Graph:
    """Every drawing is a small perturbation of a single point, so the search picks one."""
    from rectvis.embed.search import search

    warning = ambiguous([on_one_spot(graph, range(len(graph.vertices)))])
    return replace(graph, embedding=search(graph), warnings=(*graph.warnings, warning))
