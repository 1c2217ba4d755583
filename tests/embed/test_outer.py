from reference import fails, has_rvr, least_cost, only, walks
from samples import random_embedded

from rectvis.embed.outer import any_outside_witness, outside_with_rvr, outsides_by_bends
from rectvis.model.regions import with_outside
from rectvis.shape.flow import corner_flow


def every_outside(embedding):
    return [with_outside(embedding, walk[0]) for walk in walks(embedding)] or [embedding]


def any_rvr(embedding):
    return any(map(corner_flow, every_outside(embedding)))


def samples(count):
    return [random_embedded(seed, 14, 2 + seed % 4, 2, 0.75) for seed in range(count)]


def test_an_outer_face_is_found_exactly_where_one_will_do(both_kernel_paths):
    outcomes = set()
    for graph in samples(300):
        found = outside_with_rvr(graph.embedding)
        assert (found is not None) == any_rvr(graph.embedding)
        assert found is None or has_rvr(found)
        assert (found is graph.embedding) == has_rvr(graph.embedding)
        outcomes.add((found is None, found is graph.embedding))
    assert len(outcomes) == 3


def test_the_witness_fails_a_count_whichever_face_is_outside():
    refused = [graph for graph in samples(150) if outside_with_rvr(graph.embedding) is None]
    assert len(refused) > 20
    for graph in refused:
        witness = any_outside_witness(graph, graph.embedding)
        for choice in every_outside(witness.part.embedding):
            assert any(fails(choice, count) for count in witness.counts)
        edges = set(witness.edges.tolist())
        assert all(any_rvr(only(graph.embedding, edges - {edge})) for edge in edges)


def test_the_first_ranked_outside_needs_the_fewest_bends():
    for graph in samples(30):
        (best,), tried_all = outsides_by_bends(graph.embedding, 1)
        least = min(least_cost(choice, bends=True) for choice in every_outside(graph.embedding))
        assert tried_all
        assert least_cost(best, bends=True) == least
