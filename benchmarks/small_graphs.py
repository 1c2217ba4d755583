"""Hard graphs of under 50 vertices that have an RVR: how many does the search alone find?

    python benchmarks/small_graphs.py

The graphs are the visibility graphs of random boxes, which have an RVR by their making and come
near the bound on density, and members of the families that theorems cover. No construction is
used. Times are CPU time.
"""

import argparse
import random
import time
from itertools import combinations

import networkx as nx
import numpy as np

from rectvis.embed.search import search
from rectvis.model.graph import Graph
from rectvis.shape.flow import corner_flow


def visibility_graph(n, rng):
    """Of n boxes that grow at random until they nearly touch each other."""
    low = np.array([rng.sample(range(0, 40 * n, 10), n) for _ in "xy"], float).T
    high = low + 1
    for _ in range(60 * n):
        box, axis, amount = rng.randrange(n), rng.randrange(2), rng.uniform(-2 * n, 2 * n)
        side = low if amount < 0 else high
        side[box, axis] += amount
        if ((low <= high[box]) & (low[box] <= high)).all(axis=1).sum() > 1:
            side[box, axis] -= amount
    graph = nx.empty_graph(n)
    for axis in 0, 1:
        sides = np.sort(np.concatenate([low[:, axis], high[:, axis]]))
        for lane in (sides[:-1] + sides[1:]) / 2:
            met = np.flatnonzero((low[:, axis] < lane) & (lane < high[:, axis]))
            nx.add_path(graph, met[np.argsort(low[met, 1 - axis])].tolist())
    return graph


def four_tree(n, rng):
    graph, cliques = nx.complete_graph(4), [(0, 1, 2, 3)]
    for new in range(4, n):
        clique = rng.choice(cliques)
        graph.add_edges_from((new, old) for old in clique)
        cliques += [(*three, new) for three in combinations(clique, 3)]
    return graph


FAMILIES = {
    "visibility graphs of boxes": visibility_graph,
    "4-trees": four_tree,
    "4-regular": lambda n, rng: nx.random_regular_graph(4, n, rng.randrange(10**6)),
    "K4,q": lambda n, _: nx.complete_bipartite_graph(4, n - 4),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--every", type=int, default=2, help="of the sizes from 10 to 49")
    sizes = range(10, 50, parser.parse_args().every)
    print("| family | graphs | RVR found | seconds | longest |\n| --- |" + " ---: |" * 4)
    for name, make in FAMILIES.items():
        found, seconds = 0, []
        for n in sizes:
            graph = Graph(range(n), np.array(make(n, random.Random(n)).edges, np.int32))
            start = time.process_time()
            embedding = search(graph)
            seconds.append(time.process_time() - start)
            found += corner_flow(embedding) is not None
        print(
            f"| {name} | {len(sizes)} | {found} | {sum(seconds):.1f} | {max(seconds):.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
