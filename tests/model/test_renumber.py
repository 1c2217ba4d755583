import numpy as np
from reference import assert_closes
from samples import random_embedded

from rectvis.families import generate
from rectvis.model import renumber
from rectvis.model.embedding import edge_ends
from rectvis.model.layout import Layout
from rectvis.model.regions import Part
from rectvis.model.renumber import angles_in_whole, layout_in_whole, local_if_large, local_order
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import gather_runs, ints, starts_of
from rectvis.support.groups import connected_groups


def test_a_renumbering_is_the_same_drawing(both_kernel_paths):
    small = [random_embedded(seed, seed % 10, keep=0.7) for seed in range(120)]
    for graph in [*small, generate("low-connectivity", 4000), generate("delaunay", 3000)]:
        old = graph.embedding  # The last two take several patches.
        new, vertices, edges = local_order(old)
        assert sorted(vertices) == list(range(old.vertex_count))
        assert sorted(edges) == list(range(old.edge_count))
        assert np.array_equal(vertices[edge_ends(new)], edge_ends(old)[edges])
        starts, old_dart = gather_runs(2 * old.first_piece, edges)
        assert np.array_equal(starts, 2 * new.first_piece)
        assert np.array_equal(old_dart[new.next_around], old.next_around[old_dart])
        assert np.array_equal(new.origin[new.next_around], new.origin)
        assert len(set(new.origin.tolist())) == len(set(old.origin.tolist()))
        assert np.array_equal(new.component, connected_groups(new.node_count, new.origin)[0])
        for field in ("outer", "host"):
            darts = np.append(old_dart, -1)[getattr(new, field)[new.component[: len(vertices)]]]
            assert np.array_equal(darts, getattr(old, field)[old.component[vertices]])


def test_neighbours_come_to_lie_close_together():
    def jump(embedding):
        return abs(embedding.next_around - np.arange(len(embedding.origin))).mean()

    embedding = generate("delaunay", 1500).embedding
    assert jump(local_order(embedding).embedding) < jump(embedding) / 10


def test_only_what_is_large_and_scattered_is_renumbered(monkeypatch):
    scattered, orderly = (generate(name, 3000).embedding for name in ("delaunay", "kite-grid"))
    assert local_if_large(scattered) is None
    monkeypatch.setattr(renumber, "LARGE", 1000)
    assert local_if_large(orderly) is None
    assert local_if_large(local_if_large(scattered).embedding) is None


def test_a_shape_is_carried_back():
    for seed in range(20):
        embedding = random_embedded(seed).embedding
        part = local_order(embedding)
        assert_closes(embedding, angles_in_whole(fewest_bends(part.embedding), part))


def test_a_layout_is_carried_back_and_missing_edges_get_no_route(both_kernel_paths):
    points = ints(np.arange(20).reshape(-1, 2))
    boxes = ints([[1, 1, 2, 2], [3, 3, 4, 4]])
    layout = Layout(starts_of([4, 6]), points, starts_of([2, 3]), points[:5], ints([0, 1]), boxes)
    whole = layout_in_whole(layout, Part(None, ints([1, 0]), ints([3, 0])), 4)
    assert whole.outline_start.tolist() == [0, 6, 10]
    assert whole.outline_points.tolist() == [*points[4:].tolist(), *points[:4].tolist()]
    assert whole.route_start.tolist() == [0, 3, 3, 3, 5]
    assert whole.route_points.tolist() == [*points[2:5].tolist(), *points[:2].tolist()]
    assert whole.dropped.tolist() == [1, 2]
    assert whole.label_edges.tolist() == [0, 3]
    assert whole.label_boxes.tolist() == boxes[::-1].tolist()
