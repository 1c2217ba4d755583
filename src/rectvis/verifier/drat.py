"""Check the DRAT proof of an `exhausted` witness against a formula that is built afresh."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from rectvis.model.formulas import MOST_CLAUSES, refuted_formula
from rectvis.model.graph import Graph
from rectvis.model.witness import Witness
from rectvis.verifier.report import Unsound, require


def require_refutation(graph: Graph, witness: Witness, crossings_per_edge: int | None) -> int:
    """For a witness with a proof and no loop. Gives the number of steps that were checked."""
    import dratify

    # The same checker in Rust, which is some 15 times as fast, has no wheel for some systems.
    with suppress(ImportError):
        import cdclkit_native

        dratify.register_native(cdclkit_native)

    proof = witness.proof
    assert proof is not None and proof.drat is not None
    require(
        np.array_equal(np.sort(proof.vertices), np.unique(graph.ends[witness.edges])),
        "the proof was made for another graph: its vertices are not those of the witness",
    )
    formula = refuted_formula(graph, witness, crossings_per_edge)
    require(formula.clause_estimate() <= MOST_CLAUSES, "the witness is too large to have a proof")
    clauses = dratify.CNF()
    for clause in formula.clauses():
        clauses.add_dimacs(clause)
    try:
        outcome = dratify.check_proof(clauses, proof.drat.decode())
    except ValueError as error:
        raise Unsound(f"the proof is damaged: {error!s:.200}") from None
    where = "it stops before the contradiction"
    if outcome.failed_step > 0:
        where = f"step {outcome.failed_step:,} does not follow"
    require(outcome.ok, f"the proof is damaged, or was made for another graph: {where}")
    return outcome.steps
