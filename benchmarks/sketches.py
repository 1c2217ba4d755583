"""From drawings to verified results, through the public interface.

    python benchmarks/sketches.py DATA [--every N] [--parts collection large bends]

DATA holds gd-collection/, gd-collection-dot/ and the table gd-collection.csv. `--every 20` takes a
sample of the figures. Faults go to standard error, and make the exit status 1.
"""

import argparse
import csv
import sys
import time
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

import rectvis

faults = []

WARNED = "degenerate: called ambiguous"
"""Only counted: by our tolerances some of these figures have one reading."""


def verified(result, graph, **options):
    report = rectvis.verify(result, against=graph, **options)
    if not report:
        print(report, file=sys.stderr)
    return bool(report)


def is_ambiguous(result):
    return any("for that reading" in warning for warning in result.warnings)


def matches_row(result, row):
    answer = result["representable"], result["stats"]["crossings"]
    return answer == (row["representable"] == "yes", int(row["crossings"]))


def claims_on_figure(data, row, compaction):
    """Pairs of a claim and whether it holds."""
    graph = rectvis.read(data / "gd-collection" / row["file"])
    drawing = rectvis.draw(graph, compaction=compaction)
    result = drawing.to_dict()
    whole = len(result["edges"]) == int(row["edges"])
    yield f"{row['position']}: drawn and verified, no edge lost", whole and verified(drawing, graph)
    if row["position"] != "general":
        yield WARNED, is_ambiguous(drawing)
        return
    yield "general: the table's verdict and crossings", matches_row(result, row)
    yield "general: the table's fewest bends", result["stats"]["bends"] == int(row["fewest_bends"])
    yield "general: not called ambiguous", not is_ambiguous(drawing)
    twin = (data / "gd-collection-dot" / row["file"]).with_suffix(".dot")
    for path in filter(Path.exists, (twin, twin.with_suffix(".gv"))):
        as_dot = rectvis.draw(path, compaction="fast").to_dict()
        same = matches_row(as_dot, row) and as_dot["stats"]["bends"] == int(row["fewest_bends"])
        yield "DOT twin: the same verdict, crossings and bends", same
    if row["representable"] == "no":
        yield from claims_on_no(graph, row, compaction)


def claims_on_no(graph, row, compaction):
    yield "no: the witness verifies", verified(rectvis.check(graph), graph)
    dropped = rectvis.draw(graph, relax="drop", compaction=compaction)
    yield "no: dropped edges verify", verified(dropped, graph)
    try:
        polygons = rectvis.draw(graph, relax="polygons", compaction=compaction)
    except rectvis.NotRepresentable:
        reflex = "none", "none"
    else:
        yield "no: polygons verify, where there are any", verified(polygons, graph)
        stats = polygons.to_dict()["stats"]
        reflex = str(stats["reflex_most"]), str(stats["reflex_total"])
    yield "no: the table's reflex corners", reflex == (row["reflex_most"], row["reflex_total"])


def collection(options):
    with open(options.data / "gd-collection.csv", newline="") as table:
        rows = list(csv.DictReader(table))[:: options.every]
    tried, held = Counter(), Counter()
    for row in rows:
        for claim, holds in claims_on_figure(options.data, row, options.compaction):
            tried[claim] += 1
            held[claim] += holds
            if not holds and claim != WARNED:
                faults.append(f"{row['file']}: {claim}")
    print("| GD collection | holds for | of |\n| --- | ---: | ---: |")
    for claim in sorted(tried):
        print(f"| {claim} | {held[claim]:,} | {tried[claim]:,} |")


def delaunay(count):
    points = np.random.default_rng(0).random((count, 2))
    triangles = Delaunay(points).simplices
    edges = np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    return nx.Graph(edges.tolist()), dict(enumerate(points.tolist()))


def with_crossings(count):
    """A shaken grid with both diagonals in every fourth square, which has an RVR."""
    side = round(count**0.5)
    graph = nx.grid_2d_graph(side, side)
    for x, y in list(graph):
        if x % 2 and y % 2 and max(x, y) < side - 2:
            graph.add_edges_from([((x, y), (x + 1, y + 1)), ((x + 1, y), (x, y + 1))])
    noise = np.random.default_rng(0).uniform(-0.2, 0.2, (len(graph), 2))
    return graph, dict(zip(graph, (np.array(graph) + noise).tolist(), strict=True))


def star(count):
    graph = nx.star_graph(count - 1)
    angles = np.linspace(0, 2 * np.pi, count)
    return graph, dict(enumerate(zip(np.cos(angles), np.sin(angles), strict=True))) | {0: (0, 0)}


def tangle(crossings):
    """Random straight lines, of which about 23% of all pairs cross."""
    edges = round((2 * crossings / 0.22) ** 0.5)
    graph = nx.gnm_random_graph(edges // 2, edges, seed=0)
    return graph, dict(enumerate(np.random.default_rng(0).random((len(graph), 2)).tolist()))


def timed_drawings(makers, size):
    print("| straight-line drawing | vertices | edges | crossings | bends | draw, s | verify, s |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for make in makers:
        for amount in (300, size):  # The small one warms the kernels.
            graph, pos = make(amount)
            start = time.perf_counter()
            drawing = rectvis.draw(graph, pos=pos)
            middle = time.perf_counter()
            if not verified(drawing, graph, pos=pos):
                faults.append(f"{make.__name__}: does not verify")
            end = time.perf_counter()
        stats = drawing.to_dict()["stats"]
        print(
            f"| {make.__name__.replace('_', ' ')} | {len(graph):,} | {graph.size():,} "
            f"| {stats['crossings']:,} | {stats['bends']:,} "
            f"| {middle - start:.1f} | {end - middle:.1f} |",
            flush=True,
        )


PARTS = {
    "collection": collection,
    "large": lambda options: timed_drawings([delaunay, with_crossings, star], options.vertices),
    "bends": lambda options: timed_drawings([tangle], options.crossings),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--compaction", default="auto")
    parser.add_argument("--vertices", type=int, default=100_000)
    parser.add_argument("--crossings", type=int, default=10_000)
    options = parser.parse_args()
    for part in options.parts:
        PARTS[part](options)
        print(flush=True)
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
