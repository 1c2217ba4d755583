from collections import Counter

import pytest
from oneplane_cases import loose_graphs, tight_graphs
from reference import fails, has_rvr, only
from samples import b_configuration, from_rotation

from rectvis.families import generate
from rectvis.model.renumber import local_order
from rectvis.model.result import Result
from rectvis.model.witness import Witness
from rectvis.shape.oneplane import construct, find_configuration
from rectvis.verifier import verify_result

SIZES = {"overload": (2, 0, 0), "B": (3, 2, 1), "W": (4, 2, 2), "T": (6, 3, 3)}


def witness_for(graph):
    return find_configuration(graph, graph.embedding)


def assert_verified(graph, witness):
    result = Result(graph, False, crossings=graph.embedding.crossing_count, witness=witness)
    assert verify_result(result, graph).problems == ()


def test_every_witness_is_its_configuration_and_needs_each_edge():
    kinds = Counter()
    for graph in [*loose_graphs(300), *tight_graphs(32)]:
        witness = construct(graph, graph.embedding, local_order(graph.embedding))
        if isinstance(witness, Witness):
            kinds[witness.kind] += 1
            sizes = len(witness.edges), len(witness.vertices), len(witness.crossings)
            assert sizes == SIZES[witness.kind]
            assert_verified(graph, witness)
            assert fails(witness.part.embedding, witness.counts[0])
            assert not has_rvr(only(graph.embedding, witness.edges))
            for edge in witness.edges:
                assert has_rvr(only(graph.embedding, set(witness.edges) - {edge}))
    assert min(kinds[kind] for kind in SIZES) >= 5


@pytest.mark.parametrize("family", ["b", "w", "t", "k6-b", "k6-t", "planted-w", "planted-t"])
def test_a_planted_configuration_is_found_by_its_kind(family, both_kernel_paths):
    for seed in range(5):
        graph = generate(family, 60, seed)
        witness = witness_for(graph)
        assert witness.kind == family[-1].upper()
        assert_verified(graph, witness)


def test_the_message_names_the_edges_and_what_they_enclose():
    assert witness_for(b_configuration()).message == (
        "a–c and b–d cross, and edge a–b closes a triangle round c and d (a B-configuration)"
    )


def test_the_same_curve_is_harmless_with_the_other_ends_outside():
    rotation = {"a": "pb", "b": "ap", "c": "p", "d": "p", "p": "abcd"}
    assert witness_for(from_rotation(rotation, "p", "cp")) is None


def test_a_curve_closed_by_a_crossed_edge_is_a_b():
    rotation = {"a": "pq", "b": "qp", "c": "pq", "d": "p", "e": "q", "p": "abcd", "q": "acbe"}
    graph = from_rotation(rotation, "pq", "ap")
    witness = witness_for(graph)
    assert witness.kind == "B"
    assert {"".join(sorted(graph.edges[edge])) for edge in witness.edges} == {"ab", "ac", "bd"}
    assert_verified(graph, witness)
