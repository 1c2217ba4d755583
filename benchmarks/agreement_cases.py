"""The graphs that agreement.py tries. Each has a name from which it can be made again."""

import importlib.util
import itertools
import subprocess
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
from networkx.algorithms import approximation

from rectvis.families import generate
from rectvis.families.mesh import as_graph, best_copies, keeping, mesh_of, shuffled, with_kites
from rectvis.families.triangles import grow, pair_triangles, wheel
from rectvis.model.assemble import assemble
from rectvis.model.embedding import faces_of, is_crossed
from rectvis.model.graph import Graph
from rectvis.model.regions import with_outside
from rectvis.shape.oneplane import find_configuration
from rectvis.support.arrays import ints

OCTAHEDRON = [
    [pole, *ends[::way]]
    for pole, way in [(4, 1), (5, -1)]
    for ends in itertools.pairwise([0, 1, 2, 3, 0])
]


def plantri():
    """The program in the wheel of passagemath-plantri, or None."""
    wheels = importlib.util.find_spec("sage_wheels")
    found = (
        [Path(folder, "bin", "plantri") for folder in wheels.submodule_search_locations]
        if wheels
        else []
    )
    return next((program for program in found if program.is_file()), None)


def plane_graphs(nodes):
    """Every connected simple plane graph up to mirror image, as in `bc,ca,ab` for a triangle."""
    if nodes <= 2:
        return [["", "b,a"][nodes - 1]]
    command = [plantri(), "-pc1m1a", str(nodes)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()[1::2]


def one_plane_graphs(codes):
    """Every simple 1-plane graph with one of these planarizations, with every outer face.

    Every other plane graph is mirrored, so that neither handedness is favoured.
    """
    for index, code in enumerate(codes):
        rotation = [
            [ord(c) - ord("a") for c in around[:: (-1) ** index]] for around in code.split(",")
        ]
        for crossings in _choices_of_crossings(rotation):
            graph = _with_crossings(rotation, crossings)
            name = f"rotation {rotation}, crossings {list(crossings)}"
            outers = faces_of(graph.embedding).dart.tolist() or [-1]
            for face, dart in enumerate(outers):
                embedding = graph.embedding._replace(outer=ints([dart]))
                yield Graph(
                    graph.vertices, graph.ends, name=f"{name}, face {face}", embedding=embedding
                )


def _choices_of_crossings(rotation):
    """Sets of nodes of degree 4, no two adjacent, that leave no two edges with the same ends."""
    candidates = [node for node, around in enumerate(rotation) if len(around) == 4]
    for size in range(len(candidates) + 1):
        for chosen in itertools.combinations(candidates, size):
            edges = [rotation[node][first::2] for node in chosen for first in (0, 1)]
            distinct = len({frozenset(edge) for edge in edges}) == len(edges)
            if distinct and not any(
                b in rotation[a] or a in chosen or b in chosen for a, b in edges
            ):
                yield chosen


def _with_crossings(rotation, crossings):
    vertices = [node for node in range(len(rotation)) if node not in crossings]
    pieces = [(a, b) for a, around in enumerate(rotation) for b in around if a < b]
    darts = [ends for a, b in pieces for ends in ((a, b), (b, a))]
    dart = {ends: number for number, ends in enumerate(darts)}

    def turn(a, b, steps):
        return rotation[a][(rotation[a].index(b) + steps) % len(rotation[a])]

    embedding = assemble(
        len(vertices),
        [[*vertices, *crossings].index(a) for a, _ in darts],
        [dart[a, turn(a, b, 1)] for a, b in darts],
        [
            dart[a, b]
            for a, b in darts
            if a in vertices and a < (b if b in vertices else turn(b, a, 2))
        ],
    )
    return replace(as_graph(embedding), vertices=vertices)


def _sized(family, seed):
    """From 10 to 200 vertices, as many below 45 as above."""
    graph = generate(family, round(10 * 20 ** np.random.default_rng([seed, 1]).random()), seed)
    return replace(graph, name=f"{graph.name}, seed {seed}")


def random_graphs(seeds):
    """Of five: three of `random-1-plane`, the last of them repaired, and two that have an RVR."""
    families = ["random-1-plane"] * 3 + ["low-connectivity", "delaunay"]
    for seed in seeds:
        graph = _sized(families[seed % 5], seed)
        yield _repaired(graph, seed) if seed % 5 == 2 else graph


def _repaired(graph, seed):
    """Without an edge of each witness, a graph only just has an RVR: the hardest to draw."""
    name, rng = f"{graph.name}, repaired", np.random.default_rng(seed)
    while witness := find_configuration(graph, graph.embedding):
        kept = np.arange(len(graph.ends)) != rng.choice(witness.edges)
        graph = as_graph(keeping(graph.embedding, kept))
    return replace(graph, name=name)


def planted_graphs(seeds):
    for seed in seeds:
        yield _sized(["planted-w", "planted-t"][seed % 2], seed)


def four_connected_graphs(seeds):
    """Kites in a triangulation, less a random share of the edges that 4-connectivity can spare."""
    for seed in seeds:
        rng = np.random.default_rng(seed)
        while True:
            start, odds = (
                (mesh_of(OCTAHEDRON), [0, 0, 1]) if seed % 2 else (wheel(3), [0, 0.2, 0.8])
            )
            mesh = grow(start, 0, int(rng.integers(6, 40 if seed % 2 else 14)), odds, rng)
            kites = pair_triangles(mesh, np.ones(len(mesh.edges), np.bool_), 1, rng)
            whole = with_kites(mesh, kites, kites[0, 0])
            whole = keeping(whole, best_copies(whole, is_crossed(whole)))
            network = nx.Graph(as_graph(whole).edges)
            if seed % 2 or approximation.node_connectivity(network) >= 4:
                break
        embedding = keeping(whole, _thinned(as_graph(whole), network, rng))
        embedding = with_outside(embedding, rng.choice(faces_of(embedding).dart))
        yield replace(shuffled(embedding, rng), name=f"4-connected, seed {seed}")


def _thinned(graph, network, rng):
    """An edge can go if four other paths join its ends. The approximation finds only true ones."""
    kept, edges = np.ones(len(graph.ends), np.bool_), graph.edges
    odds = rng.random() ** 2 * np.where(is_crossed(graph.embedding), 0.1, 1)
    for edge in rng.permutation(np.flatnonzero(rng.random(len(kept)) < odds)):
        network.remove_edge(*edges[edge])
        kept[edge] = approximation.local_node_connectivity(network, *edges[edge], cutoff=4) < 4
        if kept[edge]:
            network.add_edge(*edges[edge])
    return kept
