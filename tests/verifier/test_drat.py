import copy
import hashlib
import json

import dratify
import networkx as nx
import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical195

import rectvis
from rectvis.formats.result import proof as proof_files

K6 = nx.complete_graph(6)
ONE = {"embedding": "exact", "crossings_per_edge": 1, "proof": True}
PROOF = "proof", "proof_sha256"


@pytest.fixture(scope="module")
def verdict():
    return rectvis.check(K6, **ONE)


@pytest.fixture
def result(verdict):
    return copy.deepcopy(verdict.to_dict())


@pytest.fixture
def saved(verdict, tmp_path, monkeypatch):
    """The path of a result whose proof is in a file beside it."""
    monkeypatch.setattr(proof_files, "MOST_INLINE_BYTES", 100)
    (tmp_path / "results").mkdir()
    verdict.save(path := tmp_path / "results" / "k6.json")
    return path


def problem(result, against=None):
    report = rectvis.verify(result, against=against)
    assert not report
    return report.problems[0]


def k10_less_k4():
    return nx.complete_multipartite_graph(4, 1, 1, 1, 1, 1, 1)


@pytest.mark.parametrize(
    ("graph", "bound"),
    [(nx.petersen_graph(), 0), (K6, 1), (nx.complete_graph(7), 2), (k10_less_k4(), None)],
)
def test_a_no_with_a_proof_leaves_no_note(graph, bound, tmp_path):
    graph = nx.relabel_nodes(nx.compose(nx.path_graph([20, 21, 0]), graph), "v{}".format)
    verdict = rectvis.check(graph, embedding="exact", crossings_per_edge=bound, proof=True, seed=3)
    verdict.save(tmp_path / "no.json")
    report = rectvis.verify(tmp_path / "no.json", against=graph)
    assert report and not report.notes
    assert "a DRAT proof of" in report.checked[-1]


def test_a_no_without_a_proof_is_noted():
    verdict = rectvis.check(K6, **ONE | {"proof": False})
    assert "proof" not in verdict.to_dict()["witness"]
    assert "--proof" in rectvis.verify(verdict, against=K6).notes[0]
    with pytest.raises(rectvis.OptionError, match="no proof to save"):
        verdict.save("-", "drat")


def test_a_relaxed_drawing_carries_the_proof():
    graph = rectvis.generate("k6-t", 6)
    report = rectvis.verify(rectvis.draw(graph, **ONE).to_dict(), against=graph)
    assert report and "a DRAT proof of" in report.checked[-1]


@pytest.mark.parametrize(
    "damage",
    [
        lambda steps: [],
        lambda steps: ["0"],
        lambda steps: steps[: len(steps) // 2],
        lambda steps: steps[len(steps) // 2 :],
        lambda steps: steps[::-1],
        lambda steps: ["2 0", "-2 0", "0"],
        lambda steps: [*steps[:9], "one two 0", *steps[9:]],
        lambda steps: ["99999999999999999999 0", *steps],
        lambda steps: ["\ud800", *steps],
    ],
)
def test_a_damaged_proof_is_rejected(result, damage):
    result["witness"]["proof"] = "\n".join(damage(result["witness"]["proof"].splitlines()))
    assert "does not have the stated digest" in problem(result, K6)
    del result["witness"]["proof_sha256"]
    assert "the proof is damaged" in problem(result, K6)


def test_a_proof_made_for_another_graph_is_rejected(result):
    other = rectvis.check(nx.complete_bipartite_graph(4, 5), **ONE).to_dict()
    stolen = {"witness": other["witness"] | {key: result["witness"][key] for key in PROOF}}
    assert "another graph" in problem(other | stolen)
    stolen["witness"]["formula"] = result["witness"]["formula"]
    assert "its vertices are not those of the witness" in problem(other | stolen)
    del result["witness"]["edges"][-1]  # K6 less an edge has a drawing.
    assert "another graph" in problem(result, K6)


@pytest.mark.parametrize("bound", [2, None])
def test_a_proof_made_for_a_lower_bound_is_rejected(result, bound):
    assert "another graph" in problem(result | {"crossings_per_edge": bound}, K6)


def test_a_formula_of_a_later_version_is_refused_by_name(result):
    result["witness"]["formula"]["version"] = 2
    with pytest.raises(rectvis.InputError, match="formulas of version 2"):
        rectvis.verify(result)


def test_a_large_proof_lies_beside_the_result_and_moves_with_it(saved, verdict, monkeypatch):
    stated = json.loads(saved.read_text())["witness"]["proof"]
    drat = saved.with_name(stated["file"]).read_bytes()
    assert drat.decode() == verdict.to_dict()["witness"]["proof"]
    assert hashlib.sha256(drat).hexdigest() == stated["sha256"]
    moved = saved.parent.rename(saved.parent.with_name("moved")) / saved.name
    report = rectvis.verify(moved, against=K6)
    assert report and not report.notes
    assert "it is not in this folder" in problem(json.loads(moved.read_text()))
    monkeypatch.chdir(moved.parent)
    assert rectvis.verify(json.loads(moved.read_text()))


def test_a_changed_or_missing_proof_file_is_rejected(saved):
    (file,) = saved.parent.glob("*.drat")
    file.write_bytes(b"c\n" + file.read_bytes())
    assert "does not have the stated digest" in problem(saved)
    file.unlink()
    assert "it is not in the folder of the result" in problem(saved)


def test_a_result_cannot_name_a_proof_outside_its_folder(saved):
    (file,) = saved.parent.glob("*.drat")
    outside = file.rename(saved.parent.with_name(file.name))
    file.symlink_to(outside)
    assert "no link" in problem(saved)
    result = json.loads(saved.read_text())
    for name in (f"../{file.name}", str(outside), f"..\\{file.name}", "", "a\0.drat"):
        result["witness"]["proof"]["file"] = name
        saved.write_text(json.dumps(result))
        assert "plain name" in problem(saved)


def test_the_saved_formula_and_proof_suit_other_programs(verdict, result, tmp_path):
    verdict.save(formula := tmp_path / "k6.cnf")
    verdict.save(proof := tmp_path / "k6.drat")
    parsed = dratify.parse_dimacs(formula.read_text())
    assert parsed.header_mismatch is None
    assert dratify.check_proof(parsed, proof.read_text(), engine="python").ok
    with Cadical195(bootstrap_with=CNF(from_file=str(formula)), with_proof=True) as solver:
        assert not solver.solve()
        result["witness"]["proof"] = "\n".join(solver.get_proof())
    del result["witness"]["proof_sha256"]
    assert rectvis.verify(result, against=K6)
