"""The structure that the options leave of a graph's, and whether this drawing can honour it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rectvis.embed.choose import freedom_of
from rectvis.model.graph import Graph
from rectvis.model.options import Options
from rectvis.model.structure import Structure
from rectvis.model.wording import as_text, listing
from rectvis.pipeline.forests import has_only_rooted_trees
from rectvis.pipeline.structure.tuning import MOST_EDGES_FOR_A_WISH
from rectvis.shape.tuning import LONG_RING


def wanted_structure(graph: Graph, options: Options) -> Structure:
    own = graph.structure
    structure = own if options.structure else Structure(unconstrained=own.unconstrained)
    if options.direction == "none":
        clusters = tuple(cluster._replace(direction=None) for cluster in structure.clusters)
        return replace(structure, direction=None, clusters=clusters)
    if options.direction == "auto":
        return structure
    return replace(structure, direction=options.direction)


def objection(graph: Graph, options: Options) -> str | None:
    """The option that rules structure out, if any."""
    if options.relax != "bends":
        return f"relax={options.relax}"
    if (freedom := freedom_of(graph, options)) not in ("search", "keep"):
        return f"embedding={freedom}"
    if freedom == "keep" and not (graph.sketch or graph.embedding):
        return "no embedding to keep"
    if options.crossings_per_edge is not None:
        return "crossings_per_edge"
    return "engine=linear" if options.engine == "linear" else None


def reads_in_layers(graph: Graph, options: Options) -> bool:
    """Whether a graph with no structure starts from a layered drawing, for its arrows' sake.

    A rooted forest gets its layers anyway, and sooner.
    """
    wished = graph.directed and options.direction == "auto" and options.compaction != "fast"
    if not (wished and 0 < len(graph.ends) <= MOST_EDGES_FOR_A_WISH):
        return False
    if len(graph.ends) >= LONG_RING and (np.sort(graph.ends.T) == range(len(graph.ends))).all():
        return False  # Plain cycles go as far up as down, and read best as rings.
    return freedom_of(graph, options) == "search" and not has_only_rooted_trees(graph)


def ignoring(graph: Graph, structure: Structure, why: str | None) -> Graph:
    """The graph for a drawing without its structure, with a warning if that was wanted."""
    parts = {
        "clusters": structure.clusters,
        "direction": structure.direction,
        "rows": structure.rows,
        "order of edges": structure.ordering,
        "ports": any(end.cell or end.compass for ends in structure.ends.values() for end in ends),
    }
    if why and (names := [name for name, given in parts.items() if given]):
        warning = f"ignored the {listing(names)}, which cannot be honoured with {why}"
        graph = replace(graph, warnings=(*graph.warnings, warning))
    # A group that edges end on is a vertex too, unpainted for as long as its border stands for it.
    groups = {
        vertex: graph.vertex_styles[vertex]._replace(invisible=False)
        for cluster in graph.structure.clusters
        for vertex in cluster.vertices
        if vertex in graph.vertex_styles and as_text(graph.vertices[vertex]) == cluster.id
    }
    return replace(graph, vertex_styles={**graph.vertex_styles, **groups}) if groups else graph
