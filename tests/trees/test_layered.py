"""Rooted trees in layers."""

import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from layouts import assert_demands_met, assert_draws, random_demands
from samples import as_graph, plain

import rectvis
from rectvis.embed.search import search
from rectvis.model import renumber
from rectvis.pipeline import placing
from rectvis.shape.relax import fewest_bends
from rectvis.trees.layered import in_input_order

CASES = Path(__file__).parents[1] / "cases"
ALONG = {"down": (0, -1), "up": (0, 1), "right": (1, 0), "left": (-1, 0)}


def random_tree(seed, count):
    rng = random.Random(seed)
    edges = [(rng.randrange(max(0, child - 12), child), child) for child in range(1, count)]
    rng.shuffle(edges)
    return edges


def boxes_of(graph, **options):
    drawing = rectvis.draw(graph, **options)
    assert rectvis.verify(drawing, against=graph)
    return drawing.to_arrays().boxes.reshape(-1, 2, 2)


def assert_tidy(edges, boxes, away):
    """Children are level with their cousins, read in input order and have their parent centred."""
    centres, away = boxes.mean(axis=1), np.array(away)
    along, across = centres @ away, centres @ ((1, 0) if away[1] else (0, -1))
    children = {}
    for parent, child in edges:
        children.setdefault(parent, []).append(child)
    for own in children.values():
        assert (np.diff(across[own]) > 0).all()
    for parent, own in children.items():
        assert abs(across[parent] - (across[own[0]] + across[own[-1]]) / 2) <= 1
    layers = [along[layer] for layer in nx.bfs_layers(nx.DiGraph(edges), 0)]
    assert all(np.ptp(layer) <= 0.5 for layer in layers)
    assert (np.diff([layer[0] for layer in layers]) > 0).all()


@pytest.mark.parametrize("direction", ALONG)
@pytest.mark.parametrize("inwards", [False, True])
def test_children_follow_the_input_under_a_centred_parent(direction, inwards):
    for seed in range(3):
        edges = random_tree(seed, 20 + 40 * seed)
        graph = rectvis.from_arrays(np.array(edges)[:, :: -1 if inwards else 1], directed=True)
        away = np.multiply(ALONG[direction], -1 if inwards else 1)
        assert_tidy(edges, boxes_of(graph, direction=direction), away)


def test_a_tree_is_tidy_whatever_its_size(monkeypatch):
    monkeypatch.setattr(placing, "TIGHT_UP_TO", 100)
    monkeypatch.setattr(renumber, "LARGE", 100)
    edges = random_tree(0, 3000)
    assert_tidy(edges, boxes_of(rectvis.from_arrays(edges, directed=True)), ALONG["down"])


def test_a_tree_with_any_labels_and_hubs_gets_its_room():
    for seed in range(40):
        edges = random_tree(seed, 2 + seed)
        for hub in range(seed % 3):
            first = len(edges) + 1
            edges += [(hub, first), *((first, first + 1 + leaf) for leaf in range(9 + seed % 14))]
        embedding = search(plain([edge[:: -1 if seed % 5 == 0 else 1] for edge in edges]))
        embedding = in_input_order(embedding, seed // 2 % 4)
        angles, demands = fewest_bends(embedding), random_demands(seed, embedding)
        layout = placing.place(embedding, angles, demands, tight=True, way=seed // 2 % 4)
        assert_draws(as_graph(embedding), angles, layout)
        assert_demands_met(layout, demands)


def test_the_children_in_a_file_read_from_the_left():
    graph = rectvis.read(CASES / "tree-order.dot")
    x = dict(zip(graph.vertices, boxes_of(graph).mean(axis=1)[:, 0], strict=True))
    assert x["low"] < x["top"] < x["high"] and x["1"] < x["2"] < x["3"] < x["4"]


def test_a_hub_has_its_leaves_on_both_sides_in_order():
    hub, *leaves = boxes_of(rectvis.read(CASES / "many-leaves.dot"))
    left, right = np.array(leaves[:12]), np.array(leaves[12:])
    assert left[..., 0].max() < hub[0, 0] and hub[1, 0] < right[..., 0].min()
    assert (np.diff(left[:, 0, 1]) < 0).all() and (np.diff(right[:, 0, 1]) > 0).all()


def test_without_a_direction_arrows_have_no_bearing():
    edges = random_tree(1, 30)
    one, other = (rectvis.from_arrays(edges, directed=directed) for directed in (True, False))
    assert np.array_equal(boxes_of(one, direction="none"), boxes_of(other))


def test_a_long_path_keeps_to_a_direction_that_is_named():
    graph = rectvis.from_arrays([(at, at + 1) for at in range(40)], directed=True)
    assert (np.diff(boxes_of(graph, direction="left")[:, 0, 0]) < 0).all()
    assert rectvis.draw(graph, direction="left").to_dict()["direction"] == "left"
    assert np.ptp(boxes_of(graph)[:, 0], axis=0).min() > 5
