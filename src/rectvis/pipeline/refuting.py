"""A no of kind `exhausted` has no certificate, but one drawing is enough to refute it."""

from __future__ import annotations

import numpy as np

from rectvis import pipeline
from rectvis.model.graph import Graph
from rectvis.model.options import Options
from rectvis.model.result import Result
from rectvis.support.arrays import ints
from rectvis.verifier import Report, verify_result

_MOST_EDGES = 300


def refutation(result: Result) -> Report | None:
    """The search is not trusted: its drawing of the witness counts only once it is verified."""
    witness = result.witness
    if not witness or witness.kind != "exhausted" or len(witness.edges) > _MOST_EDGES:
        return None
    vertices, ends = np.unique(result.graph.ends[witness.edges], return_inverse=True)
    graph = Graph(range(len(vertices)), ints(ends).reshape(-1, 2))
    drawn = pipeline.draw(graph, Options("search", "none", compaction="fast", labels=False))
    if drawn.layout and verify_result(drawn, graph):
        return Report(problems=("the witness has an RVR: a search found one, and it is sound",))
    return None
