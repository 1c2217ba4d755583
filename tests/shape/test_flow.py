import pytest
from reference import assert_closes, fails, has_rvr, only
from samples import b_configuration, from_rotation, random_embedded

from rectvis.shape import witness
from rectvis.shape.flow import corner_flow
from rectvis.shape.overload import overload_witness


def test_the_flow_finds_a_shape_exactly_where_the_reference_does():
    answers = []
    for seed in range(300):
        embedding = random_embedded(seed, seed % 9, seed % 4).embedding
        shape = corner_flow(embedding)
        assert (shape is not None) == has_rvr(embedding)
        if shape is not None:
            assert_closes(embedding, shape)
            assert shape.corners.min(initial=0) >= 0, "a rectangle has no reflex corner"
            assert not shape.corners[embedding.origin >= embedding.vertex_count].any()
            assert not shape.bends.any()
        answers.append(shape is None)
    assert 50 < sum(answers) < 250


@pytest.mark.parametrize("minimal_up_to", [64, 6])
def test_a_witness_has_no_rvr_and_no_needless_edge(monkeypatch, minimal_up_to):
    monkeypatch.setattr(witness, "MINIMAL_UP_TO", minimal_up_to)
    sizes = set()
    for seed in range(150):
        graph = random_embedded(seed, 25, 4, 4)
        if corner_flow(graph.embedding) is None:
            found = overload_witness(graph, graph.embedding)
            edges = set(found.edges.tolist())
            assert not has_rvr(only(graph.embedding, edges))
            assert fails(found.part.embedding, found.counts[0])
            if len(edges) <= minimal_up_to:
                assert all(has_rvr(only(graph.embedding, edges - {edge})) for edge in edges)
            sizes.add(len(edges))
    assert sizes >= {1, 2, 3, 4}


def test_the_message_does_the_count():
    graph = b_configuration()
    message = overload_witness(graph, graph.embedding).message
    assert "needs 9 box corners" in message
    assert "2 boxes there (a and b) can give only 8" in message


def test_three_crossings_cannot_close_a_face():
    ends = {"a": "p", "b": "q", "c": "q", "d": "r", "e": "r", "f": "p"}
    graph = from_rotation(ends | {"p": "afqr", "q": "pcbr", "r": "pqed"}, "pqr", "ap")
    assert "only 3 right angles" in overload_witness(graph, graph.embedding).message
