"""What a result's file says beyond the `Result` itself: ids, statistics, and its own flaws."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from rectvis.model.result import Result
from rectvis.model.structure import Structure
from rectvis.model.wording import as_texts

FARTHEST = 2**53
"""Numbers in a file are smaller than this, as JSON readers round larger ones."""


@dataclass(frozen=True, eq=False)
class StoredResult(Result):
    """A result as a file has it, right or wrong. Its coordinates have 64 bits.

    A verdict's file names only the edges of its witness, so those are all that its graph has.
    """

    stats: Mapping[str, object] = field(default_factory=dict)
    edge_numbers: Sequence[int] | None = None  #: of a verdict, by edge: its place in the input
    unstated: frozenset[str] = frozenset()  #: the optional fields that the file leaves out
    flaws: tuple[str, ...] = ()  #: what is wrong in ways that a `Result` cannot hold


def vertex_ids(vertices: Sequence[Hashable]) -> list[str]:
    """The names as distinct strings. Of `1` and `"1"`, the string keeps its text."""
    ids = as_texts(vertices)
    taken = set(ids)
    if len(taken) == len(ids):
        return ids
    copies: dict[str, int] = {}
    for vertex in sorted(range(len(ids)), key=lambda v: not isinstance(vertices[v], str)):
        text = ids[vertex]
        if text in copies:
            while ids[vertex] in taken:
                copies[text] += 1
                ids[vertex] = f"{text}#{copies[text]}"
            taken.add(ids[vertex])
        else:
            copies[text] = 1
    return ids


def stated_stats(result: Result) -> dict[str, object]:
    """The statistics that the result's file has, or would have."""
    if isinstance(result, StoredResult):
        return dict(result.stats)
    stats: dict[str, object] = {}
    if result.crossings is not None:
        stats["crossings"] = int(result.crossings)
    if layout := result.layout:
        width, height = layout.size
        stats.update(bends=layout.bend_count, width=width, height=height)
        if result.relaxed == "polygons":
            reflex = np.diff(layout.outline_start) // 2 - 2
            stats.update(reflex_most=int(reflex.max(initial=0)), reflex_total=int(reflex.sum()))
    return stats


def claimed_structure(result: Result) -> Structure:
    """What the result says that it honours. Only a drawing with boxes can honour anything."""
    return result.structure if result.layout and result.style == "boxes" else Structure()
