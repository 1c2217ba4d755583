"""Time a clustered, directed graph with mostly local edges, and one a tenth its size.

python benchmarks/structure.py [VERTICES]
"""

import sys
import time
from random import Random

import networkx as nx

import rectvis

PER_CLUSTER, CLUSTERS_PER_PARENT = 10, 5
NEAR, FAR_SHARE = 12, 0.03


def clustered(vertices, seed=0):
    """An edge leads a few vertices on, or now and then to any later one."""
    random, graph = Random(seed), nx.DiGraph(rankdir="TB")
    for vertex in range(vertices):
        inner = vertex // PER_CLUSTER
        graph.add_node(vertex, cluster=(f"area {inner // CLUSTERS_PER_PARENT}", f"part {inner}"))
    while graph.number_of_edges() < 3 * vertices // 2:
        source = random.randrange(vertices - 1)
        reach = vertices if random.random() < FAR_SHARE else NEAR
        graph.add_edge(source, random.randint(source + 1, min(source + reach, vertices - 1)))
    return graph


if __name__ == "__main__":
    largest = int(sys.argv[1]) if sys.argv[1:] else 1000
    rectvis.draw(clustered(30))
    print("| vertices | edges | seconds | crossings | bends | warnings |\n" + "| --- " * 6 + "|")
    for graph in clustered(largest // 10), clustered(largest):
        started = time.perf_counter()
        drawing = rectvis.draw(graph)
        seconds = time.perf_counter() - started
        assert rectvis.verify(drawing, against=graph)
        stats = drawing.to_dict()["stats"]
        cells = len(graph), len(graph.edges), f"{seconds:.1f}", stats["crossings"], stats["bends"]
        print("|", " | ".join(map(str, (*cells, len(drawing.warnings)))), "|")
