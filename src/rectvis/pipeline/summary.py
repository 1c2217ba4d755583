"""A result in a few sentences."""

from __future__ import annotations

import numpy as np

from rectvis.model.result import Result
from rectvis.model.witness import within_bound
from rectvis.model.wording import (
    MOST_LISTED,
    counted,
    edge_name,
    key_to_labels,
    listing,
    vertex_name,
)
from rectvis.support.arrays import distinct

_SCOPE = {
    "keep": " as it is embedded",
    "outer": " as it is embedded, with the outer face free",
    "reroute": " with at most one crossing per edge",
    "search": "",
    "exact": "",
}
_WAY_ON = {
    "keep": "--embedding outer or --embedding search may find a straight drawing.",
    "outer": "--embedding search may find a straight drawing.",
    "reroute": "--embedding search allows more crossings.",
    "search": "--time-limit searches longer, and --embedding exact decides.",
    "exact": "A longer --time-limit may decide.",
}
_WITHOUT_STRUCTURE = "--no-structure may give a straight drawing, as may --direction none."


def summary(result: Result) -> str:
    """The verdict, its reason, what was relaxed, and a way on."""
    name, scope = result.graph.name or "The graph", _SCOPE[result.freedom]
    scope += within_bound(result.crossings_per_edge)
    if result.representable:
        crossings = counted(result.crossings or 0, "crossing")
        return f"{name} has a straight drawing{scope} ({crossings})."
    reason = result.witness.message.rstrip(".") if result.witness else None
    ends = result.graph.ends
    looped = [vertex_name(result.graph, v) for v in distinct(ends[ends[:, 0] == ends[:, 1]])]
    way_on = _WAY_ON[result.freedom]
    if result.representable is False:
        finding = f"{name} has no straight drawing{scope}: {reason}."
        way_on = "" if looped or result.freedom == "exact" else way_on
    elif result.structure and not result.witness:
        finding = (
            f"{name} was drawn with its structure, which takes precedence over straight edges."
        )
        way_on = _WITHOUT_STRUCTURE if result.relaxed else ""
    elif looped:
        finding = f"{name} has a loop at {listing(looped)}, and a loop cannot be straight."
        way_on = "" if result.layout else "A search never says no; --embedding exact does."
    elif result.freedom == "search" and (dense := _too_dense(result)):
        finding = f"{name} is too dense for a straight drawing: {dense}."
        way_on = (
            "A search never says no; --embedding exact does at once, with these edges as proof."
        )
    else:
        finding = f"{name} may have a straight drawing{scope}, but none was found."
        finding += f"\nIn the best embedding found, {reason}." if reason else ""
        way_on = _WITHOUT_STRUCTURE if result.structure else way_on
    least = "the fewest possible" if result.proven_least else "not proven to be the fewest"
    drawn = f"Drew it {_relaxation(result)} ({least})." if result.relaxed else ""
    named = result.witness.edges[:MOST_LISTED].tolist() if result.witness and not looped else []
    named += result.layout.dropped[:MOST_LISTED].tolist() if result.layout else []
    return "\n".join(filter(None, [finding, drawn, key_to_labels(result.graph, named), way_on]))


def _too_dense(result: Result) -> str | None:
    from rectvis.embed.density import dense_part

    witness = dense_part(result.graph)
    return witness.message if witness else None


def _relaxation(result: Result) -> str:
    layout = result.layout
    assert layout is not None
    if result.relaxed == "bends":
        return f"with {counted(layout.bend_count, 'bend')}"
    if result.relaxed == "drop":
        names = listing([edge_name(result.graph, edge) for edge in layout.dropped])
        return f"without {counted(len(layout.dropped), 'edge')}, {names}"
    reflex = (np.diff(layout.outline_start) - 4) // 2
    return (
        f"with polygons: {counted(int(reflex.sum()), 'reflex corner')}, "
        f"at most {reflex.max()} on a vertex"
    )
