"""No stage breaks the allowed directions, and the caller's wishes are heard."""

import random

import networkx as nx
import numpy as np
import pytest
from layouts import assert_demands_met, assert_draws, random_demands
from reference import assert_closes
from samples import as_graph, plain, random_embedded
from scipy.optimize import linprog

from rectvis.compact.fast import fast_layout
from rectvis.compact.problem import BOTTOM, LEFT, TOP, Soft, end_anchor, problem_of, side_anchor
from rectvis.embed.search import search
from rectvis.model.embedding import edge_of_dart, faces_of
from rectvis.model.layout import Demands
from rectvis.model.shape import EAST, NORTH, SOUTH, WEST, Shape
from rectvis.pipeline.tight import tight_layout
from rectvis.shape.constraints import ANY, allowed_directions, is_allowed, unconstrained
from rectvis.shape.directions import oriented
from rectvis.shape.preferred import preference_of
from rectvis.shape.proposals.anneal import annealed, landscape_of
from rectvis.shape.proposals.rotation import nearest, straightened
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import ints

STEPS = {(1, 0): EAST, (0, 1): NORTH, (-1, 0): WEST, (0, -1): SOUTH}


def embedded(network):
    return search(plain(nx.convert_node_labels_to_integers(network).edges))


def embeddings(seed):
    yield random_embedded(seed, seed % 14, seed % 7, keep=(0.85, 0.5, 1)[seed % 3]).embedding
    # Trees, which are peeled off; and paths, which are folded.
    yield embedded(nx.gn_graph(5 + seed, seed=seed) if seed % 5 else nx.path_graph(30))


def shuffled_shape(embedding, rng):
    """A shape with the fewest bends and its corners anywhere."""
    shape = oriented(embedding, fewest_bends(embedding))
    target = np.array([4 * rng.random() for _ in embedding.origin])
    return nearest(embedding, shape, unconstrained(embedding), target)


def masks_round(directions, rng):
    """For each direction, a random interval of up to three that holds it, or all four."""
    masks = []
    for direction in directions.tolist():
        size = rng.choice([1, 2, 3, 3, 4, 4])
        first = direction - rng.randrange(size)
        masks.append(sum(1 << (first + step) % 4 for step in range(size)))
    return ints(masks)


def run_directions(layout, edge):
    points = layout.route_points[layout.route_start[edge] : layout.route_start[edge + 1]]
    return [STEPS[tuple(step)] for step in np.sign(np.diff(points, axis=0)).tolist()]


def with_needless_bends(embedding, shape, rng):
    """Turn single darts left, wherever the angle on their left has a corner to give."""
    corners, bends, direction = (array.copy() for array in shape)
    for dart in rng.choices(range(len(corners)), k=len(corners)):
        if corners[dart] > 0:
            corners[dart] -= 1
            corners[embedding.next_around[dart]] += 1
            bends[dart >> 1] += 1 if dart & 1 else -1
            direction[dart] = (direction[dart] + 1) % 4
    return Shape(corners, bends, direction)


@pytest.mark.parametrize("seed", range(40))
def test_no_stage_breaks_the_allowed_directions(seed):
    rng = random.Random(seed)
    for embedding in embeddings(seed):
        shape = shuffled_shape(embedding, rng)
        ends = np.column_stack([2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1])
        leaving = masks_round(shape.direction[ends.ravel()], rng).reshape(-1, 2)
        constraints = unconstrained(embedding)._replace(
            allowed=allowed_directions(embedding, leaving=leaving),
            preference=preference_of(embedding, None, seed % 4) * (seed % 3),
        )
        demands = random_demands(seed, embedding)
        problem = problem_of(embedding, shape, demands)
        for layout in tight_layout(problem, constraints, seed=seed), fast_layout(problem):
            assert_draws(as_graph(embedding), shape, layout)
            assert_demands_met(layout, demands)
            for edge, (at_source, at_target) in enumerate(leaving):
                runs = run_directions(layout, edge)
                assert at_source >> runs[0] & 1 and at_target >> (runs[-1] ^ 2) & 1


def least_bends_by_linear_program(embedding, shape, allowed):
    darts = np.eye(len(allowed))
    bounds = [(None, None)] * len(allowed)
    for dart in np.flatnonzero(allowed != ANY):
        fits = [allowed[dart] >> (shape.direction[dart] + turn) % 4 & 1 for turn in range(-3, 4)]
        bounds[dart] = 1 - fits[3::-1].index(0), fits[3:].index(0) - 1
    lost, gained = darts[embedding.next_around] - darts, darts[1::2] - darts[::2]
    slack = np.eye(len(gained))
    rows = [np.hstack([lost, np.zeros((len(lost), len(slack)))])]
    rows += [np.hstack([sign * gained, -slack]) for sign in (1, -1)]
    limits = np.concatenate([shape.corners[embedding.next_around], -shape.bends, shape.bends])
    cost = np.append(np.zeros(len(darts)), np.ones(len(slack)))
    bounds += [(0, None)] * len(slack)
    return round(linprog(cost, np.vstack(rows), limits, bounds=bounds).fun)


def test_straightening_leaves_the_fewest_bends_that_the_directions_allow():
    forced = 0
    for seed in range(60):
        rng, embedding = random.Random(seed), random_embedded(seed, 3 + seed % 9).embedding
        if not embedding.edge_count:
            continue
        shape = with_needless_bends(embedding, shuffled_shape(embedding, rng), rng)
        free, fewest = unconstrained(embedding), abs(fewest_bends(embedding).bends).sum()
        assert abs(straightened(embedding, shape, free).bends).sum() == fewest
        allowed = masks_round(shape.direction, rng)
        best = straightened(embedding, shape, free._replace(allowed=allowed))
        assert_closes(embedding, best)
        assert best.corners.min() >= 0 and is_allowed(allowed, best.direction)
        assert abs(best.bends).sum() == least_bends_by_linear_program(embedding, shape, allowed)
        forced += abs(best.bends).sum() > fewest
    assert forced > 20


def test_a_border_bends_for_free_but_only_to_the_right():
    spared = moved = 0
    for seed in range(40):
        rng, embedding = random.Random(seed), random_embedded(seed, 9, 5).embedding
        shape = shuffled_shape(embedding, rng)
        edge = edge_of_dart(embedding)[::2]
        border = np.bincount(edge, shape.bends > 0, embedding.edge_count) == 0
        border &= np.arange(len(border)) % 3 == 0
        constraints = unconstrained(embedding)._replace(border=border)
        best = straightened(embedding, shape, constraints)
        paid = abs(best.bends[~border[edge]]).sum()
        spared += paid < abs(shape.bends[~border[edge]]).sum()
        assert (best.bends[border[edge]] <= 0).all()
        boxes, beside = np.full((embedding.vertex_count, 2), 2), np.zeros((len(edge) * 2, 2))
        landscape = landscape_of(embedding, faces_of(embedding), constraints, boxes, beside)
        hot = annealed(landscape, best, np.zeros((len(beside), 4)), 20, 50, rng)
        assert_closes(embedding, hot)
        assert (hot.bends[border[edge]] <= 0).all() and hot.corners.min() >= 0
        assert np.array_equal(hot.bends[~border[edge]], best.bends[~border[edge]])
        moved += (hot.bends != best.bends).any()
    assert spared > 3 and moved > 10


def test_a_mask_along_an_edge_binds_both_its_darts():
    embedding = embedded(nx.path_graph(2))
    allowed = allowed_directions(embedding, ints([1 << SOUTH | 1 << EAST]))
    assert allowed.tolist() == [1 << SOUTH | 1 << EAST, 1 << NORTH | 1 << WEST]


def test_soft_separations_are_met_in_each_component():
    embedding = embedded(nx.Graph([(0, 1), (2, 3)]))
    shape = oriented(embedding, fewest_bends(embedding))
    constraints = unconstrained(embedding)._replace(allowed=ints(1 << shape.direction))
    rows = [
        (1, side_anchor(2, BOTTOM), end_anchor(4, 1, 0), 7, 500),
        (1, end_anchor(4, 0, 1), side_anchor(1, TOP), 8, 500),
        (1, side_anchor(0, LEFT), side_anchor(1, LEFT), 50, 500),  # Not on that axis.
        (0, side_anchor(0, LEFT), side_anchor(3, LEFT), 50, 500),  # Not in one component.
    ]
    demands = Demands(np.full((4, 2), 9, np.int32), np.zeros((0, 2), np.int32))
    layout = tight_layout(problem_of(embedding, shape, demands), constraints, Soft(*ints(rows).T))
    heights = layout.outline_points[:, 1].reshape(4, 4)
    assert layout.route_points[2, 1] - heights[2].min() == 7
    assert heights[1].max() - layout.route_points[1, 1] == 8
    assert layout.size[0] < 50
