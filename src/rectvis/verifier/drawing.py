"""Check a drawing by itself: its geometry, its statistics, and what it says was relaxed."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult, claimed_structure, stated_stats
from rectvis.model.structure import Structure
from rectvis.model.wording import counted, edge_name
from rectvis.support.arrays import Ints, Longs, inverse, owners, starts_of
from rectvis.verifier.boxes import crossings_by_edge, topology_of_boxes
from rectvis.verifier.figures import cluster_ends, text_boxes, text_name
from rectvis.verifier.recover import all_points, drawn_edges
from rectvis.verifier.report import forbid, require
from rectvis.verifier.topology import Topology


class Drawn(NamedTuple):
    """What the coordinates show."""

    edges: Ints  #: those that run from vertex to vertex, and not to a cluster
    topology: Topology  #: their embedding
    crossed: Ints | Longs  #: by edge that has a route: how often other edges cross it


def survey(result: Result, layout: Layout) -> Drawn:
    """Fails if the lines break a rule."""
    graph, structure, edges = result.graph, claimed_structure(result), drawn_edges(layout)
    _require_whole(graph, layout, structure)
    stated_crossings = stated_stats(result).get("crossings")
    if result.style == "rac":
        from rectvis.verifier.rac import topology_of_rac

        topology = topology_of_rac(graph, layout, stated_crossings)
    elif structure.ends and (stops := cluster_ends(graph, structure)[edges] >= 0).any():
        crossed = crossings_by_edge(graph, layout, stated_crossings, structure)
        edges = edges[~stops.any(axis=1)]
        topology = topology_of_boxes(graph, _only(layout, edges), stated_crossings, structure)
        return Drawn(edges, topology, crossed)
    else:
        topology = topology_of_boxes(graph, layout, stated_crossings, structure)
    return Drawn(edges, topology, np.diff(topology.first_piece) - 1)


def _only(layout: Layout, edges: Ints) -> Layout:
    """With the routes of all other edges rubbed out."""
    kept = inverse(edges, len(layout.route_start) - 1) >= 0
    return layout._replace(
        route_start=starts_of(np.diff(layout.route_start) * kept),
        route_points=layout.route_points[kept[owners(layout.route_start)]],
    )


def _require_whole(graph: Graph, layout: Layout, structure: Structure) -> None:
    for start, points, count, what in (
        (layout.outline_start, layout.outline_points, len(graph.vertices), "vertex"),
        (layout.route_start, layout.route_points, len(graph.ends), "edge"),
    ):
        require(
            len(start) == count + 1
            and (start[0], start[-1]) == (0, len(points))
            and (np.diff(start) >= 0).all(),
            f"the drawing does not have one list of points for each {what}",
        )
        require(points.dtype.kind == "i", "the coordinates are not integers")
    lengths = np.diff(layout.route_start)
    forbid(lengths == 1, lambda e: f"edge {edge_name(graph, e)} has only one point")
    forbid(
        lengths[layout.hidden] > 0,
        lambda i: f"edge {edge_name(graph, layout.hidden[i])} is hidden but has a route",
    )
    require((np.diff(layout.hidden) > 0).all(), "the hidden edges do not ascend")
    require(
        len(layout.cluster_boxes) == len(structure.clusters)
        and len(layout.title_boxes) in (0, len(structure.clusters)),
        "the drawing does not have one rectangle for each cluster",
    )
    kinds, owner = layout.side_labels[:, :2].T
    labelled = np.append(layout.label_edges, owner[kinds != VERTEX_LABEL])
    forbid(
        lengths[labelled] == 0,
        lambda i: f"edge {edge_name(graph, labelled[i])} is not drawn but has a label box",
    )
    boxes = text_boxes(layout)
    forbid(
        (boxes[:, 2:] <= boxes[:, :2]).any(axis=1),
        lambda i: f"the box for {text_name(graph, layout, structure, i)} is empty",
    )


def measure(layout: Layout, drawn: Drawn) -> dict[str, int]:
    """The true statistics of a drawing whose geometry is sound."""
    width, height = (int(np.ptp(axis)) if len(axis) else 0 for axis in all_points(layout).T)
    # An orthogonal polygon has four more convex corners than reflex ones.
    reflex = np.maximum(np.diff(layout.outline_start) - 4, 0) // 2
    return {
        "crossings": int(drawn.crossed.sum()) // 2,
        "bends": int(np.maximum(np.diff(layout.route_start) - 2, 0).sum()),
        "width": width,
        "height": height,
        "reflex_most": int(reflex.max(initial=0)),
        "reflex_total": int(reflex.sum()),
    }


def require_stats(result: Result, true: dict[str, int]) -> None:
    stated = stated_stats(result)
    names = [name for name in true if name in stated or not name.startswith("reflex")]
    forbid(
        np.array([isinstance(stated.get(n), bool) or stated.get(n) != true[n] for n in names]),
        lambda i: f"stats.{names[i]} is {stated.get(names[i], 'missing')}, not {true[names[i]]}",
    )


def require_honest_relaxation(
    result: Result, layout: Layout, true: dict[str, int], whole: bool
) -> str:
    """Gives the kind of drawing in words. It is `whole` if no edge stops at a cluster."""
    amounts = {
        "bends": (0 if result.style == "rac" else true["bends"], "bend"),
        "polygons": (true["reflex_total"], "reflex corner"),
        "drop": (len(layout.dropped), "dropped edge"),
    }
    used = {way: counted(*amount) for way, amount in amounts.items() if amount[0]}
    found = " and ".join(used.values()) or "no bend, reflex corner or dropped edge"
    unstated = isinstance(result, StoredResult) and "relaxed" in result.unstated
    require(
        unstated or list(used) == ([result.relaxed] if result.relaxed else []),
        f"`relaxed` is {result.relaxed or 'null'}, but the drawing has {found}",
    )
    if used:
        require(not result.representable, f"`representable` is true, but the drawing has {found}")
        require(
            result.witness or (claimed_structure(result) and list(used) == ["bends"]),
            f"the drawing has {found}, but no witness that forced it",
        )
        require(
            result.witness or not result.proven_least,
            "`proven_least` is true, but there is no witness that any bend is needed",
        )
    elif whole:
        require(result.representable, "the drawing is not relaxed, but `representable` is not true")
    kind = "an RVR" if whole and not used else "a drawing"
    kind = "a RAC drawing" if result.style == "rac" else kind
    return f"{kind} with {found}" if used else kind
