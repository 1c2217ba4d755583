import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from audits import drawn, problems, varied_graphs, verdict
from samples import as_graph, b_configuration, plain

from rectvis.families import generate
from rectvis.formats.result import from_dict, to_dict
from rectvis.model.embedding import faces_of
from rectvis.model.regions import restrict, whole, with_outside
from rectvis.model.result import Result
from rectvis.model.witness import Witness
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import ints
from rectvis.verifier import verify_result
from rectvis.verifier.counting import has_rvr
from rectvis.verifier.topology import difference, part_of, topology_of


def bare(data):
    """With only the fields that a person types."""
    return data | {"witness": {key: data["witness"][key] for key in ("kind", "message", "edges")}}


def outsides(embedding):
    return [with_outside(embedding, dart) for dart in faces_of(embedding).dart] or [embedding]


def test_the_verifiers_own_restriction_agrees_with_the_models():
    rng = np.random.default_rng(0)
    for graph in varied_graphs(120):
        kept = rng.random(len(graph.ends)) < 0.6
        part = restrict(graph.embedding, kept, all_vertices=rng.random() < 0.5)
        own = part_of(topology_of(graph.embedding), part.edges, part.vertices)
        assert difference(own, topology_of(part.embedding), str, str, on_sphere=False) is None


def test_the_verifiers_own_flow_agrees_with_the_engine():
    answers = set()
    for graph in varied_graphs(70):
        plane = topology_of(graph.embedding)
        kept = corner_flow(graph.embedding) is not None
        turned = any(corner_flow(each) for each in outsides(graph.embedding))
        assert has_rvr(plane, any_outer_face=False) == kept
        assert has_rvr(plane, any_outer_face=True) == turned
        answers.add((kept, turned))
    assert len(answers) == 3


@pytest.mark.parametrize("embedding", ["keep", "outer"])
def test_true_verdicts_pass_and_flipped_ones_fail(embedding):
    for graph in varied_graphs(50):
        data = verdict(graph, embedding=embedding)
        assert not problems(data)
        assert not problems(data, graph)
        flipped = data | {"representable": not data["representable"], "witness": None}
        assert problems(flipped, graph)
        if data["witness"]:
            assert not problems(bare(data), graph)


def test_no_counts_prove_a_no_for_what_has_an_rvr():
    tried = 0
    for graph in varied_graphs(50):
        if not len(graph.ends) or not any(corner_flow(e) for e in outsides(graph.embedding)):
            continue
        part = whole(graph.embedding)
        darts = faces_of(part.embedding).dart
        component = part.embedding.component[part.embedding.origin[darts]]
        counts = tuple(
            ints(chosen)
            for own in np.unique(component)
            for size in (1, 2)
            for chosen in itertools.combinations(darts[component == own], size)
        )
        witness = Witness("overload", "", part.edges, part, counts)
        assert not verify_result(Result(graph, False, "outer", witness=witness))
        if corner_flow(graph.embedding):
            assert not verify_result(Result(graph, False, witness=witness))
        tried += 1
    assert tried > 20


def test_a_witness_for_one_outer_face_is_none_for_all():
    graph = b_configuration()
    data = verdict(graph) | {"embedding": "outer"}
    assert "every choice of outer face" in problems(data)
    assert "with some face outside" in problems(bare(data), graph)


@pytest.mark.parametrize("freedom", ["reroute", "search", "exact"])
def test_a_witness_for_one_embedding_is_none_for_all(freedom):
    data = verdict(b_configuration()) | {"embedding": freedom}
    assert "cannot prove a no" in problems(data)
    assert not problems(data | {"representable": None})


def test_a_sound_witness_from_another_embedding_is_rejected():
    graph = b_configuration()
    turned = next(as_graph(e) for e in outsides(graph.embedding) if corner_flow(e))
    turned = replace(turned, vertices=graph.vertices)
    assert "not embedded as in the input" in problems(verdict(graph), turned)
    assert "its edges have an RVR" in problems(bare(verdict(graph)), turned)


def test_a_drawings_witness_must_be_embedded_as_it_is_drawn():
    data = to_dict(drawn(b_configuration()))
    assert not problems(bare(data))
    certificate = data["witness"]["certificate"]
    after = certificate["next"]
    certificate["next"] = [after.index(dart) for dart in range(len(after))]
    certificate["outer"] = [certificate["outer"][0] ^ 1]
    certificate["counts"] = [certificate["outer"]]
    assert "as in the drawing: it is the mirror image" in problems(data)


@pytest.mark.parametrize("kind", "BWT")
def test_a_configuration_must_be_of_its_kind(kind):
    graph = generate(kind.lower(), {"B": 4, "W": 6, "T": 9}[kind])
    data = verdict(graph)
    witness = data["witness"]
    assert witness["kind"] == kind
    for named in ("B", "W", "T", "overload"):
        renamed = data | {"witness": witness | {"kind": named}}
        for found in (problems(renamed), problems(bare(renamed), graph)):
            assert bool(found) == (named not in (kind, "overload"))
    for change in ({"vertices": witness["vertices"][1:]}, {"crossings": witness["crossings"] * 2}):
        assert "not those on its closed curve" in problems(data | {"witness": witness | change})
    fewer = witness | {"edges": witness["edges"][1:], "vertices": [], "crossings": []}
    assert problems(data | {"witness": fewer})
    assert "its edges have an RVR" in problems(bare(data | {"witness": fewer}), graph)


def test_a_witness_with_no_certificate_needs_the_input():
    assert "only against an embedded input" in problems(bare(verdict(b_configuration())))


@pytest.mark.parametrize(
    ("edges", "dense"),
    [
        (nx.complete_graph(9).edges, True),
        (nx.complete_graph(8).edges, False),
        ([*nx.complete_graph(8).edges, (1, 0), (2, 2)], False),
        (nx.complete_graph(4).edges, False),
        (nx.complete_bipartite_graph(7, 7).edges, True),
        (nx.complete_bipartite_graph(6, 8).edges, False),
        ([*nx.complete_bipartite_graph(7, 7).edges, (0, 1)], False),
        ([(0, 1)], False),
        ([(0, 0)], False),
    ],
)
def test_density_is_counted_on_the_simple_graph(edges, dense):
    graph = plain(edges)
    witness = Witness("density", "", ints(range(len(graph.ends))))
    data = to_dict(Result(graph, False, "exact", witness=witness))
    assert ("not too dense" not in problems(data, graph)) == dense


def exhausted(graph, freedom="exact"):
    witness = Witness("exhausted", "", ints(range(len(graph.ends))))
    return Result(graph, False, freedom, witness=witness)


@pytest.mark.parametrize(
    ("result", "problem"),
    [
        (exhausted(plain(nx.complete_graph(8).edges)), "up to 8 vertices"),
        (exhausted(plain(2 * [*nx.complete_graph(8).edges])), "up to 8 vertices"),
        (exhausted(plain(nx.wheel_graph(20).edges)), "planar"),
        (exhausted(plain(nx.complete_graph(9).edges), "keep"), "no witness for `keep`"),
    ],
)
def test_an_exhausted_search_that_is_plainly_false_is_rejected(result, problem):
    assert problem in problems(to_dict(result))


def test_what_has_no_certificate_is_reported_as_not_checked():
    graph = plain(nx.complete_bipartite_graph(5, 7).edges)
    for result in (exhausted(graph), Result(graph, True, "search"), Result(graph, None, "search")):
        report = verify_result(from_dict(to_dict(result)), graph)
        assert report
        assert len(report.notes) == 1
        assert f"Not checked:\n  - {report.notes[0]}" in str(report)
