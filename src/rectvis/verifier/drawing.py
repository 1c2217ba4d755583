"""Check a drawing by itself: its geometry, its statistics, and what it says was relaxed."""

from __future__ import annotations

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.model.wording import counted, edge_name
from rectvis.verifier.boxes import plane_of_boxes
from rectvis.verifier.plane import Plane
from rectvis.verifier.recover import all_points
from rectvis.verifier.report import forbid, require
from rectvis.verifier.stored import StoredResult, stated_stats


def drawn_plane(result: Result, layout: Layout) -> Plane:
    """The embedding of the drawn edges. Fails if the coordinates break a rule."""
    _require_whole(result.graph, layout)
    stated_crossings = stated_stats(result).get("crossings")
    if result.style == "rac":
        from rectvis.verifier.rac import plane_of_rac

        return plane_of_rac(result.graph, layout, stated_crossings)
    return plane_of_boxes(result.graph, layout, stated_crossings)


def _require_whole(graph: Graph, layout: Layout) -> None:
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
        lengths[layout.label_edges] == 0,
        lambda i: f"edge {edge_name(graph, layout.label_edges[i])} is dropped but has a label box",
    )
    forbid(
        (layout.label_boxes[:, 2:] <= layout.label_boxes[:, :2]).any(axis=1),
        lambda i: f"the label box of {edge_name(graph, layout.label_edges[i])} is empty",
    )


def measure(layout: Layout, plane: Plane) -> dict[str, int]:
    """The true statistics of a drawing whose geometry is sound."""
    width, height = (int(np.ptp(axis)) if len(axis) else 0 for axis in all_points(layout).T)
    # An orthogonal polygon has four more convex corners than reflex ones.
    reflex = np.maximum(np.diff(layout.outline_start) - 4, 0) // 2
    return {
        "crossings": plane.crossing_count,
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


def require_honest_relaxation(result: Result, layout: Layout, true: dict[str, int]) -> str:
    """Gives the kind of drawing in words."""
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
        require(result.witness, f"the drawing has {found}, but no witness that forced it")
    else:
        require(result.representable, "the drawing is not relaxed, but `representable` is not true")
    kind = "a RAC drawing" if result.style == "rac" else "a drawing" if used else "an RVR"
    return f"{kind} with {found}" if used else kind
