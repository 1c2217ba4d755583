"""Plain graphs, drawn by rectvis and by OGDF in one run.

    python benchmarks/plain_graphs.py DATA

DATA holds the folders `rome` and `north` of GraphML files. Needs the extra `bench`. Times are CPU
time with warm kernels and leave out reading and verifying. Area and length are in units in which
both programs' boxes are 2 by 2 and gaps 1. OGDF's layout ignores arrows, so rectvis is told to as
well; a set of directed graphs gets a second row, with the default direction.
Exits with 1 if a drawing does not verify.
"""

import argparse
import re
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

import networkx as nx
import numpy as np
import ogdf
from scipy.spatial import Delaunay

import rectvis

UNIT = 20.0


class Measures(NamedTuple):
    bends: int
    crossings: int
    area: float
    length: float
    seconds: float


def by_rectvis(graph, **options):
    start = time.process_time()
    drawing = rectvis.draw(graph, labels=False, **options)
    seconds = time.process_time() - start
    report = rectvis.verify(drawing, against=graph)
    if not report:
        sys.exit(f"{graph.name}: {report}")
    result = drawing.to_dict()
    stats = result["stats"]
    length = sum(length_of(edge["points"]) for edge in result["edges"])
    area = stats["width"] * stats["height"]
    return Measures(stats["bends"], stats["crossings"], area, length, seconds)


def by_ogdf(graph):
    theirs, nodes = ogdf.from_edges(graph.edges, nodes=graph.vertices)
    attributes = ogdf.GraphAttributes(theirs)
    for node in nodes.values():
        attributes.set_width(node, 2 * UNIT)
        attributes.set_height(node, 2 * UNIT)
    layout = ogdf.PlanarizationLayout()
    layout.use_orthogonal_layout(UNIT)
    ogdf.set_seed(1)
    start = time.process_time()
    layout.call(attributes)
    seconds = time.process_time() - start

    routes = routes_of(attributes)
    left, bottom, right, top = ogdf.bounding_box(attributes)
    area = (right - left) * (top - bottom) / UNIT**2
    length = sum(map(length_of, routes)) / UNIT
    bends = sum(map(bends_of, routes))
    return Measures(bends, layout.number_of_crossings(), area, length, seconds)


def routes_of(attributes):
    """Each edge from box to box. OGDF's Python package gives bend points only in files."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "drawing.gml")
        ogdf.write_gml(attributes, str(path))
        lines = path.read_text().split("Line")[1:]
    point = re.compile(r"point\s*\[\s*x\s+(\S+)\s+y\s+(\S+)")
    return [[(float(x), float(y)) for x, y in point.findall(line)] for line in lines]


def length_of(points):
    return sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in pairwise(points))


def bends_of(points):
    is_level = [abs(a[0] - b[0]) > abs(a[1] - b[1]) for a, b in pairwise(points) if a != b]
    return sum(one != other for one, other in pairwise(is_level))


def compare(name, both):
    ours, theirs = zip(*both, strict=True)

    def straight(results):
        count = sum(each.bends == 0 for each in results)
        return f"{count} ({count / len(results):.1%})"

    def totals(field, style):
        a, b = (sum(getattr(each, field) for each in results) for results in (ours, theirs))
        return f"{a:{style}} / {b:{style}}" + (f" = {a / b:.2f}" if b else "")

    def median_ratio(field):
        return f"{median(getattr(a, field) / getattr(b, field) for a, b in both):.2f}"

    row(
        name, len(both), f"{straight(ours)} / {straight(theirs)}", totals("bends", ","),
        totals("crossings", ","), totals("seconds", ".1f"), median_ratio("area"),
        median_ratio("length"),
    )  # fmt: skip


def large_graph(vertices):
    """Over half the edges of a random triangulation, and a random edge for every 70 vertices."""
    rng = np.random.default_rng(1)
    graph = nx.empty_graph(vertices)
    for triangle in Delaunay(rng.random((vertices, 2))).simplices.tolist():
        nx.add_cycle(graph, triangle)
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() > 0.55])
    graph.add_edges_from(rng.permutation(vertices)[: vertices // 70 * 2].reshape(-1, 2).tolist())
    return graph


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles):
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--sets", nargs="*", default=["rome", "north"])
    parser.add_argument("--every", type=int, default=1, help="take only every so many files")
    parser.add_argument("--first", type=int, default=0, help="the place of the first one taken")
    parser.add_argument("--large", type=int, default=2000, help="its vertices; 0 leaves it out")
    parser.add_argument("--compaction", default="auto")
    options = parser.parse_args()

    compaction = options.compaction
    for warm_up in (nx.complete_graph(9), nx.DiGraph(nx.petersen_graph().edges), large_graph(150)):
        by_rectvis(warm_up, compaction=compaction)
    header(
        "rectvis / OGDF", "graphs", "bend-free", "bends", "crossings", "seconds",
        "median area ratio", "median length ratio",
    )  # fmt: skip
    for name in options.sets:
        files = sorted((options.data / name).glob("*.graphml"))[options.first :: options.every]
        if not files:
            sys.exit(f"{options.data / name} holds no GraphML files")
        graphs = [rectvis.read(file) for file in files]
        both = [
            (by_rectvis(each, compaction=compaction, direction="none"), by_ogdf(each))
            for each in graphs
        ]
        compare(name, both)
        if any(graph.directed for graph in graphs):
            ours = [by_rectvis(graph, compaction=compaction) for graph in graphs]
            compare(
                f"{name}, default direction", [(a, b) for a, (_, b) in zip(ours, both, strict=True)]
            )
    if options.large:
        graph = large_graph(options.large)
        found = by_rectvis(graph, compaction=compaction)
        print()
        header("vertices", "edges", "crossings", "bends", "seconds")
        row(len(graph), graph.size(), found.crossings, found.bends, f"{found.seconds:.1f}")


if __name__ == "__main__":
    main()
