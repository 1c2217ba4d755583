"""Stored proofs fit only the clauses that they were made for, so those must never change."""

import hashlib
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import rectvis
from rectvis.formats.result import from_dict, to_dict
from rectvis.model.formulas import formula_for

DIGESTS = {
    None: "050ac5b5bf7c16ef",
    0: "cf69bc515f0a0a63",
    1: "f370eae237febf77",
    2: "ef2d69d5be6ff022",
}


@pytest.mark.parametrize("bound", DIGESTS)
def test_the_formulas_of_version_1_stay_as_they_are(bound):
    repeated = nx.MultiGraph([*nx.complete_graph(6).edges, (1, 0)])
    digest = hashlib.sha256()
    for graph in (nx.petersen_graph(), nx.frucht_graph(), repeated):
        formula = formula_for(len(graph), np.array(list(graph.edges())), bound)
        digest.update(repr(list(formula.clauses())).encode())
    assert digest.hexdigest()[:16] == DIGESTS[bound]


def test_a_stored_proof_opens_whole_and_is_checked():
    file = Path(__file__).parents[2] / "stored" / "proof-1-k6.json"
    data = json.loads(file.read_text(encoding="utf-8"))
    assert to_dict(from_dict(data)) == data
    report = rectvis.verify(file, against=nx.complete_graph(6))
    assert report and not report.notes
