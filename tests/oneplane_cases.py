"""Simple 1-plane graphs for the tests of the linear engine."""

import random

import numpy as np
from samples import as_graph, random_embedded

from rectvis.families import generate
from rectvis.model.regions import restrict
from rectvis.shape.oneplane import find_configuration, objection

DRAWABLE = (
    "delaunay", "kite-grid", "low-connectivity", "nested-triangles", "two-hubs", "separating-pair"
)  # fmt: skip


def without(graph, edge):
    kept = np.arange(len(graph.ends)) != edge
    return as_graph(restrict(graph.embedding, kept, all_vertices=True).embedding)


def loose_graphs(count):
    """From 0 vertices on, with trees, isolated vertices, nesting and neighbours that cross."""
    for seed in range(count):
        graph = random_embedded(seed, seed % 13, seed % 6, most_crossed=1)
        if objection(graph, graph.embedding) is None:
            yield graph


def tight_graphs(count):
    """Graphs that lose an edge of a witness at a time, until they only just have an RVR."""
    for seed in range(count):
        rng = random.Random(seed)
        family = ("random-1-plane", "planted-w", "planted-t", "optimal")[seed % 4]
        graph = generate(family, rng.randint(10, 24), seed)
        yield graph
        while witness := find_configuration(graph, graph.embedding):
            graph = without(graph, rng.choice(witness.edges))
            yield graph


def drawable_graphs(count):
    graphs = [generate(family, 30, seed) for family in DRAWABLE for seed in range(2)]
    graphs += [*loose_graphs(count), *tight_graphs(count)]
    return [graph for graph in graphs if find_configuration(graph, graph.embedding) is None]
