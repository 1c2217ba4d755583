"""Formulas that are satisfiable exactly if a graph has an RVR; see docs/internals/exact.md.

The solver and the verifier both build them. A stored proof fits only the very clauses that it was
made for, so any change to a formula needs a new `VERSION`, with the old one kept for the verifier.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.formulas.boxes import BoxFormula
from rectvis.model.formulas.clauses import Formula
from rectvis.model.formulas.lanes import LaneFormula
from rectvis.model.formulas.sweep import SweepFormula
from rectvis.model.graph import Graph
from rectvis.model.witness import Witness
from rectvis.support.arrays import Ints, inverse

VERSION = 1

MOST_CLAUSES = 10_000_000


def formula_for(vertex_count: int, ends: Ints, crossings_per_edge: int | None) -> Formula:
    """For a graph with no loop. Nothing large is built until its clauses are asked for."""
    pairs = [(u, v) for u, v in np.sort(ends, axis=1).tolist()]
    if crossings_per_edge is None or crossings_per_edge >= len(pairs):
        return BoxFormula(vertex_count, list(dict.fromkeys(pairs)))
    kind = SweepFormula if crossings_per_edge <= 1 else LaneFormula
    return kind(vertex_count, pairs, crossings_per_edge)


def refuted_formula(graph: Graph, witness: Witness, crossings_per_edge: int | None) -> Formula:
    """The formula that the witness's proof must refute."""
    assert witness.proof is not None
    vertices = witness.proof.vertices
    ends = inverse(vertices, len(graph.vertices))[graph.ends[witness.edges]]
    return formula_for(len(vertices), ends, crossings_per_edge)
