"""A no of kind `exhausted` with no proof is taken on trust, unless a drawing refutes it."""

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
    bound = result.crossings_per_edge
    if not witness or witness.kind != "exhausted" or witness.proof or bound == 0:
        return None
    if len(witness.edges) > _MOST_EDGES:
        return None
    vertices, ends = np.unique(result.graph.ends[witness.edges], return_inverse=True)
    graph = Graph(range(len(vertices)), ints(ends).reshape(-1, 2))
    options = Options("search", "none", compaction="fast", labels=False, crossings_per_edge=bound)
    drawn = pipeline.draw(graph, options)
    if drawn.layout and verify_result(drawn, graph):
        return Report(problems=("the witness has an RVR: a search found one, and it is sound",))
    return None
