import numpy as np
import pytest
from samples import b_configuration, from_rotation, random_embedded

from rectvis.model.assemble import assemble
from rectvis.model.embedding import edge_ends, faces_of
from rectvis.model.errors import InputError
from rectvis.model.regions import regions_of, restrict, with_outside
from rectvis.model.shape import needs


def test_the_outer_face_of_a_b_configuration_needs_nine_corners():
    embedding = b_configuration().embedding
    faces = faces_of(embedding)
    assert needs(embedding, faces)[faces.of_dart[embedding.outer[0]]] == 9


def test_faces_need_four_corners_for_each_vertex_with_an_edge(both_kernel_paths):
    for seed in range(200):
        embedding = random_embedded(seed).embedding
        joined = len(np.unique(edge_ends(embedding)))
        assert needs(embedding, faces_of(embedding)).sum() == 4 * joined


def described(embedding):
    """The embedding in terms that do not depend on which dart stands for a face."""
    regions = regions_of(embedding, faces_of(embedding))
    return (
        embedding.next_around.tolist(),
        embedding.first_piece.tolist(),
        regions.of_dart.tolist(),
        regions.of_component.tolist(),
    )


def test_removing_edges_in_two_steps_is_removing_them_at_once(both_kernel_paths):
    rng = np.random.default_rng(0)
    nested = 0
    for seed in range(200):
        embedding = random_embedded(seed, 10, 8).embedding
        first, second = rng.random((2, embedding.edge_count)) < 0.8
        part = restrict(embedding, first, all_vertices=True)
        twice = restrict(part.embedding, second[part.edges], all_vertices=True).embedding
        once = restrict(embedding, first & second, all_vertices=True).embedding
        assert described(twice) == described(once)
        nested += (once.host >= 0).any()
    assert nested > 20


def triangle_and_point(inside):
    origin, after = [0, 1, 1, 2, 2, 0], [5, 2, 1, 4, 3, 0]
    return assemble(4, origin, after, [0, 2, 4], outer=[0], inside=inside)


def test_turning_a_drawing_inside_out_frees_what_was_nested():
    embedding = triangle_and_point([(3, 1)])
    assert embedding.host.tolist() == [-1, 1]
    assert with_outside(embedding, 1).host.tolist() == [-1, -1]


def test_to_lie_in_an_outer_face_is_not_to_be_nested():
    assert triangle_and_point([(3, 2)]).host.tolist() == [-1, -1]


def test_a_component_cannot_hold_itself():
    with pytest.raises(InputError, match="inside itself"):
        triangle_and_point([(0, 1)])


def test_a_wrong_order_is_blamed_on_its_vertex():
    with pytest.raises(InputError, match=r"order around d$"):
        from_rotation({"a": "bdc", "b": "cda", "c": "adb", "d": "acb"})


def test_a_crossing_has_four_neighbours():
    with pytest.raises(InputError, match="crossing p has 2 neighbours"):
        assemble(2, [0, 2, 2, 1], [0, 2, 1, 3], [0], name="abp".__getitem__)
